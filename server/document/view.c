/* Snapshots and deltas. A record's view is what was given and what was drawn; a delta is the difference of two views.
 */
#include <stdlib.h>

#include "protocol/wire/json_write.h"
#include "server/document/captions.h"
#include "server/document/parts.h"
#include "server/document/slides.h"

/* These members lie side by side in this order: x, y, width, height. */
static void add_label(struct fields *view, int label_x, struct point corner) {
    if (fields_coord(view, label_x + 2) > 0 && fields_coord(view, label_x + 3) > 0) {
        fields_set_coord(view, label_x, corner.x);
        fields_set_coord(view, label_x + 1, corner.y);
    }
}

/* A title that the server measured is shown with that size, as fitted. */
static void add_title(struct fields *view, struct node_drawing drawing) {
    member_set measured = (MEMBER(NODE_LABEL_WIDTH) | MEMBER(NODE_LABEL_HEIGHT)) & ~view->present;
    if (!drawing.title.x)
        return;
    for (member_set rest = measured; rest;) {
        int member = member_take(&rest);
        fields_set_coord(view, member, member == NODE_LABEL_WIDTH ? drawing.title.x : drawing.title.y);
    }
    if (measured)
        fields_set_number(view, NODE_FITTED, (double)((member_set)fields_number(view, NODE_FITTED, 0) | measured));
    add_label(view, NODE_LABEL_X, drawing.label);
}

static void add_node_drawing(const struct layout *layout, handle node, enum layout_moment moment, struct fields *view) {
    struct node_drawing drawing;
    if (!layout_node(layout, node, moment, &drawing))
        return;
    fields_set_coord(view, NODE_X, drawing.box.x);
    fields_set_coord(view, NODE_Y, drawing.box.y);
    if (drawing.hidden)
        fields_set_number(view, NODE_HIDDEN, 1);
    if (node_kind_of(view) != KIND_NODE) {
        fields_set_coord(view, NODE_WIDTH, drawing.box.width);
        fields_set_coord(view, NODE_HEIGHT, drawing.box.height);
        add_title(view, drawing);
        return;
    }
    if (drawing.has_layer)
        fields_set_number(view, NODE_LAYER, drawing.layer);
    if (fields_number(view, NODE_LABEL_OUTSIDE, 0) != 0)
        add_label(view, NODE_LABEL_X, drawing.label);
}

static void add_edge_drawing(const struct layout *layout, handle edge, enum layout_moment moment, struct fields *view) {
    struct edge_drawing drawing;
    if (!layout_edge(layout, edge, moment, &drawing))
        return;
    fields_set_bytes(view, EDGE_POINTS,
                     (struct span){(const char *)drawing.points, sizeof(struct point) * (size_t)drawing.point_count});
    if (drawing.hidden) {
        fields_set_number(view, EDGE_HIDDEN, 1);
        return;
    }
    if (drawing.reversed)
        fields_set_number(view, EDGE_REVERSED, 1);
    add_label(view, EDGE_LABEL_X, drawing.label);
}

struct captioned {
    const struct layout *layout;
    enum layout_record kind;
    handle record;
    enum layout_moment moment;
};

static bool add_caption_place(void *context, int32_t which, struct fields *caption) {
    const struct captioned *owner = context;
    struct point corner;
    if (layout_caption(owner->layout, owner->kind, owner->record, which, owner->moment, &corner)) {
        fields_set_coord(caption, CAPTION_X, corner.x);
        fields_set_coord(caption, CAPTION_Y, corner.y);
    }
    return true;
}

/* The view may borrow from `captions`, which the caller frees. */
static void view_of(const struct document *document, enum part part, const struct record *record,
                    enum layout_moment moment, struct fields *view, struct buffer *captions) {
    record_open(part, record, view);
    if (part == PART_NODES)
        add_node_drawing(document->layout, record->which, moment, view);
    else if (part == PART_EDGES)
        add_edge_drawing(document->layout, record->which, moment, view);
    struct captioned owner = {document->layout, part_actions[part].in_engine, record->which, moment};
    captions_change(part, view, (struct caption_change){add_caption_place, &owner}, captions);
    if (part == PART_NODES)
        slides_show(document->layout, record->which, moment, view, captions);
}

static void free_captions(struct buffer *captions, struct buffer *out) {
    out->failed |= captions->failed;
    buffer_free(captions);
}

static void write_whole(const struct document *document, enum part part, const struct record *record,
                        struct buffer *out) {
    struct fields view;
    struct buffer captions = {0};
    view_of(document, part, record, AS_NOW, &view, &captions);
    write_json_comma(out);
    fields_write(&record_types[part], &view, view.present, out);
    free_captions(&captions, out);
}

static void write_options(const struct document *document, struct buffer *out) {
    write_json_name(out, "options");
    fields_write(&options_type, &document->options, MEMBER(options_type.member_count) - 1, out);
}

static void write_totals(const struct document *document, struct buffer *out) {
    struct box bounds = layout_bounds(document->layout);
    const char *names[] = {"x", "y", "width", "height"};
    coord values[] = {bounds.x, bounds.y, bounds.width, bounds.height};
    write_json_name(out, "bounds");
    buffer_add_byte(out, '{');
    for (int i = 0; i < 4; i++) {
        write_json_name(out, names[i]);
        write_json_coord(out, values[i]);
    }
    buffer_add_byte(out, '}');
    write_json_count(out, "crossings", layout_crossings(document->layout));
}

static void open_list(enum part part, struct buffer *out) {
    write_json_name(out, record_types[part].plural);
    buffer_add_byte(out, '[');
}

void document_write_snapshot(const struct document *document, struct buffer *out) {
    write_options(document, out);
    for (int part = 0; part < PART_COUNT; part++) {
        const struct record **records = registry_in_order(&document->registries[part]);
        out->failed |= !records;
        open_list(part, out);
        for (const struct record **next = records; next && *next; next++)
            write_whole(document, part, *next, out);
        buffer_add_byte(out, ']');
        free(records);
    }
    write_totals(document, out);
}

/* False if the two views are the same. */
static bool write_difference(const struct document *document, enum part part, const struct record *old,
                             const struct record *record, struct buffer *out) {
    const struct record_type *type = &record_types[part];
    struct fields before, now;
    struct buffer captions[2] = {{0}, {0}};
    view_of(document, part, old, AS_COMMITTED, &before, &captions[0]);
    view_of(document, part, record, AS_NOW, &now, &captions[1]);
    member_set different = fields_difference(type, &before, &now);
    for (int i = 0; different && i < type->member_count; i++)
        if (type->members[i].with_next && (different & (MEMBER(i) | MEMBER(i + 1))))
            different |= MEMBER(i) | MEMBER(i + 1);
    if (different) {
        write_json_comma(out);
        fields_write(type, &now, different | MEMBER(RECORD_ID), out);
    }
    for (int i = 0; i < 2; i++)
        free_captions(&captions[i], out);
    return different;
}

static bool continues(const struct record *old, const struct record *record) {
    return old && record && old->serial == record->serial;
}

static void write_touched(const struct document *document, enum part part, struct change_counts *counts,
                          struct buffer *out) {
    const struct registry *registry = &document->registries[part];
    for (int32_t i = 0; i < registry->touch_count; i++) {
        const struct record *old = registry->touches[i].committed,
                            *record = registry_get(registry, registry->touches[i].which);
        if (continues(old, record)) {
            counts->changed[part] += write_difference(document, part, old, record, out);
        } else if (record) {
            write_whole(document, part, record, out);
            counts->added[part]++;
        }
    }
}

static void write_redrawn(const struct document *document, enum part part, struct change_counts *counts,
                          struct buffer *out) {
    const struct registry *registry = &document->registries[part];
    int32_t count;
    const handle *written =
        (part == PART_NODES ? layout_changed_nodes : layout_changed_edges)(document->layout, &count);
    for (int32_t i = 0; i < count; i++) {
        const struct record *record = registry_get(registry, written[i]);
        if (record && !registry_touch(registry, written[i]))
            counts->redrawn += write_difference(document, part, record, record, out);
    }
}

static void write_removed(const struct document *document, enum part part, struct change_counts *counts,
                          struct buffer *out) {
    const struct registry *registry = &document->registries[part];
    for (int32_t i = 0; i < registry->touch_count; i++) {
        const struct record *old = registry->touches[i].committed;
        if (old && !continues(old, registry_get(registry, old->which))) {
            write_json_comma(out);
            write_json_string(out, record_key(old));
            counts->removed[part]++;
        }
    }
}

struct change_counts document_write_delta(const struct document *document, struct buffer *out) {
    struct change_counts counts = {0};
    for (int part = 0; part < PART_COUNT; part++) {
        open_list(part, out);
        write_touched(document, part, &counts, out);
        if (document->laid_out && part != PART_CONSTRAINTS)
            write_redrawn(document, part, &counts, out);
        buffer_add_byte(out, ']');
    }
    write_json_name(out, "removed");
    buffer_add_byte(out, '{');
    for (int part = 0; part < PART_COUNT; part++) {
        open_list(part, out);
        write_removed(document, part, &counts, out);
        buffer_add_byte(out, ']');
    }
    buffer_add_byte(out, '}');
    counts.options = document_options_changed(document);
    if (counts.options)
        write_options(document, out);
    write_totals(document, out);
    return counts;
}

bool change_is_empty(const struct change_counts *counts) {
    for (int part = 0; part < PART_COUNT; part++)
        if (counts->added[part] || counts->changed[part] || counts->removed[part])
            return false;
    return !counts->redrawn && !counts->options;
}
