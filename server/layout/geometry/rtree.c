#include "server/layout/geometry/rtree.h"

#include <string.h>

_Static_assert(sizeof(struct index_block) <= TABLE_LARGEST_ENTRY, "a block is one entry");

/* In pixels: anything longer is wide, or tall. */
enum { LONG_SIDE = 2048, FARTHEST = (1 << 30) - 1 };
/* Packing leaves room in each block, so that the first edits split none. */
enum { PACKED_CHILDREN = 11 };
/* A split halves a full block, so a taller tree would take more insertions than can ever be made. */
enum { TALLEST = 32 };

struct cover cover_of(struct area area) {
    struct cover cover;
    for (int axis = 0; axis < 2; axis++) {
        const coord *range = axis ? area.y : area.x;
        cover.low[axis] = (int32_t)clamp(range[0] / PIXEL - (range[0] < 0), -FARTHEST, FARTHEST);
        cover.high[axis] = (int32_t)clamp(range[1] / PIXEL + (range[1] > 0), -FARTHEST, FARTHEST);
    }
    return cover;
}

static bool touch(const struct cover *a, const struct cover *b) {
    return a->low[0] <= b->high[0] && b->low[0] <= a->high[0] && a->low[1] <= b->high[1] && b->low[1] <= a->high[1];
}

static struct cover joined(struct cover a, struct cover b) {
    return (struct cover){{(int32_t)least(a.low[0], b.low[0]), (int32_t)least(a.low[1], b.low[1])},
                          {(int32_t)most(a.high[0], b.high[0]), (int32_t)most(a.high[1], b.high[1])}};
}

static bool same(struct cover a, struct cover b) {
    return memcmp(&a, &b, sizeof a) == 0;
}

static int64_t side_of(struct cover cover, int axis) {
    return (int64_t)cover.high[axis] - cover.low[axis];
}

static int64_t size_of(struct cover cover) {
    return (side_of(cover, 0) + 1) * (side_of(cover, 1) + 1);
}

static int tree_for(enum layout_record kind, struct cover cover) {
    return (int)kind * SIZE_CLASSES + (side_of(cover, 0) > LONG_SIDE) + 2 * (side_of(cover, 1) > LONG_SIDE);
}

/* ---- Blocks ---- */

static const struct index_block *block_at(const struct layout *layout, int32_t id) {
    return table_at(&layout->index[INDEX_BLOCKS], id, sizeof(struct index_block));
}

static struct index_block *block_edit(struct layout *layout, int32_t id) {
    return index_write(layout, INDEX_BLOCKS, id);
}

static struct index_head *head_edit(struct layout *layout) {
    return index_write(layout, INDEX_HEAD, 0);
}

static int32_t block_make(struct layout *layout, int tree, int height) {
    struct stock *stock = &head_edit(layout)->blocks;
    int32_t id = stock->first_free ? stock->first_free : ++stock->highest;
    struct index_block *block = block_edit(layout, id);
    stock->first_free = stock->first_free ? block->parent : 0;
    *block = (struct index_block){.height = (int8_t)height, .tree = (int8_t)tree};
    return id;
}

static void block_free(struct layout *layout, int32_t id) {
    struct stock *stock = &head_edit(layout)->blocks;
    block_edit(layout, id)->parent = stock->first_free;
    stock->first_free = id;
}

static struct cover whole_cover(const struct index_block *block) {
    struct cover cover = block->covers[0];
    for (int i = 1; i < block->count; i++)
        cover = joined(cover, block->covers[i]);
    return cover;
}

static int place_of(const struct index_block *block, int32_t child) {
    int place = 0;
    while (block->children[place] != child)
        place++;
    return place;
}

static void append(struct layout *layout, int32_t id, struct rtree_item child) {
    struct index_block *block = block_edit(layout, id);
    block->children[block->count] = child.slot;
    block->covers[block->count++] = child.cover;
    if (block->height)
        block_edit(layout, child.slot)->parent = id;
    else
        ((struct index_slot *)index_write(layout, INDEX_SLOTS, child.slot))->leaf = id;
}

static struct rtree_item as_child(const struct layout *layout, int32_t block) {
    return (struct rtree_item){whole_cover(block_at(layout, block)), block};
}

static void refit_upwards(struct layout *layout, int32_t id) {
    for (int32_t parent; (parent = block_at(layout, id)->parent); id = parent) {
        struct cover cover = whole_cover(block_at(layout, id));
        int place = place_of(block_at(layout, parent), id);
        if (same(cover, block_at(layout, parent)->covers[place]))
            return;
        block_edit(layout, parent)->covers[place] = cover;
    }
}

/* ---- Changing ---- */

static int32_t choose_leaf(const struct layout *layout, int32_t id, struct cover cover) {
    for (const struct index_block *block; (block = block_at(layout, id))->height;) {
        int64_t least_growth = INT64_MAX, least_size = 0;
        for (int i = 0; i < block->count; i++) {
            int64_t size = size_of(block->covers[i]), growth = size_of(joined(block->covers[i], cover)) - size;
            if (growth < least_growth || (growth == least_growth && size < least_size)) {
                least_growth = growth;
                least_size = size;
                id = block->children[i];
            }
        }
    }
    return id;
}

/* Shares the children of a full block and one more with a new block, along the axis that leaves less covered. */
static int32_t split(struct layout *layout, int32_t id, struct rtree_item extra) {
    enum { COUNT = BLOCK_CHILDREN + 1, HALF = COUNT / 2 };
    struct index_block *block = block_edit(layout, id);
    struct rtree_item items[COUNT] = {extra};
    struct keyed orders[2][COUNT];
    int64_t covered[2] = {0, 0};
    for (int i = 0; i < BLOCK_CHILDREN; i++)
        items[i + 1] = (struct rtree_item){block->covers[i], block->children[i]};
    for (int axis = 0; axis < 2; axis++) {
        struct keyed *order = orders[axis];
        for (int i = 0; i < COUNT; i++)
            order[i] = (struct keyed){(int64_t)items[i].cover.low[axis] + items[i].cover.high[axis], i};
        sort_keyed(&layout->arena, order, COUNT);
        struct cover halves[2] = {items[order[0].item].cover, items[order[HALF].item].cover};
        for (int i = 0; i < COUNT; i++)
            halves[i >= HALF] = joined(halves[i >= HALF], items[order[i].item].cover);
        covered[axis] = size_of(halves[0]) / 2 + size_of(halves[1]) / 2;
    }
    int32_t sibling = block_make(layout, block->tree, block->height);
    block->count = 0;
    for (int i = 0; i < COUNT; i++)
        append(layout, i < HALF ? id : sibling, items[orders[covered[1] < covered[0]][i].item]);
    return sibling;
}

void rtree_insert(struct layout *layout, enum layout_record kind, struct rtree_item item) {
    int tree = tree_for(kind, item.cover);
    int32_t *root = &head_edit(layout)->roots[tree];
    if (!*root)
        *root = block_make(layout, tree, 0);
    int32_t id = choose_leaf(layout, *root, item.cover);
    for (; block_at(layout, id)->count == BLOCK_CHILDREN; id = block_at(layout, id)->parent) {
        item = as_child(layout, split(layout, id, item));
        if (id == *root) {
            *root = block_make(layout, tree, block_at(layout, id)->height + 1);
            append(layout, *root, as_child(layout, id));
        }
        struct index_block *parent = block_edit(layout, block_at(layout, id)->parent);
        parent->covers[place_of(parent, id)] = whole_cover(block_at(layout, id));
    }
    append(layout, id, item);
    refit_upwards(layout, id);
}

static int32_t leaf_of(const struct layout *layout, int32_t slot) {
    return ((const struct index_slot *)index_read(layout, INDEX_SLOTS, AS_NOW, slot))->leaf;
}

void rtree_remove(struct layout *layout, int32_t slot) {
    int32_t id = leaf_of(layout, slot), *root = &head_edit(layout)->roots[block_at(layout, id)->tree];
    for (int32_t child = slot; id && block_at(layout, id)->count == 1; slot = child) {
        child = id;
        id = block_at(layout, child)->parent;
        block_free(layout, child);
    }
    if (!id) {
        *root = 0;
        return;
    }
    struct index_block *block = block_edit(layout, id);
    int place = place_of(block, slot);
    block->children[place] = block->children[--block->count];
    block->covers[place] = block->covers[block->count];
    refit_upwards(layout, id);
    while (block_at(layout, *root)->height && block_at(layout, *root)->count == 1) {
        int32_t only = block_at(layout, *root)->children[0];
        block_free(layout, *root);
        block_edit(layout, *root = only)->parent = 0;
    }
}

void rtree_move(struct layout *layout, enum layout_record kind, struct rtree_item item) {
    int32_t id = leaf_of(layout, item.slot);
    const struct index_block *leaf = block_at(layout, id);
    int place = place_of(leaf, item.slot);
    if (same(leaf->covers[place], item.cover))
        return;
    /* Neighbours mostly move together, so a slot that still touches its leaf stays in it. */
    struct cover whole = whole_cover(leaf);
    if (leaf->tree == tree_for(kind, item.cover) && touch(&whole, &item.cover) &&
        size_of(joined(whole, item.cover)) - size_of(whole) <= size_of(whole) / 8) {
        block_edit(layout, id)->covers[place] = item.cover;
        refit_upwards(layout, id);
        return;
    }
    rtree_remove(layout, item.slot);
    rtree_insert(layout, kind, item);
}

/* ---- Packing (Kamel and Faloutsos 1993) ---- */

/* How far along the Hilbert curve through a square of that side the point lies. */
static int64_t hilbert_key(uint32_t x, uint32_t y, uint32_t side) {
    int64_t key = 0;
    for (uint32_t half = side / 2; half; half /= 2) {
        uint32_t right = (x & half) != 0, below = (y & half) != 0;
        key = 4 * key + ((3 * right) ^ below);
        uint32_t flip = (below - 1) & (0 - right), swap = (below - 1) & (x ^ y);
        x ^= flip ^ swap;
        y ^= flip ^ swap;
    }
    return key;
}

static void pack_tree(struct layout *layout, int tree, const struct rtree_item *items, keyed_vector order) {
    enum { GRAIN = 32 };
    struct cover all = items[order.items[0].item].cover;
    for (int32_t i = 1; i < order.count; i++)
        all = joined(all, items[order.items[i].item].cover);
    uint32_t side = 1;
    while (side <= most(side_of(all, 0), side_of(all, 1)) / GRAIN)
        side *= 2;
    for (int32_t i = 0; i < order.count; i++) {
        struct cover own = items[order.items[i].item].cover;
        order.items[i].key = hilbert_key((uint32_t)((own.low[0] + side_of(own, 0) / 2 - all.low[0]) / GRAIN),
                                         (uint32_t)((own.low[1] + side_of(own, 1) / 2 - all.low[1]) / GRAIN), side);
    }
    sort_keyed(&layout->arena, order.items, order.count);
    for (int height = 0; order.count > 1 || !height; height++) {
        int32_t made = 0, block = 0;
        for (int32_t i = 0; i < order.count; i++) {
            int32_t child = order.items[i].item;
            if (i % PACKED_CHILDREN == 0)
                order.items[made++].item = block = block_make(layout, tree, height);
            append(layout, block, height ? as_child(layout, child) : items[child]);
        }
        order.count = made;
    }
    head_edit(layout)->roots[tree] = order.items[0].item;
}

void rtree_pack(struct layout *layout, enum layout_record kind, const struct rtree_item *items, int32_t count) {
    struct arena_mark start = arena_mark(&layout->arena);
    keyed_vector order = {TAKE(&layout->arena, struct keyed, count), 0, count};
    for (int tree = (int)kind * SIZE_CLASSES; tree < ((int)kind + 1) * SIZE_CLASSES; tree++) {
        order.count = 0;
        for (int32_t i = 0; i < count; i++)
            if (tree_for(kind, items[i].cover) == tree)
                order.items[order.count++].item = i;
        if (order.count)
            pack_tree(layout, tree, items, order);
    }
    arena_release(&layout->arena, start);
}

/* ---- Searching ---- */

bool rtree_search(struct layout *layout, enum layout_record kind, enum layout_moment moment, struct cover cover,
                  int32_t limit, int_vector *slots) {
    const struct index_head *head = index_read(layout, INDEX_HEAD, moment, 0);
    int32_t ahead[TALLEST * BLOCK_CHILDREN], count = 0;
    for (int tree = (int)kind * SIZE_CLASSES; tree < ((int)kind + 1) * SIZE_CLASSES; tree++)
        if (head->roots[tree])
            ahead[count++] = head->roots[tree];
    while (count && slots->count <= limit) {
        int32_t id = ahead[--count];
        const struct index_block *block =
            moment == AS_NOW ? block_at(layout, id) : table_committed(&layout->index[INDEX_BLOCKS], id);
        for (int i = 0; i < block->count; i++) {
            if (!touch(&block->covers[i], &cover))
                continue;
            if (block->height)
                ahead[count++] = block->children[i];
            else
                PUSH(&layout->arena, *slots, block->children[i]);
        }
    }
    return slots->count <= limit;
}
