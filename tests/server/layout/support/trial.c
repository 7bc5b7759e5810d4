#include "tests/server/layout/support/trial.h"

#include <stdlib.h>
#include <string.h>

#include "tests/server/layout/support/survey.h"

/* So many changes are loaded on top of a saved state, at most. */
enum { CHANGES_A_STATE = 4 };

struct version {
    struct saved state, change;
    struct entity *entities;
    int count;
    bool is_untidy; /* a free drawing with a fault that was asked for */
};

/* After adopting, the change is saved whole. */
static void commit(struct trial *trial, bool adopted) {
    struct scene *scene = trial->scene;
    struct version version = {saved_state(scene->layout), (adopted ? saved_state : saved_change)(scene->layout),
                              zeroed((size_t)scene->count, sizeof *scene->now), scene->count, trial->is_untidy};
    scene_commit(scene);
    memcpy(version.entities, scene->now, (size_t)scene->count * sizeof *scene->now);
    trial->versions = resized(trial->versions, (size_t)trial->version_count + 1, sizeof version);
    trial->versions[trial->version_count++] = version;
}

struct trial trial_new(void) {
    struct trial trial = {.scene = scene_new(NULL)};
    commit(&trial, true);
    return trial;
}

void trial_free(struct trial *trial) {
    for (int i = 0; i < trial->version_count; i++) {
        saved_free(&trial->versions[i].state);
        saved_free(&trial->versions[i].change);
        free(trial->versions[i].entities);
    }
    free(trial->versions);
    free(trial->history.chars);
    scene_free(trial->scene);
}

static void expect_state(struct trial *trial, const struct layout *layout, struct saved wanted, const char *fault) {
    struct saved state = saved_state(layout);
    if (!saved_same(state, wanted))
        verdict_add(&trial->verdict, "%s: the saved state differs", fault);
    saved_free(&state);
}

static void roll_back(struct trial *trial) {
    scene_rollback(trial->scene);
    expect_state(trial, trial->scene->layout, trial->versions[trial->version_count - 1].state, "rollback left a trace");
}

static struct layout *load(struct trial *trial, int version) {
    struct layout *layout = layout_new(&SCENE_ENVIRONMENT);
    int first = version;
    while (first % CHANGES_A_STATE && !trial->versions[first].change.whole)
        first--;
    enum layout_status status = LAYOUT_OK;
    for (int i = first; i <= version && !status; i++)
        status = saved_load(layout, i == first ? trial->versions[i].state : trial->versions[i].change);
    if (status || layout_lacks_cache(layout) || layout_finish_loading(layout))
        verdict_add(&trial->verdict, "cannot load: version %d", version);
    expect_state(trial, layout, trial->versions[version].state, "changes do not add up");
    return layout;
}

static void repeat_after_loading(struct trial *trial, const char *change) {
    struct scene *scene = trial->scene;
    struct saved first = saved_state(scene->layout);
    roll_back(trial);
    layout_free(scene->layout);
    scene->layout = load(trial, trial->version_count - 1);
    scene_write(scene, change);
    scene_update(scene);
    expect_state(trial, scene->layout, first, "another result after loading");
    saved_free(&first);
}

static void revert(struct trial *trial, int back) {
    struct scene *scene = trial->scene;
    int number = back < trial->version_count ? trial->version_count - 1 - back : 0;
    const struct version *version = &trial->versions[number];
    struct layout *other = load(trial, number);
    layout_assign(scene->layout, other);
    layout_free(other);
    expect_state(trial, scene->layout, version->state, "revert is not exact");
    memcpy(scene->now, version->entities, (size_t)version->count * sizeof *scene->now);
    for (int i = 1; i < scene->count; i++) {
        scene->now[i].handle = i < version->count ? scene->now[i].handle : NO_HANDLE;
        scene->now[i].written = true;
    }
    scene->options = layout_options(scene->layout);
    scene->reverts = true;
    trial->is_untidy = version->is_untidy;
}

static void record_verdict(struct trial *trial, struct verdict verdict) {
    if (verdict.text[0])
        verdict_add(&trial->verdict, "%s", verdict.text);
}

static void forget(struct trial *trial) {
    struct scene *scene = trial->scene;
    struct span before = buffer_span(&trial->versions[trial->version_count - 1].state.drawing);
    if (scene_adopt(scene, before)) {
        verdict_add(&trial->verdict, "cannot adopt: its own drawing");
        return;
    }
    if (!scene_is_free(scene))
        check_state(scene->layout, &trial->verdict);
    commit(trial, true);
    if (!span_equal(before, buffer_span(&trial->versions[trial->version_count - 1].state.drawing)))
        verdict_add(&trial->verdict, "adopting moved something: the drawing differs");
}

/* No edit adds a fault to a sound free drawing, unless it asks for one. */
static void check_change(struct trial *trial) {
    const struct scene *scene = trial->scene;
    struct verdict verdict = scene_check(scene);
    trial->is_untidy =
        scene_is_free(scene) && verdict.text[0] && (trial->is_untidy || scene_allows_fault(scene, verdict));
    record_verdict(trial, trial->is_untidy ? scene_check_kept(scene) : verdict);
}

bool trial_change(struct trial *trial, const char *change) {
    static const char reverting[] = "revert(";
    struct scene *scene = trial->scene;
    script_add(&trial->history, "%s%s", trial->history.length ? "; " : "", change);
    if (strcmp(change, "forget") == 0) {
        forget(trial);
        return !trial->verdict.text[0];
    }
    if (strncmp(change, reverting, strlen(reverting)) == 0) {
        revert(trial, (int)strtol(change + strlen(reverting), NULL, 10));
    } else {
        scene_write(scene, change);
        scene_update(scene);
    }
    if (scene->status) {
        if (!scene->mistake[0])
            record_verdict(trial, (scene_is_free(scene) ? scene_check_free_refusal : scene_check_refusal)(scene));
        trial->mistakes += scene->mistake[0] != 0;
        roll_back(trial);
        return !trial->verdict.text[0];
    }
    check_change(trial);
    if (!scene->reverts && !trial->verdict.text[0])
        repeat_after_loading(trial, change);
    commit(trial, false);
    return !trial->verdict.text[0];
}

struct verdict trial_replay(const char *history) {
    struct trial trial = trial_new();
    char *copy = strdup(history), *rest = NULL;
    for (char *change = strtok_r(copy, ";", &rest); change && trial_change(&trial, change + strspn(change, " "));)
        change = strtok_r(NULL, ";", &rest);
    if (trial.mistakes && !trial.verdict.text[0])
        verdict_add(&trial.verdict, "mistake: a change was skipped");
    struct verdict verdict = trial.verdict;
    free(copy);
    trial_free(&trial);
    return verdict;
}
