/* Seeded random edits against the real daemon. */
#include <stdlib.h>

#include "tests/server/random_ops.h"
#include "tests/server/served.h"

enum { SEEDS = 6, STEPS = 150 };

static void start(void) {
    serve(NULL);
}

TEST_FIXTURE(start, stop_serving)

/* The delta, or NULL if the edit is refused. */
static json_t *try_edit(const char *graph, const char *ops, const char *more) {
    ck_assert(test_send(&client, "edit", "'graph':'%s','ops':[%s]%s", graph, ops, more));
    const json_t *answer = test_receive(&client);
    ck_assert_msg(answer, "the daemon ended on %s", ops);
    ck_assert_str_ne(test_json_string(answer, "error/data/kind"), "storage_failed");
    return json_object_get(answer, "result");
}

static json_t *sync_to(const char *graph, const json_t *snapshot) {
    json_t *params = test_json_keep(json_pack(
        "{sOsOsOsO}", "nodes", json_object_get(snapshot, "nodes"), "edges", json_object_get(snapshot, "edges"),
        "constraints", json_object_get(snapshot, "constraints"), "options", json_object_get(snapshot, "options")));
    char *text = json_dumps(params, JSON_EMBED);
    ck_assert(test_send(&client, "sync", "'graph':'%s',%s", graph, text));
    free(text);
    return test_receive(&client);
}

/* "plain" gets only the edits that were taken, and "g" also previews, refused edits and restarts. */
TEST_LOOP(deltas_add_up_and_what_is_not_kept_leaves_no_trace, 0, SEEDS) {
    uint64_t seed = (uint64_t)_i << 32;
    json_t *mirror = CALL("open", " ");
    int refused = 0;
    (void)test_call(&client, "open", "'graph':'plain'");
    for (int step = 0; step < STEPS; step++) {
        struct buffer previewed = random_ops(&seed, mirror), ops = random_ops(&seed, mirror);
        (void)try_edit("g", previewed.bytes, ",'preview':true");
        const json_t *delta = try_edit("g", ops.bytes, "");
        refused += !delta;
        if (delta) {
            mirror_apply(mirror, delta);
            assert_same_content(try_edit("plain", ops.bytes, ""), delta);
        }
        assert_same_json(GET(), mirror);
        buffer_free(&previewed);
        buffer_free(&ops);
        if (step % 50 == 25) {
            stop_serving();
            serve("--max-open-graphs", step == 75 ? "1" : "2");
        }
    }
    ck_assert(refused > STEPS / 20 && refused < STEPS * 2 / 3);
}

static json_t *play(uint64_t *seed, json_t *mirror) {
    json_t *versions = test_json_keep(json_array());
    json_array_append_new(versions, json_deep_copy(mirror));
    for (int step = 0; step < STEPS; step++) {
        struct buffer ops = random_ops(seed, mirror);
        const json_t *delta = try_edit("g", ops.bytes, "");
        if (delta)
            mirror_apply(mirror, delta);
        if (test_json_number(mirror, "version") == (long)json_array_size(versions))
            json_array_append_new(versions, json_deep_copy(mirror));
        buffer_free(&ops);
    }
    return versions;
}

TEST_LOOP(every_version_can_be_read_and_returned_to, 0, SEEDS) {
    uint64_t seed = (uint64_t)(_i + SEEDS) << 32;
    json_t *mirror = CALL("open", " "), *versions = play(&seed, mirror);
    int count = (int)json_array_size(versions);
    for (int i = 0; i < 12; i++) {
        int version = random_below(&seed, count);
        const json_t *old = json_array_get(versions, (size_t)version);
        assert_same_json(CALL("get", ",'version':%d", version), old);
        mirror_apply(mirror, CALL("revert", ",'version':%d", version));
        assert_same_content(mirror, old);
        assert_same_json(test_json_at(GET(), "nodes"), test_json_at(old, "nodes"));
        if (i % 3 == 0)
            mirror_apply(mirror, CALL("relayout", ",'stability':0.5"));
    }
    stop_serving();
    ck_assert_int_eq(test_daemon_run("--check"), 0);
    serve(NULL);
    assert_same_content(GET(), mirror);
}

static json_t *given_members(const json_t *snapshot) {
    static const char *const drawn[] = {"x", "y", "layer", "label_x", "label_y", "points", "reversed"};
    json_t *content = mirror_content(snapshot), *record;
    const char *id;
    for (int part = 0; part < 2; part++) {
        json_object_foreach (json_object_get(content, part ? "edges" : "nodes"), id, record) {
            for (int i = 0; i < COUNT_OF(drawn); i++)
                json_object_del(record, drawn[i]);
            if (json_object_get(record, "padding"))
                json_object_del(record, "width"), json_object_del(record, "height");
        }
    }
    json_object_del(content, "bounds"), json_object_del(content, "crossings");
    return content;
}

TEST_LOOP(sync_leads_from_any_graph_to_any_other, 0, SEEDS) {
    uint64_t seed = (uint64_t)(_i + 2 * SEEDS) << 32;
    json_t *mirror = CALL("open", " "), *versions = play(&seed, mirror);
    int reached = 0;
    for (int i = 0; i < 20; i++) {
        assert_same_json(test_json_at(sync_to("g", mirror), "result/version"), test_json_at(mirror, "version"));
        const json_t *wanted = json_array_get(versions, (size_t)random_below(&seed, (int)json_array_size(versions)));
        const json_t *answer = sync_to("g", wanted);
        /* Pins hold their nodes where they are now, which may contradict that version's other constraints. */
        if (strcmp(test_json_string(answer, "error/data/kind"), "constraint_conflict") == 0)
            continue;
        assert_json(answer, "error", NULL);
        mirror_apply(mirror, json_object_get(answer, "result"));
        assert_same_json(given_members(mirror), given_members(wanted));
        reached++;
    }
    ck_assert_int_gt(reached, 5);
}
