/* The XML document that a stored graph was imported from, so that an export can give it back with new geometry. */
#ifndef PROTOCOL_FORMATS_COMMON_SOURCE_H
#define PROTOCOL_FORMATS_COMMON_SOURCE_H

#include "protocol/formats/common/drawing.h"

/* NULL if there is none. */
const char *source_recover(const struct drawing *drawing);

#endif
