#include "protocol/wire/request.h"

#include "protocol/base/hash.h"
#include "protocol/wire/json_scan.h"

enum { MAX_ID_BYTES = 1024 };

const char *const request_list_names[LIST_COUNT] = {"nodes", "edges", "constraints", "ops"};

static void add_between(struct buffer *out, const char *from, const char *to) {
    buffer_add(out, from, (size_t)(to - from));
}

/* Notes where the lists and a file are, and writes the message with nothing between their brackets or quotes. */
static void cut_out_lists(struct request *request, struct span text, struct buffer *skeleton) {
    const char *copied = text.bytes;
    struct scan scan = scan_object(request->params_text);
    for (struct span name, value; scan_member(&scan, &name, &value);) {
        struct span *cut =
            value.bytes[0] == '"' && value.size > 1 && scan_name_is(name, "text") ? &request->file_text : NULL;
        for (int list = 0; list < LIST_COUNT && value.bytes[0] == '['; list++)
            if (scan_name_is(name, request_list_names[list]))
                cut = &request->lists[list];
        if (!cut)
            continue;
        *cut = value;
        add_between(skeleton, copied, value.bytes + 1);
        copied = value.bytes + value.size - 1;
    }
    add_between(skeleton, copied, text.bytes + text.size);
}

static json_t *parse_skeleton(struct request *request, struct span text, struct error *error) {
    struct buffer skeleton = {0};
    json_t *message = NULL;
    cut_out_lists(request, text, &skeleton);
    if (skeleton.failed)
        (void)FAIL_NO_MEMORY(error);
    else
        message = parser_parse(&request->parser, buffer_span(&skeleton), error);
    buffer_free(&skeleton);
    return message;
}

/* On its own, so that a request that is too large to read is still answered by its id. */
static bool read_id(struct request *request, struct span id, struct error *error) {
    if (id.size > MAX_ID_BYTES)
        return FAIL(error, ERROR_INVALID_REQUEST, "a request's id may have at most %d bytes", MAX_ID_BYTES);
    const json_t *value = parser_parse(&request->parser, id, error);
    if (!value)
        return false;
    if (!json_is_string(value) && !json_is_number(value) && !json_is_null(value))
        return FAIL(error, ERROR_INVALID_REQUEST, "a request's id must be a string or a number");
    request->id = id;
    return true;
}

static bool read_member(struct request *request, const char *name, json_t *value, struct error *error) {
    if (strcmp(name, "method") == 0) {
        request->method = parsed_text(value);
    } else if (strcmp(name, "params") == 0) {
        request->params = json_is_object(value) ? value : NULL;
    } else if (strcmp(name, "jsonrpc") == 0) {
        if (!span_equal(parsed_text(value), span_of("2.0")))
            return FAIL(error, ERROR_INVALID_REQUEST, "jsonrpc must be \"2.0\", or be left out");
    } else if (strcmp(name, "id") != 0) {
        return FAIL(error, ERROR_INVALID_REQUEST, "a request has id, method and params, and no \"%.64s\"", name);
    }
    return true;
}

static bool read_message(struct request *request, json_t *message, struct error *error) {
    if (!json_is_object(message))
        return FAIL(error, ERROR_INVALID_REQUEST, "a request must be one object; send several as separate messages");
    const char *name;
    json_t *value;
    json_object_foreach (message, name, value)
        if (!read_member(request, name, value, error))
            return false;
    if (!request->method.bytes)
        return FAIL(error, ERROR_INVALID_REQUEST, "a request needs a method, as a string");
    request->is_notification = !request->id.size;
    const json_t *params = json_object_get(message, "params");
    return !params || json_is_object(params) || json_is_null(params) ||
           FAIL_MISMATCH(error, "params", "an object", params);
}

bool request_parse(struct request *request, struct error *error) {
    size_t size = request->message_size ? request->message_size : request->text.size;
    struct span text = size ? scan_trim((struct span){request->text.bytes, size}) : span_of(""), id = {0};
    struct scan scan = scan_object(text);
    for (struct span name, value; scan_member(&scan, &name, &value);) {
        if (scan_name_is(name, "id"))
            id = value;
        else if (scan_name_is(name, "params"))
            request->params_text = value;
    }
    if (id.size && !read_id(request, id, error))
        return false;
    json_t *message = parse_skeleton(request, text, error);
    if (!message && error->kind == ERROR_PARSE)
        request->id = (struct span){0};
    else if (!message)
        request->is_notification = !id.size && scan_find(text, "method").bytes;
    return message && read_message(request, message, error);
}

uint64_t request_digest(const struct request *request) {
    uint64_t seed = hash_bytes(0, request->method), sum = seed;
    struct scan scan = scan_object(request->params_text);
    for (struct span name, value; scan_member(&scan, &name, &value);)
        if (!scan_name_is(name, "key") && !scan_name_is(name, "base_version") && !scan_name_is(name, "preview") &&
            !scan_name_is(name, "graph") && !scan_name_is(name, "timeout_ms"))
            sum += scan_digest(hash_bytes(seed, name), value);
    return sum;
}

struct span request_attachment(const struct request *request) {
    if (!request->message_size)
        return (struct span){0};
    return (struct span){request->text.bytes + request->message_size, request->text.size - request->message_size};
}

void request_free(struct request *request) {
    buffer_free(&request->text);
    parser_free(&request->parser);
}
