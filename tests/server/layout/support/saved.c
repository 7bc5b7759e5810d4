#include "tests/server/layout/support/saved.h"

#include <stdlib.h>

#include "tests/server/layout/support/memory.h"

enum { HIGHEST_HANDLE = 1 << 20 };

static struct saved save(const struct layout *layout, bool whole) {
    struct saved saved = {.whole = whole};
    layout_save_drawing(layout, whole, &saved.drawing);
    layout_save_cache(layout, whole, &saved.cache);
    return saved;
}

struct saved saved_state(const struct layout *layout) {
    return save(layout, true);
}

struct saved saved_change(const struct layout *layout) {
    return save(layout, false);
}

void saved_free(struct saved *saved) {
    buffer_free(&saved->drawing);
    buffer_free(&saved->cache);
}

bool saved_same(struct saved a, struct saved b) {
    return span_equal(buffer_span(&a.drawing), buffer_span(&b.drawing)) &&
           span_equal(buffer_span(&a.cache), buffer_span(&b.cache));
}

enum layout_status saved_load(struct layout *layout, struct saved saved) {
    return layout_load(layout, &(struct layout_saved){buffer_span(&saved.drawing), buffer_span(&saved.cache),
                                                      .whole = saved.whole, .highest = HIGHEST_HANDLE});
}

static void add_again(struct scene *scene, int number, enum entity_kind kind) {
    struct entity *entity = &scene->now[number], committed = *entity;
    if (!number || entity->kind != kind || scene->status)
        return;
    scene->status = layout_reserve_handle(scene->layout, (enum layout_record)kind, entity->handle);
    entity->handle = entity->node.parent = NO_HANDLE;
    scene_put(scene, number);
    *entity = committed;
}

/* As the daemon does: by age, and the parents afterwards. */
static void restate(struct scene *scene) {
    int count = scene->serial + 1, *numbers = zeroed((size_t)count, sizeof *numbers);
    for (int i = 1; i < scene->count; i++)
        if (scene->now[i].handle)
            numbers[scene->now[i].serial] = i;
    scene->status = layout_set_options(scene->layout, &scene->options);
    for (enum entity_kind kind = ENTITY_NODE; kind <= ENTITY_CONSTRAINT; kind++) {
        for (int i = 0; i < count; i++)
            add_again(scene, numbers[i], kind);
        for (int i = 0; kind == ENTITY_NODE && i < count; i++)
            if (scene->now[numbers[i]].node.parent)
                scene_put(scene, numbers[i]);
    }
    free(numbers);
}

enum layout_status scene_adopt(struct scene *scene, struct span drawing) {
    struct layout *loaded = layout_new_like(scene->layout);
    layout_free(scene->layout);
    scene->layout = layout_new_like(loaded);
    enum layout_status status =
        layout_load(loaded, &(struct layout_saved){.drawing = drawing, .whole = true, .highest = HIGHEST_HANDLE});
    restate(scene);
    status = status ? status : scene->status ? scene->status : layout_adopt(scene->layout, loaded);
    layout_free(loaded);
    scene_rollback(scene);
    return status;
}
