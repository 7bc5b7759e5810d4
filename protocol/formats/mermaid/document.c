#include "protocol/formats/mermaid/document.h"

#include <ctype.h>
#include <string.h>

#define OTHER_KINDS                                                                                                    \
    "sequenceDiagram classDiagram stateDiagram erDiagram requirementDiagram journey gantt pie quadrantChart "          \
    "gitGraph mindmap timeline zenuml sankey xychart block packet kanban architecture radar treemap venn ishikawa "    \
    "swimlane C4Context C4Container C4Component C4Dynamic C4Deployment"

const char *mermaid_skip_spaces(const char *text) {
    while (starts_with(text += strspn(text, " \t"), "\u00A0"))
        text += 2;
    return text;
}

const char *mermaid_past_word(const char *text, const char *word) {
    if (!starts_with(text, word))
        return NULL;
    text += strlen(word);
    return strchr("\n;", *text) || mermaid_skip_spaces(text) > text ? mermaid_skip_spaces(text) : NULL;
}

const char *mermaid_past_header(const char *text) {
    static const char *const headers[] = {"flowchart", "graph", "flowchart-elk", "flowchart-v2"};
    for (size_t i = 0; i < LENGTH_OF(headers); i++)
        if (mermaid_past_word(text, headers[i]))
            return mermaid_past_word(text, headers[i]);
    return NULL;
}

const char *mermaid_direction(const char **text) {
    static const char *const words[][2] = {{"TB", "TB"}, {"TD", "TB"}, {"BT", "BT"}, {"LR", "LR"}, {"RL", "RL"},
                                           {"BR", "TB"}, {"v", "TB"},  {"^", "BT"},  {">", "LR"},  {"<", "RL"}};
    for (size_t i = 0; i < LENGTH_OF(words); i++) {
        const char *rest = mermaid_past_word(*text, words[i][0]);
        if (rest) {
            *text = rest;
            return words[i][1];
        }
    }
    return NULL;
}

static const char *next_line(const char *text) {
    text = strchrnul(text, '\n');
    return text + (*text != '\0');
}

/* The length of the fence that the line starts with, or 0. */
static size_t fence_at(const char *line) {
    size_t length = strspn(line, *line == '~' ? "~" : "`");
    return length >= 3 ? length : 0;
}

/* The content of the first Mermaid block of Markdown; its bytes are NULL if there is none. */
static struct span find_block(const char *text) {
    for (; *text; text = next_line(text)) {
        const char *fence = mermaid_skip_spaces(text), *name = mermaid_skip_spaces(fence + fence_at(fence));
        if (!fence_at(fence) || !starts_with(name + (*name == '{'), "mermaid"))
            continue;
        const char *start = next_line(text), *end = start;
        while (*end && (*mermaid_skip_spaces(end) != *fence || fence_at(mermaid_skip_spaces(end)) < fence_at(fence)))
            end = next_line(end);
        return (struct span){start, end - start};
    }
    return (struct span){0};
}

static const char *past_front_matter(const char *text) {
    if (!mermaid_past_word(text, "---"))
        return text;
    for (const char *line = next_line(text); *line; line = next_line(line))
        if (mermaid_past_word(mermaid_skip_spaces(line), "---"))
            return next_line(line);
    return text;
}

/* Past a comment or a directive, or else the text itself. An unclosed directive takes all the rest. */
static const char *past_remark(const char *text) {
    if (!starts_with(text, "%%{"))
        return starts_with(text, "%%") ? strchrnul(text, '\n') : text;
    while (*text && !starts_with(text, "}%%"))
        text++;
    return *text ? text + strlen("}%%") : text;
}

static const char *skip_blank(const char *text) {
    while (*(text = mermaid_skip_spaces(text)) == '\n')
        text++;
    return text;
}

static const char *find_header(const char *text) {
    text = skip_blank(past_front_matter(skip_blank(text)));
    while (past_remark(text) > text)
        text = skip_blank(past_remark(text));
    return text;
}

/* A script of the editing language may well start with a node named "graph". */
bool mermaid_recognises(const char *text) {
    const char *header = find_header(text), *rest = mermaid_past_header(header);
    if (header > skip_blank(text) || find_block(text).bytes)
        return true;
    return rest && (mermaid_direction(&rest) || (*rest == '\n' && !strstr(rest, " -> ")));
}

struct span mermaid_other_kind(const char *text) {
    char word[24];
    text = find_header(text);
    snprintf(word, sizeof word, "%.*s", (int)strcspn(text, SPACES "-:;"), text);
    bool in_script = starts_with(mermaid_skip_spaces(text + strlen(word)), "->");
    return (struct span){text, among(word, OTHER_KINDS) && !in_script ? strcspn(text, SPACES ":;") : 0};
}

/* Of the Markdown's blocks, the only flowchart, or else the first. */
static bool choose_block(const char *text, struct span *chosen, struct format_report *report) {
    int flowcharts = 0;
    *chosen = find_block(text);
    for (struct span block = *chosen; block.bytes; block = find_block(next_line(block.bytes + block.size))) {
        if (!mermaid_past_header(find_header(block.bytes)))
            continue;
        if (flowcharts++ > 0)
            return report_error(report, line_at(text, block.bytes), "a second flowchart; a file can give only one");
        *chosen = block;
    }
    if (!chosen->bytes)
        *chosen = span_of(text);
    return true;
}

static void blank(char *from, const char *to) {
    for (; from < to; from++)
        *from = *from == '\n' ? '\n' : ' ';
}

static void move_to_preamble(struct mermaid_document *document, char *from, const char *to) {
    if (to > from)
        chars_print(&document->preamble, "%.*s%s", (int)(to - from), from, to[-1] == '\n' ? "" : "\n");
    blank(from, to);
}

bool mermaid_open(struct mermaid_document *document, const char *text, struct format_report *report) {
    struct span block;
    *document = (struct mermaid_document){0};
    if (!choose_block(text, &block, report))
        return false;
    chars_add(&document->chart, text, block.bytes + block.size - text);
    char *chart = document->chart.bytes;
    blank(chart, chart + (block.bytes - text));

    char *at = (char *)skip_blank(chart);
    move_to_preamble(document, at, past_front_matter(at));
    while (*(at = (char *)skip_blank(at))) {
        if (starts_with(at, "%%{") && !strstr(at, "}%%"))
            return report_error(report, line_at(chart, at), "this directive has no closing }%%%%");
        if (starts_with(at, "%%{"))
            move_to_preamble(document, at, past_remark(at));
        else if (starts_with(at, "%%"))
            blank(at, past_remark(at));
        else
            at = (char *)next_line(at);
    }

    const char *header = skip_blank(chart);
    struct span other = mermaid_other_kind(header);
    if (other.size)
        return report_error(report, line_at(chart, header), MERMAID_REFUSAL, SHOWN(other));
    return mermaid_past_header(header) ||
           report_error(report, line_at(chart, header), "a Mermaid flowchart starts with \"flowchart\" or \"graph\"");
}

char *mermaid_setting(const char *preamble, const char *key) {
    const char *value = NULL;
    for (const char *at = preamble; *at; at++) {
        if (!starts_with(at, key) || (at > preamble && isalnum((unsigned char)at[-1])))
            continue;
        const char *colon = mermaid_skip_spaces(at + strlen(key) + strspn(at + strlen(key), "\"'"));
        value = *colon == ':' ? mermaid_skip_spaces(colon + 1) : value;
    }
    if (!value)
        return NULL;
    struct chars text = {0};
    if (*value == '"' || *value == '\'')
        chars_add(&text, value + 1, strcspn(value + 1, *value == '"' ? "\"\n" : "'\n"));
    else
        chars_add(&text, value, strcspn(value, same(key, "title") ? "\n" : ",} \n"));
    return text.bytes;
}
