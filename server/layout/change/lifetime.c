/* A layout's lifetime, and the end of a change. */
#include <stdlib.h>

#include "server/layout/model/state.h"

/* Marks beyond this many are given back after their change. */
enum { KEPT_MARKS = 4096 };

static enum layout_status prepare(struct layout *layout) {
    GUARD(layout);
    for (int pool = 0; pool < POOL_COUNT; pool++)
        table_reach(&layout->arena, &layout->tables[pool], 0);
    return layout_set_options(layout, &DEFAULT_OPTIONS);
}

struct layout *layout_new(const struct layout_environment *environment) {
    static const size_t sizes[TABLE_COUNT] = {
        [TABLE_NODES] = sizeof(struct node),
        [TABLE_EDGES] = sizeof(struct edge),
        [TABLE_CONSTRAINTS] = sizeof(struct constraint),
        [TABLE_MENTIONS] = sizeof(struct mention),
        [TABLE_VERTICES] = sizeof(struct vertex),
        [TABLE_SEGMENTS] = sizeof(struct segment),
        [TABLE_REGIONS] = sizeof(struct region),
        [TABLE_PAGES] = sizeof(struct page),
        [TABLE_ROWS] = sizeof(struct row),
        [TABLE_HULLS] = sizeof(struct hull),
        [TABLE_ROOMS] = sizeof(struct hull),
        [TABLE_HEAD] = sizeof(struct totals),
        [TABLE_PORTS] = sizeof(struct array *),
        [TABLE_ROUTES] = sizeof(struct array *),
        [TABLE_OPEN_BOXES] = sizeof(struct array *),
        [TABLE_STOWED_ROUTES] = sizeof(struct array *),
        [TABLE_MEMENTOS] = sizeof(struct array *),
        [TABLE_SLIDES] = sizeof(struct array *),
        [TABLE_PAGE_BYTES] = sizeof(struct array *),
        [TABLE_PORT_LABELS] = sizeof(struct array *),
        [TABLE_END_LABELS] = sizeof(struct array *),
    };
    static const size_t index_sizes[INDEX_TABLE_COUNT] = {sizeof(struct index_head), sizeof(struct index_block),
                                                          sizeof(struct index_slot), sizeof(int32_t)};
    struct layout *layout = calloc(1, sizeof *layout);
    if (!layout)
        return NULL;
    layout->environment = *environment;
    layout->arena.escape = layout->change_arena.escape = &layout->escape;
    layout->change.ranked = int_set_new(&layout->change_arena);
    for (int id = 0; id < TABLE_COUNT; id++)
        layout->tables[id] = (struct table){.entry_size = sizes[id], .holds_arrays = id >= TABLE_PORTS};
    layout->tables[TABLE_ROWS].sheds_pages = true;
    for (int id = 0; id < INDEX_TABLE_COUNT; id++)
        layout->index[id] = (struct table){.entry_size = index_sizes[id]};
    if (prepare(layout) != LAYOUT_OK) {
        layout_free(layout);
        return NULL;
    }
    layout_commit(layout);
    return layout;
}

struct layout *layout_new_like(const struct layout *other) {
    return layout_new(&other->environment);
}

static void free_alone(struct layout *layout) {
    if (!layout)
        return;
    for (int id = 0; id < TABLE_COUNT; id++)
        table_free(&layout->tables[id]);
    for (int id = 0; id < INDEX_TABLE_COUNT; id++)
        table_free(&layout->index[id]);
    for (int which = 0; which < MARK_COUNT; which++)
        id_set_free(&layout->marks[which]);
    id_set_free(&layout->visited_vertices);
    id_set_free(&layout->visited_nodes);
    arena_free(&layout->arena);
    arena_free(&layout->change_arena);
    free(layout);
}

void layout_free(struct layout *layout) {
    if (!layout)
        return;
    for (int32_t i = 0; i < layout->engines.count; i++)
        free_alone(layout->engines.items[i].layout);
    free(layout->engines.items);
    free_alone(layout->engines.spare);
    buffer_free(&layout->engines.bytes);
    free_alone(layout->draft);
    free_alone(layout);
}

static void empty_set(struct id_set *set) {
    set->count = 0;
    if (set->capacity <= KEPT_MARKS)
        return;
    free(set->items);
    set->items = NULL;
    set->capacity = 0;
}

static void end_change(struct layout *layout, void (*end_table)(struct table *table)) {
    for (int id = 0; id < TABLE_COUNT; id++)
        end_table(&layout->tables[id]);
    for (int id = 0; id < INDEX_TABLE_COUNT; id++)
        end_table(&layout->index[id]);
    for (int which = 0; which < MARK_COUNT; which++)
        empty_set(&layout->marks[which]);
    empty_set(&layout->visited_vertices);
    empty_set(&layout->visited_nodes);
    arena_release(&layout->arena, (struct arena_mark){0});
    arena_release(&layout->change_arena, (struct arena_mark){0});
    layout->change = (struct change){.ranked = int_set_new(&layout->change_arena)};
    layout->escape.stopped = false;
    free_alone(layout->draft);
    layout->draft = NULL;
    layout->failure = (struct layout_failure){0};
}

/* An engine stays in memory only while it is what its saved pages say. */
static void end_engines(struct layout *layout, bool commits) {
    struct engines *engines = &layout->engines;
    for (int32_t i = engines->count; i--;) {
        struct engine *engine = &engines->items[i];
        if (!engine->stays || (commits ? layout->change.is_assigned : engine->is_ahead)) {
            free_alone(engine->layout);
            *engine = engines->items[--engines->count];
        } else if (engine->is_open) {
            end_change(engine->layout, commits ? table_commit : table_rollback);
            engine->is_open = engine->is_ahead = false;
        }
    }
    free_alone(engines->spare);
    engines->spare = NULL;
    buffer_free(&engines->bytes);
}

void layout_commit(struct layout *layout) {
    end_engines(layout, true);
    end_change(layout, table_commit);
}

void layout_rollback(struct layout *layout) {
    end_engines(layout, false);
    end_change(layout, table_rollback);
}

enum layout_status layout_set_options(struct layout *layout, const struct options *options) {
    GUARD(layout);
    /* Member by member, since the entry is stored and its padding must stay zero. */
    struct options *own = table_write(&layout->arena, &layout->tables[TABLE_HEAD], HEAD_OPTIONS);
    own->arrangement = options->arrangement;
    own->direction = options->direction;
    own->routing = options->routing;
    own->node_spacing = options->node_spacing;
    own->layer_spacing = options->layer_spacing;
    own->edge_spacing = options->edge_spacing;
    own->pool_spacing = options->pool_spacing;
    own->stability = options->stability;
    own->cycle_breaking = options->cycle_breaking;
    own->layering = options->layering;
    own->max_layer_nodes = options->max_layer_nodes;
    own->max_width = options->max_width;
    own->aspect_ratio = options->aspect_ratio;
    own->ordering = options->ordering;
    own->placement = options->placement;
    own->forks = options->forks;
    own->packing = options->packing;
    own->spline_fitting = options->spline_fitting;
    own->keeps_edges_apart = options->keeps_edges_apart;
    return LAYOUT_OK;
}
