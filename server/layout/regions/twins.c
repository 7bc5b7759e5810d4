#include "server/layout/regions/twins.h"

#include <string.h>

#include "server/layout/change/put.h"
#include "server/layout/geometry/drawn.h"
#include "server/layout/model/specs.h"
#include "server/layout/regions/engines.h"
#include "server/layout/regions/rooms.h"
#include "server/layout/regions/shift.h"
#include "server/layout/regions/tree.h"

/* The twin of a box that edges may enter has so many ports on each face, to tell the ordering where they are bound. */
enum { GATES = 15 };

static void expect(const struct job *job, enum layout_status status) {
    engine_expect(job->layout, job->engine, status);
}

/* Where the inside of the box lies by now. */
static struct area box_area(const struct job *job, handle id) {
    const struct task *inner = plan_find_task(job->plan, node_at(job->layout, id)->inside);
    return inner && inner->is_drawn ? inner->area : drawn_box(job->layout, id);
}

static enum side face_on_screen(const struct layout *engine, int way) {
    enum side side = SIDE_TOP;
    while (turned_side(engine, side) != (way == UP ? SIDE_TOP : SIDE_BOTTOM))
        side++;
    return side;
}

static void add_gates(const struct job *job, struct node_spec *spec) {
    struct port_spec *ports = TAKE(&job->layout->arena, struct port_spec, spec->port_count + 2 * GATES);
    memcpy(ports, spec->ports, (size_t)spec->port_count * sizeof *ports);
    for (int i = 0; i < 2 * GATES; i++)
        ports[spec->port_count++] =
            (struct port_spec){.side = face_on_screen(job->engine, i / GATES), .offset = (i % GATES + 0.5) / GATES};
    spec->ports = ports;
}

static int32_t gate_to(const struct job *job, handle box, handle inner, int end) {
    struct area area = area_in_frame(job->engine, box_area(job, box));
    coord x = area_centre(area_in_frame(job->engine, drawn_box(job->layout, inner))).x;
    coord gate = clamp((x - area.x[LEFT]) * GATES / most(1, area.x[RIGHT] - area.x[LEFT]), 0, GATES - 1);
    return drawn_port_count(job->layout, box) + (end == SOURCE ? GATES : 0) + (int32_t)gate;
}

struct node_spec twin_node_spec(const struct job *job, handle id) {
    const struct node *node = node_at(job->layout, id), *parent = node_at(job->layout, node->parent);
    struct node_spec spec = node_spec_of(job->layout, id);
    for (int32_t i = 0; i < spec.port_count; i++)
        ((struct port_spec *)spec.ports)[i].sliding = false;
    if (node->inside) {
        struct area area = box_area(job, id);
        spec = (struct node_spec){.width = area.x[RIGHT] - area.x[LEFT],
                                  .height = area.y[DOWN] - area.y[UP],
                                  .ports = spec.ports,
                                  .port_count = spec.port_count};
    }
    if (node->inside && node->frame.has_direction)
        add_gates(job, &spec);
    spec.parent = node->parent && parent->region == job->region ? parent->twin : NO_HANDLE;
    return spec;
}

void twin_put_node(const struct job *job, handle id, const struct node_spec *spec) {
    handle twin = node_at(job->layout, id)->twin;
    expect(job, layout_put_node(job->engine, &twin, spec));
    if (node_at(job->layout, id)->twin)
        return;
    node_edit(job->layout, id)->twin = twin;
    node_edit(job->engine, twin)->twin = id;
}

void twin_put_edge(const struct job *job, handle id, const handle terminals[2]) {
    struct layout *layout = job->layout;
    const struct edge *edge = edge_at(layout, id);
    struct edge_spec spec = edge_spec_of(layout, id);
    handle *ends[] = {&spec.source, &spec.target}, twin = edge->twin;
    int32_t *ports[] = {&spec.source_port, &spec.target_port};
    for (int end = SOURCE; end <= TARGET; end++) {
        handle lifted = node_lifted_to(layout, edge->end[end], job->region);
        bool is_owner = lifted == region_at(layout, job->region)->owner;
        *ends[end] = is_owner ? terminals[end] : node_at(layout, lifted)->twin;
        if (is_owner)
            *ports[end] = 0;
        else if (lifted != edge->end[end])
            *ports[end] = node_at(layout, lifted)->frame.has_direction ? gate_to(job, lifted, edge->end[end], end) : -1;
    }
    expect(job, layout_put_edge(job->engine, &twin, &spec));
    if (edge->twin)
        return;
    edge_edit(layout, id)->twin = twin;
    edge_edit(job->engine, twin)->twin = id;
}

static bool is_new_to_engine(const struct job *job, handle twin) {
    return committed_node(job->engine, twin)->serial <= 0;
}

void twin_put_constraint(const struct job *job, handle id) {
    struct layout *layout = job->layout;
    const struct constraint *constraint = constraint_at(layout, id);
    int_vector nodes = {0};
    FOR_EACH_NAMED (mention, layout, id)
        PUSH(&layout->arena, nodes, node_at(layout, mention_at(layout, mention)->node)->twin);
    struct constraint_spec spec = constraint_spec_of(layout, id);
    spec.nodes = nodes.items;
    spec.node_count = nodes.count;
    bool is_sent = constraint->has_place && int_set_has(&job->plan->new_constraints, id);
    spec.has_place = spec.type == CONSTRAINT_PIN &&
                     (is_sent || is_new_to_engine(job, node_at(layout, constraint_node(layout, id, 0))->twin)) &&
                     plan_pinned_place(job->plan, id, &spec.place);
    spec.place = point_minus(spec.place, job->origin);
    job->task->anchored |= spec.has_place;

    handle twin = NO_HANDLE;
    expect(job, layout_put_constraint(job->engine, &twin, &spec));
    constraint_edit(layout, id)->twin = twin;
    constraint_edit(job->engine, twin)->twin = id;
}

int_vector parents_first(struct layout *layout, int_vector nodes) {
    struct int_set left = int_set_new(&layout->arena);
    int_vector order = {0}, path = {0};
    int_set_add_all(&left, nodes);
    FOR_EACH_OF (id, living_in_order(layout, TABLE_NODES, nodes)) {
        for (handle above = id; above; above = node_at(layout, above)->parent)
            if (int_set_has(&left, above))
                PUSH(&layout->arena, path, above);
        while (path.count) {
            int_set_remove(&left, path.items[--path.count]);
            PUSH(&layout->arena, order, path.items[path.count]);
        }
    }
    return order;
}

/* ---- Putting a task ---- */

/* The pin that stands for those in a box has minus one of them as its twin. */
static handle pin_of_box(const struct layout *engine, handle twin) {
    FOR_EACH_MENTION (mention, engine, twin)
        if (constraint_at(engine, mention_at(engine, mention)->constraint)->twin < 0)
            return mention_at(engine, mention)->constraint;
    return NO_HANDLE;
}

static void pin_box(const struct job *job, handle id) {
    const struct node *node = node_at(job->layout, id);
    handle inner = node->inside ? region_pin(job->layout, node->inside) : NO_HANDLE,
           pin = pin_of_box(job->engine, node->twin);
    if (!inner) {
        expect(job, pin ? layout_remove_constraint(job->engine, pin) : LAYOUT_OK);
        return;
    }
    const struct task *task = plan_find_task(job->plan, node->inside);
    struct area area = box_area(job, id);
    struct constraint_spec spec = {.type = CONSTRAINT_PIN,
                                   .nodes = &node->twin,
                                   .node_count = 1,
                                   .has_place = !task || !task->is_drawn || task->is_located,
                                   .place = point_minus((struct point){area.x[LEFT], area.y[UP]}, job->origin)};
    /* A pin that stays would hold the centre, and not the inside. */
    expect(job, pin ? layout_remove_constraint(job->engine, pin) : LAYOUT_OK);
    pin = NO_HANDLE;
    expect(job, layout_put_constraint(job->engine, &pin, &spec));
    constraint_edit(job->engine, pin)->twin = -inner;
    job->task->anchored |= spec.has_place;
}

static void take_hint(const struct job *job, handle id, struct node_spec *spec) {
    const struct node *node = node_at(job->layout, id);
    const struct task *inner = node->inside ? plan_find_task(job->plan, node->inside) : NULL;
    const struct hint *hint = plan_hint(job->plan, id);
    bool follows_inside = inner && inner->is_drawn && inner->anchored && !node->has_layer;
    spec->has_hint = spec->kind == KIND_NODE && (hint || follows_inside);
    if (follows_inside)
        spec->hint = point_minus((struct point){inner->area.x[LEFT], inner->area.y[UP]}, job->origin);
    else if (hint)
        spec->hint = point_minus(hint->corner, job->origin);
    job->task->anchored |= spec->has_hint;
}

static void put_node(const struct job *job, handle id) {
    const struct node *node = node_at(job->layout, id);
    struct node_spec spec = twin_node_spec(job, id);
    bool is_new = !node->twin,
         opens = !is_new && spec.kind != KIND_NODE && !is_container(node_at(job->engine, node->twin));
    take_hint(job, id, &spec);
    twin_put_node(job, id, &spec);
    if (!node->has_layer && node_at(job->engine, node->twin)->has_layer)
        node_start_afresh(job->engine, node->twin);
    if (node->has_layer && (is_new || opens) && !job->task->afresh) {
        struct node *twin = node_edit(job->engine, node->twin);
        twin->has_layer = true;
        twin->recalled = is_new;
        twin->drawn = node->drawn;
        twin->drawn.x -= job->origin.x;
        twin->drawn.y -= job->origin.y;
        twin->layer[UP] = node->layer[UP];
        twin->layer[DOWN] = node->layer[is_container(twin)];
    }
    pin_box(job, id);
}

void twins_remove_links(const struct job *job) {
    FOR_EACH_IN (twin, job->task->gone[TABLE_CONSTRAINTS])
        expect(job, layout_remove_constraint(job->engine, twin));
    FOR_EACH_IN (twin, job->task->gone[TABLE_EDGES])
        expect(job, layout_remove_edge(job->engine, twin));
}

static bool is_at_owner(const struct job *job, handle id) {
    handle owner = region_at(job->layout, job->region)->owner;
    return edge_at(job->layout, id)->end[SOURCE] == owner || edge_at(job->layout, id)->end[TARGET] == owner;
}

void twins_put(const struct job *job) {
    struct layout *layout = job->layout;
    struct int_set edges = int_set_new(&layout->change_arena);
    int_set_add_all(&edges, job->task->put[TABLE_EDGES]);
    FOR_EACH_OF (id, parents_first(layout, job->task->put[TABLE_NODES])) {
        struct arena_mark start = arena_mark(&layout->arena);
        put_node(job, id);
        const struct node *node = node_at(layout, id);
        for (handle edge = NO_HANDLE; node->inside && (edge = layout_next_edge(job->engine, node->twin, edge));)
            int_set_add(&edges, edge_at(job->engine, edge)->twin);
        arena_release(&layout->arena, start);
    }
    FOR_EACH_OF (id, living_in_order(layout, TABLE_EDGES, AS_VECTOR(edges)))
        if (!is_at_owner(job, id))
            twin_put_edge(job, id, (handle[2]){0});
    FOR_EACH_OF (id, living_in_order(layout, TABLE_CONSTRAINTS, job->task->put[TABLE_CONSTRAINTS]))
        if (!constraint_at(layout, id)->twin)
            twin_put_constraint(job, id);
}

void twins_remove_nodes(const struct job *job) {
    int_vector nodes = parents_first(job->engine, job->task->gone[TABLE_NODES]);
    for (int32_t i = nodes.count; i--;) {
        handle pin = pin_of_box(job->engine, nodes.items[i]);
        expect(job, pin ? layout_remove_constraint(job->engine, pin) : LAYOUT_OK);
        expect(job, layout_remove_node(job->engine, nodes.items[i]));
    }
}

/* ---- Reading the drawing ---- */

static void read_node(const struct job *job, handle id) {
    struct layout *layout = job->layout;
    const struct node *node = node_at(layout, id);
    struct area was = node->inside ? box_area(job, id) : drawn_box(layout, id);
    struct point title = point_minus(node->drawn_label, box_corner(node->drawn));
    struct area label;
    bool keeps_title = node->inside && drawn_node_label(layout, id, OWN_LABEL, &label);
    copy_node_drawing(layout, id, (struct drawn_record){job->engine, node->twin}, job->origin);
    node_edit(layout, id)->has_layer = true;
    node_edit(layout, id)->recalled = false;
    if (!node->inside)
        return;

    if (keeps_title)
        drawn_set_node_label(layout, id, OWN_LABEL, point_plus(box_corner(node->drawn), title));
    shift_region(layout, node->inside, point_minus(box_corner(node->drawn), (struct point){was.x[LEFT], was.y[UP]}));
    struct task *inner = plan_find_task(job->plan, node->inside);
    if (inner)
        inner->area = drawn_box(layout, id);
}

static void read_edge(const struct job *job, handle id) {
    struct layout *layout = job->layout;
    const struct edge *edge = edge_at(layout, id);
    copy_edge_drawing(layout, id, (struct drawn_record){job->engine, edge->twin}, job->origin);
    if (is_bridge(layout, edge))
        int_set_add(&job->plan->bridges->to_route, id);
}

void twins_read(const struct job *job) {
    const struct layout *engine = job->engine;
    FOR_EACH_IN (twin, engine->tables[TABLE_NODES].written)
        if (node_at(engine, twin)->twin > 0)
            read_node(job, node_at(engine, twin)->twin);
    FOR_EACH_IN (id, job->task->put[TABLE_NODES])
        if (!id_set_has(&engine->tables[TABLE_NODES].written, node_at(job->layout, id)->twin))
            read_node(job, id);
    FOR_EACH_IN (twin, engine->tables[TABLE_EDGES].written)
        if (edge_at(engine, twin)->twin)
            read_edge(job, edge_at(engine, twin)->twin);
    /* Its end in a box, or what the layers made of it, may have changed unseen by the engine. */
    FOR_EACH_IN (id, job->task->put[TABLE_EDGES])
        if (edge_at(job->layout, id)->twin &&
            !id_set_has(&engine->tables[TABLE_EDGES].written, edge_at(job->layout, id)->twin))
            read_edge(job, id);
}
