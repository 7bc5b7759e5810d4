/* Graphviz's -Tplain: a line for the graph, and one for each node and edge, in inches. */
#include "protocol/formats/codecs.h"
#include "protocol/formats/dot/writer.h"

static void put_inches(const struct dot_writer *writer, struct xy pixels) {
    fprintf(writer->out, " %.5g %.5g", pixels.x / POINTS_AN_INCH + 0.0, pixels.y / POINTS_AN_INCH + 0.0);
}

static void put_place(const struct dot_writer *writer, struct xy point) {
    put_inches(writer, dot_point(writer, point.x, point.y));
}

static void put_word(const struct dot_writer *writer, const char *word) {
    fputc(' ', writer->out);
    dot_put_id(word, writer->out);
}

/* dot leaves styles and colours without quotes. */
static void put_attribute(const struct dot_writer *writer, const json_t *attributes, const char *name,
                          const char *fallback) {
    const char *text = dot_get(attributes, name) ? dot_get(attributes, name) : fallback;
    if (strpbrk(text, SPACES "\""))
        put_word(writer, text);
    else
        fprintf(writer->out, " %s", text);
}

/* A record must stay on its line, so markup gives way to its text. */
static void put_label(const struct dot_writer *writer, const json_t *attributes, const json_t *record) {
    const char *label = get_text(attributes, "label");
    struct chars line = {0};
    if (!label || same(label, "\\N"))
        label = get_text(record, "label");
    for (; label && *label; label++)
        chars_add(&line, *label == '\n' ? "\\n" : label, *label == '\n' ? 2 : 1);
    put_word(writer, chars_text(&line));
    chars_free(&line);
}

static void put_node(const struct dot_writer *writer, const json_t *node) {
    json_t *attributes = dot_node_attributes(writer, node);
    struct rect box = get_rect(node);
    fputs("node", writer->out);
    put_word(writer, get_text(writer->names, get_text(node, "id")));
    put_place(writer, centre_of(box));
    put_inches(writer, (struct xy){box.width, box.height});
    put_label(writer, attributes, node);
    put_attribute(writer, attributes, "style", "solid");
    put_attribute(writer, attributes, "shape", "ellipse");
    put_attribute(writer, attributes, "color", "black");
    put_attribute(writer, attributes, dot_get(attributes, "fillcolor") ? "fillcolor" : "color", "lightgrey");
    fputc('\n', writer->out);
    json_decref(attributes);
}

static void put_edge(const struct dot_writer *writer, const json_t *edge) {
    json_t *attributes = dot_edge_attributes(writer, edge);
    struct path spline = dot_spline(writer, attributes, edge);
    fputs("edge", writer->out);
    put_word(writer, dot_end_name(writer, edge, false));
    put_word(writer, dot_end_name(writer, edge, true));
    fprintf(writer->out, " %zu", spline.count);
    for (size_t i = 0; i < spline.count; i++)
        put_place(writer, spline.points[i]);
    struct rect label;
    if (get_label_rect(edge, &label)) {
        put_label(writer, attributes, edge);
        put_place(writer, centre_of(label));
    }
    put_attribute(writer, attributes, "style", "solid");
    put_attribute(writer, attributes, "color", "black");
    fputc('\n', writer->out);
    heap_release(spline.points);
    json_decref(attributes);
}

bool plain_write(const struct drawing *drawing, const char *source, FILE *out) {
    (void)source;
    struct dot_writer writer;
    if (!dot_writer_begin(&writer, drawing, out))
        return false;
    fputs("graph 1", out);
    put_inches(&writer, dot_point(&writer, drawing->bounds.x + drawing->bounds.width, drawing->bounds.y));
    fputc('\n', out);
    size_t i;
    const json_t *record;
    json_array_foreach (writer.drawing->nodes, i, record)
        if (!dot_is_cluster(&writer, record))
            put_node(&writer, record);
    json_array_foreach (writer.drawing->edges, i, record)
        put_edge(&writer, record);
    fputs("stop\n", out);
    return true;
}
