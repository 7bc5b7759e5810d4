#include "protocol/wire/record.h"

#define WORDS(...) .type = MEMBER_WORD, .words = ((const char *const[]){__VA_ARGS__, NULL})
#define RANGE(least, most) .type = MEMBER_NUMBER, .min = (least), .max = (most)
#define DIRECTIONS WORDS("TB", "BT", "LR", "RL")
#define POSITION RANGE(-FARTHEST_PIXEL, FARTHEST_PIXEL)
#define PLACEABLE .drawn = true, .placeable = true
#define FITTABLE_SIZE .type = MEMBER_SIZE, .fittable = true
#define MEMBERS(table) (table), (int)(sizeof(table) / sizeof((table)[0]))

static const struct member node_members[] = {
    [RECORD_ID] = {"id", .type = MEMBER_ID},
    [NODE_KIND] = {"kind", WORDS("node", "group", "lane")},
    [NODE_PARENT] = {"parent", .type = MEMBER_ID},
    [NODE_LABEL] = {"label", .type = MEMBER_LABEL},
    [NODE_SHAPE] = {"shape", WORDS("box", "ellipse", "diamond")},
    [NODE_X] = {"x", POSITION, .with_next = true},
    [NODE_Y] = {"y", POSITION},
    [NODE_WIDTH] = {"width", FITTABLE_SIZE},
    [NODE_HEIGHT] = {"height", FITTABLE_SIZE},
    [NODE_LAYER] = {"layer", .drawn = true},
    [NODE_LABEL_OUTSIDE] = {"label_outside", .type = MEMBER_FLAG},
    [NODE_LABEL_X] = {"label_x", POSITION, PLACEABLE, .with_next = true},
    [NODE_LABEL_Y] = {"label_y", POSITION, PLACEABLE},
    [NODE_LABEL_WIDTH] = {"label_width", FITTABLE_SIZE},
    [NODE_LABEL_HEIGHT] = {"label_height", FITTABLE_SIZE},
    [NODE_PADDING] = {"padding", .type = MEMBER_SIZE},
    [NODE_HEADER] = {"header", FITTABLE_SIZE},
    [NODE_INDEX] = {"index", RANGE(-1e308, 1e308)},
    [NODE_PORTS] = {"ports", .type = MEMBER_PORTS},
    [NODE_FITTED] = {"fitted", .type = MEMBER_FITTED},
    [NODE_DATA] = {"data", .type = MEMBER_DATA},
    [NODE_DIRECTION] = {"direction", DIRECTIONS},
    [NODE_NODE_SPACING] = {"node_spacing", .type = MEMBER_SIZE},
    [NODE_LAYER_SPACING] = {"layer_spacing", .type = MEMBER_SIZE},
    [NODE_MIN_WIDTH] = {"min_width", .type = MEMBER_SIZE},
    [NODE_MIN_HEIGHT] = {"min_height", .type = MEMBER_SIZE},
    [NODE_PADDING_TOP] = {"padding_top", .type = MEMBER_SIZE},
    [NODE_PADDING_BOTTOM] = {"padding_bottom", .type = MEMBER_SIZE},
    [NODE_PADDING_LEFT] = {"padding_left", .type = MEMBER_SIZE},
    [NODE_PADDING_RIGHT] = {"padding_right", .type = MEMBER_SIZE},
    [NODE_COLLAPSED] = {"collapsed", .type = MEMBER_FLAG},
    [NODE_COLLAPSED_WIDTH] = {"collapsed_width", FITTABLE_SIZE},
    [NODE_COLLAPSED_HEIGHT] = {"collapsed_height", FITTABLE_SIZE},
    [NODE_HIDDEN] = {"hidden", .type = MEMBER_FLAG, .drawn = true},
};

static const struct member edge_members[] = {
    [RECORD_ID] = {"id", .type = MEMBER_ID},
    [EDGE_SOURCE] = {"source", .type = MEMBER_ID},
    [EDGE_TARGET] = {"target", .type = MEMBER_ID},
    [EDGE_SOURCE_PORT] = {"source_port", .type = MEMBER_ID},
    [EDGE_TARGET_PORT] = {"target_port", .type = MEMBER_ID},
    [EDGE_WEIGHT] = {"weight", RANGE(0, 100000)},
    [EDGE_MIN_LENGTH] = {"min_length", .type = MEMBER_MIN_LENGTH},
    [EDGE_WEAK] = {"weak", .type = MEMBER_FLAG},
    [EDGE_LABEL] = {"label", .type = MEMBER_LABEL},
    [EDGE_LABEL_X] = {"label_x", POSITION, PLACEABLE, .with_next = true},
    [EDGE_LABEL_Y] = {"label_y", POSITION, PLACEABLE},
    [EDGE_LABEL_WIDTH] = {"label_width", FITTABLE_SIZE},
    [EDGE_LABEL_HEIGHT] = {"label_height", FITTABLE_SIZE},
    [EDGE_REVERSED] = {"reversed", .type = MEMBER_FLAG, .drawn = true},
    [EDGE_POINTS] = {"points", .type = MEMBER_POINTS, PLACEABLE},
    [EDGE_FITTED] = {"fitted", .type = MEMBER_FITTED},
    [EDGE_DATA] = {"data", .type = MEMBER_DATA},
    [EDGE_HIDDEN] = {"hidden", .type = MEMBER_FLAG, .drawn = true},
    [EDGE_SOURCE_LABEL] = {"source_label", .type = MEMBER_CAPTION},
    [EDGE_TARGET_LABEL] = {"target_label", .type = MEMBER_CAPTION},
};

static const struct member constraint_members[] = {
    [RECORD_ID] = {"id", .type = MEMBER_ID},
    [CONSTRAINT_TYPE] = {"type", WORDS("movement", "pin", "order", "same_layer", "first_layer", "last_layer")},
    [CONSTRAINT_NODE] = {"node", .type = MEMBER_ID},
    [CONSTRAINT_K] = {"k", RANGE(0, 1)},
    [CONSTRAINT_X] = {"x", POSITION, .with_next = true},
    [CONSTRAINT_Y] = {"y", POSITION},
    [CONSTRAINT_BEFORE] = {"before", .type = MEMBER_ID},
    [CONSTRAINT_AFTER] = {"after", .type = MEMBER_ID},
    [CONSTRAINT_STRENGTH] = {"strength", RANGE(0, 1)},
    [CONSTRAINT_NODES] = {"nodes", .type = MEMBER_IDS},
    [CONSTRAINT_ALONE] = {"alone", .type = MEMBER_FLAG},
};

static const struct member port_members[] = {
    [RECORD_ID] = {"id", .type = MEMBER_ID},          [PORT_SIDE] = {"side", WORDS("top", "bottom", "left", "right")},
    [PORT_OFFSET] = {"offset", RANGE(0, 1)},          [PORT_WIDTH] = {"width", .type = MEMBER_SIZE},
    [PORT_HEIGHT] = {"height", .type = MEMBER_SIZE},  [PORT_SLIDING] = {"sliding", .type = MEMBER_FLAG},
    [PORT_LABEL] = {"label", .type = MEMBER_CAPTION},
};

static const struct member caption_members[] = {
    [CAPTION_TEXT] = {"text", .type = MEMBER_LABEL}, [CAPTION_X] = {"x", POSITION, PLACEABLE, .with_next = true},
    [CAPTION_Y] = {"y", POSITION, PLACEABLE},        [CAPTION_WIDTH] = {"width", FITTABLE_SIZE},
    [CAPTION_HEIGHT] = {"height", FITTABLE_SIZE},    [CAPTION_FITTED] = {"fitted", .type = MEMBER_FITTED},
};

static const struct member option_members[] = {
    [OPTION_DIRECTION] = {"direction", DIRECTIONS},
    [OPTION_ROUTING] = {"routing", WORDS("spline", "orthogonal", "polyline")},
    [OPTION_NODE_SPACING] = {"node_spacing", .type = MEMBER_SIZE},
    [OPTION_LAYER_SPACING] = {"layer_spacing", .type = MEMBER_SIZE},
    [OPTION_EDGE_SPACING] = {"edge_spacing", .type = MEMBER_SIZE},
    [OPTION_STABILITY] = {"stability", RANGE(0, 1)},
    [OPTION_CYCLE_BREAKING] = {"cycle_breaking", WORDS("auto", "depth_first", "greedy")},
    [OPTION_LAYERING] = {"layering", WORDS("auto", "network_simplex", "longest_path", "coffman_graham", "flatdag")},
    [OPTION_MAX_LAYER_NODES] = {"max_layer_nodes", .type = MEMBER_INTEGER, .min = 1, .max = 1e9},
    [OPTION_MAX_WIDTH] = {"max_width", RANGE(1, 1e9)},
    [OPTION_ASPECT_RATIO] = {"aspect_ratio", RANGE(0.001, 1000)},
    [OPTION_ORDERING] = {"ordering", WORDS("auto", "median", "barycenter", "stochastic")},
    [OPTION_PLACEMENT] = {"placement", WORDS("auto", "network_simplex", "brandes_koepf")},
    [OPTION_SPLINE_FITTING] = {"spline_fitting", WORDS("auto", "boxes", "corners")},
    [OPTION_PACKING] = {"packing", WORDS("auto", "row")},
    [OPTION_DATA] = {"data", .type = MEMBER_DATA},
    [OPTION_ARRANGEMENT] = {"arrangement", WORDS("layered", "free")},
    [OPTION_FORKS] = {"forks", WORDS("auto", "centred", "straight")},
    [OPTION_TRUNKS] = {"trunks", .type = MEMBER_FLAG},
    [OPTION_POOL_SPACING] = {"pool_spacing", .type = MEMBER_SIZE},
};

const struct record_type record_types[PART_COUNT] = {
    [PART_NODES] = {"node", "nodes", MEMBERS(node_members), MEMBER(RECORD_ID)},
    [PART_EDGES] = {"edge", "edges", MEMBERS(edge_members),
                    MEMBER(RECORD_ID) | MEMBER(EDGE_SOURCE) | MEMBER(EDGE_TARGET)},
    [PART_CONSTRAINTS] = {"constraint", "constraints", MEMBERS(constraint_members),
                          MEMBER(RECORD_ID) | MEMBER(CONSTRAINT_TYPE)},
};

const struct record_type port_type = {"port", "ports", MEMBERS(port_members), MEMBER(RECORD_ID) | MEMBER(PORT_SIDE)};

const struct record_type caption_type = {"label", "labels", MEMBERS(caption_members), 0};

const struct record_type options_type = {"option", "options", MEMBERS(option_members), 0};
