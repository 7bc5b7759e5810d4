#include "server/layout/regions/terminals.h"

#include "server/layout/model/ports.h"
#include "server/layout/regions/engines.h"

/* A terminal's twin is minus its key: 2 p + 1 for port p, and 2 e for edge e. */

enum { USUAL_TERMINALS = 16 };

struct terminals {
    const struct job *job;
    handle owner;
    struct ports ports;
    struct int_set keys;
    int_vector nodes;    /* parallel to `keys` */
    int_vector faces[2]; /* the keys that are wanted there; those of ports first, from left to right */
};

int32_t terminal_port(const struct node *twin) {
    return -twin->twin % 2 ? -twin->twin / 2 : -1;
}

static void expect(const struct job *job, enum layout_status status) {
    engine_expect(job->layout, job->engine, status);
}

/* UP, DOWN, or -1 for a side along the flow. */
static int face_of(const struct terminals *terminals, int32_t port) {
    enum side side = turned_side(terminals->job->engine, (enum side)terminals->ports.items[port].side);
    return side <= SIDE_BOTTOM ? side == SIDE_BOTTOM : -1;
}

/* 0 for an edge that is left to the router. With a label it needs the room that rows keep. */
static int32_t key_of(const struct terminals *terminals, handle id, int end, int *face) {
    const struct edge *edge = edge_at(terminals->job->layout, id);
    if (edge->end[end] != terminals->owner)
        return 0;
    int32_t port = edge->port[end];
    *face = port >= 0 ? face_of(terminals, port) : -1;
    if (*face >= 0)
        return 2 * port + 1;
    *face = end;
    return has_label(edge) && !is_loop(edge) ? 2 * id : 0;
}

static void find_present(struct terminals *terminals) {
    const struct layout *engine = terminals->job->engine;
    for (enum constraint_type type = CONSTRAINT_FIRST_LAYER; type <= CONSTRAINT_LAST_LAYER; type++) {
        FOR_EACH_CONSTRAINT (id, engine, type) {
            FOR_EACH_NAMED (mention, engine, id) {
                handle node = mention_at(engine, mention)->node;
                if (is_terminal(node_at(engine, node)) && int_set_add(&terminals->keys, -node_at(engine, node)->twin))
                    PUSH(&terminals->job->layout->arena, terminals->nodes, node);
            }
        }
    }
}

/* Sliding ports stand in the order of their list, and fixed ones among them where their offsets say. */
static void want_ports(struct terminals *terminals, int face) {
    struct arena *arena = &terminals->job->layout->arena;
    keyed_vector ports = {0};
    for (int32_t i = 0; i < terminals->ports.count; i++)
        if (face_of(terminals, i) == face)
            PUSH(arena, ports, (struct keyed){terminals->ports.items[i].offset, i});
    for (int32_t i = 0; i < ports.count; i++)
        if (terminals->ports.items[ports.items[i].item].sliding)
            ports.items[i].key = (int64_t)WHOLE_SIDE * (i + 1) / (ports.count + 1);
    sort_keyed(arena, ports.items, ports.count);
    for (int32_t i = 0; i < ports.count; i++)
        PUSH(arena, terminals->faces[face], 2 * ports.items[i].item + 1);
}

static void find_wanted(struct terminals *terminals, int_vector edges) {
    int face = UP;
    FOR_EACH_IN (id, edges)
        for (int end = SOURCE; end <= TARGET; end++)
            if (key_of(terminals, id, end, &face) % 2 && !terminals->faces[face].count)
                want_ports(terminals, face);
    FOR_EACH_IN (id, edges)
        for (int end = SOURCE; end <= TARGET; end++)
            if (key_of(terminals, id, end, &face) == 2 * id)
                PUSH(&terminals->job->layout->arena, terminals->faces[face], 2 * id);
}

static handle node_of(const struct terminals *terminals, int32_t key) {
    return terminals->nodes.items[int_set_find(&terminals->keys, key)];
}

static void put_terminal(struct terminals *terminals, int32_t key, int face) {
    const struct job *job = terminals->job;
    struct port_spec inwards = {.offset = 0.5};
    while (turned_side(job->engine, inwards.side) != (face == UP ? SIDE_BOTTOM : SIDE_TOP))
        inwards.side++;
    struct port port = key % 2 ? terminals->ports.items[key / 2] : (struct port){0};
    struct node_spec spec = {
        .width = most(port.width, 2), .height = most(port.height, 2), .ports = &inwards, .port_count = 1};
    if (int_set_add(&terminals->keys, key))
        PUSH(&job->layout->arena, terminals->nodes, NO_HANDLE);
    handle *node = &terminals->nodes.items[int_set_find(&terminals->keys, key)];
    expect(job, layout_put_node(job->engine, node, &spec));
    if (!node_at(job->engine, *node)->twin)
        node_edit(job->engine, *node)->twin = -key;
}

static void put_constraint(const struct job *job, struct int_set *wanted, struct constraint_spec spec) {
    const struct layout *engine = job->engine;
    handle id = NO_HANDLE;
    FOR_EACH_MENTION (mention, engine, spec.nodes[0]) {
        handle other = mention_at(engine, mention)->constraint;
        if (constraint_at(engine, other)->type == (int32_t)spec.type &&
            constraint_node(engine, other, 0) == spec.nodes[0])
            id = other;
    }
    expect(job, layout_put_constraint(job->engine, &id, &spec));
    int_set_add(wanted, id);
}

static void constrain(const struct terminals *terminals, int face, struct int_set *wanted) {
    int_vector keys = terminals->faces[face], nodes = {0};
    FOR_EACH_IN (key, keys)
        PUSH(&terminals->job->layout->arena, nodes, node_of(terminals, key));
    if (nodes.count)
        put_constraint(terminals->job, wanted,
                       (struct constraint_spec){
                           .type = CONSTRAINT_FIRST_LAYER + face, .nodes = nodes.items, .node_count = nodes.count});
    for (int32_t i = 0; i + 1 < keys.count && keys.items[i + 1] % 2; i++)
        put_constraint(
            terminals->job, wanted,
            (struct constraint_spec){.type = CONSTRAINT_ORDER, .nodes = nodes.items + i, .node_count = 2, .value = 1});
}

static void remove_unwanted(const struct terminals *terminals, const struct int_set *constraints) {
    const struct job *job = terminals->job;
    FOR_EACH_IN (node, terminals->nodes) {
        for (int32_t mention = node_at(job->engine, node)->mentions.first, next; mention; mention = next) {
            handle id = mention_at(job->engine, mention)->constraint;
            next = mention_at(job->engine, mention)->in_node.next;
            if (!int_set_has(constraints, id))
                expect(job, layout_remove_constraint(job->engine, id));
        }
    }
    FOR_EACH_IN (node, terminals->nodes)
        if (!node_at(job->engine, node)->mentions.first)
            expect(job, layout_remove_node(job->engine, node));
}

static void put_edge(const struct terminals *terminals, handle id) {
    const struct job *job = terminals->job;
    handle nodes[2];
    bool has_twin = true;
    for (int end = SOURCE, face; end <= TARGET; end++) {
        int32_t key = key_of(terminals, id, end, &face);
        nodes[end] = key ? node_of(terminals, key) : NO_HANDLE;
        has_twin &= key || edge_at(job->layout, id)->end[end] != terminals->owner;
    }
    if (has_twin) {
        twin_put_edge(job, id, nodes);
    } else if (edge_at(job->layout, id)->twin) {
        expect(job, layout_remove_edge(job->engine, edge_at(job->layout, id)->twin));
        edge_edit(job->layout, id)->twin = NO_HANDLE;
    }
    if (!has_twin && int_set_has(&job->plan->dirty[TABLE_EDGES], id))
        int_set_add(&job->plan->bridges->to_route, id);
}

void terminals_put(const struct job *job) {
    struct layout *layout = job->layout;
    handle owner = region_at(layout, job->region)->owner;
    struct terminals terminals = {job, owner, ports_of(layout, owner), .keys = int_set_new(&layout->arena),
                                  .nodes = {TAKE(&layout->arena, handle, USUAL_TERMINALS), 0, USUAL_TERMINALS}};
    int_vector edges = {0};
    for (handle id = NO_HANDLE; (id = layout_next_edge(layout, owner, id));)
        if (edge_at(layout, id)->region == job->region)
            PUSH(&layout->arena, edges, id);
    edges = living_in_order(layout, TABLE_EDGES, edges);
    find_present(&terminals);
    find_wanted(&terminals, edges);

    struct int_set constraints = int_set_new(&layout->arena);
    for (int face = UP; face <= DOWN; face++) {
        FOR_EACH_IN (key, terminals.faces[face])
            put_terminal(&terminals, key, face);
        constrain(&terminals, face, &constraints);
    }
    FOR_EACH_IN (id, edges)
        put_edge(&terminals, id);
    remove_unwanted(&terminals, &constraints);
}
