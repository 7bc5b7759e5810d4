/* Damage under a right checksum. That sound state loads is shown by the random histories, which load at each change. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "server/layout/saved/audit.h"
#include "server/layout/saved/save.h"
#include "tests/server/layout/support/expect.h"
#include "tests/server/layout/support/trial.h"

static const char EVERYTHING[] = "P(lane) G(group,in=P) a(in=G) b(in=G) a>b(label=30x12) b>c>a c>d(min=0) d>d x>a "
                                 "same:c,d pin:b pin:x; -pin:x -x>a -x";

/* Frees the bytes. */
static struct layout *load(struct bytes bytes, enum layout_status wanted) {
    struct layout *layout = layout_new(&SCENE_ENVIRONMENT);
    enum layout_status status = layout_load(layout, bytes.at, bytes.size);
    ck_assert_int_eq(status ? status : layout_finish_loading(layout), wanted);
    free(bytes.at);
    return layout;
}

#define WORDS(table, type, first, last)                                                                                \
    { table, offsetof(struct type, first), offsetof(struct type, last) + sizeof((struct type *)0)->last }

/* Runs of members, none of which can have another value while the rest stays. */
static const struct {
    enum table_id table;
    size_t start, end;
} structure[] = {
    WORDS(TABLE_NODES, node, parent, vertex),
    WORDS(TABLE_EDGES, edge, end, end),
    WORDS(TABLE_EDGES, edge, link, link),
    WORDS(TABLE_EDGES, edge, leg, reversed),
    WORDS(TABLE_EDGES, edge, mended, mended),
    WORDS(TABLE_HEAD, totals, mended, mended),
    WORDS(TABLE_CONSTRAINTS, constraint, type, peer),
    WORDS(TABLE_MENTIONS, mention, constraint, in_node),
    WORDS(TABLE_VERTICES, vertex, kind, segments),
    WORDS(TABLE_SEGMENTS, segment, edge, link),
    WORDS(TABLE_ROWS, row, vertices, apexes),
    WORDS(TABLE_HEAD, totals, turned, constraints),
    WORDS(TABLE_HEAD, totals, first_row, containers),
};

TEST_EACH(any_wrong_link_or_count_is_damage, structure) {
    static const int32_t errors[] = {1, -1, 1 << 30, INT32_MIN};
    struct layout *layout = drawn(EVERYTHING)->layout;
    struct table *table = &layout->tables[structure[_i].table];
    layout_free(load(saved_state(layout), LAYOUT_OK));
    for (int32_t index = 0; index < (structure[_i].table == TABLE_HEAD ? 1 : 12); index++) {
        for (size_t word = structure[_i].start / 4; word < structure[_i].end / 4; word++) {
            for (int i = 0; i < COUNT_OF(errors); i++) {
                ((uint32_t *)table_write(&layout->arena, table, index))[word] += (uint32_t)errors[i];
                layout_free(load(saved_state(layout), LAYOUT_DAMAGED));
                layout_rollback(layout);
            }
        }
    }
}

TEST(a_pool_that_claims_unwritten_entries_is_damage) {
    struct layout *layout = drawn(EVERYTHING)->layout;
    totals_edit(layout)->pools[TABLE_SEGMENTS].highest += 1000;
    layout_free(load(saved_state(layout), LAYOUT_DAMAGED));
    layout_rollback(layout);
}

TEST(groups_inside_each_other_are_damage) {
    struct scene *scene = drawn("G(group) H(group,in=G)");
    handle outer = scene_find(scene, "G")->handle, inner = scene_find(scene, "H")->handle;
    node_edit(scene->layout, outer)->parent = inner;
    node_edit(scene->layout, inner)->members = (struct list){outer, outer};
    node_edit(scene->layout, inner)->member_count = 1;
    layout_free(load(saved_state(scene->layout), LAYOUT_DAMAGED));
    layout_rollback(scene->layout);
}

TEST_LOOP(a_few_bytes_take_little_memory, 0, TABLE_COUNT) {
    /* A whole state with one table, and in it the entry 2^27 - 1, of zeros. */
    const uint8_t state[10 + SAVE_CHECKSUM_BYTES] = {3, (uint8_t)(_i + 1), 0, 0x80, 0x80, 0x80, 0x40};
    struct bytes bytes = {memcpy(malloc(sizeof state), state, sizeof state), sizeof state};
    save_seal(bytes.at, bytes.size);
    struct layout *layout = load(bytes, _i == TABLE_ROWS ? LAYOUT_OK : LAYOUT_DAMAGED);
    ck_assert_int_le(layout->tables[_i].own_pages, 1);
    layout_free(layout);
}

TEST(no_change_takes_a_drawing_to_where_it_could_not_be_loaded) {
    struct scene *scene = drawn("a>b");
    for (int32_t row = 0; row <= 2; row += 2)
        row_edit(scene->layout, row)->y += AUDIT_FARTHEST - 1000 * PIXEL;
    layout_commit(scene->layout);
    ck_assert_int_eq(scene_apply(scene, "b>c(min=100)"), LAYOUT_LIMIT);
    ck_assert_int_eq(scene_apply(scene, "redo(0)"), LAYOUT_OK);
    layout_free(load(saved_state(scene->layout), LAYOUT_OK));
}

TEST(a_drawing_that_has_wandered_far_loads_only_the_rows_that_it_has) {
    enum { STEPS = 30 };
    struct scene *scene = drawn("n0");
    for (int i = 0; i < STEPS; i++) {
        char change[80];
        snprintf(change, sizeof change, "k:n%d n%d>n%d(min=1000)", i, i, i + 1);
        ck_assert_int_eq(scene_apply(scene, change), LAYOUT_OK);
        snprintf(change, sizeof change, "-k:n%d -n%d>n%d -n%d", i, i, i + 1, i);
        ck_assert_int_eq(scene_apply(scene, change), LAYOUT_OK);
    }
    ck_assert_int_eq(layer_of(scene, "n30"), STEPS * 1000);
    struct layout *layout = load(saved_state(scene->layout), LAYOUT_OK);
    ck_assert_int_le(layout->tables[TABLE_ROWS].own_pages, 2);
    layout_free(layout);
}
