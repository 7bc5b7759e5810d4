/* How the entries of one table differ from what they were, as bytes. A shift changes many entries alike, so a short
 * difference is written once and then referred to.
 *
 * A list is any number of steps and then the integer 0. A step starts with the integer 4 n + kind:
 *   1  the entry n (zigzagged) after the last one has the difference in the `bytes` that follow
 *   2  the same entry, with the difference that was written as many short differences ago as the next integer says
 *   3  the next n entries have the last one's difference, which is short */
#ifndef SERVER_LAYOUT_SAVED_DIFFERENCES_H
#define SERVER_LAYOUT_SAVED_DIFFERENCES_H

#include "protocol/base/binary.h"
#include "server/layout/model/state.h"

/* Entries of one table, and what to write for each. */
struct differ {
    const struct table *table;
    bool whole; /* against zero, rather than against what is committed */
    /* Writes nothing where there is no difference. */
    void (*write)(const struct differ *differ, int32_t index, struct buffer *out);
    const void *context;
};

/* Writes the integer `heading` and then the list, or nothing at all if it is empty. */
void differences_write(const struct differ *differ, uint64_t heading, struct buffer *out);

struct patcher {
    struct layout *layout;
    struct table *table;
    int64_t bound; /* on the indices, and so on memory */
    void (*apply)(const struct patcher *patcher, void *entry, struct binary_reader *difference);
    const void *context;
};

void differences_read(const struct patcher *patcher, struct binary_reader *in);

/* For a table of arrays. A difference is the integer 0 and a shift of the even values and of the odd ones; or the count
 * plus 1, and each value less the one two before it. */
void array_write_difference(const struct differ *differ, int32_t index, struct buffer *out);
void array_apply_difference(const struct patcher *patcher, void *entry, struct binary_reader *difference);
/* Replaces the array by so many values in that second form. */
void array_read(struct layout *layout, struct array **entry, uint64_t count, struct binary_reader *in);

static inline const void *differ_base(const struct differ *differ, int32_t index) {
    return differ->whole ? table_zero_entry : table_committed(differ->table, index);
}

static inline uint64_t zigzag(uint64_t difference) {
    return difference >> 63U ? ~(difference << 1U) : difference << 1U;
}

static inline uint64_t unzigzag(uint64_t number) {
    return number & 1U ? ~(number >> 1U) : number >> 1U;
}

static inline void expect_stored(struct layout *layout, bool holds, const char *fault) {
    if (!holds)
        fail(layout, LAYOUT_DAMAGED, "%s", fault);
}

static inline void expect_readable(struct layout *layout, bool holds) {
    expect_stored(layout, holds, "its drawing cannot be read");
}

#endif
