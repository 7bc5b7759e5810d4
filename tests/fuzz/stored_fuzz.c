/* Damaged stored state, as it would be were its checksum right. The input is a list of faults, which are done to what
 * this build saves, so the seeds outlive changes of the format. Each has four bytes: which blob and what kind of fault,
 * an offset in two bytes, and a value. Loading must fail, or give a document that can be shown and saved. */
#include <stdlib.h>

#include "protocol/json_parse.h"
#include "server/document/document.h"
#include "server/hub/stats.h"
#include "tests/fuzz/fuzz.h"

enum { BLOBS = 3, FAULT_BYTES = 4 };
enum fault { REPLACE, INSERT, REMOVE, CUT, FAULT_KINDS };

static const char *const edits[BLOBS] = {
    ("[{'op':'add_node','id':'P','kind':'lane'},{'op':'add_node','id':'G','kind':'group','label':'G','parent':'P'},"
     "{'op':'add_node','id':'a','parent':'G','ports':[{'id':'p','side':'left'}],'data':[1]},"
     "{'op':'add_node','id':'b','label':'B','label_outside':true,'shape':'ellipse'},{'op':'add_node','id':'c'},"
     "{'op':'add_edge','id':'ab','source':'a','target':'b','source_port':'p','label':'x','min_length':2},"
     "{'op':'add_edge','source':'c','target':'c'},{'op':'add_constraint','type':'same_layer','nodes':['b','c']}]"),
    ("[{'op':'add_node','id':'d','width':0.333},{'op':'add_edge','source':'d','target':'a'},"
     "{'op':'add_constraint','type':'pin','node':'b'},{'op':'set_options','routing':'orthogonal'}]"),
    "[{'op':'remove_node','id':'c'},{'op':'remove_edge','id':'ab'}]"};

static struct document *new_document(void) {
    static struct limits limits;
    limits = limits_default();
    return document_new(&(struct layout_environment){.max_bend_points = 1000, .now_us = stats_now_us}, &limits);
}

/* A state and two changes. */
static void save_history(struct buffer saved[BLOBS]) {
    struct document *document = new_document();
    struct error error = {0};
    for (int i = 0; i < BLOBS; i++) {
        struct buffer ops = {0};
        for (const char *c = edits[i]; *c; c++)
            buffer_add_byte(&ops, *c == '\'' ? '"' : *c);
        if (!document_edit(document, buffer_span(&ops), &error) || !document_lay_out(document, &error))
            abort();
        if (i > 0)
            document_save_change(document, &saved[i]);
        document_commit(document);
        if (i == 0)
            document_save_state(document, &saved[i]);
        buffer_free(&ops);
    }
    document_free(document);
}

static void damage(struct buffer *blob, enum fault fault, size_t offset, uint8_t value) {
    if (!blob->size || !buffer_reserve(blob, 1))
        return;
    char *at = blob->bytes + offset % blob->size, *end = blob->bytes + blob->size;
    if (fault == INSERT)
        memmove(at + 1, at, (size_t)(end++ - at));
    if (fault == REMOVE)
        memmove(at, at + 1, (size_t)(--end - at));
    else
        *at = (char)value;
    blob->size = (size_t)((fault == CUT ? at : end) - blob->bytes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static struct buffer sound[BLOBS];
    if (!sound[0].size) {
        parser_set_up();
        save_history(sound);
    }
    struct buffer blobs[BLOBS] = {{0}}, out = {0};
    for (int i = 0; i < BLOBS; i++)
        buffer_add(&blobs[i], sound[i].bytes, sound[i].size);
    for (const uint8_t *fault = data; fault + FAULT_BYTES <= data + size; fault += FAULT_BYTES)
        damage(&blobs[fault[0] % BLOBS], fault[0] / BLOBS % FAULT_KINDS, fault[1] | fault[2] << 8, fault[3]);
    struct document *document = new_document();
    struct error error = {0};
    bool loaded = true;
    for (int i = 0; i < BLOBS; i++) {
        loaded = loaded && document_load(document, buffer_span(&blobs[i]), &error);
        buffer_free(&blobs[i]);
    }
    if (loaded && document_finish_loading(document, &error)) {
        document_write_snapshot(document, &out);
        document_save_state(document, &out);
    } else if (size < FAULT_BYTES) {
        abort();
    }
    buffer_free(&out);
    document_free(document);
    return 0;
}
