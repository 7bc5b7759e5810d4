/* paint: some records as an export would draw them, for a page that shows only what is in view. */
#include <stdlib.h>

#include "protocol/svg/svg.h"
#include "protocol/wire/json_write.h"
#include "server/methods/handlers.h"

/* The writer checks nothing and cannot be stopped, so these keep a request short whatever it holds. */
enum { MOST_BYTES = 2 << 20, MOST_RECORDS = 500, MOST_PORTS = 4096 };

static bool check_count(struct call *call, const char *what, size_t count, int most) {
    return count <= (size_t)most ||
           FAIL(&call->error, ERROR_LIMIT_EXCEEDED, "paint takes at most %d %s, not %zu", most, what, count);
}

static bool check_excerpt(struct call *call, const json_t *excerpt) {
    const json_t *nodes = json_object_get(excerpt, "nodes"), *node;
    size_t i, ports = 0, records = json_array_size(nodes) + json_array_size(json_object_get(excerpt, "edges"));
    json_array_foreach (nodes, i, node)
        ports += json_array_size(json_object_get(node, "ports"));
    return check_count(call, "records", records, MOST_RECORDS) && check_count(call, "ports", ports, MOST_PORTS);
}

static bool run_paint(struct call *call) {
    struct request *request = &call->request;
    if (!param_require(call, "nodes") || !param_list(call, LIST_NODES) || !param_list(call, LIST_EDGES) ||
        !check_count(call, "bytes", request->params_text.size, MOST_BYTES))
        return false;
    const json_t *excerpt = parser_parse(&request->parser, request->params_text, &call->error);
    if (!excerpt || !check_excerpt(call, excerpt))
        return false;

    size_t size = 0;
    char *picture = svg_render(excerpt, &size);
    if (!picture)
        return FAIL_NO_MEMORY(&call->error);
    buffer_add_text(&call->result, "{\"text\":");
    write_json_string(&call->result, (struct span){picture, size});
    buffer_add_byte(&call->result, '}');
    free(picture);
    return true;
}

const struct method method_paint = {"paint", run_paint, PARAMS("nodes", "edges", "options", "bounds")};
