#include "tests/server/random_ops.h"

#include "protocol/base/hash.h"
#include "tests/support/json.h"

enum { MOST_NODES = 30, MOST_EDGES = 40, MOST_CONSTRAINTS = 4, ID_RANGE = 500 };

#define PICK(seed, ...)                                                                                                \
    ((const char *const[]){__VA_ARGS__})[random_below(seed, sizeof((const char *[]){__VA_ARGS__}) / sizeof(char *))]

int random_below(uint64_t *seed, int bound) {
    return (int)(hash_bytes(++*seed, span_of("")) % (uint64_t)bound);
}

static int count_of(const json_t *snapshot, const char *part) {
    return (int)json_array_size(json_object_get(snapshot, part));
}

static const char *any(uint64_t *seed, const json_t *snapshot, const char *part) {
    int count = count_of(snapshot, part);
    if (!count)
        return "missing";
    return test_json_string(json_array_get(json_object_get(snapshot, part), (size_t)random_below(seed, count)), "id");
}

static const char *any_container(uint64_t *seed, const json_t *snapshot) {
    const json_t *nodes = json_object_get(snapshot, "nodes");
    for (size_t i = (size_t)random_below(seed, MOST_NODES); i < json_array_size(nodes); i++)
        if (json_object_get(json_array_get(nodes, i), "padding"))
            return test_json_string(json_array_get(nodes, i), "id");
    return NULL;
}

static void node_members(uint64_t *seed, const json_t *snapshot, struct buffer *out) {
    const char *parent = any_container(seed, snapshot);
    if (parent && random_below(seed, 3) == 0)
        buffer_format(out, ",'parent':'%s'", parent);
    buffer_add_text(out, PICK(seed, "", ",'label':'Pay'", ",'label':'Zwölf 日本\\nlines'", ",'label':null",
                              ",'width':120.5,'height':30", ",'width':null", ",'shape':'diamond'", ",'shape':'ellipse'",
                              ",'data':{'a':[1,0.1,null]}", ",'data':null", ",'x':40,'y':170", ",'kind':'group'",
                              ",'kind':'lane','label':'Sales'", ",'kind':null", ",'label':'Out','label_outside':true",
                              ",'ports':[{'id':'p','side':'left'},{'id':'q','side':'bottom','width':10,'height':10}]",
                              ",'ports':[{'id':'q','side':'top','offset':0.25}]", ",'ports':null"));
}

static void edge_members(uint64_t *seed, struct buffer *out) {
    buffer_add_text(out, PICK(seed, "", "", "", ",'label':'yes'", ",'label':null", ",'weight':3", ",'min_length':2",
                              ",'min_length':0", ",'weak':true", ",'data':'text'", ",'source_port':'q'"));
}

static void add_constraint(uint64_t *seed, const json_t *snapshot, struct buffer *out) {
    const char *a = any(seed, snapshot, "nodes"), *b = any(seed, snapshot, "nodes");
    int type = random_below(seed, 4);
    buffer_add_text(out, "'add_constraint',");
    if (type == 0)
        buffer_format(out, "'type':'pin','node':'%s'", a);
    else if (type == 1)
        buffer_format(out, "'type':'movement','node':'%s','k':%s", a, PICK(seed, "0.5", "1"));
    else if (type == 2)
        buffer_format(out, "'type':'order','before':'%s','after':'%s'", a, b);
    else
        buffer_format(out, "'type':'%s','nodes':['%s','%s']", PICK(seed, "same_layer", "first_layer", "last_layer"), a,
                      b);
}

static void random_op(uint64_t *seed, const json_t *snapshot, struct buffer *out) {
    int roll = random_below(seed, 20), nodes = count_of(snapshot, "nodes");
    const char *node = any(seed, snapshot, "nodes"), *other = any(seed, snapshot, "nodes");
    const char *edge = any(seed, snapshot, "edges");
    if (nodes < 3 || (roll < 5 && nodes < MOST_NODES)) {
        buffer_format(out, "'add_node','id':'n%d'", random_below(seed, ID_RANGE));
        node_members(seed, snapshot, out);
    } else if (roll < 6) {
        buffer_format(out, "'remove_node','id':'%s'", node);
    } else if (roll < 12 && count_of(snapshot, "edges") < MOST_EDGES) {
        buffer_format(out, "'add_edge','source':'%s','target':'%s'", node, other);
        edge_members(seed, out);
    } else if (roll < 13) {
        buffer_format(out, "'remove_edge','id':'%s'", edge);
    } else if (roll < 16) {
        buffer_format(out, "'update_node','id':'%s'", node);
        node_members(seed, snapshot, out);
    } else if (roll < 17) {
        buffer_format(out, "'update_edge','id':'%s','target':'%s'", edge, other);
        edge_members(seed, out);
    } else if (roll < 18) {
        buffer_format(out, "'set_options',%s",
                      PICK(seed, "'direction':'LR'", "'direction':null", "'routing':'orthogonal'", "'routing':null",
                           "'node_spacing':30.25", "'stability':1", "'stability':null"));
    } else if (count_of(snapshot, "constraints") < MOST_CONSTRAINTS) {
        add_constraint(seed, snapshot, out);
    } else {
        buffer_format(out, "'remove_constraint','id':'%s'", any(seed, snapshot, "constraints"));
    }
}

struct buffer random_ops(uint64_t *seed, const json_t *snapshot) {
    struct buffer out = {0};
    for (int count = 1 + random_below(seed, 3); count > 0; count--) {
        buffer_add_text(&out, "{'op':");
        random_op(seed, snapshot, &out);
        buffer_add_text(&out, count > 1 ? "}," : "}");
    }
    buffer_add_byte(&out, '\0');
    return out;
}
