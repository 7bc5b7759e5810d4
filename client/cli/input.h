/* Text from a file, or with a path of NULL or "-" from standard input, in any encoding that format_decode takes. */
#ifndef CLIENT_CLI_INPUT_H
#define CLIENT_CLI_INPUT_H

#include "client/cli/base/failure.h"
#include "protocol/base/buffer.h"

struct input {
    const char *name;
    int descriptor;
    struct buffer bytes; /* read, and not yet decoded */
    bool ended;
    bool whole; /* only decode it once all is there */
    char *text, *rest;
};

bool is_standard_stream(const char *path);
const char *input_name(const char *path);

/* From malloc, or NULL. */
char *input_read_all(const char *path, struct failure *failure);

bool input_open(struct input *input, const char *path, struct failure *failure);
void input_close(struct input *input);

/* Sets *line, which lasts until the next call, or to NULL at the end. From a pipe, gives each line as it comes. */
bool input_next_line(struct input *input, const char **line, struct failure *failure);

/* Bytes of unknown encoding as UTF-8 from malloc, or NULL. */
char *input_decode(const char *name, struct span bytes, struct failure *failure);

#endif
