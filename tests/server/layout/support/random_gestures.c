#include "tests/server/layout/support/random_gestures.h"

#include "tests/server/layout/support/plane.h"

static void say_point_near(struct point point, int reach, struct dice *dice, struct script *change) {
    double x = pixels(point.x) + 2 * roll(dice, reach) - reach;
    script_add(change, "%g:%g", x, pixels(point.y) + 2 * roll(dice, reach) - reach);
}

void say_node_gesture(const struct scene *scene, const struct entity *node, struct dice *dice, struct script *change) {
    struct node_drawing drawn;
    layout_node(scene->layout, node->handle, AS_NOW, &drawn);
    int kind = roll(dice, 20);
    script_add(change, "%s(", node->name);
    if (kind < 14) {
        script_add(change, "put=");
        say_point_near((struct point){drawn.box.x, drawn.box.y}, kind < 6 ? 12 : 200, dice, change);
    } else if (kind < 16) {
        script_add(change, "put=none");
    } else if (kind < 19 || node->node.kind == KIND_NODE) {
        script_add(change, node->node.kind == KIND_NODE ? "text=none" : "frame=none");
    } else {
        double width = pixels(drawn.box.width) + roll(dice, 200);
        script_add(change, "frame=%gx%g", width, pixels(drawn.box.height) + roll(dice, 200));
    }
    script_add(change, ") ");
}

void say_edge_gesture(const struct scene *scene, const struct entity *edge, struct dice *dice, struct script *change) {
    struct edge_drawing drawn;
    layout_edge(scene->layout, edge->handle, AS_NOW, &drawn);
    if (drawn.hidden || !drawn.point_count)
        return;
    struct spot ends[2] = {spot_of(drawn.points[0]), spot_of(drawn.points[drawn.point_count - 1])};
    int kind = roll(dice, 6);
    script_add(change, "%s(", edge->name);
    if (kind < 2) {
        script_add(change, "via=%g:%g/", ends[0].at[0], ends[0].at[1]);
        say_point_near(drawn.points[0], 60, dice, change);
        script_add(change, "/");
        say_point_near(drawn.points[drawn.point_count - 1], 60, dice, change);
        script_add(change, "/%g:%g", ends[1].at[0], ends[1].at[1]);
    } else if (kind < 3) {
        script_add(change, "text=");
        say_point_near(drawn.label, 20, dice, change);
    } else {
        script_add(change, kind < 5 ? "via=none" : "text=none");
    }
    script_add(change, ") ");
}
