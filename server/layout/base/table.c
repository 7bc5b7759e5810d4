#include "server/layout/base/table.h"

#include <stdlib.h>
#include <string.h>

/* A journal of more entries than this is given back after its change. */
enum { KEPT_JOURNAL = 2048 };

const int64_t table_zero_entry[TABLE_LARGEST_ENTRY / sizeof(int64_t)] = {0};

/* Never written; not const, so that it takes no room in the program's file. */
static _Alignas(int64_t) unsigned char zero_page[TABLE_PAGE * TABLE_LARGEST_ENTRY];

void *table_reach(const struct arena *arena, struct table *table, int32_t index) {
    int32_t page = index / TABLE_PAGE;
    if (page >= table->page_capacity) {
        int32_t capacity = page + page / 2 + 8;
        table->pages = arena_resize_lasting(arena, table->pages, (size_t)capacity * sizeof *table->pages);
        table->page_capacity = capacity;
    }
    while (table->page_count <= page)
        table->pages[table->page_count++] = zero_page;
    if (table->pages[page] == zero_page) {
        size_t bytes = TABLE_PAGE * table->entry_size;
        table->pages[page] = memset(arena_resize_lasting(arena, NULL, bytes), 0, bytes);
        table->own_pages++;
    }
    return table_at(table, index, table->entry_size);
}

int32_t table_next(const struct table *table, int32_t index) {
    while (index < table_size(table) && table->pages[index / TABLE_PAGE] == zero_page)
        index += TABLE_PAGE - index % TABLE_PAGE;
    return index;
}

static const void *saved_entry(const struct table *table, int32_t place) {
    int32_t copy = table->copy_of[place];
    return copy < 0 ? (const void *)table_zero_entry : table->copies + (size_t)copy * table->entry_size;
}

const void *table_committed(const struct table *table, int32_t index) {
    int32_t place = id_set_find(&table->written, index);
    return place < 0 ? table_read(table, index) : saved_entry(table, place);
}

static void make_journal_room(const struct arena *arena, struct table *table) {
    if (table->written.count == table->copy_of_capacity) {
        int32_t capacity = 2 * table->copy_of_capacity + 64;
        table->copy_of = arena_resize_lasting(arena, table->copy_of, (size_t)capacity * sizeof *table->copy_of);
        table->copy_of_capacity = capacity;
    }
    if (table->copy_count == table->copy_capacity) {
        int32_t capacity = 2 * table->copy_capacity + 16;
        table->copies = arena_resize_lasting(arena, table->copies, (size_t)capacity * table->entry_size);
        table->copy_capacity = capacity;
    }
}

void *table_write(const struct arena *arena, struct table *table, int32_t index) {
    if (id_set_has(&table->written, index))
        return table_at(table, index, table->entry_size);
    void *entry = table_reach(arena, table, index);
    make_journal_room(arena, table);
    id_set_add(arena, &table->written, index);
    int32_t copy = index < table->committed_size ? table->copy_count++ : -1;
    table->copy_of[table->written.count - 1] = copy;
    if (copy >= 0)
        memcpy(table->copies + (size_t)copy * table->entry_size, entry, table->entry_size);
    return entry;
}

static struct array *array_in(const void *entry) {
    struct array *array;
    memcpy(&array, entry, sizeof(struct array *));
    return array;
}

const struct array *table_array(const struct table *table, int32_t index) {
    return array_in(table_read(table, index));
}

const struct array *table_committed_array(const struct table *table, int32_t index) {
    return array_in(table_committed(table, index));
}

void table_set_array(const struct arena *arena, struct table *table, int32_t index, const void *values, int64_t count) {
    const struct array *present = table_array(table, index);
    size_t bytes = (size_t)count * sizeof(int64_t);
    if (present ? present->count == count && memcmp(present->values, values, bytes) == 0 : count == 0)
        return;
    struct array **entry = table_write(arena, table, index), *array = NULL;
    if (count) {
        array = arena_resize_lasting(arena, NULL, sizeof *array + bytes);
        array->count = count;
        memcpy(array->values, values, bytes);
    }
    if (*entry != table_committed_array(table, index))
        free(*entry);
    *entry = array;
}

static void free_journal(struct table *table) {
    id_set_free(&table->written);
    free(table->copy_of);
    free(table->copies);
    table->copy_of = NULL;
    table->copies = NULL;
    table->copy_capacity = table->copy_of_capacity = 0;
}

static void shed_empty_pages(struct table *table) {
    FOR_EACH_IN (index, table->written) {
        unsigned char **page = &table->pages[index / TABLE_PAGE];
        if (*page == zero_page || memcmp(table_read(table, index), zero_page, table->entry_size) != 0 ||
            memcmp(*page, zero_page, TABLE_PAGE * table->entry_size) != 0)
            continue;
        free(*page);
        *page = zero_page;
        table->own_pages--;
    }
}

static void end_change(struct table *table) {
    if (table->sheds_pages)
        shed_empty_pages(table);
    table->written.count = table->copy_count = 0;
    table->committed_size = table_size(table);
    if (table->copy_of_capacity > KEPT_JOURNAL)
        free_journal(table);
}

void table_commit(struct table *table) {
    for (int32_t i = 0; table->holds_arrays && i < table->written.count; i++) {
        struct array *old = array_in(saved_entry(table, i));
        if (old != table_array(table, table->written.items[i]))
            free(old);
    }
    end_change(table);
}

void table_rollback(struct table *table) {
    for (int32_t i = 0; i < table->written.count; i++) {
        void *entry = table_at(table, table->written.items[i], table->entry_size);
        if (table->holds_arrays && array_in(entry) != array_in(saved_entry(table, i)))
            free(array_in(entry));
        memcpy(entry, saved_entry(table, i), table->entry_size);
    }
    end_change(table);
}

void table_free(struct table *table) {
    table_commit(table);
    for (int32_t i = 0; table->holds_arrays && i < table_size(table); i++)
        free(array_in(table_read(table, i)));
    for (int32_t i = 0; i < table->page_count; i++)
        if (table->pages[i] != zero_page)
            free(table->pages[i]);
    free(table->pages);
    free_journal(table);
}
