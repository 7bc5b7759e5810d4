/* The values of `placement`. Each gives every vertex its x from scratch, with no regard to pins. */
#ifndef SERVER_LAYOUT_PLACE_METHODS_H
#define SERVER_LAYOUT_PLACE_METHODS_H

#include "server/layout/model/state.h"

/* False, with nothing done, where `auto` is to do it. */
bool place_by_method(struct layout *layout);

#endif
