/* The section on reading files. Each is read by a new process, whose memory is then the reader's alone. */
#include <fcntl.h>
#include <unistd.h>

#include "client/cli/process.h"
#include "client/cli/source.h"
#include "protocol/wire/json_parse.h"
#include "tests/bench/graphs.h"
#include "tests/bench/rig.h"

#define INPUT SCRATCH "/file-input"

/* In a pattern, $1 is a record's id, $2 its width or source, and $3 its target. */
static const struct notation {
    const char *name, *start, *node, *middle, *edge, *end, *separator;
} notations[] = {
    {"editing language", "", "$1 \"Step $1\" width=$2", "\n", "$2 -> $3", "\n", "\n"},
    {"JSON", "{\"nodes\":[\n", "{\"id\":\"$1\",\"label\":\"Step $1\",\"width\":$2}", "],\"edges\":[\n",
     "{\"id\":\"$1\",\"source\":\"$2\",\"target\":\"$3\"}", "]}\n", ",\n"},
    {"DOT", "digraph {\n", "$1 [label=\"Step $1\", shape=box]", ";\n", "$2 -> $3", "}\n", ";\n"},
    {"Mermaid", "flowchart TB\n", "$1[Step $1]", "\n", "$2 --> $3", "\n", "\n"},
    {"GraphML",
     "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\"><key id=\"l\" for=\"node\" attr.name=\"label\"/>"
     "<graph edgedefault=\"directed\">\n",
     "<node id=\"$1\"><data key=\"l\">Step $1</data></node>", "\n", "<edge id=\"$1\" source=\"$2\" target=\"$3\"/>",
     "</graph></graphml>\n", "\n"},
    {"BPMN", "<definitions xmlns=\"http://www.omg.org/spec/BPMN/20100524/MODEL\"><process id=\"p\">\n",
     "<task id=\"$1\" name=\"Step $1\"/>", "\n", "<sequenceFlow id=\"$1\" sourceRef=\"$2\" targetRef=\"$3\"/>",
     "</process></definitions>\n", "\n"},
    {"ELK JSON", "{\"id\":\"root\",\"children\":[\n",
     "{\"id\":\"$1\",\"width\":$2,\"height\":36,\"labels\":[{\"text\":\"Step $1\"}]}", "],\"edges\":[\n",
     "{\"id\":\"$1\",\"sources\":[\"$2\"],\"targets\":[\"$3\"]}", "]}\n", ",\n"},
};

static void write_records(FILE *file, const json_t *records, const char *pattern, const char *separator) {
    size_t i;
    const json_t *record;
    json_array_foreach (records, i, record) {
        const char *width = DECIMAL(get_number(record, "width", 0));
        const char *source = get_text(record, "source");
        const char *const values[] = {get_text(record, "id"), source ? source : width, get_text(record, "target")};
        fputs(i ? separator : "", file);
        for (const char *at = pattern; *at; at++) {
            if (*at == '$')
                fputs(values[*++at - '1'], file);
            else
                fputc(*at, file);
        }
    }
}

/* Gives the file's size in megabytes. */
static double write_file(const struct notation *notation, const json_t *graph) {
    FILE *file = granted(fopen(INPUT, "w"));
    fputs(notation->start, file);
    write_records(file, json_object_get(graph, "nodes"), notation->node, notation->separator);
    fputs(notation->middle, file);
    write_records(file, json_object_get(graph, "edges"), notation->edge, notation->separator);
    fputs(notation->end, file);
    double megabytes = (double)ftell(file) / (1 << 20);
    fclose(file);
    return megabytes;
}

struct reading {
    double ms, megabytes;
    size_t nodes;
};

void report_reading(const char *path) {
    struct source source;
    struct failure failure;
    parser_set_up();
    double start = seconds_now();
    if (!source_read(&source, path, &(struct arguments){0}, false, &failure))
        errx(EXIT_FAILURE, "%s", failure.message);
    struct reading reading = {(seconds_now() - start) * 1000, peak_megabytes(getpid()),
                              source.graph.counts[PART_NODES]};
    fwrite(&reading, sizeof reading, 1, stdout);
    fflush(stdout);
    source_free(&source);
    exit(EXIT_SUCCESS);
}

static struct reading read_elsewhere(int nodes) {
    static const char input[] = INPUT;
    const char *const argv[] = {"/proc/self/exe", "-r", input, NULL};
    int ends[2];
    pid_t reader = pipe2(ends, O_CLOEXEC) == 0 ? process_start(argv, STDIN_FILENO, ends[1]) : -1;
    struct reading reading;
    if (reader < 0 || process_wait(reader) != 0 || read(ends[0], &reading, sizeof reading) != sizeof reading ||
        reading.nodes < (size_t)nodes)
        errx(EXIT_FAILURE, "%s was not read whole", input);
    close(ends[0]);
    close(ends[1]);
    return reading;
}

void bench_files(const struct bench *bench) {
    const int sizes[] = {bench->largest / 10, bench->largest};
    json_t *const graphs[] = {generate_mesh(sizes[0], 1), generate_mesh(sizes[1], 1)};
    struct chars heading = {0};
    chars_put(&heading, "format");
    for (size_t i = 0; i < LENGTH_OF(sizes); i++)
        chars_print(&heading, " | %s nodes: file, MB | ms | memory, MB", FIGURE(sizes[i]));
    print_heading(bench->out, heading.bytes);
    for (const struct notation *notation = notations; notation < notations + LENGTH_OF(notations); notation++) {
        fprintf(bench->out, "| %s |", notation->name);
        for (size_t i = 0; i < LENGTH_OF(sizes); i++) {
            double megabytes = write_file(notation, graphs[i]);
            struct reading reading = read_elsewhere(sizes[i]);
            fprintf(bench->out, " %s | %s | %s |", FIGURE(megabytes), FIGURE(reading.ms), FIGURE(reading.megabytes));
        }
        fputc('\n', bench->out);
    }
    unlink(INPUT);
    chars_free(&heading);
    json_decref(graphs[0]);
    json_decref(graphs[1]);
}
