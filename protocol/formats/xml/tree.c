#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "protocol/formats/xml/xml.h"

enum { FIRST_BLOCK_BYTES = 2048, LARGEST_BLOCK_BYTES = 1 << 20 };

struct xml_block {
    struct xml_block *next;
    size_t used, size;
    char bytes[];
};

void *xml_allocate(struct xml_document *document, size_t size) {
    size = (size + sizeof(void *) - 1) / sizeof(void *) * sizeof(void *);
    struct xml_block *block = document->blocks;
    if (!block || block->size - block->used < size) {
        size_t room = size + (block ? (size_t)clamp(2.0 * block->size, 0, LARGEST_BLOCK_BYTES) : FIRST_BLOCK_BYTES);
        block = allocate(1, sizeof *block + room);
        block->next = document->blocks;
        block->size = room;
        document->blocks = block;
    }
    block->used += size;
    return block->bytes + block->used - size;
}

void xml_free(struct xml_document *document) {
    for (struct xml_block *block; (block = document->blocks); heap_release(block))
        document->blocks = block->next;
}

static const char *keep_part(struct xml_document *document, const char *text, size_t length) {
    return memcpy(xml_allocate(document, length + 1), text, length);
}

const char *xml_keep(struct xml_document *document, const char *text) {
    return keep_part(document, text, strlen(text));
}

const char *xml_name(const struct xml *element) {
    if (!element || element->kind != XML_ELEMENT)
        return "";
    const char *colon = strchr(element->text, ':');
    return colon ? colon + 1 : element->text;
}

bool xml_is(const struct xml *element, const char *names) {
    return element && element->kind == XML_ELEMENT && (!names || among(xml_name(element), names));
}

const char *xml_get(const struct xml *element, const char *attribute) {
    for (const struct xml_attribute *at = element ? element->attributes : NULL; at; at = at->next)
        if (same(at->name, attribute))
            return at->value;
    return NULL;
}

double xml_number(const struct xml *element, const char *attribute, double fallback) {
    return number_in(xml_get(element, attribute), fallback);
}

static struct xml *first_named(struct xml *node, const char *names) {
    while (node && !xml_is(node, names))
        node = node->next;
    return node;
}

struct xml *xml_child(const struct xml *parent, const char *names) {
    return parent ? first_named(parent->first, names) : NULL;
}

struct xml *xml_sibling(const struct xml *element, const char *names) {
    return element ? first_named(element->next, names) : NULL;
}

struct xml *xml_last(const struct xml *parent, const char *names) {
    struct xml *node = parent ? parent->last : NULL;
    while (node && node->kind != XML_ELEMENT)
        node = node->previous;
    return xml_is(node, names) ? node : NULL;
}

struct xml *xml_following(const struct xml *node, const struct xml *top, bool enter) {
    if (node && enter && node->first)
        return node->first;
    while (node && node != top && !node->next)
        node = node->parent;
    return node && node != top ? node->next : NULL;
}

struct xml *xml_find(const struct xml *top, const char *names) {
    struct xml *node = xml_following(top, top, true);
    while (node && !xml_is(node, names))
        node = xml_following(node, top, true);
    return node;
}

static bool is_text(const struct xml *node) {
    return node->kind == XML_TEXT || node->kind == XML_CDATA;
}

const char *xml_content(struct xml_document *document, const struct xml *element) {
    if (!element)
        return NULL;
    struct chars whole = {0};
    for (const struct xml *node = element->first; node; node = node->next)
        if (is_text(node))
            chars_put(&whole, node->text + (whole.length ? 0 : strspn(node->text, SPACES)));
    size_t length = whole.length;
    while (length > 0 && strchr(SPACES, whole.bytes[length - 1]))
        length--;
    const char *content = keep_part(document, chars_text(&whole), length);
    chars_free(&whole);
    return content;
}

struct xml *xml_new(struct xml_document *document, enum xml_kind kind, const char *text) {
    struct xml *node = xml_allocate(document, sizeof *node);
    node->kind = kind;
    node->text = xml_keep(document, text);
    return node;
}

void xml_link(struct xml *parent, struct xml *node, struct xml *before) {
    node->parent = parent;
    node->next = before;
    node->previous = before ? before->previous : parent->last;
    *(node->previous ? &node->previous->next : &parent->first) = node;
    *(before ? &before->previous : &parent->last) = node;
}

static void unlink_node(struct xml *parent, struct xml *node) {
    *(node->previous ? &node->previous->next : &parent->first) = node->next;
    *(node->next ? &node->next->previous : &parent->last) = node->previous;
    node->parent = node->previous = node->next = NULL;
}

static bool is_gap(const struct xml *node) {
    return node && node->kind == XML_TEXT && is_blank(node->text);
}

void xml_remove(struct xml *element) {
    if (!element || !element->parent)
        return;
    if (is_gap(element->previous))
        unlink_node(element->parent, element->previous);
    unlink_node(element->parent, element);
}

/* A line end and the indentation of an element's children, or of its own end tag. */
static struct xml *new_line(struct xml_document *document, const struct xml *element, bool inside) {
    int depth = inside - 1;
    for (; element->parent; element = element->parent)
        depth++;
    char line[64];
    snprintf(line, sizeof line, "\n%*s", depth > 0 ? 2 * depth : 0, "");
    return xml_new(document, XML_TEXT, line);
}

void xml_place(struct xml_document *document, struct xml *parent, struct xml *element, struct xml *before) {
    if (!parent->first)
        xml_link(parent, new_line(document, parent, false), NULL);
    struct xml *gap = before ? before->previous : parent->last;
    before = is_gap(gap) ? gap : before;
    xml_link(parent, new_line(document, parent, true), before);
    xml_link(parent, element, before);
}

struct xml *xml_add(struct xml_document *document, struct xml *parent, const char *name, struct xml *before) {
    struct chars whole = {0};
    if (!strchr(name, ':'))
        chars_add(&whole, parent->text, xml_name(parent) - parent->text);
    chars_put(&whole, name);
    struct xml *element = xml_new(document, XML_ELEMENT, whole.bytes);
    chars_free(&whole);
    xml_place(document, parent, element, before);
    return element;
}

void xml_set(struct xml_document *document, struct xml *element, const char *attribute, const char *value) {
    struct xml_attribute **at = &element->attributes;
    while (*at && !same((*at)->name, attribute))
        at = &(*at)->next;
    if (*at ? same((*at)->value, value) : !value)
        return;
    element->spelling.size = 0;
    if (!value) {
        *at = (*at)->next;
        return;
    }
    if (!*at) {
        *at = xml_allocate(document, sizeof **at);
        (*at)->name = xml_keep(document, attribute);
    }
    (*at)->value = xml_keep(document, value);
}

void xml_set_number(struct xml_document *document, struct xml *element, const char *attribute, double value) {
    if (fabs(xml_number(element, attribute, INFINITY) - value) > SAME_PLACE)
        xml_set(document, element, attribute, DECIMAL(value));
}

struct rect xml_rect(const struct xml *element) {
    return (struct rect){xml_number(element, "x", 0), xml_number(element, "y", 0), xml_number(element, "width", 0),
                         xml_number(element, "height", 0)};
}

void xml_set_rect(struct xml_document *document, struct xml *element, struct rect rect) {
    xml_set_number(document, element, "x", rect.x);
    xml_set_number(document, element, "y", rect.y);
    xml_set_number(document, element, "width", rect.width);
    xml_set_number(document, element, "height", rect.height);
}

struct xml *xml_ensure(struct xml_document *document, struct xml *parent, const char *name) {
    struct xml *child = xml_child(parent, strchr(name, ':') ? strchr(name, ':') + 1 : name);
    return child ? child : xml_add(document, parent, name, NULL);
}

bool xml_is_within(const struct xml *element, const struct xml *outer) {
    while (element && element != outer)
        element = element->parent;
    return element != NULL;
}

void xml_remove_all(struct xml *parent, const char *names) {
    for (struct xml *child = xml_child(parent, names), *next; child; child = next) {
        next = xml_sibling(child, names);
        xml_remove(child);
    }
}

void xml_set_content(struct xml_document *document, struct xml *element, const char *text) {
    for (struct xml *node = element->first, *next; node; node = next) {
        next = node->next;
        if (is_text(node))
            unlink_node(element, node);
    }
    xml_link(element, xml_new(document, XML_TEXT, text), element->first);
}

static bool declares_prefix(const char *attribute) {
    const char *prefix = starts_with(attribute, "xmlns:") ? attribute + strlen("xmlns:") : "";
    return isalpha((unsigned char)*prefix) && !strchr(prefix, ':');
}

const char *xml_qualify(struct xml_document *document, const char *uri, const char *prefix, const char *name) {
    const struct xml_attribute *declared = document->root->attributes;
    while (declared && !(declares_prefix(declared->name) && same(declared->value, uri)))
        declared = declared->next;
    struct chars whole = {0};
    if (declared) {
        chars_put(&whole, declared->name);
    } else {
        for (chars_print(&whole, "xmlns:%s", prefix); xml_get(document->root, whole.bytes);)
            chars_put(&whole, "_");
        xml_set(document, document->root, whole.bytes, uri);
    }
    chars_print(&whole, ":%s", name);
    const char *qualified = xml_keep(document, whole.bytes + strlen("xmlns:"));
    chars_free(&whole);
    return qualified;
}
