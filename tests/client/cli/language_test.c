#include <stdlib.h>
#include <string.h>

#include "client/cli/language/script.h"
#include "protocol/formats/common/chars.h"
#include "tests/test.h"

static struct model model;
static struct script script;
static struct failure failure;

static void begin(void) {
    model_init(&model);
    script_init(&script, &model, "test");
}

static void end(void) {
    script_free(&script);
    model_free(&model);
}

TEST_FIXTURE(begin, end)

/* `wanted` is JSON with single quotes. */
static void assert_written(const json_t *actual, const char *wanted) {
    char *text = json_dumps(actual, JSON_COMPACT | JSON_ENCODE_ANY);
    ck_assert_ptr_nonnull(text);
    for (char *quote = text; (quote = strchr(quote, '"'));)
        *quote = '\'';
    ck_assert_str_eq(text, wanted);
    free(text);
}

static bool try_line(const char *line) {
    struct step step;
    bool parsed = script_line(&script, line, &step, &failure);
    json_decref(step.argument);
    return parsed;
}

static void run(const char *line) {
    script_clear(&script);
    ck_assert_msg(try_line(line), "%s", failure.message);
}

static const struct {
    const char *before, *line, *ops;
} translations[] = {
    {"", "a->b",
     "[{'op':'add_node','id':'a','label':'a'},{'op':'add_node','id':'b','label':'b'},"
     "{'op':'add_edge','id':'a->b','source':'a','target':'b'}]"},
    {"", "\"Pay now\" shape=Diamond width=90.5 data={\"k\": [1]} label_outside # why",
     "[{'op':'add_node','id':'Pay now','label':'Pay now','shape':'diamond','width':90.5,'data':{'k':[1]},"
     "'label_outside':true}]"},
    {"a", "a “Two\\nlines” x=-5 y=.5 height=null",
     "[{'op':'update_node','id':'a','label':'Two\\nlines','x':-5,'y':0.5,'height':null}]"},
    {"a", "a; node a;", "[]"},
    {"set arrangement=free; a -> b", "a -> b points=[[0, 0], [9, 0]] label_x=1 label_y=2",
     "[{'op':'update_edge','id':'a->b','source':'a','target':'b','points':[[0,0],[9,0]],'label_x':1,'label_y':2}]"},
    {"a -> b id=e", "edge e source_label=\"0..1\" target_label={\"width\": 9} points=null",
     "[{'op':'update_edge','id':'e','source_label':{'text':'0..1'},'target_label':{'width':9},'points':null}]"},
    {"a", "port a:top \"in\" sliding",
     "[{'op':'update_node','id':'a','ports':[{'id':'top','side':'top','label':{'text':'in'},'sliding':true}]}]"},
    {"group g", "g collapsed direction=lr", "[{'op':'update_node','id':'g','collapsed':true,'direction':'LR'}]"},
    {"a", "a label=12", "[{'op':'update_node','id':'a','label':'12'}]"},
    {"a, b, c", "a ~> b, c",
     "[{'op':'add_edge','id':'a->b','source':'a','target':'b','weak':true},"
     "{'op':'add_edge','id':'a->c','source':'a','target':'c','weak':true}]"},
    {"a -> b", "a -> b 'yes'", "[{'op':'update_edge','id':'a->b','source':'a','target':'b','label':'yes'}]"},
    {"a -> b", "a -> b id=second", "[{'op':'add_edge','id':'second','source':'a','target':'b'}]"},
    {"a -> b id=e", "edge e weight=3", "[{'op':'update_edge','id':'e','weight':3}]"},
    {"a, b", "a:left -> b",
     "[{'op':'update_node','id':'a','ports':[{'id':'left','side':'left'}]},"
     "{'op':'add_edge','id':'a:left->b','source':'a','target':'b','source_port':'left'}]"},
    {"port a:p side=top offset=0.5", "port a:p offset=null width=8",
     "[{'op':'update_node','id':'a','ports':[{'id':'p','side':'top','width':8}]}]"},
    {"a", "a in g",
     "[{'op':'add_node','id':'g','kind':'group','label':'g'},{'op':'update_node','id':'a','parent':'g'}]"},
    {"lane p", "lane l \"Sales\" in p index=2",
     "[{'op':'add_node','id':'l','label':'Sales','index':2,'kind':'lane','parent':'p'}]"},
    {"", "set direction=lr max_width=null", "[{'op':'set_options','direction':'LR','max_width':null}]"},
    {"a", "pin a x=1 y=2", "[{'op':'add_constraint','id':'pin a','node':'a','type':'pin','x':1,'y':2}]"},
    {"a", "movement a", "[{'op':'add_constraint','id':'movement a','node':'a','type':'movement','k':1}]"},
    {"a, b; order a, b", "order b, a strength=0.5",
     "[{'op':'update_constraint','id':'order a b','before':'b','after':'a','type':'order','strength':0.5}]"},
    {"a, b", "same_layer a, b id=s", "[{'op':'add_constraint','id':'s','nodes':['a','b'],'type':'same_layer'}]"},
    {"a -> b; a -> b id=e; b -> a", "rm a -> b", "[{'op':'remove_edge','id':'a->b'},{'op':'remove_edge','id':'e'}]"},
    {"a, b; pin a, b; movement a", "rm pin a", "[{'op':'remove_constraint','id':'pin a'}]"},
    {"a; pin a id=c; a -> a id=e", "rm constraint c; rm edge e",
     "[{'op':'remove_constraint','id':'c'},{'op':'remove_edge','id':'e'}]"},
    {"a:top -> b id=e", "rm a:top",
     "[{'op':'update_edge','id':'e','source_port':null},{'op':'update_node','id':'a','ports':[]}]"},
    {"order, pin", "order -> pin; rm pin",
     "[{'op':'add_edge','id':'order->pin','source':'order','target':'pin'},{'op':'remove_node','id':'pin'}]"},
    {"", "commit \"Commit\"", "[{'op':'add_node','id':'commit','label':'Commit'}]"},
};

TEST_EACH(a_line_becomes_its_ops, translations) {
    run(translations[_i].before);
    run(translations[_i].line);
    assert_written(script.ops, translations[_i].ops);
}

static const struct {
    const char *line, *message;
} mistakes[] = {
    {"a -> ", "test:2:6: expected a name"},
    {"日本 -> b c", "test:2:9: unexpected \"c\""},
    {"c; a colour=red", "test:2:6: \"colour\" cannot be set here; these can: parent, label, shape"},
    {"a shape=star", "test:2:9: expected box, ellipse or diamond, not \"star\""},
    {"a width=1,5", "test:2:10: expected NAME=VALUE"},
    {"a width=nan", "test:2:9: expected a number"},
    {"a \"open", "test:2:3: this text has no closing \""},
    {"a \"C:\\dir\"", "test:2:3: this text has an unknown escape"},
    {"a data={1}", "test:2:8: this is not JSON"},
    {"a 'x' 'y'", "test:2:7: label is given twice"},
    {"a <- b", "test:2:3: unexpected \"<\""},
    {"rm a; rm a", "test:2:10: there is no node \"a\""},
    {"rm b -> a", "test:2:4: there is no edge from \"b\" to \"a\""},
    {"rm pin a", "test:2:8: there is no such pin constraint"},
    {"pin nobody", "test:2:5: there is no node \"nobody\""},
    {"order a", "test:2:7: order needs two nodes"},
    {"c -> a:p", "test:2:8: this port needs a side first"},
    {"c in a", "test:2:6: \"a\" is not a group or a lane"},
    {"a -> b -> c id=e", "test:2:11: one id cannot serve several edges"},
    {"c; undo", "test:2:4: undo needs a line of its own"},
    {"revert soon", "test:2:8: expected a number"},
    {"commit", "test:2:1: commit without begin"},
};

TEST_EACH(a_mistake_names_its_place_and_leaves_no_trace, mistakes) {
    run("a -> b");
    script_clear(&script);
    json_t *before = json_deep_copy(model.records[NODES]);
    ck_assert(!try_line(mistakes[_i].line));
    ck_assert_msg(starts_with(failure.message, mistakes[_i].message), "%s", failure.message);
    ck_assert(json_equal(before, model.records[NODES]));
    ck_assert_uint_eq(json_object_size(model.records[EDGES]), 1);
    assert_written(script.ops, "[]");
    json_decref(before);
}

TEST(lines_between_begin_and_commit_are_one_change) {
    static const char *const lines[] = {"begin", "a", "b", "commit"};
    for (int i = 0; i < COUNT_OF(lines); i++) {
        struct step step;
        ck_assert(script_line(&script, lines[i], &step, &failure));
        ck_assert_int_eq(step.action, i == 3 ? ACTION_EDIT : ACTION_NONE);
    }
    ck_assert_uint_eq(json_array_size(script.ops), 2);
}

static const struct {
    const char *text, *list, *records;
} wholes[] = {
    {"a -> b\nrm b\nc\nundo\nundo\nredo", "nodes", "[{'label':'a','id':'a'}]"},
    {"a\nbegin\nb\nc\ncommit\nundo\nquit\nd", "nodes", "[{'label':'a','id':'a'}]"},
    {"group g in outer; a in g\nrm g, outer", "nodes", "[{'label':'a','id':'a'}]"},
    {"a -> b -> c; rm a", "edges", "[{'source':'b','target':'c','id':'b->c'}]"},
    {"a, b; first_layer a, b; pin a; last_layer a; rm a", "constraints",
     "[{'nodes':['b'],'type':'first_layer','id':'first_layer a b'}]"},
};

TEST_EACH(a_whole_file_gives_the_graph_that_it_ends_with, wholes) {
    json_t *graph = script_graph("test", wholes[_i].text, &failure);
    ck_assert_msg(graph, "%s", failure.message);
    assert_written(json_object_get(graph, wholes[_i].list), wholes[_i].records);
    json_decref(graph);
}

TEST(an_open_batch_at_the_end_is_a_mistake) {
    ck_assert_ptr_null(script_graph("test", "a\nbegin\nb\n", &failure));
    ck_assert_str_eq(failure.message, "test:2:1: begin without commit");
}

TEST(a_fan_past_the_limit_is_refused_before_it_is_made) {
    struct chars line = {0};
    chars_put(&line, "n0");
    for (int i = 1; i < 2002; i++)
        chars_print(&line, "%sn%d", i == 1001 ? " -> " : ",", i);
    ck_assert(!try_line(line.bytes));
    ck_assert_ptr_nonnull(strstr(failure.message, "at most 1000000 edges"));
    chars_free(&line);
}

static const struct {
    const char *typed, *offers;
} completions[] = {
    {"re", "['redo ','revert ','relayout ','ready ']"},
    {"ready -> sh", "['ship ']"},
    {"a; rm \"two w", "['\\'two words\\' ']"},
    {"ship sh", "['shape=']"},
    {"ship shape=", "['box ','ellipse ','diamond ']"},
    {"ready -> ship we", "['weight=','weak ']"},
    {"set rou", "['routing=']"},
    {"ready in ", "['store ']"},
    {"ready -> ship:", "['top ']"},
    {"rm pin s", "['ship ','store ']"},
};

TEST_EACH(tab_offers_what_can_follow, completions) {
    run("ready -> ship:top; \"two words\" in store");
    size_t start;
    json_t *offers = script_complete(&model, completions[_i].typed, &start);
    assert_written(offers, completions[_i].offers);
    json_decref(offers);
}
