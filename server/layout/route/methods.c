#include "server/layout/route/methods.h"

static void pull_taut(struct layout *layout, struct leg leg, corner_vector *corners) {
    path_pull_taut(&layout->arena, leg.from, leg.to, leg.gates, corners);
}

static const struct fitting fitting_auto = {pull_taut, path_round};
extern const struct fitting fitting_boxes, fitting_corners;

static const struct fitting *const methods[] = {
    [FITTING_AUTO] = &fitting_auto,
    [FITTING_BOXES] = &fitting_boxes,
    [FITTING_CORNERS] = &fitting_corners,
};

const struct fitting *fitting_of(const struct layout *layout) {
    const struct options *options = options_at(layout);
    return methods[options->routing == ROUTING_SPLINE ? options->spline_fitting : FITTING_AUTO];
}
