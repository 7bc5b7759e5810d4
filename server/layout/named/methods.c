#include "server/layout/named/methods.h"

#include "server/layout/layers/automatic.h"
#include "server/layout/model/refuse.h"
#include "server/layout/named/coffman_graham.h"
#include "server/layout/named/demotion.h"
#include "server/layout/named/transpose.h"
#include "server/layout/order/search.h"

/* The search for an aspect ratio places many drawings. Past so many vertices it takes the linear method, as GLEE does.
 */
enum { LARGEST_TRIAL = 3000 };

cycle_method *chosen_cycle_breaking(const struct layout *layout) {
    static cycle_method *const methods[] = {
        [CYCLES_AUTO] = reverse_few,
        [CYCLES_DEPTH_FIRST] = reverse_depth_first,
        [CYCLES_GREEDY] = reverse_greedily,
    };
    return methods[options_at(layout)->cycle_breaking];
}

enum { TAKES_MAX_LAYER_NODES = 1U, TAKES_MAX_WIDTH = 2U, TAKES_ASPECT_RATIO = 4U };

static const struct named_layering {
    const char *name;
    layering_method *assign; /* from scratch */
    layering_method *amend;  /* an edit; NULL for that of `auto` */
    int32_t most_nodes;      /* from scratch; 0 is any number */
    unsigned takes;
} layerings[] = {
    [LAYERING_AUTO] = {"auto", layering_assign, NULL, 0, TAKES_MAX_LAYER_NODES | TAKES_MAX_WIDTH | TAKES_ASPECT_RATIO},
    [LAYERING_NETWORK_SIMPLEX] = {"network_simplex", layer_by_network_simplex, NULL, 20000, 0},
    [LAYERING_LONGEST_PATH] = {"longest_path", layer_by_longest_path, NULL, 0, 0},
    [LAYERING_COFFMAN_GRAHAM] = {"coffman_graham", layer_by_coffman_graham, coffman_graham_amend, 100000,
                                 TAKES_MAX_LAYER_NODES | TAKES_ASPECT_RATIO},
    [LAYERING_FLATDAG] = {"flatdag", layer_by_flatdag, flatdag_amend, 5000, TAKES_MAX_WIDTH},
};

static void refuse_foreign_options(struct layout *layout, const struct named_layering *method) {
    const struct options *options = options_at(layout);
    const struct {
        const char *name, *owner;
        bool given;
        unsigned flag;
    } bounds[] = {{"max_layer_nodes", "coffman_graham", options->max_layer_nodes > 0, TAKES_MAX_LAYER_NODES},
                  {"max_width", "flatdag", options->max_width > 0, TAKES_MAX_WIDTH},
                  {"aspect_ratio", "coffman_graham", options->aspect_ratio > 0, TAKES_ASPECT_RATIO}};
    for (size_t i = 0; i < sizeof bounds / sizeof *bounds; i++)
        if (bounds[i].given && !(method->takes & bounds[i].flag))
            REFUSE(layout, LAYOUT_UNSUPPORTED, bounds[i].name, "%s needs layering %s or auto, not %s", bounds[i].name,
                   bounds[i].owner, method->name);
}

layering_method *chosen_layering(struct layout *layout) {
    const struct named_layering *method = &layerings[options_at(layout)->layering];
    bool bounded = is_bounded(layer_bound(layout));
    refuse_foreign_options(layout, method);
    if (!from_scratch(layout) && method->amend)
        return method->amend;
    /* Shortening knows no bound, and would move old nodes only for the bound to send them on. */
    if (!from_scratch(layout))
        return bounded ? coffman_graham_amend : layering_amend;

    if (method->most_nodes)
        refuse_past(layout, (struct size_limit){"layering", method->name, "nodes", method->most_nodes},
                    home_count(layout, TABLE_NODES));
    if (totals_at(layout)->layer_room || (bounded && options_at(layout)->layering == LAYERING_AUTO))
        return layers_fill_and_demote;
    return method->assign;
}

static void order_automatically(struct layout *layout, struct board *board) {
    (void)layout;
    order_by_search(board);
}

static ordering_method *const orderings[] = {
    [ORDERING_AUTO] = order_automatically,
    [ORDERING_MEDIAN] = order_by_median,
    [ORDERING_BARYCENTER] = order_by_barycenter,
    [ORDERING_STOCHASTIC] = order_stochastically,
};

static void order_and_balance(struct layout *layout, struct board *board) {
    orderings[options_at(layout)->ordering](layout, board);
    board_transpose(board, TIES_BALANCE);
}

ordering_method *chosen_ordering(const struct layout *layout) {
    return totals_at(layout)->layer_room ? order_and_balance : orderings[options_at(layout)->ordering];
}

placement_method *chosen_placement(const struct layout *layout) {
    static placement_method *const methods[] = {
        [PLACEMENT_AUTO] = NULL,
        [PLACEMENT_NETWORK_SIMPLEX] = place_by_network_simplex,
        [PLACEMENT_BRANDES_KOEPF] = place_by_brandes_koepf,
    };
    placement_method *method = methods[options_at(layout)->placement];
    if (!method && totals_at(layout)->layer_room && totals_at(layout)->pools[TABLE_VERTICES].alive > LARGEST_TRIAL)
        return place_by_brandes_koepf;
    return method;
}

const struct fitting *chosen_fitting(const struct layout *layout) {
    static const struct fitting *const methods[] = {
        [FITTING_AUTO] = NULL,
        [FITTING_BOXES] = &fitting_boxes,
        [FITTING_CORNERS] = &fitting_corners,
    };
    return is_curved(layout) ? methods[options_at(layout)->spline_fitting] : NULL;
}
