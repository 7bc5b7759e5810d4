/* Nodes, edges, constraints, ports and options. One table of members for each drives reading, checking, writing,
 * comparing and storing.
 *
 * A record is kept encoded (see binary.h): an integer with bit i set where it has member i, then those members in
 * order, each a number or bytes. Members' positions and words' positions are so part of the stored format: only append.
 */
#ifndef PROTOCOL_WIRE_RECORD_H
#define PROTOCOL_WIRE_RECORD_H

#include <stdint.h>

#include "protocol/base/buffer.h"
#include "protocol/wire/limits.h"

enum part { PART_NODES, PART_EDGES, PART_CONSTRAINTS, PART_COUNT };

/* Every record but the options and captions starts with its id. */
enum { RECORD_ID };

enum node_member {
    NODE_KIND = 1,
    NODE_PARENT,
    NODE_LABEL,
    NODE_SHAPE,
    NODE_X,
    NODE_Y,
    NODE_WIDTH,
    NODE_HEIGHT,
    NODE_LAYER,
    NODE_LABEL_OUTSIDE,
    NODE_LABEL_X,
    NODE_LABEL_Y,
    NODE_LABEL_WIDTH,
    NODE_LABEL_HEIGHT,
    NODE_PADDING,
    NODE_HEADER,
    NODE_INDEX,
    NODE_PORTS,
    NODE_FITTED,
    NODE_DATA,
    NODE_DIRECTION,
    NODE_NODE_SPACING,
    NODE_LAYER_SPACING,
    NODE_MIN_WIDTH,
    NODE_MIN_HEIGHT,
    NODE_PADDING_TOP, /* these four as in enum side */
    NODE_PADDING_BOTTOM,
    NODE_PADDING_LEFT,
    NODE_PADDING_RIGHT,
    NODE_COLLAPSED,
    NODE_COLLAPSED_WIDTH,
    NODE_COLLAPSED_HEIGHT,
    NODE_HIDDEN,
    MAX_MEMBERS
};

enum edge_member {
    EDGE_SOURCE = 1,
    EDGE_TARGET,
    EDGE_SOURCE_PORT,
    EDGE_TARGET_PORT,
    EDGE_WEIGHT,
    EDGE_MIN_LENGTH,
    EDGE_WEAK,
    EDGE_LABEL,
    EDGE_LABEL_X,
    EDGE_LABEL_Y,
    EDGE_LABEL_WIDTH,
    EDGE_LABEL_HEIGHT,
    EDGE_REVERSED,
    EDGE_POINTS,
    EDGE_FITTED,
    EDGE_DATA,
    EDGE_HIDDEN,
    EDGE_SOURCE_LABEL,
    EDGE_TARGET_LABEL
};

enum constraint_member {
    CONSTRAINT_TYPE = 1,
    CONSTRAINT_NODE,
    CONSTRAINT_K,
    CONSTRAINT_X,
    CONSTRAINT_Y,
    CONSTRAINT_BEFORE,
    CONSTRAINT_AFTER,
    CONSTRAINT_STRENGTH,
    CONSTRAINT_NODES,
    CONSTRAINT_ALONE
};

enum port_member { PORT_SIDE = 1, PORT_OFFSET, PORT_WIDTH, PORT_HEIGHT, PORT_SLIDING, PORT_LABEL };

/* A caption is a label that is a record of its own: at an end of an edge, or at a port. */
enum caption_member { CAPTION_TEXT, CAPTION_X, CAPTION_Y, CAPTION_WIDTH, CAPTION_HEIGHT, CAPTION_FITTED };

enum option_member {
    OPTION_DIRECTION,
    OPTION_ROUTING,
    OPTION_NODE_SPACING,
    OPTION_LAYER_SPACING,
    OPTION_EDGE_SPACING,
    OPTION_STABILITY,
    OPTION_CYCLE_BREAKING,
    OPTION_LAYERING,
    OPTION_MAX_LAYER_NODES,
    OPTION_MAX_WIDTH,
    OPTION_ASPECT_RATIO,
    OPTION_ORDERING,
    OPTION_PLACEMENT,
    OPTION_SPLINE_FITTING,
    OPTION_PACKING,
    OPTION_DATA,
    OPTION_ARRANGEMENT,
    OPTION_FORKS,
    OPTION_TRUNKS,
    OPTION_POOL_SPACING
};

/* No place that a request gives is further from the origin. */
#define FARTHEST_PIXEL 1e9

enum member_type {
    /* Held as a number. */
    MEMBER_NUMBER,     /* from min to max */
    MEMBER_INTEGER,    /* likewise */
    MEMBER_SIZE,       /* from 0 to the limit */
    MEMBER_MIN_LENGTH, /* an integer from 0 to the limit */
    MEMBER_FLAG,
    MEMBER_WORD,   /* its position in `words` */
    MEMBER_FITTED, /* a set of members */
    /* Held as bytes. */
    MEMBER_ID,
    MEMBER_LABEL,
    MEMBER_DATA,    /* JSON text */
    MEMBER_CAPTION, /* an encoded caption */
    MEMBER_IDS,     /* a list of ids */
    MEMBER_PORTS,   /* a list of encoded ports */
    MEMBER_POINTS   /* an array of struct point */
};

struct member {
    const char *name;
    enum member_type type;
    bool drawn;     /* set by the server: ignored in a request, and not stored */
    bool placeable; /* drawn, but in a free graph a request may give it */
    bool fittable;  /* may be listed in `fitted` */
    bool with_next; /* an x, which travels with its y */
    double min, max;
    const char *const *words; /* ends with NULL */
};

typedef uint64_t member_set;
#define MEMBER(index) ((member_set)1 << (index))

struct record_type {
    const char *noun, *plural;
    const struct member *members;
    int member_count;
    member_set required;
};

extern const struct record_type record_types[PART_COUNT], port_type, caption_type, options_type;

/* A record taken apart. Its bytes are borrowed. */
struct fields {
    member_set present;
    member_set reset; /* given as null */
    union {
        double number;
        struct span bytes;
    } value[MAX_MEMBERS];
};

static inline bool member_is_bytes(const struct member *member) {
    return member->type >= MEMBER_ID;
}

static inline bool fields_have(const struct fields *fields, int member) {
    return (fields->present & MEMBER(member)) != 0;
}

static inline double fields_number(const struct fields *fields, int member, double otherwise) {
    return fields_have(fields, member) ? fields->value[member].number : otherwise;
}

/* Empty where it is absent. */
static inline struct span fields_bytes(const struct fields *fields, int member) {
    return fields_have(fields, member) ? fields->value[member].bytes : span_of("");
}

static inline void fields_set_number(struct fields *fields, int member, double number) {
    fields->present |= MEMBER(member);
    fields->value[member].number = number;
}

static inline void fields_set_bytes(struct fields *fields, int member, struct span bytes) {
    fields->present |= MEMBER(member);
    fields->value[member].bytes = bytes;
}

/* Takes the lowest member out of a set that is not empty. */
static inline int member_take(member_set *set) {
    int member = __builtin_ctzll(*set);
    *set &= *set - 1;
    return member;
}

/* The member's position, or -1. */
int record_find_member(const struct record_type *type, const char *name);
/* The greatest value of a member that is held as a number, or the most bytes. */
double member_maximum(const struct member *member, const struct limits *limits);

void fields_encode(const struct record_type *type, const struct fields *fields, struct buffer *out);
/* False if the bytes are not exactly one record. */
bool fields_decode(const struct record_type *type, struct span bytes, struct fields *fields);
/* Of an encoded record that has one. */
struct span record_id(struct span bytes);
/* The position of the port with that id in a node's `ports`, or -1. */
int32_t record_find_port(struct span ports, struct span id);
/* For bytes from outside: whether they are a record that could have been stored. */
bool record_is_sound(const struct record_type *type, struct span bytes);

/* Overwrites what `change` has, and takes out what it resets. */
void fields_merge(struct fields *fields, const struct fields *change);
/* The members that only one has, or whose values differ. */
member_set fields_difference(const struct record_type *type, const struct fields *a, const struct fields *b);

#endif
