/* The XML document that a stored graph was imported from, so that an export can give it back with new geometry. */
#ifndef PROTOCOL_FORMATS_COMMON_SOURCE_H
#define PROTOCOL_FORMATS_COMMON_SOURCE_H

#include "protocol/formats/common/drawing.h"

/* NULL if there is none. */
const char *source_recover(const struct drawing *drawing);

/* A writer reads the document again, as it was read for the graph, and so sees what has been edited since. */
struct rereading {
    struct graph graph;
    struct read_options options;
    struct format_report report;
};

/* Notes in a graph how its document is being read. */
void source_note_reading(struct graph *graph);
void source_begin_rereading(struct rereading *rereading, const struct drawing *drawing);
/* Passes on the error, or the warnings about flawed elements, which the written file lacks too. Gives `succeeded`. */
bool source_end_rereading(const struct rereading *rereading, const struct drawing *drawing, bool succeeded);

#endif
