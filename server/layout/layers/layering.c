#include "server/layout/layers/layering.h"

#include "server/layout/model/records.h"

static void add_named(const struct layout *layout, handle constraint, struct int_set *nodes) {
    FOR_EACH_NAMED (mention, layout, constraint)
        int_set_add(nodes, mention_at(layout, mention)->node);
}

/* Every old node keeps its layer, unless a hint or a new constraint names it, or it must follow a parked node out. */
static void hold_old_nodes(struct layering *layering) {
    struct layout *layout = layering->layout;
    struct int_set named = int_set_new(&layout->arena);
    FOR_EACH_IN (constraint, layout->marks[CONSTRAINTS_NEW])
        add_named(layout, constraint, &named);
    for (int type = CONSTRAINT_FIRST_LAYER; type <= CONSTRAINT_LAST_LAYER && layering->restraint == RESTRAINT_PARK;
         type++)
        FOR_EACH_CONSTRAINT (constraint, layout, type)
            add_named(layout, constraint, &named);
    for (handle id = 1; id <= highest(layout, TABLE_NODES); id++)
        if (node_at(layout, id)->has_layer && !int_set_has(&named, id) && !node_hint(layout, id) &&
            !marked(layout, NODES_REGROUPED, id))
            int_set_add(&layering->held, id);
}

struct layering layering_begin(struct layout *layout, enum restraint restraint) {
    struct int_set empty = int_set_new(&layout->change_arena);
    struct layering layering = {layout, restraint, .held = empty, .moved = empty, .undecided = empty};
    if (restraint != RESTRAINT_NONE)
        hold_old_nodes(&layering);
    FOR_EACH_IN (id, layout->marks[EDGES_TO_CHAIN])
        if (!from_scratch(layout) && edge_at(layout, id)->sense == SENSE_NONE && !edge_at(layout, id)->turned)
            int_set_add(&layering.undecided, id);
    return layering;
}
