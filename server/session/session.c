#include "server/session/session.h"

#include <inttypes.h>
#include <stdio.h>
#include <time.h>

#include "protocol/base/hash.h"
#include "protocol/wire/json_scan.h"
#include "protocol/wire/json_write.h"

/* Finding a version's row takes about as long as loading this many bytes. */
enum { ROW_COST = 1024 };

void load_cost_add(struct load_cost *cost, size_t bytes) {
    cost->total += (int64_t)bytes + ROW_COST;
    cost->largest = (int64_t)bytes > cost->largest ? (int64_t)bytes : cost->largest;
}

void session_end_stage(const struct session *session, enum stage stage, int64_t *start_us) {
    const struct session_host *host = session->host;
    int64_t now_us = host->now_us();
    if (host->note_time)
        host->note_time(host->context, stage, now_us - *start_us);
    *start_us = now_us;
}

void session_note_layout(const struct session *session, const struct document *document) {
    const struct session_host *host = session->host;
    if (!document->laid_out || !host->note_time)
        return;
    struct layout_work work = layout_work(document->layout);
    for (int phase = 0; phase < PHASE_COUNT; phase++)
        host->note_time(host->context, phase, work.phase_us[phase]);
}

/* ---- Documents ---- */

static void run_tasks(void *context, void (*task)(void *argument, int index), void *argument, int count) {
    const struct session_host *host = ((const struct session *)context)->host;
    host->run_tasks(host->context, task, argument, count);
}

static bool should_stop(void *context) {
    struct terms *terms = ((const struct session *)context)->terms;
    return terms && terms_should_stop(terms);
}

static struct document *empty_document(struct session *session, struct error *error) {
    const struct session_host *host = session->host;
    struct layout_environment environment = {.max_bend_points = host->limits->max[LIMIT_BEND_POINTS],
                                             .now_us = host->now_us,
                                             .run_tasks = host->run_tasks ? run_tasks : NULL,
                                             .should_stop = should_stop,
                                             .context = session};
    struct document *document = document_new(&environment, host->limits);
    if (!document)
        (void)FAIL_NO_MEMORY(error);
    return document;
}

struct document *session_new_document(struct session *session, struct span options, struct error *error) {
    struct document *document = empty_document(session, error);
    if (!document || !options.size ||
        (document_set_options(document, options, error) && document_lay_out(document, error)))
        return document;
    document_rollback(document);
    document_free(document);
    return NULL;
}

/* Loading the newest version is never stopped: the next request would only have to start it again. */
static bool may_read_on(struct session *session, int64_t version, struct error *error) {
    return version == session->stored.version || !should_stop(session) ||
           FAIL(error, ERROR_CANCELLED, "the request was stopped");
}

static bool read_into(struct document *document, struct session *session, int64_t version, struct load_cost *cost,
                      struct error *error) {
    const struct session_host *host = session->host;
    int64_t id = session->stored.id, snapshot;
    if (!host->store->find_snapshot(host->context, id, version, &snapshot, error))
        return false;
    struct buffer saved = {0};
    bool done = true;
    for (int64_t next = snapshot < 0 ? 0 : snapshot; done && next <= version; next++) {
        enum blob_kind kind = next == snapshot ? BLOB_SNAPSHOT : BLOB_CHANGE;
        buffer_clear(&saved);
        done = may_read_on(session, version, error) &&
               host->store->read_blob(host->context, id, next, kind, &saved, error) &&
               document_load(document, buffer_span(&saved), error);
        load_cost_add(cost, saved.size);
    }
    buffer_free(&saved);
    return done && document_finish_loading(document, error);
}

static struct document *read_version(struct session *session, int64_t version, struct load_cost *cost,
                                     struct error *error) {
    int64_t start_us = session->host->now_us();
    struct document *document = empty_document(session, error);
    *cost = (struct load_cost){0};
    if (document && !read_into(document, session, version, cost, error)) {
        document_free(document);
        return NULL;
    }
    session_end_stage(session, STAGE_LOAD, &start_us);
    return document;
}

struct document *session_read(struct session *session, int64_t version, struct error *error) {
    struct load_cost cost;
    return read_version(session, version, &cost, error);
}

/* ---- Finding and loading ---- */

void session_clear(struct session *session) {
    document_free(session->document);
    session->document = NULL;
    session->stored = (struct stored_graph){0};
    session->cost = (struct load_cost){0};
}

bool session_find(struct session *session, struct error *error) {
    const struct session_host *host = session->host;
    if (session->stored.id)
        return true;
    struct stored_graph stored = {0};
    if (!host->store->find(host->context, session->name, &stored, error))
        return false;
    session->stored = stored;
    return stored.id || FAIL_AT(error, "graph", ERROR_NOT_FOUND, "there is no graph \"%.64s\"", session->name);
}

bool session_load(struct session *session, struct error *error) {
    if (!session->document && session_find(session, error))
        session->document = read_version(session, session->stored.version, &session->cost, error);
    return session->document != NULL;
}

int64_t session_oldest(const struct session *session) {
    int64_t kept = session->host->keep_versions, oldest = session->stored.version - kept + 1;
    return kept && oldest > session->stored.oldest ? oldest : session->stored.oldest;
}

bool session_check_version(const struct session *session, int64_t version, struct error *error) {
    int64_t oldest = session_oldest(session), newest = session->stored.version;
    if (version >= oldest && version <= newest)
        return true;
    return FAIL_AT(error, "version", ERROR_NOT_FOUND,
                   "there is no version %" PRId64 "; the graph has versions %" PRId64 " to %" PRId64, version, oldest,
                   newest);
}

bool session_check_base(const struct session *session, int64_t base_version, struct error *error) {
    if (base_version < 0 || base_version == session->stored.version)
        return true;
    return FAIL_AT(error, "base_version", ERROR_VERSION_CONFLICT, "the graph is at version %" PRId64 ", not %" PRId64,
                   session->stored.version, base_version);
}

/* ---- Storing ---- */

static int64_t wall_clock_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

bool session_store_change(struct session *session, struct stored_version *version, struct error *error) {
    const struct session_host *host = session->host;
    const struct document *document = session->document;
    struct buffer saved = {0};
    document_save_change(document, &saved);
    version->version = session->stored.version + 1;
    version->time_ms = wall_clock_ms();
    version->author = session->terms->author;
    version->nodes = document->registries[PART_NODES].count;
    version->edges = document->registries[PART_EDGES].count;
    version->change = buffer_span(&saved);
    bool is_draft = version->version == 0; /* which is no trace yet */

    bool done = (!saved.failed || FAIL_NO_MEMORY(error)) && (is_draft || terms_settle(session->terms, error)) &&
                host->store->add_version(host->context, &session->stored, version, document, error);
    if (done)
        load_cost_add(&session->cost, saved.size);
    buffer_free(&saved);
    return done;
}

static bool take_name(struct session *session, struct error *error) {
    const struct session_host *host = session->host;
    return host->store->publish(host->context, session->stored.id, session->name, session->document, error);
}

bool session_publish(struct session *session, const struct stored_graph *stored, struct error *error) {
    session->stored = *stored;
    if (session_load(session, error) && take_name(session, error))
        return true;
    session_clear(session);
    return false;
}

bool session_end_draft(struct session *session, bool is_wanted, struct error *error) {
    if (is_wanted && terms_settle(session->terms, error) && take_name(session, error))
        return true;
    if (session->stored.id)
        session->host->store->discard(session->host->context, session->stored.id);
    session_clear(session);
    return false;
}

bool session_draft(struct session *session, struct span options, struct error *error) {
    const struct session_host *host = session->host;
    struct span creator = session->terms->author_is_vouched ? session->terms->author : span_of("");
    session->document = session_new_document(session, options, error);
    if (!session->document)
        return false;
    session->stored = (struct stored_graph){.version = -1};
    (void)snprintf(session->stored.epoch, EPOCH_BYTES, "%016" PRIx64, hash_random_key());

    bool is_stored = host->store->create(host->context, &session->stored, creator, error) &&
                     session_store_change(session, &(struct stored_version){.summary = span_of("created")}, error);
    document_commit(session->document);
    return is_stored || session_end_draft(session, false, error);
}

bool session_create(struct session *session, struct span options, struct buffer *snapshot, struct error *error) {
    return session_draft(session, options, error) &&
           session_end_draft(session, session_write_snapshot(session, 0, snapshot, error), error);
}

/* ---- Snapshots and deltas ---- */

bool session_read_delta(const struct session *session, int64_t version, struct buffer *out, struct error *error) {
    const struct session_host *host = session->host;
    struct buffer delta = {0};
    bool done = host->store->read_blob(host->context, session->stored.id, version, BLOB_DELTA, &delta, error);
    struct span old_name = done && delta.size ? scan_find(buffer_span(&delta), "graph") : (struct span){0};
    size_t copied = 0;
    if (old_name.bytes) {
        buffer_add(out, delta.bytes, (size_t)(old_name.bytes - delta.bytes));
        write_json_string(out, span_of(session->name));
        copied = (size_t)(old_name.bytes - delta.bytes) + old_name.size;
    }
    if (done && delta.size)
        buffer_add(out, delta.bytes + copied, delta.size - copied);
    buffer_free(&delta);
    return done && (!out->failed || FAIL_NO_MEMORY(error));
}

void session_write_heading(const struct session *session, int64_t version, struct buffer *out) {
    buffer_add_text(out, "{\"graph\":");
    write_json_string(out, span_of(session->name));
    write_json_name(out, "epoch");
    write_json_mended(out, session->stored.epoch);
    write_json_count(out, "version", version);
}

bool session_write_snapshot(struct session *session, int64_t version, struct buffer *out, struct error *error) {
    struct document *old = NULL;
    if (version == session->stored.version ? !session_load(session, error)
                                           : !(old = session_read(session, version, error)))
        return false;
    session_write_heading(session, version, out);
    document_write_snapshot(old ? old : session->document, out);
    buffer_add_byte(out, '}');
    document_free(old);
    return !out->failed || FAIL_NO_MEMORY(error);
}
