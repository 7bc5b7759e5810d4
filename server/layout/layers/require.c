#include "server/layout/layers/require.h"

#include "server/layout/base/heap.h"
#include "server/layout/model/records.h"

/* Both ways are searched with this budget of arcs, then four times as many, so the dearer way is never finished. */
enum { FIRST_BUDGET = 256, NONE = -1 };

struct move {
    int32_t variable, shift;
    int32_t from; /* the move that causes it */
    struct arc by;
    bool done;
};

/* What follows from moving one variable: Dijkstra's search by slack. */
struct wave {
    int way;
    VECTOR(struct move) moves;
    struct int_set variables; /* parallel to the moves */
    keyed_vector heap;        /* of moves, by their shift */
    bool complete;
    int32_t cycle;    /* the move of the arc's other end, or NONE */
    int32_t overflow; /* the greatest move of a locked variable, or NONE */
    double cost;
};

static void offer(struct layout *layout, struct wave *wave, struct move move) {
    int32_t place = int_set_find(&wave->variables, move.variable);
    if (place < 0 || !wave->moves.count) {
        int_set_add(&wave->variables, move.variable);
        place = wave->moves.count;
        PUSH(&layout->arena, wave->moves, move);
    } else if (move.shift > wave->moves.items[place].shift) {
        wave->moves.items[place] = move;
    } else {
        return;
    }
    keyed_heap_push(&layout->arena, &wave->heap, (struct keyed){move.shift, place});
}

static struct wave spread(struct layering *layering, int32_t start, int way, int32_t shift, int32_t other_end,
                          int64_t budget) {
    struct layout *layout = layering->layout;
    struct wave wave = {.way = way, .variables = int_set_new(&layout->arena), .cycle = NONE, .overflow = NONE};
    arc_vector arcs = {0};

    offer(layout, &wave, (struct move){.variable = start, .shift = shift, .from = NONE});
    while (wave.heap.count && budget > 0 && wave.cycle == NONE) {
        int32_t index = keyed_heap_pop(&wave.heap).item;
        struct move move = wave.moves.items[index];
        if (move.done)
            continue;
        wave.moves.items[index].done = true;
        if (move.variable == other_end) {
            wave.cycle = index;
        } else if (variable_locked(layering, move.variable)) {
            wave.overflow = wave.overflow == NONE ? index : wave.overflow;
        } else {
            wave.cost += move.shift * (variable_charge(layout, move.variable) + 1e-3);
            arcs_from(layout, move.variable, way, &arcs);
            budget -= arcs.count + 1;
            for (int32_t i = 0, layer = variable_layer(layout, move.variable); i < arcs.count; i++) {
                struct arc arc = arcs.items[i];
                int32_t slack = sign_of(way) * (variable_layer(layout, arc.variable) - layer) - arc.length;
                if (slack >= 0 && slack < move.shift)
                    offer(layout, &wave, (struct move){arc.variable, move.shift - slack, index, arc, false});
            }
        }
    }
    wave.complete = !wave.heap.count;
    return wave;
}

static int32_t overflow_of(const struct wave *wave) {
    return wave->overflow == NONE ? 0 : wave->moves.items[wave->overflow].shift;
}

/* Carries the wave out, but for `less` layers. */
static void apply(struct layering *layering, const struct wave *wave, int32_t less) {
    for (int32_t i = 0; i < wave->moves.count; i++) {
        const struct move *move = &wave->moves.items[i];
        if (move->shift > less)
            variable_set(layering, move->variable,
                         variable_layer(layering->layout, move->variable) + sign_of(wave->way) * (move->shift - less));
    }
}

static void trace_back(struct layout *layout, const struct wave *wave, int32_t last, struct obstacle *obstacle) {
    if (last != wave->cycle) {
        handle lock = node_layer_lock(layout, variable_node(wave->moves.items[last].variable));
        PUSH(&layout->arena, obstacle->arcs, (struct arc){.constraint = lock});
        obstacle->locked = true;
    }
    for (; wave->moves.items[last].from != NONE; last = wave->moves.items[last].from)
        PUSH(&layout->arena, obstacle->arcs, wave->moves.items[last].by);
}

/* Gives whether the two waves settle the matter, and then in *holds how. */
static bool choose(struct layering *layering, const struct wave waves[2], int32_t shift, struct obstacle *obstacle,
                   bool *holds) {
    struct layout *layout = layering->layout;
    bool clear[2];
    for (int way = UP; way <= DOWN; way++) {
        if (waves[way].cycle != NONE) {
            trace_back(layout, &waves[way], waves[way].cycle, obstacle);
            return true;
        }
        clear[way] = waves[way].complete && waves[way].overflow == NONE;
    }
    if (clear[UP] || clear[DOWN]) {
        apply(layering, &waves[clear[DOWN] && (!clear[UP] || waves[DOWN].cost <= waves[UP].cost)], 0);
        return *holds = true;
    }
    if (!waves[UP].complete || !waves[DOWN].complete)
        return false;
    *holds = overflow_of(&waves[UP]) + overflow_of(&waves[DOWN]) <= shift;
    for (int way = UP; way <= DOWN; way++) {
        if (*holds)
            apply(layering, &waves[way], way == DOWN ? overflow_of(&waves[DOWN]) : shift - overflow_of(&waves[DOWN]));
        else
            trace_back(layout, &waves[way], waves[way].overflow, obstacle);
    }
    return true;
}

bool require_gap(struct layering *layering, int32_t upper, int32_t lower, int32_t length, struct obstacle *obstacle) {
    struct layout *layout = layering->layout;
    int32_t shift = variable_layer(layout, upper) + length - variable_layer(layout, lower);
    bool holds = shift <= 0;
    *obstacle = (struct obstacle){0};
    for (int64_t budget = FIRST_BUDGET; !holds; budget *= 4) {
        struct wave waves[2];
        waves[DOWN] = spread(layering, lower, DOWN, shift, upper, budget);
        waves[UP] = waves[DOWN].cycle == NONE ? spread(layering, upper, UP, shift, lower, budget) : waves[DOWN];
        if (choose(layering, waves, shift, obstacle, &holds))
            break;
    }
    return holds;
}

bool obstacle_release_edge(struct layering *layering, const struct obstacle *obstacle) {
    struct layout *layout = layering->layout;
    handle newest = NO_HANDLE;
    for (int32_t i = 0; i < obstacle->arcs.count; i++) {
        handle edge = obstacle->arcs.items[i].edge;
        if (edge && (!newest || edge_at(layout, edge)->serial > edge_at(layout, newest)->serial))
            newest = edge;
    }
    if (newest) {
        edge_set_sense(layout, newest, SENSE_NONE, false);
        int_set_add(&layering->undecided, newest);
    }
    return newest;
}

static void blame_obstacle(struct layout *layout, const struct obstacle *obstacle) {
    for (int32_t i = 0; i < obstacle->arcs.count; i++)
        if (obstacle->arcs.items[i].constraint)
            blame(layout, obstacle->arcs.items[i].constraint);
}

void insist_on_gap(struct layering *layering, int32_t upper, int32_t lower, int32_t gap, handle constraint) {
    struct layout *layout = layering->layout;
    for (struct obstacle obstacle; !require_gap(layering, upper, lower, gap, &obstacle);) {
        if (obstacle_release_edge(layering, &obstacle))
            continue;
        if (constraint)
            blame(layout, constraint);
        blame_obstacle(layout, &obstacle);
        fail(layout, LAYOUT_CONFLICT, "these constraints ask for layers that cannot all hold");
    }
}

bool insist_on_layer(struct layering *layering, handle node, int32_t layer) {
    struct layout *layout = layering->layout;
    for (int32_t shift; (shift = layer - node_at(layout, node)->layer[UP]);) {
        struct wave wave = spread(layering, 2 * node, shift > 0, shift > 0 ? shift : -shift, NONE, INT64_MAX);
        struct obstacle obstacle = {0};
        if (wave.overflow == NONE) {
            apply(layering, &wave, 0);
            break;
        }
        trace_back(layout, &wave, wave.overflow, &obstacle);
        if (!obstacle_release_edge(layering, &obstacle)) {
            blame_obstacle(layout, &obstacle);
            return false;
        }
    }
    int_set_add(&layering->held, node);
    return true;
}

bool push_to_layer(struct layering *layering, handle node, int32_t layer) {
    int32_t shift = layer - node_at(layering->layout, node)->layer[UP];
    struct wave wave = spread(layering, 2 * node, shift > 0, shift > 0 ? shift : -shift, NONE, INT64_MAX);
    if (wave.overflow == NONE)
        apply(layering, &wave, 0);
    return wave.overflow == NONE;
}
