#include "tests/bench/barycenter_step.h"

#include <err.h>
#include <stdlib.h>
#include <time.h>

#include "server/layout/layers/cycles.h"
#include "server/layout/layers/layers.h"
#include "server/layout/named/methods.h"
#include "server/layout/order/build.h"
#include "server/layout/order/order.h"
#include "server/layout/order/sweeps.h"
#include "server/layout/order/window.h"
#include "server/layout/rows/rows.h"
#include "server/layout/rows/sizes.h"
#include "server/layout/rows/vertices.h"
#include "tests/server/layout/support/dice.h"
#include "tests/server/layout/support/memory.h"
#include "tests/server/layout/support/scene.h"

/* A lower node's edges lead to upper ones within REACH of each other. */
enum { EDITS = 50, REACH = 8, LOWER_ROW = 1 };

static void add_lower_node(struct script *text, struct dice *dice, int name, int place) {
    for (int count = 1 + roll(dice, 3); count; count--)
        script_add(text, "u%d>l%d ", place + roll(dice, REACH), name);
}

static struct scene *two_layers(struct dice *dice, int width) {
    struct script text = {0};
    for (int i = 0; i < width + REACH; i++)
        script_add(&text, "order:u%d,u%d ", i, i + 1);
    for (int i = 0; i < width; i++) {
        add_lower_node(&text, dice, i, i);
        if (i % 10 == 9)
            script_add(&text, "order:l%d,l%d ", i, i - 1);
    }
    struct scene *scene = scene_new(NULL);
    if (scene_apply(scene, text.chars))
        errx(EXIT_FAILURE, "the two layers were refused");
    free(text.chars);
    return scene;
}

static struct board whole_board(struct layout *layout) {
    struct int_set window = window_of_all(layout);
    return board_build(layout, &window);
}

/* Sorts the lower row of a board, and links the layout's vertices accordingly. */
static void sort_lower_row(struct layout *layout, struct board board, bool chained) {
    const struct board_row *row = &board.rows[LOWER_ROW];
    int64_t *barycenters = TAKE(board.arena, int64_t, board.slot_count);
    bool *held = TAKE(board.arena, bool, board.slot_count);
    for (int32_t slot = row->first; slot < row->first + row->count; slot++) {
        held[slot] = !board.slots[slot].fresh;
        /* Inserting a new node has put it at the mean of its neighbours. */
        barycenters[slot] =
            chained ? vertex_at(layout, board.slots[slot].vertex)->x : measure_barycenter(&board, slot, UP);
    }
    board_sort_row(&board, LOWER_ROW, (struct row_keys){barycenters, chained ? held : NULL});
    int32_t previous = vertex_at(layout, board.slots[row->first + row->low].vertex)->beside.previous;
    for (int32_t at = row->low; at < row->high; at++) {
        int32_t vertex = board.slots[row_slots(&board, LOWER_ROW)[at]].vertex;
        if (vertex_at(layout, vertex)->beside.previous != previous) {
            vertex_unlink(layout, vertex);
            vertex_link(layout, vertex, previous);
        }
        previous = vertex;
    }
}

static void take_step(struct layout *layout, struct int_set *seeds, enum barycenter_step step) {
    if (step == STEP_WHOLE) {
        order_update(layout, seeds, chosen_ordering(layout));
    } else if (step == STEP_PUBLISHED) {
        sort_lower_row(layout, whole_board(layout), false);
    } else {
        struct int_set window = window_around(layout, AS_VECTOR(*seeds), (struct window_size){0, REACH});
        sort_lower_row(layout, board_build(layout, &window), true);
    }
}

static double crossings_now(struct layout *layout) {
    struct board board = whole_board(layout);
    return (double)board_channel_cost(&board, 0) / CROSSING;
}

static double flips_now(const struct layout *layout) {
    const struct table *vertices = &layout->tables[TABLE_VERTICES];
    double flips = 0;
    FOR_EACH_VERTEX (left, layout, 2 * LOWER_ROW) {
        const struct vertex *a = table_committed(vertices, left);
        for (int32_t right = left; a->serial > 0 && (right = vertex_at(layout, right)->beside.next);) {
            const struct vertex *b = table_committed(vertices, right);
            flips += b->serial > 0 && b->key < a->key;
        }
    }
    return flips;
}

static double microseconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e6 + (double)now.tv_nsec / 1e3;
}

/* Runs the open change as far as that step. */
static void measure_step(struct layout *layout, enum barycenter_step step, struct step_figures *figures) {
    if (setjmp(layout->escape.jump))
        errx(EXIT_FAILURE, "a step failed: %s", layout->failure.message);
    layout->change.stability = options_at(layout)->stability;
    struct layering layering = layering_begin(layout);
    cycles_update(&layering, chosen_cycle_breaking(layout));
    layers_update(&layering, chosen_layering(layout));
    struct int_set seeds = vertices_update(layout, AS_VECTOR(layering.moved));
    sizes_measure_nodes(layout);
    double start = microseconds_now();
    take_step(layout, &seeds, step);
    figures->microseconds += (microseconds_now() - start) / EDITS;
    figures->crossings += (crossings_now(layout) - (double)totals_at(layout)->crossings) / EDITS;
    figures->flips += flips_now(layout) / EDITS;
}

void measure_barycenter_steps(int width, struct step_figures figures[STEP_COUNT]) {
    struct dice dice = {0};
    struct scene *scene = two_layers(&dice, width);
    struct script text = {0};
    for (int i = 0; i < EDITS * STEP_COUNT; i++) {
        if (i % STEP_COUNT == 0) {
            text.length = 0;
            add_lower_node(&text, &dice, width, roll(&dice, width));
        }
        scene_write(scene, text.chars);
        measure_step(scene->layout, (enum barycenter_step)(i % STEP_COUNT), &figures[i % STEP_COUNT]);
        scene_rollback(scene);
    }
    free(text.chars);
    scene_free(scene);
}
