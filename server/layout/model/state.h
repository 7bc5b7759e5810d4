/* The engine's state, and the bookkeeping of the open change. Read through *_at, write through *_edit. */
#ifndef SERVER_LAYOUT_MODEL_STATE_H
#define SERVER_LAYOUT_MODEL_STATE_H

#include "server/layout/base/int_set.h"
#include "server/layout/base/sort.h"
#include "server/layout/base/table.h"
#include "server/layout/model/entries.h"
#include "server/layout/model/index_entries.h"

/* What the open change has disturbed. All else that the phases hand each other is in their parameters. */
enum mark {
    /* Records, marked as they are put. */
    NODES_TOUCHED,   /* its record, edges, members or constraints changed */
    NODES_RESHAPED,  /* its vertices need measuring again */
    NODES_REGROUPED, /* it has another parent */
    NODES_RELEASED,  /* a new order constraint asks it to move, so that moving is free */
    NODES_HINTED,    /* parallel to `hints` */
    EDGES_TO_CHAIN,  /* its bend points may no longer fit */
    CONSTRAINTS_NEW,
    /* The rows, marked by the calls of rows.h. */
    VERTICES_FRESH, /* has no place of its own yet */
    VERTICES_TO_PLACE,
    VERTICES_MOVED,     /* it or a neighbour in its row changed, so the routes here may */
    SEGMENTS_REORDERED, /* made, removed, or with an end that changed its place in the order */
    ROWS_CHANGED,       /* it lost a vertex or segment, or one has another size; row sets hold row_index */
    ROWS_TO_STACK,
    MARK_COUNT
};

/* How much of the drawing a pass works on. */
enum scope {
    SCOPE_NEARBY, /* what the edit disturbed */
    SCOPE_ALL,    /* a relayout: everything is open to improvement */
    SCOPE_SKETCH, /* the same, for a first change whose hints are the drawing */
    SCOPE_SCRATCH /* no vertex is kept */
};

struct hint {
    struct point corner; /* on screen */
    bool exact;          /* from a pin */
};

struct twin_rank {
    int32_t rank, count;
};

struct given_caption {
    int32_t which;
    struct point corner;
};
typedef VECTOR(struct given_caption) given_caption_vector;

/* What the change gives to a free graph's drawing. */
struct givens {
    struct int_set nodes, edges;
    VECTOR(struct node_geometry) of_nodes; /* parallel to those */
    VECTOR(struct edge_geometry) of_edges;
    struct int_set captioned; /* twice a handle, plus its layout_record */
    VECTOR(given_caption_vector) of_captioned;
};

/* A record that has left a region, whose engine still has its twin. */
struct departure {
    enum table_id pool;
    int32_t region;
    handle twin;
};

struct change {
    enum scope scope;
    bool cleared;         /* this or an earlier pass was from scratch */
    bool tidies;          /* moving is cheap, as in a relayout */
    bool pins_hold;       /* false where pins and k take hold at the new places */
    bool updates;         /* a record that stays asks for other room */
    bool lanes_changed;   /* in number, order or nesting */
    bool constraint_gone; /* so that blocked edges may run forward again */
    double stability;
    int32_t cut_span[2]; /* layers between which an edge of a cycle went; only with cycle_cut */
    bool cycle_cut;
    VECTOR(struct hint) hints;
    struct givens givens;
    VECTOR(struct departure) departures;
    int_vector folded;     /* the groups that it collapses or expands */
    int32_t puts;          /* how many records it has put or removed */
    int64_t grid_steps;    /* how many the obstacle router has taken */
    bool has_rows;         /* the phases have run on the home region */
    bool is_assigned;      /* the tables were overwritten with another layout's */
    bool hides_regions;    /* the index answers with the home region alone */
    struct int_set ranked; /* the edges of twin_ranks */
    VECTOR(struct twin_rank) twin_ranks;
    int_vector freed[POOL_COUNT];
    int_vector conflict;
    enum layout_status status;
    struct layout_work work;
};

/* A region's engine in memory. */
struct engine {
    int32_t region;
    struct layout *layout;
    bool is_open;  /* it has a change that ends with the graph's */
    bool is_ahead; /* it holds one that the graph may yet take back */
    bool stays;    /* in memory, after the change */
};

struct engines {
    struct engine *items;
    int32_t count, capacity;
    struct layout *spare; /* an empty one, within a change */
    struct buffer bytes;  /* for saving one, likewise */
};

struct layout {
    struct table tables[TABLE_COUNT];
    struct table index[INDEX_TABLE_COUNT];
    struct id_set marks[MARK_COUNT];
    struct id_set visited_vertices, visited_nodes; /* for work.visited alone */
    struct change change;
    struct arena arena;        /* for one phase */
    struct arena change_arena; /* for what `change` holds, and what one phase hands the next */
    struct layout_environment environment;
    struct layout_failure failure;
    struct engines engines;
    struct layout *draft; /* in which the open change tries out a part of a free graph */
    bool is_engine;       /* of a region of another layout, which counts the crossings */
    bool lacks_cache;     /* while loading */
    struct escape escape;
};

#define TABLE_ACCESS(name, id)                                                                                         \
    static inline const struct name *name##_at(const struct layout *layout, int32_t index) {                           \
        return table_at(&layout->tables[id], index, sizeof(struct name));                                              \
    }                                                                                                                  \
    static inline struct name *name##_edit(struct layout *layout, int32_t index) {                                     \
        return table_write(&layout->arena, &layout->tables[id], index);                                                \
    }
TABLE_ACCESS(node, TABLE_NODES)
TABLE_ACCESS(edge, TABLE_EDGES)
TABLE_ACCESS(constraint, TABLE_CONSTRAINTS)
TABLE_ACCESS(mention, TABLE_MENTIONS)
TABLE_ACCESS(vertex, TABLE_VERTICES)
TABLE_ACCESS(segment, TABLE_SEGMENTS)
TABLE_ACCESS(region, TABLE_REGIONS)

static inline int32_t row_index(int32_t row) {
    return row >= 0 ? 2 * row : -2 * row - 1;
}

static inline int32_t row_of_index(int32_t index) {
    return index % 2 ? -(index + 1) / 2 : index / 2;
}

static inline const struct row *row_at(const struct layout *layout, int32_t row) {
    return table_read(&layout->tables[TABLE_ROWS], row_index(row));
}

static inline struct row *row_edit(struct layout *layout, int32_t row) {
    return table_write(&layout->arena, &layout->tables[TABLE_ROWS], row_index(row));
}

static inline const struct totals *totals_at(const struct layout *layout) {
    return table_read(&layout->tables[TABLE_HEAD], HEAD_TOTALS);
}

static inline struct totals *totals_edit(struct layout *layout) {
    return table_write(&layout->arena, &layout->tables[TABLE_HEAD], HEAD_TOTALS);
}

static inline const struct options *options_at(const struct layout *layout) {
    return table_read(&layout->tables[TABLE_HEAD], HEAD_OPTIONS);
}

static inline bool is_orthogonal(const struct layout *layout) {
    return options_at(layout)->routing == ROUTING_ORTHOGONAL;
}

static inline bool is_freely_arranged(const struct layout *layout) {
    return options_at(layout)->arrangement == ARRANGEMENT_FREE;
}

static inline bool centres_forks(const struct layout *layout) {
    return options_at(layout)->forks == FORKS_AUTO ? !is_orthogonal(layout)
                                                   : options_at(layout)->forks == FORKS_CENTRED;
}

static inline bool is_curved(const struct layout *layout) {
    return options_at(layout)->routing == ROUTING_SPLINE;
}

static inline bool from_scratch(const struct layout *layout) {
    return layout->change.scope == SCOPE_SCRATCH;
}

static inline bool is_thorough(const struct layout *layout) {
    return layout->change.scope == SCOPE_ALL || layout->change.scope == SCOPE_SKETCH;
}

static inline const struct options *committed_options(const struct layout *layout) {
    return table_committed(&layout->tables[TABLE_HEAD], HEAD_OPTIONS);
}

/* Whether rows that were laid with another routing or spacing are still there. */
static inline bool is_respaced(const struct layout *layout) {
    const struct options *a = committed_options(layout), *b = options_at(layout);
    return !layout->change.cleared &&
           (a->routing != b->routing || a->node_spacing != b->node_spacing || a->layer_spacing != b->layer_spacing ||
            a->edge_spacing != b->edge_spacing || a->pool_spacing != b->pool_spacing ||
            a->keeps_edges_apart != b->keeps_edges_apart);
}

static inline void visit_vertex(struct layout *layout, int32_t id) {
    id_set_add(&layout->arena, &layout->visited_vertices, id);
}

static inline void visit_node(struct layout *layout, handle id) {
    id_set_add(&layout->arena, &layout->visited_nodes, id);
}

static inline bool mark(struct layout *layout, enum mark which, int32_t id) {
    return id_set_add(&layout->arena, &layout->marks[which], id);
}

static inline bool marked(const struct layout *layout, enum mark which, int32_t id) {
    return id_set_has(&layout->marks[which], id);
}

static inline void unmark_all(struct layout *layout, enum mark which) {
    layout->marks[which].count = 0;
}

static inline int32_t highest(const struct layout *layout, enum table_id pool) {
    return totals_at(layout)->pools[pool].highest;
}

static inline bool is_container(const struct node *node) {
    return node->kind != KIND_NODE;
}

static inline bool is_hidden(const struct node *node) {
    return node->region == HIDDEN;
}

static inline const struct record_head *head_at(const struct layout *layout, enum table_id pool, int32_t id) {
    return table_read(&layout->tables[pool], id);
}

/* Whether it is a record that this layout's own phases must leave alone. */
static inline bool is_apart(const struct layout *layout, enum table_id pool, int32_t id) {
    return pool <= TABLE_CONSTRAINTS && head_at(layout, pool, id)->region != HOME;
}

/* How many living records of that pool they see. */
static inline int32_t home_count(const struct layout *layout, enum table_id pool) {
    return totals_at(layout)->pools[pool].alive - totals_at(layout)->pools[pool].apart;
}

/* False too for one that was removed, or is apart. */
static inline bool is_plain_node(const struct layout *layout, handle id) {
    const struct node *node = node_at(layout, id);
    return node->serial > 0 && node->region == HOME && !is_container(node);
}

static inline bool has_outside_label(const struct node *node) {
    return !is_container(node) && node->label_width > 0 && node->label_height > 0;
}

/* A group's title has a place only if its header can hold it. */
static inline bool has_title(const struct node *node) {
    return node->kind == KIND_GROUP && node->label_width > 0 && node->label_height > 0 &&
           node->label_height <= node->header;
}

/* Earlier releases gave titles no place, and in a free graph a person may put that of any container anywhere. */
static inline bool has_placed_title(const struct node *node) {
    return node->titled && is_container(node) && node->label_width > 0 && node->label_height > 0;
}

static inline handle edge_other_end(const struct layout *layout, handle id, handle node) {
    return edge_at(layout, id)->end[edge_at(layout, id)->end[SOURCE] == node];
}

/* The node must have its vertices. */
static inline coord node_centre_x(const struct layout *layout, const struct node *node) {
    return (vertex_at(layout, node->vertex[UP][LEFT])->x + vertex_at(layout, node->vertex[UP][RIGHT])->x) / 2;
}

static inline bool is_loop(const struct edge *edge) {
    return edge->end[SOURCE] == edge->end[TARGET];
}

/* The least number of layers that it spans, if it has a sense. */
static inline int32_t edge_length(const struct edge *edge) {
    return edge->min_length + edge->stretch;
}

static inline bool has_label(const struct edge *edge) {
    return edge->label_width > 0 && edge->label_height > 0;
}

static inline bool is_side(const struct vertex *vertex) {
    return vertex->kind >= VERTEX_LEFT_SIDE;
}

/* A vertex that an edge only passes through. */
static inline bool is_passage(const struct vertex *vertex) {
    return vertex->kind == VERTEX_BEND || vertex->kind == VERTEX_LABEL;
}

static inline int32_t beside(const struct vertex *vertex, int hand) {
    return hand == RIGHT ? vertex->beside.next : vertex->beside.previous;
}

/* -1 for UP or LEFT, and 1 for DOWN or RIGHT. */
static inline int sign_of(int way) {
    return way ? 1 : -1;
}

static inline int64_t least(int64_t a, int64_t b) {
    return a < b ? a : b;
}

static inline int64_t most(int64_t a, int64_t b) {
    return a > b ? a : b;
}

static inline int64_t clamp(int64_t value, int64_t low, int64_t high) {
    return most(low, least(value, high));
}

static inline int compare(int64_t a, int64_t b) {
    return (a > b) - (a < b);
}

/* The edges of which the node is that end. A loop is in both lists. */
#define FOR_EACH_EDGE(id, layout, node, which_end)                                                                     \
    for (handle id = node_at(layout, node)->edges[which_end].first; id;                                                \
         (id) = edge_at(layout, id)->link[which_end].next)
#define FOR_EACH_MEMBER(id, layout, list) for (handle id = (list).first; id; (id) = node_at(layout, id)->sibling.next)
#define FOR_EACH_SEGMENT(id, layout, vertex, way)                                                                      \
    for (int32_t id = vertex_at(layout, vertex)->segments[way].first; id; (id) = segment_at(layout, id)->link[way].next)
#define FOR_EACH_VERTEX(id, layout, row)                                                                               \
    for (int32_t id = row_at(layout, row)->vertices.first; id; (id) = vertex_at(layout, id)->beside.next)
#define FOR_EACH_CONSTRAINT(id, layout, type)                                                                          \
    for (handle id = totals_at(layout)->constraints[type].first; id; (id) = constraint_at(layout, id)->peer.next)
/* The mentions of a node by constraints, and those in one constraint. */
#define FOR_EACH_MENTION(id, layout, node)                                                                             \
    for (int32_t id = node_at(layout, node)->mentions.first; id; (id) = mention_at(layout, id)->in_node.next)
#define FOR_EACH_NAMED(id, layout, constraint)                                                                         \
    for (int32_t id = constraint_at(layout, constraint)->mentions.first; id;                                           \
         (id) = mention_at(layout, id)->in_constraint.next)

/* A zeroed entry with its serial set. */
int32_t pool_take(struct layout *layout, enum table_id pool);
/* The entry is zeroed at once, but given out again only after pool_recycle. */
void pool_give_back(struct layout *layout, enum table_id pool, int32_t id);
void pool_recycle(struct layout *layout);
/* The living entries, in the order made. */
int_vector pool_in_order(struct layout *layout, enum table_id pool);
/* The same without the records that are apart. */
int_vector home_in_order(struct layout *layout, enum table_id pool);
/* Those living entries that are among the ids. */
int_vector living_in_order(struct layout *layout, enum table_id pool, int_vector ids);

/* Lists are linked through the struct link that lies `link` bytes into each entry. `after` 0 is the front. */
void list_insert(struct layout *layout, enum table_id table, size_t link, struct list *list, int32_t after, int32_t id);
void list_remove(struct layout *layout, enum table_id table, size_t link, struct list *list, int32_t id);

int64_t now_us(const struct layout *layout);
/* Gives back the phase's scratch memory, and books its time. */
void end_phase(struct layout *layout, enum layout_phase phase, int64_t *started);

/* Why the work jumped to the escape. */
enum layout_status escape_status(struct layout *layout);

/* Opens each entry point that can fail: `fail`, running out of memory and a stop return from it. */
#define GUARD(layout)                                                                                                  \
    do {                                                                                                               \
        if (setjmp((layout)->escape.jump))                                                                             \
            return escape_status(layout);                                                                              \
    } while (0)

/* Ends the change with that status. */
_Noreturn void fail(struct layout *layout, enum layout_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Adds a constraint to those that a coming LAYOUT_CONFLICT names. */
void blame(struct layout *layout, handle constraint);

#endif
