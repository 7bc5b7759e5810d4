#include <getopt.h>
#include <math.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "client/cli/input.h"
#include "client/cli/replace_file.h"
#include "client/cli/source.h"
#include "tests/bench/bench.h"

static const struct section {
    const char *name, *title;
    void (*run)(const struct bench *bench);
    bool takes_own_graph;
} sections[] = {
    {"machine", "The machine", bench_machine, true},
    {"sizes", "One edit, by the size of the graph", bench_sizes, true},
    {"kinds", "One edit, by its kind", bench_kinds, true},
    {"process", "A process model against the same graph plain", bench_process, false},
    {"free", "One edit of a free graph", bench_free, false},
    {"regions", "One edit inside one of many groups", bench_regions, false},
    {"shapes", "One edit, by the shape of the graph", bench_shapes, false},
    {"dense", "Large and dense graphs from scratch", bench_dense, false},
    {"scratch", "Drawing from scratch", bench_scratch, true},
    {"wasm", "In the npm package", bench_wasm, true},
    {"methods", "The named methods", bench_methods, true},
    {"barycenter", "The barycenter step", bench_barycenter, false},
    {"clients", "Many clients editing", bench_clients, false},
    {"viewers", "Many viewers", bench_viewers, false},
    {"presence", "Many pointers", bench_presence, false},
    {"files", "Reading files", bench_files, false},
    {"history", "A long history", bench_history, false},
    {"soak", "A million edits", bench_soak, false},
};

static int by_value(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double percentile(double *values, size_t count, double share) {
    qsort(values, count, sizeof *values, by_value);
    return count > 0 ? values[(size_t)(share * (double)(count - 1) + 0.5)] : NAN;
}

const char *figure(char *space, double value) {
    if (!(fabs(value) < 1e12))
        return "-";
    int decimals = value == floor(value) ? 0 : (value < 100) + (value < 10) + (value < 1);
    size_t length = (size_t)snprintf(space, 20, "%.*f", decimals, value);
    for (size_t end = length; decimals == 0 && end > 3; end -= 3, length++) {
        memmove(space + end - 2, space + end - 3, length - end + 4);
        space[end - 3] = ',';
    }
    return space;
}

void print_heading(FILE *out, const char *cells) {
    fprintf(out, "| %s |\n| --- |", cells);
    for (const char *bar = cells; (bar = strchr(bar, '|')); bar++)
        fputs(" ---: |", out);
    fputc('\n', out);
}

int smaller(int a, int b) {
    return a < b ? a : b;
}

static void print_first_line_of(FILE *out, const char *command) {
    char line[200] = "";
    FILE *output = granted(popen(command, "r"));
    if (fgets(line, sizeof line, output))
        fprintf(out, "; %.*s", (int)strcspn(line, "\n"), line);
    pclose(output);
}

void bench_machine(const struct bench *bench) {
    fprintf(bench->out, "layoutd " LAYOUTD_VERSION " on %ld cores", sysconf(_SC_NPROCESSORS_ONLN));
    print_first_line_of(bench->out, "sed -n 's/^model name.*: //p' /proc/cpuinfo");
    print_first_line_of(bench->out, "sed -n 's/^PRETTY_NAME=\"\\(.*\\)\"/\\1/p' /etc/os-release");
    print_first_line_of(bench->out, "dot -V 2>&1 | sed -n 's/.*graphviz version \\([^ ]*\\).*/dot \\1/p'");
    print_first_line_of(bench->out, "node tests/bench/peers.js versions 2>/dev/null");
    fputs(".\n", bench->out);
}

/* Replaces what stands between <!-- bench NAME --> and <!-- end --> in a page that has them. */
static void fill_in(const char *path, const char *name, const char *table) {
    struct failure failure;
    char *page = input_read_all(path, &failure);
    if (!page)
        errx(EXIT_FAILURE, "%s", failure.message);
    struct chars text = {0};
    chars_print(&text, "<!-- bench %s -->\n", name);
    const char *start = strstr(page, text.bytes);
    const char *end = start ? strstr(start, "<!-- end -->") : NULL;
    if (end) {
        int kept = (int)(start - page) + (int)text.length;
        chars_cut(&text, 0);
        chars_print(&text, "%.*s\n%s\n%s", kept, page, table, end);
        if (!replace_file(path, span_of(text.bytes), &failure))
            errx(EXIT_FAILURE, "%s", failure.message);
    }
    chars_free(&text);
    free(page);
}

static void run_section(const struct section *section, struct bench *bench, char **pages) {
    printf("\n## %s\n\n", section->title);
    fflush(stdout);
    char *table = NULL;
    size_t size;
    bench->out = granted(open_memstream(&table, &size));
    section->run(bench);
    fclose(bench->out);
    fputs(table, stdout);
    for (; *pages; pages++)
        fill_in(*pages, section->name, table);
    free(table);
}

static json_t *read_own_graph(const char *path) {
    struct source source;
    struct failure failure;
    if (!source_read(&source, path, &(struct arguments){0}, false, &failure))
        errx(EXIT_FAILURE, "%s", failure.message);
    json_t *graph = json_pack("{sO}", "options", source.options);
    for (int part = 0; part < PART_COUNT; part++)
        json_object_set_new(graph, record_types[part].plural, parse_answer(buffer_span(&source.graph.lists[part])));
    source_free(&source);
    return graph;
}

static void stop_with_usage(void) {
    fputs("Usage: bench [-s 'SECTION...'] [-g GRAPH_FILE] [-n MOST_NODES] [-p PLOT.svg] [PAGE.md]...\nSections:",
          stderr);
    for (size_t i = 0; i < LENGTH_OF(sections); i++)
        fprintf(stderr, " %s", sections[i].name);
    fputc('\n', stderr);
    exit(STATUS_USAGE);
}

/* Each viewer is a descriptor here, and another in the daemon. */
static void allow_all_descriptors(void) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0)
        setrlimit(RLIMIT_NOFILE, &(struct rlimit){limit.rlim_max, limit.rlim_max});
}

int main(int argc, char **argv) {
    struct bench bench = {.largest = 100000, .plot = BUILD_DIR "/edit-time.svg"};
    const char *wanted = NULL;
    for (int flag; (flag = getopt(argc, argv, "s:g:n:p:r:")) != -1;) {
        if (flag == 's')
            wanted = optarg;
        else if (flag == 'g')
            bench.own_graph = read_own_graph(optarg);
        else if (flag == 'r')
            report_reading(optarg);
        else if (flag == 'p')
            bench.plot = optarg;
        else if (flag != 'n' || (bench.largest = (int)clamp(number_in(optarg, 0), 0, 1e6)) < 1000)
            stop_with_usage();
    }
    signal(SIGPIPE, SIG_IGN);
    allow_all_descriptors();
    mkdir(SCRATCH, S_IRWXU);
    int run = 0;
    for (const struct section *section = sections; section < sections + LENGTH_OF(sections); section++) {
        /* The soak takes longer than all the others together. */
        bool is_usual = bench.own_graph ? section->takes_own_graph : section->run != bench_soak;
        if (wanted ? among(section->name, wanted) : is_usual) {
            run_section(section, &bench, argv + optind);
            run++;
        }
    }
    json_decref(bench.own_graph);
    if (run == 0)
        stop_with_usage();
    return EXIT_SUCCESS;
}
