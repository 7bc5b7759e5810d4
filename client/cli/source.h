/* A graph as a user's file gives it, in any format. */
#ifndef CLIENT_CLI_SOURCE_H
#define CLIENT_CLI_SOURCE_H

#include "client/cli/arguments.h"
#include "protocol/formats/formats.h"

#define SOURCE_FLAGS (FLAG(SET) | FLAG(GRAPH_DEFAULT) | FLAG(NODE_DEFAULT) | FLAG(EDGE_DEFAULT) | FLAG(POSITIONS))

struct source {
    const char *name;
    char *text;
    enum format format;
    json_t *graph; /* the params of `layout` or `sync` */
};

/* `stored` is as in read_options. Prints the reader's warnings. Free the source even where this fails. */
bool source_read(struct source *source, const char *path, const struct arguments *arguments, bool stored,
                 struct failure *failure);
void source_free(struct source *source);

/* Adds to the daemon's refusal of the graph where in the file the cause lies. */
bool source_locate(const struct source *source, struct failure *failure);

/* Prints a reader's or writer's warnings, takes its error, and frees the report. Gives `succeeded`. */
bool finish_report(struct format_report *report, bool succeeded, bool quiet, struct failure *failure);

#endif
