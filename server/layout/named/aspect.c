#include "server/layout/named/aspect.h"

#include <math.h>

#include "server/layout/geometry/bounds.h"
#include "server/layout/layers/load.h"
#include "server/layout/model/frame.h"
#include "server/layout/model/refuse.h"

/* Each trial is a whole layout. */
enum { MOST_TRIALS = 8 };
static const struct size_limit NODE_LIMIT = {"aspect_ratio", NULL, "nodes", 2000};
/* Against the size of the page that the drawing needs: higher meets the ratio more closely, with smaller nodes. */
static const double SHAPE_WEIGHT = 0.5;
/* A better shape is never worth a page that is larger than the plain drawing's by more than this factor. */
static const double LARGEST_PAGE = 1.05;

struct trial {
    coord room;    /* 0 is no bound */
    double excess; /* across the flow over along it, as a multiple of the wanted ratio */
    double page;   /* across the flow, of the smallest page of that ratio that holds it */
};

static void set_room(struct layout *layout, coord room) {
    struct totals *totals = totals_edit(layout);
    totals->layer_room = room;
    totals->layer_room_nodes = room ? totals->pools[TABLE_NODES].alive : 0;
}

static struct trial try_room(struct layout *layout, void (*draw)(struct layout *layout), coord room) {
    double ratio = options_at(layout)->aspect_ratio;
    set_room(layout, room);

    draw(layout);
    bounds_update(layout);
    const struct hull *hull = &totals_at(layout)->hull;
    struct point size =
        turned_size(layout, most(PIXEL, hull->high[0] - hull->low[0]), most(PIXEL, hull->high[1] - hull->low[1]));
    double fitting = (double)size.y * (flows_sideways(layout) ? 1 / ratio : ratio);
    return (struct trial){room, (double)size.x / fitting, fmax((double)size.x, fitting)};
}

static double badness(struct trial trial) {
    return log(trial.page) + SHAPE_WEIGHT * fabs(log(trial.excess));
}

/* Of the narrowest node, and of the widest layer. */
static void find_room_range(const struct layout *layout, coord range[2]) {
    range[0] = INT64_MAX;
    range[1] = PIXEL;
    for (int32_t row = totals_at(layout)->first_row; row <= totals_at(layout)->last_row; row++) {
        coord width = 0;
        FOR_EACH_VERTEX (id, layout, row) {
            if (vertex_at(layout, id)->kind == VERTEX_NODE) {
                coord own = node_load(layout, vertex_at(layout, id)->owner).width;
                range[0] = least(range[0], most(PIXEL, own));
                width += own;
            }
        }
        range[1] = most(range[1], width);
    }
}

static void search(struct layout *layout, void (*draw)(struct layout *layout)) {
    const struct trial plain = try_room(layout, draw, 0);
    struct trial best = plain, last = plain;
    coord range[2];
    find_room_range(layout, range);
    const coord narrowest = range[0], widest = range[1];
    for (int i = 0; plain.excess > 1 && i < MOST_TRIALS && range[1] - range[0] > narrowest / 4; i++) {
        last = try_room(layout, draw, llround(sqrt((double)range[0] * (double)range[1])));
        range[last.excess > 1] = last.room;
        if (last.page <= LARGEST_PAGE * plain.page && badness(last) < badness(best))
            best = last;
    }
    if (best.room != last.room)
        try_room(layout, draw, best.room);
    /* Later edits may fill the page, and no more. */
    if (!best.room)
        set_room(layout, most(widest, llround(plain.page)));
}

void aspect_draw(struct layout *layout, void (*draw)(struct layout *layout)) {
    int32_t nodes = home_count(layout, TABLE_NODES);
    if (from_scratch(layout) && options_at(layout)->aspect_ratio > 0 && nodes) {
        refuse_past(layout, NODE_LIMIT, nodes);
        search(layout, draw);
        return;
    }
    if (from_scratch(layout) || layout->change.scope == SCOPE_SKETCH)
        set_room(layout, 0);
    draw(layout);
}
