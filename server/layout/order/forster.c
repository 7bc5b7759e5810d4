#include "server/layout/order/forster.h"

#include "server/layout/base/sort.h"

enum { NONE = -1 };

/* Also an item: a block is named by the last item that joined it. */
struct block {
    int32_t into;                 /* the block that took it, or itself */
    int32_t first, last, next;    /* its items */
    int32_t first_in, last_in;    /* the pairs that end in it */
    int32_t first_out, unvisited; /* for the topological order */
    int64_t barycenter, degree;
};

struct pair_links {
    int32_t next_in, next_out;
};

struct sorter {
    struct forster_problem *problem;
    struct block *blocks;
    struct pair_links *links;
};

static void link_pairs(struct sorter *sorter, bool with_optional) {
    const struct forster_problem *problem = sorter->problem;
    for (int32_t i = 0; i < problem->count; i++)
        sorter->blocks[i] = (struct block){i,
                                           i,
                                           i,
                                           NONE,
                                           NONE,
                                           NONE,
                                           NONE,
                                           0,
                                           problem->barycenters[i],
                                           problem->degrees && problem->degrees[i] ? problem->degrees[i] : 1};
    for (int32_t i = 0; i < problem->pairs.count; i++) {
        const struct precedence *pair = &problem->pairs.items[i];
        if (pair->optional && !with_optional)
            continue;
        struct block *before = &sorter->blocks[pair->before], *after = &sorter->blocks[pair->after];
        sorter->links[i] = (struct pair_links){after->first_in, before->first_out};
        after->last_in = after->first_in == NONE ? i : after->last_in;
        after->first_in = before->first_out = i;
        after->unvisited++;
    }
}

static bool sort_topologically(struct sorter *sorter, int32_t *order) {
    int32_t count = 0;
    for (int32_t i = 0; i < sorter->problem->count; i++)
        if (!sorter->blocks[i].unvisited)
            order[count++] = i;
    for (int32_t at = 0; at < count; at++) {
        for (int32_t pair = sorter->blocks[order[at]].first_out; pair != NONE; pair = sorter->links[pair].next_out) {
            int32_t after = sorter->problem->pairs.items[pair].after;
            if (--sorter->blocks[after].unvisited == 0)
                order[count++] = after;
        }
    }
    return count == sorter->problem->count;
}

/* Every item that the topological order left has a predecessor that it left, so walking back must come round. */
static void find_cycle(struct arena *arena, struct sorter *sorter) {
    const struct precedence *pairs = sorter->problem->pairs.items;
    struct block *blocks = sorter->blocks;
    int32_t at = 0;
    while (!blocks[at].unvisited)
        at++;
    while (blocks[at].next == NONE) {
        int32_t pair = blocks[at].first_in;
        while (!blocks[pairs[pair].before].unvisited)
            pair = sorter->links[pair].next_in;
        blocks[at].next = pair;
        at = pairs[pair].before;
    }
    int32_t start = at;
    do {
        PUSH(arena, sorter->problem->cycle, blocks[at].next);
        at = pairs[blocks[at].next].before;
    } while (at != start);
}

static int32_t block_of(struct block *blocks, int32_t item) {
    while (blocks[item].into != item)
        item = blocks[item].into = blocks[blocks[item].into].into;
    return item;
}

/* Whether a would be sorted after b. */
static bool stands_after(const struct block *a, const struct block *b) {
    return a->barycenter != b->barycenter ? a->barycenter > b->barycenter : a->first > b->first;
}

/* The block that must come before this one and stands furthest right. Drops the pairs that now lie within it. */
static int32_t last_predecessor(struct sorter *sorter, int32_t id) {
    struct block *blocks = sorter->blocks;
    int32_t last = NONE;
    blocks[id].last_in = NONE;
    for (int32_t *pair = &blocks[id].first_in; *pair != NONE;) {
        int32_t before = block_of(blocks, sorter->problem->pairs.items[*pair].before);
        if (before == id) {
            *pair = sorter->links[*pair].next_in;
            continue;
        }
        last = last == NONE || stands_after(&blocks[before], &blocks[last]) ? before : last;
        blocks[id].last_in = *pair;
        pair = &sorter->links[*pair].next_in;
    }
    return last;
}

static void merge(struct sorter *sorter, int32_t left_id, int32_t right_id) {
    struct block *left = &sorter->blocks[left_id], *right = &sorter->blocks[right_id];
    int64_t degree = left->degree + right->degree;
    right->barycenter +=
        (int64_t)((double)(left->barycenter - right->barycenter) * (double)left->degree / (double)degree);
    right->degree = degree;
    sorter->blocks[left->last].next = right->first;
    right->first = left->first;
    sorter->links[right->last_in].next_in = left->first_in;
    left->into = right_id;
}

static void write_blocks(struct arena *arena, const struct sorter *sorter, int32_t *sorted) {
    int32_t count = 0;
    struct keyed *blocks = TAKE(arena, struct keyed, sorter->problem->count);
    for (int32_t item = 0; item < sorter->problem->count; item++) {
        const struct block *block = &sorter->blocks[block_of(sorter->blocks, item)];
        if (block->first == item)
            blocks[count++] = (struct keyed){block->barycenter, item};
    }
    sort_keyed(arena, blocks, count);
    for (int32_t i = 0; i < count; i++)
        for (int32_t item = blocks[i].item; item != NONE; item = sorter->blocks[item].next)
            *sorted++ = item;
}

bool forster_sort(struct arena *arena, struct forster_problem *problem, int32_t *sorted) {
    struct sorter sorter = {problem, TAKE(arena, struct block, problem->count),
                            TAKE(arena, struct pair_links, problem->pairs.count)};
    link_pairs(&sorter, true);
    if (!sort_topologically(&sorter, sorted)) {
        link_pairs(&sorter, false);
        if (!sort_topologically(&sorter, sorted)) {
            find_cycle(arena, &sorter);
            return false;
        }
    }
    for (int32_t i = 0; i < problem->count; i++) {
        int32_t id = sorted[i];
        for (int32_t last;
             (last = last_predecessor(&sorter, id)) != NONE && stands_after(&sorter.blocks[last], &sorter.blocks[id]);)
            merge(&sorter, last, id);
    }
    write_blocks(arena, &sorter, sorted);
    return true;
}
