/* Small pieces are cut from blocks and reused by size; a large one has a block to itself. */
#include "protocol/base/heap.h"

#include <setjmp.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#ifndef __has_feature
#define __has_feature(feature) 0 /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
#endif

/* AddressSanitizer sees only what has a block to itself. */
#if defined(__SANITIZE_ADDRESS__) || __has_feature(address_sanitizer)
enum { SMALL_BYTES = 0 };
#else
enum { SMALL_BYTES = 512 };
#endif

enum { GRAIN = 8, BLOCK_BYTES = 32 << 10, ALLOCATIONS_A_POLL = 1024 };

/* Stands before each piece. */
union head {
    uint64_t size;
    union head *next_free;
};

/* Its pieces follow it. */
struct block {
    struct block *next, *previous;
};

struct heap {
    struct block blocks; /* the anchor of a ring */
    union head *free[SMALL_BYTES / GRAIN + 1];
    char *unused;
    size_t unused_size, taken, allocations;
    struct heap_bounds bounds;
    enum heap_outcome outcome;
    jmp_buf escape;
};

/* The allocators of jansson and expat take no context. */
static _Thread_local struct heap *running;

static _Noreturn void escape(enum heap_outcome outcome) {
    running->outcome = outcome;
    longjmp(running->escape, 1);
}

static void charge(size_t size) {
    size_t budget = running->bounds.budget ? running->bounds.budget : SIZE_MAX / 2;
    if (size > budget - running->taken)
        escape(HEAP_PAST_BUDGET);
    running->taken += size;
}

static union head *link_block(struct block *block) {
    if (!block)
        escape(HEAP_NO_MEMORY);
    block->next->previous = block->previous->next = block;
    return (union head *)(block + 1);
}

static union head *add_block(size_t size) {
    charge(size);
    struct block *block = malloc(sizeof *block + sizeof(union head) + size);
    if (block)
        *block = (struct block){running->blocks.next, &running->blocks};
    return link_block(block);
}

static struct block *block_of(union head *head) {
    return (struct block *)head - 1;
}

static union head *take_small(size_t size) {
    union head *head = running->free[size / GRAIN];
    if (head) {
        running->free[size / GRAIN] = head->next_free;
        return head;
    }

    if (running->unused_size < sizeof *head + size) {
        running->unused = (char *)add_block(BLOCK_BYTES);
        running->unused_size = BLOCK_BYTES;
    }
    head = (union head *)running->unused;
    running->unused += sizeof *head + size;
    running->unused_size -= sizeof *head + size;
    return head;
}

void *heap_allocate(size_t size) {
    if (!running)
        return malloc(size);
    const struct heap_bounds *bounds = &running->bounds;
    if (running->allocations++ % ALLOCATIONS_A_POLL == 0 && bounds->should_stop && bounds->should_stop(bounds->context))
        escape(HEAP_STOPPED);

    bool small = size <= SMALL_BYTES;
    size = small ? (size + GRAIN - 1) / GRAIN * GRAIN : size;
    union head *head = small ? take_small(size) : add_block(size);
    head->size = size;
    return head + 1;
}

void heap_release(void *memory) {
    if (!running || !memory) {
        free(memory);
        return;
    }
    union head *head = (union head *)memory - 1;
    size_t size = head->size;
    if (size <= SMALL_BYTES) {
        head->next_free = running->free[size / GRAIN];
        running->free[size / GRAIN] = head;
        return;
    }
    struct block *block = block_of(head);
    block->previous->next = block->next;
    block->next->previous = block->previous;
    running->taken -= size;
    free(block);
}

void *heap_resize(void *memory, size_t size) {
    if (!running)
        return realloc(memory, size);
    if (!memory)
        return heap_allocate(size);
    union head *head = (union head *)memory - 1;
    if (size <= head->size)
        return memory;
    if (head->size <= SMALL_BYTES) {
        void *grown = memcpy(heap_allocate(size), memory, head->size);
        heap_release(memory);
        return grown;
    }
    charge(size - head->size);
    head = link_block(realloc(block_of(head), sizeof(struct block) + sizeof *head + size));
    head->size = size;
    return head + 1;
}

void heap_give_up(void) {
    if (running)
        escape(HEAP_NO_MEMORY);
}

/* Apart from heap_run, whose variables a jump would leave undefined. */
static void attempt(void (*job)(void *context), void *context) {
    if (!setjmp(running->escape))
        job(context);
}

enum heap_outcome heap_run(const struct heap_bounds *bounds, void (*job)(void *context), void *context) {
    struct heap heap = {.blocks = {&heap.blocks, &heap.blocks}, .bounds = *bounds};
    running = &heap;
    attempt(job, context);
    running = NULL;

    for (struct block *block = heap.blocks.next, *next; block != &heap.blocks; block = next) {
        next = block->next;
        free(block);
    }
    return heap.outcome;
}
