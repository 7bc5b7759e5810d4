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
bool mermaid_read(const char *text, struct graph *graph);

bool contract_write(const struct drawing *drawing, const char *source, FILE *out);
bool dot_write(const struct drawing *drawing, const char *source, FILE *out);
bool plain_write(const struct drawing *drawing, const char *source, FILE *out);
bool map_write(const struct drawing *drawing, const char *source, FILE *out);
bool bpmn_write(const struct drawing *drawing, const char *source, FILE *out);
bool graphml_write(const struct drawing *drawing, const char *source, FILE *out);
bool elk_write(const struct drawing *drawing, const char *source, FILE *out);
bool mermaid_write(const struct drawing *drawing, const char *source, FILE *out);

#endif
