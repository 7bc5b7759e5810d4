#include "server/layout/regions/memento.h"

#include <string.h>

#include "server/layout/model/ports.h"
#include "server/layout/regions/assign.h"
#include "server/layout/regions/rooms.h"
#include "server/layout/regions/tasks.h"
#include "server/layout/regions/tree.h"
#include "server/layout/saved/drawing.h"

/* A memento belongs to the first of its groups. It is their number; a struct group for each; and then any number of
 * records, each its pool, its handle, and its part of every section of the drawing, an array after its length. */

/* Restoring takes the parts' rows away, and the next edit must build them again. */
enum { LARGEST_PART = 10000 };

struct group {
    int64_t id, edition[2]; /* of its part, before and after */
    struct point corner;    /* after */
    /* What its open drawing depends on. */
    coord label_width, label_height, padding, header;
    struct frame_spec frame;
    int64_t ports;
};

enum { GROUP_VALUES = sizeof(struct group) / sizeof(int64_t) };
typedef VECTOR(int64_t) value_vector;

static int32_t part_of(const struct layout *layout, handle node) {
    return region_part(layout, node_at(layout, node_shown_as(layout, node))->region);
}

static int32_t committed_edition(const struct layout *layout, handle id) {
    while (committed_node(layout, id)->parent)
        id = committed_node(layout, id)->parent;
    return ((const struct region *)table_committed(&layout->tables[TABLE_REGIONS], committed_node(layout, id)->region))
        ->edition;
}

/* Its groups in the order added, if the change does nothing else than collapse them, or else expand them. */
static int_vector folded_alone(const struct plan *plan, bool collapses) {
    struct layout *layout = plan->layout;
    const struct change *change = &layout->change;
    bool alone = change->puts == change->folded.count && !plan->regroups && !plan->is_sequel && !plan->hinted.count &&
                 plan->demand.scope == SCOPE_NEARBY &&
                 !memcmp(options_at(layout), committed_options(layout), offsetof(struct options, stability));
    FOR_EACH_IN (id, change->folded) {
        int32_t part = alone ? part_of(layout, id) : HOME;
        alone = alone && node_at(layout, id)->collapsed == collapses &&
                committed_node(layout, id)->collapsed != collapses &&
                (collapses ? committed_node(layout, id) : node_at(layout, id))->kind == KIND_GROUP &&
                (part == HOME ? home_count(layout, TABLE_NODES) : region_at(layout, part)->node_count) <= LARGEST_PART;
    }
    return alone ? living_in_order(layout, TABLE_NODES, change->folded) : (int_vector){0};
}

static int64_t sum_of_ports(const struct array *array) {
    uint64_t sum = 0;
    const struct port *ports = array ? (const struct port *)array->values : NULL;
    for (size_t i = 0; array && i < (size_t)array->count * sizeof *array->values / sizeof *ports; i++) {
        int64_t values[] = {ports[i].side, ports[i].sliding ? -1 : ports[i].offset, ports[i].width, ports[i].height};
        for (int k = 0; k < 4; k++)
            sum = sum * 1000003U + (uint64_t)values[k] + 1;
    }
    return (int64_t)sum;
}

static struct group describe(const struct node *open, const struct array *ports) {
    return (struct group){.label_width = open->label_width,
                          .label_height = open->label_height,
                          .padding = open->padding,
                          .header = open->header,
                          .frame = open->frame,
                          .ports = sum_of_ports(ports)};
}

/* ---- Keeping ---- */

static void append(struct layout *layout, value_vector *values, const int64_t *more, int64_t count) {
    for (int64_t i = 0; i < count; i++)
        PUSH(&layout->arena, *values, more[i]);
}

static void keep_record(struct layout *layout, value_vector *values, enum table_id pool, handle id) {
    const struct section *section;
    append(layout, values, (int64_t[]){pool, id}, 2);
    for (uint64_t number = 1; (section = drawing_section(number)); number++) {
        const struct table *table = &layout->tables[section->table];
        const struct array *array =
            section->owners == pool && !section->values ? table_committed_array(table, id) : NULL;
        if (section->owners == pool && !section->values)
            PUSH(&layout->arena, *values, array ? array->count : 0);
        if (array)
            append(layout, values, array->values, array->count);
        for (int i = 0; section->owners == pool && section->values && i < section->value_count; i++)
            PUSH(&layout->arena, *values, stored_value_get(&section->values[i], table_committed(table, id)));
    }
}

static void keep(struct layout *layout, int_vector groups) {
    struct int_set parts = int_set_new(&layout->arena);
    value_vector values = {0};
    PUSH(&layout->arena, values, groups.count);
    FOR_EACH_IN (id, groups) {
        struct group group =
            describe(committed_node(layout, id), table_committed_array(&layout->tables[TABLE_PORTS], id));
        struct box shown = node_at(layout, node_shown_as(layout, id))->drawn;
        group.id = id;
        group.edition[0] = committed_edition(layout, id);
        group.edition[1] = region_edit(layout, part_of(layout, id))->edition = totals_at(layout)->revision;
        group.corner = (struct point){shown.x, shown.y};
        int64_t words[GROUP_VALUES];
        append(layout, &values, memcpy(words, &group, sizeof group), GROUP_VALUES);
        int_set_add(&parts, part_of(layout, id));
    }
    for (enum table_id pool = TABLE_NODES; pool <= TABLE_EDGES; pool++)
        FOR_EACH_IN (id, layout->tables[pool].written)
            if (head_at(layout, pool, id)->serial > 0 &&
                int_set_has(&parts, part_of(layout, pool == TABLE_NODES ? id : edge_at(layout, id)->end[SOURCE])))
                keep_record(layout, &values, pool, id);
    table_set_array(&layout->arena, &layout->tables[TABLE_MEMENTOS], groups.items[0], values.items, values.count);
}

static void forget_edition(struct layout *layout, int32_t part) {
    if (region_at(layout, part)->edition)
        region_edit(layout, part)->edition = 0;
}

void memento_forget(const struct plan *plan) {
    struct layout *layout = plan->layout;
    FOR_EACH_IN (region, plan->regions)
        forget_edition(layout, region);
    for (enum table_id pool = TABLE_NODES; pool <= TABLE_EDGES && totals_at(layout)->pools[TABLE_NODES].apart; pool++)
        FOR_EACH_IN (id, plan->dirty[pool])
            if (head_at(layout, pool, id)->region == HIDDEN)
                forget_edition(layout, part_of(layout, pool == TABLE_NODES ? id : edge_at(layout, id)->end[SOURCE]));
    FOR_EACH_IN (id, layout->change.folded)
        table_set_array(&layout->arena, &layout->tables[TABLE_MEMENTOS], id, NULL, 0);
}

void memento_keep(const struct plan *plan) {
    int_vector groups = folded_alone(plan, true);
    if (groups.count)
        keep(plan->layout, groups);
}

/* ---- Restoring ---- */

static struct group group_in(const struct array *memento, int32_t place) {
    struct group group;
    memcpy(&group, memento->values + 1 + (ptrdiff_t)place * GROUP_VALUES, sizeof group);
    return group;
}

static bool applies(const struct layout *layout, const struct array *memento, int_vector groups) {
    bool same = memento->values[0] == groups.count;
    for (int32_t i = 0; same && i < groups.count; i++) {
        handle id = groups.items[i], shown = id;
        while (is_hidden(committed_node(layout, shown)))
            shown = committed_node(layout, shown)->parent;
        struct group kept = group_in(memento, i),
                     now = describe(node_at(layout, id), table_array(&layout->tables[TABLE_PORTS], id));
        now.id = id;
        now.edition[0] = kept.edition[0];
        now.edition[1] = committed_edition(layout, id);
        now.corner = (struct point){committed_node(layout, shown)->drawn.x, committed_node(layout, shown)->drawn.y};
        same = !memcmp(&kept, &now, sizeof now);
    }
    return same;
}

static const int64_t *restore_record(struct layout *layout, const int64_t *values) {
    enum table_id pool = (enum table_id) * values++;
    handle id = (handle)*values++;
    const struct section *section;
    for (uint64_t number = 1; (section = drawing_section(number)); number++) {
        struct table *table = &layout->tables[section->table];
        if (section->owners == pool && !section->values) {
            table_set_array(&layout->arena, table, id, values + 1, *values);
            values += 1 + *values;
        }
        for (int i = 0; section->owners == pool && section->values && i < section->value_count; i++, values++)
            if (!section->values[i].is_label)
                stored_value_set(&section->values[i], table_write(&layout->arena, table, id), *values);
    }
    if (pool == TABLE_NODES)
        ports_adopt(layout, id);
    return values;
}

static void settle_part(struct plan *plan, int32_t part) {
    struct layout *layout = plan->layout;
    int_vector nodes = region_all_nodes(layout, part);
    region_forget_engine(layout, part);
    region_edit(layout, part)->first_layer = node_at(layout, nodes.items[0])->layer[UP];
    FOR_EACH_IN (id, nodes) {
        const struct node *node = node_at(layout, id);
        if (node->recalled || !node->has_layer) {
            node_edit(layout, id)->recalled = false;
            node_edit(layout, id)->has_layer = true;
        }
        if (node->region == part)
            region_edit(layout, part)->first_layer =
                (int32_t)least(region_at(layout, part)->first_layer, node->layer[UP]);
        if (node->inside) {
            region_forget_engine(layout, node->inside);
            region_edit(layout, node->inside)->is_new = false;
            region_edit(layout, node->inside)->direction = region_options(layout, node->inside).direction;
        }
    }
    struct task *task = plan_task(plan, part);
    task->is_drawn = task->is_located = room_around(layout, nodes, &task->area);
}

bool memento_restore(struct plan *plan) {
    struct layout *layout = plan->layout;
    int_vector groups = folded_alone(plan, false);
    const struct array *memento = groups.count ? table_array(&layout->tables[TABLE_MEMENTOS], groups.items[0]) : NULL;
    if (!memento || !applies(layout, memento, groups))
        return false;

    struct int_set parts = int_set_new(&layout->arena);
    for (int32_t i = 0; i < groups.count; i++) {
        if (part_of(layout, groups.items[i]) == HOME) {
            assign_home_elsewhere(plan);
            assign_edges_and_constraints(plan);
        }
        int_set_add(&parts, part_of(layout, groups.items[i]));
        region_edit(layout, part_of(layout, groups.items[i]))->edition = (int32_t)group_in(memento, i).edition[0];
    }
    tasks_gather(plan);
    for (const int64_t *values = memento->values + 1 + (ptrdiff_t)groups.count * GROUP_VALUES;
         values < memento->values + memento->count;)
        values = restore_record(layout, values);
    table_set_array(&layout->arena, &layout->tables[TABLE_MEMENTOS], groups.items[0], NULL, 0);
    FOR_EACH_IN (part, parts)
        settle_part(plan, part);
    return true;
}
