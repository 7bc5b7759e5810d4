/* Where edges run. */
#include <math.h>

#include "tests/server/layout/support/survey.h"

/* In pixels. */
#define ROUNDING 0.02
#define GRAZE 1.75
#define FARTHEST_EDGE_LABEL 12.0
#define TOLD_APART 3.0
/* The cosine of 15 degrees. */
#define SMOOTH 0.966
/* On each straight piece. */
enum { SAMPLES = 32 };

static void check_end(const struct survey *survey, const struct entity *edge, int node, int port, struct spot end) {
    struct figure outline = port < 0 ? survey->sights[node].figure : port_figure(survey, node, port);
    /* At the tip of a very thin diamond, rounding is wider than the shape. */
    struct spot before = {{end.at[0] - ROUNDING, end.at[1] - ROUNDING}},
                after = {{end.at[0] + ROUNDING, end.at[1] + ROUNDING}};
    if (!line_enters(before, after, figure_grown(outline, GRAZE)) ||
        line_enters(end, end, figure_grown(outline, -GRAZE)))
        verdict_add(survey->verdict, "loose end: %s at %s", edge->name, survey->scene->now[node].name);
}

/* The user says where ports lie, and may put one on another, or on all that there is of a node. No route can then
 * reach its end without passing through that one. */
static bool covers_an_end(const struct survey *survey, const struct solid *solid, const struct edge_spec *edge) {
    for (int end = 0; end < 2 && solid->kind == SOLID_PORT; end++) {
        int node = end ? edge->target : edge->source, port = end ? edge->target_port : edge->source_port;
        struct figure own = port < 0 ? survey->sights[node].figure : port_figure(survey, node, port);
        bool is_own_port = figure_holds(own, solid->figure) && figure_holds(solid->figure, own);
        if (!is_own_port && (port < 0 ? figure_holds(figure_grown(solid->figure, GRAZE), own)
                                      : figures_overlap(figure_grown(own, 1), solid->figure)))
            return true;
    }
    return false;
}

static void check_clearance(const struct survey *survey, const struct entity *edge) {
    const struct sight *sight = sight_of(survey, edge);
    for (const struct solid *solid = survey->solids; solid < survey->solids + survey->solid_count; solid++) {
        int owner = entity_number(survey->scene, solid->owner);
        bool is_end = owner == edge->edge.source || owner == edge->edge.target;
        if ((solid->owner != edge || solid->kind == SOLID_CAPTION) &&
            trail_enters(&sight->trail, figure_grown(solid->figure, -GRAZE)) &&
            !covers_an_end(survey, solid, &edge->edge))
            verdict_add(survey->verdict, "edge through %s%s: %s through %s", is_end ? "its own " : "",
                        SOLID_NAMES[solid->kind], edge->name, solid->owner->name);
    }
    if (sight->has_label && !trail_enters(&sight->trail, figure_grown(sight->label, FARTHEST_EDGE_LABEL)))
        verdict_add(survey->verdict, "label far from its edge: %s", edge->name);
}

/* The unit direction in which the curve leaves a joint, or none if it stays there. */
static struct spot heading(const struct point *joint, ptrdiff_t way) {
    struct spot from = spot_of(*joint);
    for (int i = 1; i <= 3; i++) {
        struct spot to = spot_of(joint[way * i]);
        double distance = spot_distance(from, to);
        if (distance > 0.5)
            return (struct spot){{(to.at[0] - from.at[0]) / distance, (to.at[1] - from.at[1]) / distance}};
    }
    return (struct spot){{NAN, NAN}};
}

static void check_style(const struct survey *survey, const struct entity *edge) {
    const struct edge_drawing *route = &sight_of(survey, edge)->route;
    enum routing routing = survey->scene->options.routing;
    for (int i = 1; routing == ROUTING_ORTHOGONAL && i < route->point_count; i++)
        if (route->points[i].x != route->points[i - 1].x && route->points[i].y != route->points[i - 1].y)
            verdict_add(survey->verdict, "slanted piece: %s", edge->name);
    for (int i = 3; routing == ROUTING_SPLINE && i + 3 < route->point_count; i += 3) {
        struct spot back = heading(&route->points[i], -1), on = heading(&route->points[i], 1);
        if (back.at[0] * on.at[0] + back.at[1] * on.at[1] > -SMOOTH)
            verdict_add(survey->verdict, "kinked spline: %s at point %d", edge->name, i);
    }
}

static bool runs_along(const struct trail *trail, const struct trail *other) {
    for (int i = 0; i < SAMPLES * (trail->count - 1); i++) {
        struct spot a = trail->spots[i / SAMPLES], b = trail->spots[i / SAMPLES + 1];
        for (int axis = 0; axis < 2; axis++)
            a.at[axis] += (b.at[axis] - a.at[axis]) * (i % SAMPLES) / SAMPLES;
        if (trail_distance(other, a) >= TOLD_APART)
            return false;
    }
    return trail_distance(other, trail->spots[trail->count - 1]) < TOLD_APART;
}

static bool pieces_coincide(const struct spot *a, const struct spot *b) {
    for (int axis = 0; axis < 2; axis++) {
        if (a[0].at[axis] != a[1].at[axis] || b[0].at[axis] != b[1].at[axis] || fabs(a->at[axis] - b->at[axis]) >= 1)
            continue;
        int run = !axis;
        double from = fmax(fmin(a[0].at[run], a[1].at[run]), fmin(b[0].at[run], b[1].at[run]));
        double to = fmin(fmax(a[0].at[run], a[1].at[run]), fmax(b[0].at[run], b[1].at[run]));
        if (to - from > 2)
            return true;
    }
    return false;
}

static bool share_a_stretch(const struct trail *a, const struct trail *b) {
    if (!figures_overlap(figure_grown(a->hull, 2), b->hull))
        return false;
    for (int i = 0; i + 1 < a->count; i++)
        for (int j = 0; j + 1 < b->count; j++)
            if (pieces_coincide(&a->spots[i], &b->spots[j]))
                return true;
    return false;
}

static void check_told_apart(const struct survey *survey, const struct entity *edge, const struct entity *other) {
    const struct edge_spec *a = &edge->edge, *b = &other->edge;
    const struct trail *own = &sight_of(survey, edge)->trail, *theirs = &sight_of(survey, other)->trail;
    bool twins =
        (a->source == b->source && a->target == b->target) || (a->source == b->target && a->target == b->source);
    if (twins && runs_along(own, theirs))
        verdict_add(survey->verdict, "edge hides its twin: %s and %s", edge->name, other->name);
    if (survey->scene->options.routing == ROUTING_ORTHOGONAL && a->source != b->source && a->target != b->target &&
        share_a_stretch(own, theirs))
        verdict_add(survey->verdict, "edge lies on another: %s and %s", edge->name, other->name);
}

/* With less room than that, the user has asked for edges that touch. */
static bool has_room_between_edges(const struct options *options) {
    return pixels(options->edge_spacing) > TOLD_APART;
}

void check_routes(const struct survey *survey) {
    FOR_EACH_ENTITY (edge, survey->scene, ENTITY_EDGE) {
        const struct trail *trail = &sight_of(survey, edge)->trail;
        check_end(survey, edge, edge->edge.source, edge->edge.source_port, trail->spots[0]);
        check_end(survey, edge, edge->edge.target, edge->edge.target_port, trail->spots[trail->count - 1]);
        check_clearance(survey, edge);
        check_style(survey, edge);
        FOR_EACH_ENTITY (other, survey->scene, ENTITY_EDGE)
            if (other->serial < edge->serial && has_room_between_edges(&survey->scene->options))
                check_told_apart(survey, edge, other);
    }
}
