/* An XML document as a tree that can be edited, and is written back with all else as it was spelt.
 * Elements are found by their local names, which lets a file use any prefix. Lookups take NULL and then give NULL. */
#ifndef PROTOCOL_FORMATS_XML_XML_H
#define PROTOCOL_FORMATS_XML_XML_H

#include "protocol/formats/common/chars.h"
#include "protocol/formats/common/record.h"
#include "protocol/formats/common/report.h"

#define XML_DECLARATION "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"

enum { XML_MAX_DEPTH = 256, XML_MAX_ELEMENTS = 8000000 };

/* Markup is what is written back as it came: comments, instructions and the document type. */
enum xml_kind { XML_ELEMENT, XML_TEXT, XML_CDATA, XML_MARKUP };

struct xml_attribute {
    const char *name, *value;
    struct xml_attribute *next;
};

struct xml {
    enum xml_kind kind;
    int line;
    const char *text;     /* an element's name with its prefix; else the content */
    struct span spelling; /* its start tag or content in the parsed text, until that changes */
    struct xml_attribute *attributes;
    struct xml *parent, *first, *last, *previous, *next;
};

struct xml_document {
    struct xml top; /* holds the root and what stands around it */
    struct xml *root;
    struct span declaration;  /* to be written, with the space after it; may be empty */
    struct xml_block *blocks; /* own every part of the tree, also those that were taken out */
};

/* Refuses entity declarations and reads nothing from outside. The text must outlive the document. */
bool xml_parse(struct xml_document *document, const char *text, struct format_report *report);
void xml_free(struct xml_document *document);
void xml_write(const struct xml_document *document, FILE *out);
/* False where writing would replace a character. */
bool xml_can_hold(const char *text);

/* Zeroed memory that lives as long as the document. */
void *xml_allocate(struct xml_document *document, size_t size);
const char *xml_keep(struct xml_document *document, const char *text);

/* "" for what is no element. */
const char *xml_name(const struct xml *element);
bool xml_is(const struct xml *element, const char *names);
const char *xml_get(const struct xml *element, const char *attribute);
double xml_number(const struct xml *element, const char *attribute, double fallback);
/* The first child, or the next sibling, with one of the names; NULL stands for any element. */
struct xml *xml_child(const struct xml *parent, const char *names);
struct xml *xml_sibling(const struct xml *element, const char *names);
/* Or is that element itself. */
bool xml_is_within(const struct xml *element, const struct xml *outer);
/* The last child element, if it has one of the names. */
struct xml *xml_last(const struct xml *parent, const char *names);
/* In document order within `top`, and past the node's own content unless `enter`. */
struct xml *xml_following(const struct xml *node, const struct xml *top, bool enter);
struct xml *xml_find(const struct xml *top, const char *names);
/* The element's own text without the white space around it. */
const char *xml_content(struct xml_document *document, const struct xml *element);

#define FOR_EACH_CHILD(child, parent, names)                                                                           \
    for (struct xml * (child) = xml_child(parent, names); child; (child) = xml_sibling(child, names))

/* A node that has no place yet. */
struct xml *xml_new(struct xml_document *document, enum xml_kind kind, const char *text);
/* Puts a node before a child of the parent, or last if that is NULL, as it is. */
void xml_link(struct xml *parent, struct xml *node, struct xml *before);
/* These give elements a line of their own, and take it away with them. */
void xml_place(struct xml_document *document, struct xml *parent, struct xml *element, struct xml *before);
void xml_remove(struct xml *element);
/* A new element. A name without a prefix takes its parent's. */
struct xml *xml_add(struct xml_document *document, struct xml *parent, const char *name, struct xml *before);
/* A NULL value removes the attribute. */
void xml_set(struct xml_document *document, struct xml *element, const char *attribute, const char *value);
/* Leaves a value that differs only beyond two decimals as it is spelt. */
void xml_set_number(struct xml_document *document, struct xml *element, const char *attribute, double value);
/* The attributes x, y, width and height. */
struct rect xml_rect(const struct xml *element);
void xml_set_rect(struct xml_document *document, struct xml *element, struct rect rect);
/* The first child with the local name that `name` has, added last if there is none. */
struct xml *xml_ensure(struct xml_document *document, struct xml *parent, const char *name);
void xml_remove_all(struct xml *parent, const char *names);
/* Replaces the element's own text. */
void xml_set_content(struct xml_document *document, struct xml *element, const char *text);
/* "prefix:name" in a namespace, which is declared on the root if it is not yet, as `prefix` if that is free. */
const char *xml_qualify(struct xml_document *document, const char *uri, const char *prefix, const char *name);

/* Elements by a key. Start with {0}. */
struct xml_map {
    json_t *slots;
    struct xml **elements;
    size_t count, capacity;
};

void xml_map_put(struct xml_map *map, const char *key, struct xml *element);
struct xml *xml_map_get(const struct xml_map *map, const char *key);
void xml_map_free(struct xml_map *map);

#endif
