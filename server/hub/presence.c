#include "server/hub/presence.h"

#include <stdlib.h>
#include <sys/queue.h>

#include "protocol/wire/json_write.h"

enum {
    REST_US = 30000,   /* between rounds: a pointer's delay, against the number of writes */
    READERS_A_TURN = 2 /* what an edit may have to wait for */
};

struct attendee {
    struct reader *reader;
    int64_t peer;
    LIST_ENTRY(attendee) among_all;
    TAILQ_ENTRY(attendee) by_update;
    int64_t updated, heard; /* counts of the room's updates */

    /* Its newest, with room to say that it has left, so that leaving cannot fail. */
    struct buffer notification;
    size_t peer_offset, state_offset;
};

struct room {
    const char *graph;
    LIST_HEAD(, attendee) all;
    TAILQ_HEAD(attendees, attendee) by_update; /* the newest last */
    int64_t last_peer, updates;
    bool is_silent;

    struct event *timer;
    struct attendee *next_reader; /* NULL between rounds */
    bool needs_another_round;
};

static const char FAREWELL[] = "null}}";

static void schedule(struct room *room, int us) {
    (void)evtimer_add(room->timer, &((struct timeval){0, us}));
}

static void catch_up(struct room *room, struct attendee *attendee) {
    for (const struct attendee *other = TAILQ_LAST(&room->by_update, attendees);
         other && other->updated > attendee->heard; other = TAILQ_PREV(other, attendees, by_update))
        if (other != attendee)
            attendee->reader->tell(attendee->reader, buffer_span(&other->notification));
    attendee->heard = room->updates;
}

static void take_turn(evutil_socket_t unused, short events, void *context) {
    (void)unused, (void)events;
    struct room *room = context;
    if (!room->next_reader) {
        if (!room->needs_another_round)
            return;
        room->next_reader = LIST_FIRST(&room->all);
        room->needs_another_round = false;
    }
    for (int served = 0; room->next_reader && served < READERS_A_TURN;) {
        struct attendee *attendee = room->next_reader;
        room->next_reader = LIST_NEXT(attendee, among_all);
        if (attendee->heard == room->updates)
            continue;
        if (attendee->reader->is_behind(attendee->reader)) {
            room->needs_another_round = true;
            continue;
        }
        catch_up(room, attendee);
        served++;
    }
    schedule(room, room->next_reader ? 0 : REST_US);
}

struct room *room_new(struct event_base *base, const char *graph) {
    struct room *room = calloc(1, sizeof *room);
    struct event *timer = room ? evtimer_new(base, take_turn, room) : NULL;
    if (!timer) {
        free(room);
        return NULL;
    }
    room->graph = graph;
    room->timer = timer;
    TAILQ_INIT(&room->by_update);
    return room;
}

bool room_is_empty(const struct room *room) {
    return LIST_EMPTY(&room->all);
}

void room_free(struct room *room) {
    event_free(room->timer);
    free(room);
}

void room_fall_silent(struct room *room) {
    room->is_silent = true;
}

static bool write_notification(const struct room *room, struct attendee *attendee, const struct presence *presence) {
    struct buffer text = {0};
    buffer_add_text(&text, "{\"jsonrpc\":\"2.0\",\"method\":\"presence\",\"params\":{\"graph\":");
    write_json_string(&text, span_of(room->graph));
    size_t peer_offset = text.size + strlen(",");
    write_json_count(&text, "peer", attendee->peer);
    write_json_text_if_any(&text, "author", presence->author);
    write_json_text_if_any(&text, "name", presence->name);
    write_json_name(&text, "state");
    size_t state_offset = text.size;
    buffer_add(&text, presence->state.bytes, presence->state.size);
    buffer_add_text(&text, "}}");
    if (!buffer_reserve(&text, sizeof FAREWELL) || text.failed) {
        buffer_free(&text);
        return false;
    }
    buffer_free(&attendee->notification);
    attendee->notification = text;
    attendee->peer_offset = peer_offset;
    attendee->state_offset = state_offset;
    return true;
}

static struct attendee *enter(struct room *room, struct reader *reader, const struct presence *presence) {
    struct attendee *attendee = malloc(sizeof *attendee);
    if (attendee)
        *attendee = (struct attendee){.reader = reader, .peer = ++room->last_peer, .heard = room->updates};
    if (!attendee || !write_notification(room, attendee, presence)) {
        free(attendee);
        return NULL;
    }
    LIST_INSERT_HEAD(&room->all, attendee, among_all);
    return attendee;
}

bool room_show(struct room *room, struct attendee **attendee, struct reader *reader, const struct presence *presence) {
    if (*attendee) {
        if (!write_notification(room, *attendee, presence))
            return false;
        TAILQ_REMOVE(&room->by_update, *attendee, by_update);
    } else if (!(*attendee = enter(room, reader, presence))) {
        return false;
    }
    TAILQ_INSERT_TAIL(&room->by_update, *attendee, by_update);
    (*attendee)->updated = ++room->updates;
    room->needs_another_round = true;
    if (!evtimer_pending(room->timer, NULL))
        schedule(room, 0);
    return true;
}

/* Said at once and to all, since nothing of it is kept for later. */
void room_leave(struct room *room, struct attendee *attendee) {
    if (room->next_reader == attendee)
        room->next_reader = LIST_NEXT(attendee, among_all);
    LIST_REMOVE(attendee, among_all);
    TAILQ_REMOVE(&room->by_update, attendee, by_update);
    attendee->notification.size = attendee->state_offset;
    buffer_add_text(&attendee->notification, FAREWELL);
    for (struct attendee *other = LIST_FIRST(&room->all); other && !room->is_silent;
         other = LIST_NEXT(other, among_all))
        other->reader->tell(other->reader, buffer_span(&attendee->notification));
    buffer_free(&attendee->notification);
    free(attendee);
}

void room_write_peers(const struct room *room, const struct attendee *attendee, struct buffer *out) {
    buffer_add_text(out, "{\"peer\":");
    if (attendee)
        write_json_integer(out, attendee->peer);
    else
        buffer_add_text(out, "null");
    buffer_add_text(out, ",\"peers\":[");
    for (const struct attendee *other = room ? TAILQ_FIRST(&room->by_update) : NULL; other;
         other = TAILQ_NEXT(other, by_update)) {
        if (other == attendee)
            continue;
        write_json_comma(out);
        buffer_add_byte(out, '{');
        buffer_add(out, other->notification.bytes + other->peer_offset,
                   other->notification.size - other->peer_offset - strlen("}"));
    }
    buffer_add_text(out, "]}");
}
