#include "server/layout/rows/sizes.h"

#include <math.h>

#include "server/layout/model/captions.h"
#include "server/layout/model/records.h"
#include "server/layout/rows/envelope.h"
#include "server/layout/rows/loops.h"
#include "server/layout/rows/rows.h"

/* On screen. */
static const struct point EMPTY_GROUP = {80 * PIXEL, 40 * PIXEL}, EMPTY_LANE = {60 * PIXEL, 60 * PIXEL};
/* Between the tops of parallel flat edges. */
static const coord ARCH_PITCH = 12 * PIXEL;
/* Whatever the options say, two edges side by side stay two lines. */
static const coord LEAST_EDGE_SPACING = 4 * PIXEL;

static bool is_lane_side(const struct layout *layout, const struct vertex *vertex) {
    return is_side(vertex) && node_at(layout, vertex->owner)->kind == KIND_LANE;
}

bool sides_touch(const struct layout *layout, const struct vertex *left, const struct vertex *right) {
    if (!is_lane_side(layout, left) || !is_lane_side(layout, right) || left->owner == right->owner)
        return false;
    return right->kind == VERTEX_LEFT_SIDE || node_is_full_pool(node_at(layout, right->owner));
}

/* One that stands for a port of the group whose inside this is, and so needs no more room than a wire. */
static bool is_terminal_vertex(const struct layout *layout, const struct vertex *vertex) {
    return layout->is_engine && vertex->kind == VERTEX_NODE && node_at(layout, vertex->owner)->twin < 0;
}

coord least_distance(const struct layout *layout, const struct vertex *left, const struct vertex *right) {
    const struct options *options = options_at(layout);
    coord reach = left->reach[RIGHT] + right->reach[LEFT], edges = most(options->edge_spacing, LEAST_EDGE_SPACING);
    if (is_side(left) && sides_touch(layout, left, right)) {
        bool parts_pools = !node_at(layout, left->owner)->parent && !node_at(layout, right->owner)->parent;
        return parts_pools ? options->pool_spacing : 0;
    }
    if (left->kind == VERTEX_LEFT_SIDE || right->kind == VERTEX_RIGHT_SIDE)
        return reach;
    bool solid[2] = {left->kind == VERTEX_NODE || is_side(left), right->kind == VERTEX_NODE || is_side(right)};
    if (is_terminal_vertex(layout, left) && is_terminal_vertex(layout, right))
        return reach + most(edges * 2 / 3, LEAST_EDGE_SPACING);
    solid[LEFT] &= !is_terminal_vertex(layout, left);
    solid[RIGHT] &= !is_terminal_vertex(layout, right);
    if (solid[LEFT] && solid[RIGHT] && is_side(left) == is_side(right))
        return reach + most(options->node_spacing, LEAST_EDGE_SPACING);
    /* Half the spacing on each side of a bend point or a border keeps the nodes around it far enough apart. */
    return reach + (solid[LEFT] || solid[RIGHT] ? most(edges, (options->node_spacing + 1) / 2) : edges);
}

/* The share of the top side from that offset to its next port. */
static double share_after(const struct port *ports, int32_t count, int64_t offset) {
    int64_t next = WHOLE_SIDE;
    for (const struct port *port = ports; port < ports + count; port++)
        next = port->side == SIDE_TOP && port->offset > offset ? least(next, port->offset) : next;
    return (double)(next - offset) / WHOLE_SIDE;
}

coord width_for_title(const struct layout *layout, handle id) {
    const struct node *node = node_at(layout, id);
    int32_t count;
    const struct port *ports = ports_in(has_title(node) ? table_array(&layout->tables[TABLE_PORTS], id) : NULL, &count);
    double share = share_after(ports, count, 0);
    coord widest = 0;
    for (const struct port *port = ports; port < ports + count; port++) {
        share = port->side == SIDE_TOP ? fmax(share, share_after(ports, count, port->offset)) : share;
        widest = most(widest, port->side == SIDE_BOTTOM ? 0 : port->width);
    }
    return node->label_width ? llround((double)(node->label_width + TITLE_MARGIN + widest) / share) : 0;
}

static struct point least_size(const struct layout *layout, handle id) {
    const struct node *node = node_at(layout, id);
    coord title = width_for_title(layout, id);
    struct point asked = turned_size(layout, node->frame.min_width, node->frame.min_height);
    if (node->kind == KIND_LANE)
        return (struct point){most(most(most(EMPTY_LANE.x, title), node_at(layout, node->parent)->padding), asked.x),
                              most(EMPTY_LANE.y + 2 * lane_loop_lift(layout, id), asked.y)};
    bool empty = !node->members.first || node->loop_count;
    struct point own =
        turned_size(layout, most(title, empty ? EMPTY_GROUP.x : PIXEL), node->header + (empty ? EMPTY_GROUP.y : PIXEL));
    return (struct point){most(own.x, asked.x), most(own.y, asked.y)};
}

coord least_breadth(const struct layout *layout, handle container) {
    return least_size(layout, container).x;
}

/* Lanes have no sides in the odd row above the first layer, but they take in the labels and flat edges there,
 * unless they have ports or loops, for which nothing would keep room in that row. */
int32_t node_top_row(const struct layout *layout, const struct node *node) {
    int32_t row = 2 * node->layer[UP];
    return node->kind == KIND_LANE && row_at(layout, row - 1)->open && !totals_at(layout)->lane_margin ? row - 1 : row;
}

struct area node_core(const struct layout *layout, handle id) {
    const struct node *node = node_at(layout, id);
    coord left = vertex_at(layout, node->vertex[UP][LEFT])->x, top = row_at(layout, node_top_row(layout, node))->y;
    if (!is_container(node))
        return area_around((struct point){left, top}, turned_size(layout, node->width, node->height));
    return (struct area){{left, vertex_at(layout, node->vertex[UP][RIGHT])->x},
                         {top - node->inset[UP], row_at(layout, 2 * node->layer[DOWN])->y + node->inset[DOWN]}};
}

/* ---- Nodes and labels ---- */

static void set_offset(struct layout *layout, handle edge, int end, coord offset) {
    int32_t segment = edge_end_segment(layout, edge, end);
    int at = !edge_face(edge_at(layout, edge), end);
    if (segment_at(layout, segment)->offset[at] == offset)
        return;
    segment_edit(layout, segment)->offset[at] = (int32_t)clamp(offset, -INT32_MAX / 2, INT32_MAX / 2);
    mark(layout, SEGMENTS_REORDERED, segment);
}

static void measure_ports(struct layout *layout, const struct envelope *envelope) {
    for (int end = SOURCE; end <= TARGET; end++) {
        FOR_EACH_EDGE (id, layout, envelope->node, end) {
            struct point stub[LONGEST_STUB];
            if (edge_at(layout, id)->port[end] >= 0 && !is_loop(edge_at(layout, id)))
                set_offset(layout, id, end, stub[envelope_stub(layout, envelope, id, end, stub) - 1].x);
        }
    }
}

/* Labels at the ends of its edges stand side by side before a face, and a few deep. They may take half the channel. */
static struct area with_end_labels(const struct layout *layout, handle id, struct area core, struct area outer) {
    struct point largest[2] = {{0, 0}, {0, 0}};
    coord widths[2] = {0, 0}, counts[2] = {0, 0}, flanks = 0;
    for (handle edge = NO_HANDLE; (edge = layout_next_edge(layout, id, edge));) {
        for (int end = SOURCE; end <= TARGET; end++) {
            const struct caption *caption = caption_at(layout, LAYOUT_EDGE, edge, end, AS_NOW);
            if (!caption || edge_at(layout, edge)->end[end] != id)
                continue;
            int face = edge_face(edge_at(layout, edge), end);
            struct point size = turned_size(layout, caption->size.x, caption->size.y);
            largest[face] = (struct point){most(largest[face].x, size.x), most(largest[face].y, size.y)};
            widths[face] += size.x + END_LABEL_ROOM;
            counts[face]++;
            /* A flat edge or a loop may leave by either flank. */
            coord beside =
                edge_at(layout, edge)->leg[1] || is_loop(edge_at(layout, edge)) ? size.x + LABEL_CLEARANCE : 0;
            flanks = most(flanks, beside);
        }
    }
    outer = (struct area){{outer.x[LEFT] - flanks, outer.x[RIGHT] + flanks}, {outer.y[UP], outer.y[DOWN]}};
    for (int face = UP; face <= DOWN; face++) {
        if (!counts[face])
            continue;
        coord half = most(widths[face] / 2, largest[face].x + END_LABEL_ROOM);
        coord depth = least((counts[face] + 1) / 2, 3) * (largest[face].y + END_LABEL_ROOM) -
                      options_at(layout)->layer_spacing / 2;
        struct point corner = {half, core.y[face] + sign_of(face) * most(0, depth)};
        outer = area_joined(outer, area_between(corner, (struct point){-half, 0}));
    }
    return outer;
}

static void measure_node(struct layout *layout, handle id) {
    const struct node *node = node_at(layout, id);
    struct arena_mark start = arena_mark(&layout->arena);
    struct area core = area_around((struct point){0, 0}, turned_size(layout, node->width, node->height));
    struct envelope envelope = envelope_around(layout, id, core);
    struct area outer =
        totals_at(layout)->captioned ? with_end_labels(layout, id, core, envelope.outer) : envelope.outer;
    int32_t row = 2 * node->layer[UP];
    vertex_resize(layout, node->vertex[UP][LEFT], (coord[]){-outer.x[LEFT], outer.x[RIGHT]},
                  (coord[]){-outer.y[UP], outer.y[DOWN]});
    if (core.y[DOWN] > row_at(layout, row)->core) {
        row_edit(layout, row)->core = core.y[DOWN];
        mark(layout, ROWS_TO_STACK, row_index(row));
    }
    if (node_has_fittings(layout, id)) {
        measure_ports(layout, &envelope);
        mark(layout, ROWS_CHANGED, row_index(row));
    }
    if (node->shape != ((const struct node *)table_committed(&layout->tables[TABLE_NODES], id))->shape)
        mark(layout, VERTICES_MOVED, node->vertex[UP][LEFT]);

    arena_release(&layout->arena, start);
}

/* A label stands to the right of its edge, or above the apex of a flat one. */
static void measure_edge(struct layout *layout, handle id) {
    const struct edge *edge = edge_at(layout, id);
    for (int end = SOURCE; end <= TARGET; end++) {
        /* A container's stub is taken to run just outside its side, wherever exactly its ring lies. */
        int hand = stub_flank(layout, id, end, edge_face(edge, end));
        if (edge->port[end] < 0 || is_container(node_at(layout, edge->end[end])))
            set_offset(layout, id, end, hand < 0 ? 0 : sign_of(hand) * most(options_at(layout)->edge_spacing, PIXEL));
    }
    if (!edge->label_vertex)
        return;
    struct point size =
        has_label(edge) ? turned_size(layout, edge->label_width, edge->label_height) : (struct point){0, 0};
    coord half = size.y ? (size.y + 1) / 2 + LABEL_CLEARANCE / 2 : 0, wing = most((size.x + 1) / 2, LABEL_CLEARANCE);
    coord reach[2] = {edge->leg[1] ? wing : 0, edge->leg[1] ? wing : size.x ? size.x + LABEL_CLEARANCE + 1 : 0};
    int32_t twins;
    bool arches = edge->leg[1] && !size.y && !is_orthogonal(layout);
    coord lowered = arches ? edge_twin_rank(layout, id, &twins) * ARCH_PITCH : 0;
    vertex_resize(layout, edge->label_vertex, reach, (coord[]){half, half + lowered});
    mark(layout, VERTICES_TO_PLACE, edge->label_vertex);
}

void sizes_measure_nodes(struct layout *layout) {
    FOR_EACH_IN (id, layout->marks[EDGES_TO_CHAIN])
        if (edge_at(layout, id)->serial > 0 && edge_at(layout, id)->leg[0])
            measure_edge(layout, id);
    FOR_EACH_IN (id, layout->marks[NODES_RESHAPED])
        if (is_plain_node(layout, id))
            measure_node(layout, id);
}

/* ---- Containers ---- */

/* How far its envelope reaches beyond a container on each side. It is furthest when the container is smallest. */
static struct area margins_of(struct layout *layout, handle id) {
    struct area core = area_around((struct point){0, 0}, least_size(layout, id));
    struct area outer = envelope_around(layout, id, core).outer;
    coord drift = group_loop_drift(layout, id);
    return (struct area){{core.x[LEFT] - outer.x[LEFT], outer.x[RIGHT] - core.x[RIGHT]},
                         {core.y[UP] - outer.y[UP] + drift, outer.y[DOWN] - core.y[DOWN] + drift}};
}

/* How far in from that border members must keep, to clear the ports on it. */
static coord port_depth(const struct layout *layout, handle id, enum side side) {
    int32_t count;
    const struct port *ports = ports_in(table_array(&layout->tables[TABLE_PORTS], id), &count);
    coord depth = 0;
    for (int32_t i = 0; i < count; i++) {
        struct point size = turned_size(layout, ports[i].width, ports[i].height);
        if (turned_side(layout, (enum side)ports[i].side) == side && size.x && size.y)
            depth = most(depth, (side <= SIDE_BOTTOM ? size.y : size.x) / 2 + 2 * LABEL_CLEARANCE);
    }
    return depth;
}

static coord header_on(const struct layout *layout, const struct node *node, enum side side) {
    bool turned = node->kind == KIND_LANE && flows_sideways(layout);
    return turned_side(layout, turned ? SIDE_LEFT : SIDE_TOP) == side ? node->header : 0;
}

static coord padding_in_frame(const struct layout *layout, const struct node *node, enum side side) {
    enum side on_screen = SIDE_TOP;
    while (turned_side(layout, on_screen) != side)
        on_screen++;
    return padding_on(node, on_screen);
}

/* From a container's top or bottom to its members. */
static coord border_depth(const struct layout *layout, handle id, int end) {
    enum side side = end == UP ? SIDE_TOP : SIDE_BOTTOM;
    return most(padding_in_frame(layout, node_at(layout, id), side) + header_on(layout, node_at(layout, id), side),
                port_depth(layout, id, side));
}

static coord tallest_between(const struct layout *layout, const struct node *node, int end) {
    coord extent = 0;
    if (end == UP && !is_layer_row(node_top_row(layout, node)))
        return row_at(layout, node_top_row(layout, node))->extent[UP];
    for (int32_t id = vertex_at(layout, node->vertex[end][LEFT])->beside.next; id != node->vertex[end][RIGHT];
         id = vertex_at(layout, id)->beside.next)
        if (!is_lane_side(layout, vertex_at(layout, id)))
            extent = most(extent, vertex_at(layout, id)->extent[end]);
    return extent;
}

static void set_insets(struct layout *layout, handle id, const coord inset[2]) {
    const struct node *node = node_at(layout, id);
    if (node->inset[UP] == inset[UP] && node->inset[DOWN] == inset[DOWN])
        return;
    node_edit(layout, id)->inset[UP] = inset[UP];
    node_edit(layout, id)->inset[DOWN] = inset[DOWN];
}

static bool has_edge_towards(const struct layout *layout, int32_t vertex, int way) {
    FOR_EACH_SEGMENT (segment, layout, vertex, way)
        if (segment_at(layout, segment)->edge)
            return true;
    return false;
}

/* What must be added at the left of the row under its header for the title to fit between the edges that come through
 * there, however tightly that row is packed. `reach` is that of its sides. */
static coord room_for_title(const struct layout *layout, const struct node *node, int end, coord reach) {
    if (!has_title(node) || !header_on(layout, node, end == UP ? SIDE_TOP : SIDE_BOTTOM))
        return 0;
    coord wanted = node->label_width + TITLE_MARGIN + (is_orthogonal(layout) ? 0 : TITLE_MARGIN / 2), first = 0,
          gap = 0, widest = 0;
    struct vertex before = {.kind = VERTEX_LEFT_SIDE, .reach = {0, reach}};
    for (int32_t id = vertex_at(layout, node->vertex[end][LEFT])->beside.next; id != node->vertex[end][RIGHT];
         id = before.beside.next) {
        gap += least_distance(layout, &before, vertex_at(layout, id));
        before = *vertex_at(layout, id);
        if (has_edge_towards(layout, id, end)) {
            first = first ? first : gap;
            widest = most(widest, gap);
            gap = 0;
        }
    }
    return first && most(widest, gap + before.reach[RIGHT] + reach) < wanted ? wanted - first : 0;
}

static void resize_side(struct layout *layout, handle id, int hand, struct area margins, bool every_row) {
    const struct node *node = node_at(layout, id);
    coord reach[2], lane_margin = node->kind == KIND_LANE ? totals_at(layout)->lane_margin : 0;
    reach[hand] = node->kind == KIND_LANE ? lane_margin : margins.x[hand];
    reach[!hand] = most(padding_in_frame(layout, node, hand == LEFT ? SIDE_LEFT : SIDE_RIGHT),
                        (options_at(layout)->node_spacing + 1) / 2) +
                   lane_margin + header_on(layout, node, hand == LEFT ? SIDE_LEFT : SIDE_RIGHT);
    reach[!hand] = most(reach[!hand], port_depth(layout, id, hand == LEFT ? SIDE_LEFT : SIDE_RIGHT));
    for (int32_t side = node->vertex[UP][hand], last = node->vertex[DOWN][hand]; side;
         side = every_row || side == last ? side_beyond(layout, side, DOWN) : last) {
        coord extent[2];
        for (int end = UP; end <= DOWN; end++)
            extent[end] = side == node->vertex[end][hand] ? node->inset[end] + margins.y[end] : 0;
        extent[UP] = is_layer_row(node_top_row(layout, node)) ? extent[UP] : 0;
        /* Loops stay within the last band, where no other edge can cross their labels. */
        if (node->loop_count && side == last)
            extent[UP] = most(extent[UP], least_size(layout, id).y + margins.y[UP] - node->inset[DOWN]);
        coord title = 0;
        for (int end = UP; end <= DOWN && hand == LEFT; end++)
            title += side == node->vertex[end][LEFT] ? room_for_title(layout, node, end, reach[RIGHT]) : 0;
        vertex_resize(layout, side, (coord[]){reach[LEFT], reach[RIGHT] + title}, extent);
    }
}

static bool least_size_changed(const struct node *node, const struct node *old) {
    return node->frame.min_width != old->frame.min_width || node->frame.min_height != old->frame.min_height;
}

static void resize_sides(struct layout *layout, handle id, struct area margins, bool every_row) {
    const struct node *node = node_at(layout, id), *old = table_committed(&layout->tables[TABLE_NODES], id);
    for (int hand = LEFT; hand <= RIGHT; hand++) {
        resize_side(layout, id, hand, margins, every_row);
        if ((node->kind == KIND_LANE && layout->change.lanes_changed) || node->label_width != old->label_width ||
            node->header != old->header || least_size_changed(node, old) || !node->members.first != !old->members.first)
            mark(layout, VERTICES_TO_PLACE, node->vertex[UP][hand]);
    }
}

/* Rows lie at least the layer spacing apart; what a container lacks beyond that is added to its ends. */
static coord missing_length(const struct layout *layout, handle id, const coord inset[2]) {
    const struct node *node = node_at(layout, id);
    coord length = inset[UP] + inset[DOWN] + (node->layer[DOWN] - node->layer[UP]) * options_at(layout)->layer_spacing;
    return most(0, least_size(layout, id).y - length);
}

static void measure_group(struct layout *layout, handle id) {
    const struct node *node = node_at(layout, id);
    coord inset[2];
    for (int end = UP; end <= DOWN; end++)
        inset[end] = tallest_between(layout, node, end) + border_depth(layout, id, end);
    coord missing = missing_length(layout, id, inset);
    set_insets(layout, id, (coord[]){inset[UP] + missing / 2, inset[DOWN] + (missing + 1) / 2});
    resize_sides(layout, id, margins_of(layout, id), true);
}

static coord headers_above(const struct layout *layout, const struct node *lane, int end) {
    coord sum = 0;
    for (handle id = lane->parent; id; id = node_at(layout, id)->parent)
        sum += header_on(layout, node_at(layout, id), end == UP ? SIDE_TOP : SIDE_BOTTOM);
    return sum;
}

/* All lanes start and end on one line, but for the headers of the pools around them. */
static void measure_lanes(struct layout *layout, int_vector lanes) {
    struct area *margins = TAKE(&layout->arena, struct area, lanes.count);
    coord outermost[2] = {0, 0}, margin = 0;
    for (int32_t i = 0; i < lanes.count; i++) {
        margins[i] = margins_of(layout, lanes.items[i]);
        margin = most(margin, most(margins[i].x[LEFT], margins[i].x[RIGHT]));
        margin = most(margin, node_has_fittings(layout, lanes.items[i]) ? PIXEL : 0);
    }
    bool margin_changed = margin != totals_at(layout)->lane_margin;
    totals_edit(layout)->lane_margin = margin;
    for (int32_t i = 0; i < lanes.count; i++) {
        const struct node *lane = node_at(layout, lanes.items[i]);
        for (int end = UP; end <= DOWN; end++)
            outermost[end] =
                most(outermost[end], most(tallest_between(layout, lane, end),
                                          least_size(layout, lanes.items[i]).y / 2 -
                                              padding_in_frame(layout, lane, end == UP ? SIDE_TOP : SIDE_BOTTOM)) +
                                         border_depth(layout, lanes.items[i], end) + headers_above(layout, lane, end));
    }
    for (int32_t i = 0; i < lanes.count; i++) {
        handle id = lanes.items[i];
        const struct node *lane = node_at(layout, id), *old = table_committed(&layout->tables[TABLE_NODES], id);
        set_insets(layout, id,
                   (coord[]){outermost[UP] - headers_above(layout, lane, UP),
                             outermost[DOWN] - headers_above(layout, lane, DOWN)});
        bool every_row = margin_changed || layout->change.lanes_changed || is_respaced(layout) ||
                         layout->change.cleared || lane->layer[UP] != old->layer[UP] ||
                         lane->layer[DOWN] != old->layer[DOWN];
        resize_sides(layout, id, margins[i], every_row);
    }
}

/* Their sizes depend on their own records, and on what stands in their first and last row. */
static bool lanes_may_change(const struct layout *layout) {
    handle first = totals_at(layout)->lanes.first;
    const struct node *lane = node_at(layout, first), *old = table_committed(&layout->tables[TABLE_NODES], first);
    const int32_t ends[] = {2 * lane->layer[UP], 2 * lane->layer[DOWN]};
    bool may = layout->change.lanes_changed || layout->change.cleared || is_respaced(layout) ||
               totals_at(layout)->lane_margin || lane->layer[UP] != old->layer[UP] ||
               lane->layer[DOWN] != old->layer[DOWN] || row_at(layout, ends[UP] - 1)->open;
    const int32_t rows[] = {ends[UP] - 1, ends[UP], ends[DOWN]};
    for (int i = 0; i < 3; i++)
        may |= marked(layout, ROWS_CHANGED, row_index(rows[i]));
    FOR_EACH_IN (id, layout->marks[NODES_RESHAPED]) {
        const struct node *node = node_at(layout, id);
        if (node->kind == KIND_LANE)
            may |= node_has_fittings(layout, id);
        else if (marked(layout, NODES_REGROUPED, id))
            may |= node->layer[UP] == lane->layer[UP] || node->layer[DOWN] == lane->layer[DOWN];
    }
    return may;
}

int_vector sizes_measure_containers(struct layout *layout) {
    int_vector measured = {0};
    if (!totals_at(layout)->containers)
        return measured;
    struct arena_mark start = arena_mark(&layout->arena);
    FOR_EACH_OF (id, containers_around(layout, AS_VECTOR(layout->marks[NODES_RESHAPED]))) {
        if (node_at(layout, id)->kind == KIND_GROUP) {
            measure_group(layout, id);
            PUSH(&layout->change_arena, measured, id);
        }
    }
    int_vector lanes = lanes_may_change(layout) ? lanes_in_order(layout) : (int_vector){0};
    if (lanes.count)
        measure_lanes(layout, lanes);
    FOR_EACH_IN (id, lanes)
        PUSH(&layout->change_arena, measured, id);
    arena_release(&layout->arena, start);
    return measured;
}
