#include "server/layout/route/anchors.h"

#include <stdlib.h>

#include "server/layout/geometry/outline.h"
#include "server/layout/model/records.h"
#include "server/layout/route/ends.h"
#include "server/layout/route/walls.h"
#include "server/layout/rows/rows.h"
#include "server/layout/rows/sizes.h"
#include "server/layout/solve/spacing.h"

/* Between two edges at a face, square to their direction. Slanting ones take up to twice that of the outline. */
static const double PITCH = 11 * PIXEL, LEAST_PITCH = 5 * PIXEL;
/* An edge keeps this far from a corner and from the middle of a side, which the other face's edges share. */
static const double CORNER_CLEARANCE = 4 * PIXEL, MIDDLE_CLEARANCE = 5 * PIXEL;
/* One that leaves by the side passes the next node this far off. */
static const double PASSING_CLEARANCE = 7 * PIXEL, LOOP_CLEARANCE = 9 * PIXEL;
/* An edge with a smaller slope to a box's face than this meets its side instead. */
static const double FLAT_SLOPE = 0.54;
/* Edges aim at a point this share of the layer spacing behind the centre, which fans them out over the face. */
static const double LEVER = 0.3;
/* Towards a bend point they go so many times as far; at a hub, half way out for so many half faces. */
static const double BEND_LEVER = 2.5, HUB_REACH = 3;
/* An upright edge gives way to others so much less. */
static const double UPRIGHT_WEIGHT = 1000;
/* To be upright, it meets a face at most so far from the middle. */
static const coord FARTHEST_UPRIGHT = 10 * PIXEL;

/* An edge past a label takes this share of the slant between its nodes' centres, and may use this much of a face. */
static const double SLANT_SHARE = 0.7, SPAN_SHARE = 0.92;

struct end {
    int32_t segment;
    struct vector aim; /* from the centre to the next vertex, with y towards the face */
    double slope;      /* that it would have between the two faces */
    double place, pitch;
    bool is_in_line; /* it has a label next, past which it would run straight from `line` on the face */
    bool bends;      /* it has a bend point next, towards which it should set out early */
    bool is_upright; /* it runs along the flow from `line` */
    double line;
};

struct face {
    struct layout *layout;
    int32_t vertex;
    int way;
    struct outline outline;
    double span;      /* how far from the middle a lone edge meets the face itself */
    double limits[2]; /* the last places to the LEFT and RIGHT */
    struct end ends[MOST_SPREAD];
    int32_t count;
    bool is_hub; /* it has too many ends to spread, and only one is listed */
};

static bool face_is_spread(const struct layout *layout, int32_t vertex, int way) {
    int32_t count = 0;
    FOR_EACH_SEGMENT (segment, layout, vertex, way)
        if (++count > MOST_SPREAD)
            return false;
    return true;
}

static bool is_on_container(const struct face *face) {
    return is_side(vertex_at(face->layout, face->vertex));
}

/* The nearest x at which that container can be met. */
static coord x_on_container(const struct layout *layout, handle container, coord x) {
    struct area core = node_core(layout, container);
    coord middle = area_centre(core).x, half = face_half_span(layout, container, core);
    return clamp(x, middle - half, middle + half);
}

/* The slant, as x over y away from the face, at which the edge should pass a label to go on straight beyond it. */
static double slant_past(const struct face *face, const struct vertex *label, struct point at) {
    const struct layout *layout = face->layout;
    const struct segment *segment = segment_at(layout, label->segments[face->way].first);
    const struct vertex *beyond = vertex_at(layout, segment->end[face->way]);
    struct point from = area_centre(face->outline.solid.area), to = passage_point(layout, beyond);
    to.x += segment->offset[face->way];
    double slant = SLANT_SHARE * (double)(to.x - from.x) / greater(1, fabs((double)(to.y - from.y)));
    double span = 0, depth = fabs((double)(to.y - at.y));
    if (beyond->kind == VERTEX_NODE && !node_has_fittings(layout, beyond->owner) &&
        node_at(layout, beyond->owner)->shape == SHAPE_BOX) {
        struct area core = node_core(layout, beyond->owner);
        span = SPAN_SHARE * (double)face_half_span(layout, beyond->owner, core);
        depth = fabs((double)(core.y[!face->way] - at.y));
    }
    double run = (double)(to.x - at.x);
    return greater(run - span, lesser(run + span, slant * depth)) / greater(1, depth);
}

static bool is_bare_box(const struct layout *layout, const struct vertex *vertex) {
    return vertex->kind == VERTEX_NODE && node_at(layout, vertex->owner)->shape == SHAPE_BOX &&
           !node_has_fittings(layout, vertex->owner);
}

/* Between boxes that are nearly in line a slight slant looks like a slip. Both ends find the same x to run at. */
static bool find_upright(const struct face *face, const struct vertex *next, double *place) {
    const struct layout *layout = face->layout;
    const struct vertex *own = vertex_at(layout, face->vertex), *far = next;
    if (is_passage(next) && !is_layer_row(next->row))
        far = vertex_at(layout, segment_at(layout, next->segments[face->way].first)->end[face->way]);
    coord x = next->kind == VERTEX_LABEL ? next->x : midway(least(own->x, far->x), most(own->x, far->x));
    *place = (double)(x - own->x);
    return llabs(x - own->x) <= least(FARTHEST_UPRIGHT, own->reach[LEFT] / 2) &&
           llabs(x - far->x) <= least(FARTHEST_UPRIGHT, far->reach[LEFT] / 2) && is_bare_box(layout, own) &&
           is_bare_box(layout, far);
}

static struct end read_end(const struct face *face, int32_t id) {
    struct layout *layout = face->layout;
    const struct segment *segment = segment_at(layout, id);
    const struct vertex *far = vertex_at(layout, segment->end[face->way]);
    struct point centre = area_centre(face->outline.solid.area), to = passage_point(layout, far);
    to.x += segment->offset[face->way];
    if (is_side(far) && !segment->offset[face->way]) {
        coord own = centre.x, other = area_centre(node_core(layout, far->owner)).x;
        if (is_on_container(face))
            own = midway(x_on_container(layout, far->owner, own),
                         x_on_container(layout, vertex_at(layout, face->vertex)->owner, other));
        to.x = x_on_container(layout, far->owner, own);
    }
    struct end end = {.segment = id,
                      .aim = {(double)(to.x - centre.x), greater(1, sign_of(face->way) * (double)(to.y - centre.y))}};
    double rise = end.aim.y - face->outline.half.y, run = fabs(end.aim.x) - 0.8 * face->span;
    if (!is_passage(far)) {
        rise -= (double)far->extent[!face->way];
        run -= far->kind == VERTEX_NODE ? 0.6 * (double)far->reach[end.aim.x < 0] : 0;
    }
    end.bends = far->kind == VERTEX_BEND && is_layer_row(far->row);
    end.slope = greater(1, rise) / greater(1, run);
    end.is_upright = !face->is_hub && find_upright(face, far, &end.line);
    end.is_in_line = !end.is_upright && far->kind == VERTEX_LABEL &&
                     !is_side(vertex_at(layout, segment_at(layout, far->segments[face->way].first)->end[face->way]));
    if (end.is_in_line)
        end.line = end.aim.x - rise * slant_past(face, far, to);
    return end;
}

static bool stands_before(const struct face *face, const struct end *a, const struct end *b) {
    const struct segment *first = segment_at(face->layout, a->segment), *second = segment_at(face->layout, b->segment);
    if (first->end[face->way] != second->end[face->way])
        return vertex_at(face->layout, first->end[face->way])->key <
               vertex_at(face->layout, second->end[face->way])->key;
    if (a->aim.x != b->aim.x)
        return a->aim.x < b->aim.x;
    int32_t twins;
    return edge_twin_rank(face->layout, first->edge, &twins) < edge_twin_rank(face->layout, second->edge, &twins);
}

static bool is_free_end(const struct face *face, int32_t id) {
    const struct segment *segment = segment_at(face->layout, id);
    if (!segment->edge)
        return false;
    const struct edge *edge = edge_at(face->layout, segment->edge);
    int end = edge_end_at(face->layout, segment, !face->way);
    return edge->port[end] < 0 && !edge->flank[end];
}

/* Reads the face's free ends from left to right; or only the one, if there are too many. */
static void read_ends(struct face *face, int32_t own) {
    face->is_hub = !face_is_spread(face->layout, face->vertex, face->way);
    if (face->is_hub) {
        face->ends[face->count++] = read_end(face, own);
        return;
    }
    FOR_EACH_SEGMENT (id, face->layout, face->vertex, face->way) {
        if (id != own && !is_free_end(face, id))
            continue;
        struct end end = read_end(face, id);
        int32_t place = face->count++;
        for (; place && stands_before(face, &end, &face->ends[place - 1]); place--)
            face->ends[place] = face->ends[place - 1];
        face->ends[place] = end;
    }
}

/* How far round that side the edges may go, so that the outermost, which is the flattest, clears the neighbours. */
static double side_limit(const struct face *face, int hand, const struct neighbours *neighbours) {
    const struct outline *outline = &face->outline;
    const struct end *outermost = &face->ends[hand == LEFT ? 0 : face->count - 1];
    double run = sign_of(hand) * outermost->aim.x - outline->half.x, height = MIDDLE_CLEARANCE;
    if (run <= 0 || first_flat_edge(face->layout, face->vertex, hand))
        return 0;
    struct point centre = area_centre(outline->solid.area);
    double slope = lesser(outermost->aim.y / fabs(outermost->aim.x), outermost->slope);
    for (int32_t i = 0; i < neighbours->count; i++) {
        struct solid solid = neighbours->solids[i].solid;
        double gap = (double)(sign_of(hand) * (solid.area.x[!hand] - centre.x)) - outline->half.x;
        gap += solid.shape == SHAPE_BOX ? 0 : 0.3 * (double)(solid.area.x[RIGHT] - solid.area.x[LEFT]);
        double top = (double)(sign_of(face->way) * (solid.area.y[face->way] - centre.y));
        height = greater(height, top + PASSING_CLEARANCE - slope * gap);
    }
    bool fits = height <= outline->half.y - (outline->solid.shape == SHAPE_BOX ? CORNER_CLEARANCE : 0);
    return fits ? outline_place_at_height(outline, height) : 0;
}

static double wanted_place(const struct face *face, const struct end *end) {
    const struct outline *outline = &face->outline;
    if (is_on_container(face))
        return greater(-face->span, lesser(face->span, end->aim.x));
    if (end->is_upright)
        return end->line;
    double limit = face->limits[end->aim.x > 0], ray = fabs(outline_place_towards(outline, end->aim));
    double lever = outline->half.y + LEVER * (double)most(PIXEL, options_at(face->layout)->layer_spacing);
    double shift = fabs(end->aim.x) / end->aim.y * lever * (end->bends ? BEND_LEVER : 1), place = ray;
    if (outline->solid.shape == SHAPE_BOX && limit > outline->half.x && end->slope < FLAT_SLOPE)
        place = greater(ray, outline->half.x + CORNER_CLEARANCE);
    else if (outline->solid.shape == SHAPE_BOX && end->is_in_line)
        return greater(-SPAN_SHARE * face->span, lesser(SPAN_SHARE * face->span, end->line));
    else if (outline->solid.shape == SHAPE_BOX && face->is_hub)
        place = face->span * shift / (shift + HUB_REACH * face->span);
    else if (outline->solid.shape == SHAPE_BOX)
        place = face->span * shift / sqrt(face->span * face->span + shift * shift);
    return copysign(lesser(place, limit), end->aim.x);
}

/* Gives the share of the pitch that there is room for. */
static double spread(struct face *face) {
    struct spaced row[MOST_SPREAD];
    double width = 0;
    for (int32_t i = 0; i < face->count; i++) {
        const struct end *end = &face->ends[i];
        row[i] = (struct spaced){end->place, end->aim.x == 0 || end->is_upright ? UPRIGHT_WEIGHT : 1,
                                 .gap = i ? lesser(end[-1].pitch, end->pitch) : 0};
        width += row[i].gap;
    }
    double share = lesser(1, (face->limits[LEFT] + face->limits[RIGHT]) / greater(1, width));
    for (int32_t i = 0; i < face->count; i++)
        row[i].gap *= share;
    space_out(row, face->count, -face->limits[LEFT], face->limits[RIGHT]);
    for (int32_t i = 0; i < face->count; i++)
        face->ends[i].place = row[i].place;
    return share;
}

static double pitch_of(const struct face *face, const struct end *end) {
    if (face->outline.solid.shape != SHAPE_BOX || fabs(end->place) > face->outline.half.x)
        return PITCH;
    return PITCH * lesser(1.6, sqrt(1 + 1 / (end->slope * end->slope)));
}

/* On a round node the face itself runs on to its loops. */
static double limit_before_loops(const struct face *face, const struct neighbours *neighbours, double limit) {
    const struct outline *outline = &face->outline;
    coord middle = area_centre(outline->solid.area).y;
    for (int32_t i = 0; i < neighbours->count && outline->solid.shape != SHAPE_BOX; i++) {
        if (!neighbours->solids[i].is_own)
            continue;
        double top = (double)(sign_of(face->way) * (neighbours->solids[i].solid.area.y[face->way] - middle));
        return lesser(limit, outline_place_at_height(outline, lesser(top + LOOP_CLEARANCE, 0.95 * outline->half.y)));
    }
    return limit;
}

static void find_limits(struct face *face, const struct neighbours *neighbours) {
    const struct outline *outline = &face->outline;
    double whole = outline->places[outline->count - 1], own = 0.55 * whole;
    if (outline->solid.shape == SHAPE_BOX)
        own = is_on_container(face) ? face->span : greater(face->span, outline->half.x - CORNER_CLEARANCE / 2);
    for (int hand = LEFT; hand <= RIGHT; hand++)
        face->limits[hand] = neighbours ? greater(limit_before_loops(face, &neighbours[hand], own),
                                                  side_limit(face, hand, &neighbours[hand]))
                                        : own;
}

struct anchor anchor_find(struct layout *layout, int32_t segment, int end, const struct envelope *envelope,
                          const struct neighbours *neighbours) {
    struct face face; /* its ends are too many to clear for every edge */
    face.layout = layout;
    face.vertex = segment_at(layout, segment)->end[end];
    face.way = !end;
    face.count = 0;
    face.span = (double)most(1, face_half_span(layout, envelope->node, envelope->core));
    enum shape shape = is_on_container(&face) ? SHAPE_BOX : (enum shape)node_at(layout, envelope->node)->shape;
    outline_start(&face.outline, (struct solid){envelope->core, shape}, face.way);
    read_ends(&face, segment);
    find_limits(&face, face.is_hub || is_on_container(&face) ? NULL : neighbours);

    int32_t own = 0;
    for (int32_t i = 0; i < face.count; i++) {
        face.ends[i].place = wanted_place(&face, &face.ends[i]);
        face.ends[i].pitch = pitch_of(&face, &face.ends[i]);
        own = face.ends[i].segment == segment ? i : own;
    }
    double share = face.count > 1 ? spread(&face) : 1;
    struct anchor anchor = {.edges_beyond = {own, face.count - 1 - own}};
    anchor.at = outline_point(&face.outline, face.ends[own].place, &anchor.normal);
    anchor.is_shared = face.is_hub || face.count > 2;
    anchor.is_crowded = face.is_hub || share * PITCH * lesser(1, 2 * face.ends[own].slope) < LEAST_PITCH;
    return anchor;
}
