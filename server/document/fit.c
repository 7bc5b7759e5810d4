/* The sizes that the server chooses. They are stored with the record, so a later release shows an old graph unchanged.
 */
#include "protocol/wire/text_size.h"
#include "server/document/captions.h"
#include "server/document/geometry.h"
#include "server/document/parts.h"

enum { DEFAULT_PADDING = 12, SPARE_TITLE_MARGIN = 16 * PIXEL };

static int fitted_member(enum part part) {
    return part == PART_NODES ? NODE_FITTED : EDGE_FITTED;
}

void part_unfit(enum part part, struct fields *fields) {
    if (part != PART_CONSTRAINTS)
        fields->present &= ~((member_set)fields_number(fields, fitted_member(part), 0) | MEMBER(fitted_member(part)));
}

/* The label as a C string in the document's scratch, or NULL if there is none. */
static bool copy_label(struct document *document, const struct fields *fields, int member, const char **label,
                       struct error *error) {
    *label = NULL;
    if (!fields_have(fields, member))
        return true;
    struct span text = fields_bytes(fields, member);
    buffer_clear(&document->encoded);
    char *copy = buffer_reserve(&document->encoded, text.size + 1);
    if (!copy)
        return FAIL_NO_MEMORY(error);
    for (size_t i = 0; i < text.size; i++)
        copy[i] = (char)(text.bytes[i] ? text.bytes[i] : ' ');
    copy[text.size] = '\0';
    *label = copy;
    return true;
}

static coord within_limit(const struct document *document, coord size) {
    coord limit = document->limits->max[LIMIT_SIZE] * PIXEL;
    return size < limit ? size : limit;
}

static void choose(const struct document *document, struct fields *fields, int member, coord size) {
    if (!fields_have(fields, member))
        fields_set_coord(fields, member, within_limit(document, size));
}

/* A height is always the member after its width. */
static void choose_both(const struct document *document, struct fields *fields, int width, struct text_size size) {
    choose(document, fields, width, size.width);
    choose(document, fields, width + 1, size.height);
}

static void fit_node(const struct document *document, struct fields *fields, const char *label) {
    if (node_kind_of(fields) != KIND_NODE) {
        coord title = node_kind_of(fields) == KIND_GROUP ? fields_coord(fields, NODE_LABEL_HEIGHT) : 0;
        coord text = label && *label ? text_fit_title(label).height : 0;
        choose(document, fields, NODE_HEADER, title > text ? title : text);
        if (fields_number(fields, NODE_COLLAPSED, 0) != 0)
            choose_both(document, fields, NODE_COLLAPSED_WIDTH, text_fit_node(label, SHAPE_BOX));
        return;
    }
    bool outside = fields_number(fields, NODE_LABEL_OUTSIDE, 0) != 0;
    if (outside && label && *label)
        choose_both(document, fields, NODE_LABEL_WIDTH, text_fit_label(label));
    enum shape shape = (enum shape)fields_number(fields, NODE_SHAPE, SHAPE_BOX);
    if (label && !outside && fields_have(fields, NODE_WIDTH) && !fields_have(fields, NODE_HEIGHT))
        choose(document, fields, NODE_HEIGHT, text_fit_height(label, shape, fields_coord(fields, NODE_WIDTH)));
    if (!fields_have(fields, NODE_WIDTH) || !fields_have(fields, NODE_HEIGHT))
        choose_both(document, fields, NODE_WIDTH, text_fit_node(outside ? NULL : label, shape));
}

static void list_fitted(struct fields *fields, int fitted, member_set given) {
    if (fields->present != given)
        fields_set_number(fields, fitted, (double)(fields->present & ~given));
}

static bool fit_caption(struct document *document, struct fields *caption, struct error *error) {
    const char *text;
    caption->present &= ~((member_set)fields_number(caption, CAPTION_FITTED, 0) | MEMBER(CAPTION_FITTED));
    member_set given = caption->present;
    if (!copy_label(document, caption, CAPTION_TEXT, &text, error))
        return false;
    if (text && *text)
        choose_both(document, caption, CAPTION_WIDTH, text_fit_label(text));
    list_fitted(caption, CAPTION_FITTED, given);
    return true;
}

struct fitter {
    struct document *document;
    struct error *error;
};

static bool fit_any_caption(void *context, int32_t which, struct fields *caption) {
    const struct fitter *fitter = context;
    return geometry_take_of_caption(fitter->document, which, caption, fitter->error) &&
           fit_caption(fitter->document, caption, fitter->error);
}

bool part_fit(struct document *document, enum part part, struct fields *fields, struct error *error) {
    const char *label;
    part_unfit(part, fields);
    if (!copy_label(document, fields, part == PART_NODES ? NODE_LABEL : EDGE_LABEL, &label, error))
        return false;
    if (part == PART_NODES && node_kind_of(fields) != KIND_NODE) {
        fields->present &= ~(MEMBER(NODE_WIDTH) | MEMBER(NODE_HEIGHT));
        choose(document, fields, NODE_PADDING, DEFAULT_PADDING * PIXEL);
    }
    member_set given = fields->present;
    if (part == PART_NODES)
        fit_node(document, fields, label);
    else if (label && *label)
        choose_both(document, fields, EDGE_LABEL_WIDTH, text_fit_label(label));
    list_fitted(fields, fitted_member(part), given);
    buffer_clear(&document->caption_places);
    struct caption_change fitting = {fit_any_caption, &(struct fitter){document, error}};
    return captions_change(part, fields, fitting, &document->captions) ||
           (document->captions.failed && FAIL_NO_MEMORY(error));
}

bool part_measure_title(struct document *document, const struct fields *fields, struct node_spec *spec,
                        struct error *error) {
    const char *label;
    if (!copy_label(document, fields, NODE_LABEL, &label, error))
        return false;
    struct fields title = *fields;
    if (label && *label) {
        struct text_size size = text_fit_title(label);
        coord header = fields_coord(fields, NODE_HEADER);
        /* A group's title moves about in its header, so it takes no more than it needs. */
        if (node_kind_of(fields) == KIND_GROUP)
            size = (struct text_size){size.width - SPARE_TITLE_MARGIN, size.height < header ? size.height : header};
        choose_both(document, &title, NODE_LABEL_WIDTH, size);
    }
    spec->label_width = fields_coord(&title, NODE_LABEL_WIDTH);
    spec->label_height = fields_coord(&title, NODE_LABEL_HEIGHT);
    return true;
}
