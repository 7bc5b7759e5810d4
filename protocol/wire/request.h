/* A JSON-RPC request. Its long lists stay text, to be parsed an element at a time. */
#ifndef PROTOCOL_WIRE_REQUEST_H
#define PROTOCOL_WIRE_REQUEST_H

#include "protocol/wire/json_parse.h"

enum request_list { LIST_NODES, LIST_EDGES, LIST_CONSTRAINTS, LIST_OPS, LIST_COUNT };

extern const char *const request_list_names[LIST_COUNT];

/* Starts as all zero but for its first three members. It owns `text`. */
struct request {
    struct buffer text;
    bool is_bare;         /* it stands for an HTTP route, and is answered without JSON-RPC around it */
    size_t message_size;  /* if not 0, a file follows the JSON in `text` */
    struct span id;       /* as written; empty if there is none */
    bool is_notification; /* well formed and without an id: nobody wants an answer */
    struct span method;
    json_t *params; /* NULL where there are none; the lists are empty in here */
    struct span params_text;
    struct span lists[LIST_COUNT]; /* `bytes` is NULL where params has no such array */
    struct span file_text;         /* the string `text` as written, which is empty in `params` */
    struct parser parser;
};

/* After a failure, `id` is still the one to answer with. */
bool request_parse(struct request *request, struct error *error);

/* Equal for two requests that ask for the same change, whatever their key, base_version and timeout. */
uint64_t request_digest(const struct request *request);

/* The file that follows the JSON; `bytes` is NULL if there is none. */
struct span request_attachment(const struct request *request);

void request_free(struct request *request);

#endif
