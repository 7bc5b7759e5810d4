#include "server/layout/regions/seed.h"

#include "server/layout/change/adopt.h"
#include "server/layout/change/ends.h"
#include "server/layout/geometry/drawn.h"
#include "server/layout/regions/engines.h"
#include "server/layout/regions/shift.h"
#include "server/layout/regions/tree.h"

/* The node as it was when it was drawn. */
static const struct node *as_drawn(const struct layout *layout, handle id) {
    return node_at(layout, id)->recalled ? node_at(layout, id) : committed_node(layout, id);
}

static bool seed_node(const struct job *job, handle id) {
    struct layout *layout = job->layout;
    const struct node *node = node_at(layout, id), *was = as_drawn(layout, id), *parent = node_at(layout, node->parent);
    struct node_spec spec = twin_node_spec(job, id);
    bool has_parent = node->parent && parent->region == job->region;
    if (was->parent != node->parent ||
        (has_parent && !(spec.parent && is_container(node_at(job->engine, spec.parent)))))
        return false;
    spec.kind = was->inside ? KIND_NODE : (enum node_kind)was->kind;
    spec.width = node->drawn.width;
    spec.height = node->drawn.height;
    twin_put_node(job, id, &spec);
    copy_node_drawing(job->engine, node->twin, (struct drawn_record){layout, id}, (struct point){0, 0});
    struct node *twin = node_edit(job->engine, node->twin);
    twin->layer[UP] = was->layer[UP];
    twin->layer[DOWN] = was->layer[is_container(twin)];
    return true;
}

static void seed_edge(const struct job *job, handle id) {
    struct layout *layout = job->layout;
    const struct edge *edge = edge_at(layout, id), *was = committed_edge(layout, id);
    const struct node *twins[2];
    for (int end = SOURCE; end <= TARGET; end++) {
        const struct node *lifted = node_at(layout, node_lifted_to(layout, edge->end[end], job->region));
        if (lifted->region != job->region || !lifted->twin || was->end[end] != edge->end[end])
            return;
        twins[end] = node_at(job->engine, lifted->twin);
    }
    bool forward = edge->sense == SENSE_FORWARD;
    if (!drawn_route(layout, id).count ||
        (edge->sense && (twins[SOURCE]->kind == KIND_LANE || twins[TARGET]->kind == KIND_LANE ||
                         twins[forward]->layer[UP] - twins[!forward]->layer[DOWN] < edge_length(edge))))
        return;
    twin_put_edge(job, id, (handle[2]){0});
    copy_edge_drawing(job->engine, edge->twin, (struct drawn_record){layout, id}, (struct point){0, 0});
}

/* The twins were made from the records as they are now, so putting those again would show the engine no change. */
static void mark_changes(const struct job *job) {
    struct layout *layout = job->layout, *engine = job->engine;
    FOR_EACH_IN (id, job->task->put[TABLE_NODES]) {
        handle twin = node_at(layout, id)->twin;
        if (!twin || !plan_edits(job->plan, TABLE_NODES, id))
            continue;
        mark(engine, NODES_RESHAPED, twin);
        mark(engine, NODES_TOUCHED, twin);
        for (int end = UP; end <= DOWN; end++)
            for (int hand = LEFT; hand <= RIGHT; hand++)
                mark(engine, VERTICES_TO_PLACE, node_at(engine, twin)->vertex[end][hand]);
        mark(engine, ROWS_TO_STACK, row_index(2 * node_at(engine, twin)->layer[UP]));
    }
    FOR_EACH_IN (id, job->task->put[TABLE_EDGES]) {
        handle twin = edge_at(layout, id)->twin;
        if (twin && plan_edits(job->plan, TABLE_EDGES, id)) {
            edge_touch_around(engine, twin);
            mark(engine, EDGES_TO_CHAIN, twin);
        }
    }
    engine->change.constraint_gone = true;
    engine->change.lanes_changed = layout->change.lanes_changed;
}

bool seed_engine(const struct job *job, const struct options *options) {
    struct layout *layout = job->layout;
    struct options was = *options;
    was.routing = committed_options(layout)->routing;
    /* Any other value makes the update lay all rows anew. */
    was.edge_spacing += job->task->is_respaced;
    engine_expect(layout, job->engine, layout_set_options(job->engine, &was));

    /* Where some stay, those that are recalled come from elsewhere. */
    bool some_stay = false, seeded = false;
    FOR_EACH_IN (id, job->task->put[TABLE_NODES])
        some_stay |= node_at(layout, id)->has_layer && !node_at(layout, id)->recalled;
    FOR_EACH_OF (id, parents_first(layout, job->task->put[TABLE_NODES]))
        if (node_at(layout, id)->has_layer && node_at(layout, id)->recalled != some_stay)
            seeded |= seed_node(job, id);
    FOR_EACH_OF (id, living_in_order(layout, TABLE_EDGES, job->task->put[TABLE_EDGES]))
        seed_edge(job, id);
    if (!seeded || layered_adopt(job->engine) != LAYOUT_OK)
        return false;
    mark_changes(job);
    return true;
}
