#include "server/layout/regions/stow.h"

#include <string.h>

#include "server/layout/geometry/drawn.h"
#include "server/layout/model/given.h"
#include "server/layout/regions/plan.h"
#include "server/layout/regions/shift.h"

struct open_box {
    struct box box;
    struct point title;
    struct point collapsed_at; /* its corner just after */
};

struct stowed_route {
    struct box ends[2];
    struct point ports, label;
    struct point points[];
};

enum {
    HEAD_VALUES = sizeof(struct stowed_route) / sizeof(int64_t),
    BOX_VALUES = sizeof(struct open_box) / sizeof(int64_t)
};

static bool is_as_given(const struct edge *edge) {
    return edge->serial > 0 && edge->region != HIDDEN && !edge->lifted_from[SOURCE] && !edge->lifted_from[TARGET];
}

static void stow_route(struct layout *layout, handle id) {
    const struct edge *old = committed_edge(layout, id);
    const struct array *route = table_committed_array(&layout->tables[TABLE_ROUTES], id);
    if (!route)
        return;
    struct arena_mark start = arena_mark(&layout->arena);
    struct stowed_route *stowed = (void *)TAKE(&layout->arena, int64_t, HEAD_VALUES + route->count);
    *stowed = (struct stowed_route){
        {committed_node(layout, old->end[SOURCE])->drawn, committed_node(layout, old->end[TARGET])->drawn},
        {old->port[SOURCE], old->port[TARGET]},
        old->drawn_label};
    memcpy(stowed->points, route->values, (size_t)route->count * sizeof *route->values);
    table_set_array(&layout->arena, &layout->tables[TABLE_STOWED_ROUTES], id, stowed, HEAD_VALUES + route->count);
    arena_release(&layout->arena, start);
}

void stow_collapsed(struct layout *layout) {
    FOR_EACH_IN (id, layout->change.folded) {
        const struct node *node = node_at(layout, id), *old = committed_node(layout, id);
        struct open_box open = {old->drawn, old->drawn_label, box_corner(node->drawn)};
        if (node->collapsed != old->collapsed && old->drawn.width)
            table_set_array(&layout->arena, &layout->tables[TABLE_OPEN_BOXES], id, &open,
                            node->collapsed ? BOX_VALUES : 0);
    }
    FOR_EACH_IN (id, layout->tables[TABLE_EDGES].written) {
        const struct edge *edge = edge_at(layout, id), *old = committed_edge(layout, id);
        if (edge->serial > 0 && is_as_given(old) && !is_as_given(edge))
            stow_route(layout, id);
        else if (is_as_given(edge) && !is_as_given(old))
            table_set_array(&layout->arena, &layout->tables[TABLE_STOWED_ROUTES], id, NULL, 0);
    }
}

/* ---- Giving back ---- */

static const struct open_box *open_box_of(const struct layout *layout, handle id) {
    const struct array *array = table_committed_array(&layout->tables[TABLE_OPEN_BOXES], id);
    return array && array->count == BOX_VALUES ? (const struct open_box *)array->values : NULL;
}

static bool opens(const struct layout *layout, handle id) {
    return committed_node(layout, id)->collapsed && node_at(layout, id)->kind == KIND_GROUP && open_box_of(layout, id);
}

/* How far the groups that were collapsed around it, or it itself, have moved since. False if that is not known. */
static bool step_of(const struct layout *layout, handle id, struct point *step) {
    *step = (struct point){0, 0};
    for (handle at = id;; at = committed_node(layout, at)->parent) {
        const struct node *old = committed_node(layout, at);
        const struct open_box *open = open_box_of(layout, at);
        if (at == id ? opens(layout, at) : old->collapsed) {
            if (!open || node_at(layout, at)->serial <= 0)
                return false;
            /* A group that is opened at a given place takes its inside there. */
            struct node_geometry given = node_given(layout, at);
            *step = point_plus(*step, given.place == GIVEN && !is_hidden(old)
                                          ? point_minus(box_corner(given.box), box_corner(open->box))
                                          : point_minus(box_corner(old->drawn), open->collapsed_at));
        }
        if (!is_hidden(old))
            return true;
    }
}

static void give_node(struct layout *layout, handle id, struct point step) {
    const struct node *node = node_at(layout, id);
    struct box box = opens(layout, id) ? open_box_of(layout, id)->box : node->drawn;
    struct point label = opens(layout, id) ? open_box_of(layout, id)->title : node->drawn_label;
    struct node_geometry *given = node_geometry_to_give(layout, id);
    if (given->place == NOT_GIVEN) {
        given->place = GIVEN;
        given->box.x = box.x + step.x;
        given->box.y = box.y + step.y;
    }
    if (given->label == NOT_GIVEN && given->place == GIVEN && node->label_width && (label.x || label.y)) {
        given->label = GIVEN;
        given->label_corner = point_plus(label, point_minus(box_corner(given->box), box_corner(box)));
    }
    for (int axis = 0; axis < 2 && is_container(node); axis++) {
        if (given->size[axis] == NOT_GIVEN) {
            given->size[axis] = GIVEN;
            *(axis ? &given->box.height : &given->box.width) = axis ? box.height : box.width;
        }
    }
}

/* How far that end has moved; false if it has changed in another way. */
static bool end_step(const struct layout *layout, handle id, struct box was, struct point *step) {
    const struct node *node = node_at(layout, id);
    struct node_geometry given = node_given(layout, id);
    struct point size = is_container(node) ? (struct point){given.size[0] ? given.box.width : node->drawn.width,
                                                            given.size[1] ? given.box.height : node->drawn.height}
                                           : (struct point){node->width, node->height};
    *step = point_minus(box_corner(given.place == GIVEN ? given.box : node->drawn), box_corner(was));
    return size.x == was.width && size.y == was.height &&
           (given.place == GIVEN || !is_hidden(committed_node(layout, id)));
}

static void give_route(struct layout *layout, handle id) {
    const struct edge *edge = edge_at(layout, id);
    const struct array *array = table_array(&layout->tables[TABLE_STOWED_ROUTES], id);
    if (!array || array->count < HEAD_VALUES + 4 || edge_given(layout, id).route)
        return;
    const struct stowed_route *stowed = (const void *)array->values;
    int32_t count = (int32_t)(array->count - HEAD_VALUES) / 2;
    struct point steps[2];
    for (int end = SOURCE; end <= TARGET; end++)
        if (!end_step(layout, edge->end[end], stowed->ends[end], &steps[end]) ||
            edge->port[end] != along(stowed->ports, end))
            return;
    if (!same_point(steps[SOURCE], steps[TARGET]) || (is_curved(layout) && count % 3 != 1))
        return;

    struct point *points = TAKE(&layout->change_arena, struct point, count);
    bool is_square = true;
    for (int32_t i = 0; i < count; i++) {
        points[i] = point_plus(stowed->points[i], steps[SOURCE]);
        is_square &= !i || points[i].x == points[i - 1].x || points[i].y == points[i - 1].y;
    }
    if (!is_square && is_orthogonal(layout))
        return;
    struct edge_geometry *given = edge_geometry_to_give(layout, id);
    given->route = GIVEN;
    given->points = (struct span){(const char *)points, (size_t)count * sizeof *points};
    if (given->label == NOT_GIVEN && has_label(edge)) {
        given->label = GIVEN;
        given->label_corner = point_plus(stowed->label, steps[SOURCE]);
    }
}

static bool comes_back(const struct layout *layout, handle id) {
    return shows(layout, TABLE_NODES, id) && (is_hidden(committed_node(layout, id)) || opens(layout, id));
}

/* Whether its old drawing still fits it. */
static bool is_as_drawn(const struct layout *layout, handle id) {
    const struct node *node = node_at(layout, id), *old = committed_node(layout, id);
    if (old->serial <= 0 || !old->drawn.width || old->parent != node->parent)
        return false;
    if (is_container(node))
        return is_container(old) ? !old->collapsed : opens(layout, id);
    return old->drawn.width == node->width && old->drawn.height == node->height;
}

void stow_give_back(struct layout *layout) {
    VECTOR(struct point) steps = {0};
    int_vector nodes = {0};
    /* The containers that hold something that must be placed anew, and so are fitted to their members. */
    struct int_set refitted = int_set_new(&layout->arena);
    if (!layout->change.folded.count)
        return;
    FOR_EACH_IN (id, layout->tables[TABLE_NODES].written) {
        struct point step;
        if (comes_back(layout, id) && is_as_drawn(layout, id) && step_of(layout, id, &step)) {
            PUSH(&layout->arena, nodes, id);
            PUSH(&layout->arena, steps, step);
        } else if (shows(layout, TABLE_NODES, id) &&
                   (comes_back(layout, id) || committed_node(layout, id)->parent != node_at(layout, id)->parent)) {
            for (handle above = node_at(layout, id)->parent; above; above = node_at(layout, above)->parent)
                int_set_add(&refitted, above);
        }
    }
    for (int32_t i = 0; i < nodes.count; i++) {
        if (!int_set_has(&refitted, nodes.items[i])) {
            give_node(layout, nodes.items[i], steps.items[i]);
            continue;
        }
        struct node_geometry *given = node_geometry_to_give(layout, nodes.items[i]);
        for (int axis = 0; axis < 2; axis++)
            given->size[axis] = given->size[axis] == NOT_GIVEN ? HANDED_BACK : given->size[axis];
    }
    FOR_EACH_IN (id, layout->tables[TABLE_EDGES].written)
        if (is_as_given(edge_at(layout, id)) && !is_as_given(committed_edge(layout, id)))
            give_route(layout, id);
}
