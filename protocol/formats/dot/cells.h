/* Record and HTML labels. Both are boxes within boxes, where each box is a grid of those inside it or holds text. */
#ifndef PROTOCOL_FORMATS_DOT_CELLS_H
#define PROTOCOL_FORMATS_DOT_CELLS_H

#include "protocol/formats/dot/reader.h"

enum { ACROSS, DOWN };

struct cell {
    int parent, first_child, last_child, next; /* 0 is none, since the root is nobody's child */
    int place[2], span[2];                     /* in the parent's grid */
    int tracks[2];                             /* the columns and rows of its own */
    double inset[2], gap;                      /* around and between those, or around its text */
    double start[2], size[2];                  /* the size starts as the least that it may have */
    double *track_sizes[2];
    bool has_text;
    struct chars text, port;
    json_t *style;
};

struct cells {
    struct cell *items; /* each after its parent */
    size_t count, capacity;
    bool ruled; /* lines part the cells, as in a record */
    const struct dot_owner *owner;
};

/* Both give false, with a warning, where the label is broken or too large. Free the cells either way. */
bool cells_from_record(struct cells *cells, const char *label, json_t *font, struct xy margin);
bool cells_from_html(struct cells *cells, const char *label, json_t *font);
void cells_free(struct cells *cells);

/* Gives its index, or -1 past a limit. The first cell added is the root. It takes the style over. */
int cells_add(struct cells *cells, int parent, const int place[2], const int span[2], json_t *style);

/* First measure, which gives the least size, then place. */
struct xy cells_measure(struct cells *cells);
void cells_place(struct cells *cells, struct rect box);

/* Of placed cells, all new: their text in reading order, `data.cells`, and the box of each port by its name. */
json_t *cells_text(const struct cells *cells);
json_t *cells_to_data(const struct cells *cells);
json_t *cells_ports(const struct cells *cells);

#endif
