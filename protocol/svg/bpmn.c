#include "protocol/svg/bpmn.h"

#include <string.h>

#include "protocol/svg/ports.h"
#include "protocol/svg/style.h"

#define ENVELOPE "M-9-6H9V6H-9ZM-9-6L0 1L9-6"
#define PENTAGON "M0-10L10-3L6 8.5H-6L-10-3Z"
#define PLUS "M-2.5-10H2.5V-2.5H10V2.5H2.5V10H-2.5V2.5H-10V-2.5H-2.5Z"
#define RING(radius, diameter)                                                                                         \
    "M-" #radius " 0a" #radius " " #radius " 0 1 0 " #diameter " 0a" #radius " " #radius " 0 1 0-" #diameter " 0"

static const double MARKER_PITCH = 18;

/* A path around the origin. Solid ones are filled with ink. */
struct symbol {
    const char *name, *path;
    bool solid;
};

static const struct symbol symbols[] = {
    {"message", ENVELOPE, false},
    {"timer", RING(11, 22) "M2.5-7.5L0 0H5M0-11V-9M0 11V9M-11 0H-9M11 0H9", false},
    {"error", "M-9 9L-3.5-8L3 2L9-9L3.5 8L-3-2Z", false},
    {"escalation", "M0-10L7 8L0 1.5L-7 8Z", false},
    {"signal", "M0-10L9 6H-9Z", false},
    {"conditional", "M-7-9H7V9H-7ZM-4.5-5.5H4.5M-4.5-2H4.5M-4.5 2H4.5M-4.5 5.5H4.5", false},
    {"link", "M-8-3.5H2V-8L10 0L2 8V3.5H-8Z", false},
    {"compensate", "M-10 0L-1-6.5V6.5ZM-1 0L8-6.5V6.5Z", false},
    {"cancel", "M-8.5-5L-5-8.5L0-3.5L5-8.5L8.5-5L3.5 0L8.5 5L5 8.5L0 3.5L-5 8.5L-8.5 5L-3.5 0Z", false},
    {"terminate", RING(10, 20), true},
    {"multiple", PENTAGON, false},
    {"parallelMultiple", PLUS, false},
    {"exclusiveGateway", "M-8-10H-4.5L0-3L4.5-10H8L1.8 0L8 10H4.5L0 3L-4.5 10H-8L-1.8 0Z", true},
    {"parallelGateway", "M-1.5-12H1.5V-1.5H12V1.5H1.5V12H-1.5V1.5H-12V-1.5H-1.5Z", true},
    {"inclusiveGateway", RING(12, 24) RING(11, 22) RING(10, 20), false},
    {"eventBasedGateway", RING(14, 28) RING(11, 22) "M0-7L7-2L4.3 6H-4.3L-7-2Z", false},
    {"complexGateway", "M-1-12H1V12H-1ZM-12-1H12V1H-12ZM-8-9L9 8L8 9L-9-8ZM9-8L-8 9L-9 8L8-9Z", true},
    {"userTask", "M-7 7V3Q-5 0-2.5-.5H2.5Q5 0 7 3V7ZM-3.8-3.5a3.8 3.8 0 1 1 7.6 0a3.8 3.8 0 1 1-7.6 0", false},
    {"serviceTask",
     "M-1.5-8h3l.5 2.5l2 1l2-1.4l2 2.3l-1.6 1.8l.1 1.8l2 1.2l-1 2.8l-2.4-.3l-1.3 1.4l.3 2.4l-2.8 .8l-1.3-2.1h-1.9l-1.5 "
     "2l-2.6-1.3l.6-2.4l-1.1-1.5h-2.4l-.6-3l2.2-.9l.4-1.8l-1.4-2l2.4-1.9l1.8 1.6z" RING(2.5, 5),
     false},
    {"scriptTask", "M-3-7H7Q2-3 4.5 0T3 7H-7Q-2 3-4.5 0T-3-7ZM-2.5-3.5H2M-2 0H2.5M-2 3.5H2.5", false},
    {"manualTask",
     "M-9-2L-5-7H1Q2.5-5.5 1-4H8Q9.5-2.6 8-1.2Q9 .2 7 1.6Q8 3 6 4.4Q6.5 7 4 7H-6Q-9 7-9 4ZM-3-4H1M1-1.2H8M1 1.6H7M1 "
     "4.4H6",
     false},
    {"businessRuleTask", "M-8-6H8V6H-8ZM-8-3.5H8M-8-2.5H8M-8 1.8H8M-3.5-2.5V6", false},
    {"sendTask", ENVELOPE, true},
    {"receiveTask", ENVELOPE, false},
    {"dataInput", "M-6-2H0V-5L6 0L0 5V2H-6Z", false},
    {"dataOutput", "M-6-2H0V-5L6 0L0 5V2H-6Z", true},
    {"loop", "M-3.5 4.5A5.5 5.5 0 1 1 2 5A5.5 5.5 0 1 0-3.5 4.5V1V4.5H-7", false},
    {"parallel", "M-5-5h1v10h-1ZM-.5-5h1v10h-1ZM4-5h1v10h-1Z", true},
    {"collection", "M-5-5h1v10h-1ZM-.5-5h1v10h-1ZM4-5h1v10h-1Z", true},
    {"sequential", "M-5-5h10v1h-10ZM-5-.5h10v1h-10ZM-5 4h10v1h-10Z", true},
    {"collapsed", "M-6-6H6V6H-6ZM0-4V4M-4 0H4", false},
    {"compensation", "M-7 0L0-4.5V4.5ZM0 0L7-4.5V4.5Z", false},
    {"ad_hoc", "M-7 2Q-4-5 0-1T7-2Q4 5 0 1T-7 2Z", true},
};

static const struct symbol *symbol_named(const char *name) {
    for (size_t i = 0; name && i < sizeof symbols / sizeof *symbols; i++)
        if (strcmp(symbols[i].name, name) == 0)
            return &symbols[i];
    return NULL;
}

static void draw_symbol(struct svg *svg, const char *name, struct svg_point at, struct svg_paint paint, bool throwing) {
    const struct symbol *symbol = symbol_named(name);
    if (!symbol)
        return;
    bool solid = symbol->solid || throwing, envelope = strcmp(symbol->path, ENVELOPE) == 0;
    struct svg_paint own = {solid ? paint.stroke : paint.fill, solid && envelope ? paint.fill : paint.stroke, 1.1,
                            NULL};
    svg_glyph(svg, symbol->path, at, (struct svg_point){1, 0}, own);
}

static bool has_marker(const json_t *looks, const char *name) {
    size_t i;
    const json_t *marker;
    json_array_foreach (json_object_get(looks, "markers"), i, marker)
        if (json_is_string(marker) && strcmp(json_string_value(marker), name) == 0)
            return true;
    return false;
}

/* In a row at the bottom. */
static void draw_markers(struct svg *svg, const json_t *node, struct svg_paint paint) {
    struct svg_box box = svg_box_of(node);
    bool collapsed = get_flag(node, "collapsed");
    size_t i, count = collapsed;
    const json_t *markers = json_object_get(get_data(node, "bpmn"), "markers"), *marker;
    json_array_foreach (markers, i, marker)
        count += symbol_named(json_string_value(marker)) != NULL;
    struct svg_point at = {box.x + (box.width - MARKER_PITCH * ((double)count - 1)) / 2, box.y + box.height - 9};
    json_array_foreach (markers, i, marker) {
        draw_symbol(svg, json_string_value(marker), at, paint, false);
        at.x += symbol_named(json_string_value(marker)) ? MARKER_PITCH : 0;
    }
    if (collapsed)
        draw_symbol(svg, "collapsed", at, paint, false);
}

static struct svg_point middle_of(struct svg_box box) {
    return (struct svg_point){box.x + box.width / 2, box.y + box.height / 2};
}

static void draw_event(struct svg *svg, const json_t *looks, struct svg_box box, struct svg_paint paint) {
    bool start = has_text(looks, "type", "startEvent"), end = has_text(looks, "type", "endEvent");
    if (has_marker(looks, "non_interrupting"))
        paint.dashes = "5 3";
    paint.width = end ? 3.5 : 1.3;
    svg_outline(svg, SHAPE_ELLIPSE, svg_inset(box, end ? 1 : 0), &paint);
    if (!start && !end)
        svg_outline(svg, SHAPE_ELLIPSE, svg_inset(box, 3), &paint);
    draw_symbol(svg, get_text(looks, "event"), middle_of(box), paint,
                end || has_text(looks, "type", "intermediateThrowEvent"));
}

/* A sub-process has its title in its header, whatever it asks. */
static bool has_label_outside(const json_t *node) {
    return get_flag(node, "label_outside") && !has_text(node, "kind", "group");
}

static void draw_activity(struct svg *svg, const json_t *node, struct svg_paint paint) {
    const json_t *looks = get_data(node, "bpmn");
    struct svg_box box = svg_box_of(node), text = svg_inset(box, 5);
    struct svg_font font = SVG_LABEL_FONT;
    font.colour = SVG_INK;
    if (has_text(looks, "type", "callActivity"))
        paint.width = 3.5;
    if (has_marker(looks, "event_triggered"))
        paint.dashes = "2 3";
    svg_rectangle(svg, box, 10, &paint);
    if (has_text(looks, "type", "transaction"))
        svg_rectangle(svg, svg_inset(box, 3), 7, &paint);
    draw_symbol(svg, get_text(looks, "type"), (struct svg_point){box.x + 14, box.y + 12}, paint, false);
    draw_markers(svg, node, paint);
    bool is_open = has_text(node, "kind", "group") && !get_flag(node, "collapsed");
    if (is_open && json_object_get(node, "label_x")) {
        text = svg_label_box_of(node);
    } else if (is_open) {
        text = (struct svg_box){box.x + 10, box.y, box.width - 20, svg_number(node, "header")};
        font.align = SVG_LEFT;
    }
    if (!has_label_outside(node))
        svg_text(svg, get_text(node, "label"), text, font);
}

static void draw_data(struct svg *svg, const json_t *node, struct svg_paint paint) {
    const json_t *looks = get_data(node, "bpmn");
    struct svg_box box = svg_box_of(node);
    if (has_text(looks, "type", "dataStoreReference")) {
        svg_glyph(svg,
                  "M-25-18a25 7 0 0 1 50 0v36a25 7 0 0 1-50 0ZM25-18a25 7 0 0 1-50 0v5a25 7 0 0 0 50 0v5a25 7 0 0 1-50 "
                  "0a25 7 0 0 0 50 0",
                  middle_of(box), (struct svg_point){box.width / 50, 0}, paint);
        return;
    }
    svg_glyph(svg, "M-18-25H7L18-14V25H-18ZM18-14H7V-25", middle_of(box), (struct svg_point){box.width / 36, 0}, paint);
    draw_symbol(svg, get_text(looks, "type"), (struct svg_point){box.x + 10, box.y + 9}, paint, false);
    draw_markers(svg, node, paint);
}

static void draw_annotation(struct svg *svg, const json_t *node, struct svg_paint paint) {
    struct svg_box box = svg_box_of(node);
    struct svg_font font = SVG_LABEL_FONT;
    font.align = SVG_LEFT;
    svg_rectangle(svg, box, 0, &(struct svg_paint){"#f6f7fb", "none", 0, NULL});
    svg_put(svg, "<path d=\"M%f %fh-12v%fh12\"", box.x + 12, box.y, box.height);
    svg_end_shape(svg, &(struct svg_paint){"none", paint.stroke, 1, NULL});
    if (!has_label_outside(node))
        svg_text(svg, get_text(node, "label"), svg_inset(box, 7), font);
}

static void draw_boundary_events(struct svg *svg, const json_t *node, struct svg_paint paint) {
    size_t i;
    const json_t *port;
    paint.fill = "#ffffff";
    json_array_foreach (json_object_get(node, "ports"), i, port) {
        const json_t *looks =
            json_object_get(json_object_get(get_data(node, "bpmn"), "boundary"), get_text(port, "id"));
        struct svg_box box = svg_port_box(node, i), label = svg_label_box_of(looks);
        svg_caption(svg, json_object_get(port, "label"), SVG_LABEL_FONT);
        if (!looks)
            continue;
        draw_event(svg, looks, box, paint);
        /* Before ports had labels, an event's name was among its looks. */
        label.x = box.x + box.width / 2 + 4;
        label.y = box.y + box.height;
        svg_text(svg, get_text(looks, "label"), label, SVG_LABEL_FONT);
    }
}

void svg_bpmn_node(struct svg *svg, const json_t *node) {
    const json_t *looks = get_data(node, "bpmn");
    const char *type = get_text(looks, "type") ? get_text(looks, "type") : "";
    struct svg_paint paint =
        svg_styled_paint(get_data(node, "style"), (struct svg_paint){"#ffffff", SVG_INK, 1.5, NULL});
    struct svg_box box = svg_box_of(node);
    if (svg_shape_of(node) == SHAPE_ELLIPSE) {
        draw_event(svg, looks, box, paint);
    } else if (svg_shape_of(node) == SHAPE_DIAMOND) {
        svg_outline(svg, SHAPE_DIAMOND, box, &paint);
        draw_symbol(svg, type, middle_of(box), paint, false);
    } else if (strncmp(type, "data", 4) == 0) {
        draw_data(svg, node, paint);
    } else if (strcmp(type, "textAnnotation") == 0) {
        draw_annotation(svg, node, paint);
    } else {
        draw_activity(svg, node, paint);
    }
    if (has_label_outside(node))
        svg_text(svg, get_text(node, "label"), svg_label_box_of(node), SVG_LABEL_FONT);
    draw_boundary_events(svg, node, paint);
}

struct svg_line svg_bpmn_line(const json_t *edge) {
    const json_t *looks = get_data(edge, "bpmn");
    if (has_text(looks, "type", "messageFlow"))
        return (struct svg_line){{"none", SVG_INK, 1.25, "7 5"}, "onormal", "odot"};
    if (has_text(looks, "type", "sequenceFlow")) {
        const char *tail = has_marker(looks, "conditional") ? "odiamond" : "none";
        return (struct svg_line){{"none", SVG_INK, 1.5, NULL}, "normal", has_marker(looks, "default") ? "slash" : tail};
    }
    bool pointed = !has_text(looks, "type", "association") || has_marker(looks, "forward");
    return (struct svg_line){
        {"none", SVG_INK, 1.25, "1.5 3.5"}, pointed ? "barb" : "none", has_marker(looks, "backward") ? "barb" : "none"};
}
