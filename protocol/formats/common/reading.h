/* What goes into a reader or a writer, and what comes out of a reader. */
#ifndef PROTOCOL_FORMATS_COMMON_READING_H
#define PROTOCOL_FORMATS_COMMON_READING_H

#include "protocol/wire/record.h"

/* One of dot's -G, -N and -E. */
struct dot_default {
    char kind;           /* 'G', 'N' or 'E' */
    const char *setting; /* "name=value", or "name" for true */
};

struct read_options {
    const struct dot_default *defaults;
    size_t default_count;
    bool positions;    /* give nodes the file's own positions as hints */
    bool keep_drawing; /* give the file's whole drawing, as a free graph */
    bool stored;       /* the graph will outlive the text: carry in the option `data` all that format_write needs */
    bool without_collapsing; /* as the releases before collapsed groups read BPMN, for the graphs that they stored */
};

struct write_options {
    const char *source; /* the decoded text that the graph was read from, in whatever format, or NULL */
    double scale;       /* of the picture that an image map is for; 0 is 1 */
    bool in_points;     /* an SVG's size, as dot gives it */
};

/* The params of `layout` or `sync` as JSON text, which takes a fifteenth of the memory of a tree. Starts as all zero.
 */
struct graph_text {
    struct buffer lists[PART_COUNT], options;
    size_t counts[PART_COUNT];
    bool has_drawing; /* places of the file's own were read */
};

static inline void graph_text_free(struct graph_text *graph) {
    for (int part = 0; part < PART_COUNT; part++)
        buffer_free(&graph->lists[part]);
    buffer_free(&graph->options);
}

#endif
