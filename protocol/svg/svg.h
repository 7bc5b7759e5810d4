/* A snapshot as a picture. */
#ifndef PROTOCOL_SVG_SVG_H
#define PROTOCOL_SVG_SVG_H

#include "protocol/svg/canvas.h"

/* Gives a NUL-terminated document from malloc and sets *size, or gives NULL without memory. Any JSON is safe to pass:
 * what is missing or of the wrong type counts as its default, and users' text only ever becomes text. It keeps no
 * state, so any thread may call it. */
char *svg_render(const json_t *snapshot, size_t *size);

/* The same, to a stream, and if need be with its size in points. False without memory. */
bool svg_draw(const json_t *snapshot, bool in_points, FILE *out);

/* The part of the plane that the picture shows. */
struct svg_box svg_page(const json_t *snapshot);

/* What an imported file said about its graph as a whole, such as its title; or NULL. */
const json_t *svg_file_notes(const json_t *snapshot);

#endif
