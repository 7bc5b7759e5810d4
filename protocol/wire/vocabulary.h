/* The words of the wire contract that the engine, the daemon and the client share.
 * Enum values are stored in databases: append, never reorder. Each enum's default comes first. */
#ifndef PROTOCOL_WIRE_VOCABULARY_H
#define PROTOCOL_WIRE_VOCABULARY_H

#include <stdint.h>

/* A length or position in hundredths of a pixel, the contract's two decimals. */
typedef int64_t coord;
#define PIXEL ((coord)100)

struct point {
    coord x, y;
};

struct box {
    coord x, y, width, height;
};

enum shape { SHAPE_BOX, SHAPE_ELLIPSE, SHAPE_DIAMOND };
enum node_kind { KIND_NODE, KIND_GROUP, KIND_LANE };
enum side { SIDE_TOP, SIDE_BOTTOM, SIDE_LEFT, SIDE_RIGHT };

enum constraint_type {
    CONSTRAINT_MOVEMENT,
    CONSTRAINT_PIN,
    CONSTRAINT_ORDER,
    CONSTRAINT_SAME_LAYER,
    CONSTRAINT_FIRST_LAYER,
    CONSTRAINT_LAST_LAYER
};

enum arrangement_option { ARRANGEMENT_LAYERED, ARRANGEMENT_FREE };
enum direction { DIRECTION_TB, DIRECTION_BT, DIRECTION_LR, DIRECTION_RL };
enum routing { ROUTING_SPLINE, ROUTING_ORTHOGONAL, ROUTING_POLYLINE };
enum cycle_breaking { CYCLES_AUTO, CYCLES_DEPTH_FIRST, CYCLES_GREEDY };
enum layering_option {
    LAYERING_AUTO,
    LAYERING_NETWORK_SIMPLEX,
    LAYERING_LONGEST_PATH,
    LAYERING_COFFMAN_GRAHAM,
    LAYERING_FLATDAG
};
enum ordering { ORDERING_AUTO, ORDERING_MEDIAN, ORDERING_BARYCENTER, ORDERING_STOCHASTIC };
enum placement { PLACEMENT_AUTO, PLACEMENT_NETWORK_SIMPLEX, PLACEMENT_BRANDES_KOEPF };
enum spline_fitting { FITTING_AUTO, FITTING_BOXES, FITTING_CORNERS };
enum forks { FORKS_AUTO, FORKS_CENTRED, FORKS_STRAIGHT };
enum packing { PACKING_AUTO, PACKING_ROW };

struct options {
    enum direction direction;
    enum routing routing;
    coord node_spacing, layer_spacing, edge_spacing, pool_spacing;
    double stability;
    enum cycle_breaking cycle_breaking;
    enum layering_option layering;
    int32_t max_layer_nodes; /* 0 is none */
    coord max_width;         /* 0 is none */
    double aspect_ratio;     /* 0 is none */
    enum ordering ordering;
    enum placement placement;
    enum spline_fitting spline_fitting;
    enum arrangement_option arrangement;
    enum packing packing;
    enum forks forks;
    int32_t keeps_edges_apart; /* `trunks` is false */
};

#define DEFAULT_OPTIONS                                                                                                \
    ((struct options){                                                                                                 \
        .node_spacing = 24 * PIXEL, .layer_spacing = 48 * PIXEL, .edge_spacing = 12 * PIXEL, .stability = 0.5})

#endif
