#include "tests/server/layout/support/random_edits.h"

#include <stdlib.h>
#include <string.h>

#include "tests/server/layout/support/random_gestures.h"

struct author {
    const struct scene *scene;
    struct dice *dice;
    unsigned features;
    int names;
    struct script change, settings;
};

enum { NODES = 1U << KIND_NODE, GROUPS = 1U << KIND_GROUP, LANES = 1U << KIND_LANE };

#define SAY(author, ...) script_add(&(author)->change, __VA_ARGS__)
#define SET(author, ...) script_add(&(author)->settings, "," __VA_ARGS__)

/* Ends a statement with the settings gathered for it. */
static void finish(struct author *author) {
    if (author->settings.length)
        SAY(author, "(%s)", author->settings.chars + 1);
    SAY(author, " ");
    author->settings.length = 0;
}

static bool chance(struct author *author, unsigned feature, int count) {
    return (author->features & feature) == feature && one_in(author->dice, count);
}

/* NULL if there is none. `kinds` is for nodes. */
static const struct entity *any(struct author *author, enum entity_kind kind, unsigned kinds) {
    int count = 0;
    FOR_EACH_ENTITY (entity, author->scene, kind)
        count += kind != ENTITY_NODE || (kinds >> entity->node.kind & 1U);
    int wanted = count ? roll(author->dice, count) : 0;
    FOR_EACH_ENTITY (entity, author->scene, kind)
        if ((kind != ENTITY_NODE || (kinds >> entity->node.kind & 1U)) && wanted-- == 0)
            return entity;
    return NULL;
}

static const struct entity *any_end(struct author *author) {
    const struct entity *container = chance(author, WITH_RIMS, 5) ? any(author, ENTITY_NODE, GROUPS | LANES) : NULL;
    return container ? container : any(author, ENTITY_NODE, NODES);
}

static struct node_drawing drawing_of(const struct author *author, const struct entity *node) {
    struct node_drawing drawing;
    layout_node(author->scene->layout, node->handle, AS_NOW, &drawing);
    return drawing;
}

/* Most often a plain node within so many layers. */
static const struct entity *any_near(struct author *author, const struct entity *node, int layers) {
    const struct entity *other = NULL;
    for (int tries = 0; tries < 6; tries++) {
        other = any(author, ENTITY_NODE, NODES);
        if (other && other != node && abs(drawing_of(author, other).layer - drawing_of(author, node).layer) <= layers)
            break;
    }
    return other == node ? NULL : other;
}

static double length(struct author *author, int low, int high) {
    static const double extremes[] = {0, 0, 0.01, 1, 3.33, 7, 2500, 100000};
    return chance(author, WITH_EXTREMES, 5) ? ANY_OF(author->dice, extremes) : low + roll(author->dice, high - low + 1);
}

static void set_size(struct author *author, const char *key, int low, int width, int height) {
    double first = length(author, low, width);
    SET(author, "%s=%gx%g", key, first, length(author, low, height));
}

static void set_place(struct author *author) {
    const struct entity *near = any(author, ENTITY_NODE, NODES);
    struct box box = near ? drawing_of(author, near).box : (struct box){0};
    int x = (int)(box.x / PIXEL) + 2 * roll(author->dice, 200) - 200;
    SET(author, "at=%d:%d", x, (int)(box.y / PIXEL) + 2 * roll(author->dice, 200) - 200);
}

static void set_parent(struct author *author, unsigned kinds) {
    const struct entity *parent = any(author, ENTITY_NODE, kinds);
    SET(author, "in=%s", parent && !one_in(author->dice, 6) ? parent->name : "");
}

static void set_ports(struct author *author) {
    static const char *const sides[] = {"top", "bottom", "left", "right"};
    static const double offsets[] = {0.5, 0.25, 0.75, 0, 1};
    for (int i = 0, count = 1 + roll(author->dice, 4), side = 0; i < count; i++) {
        side = (side + roll(author->dice, 4)) % 4;
        SET(author, "port=%s:%g", sides[side], offsets[roll(author->dice, author->features & WITH_EXTREMES ? 5 : 3)]);
        if (one_in(author->dice, 3))
            script_add(&author->settings, ":%1$dx%1$d", 6 + roll(author->dice, 20));
        if (chance(author, WITH_CAPTIONS, 3))
            set_size(author, "port_label", 10, 60, 20);
    }
    if (chance(author, WITH_BOXES, 2))
        SET(author, "sliding");
}

static void set_looks(struct author *author) {
    static const char *const shapes[] = {"box", "ellipse", "diamond"};
    if (chance(author, WITH_SHAPES, 2))
        set_size(author, "size", 20, 200, 120);
    if (chance(author, WITH_SHAPES, 3))
        SET(author, "%s", ANY_OF(author->dice, shapes));
    if (chance(author, WITH_LABELS, 6))
        set_size(author, "label", 10, 120, 40);
    if (chance(author, WITH_PORTS, 3))
        set_ports(author);
    if (chance(author, WITH_HINTS, 4))
        set_place(author);
}

static void set_edge(struct author *author, const struct entity *source, const struct entity *target) {
    static const double weights[] = {0, 0.1, 3, 10, 100000};
    static const int lengths[] = {0, 0, 1, 2, 3};
    if (chance(author, WITH_TANGLES, 8))
        SET(author, "weight=%g", ANY_OF(author->dice, weights));
    if (chance(author, WITH_TANGLES, 6))
        SET(author, "min=%d", ANY_OF(author->dice, lengths));
    if (chance(author, WITH_TANGLES, 8))
        SET(author, "%s", one_in(author->dice, 4) ? "strong" : "weak");
    if (chance(author, WITH_LABELS, 3))
        set_size(author, "label", 10, 120, 40);
    if (chance(author, WITH_CAPTIONS, 3))
        set_size(author, one_in(author->dice, 2) ? "head" : "tail", 10, 60, 20);
    if (source && source->node.port_count)
        SET(author, "from=%d", roll(author->dice, source->node.port_count + 1) - 1);
    if (target && target->node.port_count)
        SET(author, "to=%d", roll(author->dice, target->node.port_count + 1) - 1);
    finish(author);
}

/* ---- Kinds of edit ---- */

static int new_node(struct author *author) {
    SAY(author, "n%d", ++author->names);
    set_looks(author);
    if (author->features & (WITH_GROUPS | WITH_LANES) && !one_in(author->dice, 4))
        set_parent(author, GROUPS | LANES);
    finish(author);
    return author->names;
}

static void add_node(struct author *author) {
    const struct entity *other = any_end(author);
    int name = new_node(author);
    if (!other || one_in(author->dice, 8))
        return;
    bool leads = one_in(author->dice, 4);
    if (leads)
        SAY(author, "n%d>%s", name, other->name);
    else
        SAY(author, "%s>n%d", other->name, name);
    set_edge(author, leads ? NULL : other, leads ? other : NULL);
}

static void add_edge(struct author *author) {
    const struct entity *source = any_end(author), *target = any_end(author);
    const struct entity *twin = chance(author, WITH_TANGLES, 4) ? any(author, ENTITY_EDGE, 0) : NULL;
    if (twin) {
        bool opposite = one_in(author->dice, 2);
        source = &author->scene->now[opposite ? twin->edge.target : twin->edge.source];
        target = &author->scene->now[opposite ? twin->edge.source : twin->edge.target];
    }
    target = chance(author, WITH_TANGLES, 10) ? source : target;
    if (!source || !target || (source == target && !(author->features & WITH_TANGLES)))
        return;
    SAY(author, "%s>%s", source->name, target->name);
    if (twin || source == target)
        SAY(author, "#%d", roll(author->dice, 6));
    set_edge(author, source, target);
}

static void split_edge(struct author *author) {
    const struct entity *edge = any(author, ENTITY_EDGE, 0);
    if (edge)
        SAY(author, "-%s %s>n%d>%s ", edge->name, author->scene->now[edge->edge.source].name, new_node(author),
            author->scene->now[edge->edge.target].name);
}

static void update_node(struct author *author) {
    const struct entity *node = any(author, ENTITY_NODE, NODES);
    if (!node)
        return;
    SAY(author, "%s", node->name);
    if (node->node.port_count && one_in(author->dice, 2))
        SET(author, "portless");
    if (node->node.label_width && one_in(author->dice, 2))
        SET(author, "label=0x0");
    set_looks(author);
    finish(author);
}

static void update_edge(struct author *author) {
    const struct entity *edge = any(author, ENTITY_EDGE, 0), *end = any_end(author);
    if (!edge)
        return;
    SAY(author, "%s", edge->name);
    if (end && one_in(author->dice, 3)) {
        SET(author, "%s=%s,from=-1,to=-1", one_in(author->dice, 2) ? "source" : "target", end->name);
        set_edge(author, NULL, NULL);
        return;
    }
    if (edge->edge.label_width)
        SET(author, "label=0x0");
    set_edge(author, &author->scene->now[edge->edge.source], &author->scene->now[edge->edge.target]);
}

static void remove_something(struct author *author) {
    const struct entity *entity = any(author, (enum entity_kind)roll(author->dice, 3), NODES | GROUPS | LANES);
    if (entity)
        SAY(author, "-%s ", entity->name);
}

static void add_constraint(struct author *author) {
    static const char *const extremes[] = {"first", "last"};
    static const double values[] = {1, 1, 1, 0.5, 0.9, 0};
    const struct entity *node = any(author, ENTITY_NODE, chance(author, WITH_GROUPS, 5) ? GROUPS : NODES);
    int kind = node && node->node.kind == KIND_GROUP ? 0 : roll(author->dice, 7);
    if (!node)
        return;
    const struct entity *other = node->node.kind ? any(author, ENTITY_NODE, GROUPS) : any_near(author, node, kind > 2);
    if (kind < 5 && (!other || other == node))
        return;
    if (kind < 5)
        SAY(author, "%s:%s,%s", kind < 3 ? "order" : "same", node->name, other->name);
    else
        SAY(author, "%s:%s", kind == 5 ? "k" : ANY_OF(author->dice, extremes), node->name);
    if (kind < 3 || kind == 5)
        SET(author, "value=%g", ANY_OF(author->dice, values));
    finish(author);
}

static void add_pin(struct author *author) {
    const struct entity *node = any(author, ENTITY_NODE, NODES);
    if (!node)
        return;
    SAY(author, "pin:%s", node->name);
    if (chance(author, WITH_HINTS, 2))
        set_place(author);
    finish(author);
}

static void set_container(struct author *author, bool is_lane) {
    if (one_in(author->dice, 3))
        SET(author, "header=%d,label=%dx16", roll(author->dice, 40), roll(author->dice, 250));
    if (one_in(author->dice, 5))
        SET(author, "padding=%g", length(author, 6, 40));
    if (is_lane && one_in(author->dice, 3))
        SET(author, "index=%d", roll(author->dice, 5) - 2);
    if (chance(author, WITH_RIMS | WITH_PORTS, 5))
        set_ports(author);
    if (one_in(author->dice, 2))
        set_parent(author, is_lane ? LANES : GROUPS | LANES);
    finish(author);
}

static void add_container(struct author *author, bool is_lane) {
    int name = ++author->names;
    SAY(author, "C%d", name);
    SET(author, "%s", is_lane ? "lane" : "group");
    set_container(author, is_lane);
    for (int count = roll(author->dice, 4); count; count--) {
        const struct entity *member = any(author, ENTITY_NODE, one_in(author->dice, 8) ? GROUPS : NODES);
        if (member)
            SAY(author, "%s(in=C%d) ", member->name, name);
    }
}

static void add_group(struct author *author) {
    add_container(author, false);
}

static void add_lane(struct author *author) {
    add_container(author, true);
}

static void regroup(struct author *author) {
    const struct entity *node = any(author, ENTITY_NODE, NODES | GROUPS | LANES);
    if (!node)
        return;
    SAY(author, "%s", node->name);
    if (node->node.kind != KIND_NODE) {
        set_container(author, node->node.kind == KIND_LANE);
        return;
    }
    set_parent(author, GROUPS | LANES);
    finish(author);
}

static void turn_group(struct author *author) {
    static const char *const flows[] = {"TB", "BT", "LR", "RL", ""};
    const struct entity *group = any(author, ENTITY_NODE, GROUPS);
    if (!group)
        return;
    SAY(author, "%s", group->name);
    SET(author, "flow=%s", ANY_OF(author->dice, flows));
    if (one_in(author->dice, 3))
        set_size(author, "gaps", 20, 90, 90);
    if (one_in(author->dice, 4))
        set_size(author, "least", 0, 400, 400);
    finish(author);
}

/* From a port of a group to one of its members, or back. */
static void wire_port(struct author *author) {
    const struct entity *node = any(author, ENTITY_NODE, NODES | GROUPS);
    const struct entity *group = node ? &author->scene->now[node->node.parent] : NULL;
    if (!group || group->node.kind != KIND_GROUP)
        return;
    if (!group->node.port_count) {
        SAY(author, "%s", group->name);
        set_ports(author);
        finish(author);
    }
    bool leads_in = one_in(author->dice, 2);
    SAY(author, "%s>%s", (leads_in ? group : node)->name, (leads_in ? node : group)->name);
    SET(author, "%s=%d", leads_in ? "from" : "to",
        group->node.port_count ? roll(author->dice, group->node.port_count) : 0);
    set_edge(author, leads_in ? NULL : node, leads_in ? node : NULL);
}

static void fold_group(struct author *author) {
    const struct entity *group = any(author, ENTITY_NODE, GROUPS);
    if (group)
        SAY(author, "%s(%s) ", group->name, group->node.collapsed ? "open" : "collapsed");
}

static void change_kind(struct author *author) {
    static const char *const kinds[] = {"node", "group", "lane"};
    const struct entity *node = any(author, ENTITY_NODE, NODES | GROUPS | LANES);
    if (node)
        SAY(author, "%s(%s) ", node->name, kinds[roll(author->dice, author->features & WITH_LANES ? 3 : 2)]);
}

static void set_methods(struct author *author) {
    static const char *const layerings[] = {"network_simplex",
                                            "longest_path",
                                            "coffman_graham",
                                            "flatdag",
                                            "coffman_graham,max_layer_nodes=1",
                                            "coffman_graham,max_layer_nodes=3",
                                            "flatdag,max_width=500",
                                            "auto,max_layer_nodes=2",
                                            "auto,max_width=300",
                                            "auto,aspect_ratio=0.5",
                                            "coffman_graham,aspect_ratio=2"};
    static const char *const methods[] = {
        "cycle_breaking=depth_first", "cycle_breaking=greedy", "ordering=median",
        "ordering=barycenter",        "ordering=stochastic",   "placement=network_simplex",
        "placement=brandes_koepf",    "spline_fitting=boxes",  "spline_fitting=corners"};
    if (chance(author, WITH_METHODS, 2))
        SET(author, "max_layer_nodes=0,max_width=0,aspect_ratio=0,layering=%s", ANY_OF(author->dice, layerings));
    for (int i = 0; i < 4; i++)
        if (chance(author, WITH_METHODS, 2))
            SET(author, "%s", ANY_OF(author->dice, methods));
}

static void set_options(struct author *author) {
    static const char *const directions[] = {"TB", "BT", "LR", "RL"};
    static const char *const routings[] = {"spline", "orthogonal", "polyline"};
    static const char *const spacings[] = {"node_spacing", "layer_spacing", "edge_spacing"};
    bool is_first = !author->names;
    SAY(author, "set");
    SET(author, "routing=%s", ANY_OF(author->dice, routings));
    if (is_first || one_in(author->dice, 5)) {
        SET(author, "direction=%s", ANY_OF(author->dice, directions));
        set_methods(author);
        if (author->features & WITH_PARTS)
            SET(author, "packing=%s", one_in(author->dice, 8) ? "row" : "auto");
    }
    for (int i = 0; i < 3; i++)
        if (chance(author, WITH_OPTIONS, 3))
            SET(author, "%s=%g", spacings[i], length(author, i == 1 ? 20 : 6, i == 2 ? 30 : 90));
    if (author->features & WITH_FREEDOM)
        SET(author, "arrangement=%s", one_in(author->dice, 4) ? "layered" : "free");
    if (chance(author, WITH_OPTIONS, 2))
        SET(author, "stability=%g", roll(author->dice, 5) / 4.0);
    finish(author);
}

static void redo(struct author *author) {
    const struct entity *a = chance(author, WITH_FREEDOM, 2) ? any_end(author) : NULL, *b = a ? any_end(author) : NULL;
    if (a && b)
        SAY(author, "tidy(%s,%s) ", a->name, b->name);
    else
        SAY(author, "redo(%g) ", roll(author->dice, 3) / 2.0);
}

static void gesture(struct author *author) {
    const struct entity *entity =
        any(author, one_in(author->dice, 5) ? ENTITY_EDGE : ENTITY_NODE, NODES | GROUPS | LANES);
    if (entity && scene_is_free(author->scene))
        (entity->kind == ENTITY_EDGE ? say_edge_gesture : say_node_gesture)(author->scene, entity, author->dice,
                                                                            &author->change);
}

static void say_edit(struct author *author) {
    static const struct {
        void (*say)(struct author *author);
        unsigned needs; /* any of them */
        int weight;
    } edits[] = {{add_node, 0, 10},
                 {add_edge, 0, 9},
                 {split_edge, 0, 2},
                 {update_node, WITH_SHAPES | WITH_HINTS | WITH_PORTS, 3},
                 {update_edge, 0, 2},
                 {remove_something, 0, 5},
                 {add_constraint, WITH_CONSTRAINTS, 4},
                 {add_pin, WITH_PINS, 2},
                 {add_group, WITH_GROUPS, 2},
                 {add_lane, WITH_LANES, 2},
                 {regroup, WITH_GROUPS | WITH_LANES, 3},
                 {turn_group, WITH_BOXES, 3},
                 {wire_port, WITH_BOXES, 4},
                 {fold_group, WITH_FOLDS, 5},
                 {change_kind, WITH_RIMS, 1},
                 {gesture, WITH_FREEDOM, 9},
                 {set_options, WITH_OPTIONS, 1}};
    for (;;) {
        int chosen = roll(author->dice, sizeof edits / sizeof *edits);
        if ((!edits[chosen].needs || edits[chosen].needs & author->features) &&
            roll(author->dice, 10) < edits[chosen].weight) {
            edits[chosen].say(author);
            return;
        }
    }
}

void random_edits(struct trial *trial, struct dice *dice, unsigned features, int count) {
    struct author author = {.scene = trial->scene, .dice = dice, .features = features};
    set_options(&author);
    do {
        author.change.chars[author.change.length - 1] = '\0';
        if (!trial_change(trial, author.change.chars))
            break;
        author.change.length = 0;
        if (chance(&author, WITH_OPTIONS, 40))
            SAY(&author, "revert(%d) ", 1 + roll(dice, 5));
        else if (chance(&author, WITH_UPGRADES, 6))
            SAY(&author, "forget ");
        else if (chance(&author, WITH_OPTIONS, 15))
            redo(&author);
        for (int edits = author.change.length ? 0 : 1 + (one_in(dice, 5) ? roll(dice, 6) : 0);
             edits > 0 || !author.change.length; edits--)
            say_edit(&author);
    } while (count--);
    free(author.change.chars);
    free(author.settings.chars);
}
