/* dump and load: a graph's history as a stream, which a client carries from one daemon to another in hexadecimal parts.
 *
 * The stream is a list of entries, each the checksum of a body and then that body as `bytes` (protocol/base/binary.h).
 * An entry's position is twice its version, and 1 more for a snapshot. A body has:
 *   - integers format, position; bytes epoch
 *   - for a version: integers time, nodes, edges, digest; bytes summary, key, author, change, delta
 *   - for a snapshot: bytes state
 *
 * The engine trusts its cache, so that never travels: dump leaves it out, and load cuts it off. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "protocol/base/binary.h"
#include "protocol/base/hash.h"
#include "protocol/wire/json_scan.h"
#include "protocol/wire/json_write.h"
#include "protocol/wire/text_size.h"
#include "server/methods/handlers.h"

/* Streams of format 1 have no authors, and their blobs are all of the old formats. */
enum { STREAM_FORMAT = 2, PART_BYTES = 1 << 20 };
#define MAX_POSITION ((uint64_t)1 << 53)

static const char hex_digits[] = "0123456789abcdef";

static struct storage *storage_of(struct call *call) {
    return daemon_call_of(call)->services->storage;
}

/* ---- dump ---- */

struct cursor {
    int64_t position;
    size_t offset; /* into that entry */
};

static void write_row(void *context, const struct stored_version *version) {
    struct buffer *out = context;
    binary_write_integer(out, (uint64_t)version->time_ms);
    binary_write_integer(out, (uint64_t)version->nodes);
    binary_write_integer(out, (uint64_t)version->edges);
    binary_write_integer(out, version->digest);
    binary_write_bytes(out, version->summary);
    binary_write_bytes(out, version->key);
    binary_write_bytes(out, version->author);
}

static bool write_blob(struct call *call, int64_t version, enum blob_kind kind, struct buffer *out) {
    struct buffer blob = {0};
    bool done = storage_read_blob(storage_of(call), call->session->stored.id, version, kind, &blob, &call->error);
    binary_write_bytes(out, kind == BLOB_DELTA ? buffer_span(&blob) : document_without_cache(buffer_span(&blob)));
    buffer_free(&blob);
    return done;
}

/* Writes nothing for a snapshot that there is not. */
static bool write_entry(struct call *call, int64_t position, struct buffer *out) {
    struct storage *storage = storage_of(call);
    const struct stored_graph *stored = &call->session->stored;
    int64_t version = position / 2, snapshot = version;
    if (position % 2 && !storage_find_snapshot(storage, stored->id, version, &snapshot, &call->error))
        return false;
    if (snapshot != version)
        return true;
    struct buffer body = {0};
    binary_write_integer(&body, STREAM_FORMAT);
    binary_write_integer(&body, (uint64_t)position);
    binary_write_bytes(&body, span_of(stored->epoch));
    bool done = position % 2
                    ? write_blob(call, version, BLOB_SNAPSHOT, &body)
                    : storage_history(storage, stored->id, version, version, write_row, &body, &call->error) &&
                          write_blob(call, version, BLOB_CHANGE, &body) && write_blob(call, version, BLOB_DELTA, &body);
    binary_write_integer(out, hash_bytes(0, buffer_span(&body)));
    binary_write_bytes(out, buffer_span(&body));
    done = done && ((!body.failed && !out->failed) || FAIL_NO_MEMORY(&call->error));
    buffer_free(&body);
    return done;
}

static void write_hex(struct span bytes, struct buffer *out) {
    char *room = buffer_reserve(out, bytes.size * 2);
    for (size_t i = 0; room && i < bytes.size; i++, out->size += 2) {
        room[2 * i] = hex_digits[(unsigned char)bytes.bytes[i] >> 4];
        room[2 * i + 1] = hex_digits[bytes.bytes[i] & 15];
    }
}

static bool is_at_end(const struct call *call, const struct cursor *cursor) {
    return cursor->position / 2 > call->session->stored.version;
}

static bool write_part(struct call *call, struct cursor *cursor) {
    struct buffer entry = {0};
    bool done = true;
    for (size_t room = PART_BYTES; done && room && !is_at_end(call, cursor);) {
        buffer_clear(&entry);
        done = write_entry(call, cursor->position, &entry);
        size_t rest = cursor->offset < entry.size ? entry.size - cursor->offset : 0, size = rest < room ? rest : room;
        if (size)
            write_hex((struct span){entry.bytes + cursor->offset, size}, &call->result);
        room -= size;
        *cursor = size == rest ? (struct cursor){cursor->position + 1, 0}
                               : (struct cursor){cursor->position, cursor->offset + size};
    }
    buffer_free(&entry);
    return done;
}

static bool read_cursor(struct call *call, struct cursor *cursor) {
    const struct stored_graph *stored = &call->session->stored;
    struct span text = {0};
    *cursor = (struct cursor){stored->oldest * 2, 0};
    if (!param_text(call, "cursor", &text))
        return false;
    if (!text.bytes)
        return true;
    char *rest;
    cursor->position = strtoll(text.bytes, &rest, 10);
    cursor->offset = *rest == ':' ? strtoull(rest + 1, &rest, 10) : 0;
    if (*rest == ':' && strcmp(rest + 1, stored->epoch) == 0 && cursor->position >= stored->oldest * 2)
        return true;
    return FAIL_AT(&call->error, "cursor", ERROR_INVALID_PARAMS,
                   "the cursor is not in the graph's stored history; start again without one");
}

static bool run_dump(struct call *call) {
    struct buffer *out = &call->result;
    struct cursor cursor;
    if (!session_find(call->session, &call->error) || !read_cursor(call, &cursor))
        return false;
    buffer_format(out, "{\"version\":%" PRId64 ",\"part\":\"", call->session->stored.version);
    if (!write_part(call, &cursor))
        return false;
    buffer_add_byte(out, '"');
    if (!is_at_end(call, &cursor)) {
        char text[64];
        (void)snprintf(text, sizeof text, "%" PRId64 ":%zu:%s", cursor.position, cursor.offset,
                       call->session->stored.epoch);
        write_json_name(out, "cursor");
        write_json_mended(out, text);
    }
    buffer_add_byte(out, '}');
    return true;
}

const struct method method_dump = {"dump", run_dump, PARAMS("graph", "cursor")};

/* ---- load ---- */

static bool refuse_part(struct call *call, const char *fault) {
    return FAIL_AT(&call->error, "part", ERROR_INVALID_PARAMS, "this is not what dump gave: %s", fault);
}

static int hex_value(char digit) {
    return digit <= '9' ? digit - '0' : digit - 'a' + 10;
}

static bool read_hex(struct call *call, struct span text, struct buffer *out) {
    if (text.size % 2 || (text.size && strspn(text.bytes, hex_digits) != text.size))
        return refuse_part(call, "it is not hexadecimal");
    if ((int64_t)(out->size + text.size / 2) > call->host->limits->max[LIMIT_QUEUED_BYTES])
        return FAIL_AT(&call->error, "part", ERROR_LIMIT_EXCEEDED,
                       "one version is larger than the limit on queued bytes");
    char *room = buffer_reserve(out, text.size / 2);
    for (size_t i = 0; room && i < text.size; i += 2, out->size++)
        room[i / 2] = (char)(hex_value(text.bytes[i]) << 4 | hex_value(text.bytes[i + 1]));
    return room || FAIL_NO_MEMORY(&call->error);
}

/* A client can seal any bytes, and what is stored here goes into answers as it is. */
static bool check_texts(struct call *call, struct span saved, struct span delta) {
    struct error fault = {0};
    if (document_check_texts(saved, &fault) && (!delta.size || parser_check_line(delta, &fault)))
        return true;
    return fault.kind == ERROR_BUSY ? FAIL_NO_MEMORY(&call->error) : refuse_part(call, fault.message);
}

static bool take_version(struct call *call, uint64_t format, int64_t number, struct binary_reader *reader) {
    struct stored_graph *stored = &daemon_call_of(call)->graph->arrival.stored;
    struct stored_version version = {.version = number};
    version.time_ms = (int64_t)(binary_read_integer(reader) % MAX_POSITION);
    version.nodes = (int64_t)(binary_read_integer(reader) % INT32_MAX);
    version.edges = (int64_t)(binary_read_integer(reader) % INT32_MAX);
    version.digest = binary_read_integer(reader);
    version.summary = binary_read_bytes(reader);
    version.key = binary_read_bytes(reader);
    version.author = format > 1 ? binary_read_bytes(reader) : span_of("");
    version.change = document_without_cache(binary_read_bytes(reader));
    version.delta = binary_read_bytes(reader);
    if (reader->failed || number != stored->version + 1)
        return refuse_part(call, "a version is missing");
    if (!text_is_utf8(version.summary) || !text_is_utf8(version.key))
        return refuse_part(call, "a summary or key is not UTF-8");
    if (!text_is_utf8(version.author))
        return refuse_part(call, "an author is not UTF-8");
    /* A replay adds a member to the delta. */
    if (version.delta.size
            ? !scan_find(version.delta, "version").bytes || version.delta.bytes[version.delta.size - 1] != '}'
            : version.key.size != 0)
        return refuse_part(call, "a delta is missing");
    return check_texts(call, version.change, version.delta) &&
           storage_add_version(storage_of(call), stored, &version, &(struct stored_present){0}, &call->error);
}

static bool take_entry(struct call *call, struct span body) {
    struct storage *storage = storage_of(call);
    struct stored_graph *stored = &daemon_call_of(call)->graph->arrival.stored;
    struct binary_reader reader = {.rest = body};
    uint64_t format = binary_read_integer(&reader);
    if (format > STREAM_FORMAT)
        return refuse_part(call, "it comes from a newer layoutd");
    int64_t position = (int64_t)(binary_read_integer(&reader) % MAX_POSITION), version = position / 2;
    struct span epoch = binary_read_bytes(&reader);
    if (!stored->id) {
        *stored = (struct stored_graph){.oldest = version, .version = version - 1};
        (void)snprintf(stored->epoch, sizeof stored->epoch, "%.*s", SHOWN(epoch));
        if (!storage_create(storage, stored, span_of(""), 0, &call->error))
            return false;
    }
    if (position % 2 == 0)
        return take_version(call, format, version, &reader);
    if (version != stored->version)
        return refuse_part(call, "a snapshot has no version");
    struct span state = document_without_cache(binary_read_bytes(&reader));
    return check_texts(call, state, span_of("")) &&
           storage_add_snapshot(storage, stored->id, version, state, &call->error);
}

/* Leaves an entry that is not yet whole. */
static bool take_entries(struct call *call, struct buffer *unread) {
    struct span rest = buffer_span(unread);
    for (;;) {
        struct binary_reader reader = {.rest = rest};
        uint64_t checksum = binary_read_integer(&reader);
        struct span body = binary_read_bytes(&reader);
        if (reader.failed)
            break;
        if (checksum != hash_bytes(0, body))
            return refuse_part(call, "it fails its checksum");
        if (!take_entry(call, body))
            return false;
        rest = reader.rest;
    }
    if (rest.size && rest.size < unread->size)
        memmove(unread->bytes, rest.bytes, rest.size);
    unread->size = rest.size;
    return true;
}

static bool complete_arrival(struct call *call) {
    struct arrival *arrival = &daemon_call_of(call)->graph->arrival;
    if (arrival->unread.size || !arrival->stored.id)
        return refuse_part(call, "its end is missing");
    if (!session_publish(call->session, &arrival->stored, &call->error))
        return false;
    arrival->stored.id = 0;
    return true;
}

static bool check_name_is_free(struct call *call) {
    if (session_find(call->session, &call->error))
        return FAIL_AT(&call->error, "graph", ERROR_ALREADY_EXISTS, "the graph \"%.64s\" already exists",
                       call->session->name);
    if (call->error.kind != ERROR_NOT_FOUND)
        return false;
    error_clear(&call->error);
    return true;
}

static bool run_load(struct call *call) {
    struct arrival *arrival = &daemon_call_of(call)->graph->arrival;
    struct span part = {0};
    int64_t index = 0;
    bool last = false;
    if (!daemon_call_of(call)->services->settings->allow_load)
        return FAIL(&call->error, ERROR_UNAUTHORIZED, "this daemon takes graphs from others only with --allow-load");
    if (!param_count(call, "index", &index) || !param_require(call, "part") || !param_text(call, "part", &part) ||
        !param_flag(call, "last", &last) || !check_name_is_free(call) || !terms_settle(&call->terms, &call->error))
        return false;
    if (index == 0)
        graph_abandon_arrival(daemon_call_of(call)->graph);
    if (index != arrival->next_index)
        return FAIL_AT(&call->error, "index", ERROR_INVALID_PARAMS, "the next part has index %" PRId64 ", not %" PRId64,
                       arrival->next_index, index);
    arrival->next_index++;
    buffer_add_text(&call->result, "{}");
    bool done = (!call->result.failed || FAIL_NO_MEMORY(&call->error)) && read_hex(call, part, &arrival->unread) &&
                take_entries(call, &arrival->unread) && (!last || complete_arrival(call));
    if (!done || last)
        graph_abandon_arrival(daemon_call_of(call)->graph);
    return done;
}

const struct method method_load = {"load", run_load, PARAMS("graph", "index", "part", "last")};
