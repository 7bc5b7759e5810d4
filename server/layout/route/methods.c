#include "server/layout/route/methods.h"

static void pull_taut(struct layout *layout, struct leg leg, corner_vector *corners) {
    path_pull_taut(&layout->arena, leg.from, leg.to, leg.gates, corners);
}

static const struct fitting fitting_auto = {pull_taut, path_round};

const struct fitting *fitting_of(const struct layout *layout) {
    (void)layout;
    return &fitting_auto;
}
