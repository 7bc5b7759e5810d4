/* For every N, the Nth allocation or write of a request fails. The change is then whole or absent, in memory and in the
 * file alike, the answer says which, and the daemon goes on. */

#include "tests/server/embedded.h"
#include "tests/server/faults.h"
#include "tests/server/mirror.h"
#include "tests/support/scratch.h"
#include "tests/test.h"

TEST_FIXTURE(faults_install, NULL)

#define BIG_NODE(id) "{'op':'add_node','id':" id ",'data':'%1$060000d'}"

static const struct asking {
    const char *method, *graph, *params; /* the params are a format, for the number 0 */
} requests[] = {
    {"edit", "g",
     ",'key':'k','ops':[{'op':'add_node','id':'d','label':'D','ports':[{'id':'p','side':'top'}]},"
     "{'op':'add_edge','source':'b','target':'d','target_port':'p','label':'yes'},"
     "{'op':'add_constraint','type':'same_layer','nodes':['c','d']}]"},
    {"edit", "g", ",'ops':[{'op':'remove_node','id':'b'},{'op':'set_options','direction':'LR'}]"},
    {"sync", "g",
     ",'nodes':[{'id':'a','parent':'G'},{'id':'b'},{'id':'G','kind':'group'}],"
     "'edges':[{'source':'a','target':'b'},{'source':'b','target':'b'}]"},
    {"revert", "g", ",'version':1"},
    {"relayout", "g", ",'stability':0"},
    {"open", "new", ",'options':{'routing':'polyline'}"},
    {"open", "g", ",'since':1"},
    {"drop", "g", ""},
    {"import", "g", ",'text':'digraph { a -> x:n; x [shape=record, label=<<b>X</b>>] }'"},
    {"import", "g", ",'text':'<definitions><process><task id=\\'a\\'/><task/></process></definitions>'"},
    {"import", "new", ",'text':'graph LR\\n a -->|yes| b{B}'"},
    {"export", "g", ",'format':'bpmn'"},
    {"export", "g", ",'format':'svg'"},
};

/* Stored in chunks. */
static const struct asking large_edit = {
    "edit", "g", ",'ops':[" BIG_NODE("1") "," BIG_NODE("2") "," BIG_NODE("3") "," BIG_NODE("4") "," BIG_NODE("5") "]"};

static struct embedded daemon_under_test;

static struct buffer request_text(struct asking request) {
    struct buffer params = test_json_text(request.params, 0);
    struct buffer text =
        test_json_text("{'id':1,'method':'%s','params':{'graph':'%s'%s}}", request.method, request.graph, params.bytes);
    buffer_free(&params);
    return text;
}

/* NULL if the conversation was closed in its place. */
static json_t *first_answer(const struct embedded *daemon) {
    const struct buffer *heard = &daemon->heard;
    const char *end = memchr(heard->bytes, '\n', heard->size);
    return end ? test_json_parse((struct span){heard->bytes, (size_t)(end - heard->bytes)}) : NULL;
}

static json_t *ask(struct embedded *daemon, struct asking request) {
    struct buffer text = request_text(request);
    embedded_ask(daemon, &text);
    return json_object_get(first_answer(daemon), "result");
}

static json_t *observe(struct embedded *daemon, const char *graph) {
    const json_t *snapshot = ask(daemon, (struct asking){"get", graph, ""});
    return test_json_keep(json_pack("[O?O]", json_object_get(snapshot, "version"), mirror_content(snapshot)));
}

static void copy_database(const char *from, const char *to) {
    static const char *const endings[] = {"", "-wal"};
    for (int i = 0; i < COUNT_OF(endings); i++) {
        struct buffer source = test_json_text("%s%s", from, endings[i]), copy = test_json_text("%s%s", to, endings[i]);
        struct buffer bytes = test_read_file(test_scratch_path(source.bytes));
        test_write_file(test_scratch_path(copy.bytes), buffer_span(&bytes));
        buffer_free(&source);
        buffer_free(&copy);
        buffer_free(&bytes);
    }
}

static void start(struct embedded *daemon, const char *name) {
    daemon->settings = settings_default();
    daemon->settings.db = test_scratch_path(name);
    embedded_open(daemon);
}

/* What a daemon would find if this one were killed now. */
static json_t *observe_after_crash(const char *graph) {
    struct embedded successor;
    copy_database("tried", "crashed");
    start(&successor, "crashed");
    json_t *seen = observe(&successor, graph);
    embedded_close(&successor);
    return seen;
}

static void add_graph(const char *graph) {
    const struct asking steps[] = {
        {"open", graph, ""},
        {"sync", graph, ",'nodes':[{'id':'a'},{'id':'b'},{'id':'c'}],'edges':[{'source':'a','target':'b'}]"},
        {"edit", graph, ",'ops':[{'op':'add_edge','source':'c','target':'a'}]"}};
    for (int i = 0; i < COUNT_OF(steps); i++)
        ck_assert(ask(&daemon_under_test, steps[i]));
}

struct trial {
    struct asking request;
    enum fault_kind kind;
    bool lasting;
    bool cold;   /* each attempt meets a new daemon, which has to load the graph and prepare its statements */
    int skipped; /* counts between those that are tried */
    json_t *before, *after;
};

static void start_afresh(const struct trial *trial) {
    struct asking rehearsal = trial->request;
    rehearsal.graph = strcmp(rehearsal.graph, "g") == 0 ? "twin" : "new twin";
    copy_database("template", "tried");
    start(&daemon_under_test, "tried");
    if (trial->cold)
        return;
    ck_assert(ask(&daemon_under_test, rehearsal));
    assert_same_json(observe(&daemon_under_test, trial->request.graph), trial->before);
}

static void check_file(const struct trial *trial, const json_t *seen, long count) {
    const json_t *recovered = observe_after_crash(trial->request.graph);
    /* A disk that stays broken from the commit's sync on cannot be told that the commit failed. */
    bool in_doubt = trial->kind == FAULT_WRITE && trial->lasting;
    ck_assert_msg(json_equal(recovered, seen) || (in_doubt && json_equal(recovered, trial->after)),
                  "the file differs at %ld", count);
}

/* False if the request needed no more than `count`. */
static bool try_with_fault(const struct trial *trial, long count) {
    struct buffer text = request_text(trial->request);
    faults_arm(trial->kind, count, trial->lasting);
    embedded_ask(&daemon_under_test, &text);
    bool struck = faults_disarm(), of_write = trial->kind == FAULT_WRITE;
    const json_t *answer = first_answer(&daemon_under_test);
    const char *kind = test_json_string(answer, "error/data/kind");
    ck_assert_msg(answer || (daemon_under_test.has_ended && !of_write), "no answer at %ld", count);
    ck_assert_msg(!*kind || (struck && strcmp(kind, of_write ? "storage_failed" : "busy") == 0), "%s at %ld: %s", kind,
                  count, test_json_string(answer, "error/message"));
    const json_t *seen = observe(&daemon_under_test, trial->request.graph);
    bool is_whole = json_equal(seen, trial->after), is_absent = json_equal(seen, trial->before);
    ck_assert_msg(answer ? (*kind ? is_absent : is_whole) : is_absent || is_whole, "\"%s\" is untrue at %ld", kind,
                  count);
    if (of_write || !is_absent)
        check_file(trial, seen, count);
    if (trial->cold || !is_absent) {
        embedded_close(&daemon_under_test);
        start_afresh(trial);
    }
    test_json_release();
    return struck;
}

static void try_every_count(struct trial trial) {
    start(&daemon_under_test, "template");
    add_graph("g");
    add_graph("twin");
    trial.before = json_incref(observe(&daemon_under_test, trial.request.graph));
    embedded_close(&daemon_under_test);
    start_afresh(&trial);
    ck_assert(ask(&daemon_under_test, trial.request));
    trial.after = json_incref(observe(&daemon_under_test, trial.request.graph));
    embedded_close(&daemon_under_test);
    start_afresh(&trial);
    long count = 0;
    while (try_with_fault(&trial, count))
        count += 1 + trial.skipped;
    ck_assert(count > 0 || (trial.kind == FAULT_WRITE && json_equal(trial.before, trial.after)));
    embedded_close(&daemon_under_test);
    json_decref(trial.before);
    json_decref(trial.after);
}

TEST_EACH(any_one_allocation_may_fail, requests) {
    try_every_count((struct trial){requests[_i], .kind = FAULT_ALLOCATION});
}

TEST(any_one_allocation_of_a_first_request_may_fail) {
    try_every_count((struct trial){requests[0], FAULT_ALLOCATION, .cold = true});
}

TEST_EACH(memory_may_run_out_at_any_allocation, requests) {
    try_every_count((struct trial){requests[_i], FAULT_ALLOCATION, .lasting = true});
}

TEST_EACH(any_one_write_or_sync_may_fail, requests) {
    try_every_count((struct trial){requests[_i], .kind = FAULT_WRITE});
}

TEST_EACH(the_disk_may_break_at_any_write_or_sync, requests) {
    try_every_count((struct trial){requests[_i], FAULT_WRITE, .lasting = true});
}

/* Most of its several hundred writes are alike. */
TEST(a_change_in_chunks_may_fail_in_any_of_its_transactions) {
    try_every_count((struct trial){large_edit, FAULT_WRITE, .skipped = 6});
}
