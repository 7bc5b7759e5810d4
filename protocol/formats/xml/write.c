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

static bool is_spelt_empty(const struct xml *element) {
    return element->spelling.size >= 2 && element->spelling.bytes[element->spelling.size - 2] == '/';
}

static void put_start_tag(const struct xml *element, FILE *out) {
    if (element->spelling.size > 0 && !(element->first && is_spelt_empty(element))) {
        fwrite_unlocked(element->spelling.bytes, 1, element->spelling.size, out);
        if (!element->first && !is_spelt_empty(element))
            fprintf(out, "</%s>", element->text);
        return;
    }
    fprintf(out, "<%s", element->text);
    for (const struct xml_attribute *attribute = element->attributes; attribute; attribute = attribute->next) {
        fprintf(out, " %s=\"", attribute->name);
        put_escaped(attribute->value, true, out);
        fputc('"', out);
    }
    fputs(element->first ? ">" : "/>", out);
}

static void put_opening(const struct xml *node, FILE *out) {
    if (node->kind == XML_ELEMENT)
        put_start_tag(node, out);
    else if (node->kind != XML_TEXT)
        fprintf(out, node->kind == XML_CDATA ? "<![CDATA[%s]]>" : "%s", node->text);
    else if (node->spelling.size > 0)
        fwrite_unlocked(node->spelling.bytes, 1, node->spelling.size, out);
    else
        put_escaped(node->text, false, out);
}

void xml_write(const struct xml_document *document, FILE *out) {
    const struct xml *top = &document->top;
    fwrite_unlocked(document->declaration.bytes, 1, document->declaration.size, out);
    for (const struct xml *node = top->first; node; node = xml_following(node, top, true)) {
        put_opening(node, out);
        for (const struct xml *last = node; !node->first && !last->next && last->parent != top; last = last->parent)
            fprintf(out, "</%s>", last->parent->text);
    }
}
