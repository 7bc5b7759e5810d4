/* Nothing is lost: kills, a full disk, damage, backups, bounded history and moves. */
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/server/random_ops.h"
#include "tests/server/served.h"

TEST_FIXTURE(serve_small_graph, stop_serving)

static void kill_and_serve_again(void) {
    ck_assert_int_eq(test_daemon_stop(&served, SIGKILL), -1);
    test_disconnect(&client);
    serve(NULL);
}

TEST(a_kill_at_any_moment_loses_and_doubles_nothing) {
    static const char add[] = "'graph':'g','key':'%d','ops':[{'op':'add_edge','source':'a','target':'b'}]";
    uint64_t seed = 1;
    json_t *mirror = GET();
    for (int key = 0; key < 20; key++) {
        ck_assert(test_send(&client, "edit", add, key));
        usleep((useconds_t)random_below(&seed, 1000));
        kill_and_serve_again();
        mirror_apply(mirror, test_call(&client, "edit", add, key));
        assert_same_json(GET(), mirror);
    }
    ck_assert_uint_eq(json_array_size(test_json_at(mirror, "edges")), 22);
}

TEST(sigterm_answers_exactly_what_it_stores) {
    long answered = 1;
    for (int i = 0; i < 50; i++)
        ck_assert(test_send(&client, "edit", "'graph':'g','ops':[{'op':'add_node','id':%d}]", i));
    ck_assert_ptr_nonnull(test_receive(&client));
    ck_assert_int_eq(test_daemon_stop(&served, SIGTERM), 0);
    while (test_receive(&client))
        answered++;
    test_disconnect(&client);
    serve(NULL);
    ck_assert_int_eq(test_json_number(GET(), "version"), 1 + answered);
}

static void limit_files(rlim_t bytes) {
    ck_assert_int_eq(prlimit(served.pid, RLIMIT_FSIZE, &(struct rlimit){bytes, RLIM_INFINITY}, NULL), 0);
}

TEST(a_full_disk_refuses_changes_until_it_has_room_again) {
    json_t *mirror = GET();
    const json_t *error = NULL;
    limit_files(1000000);
    for (int i = 0; i < 200 && !error; i++) {
        ck_assert(test_send(&client, "edit", "'graph':'g','ops':[{'op':'add_node','id':%d,'data':'%020000d'}]", i, i));
        const json_t *answer = test_receive(&client);
        if (!(error = json_object_get(answer, "error")))
            mirror_apply(mirror, json_object_get(answer, "result"));
    }
    assert_error(error, "storage_failed", "");
    assert_same_json(GET(), mirror);
    ck_assert(test_log_holds("error graph 1: edit: the database failed"));
    limit_files(RLIM_INFINITY);
    mirror_apply(mirror, SET_DATA(20000, 0));
    kill_and_serve_again();
    assert_same_json(GET(), mirror);
}

TEST(the_present_tables_follow_a_large_change_and_catch_up_after_a_crash) {
    struct buffer ops = {0};
    for (int i = 0; i < 1100; i++)
        buffer_format(&ops, "{'op':'add_node','id':%d},", i);
    (void)CALL("edit", ",'ops':[%.*s{'op':'remove_node','id':'a'}]", (int)ops.size, ops.bytes);
    buffer_free(&ops);
    const char *tally = "SELECT lagging || ' ' || count(*) || ' ' || sum(nodes.id = 'a') FROM graphs, nodes";
    ck_assert_str_eq(ask_database(tally), "0 1102 0");
    stop_serving();
    (void)ask_database("UPDATE graphs SET lagging = 1");
    (void)ask_database("UPDATE nodes SET id = 'a', handle = 9999 WHERE handle = 1000");
    serve(NULL);
    (void)GET();
    stop_serving();
    ck_assert_str_eq(ask_database(tally), "0 1102 0");
    serve(NULL);
}

TEST(a_second_daemon_on_the_same_file_is_refused) {
    ck_assert_int_eq(symlink(TEST_DB, test_scratch_path("link.db")), 0);
    ck_assert_int_eq(test_daemon_run("--db", test_scratch_path("link.db")), 1);
    ck_assert(test_log_holds("in use by another layoutd"));
    assert_json(SET_DATA(1, 1), "version", "2");
}

TEST(a_damaged_graph_says_so_and_leaves_the_others_alone) {
    const json_t *before = GET(), *other = test_call(&client, "open", "'graph':'other'");
    (void)SET_DATA(1, 1);
    stop_serving();
    (void)ask_database("UPDATE versions SET change = zeroblob(change_size) WHERE version = 2");
    ck_assert_int_eq(test_daemon_run("--check"), 1);
    ck_assert(test_log_holds("graph 1 \"g\": the stored graph is damaged: the change of version 2 fails its checksum"));
    serve(NULL);
    assert_error(REFUSAL("open", " "), "storage_failed", "");
    assert_same_json(CALL("get", ",'version':1"), before);
    assert_same_json(test_call(&client, "get", "'graph':'other'"), other);
    (void)CALL("drop", " ");
    ck_assert_int_eq(test_daemon_run("--check"), 0);
}

TEST(a_backup_of_a_running_daemon_restores_as_another_history) {
    const char *backup = test_scratch_path("backup.db");
    const json_t *before = GET();
    ck_assert_int_eq(test_daemon_run("--backup", backup), 0);
    ck_assert_int_eq(test_daemon_run("--backup", backup), 1);
    (void)SET_DATA(1, 1);
    ck_assert_int_eq(test_daemon_run("--restore", backup), 1);
    ck_assert_int_eq(test_daemon_stop(&served, SIGKILL), -1);
    test_disconnect(&client);
    ck_assert_int_eq(test_daemon_run("--restore", TEST_LOG), 1);
    /* Only root can give a file away, or has reason to restore another's. */
    uid_t owner = geteuid() == 0 ? 1 : geteuid();
    ck_assert_int_eq(chown(TEST_DB, owner, (gid_t)-1), 0);
    ck_assert_int_eq(test_daemon_run("--restore", backup), 0);
    struct stat file;
    ck_assert(stat(TEST_DB, &file) == 0 && file.st_uid == owner);
    serve(NULL);
    const json_t *restored = CALL("open", ",'since':1,'epoch':'%s'", test_json_string(before, "epoch"));
    assert_same_content(restored, before);
    assert_json(restored, "version", "1");
    stop_serving();
    serve("--db", test_scratch_path("layoutd.db.replaced"));
    assert_json(GET(), "version", "2");
}

/* Large enough for several snapshots. */
static void write_long_history(void) {
    for (int version = 2; version <= 100; version++)
        (void)SET_DATA(30000, version);
}

static void assert_data_of(int version) {
    const char *data = test_json_string(mirror_find(CALL("get", ",'version':%d", version), "nodes", "a"), "data");
    ck_assert_int_eq(strtol(data, NULL, 10), version);
}

TEST(any_version_of_a_long_history_loads_from_a_near_snapshot) {
    write_long_history();
    stop_serving();
    ck_assert_str_eq(ask_database("SELECT count(*) BETWEEN 5 AND 20 FROM snapshots"), "1");
    serve(NULL);
    for (int version = 2; version <= 100; version += 7)
        assert_data_of(version);
}

TEST(a_bound_on_history_hides_and_deletes_older_versions) {
    stop_serving();
    serve("--keep-versions", "10");
    write_long_history();
    ck_assert_uint_eq(json_array_size(test_json_at(CALL("history", " "), "versions")), 10);
    assert_data_of(91);
    assert_error(REFUSAL("get", ",'version':90"), "not_found", "/version");
    assert_json(CALL("open", ",'since':5"), "deltas", NULL);
    stop_serving();
    ck_assert_str_eq(ask_database("SELECT count(*) < 60 FROM versions"), "1");
    ck_assert_int_eq(test_daemon_run("--check"), 0);
    serve(NULL);
    assert_data_of(100);
}

/* Gives the number of parts. */
static int move_to(struct test_client *target) {
    int index = 0;
    for (const json_t *dump = CALL("dump", " ");;
         dump = CALL("dump", ",'cursor':'%s'", test_json_string(dump, "cursor"))) {
        bool last = !json_object_get(dump, "cursor");
        (void)test_call(target, "load", "'graph':'g','index':%d,'part':'%s','last':%s", index++,
                        test_json_string(dump, "part"), last ? "true" : "false");
        if (last)
            return index;
        assert_error(test_refusal(target, "get", "'graph':'g'"), "not_found", "/graph");
    }
}

TEST(a_graph_moves_with_its_history_keys_and_epoch) {
    write_long_history();
    const json_t *keyed = CALL("edit", ",'key':'k','ops':[{'op':'add_node','id':'d'}]");
    const json_t *present = GET(), *history = CALL("history", " ");
    assert_error(REFUSAL("load", ",'part':''"), "unauthorized", "");
    struct test_daemon second = test_daemon_start("--db", test_scratch_path("second.db"), "--allow-load");
    struct test_client target = test_connect(second.port);
    assert_error(test_refusal(&target, "load", "'graph':'g','part':'000100','last':true"), "invalid_params", "/part");
    assert_error(test_refusal(&target, "load", "'graph':'g','part':'','index':1"), "invalid_params", "/index");
    ck_assert_int_gt(move_to(&target), 1);
    assert_error(REFUSAL("drop", ",'base_version':100"), "version_conflict", "/base_version");
    stop_serving();
    served = second;
    client = target;
    assert_same_json(GET(), present);
    assert_same_json(CALL("history", " "), history);
    assert_data_of(50);
    assert_same_content(CALL("edit", ",'key':'k','ops':[{'op':'add_node','id':'d'}]"), keyed);
    assert_error(REFUSAL("load", ",'part':''"), "already_exists", "/graph");
    ck_assert_int_eq(test_daemon_run("--db", test_scratch_path("second.db"), "--check"), 0);
}
