#include <string.h>

#include "server/layout/saved/audit.h"

/* What an edge or a node may have gathered, far above what any does. */
enum { MOST_RESISTANCE = 1 << 20, MOST_LENGTH = 1 << 28 };

static const struct list_kind siblings = {TABLE_NODES, offsetof(struct node, sibling), offsetof(struct node, parent)};
static const struct list_kind turned = {TABLE_EDGES, offsetof(struct edge, turn), offsetof(struct edge, turned)};
static const struct list_kind peers = {TABLE_CONSTRAINTS, offsetof(struct constraint, peer),
                                       offsetof(struct constraint, type)};
static const struct list_kind incident[] = {
    {TABLE_EDGES, offsetof(struct edge, link[SOURCE]), offsetof(struct edge, end[SOURCE])},
    {TABLE_EDGES, offsetof(struct edge, link[TARGET]), offsetof(struct edge, end[TARGET])}};
static const struct list_kind in_node = {TABLE_MENTIONS, offsetof(struct mention, in_node),
                                         offsetof(struct mention, node)};
static const struct list_kind in_constraint = {TABLE_MENTIONS, offsetof(struct mention, in_constraint),
                                               offsetof(struct mention, constraint)};

static int32_t alive(const struct layout *layout, enum table_id pool) {
    return totals_at(layout)->pools[pool].alive;
}

int32_t audit_list(struct layout *layout, struct list_kind kind, struct list list, int32_t owner) {
    int32_t count = 0, previous = 0;
    /* No entry can come twice, since it names one predecessor. */
    for (int32_t id = list.first; id; count++) {
        expect(layout, is_alive(layout, kind.pool, id), "a list holds what does not exist");
        const unsigned char *entry = table_read(&layout->tables[kind.pool], id);
        const struct link *link = (const struct link *)(entry + kind.link);
        expect(layout, link->previous == previous && *(const int32_t *)(entry + kind.owner) == owner,
               "a list is tangled");
        previous = id;
        id = link->next;
    }
    expect(layout, list.last == previous, "a list is cut short");
    return count;
}

static void audit_pool(struct layout *layout, enum table_id id) {
    const struct table *table = &layout->tables[id];
    const struct pool *pool = &totals_at(layout)->pools[id];
    int32_t living = 0, written = 0, newest = id <= TABLE_CONSTRAINTS ? totals_at(layout)->serial : 1;
    for (int32_t i = 0; i < table_size(table); i++) {
        const int32_t *serial = table_read(table, i);
        expect(layout, between(i, 1, pool->highest) ? between(*serial, -pool->highest, newest) : !*serial,
               "an entry has an impossible age");
        expect(layout, *serial > 0 || memcmp(serial + 1, table_zero_entry, table->entry_size - sizeof *serial) == 0,
               "a free entry is not empty");
        living += *serial > 0;
        written += *serial != 0;
    }
    /* Only the end of the free list is all zero. Past a long gap, the next entry could be saved but not loaded. */
    expect(layout, living == pool->alive && between(pool->highest, written, written + TABLE_PAGE / 2),
           "a pool is miscounted");
    for (int32_t spare = pool->first_free, left = pool->highest - living; spare; left--) {
        expect(layout, left && between(spare, 1, pool->highest) && !is_alive(layout, id, spare),
               "a free list is tangled");
        spare = -*(const int32_t *)table_read(table, spare);
    }
}

static bool is_point(struct point point) {
    return is_position(point.x) && is_position(point.y);
}

static void audit_node_values(struct layout *layout, const struct node *node) {
    expect(layout, between(node->kind, KIND_NODE, KIND_LANE) && node->has_layer == 1, "a node is of no known kind");
    expect(layout, between(node->resistance, 0, MOST_RESISTANCE) && node->moved_at >= 0,
           "a node has an impossible past");
    bool bounded = is_point((struct point){node->drawn.x, node->drawn.y}) && is_point(node->drawn_label) &&
                   is_length(node->drawn.width) && is_length(node->drawn.height) && is_length(node->label_width) &&
                   is_length(node->label_height);
    for (int end = UP; end <= DOWN; end++)
        bounded = bounded && is_row(2 * (int64_t)node->layer[end]) && is_position(node->inset[end]);
    expect(layout, bounded, "a node lies out of bounds");
    expect(layout,
           node->vertex_layer[UP] == node->layer[UP] && node->vertex_layer[DOWN] == node->layer[DOWN] &&
               (is_container(node) ? node->layer[UP] <= node->layer[DOWN] : node->layer[UP] == node->layer[DOWN]),
           "a node is not in its layers");
}

/* That parents form a forest follows from the rows, in which each stands to the left of its members. */
static int32_t audit_members(struct layout *layout, handle id) {
    const struct node *node = node_at(layout, id);
    int32_t count = audit_list(layout, siblings, node->members, id), lanes = 0;
    FOR_EACH_MEMBER (member, layout, node->members)
        lanes += node_at(layout, member)->kind == KIND_LANE;
    expect(layout, node->member_count == count && node->lane_count == lanes, "members are miscounted");
    expect(layout, (!count || is_container(node)) && (!lanes || node->kind == KIND_LANE),
           "a node holds what it cannot");
    return count;
}

static void audit_nodes(struct layout *layout) {
    const struct totals *totals = totals_at(layout);
    int32_t unlisted = -audit_list(layout, siblings, totals->lanes, NO_HANDLE), containers = 0, mentions = 0;
    int32_t ends[2] = {0, 0};
    FOR_EACH_MEMBER (id, layout, totals->lanes)
        expect(layout, node_at(layout, id)->kind == KIND_LANE, "a node is listed as a lane");
    FOR_EACH_LIVING (id, layout, TABLE_NODES) {
        const struct node *node = node_at(layout, id);
        int32_t loops = 0;
        audit_node_values(layout, node);
        bool is_listed = node->parent || node->kind == KIND_LANE;
        expect(layout, is_listed || (!node->sibling.next && !node->sibling.previous), "a list is tangled");
        unlisted += is_listed - audit_members(layout, id);
        containers += is_container(node);
        mentions += audit_list(layout, in_node, node->mentions, id);
        for (int end = SOURCE; end <= TARGET; end++)
            ends[end] += audit_list(layout, incident[end], node->edges[end], id);
        FOR_EACH_EDGE (edge, layout, id, SOURCE)
            loops += is_loop(edge_at(layout, edge));
        expect(layout, node->loop_count == loops, "loops are miscounted");
    }
    expect(layout, !unlisted && containers == totals->containers, "a node is not in its parent");
    expect(layout, ends[SOURCE] == alive(layout, TABLE_EDGES) && ends[TARGET] == ends[SOURCE], "an edge lacks an end");
    expect(layout, mentions == alive(layout, TABLE_MENTIONS), "a constraint names no node");
}

static void audit_sense(struct layout *layout, const struct edge *edge) {
    expect(layout,
           between(edge->sense, SENSE_NONE, SENSE_BACKWARD) && between(edge->min_length, 0, MOST_LENGTH) &&
               between(edge->stretch, -edge->min_length, MOST_LENGTH) && is_flag(edge->turned) &&
               is_flag(edge->blocked) && is_flag(edge->on_cycle) && is_flag(edge->linked),
           "an edge has no known sense");
    if (edge->sense == SENSE_NONE)
        return;
    const struct node *upper = node_at(layout, edge->end[edge->sense != SENSE_FORWARD]),
                      *lower = node_at(layout, edge->end[edge->sense == SENSE_FORWARD]);
    expect(layout,
           !is_loop(edge) && upper->kind != KIND_LANE && lower->kind != KIND_LANE &&
               lower->layer[UP] - upper->layer[DOWN] >= edge_length(edge),
           "an edge runs against its sense");
}

static void audit_edges(struct layout *layout) {
    int32_t unlisted = -audit_list(layout, turned, totals_at(layout)->turned, 1), mended = 0;
    FOR_EACH_LIVING (id, layout, TABLE_EDGES) {
        const struct edge *edge = edge_at(layout, id);
        const struct array *route = table_array(&layout->tables[TABLE_ROUTES], id);
        audit_sense(layout, edge);
        unlisted += edge->turned;
        expect(layout, route && route->count % 2 == 0 && is_flag(edge->mended), "an edge has no route");
        mended += edge->mended;
        bool bounded = is_point(edge->drawn_label);
        for (int64_t i = 0; i < route->count; i++)
            bounded &= is_position(route->values[i]);
        expect(layout, bounded, "an edge lies out of bounds");
    }
    expect(layout, !unlisted, "a turned edge is not listed");
    expect(layout, mended == totals_at(layout)->mended, "the mended routes are miscounted");
}

static void audit_constraints(struct layout *layout) {
    int32_t constraints = 0, mentions = 0;
    for (int type = 0; type <= CONSTRAINT_LAST_LAYER; type++)
        constraints += audit_list(layout, peers, totals_at(layout)->constraints[type], type);
    FOR_EACH_LIVING (id, layout, TABLE_CONSTRAINTS) {
        expect(layout, constraint_at(layout, id)->mentions.first, "a constraint names no node");
        mentions += audit_list(layout, in_constraint, constraint_at(layout, id)->mentions, id);
    }
    expect(layout, constraints == alive(layout, TABLE_CONSTRAINTS) && mentions == alive(layout, TABLE_MENTIONS),
           "a constraint is not listed");
}

static void audit_arrays(struct layout *layout, enum table_id table, enum table_id owners) {
    for (int32_t id = 0; id < table_size(&layout->tables[table]); id++)
        expect(layout, !table_array(&layout->tables[table], id) || is_alive(layout, owners, id),
               "ports or a route belong to nothing");
}

static void audit_hull(struct layout *layout, const struct hull *hull) {
    for (int axis = 0; axis < 2; axis++)
        expect(layout, is_position(hull->low[axis]) && between(hull->high[axis], hull->low[axis], AUDIT_FARTHEST),
               "the drawing lies out of bounds");
}

void audit_records(struct layout *layout) {
    const struct totals *totals = totals_at(layout);
    expect(layout,
           totals->serial >= 0 && totals->revision >= 0 && is_length(totals->lane_margin) &&
               is_length(totals->layer_room) && between(totals->layer_room_nodes, 0, INT32_MAX),
           "the totals are out of bounds");
    for (int pool = 0; pool < POOL_COUNT; pool++)
        audit_pool(layout, pool);
    audit_nodes(layout);
    audit_edges(layout);
    audit_constraints(layout);
    audit_arrays(layout, TABLE_PORTS, TABLE_NODES);
    audit_arrays(layout, TABLE_ROUTES, TABLE_EDGES);
    audit_hull(layout, &totals->hull);
    for (int32_t block = 0; block < table_size(&layout->tables[TABLE_HULLS]); block++)
        audit_hull(layout, table_read(&layout->tables[TABLE_HULLS], block));
}
