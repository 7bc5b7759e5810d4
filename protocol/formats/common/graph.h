/* The graph that a reader builds, held to the contract's limits so that errors can still name a line. */
#ifndef PROTOCOL_FORMATS_COMMON_GRAPH_H
#define PROTOCOL_FORMATS_COMMON_GRAPH_H

#include "protocol/formats/common/chars.h"
#include "protocol/formats/common/reading.h"
#include "protocol/formats/common/record.h"
#include "protocol/formats/common/report.h"

/* Of what a reader makes up: an id, and a label with names put in. */
enum { MAX_ID_BYTES = 1024, MAX_DATA_BYTES = 64 << 10 };
enum { MAX_WEIGHT = 100000, MAX_MIN_LENGTH = 1000 };

struct graph {
    json_t *nodes, *edges, *constraints, *options; /* the lists hold what has not gone to `out` yet */
    struct graph_text *out;                        /* or NULL, and then all records stay */
    json_t *nodes_by_id, *edges_by_id, *edge_ids, *constraint_ids;
    json_t *whole;     /* about the file as a whole; becomes `file` in the option `data` */
    bool has_places;   /* of the file's own drawing */
    size_t text_bytes; /* of labels and made-up ids, which a file can multiply by reference */
    const struct read_options *wanted;
    struct format_report *report;
};

/* The options that files decide are all set, so that one that leaves a file is reset by the next import. */
void graph_begin(struct graph *graph, const struct read_options *wanted, struct graph_text *out,
                 struct format_report *report);
/* Writes all that is left to `out`. */
void graph_finish(struct graph *graph);
/* Writes the nodes so far, which can then no longer be changed, nor found unless they are groups or lanes. The same
 * happens to an edge when the next one is added. */
void graph_flush_nodes(struct graph *graph);

/* An id like the wanted one that the contract allows and that is no key of `taken`, to which it is added. */
json_t *claim_id(json_t *taken, const char *wanted);

json_t *graph_edge(const struct graph *graph, const char *id);
json_t *graph_node(const struct graph *graph, const char *id);
/* These give the new record, or NULL after an error. An edge's id, if missing or taken, is made from its ends. */
json_t *graph_add_node(struct graph *graph, const char *id, const json_t *parent, int line);
json_t *graph_add_edge(struct graph *graph, const char *id, const char *source, const char *target, int line);
json_t *graph_add_port(struct graph *graph, json_t *node, const char *id, const char *side, int line);
json_t *graph_add_constraint(struct graph *graph, const char *type, const char *about);

void graph_set_label(struct graph *graph, json_t *record, const char *label, int line);
/* A new label at a port or at an end of an edge, as the member `key`; NULL for blank text. */
json_t *graph_add_caption(struct graph *graph, json_t *record, const char *key, const char *text, int line);
bool has_own_font(const json_t *style);
/* Makes room for the label of an edge, or one outside its node, whose bare text has that size. */
void set_label_size(json_t *record, struct xy text);
/* Makes room for a label in another font than the daemon assumes. */
void graph_fit_label(json_t *record, const json_t *style);

/* The size of text in a `data.style`; `font` is the size in pixels where that names none. */
struct xy styled_text_size(const char *text, const json_t *style, double font);

/* The text with the line ends that the picture would give it in `room` pixels. */
char *wrap_text(const char *text, double room, double font);

/* A label as people see it: trimmed, with each run of white space one space or line end. The caller owns it. */
json_t *tidy_label(const char *text);

bool is_hex_colour(const char *text);
/* Does nothing with any other text. */
void set_hex_colour(json_t *style, const char *key, const char *text);

/* In which the members of a group flow, or for NULL the nodes outside every group. */
const char *graph_direction_in(const struct graph *graph, const json_t *group);
/* The side on which edges leave a node, or enter it. */
const char *graph_flow_side(const struct graph *graph, const json_t *node, bool leaving);

#endif
