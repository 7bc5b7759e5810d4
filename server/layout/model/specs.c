#include "server/layout/model/specs.h"

#include "server/layout/model/captions.h"

static struct point size_of_caption(const struct layout *layout, enum layout_record kind, handle id, int32_t which) {
    const struct caption *caption = caption_at(layout, kind, id, which, AS_NOW);
    return caption ? caption->size : (struct point){0, 0};
}

struct node_spec node_spec_of(struct layout *layout, handle id) {
    const struct node *node = node_at(layout, id);
    const struct array *array = table_array(&layout->tables[TABLE_PORTS], id);
    int32_t count = array ? (int32_t)((size_t)array->count * sizeof *array->values / sizeof(struct port)) : 0;
    struct port_spec *ports = TAKE(&layout->arena, struct port_spec, count);
    for (int32_t i = 0; i < count; i++) {
        const struct port *port = (const struct port *)array->values + i;
        ports[i] = (struct port_spec){.side = (enum side)port->side,
                                      .offset = (double)port->offset / WHOLE_SIDE,
                                      .width = port->width,
                                      .height = port->height,
                                      .label = size_of_caption(layout, LAYOUT_NODE, id, i),
                                      .sliding = port->sliding};
    }
    return (struct node_spec){.kind = (enum node_kind)node->kind,
                              .shape = (enum shape)node->shape,
                              .parent = node->parent,
                              .width = node->width,
                              .height = node->height,
                              .label_width = node->label_width,
                              .label_height = node->label_height,
                              .padding = node->padding,
                              .header = node->header,
                              .index = node->index,
                              .frame = node->frame,
                              .ports = ports,
                              .port_count = count};
}

struct edge_spec edge_spec_of(const struct layout *layout, handle id) {
    const struct edge *edge = edge_at(layout, id);
    return (struct edge_spec){.source = edge->end[SOURCE],
                              .target = edge->end[TARGET],
                              .source_port = edge->port[SOURCE],
                              .target_port = edge->port[TARGET],
                              .weight = (double)edge->weight / PLAIN_WEIGHT,
                              .min_length = edge->min_length,
                              .weak = edge->weak,
                              .label_width = edge->label_width,
                              .label_height = edge->label_height,
                              .end_labels = {size_of_caption(layout, LAYOUT_EDGE, id, SOURCE),
                                             size_of_caption(layout, LAYOUT_EDGE, id, TARGET)}};
}

struct constraint_spec constraint_spec_of(const struct layout *layout, handle id) {
    const struct constraint *constraint = constraint_at(layout, id);
    return (struct constraint_spec){.type = (enum constraint_type)constraint->type,
                                    .value = constraint->value,
                                    .has_place = constraint->has_place,
                                    .place = constraint->place};
}
