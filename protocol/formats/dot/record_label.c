/* A record's label: fields parted by '|', where braces turn the direction and <name> marks a port. */
#include <string.h>

#include "protocol/formats/dot/cells.h"

struct field_parser {
    struct cells *cells;
    json_t *font;
    struct xy margin;
    int grid, axis, depth;
};

static int add_field(struct field_parser *fields, json_t *style) {
    int place[2] = {0, 0};
    place[fields->axis] = fields->cells->items[fields->grid].tracks[fields->axis];
    return cells_add(fields->cells, fields->grid, place, (int[]){1, 1}, style);
}

/* Runs of spaces become one, and those at the ends go, unless they are escaped. */
static const char *read_words(const char *at, struct chars *words) {
    for (bool space = false; *at && !strchr("{}|<>", *at); at++) {
        if (strchr(SPACES, *at)) {
            space = words->length > 0;
            continue;
        }
        chars_put(words, space ? " " : "");
        space = false;
        if (at[0] == '\\' && at[1])
            chars_add(words, at++, 1);
        chars_add(words, at, 1);
    }
    return at;
}

static const char *read_text_field(struct field_parser *fields, const char *at) {
    int index = add_field(fields, json_copy(fields->font));
    if (index < 0)
        return NULL;
    struct cell *cell = &fields->cells->items[index];
    struct chars raw = {0}, port = {0};
    at = read_words(at, &raw);
    if (*at == '<') {
        at = read_words(at + 1, &port);
        at = *at == '>' ? read_words(at + 1, &raw) : NULL;
    }
    dot_unescape(fields->cells->owner, chars_text(&raw), &cell->text, cell->style);
    dot_unescape(fields->cells->owner, chars_text(&port), &cell->port, NULL);
    chars_free(&raw);
    chars_free(&port);
    cell->has_text = true;
    cell->inset[ACROSS] = cell->text.length > 0 ? fields->margin.x : fields->margin.y;
    cell->inset[DOWN] = fields->margin.y / 2;
    return at;
}

static void turn(struct field_parser *fields, int grid, int deeper) {
    fields->grid = grid;
    fields->axis = !fields->axis;
    fields->depth += deeper;
}

/* One field, with the braces that open before it and close after it. */
static const char *read_field(struct field_parser *fields, const char *at) {
    for (; *(at += strspn(at, SPACES)) == '{'; at++) {
        int grid = fields->depth < FORMAT_MAX_DEPTH ? add_field(fields, NULL) : -1;
        if (grid < 0)
            return NULL;
        turn(fields, grid, 1);
    }
    at = read_text_field(fields, at);
    for (; at && *(at += strspn(at, SPACES)) == '}' && fields->depth > 0; at++)
        turn(fields, fields->cells->items[fields->grid].parent, -1);
    return at;
}

bool cells_from_record(struct cells *cells, const char *label, json_t *font, struct xy margin) {
    const struct graph *graph = cells->owner->reader->graph;
    bool sideways = among(get_text(graph->options, "direction"), "LR RL");
    struct field_parser fields = {cells, font, margin, .axis = sideways ? DOWN : ACROSS};
    cells->ruled = true;
    if (cells_add(cells, 0, NULL, NULL, NULL) < 0)
        return false;
    const char *at = read_field(&fields, label);
    while (at && *at == '|')
        at = read_field(&fields, at + 1);
    if (at && !*at && fields.depth == 0)
        return true;
    report_warning(graph->report, cells->owner->line, "the record label of \"%s\" is malformed, so it is plain text",
                   cells->owner->name);
    return false;
}
