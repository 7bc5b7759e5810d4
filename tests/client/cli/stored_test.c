/* The commands on stored graphs. */
#include <signal.h>
#include <stdio.h>

#include "tests/client/cli/shell.h"

static struct test_daemon server;

static void enter_with_daemon(void) {
    shell_enter();
    server = test_daemon_start(NULL);
    shell_use(server);
}

TEST_FIXTURE(enter_with_daemon, NULL)

/* The ids of g's nodes. */
static const char *nodes(void) {
    return shell(0, "layoutctl edit g -e show | sed -n 's/^node \\([^ ]*\\).*/\\1/p' | tr -d '\\n'");
}

TEST(each_line_is_a_version_and_is_reported) {
    const char *report = shell(0, "printf 'a -> b -> c\\n\\n# nothing\\na\\nrm c; b \"B\"' | layoutctl edit g");
    assert_holds(report, "v1  added a, b, c, 2 edges; nothing moved");
    assert_holds(report, "v1  no change");
    assert_holds(report, "v2  removed c, 1 edge; changed b; ");
    ck_assert_str_eq(shell(0, "layoutctl list | tail -1"), "       2        2        1  g\n");
}

TEST(nodes_that_make_room_are_named) {
    assert_holds(shell(0, "layoutctl edit g -e 'a -> b' -e 'a -> b min_length=3'"), "changed 1 edge; moved ");
}

TEST(a_script_stops_at_a_refusal_and_names_its_place) {
    assert_holds(shell(1, "printf 'a\\nb; a -> b weight=-1\\nc\\n' >in; layoutctl edit g in"), "in:2:18: ");
    ck_assert_str_eq(nodes(), "a");
}

TEST(a_conflict_names_its_constraints) {
    assert_holds(shell(1, "layoutctl edit g -e 'a, b, c; order a, b, c' -e 'order c, a'"), "order b c");
}

TEST(undo_and_redo_walk_through_the_changes) {
    shell(0, "layoutctl edit g -e a -e b -e c -e undo -e undo -e redo");
    ck_assert_str_eq(nodes(), "ab");
    assert_holds(shell(1, "layoutctl edit g -e undo -e d -e redo"), "nothing to redo");
    ck_assert_str_eq(nodes(), "ad");
}

TEST(a_script_may_not_write_files) {
    assert_holds(shell(1, "layoutctl edit g -e 'export out.svg'"), "only the prompt");
    shell(1, "test -e out.svg");
}

TEST(old_versions_can_be_listed_exported_and_brought_back) {
    shell(0, "layoutctl edit g -e a -e b; layoutctl export g -o two.svg; layoutctl edit g -e c");
    ck_assert_str_eq(shell(0, "layoutctl history g -n 2 | cut -c 1-2"), "v3\nv2\n");
    shell(0, "layoutctl export g --at 2 | cmp - two.svg");
    ck_assert_str_eq(shell(0, "layoutctl revert g v2"), "now at v4\n");
    shell(0, "layoutctl export g | cmp - two.svg");
    shell(0, "layoutctl relayout g --stability 0 && layoutctl drop g");
    shell(1, "layoutctl export g");
}

TEST(history_goes_past_one_page) {
    ck_assert_str_eq(
        shell(0, "seq 1100 | sed 's/^/a width=/' | layoutctl edit g -q; layoutctl history g | uniq | wc -l"), "1101\n");
}

TEST(names_cannot_steer_the_terminal) {
    shell(0, "layoutctl call open '{\"graph\":\"\\u001b[2J\"}'");
    assert_holds(shell(0, "layoutctl list"), "\\x1b[2J");
}

TEST(import_changes_only_what_the_file_changed) {
    shell(0, "echo 'digraph { a -> b; a -> c }' | layoutctl import g -");
    assert_holds(shell(0, "echo 'digraph { c -> d; a -> b; a -> c }' | layoutctl import g -"), "v2  added d, 1 edge;");
    assert_holds(shell(0, "layoutctl export g -Tjson | layoutctl import g -"), "v2  no change");
}

TEST(a_watched_file_is_imported_on_each_good_save) {
    shell(0, "echo 'digraph { a }' >in");
    terminal_start("layoutctl import g in --watch");
    terminal_await("added a");
    shell(0, "printf 'digraph { a -> ' >in");
    terminal_await("in:1");
    shell(0, "printf dig >in");
    terminal_await("no longer in the format");
    shell(0, ": >in");
    terminal_await("nothing in it");
    shell(0, "echo 'digraph { a -> b }' >new; mv new in");
    terminal_await("v2  added b");
}

TEST(watch_resumes_after_a_restart_and_ends_with_the_graph) {
    shell(0, "layoutctl edit g -e a -e b");
    terminal_start("layoutctl watch g --since 1");
    terminal_await("v2  ");
    test_daemon_stop(&server, SIGTERM);
    terminal_await("trying again");
    char address[32];
    snprintf(address, sizeof address, "127.0.0.1:%d", server.port);
    server = test_daemon_start("--listen", address);
    shell(0, "layoutctl edit g -e c");
    terminal_await("v3  ");
    shell(0, "layoutctl edit g -e d");
    terminal_await("v4  added d");
    shell(0, "layoutctl drop g");
    ck_assert_int_eq(terminal_finish(), 0);
}

TEST(a_graph_moves_with_its_history) {
    shell(0, "layoutctl edit g -e 'a -> b' -e 'a -> c'; layoutctl export g --at 1 -o before.json");
    struct test_daemon closed = test_daemon_start("--db", "closed.db");
    shell(1, "layoutctl move g --to 127.0.0.1:%d", closed.port);
    struct test_daemon other = test_daemon_start("--db", "other.db", "--allow-load");
    shell(0, "layoutctl move g --to 127.0.0.1:%d", other.port);
    shell(1, "layoutctl export g");
    shell_use(other);
    shell(0, "layoutctl export g --at 1 -Tjson | cmp - before.json");
    ck_assert_str_eq(nodes(), "abc");
}

static void type_at_prompt(const char *keys, const char *awaited) {
    terminal_await("g> ");
    terminal_type(keys);
    terminal_await(awaited);
}

TEST(the_prompt_completes_survives_mistakes_and_remembers) {
    /* libedit never frees its copy of the name of the completing function. Nothing of ours calls wcsdup. */
    shell(0, "echo leak:wcsdup >known");
    terminal_start("LC_ALL=C LSAN_OPTIONS=suppressions=known layoutctl edit g");
    type_at_prompt("alpha -> béta\n", "added alpha, béta");
    type_at_prompt("rm nobody\n", "there is no node");
    type_at_prompt("export out.svg\n", "\n");
    type_at_prompt("rm al\t\n", "removed alpha");
    type_at_prompt("\004", "\n");
    ck_assert_int_eq(terminal_finish(), 0);
    assert_holds(shell(0, "cat out.svg"), ">béta<");
    terminal_start("layoutctl edit g");
    type_at_prompt("\033[A", "rm alpha");
}

TEST(undo_does_not_take_away_the_change_of_another) {
    terminal_start("layoutctl edit g");
    type_at_prompt("mine\n", "v1  ");
    shell(0, "layoutctl edit g -e theirs");
    type_at_prompt("undo\n", "somebody else");
    ck_assert_str_eq(nodes(), "minetheirs");
}

TEST(a_long_wait_shows_progress_on_a_terminal) {
    shell(0, "echo 'a -> b' >in");
    kill(server.pid, SIGSTOP);
    terminal_start("layoutctl draw in -o out.svg");
    terminal_await("laying out 2 nodes");
    kill(server.pid, SIGCONT);
    ck_assert_int_eq(terminal_finish(), 0);
}

TEST(a_graph_is_renamed_and_watch_follows_it) {
    shell(0, "layoutctl edit g -e a; layoutctl edit taken -e a");
    terminal_start("exec layoutctl watch g");
    terminal_await("v1  1 nodes");
    assert_holds(shell(1, "layoutctl rename g taken"), "already exists");
    ck_assert_str_eq(shell(0, "layoutctl rename g team/g"), "");
    terminal_await("renamed to team/g");
    shell(0, "layoutctl edit team/g -e b && layoutctl drop team/g");
    terminal_await("v2  added b");
    ck_assert_int_eq(terminal_finish(), 0);
}
