/* The escapes of labels. */
#include <string.h>

#include "protocol/formats/dot/cells.h"

static void put_name(const struct dot_owner *owner, char escape, struct chars *text) {
    const struct dot_model *model = &owner->reader->model;
    const char *name = escape == 'H' ? owner->head : owner->tail;
    if (escape == 'E' && owner->tail) {
        chars_print(text, "%s%s%s", owner->tail, model->directed ? "->" : "--", owner->head);
        return;
    }
    if (escape == 'L')
        name = dot_get(owner->attributes, "label");
    else if (escape == 'N' || (escape == 'G' && owner->is_graph))
        name = owner->name;
    else if (escape == 'G')
        name = dot_text(model->subgraphs[DOT_ROOT].name);
    /* A name is itself escaped text: "two\nlines" is a common way to name a node. */
    chars_put(text, name ? name : "");
}

void dot_substitute_names(const struct dot_owner *owner, const char *raw, struct chars *named) {
    while (*raw && named->length <= MAX_DATA_BYTES) {
        size_t length = raw[0] == '\\' && raw[1] ? 2 : 1;
        if (length == 2 && strchr("NGETHL", raw[1]))
            put_name(owner, raw[1], named);
        else
            chars_add(named, raw, length);
        raw += length;
    }
    chars_cut(named, whole_characters(chars_text(named), MAX_DATA_BYTES));
}

void dot_unescape(const struct dot_owner *owner, const char *raw, struct chars *text, json_t *style) {
    struct chars named = {0};
    dot_substitute_names(owner, raw, &named);
    for (const char *at = chars_text(&named); *at;) {
        uint32_t code = *at == '&' ? html_entity(&at) : 0;
        if (code) {
            chars_put_character(text, code);
        } else if (at[0] == '\\' && at[1] && strchr("nlr", at[1])) {
            if (at[1] != 'n')
                set_text(style, "align", at[1] == 'l' ? "left" : "right");
            chars_put(text, "\n");
            at += 2;
        } else {
            at += at[0] == '\\' && at[1];
            chars_add(text, at++, 1);
        }
    }
    chars_free(&named);
    /* These end a line rather than start one. */
    if (text->length > 0 && text->bytes[text->length - 1] == '\n')
        chars_cut(text, text->length - 1);
}

/* The whole takes the font of its first line. */
static json_t *html_as_text(const struct dot_owner *owner, const char *html, json_t *style) {
    struct cells cells = {.owner = owner};
    json_t *font = json_object(), *text;
    if (cells_from_html(&cells, html, font)) {
        struct xy size = cells_measure(&cells);
        cells_place(&cells, (struct rect){0, 0, size.x, size.y});
        text = cells_text(&cells);
        if (cells.count > 1 && cells.items[1].has_text)
            json_object_update(style, cells.items[1].style);
        else if (cells.count > 1)
            report_undrawn(owner->reader->graph->report, owner->line, "table borders outside nodes");
    } else {
        text = html_without_tags(html);
    }
    json_decref(font);
    cells_free(&cells);
    return text;
}

json_t *dot_plain_text(const struct dot_owner *owner, const char *attribute, json_t *style) {
    const json_t *value = json_object_get(owner->attributes, attribute);
    if (!value)
        return NULL;
    if (json_is_object(value))
        return html_as_text(owner, dot_text(value), style);
    struct chars text = {0};
    dot_unescape(owner, dot_text(value), &text, style);
    return chars_to_json(&text);
}
