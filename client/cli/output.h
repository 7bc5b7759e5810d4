/* A drawing as a file of any format. */
#ifndef CLIENT_CLI_OUTPUT_H
#define CLIENT_CLI_OUTPUT_H

#include "client/cli/arguments.h"
#include "protocol/formats/formats.h"

#define OUTPUT_FLAGS (FLAG(OUTPUT) | FLAG(FORMAT))

enum medium { MEDIUM_PNG, MEDIUM_PDF, MEDIUM_PS, MEDIUM_EPS, MEDIUM_DOCUMENT };

struct output {
    const char *path; /* NULL or "-" for standard output */
    char ending[16];
    enum medium medium;
    enum format format; /* SVG where that is turned into another medium */
    double dpi;         /* of a PNG and its image map; 0 leaves it to the file */
    bool quiet, as_dot;
};

/* By the format's name, or without one by the path's ending. */
bool output_choose(struct output *output, const char *path, const char *format, struct failure *failure);

/* As with dot, the first -o goes with the first -T, and so on. */
size_t output_count(const struct arguments *arguments);
bool output_at(const struct arguments *arguments, size_t index, struct output *output, struct failure *failure);

/* Whether each is one that can be written, before any work is done for it. */
bool outputs_check(const struct arguments *arguments, struct failure *failure);

/* A file is replaced whole or not at all. `source` is as in write_options. */
bool output_write(const struct output *output, struct span snapshot, const char *source, struct failure *failure);

#endif
