#include "tests/client/cli/shell.h"

static void enter_with_script(void) {
    shell_enter();
    shell(0, "echo 'a -> b \"café\"' >in");
}

TEST_FIXTURE(enter_with_script, NULL)

TEST(drawing_needs_no_daemon_and_leaves_no_file) {
    assert_holds(shell(0, "TMPDIR=. layoutctl draw in"), ">café</text>");
    ck_assert_str_eq(shell(0, "ls -A"), "in\n");
}

TEST(drawing_with_a_daemon_stores_nothing) {
    shell_use(test_daemon_start(NULL));
    assert_holds(shell(0, "layoutctl draw in --format json"), "\"points\"");
    ck_assert_str_eq(shell(0, "layoutctl list --json"), "{\"graphs\":[]}\n");
}

TEST(the_private_daemon_may_be_on_the_path) {
    shell(0, "cp " BUILD_DIR "/layoutctl .; ./layoutctl draw in");
    assert_holds(shell(3, "PATH=. ./layoutctl draw in"), "neither beside this program nor on PATH");
}

static const struct {
    const char *name, *start;
} outputs[] = {
    {"out.svg", "<svg"},   {"out.PNG", "PNG"},         {"out.pdf", "%PDF"},         {"out.json", "\"nodes\""},
    {"out.gv", "digraph"}, {"out.graphml", "graphml"}, {"out.bpmn", "definitions"}, {"out.elk.json", "\"children\""},
};

TEST_EACH(the_ending_chooses_the_format, outputs) {
    assert_holds(shell(0, "layoutctl draw in -o %s && cat %s", outputs[_i].name, outputs[_i].name), outputs[_i].start);
}

TEST(it_stands_in_for_dot) {
    shell(0, "echo 'digraph { a -> b }' | tee one.gv >two.gv");
    assert_holds(shell(0, "layoutctl -Tsvg -Nshape=box -Elabel=hello <one.gv"), ">hello</text>");
    assert_holds(shell(0, "layoutctl -Tsvg -o a -Tjson -o b -Grankdir=LR one.gv && cat b"), "\"LR\"");
    assert_holds(shell(0, "cat a"), "<svg");
    shell(0, "layoutctl -Tpng:cairo -O one.gv two.gv && cmp one.gv.png two.gv.png");
}

TEST(under_the_name_dot_it_answers_as_dot_does) {
    shell(0, "ln -s " BUILD_DIR "/layoutctl dot; echo 'digraph { a [URL=x, shape=box, image=y] }' >list");
    assert_holds(shell(0, "./dot -V 2>&1 >/dev/null"), "dot - graphviz version 2.43.0 (layoutctl");
    assert_holds(shell(0, "./dot <list"), "pos=\"27,18\"");
    ck_assert_str_eq(shell(0, "./dot -q1 -Tsvg list | head -c 31"), "<svg width=\"86pt\" height=\"68pt\"");
    assert_holds(shell(0, "./dot list -Tpng -o a.png -Tcmapx -o a.map && cat a.map"), "coords=\"21,21,93,69\"");
    assert_holds(shell(2, "./dot -Tjson list"), "cannot write dot's JSON");
}

TEST(dpi_in_a_file_scales_the_picture_and_its_map_alike) {
    shell(0, "echo 'digraph { dpi=192; a [URL=x, shape=box] }' >in");
    assert_holds(shell(0, "layoutctl -Tcmapx in"), "coords=\"32,32,140,104\"");
    ck_assert_str_eq(shell(0, "layoutctl -Tpng in | od -An -j19 -N1 -tu1"), " 172\n");
}

TEST(a_drawing_that_is_kept_comes_back) {
    shell(0, "cp $PROJECT/tests/fuzz/seeds/bpmn/by-hand.bpmn in");
    shell(0, "layoutctl draw --keep-drawing in -Tbpmn | cmp - in");
    shell_use(test_daemon_start(NULL));
    shell(0, "layoutctl import --keep-drawing g in && layoutctl export g -Tbpmn | cmp - in");
}

TEST(a_selection_can_be_laid_out_again) {
    shell_use(test_daemon_start(NULL));
    shell(0, "layoutctl edit g -e 'set arrangement=free; a x=0 y=0; b x=900 y=900; c x=-900 y=900; a -> b, c'");
    assert_holds(shell(0, "layoutctl edit g -e 'relayout b'"), "moved b  (");
    shell(1, "layoutctl relayout g c && layoutctl edit g -e 'show c' | grep x=-900");
}

TEST(set_goes_over_the_files_options) {
    assert_holds(shell(0, "echo 'set direction=BT' >>in; layoutctl draw in -Tjson --set direction=rl"), "\"RL\"");
    assert_holds(shell(2, "layoutctl draw in --set direction=up"), "expected TB, BT, LR or RL");
}

static const char *const savings[] = {
    "printf '\\357\\273\\277'; cat in", "iconv -f utf8 -t utf16 in", "iconv -f utf8 -t utf16be in",
    "iconv -f utf8 -t cp1252 in",       "sed 's/$/\\r/' in",         "tr '\\n' '\\r' <in",
};

TEST_EACH(however_a_script_is_saved_it_draws_the_same, savings) {
    shell(0, "layoutctl draw in -o clean.svg && { %s; } | layoutctl draw | cmp - clean.svg", savings[_i]);
}

TEST(a_guessed_encoding_is_mentioned) {
    assert_holds(shell(0, "iconv -f utf8 -t cp1252 in >old; layoutctl draw old -o out.svg"), "old:1: not UTF-8");
}

static const struct {
    const char *content, *message;
} faults[] = {
    {"a\\nb -> ", "bad:2:6: expected a name"},
    {"a width=-5\\nb -> a", "bad:1:9: "},
    {"a -> b\\nset stability=7", "bad:2:15: "},
    {"{\"nodes\":[{\"id\":\"a\"},\\n{\"id\":\"b\",\"wdth\":1}]}", "bad:2: /nodes/1/wdth: "},
    {" \\n", "bad: there is nothing in it"},
};

TEST_EACH(a_fault_names_its_place_and_spares_the_old_output, faults) {
    assert_holds(shell(1, "echo old >out.svg; printf '%s' >bad; layoutctl draw bad -o out.svg", faults[_i].content),
                 faults[_i].message);
    ck_assert_str_eq(shell(0, "cat out.svg"), "old\n");
}

TEST(a_write_that_fails_halfway_spares_the_old_output) {
    shell_use(test_daemon_start(NULL));
    shell(0, "mkdir to; echo old >to/out.svg");
    assert_holds(shell(1, "ulimit -f 1; layoutctl draw in -o to/out.svg"), "cannot write to/out.svg");
    ck_assert_str_eq(shell(0, "ls -A to; cat to/out.svg"), "out.svg\nold\n");
}

TEST(an_output_keeps_its_link_and_permissions) {
    shell(0, "echo old >real; chmod 640 real; ln -s real link; layoutctl draw in -o link; test -L link");
    assert_holds(shell(0, "stat -c %%a real; cat real"), "640\n<svg");
}

TEST(the_example_can_be_drawn) {
    assert_holds(shell(0, "layoutctl draw \"$PROJECT/docs/examples/orders.layout\""), ">Paid?</text>");
}
