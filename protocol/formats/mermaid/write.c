/* Mermaid out. It has no place for a drawing, so this is the graph and its looks. Anyone may have written `data`, so a
 * text that was kept there is used only if it cannot end its own statement. */
#include <ctype.h>

#include "protocol/formats/codecs.h"
#include "protocol/formats/mermaid/css.h"
#include "protocol/formats/mermaid/links.h"
#include "protocol/formats/mermaid/text.h"
#include "protocol/wire/text_size.h"

#define KEYWORDS                                                                                                       \
    "end graph flowchart subgraph style linkStyle classDef class click call href interpolate direction accTitle "      \
    "accDescr _self _blank _parent _top"

enum { LONGEST_LINK = 10 };

struct writer {
    const struct drawing *drawing;
    const json_t *kept; /* of the file as a whole */
    json_t *names;      /* in the file, by node id */
    json_t *taken;
    struct chars decoration; /* the statements that follow the links */
    FILE *out;
};

/* Roughly what Mermaid's lexer takes for one. */
static bool is_letter(uint32_t code) {
    if (code < 0x80)
        return isalnum((int)code) || code == '_';
    return (code >= 0xC0 && code <= 0x2AF && code != 0xD7 && code != 0xF7) || (code >= 0x391 && code <= 0x481) ||
           (code >= 0x3041 && code <= 0x30FA) || (code >= 0x4E00 && code <= 0x9FCC) ||
           (code >= 0xAC00 && code <= 0xD7A3);
}

/* The id as it is, if Mermaid can read that. */
static void spell(struct chars *name, const char *id) {
    char first_word[16];
    snprintf(first_word, sizeof first_word, "%.*s", (int)strcspn(id, "-./"), id);
    chars_put(name, among(first_word, KEYWORDS) ? "_" : "");
    for (const char *at = id; *at;) {
        const char *start = at;
        uint32_t code = text_next_character(&at);
        bool joins = strchr("-./", *start) && start > id && isalnum((unsigned char)*at);
        chars_add(name, is_letter(code) || joins ? start : "_", is_letter(code) ? (size_t)(at - start) : 1);
    }
}

static bool is_name(const char *id) {
    struct chars name = {0};
    spell(&name, id ? id : "");
    bool usable = name.length > 0 && same(name.bytes, id);
    chars_free(&name);
    return usable;
}

/* Ids that can stay choose first. */
static void choose_names(struct writer *writer) {
    size_t i;
    const json_t *node;
    for (int changed = 0; changed <= 1; changed++) {
        json_array_foreach (writer->drawing->nodes, i, node) {
            const char *id = get_text(node, "id");
            struct chars name = {0};
            spell(&name, id);
            if (same(name.bytes, id) != changed)
                json_object_set_new(writer->names, id, claim_id(writer->taken, name.bytes));
            chars_free(&name);
        }
    }
}

static const char *kept_text(const json_t *kept, const char *key) {
    const char *text = get_text(kept, key);
    return text && !strpbrk(text, "\";\n") && !is_blank(text) ? text : NULL;
}

/* With the markup that it had, unless it has changed since. Adds to `base` what that markup says. */
static void put_label(const struct writer *writer, const json_t *record, const char *label, json_t *base) {
    const char *marked = get_text(get_data(record, "mermaid"), "label");
    struct mermaid_text was = mermaid_read_text(marked ? marked : "");
    struct chars text = {0};
    if (marked && !strchr(marked, '"') && same(json_string_value(was.plain), label)) {
        chars_put(&text, marked);
        json_object_set(base, "bold", was.bold ? json_true() : NULL);
        json_object_set(base, "italic", was.italic ? json_true() : NULL);
    } else {
        mermaid_escape(&text, is_blank(label) ? " " : label);
    }
    fprintf(writer->out, "\"%s\"", text.bytes);
    chars_free(&text);
    json_decref(was.plain);
}

static void decorate_with_classes(struct writer *writer, const char *name, const char *classes) {
    for (size_t length; classes && *(classes += strspn(classes, " ")); classes += length) {
        length = strcspn(classes, " ");
        chars_print(&writer->decoration, "    class %s %.*s\n", name, (int)length, classes);
    }
}

/* The CSS that the record had, and then what its style has gained since. Takes `base`, the style without any. */
static void decorate(struct writer *writer, const json_t *record, const char *name, const char *statement,
                     json_t *base) {
    const json_t *kept = get_data(record, "mermaid");
    const char *classes = name ? kept_text(kept, "classes") : NULL;
    struct chars css = {0};
    mermaid_copy_css(&css, kept_text(kept, "css"));
    mermaid_read_css(base, json_object_get(writer->kept, "classes"), classes, css.bytes, NULL, 0);
    mermaid_write_css(&css, get_data(record, "style"), base);
    decorate_with_classes(writer, name, classes);
    if (css.length > 0)
        chars_print(&writer->decoration, "    %s %s\n", statement, css.bytes);
    chars_free(&css);
    json_decref(base);
}

static void decorate_node(struct writer *writer, const json_t *node, const char *name, json_t *base) {
    const json_t *style = get_data(node, "style");
    const char *link = get_text(style, "link"), *tooltip = get_text(style, "tooltip");
    struct chars statement = {0};
    chars_print(&statement, "style %s", name);
    decorate(writer, node, name, statement.bytes, base);
    chars_free(&statement);
    if (!link || strpbrk(link, "\"\n") || is_blank(link))
        return;
    chars_print(&writer->decoration, "    click %s \"%s\"", name, link);
    if (!is_blank(tooltip) && !strpbrk(tooltip, "\"\n"))
        chars_print(&writer->decoration, " \"%s\"", tooltip);
    chars_put(&writer->decoration, "\n");
}

static void put_shape(struct writer *writer, const json_t *node, const char *name, json_t *base) {
    const struct mermaid_shape *shape = mermaid_shape_of(node);
    const char *label = get_text(node, get_text(node, "label") ? "label" : "id");
    mermaid_read_css(base, json_object_get(writer->kept, "classes"), "default node", NULL, NULL, 0);
    if (same(shape->open, "[") && same(label, name) && !get_text(get_data(node, "mermaid"), "label"))
        return;
    if (shape->open)
        fputs(shape->open, writer->out);
    else
        fprintf(writer->out, "@{ shape: %.*s%s", (int)strcspn(shape->names, " "), shape->names,
                shape->bare ? "" : ", label: ");
    if (!shape->bare)
        put_label(writer, node, label, base);
    fputs(shape->open ? shape->close : " }", writer->out);
}

static void put_node(struct writer *writer, const json_t *node, int indent) {
    const char *name = get_text(writer->names, get_text(node, "id"));
    json_t *base = json_object();
    fprintf(writer->out, "%*s%s%s", indent, "", is_container(node) ? "subgraph " : "", name);
    if (is_container(node)) {
        const char *direction = get_text(get_text(node, "direction") ? node : get_data(node, "mermaid"), "direction");
        fputs(" [", writer->out);
        put_label(writer, node, get_text(node, "label"), base);
        fputs("]", writer->out);
        if (among(direction, "TB BT LR RL"))
            fprintf(writer->out, "\n%*sdirection %s", indent + 4, "", direction);
    } else {
        put_shape(writer, node, name, base);
    }
    fputc('\n', writer->out);
    decorate_node(writer, node, name, base);
}

static void put_nodes(struct writer *writer) {
    int open = 0;
    for (size_t i = 0; i <= json_array_size(writer->drawing->outline); i++) {
        const json_t *node = json_array_get(writer->drawing->outline, i);
        for (int depth = drawing_depth(writer->drawing, node); open > depth; open--)
            fprintf(writer->out, "%*send\n", 4 * open, "");
        if (node)
            put_node(writer, node, 4 * open + 4);
        open += is_container(node);
    }
}

static char mark_for(const char *arrow) {
    if (among(arrow, "dot odot"))
        return 'o';
    if (same(arrow, "cross"))
        return 'x';
    return same(arrow, "none") ? '\0' : '>';
}

static enum mermaid_stroke stroke_of(const json_t *edge) {
    const json_t *style = get_data(edge, "style");
    if (get_flag(style, "hidden"))
        return STROKE_INVISIBLE;
    if (get_text(style, "dash") ? !has_text(style, "dash", "solid") : get_flag(edge, "weak"))
        return STROKE_DOTTED;
    return get_number(style, "stroke_width", 1) >= MERMAID_THICK_WIDTH ? STROKE_THICK : STROKE_NORMAL;
}

static void put_shaft(const struct writer *writer, const json_t *edge) {
    static const char *const runs[] = {[STROKE_NORMAL] = "------------",
                                       [STROKE_THICK] = "============",
                                       [STROKE_DOTTED] = "............",
                                       [STROKE_INVISIBLE] = "~~~~~~~~~~~~"};
    const json_t *style = get_data(edge, "style");
    enum mermaid_stroke stroke = stroke_of(edge);
    int length = (int)clamp(get_number(edge, "min_length", 1), 1, LONGEST_LINK);
    char head[] = {(char)(stroke == STROKE_INVISIBLE ? 0 : mark_for(get_text(style, "head"))), '\0'};
    char tail = mark_for(get_text(style, "tail") ? get_text(style, "tail") : "none");
    if (tail && tail == *head)
        fputc(tail == '>' ? '<' : tail, writer->out);
    else if (tail)
        report_warning(writer->drawing->report, 0,
                       "Mermaid has an arrow at a link's start only if its end has the same");
    if (stroke == STROKE_DOTTED)
        fprintf(writer->out, "-%.*s-%s", length, runs[stroke], head);
    else
        fprintf(writer->out, "%.*s%s", length + 1 + !*head, runs[stroke], head);
}

static void put_link(struct writer *writer, const json_t *edge, size_t index) {
    const char *name = get_text(get_data(edge, "mermaid"), "id");
    json_t *base = json_object();
    name = is_name(name) && !json_object_get(writer->taken, name) ? name : NULL;
    fprintf(writer->out, "    %s %s%s", get_text(writer->names, get_text(edge, "source")), name ? name : "",
            name ? "@" : "");
    put_shaft(writer, edge);
    if (!is_blank(get_text(edge, "label"))) {
        fputc('|', writer->out);
        put_label(writer, edge, get_text(edge, "label"), base);
        fputc('|', writer->out);
    }
    fprintf(writer->out, " %s\n", get_text(writer->names, get_text(edge, "target")));

    char statement[40];
    snprintf(statement, sizeof statement, "linkStyle %zu", index);
    mermaid_set_stroke(base, stroke_of(edge));
    mermaid_read_css(base, NULL, NULL, kept_text(writer->kept, "link_css"), NULL, 0);
    decorate(writer, edge, name, statement, base);
}

static void put_preamble(const struct writer *writer) {
    const char *preamble = get_text(writer->kept, "preamble"), *title = get_text(writer->drawing->whole, "label");
    const char *routing = get_text(writer->drawing->options, "routing");
    if (preamble)
        fputs(preamble, writer->out);
    else if (title && !strpbrk(title, "\"\\\n"))
        fprintf(writer->out, "---\ntitle: \"%s\"\n---\n", title);
    if (routing && !same(routing, mermaid_routing(preamble ? preamble : ""))) {
        const char *cornered = same(routing, "polyline") ? "linear" : "step";
        fprintf(writer->out, "%%%%{init: {\"flowchart\": {\"curve\": \"%s\"}}}%%%%\n",
                same(routing, "spline") ? "basis" : cornered);
    }
}

static void put_definition(const struct writer *writer, const char *keyword, const char *name, const char *kept) {
    struct chars css = {0};
    mermaid_copy_css(&css, kept);
    if (css.length > 0)
        fprintf(writer->out, "    %s %s %s\n", keyword, name, css.bytes);
    chars_free(&css);
}

static void put_definitions(const struct writer *writer) {
    const char *name;
    json_t *css, *classes = json_object_get(writer->kept, "classes");
    json_object_foreach (classes, name, css)
        if (!strpbrk(name, SPACES ";"))
            put_definition(writer, "classDef", name, kept_text(classes, name));
    put_definition(writer, "linkStyle", "default", kept_text(writer->kept, "link_css"));
}

static void warn_of_losses(const struct drawing *drawing) {
    size_t i;
    const json_t *record;
    if (json_array_size(json_object_get(drawing->snapshot, "constraints")) > 0)
        report_warning(drawing->report, 0, "Mermaid has no constraints, so they are left out");
    json_array_foreach (drawing->edges, i, record) {
        if (get_text(record, "source_port") || get_text(record, "target_port"))
            report_warning(drawing->report, 0, "Mermaid has no ports, so edges end on their nodes");
        if (json_object_get(record, "source_label") || json_object_get(record, "target_label"))
            report_warning(drawing->report, 0, "Mermaid has no labels at the ends of edges, so they are left out");
    }
}

bool mermaid_write(const struct drawing *drawing, const char *source, FILE *out) {
    (void)source;
    struct writer writer = {drawing, json_object_get(drawing->whole, "mermaid"), json_object(), json_object(),
                            .out = out};
    const char *direction = get_text(drawing->options, "direction"),
               *annotations = get_text(writer.kept, "annotations");
    choose_names(&writer);
    put_preamble(&writer);
    fprintf(out, "flowchart %s\n%s", among(direction, "BT LR RL") ? direction : "TB", annotations ? annotations : "");
    put_nodes(&writer);
    size_t i;
    const json_t *edge;
    json_array_foreach (drawing->edges, i, edge)
        put_link(&writer, edge, i);
    put_definitions(&writer);
    fputs(chars_text(&writer.decoration), out);
    warn_of_losses(drawing);
    return true;
}
