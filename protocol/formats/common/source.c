#include "protocol/formats/common/source.h"

#include <string.h>

enum {
    PIECE_BYTES = 24 << 10, /* escaping at most doubles it, which leaves room in a record's data */
    MAX_PIECES = 256,
};

/* FNV-1a. It keeps pieces of two documents apart, as after pasting nodes from one graph into another. */
static json_int_t fingerprint(const char *text) {
    uint32_t hash = 2166136261U;
    for (; *text; text++)
        hash = (hash ^ (unsigned char)*text) * 16777619U;
    return hash;
}

static bool has_room(const json_t *node) {
    const json_t *data = json_object_get(node, "data");
    return !data || json_dumpb(data, NULL, 0, JSON_COMPACT) < MAX_DATA_BYTES - 2 * PIECE_BYTES - 256;
}

void source_store(json_t *nodes, const char *text, struct format_report *report) {
    json_t *pieces = json_array(), *node;
    json_int_t document = fingerprint(text);
    for (size_t length; *text && json_array_size(pieces) <= MAX_PIECES; text += length) {
        length = whole_characters(text, PIECE_BYTES);
        json_array_append_new(pieces, json_pack("{sIsIss%}", "document", document, "piece",
                                                (json_int_t)json_array_size(pieces), "text", text, length));
    }
    /* Twice where there are nodes enough, so that removing one node loses nothing. */
    size_t count = json_array_size(pieces), placed = 0, i;
    json_array_foreach (nodes, i, node)
        if (count <= MAX_PIECES && placed < 2 * count && has_room(node))
            set_data(node, "source", json_incref(json_array_get(pieces, placed++ % count)));
    if (placed < count)
        report_warning(report, 0, "too large to keep with the stored graph; an export will hold only what is drawn");
    json_decref(pieces);
}

void source_recover(const struct drawing *drawing, struct chars *text) {
    const char *pieces[MAX_PIECES] = {0};
    const json_t *document = NULL, *node;
    size_t i;
    json_array_foreach (drawing->nodes, i, node) {
        const json_t *piece = get_data(node, "source"), *of = json_object_get(piece, "document");
        double index = get_number(piece, "piece", -1);
        document = document ? document : of;
        if (json_equal(of, document) && index >= 0 && index < MAX_PIECES)
            pieces[(int)index] = get_text(piece, "text");
    }
    for (i = 0; i < MAX_PIECES && pieces[i]; i++)
        chars_put(text, pieces[i]);
    if (document && fingerprint(chars_text(text)) != (json_int_t)json_number_value(document)) {
        report_warning(drawing->report, 0,
                       "the nodes that carried the imported document are gone; writing what is drawn");
        chars_free(text);
    }
}
