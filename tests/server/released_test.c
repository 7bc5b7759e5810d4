/* What earlier releases said and stored (see released/keep), which every later one must keep to. An answer may gain
 * members, and a new drawing may differ; a stored one may not. */
#include <glob.h>

#include "storage/sql.h"
#include "tests/server/served.h"

/* Of these only the kind of value is promised. */
static const char *const free_members[] = {"x",        "y",         "width",   "height", "layer",       "points",
                                           "reversed", "label_x",   "label_y", "header", "label_width", "label_height",
                                           "work",     "crossings", "message", "epoch",  "time",        "summary"};

static bool is_free(const char *name) {
    for (int i = 0; i < COUNT_OF(free_members); i++)
        if (strcmp(name, free_members[i]) == 0)
            return true;
    return false;
}

static bool only_moved(json_t *record) {
    const char *name;
    json_t *value;
    json_object_foreach (record, name, value)
        if (strcmp(name, "id") != 0 && !is_free(name))
            return false;
    return true;
}

static void compare_later(json_t *pairs, json_t *old, json_t *now, const char *name) {
    json_array_append_new(pairs, json_pack("[OO?s]", old, now, name));
}

/* A delta's records are matched by id, and those that were only moved may now stand still. */
static void compare_elements(json_t *pairs, json_t *old, json_t *now, const char *name) {
    json_t *holder = test_json_keep(json_pack("{sO}", "records", now));
    for (size_t i = 0; i < json_array_size(old); i++) {
        json_t *element = json_array_get(old, i);
        const char *id = test_json_string(element, "id");
        json_t *match = *id ? mirror_find(holder, "records", id) : json_array_get(now, i);
        if (match || !*id || !only_moved(element))
            compare_later(pairs, element, match, name);
    }
}

static void compare_members(json_t *pairs, json_t *old, json_t *now, bool is_stored) {
    const char *name;
    json_t *value;
    json_object_foreach (old, name, value) {
        json_t *member = json_object_get(now, name);
        bool is_release = strcmp(name, "version") == 0 && json_is_string(value);
        /* In a delta, a member that is drawn is only there if it changed. */
        bool may_lack = json_object_get(old, "id") && !json_object_get(old, "jsonrpc");
        if (is_stored || !(is_free(name) || is_release))
            compare_later(pairs, value, member, name);
        else if (member ? json_typeof(member) != json_typeof(value) : !may_lack)
            ck_abort_msg("%s is gone, or of another kind", name);
    }
}

static void assert_keeps_to(json_t *old_message, json_t *message, bool is_stored) {
    json_t *pairs = test_json_keep(json_array());
    compare_later(pairs, old_message, message, "the message");
    for (size_t i = 0; i < json_array_size(pairs); i++) {
        json_t *pair = json_array_get(pairs, i), *old = json_array_get(pair, 0), *now = json_array_get(pair, 1);
        const char *name = test_json_string(pair, "2");
        ck_assert_msg(json_typeof(old) == json_typeof(now), "%s is gone, or of another kind", name);
        if (json_is_object(old))
            compare_members(pairs, old, now, is_stored);
        else if (json_is_array(old) && (!is_stored || json_array_size(old) == json_array_size(now)))
            compare_elements(pairs, old, now, name);
        else
            assert_same_json(now, old);
    }
}

static void replay(const char *folder, const char *file, bool is_stored) {
    struct buffer path = test_json_text("%s/%s", folder, file), text = test_read_file(path.bytes);
    ck_assert_uint_gt(text.size, 0);
    for (const char *at = text.bytes, *end = at + text.size; at < end;) {
        struct span line = {at, (size_t)((const char *)memchr(at, '\n', (size_t)(end - at)) + 1 - at)};
        json_t *message = test_json_parse(line);
        if (json_object_get(message, "jsonrpc"))
            assert_keeps_to(message, test_receive(&client), is_stored);
        else
            ck_assert(test_send_bytes(&client, line));
        at += line.size;
    }
    buffer_free(&path);
    buffer_free(&text);
}

static void for_each_release(void (*check)(const char *folder)) {
    glob_t found;
    ck_assert_int_eq(glob("tests/server/released/format-*", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++)
        check(found.gl_pathv[i]);
    globfree(&found);
}

static void hold_conversation(const char *folder) {
    serve("--db", ":memory:");
    replay(folder, "conversation.jsonl", false);
    stop_serving();
}

TEST(a_released_conversation_still_holds) {
    for_each_release(hold_conversation);
}

static void edit_and_revert(const char *graph) {
    json_t *mirror = test_call(&client, "get", "'graph':'%s'", graph), *before = mirror_content(mirror);
    long version = test_json_number(mirror, "version");
    mirror_apply(
        mirror,
        test_call(
            &client, "edit",
            "'graph':'%s','ops':[{'op':'add_node','id':'later'},{'op':'add_edge','source':'%s','target':'later'}]",
            graph, test_json_string(mirror, "nodes/0/id")));
    assert_same_json(test_call(&client, "get", "'graph':'%s'", graph), mirror);
    mirror_apply(mirror, test_call(&client, "revert", "'graph':'%s','version':%ld", graph, version));
    assert_same_json(mirror_content(mirror), before);
}

static int format_of(const char *database) {
    enum { USER_VERSION_LOW_BYTE = 63 };
    struct buffer bytes = test_read_file(database);
    int format = (unsigned char)bytes.bytes[USER_VERSION_LOW_BYTE];
    buffer_free(&bytes);
    return format;
}

/* The answer in dump.jsonl holds all of the graph "orders". */
static void load_dump(const char *folder) {
    struct buffer path = test_json_text("%s/dump.jsonl", folder), lines = test_read_file(path.bytes);
    const char *answer = memchr(lines.bytes, '\n', lines.size);
    json_t *dump = json_loadb(answer, lines.size - (size_t)(answer - lines.bytes), 0, NULL);
    test_call(&client, "load", "'graph':'loaded','part':'%s','last':true", test_json_string(dump, "result/part"));
    long last = test_json_number(test_call(&client, "get", "'graph':'orders'"), "version");
    for (long version = 0; version <= last; version++)
        assert_same_json(mirror_content(test_call(&client, "get", "'graph':'loaded','version':%ld", version)),
                         mirror_content(test_call(&client, "get", "'graph':'orders','version':%ld", version)));
    json_decref(dump);
    buffer_free(&path);
    buffer_free(&lines);
}

static void open_database(const char *folder) {
    struct buffer path = test_json_text("%s/database.sqlite", folder), bytes = test_read_file(path.bytes);
    test_write_file(TEST_DB, buffer_span(&bytes));
    serve("--allow-load");
    replay(folder, "reading.jsonl", true);
    load_dump(folder);
    const json_t *graphs = json_object_get(test_call(&client, "list", " "), "graphs");
    for (size_t i = 0; i < json_array_size(graphs); i++)
        edit_and_revert(test_json_string(json_array_get(graphs, i), "graph"));
    stop_serving();
    ck_assert_int_eq(format_of(TEST_DB), FORMAT_VERSION);
    ck_assert_int_eq(test_daemon_run("--check"), 0);
    buffer_free(&path);
    buffer_free(&bytes);
}

TEST(a_released_database_and_dump_open_unchanged_and_can_be_edited) {
    for_each_release(open_database);
}
