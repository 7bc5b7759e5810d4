#include "server/layout/route/orthogonal.h"

#include <string.h>

#include "server/layout/place/bands.h"
#include "server/layout/route/ends.h"
#include "server/layout/route/reaches.h"
#include "server/layout/route/tracks.h"
#include "server/layout/rows/rows.h"

static void write_wire(struct layout *layout, const struct wire *wire, struct int_set *edges) {
    struct segment wanted = *segment_at(layout, wire->segment);
    for (int end = UP; end <= DOWN; end++) {
        wanted.sideways[end] = wire->sideways[end];
        wanted.track[end] = wire->track[end];
        wanted.terminal[end] = wire->terminal[end];
    }
    wanted.track_count = wire->track_count;
    wanted.dogleg = wire->dogleg;
    if (memcmp(&wanted, segment_at(layout, wire->segment), sizeof wanted) == 0)
        return;
    *segment_edit(layout, wire->segment) = wanted;
    int_set_add(edges, wanted.edge);
}

/* Gives false if the channel may now need fewer tracks, which only the whole of it can tell. */
static bool update_reach(struct layout *layout, struct reach reach, struct int_set *edges) {
    struct row row = *row_at(layout, reach.row);
    wire_vector wires = terminals_assign(layout, reach_close(layout, &reach, &row.widest_fan));
    int32_t tracks = tracks_assign(&layout->arena, wires);
    bool was_busiest = row.tracks && reach.x[LEFT] <= row.busiest_x && row.busiest_x <= reach.x[RIGHT];
    if (!reach.is_whole && was_busiest && tracks < row.tracks)
        return false;

    bool is_busiest = reach.is_whole || was_busiest || tracks > row.tracks;
    if (is_busiest && tracks != row.tracks)
        mark(layout, ROWS_TO_STACK, row_index(reach.row));
    row.tracks = is_busiest ? tracks : row.tracks;
    row.busiest_x = is_busiest ? 0 : row.busiest_x;
    for (int32_t i = 0; i < wires.count; i++) {
        write_wire(layout, &wires.items[i], edges);
        if (is_busiest && tracks && wires.items[i].track_count == tracks)
            row.busiest_x = wires.items[i].terminal[DOWN];
    }
    if (memcmp(&row, row_at(layout, reach.row), sizeof row) != 0)
        *row_edit(layout, reach.row) = row;
    return true;
}

void orthogonal_update_channels(struct layout *layout, int_vector rows, struct int_set *edges) {
    reach_vector reaches = reaches_find(layout, rows, AS_VECTOR(*edges));
    struct arena_mark start = arena_mark(&layout->arena);
    for (int32_t i = 0; i < reaches.count; i++) {
        while (!update_reach(layout, reaches.items[i], edges))
            reaches.items[i].is_whole = true;
        arena_release(&layout->arena, start);
    }
}

/* From the outline to the corner at which the route turns upright towards the channel. */
static int32_t stub_of(struct layout *layout, const struct segment *segment, int end, struct point *stub) {
    const struct vertex *vertex = vertex_at(layout, segment->end[end]);
    coord x = segment->terminal[end], y = row_at(layout, vertex->row)->y;
    if (vertex->kind == VERTEX_APEX && !has_label(edge_at(layout, segment->edge)))
        return 0;
    if (vertex->kind == VERTEX_APEX) {
        stub[0] = (struct point){vertex->x, y + vertex->extent[DOWN]};
        stub[1] = (struct point){x, stub[0].y};
        return 2;
    }
    struct envelope envelope = envelope_in_place(layout, vertex->owner);
    enum shape shape = (enum shape)node_at(layout, vertex->owner)->shape;
    int32_t count = fixed_stub(layout, &envelope, segment->edge, edge_end_at(layout, segment, end), stub);
    /* The ring of a container's stub can change with its length, which its tracks were laid without. */
    if (count > 1)
        stub[count - 1].x = x;
    if (count)
        return count;
    if (!segment->sideways[end]) {
        stub[0] = (struct point){x, outline_y(shape, envelope.core, x, !end)};
        return 1;
    }
    stub[0] = (struct point){envelope.core.x[x > vertex->x], y};
    stub[1] = (struct point){x, y};
    return 2;
}

static void add_tracks(struct layout *layout, const struct segment *segment, corner_vector *corners) {
    coord top = band_edge(layout, vertex_at(layout, segment->end[UP])->row, DOWN);
    coord bottom = band_edge(layout, vertex_at(layout, segment->end[DOWN])->row, UP), x = segment->terminal[UP];
    for (int step = 0; step < 2 && segment->track[step]; step++) {
        coord y = top + (bottom - top) * segment->track[step] / (segment->track_count + 1);
        add_corner(&layout->arena, corners, (struct point){x, y});
        x = step == 0 && segment->track[1] ? segment->dogleg : segment->terminal[DOWN];
        add_corner(&layout->arena, corners, (struct point){x, y});
    }
}

corner_vector orthogonal_route(struct layout *layout, int32_t top) {
    corner_vector corners = {0};
    struct point stub[LONGEST_STUB];
    int32_t last = top;
    for (int32_t i = 0, count = stub_of(layout, segment_at(layout, top), UP, stub); i < count; i++)
        add_corner(&layout->arena, &corners, stub[i]);
    FOR_EACH_IN_LEG (segment, layout, top) {
        add_tracks(layout, segment_at(layout, segment), &corners);
        last = segment;
    }
    for (int32_t i = stub_of(layout, segment_at(layout, last), DOWN, stub); i--;)
        add_corner(&layout->arena, &corners, stub[i]);
    return corners;
}
