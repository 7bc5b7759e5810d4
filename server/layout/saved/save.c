/* The state as bytes. A saved state and a saved change have one form: the difference between two states.
 *
 *     format  (table+1  words  (index+1  entry)*  0)*  0  checksum
 *
 * All but the checksum (8 bytes, little-endian) are LEB128 numbers. An entry is a mask of which of its `words` 32-bit
 * words differ, then each such difference, zigzagged. A later format may have more words; the rest stay zero. In a
 * table of arrays an entry is the count, then each value less the one two before it. */
#include "server/layout/saved/save.h"

#include <stdlib.h>
#include <string.h>

#include "server/layout/saved/audit.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "entries are stored as little-endian words");
_Static_assert(sizeof(struct node) <= TABLE_LARGEST_ENTRY && sizeof(struct totals) <= TABLE_LARGEST_ENTRY,
               "a mask has one bit a word");

enum { FORMAT = 1, LONGEST_NUMBER = 10 };
/* The engine writes more than this for each page of rows that it starts. */
enum { BYTES_A_PAGE_OF_ROWS = 16 };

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

void save_seal(uint8_t *bytes, size_t size) {
    uint64_t sum = checksum(bytes, size - SAVE_CHECKSUM_BYTES);
    memcpy(bytes + size - SAVE_CHECKSUM_BYTES, &sum, SAVE_CHECKSUM_BYTES);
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
        int32_t index = whole ? (i = table_next(table, i)) : table->written.items[i];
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
    *size = out.size + SAVE_CHECKSUM_BYTES;
    save_seal(out.bytes, *size);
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

static void expect_form(const struct reader *in, bool holds) {
    expect(in->layout, holds, "its drawing cannot be read");
}

static uint64_t get(struct reader *in) {
    uint64_t number = 0;
    for (unsigned shift = 0;; shift += 7) {
        expect_form(in, in->at < in->end && shift < 64);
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
        expect_form(in, at < words);
        memcpy(&word, entry + 4 * at, sizeof word);
        word += (uint32_t)get_difference(in);
        memcpy(entry + 4 * at, &word, sizeof word);
    }
}

static void get_array(struct reader *in, struct array **entry) {
    uint64_t count = get(in);
    expect_form(in, count <= (uint64_t)(in->end - in->at));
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

/* Keeps memory in step with the bytes read. Rows may lie anywhere, but the other tables are dense: they have an entry
 * that was written for each index below their last. */
static void *reach_loaded(struct layout *layout, enum table_id id, uint64_t index) {
    int64_t bytes = layout->loaded_bytes;
    bool likely = id == TABLE_ROWS ? layout->tables[id].own_pages <= bytes / BYTES_A_PAGE_OF_ROWS
                                   : index <= (uint64_t)bytes + TABLE_PAGE;
    expect(layout, likely && index < AUDIT_HIGHEST_INDEX, "its drawing names more than it holds");
    return table_reach(&layout->arena, &layout->tables[id], (int32_t)index);
}

static void get_table(struct reader *in, enum table_id id) {
    const struct table *table = &in->layout->tables[id];
    uint64_t words = get(in);
    expect_form(in, words <= table->entry_size / 4);
    for (uint64_t number; (number = get(in));) {
        void *entry = reach_loaded(in->layout, id, number - 1);
        if (table->holds_arrays)
            get_array(in, entry);
        else
            get_entry(in, entry, words);
    }
}

static void load(struct layout *layout, const uint8_t *bytes, size_t size) {
    struct reader in = {layout, bytes, bytes};
    uint64_t sum;
    expect_form(&in, size > SAVE_CHECKSUM_BYTES);
    in.end = bytes + size - SAVE_CHECKSUM_BYTES;
    memcpy(&sum, in.end, sizeof sum);
    expect_form(&in, sum == checksum(bytes, size - SAVE_CHECKSUM_BYTES));
    layout->loaded_bytes += (int64_t)size;
    uint64_t form = get(&in);
    expect_form(&in, form / 2 == FORMAT);
    if (form % 2)
        memset(table_reach(&layout->arena, &layout->tables[TABLE_HEAD], HEAD_OPTIONS), 0, sizeof(struct options));
    for (uint64_t number; (number = get(&in));) {
        expect_form(&in, number <= TABLE_COUNT);
        get_table(&in, (enum table_id)(number - 1));
    }
}

enum layout_status layout_load(struct layout *layout, const uint8_t *bytes, size_t size) {
    GUARD(layout);
    load(layout, bytes, size);
    return LAYOUT_OK;
}

enum layout_status layout_finish_loading(struct layout *layout) {
    GUARD(layout);
    for (int pool = 0; pool < POOL_COUNT; pool++)
        reach_loaded(layout, pool, (uint32_t)highest(layout, pool));
    audit_records(layout);
    audit_rows(layout);
    layout_commit(layout);
    return LAYOUT_OK;
}

handle layout_next_record(const struct layout *layout, enum layout_record kind, handle after) {
    static const enum table_id pools[] = {TABLE_NODES, TABLE_EDGES, TABLE_CONSTRAINTS};
    while (++after <= highest(layout, pools[kind]))
        if (is_alive(layout, pools[kind], after))
            return after;
    return NO_HANDLE;
}

void layout_recall_title(const struct layout *layout, handle node, struct node_spec *spec) {
    spec->label_width = node_at(layout, node)->label_width;
    spec->label_height = node_at(layout, node)->label_height;
}

bool layout_is_unchanged(const struct layout *layout) {
    for (const struct table *table = layout->tables; table < layout->tables + TABLE_COUNT; table++)
        FOR_EACH_IN (index, table->written)
            if (memcmp(table_read(table, index), table_committed(table, index), table->entry_size) != 0)
                return false;
    return true;
}

static void assign_entry(struct layout *layout, enum table_id id, const struct table *model, int32_t index) {
    struct table *table = &layout->tables[id];
    if (table->holds_arrays) {
        const struct array *array = table_array(model, index);
        table_set_array(&layout->arena, table, index, array ? array->values : table_zero_entry,
                        array ? array->count : 0);
        if (id == TABLE_ROUTES && id_set_has(&table->written, index))
            edge_edit(layout, index);
    } else if (memcmp(table_read(table, index), table_read(model, index), table->entry_size) != 0) {
        memcpy(table_write(&layout->arena, table, index), table_read(model, index), table->entry_size);
    }
}

enum layout_status layout_assign(struct layout *layout, const struct layout *other) {
    GUARD(layout);
    for (int id = 0; id < TABLE_COUNT; id++) {
        const struct table *model = &other->tables[id], *both[] = {&layout->tables[id], model};
        for (int which = 0; which < 2; which++)
            for (int32_t i = 0; (i = table_next(both[which], i)) < table_size(both[which]); i++)
                assign_entry(layout, id, model, i);
        if (id < POOL_COUNT)
            table_reach(&layout->arena, &layout->tables[id], highest(other, id));
    }
    return LAYOUT_OK;
}
