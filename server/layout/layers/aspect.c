#include "server/layout/layers/aspect.h"

void layers_draw_to_aspect(struct layout *layout, void (*draw)(struct layout *layout)) {
    draw(layout);
}
