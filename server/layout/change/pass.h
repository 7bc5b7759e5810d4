/* One pass of the layered phases over what the change has marked, within its scope. */
#ifndef SERVER_LAYOUT_CHANGE_PASS_H
#define SERVER_LAYOUT_CHANGE_PASS_H

#include "server/layout/model/state.h"

void pass_run(struct layout *layout);

#endif
