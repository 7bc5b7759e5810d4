/* What is done to a record, by its part. */
#include "server/document/parts.h"

const struct part_actions part_actions[PART_COUNT] = {
    [PART_NODES] = {part_put_node, part_remove_node, part_restate_node, LAYOUT_NODE},
    [PART_EDGES] = {part_put_edge, part_remove_edge, part_restate_edge, LAYOUT_EDGE},
    [PART_CONSTRAINTS] = {part_put_constraint, part_remove_constraint, part_restate_constraint, LAYOUT_CONSTRAINT},
};
