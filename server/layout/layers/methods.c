#include "server/layout/layers/methods.h"

#include "server/layout/layers/bound.h"
#include "server/layout/layers/coffman_graham.h"
#include "server/layout/layers/demotion.h"
#include "server/layout/layers/network_simplex.h"
#include "server/layout/layers/pinned_span.h"
#include "server/layout/layers/shorten.h"
#include "server/layout/model/refuse.h"

/* Making room between pins and keeping the bound can undo each other, so many times for each node that moves. */
enum { RETRIES_A_NODE = 16 };
/* On larger graphs balancing takes time and changes next to nothing. */
enum { LARGEST_BALANCED = 5000 };

/* Balancing narrows a plain graph. In a process it only puts a step off, and it knows nothing of weak edges. */
static bool gains_by_balancing(const struct layout *layout) {
    bool gains = !totals_at(layout)->containers && !is_orthogonal(layout) &&
                 totals_at(layout)->pools[TABLE_NODES].alive <= LARGEST_BALANCED;
    for (handle id = 1; gains && id <= highest(layout, TABLE_EDGES); id++)
        gains = !edge_at(layout, id)->weak;
    return gains;
}

static void assign_automatically(struct layout *layout) {
    layers_shorten_all(layout);
    if (!gains_by_balancing(layout))
        return;
    struct dag dag = dag_of_all(layout);
    dag_balance(&dag, false);
    dag_apply(&dag);
}

static const struct layering_method layering_auto = {.name = "auto",
                                                     .assign = assign_automatically,
                                                     .takes =
                                                         TAKES_MAX_LAYER_NODES | TAKES_MAX_WIDTH | TAKES_ASPECT_RATIO};
extern const struct layering_method layering_network_simplex, layering_longest_path, layering_coffman_graham,
    layering_flatdag;

static const struct layering_method *const methods[] = {
    [LAYERING_AUTO] = &layering_auto,
    [LAYERING_NETWORK_SIMPLEX] = &layering_network_simplex,
    [LAYERING_LONGEST_PATH] = &layering_longest_path,
    [LAYERING_COFFMAN_GRAHAM] = &layering_coffman_graham,
    [LAYERING_FLATDAG] = &layering_flatdag,
};

static void refuse_foreign_options(struct layout *layout, const struct layering_method *method) {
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

static void assign(struct layout *layout, const struct layering_method *method) {
    if (method->most_nodes)
        refuse_past(layout, (struct size_limit){"layering", method->name, "nodes", method->most_nodes},
                    totals_at(layout)->pools[TABLE_NODES].alive);
    if (totals_at(layout)->layer_room || (method == &layering_auto && is_bounded(layer_bound(layout))))
        layers_fill_and_demote(layout);
    else
        method->assign(layout);
}

/* Shortening knows no bound, and would move old nodes only for the bound to send them on. */
void layers_amend(struct layout *layout) {
    if (is_bounded(layer_bound(layout)))
        coffman_graham_amend(layout);
    else if (layout->change.thorough)
        layers_shorten_all(layout);
    else
        layers_shorten_nearby(layout);
}

void layers_by_method(struct layout *layout) {
    const struct layering_method *method = methods[options_at(layout)->layering];
    refuse_foreign_options(layout, method);
    if (layout->change.from_scratch)
        assign(layout, method);
    else
        (method->amend ? method->amend : layers_amend)(layout);
    bound_restore(layout);
    pinned_span_make_room(layout);
    for (int retries = 0; totals_at(layout)->constraints[CONSTRAINT_PIN].first && bound_restore(layout); retries++) {
        bool gives_up = retries > RETRIES_A_NODE * layout->marks[NODES_RELAYERED].count;
        if (gives_up && options_at(layout)->max_layer_nodes)
            bound_refuse(layout);
        pinned_span_make_room(layout);
        /* A width yields to pins. */
        if (gives_up)
            break;
    }
}
