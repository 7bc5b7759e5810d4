#include "server/layout/place/channels.h"

#include "server/layout/place/depths.h"
#include "server/layout/rows/rows.h"

/* Between pins a channel may be squeezed to this, and its tracks to this pitch. */
static const coord THINNEST_CHANNEL = 4 * PIXEL, CLOSEST_TRACKS = 3 * PIXEL / 2;
/* From so many nodes on, channels are wider than they need be by one such share of the spacing. So a layer can grow
 * a little without moving half of the drawing. */
enum { FEWEST_WITH_GIVE = 500, GIVE_SHARE = 12 };

struct channel channel_below(const struct layout *layout, int32_t row) {
    const struct options *options = options_at(layout);
    int32_t next = row_beyond(layout, row, DOWN);
    const struct row *upper = row_at(layout, row), *lower = row_at(layout, next);
    bool whole = next - row == 2;
    coord nodes = upper->core + (whole ? options->layer_spacing : (options->layer_spacing + 1) / 2) + lower->core;
    coord solid = upper->extent[DOWN] + lower->extent[UP], lanes = upper->tracks ? upper->tracks + 1 : 0;
    /* An edit puts up with tighter channels around a label, so that one line of text moves no layer. */
    int share = whole ? 2 : from_scratch(layout) ? 3 : 4;
    coord room = most(options->layer_spacing / share, lanes * most(options->edge_spacing, THINNEST_CHANNEL));

    struct channel channel = {.thinnest = solid + most(THINNEST_CHANNEL, lanes * CLOSEST_TRACKS)};
    channel.needed = most(nodes, channel.thinnest);
    channel.ample = most(channel.needed, solid + most(room, 3 * THINNEST_CHANNEL));
    channel.wanted = most(channel.ample, solid + depth_below(layout, row));
    channel.snug = channel.wanted;
    if (home_count(layout, TABLE_NODES) >= FEWEST_WITH_GIVE) {
        channel.wanted = most(channel.wanted, channel.needed + options->layer_spacing / (GIVE_SHARE * (2 - whole)));
        channel.snug = most(channel.needed, solid + most(2 * room / 3, 3 * THINNEST_CHANNEL));
    }
    return channel;
}

void channels_share_spacing(const struct layout *layout, int32_t odd_row, struct channel *above,
                            struct channel *below) {
    coord layers =
        row_at(layout, odd_row - 1)->core + options_at(layout)->layer_spacing + row_at(layout, odd_row + 1)->core;
    above->needed = most(above->thinnest, least(above->needed, layers - below->thinnest));
    below->needed = most(below->thinnest, layers - above->needed);
}
