#include "server/session/change.h"

#include <inttypes.h>

#include "protocol/wire/json_write.h"

/* A larger first drawing is not stored as a delta too, since the snapshot would be sent in its place. */
enum { LARGE_DELTA_BYTES = 1 << 20 };

struct change {
    change_applier *apply;
    const char *summary;
    int64_t base_version; /* negative is none */
    struct span key;
    uint64_t digest; /* of the request, if it has a key */
    bool preview;
};

static bool replay(struct call *call, const struct change *change, bool *replayed) {
    const struct session_host *host = call->host;
    struct buffer *delta = &call->result;
    int64_t id = call->session->stored.id, version;
    uint64_t digest;
    if (!host->store->find_key(host->context, id, change->key, &version, &digest, &call->error))
        return false;
    *replayed = version >= 0;
    if (!*replayed)
        return true;
    if (digest != change->digest)
        return FAIL_AT(&call->error, "key", ERROR_INVALID_PARAMS,
                       "the key \"%.*s\" belongs to version %" PRId64 ", whose request asked for something else",
                       SHOWN(change->key), version);
    if (!session_read_delta(call->session, version, delta, &call->error))
        return false;
    if (delta->size)
        delta->size--;
    buffer_add_text(delta, ",\"replayed\":true}");
    return true;
}

static struct change_counts write_delta(struct call *call, const struct change *change, int64_t version) {
    const struct document *document = call->session->document;
    struct buffer *out = &call->result;
    buffer_add_text(out, "{\"graph\":");
    write_json_string(out, span_of(call->session->name));
    write_json_count(out, "version", version);
    struct change_counts counts = document_write_delta(document, out);
    buffer_add_text(out, ",\"work\":{");
    write_json_count(out, "visited", document->laid_out ? layout_work(document->layout).visited : 0);
    write_json_count(out, "layout_us", document->layout_us);
    buffer_add_byte(out, '}');
    write_json_text_if_any(out, "key", change->key);
    write_json_text_if_any(out, "author", call->terms.author);
    buffer_add(out, call->delta_ending.bytes, call->delta_ending.size);
    buffer_add_byte(out, '}');
    return counts;
}

static bool store(struct call *call, const struct change *change, const struct change_counts *counts) {
    struct session *session = call->session;
    struct span delta = buffer_span(&call->result);
    struct buffer summary = {0};
    if (change->summary)
        buffer_add_text(&summary, change->summary);
    else
        change_describe(session->document, counts, &summary);
    bool is_first_drawing = session->stored.version == 0 && delta.size > LARGE_DELTA_BYTES && !change->key.size;
    struct stored_version version = {.summary = buffer_span(&summary),
                                     .key = change->key,
                                     .digest = change->digest,
                                     .delta = is_first_drawing ? span_of("") : delta};
    bool done = summary.failed ? FAIL_NO_MEMORY(&call->error) : session_store_change(session, &version, &call->error);
    buffer_free(&summary);
    return done;
}

/* Leaves the change open. */
static bool attempt(struct call *call, const struct change *change) {
    struct session *session = call->session;
    int64_t start_us = call->host->now_us();
    if (!change->apply(call))
        return false;
    start_us += session->document->layout_us;
    session_end_stage(session, STAGE_APPLY, &start_us);
    session_note_layout(session, session->document);

    struct change_counts counts = write_delta(call, change, session->stored.version + 1);
    bool is_empty = change_is_empty(&counts);
    if (is_empty) {
        buffer_clear(&call->result);
        (void)write_delta(call, change, session->stored.version);
    }
    if (call->result.failed)
        return FAIL_NO_MEMORY(&call->error);
    session_end_stage(session, STAGE_DELTA, &start_us);
    if (is_empty || change->preview)
        return true;

    call->made_version = store(call, change, &counts);
    session_end_stage(session, STAGE_STORE, &start_us);
    return call->made_version;
}

bool change_run(struct call *call, change_applier *apply, const char *summary) {
    struct session *session = call->session;
    struct change change = {.apply = apply, .summary = summary, .base_version = -1};
    if (!param_count(call, "base_version", &change.base_version) || !param_id(call, "key", &change.key) ||
        !param_flag(call, "preview", &change.preview))
        return false;
    if (change.key.size)
        change.digest = request_digest(&call->request);

    bool replayed = false;
    if (!session_find(session, &call->error) || (change.key.size && !replay(call, &change, &replayed)))
        return false;
    if (replayed)
        return true;
    if (!session_check_base(session, change.base_version, &call->error) || !session_load(session, &call->error))
        return false;

    bool done = attempt(call, &change);
    if (call->made_version)
        document_commit(session->document);
    else
        document_rollback(session->document);
    return done;
}
