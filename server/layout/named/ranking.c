#include "server/layout/named/ranking.h"

#include "server/layout/model/state.h"

/* The arc that leaves is the most negative of so many: more gives fewer exchanges, and a longer search for each. */
enum { NONE = -1, LEAVING_CHOICE = 30 };
static const int64_t MOST_STEPS = 4000000000;

struct tree_vertex {
    int32_t parent;   /* an arc */
    int32_t low, lim; /* postorder numbers: the least in its subtree, and its own */
    int32_t cursor;
    bool in_tree;
};

struct solver {
    const struct rank_arc *arcs;
    int64_t *ranks, *cut_values;
    int32_t *first_incident, *incident;
    bool *is_tree_arc;
    struct tree_vertex *vertices;
    int32_t *members, *by_lim; /* of the part being solved */
    int32_t count, search_from;
    int64_t steps;
};

#define FOR_EACH_INCIDENT(arc, solver, vertex)                                                                         \
    for (int32_t arc##_at = (solver)->first_incident[vertex], arc;                                                     \
         arc##_at < (solver)->first_incident[(vertex) + 1] && ((arc) = (solver)->incident[arc##_at], 1); arc##_at++)

static int32_t far_end(const struct solver *solver, int32_t arc, int32_t vertex) {
    return solver->arcs[arc].tail == vertex ? solver->arcs[arc].head : solver->arcs[arc].tail;
}

static int64_t slack(const struct solver *solver, int32_t id) {
    const struct rank_arc *arc = &solver->arcs[id];
    return solver->ranks[arc->head] - solver->ranks[arc->tail] - arc->length;
}

static void join_tree(struct solver *solver, int32_t vertex) {
    solver->vertices[vertex].in_tree = true;
    solver->members[solver->count++] = vertex;
}

/* Takes in all that tight arcs reach. Gives the arc out of the tree that has the least slack, or NONE. */
static int32_t grow_tight_tree(struct solver *solver) {
    int32_t nearest = NONE;
    for (int round = 0; round < 2; round++) {
        for (int32_t i = 0; i < solver->count; i++) {
            FOR_EACH_INCIDENT(arc, solver, solver->members[i]) {
                int32_t other = far_end(solver, arc, solver->members[i]);
                if (solver->vertices[other].in_tree)
                    continue;
                if (!slack(solver, arc)) {
                    solver->is_tree_arc[arc] = true;
                    join_tree(solver, other);
                } else if (round && (nearest == NONE || slack(solver, arc) < slack(solver, nearest))) {
                    nearest = arc;
                }
            }
        }
    }
    return nearest;
}

static void find_feasible_tree(struct solver *solver, int32_t root) {
    solver->count = solver->search_from = 0;
    join_tree(solver, root);
    for (int32_t arc; (arc = grow_tight_tree(solver)) != NONE;) {
        int64_t shift = sign_of(solver->vertices[solver->arcs[arc].tail].in_tree) * slack(solver, arc);
        for (int32_t i = 0; i < solver->count; i++)
            solver->ranks[solver->members[i]] += shift;
    }
}

/* Numbers the subtree in postorder, from its own `low` on. */
static void renumber(struct solver *solver, int32_t top) {
    struct tree_vertex *vertices = solver->vertices;
    int32_t next = vertices[top].low;
    vertices[top].cursor = solver->first_incident[top];
    for (int32_t at = top; at != NONE; solver->steps++) {
        if (vertices[at].cursor == solver->first_incident[at + 1]) {
            solver->by_lim[next] = at;
            vertices[at].lim = next++;
            at = at == top ? NONE : far_end(solver, vertices[at].parent, at);
            continue;
        }
        int32_t arc = solver->incident[vertices[at].cursor++];
        if (solver->is_tree_arc[arc] && arc != vertices[at].parent) {
            at = far_end(solver, arc, at);
            vertices[at] = (struct tree_vertex){arc, next, 0, solver->first_incident[at], true};
        }
    }
}

/* From the leaves inward, so that each follows from the arcs at one vertex and the cut values below it. */
static void find_cut_values(struct solver *solver) {
    for (int32_t i = 0; i + 1 < solver->count; i++) {
        int32_t vertex = solver->by_lim[i], parent = solver->vertices[vertex].parent;
        int64_t outflow = 0;
        FOR_EACH_INCIDENT(arc, solver, vertex) {
            int64_t below = solver->is_tree_arc[arc] && arc != parent ? solver->cut_values[arc] : 0;
            outflow += sign_of(solver->arcs[arc].tail == vertex) * (solver->arcs[arc].weight - below);
        }
        solver->cut_values[parent] = sign_of(solver->arcs[parent].tail == vertex) * outflow;
    }
}

/* The search goes round the tree from where the last one ended. */
static int32_t leaving_arc(struct solver *solver) {
    int32_t best = NONE;
    for (int32_t seen = 0, found = 0; seen < solver->count && found < LEAVING_CHOICE; seen++) {
        solver->search_from = solver->search_from + 1 == solver->count ? 0 : solver->search_from + 1;
        int32_t arc = solver->vertices[solver->members[solver->search_from]].parent;
        if (arc == NONE || solver->cut_values[arc] >= 0)
            continue;
        found++;
        if (best == NONE || solver->cut_values[arc] < solver->cut_values[best])
            best = arc;
    }
    return best;
}

static bool is_below(const struct solver *solver, int32_t vertex, int32_t top) {
    int32_t lim = solver->vertices[vertex].lim;
    return solver->vertices[top].low <= lim && lim <= solver->vertices[top].lim;
}

/* The two components that a tree arc joins. Only the smaller is walked: `count` postorder numbers from `first`, which
 * wrap round. */
struct cut {
    int32_t top, first, count;
    bool tail_is_below, walks_tail;
};

static struct cut cut_at(const struct solver *solver, int32_t id) {
    const struct rank_arc *arc = &solver->arcs[id];
    bool tail_is_below = solver->vertices[arc->tail].parent == id;
    int32_t top = tail_is_below ? arc->tail : arc->head;
    int32_t low = solver->vertices[top].low, size = solver->vertices[top].lim - low + 1;
    if (2 * size <= solver->count)
        return (struct cut){top, low, size, tail_is_below, tail_is_below};
    return (struct cut){top, low + size, solver->count - size, tail_is_below, !tail_is_below};
}

static int32_t cut_vertex(const struct solver *solver, struct cut cut, int32_t i) {
    return solver->by_lim[cut.first + i - (cut.first + i < solver->count ? 0 : solver->count)];
}

/* Of the arcs from the head component to the tail component, one with the least slack, or NONE. */
static int32_t entering_arc(struct solver *solver, struct cut cut) {
    int32_t best = NONE;
    for (int32_t i = 0; i < cut.count && (best == NONE || slack(solver, best)); i++) {
        FOR_EACH_INCIDENT(arc, solver, cut_vertex(solver, cut, i)) {
            solver->steps++;
            if (is_below(solver, solver->arcs[arc].head, cut.top) == cut.tail_is_below &&
                is_below(solver, solver->arcs[arc].tail, cut.top) != cut.tail_is_below &&
                (best == NONE || slack(solver, arc) < slack(solver, best)))
                best = arc;
        }
    }
    return best;
}

static void widen_cut(struct solver *solver, struct cut cut, int64_t by) {
    for (int32_t i = 0; by && i < cut.count; i++)
        solver->ranks[cut_vertex(solver, cut, i)] += cut.walks_tail ? -by : by;
}

/* Adjusts the cut values from one end of the entering arc up to the ends' common ancestor, and gives that. */
static int32_t adjust_path(struct solver *solver, int32_t from, int32_t other_end, int64_t change) {
    while (!is_below(solver, other_end, from)) {
        int32_t arc = solver->vertices[from].parent;
        solver->cut_values[arc] += sign_of(solver->arcs[arc].tail == from) * change;
        from = far_end(solver, arc, from);
    }
    return from;
}

static void exchange(struct solver *solver, int32_t leaving) {
    struct cut cut = cut_at(solver, leaving);
    int32_t entering = entering_arc(solver, cut);
    const struct rank_arc *arc = &solver->arcs[entering];
    int64_t change = -solver->cut_values[leaving];
    widen_cut(solver, cut, slack(solver, entering));
    adjust_path(solver, arc->head, arc->tail, change);
    int32_t ancestor = adjust_path(solver, arc->tail, arc->head, -change);
    solver->cut_values[entering] = change;
    solver->is_tree_arc[leaving] = false;
    solver->is_tree_arc[entering] = true;
    renumber(solver, ancestor);
}

static void centre_free_parts(struct solver *solver) {
    for (int32_t i = solver->count - 1; i--;) {
        int32_t arc = solver->vertices[solver->by_lim[i]].parent;
        if (solver->cut_values[arc])
            continue;
        struct cut cut = cut_at(solver, arc);
        int32_t opposed = entering_arc(solver, cut);
        if (opposed != NONE)
            widen_cut(solver, cut, slack(solver, opposed) / 2);
    }
}

static struct solver start_solver(struct arena *arena, struct ranking *ranking) {
    int32_t count = ranking->ranks.count, arcs = ranking->arcs.count;
    struct solver solver = {.arcs = ranking->arcs.items,
                            .ranks = ranking->ranks.items,
                            .cut_values = TAKE(arena, int64_t, arcs),
                            .first_incident = TAKE(arena, int32_t, count + 1),
                            .incident = TAKE(arena, int32_t, 2 * arcs),
                            .is_tree_arc = TAKE(arena, bool, arcs),
                            .vertices = TAKE(arena, struct tree_vertex, count),
                            .members = TAKE(arena, int32_t, count),
                            .by_lim = TAKE(arena, int32_t, count)};
    for (int32_t i = 0; i < arcs; i++) {
        solver.first_incident[solver.arcs[i].tail]++;
        solver.first_incident[solver.arcs[i].head]++;
    }
    for (int32_t i = 0; i < count; i++)
        solver.first_incident[i + 1] += solver.first_incident[i];
    for (int32_t i = arcs; i--;) {
        solver.incident[--solver.first_incident[solver.arcs[i].tail]] = i;
        solver.incident[--solver.first_incident[solver.arcs[i].head]] = i;
    }
    return solver;
}

bool ranking_solve(struct arena *arena, struct ranking *ranking) {
    struct solver solver = start_solver(arena, ranking);
    ranking->part = TAKE(arena, int32_t, ranking->ranks.count);
    for (int32_t root = 0; root < ranking->ranks.count; root++) {
        if (solver.vertices[root].in_tree)
            continue;
        find_feasible_tree(&solver, root);
        solver.vertices[root].parent = NONE;
        renumber(&solver, root);
        find_cut_values(&solver);
        for (int32_t leaving; (leaving = leaving_arc(&solver)) != NONE; exchange(&solver, leaving))
            arena_poll(arena);
        if (solver.steps > MOST_STEPS)
            return false;
        if (ranking->centres)
            centre_free_parts(&solver);
        for (int32_t i = 0; i < solver.count; i++)
            ranking->part[solver.members[i]] = root;
    }
    return true;
}
