/* What all graphs of a daemon share. */
#ifndef SERVER_HUB_SERVICES_H
#define SERVER_HUB_SERVICES_H

#include "server/base/settings.h"
#include "server/hub/stats.h"
#include "server/hub/workers.h"
#include "storage/storage.h"

struct services {
    const struct settings *settings;
    struct storage *storage;
    struct workers *workers; /* NULL where nothing is changed */
    struct stats *stats;
    struct session_host host;
};

#endif
