/* Ids, labels, links and properties. */
#include <ctype.h>

#include "protocol/formats/mermaid/chart.h"

enum { QUOTED_BYTES = 30, LONGEST_LINK = 10, LONGEST_LABEL = 1 << 20 };

int mermaid_line(struct mermaid_cursor *cursor) {
    if (cursor->at > cursor->counted) {
        cursor->line += line_at(cursor->counted, cursor->at) - 1;
        cursor->counted = cursor->at;
    }
    return cursor->line;
}

bool mermaid_expected(struct mermaid_cursor *cursor, const char *what) {
    const char *at = cursor->at;
    size_t length = (size_t)clamp((double)strcspn(at, "\n"), 0, QUOTED_BYTES);
    if (length == 0)
        return report_error(cursor->report, mermaid_line(cursor), "expected %s, but the line ends", what);
    return report_error(cursor->report, mermaid_line(cursor), "expected %s, but found '%.*s'", what,
                        (int)whole_characters(at, length), at);
}

static char *copy_of(const char *from, const char *to) {
    return memcpy(allocate(to - from + 1, 1), from, to - from);
}

char *mermaid_take(struct mermaid_cursor *cursor, size_t length) {
    cursor->at += length;
    return copy_of(cursor->at - length, cursor->at);
}

bool mermaid_accept(struct mermaid_cursor *cursor, const char *text) {
    if (!starts_with(cursor->at, text))
        return false;
    cursor->at = mermaid_skip_spaces(cursor->at + strlen(text));
    return true;
}

static bool continues_id(const char *at) {
    if (*at == '-')
        return !strchr(">-.", at[1]);
    if (starts_with(at, ":::") || starts_with(at, "%%") || starts_with(at, "\u00A0"))
        return false;
    return isalnum((unsigned char)*at) || (*at & 0x80) || (*at && strchr("_!#$%&'*+.`?\\/:", *at));
}

char *mermaid_take_id(struct mermaid_cursor *cursor) {
    size_t length = 0;
    while (continues_id(cursor->at + length))
        length++;
    return length > 0 ? mermaid_take(cursor, length) : NULL;
}

char *mermaid_take_quoted(struct mermaid_cursor *cursor) {
    const char *start = cursor->at, *end = *start == '"' ? strchr(start + 1, '"') : NULL;
    if (!end)
        return NULL;
    cursor->at = mermaid_skip_spaces(end + 1);
    return copy_of(start + 1, end);
}

/* Mermaid takes no bracket in a label without quotes. We take pairs on one line, which cannot be misread. */
static const char *find_closing(const char *at, const char *close) {
    int depth = 0;
    bool wrapped = false;
    for (const char *start = at; *at && (depth > 0 || !starts_with(at, close)); at++) {
        bool opens = strchr("([{", *at);
        depth += opens - (strchr(")]}", *at) != NULL);
        wrapped |= *at == '\n';
        if (depth < 0 || (wrapped && (depth > 0 || *close == '|')) || at - start > LONGEST_LABEL)
            return NULL;
    }
    return *at ? at : NULL;
}

char *mermaid_take_bracketed(struct mermaid_cursor *cursor, const char *open, const char *close) {
    if (!starts_with(cursor->at, open))
        return NULL;
    const char *start = cursor->at + strlen(open);
    start += strspn(start, SPACES);
    const char *quote = *start == '"' ? strchr(start + 1, '"') : NULL;
    const char *rest = quote ? quote + 1 : start;
    rest += quote && starts_with(rest + strspn(rest, SPACES), close) ? strspn(rest, SPACES) : 0;
    const char *end = quote || *start != '"' ? find_closing(rest, close) : NULL;
    if (!end)
        return NULL;
    cursor->at = end + strlen(close);
    struct chars label = {0};
    if (quote)
        chars_add(&label, start + 1, quote - start - 1);
    chars_add(&label, rest, end - rest);
    return label.bytes;
}

/* Past the stroke and head of a link, or NULL. `opened` is true after a label, where a dotted one lacks its dash. */
static const char *past_shaft(const char *at, struct mermaid_link *link, bool opened) {
    size_t dots = strspn(at + (*at == '-'), "."), run = 0;
    bool dotted = dots > 0 && (opened || *at == '-') && at[(*at == '-') + dots] == '-';
    if (dotted) {
        link->stroke = STROKE_DOTTED;
        at += (*at == '-') + dots + 1;
    } else if (*at && strchr("-=~", *at)) {
        link->stroke = *at == '=' ? STROKE_THICK : STROKE_NORMAL;
        link->stroke = *at == '~' ? STROKE_INVISIBLE : link->stroke;
        run = strspn(at, (char[]){*at, '\0'});
        at += run;
    }
    link->head = (char)(*at && strchr(">ox", *at) && link->stroke != STROKE_INVISIBLE ? *at : 0);
    double length = dotted ? (double)dots : (double)run - 2 + (link->head != 0);
    link->length = (int)clamp(length, 0, LONGEST_LINK);
    return link->length > 0 ? at + (link->head != 0) : NULL;
}

/* `-- label -->`, from the label on. */
static bool take_labelled_shaft(struct mermaid_cursor *cursor, struct mermaid_link *link, char stroke) {
    const char *quoted = mermaid_take_quoted(cursor);
    for (const char *at = cursor->at; *at && *at != '\n'; at++) {
        bool starts = stroke == '.' ? *at == '.' || starts_with(at, "-.") : *at == stroke && at[1] == stroke;
        const char *end = starts ? past_shaft(at, link, true) : NULL;
        if (end) {
            link->item.label = quoted ? quoted : copy_of(cursor->at, at);
            cursor->at = end;
            return true;
        }
        at += *at == '.' ? strspn(at, ".") - 1 : 0;
    }
    return report_error(cursor->report, link->item.line, "the link that starts here has no end, such as -->");
}

static bool take_shaft(struct mermaid_cursor *cursor, struct mermaid_link *link) {
    const char *at = cursor->at;
    if (*at && strchr("<ox", *at)) {
        link->tail = (char)(*at == '<' ? '>' : *at);
        at++;
    }
    const char *end = past_shaft(at, link, false);
    if (end) {
        cursor->at = end;
        return true;
    }
    if (!starts_with(at, "--") && !starts_with(at, "==") && !starts_with(at, "-."))
        return false;
    cursor->at = mermaid_skip_spaces(at + 2);
    return take_labelled_shaft(cursor, link, at[1]);
}

bool mermaid_take_link(struct mermaid_cursor *cursor, struct mermaid_link *link) {
    const char *start = cursor->at;
    *link = (struct mermaid_link){.item.line = mermaid_line(cursor)};
    cursor->at += strspn(start, SPACES);
    /* A link may begin a line, but there "x" and "o" are nodes. */
    bool new_statement = line_at(start, cursor->at) > 1 && isalpha((unsigned char)*cursor->at);
    size_t name = 0;
    while (continues_id(cursor->at + name))
        name++;
    if (name > 0 && cursor->at[name] == '@' && cursor->at[name + 1] != '{') {
        link->item.id = mermaid_take(cursor, name);
        cursor->at++;
    }
    if (new_statement || !take_shaft(cursor, link)) {
        cursor->at = start;
        return false;
    }
    cursor->at = mermaid_skip_spaces(cursor->at);
    if (*cursor->at == '|' && !(link->item.label = mermaid_take_bracketed(cursor, "|", "|")))
        return report_error(cursor->report, link->item.line, "the label that starts here has no closing |");
    cursor->at += strspn(cursor->at, SPACES);
    return true;
}

static const char *take_value(struct mermaid_cursor *cursor) {
    const char *start = cursor->at, *end = *start == '\'' ? strchr(start + 1, '\'') : NULL;
    if (end) {
        cursor->at = end + 1;
        return copy_of(start + 1, end);
    }
    if (*start == '"')
        return mermaid_take_quoted(cursor);
    size_t length = strcspn(start, ",}\n");
    while (length > 0 && isspace((unsigned char)start[length - 1]))
        length--;
    return mermaid_take(cursor, length);
}

json_t *mermaid_take_properties(struct mermaid_cursor *cursor) {
    json_t *properties = json_object();
    while (*(cursor->at += strspn(cursor->at, SPACES ",")) != '}') {
        const char *name =
            *cursor->at == '"' ? mermaid_take_quoted(cursor) : mermaid_take(cursor, strcspn(cursor->at, SPACES ":,}"));
        cursor->at = mermaid_skip_spaces(cursor->at);
        const char *value = name && mermaid_accept(cursor, ":") ? take_value(cursor) : NULL;
        if (!value) {
            mermaid_expected(cursor, "NAME: VALUE or '}'");
            return NULL;
        }
        set_text(properties, name, value);
    }
    cursor->at++;
    return properties;
}
