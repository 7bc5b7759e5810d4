#ifndef SERVER_LAYOUT_CHANGE_ADOPT_H
#define SERVER_LAYOUT_CHANGE_ADOPT_H

#include "server/layout/model/state.h"

/* As layout_adopt, for a new layout into whose records the caller has written the drawing. It fails by the guard. */
void adopt_drawing(struct layout *layout);

#endif
