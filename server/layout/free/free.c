#include "server/layout/free/free.h"

#include "server/layout/free/containers.h"
#include "server/layout/free/insert.h"
#include "server/layout/free/label_room.h"
#include "server/layout/free/pools.h"
#include "server/layout/free/repair.h"
#include "server/layout/free/room.h"
#include "server/layout/free/take.h"
#include "server/layout/free/text.h"
#include "server/layout/route/router.h"

/* Edges that make way for a label may crowd another. */
enum { LABEL_ROUNDS = 2 };

static void route(struct arranger *arranger) {
    struct int_set rerouted = repair_routes(arranger);
    text_settle(arranger, AS_VECTOR(rerouted));
    int_set_clear(&arranger->moved);
    int_set_clear(&arranger->unrouted);
    int_set_clear(&arranger->followed);
    int_set_clear(&arranger->torn);
}

void free_update(struct layout *layout, int_vector chosen, proposer *propose) {
    struct arranger arranger = arranger_new(layout);
    int64_t started = now_us(layout);
    take_givens(&arranger, chosen);
    containers_fit(&arranger);
    pools_fill(&arranger);
    room_make(&arranger);
    insert_waiting(&arranger, propose);
    label_room_between_ends(&arranger);
    /* That may have lifted some. */
    insert_waiting(&arranger, propose);
    end_phase(layout, PHASE_PLACE, &started);

    /* Rough routes have served their turn. */
    FOR_EACH_IN (id, arranger.unrouted)
        router_write(layout, id, (point_vector){0});
    text_make_way(&arranger);
    route(&arranger);
    for (int round = 0; round < LABEL_ROUNDS && label_room_where_crowded(&arranger); round++)
        route(&arranger);
    end_phase(layout, PHASE_ROUTE, &started);
}
