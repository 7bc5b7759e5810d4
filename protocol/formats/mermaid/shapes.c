#include "protocol/formats/mermaid/shapes.h"

#include <math.h>
#include <stdlib.h>

#include "protocol/formats/common/graph.h"
#include "protocol/wire/text_size.h"

static const double SLANT = 14;                /* pixels */
static const struct xy BOX_MARGINS = {28, 18}; /* as the daemon's */
static const struct xy LEAST_BOX = {56, 40};

const struct mermaid_shape mermaid_shapes[] = {
    {"dbl-circ double-circle doublecircle", "(((", ")))", "ellipse", .extra = {8, 8}, .round = true, .peripheries = 1},
    {"circle circ", "((", "))", "ellipse", .round = true},
    {"stadium terminal pill", "([", "])", .outline = "stadium", .extra = {12, 0}},
    {"ellipse", "(-", "-)", .shape = "ellipse"},
    {"rounded event", "(", ")", .shape = NULL},
    {"fr-rect subprocess subproc framed-rectangle subroutine", "[[", "]]", .outline = "subroutine", .extra = {12, 0}},
    {"cyl db database cylinder", "[(", ")]", .outline = "cylinder", .extra = {0, 18}},
    {"lean-r lean-right in-out", "[/", "/]", NULL, "parallelogram", "s 0 100 0 S 100 0 100", .extra = {16, 0}},
    {"trap-b priority trapezoid-bottom trapezoid", "[/", "\\]", NULL, "trapezium", "s 0 S 0 100 100 0 100",
     .extra = {16, 0}},
    {"lean-l lean-left out-in", "[\\", "\\]", NULL, "parallelogram", "0 0 S 0 100 100 s 100", .extra = {16, 0}},
    {"trap-t manual trapezoid-top inv-trapezoid", "[\\", "/]", NULL, "invtrapezium", "0 0 100 0 S 100 s 100",
     .extra = {16, 0}},
    {"rect proc process rectangle", "[", "]", .outline = "box"},
    {"hex hexagon prepare", "{{", "}}", NULL, "hexagon", "s 0 S 0 100 50 S 100 s 100 0 50", .extra = {16, 0}},
    {"diam decision diamond question", "{", "}", .shape = "diamond"},
    {"odd", ">", "]", NULL, "banner", "0 0 100 0 100 100 0 100 s 50", .extra = {16, 0}},
    {"text", .outline = "none"},
    {"folder directory", .outline = "folder"},
    {"datastore data-store", .outline = "store"},
    {"bucket", .outline = "bucket", .extra = {16, 16}},
    {"browser", .outline = "browser", .extra = {0, 20}},
    {"console", .outline = "console", .extra = {12, 12}},
    {"person", .outline = "person", .extra = {0, 44}},
    {"cloud", .outline = "cloud", .growth = 1.45},
    {"bang", .outline = "burst", .growth = 1.6,
     .corners = "0 0 24 14 34 0 50 12 66 0 76 14 100 0 88 32 100 50 88 68 100 100 76 86 66 100 50 88 34 100 24 86 "
                "0 100 12 68 0 50 12 32"},
    {"notch-rect card notched-rectangle", .outline = "card"},
    {"lin-rect lined-rectangle lined-process lin-proc shaded-process", .outline = "lined", .extra = {8, 0}},
    {"div-rect div-proc divided-rectangle divided-process", .outline = "divided", .extra = {0, 12}},
    {"win-pane internal-storage window-pane", .outline = "window", .extra = {8, 10}},
    {"tag-rect tagged-rectangle tag-proc tagged-process", .outline = "tagged", .extra = {4, 0}},
    {"st-rect procs processes stacked-rectangle", .outline = "stack", .extra = {12, 12}},
    {"doc document", .outline = "document", .extra = {0, 12}},
    {"lin-doc lined-document", .outline = "lined_document", .extra = {8, 12}},
    {"tag-doc tagged-document", .outline = "tagged_document", .extra = {8, 12}},
    {"docs documents st-doc stacked-document", .outline = "documents", .extra = {12, 22}},
    {"flag paper-tape", .outline = "tape", .extra = {0, 16}},
    {"delay half-rounded-rectangle", .outline = "delay", .extra = {10, 0}},
    {"curv-trap curved-trapezoid display", .outline = "display", .extra = {16, 0}},
    {"h-cyl das horizontal-cylinder", .outline = "drum", .extra = {24, 0}},
    {"lin-cyl disk lined-cylinder", .outline = "disk", .extra = {0, 30}},
    {"bow-rect stored-data bow-tie-rectangle", .outline = "stored_data", .extra = {12, 0}},
    {"brace comment brace-l", .outline = "left_brace"},
    {"brace-r", .outline = "right_brace"},
    {"braces", .outline = "braces", .extra = {8, 0}},
    {"notch-pent loop-limit notched-pentagon", .outline = "loop_limit", .corners = "s 0 S 0 100 30 100 100 0 100 0 30"},
    {"sl-rect manual-input sloped-rectangle", .outline = "sloped", .corners = "0 28 100 0 100 100 0 100",
     .extra = {0, 12}},
    {"tri extract triangle", .outline = "triangle", .corners = "50 0 100 100 0 100", .growth = 2},
    {"flip-tri manual-file flipped-triangle", .outline = "invtriangle", .corners = "0 0 100 0 50 100", .growth = 2},
    {"hourglass collate", .outline = "hourglass", .corners = "0 0 100 0 0 100 100 100", .extra = {30, 30},
     .bare = true},
    {"bolt com-link lightning-bolt", .outline = "bolt", .corners = "90 0 0 56 56 56 10 100 100 44 44 44",
     .extra = {36, 64}, .bare = true},
    {"fork join", .outline = "bar", .extra = {70, 10}, .bare = true},
    {"sm-circ start small-circle", .shape = "ellipse", .extra = {14, 14}, .bare = true},
    {"f-circ junction filled-circle", .shape = "ellipse", .outline = "point", .extra = {14, 14}, .bare = true},
    {"fr-circ stop framed-circle", .shape = "ellipse", .outline = "point", .extra = {20, 20}, .bare = true,
     .peripheries = 1},
    {"cross-circ summary crossed-circle", .shape = "ellipse", .outline = "crossed", .extra = {48, 48}, .bare = true},
    {0},
};

const struct mermaid_shape *mermaid_shape_named(const char *name) {
    for (const struct mermaid_shape *shape = mermaid_shapes; shape->names; shape++)
        if (among(name, shape->names))
            return shape;
    return NULL;
}

static bool is_drawn_as(const struct mermaid_shape *shape, const json_t *node) {
    const char *outline = get_text(get_data(node, "style"), "outline");
    const char *drawn = among(get_text(node, "shape"), "ellipse diamond") ? get_text(node, "shape") : NULL;
    return (drawn ? same(drawn, shape->shape) : !shape->shape) &&
           (outline ? same(outline, shape->outline) : !shape->outline);
}

const struct mermaid_shape *mermaid_shape_of(const json_t *node) {
    const json_t *style = get_data(node, "style");
    const struct mermaid_shape *kept = mermaid_shape_named(get_text(get_data(node, "mermaid"), "shape"));
    if (kept && is_drawn_as(kept, node))
        return kept;
    if (has_text(node, "shape", "diamond"))
        return mermaid_shape_named("diam");
    /* Mermaid parses its ellipse, but cannot draw it. */
    if (has_text(node, "shape", "ellipse") && get_rect(node).width != get_rect(node).height)
        return mermaid_shape_named("stadium");
    if (has_text(node, "shape", "ellipse"))
        return mermaid_shape_named(get_number(style, "peripheries", 1) > 1 ? "dbl-circ" : "circle");
    if (get_flag(style, "rounded"))
        return mermaid_shape_named("rounded");
    for (const struct mermaid_shape *shape = mermaid_shapes; shape->names; shape++)
        if (shape->outline && is_drawn_as(shape, node))
            return shape;
    return mermaid_shape_named("rect");
}

static void set_corners(json_t *style, const char *corners, double width) {
    long slant = lround(fmin(100 * SLANT / fmax(width, 1), 30));
    for (char *at = (char *)corners; at && *(at += strspn(at, " "));) {
        long value = *at == 's' ? slant : 100 - slant;
        if (*at == 's' || *at == 'S')
            at++;
        else
            value = strtol(at, &at, 10);
        json_array_append_new(array_at(style, "corners"), json_integer(value));
    }
}

static struct xy size_around(const struct mermaid_shape *shape, struct xy text) {
    if (shape->bare)
        return shape->extra;
    if (shape->round) {
        double across = fmax(hypot(text.x, text.y) + 14, LEAST_BOX.y) + shape->extra.x;
        return (struct xy){across, across};
    }
    if (same(shape->shape, "diamond"))
        return (struct xy){text.x * 1.6 + 28, text.y * 2.4 + 12};
    double growth = shape->shape ? 1.25 : fmax(shape->growth, 1);
    return (struct xy){fmax((text.x + BOX_MARGINS.x + shape->extra.x) * growth, LEAST_BOX.x),
                       (fmax(text.y + BOX_MARGINS.y, LEAST_BOX.y) + shape->extra.y) * growth};
}

void mermaid_apply_shape(const struct mermaid_shape *shape, json_t *node, json_t *style, double wrapping) {
    double font = get_number(style, "font_size", (double)TEXT_NODE_FONT / PIXEL);
    const char *label = get_text(node, "label");
    /* A long line would make these shapes huge. */
    char *lines = wrap_text(label, shape->shape || shape->growth > 0 ? 0.7 * wrapping : wrapping, font);
    struct xy size = size_around(shape, styled_text_size(lines, style, font));
    bool plain = !shape->corners && !shape->round && shape->growth == 0 && shape->extra.x + shape->extra.y == 0;
    if (!plain || !same(lines, label) || has_own_font(style))
        set_size(node, 2 * ceil(size.x / 2), 2 * ceil(size.y / 2));
    heap_release(lines);

    set_text(node, "shape", shape->shape);
    set_text(style, "outline", shape->outline);
    set_corners(style, shape->corners, size.x);
    if (shape->peripheries)
        set_number(style, "peripheries", shape->peripheries + 1);
}
