/* An XML document carried along in a stored graph, so that an export can give it back with new geometry.
 * The contract has no `data` for a whole graph, so the text is cut into pieces that ride on nodes as `data.source`. */
#ifndef PROTOCOL_FORMATS_COMMON_SOURCE_H
#define PROTOCOL_FORMATS_COMMON_SOURCE_H

#include "protocol/formats/common/drawing.h"

void source_store(json_t *nodes, const char *text, struct format_report *report);

/* Puts the stored text together, or leaves `text` empty. */
void source_recover(const struct drawing *drawing, struct chars *text);

#endif
