/* ELK JSON in. Each record keeps its element, without children, edges and coordinates, as `data.elk`. */
#ifndef PROTOCOL_FORMATS_JSON_ELK_READER_H
#define PROTOCOL_FORMATS_JSON_ELK_READER_H

#include "protocol/formats/json/elk.h"

/* An element that may have children and edges. The first is the root. */
struct elk_place {
    json_t *element, *record;
    size_t parent, index;
    struct xy origin;
    bool is_left_out;
};

struct elk_reader {
    struct graph *graph;
    const char *text;
    struct elk_place *places;
    size_t count, capacity;
    size_t at, edge; /* the place being read and, from 1, its edge */
    json_t *port_owners, *sided_ports, *places_by_id;
};

/* ---- elk_element.c: what all elements have ---- */

/* A copy of an element's options. Those that are not taken from it were not followed, and elk_report_rest, which takes
 * the copy over, lists them. */
json_t *elk_options_of(const json_t *element);
void elk_report_rest(const struct elk_reader *reader, json_t *options);
/* NULL or NAN where the option is missing or has another value than those `allowed`, if any are named. */
const char *elk_take_word(json_t *options, const char *name, const char *allowed);
double elk_take_number(json_t *options, const char *name);
const char *elk_take_choice(json_t *options, const struct elk_option *option);

bool elk_check_members(const struct elk_reader *reader, json_t *element);
json_t *elk_kept_part(json_t *element);

/* With its size if `sized`, and in a drawing that is kept, its place from `origin`. */
void elk_read_label(const struct elk_reader *reader, const json_t *labels, json_t *record, bool sized,
                    struct xy origin);
void elk_read_caption(const struct elk_reader *reader, const json_t *labels, json_t *record, const char *key,
                      struct xy origin);

/* ---- elk_read_ports.c, elk_read_edges.c ---- */

/* `freedom` is the node's portConstraints, or NULL. */
bool elk_read_ports(struct elk_reader *reader, const struct elk_place *place, const char *freedom);
bool elk_read_edges(struct elk_reader *reader);

#endif
