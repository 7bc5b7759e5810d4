/* Splits a stream of bytes into messages, one a line. No byte is searched twice, and a long line is not copied. */
#ifndef PROTOCOL_WIRE_FRAMING_H
#define PROTOCOL_WIRE_FRAMING_H

#include "protocol/base/buffer.h"

/* Starts as all zero. The reader appends to `input`. */
struct framer {
    struct buffer input;
    size_t start;    /* of the first line not yet taken */
    size_t searched; /* no line ends before this */
};

enum frame {
    FRAME_MESSAGE,
    FRAME_NEEDS_INPUT,
    FRAME_TOO_LONG,
    FRAME_HTTP, /* the first line of an HTTP request: a web page may have made a browser send what follows */
    FRAME_NO_MEMORY
};

/* Takes the next line that is not blank into `message`, which must be empty and is the caller's to free. */
enum frame framer_next(struct framer *framer, size_t limit, struct buffer *message);

#endif
