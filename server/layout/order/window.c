#include "server/layout/order/window.h"

#include "server/layout/model/records.h"
#include "server/layout/order/stretch.h"
#include "server/layout/rows/rows.h"

struct stretch {
    coord x[2];
    int32_t seed[2]; /* the outermost seeds in the row itself */
    int32_t near;
};

struct stretches {
    struct int_set rows;
    VECTOR(struct stretch) of; /* parallel to the rows */
};

struct int_set window_of_all(struct layout *layout) {
    struct int_set window = int_set_new(&layout->arena);
    for (int32_t row = totals_at(layout)->first_row; row <= totals_at(layout)->last_row; row++)
        FOR_EACH_VERTEX (vertex, layout, row)
            int_set_add(&window, vertex);
    return window;
}

static struct stretch *stretch_over(struct layout *layout, struct stretches *all, int32_t row, const coord x[2]) {
    if (int_set_add(&all->rows, row) || !all->of.count)
        PUSH(&layout->arena, all->of, (struct stretch){.x = {x[LEFT], x[RIGHT]}});
    struct stretch *stretch = &all->of.items[int_set_find(&all->rows, row)];
    stretch->x[LEFT] = least(stretch->x[LEFT], x[LEFT]);
    stretch->x[RIGHT] = most(stretch->x[RIGHT], x[RIGHT]);
    return stretch;
}

static void add_seed(struct layout *layout, struct stretches *all, int32_t id) {
    const struct vertex *vertex = vertex_at(layout, id);
    coord to = vertex->kind == VERTEX_NODE && node_hint(layout, vertex->owner) ? node_home_x(layout, vertex->owner)
                                                                               : vertex->x;
    struct stretch *stretch =
        stretch_over(layout, all, vertex->row, (coord[]){least(vertex->x, to), most(vertex->x, to)});
    for (int hand = LEFT; hand <= RIGHT; hand++)
        if (!stretch->seed[hand] ||
            sign_of(hand) * compare(vertex->key, vertex_at(layout, stretch->seed[hand])->key) > 0)
            stretch->seed[hand] = id;
    stretch->near = id;
}

/* Whether an order or pin may ask it to pass another node, which can be anywhere in the row. */
static bool may_owe_an_order(const struct layout *layout, int32_t id) {
    const struct vertex *vertex = vertex_at(layout, id);
    if (vertex->kind != VERTEX_NODE)
        return false;
    bool moves = marked(layout, VERTICES_FRESH, id) || marked(layout, NODES_REGROUPED, vertex->owner) ||
                 node_hint(layout, vertex->owner);
    FOR_EACH_MENTION (mention, layout, vertex->owner) {
        handle constraint = mention_at(layout, mention)->constraint;
        int32_t type = constraint_at(layout, constraint)->type;
        if (type == CONSTRAINT_ORDER ? moves || marked(layout, CONSTRAINTS_NEW, constraint)
                                     : type == CONSTRAINT_PIN && moves)
            return true;
    }
    return false;
}

static bool is_hub(const struct layout *layout, int32_t vertex) {
    return !marked(layout, VERTICES_FRESH, vertex) && vertex_at(layout, vertex)->kind == VERTEX_NODE &&
           !marked(layout, NODES_RELEASED, vertex_at(layout, vertex)->owner) &&
           !marked(layout, NODES_REGROUPED, vertex_at(layout, vertex)->owner) &&
           vertex_busier_than(layout, vertex, HUB_SEGMENTS);
}

/* The vertex that lies `margin` past x. */
static int32_t reach_out(const struct layout *layout, int32_t id, int hand, coord x, int32_t margin) {
    for (int32_t next; (next = beside(vertex_at(layout, id), hand)); id = next)
        if (sign_of(hand) * (vertex_at(layout, next)->x - x) > 0 && margin-- == 0)
            break;
    return id;
}

/* A row that holds a hub is left out unless it has a seed, since the hub would bring all its neighbours. */
static void gather_row(struct layout *layout, int32_t row, struct stretch *stretch, int32_t least_margin,
                       struct int_set *window) {
    int32_t ends[2] = {stretch->seed[LEFT], stretch->seed[RIGHT]};
    if (!ends[LEFT]) {
        int32_t spot = row_spot(layout, row, stretch->x[LEFT], stretch->near);
        ends[LEFT] = ends[RIGHT] = spot ? spot : row_at(layout, row)->vertices.first;
    }
    for (int hand = LEFT; hand <= RIGHT && ends[hand]; hand++)
        ends[hand] = reach_out(layout, ends[hand], hand, stretch->x[hand], least_margin);
    stretch->near = ends[LEFT];
    if (ends[LEFT] && totals_at(layout)->containers)
        stretch_close(layout, ends);
    bool whole = false;
    for (int32_t id = ends[LEFT]; id && !whole; id = id == ends[RIGHT] ? 0 : vertex_at(layout, id)->beside.next) {
        if (!stretch->seed[LEFT] && vertex_busier_than(layout, id, 8 * HUB_SEGMENTS))
            return;
        whole = may_owe_an_order(layout, id);
    }
    if (whole)
        ends[LEFT] = row_at(layout, row)->vertices.first;
    for (int32_t id = ends[LEFT]; id; id = id == ends[RIGHT] && !whole ? 0 : vertex_at(layout, id)->beside.next)
        int_set_add(window, id);
}

struct int_set window_around(struct layout *layout, int_vector seeds, struct window_size size) {
    struct stretches all = {.rows = int_set_new(&layout->arena)};
    const struct int_set *rows = &all.rows;
    FOR_EACH_IN (id, seeds)
        if (vertex_at(layout, id)->serial > 0 && !is_hub(layout, id))
            add_seed(layout, &all, id);
    for (int32_t i = 0, seeded = rows->count; i < seeded; i++) {
        struct stretch own = all.of.items[i];
        for (int32_t step = -2 * size.layers; step <= 2 * size.layers; step++) {
            int32_t row = rows->items[i] + step;
            if (!row_at(layout, row)->vertex_count)
                continue;
            own.x[LEFT] = vertex_at(layout, own.seed[LEFT])->x;
            own.x[RIGHT] = vertex_at(layout, own.seed[RIGHT])->x;
            stretch_over(layout, &all, row, own.x);
        }
    }
    /* Outwards from the rows with seeds, so that each row is entered from the one before. */
    struct int_set queue = int_set_new(&layout->arena), window = int_set_new(&layout->arena);
    for (int32_t i = 0; i < rows->count && all.of.items[i].seed[LEFT]; i++)
        int_set_add(&queue, i);
    FOR_EACH_IN (i, queue) {
        int32_t row = rows->items[i];
        gather_row(layout, row, &all.of.items[i], size.margin, &window);
        for (int way = UP; way <= DOWN; way++) {
            int32_t next = int_set_find(rows, row_beyond(layout, row, way));
            if (next >= 0 && int_set_add(&queue, next))
                all.of.items[next].near = all.of.items[i].near;
        }
    }
    return window;
}
