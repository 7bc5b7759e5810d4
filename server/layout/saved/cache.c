/* A cache is the engine's fingerprint as an integer; then any number of tables, each its number plus 1 and a list of
 * differences (differences.h); then the integer 0. An entry's difference has for each 64 of its 32-bit words a mask of
 * those that differ, and by how much each does, zigzagged. */
#include "server/layout/saved/cache.h"

#include "server/layout/saved/differences.h"
#include "server/layout/saved/drawing.h"

/* The Makefile gives a checksum of the engine's source. A build whose caches end with its process can do without. */
#ifndef ENGINE_CHECKSUM
#define ENGINE_CHECKSUM 0
#endif

_Static_assert(sizeof(struct node) <= TABLE_LARGEST_ENTRY && sizeof(struct totals) <= TABLE_LARGEST_ENTRY &&
                   sizeof(struct options) <= sizeof(struct totals),
               "entries fit their tables");

enum { MOST_WORDS = TABLE_LARGEST_ENTRY / sizeof(uint32_t), MASK_WORDS = 64 };

static uint32_t fingerprint(const struct layout *layout) {
    uint32_t sum = (uint32_t)ENGINE_CHECKSUM + __BYTE_ORDER__;
    for (int id = 0; id < TABLE_COUNT; id++)
        sum = sum * 31 + (uint32_t)layout->tables[id].entry_size;
    return sum;
}

/* The words of a table's entries that the drawing holds. */
struct drawn_words {
    uint64_t masks[MOST_WORDS / MASK_WORDS];
    bool of_totals_alone;
};

/* False if the drawing holds the whole table. */
static bool find_drawn_words(enum table_id table, struct drawn_words *drawn) {
    const struct section *section;
    *drawn = (struct drawn_words){.of_totals_alone = table == TABLE_HEAD};
    for (uint64_t number = 1; (section = drawing_section(number)); number++) {
        if (section->table == table && !section->values)
            return false;
        for (int i = 0; section->table == table && i < section->value_count; i++) {
            const struct stored_value *value = &section->values[i];
            for (size_t word = value->offset / 4; word < (value->offset + value->size) / 4; word++)
                drawn->masks[word / MASK_WORDS] |= (uint64_t)1 << word % MASK_WORDS;
        }
    }
    return true;
}

static void write_words(const struct differ *differ, int32_t index, struct buffer *out) {
    const struct drawn_words *drawn = differ->context;
    size_t size = differ->table->entry_size, words = size / sizeof(uint32_t);
    uint32_t now[MOST_WORDS], old[MOST_WORDS];
    memcpy(now, table_read(differ->table, index), size);
    memcpy(old, differ_base(differ, index), size);
    bool differs = false;
    for (size_t first = 0; first < words; first += MASK_WORDS) {
        uint64_t mask = 0;
        for (size_t i = first; i < words && i < first + MASK_WORDS; i++)
            mask |= (uint64_t)(now[i] != old[i]) << i % MASK_WORDS;
        if (!drawn->of_totals_alone || index == HEAD_TOTALS)
            mask &= ~drawn->masks[first / MASK_WORDS];
        differs |= mask != 0;
        binary_write_integer(out, mask);
        for (; mask; mask &= mask - 1) {
            size_t i = first + (size_t)__builtin_ctzll(mask);
            binary_write_integer(out, zigzag((uint64_t)(int32_t)(now[i] - old[i])));
        }
    }
    if (!differs)
        out->size = 0;
}

void layout_save_cache(const struct layout *layout, bool whole, struct buffer *out) {
    binary_write_integer(out, fingerprint(layout));
    for (int id = 0; id < TABLE_COUNT; id++) {
        const struct table *table = &layout->tables[id];
        struct drawn_words drawn;
        struct differ differ = {table, whole, table->holds_arrays ? array_write_difference : write_words, &drawn};
        if (find_drawn_words(id, &drawn))
            differences_write(&differ, (uint64_t)id + 1, out);
    }
    binary_write_integer(out, 0);
}

static void apply_words(const struct patcher *patcher, void *entry, struct binary_reader *difference) {
    size_t words = patcher->table->entry_size / sizeof(uint32_t);
    for (size_t first = 0; first < words; first += MASK_WORDS) {
        for (uint64_t mask = binary_read_integer(difference); mask; mask &= mask - 1) {
            size_t i = first + (size_t)__builtin_ctzll(mask);
            uint32_t word;
            expect_readable(patcher->layout, i < words);
            memcpy(&word, (char *)entry + i * sizeof word, sizeof word);
            word += (uint32_t)unzigzag(binary_read_integer(difference));
            memcpy((char *)entry + i * sizeof word, &word, sizeof word);
        }
    }
}

bool cache_load(struct layout *layout, struct span bytes, bool whole) {
    struct binary_reader in = {.rest = bytes};
    if (binary_read_integer(&in) != fingerprint(layout) || in.failed)
        return false;
    /* A whole state starts from zero, and not from the default options. */
    if (whole)
        memset(table_reach(&layout->arena, &layout->tables[TABLE_HEAD], HEAD_OPTIONS), 0, sizeof(struct options));
    for (uint64_t number; (number = binary_read_integer(&in));) {
        expect_readable(layout, number <= TABLE_COUNT);
        struct table *table = &layout->tables[number - 1];
        struct patcher patcher = {layout, table, INT32_MAX, table->holds_arrays ? array_apply_difference : apply_words,
                                  NULL};
        differences_read(&patcher, &in);
    }
    expect_readable(layout, !in.failed);
    return true;
}
