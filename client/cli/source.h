/* A graph as a user's file gives it, in any format. */
#ifndef CLIENT_CLI_SOURCE_H
#define CLIENT_CLI_SOURCE_H

#include "client/cli/connection.h"
#include "protocol/formats/formats.h"

#define SOURCE_FLAGS                                                                                                   \
    (FLAG(SET) | FLAG(GRAPH_DEFAULT) | FLAG(NODE_DEFAULT) | FLAG(EDGE_DEFAULT) | FLAG(POSITIONS) | FLAG(KEEP_DRAWING))

struct source {
    const char *name;
    char *text;
    enum format format;
    struct graph_text graph; /* its options are superseded by the next */
    json_t *options;
};

/* `stored` is as in read_options. Prints the reader's warnings. Free the source even where this fails. */
bool source_read(struct source *source, const char *path, const struct arguments *arguments, bool stored,
                 struct failure *failure);
void source_free(struct source *source);

/* Sends `layout`, or with a graph's name `sync`. Gives the result as for connection_call_text, or says where in the
 * file the cause of a refusal lies. */
bool source_send(const struct source *source, struct connection *connection, const char *graph, struct buffer *result,
                 struct failure *failure);

/* Prints a reader's or writer's warnings, or takes its error. Gives `succeeded`. */
bool finish_report(const struct format_report *report, bool succeeded, bool quiet, struct failure *failure);

#endif
