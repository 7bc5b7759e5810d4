#include "client/cli/printing.h"

#include <stdlib.h>

#include "client/cli/language/lexer.h"
#include "protocol/formats/common/dump.h"
#include "protocol/wire/text_size.h"

enum { NAMES_SHOWN = 6 };

void print_json(const json_t *value) {
    dump_to(stdout, value, JSON_COMPACT);
    putchar('\n');
}

enum happening { ADDED, REMOVED, CHANGED, MOVED, HAPPENING_COUNT };

/* The first few nodes by name, and the rest by number. */
struct tally {
    const char *names[NAMES_SHOWN];
    size_t counts[RECORD_KIND_COUNT];
};

static void count(struct tally *tally, enum record_kind kind, const char *id) {
    if (kind == NODES && tally->counts[NODES] < NAMES_SHOWN)
        tally->names[tally->counts[NODES]] = id;
    tally->counts[kind]++;
}

static bool differs(const json_t *old, const json_t *record, const char *name) {
    const json_t *value = json_object_get(record, name);
    return value && !json_equal(value, json_object_get(old, name));
}

/* More than what the engine sets as a matter of course. */
static bool is_edited(const json_t *old, const json_t *record) {
    static const char *const drawn[] = {"id", "x", "y", "layer", "points", "label_x", "label_y", "reversed"};
    size_t others = json_object_size(record);
    for (size_t i = 0; i < LENGTH_OF(drawn); i++)
        others -= json_object_get(record, drawn[i]) != NULL;
    if (is_container(old))
        others -= differs(old, record, "width") + differs(old, record, "height");
    return others > 0;
}

static void count_kind(struct tally *tallies, const struct model *before, const json_t *delta, enum record_kind kind) {
    size_t i;
    const json_t *record;
    json_array_foreach (json_object_get(json_object_get(delta, "removed"), kind_lists[kind]), i, record)
        count(&tallies[REMOVED], kind, json_string_value(record));
    json_array_foreach (json_object_get(delta, kind_lists[kind]), i, record) {
        const char *id = get_text(record, "id");
        const json_t *old = model_get(before, kind, id);
        if (!old)
            count(&tallies[ADDED], kind, id);
        else if (is_edited(old, record))
            count(&tallies[CHANGED], kind, id);
        if (old && kind == NODES && !is_container(old) && (differs(old, record, "x") || differs(old, record, "y")))
            count(&tallies[MOVED], kind, id);
    }
}

static bool print_tally(const char *verb, const struct tally *tally) {
    size_t nodes = tally->counts[NODES];
    if (nodes + tally->counts[EDGES] + tally->counts[CONSTRAINTS] == 0)
        return false;
    fputs(verb, stdout);
    const char *separator = " ";
    for (size_t i = 0; i < nodes && nodes <= NAMES_SHOWN; i++, separator = ", ") {
        fputs(separator, stdout);
        print_text(stdout, tally->names[i]);
    }
    for (enum record_kind kind = nodes > NAMES_SHOWN ? NODES : EDGES; kind < RECORD_KIND_COUNT; kind++) {
        size_t number = tally->counts[kind];
        if (number > 0) {
            printf("%s%zu %s", separator, number, number == 1 ? kind_names[kind] : kind_lists[kind]);
            separator = ", ";
        }
    }
    return true;
}

static void print_author(const json_t *version) {
    if (!get_text(version, "author"))
        return;
    fputs("; by ", stdout);
    print_text(stdout, get_text(version, "author"));
}

void print_delta(const struct model *before, const json_t *delta) {
    static const char *const verbs[] = {"added", "removed", "changed", "moved"};
    printf("v%lld  ", get_integer(delta, "version"));
    if (get_integer(delta, "version") == before->version) {
        puts("no change");
        return;
    }
    struct tally tallies[HAPPENING_COUNT] = {0};
    for (enum record_kind kind = NODES; kind < RECORD_KIND_COUNT; kind++)
        count_kind(tallies, before, delta, kind);
    if (json_object_get(delta, "options"))
        fputs("set options; ", stdout);
    for (enum happening happening = ADDED; happening < MOVED; happening++)
        if (print_tally(verbs[happening], &tallies[happening]))
            fputs("; ", stdout);
    if (!print_tally(verbs[MOVED], &tallies[MOVED]))
        fputs("nothing moved", stdout);
    print_author(delta);
    json_int_t crossings = get_integer(delta, "crossings");
    printf("  (%lld crossing%s, %.2f ms)\n", crossings, crossings == 1 ? "" : "s",
           (double)get_integer(json_object_get(delta, "work"), "layout_us") / 1000);
}

void report_delta(const struct arguments *arguments, const struct model *before, const json_t *delta) {
    if (arguments->given & FLAG(JSON))
        print_json(delta);
    else if (!(arguments->given & FLAG(QUIET)))
        print_delta(before, delta);
    fflush(stdout);
}

static void print_record(enum record_kind kind, const json_t *record) {
    struct chars line = {0};
    chars_put(&line, kind_names[kind]);
    const char *name;
    const json_t *value;
    json_object_foreach ((json_t *)record, name, value) {
        if (among(name, "points fitted") || json_is_null(value))
            continue;
        chars_print(&line, same(name, "id") ? " " : " %s=", name);
        if (json_is_string(value)) {
            spell_name(json_string_value(value), &line);
            continue;
        }
        char *text = dump_text(value, JSON_COMPACT);
        chars_put(&line, text);
        free(text);
    }
    print_text(stdout, chars_text(&line));
    putchar('\n');
    chars_free(&line);
}

void print_records(const struct model *model, const char *node) {
    print_record(node ? NODES : OPTIONS, model_get(model, node ? NODES : OPTIONS, node ? node : OPTIONS_ID));
    for (enum record_kind kind = NODES; kind < RECORD_KIND_COUNT; kind++) {
        const char *id;
        const json_t *ignored;
        json_t *ids = node ? model_attached(model, kind, node) : model->records[kind];
        json_object_foreach (ids, id, ignored)
            print_record(kind, model_get(model, kind, id));
    }
}

void print_history(const json_t *history) {
    size_t i;
    const json_t *entry;
    json_array_foreach (json_object_get(history, "versions"), i, entry) {
        printf("v%-6lld ", get_integer(entry, "version"));
        print_text(stdout, get_text(entry, "time"));
        fputs("  ", stdout);
        print_text(stdout, get_text(entry, "summary"));
        print_author(entry);
        putchar('\n');
    }
}
