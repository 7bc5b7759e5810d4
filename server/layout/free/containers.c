#include "server/layout/free/containers.h"

#include "server/layout/free/move.h"
#include "server/layout/model/given.h"
#include "server/layout/model/records.h"

/* False if no member has a place. */
static bool hull_of_members(const struct arranger *arranger, handle id, struct area *hull) {
    const struct layout *layout = arranger->layout;
    bool any = false;
    FOR_EACH_MEMBER (member, layout, node_at(layout, id)->members) {
        if (!is_placed(arranger, member))
            continue;
        enum node_kind kind = (enum node_kind)node_at(layout, member)->kind;
        struct area room = drawn_box(layout, member);
        if (kind != KIND_LANE)
            room = footprint_hull(footprint_of(arranger->layout, member, AS_NOW));
        for (int i = 0; i < HEADING_COUNT; i++)
            room = area_advanced(room, heading_number(i), inner_margin(layout, id, heading_number(i), kind));
        *hull = any ? area_joined(*hull, room) : room;
        any = true;
    }
    return any;
}

static void fit(struct arranger *arranger, handle id) {
    const struct layout *layout = arranger->layout;
    struct node_geometry given = node_given(layout, id);
    struct area box = area_of_box(given.box), members = box, old = drawn_box(layout, id);
    bool has_members = hull_of_members(arranger, id, &members);
    bool is_resized = node_before(layout, id) && given.place != HANDED_BACK &&
                      (given.size[AXIS_X] == HANDED_BACK || given.size[AXIS_Y] == HANDED_BACK);
    if (!has_members && given.place != GIVEN && !is_resized)
        return;

    for (int axis = AXIS_X; axis <= AXIS_Y; axis++) {
        coord *range = range_on(&box, axis), size = extent_on(box, axis);
        bool keeps_size = is_resized && given.size[axis] == NOT_GIVEN;
        if (given.place != GIVEN)
            range[0] = border_of(has_members && !keeps_size ? members : old, axis, 0);
        if (keeps_size)
            size = extent_on(old, axis);
        else if (given.size[axis] != GIVEN)
            size = most(along_axis(least_container_size(layout, id), axis),
                        has_members ? border_of(members, axis, 1) - range[0] : 0);
        range[1] = range[0] + size;
    }
    move_one(arranger, id, box);
    int_set_add(&arranger->intruders, id);
}

void containers_fit(struct arranger *arranger) {
    FOR_EACH_OF (id, containers_around(arranger->layout, AS_VECTOR(arranger->waiting)))
        if (!is_placed(arranger, id))
            fit(arranger, id);
}
