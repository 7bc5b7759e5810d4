/* People's own files, in and out: bytes -> format_decode -> format_detect -> format_read gives a graph in the wire
 * contract's JSON, and format_write turns a snapshot into a file. Nothing here opens a file or prints,
 * and only a lack of memory ends the program. */
#ifndef PROTOCOL_FORMATS_FORMATS_H
#define PROTOCOL_FORMATS_FORMATS_H

#include <jansson.h>
#include <stdbool.h>
#include <stdio.h>

/* FORMAT_SCRIPT, the editing language, is only detected here. */
enum format { FORMAT_SCRIPT, FORMAT_JSON, FORMAT_DOT, FORMAT_BPMN, FORMAT_GRAPHML, FORMAT_ELK };

enum {
    FORMAT_MAX_BYTES = 256 << 20,
    FORMAT_MAX_NODES = 250000,
    FORMAT_MAX_EDGES = 1000000,
    FORMAT_MAX_DEPTH = 64, /* of subgraphs, groups and record fields */
};

/* Start with {.file = name}, and end with format_report_free. Messages read "FILE:LINE: cause". */
struct format_report {
    const char *file;
    json_t *warnings; /* an array of strings, one for each kind of thing; NULL while there is none */
    char error[512];  /* why a call failed */
    /* Private: what was said already, and a way to find the line where that is too slow to do for every record. */
    json_t *warned;
    int (*find_line)(const void *reader);
    const void *reader;
};

void format_report_free(struct format_report *report);

/* UTF-8 from malloc, ending in a NUL and holding no other, with "\n" line ends and no byte-order mark; or NULL.
 * Takes UTF-8, UTF-16, UTF-32, what an XML declaration or DOT's charset names, and else Windows-1252. */
char *format_decode(const char *bytes, size_t size, struct format_report *report);

/* By content. Text that is nothing else is FORMAT_SCRIPT. A broken file gets the format whose reader explains it. */
enum format format_detect(const char *text);

/* By a name or file ending in any case: json, dot, gv, bpmn, bpmn2, graphml, elk, elkj. False for any other. */
bool format_named(const char *name, enum format *format);

/* One of dot's -G, -N and -E. */
struct dot_default {
    char kind;           /* 'G', 'N' or 'E' */
    const char *setting; /* "name=value", or "name" for true */
};

struct read_options {
    const struct dot_default *defaults;
    size_t default_count;
    bool positions; /* give nodes the file's own positions as hints */
    bool stored;    /* the graph will outlive the text: carry in `data` all that format_write needs of it */
};

/* {nodes, edges, constraints, options}, ready as the params of `layout` or `sync`; or NULL. Every edge and constraint
 * has an id that stays the same when other parts of the file change. */
json_t *format_read(enum format format, const char *text, const struct read_options *options,
                    struct format_report *report);

/* The line of a JSON text on which the value at a JSON Pointer, or else its nearest ancestor, starts. */
int format_json_line(const char *text, const char *pointer);

/* Writes a snapshot. `source` is the decoded text that the graph was read from, in whatever format, or NULL. After a
 * failure `out` may hold a part. */
bool format_write(enum format format, const json_t *snapshot, const char *source, FILE *out,
                  struct format_report *report);

#endif
