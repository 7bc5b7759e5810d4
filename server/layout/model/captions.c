#include "server/layout/model/captions.h"

#include <string.h>

enum { VALUES_A_CAPTION = sizeof(struct caption) / sizeof(int64_t) };

static const struct array *array_at(const struct layout *layout, enum table_id table, handle id,
                                    enum layout_moment moment) {
    return (moment == AS_NOW ? table_array : table_committed_array)(&layout->tables[table], id);
}

int32_t caption_count(const struct layout *layout, enum layout_record kind, handle record, enum layout_moment moment) {
    const struct array *array = array_at(layout, caption_table(kind), record, moment);
    return array ? (int32_t)(array->count / VALUES_A_CAPTION) : 0;
}

const struct caption *caption_at(const struct layout *layout, enum layout_record kind, handle record, int32_t which,
                                 enum layout_moment moment) {
    const struct array *array = array_at(layout, caption_table(kind), record, moment);
    if (!array || which >= array->count / VALUES_A_CAPTION)
        return NULL;
    const struct caption *caption = (const struct caption *)array->values + which;
    return caption->size.x > 0 && caption->size.y > 0 ? caption : NULL;
}

static struct point anchor_of(const struct layout *layout, enum layout_record kind, handle record, int32_t which,
                              enum layout_moment moment) {
    if (kind == LAYOUT_NODE) {
        const struct node *node =
            (moment == AS_NOW ? table_read : table_committed)(&layout->tables[TABLE_NODES], record);
        return (struct point){node->drawn.x, node->drawn.y};
    }
    const struct array *route = array_at(layout, TABLE_ROUTES, record, moment);
    return route ? ((const struct point *)route->values)[which == SOURCE ? 0 : route->count / 2 - 1]
                 : (struct point){0, 0};
}

bool layout_caption(const struct layout *layout, enum layout_record kind, handle record, int32_t which,
                    enum layout_moment moment, struct point *corner) {
    const struct caption *caption = caption_at(layout, kind, record, which, moment);
    if (!caption)
        return false;
    struct point anchor = anchor_of(layout, kind, record, which, moment);
    *corner = (struct point){anchor.x + caption->offset.x, anchor.y + caption->offset.y};
    return true;
}

/* Gives whether they differ from those that it had. */
static bool set_captions(struct layout *layout, enum layout_record kind, handle record, const struct caption *captions,
                         int32_t count) {
    struct table *table = &layout->tables[caption_table(kind)];
    const struct array *old = table_array(table, record);
    int64_t values = (int64_t)count * VALUES_A_CAPTION;
    if (old ? old->count == values && !memcmp(old->values, captions, (size_t)count * sizeof *captions) : !count)
        return false;
    totals_edit(layout)->captioned += (count > 0) - (old != NULL);
    table_set_array(&layout->arena, table, record, captions, values);
    table_write(&layout->arena, &layout->tables[kind == LAYOUT_NODE ? TABLE_NODES : TABLE_EDGES], record);
    return true;
}

bool captions_put(struct layout *layout, enum layout_record kind, handle record, const struct point *sizes,
                  int32_t count) {
    while (count && (sizes[count - 1].x <= 0 || sizes[count - 1].y <= 0))
        count--;
    if (!count && !has_captions(layout, kind, record))
        return false;
    struct arena_mark start = arena_mark(&layout->arena);
    struct caption *captions = TAKE(&layout->arena, struct caption, count);
    for (int32_t i = 0; i < count; i++) {
        const struct caption *old = caption_at(layout, kind, record, i, AS_NOW);
        bool stays = old && old->size.x == sizes[i].x && old->size.y == sizes[i].y;
        captions[i] = stays ? *old : (struct caption){sizes[i], {0, 0}};
    }
    bool changed = set_captions(layout, kind, record, captions, count);
    arena_release(&layout->arena, start);
    return changed;
}

void caption_place(struct layout *layout, enum layout_record kind, handle record, int32_t which,
                   const struct point *corner) {
    struct arena_mark start = arena_mark(&layout->arena);
    int32_t count = caption_count(layout, kind, record, AS_NOW);
    struct caption *captions = TAKE(&layout->arena, struct caption, count);
    memcpy(captions, array_at(layout, caption_table(kind), record, AS_NOW)->values, (size_t)count * sizeof *captions);
    struct point anchor = anchor_of(layout, kind, record, which, AS_NOW);
    captions[which].offset = corner ? (struct point){corner->x - anchor.x, corner->y - anchor.y} : (struct point){0, 0};
    captions[which].offset.x += corner && !is_placed(&captions[which]);
    set_captions(layout, kind, record, captions, count);
    arena_release(&layout->arena, start);
}
