/* Each format's way in and out. A reader fills a graph that was begun. A writer's `source` is a document in its own
 * format, or NULL. */
#ifndef PROTOCOL_FORMATS_CODECS_H
#define PROTOCOL_FORMATS_CODECS_H

#include "protocol/formats/common/drawing.h"

bool contract_read(const char *text, struct graph *graph);
bool dot_read(const char *text, struct graph *graph);
bool bpmn_read(const char *text, struct graph *graph);
bool graphml_read(const char *text, struct graph *graph);
bool elk_read(const char *text, struct graph *graph);

bool contract_write(const struct drawing *drawing, const char *source, FILE *out);
bool dot_write(const struct drawing *drawing, const char *source, FILE *out);
bool bpmn_write(const struct drawing *drawing, const char *source, FILE *out);
bool graphml_write(const struct drawing *drawing, const char *source, FILE *out);
bool elk_write(const struct drawing *drawing, const char *source, FILE *out);

/* Ids are written as they are, and with a character replaced, two could become one. */
bool graphml_can_hold(const struct drawing *drawing, struct format_report *report);

#endif
