/* The labels at the ends of an edge and at the ports of a node. They are records within its record. */
#ifndef SERVER_DOCUMENT_CAPTIONS_H
#define SERVER_DOCUMENT_CAPTIONS_H

#include "protocol/wire/record.h"
#include "protocol/wire/vocabulary.h"

/* Of the caption that is that member of an edge or a port, or 0 by 0. */
struct point caption_size(const struct fields *owner, int member);

struct caption_change {
    /* `which` is the number of the port, or 0 for the source and 1 for the target. */
    bool (*apply)(void *context, int32_t which, struct fields *caption);
    void *context;
};

/* Changes each caption of the record, which then borrows from `kept`. False if a change was, or if `kept` has failed.
 */
bool captions_change(enum part part, struct fields *record, struct caption_change change, struct buffer *kept);

#endif
