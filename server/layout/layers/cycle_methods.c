#include "server/layout/layers/cycle_methods.h"

static cycle_method *const methods[] = {
    [CYCLES_AUTO] = reverse_few,
    [CYCLES_DEPTH_FIRST] = reverse_depth_first,
    [CYCLES_GREEDY] = reverse_greedily,
};

void reverse_by_method(struct layout *layout, struct digraph *graph) {
    methods[options_at(layout)->cycle_breaking](&layout->arena, graph);
}
