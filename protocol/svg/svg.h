/* A snapshot as a picture. */
#ifndef PROTOCOL_SVG_SVG_H
#define PROTOCOL_SVG_SVG_H

#include <jansson.h>
#include <stddef.h>

/* Gives a NUL-terminated document from malloc and sets *size, or gives NULL without memory. Any JSON is safe to pass:
 * what is missing or of the wrong type counts as its default, and users' text only ever becomes text. It keeps no
 * state, so any thread may call it. */
char *svg_render(const json_t *snapshot, size_t *size);

#endif
