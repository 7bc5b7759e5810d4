/* How far apart two rows that follow each other must lie, from centre line to centre line. */
#ifndef SERVER_LAYOUT_PLACE_CHANNELS_H
#define SERVER_LAYOUT_PLACE_CHANNELS_H

#include "server/layout/model/state.h"

struct channel {
    coord wanted;
    coord snug;     /* what an edit puts up with, so that layers further off can stay */
    coord ample;    /* without the depth that slanting edges ask for */
    coord needed;   /* between pins: the layer spacing holds, but tracks and labels are cramped */
    coord thinnest; /* without the layer spacing */
};

struct channel channel_below(const struct layout *layout, int32_t row);
/* An odd row need not lie half way: what one of its channels takes beyond half of the spacing, the other can spare. */
void channels_share_spacing(const struct layout *layout, int32_t odd_row, struct channel *above, struct channel *below);

#endif
