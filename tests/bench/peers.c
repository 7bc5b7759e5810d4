#include "tests/bench/peers.h"

#include <math.h>
#include <string.h>
#include <sys/wait.h>

#include "tests/bench/bench.h"

#define INPUT SCRATCH "/peer-input"

enum { TIMED_OUT = 124, POINTS_AN_INCH = 72 };

const char *peer_figure(char *space, double ms) {
    if (!isinf(ms))
        return figure(space, ms);
    snprintf(space, 32, "over %s", FIGURE(PEER_SECONDS * 1000));
    return space;
}

/* {direction, nodes: [[width, height]], edges: [[source, target]]}, with the plain nodes numbered. */
static json_t *bare_graph(const json_t *snapshot) {
    const char *direction = get_text(json_object_get(snapshot, "options"), "direction");
    json_t *bare = json_pack("{sss[]s[]}", "direction", direction ? direction : "TB", "nodes", "edges");
    json_t *numbers = json_object();
    size_t i;
    const json_t *record;
    json_array_foreach (json_object_get(snapshot, "nodes"), i, record) {
        if (is_container(record))
            continue;
        json_object_set_new(numbers, get_text(record, "id"), json_integer((json_int_t)json_object_size(numbers)));
        json_array_append_new(json_object_get(bare, "nodes"),
                              json_pack("[ff]", get_rect(record).width, get_rect(record).height));
    }
    json_array_foreach (json_object_get(snapshot, "edges"), i, record) {
        json_t *source = json_object_get(numbers, get_text(record, "source"));
        json_t *target = json_object_get(numbers, get_text(record, "target"));
        if (source && target)
            json_array_append_new(json_object_get(bare, "edges"), json_pack("[OO]", source, target));
    }
    json_decref(numbers);
    return bare;
}

static double item(const json_t *pair, size_t index) {
    return json_number_value(json_array_get(pair, index));
}

/* With our default spacings. */
static void write_dot(const json_t *snapshot) {
    json_t *bare = bare_graph(snapshot);
    FILE *file = granted(fopen(INPUT, "w"));
    fprintf(file, "digraph { rankdir=%s; nodesep=0.333; ranksep=0.667; node [shape=box, fixedsize=true, label=\"\"];\n",
            get_text(bare, "direction"));
    size_t i;
    const json_t *pair;
    json_array_foreach (json_object_get(bare, "nodes"), i, pair)
        fprintf(file, "%zu [width=%.3f, height=%.3f];\n", i, item(pair, 0) / POINTS_AN_INCH,
                item(pair, 1) / POINTS_AN_INCH);
    json_array_foreach (json_object_get(bare, "edges"), i, pair)
        fprintf(file, "%.0f -> %.0f;\n", item(pair, 0), item(pair, 1));
    fputs("}\n", file);
    fclose(file);
    json_decref(bare);
}

/* Gives the wall time. Sets *reported to the number after the colon on the last line that starts with `prefix`. */
static double run_command(const char *command, const char *prefix, double *reported) {
    struct chars line = {0};
    chars_print(&line, "timeout %d %s <'" INPUT "' 2>&1", PEER_SECONDS, command);
    double start = seconds_now();
    FILE *output = granted(popen(line.bytes, "r"));
    *reported = NAN;
    for (char text[400]; fgets(text, sizeof text, output);)
        if (starts_with(text, prefix) && strchr(text, ':'))
            *reported = strtod(strchr(text, ':') + 1, NULL);
    int status = pclose(output);
    chars_free(&line);
    if (status != 0)
        return WEXITSTATUS(status) == TIMED_OUT ? INFINITY : NAN;
    return (seconds_now() - start) * 1000;
}

/* The best of a few runs, while they are short. */
static struct peer_run time_dot(const json_t *snapshot) {
    write_dot(snapshot);
    struct peer_run best = {0, 0};
    for (int i = 0; i < 3 && best.ms < 1000; i++) {
        double ms = run_command("dot -v -Tplain -o /dev/null", "mincross %", &best.crossings);
        best.ms = i == 0 ? ms : fmin(ms, best.ms);
    }
    return best;
}

struct peer_run run_dot(const json_t *snapshot) {
    /* Our daemon is running already, so dot is not charged for starting. */
    double starting_ms = time_dot(NULL).ms;
    struct peer_run run = time_dot(snapshot);
    run.ms -= starting_ms;
    return run;
}

static void write_bare(const json_t *snapshot) {
    json_t *bare = bare_graph(snapshot);
    if (json_dump_file(bare, INPUT, JSON_COMPACT) != 0)
        err(EXIT_FAILURE, INPUT);
    json_decref(bare);
}

struct node_times run_together_in_node(const json_t *snapshot) {
    write_bare(snapshot);
    FILE *output = granted(popen("node tests/bench/peers.js together <'" INPUT "'", "r"));
    json_t *times = json_loadf(output, 0, NULL);
    pclose(output);
    struct node_times read = {get_number(times, "layoutd", NAN), get_number(times, "edit", NAN),
                              get_number(times, "elk_entry", NAN), get_number(times, "elkjs", NAN),
                              get_number(times, "dagre", NAN)};
    json_decref(times);
    return read;
}

double run_in_node(const char *engine, const json_t *snapshot) {
    write_bare(snapshot);
    char command[100];
    snprintf(command, sizeof command, "node tests/bench/peers.js %s", engine);
    double reported;
    double ms = run_command(command, "ms", &reported);
    return isfinite(ms) ? reported : ms;
}

double run_libavoid(const json_t *snapshot) {
    if (json_dump_file(snapshot, INPUT, JSON_COMPACT) != 0)
        err(EXIT_FAILURE, INPUT);
    double reported;
    double ms = run_command("node tests/bench/libavoid.js", "ms", &reported);
    return isfinite(ms) ? reported : ms;
}
