#include "server/layout/route/review.h"

#include <string.h>

#include "server/layout/geometry/bounds.h"
#include "server/layout/route/ends.h"
#include "server/layout/route/mend.h"
#include "server/layout/route/scenery.h"
#include "server/layout/route/shortcut.h"
#include "server/layout/route/twins.h"
#include "server/layout/rows/rows.h"

/* For each of the rows, the area in or near it where something has come or gone. */
struct changes {
    struct layout *layout;
    struct int_set rows;
    area_vector areas;
};

static void note_area(struct changes *changes, struct area area) {
    struct layout *layout = changes->layout;
    int32_t last = row_reaching(layout, area.y[DOWN], DOWN);
    for (int32_t row = row_reaching(layout, area.y[UP], UP); row <= last; row++) {
        if (int_set_add(&changes->rows, row) || !changes->areas.count)
            PUSH(&layout->arena, changes->areas, area);
        struct area *known = &changes->areas.items[int_set_find(&changes->rows, row)];
        *known = area_joined(*known, area);
    }
}

/* Where the record is drawn now, and where it was. */
static void note_record(struct changes *changes, enum table_id table, handle id) {
    for (enum layout_moment moment = AS_NOW; moment <= AS_COMMITTED; moment++) {
        struct area area;
        if (bounds_of_record(changes->layout, table, id, moment, &area))
            note_area(changes, area);
    }
}

static bool is_redrawn(const struct layout *layout, handle id) {
    const struct node *node = node_at(layout, id), *old = table_committed(&layout->tables[TABLE_NODES], id);
    if (id_set_has(&layout->tables[TABLE_PORTS].written, id))
        return true;
    /* Lanes grow with every layer, and of them only their ports can be in the way. */
    if (node->kind == KIND_LANE && !table_array(&layout->tables[TABLE_PORTS], id))
        return false;
    return node->shape != old->shape || node->label_width != old->label_width ||
           node->label_height != old->label_height || memcmp(&node->drawn, &old->drawn, sizeof old->drawn) != 0 ||
           memcmp(&node->drawn_label, &old->drawn_label, sizeof old->drawn_label) != 0;
}

static bool is_rerouted(const struct layout *layout, handle id) {
    const struct edge *edge = edge_at(layout, id), *old = table_committed(&layout->tables[TABLE_EDGES], id);
    return id_set_has(&layout->tables[TABLE_ROUTES].written, id) || edge->label_width != old->label_width ||
           edge->label_height != old->label_height || memcmp(edge->end, old->end, sizeof old->end) != 0 ||
           memcmp(&edge->drawn_label, &old->drawn_label, sizeof old->drawn_label) != 0;
}

static struct changes find_changes(struct layout *layout) {
    struct changes changes = {layout, int_set_new(&layout->arena), {0}};
    FOR_EACH_IN (id, layout->tables[TABLE_NODES].written)
        if (is_redrawn(layout, id))
            note_record(&changes, TABLE_NODES, id);
    FOR_EACH_IN (id, layout->tables[TABLE_EDGES].written)
        if (is_rerouted(layout, id))
            note_record(&changes, TABLE_EDGES, id);
    return changes;
}

static void suspect_if_near(struct layout *layout, struct int_set *suspected, handle edge, struct area changed) {
    struct area own;
    if (edge && edge_is_unguarded(layout, edge_at(layout, edge)) &&
        bounds_of_record(layout, TABLE_EDGES, edge, AS_NOW, &own) &&
        areas_overlap(area_grown(own, 2 * TIGHT_RADIUS), changed))
        int_set_add(suspected, edge);
}

/* Adds the containers with ports or loops to `fitted`. */
static void search_row(struct layout *layout, struct int_set *suspected, int32_t row, struct area changed,
                       struct int_set *fitted) {
    FOR_EACH_VERTEX (id, layout, row) {
        const struct vertex *vertex = vertex_at(layout, id);
        FOR_EACH_SEGMENT (segment, layout, id, DOWN)
            suspect_if_near(layout, suspected, segment_at(layout, segment)->edge, changed);
        if (vertex->kind != VERTEX_LEFT_SIDE || !node_has_fittings(layout, vertex->owner))
            continue;
        int_set_add(fitted, vertex->owner);
        for (handle edge = NO_HANDLE; (edge = layout_next_edge(layout, vertex->owner, edge));)
            suspect_if_near(layout, suspected, edge, changed);
    }
}

static void suspect_edges_at_ports(struct layout *layout, struct int_set *suspected, handle container) {
    struct arena_mark start = arena_mark(&layout->arena);
    struct envelope envelope = envelope_in_place(layout, container);
    for (int32_t i = 0; i < envelope.port_count; i++) {
        struct solid port;
        if (!port_solid(envelope.ports[i].area, &port))
            continue;
        struct nearby found;
        scenery_find(layout, port.area, INT32_MAX, &found);
        FOR_EACH_IN (edge, found.edges)
            if (route_enters_solid(port, written_route(layout, edge), is_curved(layout)))
                int_set_add(suspected, edge);
    }
    arena_release(&layout->arena, start);
}

static void suspect_edges_near_changes(struct layout *layout, struct int_set *suspected) {
    struct int_set fitted = int_set_new(&layout->arena);
    struct changes changed = find_changes(layout);
    for (int32_t i = 0; i < changed.areas.count; i++)
        search_row(layout, suspected, changed.rows.items[i], changed.areas.items[i], &fitted);
    FOR_EACH_IN (container, fitted)
        suspect_edges_at_ports(layout, suspected, container);
}

static bool is_faulty_at_home(struct layout *layout, handle id) {
    const struct edge *edge = edge_at(layout, id);
    /* The named fittings know a node as its box, and may come at a round one from an unforeseen side. */
    bool fitted = is_curved(layout) && options_at(layout)->spline_fitting != FITTING_AUTO, busy = false;
    for (int end = SOURCE; end <= TARGET; end++) {
        const struct node *node = node_at(layout, edge->end[end]);
        if (node_has_fittings(layout, edge->end[end])) {
            fitted = true;
            busy |= node->loop_count > HUB_SEGMENTS || vertex_busier_than(layout, node->vertex[UP][LEFT], HUB_SEGMENTS);
        }
    }
    /* Each check costs the edges of a node with fittings. */
    if (fitted && !busy && scenery_blocks(scenery_at_ends(layout, id), written_route(layout, id), is_curved(layout)))
        return true;
    return twins_coincide(layout, id);
}

static void take_short_cuts(struct layout *layout, int_vector edges) {
    struct arena_mark start = arena_mark(&layout->arena);
    int32_t last_cut = 0;
    for (int32_t i = 0; i < edges.count; i++) {
        last_cut = shortcut_try(layout, edges.items[i]) ? i : last_cut;
        arena_release(&layout->arena, start);
    }
    /* A short cut may have cleared the way for an edge that was tried before it. */
    for (int32_t i = 0; i < last_cut; i++) {
        if (written_route(layout, edges.items[i]).count - 2 > SHORTCUT_BENDS)
            shortcut_try(layout, edges.items[i]);
        arena_release(&layout->arena, start);
    }
}

static void find_other_routes(struct layout *layout, const struct int_set *suspected, struct int_set *routed) {
    int_vector suspects = living_in_order(layout, TABLE_EDGES, AS_VECTOR(*suspected)), all = {0};
    FOR_EACH_IN (edge, suspects)
        int_set_add(routed, edge);
    if (is_orthogonal(layout))
        all = living_in_order(layout, TABLE_EDGES, AS_VECTOR(*routed));
    struct arena_mark start = arena_mark(&layout->arena);
    /* What made an edge go another way may be gone. */
    FOR_EACH_IN (edge, suspects) {
        if (edge_at(layout, edge)->mended)
            draft_write(layout, edge, draft_edge(layout, edge));
        arena_release(&layout->arena, start);
    }
    take_short_cuts(layout, all);
    /* Of two edges on one line, the newer gives way. */
    for (int32_t i = suspects.count; i--;) {
        handle edge = suspects.items[i];
        if (!edge_at(layout, edge)->mended && mend_edge(layout, edge) && is_orthogonal(layout))
            shortcut_try(layout, edge);
        arena_release(&layout->arena, start);
    }
}

void review_routes(struct layout *layout, struct int_set *routed) {
    struct arena_mark start = arena_mark(&layout->arena);
    struct int_set suspected = int_set_new(&layout->change_arena);
    FOR_EACH_IN (id, *routed) {
        const struct edge *edge = edge_at(layout, id), *old = table_committed(&layout->tables[TABLE_EDGES], id);
        /* While it was away, others may have taken its room. */
        if (edge->serial > 0 && (old->mended || edge_is_unguarded(layout, edge) || is_faulty_at_home(layout, id)))
            int_set_add(&suspected, id);
        arena_release(&layout->arena, start);
    }
    if (has_vertices(layout) && (totals_at(layout)->containers || totals_at(layout)->mended))
        suspect_edges_near_changes(layout, &suspected);
    find_other_routes(layout, &suspected, routed);
}
