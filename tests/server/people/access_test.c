/* Every method and every route, for every kind of caller, inside and outside a grant. What each needs is said here a
 * second time, so one that is added or loosened fails until this file agrees. */
#include <stdio.h>

#include "server/methods/methods.h"
#include "server/net/http_route.h"
#include "tests/server/people/door.h"

enum standing { STRANGER, VIEWER, EDITOR, OWNER, MASTER, STANDING_COUNT };

static struct test_client *master;

static void open_with_graphs(void) {
    door_prepare();
    master = door_open();
    (void)test_call(master, "import", "'graph':'outside','text':'digraph { secret }'");
}

TEST_FIXTURE(open_with_graphs, door_close)

static const char *token_of(enum standing standing) {
    if (standing == STRANGER || standing == MASTER)
        return standing == MASTER ? OWN_TOKEN : "";
    return token_for("'sub':'ada','role':'%s','graphs':['in*']", role_names[standing - VIEWER]);
}

static const char *outcome_for(enum standing standing, enum standing least) {
    return standing >= least ? "ok" : standing == STRANGER ? "unauthorized" : "forbidden";
}

/* ---- Methods ---- */

static const struct asking {
    const char *method;
    enum standing least;
    bool names_graph;
    const char *params; /* with which it succeeds */
} askings[] = {
    {"hello", STRANGER, false, "'token':'" OWN_TOKEN "'"},
    {"cancel", VIEWER, false, "'id':7"},
    {"list", VIEWER, false, ""},
    {"open", VIEWER, true, ""},
    {"close", VIEWER, true, ""},
    {"get", VIEWER, true, ""},
    {"history", VIEWER, true, ""},
    {"paint", VIEWER, false, "'nodes':[]"},
    {"export", VIEWER, true, ",'format':'dot'"},
    {"presence", VIEWER, true, ",'state':1"},
    {"layout", EDITOR, false, "'nodes':[]"},
    {"draw", EDITOR, false, "'text':'digraph {}'"},
    {"edit", EDITOR, true, ",'ops':[{'op':'add_node','id':'new'}]"},
    {"sync", EDITOR, true, ",'nodes':[],'edges':[]"},
    {"import", EDITOR, true, ",'text':'digraph {}'"},
    {"relayout", EDITOR, true, ""},
    {"revert", EDITOR, true, ",'version':0"},
    {"drop", OWNER, true, ""},
    {"rename", OWNER, true, ",'to':'inside, renamed'"},
    {"share", OWNER, true, ",'role':'viewer','expires_in':60"},
    {"stats", MASTER, false, ""},
    {"dump", MASTER, true, ""},
    {"load", MASTER, true, ",'graph':'arriving','part':''"},
};

static const struct asking *asking_of(const struct served_method *served) {
    for (int i = 0; i < COUNT_OF(askings); i++)
        if (strcmp(askings[i].method, served->method->name) == 0)
            return &askings[i];
    ck_abort_msg("say here who may use %s", served->method->name);
}

/* A `graph` among the params stands in place of the one given. */
static json_t *ask(struct test_client *client, const struct asking *asking, const char *graph) {
    if (asking->names_graph && !strstr(asking->params, "'graph'"))
        ck_assert(test_send(client, asking->method, "'graph':'%s'%s", graph, asking->params));
    else
        ck_assert(test_send(client, asking->method, "%s", asking->params + (*asking->params == ',')));
    json_t *answer = test_receive(client);
    while (json_object_get(answer, "method"))
        answer = test_receive(client);
    return answer;
}

/* The two graphs have names of one length, and the answers may differ in nothing else. */
static void expect_nothing_told(struct test_client *client, const struct asking *asking) {
    json_t *existing = ask(client, asking, "outside"), *missing = ask(client, asking, "nothing");
    ck_assert_str_eq(outcome_of(existing), "forbidden");
    char message[300];
    (void)snprintf(message, sizeof message, "%s", test_json_string(missing, "error/message"));
    char *name = strstr(message, "nothing");
    if (name)
        memcpy(name, "outside", strlen("outside"));
    json_object_set_new(json_object_get(missing, "error"), "message", json_string(message));
    assert_same_json(existing, missing);
}

static void try_method(const struct asking *asking, enum standing standing) {
    json_t *before = test_call(master, "import", "'graph':'inside','text':'digraph { a -> b }'");
    bool says_hello = standing != STRANGER && asking->least != STRANGER;
    struct test_client *client = says_hello ? enter_with(token_of(standing)) : stranger();
    if (says_hello)
        (void)test_call(client, "open", "'graph':'inside'");
    if (asking->names_graph && standing != STRANGER && standing != MASTER)
        expect_nothing_told(client, asking);

    const char *outcome = outcome_of(ask(client, asking, "inside"));
    ck_assert_msg(strcmp(outcome, outcome_for(standing, asking->least)) == 0, "%s: %s", asking->method, outcome);
    if (standing < asking->least)
        assert_same_json(test_json_at(test_call(master, "get", "'graph':'inside'"), "version"),
                         test_json_at(before, "version"));
}

TEST_LOOP(each_method_serves_those_whom_it_should_and_no_others, STRANGER, STANDING_COUNT) {
    json_t *outside = test_call(master, "get", "'graph':'outside'");
    int count = 0;
    for (const struct served_method *served = served_methods; served->method; served++, count++)
        try_method(asking_of(served), _i);
    ck_assert_int_eq(count, COUNT_OF(askings));
    assert_same_json(test_call(master, "get", "'graph':'outside'"), outside);
}

TEST(a_method_that_does_not_say_what_it_needs_is_refused_to_all) {
    struct caller *unbounded = caller_unbounded(span_of(""), &(struct error){0});
    ck_assert(!caller_may(unbounded, (struct served_method){0}.need, NULL));
    caller_release(unbounded);
}

/* ---- Routes ---- */

#define GET_NAMED "{\"id\":1,\"method\":\"get\",\"params\":{\"graph\":\"NAME\"}}"

static const struct visit {
    const char *pattern, *start, *body; /* NAME in the last two is replaced */
    enum evhttp_cmd_type verb;
    enum standing least;
} visits[] = {
    {"/", "GET /", NULL, EVHTTP_REQ_GET, STRANGER},
    {"/assets/FILE", "GET /assets/js/src/index.js", NULL, EVHTTP_REQ_GET, STRANGER},
    {"/healthz", "GET /healthz", NULL, EVHTTP_REQ_GET, STRANGER},
    {"/ws", "GET /ws", NULL, EVHTTP_REQ_GET, STRANGER},
    {"/graphs/NAME/ws", "GET /graphs/NAME/ws", NULL, EVHTTP_REQ_GET, STRANGER},
    {"/rpc", "POST /rpc", GET_NAMED, EVHTTP_REQ_POST, VIEWER},
    {"/graphs/NAME/rpc", "POST /graphs/NAME/rpc", GET_NAMED, EVHTTP_REQ_POST, VIEWER},
    {"/graphs/NAME", "GET /graphs/NAME", NULL, EVHTTP_REQ_GET, VIEWER},
    {"/graphs/NAME/FORMAT", "GET /graphs/NAME/svg", NULL, EVHTTP_REQ_GET, VIEWER},
    {"/graphs/NAME", "PUT /graphs/NAME", "digraph { a }", EVHTTP_REQ_PUT, EDITOR},
    {"/draw", "POST /draw", "digraph { a }", EVHTTP_REQ_POST, EDITOR},
    {"/metrics", "GET /metrics", NULL, EVHTTP_REQ_GET, MASTER},
};

static const struct visit *visit_of(const struct served_route *served) {
    for (int i = 0; i < COUNT_OF(visits); i++)
        if (strcmp(visits[i].pattern, served->path) == 0 && visits[i].verb == served->verb)
            return &visits[i];
    ck_abort_msg("say here who may use %s", served->path);
}

static const char *with_name(const char *text, const char *graph) {
    const char *name = text ? strstr(text, "NAME") : NULL;
    if (!name)
        return text;
    json_t *filled = json_sprintf("%.*s%s%s", (int)(name - text), text, graph, name + strlen("NAME"));
    return json_string_value(test_json_keep(filled));
}

static const char *outcome_of_visit(const struct visit *visit, const char *token, const char *graph) {
    struct buffer headers = test_json_text(HOST HANDSHAKE "Authorization: Bearer %s\r\n", token);
    struct response response =
        web_request(with_name(visit->start, graph), headers.bytes, with_name(visit->body, graph));
    buffer_free(&headers);
    if (response.status == 200 && strstr(visit->pattern, "/rpc"))
        return outcome_of(test_json_parse(span_of(response.body)));
    if (response.status == 200 || response.status == 101)
        return "ok";
    return response.status == 401 ? "unauthorized" : response.status == 403 ? "forbidden" : response.head;
}

TEST_LOOP(each_route_serves_those_whom_it_should_and_no_others, STRANGER, STANDING_COUNT) {
    (void)test_call(master, "open", "'graph':'inside'");
    for (const struct served_route *served = served_routes; served->path; served++) {
        const struct visit *visit = visit_of(served);
        const char *outcome = outcome_of_visit(visit, token_of(_i), "inside");
        ck_assert_msg(strcmp(outcome, outcome_for(_i, visit->least)) == 0, "%s: %s", visit->start, outcome);

        bool names_graph = strstr(visit->start, "NAME") || (visit->body && strstr(visit->body, "NAME"));
        if (!names_graph || visit->least == STRANGER || _i == MASTER)
            continue;
        ck_assert_str_eq(outcome_of_visit(visit, token_of(_i), "outside"), outcome_for(_i, MASTER));
        ck_assert_str_eq(outcome_of_visit(visit, token_of(_i), "nothing"), outcome_for(_i, MASTER));
    }
}
