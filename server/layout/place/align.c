#include "server/layout/place/align.h"

#include <math.h>
#include <stdlib.h>

#include "server/layout/model/records.h"
#include "server/layout/place/proportions.h"
#include "server/layout/rows/rows.h"
#include "server/layout/rows/sizes.h"
#include "server/layout/solve/relax.h"

/* Charges for a pixel of movement, against 1 for a pixel of edge: higher is stiller, lower is straighter. */
static const double NEAR_CHARGE = 0.7, FAR_CHARGE = 1.5, DISPLACED_CHARGE = 0.25, BEND_CHARGE = 0.02;
static const double HINT_CHARGE = 6, BREADTH_PRICE = 0.06;
/* How many vertices of a container's first or last row are searched for one to line up with. */
enum { MOST_LOOKED = 32 };
/* Longer upright runs are quicker to solve, and make the drawing wider. */
enum { MERGED_LAYERS = 4, ROUGHLY_MERGED_LAYERS = 16 };
/* Breaking a gap at the rim outweighs all edges together, and moving a pin outweighs that. */
static const int64_t RIM_PRICE = (int64_t)1 << 40U, PIN_PRICE = (int64_t)1 << 50U;

/* A segment wider than this pulls two and a half times as hard. Lower keeps edges shorter, and moves more nodes. */
static const coord STRAINED_WIDTH = 300 * PIXEL;

/* When snapping, a segment this wide pulls half as hard as a straight one. The widest keep a share of their pull, or
 * they would wander. */
static const coord SNAP_WIDTH = 10 * PIXEL;
enum { WEAKEST_SHARE = 32 };

/* Each round of proportions settles about one more generation of a tree. Together they may take as many steps as the
 * first solution did, and so many more. */
enum { MOST_ROUNDS = 12, LEAST_BUDGET = 5000 };
static const double HIGHEST_PRICE = 1e5;

/* How far a vertex may go in one round of a rough placement. Further gathers branches, and shakes full rows. */
static const coord FIRST_STRIDE = 400 * PIXEL;

struct gap {
    int32_t term, vertex[2];
};

struct aligner {
    struct layout *layout;
    struct alignment *answer;
    const struct int_set *window;
    struct simplex problem;
    int32_t *variable; /* parallel to the window */
    VECTOR(struct gap) gaps;
};

enum { MAIN_PATH = 35, PLAIN_STEP = 25, FIRST_BRANCH = 12, LATER_BRANCH = 7 };

/* In an edit, what runs straight takes its neighbours along rather than bend for a newcomer. An edge that has just been
 * made heavy claims as much. */
static bool is_main_path(const struct layout *layout, handle id) {
    struct edge_drawing old;
    if (layout->change.cleared || is_thorough(layout))
        return false;
    const struct edge *was = table_committed(&layout->tables[TABLE_EDGES], id);
    return (layout_edge(layout, id, AS_COMMITTED, &old) && old.point_count == 2) ||
           edge_at(layout, id)->weight > most(PLAIN_WEIGHT, was->weight);
}

/* In tenths. An orthogonal edge is either straight or has bends, so it matters which edges give way: a branch before a
 * plain step, and of two branches the later. Two later branches together outweigh the first, and put it beside them. */
static int64_t straightness(const struct layout *layout, handle id) {
    if (is_main_path(layout, id))
        return MAIN_PATH;
    int64_t tenths = PLAIN_STEP;
    for (int end = SOURCE; end <= TARGET; end++) {
        const struct list *fan = &node_at(layout, edge_at(layout, id)->end[end])->edges[end];
        if (fan->first != fan->last && end == SOURCE && centres_forks(layout))
            tenths = least(tenths, LATER_BRANCH);
        else if (fan->first != fan->last)
            tenths = least(tenths, fan->first == id ? FIRST_BRANCH : LATER_BRANCH);
    }
    return tenths;
}

/* In halves. A long edge pushes nodes aside rather than wind among them. More is straighter, and wider. */
static int64_t stiffness(const struct vertex *upper, const struct vertex *lower, bool orthogonal) {
    if (is_passage(upper) && is_passage(lower))
        return orthogonal ? 4 : 8;
    const struct vertex *inner = is_passage(upper) ? upper : lower;
    return !orthogonal && is_passage(inner) && is_layer_row(inner->row) ? 3 : 2;
}

int64_t segment_price(const struct layout *layout, int32_t id) {
    const struct segment *segment = segment_at(layout, id);
    const struct edge *edge = edge_at(layout, segment->edge);
    const struct vertex *upper = vertex_at(layout, segment->end[UP]), *lower = vertex_at(layout, segment->end[DOWN]);
    bool orthogonal = is_orthogonal(layout);
    int64_t price =
        clamp((int64_t)SEGMENT_PRICE * edge->weight / PLAIN_WEIGHT, SEGMENT_PRICE / 64, 1000 * (int64_t)SEGMENT_PRICE);
    price = price * stiffness(upper, lower, orthogonal) / 2;
    if (orthogonal)
        price = price * straightness(layout, segment->edge) / 10;
    else if (upper->segments[DOWN].first == upper->segments[DOWN].last &&
             lower->segments[UP].first == lower->segments[UP].last && !is_passage(upper) && !is_passage(lower))
        price += price / 2; /* a chain of nodes reads best as one line */
    /* The main path is straight before a way back, a message, or an exit by a port on the side. */
    if (edge->weak || edge->leg[1] || (edge->reversed && orthogonal))
        price /= 4;
    else if (edge->reversed)
        price -= price / 8;
    for (int end = UP; end <= DOWN; end++) {
        const struct vertex *vertex = end == UP ? upper : lower;
        const struct node *node = vertex->kind == VERTEX_NODE ? node_at(layout, vertex->owner) : NULL;
        if (2 * llabs(segment->offset[end]) > (node ? turned_size(layout, node->width, node->height).x : 0))
            price /= 4;
        if (orthogonal && vertex->segments[!end].first != vertex->segments[!end].last)
            price -= price / 32; /* so a branch turns where it parts, and can leave by the side */
    }
    return price;
}

static int32_t variable_of(const struct aligner *aligner, int32_t vertex) {
    int32_t place = int_set_find(aligner->window, vertex);
    return place < 0 ? ORIGIN : aligner->variable[place];
}

/* A term on the x of `to` less that of `from`. */
static int32_t add_term(struct aligner *aligner, int32_t from, int32_t to, coord difference, int64_t below,
                        int64_t above) {
    int32_t a = variable_of(aligner, from), b = variable_of(aligner, to);
    difference += (a ? 0 : vertex_at(aligner->layout, from)->x) - (b ? 0 : vertex_at(aligner->layout, to)->x);
    return a == b ? -1 : simplex_term(&aligner->problem, a, b, difference, below, above);
}

static void add_gap(struct aligner *aligner, int32_t left, int32_t right, coord distance, int64_t above) {
    bool at_rim = !variable_of(aligner, left) || !variable_of(aligner, right);
    int64_t hard = at_rim ? RIM_PRICE : UNBREAKABLE;
    int32_t term = add_term(aligner, left, right, distance, hard, least(above, hard));
    if (term >= 0)
        PUSH(aligner->problem.arena, aligner->gaps, (struct gap){term, {left, right}});
}

static int64_t staying_price(const struct layout *layout, int32_t id, bool near) {
    const struct vertex *vertex = vertex_at(layout, id);
    bool fresh = marked(layout, VERTICES_FRESH, id);
    double charge = fresh ? 0 : BEND_CHARGE * fmin(1, stability_factor(layout));
    if (vertex->kind == VERTEX_NODE) {
        handle node = vertex->owner;
        if (node_pin(layout, node))
            return PIN_PRICE;
        if (node_hint(layout, node))
            charge = HINT_CHARGE;
        else if (node_at(layout, node)->has_layer)
            charge = node_inertia(layout, node) * (fresh || marked(layout, NODES_RELEASED, node) ? DISPLACED_CHARGE
                                                   : near                                        ? NEAR_CHARGE
                                                                                                 : FAR_CHARGE);
    }
    return from_scratch(layout) ? 1 : most(1, llround(charge * SEGMENT_PRICE));
}

static int32_t new_variable(struct aligner *aligner, int32_t place) {
    const struct layout *layout = aligner->layout;
    int32_t id = aligner->window->items[place];
    const struct vertex *vertex = vertex_at(layout, id);
    int64_t price = staying_price(layout, id, place < aligner->answer->near_count);
    bool has_home = vertex->kind == VERTEX_NODE && price > 1;
    int32_t variable =
        simplex_variable(&aligner->problem, has_home ? node_home_x(layout, vertex->owner) : vertex->x, price);
    /* What nothing else holds, such as a new unconnected part, drifts towards the rest. */
    if (price == 1 && !from_scratch(layout) && !is_passage(vertex) && totals_at(layout)->hull.filled) {
        const struct hull *hull = &totals_at(layout)->hull;
        simplex_term(&aligner->problem, ORIGIN, variable,
                     (hull->low[flows_sideways(layout)] + hull->high[flows_sideways(layout)]) / 2, 16, 16);
    }
    return variable;
}

/* The vertex above with which this one shares its x: a bend point, if no merged segment is crossed.
 * `reached` is the rightmost vertex above that this row has merged with, and `side_before` the last side passed, by
 * place. */
static int32_t merges_with(const struct aligner *aligner, int32_t id, int32_t reached, const int32_t *side_before) {
    const struct layout *layout = aligner->layout;
    const struct vertex *vertex = vertex_at(layout, id);
    int32_t layers = aligner->answer->is_rough ? ROUGHLY_MERGED_LAYERS : MERGED_LAYERS;
    if (!is_passage(vertex) || vertex->row % (2 * layers) == 0)
        return 0;
    int32_t above = segment_at(layout, vertex->segments[UP].first)->end[UP],
            place = int_set_find(aligner->window, above);
    if (place < 0 || !is_passage(vertex_at(layout, above)) ||
        side_before[place] != side_before[int_set_find(aligner->window, id)])
        return 0;
    return !reached || vertex_at(layout, reached)->row != vertex_at(layout, above)->row ||
                   vertex_at(layout, reached)->key < vertex_at(layout, above)->key
               ? above
               : 0;
}

/* Bend points are merged only in a window that runs row by row from left to right. */
static void number_variables(struct aligner *aligner) {
    const struct layout *layout = aligner->layout;
    int32_t *side_before = TAKE(aligner->problem.arena, int32_t, aligner->window->count), reached = 0;
    for (int32_t i = 0; i < aligner->window->count; i++) {
        int32_t id = aligner->window->items[i];
        const struct vertex *vertex = vertex_at(layout, id);
        if (is_side(vertex)) {
            int32_t top = int_set_find(aligner->window,
                                       node_at(layout, vertex->owner)->vertex[UP][vertex->kind == VERTEX_RIGHT_SIDE]);
            aligner->variable[top] = aligner->variable[top] ? aligner->variable[top] : new_variable(aligner, top);
            side_before[i] = aligner->variable[i] = aligner->variable[top];
            continue;
        }
        side_before[i] = i && vertex->beside.previous ? side_before[i - 1] : 0;
        int32_t above = aligner->answer->merges_bends ? merges_with(aligner, id, reached, side_before) : 0;
        aligner->variable[i] = above ? variable_of(aligner, above) : new_variable(aligner, i);
        reached = above ? above : reached;
    }
}

/* Whether the same two variables are already kept this far apart in the row above. */
static bool repeats_gap(const struct aligner *aligner, const struct vertex *left, const struct vertex *right) {
    const struct layout *layout = aligner->layout;
    const struct vertex *pair[] = {left, right};
    int32_t above[2];
    for (int hand = LEFT; hand <= RIGHT; hand++) {
        if (pair[hand]->kind != VERTEX_BEND)
            return false;
        const struct segment *segment = segment_at(layout, pair[hand]->segments[UP].first);
        above[hand] = segment->end[UP];
        if (!variable_of(aligner, above[hand]) ||
            variable_of(aligner, above[hand]) != variable_of(aligner, segment->end[DOWN]))
            return false;
    }
    return vertex_at(layout, above[LEFT])->beside.next == above[RIGHT];
}

/* Lanes that touch do so in every row, and their first row says it for all. */
static bool repeats_touch(const struct layout *layout, const struct vertex *left, const struct vertex *right) {
    return is_side(left) && sides_touch(layout, left, right) &&
           left->row != 2 * node_at(layout, left->owner)->layer[UP];
}

static void add_row_gap(struct aligner *aligner, int32_t left_id, int32_t right_id) {
    const struct layout *layout = aligner->layout;
    const struct vertex *left = vertex_at(layout, left_id), *right = vertex_at(layout, right_id);
    if (repeats_touch(layout, left, right))
        return;
    if (!aligner->answer->merges_bends || !repeats_gap(aligner, left, right))
        add_gap(aligner, left_id, right_id, least_distance(layout, left, right),
                is_side(left) && sides_touch(layout, left, right) ? UNBREAKABLE : 0);
}

static void add_breadth(struct aligner *aligner, int32_t id) {
    const struct node *node = node_at(aligner->layout, vertex_at(aligner->layout, id)->owner);
    const int32_t *sides = node->vertex[UP];
    if (id == sides[LEFT] || (id == sides[RIGHT] && !variable_of(aligner, sides[LEFT])))
        add_gap(aligner, sides[LEFT], sides[RIGHT],
                least_breadth(aligner->layout, vertex_at(aligner->layout, id)->owner),
                llround(BREADTH_PRICE * SEGMENT_PRICE));
}

int32_t aligned_vertex(const struct layout *layout, const struct segment *segment, int end) {
    const struct vertex *vertex = vertex_at(layout, segment->end[end]);
    if (!is_side(vertex) || edge_at(layout, segment->edge)->leg[1] || segment->offset[end])
        return segment->end[end];
    const struct node *container = node_at(layout, vertex->owner);
    int32_t found = 0, looked = 0;
    for (int32_t id = container->vertex[!end][LEFT]; id != container->vertex[!end][RIGHT] && looked++ < MOST_LOOKED;
         id = vertex_at(layout, id)->beside.next) {
        const struct vertex *member = vertex_at(layout, id);
        if (member->kind != VERTEX_NODE || member->segments[!end].first)
            continue;
        if (member->segments[end].first)
            return id;
        found = found ? found : id;
    }
    return found;
}

/* Pushes add up over many edits. Once they have stretched an edge, it pulls hard enough for its far end to follow. */
static void add_strain(struct aligner *aligner, const struct segment *segment, int64_t price) {
    coord width = vertex_at(aligner->layout, segment->end[DOWN])->x - vertex_at(aligner->layout, segment->end[UP])->x;
    if (from_scratch(aligner->layout) || 2 * llabs(width) < STRAINED_WIDTH)
        return;
    add_term(aligner, segment->end[width < 0], segment->end[width > 0], STRAINED_WIDTH, 0, price * 3 / 2);
}

/* With nothing in a container to line up with, an edge is drawn to both of its sides by half. */
static void add_segment(struct aligner *aligner, int32_t id) {
    const struct layout *layout = aligner->layout;
    const struct segment *segment = segment_at(layout, id);
    int32_t ends[2][2];
    bool two_sided = false;
    for (int end = UP; end <= DOWN; end++) {
        int32_t vertex = aligned_vertex(layout, segment, end);
        for (int hand = LEFT; hand <= RIGHT; hand++)
            ends[hand][end] =
                vertex ? vertex : node_at(layout, vertex_at(layout, segment->end[end])->owner)->vertex[UP][hand];
        two_sided |= !vertex;
    }
    int64_t price = segment_price(layout, id) / (two_sided ? 2 : 1);
    if (ends[LEFT][UP] == segment->end[UP] && ends[LEFT][DOWN] == segment->end[DOWN] && !two_sided)
        add_strain(aligner, segment, price);
    coord upright = segment->offset[UP] - segment->offset[DOWN];
    if (aligner->answer->snaps && !two_sided) {
        coord width = llabs(vertex_at(layout, ends[LEFT][DOWN])->x - vertex_at(layout, ends[LEFT][UP])->x - upright);
        price = most(price / WEAKEST_SHARE, price * SNAP_WIDTH / (SNAP_WIDTH + width));
    }
    for (int hand = LEFT; hand <= two_sided; hand++)
        add_term(aligner, ends[hand][UP], ends[hand][DOWN], upright, price, price);
}

/* A flat edge is one straight line if its ends leave room for its label, which is worth a little more than its length.
 */
static void add_flat_label_room(struct aligner *aligner, const struct edge *edge) {
    const struct layout *layout = aligner->layout;
    int32_t ends[] = {segment_at(layout, edge->leg[SOURCE])->end[DOWN],
                      segment_at(layout, edge->leg[TARGET])->end[DOWN]};
    int first = vertex_at(layout, ends[TARGET])->key < vertex_at(layout, ends[SOURCE])->key;
    const struct vertex *left = vertex_at(layout, ends[first]), *right = vertex_at(layout, ends[!first]);
    if (edge->port[SOURCE] >= 0 || edge->port[TARGET] >= 0)
        return;
    coord room = turned_size(layout, edge->label_width, edge->label_height).x + 2 * FLAT_LABEL_MARGIN;
    room += left->beside.next == ends[!first] ? 0 : options_at(layout)->node_spacing;
    add_term(aligner, ends[first], ends[!first], left->reach[RIGHT] + room + right->reach[LEFT],
             2 * (int64_t)SEGMENT_PRICE, 0);
}

static void add_terms(struct aligner *aligner, int32_t id) {
    const struct layout *layout = aligner->layout;
    const struct vertex *vertex = vertex_at(layout, id);
    if (vertex->beside.next)
        add_row_gap(aligner, id, vertex->beside.next);
    if (vertex->beside.previous && !variable_of(aligner, vertex->beside.previous))
        add_row_gap(aligner, vertex->beside.previous, id);
    if (is_side(vertex))
        add_breadth(aligner, id);
    if (vertex->kind == VERTEX_APEX && has_label(edge_at(layout, vertex->owner)))
        add_flat_label_room(aligner, edge_at(layout, vertex->owner));
    for (int way = UP; way <= DOWN; way++) {
        if (sign_of(way) * compare(row_beyond(layout, vertex->row, way), aligner->answer->heeded[way]) > 0)
            continue;
        FOR_EACH_SEGMENT (at, layout, id, way) {
            const struct segment *segment = segment_at(layout, at);
            int32_t other = variable_of(aligner, segment->end[way]);
            if (segment->edge && (way == DOWN ? other != variable_of(aligner, id) : !other))
                add_segment(aligner, at);
        }
    }
}

static void read_gap(struct aligner *aligner, struct gap gap) {
    struct alignment *answer = aligner->answer;
    const struct term *term = &aligner->problem.terms.items[gap.term];
    const int64_t *values = aligner->problem.values.items;
    coord slack = values[term->to] - values[term->from] - term->difference;
    bool broken = slack < 0 || (slack > 0 && term->above >= RIM_PRICE);
    answer->settled &= !broken;
    for (int hand = LEFT; hand <= RIGHT; hand++) {
        int32_t vertex = gap.vertex[hand];
        if (broken && !variable_of(aligner, vertex))
            answer->shortfall[hand] = most(answer->shortfall[hand], llabs(slack));
        if (llabs(term->force) >= PIN_PRICE / 2)
            PUSH(aligner->problem.arena, answer->jammed, vertex);
        if (!variable_of(aligner, vertex) && (term->force > 0 || term->above >= RIM_PRICE) &&
            (broken || llabs(term->force) > most(staying_price(aligner->layout, vertex, false), SEGMENT_PRICE / 4)))
            PUSH(aligner->problem.arena, answer->pressures,
                 (struct pressure){vertex, hand, broken || llabs(term->force) >= RIM_PRICE / 2});
    }
}

/* Ordering leaves the gaps without a cycle. */
static bool solve(struct aligner *aligner, int64_t budget) {
    if (!simplex_solve(&aligner->problem, budget) && aligner->problem.steps <= budget)
        fail(aligner->layout, LAYOUT_CONFLICT, "the groups, lanes and constraints cannot be placed side by side");
    return aligner->problem.steps < budget;
}

/* A proportion as the solver has it. */
struct wish {
    int32_t term, variables[4]; /* of from, to and the span */
    coord fixed[4], distance;   /* the x of those outside the window; and what the term asks for */
    bool is_exact;              /* it was past its tolerance, and what must move anyway goes all the way */
};

static coord distance_in(const struct aligner *aligner, const struct wish *wish, int first) {
    const int64_t *values = aligner->problem.values.items;
    return values[wish->variables[first + 1]] + wish->fixed[first + 1] - values[wish->variables[first]] -
           wish->fixed[first];
}

static struct wish start_wish(struct aligner *aligner, const struct proportion *proportion) {
    const int32_t vertices[] = {proportion->from, proportion->to, proportion->span[0], proportion->span[1]};
    int64_t price = llround(fmin(proportion->price, HIGHEST_PRICE) * SEGMENT_PRICE);
    struct wish wish = {
        .term = add_term(aligner, proportion->from, proportion->to, 0, price, proportion->least ? 0 : price)};
    for (int i = 0; i < 4; i++) {
        wish.variables[i] = variable_of(aligner, vertices[i]);
        wish.fixed[i] = wish.variables[i] ? 0 : vertex_at(aligner->layout, vertices[i])->x;
    }
    return wish;
}

/* Gives by how much it changed. */
static coord renew_wish(struct aligner *aligner, const struct proportion *proportion, struct wish *wish) {
    double span = (double)distance_in(aligner, wish, 2);
    coord ideal = clamp((coord)(proportion->share * span), -proportion->longest, proportion->longest);
    ideal += proportion->least +
             clamp((coord)(proportion->lean * fabs(span)), -proportion->longest / 2, proportion->longest / 2);
    coord slack = (coord)(proportion->tolerance * fabs(span));
    wish->is_exact |= llabs(distance_in(aligner, wish, 0) - ideal) > slack + PIXEL;
    slack = wish->is_exact ? 0 : slack;
    coord change = clamp(distance_in(aligner, wish, 0), ideal - slack, ideal + slack) - wish->distance;
    aligner->problem.terms.items[wish->term].difference += change;
    wish->distance += change;
    return llabs(change);
}

static void meet_proportions(struct aligner *aligner) {
    proportion_vector proportions = proportions_find(aligner->layout, aligner->window, aligner->answer->heeded);
    struct wish *wishes = TAKE(aligner->problem.arena, struct wish, proportions.count);
    for (int32_t i = 0; i < proportions.count; i++)
        wishes[i] = start_wish(aligner, &proportions.items[i]);
    int64_t budget = 2 * aligner->problem.steps + LEAST_BUDGET;
    for (int round = 0; round < MOST_ROUNDS && proportions.count && aligner->problem.steps < budget; round++) {
        coord change = 0;
        for (int32_t i = 0; i < proportions.count; i++)
            change = wishes[i].term < 0 ? change : most(change, renew_wish(aligner, &proportions.items[i], &wishes[i]));
        if (round && change < PIXEL / 2)
            return;
        solve(aligner, INT64_MAX);
    }
}

void align_window(struct layout *layout, const struct int_set *window, struct alignment *alignment) {

    struct aligner aligner = {layout, alignment, window, simplex_new(&layout->arena),
                              .variable = TAKE(&layout->arena, int32_t, window->count)};
    number_variables(&aligner);
    FOR_EACH_IN (id, *window)
        add_terms(&aligner, id);
    if (alignment->is_rough) {
        relax_solve(&aligner.problem, FIRST_STRIDE);
    } else {
        bool is_solved = solve(&aligner, alignment->budget ? alignment->budget : INT64_MAX);
        alignment->steps = aligner.problem.steps;
        if (!is_solved)
            return;
        meet_proportions(&aligner);
    }
    alignment->settled = true;
    alignment->x = TAKE(&layout->arena, coord, window->count);
    for (int32_t i = 0; i < window->count; i++) {
        const struct term *home = &aligner.problem.terms.items[aligner.problem.home_terms.items[aligner.variable[i]]];
        alignment->x[i] = aligner.problem.values.items[aligner.variable[i]];
        alignment->settled &= alignment->is_rough || home->below < PIN_PRICE || alignment->x[i] == home->difference;
    }
    for (int32_t i = 0; i < aligner.gaps.count && !alignment->is_rough; i++)
        read_gap(&aligner, aligner.gaps.items[i]);
}
