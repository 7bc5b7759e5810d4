/* Damaged stored state whose checksums are right. The input is a list of faults, which are done to what this build
 * saves, so the seeds outlive changes of the format. Loading must fail with storage_failed, or give a document that can
 * be shown, drawn as SVG, edited and reverted, and whose saved state loads again.
 *
 * The first byte picks a history, and the second the edits. A fault has five bytes: its kind, a blob or table, an
 * offset in two bytes, and a value. */
#include <stdio.h>
#include <stdlib.h>

#include "protocol/svg/svg.h"
#include "protocol/wire/json_parse.h"
#include "server/base/clock.h"
#include "server/document/document.h"
#include "server/layout/model/state.h"
#include "server/layout/saved/save.h"
#include "tests/fuzz/fuzz.h"

enum { HISTORIES = 3, VERSIONS = 3, HEAD_BYTES = 2, FAULT_BYTES = 5, MOST_FAULTS = 16 };
/* The first four hit the saved bytes. The others hit one word of the engine's tables, and so leave the rest readable.
 */
enum fault_kind { REPLACE, INSERT, REMOVE, CUT, SET_WORD, ADD_TO_WORD, FLIP_BIT, FAULT_KINDS };

struct fault {
    enum fault_kind kind;
    uint8_t target, value;
    size_t offset;
};

/* A state or a change, in its two parts. */
struct saved {
    struct buffer records, engine;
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

static struct saved save(const struct document *document, bool whole) {
    struct saved saved = {{0}, {0}};
    size_t size;
    (whole ? document_save_state : document_save_change)(document, &saved.records);
    free((whole ? layout_save_state : layout_save_change)(document->layout, &size));
    saved.records.size -= size;
    buffer_add(&saved.engine, saved.records.bytes + saved.records.size, size);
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

static void damage_word(struct layout *layout, struct fault fault) {
    struct table *table = &layout->tables[fault.target % TABLE_PORTS];
    uint32_t *entry = table_write(&layout->arena, table, (int32_t)(fault.offset >> 8U) % TABLE_PAGE);
    uint32_t *word = &entry[(fault.offset & UINT8_MAX) % (table->entry_size / sizeof *entry)];
    if (fault.kind == FLIP_BIT)
        *word ^= 1U << fault.value % 32U;
    else
        *word = (fault.kind == ADD_TO_WORD ? *word : 0) + (uint32_t)(int8_t)fault.value;
}

/* ---- What must hold ---- */

static struct document *load(const struct saved *saved, int count, bool *has_sound_texts, struct error *error) {
    struct document *document = new_document();
    bool loaded = true;
    for (int i = 0; loaded && i < count; i++) {
        struct buffer blob = {0};
        buffer_add(&blob, saved[i].records.bytes, saved[i].records.size);
        buffer_add(&blob, saved[i].engine.bytes, saved[i].engine.size);
        *has_sound_texts &= document_check_texts(buffer_span(&blob), error);
        loaded = document_load(document, buffer_span(&blob), error);
        buffer_free(&blob);
    }
    if (loaded && document_finish_loading(document, error))
        return document;
    require(error->kind == ERROR_STORAGE_FAILED, error);
    document_free(document);
    return NULL;
}

static void free_saved(struct saved *saved) {
    buffer_free(&saved->records);
    buffer_free(&saved->engine);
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
    struct saved state = save(document, true);
    struct document *again = load(&state, 1, &(bool){true}, error);
    require(again, error);
    document_free(again);
    free_saved(&state);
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
    struct saved saved[VERSIONS]; /* a state, and then changes */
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

/* The word faults make one more change. */
static void damage(struct history *sound, const uint8_t *faults, size_t size, struct saved saved[VERSIONS + 1]) {
    for (int i = 0; i < VERSIONS; i++) {
        buffer_add(&saved[i].records, sound->saved[i].records.bytes, sound->saved[i].records.size);
        buffer_add(&saved[i].engine, sound->saved[i].engine.bytes, sound->saved[i].engine.size);
    }
    for (const uint8_t *at = faults; at + FAULT_BYTES <= faults + size; at += FAULT_BYTES) {
        struct fault fault = {at[0] % FAULT_KINDS, at[1], at[4], at[2] | at[3] << 8U};
        struct saved *hit = &saved[fault.target % VERSIONS];
        if (fault.kind >= SET_WORD)
            damage_word(sound->document->layout, fault);
        else
            damage_bytes(fault.target / VERSIONS % 2 ? &hit->engine : &hit->records, fault);
    }
    sound->document->laid_out = true;
    saved[VERSIONS] = save(sound->document, false);
    document_rollback(sound->document);
    for (int i = 0; i < VERSIONS; i++)
        if (saved[i].engine.size >= SAVE_CHECKSUM_BYTES)
            save_seal((uint8_t *)saved[i].engine.bytes, saved[i].engine.size);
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
    struct saved saved[VERSIONS + 1] = {{{0}, {0}}};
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
        free_saved(&saved[i]);
    return 0;
}
