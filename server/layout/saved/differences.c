#include "server/layout/saved/differences.h"

#include <stdlib.h>

enum step { STEP_NEW = 1, STEP_REPEATED, STEP_RUN, STEP_KINDS };
/* A longer difference is never referred to, so that a few bytes cannot stand for much memory. */
enum { SHORT_BYTES = 64 };
/* How many short differences the writer remembers, and from how many entries on sorting them pays in runs. */
enum { REMEMBERED = 128, SORTED_FROM = 128 };

/* A short difference that lies in the output. */
struct written {
    size_t at;
    uint32_t size, number;
};

struct writer {
    struct buffer *out;
    int32_t last_index;
    uint32_t run, short_count;
    struct written last, remembered[REMEMBERED];
};

static bool is_written(const struct writer *writer, struct written written, struct span difference) {
    return written.size == difference.size &&
           memcmp(writer->out->bytes + written.at, difference.bytes, difference.size) == 0;
}

static void end_run(struct writer *writer) {
    if (writer->run)
        binary_write_integer(writer->out, (uint64_t)writer->run * STEP_KINDS + STEP_RUN);
    writer->run = 0;
}

static struct written *slot_for(struct writer *writer, struct span difference) {
    uint32_t hash = 0;
    for (size_t i = 0; i < difference.size && i < SHORT_BYTES; i++)
        hash = hash * 31 + (unsigned char)difference.bytes[i];
    return &writer->remembered[hash % REMEMBERED];
}

static void write_step(struct writer *writer, int32_t index, struct span difference) {
    int64_t gap = (int64_t)index - writer->last_index;
    writer->last_index = index;
    if (gap == 1 && is_written(writer, writer->last, difference)) {
        writer->run++;
        return;
    }
    end_run(writer);

    struct written *slot = slot_for(writer, difference);
    bool repeats = is_written(writer, *slot, difference);
    binary_write_integer(writer->out, zigzag((uint64_t)gap) * STEP_KINDS + (repeats ? STEP_REPEATED : STEP_NEW));
    if (repeats)
        binary_write_integer(writer->out, writer->short_count - slot->number);
    else
        binary_write_bytes(writer->out, difference);

    bool is_short = difference.size <= SHORT_BYTES && !writer->out->failed;
    if (is_short && !repeats)
        *slot = (struct written){writer->out->size - difference.size, (uint32_t)difference.size, ++writer->short_count};
    writer->last = is_short ? *slot : (struct written){0};
}

static int compare_indices(const void *a, const void *b) {
    return compare(*(const int32_t *)a, *(const int32_t *)b);
}

static void write_entry(struct writer *writer, const struct differ *differ, int32_t index, struct buffer *scratch) {
    scratch->size = 0;
    differ->write(differ, index, scratch);
    if (scratch->size)
        write_step(writer, index, buffer_span(scratch));
}

static void write_changed(struct writer *writer, const struct differ *differ, struct buffer *scratch) {
    const struct id_set *written = &differ->table->written;
    struct buffer sorted = {0};
    if (written->count >= SORTED_FROM)
        buffer_add(&sorted, written->items, (size_t)written->count * sizeof *written->items);
    if (sorted.size)
        qsort(sorted.bytes, (size_t)written->count, sizeof *written->items, compare_indices);
    const int32_t *indices = sorted.size ? (const void *)sorted.bytes : written->items;
    for (int32_t i = 0; i < written->count; i++)
        write_entry(writer, differ, indices[i], scratch);
    scratch->failed |= sorted.failed;
    buffer_free(&sorted);
}

void differences_write(const struct differ *differ, uint64_t heading, struct buffer *out) {
    const struct table *table = differ->table;
    if (!differ->whole && !table->written.count)
        return;
    struct writer writer = {.out = out};
    struct buffer scratch = {0};
    size_t start = out->size;
    binary_write_integer(out, heading);
    size_t heading_end = out->size;

    if (!differ->whole)
        write_changed(&writer, differ, &scratch);
    for (int32_t i = 0; differ->whole && (i = table_next(table, i)) < table_size(table); i++)
        write_entry(&writer, differ, i, &scratch);
    end_run(&writer);
    out->failed |= scratch.failed;
    buffer_free(&scratch);

    /* Equal states give equal bytes, whatever pages a table has grown. */
    if (out->size == heading_end)
        out->size = start;
    else
        binary_write_integer(out, 0);
}

static void patch(const struct patcher *patcher, uint64_t index, struct span difference) {
    struct layout *layout = patcher->layout;
    struct binary_reader reader = {.rest = difference};
    expect_stored(layout, index <= (uint64_t)patcher->bound, "its drawing names more than it holds");
    patcher->apply(patcher, table_reach(&layout->arena, patcher->table, (int32_t)index), &reader);
    expect_readable(layout, !reader.failed && !reader.rest.size);
}

void differences_read(const struct patcher *patcher, struct binary_reader *in) {
    struct layout *layout = patcher->layout;
    struct arena_mark start = arena_mark(&layout->arena);
    VECTOR(struct span) shorts = {0};
    struct span difference = span_of("");
    uint64_t index = 0, left = (uint64_t)patcher->bound + 1;
    for (uint64_t step; (step = binary_read_integer(in));) {
        uint64_t kind = step % STEP_KINDS, count = kind == STEP_RUN ? step / STEP_KINDS : 1;
        if (kind == STEP_NEW) {
            difference = binary_read_bytes(in);
            if (difference.size <= SHORT_BYTES)
                PUSH(&layout->arena, shorts, difference);
        } else if (kind == STEP_REPEATED) {
            uint64_t ago = binary_read_integer(in);
            expect_readable(layout, ago < (uint64_t)shorts.count);
            difference = shorts.items[shorts.count - 1 - (int32_t)ago];
        }
        expect_readable(layout, kind && count <= left && (kind == STEP_NEW || difference.size <= SHORT_BYTES));
        for (left -= count; count; count--)
            patch(patcher, index += kind == STEP_RUN ? 1 : unzigzag(step / STEP_KINDS), difference);
    }
    expect_readable(layout, !in->failed);
    arena_release(&layout->arena, start);
}

/* ---- Arrays ---- */

static uint64_t shift_at(const struct array *old, const struct array *now, int64_t i) {
    return (uint64_t)now->values[i] - (uint64_t)old->values[i];
}

static bool is_shifted(const struct array *old, const struct array *now) {
    if (!old || !now || old->count != now->count || now->count < 2)
        return false;
    for (int64_t i = 2; i < now->count; i++)
        if (shift_at(old, now, i) != shift_at(old, now, i % 2))
            return false;
    return true;
}

void array_write_difference(const struct differ *differ, int32_t index, struct buffer *out) {
    const struct array *now = table_array(differ->table, index),
                       *old = differ->whole ? NULL : table_committed_array(differ->table, index);
    if (now == old)
        return;
    if (is_shifted(old, now)) {
        binary_write_integer(out, 0);
        for (int axis = 0; axis < 2; axis++)
            binary_write_integer(out, zigzag(shift_at(old, now, axis)));
        return;
    }
    int64_t count = now ? now->count : 0;
    binary_write_integer(out, (uint64_t)count + 1);
    for (int64_t i = 0; i < count; i++)
        binary_write_integer(out, zigzag((uint64_t)now->values[i] - (i < 2 ? 0 : (uint64_t)now->values[i - 2])));
}

void array_read(struct layout *layout, struct array **entry, uint64_t count, struct binary_reader *in) {
    expect_readable(layout, count <= in->rest.size);
    free(*entry);
    *entry = NULL;
    if (!count)
        return;
    struct array *array = arena_resize_lasting(&layout->arena, NULL, sizeof *array + count * sizeof(int64_t));
    *entry = array;
    array->count = (int64_t)count;
    for (uint64_t i = 0; i < count; i++)
        array->values[i] = (int64_t)(unzigzag(binary_read_integer(in)) + (i < 2 ? 0 : (uint64_t)array->values[i - 2]));
}

void array_apply_difference(const struct patcher *patcher, void *entry, struct binary_reader *difference) {
    uint64_t form = binary_read_integer(difference), shift[2];
    if (form) {
        array_read(patcher->layout, entry, form - 1, difference);
        return;
    }
    struct array *array = *(struct array **)entry;
    expect_readable(patcher->layout, array);
    for (int axis = 0; axis < 2; axis++)
        shift[axis] = unzigzag(binary_read_integer(difference));
    for (int64_t i = 0; i < array->count; i++)
        array->values[i] = (int64_t)((uint64_t)array->values[i] + shift[i % 2]);
}
