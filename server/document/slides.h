/* The offsets that the engine has given to sliding ports, in a node's view. */
#ifndef SERVER_DOCUMENT_SLIDES_H
#define SERVER_DOCUMENT_SLIDES_H

#include "protocol/wire/record.h"
#include "server/layout/layout.h"

/* The view then borrows from `kept`, which the caller frees, and which has failed if memory ran out. */
void slides_show(const struct layout *layout, handle node, enum layout_moment moment, struct fields *view,
                 struct buffer *kept);

#endif
