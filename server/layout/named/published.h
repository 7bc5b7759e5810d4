/* The methods of the papers. Each file says which paper, and what it gives. */
#ifndef SERVER_LAYOUT_NAMED_PUBLISHED_H
#define SERVER_LAYOUT_NAMED_PUBLISHED_H

#include "server/layout/layers/layering.h"
#include "server/layout/order/order.h"
#include "server/layout/place/place.h"
#include "server/layout/route/fitting.h"

layering_method layer_by_network_simplex, layer_by_longest_path, layer_by_coffman_graham, layer_by_flatdag,
    flatdag_amend;
ordering_method order_by_median, order_by_barycenter, order_stochastically;
placement_method place_by_network_simplex, place_by_brandes_koepf;
extern const struct fitting fitting_boxes, fitting_corners;

#endif
