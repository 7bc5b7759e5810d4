/* An HTML-like label: tables to any depth, and text whose font may change from line to line. */
#include <stdlib.h>
#include <string.h>

#include "protocol/formats/dot/cells.h"
#include "protocol/formats/xml/xml.h"

enum { MAX_SPAN = 256, MAX_COLUMNS = 1024 };

/* An open element. */
struct frame {
    const struct xml *element;
    int cell;            /* that its content goes into */
    json_t *font;        /* owned */
    struct frame *table; /* while directly in a table or row */
    const char *align;
    int place[2];  /* of a table: where its next cell may go */
    int *free_row; /* of a table: for each column, the first row that no cell above reaches into */
    size_t columns;
};

struct walk {
    struct cells *cells;
    struct frame frames[XML_MAX_DEPTH + 1];
    int depth;
    int breaks; /* line ends that wait for more text */
};

static const char *attribute_of(const struct xml *element, const char *name) {
    for (const struct xml_attribute *attribute = element->attributes; attribute; attribute = attribute->next)
        if (same_letters(attribute->name, name))
            return attribute->value;
    return NULL;
}

static double length_of(const struct xml *element, const char *name, double fallback) {
    return clamp(number_in(attribute_of(element, name), fallback), 0, MAX_SIZE);
}

static int add_below(struct walk *walk, int parent, json_t *style) {
    return cells_add(walk->cells, parent, (int[]){0, walk->cells->items[parent].tracks[DOWN]}, (int[]){1, 1}, style);
}

static void dress(struct walk *walk, struct frame *frame, double border, double padding) {
    const struct xml *element = frame->element;
    struct cell *cell = &walk->cells->items[frame->cell];
    cell->inset[ACROSS] = cell->inset[DOWN] = border + padding;
    cell->size[ACROSS] = length_of(element, "width", 0);
    cell->size[DOWN] = length_of(element, "height", 0);
    chars_put(&cell->port, attribute_of(element, "port") ? attribute_of(element, "port") : "");
    dot_set_colour(walk->cells->owner, cell->style, "fill", attribute_of(element, "bgcolor"));
    if (border > 0) {
        set_number(cell->style, "stroke_width", border);
        const char *colour = attribute_of(element, "color");
        if (!colour && frame->table)
            colour = attribute_of(frame->table->element, "color");
        dot_set_colour(walk->cells->owner, cell->style, "stroke", colour);
    }
    if (same_letters(attribute_of(element, "style"), "rounded"))
        set_flag(cell->style, "rounded");
    walk->breaks = 0;
}

static bool open_table(struct walk *walk, struct frame *frame) {
    frame->cell = add_below(walk, frame->cell, json_object());
    if (frame->cell < 0)
        return false;
    frame->table = frame;
    frame->place[DOWN] = -1;
    double spacing = length_of(frame->element, "cellspacing", 2);
    dress(walk, frame, length_of(frame->element, "border", 1), spacing);
    walk->cells->items[frame->cell].gap = spacing;
    return true;
}

static bool open_cell(struct walk *walk, struct frame *frame) {
    struct frame *table = frame->table;
    int *place = table->place;
    const int span[] = {(int)clamp(length_of(frame->element, "colspan", 1), 1, MAX_SPAN),
                        (int)clamp(length_of(frame->element, "rowspan", 1), 1, MAX_SPAN)};
    while ((size_t)place[ACROSS] < table->columns && table->free_row[place[ACROSS]] > place[DOWN])
        place[ACROSS]++;
    if (place[DOWN] < 0 || place[DOWN] > MAX_COLUMNS * 4 || place[ACROSS] > MAX_COLUMNS)
        return false;
    frame->cell = cells_add(walk->cells, table->cell, place, span, json_object());
    if (frame->cell < 0)
        return false;
    table->free_row = make_room(table->free_row, &table->columns, place[ACROSS] + span[ACROSS], sizeof(int));
    for (int i = 0; i < span[ACROSS]; i++)
        table->free_row[place[ACROSS]++] = place[DOWN] + span[DOWN];
    double border = length_of(table->element, "cellborder", length_of(table->element, "border", 1));
    dress(walk, frame, length_of(frame->element, "border", border),
          length_of(frame->element, "cellpadding", length_of(table->element, "cellpadding", 2)));
    frame->table = NULL;
    frame->align = attribute_of(frame->element, attribute_of(frame->element, "align") ? "align" : "balign");
    return true;
}

static void set_align(json_t *style, const char *align) {
    if (among_letters(align, "left right"))
        set_text(style, "align", same_letters(align, "left") ? "left" : "right");
}

static struct cell *last_text(const struct walk *walk, const struct frame *frame) {
    struct cell *last = &walk->cells->items[walk->cells->items[frame->cell].last_child];
    return last->has_text ? last : NULL;
}

static void change_text(struct walk *walk, struct frame *frame, const char *name) {
    const struct dot_owner *owner = walk->cells->owner;
    if (same_letters(name, "br")) {
        walk->breaks++;
        if (last_text(walk, frame))
            set_align(last_text(walk, frame)->style, attribute_of(frame->element, "align"));
    } else if (among_letters(name, "b i")) {
        set_flag(frame->font, same_letters(name, "b") ? "bold" : "italic");
    } else if (same_letters(name, "font")) {
        dot_set_font(frame->font, attribute_of(frame->element, "face"), attribute_of(frame->element, "point-size"));
        dot_set_colour(owner, frame->font, "font_color", attribute_of(frame->element, "color"));
    } else if (!same_letters(name, "html")) {
        struct chars tag = {0};
        chars_print(&tag, "<%s>", name);
        report_undrawn(owner->reader->graph->report, owner->line, tag.bytes);
        chars_free(&tag);
    }
}

static bool open_element(struct walk *walk, const struct xml *element) {
    const struct frame *outer = &walk->frames[walk->depth];
    struct frame *frame = &walk->frames[++walk->depth];
    *frame = (struct frame){element, outer->cell, json_copy(outer->font), outer->table, .align = outer->align};
    const char *name = xml_name(element);
    if (same_letters(name, "table"))
        return !frame->table && open_table(walk, frame);
    if (same_letters(name, "td"))
        return frame->table && open_cell(walk, frame);
    if (!same_letters(name, "tr")) {
        change_text(walk, frame, name);
    } else if (frame->table) {
        frame->table->place[ACROSS] = 0;
        frame->table->place[DOWN]++;
    }
    return true;
}

static void close_elements(struct walk *walk, const struct xml *still_open) {
    for (; walk->depth > 0 && walk->frames[walk->depth].element != still_open; walk->depth--) {
        json_decref(walk->frames[walk->depth].font);
        heap_release(walk->frames[walk->depth].free_row);
    }
}

/* A line end in the source, with the indentation around it, is one space within a line and nothing at its ends. */
static void append_words(struct chars *line, const char *text) {
    while (*text) {
        size_t words = strcspn(text, SPACES), gap = strspn(text + words, SPACES);
        chars_add(line, text, words);
        text += words;
        if (!memchr(text, '\n', gap))
            chars_add(line, text, gap);
        else if (line->length > 0 && line->bytes[line->length - 1] != '\n' && text[gap])
            chars_put(line, " ");
        text += gap;
    }
}

/* Each line takes the font that it starts in. */
static bool add_text(struct walk *walk, const char *text) {
    struct frame *frame = &walk->frames[walk->depth];
    struct cell *leaf = last_text(walk, frame);
    if (frame->table || (is_blank(text) && (!leaf || walk->breaks > 0)))
        return true;
    if (!leaf || walk->breaks > 0) {
        int index = add_below(walk, frame->cell, json_copy(frame->font));
        if (index < 0)
            return false;
        walk->breaks -= leaf != NULL;
        leaf = &walk->cells->items[index];
        leaf->has_text = true;
        set_align(leaf->style, frame->align);
    }
    for (; walk->breaks > 0; walk->breaks--)
        chars_put(&leaf->text, "\n");
    append_words(&leaf->text, text);
    return true;
}

static bool walk_label(struct cells *cells, const struct xml *root, json_t *font) {
    struct walk walk = {.cells = cells, .frames = {{.font = font}}};
    bool ok = cells_add(cells, 0, NULL, NULL, NULL) == 0;
    for (const struct xml *node = root; ok && node; node = xml_following(node, root, true)) {
        close_elements(&walk, node->parent);
        if (node->kind == XML_ELEMENT)
            ok = open_element(&walk, node);
        else if (node->kind != XML_MARKUP)
            ok = add_text(&walk, node->text);
    }
    close_elements(&walk, NULL);
    return ok;
}

/* As XML, which knows few entities by name. People also leave '&' bare, and use \N here too. */
static void put_as_xml(const struct dot_owner *owner, const char *label, struct chars *xml) {
    chars_put(xml, "<html>");
    while (*label && xml->length < 16 * MAX_DATA_BYTES) {
        if (*label == '&') {
            uint32_t code = html_entity(&label);
            chars_print(xml, "&#%u;", code ? code : (uint32_t)*label++);
        } else if (owner->name && starts_with(label, "\\N")) {
            for (const char *at = owner->name; *at; at++)
                chars_print(xml, strchr("<>&\"'", *at) ? "&#%d;" : "%c", *at);
            label += 2;
        } else {
            chars_add(xml, label++, 1);
        }
    }
    chars_put(xml, *label ? "" : "</html>");
}

bool cells_from_html(struct cells *cells, const char *label, json_t *font) {
    struct chars xml = {0};
    struct xml_document document;
    struct format_report own = {0};
    put_as_xml(cells->owner, label, &xml);
    bool ok = xml_parse(&document, xml.bytes, &own) && walk_label(cells, document.root, font);
    xml_free(&document);
    chars_free(&xml);
    if (!ok)
        report_warning(cells->owner->reader->graph->report, cells->owner->line,
                       "an HTML label is malformed or too large, so it is plain text");
    return ok;
}
