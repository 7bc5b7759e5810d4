/* A saved drawing and a saved change of one have one form: any number of sections, each its number and a list of
 * differences (differences.h), and then the integer 0. A record's difference is an integer with bit i set where value i
 * differs, and then by how much each does, zigzagged. */
#include "server/layout/saved/drawing.h"

#include "server/layout/saved/differences.h"

#define VALUE(type, member, ...)                                                                                       \
    { offsetof(struct type, member), sizeof(((struct type *)NULL)->member), .low = __VA_ARGS__ }
#define POSITION -FARTHEST_POSITION, FARTHEST_POSITION
#define LENGTH 0, FARTHEST_POSITION
#define LAYER -FARTHEST_LAYER, FARTHEST_LAYER
#define FLAG 0, 1
#define VALUES(list) (list), (int)(sizeof(list) / sizeof *(list))

/* The positions in these lists are the format. Append, up to 64 values a section, with 0 as the value in older
 * drawings. In the place of a value that the engine has given up, leave {0}. */

static const struct stored_value graph_values[] = {
    VALUE(totals, shown.low.x, POSITION),
    VALUE(totals, shown.low.y, POSITION),
    VALUE(totals, shown.high.x, POSITION),
    VALUE(totals, shown.high.y, POSITION),
    VALUE(totals, shown.crossings, 0, INT64_MAX),
    VALUE(totals, revision, 0, INT32_MAX),
    VALUE(totals, layer_room, LENGTH),
    VALUE(totals, layer_room_nodes, 0, INT32_MAX),
};

static const struct stored_value node_values[] = {
    VALUE(node, drawn.x, POSITION),
    VALUE(node, drawn.y, POSITION),
    VALUE(node, layer[UP], LAYER),
    VALUE(node, layer[DOWN], LAYER),
    VALUE(node, resistance, 0, 1 << 20),
    VALUE(node, moved_at, 0, INT32_MAX),
    VALUE(node, drawn.width, LENGTH),
    VALUE(node, drawn.height, LENGTH),
    VALUE(node, drawn_label.x, POSITION),
    VALUE(node, drawn_label.y, POSITION),
    VALUE(node, titled, FLAG),
    VALUE(node, region, HIDDEN, INT32_MAX, .is_label = true),
    VALUE(node, inside, 0, INT32_MAX, .is_label = true),
};

static const struct stored_value edge_values[] = {
    VALUE(edge, drawn_label.x, POSITION),
    VALUE(edge, drawn_label.y, POSITION),
    VALUE(edge, sense, SENSE_NONE, SENSE_BACKWARD),
    VALUE(edge, reversed, FLAG),
    VALUE(edge, turned, FLAG),
    VALUE(edge, blocked, FLAG),
    VALUE(edge, on_cycle, FLAG),
    VALUE(edge, stretch, LAYER),
    VALUE(edge, linked, FLAG),
    VALUE(edge, mended, FLAG),
    VALUE(edge, by_hand, FLAG),
};

/* Numbered from 1. */
static const struct section sections[] = {
    {TABLE_HEAD, TABLE_HEAD, VALUES(graph_values)},
    {TABLE_NODES, TABLE_NODES, VALUES(node_values)},
    {TABLE_EDGES, TABLE_EDGES, VALUES(edge_values)},
    {TABLE_ROUTES, TABLE_EDGES, NULL, 0},
    {TABLE_PORT_LABELS, TABLE_NODES, NULL, 0},
    {TABLE_END_LABELS, TABLE_EDGES, NULL, 0},
    {TABLE_SLIDES, TABLE_NODES, NULL, 0},
    {TABLE_OPEN_BOXES, TABLE_NODES, NULL, 0},
    {TABLE_STOWED_ROUTES, TABLE_EDGES, NULL, 0},
};

const struct section *drawing_section(uint64_t number) {
    return number - 1 < sizeof sections / sizeof *sections ? &sections[number - 1] : NULL;
}

int64_t stored_value_get(const struct stored_value *value, const void *entry) {
    const void *member = (const char *)entry + value->offset;
    return value->size == sizeof(int64_t) ? *(const int64_t *)member : value->size ? *(const int32_t *)member : 0;
}

void stored_value_set(const struct stored_value *value, void *entry, int64_t number) {
    void *member = (char *)entry + value->offset;
    if (value->size == sizeof(int64_t))
        *(int64_t *)member = number;
    else if (value->size)
        *(int32_t *)member = (int32_t)number;
}

static void write_values(const struct differ *differ, int32_t index, struct buffer *out) {
    const struct section *section = differ->context;
    const void *now = table_read(differ->table, index), *old = differ_base(differ, index);
    if (section->owners == TABLE_HEAD && index != HEAD_TOTALS)
        return;
    uint64_t differing = 0, differences[64];
    for (int i = 0; i < section->value_count; i++) {
        const struct stored_value *value = &section->values[i];
        differences[i] = (uint64_t)stored_value_get(value, now) - (uint64_t)stored_value_get(value, old);
        differing |= (uint64_t)(differences[i] != 0) << (unsigned)i;
    }
    if (differing)
        binary_write_integer(out, differing);
    for (; differing; differing &= differing - 1)
        binary_write_integer(out, zigzag(differences[__builtin_ctzll(differing)]));
}

void layout_save_drawing(const struct layout *layout, bool whole, struct buffer *out) {
    const struct section *section;
    for (uint64_t number = 1; (section = drawing_section(number)); number++) {
        struct differ differ = {&layout->tables[section->table], whole,
                                section->values ? write_values : array_write_difference, section};
        differences_write(&differ, number, out);
    }
    binary_write_integer(out, 0);
}

static void apply_values(const struct patcher *patcher, void *entry, struct binary_reader *difference) {
    const struct section *section = patcher->context;
    for (uint64_t differing = binary_read_integer(difference); differing; differing &= differing - 1) {
        expect_readable(patcher->layout, __builtin_ctzll(differing) < section->value_count);
        const struct stored_value *value = &section->values[__builtin_ctzll(differing)];
        uint64_t old = (uint64_t)stored_value_get(value, entry);
        stored_value_set(value, entry, (int64_t)(old + unzigzag(binary_read_integer(difference))));
    }
}

void drawing_load(struct layout *layout, struct span bytes, int64_t highest) {
    struct binary_reader in = {.rest = bytes};
    for (uint64_t number, last = 0; (number = binary_read_integer(&in)); last = number) {
        const struct section *section = drawing_section(number);
        expect_readable(layout, section && number > last);
        struct patcher patcher = {layout, &layout->tables[section->table],
                                  section->owners == TABLE_HEAD ? HEAD_TOTALS : highest,
                                  section->values ? apply_values : array_apply_difference, section};
        differences_read(&patcher, &in);
    }
    expect_readable(layout, !in.failed && !in.rest.size);
}

static void expect_within(struct layout *layout, int64_t number, int64_t low, int64_t high) {
    expect_stored(layout, number >= low && number <= high, "its drawing lies out of bounds");
}

static void copy_points(struct layout *layout, enum table_id table, int32_t index, const struct array *array) {
    if (!array)
        return;
    expect_readable(layout, array->count % 2 == 0);
    for (int64_t i = 0; i < array->count; i++)
        expect_within(layout, array->values[i], POSITION);
    table_set_array(&layout->arena, &layout->tables[table], index, array->values, array->count);
}

static void copy_entry(struct layout *layout, const struct section *section, const struct table *from, int32_t index) {
    if (!section->values) {
        copy_points(layout, section->table, index, table_array(from, index));
        return;
    }
    void *entry = table_write(&layout->arena, &layout->tables[section->table], index);
    for (const struct stored_value *value = section->values; value < section->values + section->value_count; value++) {
        int64_t number = stored_value_get(value, table_read(from, index));
        expect_within(layout, number, value->low, value->high);
        if (!value->is_label)
            stored_value_set(value, entry, number);
    }
}

void drawing_copy(struct layout *layout, const struct layout *loaded) {
    const struct section *section;
    for (uint64_t number = 1; (section = drawing_section(number)); number++) {
        const struct table *from = &loaded->tables[section->table];
        if (section->owners == TABLE_HEAD)
            copy_entry(layout, section, from, HEAD_TOTALS);
        else
            FOR_EACH_OF (id, pool_in_order(layout, section->owners))
                copy_entry(layout, section, from, id);
    }
}
