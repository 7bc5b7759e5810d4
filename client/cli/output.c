#include "client/cli/output.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "client/cli/input.h"
#include "client/cli/process.h"
#include "client/cli/replace_file.h"
#include "client/cli/source.h"
#include "protocol/formats/common/chars.h"
#include "protocol/formats/common/record.h"
#include "protocol/wire/json_scan.h"

static const char *const medium_names[] = {[MEDIUM_PNG] = "png", [MEDIUM_PDF] = "pdf"};

/* Cairo's bound on a side, less the margins; and what keeps a picture's memory near 1 GB. */
static const double MAX_PNG_SIDE = 32000;
static const double MAX_PNG_AREA = 250e6;
static const double PNG_MARGINS = 64;

static const char *ending_of(const char *path) {
    if (is_standard_stream(path))
        return NULL;
    const char *name = basename(path);
    const char *dot = strrchr(name, '.');
    if (dot && dot - name >= 4 && same_letters(dot - 4, ".elk.json"))
        return "elk";
    return dot ? dot + 1 : NULL;
}

bool output_choose(struct output *output, const char *path, const char *format, struct failure *failure) {
    *output = (struct output){.path = path, .format = FORMAT_SVG, .zoom = 1};
    const char *name = format ? format : ending_of(path);
    name = name ? name : "svg";
    /* dot lets a renderer follow, as in png:cairo. */
    snprintf(output->ending, sizeof output->ending, "%.*s", (int)strcspn(name, ":"), name);
    while (output->medium < MEDIUM_DOCUMENT && !same_letters(output->ending, medium_names[output->medium]))
        output->medium++;
    if (output->medium < MEDIUM_DOCUMENT || format_named(output->ending, &output->format))
        return true;
    return fail_with(failure, STATUS_USAGE, "cannot write \"%s\"; the formats are %s", name,
                     "png, pdf, " FORMATS_WRITTEN);
}

size_t output_count(const struct arguments *arguments) {
    size_t paths = arguments->values[FLAG_OUTPUT].count;
    size_t formats = arguments->values[FLAG_FORMAT].count;
    size_t count = paths > formats ? paths : formats;
    return count > 0 ? count : 1;
}

static const char *value_at(const struct arguments *arguments, enum flag flag, size_t index) {
    return index < arguments->values[flag].count ? arguments->values[flag].items[index] : NULL;
}

bool output_at(const struct arguments *arguments, size_t index, struct output *output, struct failure *failure) {
    if (!output_choose(output, value_at(arguments, FLAG_OUTPUT, index), value_at(arguments, FLAG_FORMAT, index),
                       failure))
        return false;
    output->quiet = arguments->given & FLAG(QUIET);
    for (size_t i = 0; i < arguments->values[FLAG_GRAPH_DEFAULT].count; i++) {
        const char *setting = value_at(arguments, FLAG_GRAPH_DEFAULT, i);
        if (starts_with(setting, "dpi="))
            output->zoom = clamp(number_in(setting + strlen("dpi="), 96) / 96, 0.01, 100);
    }
    return true;
}

bool outputs_check(const struct arguments *arguments, struct failure *failure) {
    for (size_t i = 0; i < output_count(arguments); i++) {
        struct output output;
        if (!output_at(arguments, i, &output, failure))
            return false;
        bool binary = output.medium == MEDIUM_PNG || output.medium == MEDIUM_PDF;
        if (binary && is_standard_stream(output.path) && !(arguments->given & FLAG(NAME_OUTPUT)) &&
            isatty(STDOUT_FILENO))
            return fail_with(failure, STATUS_USAGE, "%s is not for a terminal; use -o FILE", output.ending);
    }
    return true;
}

static double zoom_for(const struct output *output, struct span snapshot) {
    if (output->medium != MEDIUM_PNG)
        return 1;
    json_t *box = parse_answer(scan_find(snapshot, "bounds"));
    struct rect bounds = get_rect(box);
    json_decref(box);
    double width = bounds.width + PNG_MARGINS;
    double height = bounds.height + PNG_MARGINS;
    double most = fmin(MAX_PNG_SIDE / fmax(width, height), sqrt(MAX_PNG_AREA / (width * height)));
    if (most < output->zoom && !output->quiet)
        complain("warning: too large for a PNG, so scaled to %.3g%%; SVG has no such limit", 100 * most);
    return fmin(most, output->zoom);
}

static bool run_converter(const struct output *output, double zoom, int from, int to, struct failure *failure) {
    char zoom_flag[40];
    snprintf(zoom_flag, sizeof zoom_flag, "--zoom=%.6f", zoom);
    const char *const argv[] = {"rsvg-convert", "--unlimited", "--format", medium_names[output->medium],
                                zoom_flag,      NULL};
    pid_t converter = process_start(argv, from, to);
    int status = converter > 0 ? process_wait(converter) : -1;
    if (status == PROCESS_NOT_FOUND)
        return fail(failure, "PNG and PDF need rsvg-convert, which on Debian is in the package librsvg2-bin");
    return status == 0 || fail(failure, "rsvg-convert failed");
}

/* Turns SVG into the output's medium, by way of nameless files, which unlike pipes cannot fill up. */
static bool convert(const struct output *output, double zoom, struct buffer *content, struct failure *failure) {
    int from = memfd_create("svg", MFD_CLOEXEC);
    int to = memfd_create("picture", MFD_CLOEXEC);
    bool done = (to >= 0 && pwrite(from, content->bytes, content->size, 0) == (ssize_t)content->size) ||
                fail(failure, "cannot run rsvg-convert: %s", strerror(errno));
    if (done && (done = run_converter(output, zoom, from, to, failure))) {
        content->size = (size_t)lseek(to, 0, SEEK_END);
        content->bytes = granted(realloc(content->bytes, content->size + 1));
        done = pread(to, content->bytes, content->size, 0) == (ssize_t)content->size ||
               fail(failure, "cannot read what rsvg-convert wrote");
    }
    close(from);
    close(to);
    return done;
}

static bool render(const struct output *output, struct span snapshot, const char *source, struct buffer *content,
                   struct failure *failure) {
    struct format_report report = {.file = is_standard_stream(output->path) ? "<stdout>" : output->path};
    bool written = format_write(output->format, snapshot, source, content, &report);
    return finish_report(&report, written, output->quiet, failure) &&
           (output->medium == MEDIUM_DOCUMENT || convert(output, zoom_for(output, snapshot), content, failure));
}

bool output_write(const struct output *output, struct span snapshot, const char *source, struct failure *failure) {
    struct buffer content = {0};
    bool done = render(output, snapshot, source, &content, failure);
    if (done && is_standard_stream(output->path))
        fwrite(content.bytes, 1, content.size, stdout);
    else if (done)
        done = replace_file(output->path, buffer_span(&content), failure);
    free(content.bytes);
    return done;
}
