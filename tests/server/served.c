#include "tests/server/served.h"

#include <sqlite3.h>
#include <stdio.h>

struct test_daemon served;
struct test_client client;

void stop_serving(void) {
    test_disconnect(&client);
    if (test_daemon_stop(&served, SIGTERM) == 0)
        return;
    struct buffer log = test_read_file(TEST_LOG);
    ck_abort_msg("layoutd did not exit with 0: %.*s", (int)(log.size < 3000 ? log.size : 3000), log.bytes);
}

void add_small_graph(void) {
    (void)test_call(&client, "open", "'graph':'g'");
    (void)EDIT("{'op':'add_node','id':'a'},{'op':'add_node','id':'b'},{'op':'add_node','id':'c'},"
               "{'op':'add_edge','id':'ab','source':'a','target':'b'},"
               "{'op':'add_edge','id':'ac','source':'a','target':'c'}");
}

void serve_small_graph(void) {
    serve(NULL);
    add_small_graph();
}

const char *ask_database(const char *sql) {
    static char value[256];
    sqlite3 *db;
    sqlite3_stmt *statement;
    ck_assert_int_eq(sqlite3_open(TEST_DB, &db), SQLITE_OK);
    sqlite3_busy_timeout(db, 10000);
    ck_assert_msg(sqlite3_prepare_v2(db, sql, -1, &statement, NULL) == SQLITE_OK, "%s", sqlite3_errmsg(db));
    int code = sqlite3_step(statement);
    ck_assert(code == SQLITE_ROW || code == SQLITE_DONE);
    (void)snprintf(value, sizeof value, "%s",
                   code == SQLITE_ROW ? (const char *)sqlite3_column_text(statement, 0) : "");
    sqlite3_finalize(statement);
    sqlite3_close(db);
    return value;
}
