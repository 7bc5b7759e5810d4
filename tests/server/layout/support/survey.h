/* A drawing as the parts of the checker see it. */
#ifndef TESTS_SERVER_LAYOUT_SUPPORT_SURVEY_H
#define TESTS_SERVER_LAYOUT_SUPPORT_SURVEY_H

#include "tests/server/layout/support/check.h"
#include "tests/server/layout/support/plane.h"

struct sight {
    struct figure figure, label;
    bool has_label;
    int32_t layer, region; /* layers compare only within one */
    bool is_box;           /* its region sees it as a plain node */
    struct edge_drawing route;
    struct trail trail;
};

/* What nothing else may cover: a plain node, a port with a size, or a label. */
struct solid {
    struct figure figure;
    const struct entity *owner;
    enum { SOLID_NODE, SOLID_PORT, SOLID_LABEL, SOLID_CAPTION, SOLID_TITLE } kind;
};

static const char *const SOLID_NAMES[] = {"node", "port", "label", "caption", "title"};

struct survey {
    const struct scene *scene;
    struct verdict *verdict;
    struct sight *sights; /* by entity */
    struct solid *solids;
    int solid_count;
    int across, along;      /* the axes */
    double forward;         /* 1, or -1 where the flow runs against its axis */
    struct options options; /* only from survey_at */
};

static inline const struct sight *sight_of(const struct survey *survey, const struct entity *entity) {
    return &survey->sights[entity_number(survey->scene, entity)];
}

static inline bool is_plain(const struct entity *entity) {
    return entity->node.kind == KIND_NODE;
}

/* With the axes and the options of the node's region. */
struct survey survey_at(const struct survey *survey, const struct entity *node);
/* The nearest group around the node that has a direction, or else entity 0. */
const struct entity *directed_around(const struct scene *scene, const struct entity *node);
struct figure port_figure(const struct survey *survey, int node, int port);

void check_boxes(const struct survey *survey);
void check_regions(const struct survey *survey);
void check_routes(const struct survey *survey);
void check_flow(const struct survey *survey);
void check_step(const struct survey *survey);
void check_listed(const struct survey *survey);
void check_kept(const struct survey *survey);
void check_state(const struct layout *layout, struct verdict *verdict);

#endif
