#include "server/layout/layers/shorten.h"

#include <math.h>

#include "server/layout/layers/arcs.h"
#include "server/layout/model/records.h"
#include "server/layout/rows/rows.h"
#include "server/layout/solve/simplex.h"

/* The price of one layer of one edge. The prices of 1 below only break ties. */
static const int64_t SPAN = 1 << 20;
/* Variables around the edit that may move with it: the largest branch that closes up after a removal. */
enum { NEARBY = 64 };
/* A node with more edges stays unless it must move, so that an edit beside a hub does not cost the hub's degree. */
enum { HUB_EDGES = 64 };
/* The simplex method is worse than linear, so more variables than this are solved a part at a time. */
enum { LARGEST_WHOLE = 6000, PART = 1000, STEPS_A_TERM = 4000 };
/* Nothing pulls back a small part that no edge joins to the rest, so edits and their undoing can walk it off for ever.
 * Once this many empty layers lie between them, its nodes pay NEARBY times as much for going further out. */
enum { STRAY_GAP = 8 };

struct window {
    struct layout *layout;
    struct simplex problem;
    struct int_set variables;
    int32_t top; /* where what nothing else holds comes to rest */
    arc_vector arcs;
    int32_t strays[2]; /* layers beyond these hold a stray part */
};

/* An empty layer that parts a few vertices at that end of the drawing from the rest; else the furthest there is. */
static int32_t stray_border(const struct layout *layout, int way) {
    const struct totals *totals = totals_at(layout);
    int32_t end = way == DOWN ? totals->last_row : totals->first_row, seen = 0, gap = 0;
    for (int32_t row = end; seen <= NEARBY && row >= totals->first_row && row <= totals->last_row;
         row = row_beyond(layout, row, !way)) {
        seen += row_at(layout, row)->vertex_count;
        gap = row_at(layout, row)->vertex_count ? 0 : gap + 1;
        if (seen && gap == STRAY_GAP)
            return row / 2;
    }
    return way == DOWN ? INT32_MAX : INT32_MIN;
}

/* A term on lower - upper. A variable outside the window is a constant. */
static void add_term(struct window *window, int32_t upper, int32_t lower, int64_t difference, int64_t below,
                     int64_t above) {
    int32_t from = int_set_find(&window->variables, upper) + 1, to = int_set_find(&window->variables, lower) + 1;
    difference += (from ? 0 : variable_layer(window->layout, upper)) - (to ? 0 : variable_layer(window->layout, lower));
    simplex_term(&window->problem, from, to, difference, below, above);
}

static int64_t edge_price(const struct edge *edge) {
    return most(SPAN / 256, SPAN * edge->weight / PLAIN_WEIGHT);
}

static int64_t arc_price(const struct layout *layout, int32_t variable, struct arc arc) {
    if (arc.edge)
        return edge_price(edge_at(layout, arc.edge));
    if (arc.constraint)
        return 0;
    return variable_node(arc.variable) == variable_node(variable) ? SPAN : SPAN / 256;
}

static void add_arc_terms(struct window *window, int32_t variable) {
    for (int way = UP; way <= DOWN; way++) {
        arcs_from(window->layout, variable, way, &window->arcs);
        for (int32_t i = 0; i < window->arcs.count; i++) {
            struct arc arc = window->arcs.items[i];
            if (arc.variable != variable && (way == DOWN || !int_set_has(&window->variables, arc.variable)))
                add_term(window, way == DOWN ? variable : arc.variable, way == DOWN ? arc.variable : variable,
                         arc.length, UNBREAKABLE, arc_price(window->layout, variable, arc));
        }
    }
}

/* Edges that force nothing still like to be short: a weak one too little to stretch a flow. */
static void add_slack_edge_terms(struct window *window, int32_t variable) {
    const struct layout *layout = window->layout;
    for (int end = SOURCE; end <= TARGET; end++) {
        if (variable != variable_of(layout, variable_node(variable), !end))
            continue;
        FOR_EACH_EDGE (id, layout, variable_node(variable), end) {
            const struct edge *edge = edge_at(layout, id);
            int32_t other = variable_of(layout, edge->end[!end], end);
            if (edge->sense != SENSE_NONE || is_loop(edge) || node_at(layout, edge->end[!end])->kind == KIND_LANE ||
                (end == TARGET && int_set_has(&window->variables, other)))
                continue;
            int64_t price = edge_price(edge) / (edge->weak ? 16 : 1);
            /* Of two equal lengths, a weak edge takes the one along the flow. */
            int64_t against = edge->weak ? price + price / 2 : price;
            add_term(window, variable, other, 0, end == SOURCE ? against : price, end == SOURCE ? price : against);
        }
    }
}

static void add_home_term(struct window *window, int32_t variable, int32_t index) {
    const struct layout *layout = window->layout;
    const struct node *node = node_at(layout, variable_node(variable));
    int64_t price = llround(variable_charge(layout, variable) * (double)SPAN);
    int32_t home = node->vertex_layer[variable % 2];
    if (node->has_layer && !from_scratch(layout))
        simplex_term(&window->problem, ORIGIN, index, home, (price + 2) * (home < window->strays[UP] ? NEARBY : 1),
                     (price + 2) * (home > window->strays[DOWN] ? NEARBY : 1));
    else
        simplex_term(&window->problem, ORIGIN, index, window->top, SPAN / 128, 2);
}

static void solve_part(struct layering *layering, const int32_t *variables, int32_t count, int32_t top) {
    struct layout *layout = layering->layout;
    struct arena_mark start = arena_mark(&layout->arena);
    struct window window = {layout, simplex_new(&layout->arena), int_set_new(&layout->arena), top,
                            .strays = {stray_border(layout, UP), stray_border(layout, DOWN)}};
    for (int32_t i = 0; i < count; i++) {
        int_set_add(&window.variables, variables[i]);
        simplex_variable(&window.problem, variable_layer(layout, variables[i]), 1);
    }
    for (int32_t i = 0; i < count; i++) {
        add_arc_terms(&window, variables[i]);
        add_slack_edge_terms(&window, variables[i]);
        add_home_term(&window, variables[i], i + 1);
    }
    if (simplex_solve(&window.problem, (int64_t)STEPS_A_TERM * window.problem.terms.count))
        for (int32_t i = 0; i < count; i++)
            variable_set(layering, variables[i], (int32_t)window.problem.values.items[i + 1]);
    arena_release(&layout->arena, start);
}

static void solve(struct layering *layering, const struct int_set *variables, int32_t top) {
    int32_t part = variables->count > LARGEST_WHOLE ? PART : LARGEST_WHOLE;
    /* The second round's parts straddle the seams of the first's. */
    for (int round = 0; round < (variables->count > part ? 2 : 1); round++)
        for (int32_t at = round * part / 2; at < variables->count; at += part)
            solve_part(layering, variables->items + at, (int32_t)least(part, variables->count - at), top);
}

static bool is_hub(const struct layout *layout, handle node) {
    int32_t count = node_at(layout, node)->kind == KIND_GROUP ? node_at(layout, node)->member_count / 4 : 0;
    for (handle edge = NO_HANDLE; count <= HUB_EDGES && (edge = layout_next_edge(layout, node, edge));)
        count++;
    return count > HUB_EDGES;
}

static void admit(struct layering *layering, struct int_set *window, handle id, bool even_a_hub) {
    struct layout *layout = layering->layout;
    const struct node *node = node_at(layout, id);
    if (node->serial <= 0 || node->kind == KIND_LANE || int_set_has(window, 2 * id) ||
        variable_locked(layering, 2 * id) || (!even_a_hub && is_hub(layout, id)))
        return;
    int_set_add(window, 2 * id);
    int_set_add(window, variable_of(layout, id, DOWN));
}

/* Breadth first from the variable at *next, until the window has that many. */
static void widen(struct layering *layering, struct int_set *window, int32_t *next, int32_t limit, bool hubs) {
    struct layout *layout = layering->layout;

    for (; *next < window->count && window->count < limit; ++*next) {
        handle id = variable_node(window->items[*next]);
        const struct node *node = node_at(layout, id);
        for (handle edge = NO_HANDLE; (edge = layout_next_edge(layout, id, edge));)
            admit(layering, window, edge_other_end(layout, edge, id), hubs);
        if (node->parent)
            admit(layering, window, node->parent, hubs);
        for (handle member = is_container(node) ? node->members.first : NO_HANDLE; member;
             member = node_at(layout, member)->sibling.next)
            admit(layering, window, member, hubs);
        FOR_EACH_MENTION (mention, layout, id) {
            struct link link = mention_at(layout, mention)->in_constraint;
            for (int hand = LEFT; hand <= RIGHT; hand++)
                if (hand ? link.next : link.previous)
                    admit(layering, window, mention_at(layout, hand ? link.next : link.previous)->node, hubs);
        }
    }
}

static bool could_gain(const struct layout *layout, handle id) {
    const struct node *node = node_at(layout, id);
    if (is_container(node) || (node->has_layer && node->layer[UP] != node->vertex_layer[UP]))
        return true;
    bool attached = node->has_layer;
    for (handle edge = NO_HANDLE; (edge = layout_next_edge(layout, id, edge));) {
        const struct edge *at = edge_at(layout, edge);
        const struct node *other = node_at(layout, at->end[at->end[SOURCE] == id]);
        int32_t span = other->layer[UP] - node->layer[UP];
        if ((span < 0 ? -span : span) != (at->sense == SENSE_NONE ? 0 : edge_length(at)))
            return true;
        attached |= other->has_layer;
    }
    return !attached;
}

void layers_shorten_nearby(struct layering *layering) {
    struct layout *layout = layering->layout;
    struct int_set window = int_set_new(&layout->arena);
    FOR_EACH_IN (id, layering->moved)
        admit(layering, &window, id, true);
    FOR_EACH_IN (id, layout->marks[NODES_TOUCHED])
        admit(layering, &window, id, false);
    bool worthwhile = false;
    FOR_EACH_IN (variable, window)
        worthwhile = worthwhile || could_gain(layout, variable_node(variable));
    if (!worthwhile)
        return;
    int32_t next = 0;
    widen(layering, &window, &next, window.count + NEARBY, false);
    solve(layering, &window, has_vertices(layout) ? (totals_at(layout)->first_row + 1) >> 1 : 0);
}

void layers_shorten_all(struct layering *layering) {
    struct layout *layout = layering->layout;
    struct int_set window = int_set_new(&layout->arena);
    int32_t next = 0, top = INT32_MAX;
    FOR_EACH_OF (id, home_in_order(layout, TABLE_NODES)) {
        if (node_at(layout, id)->kind != KIND_LANE)
            top = (int32_t)least(top, node_at(layout, id)->layer[UP]);
        admit(layering, &window, id, true);
        widen(layering, &window, &next, INT32_MAX, true);
    }
    solve(layering, &window, top);
}
