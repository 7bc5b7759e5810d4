#include "server/layout/place/methods.h"

bool place_by_method(struct layout *layout) {
    (void)layout;
    return false;
}
