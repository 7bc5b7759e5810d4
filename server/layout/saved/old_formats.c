/*     form  (table  words  (index+1  entry)*  0)*  0  checksum
 *
 * All but the checksum, of 8 bytes, are integers. An entry is a mask of which of its 32-bit words differ, then each
 * such difference, zigzagged. In a table of arrays it is the count, then each value less the one two before it. */
#include "server/layout/saved/old_formats.h"

#include "server/layout/saved/differences.h"
#include "server/layout/saved/drawing.h"

enum { FORM_CHANGE = 2, FORM_STATE = 3, CHECKSUM_BYTES = 8, MOST_WORDS = 64, MOST_VALUES = 10 };
enum { OLD_NODES = 1, OLD_EDGES = 2, OLD_HEAD = 9, OLD_PORTS = 10, OLD_ROUTES = 11 };

/* By the number of a value in its section: the word at which it started, and how many it had. */
static const struct old_struct {
    enum section_number section;
    struct {
        unsigned first, count;
    } words[MOST_VALUES];
} old_structs[OLD_PORTS] = {
    [OLD_NODES] = {SECTION_NODES,
                   {{46, 2}, {48, 2}, {18, 1}, {19, 1}, {26, 1}, {27, 1}, {50, 2}, {52, 2}, {54, 2}, {56, 2}}},
    [OLD_EDGES] = {SECTION_EDGES,
                   {{28, 2}, {30, 2}, {12, 1}, {21, 1}, {13, 1}, {14, 1}, {15, 1}, {32, 1}, {33, 1}, {34, 1}}},
    [OLD_HEAD] = {SECTION_GRAPH, {{46, 2}, {48, 2}, {50, 2}, {52, 2}, {40, 2}, {19, 1}, {56, 2}, {58, 2}}},
};

struct reader {
    struct layout *layout;
    struct binary_reader in;
    int64_t highest;
};

static void *reach(const struct reader *reader, const struct section *section, uint64_t index) {
    struct layout *layout = reader->layout;
    expect_stored(layout, index <= (uint64_t)reader->highest, "its drawing names more than it holds");
    return table_reach(&layout->arena, &layout->tables[section->table], (int32_t)index);
}

static void read_entry(struct reader *reader, const struct old_struct *old, uint64_t index) {
    uint32_t differences[MOST_WORDS] = {0};
    for (uint64_t mask = binary_read_integer(&reader->in); mask; mask &= mask - 1)
        differences[__builtin_ctzll(mask)] = (uint32_t)unzigzag(binary_read_integer(&reader->in));
    const struct section *section = drawing_section(old->section);
    if (!section || (old->section == SECTION_GRAPH && index != 0))
        return;

    void *entry = reach(reader, section, index);
    for (int i = 0; i < MOST_VALUES && old->words[i].count; i++) {
        uint64_t value = (uint64_t)stored_value_get(&section->values[i], entry);
        const uint32_t *difference = &differences[old->words[i].first];
        uint32_t low = (uint32_t)value + difference[0], high = (uint32_t)(value >> 32U) + difference[1];
        stored_value_set(&section->values[i], entry,
                         old->words[i].count == 2 ? (int64_t)((uint64_t)high << 32U | low) : (int32_t)low);
    }
}

static void read_array(struct reader *reader, uint64_t table, uint64_t index) {
    uint64_t count = binary_read_integer(&reader->in);
    if (table == OLD_ROUTES) {
        array_read(reader->layout, reach(reader, drawing_section(SECTION_ROUTES), index), count, &reader->in);
        return;
    }
    for (; count && !reader->in.failed; count--)
        (void)binary_read_integer(&reader->in);
}

/* Storage and the stream of `dump` have checksums of their own. */
void old_format_load(struct layout *layout, struct span bytes, int64_t highest) {
    expect_readable(layout, bytes.size > CHECKSUM_BYTES);
    struct reader reader = {layout, {.rest = {bytes.bytes, bytes.size - CHECKSUM_BYTES}}, highest};
    uint64_t form = binary_read_integer(&reader.in);
    expect_readable(layout, form == FORM_CHANGE || form == FORM_STATE);
    for (uint64_t table; (table = binary_read_integer(&reader.in));) {
        expect_readable(layout, table <= OLD_ROUTES && binary_read_integer(&reader.in) <= MOST_WORDS);
        for (uint64_t number; (number = binary_read_integer(&reader.in));) {
            if (table >= OLD_PORTS)
                read_array(&reader, table, number - 1);
            else
                read_entry(&reader, &old_structs[table], number - 1);
        }
    }
    expect_readable(layout, !reader.in.failed);
}
