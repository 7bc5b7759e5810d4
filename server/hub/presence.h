/* Who is present at one graph, and what each shows the others. Only a peer's newest state is kept. It goes out in
 * rounds, a few readers in each turn of the event loop, so that a crowd holds up no edit; and a reader that is behind
 * sits rounds out. For the event loop's thread. */
#ifndef SERVER_HUB_PRESENCE_H
#define SERVER_HUB_PRESENCE_H

#include <event2/event.h>

#include "protocol/base/buffer.h"

enum { MOST_PRESENCE_BYTES = 4096 };

struct room;
struct attendee;

/* Part of whoever reads. Neither of these may make anybody leave. */
struct reader {
    bool (*is_behind)(struct reader *reader);
    void (*tell)(struct reader *reader, struct span notification);
};

struct presence {
    struct span author, name; /* either may be empty */
    struct span state;        /* JSON on one line */
};

/* NULL without memory. The name must outlast it. */
struct room *room_new(struct event_base *base, const char *graph);
bool room_is_empty(const struct room *room);
/* Of an empty room. */
void room_free(struct room *room);
/* From now on nobody hears who leaves. */
void room_fall_silent(struct room *room);

/* Enters the reader if *attendee is NULL. Without memory it is false, and nothing has changed. */
bool room_show(struct room *room, struct attendee **attendee, struct reader *reader, const struct presence *presence);
void room_leave(struct room *room, struct attendee *attendee);

/* Writes {peer, peers}. Either may be NULL, for a reader that is not present. */
void room_write_peers(const struct room *room, const struct attendee *attendee, struct buffer *out);

#endif
