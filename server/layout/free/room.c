#include "server/layout/free/room.h"

#include "server/layout/free/move.h"
#include "server/layout/geometry/index.h"
#include "server/layout/model/given.h"
#include "server/layout/model/records.h"

/* The server puts no node nearer to another than the spacing over this. */
enum { CROWDED_SHARE = 2 };
/* Of making room for what grew to make room. */
enum { MOST_ROUNDS = 8 };
/* For a node that the server places, pushing another along the flow is so much dearer: it would leave its row, and
 * hide behind the new one. */
static const double OUT_OF_ROW_SURCHARGE = 8;
/* For pushing a node's successor anywhere but on along the flow, or its predecessor anywhere but back. */
static const double OUT_OF_FLOW_SURCHARGE = 3;

/* ---- Within its parent ---- */

static coord overhang(struct area box, struct area parent, struct heading heading) {
    return front_of(box, heading) - front_of(parent, heading);
}

/* Somebody drew it so. */
static bool hung_over_before(const struct layout *layout, handle id, struct heading heading) {
    const struct node *old = node_before(layout, id);
    if (!old || old->parent != node_at(layout, id)->parent)
        return false;
    coord before = overhang(area_of_box(old->drawn), area_of_box(node_before(layout, old->parent)->drawn), heading);
    return before > HAIR;
}

/* On that side, whether it covers one of its parent's ports. */
static bool is_on_port(struct layout *layout, handle id, struct heading heading) {
    handle parent = node_at(layout, id)->parent;
    for (int32_t port = 0; port < drawn_port_count(layout, parent); port++) {
        enum side side;
        struct area area = drawn_port(layout, parent, port, &side);
        if (side == side_ahead(heading) && extent_on(area, heading.axis) &&
            areas_overlap(area, footprint_hull(footprint_of(layout, id, AS_NOW))))
            return true;
    }
    return false;
}

static void hold_in_parent(struct arranger *arranger, handle id, struct heading heading) {
    struct layout *layout = arranger->layout;
    const struct node *node = node_at(layout, id);
    bool on_port = is_on_port(layout, id, heading);
    struct area own = on_port ? footprint_hull(footprint_of(layout, id, AS_NOW)) : drawn_box(layout, id);
    coord over = overhang(own, drawn_box(layout, node->parent), heading),
          margin = inner_margin(layout, node->parent, heading, (enum node_kind)node->kind);
    /* A person may put it as near to the border as they like. */
    bool keeps_margin = int_set_has(&arranger->inserted, id) || on_port;
    if (over + (keeps_margin ? margin : 0) <= HAIR || (!keeps_margin && hung_over_before(layout, id, heading)))
        return;

    struct demand grow = single_demand(layout, heading, (struct shove){node->parent, true, over + margin}, id);
    grow.passes_cause = true;
    if (push_try(arranger, &grow, 1) || over <= HAIR)
        return;
    /* Then what is in the parent's way must go some other way. */
    grow.overruns = true;
    if (push_try(arranger, &grow, 1))
        return;
    struct demand retreat = single_demand(layout, opposite(heading), (struct shove){id, false, over}, NO_HANDLE);
    push_try(arranger, &retreat, 1);
}

/* ---- Among its neighbours ---- */

static bool footprints_overlap(footprint a, footprint b) {
    for (int32_t i = 0; i < a.count; i++)
        for (int32_t j = 0; j < b.count; j++)
            if (areas_overlap(area_grown(a.items[i], -HAIR / 2), b.items[j]))
                return true;
    return false;
}

static bool overlapped_before(const struct arranger *arranger, handle a, handle b) {
    struct layout *layout = arranger->layout;
    const struct node *old[] = {node_before(layout, a), node_before(layout, b)};
    if (!old[0] || !old[1] || int_set_has(&arranger->inserted, a) || int_set_has(&arranger->inserted, b) ||
        old[0]->parent != node_at(layout, a)->parent || old[1]->parent != node_at(layout, b)->parent)
        return false;
    return footprints_overlap(footprint_of(layout, a, AS_COMMITTED), footprint_of(layout, b, AS_COMMITTED));
}

/* Whether a container around it is in the way too, and will take it along. A member of `parent` stays within that, so
 * what lies outside is for the parent to push. */
static bool is_spoken_for(const struct arranger *arranger, handle other, handle parent, struct area box) {
    const struct layout *layout = arranger->layout;
    handle around = node_at(layout, other)->parent;
    if (around && !node_within(layout, parent, around) && is_placed(arranger, around) &&
        areas_overlap(drawn_box(layout, around), box) &&
        !(parent && areas_overlap(drawn_box(layout, parent), area_grown(drawn_box(layout, around), -PIXEL))))
        return true;
    return parent && !node_within(layout, other, parent) &&
           !areas_overlap(drawn_box(layout, parent), area_grown(drawn_box(layout, other), -PIXEL));
}

/* The four ways to push the other clear of the box. */
static int add_demands(const struct arranger *arranger, struct area box, handle other, handle cause,
                       struct demand *demands) {
    struct layout *layout = arranger->layout;
    struct area hull = footprint_hull(footprint_of(layout, other, AS_NOW));
    struct options options = options_within(layout, node_at(layout, other)->parent);
    struct heading flow = heading_of(options.direction);
    bool is_servers_choice =
        !cause || int_set_has(&arranger->inserted, cause) || int_set_has(&arranger->inserted, other);
    handle edge = cause ? layout_next_edge(layout, cause, NO_HANDLE) : NO_HANDLE;
    while (edge && edge_other_end(layout, edge, cause) != other)
        edge = layout_next_edge(layout, cause, edge);

    for (int i = 0; i < HEADING_COUNT; i++) {
        struct heading heading = heading_number(i);
        coord gap = most(options.node_spacing, edge ? edge_gap(layout, edge, heading.axis, options.layer_spacing) : 0);
        struct shove shove = {other, false, front_of(box, heading) + gap - back_of(hull, heading)};
        demands[i] = single_demand(layout, heading, shove, cause);
        bool is_along = heading.axis == flow.axis;
        if (is_servers_choice)
            demands[i].surcharge = is_along ? OUT_OF_ROW_SURCHARGE : 0;
        else if (edge && !(is_along && (edge_at(layout, edge)->end[SOURCE] == cause) == (heading.way == flow.way)))
            demands[i].surcharge = OUT_OF_FLOW_SURCHARGE;
    }
    return HEADING_COUNT;
}

/* Of the demands that part two old nodes, those that leave them on the sides where they were. */
static int keep_sides(const struct layout *layout, struct demand *demands, int count) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
        const struct node *stays = node_before(layout, demands[i].cause),
                          *goes = node_before(layout, demands[i].shoves.items[0].node);
        if (!stays || !goes ||
            back_of(area_of_box(goes->drawn), demands[i].heading) <
                front_of(area_of_box(stays->drawn), demands[i].heading) - HAIR)
            continue;
        struct demand first = demands[kept];
        demands[kept++] = demands[i];
        demands[i] = first;
    }
    return kept;
}

static bool may_be_lifted(struct arranger *arranger, handle node) {
    FOR_EACH_OF (id, subtree_of(arranger->layout, node))
        if (int_set_has(&arranger->inserted, id) || !may_move(arranger, id, AXIS_X) || !may_move(arranger, id, AXIS_Y))
            return false;
    return node_at(arranger->layout, node)->kind != KIND_LANE;
}

static void part(struct arranger *arranger, handle intruder, handle other) {
    struct layout *layout = arranger->layout;
    const handle pair[] = {intruder, other};
    struct demand demands[2 * HEADING_COUNT];
    int count = 0;
    for (int i = 0; i < 2; i++) {
        const struct node *goes = node_at(layout, pair[!i]);
        if (goes->kind != KIND_LANE || !goes->parent)
            count += add_demands(arranger, footprint_hull(footprint_of(layout, pair[i], AS_NOW)), pair[!i], pair[i],
                                 demands + count);
    }
    bool has_come = node_given(layout, intruder).place == GIVEN || int_set_has(&arranger->inserted, intruder);
    bool has_grown = node_before(layout, intruder) &&
                     !same_size(area_of_box(node_before(layout, intruder)->drawn), drawn_box(layout, intruder));
    int preferred = has_come && !has_grown ? 0 : keep_sides(layout, demands, count);
    if (push_try(arranger, demands, preferred) || push_try(arranger, demands + preferred, count - preferred))
        return;

    handle leaves = may_be_lifted(arranger, other) ? other : intruder;
    if (may_be_lifted(arranger, leaves))
        FOR_EACH_OF (id, subtree_of(layout, leaves))
            node_lift(arranger, id);
}

static bool intrudes_on(struct arranger *arranger, handle id, handle other) {
    struct layout *layout = arranger->layout;
    if (!is_placed(arranger, id) || !is_placed(arranger, other) || are_related(layout, id, other) ||
        (int_set_has(&arranger->held, id) && int_set_has(&arranger->held, other)))
        return false;
    handle parent = node_at(layout, id)->parent;
    return footprints_overlap(footprint_of(layout, id, AS_NOW), footprint_of(layout, other, AS_NOW)) &&
           !is_spoken_for(arranger, other, parent && is_placed(arranger, parent) ? parent : NO_HANDLE,
                          drawn_box(layout, id)) &&
           !overlapped_before(arranger, id, other);
}

static void make_room_for(struct arranger *arranger, handle id) {
    struct layout *layout = arranger->layout;
    const struct node *node = node_at(layout, id);
    for (int i = 0; i < HEADING_COUNT && node->parent && node->kind != KIND_LANE && is_placed(arranger, node->parent);
         i++)
        hold_in_parent(arranger, id, heading_number(i));

    /* A push adds no overlap, so one look finds them all. */
    FOR_EACH_OF (other, index_nodes_in(layout, footprint_hull(footprint_of(layout, id, AS_NOW))))
        if (intrudes_on(arranger, id, other))
            part(arranger, id, other);
}

void room_clear(struct arranger *arranger, struct area area, handle other, int_vector anchors) {
    struct demand demands[HEADING_COUNT];
    for (int i = 0, count = add_demands(arranger, area, other, NO_HANDLE, demands); i < count; i++)
        demands[i].anchors = anchors;
    push_try(arranger, demands, HEADING_COUNT);
}

void room_make(struct arranger *arranger) {
    struct layout *layout = arranger->layout;
    /* A container may grow again after its turn. */
    for (int round = 0; round < MOST_ROUNDS && arranger->intruders.count; round++) {
        struct int_set intruders = arranger->intruders;
        arranger->intruders = int_set_new(&layout->change_arena);
        FOR_EACH_IN (id, intruders) {
            struct arena_mark start = arena_mark(&layout->arena);
            if (is_placed(arranger, id))
                make_room_for(arranger, id);
            arena_release(&layout->arena, start);
        }
    }
    int_set_clear(&arranger->intruders);
}

/* ---- What it would cost ---- */

static price price_of(struct arranger *arranger, const struct demand *demands, int count, price limit) {
    struct push push;
    return push_find(arranger, demands, count, limit, &push) ? push.price : ANY_PRICE;
}

price room_price(struct arranger *arranger, struct area box, handle parent, price limit) {
    struct layout *layout = arranger->layout;
    struct arena_mark start = arena_mark(&layout->arena);
    price sum = 0;
    for (int i = 0; i < HEADING_COUNT && parent && sum <= limit; i++) {
        struct heading heading = heading_number(i);
        coord over = overhang(box, drawn_box(layout, parent), heading),
              margin = inner_margin(layout, parent, heading, KIND_NODE);
        struct demand grow = single_demand(layout, heading, (struct shove){parent, true, over + margin}, NO_HANDLE);
        if (over + margin > HAIR)
            sum += price_of(arranger, &grow, 1, limit - sum);
    }

    struct area wanted = area_grown(box, options_within(layout, parent).node_spacing / CROWDED_SHARE);
    FOR_EACH_OF (other, index_nodes_in(layout, wanted)) {
        if (sum > limit || !is_placed(arranger, other) || node_within(layout, parent, other) ||
            is_spoken_for(arranger, other, parent, box))
            continue;
        footprint parts = footprint_of(layout, other, AS_NOW);
        if (!footprints_overlap((footprint){&wanted, 1, 1}, parts))
            continue;
        struct demand demands[HEADING_COUNT];
        bool pushes = footprints_overlap((footprint){&box, 1, 1}, parts) && node_at(layout, other)->kind != KIND_LANE;
        sum += pushes ? price_of(arranger, demands, add_demands(arranger, box, other, NO_HANDLE, demands), limit - sum)
                      : ANY_PRICE;
    }
    arena_release(&layout->arena, start);
    return sum > limit ? ANY_PRICE : least(sum, ANY_PRICE);
}
