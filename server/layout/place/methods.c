#include "server/layout/place/methods.h"

typedef void placement_method(struct layout *layout);
placement_method place_by_network_simplex, place_by_brandes_koepf;

static placement_method *const methods[] = {
    [PLACEMENT_AUTO] = NULL,
    [PLACEMENT_NETWORK_SIMPLEX] = place_by_network_simplex,
    [PLACEMENT_BRANDES_KOEPF] = place_by_brandes_koepf,
};

bool place_by_method(struct layout *layout) {
    placement_method *method = methods[options_at(layout)->placement];
    if (method)
        method(layout);
    return method != NULL;
}
