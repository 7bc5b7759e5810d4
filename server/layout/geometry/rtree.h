/* R-trees (Guttman 1984) in journalled tables. They hold slots, each a box in whole pixels around a piece of a record.
 * Their shape depends on their history, so nothing may be decided by the order in which they give their answers. */
#ifndef SERVER_LAYOUT_GEOMETRY_RTREE_H
#define SERVER_LAYOUT_GEOMETRY_RTREE_H

#include "server/layout/model/frame.h"

struct rtree_item {
    struct cover cover;
    int32_t slot;
};

/* Rounded outwards. What lies further out than a cover can count lies on its last border. */
struct cover cover_of(struct area area);

/* There are trees for nodes and trees for edges. */
void rtree_insert(struct layout *layout, enum layout_record kind, struct rtree_item item);
void rtree_remove(struct layout *layout, int32_t slot);
/* For a slot that is in a tree. */
void rtree_move(struct layout *layout, enum layout_record kind, struct rtree_item item);
/* Fills empty trees much faster than inserting does. */
void rtree_pack(struct layout *layout, enum layout_record kind, const struct rtree_item *items, int32_t count);
/* Adds the slots that touch the cover; or gives false as soon as there are more than `limit`. */
bool rtree_search(struct layout *layout, enum layout_record kind, enum layout_moment moment, struct cover cover,
                  int32_t limit, int_vector *slots);

static inline const void *index_read(const struct layout *layout, enum index_table table, enum layout_moment moment,
                                     int32_t id) {
    return moment == AS_NOW ? table_read(&layout->index[table], id) : table_committed(&layout->index[table], id);
}

static inline void *index_write(struct layout *layout, enum index_table table, int32_t id) {
    return table_write(&layout->arena, &layout->index[table], id);
}

#endif
