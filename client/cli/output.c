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

static const char *const medium_names[] = {
    [MEDIUM_PNG] = "png", [MEDIUM_PDF] = "pdf", [MEDIUM_PS] = "ps", [MEDIUM_EPS] = "eps"};

/* Cairo's bound on a side, less the margins; and what keeps a picture's memory near 1 GB. */
static const double MAX_PNG_SIDE = 32000;
static const double MAX_PNG_AREA = 250e6;
static const double PNG_MARGINS = 64;
static const double USUAL_DPI = 96, POINTS_AN_INCH = 72;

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
    *output = (struct output){.path = path, .format = FORMAT_SVG};
    const char *name = format ? format : ending_of(path);
    name = name ? name : "svg";
    /* dot lets a renderer follow, as in png:cairo. */
    snprintf(output->ending, sizeof output->ending, "%.*s", (int)strcspn(name, ":"), name);
    while (output->medium < MEDIUM_DOCUMENT && !same_letters(output->ending, medium_names[output->medium]))
        output->medium++;
    if (output->medium < MEDIUM_DOCUMENT || format_named(output->ending, &output->format))
        return true;
    return fail_with(failure, STATUS_USAGE, "cannot write \"%s\"; the formats are %s", name,
                     "png, pdf, ps, eps, " FORMATS_WRITTEN);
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
    const char *format = value_at(arguments, FLAG_FORMAT, index);
    if (!output_choose(output, value_at(arguments, FLAG_OUTPUT, index), !format && arguments->as_dot ? "dot" : format,
                       failure))
        return false;
    if (arguments->as_dot && output->format == FORMAT_JSON)
        return fail_with(failure, STATUS_USAGE, "cannot write dot's JSON; \"layoutctl -Tjson\" writes our own");
    output->as_dot = arguments->as_dot;
    output->quiet = arguments->given & FLAG(QUIET);
    for (size_t i = 0; i < arguments->values[FLAG_GRAPH_DEFAULT].count; i++) {
        const char *setting = value_at(arguments, FLAG_GRAPH_DEFAULT, i);
        if (starts_with(setting, "dpi="))
            output->dpi = number_in(setting + strlen("dpi="), 0);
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

static double dpi_of_file(struct span snapshot) {
    static const char *const path[] = {"options", "data", "file", "dot", "attributes"};
    for (size_t i = 0; i < LENGTH_OF(path); i++)
        snapshot = snapshot.size && *snapshot.bytes == '{' ? scan_find(snapshot, path[i]) : (struct span){0};
    json_t *attributes = snapshot.size ? json_loadb(snapshot.bytes, snapshot.size, 0, NULL) : NULL;
    double dpi = number_in(get_text(attributes, "dpi"), number_in(get_text(attributes, "resolution"), 0));
    json_decref(attributes);
    return dpi;
}

/* Our unit is a pixel of the screen, but for programs that call dot it is a point. */
static double zoom_for(const struct output *output, struct span snapshot) {
    if (output->medium != MEDIUM_PNG && output->format != FORMAT_MAP)
        return 1;
    double dpi = output->dpi > 0 ? output->dpi : dpi_of_file(snapshot);
    double zoom = clamp((dpi > 0 ? dpi : USUAL_DPI) / (output->as_dot ? POINTS_AN_INCH : USUAL_DPI), 0.01, 100);

    json_t *box = parse_answer(scan_find(snapshot, "bounds"));
    struct rect bounds = get_rect(box);
    json_decref(box);
    double width = bounds.width + PNG_MARGINS;
    double height = bounds.height + PNG_MARGINS;
    double most = fmin(MAX_PNG_SIDE / fmax(width, height), sqrt(MAX_PNG_AREA / (width * height)));
    if (most < zoom && !output->quiet)
        complain("warning: too large for a PNG, so scaled to %.3g%%; SVG has no such limit", 100 * most);
    return fmin(most, zoom);
}

static bool run_converter(const struct output *output, double zoom, int from, int to, struct failure *failure) {
    char zoom_flag[40];
    snprintf(zoom_flag, sizeof zoom_flag, "--zoom=%.6f", zoom);
    const char *const argv[] = {"rsvg-convert", "--unlimited", "--format", medium_names[output->medium],
                                zoom_flag,      NULL};
    pid_t converter = process_start(argv, from, to);
    int status = converter > 0 ? process_wait(converter) : -1;
    if (status == PROCESS_NOT_FOUND)
        return fail(failure,
                    "PNG, PDF and PostScript need rsvg-convert, which on Debian is in the package librsvg2-bin");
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
    const struct write_options options = {source, zoom_for(output, snapshot),
                                          .in_points = output->as_dot && output->medium != MEDIUM_PNG};
    bool written = format_write(output->format, snapshot, &options, content, &report);
    return finish_report(&report, written, output->quiet, failure) &&
           (output->medium == MEDIUM_DOCUMENT || convert(output, options.scale, content, failure));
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
