/* Damaged stored state, as a client could give it to `load`. The input is a list of faults, which are done to what this
 * build saves, so the seeds outlive changes of the format. Loading must fail with a clear error, or give a document
 * that can be shown, drawn as SVG, edited and reverted, and whose saved state loads again.
 *
 * The first byte picks a history, and the second the edits. A fault has five bytes: its kind, a blob or section, an
 * offset in two bytes, and a value. */
#include <stdio.h>
#include <stdlib.h>

#include "protocol/svg/svg.h"
#include "protocol/wire/json_parse.h"
#include "server/base/clock.h"
#include "server/document/document.h"
#include "server/layout/saved/drawing.h"
#include "tests/fuzz/fuzz.h"

enum { HISTORIES = 3, VERSIONS = 3, HEAD_BYTES = 2, FAULT_BYTES = 5, MOST_FAULTS = 16 };
/* The first four hit the saved bytes. The others hit one value of the drawing, and so leave the rest readable. */
enum fault_kind { REPLACE, INSERT, REMOVE, CUT, SET_VALUE, ADD_TO_VALUE, FLIP_BIT, FAULT_KINDS };

struct fault {
    enum fault_kind kind;
    uint8_t target, value;
    size_t offset;
};

#define NODES                                                                                                          \
    "{'op':'add_node','id':'b','label':'B','label_outside':true,'shape':'ellipse'},{'op':'add_node','id':'c'},"        \
    "{'op':'add_node','id':'e','shape':'diamond'},{'op':'add_node','id':'f'},{'op':'add_node','id':'gone'},"
#define EDGES                                                                                                          \
    "{'op':'add_edge','id':'ab','source':'a','target':'b','source_port':'p','label':'x','min_length':2},"              \
    "{'op':'add_edge','source':'c','target':'c'},{'op':'add_edge','source':'b','target':'e'},"                         \
    "{'op':'add_edge','source':'e','target':'a'},{'op':'add_edge','source':'c','target':'f'},"                         \
    "{'op':'add_edge','source':'gone','target':'e'}"
#define PORTED "{'op':'add_node','id':'a','ports':[{'id':'p','side':'left','width':8,'height':8}],'data':[1]"
#define SECOND "{'op':'add_node','id':'d','width':0.333},{'op':'add_edge','source':'d','target':'a'}"
#define THIRD "[{'op':'remove_node','id':'gone'}]"

static const char *const histories[HISTORIES][VERSIONS] = {
    {"[{'op':'set_options','aspect_ratio':2}," NODES PORTED "}," EDGES "]", "[" SECOND "]", THIRD},
    {"[{'op':'add_node','id':'P','kind':'lane'},{'op':'add_node','id':'L','kind':'lane','parent':'P'},"
     "{'op':'add_node','id':'G','kind':'group','label':'G','parent':'L'}," NODES PORTED ",'parent':'G'}," EDGES
     ",{'op':'add_edge','source':'G','target':'f'},{'op':'add_edge','source':'L','target':'f','weak':true},"
     "{'op':'add_edge','source':'b','target':'c','min_length':0},"
     "{'op':'add_constraint','type':'same_layer','nodes':['b','c']}]",
     "[" SECOND ",{'op':'add_constraint','type':'pin','node':'b'},{'op':'set_options','routing':'orthogonal'}]", THIRD},
    {"[{'op':'set_options','direction':'LR','layering':'flatdag'}," NODES PORTED "}," EDGES "]",
     "[" SECOND ",{'op':'add_constraint','type':'order','before':'c','after':'e'},"
     "{'op':'add_constraint','type':'movement','node':'f','k':1},"
     "{'op':'add_constraint','type':'first_layer','nodes':['d']}]",
     THIRD}};

static const char *const edits[] = {
    ("[{'op':'add_node','id':'n'},{'op':'add_edge','source':'c','target':'n','label':'y'},"
     "{'op':'add_edge','source':'n','target':'d'}]"),
    "[{'op':'remove_edge','id':'ab'}]",
    "[{'op':'update_node','id':'e','x':-90,'y':300,'width':200},{'op':'add_edge','source':'f','target':'b'}]",
    "[{'op':'remove_node','id':'c'},{'op':'remove_node','id':'a'}]",
    "[{'op':'set_options','routing':'polyline','node_spacing':40}]",
    "[{'op':'add_node','id':'H','kind':'group'},{'op':'update_node','id':'f','parent':'H'}]",
    "[{'op':'set_options','direction':'BT'}]"};
enum { EDITS = sizeof edits / sizeof *edits };

static void require(bool holds, const struct error *error) {
    if (holds)
        return;
    fprintf(stderr, "%s\n", error->message);
    abort();
}

static struct document *new_document(void) {
    static struct limits limits;
    limits = limits_default();
    return document_new(&(struct layout_environment){.max_bend_points = 1000, .now_us = clock_now_us}, &limits);
}

static bool edit(struct document *document, const char *quoted, struct error *error) {
    struct buffer ops = {0};
    for (const char *c = quoted; *c; c++)
        buffer_add_byte(&ops, *c == '\'' ? '"' : *c);
    bool done = document_edit(document, buffer_span(&ops), error) && document_lay_out(document, error);
    buffer_free(&ops);
    return done;
}

static struct buffer save(const struct document *document, bool whole) {
    struct buffer saved = {0};
    (whole ? document_save_state : document_save_change)(document, &saved);
    saved.size = document_without_cache(buffer_span(&saved)).size;
    return saved;
}

/* ---- Faults ---- */

static void damage_bytes(struct buffer *blob, struct fault fault) {
    if (!blob->size || !buffer_reserve(blob, 1))
        return;
    char *at = blob->bytes + fault.offset % blob->size, *end = blob->bytes + blob->size;
    if (fault.kind == INSERT)
        memmove(at + 1, at, (size_t)(end++ - at));
    if (fault.kind == REMOVE)
        memmove(at, at + 1, (size_t)(--end - at));
    else
        *at = (char)fault.value;
    blob->size = (size_t)((fault.kind == CUT ? at : end) - blob->bytes);
}

static int64_t damaged(int64_t number, struct fault fault) {
    if (fault.kind == FLIP_BIT)
        return (int64_t)((uint64_t)number ^ (uint64_t)1 << fault.value % 64U);
    return (int64_t)((uint64_t)(fault.kind == ADD_TO_VALUE ? number : 0) + (uint64_t)(int8_t)fault.value);
}

static void damage_value(struct layout *layout, struct fault fault) {
    enum { MOST_RECORDS = 16 };
    const struct section *section = drawing_section(1 + fault.target % SECTION_ROUTES);
    struct table *table = &layout->tables[section->table];
    int32_t index = section->owners == TABLE_HEAD ? HEAD_TOTALS : (int32_t)(fault.offset >> 8U) % MOST_RECORDS;
    int which = (int)(fault.offset & UINT8_MAX);
    if (section->values) {
        const struct stored_value *value = &section->values[which % section->value_count];
        void *entry = table_write(&layout->arena, table, index);
        stored_value_set(value, entry, damaged(stored_value_get(value, entry), fault));
        return;
    }
    const struct array *array = table_array(table, index);
    struct buffer copy = {0};
    buffer_add(&copy, array ? array->values : NULL, array ? (size_t)array->count * sizeof *array->values : 0);
    int64_t *values = (void *)copy.bytes;
    if (array && values) {
        values[which % array->count] = damaged(values[which % array->count], fault);
        table_set_array(&layout->arena, table, index, values, array->count);
    }
    buffer_free(&copy);
}

/* ---- What must hold ---- */

static struct document *load(const struct buffer *saved, int count, bool *has_sound_texts, struct error *error) {
    struct document *document = new_document();
    bool loaded = true;
    for (int i = 0; loaded && i < count; i++) {
        struct span blob = document_without_cache(buffer_span(&saved[i]));
        *has_sound_texts &= document_check_texts(blob, error);
        loaded = document_load(document, blob, error);
    }
    if (loaded && document_finish_loading(document, error))
        return document;
    require(error->kind == ERROR_STORAGE_FAILED || error->kind == ERROR_LIMIT_EXCEEDED, error);
    document_free(document);
    return NULL;
}

static void show(const struct document *document, bool has_sound_texts) {
    struct buffer text = {0};
    size_t size;
    buffer_add_byte(&text, '{');
    document_write_snapshot(document, &text);
    buffer_add_byte(&text, '}');
    json_t *snapshot = json_loadb(text.bytes, text.size, JSON_ALLOW_NUL | JSON_DECODE_INT_AS_REAL, NULL);
    require(snapshot || !has_sound_texts, &(struct error){.message = "the snapshot is not JSON"});
    free(snapshot ? svg_render(snapshot, &size) : NULL);
    json_decref(snapshot);
    buffer_free(&text);
}

/* A change that was made is stored, so the graph must open again after it. */
static void end_change(struct document *document, bool done, struct error *error) {
    struct buffer delta = {0};
    if (done)
        document_write_delta(document, &delta);
    buffer_free(&delta);
    error_clear(error);
    (done ? document_commit : document_rollback)(document);
    struct buffer state = save(document, true);
    struct document *again = load(&state, 1, &(bool){true}, error);
    require(again, error);
    document_free(again);
    buffer_free(&state);
}

/* Each half of the byte picks a revert, an edit or a relayout. */
static void use(struct document *document, unsigned choices, const struct document *earlier, struct error *error) {
    for (; choices; choices >>= 4U) {
        unsigned choice = (choices & 15U) % (EDITS + 2);
        if (choice == EDITS + 1)
            end_change(document, document_relayout(document, 0.5, error), error);
        else if (choice == 0)
            end_change(document, document_assign(document, earlier, error), error);
        else
            end_change(document, edit(document, edits[choice - 1], error), error);
    }
}

struct history {
    struct buffer saved[VERSIONS]; /* a state, and then changes */
    struct document *document;
};

static struct history make_history(const char *const versions[VERSIONS]) {
    struct history history = {.document = new_document()};
    struct error error = {0};
    for (int i = 0; i < VERSIONS; i++) {
        require(edit(history.document, versions[i], &error), &error);
        history.saved[i] = save(history.document, i == 0);
        document_commit(history.document);
    }
    return history;
}

/* The faults in values make one more change. */
static void damage(struct history *sound, const uint8_t *faults, size_t size, struct buffer saved[VERSIONS + 1]) {
    for (int i = 0; i < VERSIONS; i++)
        buffer_add(&saved[i], sound->saved[i].bytes, sound->saved[i].size);
    for (const uint8_t *at = faults; at + FAULT_BYTES <= faults + size; at += FAULT_BYTES) {
        struct fault fault = {at[0] % FAULT_KINDS, at[1], at[4], at[2] | at[3] << 8U};
        if (fault.kind >= SET_VALUE)
            damage_value(sound->document->layout, fault);
        else
            damage_bytes(&saved[fault.target % VERSIONS], fault);
    }
    saved[VERSIONS] = save(sound->document, false);
    document_rollback(sound->document);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static struct history sound[HISTORIES];
    if (!sound[0].document) {
        parser_set_up();
        for (int i = 0; i < HISTORIES; i++)
            sound[i] = make_history(histories[i]);
    }
    if (size < HEAD_BYTES || size > HEAD_BYTES + MOST_FAULTS * FAULT_BYTES)
        return 0;
    struct history *history = &sound[data[0] % HISTORIES];
    struct buffer saved[VERSIONS + 1] = {{0}};
    struct error error = {0};
    bool has_sound_texts = true;
    damage(history, data + HEAD_BYTES, size - HEAD_BYTES, saved);
    struct document *document = load(saved, VERSIONS + 1, &has_sound_texts, &error);
    require(document || size >= HEAD_BYTES + FAULT_BYTES, &error);
    if (document) {
        show(document, has_sound_texts);
        use(document, data[1], history->document, &error);
    }
    document_free(document);
    for (int i = 0; i <= VERSIONS; i++)
        buffer_free(&saved[i]);
    return 0;
}
