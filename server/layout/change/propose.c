#include "server/layout/change/propose.h"

#include <stdlib.h>
#include <string.h>

#include "server/layout/change/adopt.h"
#include "server/layout/change/update.h"
#include "server/layout/model/records.h"
#include "server/layout/model/specs.h"
#include "server/layout/route/router.h"

/* Just short of a lock, so that a step put into an edge may still push what follows a layer on. */
static const double HOLDING_K = 0.9;
/* Of an old node, so many edges to other old ones are taken along. */
enum { MOST_EDGES = 24 };

struct drafter {
    struct layout *layout, *draft;
    struct proposal proposal;
    int32_t waiting_count;
    bool adopts;
    handle *nodes;    /* in the draft, parallel to the proposal's */
    int_vector edges; /* likewise */
};

static void check(const struct drafter *drafter, enum layout_status status) {
    if (status != LAYOUT_OK)
        fail(drafter->layout, status, "%s", layout_failure(drafter->draft)->message);
}

static handle in_draft(const struct drafter *drafter, handle node) {
    int32_t place = int_set_find(&drafter->proposal.nodes, node);
    return place < 0 ? NO_HANDLE : drafter->nodes[place];
}

static bool waits(const struct drafter *drafter, handle node) {
    int32_t place = int_set_find(&drafter->proposal.nodes, node);
    return place >= 0 && place < drafter->waiting_count;
}

/* An old node is a plain one of its drawn size, whatever it holds or is in. */
static void put_node(struct drafter *drafter, int32_t place) {
    handle id = drafter->proposal.nodes.items[place];
    const struct node *node = node_at(drafter->layout, id);
    struct node_spec spec = node_spec_of(drafter->layout, id);
    if (place >= drafter->waiting_count)
        spec = (struct node_spec){.shape = spec.shape,
                                  .width = node->drawn.width,
                                  .height = node->drawn.height,
                                  .ports = spec.ports,
                                  .port_count = spec.port_count,
                                  .has_hint = !drafter->adopts,
                                  .hint = {node->drawn.x, node->drawn.y}};
    spec.parent = waits(drafter, spec.parent) ? in_draft(drafter, spec.parent) : NO_HANDLE;
    check(drafter, layout_put_node(drafter->draft, &drafter->nodes[place], &spec));
}

/* Those whose ends are both there by now, in the order added. */
static void put_edges(struct drafter *drafter, int_vector nodes, int32_t most_each) {
    struct layout *layout = drafter->layout;
    int_vector edges = {0};
    FOR_EACH_IN (node, nodes) {
        handle id = NO_HANDLE;
        for (int32_t seen = 0; seen < most_each && (id = layout_next_edge(layout, node, id)); seen++) {
            handle other = edge_other_end(layout, id, node);
            /* An old node is not in its container here, so an edge between the two would mislead. */
            bool lacks_route = drafter->adopts && most_each < INT32_MAX && drawn_route(layout, id).count < 2;
            if (in_draft(drafter, other) && !lacks_route &&
                (waits(drafter, other) || !are_related(layout, node, other)))
                PUSH(&layout->arena, edges, id);
        }
    }
    FOR_EACH_OF (id, living_in_order(layout, TABLE_EDGES, edges)) {
        if (!int_set_add(&drafter->proposal.edges, id))
            continue;
        struct edge_spec spec = edge_spec_of(layout, id);
        spec.source = in_draft(drafter, spec.source);
        spec.target = in_draft(drafter, spec.target);
        PUSH(&layout->arena, drafter->edges, NO_HANDLE);
        check(drafter, layout_put_edge(drafter->draft, &drafter->edges.items[drafter->edges.count - 1], &spec));
    }
}

static void copy_route(const struct drafter *drafter, int32_t place) {
    struct layout *draft = drafter->draft;
    handle id = drafter->proposal.edges.items[place], copy = drafter->edges.items[place];
    struct edge *edge = edge_edit(draft, copy);
    int32_t span = node_at(draft, edge->end[TARGET])->layer[UP] - node_at(draft, edge->end[SOURCE])->layer[UP];
    edge->drawn_label = edge_at(drafter->layout, id)->drawn_label;
    edge->min_length = (int32_t)least(edge->min_length, abs(span));
    edge->weak |= !span && !is_loop(edge);
    edge->reversed = span < 0;
    edge->turned = span < 0 && !edge->weak;
    edge->sense = edge->weak || !span ? SENSE_NONE : span > 0 ? SENSE_FORWARD : SENSE_BACKWARD;
    router_write(draft, copy, drawn_route(drafter->layout, id));
}

static enum layout_status adopt_old_nodes(const struct drafter *drafter, int_vector layers) {
    struct layout *draft = drafter->draft;
    GUARD(draft);
    for (int32_t i = drafter->waiting_count; i < drafter->proposal.nodes.count; i++) {
        const struct node *drawn = node_at(drafter->layout, drafter->proposal.nodes.items[i]);
        struct node *node = node_edit(draft, drafter->nodes[i]);
        node->drawn = drawn->drawn;
        node->drawn_label = drawn->drawn_label;
        node->layer[UP] = node->layer[DOWN] = layers.items[i - drafter->waiting_count];
    }
    for (int32_t i = 0; i < drafter->edges.count; i++)
        copy_route(drafter, i);
    adopt_drawing(draft);
    return LAYOUT_OK;
}

static void put_constraint(struct drafter *drafter, enum constraint_type type, int_vector nodes, double value) {
    struct constraint_spec spec = {.type = type, .nodes = nodes.items, .node_count = nodes.count, .value = value};
    check(drafter, layout_put_constraint(drafter->draft, &(handle){NO_HANDLE}, &spec));
}

static void hold_old_nodes(struct drafter *drafter) {
    const struct layout *draft = drafter->draft;
    for (int32_t row = totals_at(draft)->first_row; row <= totals_at(draft)->last_row; row++) {
        handle pair[2] = {NO_HANDLE, NO_HANDLE};
        FOR_EACH_VERTEX (id, draft, row) {
            if (vertex_at(draft, id)->kind != VERTEX_NODE)
                continue;
            pair[LEFT] = pair[RIGHT];
            pair[RIGHT] = vertex_at(draft, id)->owner;
            put_constraint(drafter, CONSTRAINT_MOVEMENT, (int_vector){pair + RIGHT, 1, 1}, HOLDING_K);
            if (pair[LEFT])
                put_constraint(drafter, CONSTRAINT_ORDER, (int_vector){pair, 2, 2}, 1);
        }
    }
}

/* The user's own on the waiting nodes, as far as they name nodes of the subgraph. */
static void put_steering(struct drafter *drafter) {
    struct layout *layout = drafter->layout;
    struct int_set seen = int_set_new(&layout->arena);
    for (int32_t i = 0; i < drafter->waiting_count; i++)
        FOR_EACH_MENTION (mention, layout, drafter->proposal.nodes.items[i])
            int_set_add(&seen, mention_at(layout, mention)->constraint);
    FOR_EACH_IN (id, seen) {
        const struct constraint *constraint = constraint_at(layout, id);
        int_vector nodes = {0};
        FOR_EACH_NAMED (mention, layout, id) {
            handle node = mention_at(layout, mention)->node;
            if (in_draft(drafter, node) && (waits(drafter, node) || is_plain_node(layout, node)))
                PUSH(&layout->arena, nodes, in_draft(drafter, node));
        }
        if (constraint->type > CONSTRAINT_ORDER || (constraint->type == CONSTRAINT_ORDER && nodes.count == 2))
            put_constraint(drafter, (enum constraint_type)constraint->type, nodes, constraint->value);
    }
}

static enum layout_status lay_out(struct drafter *drafter) {
    struct escape *own = &drafter->layout->escape, *escape = &drafter->draft->escape;
    escape->should_stop = own->should_stop;
    escape->context = own->context;
    enum layout_status status =
        layered_update(drafter->draft, drafter->adopts ? 1 : DEFAULT_OPTIONS.stability, SCOPE_NEARBY);
    escape->should_stop = NULL;
    return status;
}

/* Constraints only steer, so one that cannot hold is no reason to refuse. */
static bool add_waiting(struct drafter *drafter, bool constrained) {
    int32_t old_edges = drafter->edges.count;
    if (constrained && !drafter->adopts && drafter->proposal.nodes.count > drafter->waiting_count)
        hold_old_nodes(drafter);
    for (int32_t i = 0; i < drafter->waiting_count; i++)
        put_node(drafter, i);
    put_edges(drafter, (int_vector){drafter->proposal.nodes.items, drafter->waiting_count, 0}, INT32_MAX);
    if (constrained)
        put_steering(drafter);
    enum layout_status status = lay_out(drafter);
    if (status != LAYOUT_CONFLICT || !constrained) {
        check(drafter, status);
        return true;
    }
    layout_rollback(drafter->draft);
    memset(drafter->nodes, 0, (size_t)drafter->waiting_count * sizeof *drafter->nodes);
    for (; drafter->edges.count > old_edges; drafter->edges.count--)
        int_set_remove(&drafter->proposal.edges, drafter->proposal.edges.items[drafter->edges.count - 1]);
    return false;
}

static void read_draft(struct drafter *drafter) {
    struct arena *arena = &drafter->layout->arena;
    struct proposal *proposal = &drafter->proposal;
    proposal->of_nodes = TAKE(arena, struct proposed_node, proposal->nodes.count);
    for (int32_t i = 0; i < proposal->nodes.count; i++) {
        const struct node *node = node_at(drafter->draft, drafter->nodes[i]);
        proposal->of_nodes[i] =
            (struct proposed_node){area_of_box(node->drawn), node->drawn_label, {node->layer[UP], node->layer[DOWN]}};
    }
    proposal->of_edges = TAKE(arena, struct proposed_edge, proposal->edges.count);
    for (int32_t i = 0; i < proposal->edges.count; i++) {
        point_vector route = drawn_route(drafter->draft, drafter->edges.items[i]);
        route.items =
            memcpy(TAKE(arena, struct point, route.count), route.items, (size_t)route.count * sizeof *route.items);
        proposal->of_edges[i] =
            (struct proposed_edge){route, edge_at(drafter->draft, drafter->edges.items[i])->drawn_label,
                                   id_set_has(&drafter->draft->tables[TABLE_ROUTES].written, drafter->edges.items[i])};
    }
}

static struct options draft_options(struct options wanted) {
    struct options options = DEFAULT_OPTIONS;
    options.direction = wanted.direction;
    options.routing = wanted.routing;
    options.node_spacing = wanted.node_spacing;
    options.layer_spacing = wanted.layer_spacing;
    options.edge_spacing = wanted.edge_spacing;
    return options;
}

struct proposal propose(struct layout *layout, const struct subgraph *subgraph) {
    struct int_set empty = int_set_new(&layout->arena);
    struct drafter drafter = {layout,
                              layout->draft = layout_new_like(layout),
                              {.nodes = empty, .edges = empty},
                              .waiting_count = subgraph->waiting.count,
                              .adopts = subgraph->layers.count > 0};
    if (!drafter.draft)
        fail(layout, LAYOUT_NO_MEMORY, "out of memory");
    int_set_add_all(&drafter.proposal.nodes, subgraph->waiting);
    int_set_add_all(&drafter.proposal.nodes, subgraph->old);
    drafter.nodes = TAKE(&layout->arena, handle, drafter.proposal.nodes.count);
    struct options options = draft_options(subgraph->options);
    check(&drafter, layout_set_options(drafter.draft, &options));

    for (int32_t i = drafter.waiting_count; i < drafter.proposal.nodes.count; i++)
        put_node(&drafter, i);
    put_edges(&drafter, subgraph->old, MOST_EDGES);
    if (subgraph->old.count)
        check(&drafter, drafter.adopts ? adopt_old_nodes(&drafter, subgraph->layers) : lay_out(&drafter));
    layout_commit(drafter.draft);

    if (!add_waiting(&drafter, true))
        add_waiting(&drafter, false);
    read_draft(&drafter);
    layout_free(drafter.draft);
    layout->draft = NULL;
    return drafter.proposal;
}
