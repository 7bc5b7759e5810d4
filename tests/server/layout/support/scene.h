/* A graph that tests edit by text, kept beside the engine so that a checker knows what was asked for.
 *
 * A change is statements with spaces between them, and none within. Lengths are in pixels.
 *
 *     a   a(size=120x60,ellipse,in=G,at=10:20)     adds or updates a node; it starts as a box of 80 by 40
 *         also: node group lane box diamond in= label=WxH padding=N header=N index=N
 *         port=SIDE:OFFSET[:WxH] adds a port, port_label=WxH labels it, and portless removes them all
 *         a group: flow=LR (flow= is none) gaps=NxN least=WxH collapsed open; sliding makes its ports so
 *     a>b>c   a>b#2(weight=10,min=0,weak)          adds or updates edges, and adds their ends
 *         also: strong label=WxH tail=WxH head=WxH from=PORT to=PORT (numbers; -1 is none) source=NODE target=NODE
 *     pin:a   pin:a(at=10:20)   k:a(value=0.5)     adds or updates a constraint; its value starts as 1
 *     order:a,b   same:a,b,c   first:a   last:a#2
 *     -a   -a>b#2   -order:a,b                     removes a record, by the text before its brackets
 *     set(direction=LR,routing=orthogonal)         options, by the contract's names; 0 is none
 *         a scene starts with packing=row, so that it is one region
 *     redo(0.5)                                    ends the change with a relayout at that stability
 *     tidy(a,b)                                    or with one of those nodes
 *
 * In a free graph these give geometry, or with the value `none` hand it back:
 *     a(put=10:20,frame=300x200,text=0:70)         a place, a container's size, a label's place
 *     a>b(via=0:0/50:0/50:90,text=55:40)           a route, a label's place
 */
#ifndef TESTS_SERVER_LAYOUT_SUPPORT_SCENE_H
#define TESTS_SERVER_LAYOUT_SUPPORT_SCENE_H

#include "server/layout/layout.h"

enum { SCENE_NAME = 96, SCENE_PORTS = 8, SCENE_NAMED = 16, SCENE_POINTS = 10 };
enum entity_kind { ENTITY_NODE, ENTITY_EDGE, ENTITY_CONSTRAINT };

/* What the open change gives of an entity's drawing. */
struct geometry {
    struct node_geometry node;
    struct edge_geometry edge;
    struct point points[SCENE_POINTS];
};

/* Entities name each other by their number in the scene, and 0 is none. So do the handles within their specs. */
struct entity {
    char name[SCENE_NAME];
    enum entity_kind kind;
    handle handle; /* none while it is not in the graph */
    int serial;
    bool written; /* by the open change */
    struct node_spec node;
    struct edge_spec edge;
    struct constraint_spec constraint;
    struct port_spec ports[SCENE_PORTS];
    int named[SCENE_NAMED];
    struct geometry given;
};

struct scene {
    struct layout *layout;
    struct entity *now, *before; /* in the open change, and as committed */
    int count, capacity, serial;
    int *by_name;
    struct options options, options_before;
    bool redoes; /* the open change is a relayout */
    double redo_stability;
    handle chosen[SCENE_NAMED]; /* the open change is a relayout of these */
    int chosen_count;
    bool reverts; /* it makes the state equal to an earlier one */
    enum layout_status status;
    char mistake[160]; /* the first thing in the open change that the engine's caller may not ask for */
};

#define FOR_EACH_ENTITY(entity_, scene, wanted)                                                                        \
    for (const struct entity *(entity_) = (scene)->now + 1; (entity_) < (scene)->now + (scene)->count; (entity_)++)    \
        if ((entity_)->handle && (entity_)->kind == (wanted))

#define SCENE_ENVIRONMENT ((struct layout_environment){.max_bend_points = 5000000})

/* In SCENE_ENVIRONMENT where `environment` is NULL. */
struct scene *scene_new(const struct layout_environment *environment);
void scene_free(struct scene *scene);

/* Adds statements to the open change, without laying out. */
void scene_write(struct scene *scene, const char *text);
/* Lays the open change out. A mistake gives LAYOUT_UNSUPPORTED. */
enum layout_status scene_update(struct scene *scene);
void scene_commit(struct scene *scene);
void scene_rollback(struct scene *scene);
/* One whole change, unchecked: committed if it succeeds, and else rolled back. */
enum layout_status scene_apply(struct scene *scene, const char *text);

/* The entity of that name, or NULL if it is not in the graph. */
const struct entity *scene_find(const struct scene *scene, const char *name);
/* Whether the node `inner` is `outer` or lies in it. */
bool scene_within(const struct scene *scene, int inner, int outer);

static inline int entity_number(const struct scene *scene, const struct entity *entity) {
    return (int)(entity - scene->now);
}

static inline bool scene_is_free(const struct scene *scene) {
    return scene->options.arrangement == ARRANGEMENT_FREE;
}

/* For the notation. scene_entity gives the number of a name, and moves the entities when the name is new. */
int scene_entity(struct scene *scene, const char *name);
void scene_put(struct scene *scene, int number);
void scene_remove(struct scene *scene, int number);
void scene_mistake(struct scene *scene, const char *what, const char *name);

#endif
