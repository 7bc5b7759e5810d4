#include "client/cli/source.h"

#include <stdlib.h>

#include "client/cli/input.h"
#include "client/cli/language/members.h"
#include "client/cli/language/script.h"

bool finish_report(struct format_report *report, bool succeeded, bool quiet, struct failure *failure) {
    for (size_t i = 0; succeeded && !quiet && i < json_array_size(report->warnings); i++)
        complain("warning: %s", json_string_value(json_array_get(report->warnings, i)));
    if (!succeeded)
        fail(failure, "%s", report->error);
    format_report_free(report);
    return succeeded;
}

/* Most text is a script, the first half of a word of DOT too. So where the content says no more, the ending decides. */
static enum format format_of(const struct source *source) {
    enum format format = format_detect(source->text);
    const char *ending = strrchr(source->name, '.');
    if (format == FORMAT_SCRIPT && ending)
        format_named(ending + 1, &format);
    return format;
}

static bool read_other_format(struct source *source, const struct arguments *arguments, bool stored,
                              struct failure *failure) {
    struct dot_default *defaults = NULL;
    size_t capacity = 0;
    struct read_options options = {.positions = arguments->given & FLAG(POSITIONS), .stored = stored};
    for (enum flag flag = FLAG_GRAPH_DEFAULT; flag <= FLAG_EDGE_DEFAULT; flag++) {
        for (size_t i = 0; i < arguments->values[flag].count; i++) {
            defaults = make_room(defaults, &capacity, options.default_count, sizeof *defaults);
            defaults[options.default_count++] =
                (struct dot_default){"GNE"[flag - FLAG_GRAPH_DEFAULT], arguments -> values[flag].items[i]};
        }
    }
    options.defaults = defaults;
    struct format_report report = {.file = source->name};
    source->graph = format_read(source->format, source->text, &options, &report);
    free(defaults);
    return finish_report(&report, source->graph != NULL, arguments->given & FLAG(QUIET), failure);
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
    if (source->format == FORMAT_SCRIPT)
        source->graph = script_graph(source->name, source->text, failure);
    else if (!read_other_format(source, arguments, stored, failure))
        return false;
    if (!source->graph)
        return false;
    if (source->format != FORMAT_DOT && has_dot_defaults(arguments) && !(arguments->given & FLAG(QUIET)))
        complain("warning: %s: -G, -N and -E act only on DOT; see --set", source->name);
    for (size_t i = 0; i < arguments->values[FLAG_SET].count; i++)
        if (!set_option(object_at(source->graph, "options"), arguments->values[FLAG_SET].items[i], failure))
            return false;
    return true;
}

void source_free(struct source *source) {
    free(source->text);
    json_decref(source->graph);
}

bool source_locate(const struct source *source, struct failure *failure) {
    if (failure->status != STATUS_FAILED || failure_is(failure, "unauthorized"))
        return false;
    if (source->format == FORMAT_SCRIPT)
        return script_graph_locate(source->name, source->text, failure);
    if (source->format == FORMAT_JSON && *failure->path)
        return failure_prefix(failure, "%s:%d: %s", source->name, format_json_line(source->text, failure->path),
                              failure->path);
    return failure_prefix(failure, "%s", source->name);
}
