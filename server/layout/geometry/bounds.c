#include "server/layout/geometry/bounds.h"

#include <math.h>
#include <string.h>

#include "server/layout/geometry/solid.h"
#include "server/layout/model/captions.h"

enum { BLOCK = 64 };

static void take_in(struct hull *hull, struct hull other) {
    for (int axis = 0; axis < 2 && other.filled; axis++) {
        hull->low[axis] = hull->filled ? least(hull->low[axis], other.low[axis]) : other.low[axis];
        hull->high[axis] = hull->filled ? most(hull->high[axis], other.high[axis]) : other.high[axis];
    }
    hull->filled |= other.filled;
}

static struct hull hull_of(struct point corner, coord width, coord height) {
    return (struct hull){{corner.x, corner.y}, {corner.x + width, corner.y + height}, true};
}

static struct hull node_hull(const struct node *node, const struct array *port_array) {
    struct box box = node->drawn;
    struct area core = {{box.x, box.x + box.width}, {box.y, box.y + box.height}}, all = core;
    int32_t count;
    const struct port *ports = ports_in(port_array, &count);
    for (int32_t i = 0; i < count; i++)
        all = area_joined(all, port_area(ports[i], (enum shape)node->shape, core));
    struct hull hull = {{all.x[LEFT], all.y[UP]}, {all.x[RIGHT], all.y[DOWN]}, true};
    if (has_outside_label(node) || has_placed_title(node))
        take_in(&hull, hull_of(node->drawn_label, node->label_width, node->label_height));
    return hull;
}

/* Takes in the points at which the curve turns back along one axis, given its control points there from the first. */
static void take_in_turns(struct hull *hull, const struct point control[4], coord first, coord second, coord last) {
    if (least(first, second) >= least(0, last) && most(first, second) <= most(0, last))
        return;
    /* The slope is a t^2 + 2 b t + c. */
    double a = (double)(last + 3 * (first - second)), b = (double)(second - 2 * first), c = (double)first;
    double q = -(b + copysign(sqrt(fmax(0, b * b - a * c)), b)), roots[] = {a != 0 ? q / a : 0, q != 0 ? c / q : 0};
    for (int i = 0; i < 2; i++)
        if (roots[i] > 0 && roots[i] < 1)
            take_in(hull, hull_of(bezier_point(control, roots[i]), 0, 0));
}

static void take_in_curve(struct hull *hull, const struct point at[4]) {
    take_in(hull, hull_of(at[3], 0, 0));
    take_in_turns(hull, at, at[1].x - at[0].x, at[2].x - at[0].x, at[3].x - at[0].x);
    take_in_turns(hull, at, at[1].y - at[0].y, at[2].y - at[0].y, at[3].y - at[0].y);
}

static struct hull captions_hull(const struct layout *layout, enum layout_record kind, handle id,
                                 enum layout_moment moment) {
    struct hull hull = {0};
    struct point corner;
    for (int32_t i = 0, count = caption_count(layout, kind, id, moment); i < count; i++) {
        const struct caption *caption = caption_at(layout, kind, id, i, moment);
        if (layout_caption(layout, kind, id, i, moment, &corner))
            take_in(&hull, hull_of(corner, caption->size.x, caption->size.y));
    }
    return hull;
}

/* Of a curve as it was committed, only its control points are taken, which lie around it. */
static struct hull record_hull(const struct layout *layout, enum table_id table, handle id, bool now) {
    const void *entry = (now ? table_read : table_committed)(&layout->tables[table], id);
    struct hull hull =
        captions_hull(layout, table == TABLE_NODES ? LAYOUT_NODE : LAYOUT_EDGE, id, now ? AS_NOW : AS_COMMITTED);
    const struct array *array = (now ? table_array : table_committed_array)(
        &layout->tables[table == TABLE_NODES ? TABLE_PORTS : TABLE_ROUTES], id);
    if (table == TABLE_NODES ? ((const struct node *)entry)->serial <= 0 || is_hidden(entry) : !array)
        return (struct hull){0};
    if (table == TABLE_NODES) {
        take_in(&hull, node_hull(entry, array));
        return hull;
    }
    const struct edge *edge = entry;
    const struct point *points = (const struct point *)array->values;
    for (int64_t i = 0, count = array->count / 2; i < count; i++) {
        if (!now || !is_curved(layout) || i == 0)
            take_in(&hull, hull_of(points[i], 0, 0));
        else if (i % 3 == 0)
            take_in_curve(&hull, points + i - 3);
    }
    if (has_label(edge))
        take_in(&hull, hull_of(edge->drawn_label, edge->label_width, edge->label_height));
    return hull;
}

bool bounds_of_record(const struct layout *layout, enum table_id table, handle id, enum layout_moment moment,
                      struct area *area) {
    struct hull hull = record_hull(layout, table, id, moment == AS_NOW);
    *area = area_between(from_screen(layout, (struct point){hull.low[0], hull.low[1]}),
                         from_screen(layout, (struct point){hull.high[0], hull.high[1]}));
    return hull.filled;
}

/* Whether a part that went from `old` to `now` may have let the whole shrink. */
static bool let_go(struct hull whole, struct hull old, struct hull now) {
    for (int axis = 0; axis < 2 && old.filled; axis++)
        if ((old.low[axis] <= whole.low[axis] && (!now.filled || now.low[axis] > old.low[axis])) ||
            (old.high[axis] >= whole.high[axis] && (!now.filled || now.high[axis] < old.high[axis])))
            return true;
    return false;
}

static const struct hull *block_at(const struct layout *layout, int32_t block) {
    return table_read(&layout->tables[TABLE_HULLS], block);
}

static void set_block(struct layout *layout, int32_t block, struct hull hull) {
    if (memcmp(&hull, block_at(layout, block), sizeof hull) != 0)
        *(struct hull *)table_write(&layout->arena, &layout->tables[TABLE_HULLS], block) = hull;
}

static void update_blocks(struct layout *layout, enum table_id table) {
    struct int_set shrunk = int_set_new(&layout->arena);
    FOR_EACH_IN (id, layout->tables[table].written) {
        int32_t block = id / BLOCK * 2 + (int32_t)table;
        struct hull hull = *block_at(layout, block), now = record_hull(layout, table, id, true);
        if (layout->change.cleared || let_go(hull, record_hull(layout, table, id, false), now))
            int_set_add(&shrunk, block);
        take_in(&hull, now);
        set_block(layout, block, hull);
    }
    FOR_EACH_IN (block, shrunk) {
        struct hull hull = {0};
        for (handle id = block / 2 * BLOCK; id < (block / 2 + 1) * BLOCK; id++)
            take_in(&hull, record_hull(layout, table, id, true));
        set_block(layout, block, hull);
    }
}

void bounds_update(struct layout *layout) {
    const struct table *blocks = &layout->tables[TABLE_HULLS];
    update_blocks(layout, TABLE_NODES);
    update_blocks(layout, TABLE_EDGES);
    struct hull whole = totals_at(layout)->hull;
    /* A change from scratch may have been measured before, in a trial that the journal does not show. */
    bool shrunk = layout->change.cleared;
    FOR_EACH_IN (block, blocks->written) {
        shrunk |= let_go(totals_at(layout)->hull, *(const struct hull *)table_committed(blocks, block),
                         *block_at(layout, block));
        take_in(&whole, *block_at(layout, block));
    }
    if (shrunk)
        whole = (struct hull){0};
    for (int32_t block = 0; shrunk && block < table_size(blocks); block++)
        take_in(&whole, *block_at(layout, block));
    totals_edit(layout)->hull = whole;
}
