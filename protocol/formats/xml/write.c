#include <string.h>

#include "protocol/formats/xml/xml.h"
#include "protocol/wire/text_size.h"

static bool is_forbidden(uint32_t code) {
    return (code < ' ' && code != '\n' && code != '\t' && code != '\r') || code == 0xFFFE || code == 0xFFFF;
}

bool xml_can_hold(const char *text) {
    while (text && *text)
        if (is_forbidden(text_next_character(&text)))
            return false;
    return true;
}

static void put_escaped(const char *text, bool in_attribute, FILE *out) {
    while (*text) {
        const char *start = text;
        uint32_t code = text_next_character(&text);
        bool space = code == '\n' || code == '\t';
        if (code == '<' || code == '>')
            fputs(code == '<' ? "&lt;" : "&gt;", out);
        else if (code == '&')
            fputs("&amp;", out);
        else if (code == '\r' || (in_attribute && (space || code == '"')))
            fprintf(out, "&#%u;", code);
        else if (is_forbidden(code) || code == 0xFFFD) /* the latter also stands for broken UTF-8 */
            fputs("\uFFFD", out);
        else
            fwrite_unlocked(start, 1, text - start, out);
    }
}

static void put_opening(const struct xml *node, FILE *out) {
    if (node->kind == XML_TEXT) {
        put_escaped(node->text, false, out);
    } else if (node->kind != XML_ELEMENT) {
        fprintf(out, node->kind == XML_CDATA ? "<![CDATA[%s]]>" : "%s", node->text);
    } else {
        fprintf(out, "<%s", node->text);
        for (const struct xml_attribute *attribute = node->attributes; attribute; attribute = attribute->next) {
            fprintf(out, " %s=\"", attribute->name);
            put_escaped(attribute->value, true, out);
            fputc('"', out);
        }
        fputs(node->first ? ">" : "/>", out);
    }
}

void xml_write(const struct xml_document *document, FILE *out) {
    const struct xml *top = &document->top;
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", out);
    for (const struct xml *node = top->first; node; node = xml_following(node, top, true)) {
        put_opening(node, out);
        for (const struct xml *last = node; !node->first && !last->next && last->parent != top; last = last->parent)
            fprintf(out, "</%s>", last->parent->text);
    }
    if (top->last == document->root)
        fputc('\n', out);
}
