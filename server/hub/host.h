/* What the daemon gives its sessions: the database as their store, the workers, and the timings. */
#ifndef SERVER_HUB_HOST_H
#define SERVER_HUB_HOST_H

#include "server/hub/services.h"

/* Fills in `host`, from the rest. The services must then stay put. */
void host_set_up(struct services *services);

#endif
