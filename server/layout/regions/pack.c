#include "server/layout/regions/pack.h"

#include "server/layout/geometry/bounds.h"
#include "server/layout/geometry/drawn.h"
#include "server/layout/geometry/index.h"
#include "server/layout/regions/rooms.h"
#include "server/layout/regions/shelves.h"
#include "server/layout/regions/shift.h"
#include "server/layout/regions/tree.h"

/* Up to so many stand in one row, unless an aspect ratio is asked for. */
enum { FEW_PARTS = 5 };
static const double USUAL_RATIO = 1.6;

struct packer {
    struct plan *plan;
    struct layout *layout;
    struct int_set moved;       /* the parts whose rooms have left their drawings */
    VECTOR(struct point) steps; /* parallel to those, in the frame */
    struct shelving shelving;
};

static struct area room_at(const struct layout *layout, int32_t part) {
    struct area room;
    room_of(layout, part, &room);
    return room;
}

static struct point corner_of(struct area area) {
    return (struct point){area.x[LEFT], area.y[UP]};
}

static struct area moved_to(struct area area, struct point corner) {
    return area_at(corner, area.x[RIGHT] - area.x[LEFT], area.y[DOWN] - area.y[UP]);
}

static bool is_fixed(const struct layout *layout, int32_t part) {
    return part == HOME || region_pin(layout, part);
}

/* `drawn` is its room so far. */
static void move_room(struct packer *packer, int32_t part, struct area drawn, struct point corner) {
    struct layout *layout = packer->layout;
    struct area room = moved_to(drawn, corner);
    if (int_set_add(&packer->moved, part))
        PUSH(&layout->change_arena, packer->steps, (struct point){0, 0});
    struct point *step = &packer->steps.items[int_set_find(&packer->moved, part)];
    *step = point_plus(*step, point_minus(corner, corner_of(drawn)));
    room_set(layout, part, &room);
}

/* ---- Pushing ---- */

struct push {
    int axis, way;
};

static coord depth_of(const struct layout *layout, struct area pusher, struct area room, struct push push) {
    return room_clearance(layout) +
           sign_of(push.way) * (range_of(&pusher, push.axis)[push.way] - range_of(&room, push.axis)[!push.way]);
}

static struct push shortest_push(const struct layout *layout, struct area pusher, struct area room) {
    struct push best = {0, RIGHT};
    for (int i = 0; i < 4; i++)
        if (depth_of(layout, pusher, room, (struct push){i / 2, i % 2}) < depth_of(layout, pusher, room, best))
            best = (struct push){i / 2, i % 2};
    return best;
}

static void push_past(struct packer *packer, int32_t part, int32_t pusher, struct push push) {
    struct area room = room_at(packer->layout, part);
    coord depth = most(0, depth_of(packer->layout, room_at(packer->layout, pusher), room, push));
    move_room(packer, part, room, point_plus(corner_of(room), point_at(push.axis, sign_of(push.way) * depth, 0)));
}

/* Each part that has moved that way pushes those ahead of it, and steps past those that are behind it or must stay. */
static void pass_on(struct packer *packer, int32_t first, struct push push, int32_t source) {
    struct layout *layout = packer->layout;
    int_vector queue = {0};
    PUSH(&layout->arena, queue, first);
    FOR_EACH_IN (part, queue) {
        FOR_EACH_OF (other, rooms_near(layout, room_at(layout, part), part)) {
            struct area own = room_at(layout, part), room = room_at(layout, other);
            bool is_ahead =
                sign_of(push.way) * (range_of(&room, push.axis)[push.way] - range_of(&own, push.axis)[!push.way]) > 0;
            bool yields = is_ahead && other != source && !is_fixed(layout, other);
            push_past(packer, yields ? other : part, yields ? part : other, push);
            PUSH(&layout->arena, queue, yields ? other : part);
            if (!yields)
                break;
        }
    }
}

static void make_room(struct packer *packer, int32_t part) {
    struct layout *layout = packer->layout;
    FOR_EACH_OF (other, rooms_near(layout, room_at(layout, part), part)) {
        if (is_fixed(layout, other) && !is_fixed(layout, part)) {
            struct push push = shortest_push(layout, room_at(layout, other), room_at(layout, part));
            push_past(packer, part, other, push);
            pass_on(packer, part, push, other);
            return;
        }
    }
    FOR_EACH_OF (other, rooms_near(layout, room_at(layout, part), part)) {
        struct area own = room_at(layout, part), room = room_at(layout, other);
        if (is_fixed(layout, other) || !areas_overlap(area_grown(own, room_clearance(layout)), room))
            continue;
        struct push push = shortest_push(layout, own, room);
        push_past(packer, other, part, push);
        pass_on(packer, other, push, part);
    }
}

/* ---- New parts ---- */

static void note_packed(struct layout *layout, struct area room, bool downwards) {
    struct totals *totals = totals_edit(layout);
    totals->last_packed = (struct hull){{room.x[LEFT], room.y[UP]}, {room.x[RIGHT], room.y[DOWN]}, true};
    totals->packs_downwards = downwards;
}

static struct area drawn_room(const struct packer *packer, int32_t part) {
    return plan_find_task(packer->plan, part)->area;
}

static void pack_together(struct packer *packer, int_vector parts) {
    struct layout *layout = packer->layout;
    struct area *areas = TAKE(&layout->arena, struct area, parts.count);
    for (int32_t i = 0; i < parts.count; i++)
        areas[i] = drawn_room(packer, parts.items[i]);
    shelves_pack(areas, parts.count, packer->shelving);
    struct point origin = corner_of(drawn_room(packer, parts.items[0]));
    for (int32_t i = 0; i < parts.count; i++)
        if (parts.items[i] == HOME)
            origin = point_minus(corner_of(drawn_room(packer, HOME)), corner_of(areas[i]));
    for (int32_t i = 0; i < parts.count; i++)
        move_room(packer, parts.items[i], drawn_room(packer, parts.items[i]), point_plus(origin, corner_of(areas[i])));
    note_packed(layout, room_at(layout, parts.items[parts.count - 1]), false);
}

/* Goes on with the last row or column while that stays within the drawing, and else starts one along its shorter side.
 */
static void pack_next(struct packer *packer, int32_t part, struct area whole) {
    struct layout *layout = packer->layout;
    struct point gap = packer->shelving.gap;
    struct area drawn = drawn_room(packer, part);
    const struct hull *last = &totals_at(layout)->last_packed;
    for (int tries = 0; tries < 2 && last->filled && packer->shelving.ratio > 0; tries++) {
        bool down = tries ? !totals_at(layout)->packs_downwards : totals_at(layout)->packs_downwards;
        struct area room = moved_to(drawn, down ? (struct point){last->low[0], last->high[1] + gap.y}
                                                : (struct point){last->high[0] + gap.x, last->low[1]});
        struct point centre = area_centre(room);
        if (same_point(centre, area_nearest(whole, centre)) && !rooms_near(layout, room, part).count) {
            move_room(packer, part, drawn, corner_of(room));
            note_packed(layout, room, down);
            return;
        }
    }
    double width = (double)(whole.x[RIGHT] - whole.x[LEFT]), height = (double)(whole.y[DOWN] - whole.y[UP]);
    bool beside = packer->shelving.ratio <= 0 || width < packer->shelving.ratio * height;
    move_room(packer, part, drawn,
              beside ? (struct point){whole.x[RIGHT] + gap.x, whole.y[UP]}
                     : (struct point){whole.x[LEFT], whole.y[DOWN] + gap.y});
    note_packed(layout, room_at(layout, part), beside);
}

static void place_new_parts(struct packer *packer, int_vector parts) {
    struct area whole;
    if (!parts.count)
        return;
    if (!rooms_hull(packer->layout, &whole)) {
        pack_together(packer, parts);
        return;
    }
    FOR_EACH_IN (part, parts) {
        struct arena_mark start = arena_mark(&packer->layout->arena);
        pack_next(packer, part, whole);
        whole = area_joined(whole, room_at(packer->layout, part));
        arena_release(&packer->layout->arena, start);
    }
}

/* ---- Parts that cannot move ---- */

static handle node_of_other_part(struct layout *layout, struct area area, int32_t part) {
    FOR_EACH_OF (id, index_nodes_in(layout, area_grown(area, room_clearance(layout) - 1)))
        if (region_part(layout, node_at(layout, id)->region) != part &&
            areas_overlap(area_grown(area, room_clearance(layout) - 1), drawn_node_hull(layout, id)))
            return id;
    FOR_EACH_OF (id, index_edges_in(layout, area))
        if (region_part(layout, edge_at(layout, id)->region) != part)
            return edge_at(layout, id)->end[SOURCE];
    return NO_HANDLE;
}

static int_vector find_clashes(struct layout *layout, const struct int_set *parts) {
    int_vector clashes = {0};
    index_update(layout);
    for (enum table_id pool = TABLE_NODES; pool <= TABLE_EDGES; pool++) {
        FOR_EACH_IN (id, layout->tables[pool].written) {
            struct area area;
            int32_t part = shows(layout, pool, id) ? region_part(layout, head_at(layout, pool, id)->region) : HIDDEN;
            if (!int_set_has(parts, part) || !bounds_of_record(layout, pool, id, AS_NOW, &area))
                continue;
            struct arena_mark start = arena_mark(&layout->arena);
            handle other = node_of_other_part(layout, area_on_screen(layout, area), part);
            arena_release(&layout->arena, start);
            if (other) {
                PUSH(&layout->change_arena, clashes, pool == TABLE_NODES ? id : edge_at(layout, id)->end[SOURCE]);
                PUSH(&layout->change_arena, clashes, other);
            }
        }
    }
    return clashes;
}

static struct shelving shelving_of(const struct layout *layout) {
    const struct options *options = options_at(layout);
    const struct totals *totals = totals_at(layout);
    int32_t count = totals->pools[TABLE_REGIONS].alive - totals->boxes + (home_count(layout, TABLE_NODES) > 0);
    double ratio = options->aspect_ratio > 0 ? options->aspect_ratio : USUAL_RATIO;
    coord gap = room_clearance(layout) * 3 / 2;
    bool is_row = count <= FEW_PARTS && options->aspect_ratio <= 0;
    return (struct shelving){{gap, most(gap, options->layer_spacing)},
                             is_row                   ? 0
                             : flows_sideways(layout) ? 1 / ratio
                                                      : ratio};
}

/* One that is drawn afresh keeps the corner of its room, if it had one. */
static int_vector settle_rooms(struct packer *packer) {
    struct layout *layout = packer->layout;
    int_vector settled = {0};
    for (int32_t i = 0; i < packer->plan->tasks.count; i++) {
        const struct task *task = packer->plan->tasks.items[i];
        struct area old;
        if (!task->is_drawn || region_at(layout, task->region)->owner)
            continue;
        if (task->is_located)
            room_set(layout, task->region, &task->area);
        else if (room_of(layout, task->region, &old))
            move_room(packer, task->region, task->area, corner_of(old));
        else
            continue;
        PUSH(&layout->arena, settled, task->region);
    }
    return settled;
}

int_vector pack_parts(struct plan *plan) {
    struct layout *layout = plan->layout;
    struct packer packer = {plan, layout, int_set_new(&layout->change_arena), .shelving = shelving_of(layout)};
    struct int_set crowded = int_set_new(&layout->change_arena);
    int_vector settled = settle_rooms(&packer), waiting = {0};
    FOR_EACH_IN (part, settled) {
        struct arena_mark start = arena_mark(&layout->arena);
        make_room(&packer, part);
        if (rooms_near(layout, room_at(layout, part), part).count)
            int_set_add(&crowded, part);
        arena_release(&layout->arena, start);
    }
    struct area room;
    FOR_EACH_IN (part, plan->new_parts)
        if (!room_of(layout, part, &room) && plan_find_task(plan, part)->is_drawn)
            PUSH(&layout->arena, waiting, part);
    place_new_parts(&packer, waiting);

    for (int32_t i = 0; i < packer.moved.count; i++)
        shift_region(layout, packer.moved.items[i], to_screen(layout, packer.steps.items[i]));
    return crowded.count ? find_clashes(layout, &crowded) : (int_vector){0};
}
