#include "server/net/http_files.h"

#include <event2/buffer.h>
#include <stdio.h>
#include <stdlib.h>

#include "protocol/formats/formats.h"
#include "protocol/wire/json_scan.h"
#include "protocol/wire/json_write.h"
#include "protocol/wire/text_size.h"

enum { MOST_DIGITS = 18, WARNING_HEADER_BYTES = 3000 };

static const struct {
    const char *method, *params[8];
} askings[] = {
    [ROUTE_SNAPSHOT] = {"get", {"version"}},
    [ROUTE_EXPORT] = {"export", {"version", "timeout_ms"}},
    [ROUTE_IMPORT] = {"import", {"format", "positions", "keep_drawing", "base_version", "preview", "timeout_ms"}},
    [ROUTE_DRAW] = {"draw", {"format", "from", "positions", "keep_drawing", "timeout_ms"}},
};

/* The last value of a parameter; "true" where it has none. Others are passed over: caches are often dodged with one. */
static struct span find_parameter(const char *query, const char *name) {
    struct span value = {0};
    for (const char *at = query; at && *at; at += strcspn(at, "&"), at += *at == '&') {
        size_t length = strcspn(at, "=&");
        if (span_equal((struct span){at, length}, span_of(name)))
            value = at[length] == '=' ? (struct span){at + length + 1, strcspn(at + length + 1, "&")} : span_of("true");
    }
    return value;
}

/* As the JSON value that it spells, so that the method can say what is wrong with it. */
static void write_parameter(struct buffer *out, struct span value) {
    bool is_count = value.size > 0 && value.size <= MOST_DIGITS && strspn(value.bytes, "0123456789") == value.size;
    if (is_count)
        write_json_integer(out, strtoll(value.bytes, NULL, 10));
    else if (span_equal(value, span_of("true")) || span_equal(value, span_of("false")))
        buffer_add(out, value.bytes, value.size);
    else
        write_json_string(out, text_is_utf8(value) ? value : span_of("?"));
}

void files_compose(const struct route *route, const char *query, struct buffer *request) {
    buffer_format(request, "{\"id\":1,\"method\":\"%s\",\"params\":{", askings[route->kind].method);
    if (route->graph) {
        write_json_name(request, "graph");
        write_json_mended(request, route->graph);
    }
    if (route->kind == ROUTE_EXPORT) {
        write_json_name(request, "format");
        write_json_mended(request, route->format);
    }
    for (const char *const *name = askings[route->kind].params; *name; name++) {
        struct span value = find_parameter(query, *name);
        if (value.bytes) {
            write_json_name(request, *name);
            write_parameter(request, value);
        }
    }
    buffer_add_text(request, "}}");
}

const char *files_media_type(struct evhttp_request *request, enum route_kind kind) {
    const struct evhttp_uri *uri = evhttp_request_get_evhttp_uri(request);
    struct span name = kind == ROUTE_DRAW ? find_parameter(evhttp_uri_get_query(uri), "format")
                                          : span_of(strrchr(evhttp_uri_get_path(uri), '/') + 1);
    char word[16];
    enum format format = FORMAT_SVG;
    snprintf(word, sizeof word, "%.*s", (int)name.size, name.bytes ? name.bytes : "");
    format_named(word, &format);
    return format_media_type(format);
}

/* A header is ASCII, and proxies take only a few KiB of them, so warnings that do not fit are left out. */
static void add_warning(struct buffer *header, struct span warning) {
    size_t start = header->size;
    write_json_comma(header);
    for (const char *at = warning.bytes; at < warning.bytes + warning.size;) {
        uint32_t code = text_next_character(&at);
        if (code >= 0x10000)
            buffer_format(header, "\\u%04x\\u%04x", 0xD7C0 + (code >> 10), 0xDC00 + (code & 0x3FF));
        else
            buffer_format(header, code < 0x7F ? "%c" : "\\u%04x", code);
    }
    header->size = header->size > WARNING_HEADER_BYTES ? start : header->size;
}

bool files_pass_warnings(struct evhttp_request *request, struct evbuffer *result) {
    char *line = evbuffer_readln(result, NULL, EVBUFFER_EOL_LF);
    if (!line)
        return false;
    struct buffer header = {0};
    struct scan scan = scan_array(span_of(line));
    buffer_add_byte(&header, '[');
    for (struct span warning; scan_element(&scan, &warning);)
        add_warning(&header, warning);
    buffer_add(&header, "]", 2);
    bool done = !header.failed &&
                (strcmp(header.bytes, "[]") == 0 ||
                 evhttp_add_header(evhttp_request_get_output_headers(request), "Layoutd-Warnings", header.bytes) == 0);
    buffer_free(&header);
    free(line);
    return done;
}
