#include "server/layout/route/methods.h"

extern const struct fitting fitting_boxes, fitting_corners;

const struct fitting *fitting_of(const struct layout *layout) {
    static const struct fitting *const methods[] = {
        [FITTING_AUTO] = NULL,
        [FITTING_BOXES] = &fitting_boxes,
        [FITTING_CORNERS] = &fitting_corners,
    };
    return is_curved(layout) ? methods[options_at(layout)->spline_fitting] : NULL;
}
