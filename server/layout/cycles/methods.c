#include "server/layout/cycles/methods.h"

typedef void cycle_method(struct arena *arena, struct digraph *graph);
cycle_method reverse_depth_first, reverse_greedily;

static cycle_method *const methods[] = {
    [CYCLES_AUTO] = reverse_depth_first,
    [CYCLES_DEPTH_FIRST] = reverse_depth_first,
    [CYCLES_GREEDY] = reverse_greedily,
};

void reverse_by_method(struct layout *layout, struct digraph *graph) {
    methods[options_at(layout)->cycle_breaking](&layout->arena, graph);
}
