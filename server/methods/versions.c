/* get and history. */
#include <time.h>

#include "protocol/wire/json_write.h"
#include "server/methods/handlers.h"

enum { USUAL_VERSIONS = 1000, MOST_VERSIONS = 10000 };

bool method_get(struct call *call) {
    int64_t version = -1;
    if (!param_count(call, "version", &version) || !graph_find(call->graph, &call->error))
        return false;
    if (version < 0)
        version = call->graph->stored.version;
    return param_check_version(call, version) &&
           graph_write_snapshot(call->graph, version, &call->result, &call->error);
}

static void write_version(void *context, const struct stored_version *version) {
    struct buffer *out = context;
    time_t seconds = version->time_ms / 1000;
    struct tm utc = {0};
    char text[64] = "";
    if (gmtime_r(&seconds, &utc))
        (void)strftime(text, sizeof text, "%FT%T", &utc);
    write_json_comma(out);
    buffer_add_byte(out, '{');
    write_json_count(out, "version", version->version);
    buffer_format(out, ",\"time\":\"%s.%03dZ\",\"summary\":", text, (int)(version->time_ms % 1000));
    write_json_string(out, version->summary);
    buffer_add_byte(out, '}');
}

bool method_history(struct call *call) {
    const struct graph *graph = call->graph;
    int64_t before = INT64_MAX, limit = USUAL_VERSIONS;
    if (!param_count(call, "before", &before) || !param_count(call, "limit", &limit) ||
        !graph_find(call->graph, &call->error))
        return false;
    int64_t newest = before > graph->stored.version ? graph->stored.version : before - 1;
    int64_t oldest = newest + 1 - (limit < MOST_VERSIONS ? limit : MOST_VERSIONS);
    if (oldest < graph_oldest(graph))
        oldest = graph_oldest(graph);
    buffer_add_text(&call->result, "{\"versions\":[");
    bool done = storage_history(call->services->storage, graph->stored.id, oldest, newest, write_version, &call->result,
                                &call->error);
    buffer_add_text(&call->result, "]}");
    return done;
}
