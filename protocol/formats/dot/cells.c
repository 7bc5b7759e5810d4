#include "protocol/formats/dot/cells.h"

#include <math.h>
#include <stdlib.h>

#include "protocol/wire/text_size.h"

enum { MAX_CELLS_A_LABEL = 4096, MAX_CELLS_A_FILE = 1000000 };

int cells_add(struct cells *cells, int parent, const int place[2], const int span[2], json_t *style) {
    if (cells->count == MAX_CELLS_A_LABEL || ++cells->owner->reader->cell_count > MAX_CELLS_A_FILE) {
        report_warning(cells->owner->reader->graph->report, cells->owner->line,
                       "too many fields or table cells; the label is drawn as plain text");
        json_decref(style);
        return -1;
    }
    int index = (int)cells->count++;
    cells->items = make_room(cells->items, &cells->capacity, index, sizeof *cells->items);
    struct cell *cell = &cells->items[index], *outer = &cells->items[parent];
    *cell = (struct cell){.parent = parent, .style = style};
    if (index == 0)
        return index;
    *(outer->last_child ? &cells->items[outer->last_child].next : &outer->first_child) = index;
    outer->last_child = index;
    for (int axis = ACROSS; axis <= DOWN; axis++) {
        cell->place[axis] = place[axis];
        cell->span[axis] = span[axis];
        if (place[axis] + span[axis] > outer->tracks[axis])
            outer->tracks[axis] = place[axis] + span[axis];
    }
    return index;
}

void cells_free(struct cells *cells) {
    for (size_t i = 0; i < cells->count; i++) {
        struct cell *cell = &cells->items[i];
        chars_free(&cell->text);
        chars_free(&cell->port);
        json_decref(cell->style);
        heap_release(cell->track_sizes[ACROSS]);
        heap_release(cell->track_sizes[DOWN]);
    }
    heap_release(cells->items);
    *cells = (struct cells){.owner = cells->owner};
}

static double extent(const struct cell *grid, int axis, int first, int count) {
    double sum = count > 0 ? (count - 1) * grid->gap : 0;
    for (int i = first; i < first + count; i++)
        sum += grid->track_sizes[axis][i];
    return sum;
}

static void widen(struct cell *grid, int axis, int first, int count, double wanted) {
    double lack = wanted - extent(grid, axis, first, count);
    for (int i = first; lack > 0 && i < first + count; i++)
        grid->track_sizes[axis][i] += lack / count;
}

/* Cells that span several tracks come second, so that they widen only what is still too narrow. */
static double measure_grid(struct cells *cells, struct cell *grid, int axis) {
    grid->track_sizes[axis] = allocate(grid->tracks[axis], sizeof(double));
    for (int spanning = 0; spanning <= 1; spanning++) {
        for (int i = grid->first_child; i; i = cells->items[i].next) {
            const struct cell *child = &cells->items[i];
            if ((child->span[axis] > 1) == spanning)
                widen(grid, axis, child->place[axis], child->span[axis], child->size[axis]);
        }
    }
    return extent(grid, axis, 0, grid->tracks[axis]);
}

struct xy cells_measure(struct cells *cells) {
    for (size_t i = cells->count; i-- > 0;) {
        struct cell *cell = &cells->items[i];
        struct xy text = {0, 0};
        if (cell->has_text)
            text = styled_text_size(chars_text(&cell->text), cell->style, (double)TEXT_NODE_FONT / PIXEL);
        for (int axis = ACROSS; axis <= DOWN; axis++) {
            double content = fmax(measure_grid(cells, cell, axis), ceil(axis == ACROSS ? text.x : text.y));
            cell->size[axis] = fmax(cell->size[axis], content + 2 * cell->inset[axis]);
        }
    }
    return (struct xy){cells->items[0].size[ACROSS], cells->items[0].size[DOWN]};
}

/* Turns the tracks' sizes into their starts on the way. */
static void place_children(struct cells *cells, struct cell *grid, int axis) {
    widen(grid, axis, 0, grid->tracks[axis], grid->size[axis] - 2 * grid->inset[axis]);
    for (int i = grid->first_child; i; i = cells->items[i].next)
        cells->items[i].size[axis] = extent(grid, axis, cells->items[i].place[axis], cells->items[i].span[axis]);
    double start = grid->start[axis] + grid->inset[axis], *tracks = grid->track_sizes[axis];
    for (int i = 0; i < grid->tracks[axis]; i++) {
        double size = tracks[i];
        tracks[i] = start;
        start += size + grid->gap;
    }
    for (int i = grid->first_child; i; i = cells->items[i].next)
        cells->items[i].start[axis] = tracks[cells->items[i].place[axis]];
}

/* In a box that is too small, all shrink alike. */
void cells_place(struct cells *cells, struct rect box) {
    const double starts[] = {box.x, box.y}, sizes[] = {box.width, box.height};
    for (int axis = ACROSS; axis <= DOWN; axis++) {
        struct cell *root = &cells->items[0];
        double scale = sizes[axis] < root->size[axis] ? sizes[axis] / root->size[axis] : 1;
        root->start[axis] = 0;
        root->size[axis] = fmax(root->size[axis], sizes[axis]);
        for (size_t i = 0; i < cells->count; i++)
            place_children(cells, &cells->items[i], axis);
        for (struct cell *cell = root; cell < root + cells->count; cell++) {
            cell->start[axis] = starts[axis] + scale * cell->start[axis];
            cell->size[axis] *= scale;
            cell->inset[axis] *= scale;
        }
    }
}

json_t *cells_text(const struct cells *cells) {
    struct chars text = {0};
    double line_end = 0;
    for (size_t i = 0; i < cells->count; i++) {
        const struct cell *cell = &cells->items[i];
        if (is_blank(cell->text.bytes))
            continue;
        if (text.length > 0)
            chars_put(&text, cell->start[DOWN] + 1 >= line_end ? "\n" : " ");
        chars_put(&text, cell->text.bytes);
        line_end = cell->start[DOWN] + cell->size[DOWN];
    }
    return chars_to_json(&text);
}

static void add_part(json_t *parts, const struct cell *cell, bool inset, json_t *style) {
    json_t *part = json_object();
    double x = inset * cell->inset[ACROSS], y = inset * cell->inset[DOWN];
    set_position(part, cell->start[ACROSS] + x, cell->start[DOWN] + y);
    set_size(part, cell->size[ACROSS] - 2 * x, cell->size[DOWN] - 2 * y);
    if (inset)
        set_text(part, "text", cell->text.bytes);
    if (json_object_size(style) > 0)
        json_object_set(part, "style", style);
    json_array_append_new(parts, part);
}

/* A record's fields are parted by rules, which are boxes without breadth; its outline is the node's own. */
static void add_rule(json_t *parts, const struct cell *cell) {
    struct cell rule = *cell;
    rule.size[cell->place[ACROSS] > 0 ? ACROSS : DOWN] = 0;
    json_t *style = json_pack("{si}", "stroke_width", 1);
    add_part(parts, &rule, false, style);
    json_decref(style);
}

json_t *cells_to_data(const struct cells *cells) {
    json_t *parts = json_array();
    for (size_t i = 0; i < cells->count; i++) {
        const struct cell *cell = &cells->items[i];
        if (cells->ruled && cell->place[ACROSS] + cell->place[DOWN] > 0)
            add_rule(parts, cell);
        if (!is_blank(cell->text.bytes))
            add_part(parts, cell, true, cell->style);
        else if (!cell->has_text && json_object_size(cell->style) > 0)
            add_part(parts, cell, false, cell->style);
    }
    return parts;
}

json_t *cells_ports(const struct cells *cells) {
    json_t *ports = json_object();
    for (size_t i = 0; i < cells->count; i++) {
        const struct cell *cell = &cells->items[i];
        if (cell->port.length > 0 && !json_object_get(ports, cell->port.bytes)) {
            json_t *box = object_at(ports, cell->port.bytes);
            set_position(box, cell->start[ACROSS], cell->start[DOWN]);
            set_size(box, cell->size[ACROSS], cell->size[DOWN]);
        }
    }
    return ports;
}
