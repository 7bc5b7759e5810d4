#include "client/cli/source.h"

#include <stdlib.h>

#include "client/cli/input.h"
#include "client/cli/language/members.h"
#include "client/cli/language/script.h"
#include "protocol/formats/common/dump.h"
#include "protocol/formats/json/loose.h"
#include "protocol/wire/json_write.h"

bool finish_report(const struct format_report *report, bool succeeded, bool quiet, struct failure *failure) {
    for (int i = 0; succeeded && !quiet && i < report->warning_count; i++)
        complain("warning: %s", report->warnings[i].text);
    if (!succeeded)
        fail(failure, "%s", report->error);

    return succeeded;
}

/* Most text is a script, the first half of a word of DOT too. So where the content says no more, the ending decides. */
static enum format format_of(const struct source *source) {
    enum format format = format_detect(source->text);
    const char *ending = strrchr(source->name, '.');
    enum format named;
    return format == FORMAT_SCRIPT && ending && format_named(ending + 1, &named) && named < FORMAT_SVG ? named : format;
}

static bool read_other_format(struct source *source, const struct arguments *arguments, bool stored,
                              struct failure *failure) {
    struct dot_default *defaults = NULL;
    size_t capacity = 0;
    struct read_options options = {.positions = arguments->given & FLAG(POSITIONS),
                                   .keep_drawing = arguments->given & FLAG(KEEP_DRAWING),
                                   .stored = stored};
    for (enum flag flag = FLAG_GRAPH_DEFAULT; flag <= FLAG_EDGE_DEFAULT; flag++) {
        for (size_t i = 0; i < arguments->values[flag].count; i++) {
            defaults = make_room(defaults, &capacity, options.default_count, sizeof *defaults);
            defaults[options.default_count++] =
                (struct dot_default){"GNE"[flag - FLAG_GRAPH_DEFAULT], arguments -> values[flag].items[i]};
        }
    }
    options.defaults = defaults;
    struct format_report report = {.file = source->name};
    bool done = format_read(source->format, source->text, &options, &source->graph, &report);
    free(defaults);
    if (done)
        source->options = json_loadb(source->graph.options.bytes, source->graph.options.size, 0, NULL);
    return finish_report(&report, done, arguments->given & FLAG(QUIET), failure);
}

static bool read_script(struct source *source, struct failure *failure) {
    struct format_report report = {.file = source->name};
    const char *ending = strrchr(source->name, '.');
    json_t *graph = same_letters(ending, ".d2") ? NULL : script_graph(source->name, source->text, failure);
    if (!graph)
        return format_refuse_foreign(source->text, &report) && fail(failure, "%s", report.error);
    for (int part = 0; part < PART_COUNT; part++) {
        const json_t *list = json_object_get(graph, record_types[part].plural);
        char *text = dump_text(list, JSON_COMPACT);
        source->graph.lists[part] = (struct buffer){.bytes = text, .size = strlen(text)};
        source->graph.counts[part] = json_array_size(list);
    }
    source->options = json_incref(object_at(graph, "options"));
    json_decref(graph);
    return true;
}

/* --set takes what the statement `set` does. */
static bool set_option(json_t *options, const char *setting, struct failure *failure) {
    struct tokens tokens = tokenize(setting);
    bool is_pair = tokens.count == 4 && tokens.items[0].type == TOKEN_WORD && tokens.items[1].type == TOKEN_EQUALS;
    const struct member *member = is_pair ? member_named(&option_members, tokens.items[0].text) : NULL;
    json_t *value = member ? member_value(member, &tokens.items[2]) : NULL;
    tokens_free(&tokens);
    if (!member)
        return fail_with(failure, STATUS_USAGE, "--set %s: not OPTION=VALUE with a known option", setting);
    if (value)
        return json_object_set_new(options, member->name, value) == 0;
    struct chars expected = {0};
    member_describe(member, &expected);
    fail_with(failure, STATUS_USAGE, "--set %s: expected %s", setting, chars_text(&expected));
    chars_free(&expected);
    return false;
}

/* -Gdpi is about the output. */
static bool has_dot_defaults(const struct arguments *arguments) {
    for (size_t i = 0; i < arguments->values[FLAG_GRAPH_DEFAULT].count; i++)
        if (!starts_with(arguments->values[FLAG_GRAPH_DEFAULT].items[i], "dpi="))
            return true;
    return arguments->given & (FLAG(NODE_DEFAULT) | FLAG(EDGE_DEFAULT));
}

bool source_read(struct source *source, const char *path, const struct arguments *arguments, bool stored,
                 struct failure *failure) {
    *source = (struct source){.name = input_name(path), .text = input_read_all(path, failure)};
    if (!source->text)
        return false;
    /* An editor empties a file before it writes it, and that must not empty a graph. */
    if (is_blank(source->text))
        return fail(failure, "%s: there is nothing in it", source->name);
    source->format = format_of(source);
    if (source->format == FORMAT_SCRIPT ? !read_script(source, failure)
                                        : !read_other_format(source, arguments, stored, failure))
        return false;
    if (source->format == FORMAT_SCRIPT && (arguments->given & FLAG(KEEP_DRAWING)))
        set_text(source->options, "arrangement", "free");
    if (source->format != FORMAT_DOT && has_dot_defaults(arguments) && !(arguments->given & FLAG(QUIET)))
        complain("warning: %s: -G, -N and -E act only on DOT; see --set", source->name);
    for (size_t i = 0; i < arguments->values[FLAG_SET].count; i++)
        if (!set_option(source->options, arguments->values[FLAG_SET].items[i], failure))
            return false;
    return true;
}

void source_free(struct source *source) {
    free(source->text);
    graph_text_free(&source->graph);
    json_decref(source->options);
}

static bool locate(const struct source *source, struct failure *failure) {
    if (failure->status != STATUS_FAILED || failure_is(failure, "unauthorized"))
        return false;
    if (source->format == FORMAT_SCRIPT)
        return script_graph_locate(source->name, source->text, failure);
    if (source->format == FORMAT_JSON && *failure->path)
        return failure_prefix(failure, "%s:%d: %s", source->name, format_json_line(source->text, failure->path),
                              failure->path);
    return failure_prefix(failure, "%s", source->name);
}

bool source_send(const struct source *source, struct connection *connection, const char *graph, struct buffer *result,
                 struct failure *failure) {
    struct buffer params = {0};
    char *options = dump_text(source->options, JSON_COMPACT);
    buffer_format(&params, "{\"options\":%s", options);
    free(options);
    if (graph) {
        write_json_name(&params, "graph");
        write_json_string(&params, span_of(graph));
    }
    for (int part = 0; part < PART_COUNT; part++) {
        write_json_name(&params, record_types[part].plural);
        buffer_add(&params, source->graph.lists[part].bytes, source->graph.lists[part].size);
    }
    buffer_add_byte(&params, '}');
    granted(params.failed ? NULL : params.bytes);

    char activity[64];
    snprintf(activity, sizeof activity, "laying out %zu nodes and %zu edges", source->graph.counts[PART_NODES],
             source->graph.counts[PART_EDGES]);
    struct text_call call = {graph ? "sync" : "layout", buffer_span(&params), activity};
    bool done = connection_call_text(connection, call, result, failure);
    buffer_free(&params);
    return done || locate(source, failure);
}
