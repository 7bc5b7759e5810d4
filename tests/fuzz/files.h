/* What the file readers' fuzz targets and tests share. */
#ifndef TESTS_FUZZ_FILES_H
#define TESTS_FUZZ_FILES_H

#include <jansson.h>

#include "protocol/formats/formats.h"
#include "tests/fuzz/fuzz.h"

/* Makes a snapshot of a graph by putting its nodes in a row. Writers need coordinates, not good ones. */
void place_in_a_row(json_t *graph);

/* The text as {nodes, edges, constraints, options}, or NULL. */
json_t *read_as(enum format format, const char *text, const struct read_options *options, struct format_report *report);

/* The snapshot as a file, from malloc; or NULL. */
char *written_as(enum format format, const json_t *snapshot, const char *source, struct format_report *report);

/* Aborts unless the bytes are refused with a message, or give a sound graph that every format can write and read
 * again with the same number of nodes and edges, also after an edit. */
int check_file(enum format format, const uint8_t *data, size_t size);

#endif
