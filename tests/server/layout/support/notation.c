/* Reads the statements that scene.h describes. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/server/layout/support/scene.h"

enum { LONGEST_STATEMENT = 512 };

/* One `key` or `key=value` from between the brackets. */
struct setting {
    const char *key, *value;
};

static bool is(struct setting setting, const char *key) {
    return strcmp(setting.key, key) == 0;
}

/* Cuts the text at the separator, and moves past it. NULL after the last piece. */
static char *next_piece(char **text, char separator) {
    char *piece = *text, *end = piece ? strchr(piece, separator) : NULL;
    if (end)
        *end++ = '\0';
    *text = end;
    return piece;
}

static bool next_setting(char **text, struct setting *setting) {
    char *rest = next_piece(text, ',');
    setting->key = next_piece(&rest, '=');
    setting->value = rest ? rest : "";
    return setting->key;
}

/* The word's place among the choices, which each end in a space; or -1. */
static int choice(const char *word, const char *choices) {
    size_t length = strlen(word);
    for (int place = 0; *choices; place++, choices = strchr(choices, ' ') + 1)
        if (strncmp(choices, word, length) == 0 && choices[length] == ' ')
            return place;
    return -1;
}

static double number(const char *text) {
    return strtod(text, NULL);
}

static coord length(const char *text) {
    /* Only its own digits, since "0x40" would be read as hexadecimal. */
    char digits[32];
    (void)snprintf(digits, sizeof digits, "%.*s", (int)strcspn(text, "x"), text);
    return llround(number(digits) * PIXEL);
}

static void read_pair(const char *text, coord *first, coord *second) {
    const char *rest = strpbrk(text, "x:");
    *first = length(text);
    *second = rest ? length(rest + 1) : 0;
}

static void read_point(const char *text, struct point *point) {
    read_pair(text, &point->x, &point->y);
}

static int add_node(struct scene *scene, const char *name) {
    int found = scene_entity(scene, name);
    struct entity *entity = &scene->now[found];
    if (!entity->handle) {
        entity->kind = ENTITY_NODE;
        entity->node = (struct node_spec){.width = 80 * PIXEL, .height = 40 * PIXEL, .padding = 12 * PIXEL};
    }
    return found;
}

static int need_node(struct scene *scene, const char *name) {
    int found = add_node(scene, name);
    if (found && !scene->now[found].handle)
        scene_put(scene, found);
    return found;
}

static bool add_port(struct entity *entity, const char *text) {
    char copy[LONGEST_STATEMENT], *rest = copy;
    (void)snprintf(copy, sizeof copy, "%s", text);
    int side = choice(next_piece(&rest, ':'), "top bottom left right ");
    if (side < 0 || !rest || entity->node.port_count == SCENE_PORTS)
        return false;
    struct port_spec *port = &entity->ports[entity->node.port_count++];
    *port = (struct port_spec){.side = (enum side)side, .offset = number(next_piece(&rest, ':'))};
    if (rest)
        read_pair(rest, &port->width, &port->height);
    return true;
}

static bool set_parent(struct scene *scene, int node, const char *name) {
    const struct entity *parent = scene_find(scene, name);
    if (*name && (!parent || scene_within(scene, entity_number(scene, parent), node)))
        return false;
    scene->now[node].node.parent = parent ? entity_number(scene, parent) : 0;
    return true;
}

static bool set_on_group(struct entity *entity, struct setting setting) {
    struct frame_spec *frame = &entity->node.frame;
    if (is(setting, "flow")) {
        int direction = choice(setting.value, "TB BT LR RL ");
        *frame = (struct frame_spec){frame->min_width, frame->min_height, .has_direction = direction >= 0,
                                     .direction = direction < 0 ? 0 : direction};
    } else if (is(setting, "gaps")) {
        frame->has_node_spacing = frame->has_layer_spacing = frame->has_direction;
        read_pair(setting.value, &frame->node_spacing, &frame->layer_spacing);
    } else if (is(setting, "least")) {
        read_pair(setting.value, &frame->min_width, &frame->min_height);
    } else if (is(setting, "collapsed") || is(setting, "open")) {
        entity->node.collapsed = is(setting, "collapsed");
    } else if (is(setting, "sliding")) {
        for (int i = 0; i < entity->node.port_count; i++)
            entity->ports[i].sliding = true;
    } else {
        return false;
    }
    return true;
}

static bool set_on_node(struct scene *scene, int found, struct setting setting) {
    struct node_spec *node = &scene->now[found].node;
    int kind = choice(setting.key, "node group lane "), shape = choice(setting.key, "box ellipse diamond ");
    node->has_hint |= is(setting, "at");
    if (kind >= 0)
        node->kind = (enum node_kind)kind;
    else if (shape >= 0)
        node->shape = (enum shape)shape;
    else if (is(setting, "size"))
        read_pair(setting.value, &node->width, &node->height);
    else if (is(setting, "label"))
        read_pair(setting.value, &node->label_width, &node->label_height);
    else if (is(setting, "at"))
        read_pair(setting.value, &node->hint.x, &node->hint.y);
    else if (is(setting, "padding"))
        node->padding = length(setting.value);
    else if (is(setting, "header"))
        node->header = length(setting.value);
    else if (is(setting, "index"))
        node->index = number(setting.value);
    else if (is(setting, "portless"))
        node->port_count = 0;
    else if (is(setting, "port_label") && node->port_count)
        read_point(setting.value, &scene->now[found].ports[node->port_count - 1].label);
    else if (is(setting, "port"))
        return add_port(&scene->now[found], setting.value);
    else
        return is(setting, "in") ? set_parent(scene, found, setting.value) : set_on_group(&scene->now[found], setting);
    return true;
}

static bool set_on_edge(struct scene *scene, int found, struct setting setting) {
    int end = is(setting, "source") || is(setting, "target") ? need_node(scene, setting.value) : 0;
    struct edge_spec *edge = &scene->now[found].edge;
    if (end)
        *(is(setting, "source") ? &edge->source : &edge->target) = end;
    else if (is(setting, "weight"))
        edge->weight = number(setting.value);
    else if (is(setting, "min"))
        edge->min_length = (int32_t)number(setting.value);
    else if (is(setting, "weak") || is(setting, "strong"))
        edge->weak = is(setting, "weak");
    else if (is(setting, "label"))
        read_pair(setting.value, &edge->label_width, &edge->label_height);
    else if (is(setting, "tail") || is(setting, "head"))
        read_point(setting.value, &edge->end_labels[is(setting, "head")]);
    else if (is(setting, "from"))
        edge->source_port = (int32_t)number(setting.value);
    else if (is(setting, "to"))
        edge->target_port = (int32_t)number(setting.value);
    else
        return false;
    return true;
}

static bool set_on_constraint(struct scene *scene, int found, struct setting setting) {
    struct constraint_spec *constraint = &scene->now[found].constraint;
    constraint->has_place |= is(setting, "at");
    if (is(setting, "at"))
        read_pair(setting.value, &constraint->place.x, &constraint->place.y);
    else if (is(setting, "value"))
        constraint->value = number(setting.value);
    else
        return false;
    return true;
}

static bool give_route(struct geometry *given, const char *text) {
    char copy[LONGEST_STATEMENT], *rest = copy;
    (void)snprintf(copy, sizeof copy, "%s", text);
    size_t count = 0;
    for (; rest && count < SCENE_POINTS; count++)
        read_pair(next_piece(&rest, '/'), &given->points[count].x, &given->points[count].y);
    given->edge.points.size = count * sizeof *given->points;
    return !rest && (count > 1 || given->edge.route == HANDED_BACK);
}

static bool give_geometry(struct geometry *given, struct setting setting) {
    enum giving giving = strcmp(setting.value, "none") == 0 ? HANDED_BACK : GIVEN;
    if (is(setting, "put")) {
        given->node.place = giving;
        read_pair(setting.value, &given->node.box.x, &given->node.box.y);
    } else if (is(setting, "frame")) {
        given->node.size[0] = given->node.size[1] = giving;
        read_pair(setting.value, &given->node.box.width, &given->node.box.height);
    } else if (is(setting, "text")) {
        given->node.label = given->edge.label = giving;
        read_pair(setting.value, &given->node.label_corner.x, &given->node.label_corner.y);
        given->edge.label_corner = given->node.label_corner;
    } else if (is(setting, "via")) {
        given->edge.route = giving;
        return give_route(given, setting.value);
    } else {
        return false;
    }
    return true;
}

static bool set_method(struct options *options, struct setting setting) {
    const char *value = setting.value;
    int chosen = -1;
    if (is(setting, "direction"))
        options->direction = (enum direction)(chosen = choice(value, "TB BT LR RL "));
    else if (is(setting, "routing"))
        options->routing = (enum routing)(chosen = choice(value, "spline orthogonal polyline "));
    else if (is(setting, "arrangement"))
        options->arrangement = (enum arrangement_option)(chosen = choice(value, "layered free "));
    else if (is(setting, "cycle_breaking"))
        options->cycle_breaking = (enum cycle_breaking)(chosen = choice(value, "auto depth_first greedy "));
    else if (is(setting, "layering"))
        options->layering =
            (enum layering_option)(chosen = choice(value, "auto network_simplex longest_path coffman_graham flatdag "));
    else if (is(setting, "ordering"))
        options->ordering = (enum ordering)(chosen = choice(value, "auto median barycenter stochastic "));
    else if (is(setting, "placement"))
        options->placement = (enum placement)(chosen = choice(value, "auto network_simplex brandes_koepf "));
    else if (is(setting, "forks"))
        options->forks = (enum forks)(chosen = choice(value, "auto centred straight "));
    else if (is(setting, "packing"))
        options->packing = (enum packing)(chosen = choice(value, "auto row "));
    else if (is(setting, "spline_fitting"))
        options->spline_fitting = (enum spline_fitting)(chosen = choice(value, "auto boxes corners "));
    return chosen >= 0;
}

static bool set_option(struct options *options, struct setting setting) {
    if (is(setting, "node_spacing"))
        options->node_spacing = length(setting.value);
    else if (is(setting, "layer_spacing"))
        options->layer_spacing = length(setting.value);
    else if (is(setting, "edge_spacing"))
        options->edge_spacing = length(setting.value);
    else if (is(setting, "max_width"))
        options->max_width = length(setting.value);
    else if (is(setting, "stability"))
        options->stability = number(setting.value);
    else if (is(setting, "aspect_ratio"))
        options->aspect_ratio = number(setting.value);
    else if (is(setting, "trunks"))
        options->keeps_edges_apart = number(setting.value) == 0;
    else if (is(setting, "max_layer_nodes"))
        options->max_layer_nodes = (int32_t)number(setting.value);
    else
        return set_method(options, setting);
    return true;
}

static void write_options(struct scene *scene, char *settings) {
    for (struct setting setting; next_setting(&settings, &setting);)
        if (!set_option(&scene->options, setting))
            scene_mistake(scene, "unknown option", setting.key);
    if (!scene->status)
        scene->status = layout_set_options(scene->layout, &scene->options);
}

static void write_entity(struct scene *scene, int found, const char *settings) {
    static bool (*const set[])(struct scene *, int, struct setting) = {set_on_node, set_on_edge, set_on_constraint};
    char copy[LONGEST_STATEMENT], *rest = settings ? copy : NULL;
    (void)snprintf(copy, sizeof copy, "%s", settings ? settings : "");
    for (struct setting setting; next_setting(&rest, &setting);)
        if (!give_geometry(&scene->now[found].given, setting) && !set[scene->now[found].kind](scene, found, setting))
            scene_mistake(scene, "wrong setting", setting.key);
    scene_put(scene, found);
}

static void write_edges(struct scene *scene, char *head, const char *settings) {
    char *path = next_piece(&head, '#'), *from = next_piece(&path, '>');
    for (char *to; (to = next_piece(&path, '>')); from = to) {
        char name[SCENE_NAME];
        (void)snprintf(name, sizeof name, "%s>%s%s%s", from, to, head ? "#" : "", head ? head : "");
        int found = scene_entity(scene, name);
        if (!scene->now[found].handle) {
            int source = need_node(scene, from), target = need_node(scene, to);
            scene->now[found].kind = ENTITY_EDGE;
            scene->now[found].edge = (struct edge_spec){source, target, -1, -1, .weight = 1, .min_length = 1};
        }
        write_entity(scene, found, settings);
    }
}

static void write_constraint(struct scene *scene, char *head, const char *settings) {
    int found = scene_entity(scene, head), count = 0;
    char *list = next_piece(&head, '#');
    int type = choice(next_piece(&list, ':'), "k pin order same first last ");
    if (!scene->now[found].handle) {
        for (char *name; count < SCENE_NAMED && (name = next_piece(&list, ',')); count++) {
            int node = need_node(scene, name);
            scene->now[found].named[count] = node;
        }
        if (type < 0 || list)
            scene_mistake(scene, "wrong constraint", scene->now[found].name);
        scene->now[found].kind = ENTITY_CONSTRAINT;
        scene->now[found].constraint =
            (struct constraint_spec){(enum constraint_type)type, .node_count = count, .value = 1};
    }
    write_entity(scene, found, settings);
}

static void choose_nodes(struct scene *scene, char *names) {
    for (char *name; (name = next_piece(&names, ','));) {
        const struct entity *node = scene_find(scene, name);
        if (node && node->kind == ENTITY_NODE && scene->chosen_count < SCENE_NAMED)
            scene->chosen[scene->chosen_count++] = node->handle;
        else
            scene_mistake(scene, "cannot be chosen", name);
    }
}

static void write_statement(struct scene *scene, char *statement) {
    char *head = next_piece(&statement, '('), *settings = next_piece(&statement, ')');
    if (*head == '-') {
        scene_remove(scene, scene_entity(scene, head + 1));
    } else if (strcmp(head, "set") == 0) {
        write_options(scene, settings);
    } else if (strcmp(head, "redo") == 0) {
        scene->redoes = true;
        scene->redo_stability = settings ? number(settings) : scene->options.stability;
    } else if (strcmp(head, "tidy") == 0) {
        choose_nodes(scene, settings);
    } else if (strchr(head, ':')) {
        write_constraint(scene, head, settings);
    } else if (strchr(head, '>')) {
        write_edges(scene, head, settings);
    } else {
        write_entity(scene, add_node(scene, head), settings);
    }
}

void scene_write(struct scene *scene, const char *text) {
    while (*(text += strspn(text, " \n")) && !scene->status) {
        char statement[LONGEST_STATEMENT] = "";
        size_t size = strcspn(text, " \n");
        if (size >= sizeof statement) {
            scene_mistake(scene, "too long", "a statement");
            return;
        }
        memcpy(statement, text, size);
        write_statement(scene, statement);
        text += size;
    }
}
