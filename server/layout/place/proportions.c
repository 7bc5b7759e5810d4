#include "server/layout/place/proportions.h"

#include <math.h>
#include <stdlib.h>

#include "server/layout/model/records.h"
#include "server/layout/rows/rows.h"
#include "server/layout/rows/sizes.h"

/* Children that have no other parent are worth longer edges elsewhere. Other forks, and joins, only break ties. */
static const double FAMILY_PRICE = 6;
static const double SHARED_PRICE = 0.2;
static const double INNER_PRICE = 0.05;
/* An orthogonal edge costs so much more than a plain one. */
static const double ORTHOGONAL_FACTOR = 3;
/* An old parent may be off the middle by this share of its children's width. More is stiller. */
static const double TOLERANCE = 0.22;
/* Each half of a labelled edge takes at least this share of its width, but need not be wider than that. */
static const double LABEL_SHARE = 0.47;
static const double LABEL_PRICE = 4;
/* Between two labels, the room that an edge needs to slant is worth more still. */
static const double LABEL_ROOM_PRICE = 5;
static const coord WIDEST_SLANT = 50 * PIXEL;

struct finder {
    struct layout *layout;
    const struct int_set *window;
    const int32_t *heeded;
    proportion_vector found;
    keyed_vector children; /* of the fork at hand, by their order */
};

/* The edges at one face of a node that lead to nodes of the next layer. */
struct fork {
    int32_t parent, first_added;
    bool is_family;    /* the children have no other parent */
    bool has_heaviest; /* one edge outweighs each other, and only its child is listed */
    double weight;     /* of all its edges */
};

static bool is_heeded(const struct finder *finder, int32_t vertex) {
    int32_t row = vertex_at(finder->layout, vertex)->row;
    return row >= finder->heeded[UP] && row <= finder->heeded[DOWN];
}

/* The node of the next layer to which a plain forward segment leads, or 0. */
static int32_t child_by(const struct finder *finder, int32_t id, int way) {
    const struct layout *layout = finder->layout;
    const struct segment *segment = segment_at(layout, id);
    const struct edge *edge = edge_at(layout, segment->edge);
    if (!segment->edge || edge->weak || edge->reversed || edge->leg[1] || edge->port[!way] >= 0)
        return 0;
    const struct vertex *next = vertex_at(layout, segment->end[way]);
    if (is_passage(next) && !is_layer_row(next->row))
        segment = segment_at(layout, next->segments[way].first);
    int32_t child = segment->end[way];
    return vertex_at(layout, child)->kind == VERTEX_NODE && is_heeded(finder, child) ? child : 0;
}

static bool has_one_parent(const struct layout *layout, int32_t child, int way) {
    const struct list *parents = &node_at(layout, vertex_at(layout, child)->owner)->edges[way];
    return parents->first == parents->last;
}

static struct fork read_fork(struct finder *finder, int32_t parent, int way) {
    struct layout *layout = finder->layout;
    struct fork fork = {.parent = parent, .is_family = way == DOWN};
    int32_t heaviest = 0, lightest = INT32_MAX, earliest = INT32_MAX;
    finder->children.count = 0;
    FOR_EACH_SEGMENT (id, layout, parent, way) {
        const struct edge *edge = edge_at(layout, segment_at(layout, id)->edge);
        int32_t child = child_by(finder, id, way);
        fork.weight += (double)edge->weight / PLAIN_WEIGHT;
        lightest = (int32_t)least(lightest, edge->weight);
        if (edge->weight > heaviest && !edge->weak) {
            heaviest = edge->weight;
            earliest = INT32_MAX;
            finder->children.count = 0;
        }
        if (!child || edge->weight < heaviest)
            continue;
        PUSH(&layout->arena, finder->children, (struct keyed){vertex_at(layout, child)->key, child});
        fork.first_added = edge->serial < earliest ? child : fork.first_added;
        earliest = (int32_t)least(earliest, edge->serial);
    }
    sort_keyed(&layout->arena, finder->children.items, finder->children.count);
    for (int32_t i = 0; i < finder->children.count; i++)
        fork.is_family &= has_one_parent(layout, finder->children.items[i].item, way);
    fork.has_heaviest = finder->children.count == 1 && lightest < heaviest && heaviest > PLAIN_WEIGHT;
    return fork;
}

/* An edit leaves an old parent as far off the middle as it found it, unless the edit is to that parent. */
static double tolerance_for(const struct layout *layout, int32_t parent, const int32_t outermost[2]) {
    const struct vertex *own = vertex_at(layout, parent), *left = vertex_at(layout, outermost[LEFT]),
                        *right = vertex_at(layout, outermost[RIGHT]);
    if (from_scratch(layout) || !node_at(layout, own->owner)->has_layer)
        return 0;
    if (marked(layout, VERTICES_FRESH, outermost[LEFT]) || marked(layout, VERTICES_FRESH, outermost[RIGHT]) ||
        marked(layout, NODES_TOUCHED, own->owner) || is_thorough(layout))
        return TOLERANCE;
    return fmax(TOLERANCE, fabs((double)(own->x - left->x) / (double)most(1, right->x - left->x) - 0.5));
}

/* Each child should be as far to one side as its mirror image is to the other. */
static void centre_parent(struct finder *finder, struct fork fork) {
    const struct keyed *children = finder->children.items;
    int32_t last = finder->children.count - 1, outermost[] = {children[0].item, children[last].item};
    if (outermost[LEFT] == outermost[RIGHT] || (!fork.is_family && !from_scratch(finder->layout)))
        return;
    double tolerance = tolerance_for(finder->layout, fork.parent, outermost);
    double factor = fork.weight / (last + 1) * (is_orthogonal(finder->layout) ? ORTHOGONAL_FACTOR : 1);
    for (int32_t i = 0; i <= last; i++) {
        bool is_outermost = i == 0 || i == last;
        if (!is_outermost && (!fork.is_family || tolerance > 0 || 2 * i == last))
            continue;
        double price = !is_outermost ? INNER_PRICE : fork.is_family ? FAMILY_PRICE + last / 4.0 : SHARED_PRICE;
        PUSH(&finder->layout->arena, finder->found,
             (struct proportion){fork.parent,
                                 children[i].item,
                                 {children[last - i].item, children[i].item},
                                 0.5,
                                 tolerance,
                                 INT64_MAX,
                                 .price = factor * price});
    }
}

static void add_fork(struct finder *finder, int32_t parent, int way) {
    struct layout *layout = finder->layout;
    const struct vertex *vertex = vertex_at(layout, parent);
    if (vertex->kind != VERTEX_NODE || vertex->segments[way].first == vertex->segments[way].last ||
        (!from_scratch(layout) && vertex_busier_than(layout, parent, HUB_SEGMENTS)))
        return;
    struct fork fork = read_fork(finder, parent, way);
    /* A wide fork that hangs to one side widens every group around it, which `auto` does not pay for. */
    bool is_dear = options_at(layout)->forks == FORKS_AUTO && totals_at(layout)->containers &&
                   (!fork.is_family || finder->children.count > 2);
    bool is_straight = way == DOWN && finder->children.count > 1 && !centres_forks(layout) && !is_dear;
    if (way == DOWN && (fork.has_heaviest || is_straight))
        PUSH(&layout->arena, finder->found,
             (struct proportion){parent, fork.first_added, {parent, parent}, .longest = 0, .price = fork.weight});
    else if (finder->children.count > 1 && centres_forks(layout))
        centre_parent(finder, fork);
}

static void add_label(struct finder *finder, int32_t id) {
    const struct layout *layout = finder->layout;
    int32_t ends[2];
    for (int way = UP; way <= DOWN; way++) {
        const struct segment *segment = segment_at(layout, vertex_at(layout, id)->segments[way].first);
        ends[way] = segment->end[way];
        if (segment->offset[way] || is_side(vertex_at(layout, ends[way])) || !is_heeded(finder, ends[way]))
            return;
    }

    /* A slanting edge touches a corner of its label, and passes one of what stands before it. */
    const struct vertex *label = vertex_at(layout, id), *before = vertex_at(layout, label->beside.previous);
    double depth =
        (double)(row_at(layout, label->row - 1)->extent[DOWN] + 2 * row_at(layout, label->row)->extent[UP] +
                 row_at(layout, label->row + 1)->extent[UP] + most(PIXEL, options_at(layout)->layer_spacing));
    for (int way = UP; way <= DOWN; way++)
        PUSH(&finder->layout->arena, finder->found,
             (struct proportion){id,
                                 ends[way],
                                 {ends[!way], ends[way]},
                                 LABEL_SHARE,
                                 .longest = WIDEST_SLANT,
                                 .price = LABEL_PRICE,
                                 .lean = -(double)label->extent[UP] / depth});
    if (before->kind == VERTEX_LABEL && label->beside.previous)
        PUSH(&finder->layout->arena, finder->found,
             (struct proportion){label->beside.previous,
                                 id,
                                 {ends[UP], ends[DOWN]},
                                 .longest = WIDEST_SLANT,
                                 .price = LABEL_ROOM_PRICE,
                                 .lean = (double)(before->extent[UP] + label->extent[UP]) / depth,
                                 .least = least_distance(layout, before, label)});
}

/* A parent outside the window is found from its first child inside. */
static void add_fork_above(struct finder *finder, int32_t child, struct int_set *seen) {
    const struct list *segments = &vertex_at(finder->layout, child)->segments[UP];
    int32_t parent = segments->first && segments->first == segments->last ? child_by(finder, segments->first, UP) : 0;
    if (parent && !int_set_has(finder->window, parent) && int_set_add(seen, parent))
        add_fork(finder, parent, DOWN);
}

proportion_vector proportions_find(struct layout *layout, const struct int_set *window, const int32_t heeded[2]) {
    struct finder finder = {layout, window, heeded, {0}, {0}};
    struct int_set seen = int_set_new(&layout->arena);
    FOR_EACH_IN (id, *window) {
        const struct vertex *vertex = vertex_at(layout, id);
        if (vertex->kind == VERTEX_LABEL && !is_orthogonal(layout) && (from_scratch(layout) || is_thorough(layout)))
            add_label(&finder, id);
        if (vertex->kind != VERTEX_NODE)
            continue;
        add_fork(&finder, id, DOWN);
        if (from_scratch(layout) && !is_orthogonal(layout))
            add_fork(&finder, id, UP);
        add_fork_above(&finder, id, &seen);
    }
    return finder.found;
}
