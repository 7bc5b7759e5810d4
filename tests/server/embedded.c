#include "tests/server/embedded.h"

#include <sched.h>
#include <stdlib.h>

#include "protocol/wire/json_parse.h"
#include "server/base/log.h"

/* So that hearing an answer needs no allocation, which might be the one that fails. */
enum { HEARD_BYTES = 1 << 20 };

static bool send_message(void *context, struct evbuffer *message, enum error_kind outcome) {
    (void)outcome;
    struct buffer *heard = &((struct embedded *)context)->heard;
    size_t size = evbuffer_get_length(message);
    char *room = buffer_reserve(heard, size);
    if (room)
        heard->size += (size_t)evbuffer_remove(message, room, size);
    buffer_add_byte(heard, '\n');
    return !heard->failed;
}

static size_t backlog(void *context) {
    (void)context;
    return 0;
}

static void resume(void *context) {
    (void)context;
}

static void end(void *context, enum conversation_ending ending) {
    (void)ending;
    ((struct embedded *)context)->has_ended = true;
}

static void renew_conversation(struct embedded *daemon) {
    static const struct transport transport = {.send = send_message, .backlog = backlog, .resume = resume, .end = end};
    if (daemon->conversation)
        conversation_free(daemon->conversation);
    daemon->conversation = conversation_new(daemon->conversations, &transport, daemon, (struct entrance){0});
    daemon->has_ended = false;
    if (!daemon->conversation)
        abort();
}

void embedded_open(struct embedded *daemon) {
    parser_set_up();
    log_set_least_level(LEVEL_ERROR + 1);
    *daemon = (struct embedded){.settings = daemon->settings, .base = event_base_new()};
    daemon->settings.workers = 1;
    daemon->storage = storage_open(daemon->settings.db, STORAGE_SYNC_FULL, &(struct error){0});
    daemon->hub = daemon->storage ? hub_new(daemon->base, &daemon->settings, daemon->storage) : NULL;
    daemon->conversations = daemon->hub ? conversations_new(daemon->hub, &daemon->settings) : NULL;
    if (!daemon->conversations || !buffer_reserve(&daemon->heard, HEARD_BYTES))
        abort();
    renew_conversation(daemon);
}

void embedded_close(struct embedded *daemon) {
    conversation_free(daemon->conversation);
    conversations_free(daemon->conversations);
    hub_free(daemon->hub);
    storage_close(daemon->storage);
    event_base_free(daemon->base);
    buffer_free(&daemon->heard);
}

static void run_until_idle(struct embedded *daemon) {
    while (!hub_is_idle(daemon->hub))
        event_base_loop(daemon->base, EVLOOP_ONCE);
}

void embedded_ask(struct embedded *daemon, struct buffer *message) {
    if (daemon->has_ended)
        renew_conversation(daemon);
    buffer_clear(&daemon->heard);
    conversation_receive(daemon->conversation, message);
    run_until_idle(daemon);
    /* What no request waits for, such as a purge. */
    while (!workers_are_idle(hub_services(daemon->hub)->workers))
        sched_yield();
}
