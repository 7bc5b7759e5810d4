/* The state as bytes. A saved state and a saved change have one form: the difference between two states.
 *
 *     format  (table+1  words  (index+1  entry)*  0)*  0  checksum
 *
 * All but the checksum (8 bytes, little-endian) are LEB128 numbers. An entry is a mask of which of its `words` 32-bit
 * words differ, then each such difference, zigzagged. A later format may have more words; the rest stay zero. In a
 * table of arrays an entry is the count, then each value less the one two before it. */
#include <stdlib.h>
#include <string.h>

#include "server/layout/graph/state.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "entries are stored as little-endian words");
_Static_assert(sizeof(struct node) <= TABLE_LARGEST_ENTRY && sizeof(struct totals) <= TABLE_LARGEST_ENTRY,
               "a mask has one bit a word");

enum { FORMAT = 1, CHECKSUM_BYTES = 8, LONGEST_NUMBER = 10, HIGHEST_INDEX = 1 << 28 };

static uint64_t checksum(const uint8_t *bytes, size_t size) {
    uint64_t sum = size;
    for (size_t at = 0; at < size; at += sizeof sum) {
        uint64_t word = 0;
        memcpy(&word, bytes + at, size - at < sizeof word ? size - at : sizeof word);
        sum = (sum ^ word) * 0x9e3779b97f4a7c15U;
        sum ^= sum >> 29U;
    }
    return sum;
}

struct writer {
    uint8_t *bytes;
    size_t size, capacity;
};

static bool reserve(struct writer *out, size_t numbers) {
    size_t wanted = out->size + numbers * LONGEST_NUMBER;
    if (wanted <= out->capacity)
        return true;
    uint8_t *grown = realloc(out->bytes, wanted + wanted / 2);
    if (!grown)
        return false;
    out->bytes = grown;
    out->capacity = wanted + wanted / 2;
    return true;
}

static void put(struct writer *out, uint64_t number) {
    for (; number >= 0x80; number >>= 7U)
        out->bytes[out->size++] = (uint8_t)(number | 0x80U);
    out->bytes[out->size++] = (uint8_t)number;
}

static void put_signed(struct writer *out, int64_t number) {
    put(out, number < 0 ? ~((uint64_t)number << 1U) : (uint64_t)number << 1U);
}

static bool put_entry(struct writer *out, int32_t index, const void *entry, const void *base, size_t size) {
    if (memcmp(entry, base, size) == 0)
        return true;
    uint32_t now[TABLE_LARGEST_ENTRY / 4], old[TABLE_LARGEST_ENTRY / 4];
    size_t words = size / 4;
    memcpy(now, entry, size);
    memcpy(old, base, size);
    if (!reserve(out, words + 2))
        return false;
    uint64_t mask = 0;
    for (size_t i = 0; i < words; i++)
        mask |= (uint64_t)(now[i] != old[i]) << i;
    put(out, (uint64_t)index + 1);
    put(out, mask);
    for (; mask; mask &= mask - 1)
        put_signed(out, (int32_t)(now[__builtin_ctzll(mask)] - old[__builtin_ctzll(mask)]));
    return true;
}

static bool put_array(struct writer *out, int32_t index, const struct array *array) {
    int64_t count = array ? array->count : 0;
    if (!reserve(out, (size_t)count + 2))
        return false;
    put(out, (uint64_t)index + 1);
    put(out, (uint64_t)count);
    for (int64_t i = 0; i < count; i++)
        put_signed(out, array->values[i] - (i < 2 ? 0 : array->values[i - 2]));
    return true;
}

static bool put_table(struct writer *out, const struct table *table, int id, bool whole) {
    int32_t count = whole ? table_size(table) : table->written.count;
    size_t start = out->size;
    if (!reserve(out, 2))
        return false;
    put(out, (uint64_t)id + 1);
    put(out, table->holds_arrays ? 0 : table->entry_size / 4);
    size_t heading_end = out->size;
    bool fits = true;
    for (int32_t i = 0; fits && i < count; i++) {
        int32_t index = whole ? i : table->written.items[i];
        if (!table->holds_arrays)
            fits = put_entry(out, index, table_read(table, index),
                             whole ? table_zero_entry : table_committed(table, index), table->entry_size);
        else if (!whole || table_array(table, index))
            fits = put_array(out, index, table_array(table, index));
    }
    if (!fits || !reserve(out, 1))
        return false;
    /* Equal states give equal bytes, whatever pages a table has grown. */
    if (out->size == heading_end)
        out->size = start;
    else
        put(out, 0);
    return true;
}

/* The first number also says whether the bytes are a whole state, which starts from zero and not from the defaults. */
static uint8_t *save(const struct layout *layout, bool whole, size_t *size) {
    struct writer out = {0};
    bool fits = reserve(&out, 64);
    if (fits)
        put(&out, 2 * FORMAT + whole);
    for (int id = 0; fits && id < TABLE_COUNT; id++)
        fits = put_table(&out, &layout->tables[id], id, whole);
    if (!fits || !reserve(&out, 2)) {
        free(out.bytes);
        return NULL;
    }
    put(&out, 0);
    uint64_t sum = checksum(out.bytes, out.size);
    memcpy(out.bytes + out.size, &sum, CHECKSUM_BYTES);
    *size = out.size + CHECKSUM_BYTES;
    return out.bytes;
}

uint8_t *layout_save_change(const struct layout *layout, size_t *size) {
    return save(layout, false, size);
}

uint8_t *layout_save_state(const struct layout *layout, size_t *size) {
    return save(layout, true, size);
}

struct reader {
    struct layout *layout;
    const uint8_t *at, *end;
};

static void expect(const struct reader *in, bool holds) {
    if (!holds)
        fail(in->layout, LAYOUT_DAMAGED, "the stored drawing is damaged");
}

static uint64_t get(struct reader *in) {
    uint64_t number = 0;
    for (unsigned shift = 0;; shift += 7) {
        expect(in, in->at < in->end && shift < 64);
        number |= (uint64_t)(*in->at & 0x7fU) << shift;
        if (*in->at++ < 0x80)
            return number;
    }
}

static uint64_t get_difference(struct reader *in) {
    uint64_t number = get(in);
    return number & 1U ? ~(number >> 1U) : number >> 1U;
}

static void get_entry(struct reader *in, unsigned char *entry, uint64_t words) {
    for (uint64_t mask = get(in); mask; mask &= mask - 1) {
        size_t at = (size_t)__builtin_ctzll(mask);
        uint32_t word;
        expect(in, at < words);
        memcpy(&word, entry + 4 * at, sizeof word);
        word += (uint32_t)get_difference(in);
        memcpy(entry + 4 * at, &word, sizeof word);
    }
}

static void get_array(struct reader *in, struct array **entry) {
    uint64_t count = get(in);
    expect(in, count <= (uint64_t)(in->end - in->at));
    free(*entry);
    *entry = NULL;
    if (!count)
        return;
    struct array *array = arena_resize_lasting(&in->layout->arena, NULL, sizeof *array + count * sizeof(int64_t));
    *entry = array;
    array->count = (int64_t)count;
    for (uint64_t i = 0; i < count; i++)
        array->values[i] = (int64_t)(get_difference(in) + (i < 2 ? 0 : (uint64_t)array->values[i - 2]));
}

static void get_table(struct reader *in, struct table *table) {
    uint64_t words = get(in);
    expect(in, words * 4 <= table->entry_size);
    for (uint64_t number; (number = get(in));) {
        expect(in, number <= HIGHEST_INDEX);
        void *entry = table_reach(&in->layout->arena, table, (int32_t)number - 1);
        if (table->holds_arrays)
            get_array(in, entry);
        else
            get_entry(in, entry, words);
    }
}

static void load(struct layout *layout, const uint8_t *bytes, size_t size) {
    struct reader in = {layout, bytes, bytes};
    uint64_t sum;
    expect(&in, size > CHECKSUM_BYTES);
    in.end = bytes + size - CHECKSUM_BYTES;
    memcpy(&sum, in.end, sizeof sum);
    expect(&in, sum == checksum(bytes, size - CHECKSUM_BYTES));
    uint64_t form = get(&in);
    expect(&in, form / 2 == FORMAT);
    if (form % 2)
        memset(table_reach(&layout->arena, &layout->tables[TABLE_HEAD], HEAD_OPTIONS), 0, sizeof(struct options));
    for (uint64_t number; (number = get(&in));) {
        expect(&in, number <= TABLE_COUNT);
        get_table(&in, &layout->tables[number - 1]);
    }
}

enum layout_status layout_load(struct layout *layout, const uint8_t *bytes, size_t size) {
    GUARD(layout);
    load(layout, bytes, size);
    return LAYOUT_OK;
}

enum layout_status layout_finish_loading(struct layout *layout) {
    GUARD(layout);
    for (int pool = 0; pool < POOL_COUNT; pool++) {
        int32_t last = highest(layout, pool);
        if (last < 0 || last >= HIGHEST_INDEX)
            fail(layout, LAYOUT_DAMAGED, "the stored drawing is damaged");
        table_reach(&layout->arena, &layout->tables[pool], last);
    }
    layout_commit(layout);
    return LAYOUT_OK;
}

enum layout_status layout_assign(struct layout *layout, const struct layout *other) {
    GUARD(layout);
    for (int id = 0; id < TABLE_COUNT; id++) {
        struct table *table = &layout->tables[id];
        const struct table *model = &other->tables[id];
        for (int32_t i = 0; i < table_size(table) || i < table_size(model); i++) {
            if (table->holds_arrays) {
                const struct array *array = table_array(model, i);
                table_set_array(&layout->arena, table, i, array ? array->values : table_zero_entry,
                                array ? array->count : 0);
                if (id == TABLE_ROUTES && id_set_has(&table->written, i))
                    edge_edit(layout, i);
            } else if (i >= table_size(table) ||
                       memcmp(table_read(table, i), table_read(model, i), table->entry_size) != 0) {
                memcpy(table_write(&layout->arena, table, i), table_read(model, i), table->entry_size);
            }
        }
    }
    return LAYOUT_OK;
}
