/* The labels at the ports of nodes and at the ends of edges. Few records have any, so they are kept apart. */
#ifndef SERVER_LAYOUT_MODEL_CAPTIONS_H
#define SERVER_LAYOUT_MODEL_CAPTIONS_H

#include "server/layout/model/state.h"

/* Both are on screen. It is placed from the corner of its node or from that end of its route, and so goes along. */
struct caption {
    struct point size, offset;
};

/* One that waits for its place has no offset. */
static inline bool is_placed(const struct caption *caption) {
    return caption->offset.x || caption->offset.y;
}

static inline enum table_id caption_table(enum layout_record kind) {
    return kind == LAYOUT_NODE ? TABLE_PORT_LABELS : TABLE_END_LABELS;
}

static inline bool has_captions(const struct layout *layout, enum layout_record kind, handle record) {
    return table_array(&layout->tables[caption_table(kind)], record);
}

/* Not all of them need be there. */
int32_t caption_count(const struct layout *layout, enum layout_record kind, handle record, enum layout_moment moment);
/* By the number of the port, or by SOURCE or TARGET. NULL if there is none. */
const struct caption *caption_at(const struct layout *layout, enum layout_record kind, handle record, int32_t which,
                                 enum layout_moment moment);
/* Sets all sizes; one that changes loses its place. Gives whether any did. */
bool captions_put(struct layout *layout, enum layout_record kind, handle record, const struct point *sizes,
                  int32_t count);
/* Sets its top-left corner, or with NULL takes its place away. */
void caption_place(struct layout *layout, enum layout_record kind, handle record, int32_t which,
                   const struct point *corner);

#endif
