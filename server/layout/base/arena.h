/* Scratch memory, released all at once. Running out jumps to the arena's escape, so no caller checks for it; and so
 * does a request to stop. */
#ifndef SERVER_LAYOUT_BASE_ARENA_H
#define SERVER_LAYOUT_BASE_ARENA_H

#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The way out of work that cannot go on. Each thread has its own. */
struct escape {
    jmp_buf jump;
    bool (*should_stop)(void *context); /* NULL while the work must run to its end */
    void *context;
    uint32_t polls;
    bool stopped;
};

struct arena {
    struct arena_block *block;
    struct arena_block *spare; /* kept between changes, so that a small edit calls no malloc */
    size_t used;
    struct escape *escape;
};

struct arena_mark {
    struct arena_block *block;
    size_t used;
};

/* Only every so many polls ask, since that may read a clock. */
enum { POLLS_A_QUESTION = 64 };

/* Jumps to the escape if the work is to stop. Taking memory does this too, so only long loops that take none call it.
 */
static inline void arena_poll(const struct arena *arena) {
    struct escape *escape = arena->escape;
    if (++escape->polls < POLLS_A_QUESTION)
        return;
    escape->polls = 0;
    if (!escape->should_stop || !escape->should_stop(escape->context))
        return;
    escape->stopped = true;
    longjmp(escape->jump, 1);
}

/* Zeroed. */
void *arena_take(struct arena *arena, size_t count, size_t size);
struct arena_mark arena_mark(const struct arena *arena);
void arena_release(struct arena *arena, struct arena_mark mark);
void arena_free(struct arena *arena);

/* As realloc, for memory that outlives a change. */
void *arena_resize_lasting(const struct arena *arena, void *memory, size_t size);

#define TAKE(arena, type, count) ((type *)arena_take(arena, (size_t)(count), sizeof(type)))

/* A growing array in an arena. It must not grow between a mark and its release unless it goes with them. */
#define VECTOR(type)                                                                                                   \
    struct {                                                                                                           \
        __typeof__(type) *items;                                                                                       \
        int32_t count, capacity;                                                                                       \
    }
typedef VECTOR(int32_t) int_vector;
/* The items that a set has now. */
#define AS_VECTOR(set) ((int_vector){(set).items, (set).count, (set).count})

void *arena_grow(struct arena *arena, const void *items, int32_t *capacity, size_t size);

#define PUSH(arena, vector, ...)                                                                                       \
    ((void)((vector).count == (vector).capacity &&                                                                     \
            ((vector).items = arena_grow(arena, (vector).items, &(vector).capacity, sizeof *(vector).items))),         \
     (vector).items[(vector).count] = (__VA_ARGS__), (void)(vector).count++)

/* Visits a vector or set of integers, also those added meanwhile. */
#define FOR_EACH_IN(item, vector)                                                                                      \
    for (int32_t item##_place = 0, item; item##_place < (vector).count && ((item) = (vector).items[item##_place], 1);  \
         item##_place++)
/* The same for the vector that a call gives, which is made once. */
#define FOR_EACH_OF(item, call)                                                                                        \
    for (int_vector item##_all = (call); item##_all.capacity >= 0; item##_all.capacity = -1)                           \
        FOR_EACH_IN (item, item##_all)

#endif
