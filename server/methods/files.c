/* import, export and draw. Reading and writing run on the request's worker, within its time. */
#include <stdlib.h>
#include <string.h>

#include "protocol/formats/formats.h"
#include "protocol/formats/json/loose.h"
#include "protocol/wire/json_scan.h"
#include "protocol/wire/json_write.h"
#include "server/methods/handlers.h"
#include "server/session/change.h"
#include "server/session/methods.h"

/* What one request works with. */
struct filing {
    struct format_report report;
    enum format format; /* of the text */
    char *text;
    struct graph_text graph;
    struct buffer snapshot;
};

static bool should_stop(void *terms) {
    return terms_should_stop(terms);
}

static bool with_filing(struct call *call, bool (*run)(struct call *call, struct filing *filing)) {
    struct filing filing = {.report = {.file = "input",
                                       .limits = call->host->limits,
                                       .bounds = {.should_stop = should_stop, .context = &call->terms}}};
    call->state = &filing;
    bool done = run(call, &filing);
    call->state = NULL;
    free(filing.text);
    graph_text_free(&filing.graph);
    buffer_free(&filing.snapshot);
    return done;
}

static bool fail_as_reported(struct call *call, const struct format_report *report, const char *param) {
    if (report->kind == ERROR_BUSY)
        return FAIL_NO_MEMORY(&call->error);
    if (report->kind == ERROR_NONE)
        return FAIL(&call->error, ERROR_CANCELLED, "the request was stopped");
    return FAIL_AT(&call->error, param, report->kind, "%s", report->error);
}

static bool param_format(struct call *call, const char *name, bool written, enum format *format) {
    struct span word = {0};
    if (!param_text(call, name, &word))
        return false;
    if (!word.bytes || (format_named(word.bytes, format) && (written || *format < FORMAT_SVG)))
        return true;
    return FAIL_AT(&call->error, name, ERROR_INVALID_PARAMS, "cannot %s \"%.*s\"; the formats are %s",
                   written ? "write" : "read", SHOWN(word), written ? FORMATS_WRITTEN : FORMATS_READ);
}

/* ---- Reading ---- */

static bool decode_text(struct call *call, struct filing *filing) {
    struct buffer unescaped = {0};
    struct span bytes = request_attachment(&call->request);
    if (!bytes.bytes) {
        if (!param_require(call, "text") || !param_text(call, "text", &bytes) ||
            !parse_long_string(call->request.file_text, &unescaped, &call->error))
            return false;
        bytes = buffer_span(&unescaped);
    }
    filing->text = format_decode(bytes.bytes, bytes.size, &filing->report);
    buffer_free(&unescaped);
    return filing->text || fail_as_reported(call, &filing->report, "text");
}

static bool read_text(struct call *call, struct filing *filing, const struct read_options *options) {
    graph_text_free(&filing->graph);
    filing->graph = (struct graph_text){0};
    filing->report.warning_count = 0;
    return format_read(filing->format, filing->text, options, &filing->graph, &filing->report) ||
           fail_as_reported(call, &filing->report, "text");
}

static bool read_file(struct call *call, struct filing *filing, const char *format_param, bool stored) {
    const char *keeping = json_string_value(param_value(call, "keep_drawing"));
    bool if_any = keeping && strcmp(keeping, "auto") == 0;
    struct read_options options = {.stored = stored, .keep_drawing = if_any};
    if (!param_format(call, format_param, false, &filing->format) ||
        !param_flag(call, "positions", &options.positions) ||
        !(if_any || param_flag(call, "keep_drawing", &options.keep_drawing)) || !decode_text(call, filing))
        return false;
    if (filing->format == FORMAT_SCRIPT)
        filing->format = format_detect(filing->text);
    if (!read_text(call, filing, &options))
        return false;
    /* Only a whole reading tells whether there is a drawing, and the readers act on the wish from their start. */
    options.keep_drawing = false;
    return !if_any || filing->graph.has_drawing || read_text(call, filing, &options);
}

static void lists_of(const struct filing *filing, struct span lists[PART_COUNT]) {
    for (int part = 0; part < PART_COUNT; part++)
        lists[part] = buffer_span(&filing->graph.lists[part]);
}

/* The document's paths lead into lists that the caller never sent. */
static bool blame_text(struct call *call, const struct filing *filing) {
    struct error *error = &call->error;
    if (!*error->path)
        return false;
    if (filing->format == FORMAT_JSON) {
        struct error cause = *error;
        error_describe(error, cause.kind, "%s:%d: %s: %s", filing->report.file,
                       format_json_line(filing->text, cause.path), cause.path, cause.message);
    }
    *error->path = '\0';
    return FAIL_WITHIN(error, "text");
}

static void write_warnings(const struct format_report *report, struct buffer *out) {
    buffer_add_byte(out, '[');
    for (int i = 0; i < report->warning_count; i++) {
        write_json_comma(out);
        write_json_mended(out, report->warnings[i].text);
    }
    buffer_add_byte(out, ']');
}

/* ---- import ---- */

/* Those of one JSON object that the other lacks, but for `except`. */
static void add_members(struct buffer *out, struct span object, struct span other, const char *except) {
    struct scan scan = scan_object(object);
    for (struct span name, value; scan_member(&scan, &name, &value);) {
        struct scan others = scan_object(other);
        bool superseded = except && scan_name_is(name, except);
        for (struct span rival, unused; !superseded && scan_member(&others, &rival, &unused);)
            superseded = span_equal(name, rival);
        if (superseded)
            continue;
        write_json_comma(out);
        buffer_add(out, name.bytes - 1, (size_t)(value.bytes + value.size - name.bytes) + 1);
    }
}

/* A file owns only the member `file` of the graph's data. */
static bool set_options(struct document *document, struct span options, struct error *error) {
    struct span old = fields_bytes(&document->options, OPTION_DATA), given = scan_find(options, "data");
    if (old.size == 0 || *old.bytes != '{' || (given.size && *given.bytes != '{' && *given.bytes != 'n'))
        return document_set_options(document, options, error);

    struct buffer merged = {0};
    given = given.size ? given : span_of("{}");
    buffer_add_byte(&merged, '{');
    add_members(&merged, options, span_of("{}"), "data");
    write_json_name(&merged, "data");
    size_t start = merged.size;
    buffer_add_byte(&merged, '{');
    add_members(&merged, old, given, "file");
    add_members(&merged, given, span_of("{}"), NULL);
    bool is_empty = merged.size == start + 1;
    merged.size -= is_empty;
    buffer_add_text(&merged, is_empty ? "null}" : "}}");
    bool done = merged.failed ? FAIL_NO_MEMORY(error) : document_set_options(document, buffer_span(&merged), error);
    buffer_free(&merged);
    return done;
}

static bool apply_file(struct call *call) {
    struct filing *filing = call->state;
    struct document *document = call->session->document;
    struct span lists[PART_COUNT];
    lists_of(filing, lists);
    return (set_options(document, buffer_span(&filing->graph.options), &call->error) &&
            document_sync(document, lists, &call->error) && document_lay_out(document, &call->error)) ||
           blame_text(call, filing);
}

/* A new graph gets its name only when it has its content, so a refusal leaves none behind. */
static bool change_or_create(struct call *call) {
    struct session *session = call->session;
    if (session_find(session, &call->error))
        return change_run(call, apply_file, NULL);
    if (call->error.kind != ERROR_NOT_FOUND || call->terms.may_not_create)
        return false;
    error_clear(&call->error);
    if (!session_draft(session, (struct span){0}, &call->error))
        return false;

    bool done = change_run(call, apply_file, NULL), preview = json_is_true(param_value(call, "preview"));
    bool is_kept = session_end_draft(session, done && !preview, &call->error);
    call->made_version &= is_kept;
    return done && (preview || is_kept);
}

static bool import(struct call *call, struct filing *filing) {
    if (!read_file(call, filing, "format", true))
        return false;
    struct buffer warnings = {0};
    buffer_add_text(&warnings, ",\"warnings\":");
    write_warnings(&filing->report, &warnings);
    call->delta_ending = buffer_span(&warnings);
    bool done = warnings.failed ? FAIL_NO_MEMORY(&call->error) : change_or_create(call);
    call->delta_ending = (struct span){0};
    buffer_free(&warnings);
    return done;
}

static bool run_import(struct call *call) {
    return with_filing(call, import);
}

const struct method method_import = {"import", run_import,
                                     CHANGE_PARAMS("text", "format", "positions", "keep_drawing", "timeout_ms")};

/* ---- export and draw ---- */

/* Over HTTP, the result is a line with the warnings, and then the file as it is. */
static bool write_file(struct call *call, struct filing *filing, enum format format) {
    struct buffer file = {0}, *out = &call->result;
    const struct write_options options = {.source = filing->text};
    filing->report.file = "output";
    bool done = filing->snapshot.failed
                    ? FAIL_NO_MEMORY(&call->error)
                    : format_write(format, buffer_span(&filing->snapshot), &options, &file, &filing->report) ||
                          fail_as_reported(call, &filing->report, "format");
    buffer_free(&filing->snapshot);
    if (done && call->request.is_bare) {
        write_warnings(&filing->report, out);
        buffer_add_byte(out, '\n');
        buffer_add(out, file.bytes, file.size);
    } else if (done) {
        buffer_add_text(out, "{\"text\":");
        write_json_string(out, buffer_span(&file));
        write_json_name(out, "warnings");
        write_warnings(&filing->report, out);
        buffer_add_byte(out, '}');
    }
    buffer_free(&file);
    return done;
}

static bool export(struct call *call, struct filing *filing) {
    enum format format = FORMAT_SVG;
    int64_t version = -1;
    if (!param_require(call, "format") || !param_format(call, "format", true, &format) ||
        !param_count(call, "version", &version) || !session_find(call->session, &call->error))
        return false;
    version = version < 0 ? call->session->stored.version : version;
    return session_check_version(call->session, version, &call->error) &&
           session_write_snapshot(call->session, version, &filing->snapshot, &call->error) &&
           write_file(call, filing, format);
}

static bool run_export(struct call *call) {
    return with_filing(call, export);
}

const struct method method_export = {"export", run_export, PARAMS("graph", "format", "version", "timeout_ms")};

static bool draw(struct call *call, struct filing *filing) {
    enum format format = FORMAT_SVG;
    struct span lists[PART_COUNT];
    if (!param_format(call, "format", true, &format) || !read_file(call, filing, "from", false))
        return false;
    lists_of(filing, lists);
    if (!lay_out_lists(call, lists, buffer_span(&filing->graph.options), &filing->snapshot))
        return blame_text(call, filing);
    graph_text_free(&filing->graph);
    return write_file(call, filing, format);
}

static bool run_draw(struct call *call) {
    return with_filing(call, draw);
}

const struct method method_draw = {"draw", run_draw,
                                   PARAMS("text", "from", "format", "positions", "keep_drawing", "timeout_ms")};
