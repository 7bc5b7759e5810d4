/* A real daemon with one client, for a test's fixture. The graph in these helpers is "g". */
#ifndef TESTS_SERVER_SERVED_H
#define TESTS_SERVER_SERVED_H

#include <signal.h>

#include "tests/server/mirror.h"
#include "tests/support/client.h"
#include "tests/support/daemon.h"
#include "tests/test.h"

extern struct test_daemon served;
extern struct test_client client;

/* Starts it with those flags, and connects. */
#define serve(...) (served = test_daemon_start(__VA_ARGS__), client = test_connect(served.port))
/* Fails the test unless the daemon exits with 0, which under the sanitizers means that they found nothing. */
void stop_serving(void);

/* With the graph open, and holding the nodes a, b and c and the edges ab and ac, at version 1. */
void serve_small_graph(void);
void add_small_graph(void);

#define CALL(method, ...) test_call(&client, method, "'graph':'g'" __VA_ARGS__)
#define REFUSAL(method, ...) test_refusal(&client, method, "'graph':'g'" __VA_ARGS__)
#define EDIT(ops) CALL("edit", ",'ops':[%s]", ops)
#define GET() test_call(&client, "get", "'graph':'g'")

/* A record of the present snapshot, which must have it. */
#define RECORD(part, id) existing(mirror_find(GET(), part, id))

static inline json_t *existing(json_t *record) {
    ck_assert_ptr_nonnull(record);
    return record;
}

/* Changes the `data` of node a to a string of that many bytes, which ends in the number. */
#define SET_DATA(bytes, number) CALL("edit", ",'ops':[{'op':'update_node','id':'a','data':'%0*d'}]", bytes, number)

/* Runs one statement on TEST_DB, and gives its first value as text. */
const char *ask_database(const char *sql);

#endif
