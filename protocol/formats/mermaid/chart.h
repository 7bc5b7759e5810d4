/* A flowchart as Mermaid understands it, before labels and styles are given a meaning. Nodes and subgraphs share their
 * ids, and are named by their indices. */
#ifndef PROTOCOL_FORMATS_MERMAID_CHART_H
#define PROTOCOL_FORMATS_MERMAID_CHART_H

#include "protocol/formats/mermaid/document.h"
#include "protocol/formats/mermaid/shapes.h"

/* What nodes, subgraphs and links all can have. The texts are as written, or NULL. */
struct mermaid_item {
    const char *id, *label; /* a Markdown string has its backticks */
    struct chars css;       /* declarations, with commas between */
    struct chars classes;   /* each followed by a space */
    int line;
};

struct mermaid_node {
    struct mermaid_item item;
    const struct mermaid_shape *shape; /* or NULL */
    const char *link, *tooltip;
    const char *title, *direction; /* only a subgraph has a title, which may be empty */
    int parent;                    /* or -1 */
};

enum mermaid_stroke { STROKE_NORMAL, STROKE_THICK, STROKE_DOTTED, STROKE_INVISIBLE };

struct mermaid_link {
    struct mermaid_item item;
    int source, target, length;
    enum mermaid_stroke stroke;
    char tail, head; /* '>', 'o', 'x' or 0 */
};

struct mermaid_chart {
    const char *direction;
    struct mermaid_node *nodes;
    struct mermaid_link *links;
    size_t node_count, node_capacity, link_count, link_capacity;
    json_t *nodes_by_id, *links_by_id;
    json_t *classes;          /* the CSS of each */
    struct chars link_css;    /* of `linkStyle default` */
    struct chars annotations; /* accTitle and accDescr, as written */
};

/* Where the parser stands. */
struct mermaid_cursor {
    struct mermaid_chart *chart;
    struct format_report *report;
    const char *at, *counted; /* `line` is that of the latter */
    int line;
};

/* ---- scan.c: the pieces of statements. Each starts at the cursor, and steps past what it takes. ---- */

int mermaid_line(struct mermaid_cursor *cursor);
bool mermaid_expected(struct mermaid_cursor *cursor, const char *what);
char *mermaid_take(struct mermaid_cursor *cursor, size_t length);
/* Also past the spaces that follow. */
bool mermaid_accept(struct mermaid_cursor *cursor, const char *text);
/* NULL where there is none. */
char *mermaid_take_id(struct mermaid_cursor *cursor);
char *mermaid_take_quoted(struct mermaid_cursor *cursor);
/* The label between brackets, if these stand here; else NULL. */
char *mermaid_take_bracketed(struct mermaid_cursor *cursor, const char *open, const char *close);
/* Fills in all but the link's ends. False where none stands here, and after an error. */
bool mermaid_take_link(struct mermaid_cursor *cursor, struct mermaid_link *link);
/* What stands in `@{ }`, as an object of strings; or NULL after an error. */
json_t *mermaid_take_properties(struct mermaid_cursor *cursor);

/* ---- chart.c ---- */

/* Finds or adds it. Gives -1 past the limit. */
int mermaid_node_named(struct mermaid_cursor *cursor, const char *id);
/* The node, subgraph or link with that id, or NULL. */
struct mermaid_item *mermaid_find(const struct mermaid_chart *chart, const char *id);
bool mermaid_add_link(struct mermaid_cursor *cursor, struct mermaid_link link);
/* Unless the node has a parent already, or holds this one. */
void mermaid_adopt(struct mermaid_chart *chart, int parent, int node);

/* ---- statements.c: those that start with a keyword and make no structure ---- */

/* Sets *ok if it knew the statement. */
bool mermaid_parse_decoration(struct mermaid_cursor *cursor, bool *ok);

/* ---- parser.c ---- */

bool mermaid_parse(struct mermaid_chart *chart, const char *text, struct format_report *report);

#endif
