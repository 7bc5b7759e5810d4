/* Memory for one job, such as reading a file. Inside heap_run an allocation never fails: where it cannot be met, or the
 * job is to stop, the job is left at once and all its memory is freed. So a job must own nothing else while it
 * allocates, and can hand out only what it has copied elsewhere. Outside a job these are malloc and free. */
#ifndef PROTOCOL_BASE_HEAP_H
#define PROTOCOL_BASE_HEAP_H

#include <stdbool.h>
#include <stddef.h>

struct heap_bounds {
    size_t budget;                      /* in bytes; 0 for none */
    bool (*should_stop)(void *context); /* asked now and then; may be NULL */
    void *context;
};

enum heap_outcome { HEAP_DONE, HEAP_NO_MEMORY, HEAP_PAST_BUDGET, HEAP_STOPPED };

/* Jobs do not nest. Each thread has its own. */
enum heap_outcome heap_run(const struct heap_bounds *bounds, void (*job)(void *context), void *context);

/* Aligned for pointers and doubles. */
void *heap_allocate(size_t size);
void *heap_resize(void *memory, size_t size);
void heap_release(void *memory);

/* Leaves the running job for a lack of memory. Returns only if there is none. */
void heap_give_up(void);

#endif
