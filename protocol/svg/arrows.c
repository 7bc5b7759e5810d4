#include "protocol/svg/arrows.h"

#include <string.h>

#include "protocol/svg/style.h"

enum { MAX_PARTS = 4 };

/* The tip is at the origin, and x runs back along the edge. Names that start like others come first. */
static const struct part {
    const char *name, *path;
    double length;
    bool hollow;
} parts[] = {
    {"normal", "M0 0L9 3.4V-3.4Z", 9, false},
    {"none", "M0 0H4.5", 4.5, false},
    {"invempty", "M9 0L0 3.4V-3.4Z", 9, true},
    {"inv", "M9 0L0 3.4V-3.4Z", 9, false},
    {"empty", "M0 0L9 3.4V-3.4Z", 9, true},
    {"dot", "M0 0a3.5 3.5 0 0 0 7 0a3.5 3.5 0 0 0-7 0", 7, false},
    {"box", "M0-3.5H7V3.5H0ZM7 0H9", 9, false},
    {"diamond", "M0 0L6 3.8L12 0L6-3.8Z", 12, false},
    {"ediamond", "M0 0L6 3.8L12 0L6-3.8Z", 12, true},
    {"tee", "M0 0H5M2-4.5H3V4.5H2Z", 5, false},
    {"vee", "M0 0L9 4L5.5 0H9H5.5L9-4Z", 9, false},
    {"open", "M0 0L9 4L5.5 0H9H5.5L9-4Z", 9, false},
    {"halfopen", "M0 0L9 4L5.5 0H9Z", 9, false},
    {"crow", "M9 0L0 4.5M9 0L0-4.5M9 0H0", 9, true},
    {"cross", "M1-4L9 4M1 4L9-4M5 0H9", 9, true}, /* Mermaid's */
    {"curve", "M0 0H9M6-4.5Q-3 0 6 4.5Q-3 0 6-4.5", 9, true},
    {"icurve", "M0 0H9M1-4.5Q10 0 1 4.5Q10 0 1-4.5", 9, true},
    {"barb", "M8-4L0 0L8 4L0 0H8", 8, true}, /* BPMN's association */
    {"slash", "M0 0H13M6 5L12-5", 13, true}, /* BPMN's default flow */
};

static const struct part *part_named(const char *name) {
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        if (strncmp(name, parts[i].name, strlen(parts[i].name)) == 0)
            return &parts[i];
    return NULL;
}

/* Steps past one part. An arrow that is meant to be cut in half, after "l" or "r", is drawn whole. */
static bool take_part(const char **name, struct part *taken) {
    const char *at = *name;
    bool hollow = !part_named(at) && *at == 'o';
    at += hollow;
    at += *at == 'l' || *at == 'r';
    const struct part *part = part_named(at);
    if (!part)
        return false;
    *taken = *part;
    taken->hollow |= hollow;
    *name = at + strlen(part->name);
    return true;
}

void svg_arrow(struct svg *svg, struct svg_route *route, const char *name, double scale, const struct svg_paint *line) {
    if (strcmp(name, "none") == 0 || scale <= 0)
        return;
    struct part taken[MAX_PARTS] = {parts[0]};
    int count = 0;
    double length = 0;
    while (count < MAX_PARTS && take_part(&name, &taken[count]))
        count++;
    count += count == 0;
    for (int i = 0; i < count; i++)
        length += taken[i].length;
    struct svg_point at = route->points[route->count - 1], base = svg_route_cut(route, length * scale);
    struct svg_point unit = {(base.x - at.x) / length, (base.y - at.y) / length};
    for (int i = 0; i < count; i++) {
        bool wedge = taken[i].path == parts[0].path && !taken[i].hollow;
        struct svg_paint paint = {taken[i].hollow ? "#ffffff" : line->stroke, line->stroke,
                                  line->width - (wedge ? 0.6 * line->width : 0), NULL};
        svg_glyph(svg, taken[i].path, at, unit, paint);
        at = (struct svg_point){at.x + unit.x * taken[i].length, at.y + unit.y * taken[i].length};
    }
}
