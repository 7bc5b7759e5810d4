/* People's own files, in and out: bytes -> format_decode -> format_detect -> format_read gives a graph in the wire
 * contract's JSON, and format_write turns a snapshot into a file. Nothing here opens a file, prints or exits, and any
 * thread may call it. Reading and writing are jobs of heap.h, so the code beneath never checks an allocation. */
#ifndef PROTOCOL_FORMATS_FORMATS_H
#define PROTOCOL_FORMATS_FORMATS_H

#include "protocol/formats/common/reading.h"
#include "protocol/formats/common/report.h"

/* FORMAT_SCRIPT, the editing language, is only detected here. Those from FORMAT_SVG on are only written. */
enum format {
    FORMAT_SCRIPT,
    FORMAT_JSON,
    FORMAT_DOT,
    FORMAT_BPMN,
    FORMAT_GRAPHML,
    FORMAT_ELK,
    FORMAT_MERMAID,
    FORMAT_SVG,
    FORMAT_PLAIN,
    FORMAT_MAP,
    FORMAT_COUNT
};

#define FORMATS_READ "json, dot, bpmn, graphml, elk and mermaid"
#define FORMATS_WRITTEN "svg, plain, cmapx, " FORMATS_READ

/* UTF-8 from malloc, ending in a NUL and holding no other, with "\n" line ends and no byte-order mark; or NULL.
 * Takes UTF-8, UTF-16, UTF-32, what an XML declaration or DOT's charset names, and else Windows-1252. */
char *format_decode(const char *bytes, size_t size, struct format_report *report);

/* By content. Text that is nothing else is FORMAT_SCRIPT. A broken file gets the format whose reader explains it. */
enum format format_detect(const char *text);

/* Whether the text is in a known language that cannot be read, which the error then names. */
bool format_refuse_foreign(const char *text, struct format_report *report);

/* By a name or file ending in any case. False for an unknown one. */
bool format_named(const char *name, enum format *format);
const char *format_media_type(enum format format);

/* Every edge and constraint gets an id that stays the same when other parts of the file change. Free the graph even
 * where this fails. */
bool format_read(enum format format, const char *text, const struct read_options *options, struct graph_text *graph,
                 struct format_report *report);

/* Appends the file for a snapshot's JSON. After a failure `out` may hold a part. */
bool format_write(enum format format, struct span snapshot, const struct write_options *options, struct buffer *out,
                  struct format_report *report);

#endif
