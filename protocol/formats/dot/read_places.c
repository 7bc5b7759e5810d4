/* The drawing that Graphviz writes into a file. It gives centres, with y pointing up. */
#include <math.h>
#include <string.h>

#include "protocol/formats/common/places.h"
#include "protocol/formats/dot/reader.h"
#include "protocol/wire/text_size.h"

/* "x,y", and whatever follows it up to a space or a semicolon, past which *text steps. */
static bool take_point(const char **text, struct xy *point) {
    const char *start = *text + strspn(*text, SPACES), *comma = start + strcspn(start, ",;");
    if (*comma != ',')
        return false;
    *point = (struct xy){number_in(start, NAN), -number_in(comma + 1, NAN)};
    comma += 1 + strspn(comma + 1, " ");
    *text = comma + strcspn(comma, SPACES ";");
    return !isnan(point->x + point->y);
}

/* The box of that size around the point that an attribute gives. */
static bool find_box(const json_t *attributes, const char *name, struct xy size, struct rect *box) {
    const char *text = dot_get(attributes, name);
    struct xy centre;
    if (!text || !take_point(&text, &centre))
        return false;
    *box = (struct rect){centre.x - size.x / 2, centre.y - size.y / 2, size.x, size.y};
    return true;
}

static struct xy size_for(const json_t *record, const char *text, const char *width, const char *height) {
    struct text_size fitted = text_fit_label(text ? text : "");
    return (struct xy){get_number(record, width, (double)fitted.width / PIXEL),
                       get_number(record, height, (double)fitted.height / PIXEL)};
}

static void keep_label(const json_t *attributes, const char *name, json_t *record) {
    struct rect box;
    if (get_text(record, "label") &&
        find_box(attributes, name, size_for(record, get_text(record, "label"), "label_width", "label_height"), &box))
        place_label(record, box);
}

static void keep_caption(const json_t *attributes, const char *name, json_t *caption) {
    struct rect box;
    if (caption && find_box(attributes, name, size_for(caption, get_text(caption, "text"), "width", "height"), &box))
        place_caption(caption, box);
}

void dot_place_node(struct dot_reader *reader, const json_t *attributes, json_t *node) {
    struct rect box = get_rect(node);
    if (!find_box(attributes, "pos", (struct xy){box.width, box.height}, &box))
        return;
    place_node(reader->graph, node, box);
    if (reader->graph->wanted->keep_drawing && get_flag(node, "label_outside"))
        keep_label(attributes, "xlp", node);
}

void dot_place_cluster(struct dot_reader *reader, const json_t *attributes, json_t *cluster) {
    const char *text = dot_get(attributes, "bb");
    double corners[4];
    for (size_t i = 0; i < LENGTH_OF(corners); i++) {
        corners[i] = number_in(text, NAN);
        if (!text || isnan(corners[i]))
            return;
        text = strchr(text, ',') ? strchr(text, ',') + 1 : NULL;
    }
    place_node(reader->graph, cluster,
               (struct rect){corners[0], -corners[3], corners[2] - corners[0], corners[3] - corners[1]});

    const char *title = get_text(cluster, "label");
    struct rect box;
    if (title && find_box(attributes, "lp",
                          styled_text_size(title, get_data(cluster, "style"), (double)TEXT_NODE_FONT / PIXEL), &box))
        place_label(cluster, box);
}

/* "s,x,y" and "e,x,y" are the tips of arrows, which lie beyond the spline. Further splines are passed over. */
static struct path take_spline(const char *text, struct xy tips[2], bool has_tip[2]) {
    struct path spline = {0};
    for (struct xy point;;) {
        text += strspn(text, SPACES);
        bool is_tip = starts_with(text, "s,") || starts_with(text, "e,"), at_head = *text == 'e';
        text += is_tip ? 2 : 0;
        if (!take_point(&text, is_tip ? &tips[at_head] : &point))
            return spline;
        if (is_tip)
            has_tip[at_head] = true;
        else
            path_add(&spline, point);
    }
}

static void keep_route(const char *text, bool is_curved, json_t *edge) {
    struct xy tips[2];
    bool has_tip[2] = {false, false};
    struct path spline = take_spline(text, tips, has_tip), route = {0};
    if (spline.count < 4 || spline.count % 3 != 1) {
        heap_release(spline.points);
        return;
    }
    path_add(&route, has_tip[0] ? tips[0] : spline.points[0]);
    if (is_curved && has_tip[0])
        path_add_straight(&route, spline.points[0]);
    for (size_t step = is_curved ? 1 : 3, i = step; i < spline.count; i += step)
        path_add(&route, spline.points[i]);
    if (is_curved && has_tip[1])
        path_add_straight(&route, tips[1]);
    else if (has_tip[1])
        route.points[route.count - 1] = tips[1];
    heap_release(spline.points);
    place_route(edge, route);
}

void dot_place_edge(const struct dot_reader *reader, const json_t *attributes, json_t *edge) {
    if (!dot_get(attributes, "pos"))
        return;
    keep_route(dot_get(attributes, "pos"), same(get_text(reader->graph->options, "routing"), "spline"), edge);
    keep_label(attributes, dot_get(attributes, "lp") ? "lp" : "xlp", edge);
    keep_caption(attributes, "tail_lp", json_object_get(edge, "source_label"));
    keep_caption(attributes, "head_lp", json_object_get(edge, "target_label"));
}
