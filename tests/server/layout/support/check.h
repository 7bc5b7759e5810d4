/* Holds a drawing to the contract, and the engine's state to the promises of its phases. */
#ifndef TESTS_SERVER_LAYOUT_SUPPORT_CHECK_H
#define TESTS_SERVER_LAYOUT_SUPPORT_CHECK_H

#include "tests/server/layout/support/scene.h"

/* The first fault found, as "kind: detail". Empty if there is none. */
struct verdict {
    char text[240];
};

/* Between scene_update and the commit, since some promises compare with the drawing before. Quadratic. */
struct verdict scene_check(const struct scene *scene);
/* For a free graph, all but that its drawing is sound. */
struct verdict scene_check_kept(const struct scene *scene);
/* Whether the open change of a free graph may leave a sound drawing faulty: it gives an untidy one, or forbids the
 * moves that would make room. */
bool scene_allows_fault(const struct scene *scene, struct verdict fault);
/* A free graph refuses only to move a pinned node, and what the layered drawing does where it gets that. */
struct verdict scene_check_free_refusal(const struct scene *scene);
/* Only where edges run. */
struct verdict scene_check_routes(const struct scene *scene);
/* After a scene_update that the engine refused. */
struct verdict scene_check_refusal(const struct scene *scene);

void check_index(struct layout *layout, struct verdict *verdict);

void verdict_add(struct verdict *verdict, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
