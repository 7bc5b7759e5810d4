#include "server/layout/place/methods.h"

/* The search for an aspect ratio places many drawings. Past so many vertices it takes the linear method, as GLEE does.
 */
enum { LARGEST_TRIAL = 3000 };

typedef void placement_method(struct layout *layout);
placement_method place_by_network_simplex, place_by_brandes_koepf;

static placement_method *const methods[] = {
    [PLACEMENT_AUTO] = NULL,
    [PLACEMENT_NETWORK_SIMPLEX] = place_by_network_simplex,
    [PLACEMENT_BRANDES_KOEPF] = place_by_brandes_koepf,
};

bool place_by_method(struct layout *layout) {
    placement_method *method = methods[options_at(layout)->placement];
    if (!method && totals_at(layout)->layer_room && totals_at(layout)->pools[TABLE_VERTICES].alive > LARGEST_TRIAL)
        method = place_by_brandes_koepf;
    if (method)
        method(layout);
    return method != NULL;
}
