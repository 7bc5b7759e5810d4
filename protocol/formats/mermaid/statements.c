/* Styles, classes, links to follow, and texts for screen readers. */
#include <ctype.h>
#include <stdlib.h>

#include "protocol/formats/mermaid/chart.h"

/* Up to the end of the statement. People also part declarations by semicolons, as in CSS. */
static const char *take_css(struct mermaid_cursor *cursor) {
    size_t length = strcspn(cursor->at, ";\n");
    for (const char *next; *(next = cursor->at + length) == ';';) {
        next = mermaid_skip_spaces(next + 1);
        const char *colon = next + strspn(next, "abcdefghijklmnopqrstuvwxyz-");
        if (colon == next || *colon != ':' || colon[1] == ':')
            break;
        length = next + strcspn(next, ";\n") - cursor->at;
    }
    char *css = mermaid_take(cursor, length);
    for (char *at = css; (at = strchr(at, ';'));)
        *at = ',';
    for (char *end = css + length; end > css && strchr(" \t", end[-1]);)
        *--end = '\0';
    return css;
}

static void add_css(struct chars *css, const char *more) {
    if (!is_blank(more))
        chars_print(css, "%s%s", css->length ? "," : "", more);
}

/* Names with commas between them, as a new array; or NULL after an error. */
static json_t *take_names(struct mermaid_cursor *cursor) {
    json_t *names = json_array();
    do {
        const char *name = mermaid_take_id(cursor);
        if (!name) {
            mermaid_expected(cursor, "a name");
            return NULL;
        }
        json_array_append_new(names, json_string(name));
        cursor->at = mermaid_skip_spaces(cursor->at);
    } while (mermaid_accept(cursor, ","));
    return names;
}

/* As in Mermaid, this makes a node that is missing. */
static bool parse_style(struct mermaid_cursor *cursor) {
    const json_t *names = take_names(cursor), *name;
    const char *css = take_css(cursor);
    size_t i;
    json_array_foreach (names, i, name) {
        const char *id = json_string_value(name);
        if (!mermaid_find(cursor->chart, id) && mermaid_node_named(cursor, id) < 0)
            return false;
        add_css(&mermaid_find(cursor->chart, id)->css, css);
    }
    return names != NULL;
}

static bool parse_class_definition(struct mermaid_cursor *cursor) {
    const json_t *names = take_names(cursor), *name;
    const char *css = take_css(cursor);
    size_t i;
    json_array_foreach (names, i, name) {
        struct chars all = {0};
        add_css(&all, get_text(cursor->chart->classes, json_string_value(name)));
        add_css(&all, css);
        json_object_set_new(cursor->chart->classes, json_string_value(name), chars_to_json(&all));
    }
    return names != NULL;
}

static struct mermaid_item *find_or_warn(struct mermaid_cursor *cursor, const char *id, const char *statement) {
    struct mermaid_item *item = mermaid_find(cursor->chart, id);
    if (!item)
        report_flaw(cursor->report, mermaid_line(cursor), "%s names \"%s\", which is not there yet", statement, id);
    return item;
}

static bool parse_class(struct mermaid_cursor *cursor) {
    const json_t *ids = take_names(cursor), *classes = ids ? take_names(cursor) : NULL, *id, *class;
    size_t i, k;
    json_array_foreach (ids, i, id) {
        struct mermaid_item *item = find_or_warn(cursor, json_string_value(id), "class");
        json_array_foreach (item ? classes : NULL, k, class)
            chars_print(&item->classes, "%s ", json_string_value(class));
    }
    return classes != NULL;
}

static bool parse_link_style(struct mermaid_cursor *cursor) {
    struct mermaid_chart *chart = cursor->chart;
    const json_t *names = take_names(cursor), *name;
    if (mermaid_accept(cursor, "interpolate ") && mermaid_take_id(cursor))
        report_warning(cursor->report, mermaid_line(cursor), "a link's own curve is not followed");
    const char *css = take_css(cursor);
    size_t i;
    json_array_foreach (names, i, name) {
        const char *text = json_string_value(name);
        double index = is_number(text) ? number_in(text, -1) : -1;
        if (same(text, "default"))
            add_css(&chart->link_css, css);
        else if (index >= 0 && index < (double)chart->link_count)
            add_css(&chart->links[(size_t)index].item.css, css);
        else
            report_flaw(cursor->report, mermaid_line(cursor), "linkStyle names link %s, which is not there", text);
    }
    return names != NULL;
}

static bool parse_click(struct mermaid_cursor *cursor) {
    const char *id = mermaid_take_id(cursor);
    if (!id)
        return mermaid_expected(cursor, "a node");
    cursor->at = mermaid_skip_spaces(cursor->at);
    mermaid_accept(cursor, "href ");
    const char *link = mermaid_take_quoted(cursor);
    if (!link) {
        report_warning(cursor->report, mermaid_line(cursor), "a click's callback is left out");
        cursor->at += strcspn(cursor->at, "(\";\n");
        cursor->at += *cursor->at == '(' ? strcspn(cursor->at, ")\n") : 0;
        mermaid_accept(cursor, ")");
    }
    const char *tooltip = mermaid_take_quoted(cursor);
    cursor->at += strcspn(cursor->at, ";\n");
    if (find_or_warn(cursor, id, "click") && json_object_get(cursor->chart->nodes_by_id, id)) {
        struct mermaid_node *node = &cursor->chart->nodes[mermaid_node_named(cursor, id)];
        node->link = link;
        node->tooltip = tooltip;
    }
    return true;
}

static bool parse_annotation(struct mermaid_cursor *cursor) {
    const char *rest = mermaid_skip_spaces(cursor->at + strlen("accTitle"));
    if ((!starts_with(cursor->at, "accTitle") && !starts_with(cursor->at, "accDescr")) || !*rest ||
        !strchr(":{", *rest))
        return false;
    const char *end = strchrnul(rest, *rest == '{' ? '}' : '\n');
    chars_print(&cursor->chart->annotations, "    %s\n", mermaid_take(cursor, end + (*end == '}') - cursor->at));
    return true;
}

bool mermaid_parse_decoration(struct mermaid_cursor *cursor, bool *ok) {
    static const struct {
        const char *keyword;
        bool (*parse)(struct mermaid_cursor *cursor);
    } statements[] = {{"style", parse_style},
                      {"classDef", parse_class_definition},
                      {"class", parse_class},
                      {"linkStyle", parse_link_style},
                      {"click", parse_click}};
    for (size_t i = 0; i < LENGTH_OF(statements); i++) {
        const char *rest = mermaid_past_word(cursor->at, statements[i].keyword);
        if (rest) {
            cursor->at = rest;
            *ok = statements[i].parse(cursor);
            return true;
        }
    }
    *ok = true;
    return parse_annotation(cursor);
}
