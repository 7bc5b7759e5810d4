/* Taking over a stored drawing whose cache is missing. It says which nodes were drawn together. The home region gets
 * its rows now, and each other its engine when it is first edited. */
#include "server/layout/change/adopt.h"
#include "server/layout/change/apart.h"
#include "server/layout/geometry/bounds.h"
#include "server/layout/geometry/drawn.h"
#include "server/layout/model/ports.h"
#include "server/layout/regions/rooms.h"
#include "server/layout/regions/tree.h"
#include "server/layout/regions/twins.h"
#include "server/layout/saved/differences.h"
#include "server/layout/saved/drawing.h"

struct adopter {
    struct layout *layout;
    const struct layout *loaded;
    struct int_set labels; /* the stored numbers of regions */
    int_vector regions;    /* parallel to those */
    bool keeps_labels;     /* as their numbers */
};

/* A drawing that has lost most of its nodes may name regions far beyond their count. */
enum { SPARE_LABELS = 1024 };

static void expect_fit(struct layout *layout, bool holds) {
    expect_stored(layout, holds, "its regions do not fit its records");
}

static const struct node *stored_node(const struct adopter *adopter, handle id) {
    return table_read(&adopter->loaded->tables[TABLE_NODES], id);
}

static int32_t region_labelled(struct adopter *adopter, int32_t label, handle owner) {
    struct layout *layout = adopter->layout;
    if (label <= HOME)
        return HOME;
    if (int_set_add(&adopter->labels, label)) {
        struct pool *pool = &totals_edit(layout)->pools[TABLE_REGIONS];
        pool->first_free = adopter->keeps_labels ? label : 0;
        pool->highest = (int32_t)most(pool->highest, pool->first_free);
        PUSH(&layout->arena, adopter->regions, region_new(layout, owner));
    }
    int32_t region = adopter->regions.items[int_set_find(&adopter->labels, label)];
    expect_fit(layout, region_at(layout, region)->owner == owner);
    return region;
}

static void adopt_node(struct adopter *adopter, handle id) {
    struct layout *layout = adopter->layout;
    const struct node *node = node_at(layout, id), *parent = node_at(layout, node->parent),
                      *stored = stored_node(adopter, id);
    int32_t region = !node->parent    ? region_labelled(adopter, stored->region, NO_HANDLE)
                     : parent->inside ? parent->inside
                                      : parent->region;
    node_set_region(layout, id, region);
    if (region == HOME)
        return;
    node_edit(layout, id)->has_layer = true;
    struct region *own = region_edit(layout, region);
    own->first_layer = own->is_new ? node->layer[UP] : (int32_t)least(own->first_layer, node->layer[UP]);
    own->is_new = false;
    if (!stored->inside || node->kind != KIND_GROUP || !node->members.first)
        return;
    int32_t inside = node_edit(layout, id)->inside = region_labelled(adopter, stored->inside, id);
    region_edit(layout, inside)->outer = region;
    region_edit(layout, inside)->direction = region_options(layout, inside).direction;
}

static int32_t part_of(const struct layout *layout, handle node) {
    return region_part(layout, node_at(layout, node)->region);
}

static void adopt_edge(struct layout *layout, handle id) {
    const struct edge drawn = *edge_at(layout, id);
    int32_t count = drawn_route(layout, id).count;
    expect_fit(layout, part_of(layout, drawn.end[SOURCE]) == part_of(layout, drawn.end[TARGET]));
    if (part_of(layout, drawn.end[SOURCE]) == HOME)
        return;
    expect_fit(layout, count >= 2 && (!is_curved(layout) || count % 3 == 1));
    /* It is in none of the home region's lists and counts. */
    edge_edit(layout, id)->turned = edge_edit(layout, id)->mended = edge_edit(layout, id)->on_cycle = false;
    edge_set_region(layout, id, edge_region_of_ends(layout, &drawn));
    struct edge *edge = edge_edit(layout, id);
    edge->turned = drawn.turned;
    edge->blocked = drawn.blocked;
    edge->mended = drawn.mended;
    edge->on_cycle = drawn.on_cycle;
    edge->stretch = drawn.stretch;
    edge->linked = drawn.linked;
}

static void adopt_constraint(struct layout *layout, handle id) {
    int32_t region = node_at(layout, constraint_node(layout, id, 0))->region;
    FOR_EACH_NAMED (mention, layout, id)
        expect_fit(layout, node_at(layout, mention_at(layout, mention)->node)->region == region);
    constraint_set_region(layout, id, region);
    for (; constraint_at(layout, id)->type == CONSTRAINT_PIN && region != HOME;
         region = region_at(layout, region)->outer)
        region_edit(layout, region)->pin = id;
}

static void measure_room(struct layout *layout, int32_t part) {
    struct arena_mark start = arena_mark(&layout->arena);
    struct area room;
    room_set(layout, part, room_around(layout, region_all_nodes(layout, part), &room) ? &room : NULL);
    arena_release(&layout->arena, start);
}

static void adopt_regions(struct layout *layout, const struct layout *loaded) {
    struct adopter adopter = {layout, loaded, .labels = int_set_new(&layout->arena), .keeps_labels = true};
    FOR_EACH_OF (id, home_in_order(layout, TABLE_NODES))
        adopter.keeps_labels &= most(stored_node(&adopter, id)->region, stored_node(&adopter, id)->inside) <=
                                2 * (int64_t)highest(layout, TABLE_NODES) + SPARE_LABELS;
    FOR_EACH_OF (id, parents_first(layout, home_in_order(layout, TABLE_NODES)))
        adopt_node(&adopter, id);
    FOR_EACH_OF (id, home_in_order(layout, TABLE_EDGES))
        adopt_edge(layout, id);
    FOR_EACH_OF (id, home_in_order(layout, TABLE_CONSTRAINTS))
        adopt_constraint(layout, id);
    for (handle id = 1; id <= highest(layout, TABLE_NODES); id++)
        if (is_hidden(node_at(layout, id)))
            node_edit(layout, id)->has_layer = node_at(layout, id)->drawn.width > 0;
    unmark_apart(layout);
}

enum layout_status layout_adopt(struct layout *layout, const struct layout *loaded) {
    GUARD(layout);
    drawing_copy(layout, loaded);
    for (handle id = 1; id <= highest(layout, TABLE_NODES); id++)
        ports_adopt(layout, id);
    if (!is_freely_arranged(layout))
        adopt_regions(layout, loaded);
    FOR_EACH_PART(part, layout)
    measure_room(layout, part);
    if (has_regions(layout))
        measure_room(layout, HOME);
    adopt_drawing(layout);
    return LAYOUT_OK;
}
