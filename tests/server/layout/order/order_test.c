/* Ordering against brute force, on two layers of which the upper is held in order. */
#include "server/layout/order/order.h"

#include <stdlib.h>

#include "server/layout/order/build.h"
#include "server/layout/order/reinsert.h"
#include "server/layout/order/window.h"
#include "tests/server/layout/support/dice.h"
#include "tests/server/layout/support/expect.h"
#include "tests/server/layout/support/memory.h"

enum { WIDTH = 6, ORDERS = 720, EDGES = 2 * WIDTH };

struct two_layers {
    int upper[EDGES], lower[EDGES];
    int before, after; /* one order in the lower layer */
    struct scene *scene;
};

static struct two_layers draw_two_layers(int seed) {
    struct dice dice = {.seed = (uint64_t)seed};
    struct two_layers graph = {.before = roll(&dice, WIDTH)};
    struct script text = {0};
    graph.after = (graph.before + 1 + roll(&dice, WIDTH - 1)) % WIDTH;
    script_add(&text, "same:A,B,C,D,E,F order:%c,%c", 'a' + graph.before, 'a' + graph.after);
    for (int i = 1; i < WIDTH; i++)
        script_add(&text, " order:%c,%c", 'A' + i - 1, 'A' + i);
    for (int i = 0; i < EDGES; i++) {
        graph.upper[i] = i < WIDTH ? roll(&dice, WIDTH) : (graph.upper[i - WIDTH] + 1 + roll(&dice, WIDTH - 1)) % WIDTH;
        graph.lower[i] = i % WIDTH;
        script_add(&text, " %c>%c", 'A' + graph.upper[i], 'a' + graph.lower[i]);
    }
    graph.scene = drawn(text.chars);
    free(text.chars);
    return graph;
}

static int64_t crossings_at(const struct two_layers *graph, const int *position) {
    int64_t count = 0;
    for (int i = 0; i < EDGES; i++)
        for (int j = 0; j < EDGES; j++)
            count += graph->upper[i] < graph->upper[j] && position[graph->lower[i]] > position[graph->lower[j]];
    return position[graph->before] < position[graph->after] ? count : INT32_MAX;
}

/* The order of that number, counted in factorials. */
static void nth_order(int number, int *position) {
    for (int i = 0; i < WIDTH; number /= ++i) {
        position[i] = i;
        int other = number % (i + 1), moved = position[other];
        position[other] = position[i];
        position[i] = moved;
    }
}

TEST_LOOP(a_constrained_layer_has_the_fewest_crossings_possible, 0, 30) {
    struct two_layers graph = draw_two_layers(_i);
    int64_t fewest = INT32_MAX;
    for (int number = 0, position[WIDTH]; number < ORDERS; number++) {
        nth_order(number, position);
        fewest = least(fewest, crossings_at(&graph, position));
    }
    ck_assert_int_eq(layout_crossings(graph.scene->layout), fewest);
}

static int32_t lower_slot(const struct two_layers *graph, const struct board *board, int node) {
    const struct layout *layout = graph->scene->layout;
    const struct entity *entity = scene_find(graph->scene, (char[]){(char)('a' + node), '\0'});
    return board_slot(board, node_at(layout, entity->handle)->vertex[UP][LEFT]);
}

static struct board board_in_order(const struct two_layers *graph, const int *position) {
    struct int_set window = window_of_all(graph->scene->layout);
    struct board board = board_build(graph->scene->layout, &window);
    for (int node = 0; node < WIDTH; node++) {
        board.now.position[lower_slot(graph, &board, node)] = position[node];
        row_slots(&board, 1)[position[node]] = lower_slot(graph, &board, node);
    }
    return board;
}

static int64_t fewest_by_moving(const struct two_layers *graph, const int *position, int node) {
    int64_t fewest = INT32_MAX;
    for (int gap = 0; gap <= WIDTH; gap++) {
        int doubled[WIDTH];
        for (int i = 0; i < WIDTH; i++)
            doubled[i] = i == node ? 2 * gap : 2 * position[i] + 1;
        fewest = least(fewest, crossings_at(graph, doubled));
    }
    return fewest;
}

TEST_LOOP(the_board_counts_exactly_and_reinsertion_finds_the_best_gap, 0, 10) {
    struct two_layers graph = draw_two_layers(_i);
    for (int number = _i, position[WIDTH]; number < ORDERS; number += 7) {
        nth_order(number, position);
        if (position[graph.before] > position[graph.after])
            continue;
        struct board board = board_in_order(&graph, position);
        ck_assert_int_eq(board_cost(&board), CROSSING * crossings_at(&graph, position));
        struct mover mover = mover_new(&board, WIDTH, WIDTH);
        mover_reinsert(&mover, lower_slot(&graph, &board, number % WIDTH));
        ck_assert_int_eq(board_cost(&board), CROSSING * fewest_by_moving(&graph, position, number % WIDTH));
    }
}

TEST_LOOP(a_tree_has_no_crossing_grown_or_drawn_whole, 0, 6) {
    struct dice dice = {.seed = (uint64_t)_i};
    struct script text = {0};
    for (int i = 1; i < 40; i++)
        script_add(&text, "n%d>n%d%s", roll(&dice, i), i, _i % 2 ? "; " : " ");
    ck_assert_int_eq(layout_crossings(drawn(text.chars)->layout), 0);
    free(text.chars);
}

TEST(a_complete_bipartite_graph_has_its_nine_crossings) {
    ck_assert_int_eq(layout_crossings(drawn("a>x a>y a>z b>x b>y b>z; c>x c>y c>z")->layout), 9);
}

TEST(new_siblings_follow_the_old_ones) {
    struct scene *scene = drawn("r>m; r>a; r>z; r>b r>c");
    const char *const order[] = {"m", "a", "z", "b", "c"};
    for (int i = 1; i < COUNT_OF(order); i++)
        ck_assert_int_lt(across_of(scene, order[i - 1]), across_of(scene, order[i]));
}

TEST(swapping_two_ports_swaps_their_nodes) {
    struct scene *scene =
        drawn("r(port=bottom:0.25,port=bottom:0.75) r>a(from=0) r>b(from=1); r>a(from=1) r>b(from=0)");
    ck_assert_int_eq(layout_crossings(scene->layout), 0);
    edit(scene, "r(portless,port=bottom:0.75,port=bottom:0.25)");
    ck_assert_int_eq(layout_crossings(scene->layout), 0);
}
