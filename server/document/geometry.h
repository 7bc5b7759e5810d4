/* The places, sizes and routes that a request gives in a free graph. They are no part of a record: they go to the
 * engine, once. In a layered graph these do nothing. */
#ifndef SERVER_DOCUMENT_GEOMETRY_H
#define SERVER_DOCUMENT_GEOMETRY_H

#include "server/document/parts.h"

bool is_free_graph(const struct document *document);
/* These check the geometry, and take it out of the fields. `old` is the record that they replace, if any. */
bool geometry_take_of_node(struct document *document, const struct record *old, struct fields *fields,
                           struct node_geometry *geometry, struct error *error);
bool geometry_take_of_edge(struct document *document, const struct record *old, struct fields *fields,
                           struct edge_geometry *geometry, struct error *error);
/* Of the record that is being put. The place waits in the document until that is given. */
bool geometry_take_of_caption(struct document *document, int32_t which, struct fields *caption, struct error *error);
/* After the record has been put. */
bool geometry_give_node(struct document *document, handle node, const struct fields *fields,
                        struct node_geometry geometry, struct error *error);
bool geometry_give_edge(struct document *document, handle edge, struct edge_geometry geometry, struct error *error);

#endif
