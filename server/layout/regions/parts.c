#include "server/layout/regions/parts.h"

#include "server/layout/geometry/drawn.h"
#include "server/layout/regions/join.h"
#include "server/layout/regions/rooms.h"
#include "server/layout/regions/tree.h"

enum { NO_PART = -2 };
/* Where the largest of many parts that join has less than this share of their nodes, they are drawn afresh. */
enum { MANY_JOINED = 4, SHARE_WORTH_KEEPING = 3 };

bool is_one_part(const struct layout *layout) {
    const struct options *options = options_at(layout);
    return options->packing == PACKING_ROW || options->max_layer_nodes || options->max_width ||
           totals_at(layout)->lanes.first || totals_at(layout)->outermost_constraints;
}

static bool had_no_part(const struct plan *plan, handle id) {
    const struct layout *layout = plan->layout;
    const struct node *old = committed_node(layout, id);
    return plan->regroups || (!plan->is_sequel && (old->serial <= 0 || is_hidden(old)));
}

static int32_t find_key(struct parts *parts, int32_t key) {
    if (int_set_add(&parts->keys, key))
        PUSH(&parts->plan->layout->change_arena, parts->unions,
             (struct union_of_parts){parts->unions.count, NO_PART, .first_serial = INT32_MAX});
    struct union_of_parts *unions = parts->unions.items;
    int32_t at = int_set_find(&parts->keys, key);
    while (unions[at].leader != at)
        at = unions[at].leader = unions[unions[at].leader].leader;
    return at;
}

static int32_t key_of(const struct parts *parts, handle node) {
    const struct layout *layout = parts->plan->layout;
    return had_no_part(parts->plan, node) ? node : -1 - region_part(layout, node_at(layout, node)->region);
}

static void unite(struct parts *parts, int32_t key, int32_t other) {
    if (key == other)
        return;
    int32_t a = find_key(parts, key), b = find_key(parts, other);
    parts->unions.items[most(a, b)].leader = (int32_t)least(a, b);
}

static void unite_nodes(struct parts *parts, handle a, handle b) {
    unite(parts, key_of(parts, a), key_of(parts, b));
}

static void unite_by_records(struct parts *parts) {
    struct plan *plan = parts->plan;
    const struct layout *layout = plan->layout;
    FOR_EACH_IN (id, plan->strays) {
        find_key(parts, key_of(parts, id));
        if (node_at(layout, id)->parent)
            unite_nodes(parts, id, node_at(layout, id)->parent);
    }
    FOR_EACH_IN (id, plan->dirty[TABLE_EDGES])
        if (shows(layout, TABLE_EDGES, id))
            unite_nodes(parts, edge_at(layout, id)->end[SOURCE], edge_at(layout, id)->end[TARGET]);
    FOR_EACH_IN (id, plan->dirty[TABLE_CONSTRAINTS])
        FOR_EACH_NAMED (mention, layout, id)
            unite_nodes(parts, mention_at(layout, mention)->node, constraint_node(layout, id, 0));
    for (int32_t i = 0; i < plan->clashes.count; i += 2)
        unite_nodes(parts, plan->clashes.items[i], plan->clashes.items[i + 1]);
}

/* All that is new and has a hint is one part, since only rows can keep it apart; and a graph that is one stays so.
 * Parts that are pinned somewhere keep their own layers, unless they turn out to clash. */
static void unite_by_place(struct parts *parts, handle id, handle *first) {
    struct layout *layout = parts->plan->layout;
    struct point corner;
    if (!shows(layout, TABLE_NODES, id) || !plan_place_of(parts->plan, id, &corner))
        return;
    int32_t key = key_of(parts, id), own = find_key(parts, key);
    parts->unions.items[own].anchored = parts->anchored = true;
    bool joins_others = key > 0 && plan_hint(parts->plan, id);
    if (joins_others && *first)
        unite_nodes(parts, id, *first);
    *first = joins_others ? id : *first;
    if (parts->plan->regroups || !totals_at(layout)->parts.first) {
        if (!parts->plan->regroups && parts->home_size)
            unite(parts, key, -1 - HOME);
        return;
    }
    struct area area = area_in_frame(layout, area_at(corner, node_at(layout, id)->width, node_at(layout, id)->height));
    FOR_EACH_OF (part, rooms_near(layout, area, NO_PART))
        unite(parts, key, -1 - part);
}

static void unite_all(struct parts *parts) {
    const struct layout *layout = parts->plan->layout;
    if (parts->home_size)
        find_key(parts, -1 - HOME);
    FOR_EACH_PART(part, layout)
    if (region_at(layout, part)->node_count)
        find_key(parts, -1 - part);
    for (int32_t i = 0; i < parts->unions.count; i++)
        parts->unions.items[i].leader = 0;
}

static int32_t size_of(const struct parts *parts, int32_t part) {
    return part == HOME ? parts->home_size : region_at(parts->plan->layout, part)->node_count;
}

/* A pinned part cannot come to the other. The home region's rows cost least. */
static int64_t claim_of(const struct parts *parts, int32_t part) {
    return (region_pin(parts->plan->layout, part) ? INT32_MAX : 0) + (int64_t)size_of(parts, part) * 2 + (part == HOME);
}

static void sum_up(struct parts *parts) {
    const struct layout *layout = parts->plan->layout;
    for (int32_t i = 0; i < parts->keys.count; i++) {
        int32_t key = parts->keys.items[i], part = -1 - key;
        struct union_of_parts *whole = &parts->unions.items[find_key(parts, key)];
        whole->anchored |= parts->unions.items[i].anchored;
        if (key > 0) {
            whole->size++;
            whole->first_serial = (int32_t)least(whole->first_serial, node_at(layout, key)->serial);
            continue;
        }
        whole->size += size_of(parts, part);
        whole->joined++;
        whole->pinned |= region_pin(layout, part) != NO_HANDLE;
        if (whole->part == NO_PART || claim_of(parts, part) > claim_of(parts, whole->part))
            whole->part = part;
    }
}

static void make_new_parts(struct parts *parts, bool home_is_vacant) {
    struct plan *plan = parts->plan;
    struct layout *layout = plan->layout;
    keyed_vector fresh = {0};
    const struct union_of_parts *largest = NULL;
    for (int32_t i = 0; i < parts->unions.count; i++) {
        const struct union_of_parts *whole = &parts->unions.items[i];
        if (whole->leader != i || whole->part != NO_PART)
            continue;
        PUSH(&layout->arena, fresh, (struct keyed){whole->first_serial, i});
        largest = !largest || whole->size > largest->size ? whole : largest;
    }
    sort_keyed(&layout->arena, fresh.items, fresh.count);
    /* The home region cannot be moved, and would take the aspect ratio for its own. */
    bool is_alone = fresh.count == 1;
    home_is_vacant =
        home_is_vacant && !totals_at(layout)->parts.first && (is_alone || options_at(layout)->aspect_ratio <= 0);
    for (int32_t i = 0; i < fresh.count; i++) {
        struct union_of_parts *whole = &parts->unions.items[fresh.items[i].item];
        bool is_home = home_is_vacant && (parts->anchored ? whole->anchored : whole == largest);
        home_is_vacant &= !is_home;
        whole->part = is_home ? HOME : region_new(layout, NO_HANDLE);
        plan_task(plan, whole->part)->afresh = !(is_home && (is_alone || whole->anchored));
        PUSH(&layout->change_arena, plan->new_parts, whole->part);
        if (whole->part != HOME)
            region_edit(layout, whole->part)->takes_aspect =
                plan->regroups && 2 * whole->size > totals_at(layout)->pools[TABLE_NODES].alive;
    }
}

static void move_the_joining(struct parts *parts) {
    struct plan *plan = parts->plan;
    struct layout *layout = plan->layout;
    FOR_EACH_IN (key, parts->keys) {
        const struct union_of_parts *whole = &parts->unions.items[find_key(parts, key)];
        if (whole->anchored)
            plan_task(plan, whole->part)->anchored = true;
        if (key > 0 || whole->part == -1 - key)
            continue;
        int_vector nodes = region_nodes(layout, -1 - key);
        int_set_add_all(&plan->strays, nodes);
        if (whole->joined >= MANY_JOINED && !whole->pinned && !whole->anchored && plan->demand.stability < 1 &&
            size_of(parts, whole->part) * SHARE_WORTH_KEEPING < whole->size)
            plan_task(plan, whole->part)->afresh = true;
        else
            join_prepare(plan, nodes, whole->part, whole->anchored);
    }
}

struct parts parts_join(struct plan *plan) {
    struct layout *layout = plan->layout;
    struct parts parts = {plan, home_count(layout, TABLE_NODES), .keys = int_set_new(&layout->change_arena)};
    FOR_EACH_IN (id, plan->strays)
        parts.home_size -= had_no_part(plan, id);

    unite_by_records(&parts);
    handle first_placed = NO_HANDLE;
    FOR_EACH_IN (id, plan->hinted)
        unite_by_place(&parts, id, &first_placed);
    FOR_EACH_IN (id, plan->new_constraints)
        if (shows(layout, TABLE_CONSTRAINTS, id))
            unite_by_place(&parts, constraint_node(layout, id, 0), &first_placed);
    if (is_one_part(layout))
        unite_all(&parts);

    sum_up(&parts);
    make_new_parts(&parts, !parts.home_size && !int_set_has(&parts.keys, -1 - HOME));
    move_the_joining(&parts);
    return parts;
}

int32_t parts_find(struct parts *parts, handle node) {
    int32_t key = key_of(parts, node);
    return int_set_has(&parts->keys, key) ? parts->unions.items[find_key(parts, key)].part : -1 - key;
}
