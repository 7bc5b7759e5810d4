#include "server/layout/base/arena.h"

#include <stdlib.h>
#include <string.h>

enum { BLOCK_BYTES = 96 * 1024, ALIGNMENT = 16 };

struct arena_block {
    struct arena_block *previous;
    size_t size;
    _Alignas(ALIGNMENT) unsigned char bytes[];
};

void *arena_resize_lasting(const struct arena *arena, void *memory, size_t size) {
    void *resized = realloc(memory, size);
    if (!resized)
        longjmp(arena->escape->jump, 1);
    return resized;
}

static void add_block(struct arena *arena, size_t least) {
    struct arena_block *block = arena->spare;
    if (block && least <= BLOCK_BYTES) {
        arena->spare = NULL;
    } else {
        size_t size = least > BLOCK_BYTES ? least : BLOCK_BYTES;
        block = arena_resize_lasting(arena, NULL, sizeof *block + size);
        block->size = size;
    }
    block->previous = arena->block;
    arena->block = block;
    arena->used = 0;
}

void *arena_take(struct arena *arena, size_t count, size_t size) {
    enum { BYTES_A_POLL = 256 }; /* much memory is taken for much work */
    size_t bytes = (count * size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    arena->escape->polls += (uint32_t)(bytes / BYTES_A_POLL);
    arena_poll(arena);
    if (!arena->block || arena->used + bytes > arena->block->size)
        add_block(arena, bytes);
    void *memory = arena->block->bytes + arena->used;
    arena->used += bytes;
    return memset(memory, 0, bytes);
}

void *arena_grow(struct arena *arena, const void *items, int32_t *capacity, size_t size) {
    int32_t wanted = *capacity ? 2 * *capacity : 16;
    void *grown = arena_take(arena, (size_t)wanted, size);
    if (items)
        memcpy(grown, items, (size_t)*capacity * size);
    *capacity = wanted;
    return grown;
}

struct arena_mark arena_mark(const struct arena *arena) {
    return (struct arena_mark){arena->block, arena->used};
}

void arena_release(struct arena *arena, struct arena_mark mark) {
    while (arena->block != mark.block) {
        struct arena_block *block = arena->block;
        arena->block = block->previous;
        if (!arena->spare && block->size == BLOCK_BYTES)
            arena->spare = block;
        else
            free(block);
    }
    arena->used = mark.used;
}

void arena_free(struct arena *arena) {
    arena_release(arena, (struct arena_mark){0});
    free(arena->spare);
    arena->spare = NULL;
}
