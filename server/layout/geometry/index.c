#include "server/layout/geometry/index.h"

#include <string.h>

#include "server/layout/geometry/drawn.h"
#include "server/layout/geometry/rtree.h"

/* A stretch ends before its box gets so wide both ways, or at so many points. Shorter ones answer more exactly, and
 * take more memory. */
static const coord WIDEST_STRETCH = 256 * PIXEL;
enum { LONGEST_STRETCH = 12 };
/* A change that wrote more than one record in so many is quicker packed afresh. */
enum { REBUILD_SHARE = 3 };

static enum table_id table_of(enum layout_record kind) {
    return kind == LAYOUT_NODE ? TABLE_NODES : TABLE_EDGES;
}

static int32_t serial_of(const struct layout *layout, enum layout_record kind, handle id) {
    return *(const int32_t *)table_read(&layout->tables[table_of(kind)], id);
}

/* ---- The slots of one record ---- */

typedef VECTOR(struct rtree_item) item_vector;

/* Walks a record's slots while they are given their new pieces. */
struct filler {
    struct layout *layout;
    enum layout_record kind;
    handle record;
    int32_t previous, slot;
    item_vector *to_pack; /* where new slots wait, or NULL if they go into the trees at once */
};

static const struct index_slot *slot_at(const struct layout *layout, int32_t id) {
    return index_read(layout, INDEX_SLOTS, AS_NOW, id);
}

static struct index_slot *slot_edit(struct layout *layout, int32_t id) {
    return index_write(layout, INDEX_SLOTS, id);
}

static struct stock *slot_stock(struct layout *layout) {
    return &((struct index_head *)index_write(layout, INDEX_HEAD, 0))->slots;
}

static void link_next(struct filler *filler, int32_t slot) {
    if (filler->previous)
        slot_edit(filler->layout, filler->previous)->next = slot;
    else
        *(int32_t *)index_write(filler->layout, INDEX_FIRSTS, 2 * filler->record + (int32_t)filler->kind) = slot;
}

static void fill_new_slot(struct filler *filler, struct cover cover, int32_t first, int32_t last) {
    struct layout *layout = filler->layout;
    struct stock *stock = slot_stock(layout);
    int32_t id = stock->first_free ? stock->first_free : ++stock->highest;
    stock->first_free = stock->first_free ? slot_at(layout, id)->next : 0;
    *slot_edit(layout, id) = (struct index_slot){filler->record, .first = first, .last = last};
    link_next(filler, id);
    filler->previous = id;
    if (filler->to_pack)
        PUSH(&layout->arena, *filler->to_pack, (struct rtree_item){cover, id});
    else
        rtree_insert(layout, filler->kind, (struct rtree_item){cover, id});
}

static void fill(struct filler *filler, struct area area, int32_t first, int32_t last) {
    if (!filler->slot) {
        fill_new_slot(filler, cover_of(area), first, last);
        return;
    }
    const struct index_slot *slot = slot_at(filler->layout, filler->slot);
    if (slot->first != first || slot->last != last)
        *slot_edit(filler->layout, filler->slot) =
            (struct index_slot){slot->record, slot->next, slot->leaf, first, last};
    rtree_move(filler->layout, filler->kind, (struct rtree_item){cover_of(area), filler->slot});
    filler->previous = filler->slot;
    filler->slot = slot->next;
}

static void free_other_slots(struct filler *filler) {
    if (filler->slot)
        link_next(filler, 0);
    for (int32_t id = filler->slot, next; id; id = next) {
        next = slot_at(filler->layout, id)->next;
        rtree_remove(filler->layout, id);
        *slot_edit(filler->layout, id) = (struct index_slot){.next = slot_stock(filler->layout)->first_free};
        slot_stock(filler->layout)->first_free = id;
    }
}

/* What may be a spline is cut only at its joints, so that the index need not know the routing. */
int32_t index_stretch_end(const struct point *points, int32_t count, int32_t first, struct area *hull) {
    int32_t step = count % 3 == 1 ? 3 : 1, last = first;
    *hull = area_between(points[first], points[first]);
    for (; last + step < count && last - first < LONGEST_STRETCH; last += step) {
        struct area wider = area_joined(*hull, points_hull(points + last + 1, step));
        if (last > first && least(wider.x[RIGHT] - wider.x[LEFT], wider.y[DOWN] - wider.y[UP]) > WIDEST_STRETCH)
            break;
        *hull = wider;
    }
    return last;
}

static void fill_edge(struct filler *filler) {
    point_vector route = drawn_route(filler->layout, filler->record);
    struct area area;
    for (int32_t first = 0, last; first + 1 < route.count; first = last) {
        last = index_stretch_end(route.items, route.count, first, &area);
        fill(filler, area, first, last);
    }
    for (enum edge_label which = 0; which < EDGE_LABEL_COUNT; which++)
        if (drawn_edge_label(filler->layout, filler->record, which, &area))
            fill(filler, area, 0, 0);
}

static void put(struct layout *layout, enum layout_record kind, handle id, item_vector *to_pack) {
    const int32_t *first = index_read(layout, INDEX_FIRSTS, AS_NOW, 2 * id + (int32_t)kind);
    struct filler filler = {layout, kind, id, 0, *first, to_pack};
    if (serial_of(layout, kind, id) > 0 && kind == LAYOUT_NODE && !is_hidden(node_at(layout, id)))
        fill(&filler, drawn_node_hull(layout, id), 0, 0);
    else if (serial_of(layout, kind, id) > 0 && kind == LAYOUT_EDGE)
        fill_edge(&filler);
    free_other_slots(&filler);
}

void index_put_node(struct layout *layout, handle node) {
    put(layout, LAYOUT_NODE, node, NULL);
}

void index_put_edge(struct layout *layout, handle edge) {
    put(layout, LAYOUT_EDGE, edge, NULL);
}

/* ---- All records ---- */

void index_rebuild(struct layout *layout) {
    const struct table *firsts = &layout->index[INDEX_FIRSTS];
    *(struct index_head *)index_write(layout, INDEX_HEAD, 0) = (struct index_head){0};
    for (int32_t i = 0; (i = table_next(firsts, i)) < table_size(firsts); i++)
        if (*(const int32_t *)table_read(firsts, i))
            *(int32_t *)index_write(layout, INDEX_FIRSTS, i) = 0;
    for (enum layout_record kind = LAYOUT_NODE; kind <= LAYOUT_EDGE; kind++) {
        struct arena_mark start = arena_mark(&layout->arena);
        int32_t count = highest(layout, table_of(kind)), room = count + count / 4;
        item_vector items = {TAKE(&layout->arena, struct rtree_item, room), 0, room};
        for (handle id = 1; id <= count; id++)
            put(layout, kind, id, &items);
        rtree_pack(layout, kind, items.items, items.count);
        arena_release(&layout->arena, start);
    }
}

void index_update(struct layout *layout) {
    const struct table *tables = layout->tables;
    int32_t written = tables[TABLE_NODES].written.count + tables[TABLE_EDGES].written.count;
    bool is_untouched = !layout->index[INDEX_HEAD].written.count;
    if (is_untouched && written > (highest(layout, TABLE_NODES) + highest(layout, TABLE_EDGES)) / REBUILD_SHARE) {
        index_rebuild(layout);
        return;
    }
    FOR_EACH_IN (id, tables[TABLE_NODES].written)
        index_put_node(layout, id);
    FOR_EACH_IN (id, tables[TABLE_PORTS].written)
        index_put_node(layout, id);
    FOR_EACH_IN (id, tables[TABLE_EDGES].written)
        index_put_edge(layout, id);
    FOR_EACH_IN (id, tables[TABLE_ROUTES].written)
        if (!id_set_has(&tables[TABLE_EDGES].written, id))
            index_put_edge(layout, id);
}

/* ---- Asking ---- */

bool index_pieces_in(struct layout *layout, enum layout_record kind, enum layout_moment moment, struct area area,
                     int32_t limit, piece_vector *pieces) {
    enum { USUAL = 64 };
    int32_t room[USUAL];
    int_vector slots = {room, 0, USUAL};
    bool is_whole = rtree_search(layout, kind, moment, cover_of(area), limit, &slots);
    FOR_EACH_IN (id, slots) {
        const struct index_slot *slot = index_read(layout, INDEX_SLOTS, moment, id);
        if (layout->change.hides_regions && head_at(layout, table_of(kind), slot->record)->region > HOME)
            continue;
        if (moment == AS_COMMITTED || serial_of(layout, kind, slot->record) > 0)
            PUSH(&layout->arena, *pieces, (struct piece){slot->record, slot->first, slot->last});
    }
    return is_whole;
}

void index_sort_pieces(struct layout *layout, enum layout_record kind, piece_vector pieces) {
    struct arena_mark start = arena_mark(&layout->arena);
    struct keyed *order = TAKE(&layout->arena, struct keyed, pieces.count);
    struct piece *unsorted = TAKE(&layout->arena, struct piece, pieces.count);
    for (int32_t i = 0; i < pieces.count; i++) {
        unsorted[i] = pieces.items[i];
        order[i] =
            (struct keyed){(int64_t)serial_of(layout, kind, unsorted[i].record) * INT32_MAX + unsorted[i].last, i};
    }
    sort_keyed(&layout->arena, order, pieces.count);
    for (int32_t i = 0; i < pieces.count; i++)
        pieces.items[i] = unsorted[order[i].item];
    arena_release(&layout->arena, start);
}

static int_vector records_in(struct layout *layout, enum layout_record kind, struct area area) {
    piece_vector pieces = {0};
    int_vector records = {0};
    index_pieces_in(layout, kind, AS_NOW, area, INT32_MAX, &pieces);
    index_sort_pieces(layout, kind, pieces);
    for (int32_t i = 0; i < pieces.count; i++)
        if (!i || pieces.items[i].record != pieces.items[i - 1].record)
            PUSH(&layout->arena, records, pieces.items[i].record);
    return records;
}

int_vector index_nodes_in(struct layout *layout, struct area area) {
    return records_in(layout, LAYOUT_NODE, area);
}

int_vector index_edges_in(struct layout *layout, struct area area) {
    return records_in(layout, LAYOUT_EDGE, area);
}
