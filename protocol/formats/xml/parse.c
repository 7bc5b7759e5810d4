#include <expat.h>
#include <string.h>

#include "protocol/base/buffer.h"
#include "protocol/formats/common/report.h"
#include "protocol/formats/xml/xml.h"

struct parse {
    XML_Parser expat;
    const char *text;
    struct xml_document *document;
    struct format_report *report;
    struct xml *open;
    struct chars pending; /* expat hands text over in pieces */
    enum xml_kind pending_kind;
    const char *pending_start;
    int depth, elements, lines_before;
};

static int current_line(const struct parse *parse) {
    return parse->lines_before + (int)XML_GetCurrentLineNumber(parse->expat);
}

static const char *current_place(const struct parse *parse) {
    return parse->text + XML_GetCurrentByteIndex(parse->expat);
}

static void flush(struct parse *parse) {
    if (parse->pending.length == 0)
        return;
    struct xml *node = xml_new(parse->document, parse->pending_kind, parse->pending.bytes);
    if (node->kind == XML_TEXT)
        node->spelling = (struct span){parse->pending_start, (size_t)(current_place(parse) - parse->pending_start)};
    xml_link(parse->open, node, NULL);
    chars_cut(&parse->pending, 0);
}

static void gather(struct parse *parse, enum xml_kind kind, const char *text, int length) {
    if (kind != parse->pending_kind)
        flush(parse);
    if (parse->pending.length == 0)
        parse->pending_start = current_place(parse);
    parse->pending_kind = kind;
    chars_add(&parse->pending, text, length);
}

static void refuse_entity(struct parse *parse, struct span reference) {
    report_error(parse->report, current_line(parse), "the entity %.*s is not defined", (int)reference.size,
                 reference.bytes);
}

/* Under a DOCTYPE that names a file, expat drops an unknown entity from an attribute, and tells no handler. */
static void check_entities_of_tag(struct parse *parse, struct span tag) {
    static const char *const known[] = {"&#", "&amp;", "&lt;", "&gt;", "&quot;", "&apos;"};
    for (const char *at = tag.bytes, *end = at + tag.size; (at = memchr(at, '&', end - at)); at++) {
        size_t i = 0;
        while (i < LENGTH_OF(known) && !starts_with(at, known[i]))
            i++;
        if (i == LENGTH_OF(known))
            refuse_entity(parse, (struct span){at, strcspn(at, ";") + 1});
    }
}

static void on_start(void *context, const char *name, const char **attributes) {
    struct parse *parse = context;
    flush(parse);
    struct xml *element = xml_new(parse->document, XML_ELEMENT, name);
    element->line = current_line(parse);
    element->spelling = (struct span){current_place(parse), (size_t)XML_GetCurrentByteCount(parse->expat)};
    for (struct xml_attribute **end = &element->attributes; *attributes; attributes += 2, end = &(*end)->next) {
        *end = xml_allocate(parse->document, sizeof **end);
        (*end)->name = xml_keep(parse->document, attributes[0]);
        (*end)->value = xml_keep(parse->document, attributes[1]);
    }
    xml_link(parse->open, element, NULL);
    parse->open = element;
    check_entities_of_tag(parse, element->spelling);
    if (++parse->depth > XML_MAX_DEPTH)
        report_excess(parse->report, element->line, "elements nest deeper than the limit of %d", XML_MAX_DEPTH);
    if (++parse->elements > XML_MAX_ELEMENTS)
        report_excess(parse->report, element->line, "more elements than the limit of %d", XML_MAX_ELEMENTS);
    if (parse->report->error[0])
        XML_StopParser(parse->expat, XML_FALSE);
}

static void on_end(void *context, const char *name) {
    (void)name;
    struct parse *parse = context;
    flush(parse);
    parse->open = parse->open->parent;
    parse->depth--;
}

static void on_text(void *context, const char *text, int length) {
    struct parse *parse = context;
    gather(parse, parse->pending_kind == XML_CDATA ? XML_CDATA : XML_TEXT, text, length);
}

static void on_cdata_start(void *context) {
    gather(context, XML_CDATA, "", 0);
}

static void on_cdata_end(void *context) {
    gather(context, XML_TEXT, "", 0);
}

/* Declarations come here token by token, as no other handler takes them. Both kinds can multiply a small file. */
static void on_markup(void *context, const char *text, int length) {
    struct parse *parse = context;
    if (length == 8 && memcmp(text, "<!ENTITY", 8) == 0)
        report_error(parse->report, current_line(parse), "entity declarations are not allowed");
    else if (length == 9 && memcmp(text, "<!ATTLIST", 9) == 0)
        report_error(parse->report, current_line(parse), "attribute declarations are not allowed");
    else if (length > 0 && text[0] == '&')
        refuse_entity(parse, (struct span){text, length});
    if (parse->report->error[0])
        XML_StopParser(parse->expat, XML_FALSE);
    gather(parse, XML_MARKUP, text, length);
}

static void explain(struct parse *parse) {
    enum XML_Error code = XML_GetErrorCode(parse->expat);
    const struct xml *open = parse->depth > 0 ? parse->open : NULL;
    int line = current_line(parse);
    if (open && code == XML_ERROR_TAG_MISMATCH)
        report_error(parse->report, line, "this end tag does not match <%s> of line %d", open->text, open->line);
    else if (open && (code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN))
        report_error(parse->report, line, "the file ends inside <%s> of line %d", open->text, open->line);
    else
        report_error(parse->report, line, "broken XML: %s", XML_ErrorString(code));
}

/* The text is UTF-8 by now, whatever its declaration says, and people paste blank lines before that. */
static const char *past_declaration(const char *text) {
    text += strspn(text, SPACES);
    const char *end = starts_with(text, "<?xml") && text[5] && strchr(SPACES, text[5]) ? strstr(text, "?>") : NULL;
    return end ? end + 2 + strspn(end + 2, SPACES) : text;
}

static bool suits_utf8(struct span declaration) {
    static const char *const forms[] = {"<?xml version=\"1.0\"", "<?xml version='1.0'"};
    const char *encoding = memmem(declaration.bytes, declaration.size, "encoding=", strlen("encoding="));
    if (!(starts_with(declaration.bytes, forms[0]) || starts_with(declaration.bytes, forms[1])))
        return false;
    return encoding ? strncasecmp(encoding + strlen("encoding=\""), "utf-8", strlen("utf-8")) == 0
                    : declaration.bytes[strlen(forms[0])] == '?';
}

bool xml_parse(struct xml_document *document, const char *text, struct format_report *report) {
    static const XML_Memory_Handling_Suite memory = {heap_allocate, heap_resize, heap_release};
    *document = (struct xml_document){.top = {.kind = XML_MARKUP, .text = ""}};
    const char *start = past_declaration(text);
    struct span declaration = {text, (size_t)(start - text)};
    document->declaration = start == text || suits_utf8(declaration) ? declaration : span_of(XML_DECLARATION);
    struct parse parse = {.expat = XML_ParserCreate_MM("UTF-8", &memory, NULL),
                          .text = start,
                          .document = document,
                          .report = report,
                          .open = &document->top,
                          .lines_before = line_at(text, start) - 1};
    if (!parse.expat)
        return report_no_memory(report);
    XML_SetUserData(parse.expat, &parse);
    XML_SetElementHandler(parse.expat, on_start, on_end);
    XML_SetCharacterDataHandler(parse.expat, on_text);
    XML_SetCdataSectionHandler(parse.expat, on_cdata_start, on_cdata_end);
    XML_SetDefaultHandler(parse.expat, on_markup);
    bool ok = XML_Parse(parse.expat, start, (int)strlen(start), XML_TRUE) == XML_STATUS_OK;
    if (!ok)
        explain(&parse);
    else
        flush(&parse);
    document->root = xml_child(&document->top, NULL);
    chars_free(&parse.pending);
    XML_ParserFree(parse.expat);
    return ok;
}
