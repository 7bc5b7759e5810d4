/* The whole drawing as upright lines with least gaps between them, for the named methods. A line is one vertex, or all
 * those of a container's side and of the sides that it touches, so a method need know no more of groups and lanes. */
#ifndef SERVER_LAYOUT_NAMED_LINES_H
#define SERVER_LAYOUT_NAMED_LINES_H

#include "server/layout/model/state.h"

struct line_gap {
    int32_t line[2];
    coord distance;
    bool is_breadth; /* between the two sides of a container */
};
typedef VECTOR(struct line_gap) line_gap_vector;

struct lines {
    int_vector vertices; /* row by row, from left to right */
    int32_t *line_of;    /* by vertex: the place in `vertices` of one on its line */
    line_gap_vector gaps;
};

struct lines lines_read(struct layout *layout);
/* The gaps among so many lines in an order in which those that end at a line come before those that start there. */
line_gap_vector gaps_in_order(struct layout *layout, line_gap_vector gaps, int32_t line_count);
/* `x` is by line. */
void lines_apply(struct layout *layout, const struct lines *lines, const coord *x);

#endif
