/* Short ways to read and set the members of JSON records. The getters take NULL and values of the wrong type. */
#ifndef PROTOCOL_FORMATS_COMMON_RECORD_H
#define PROTOCOL_FORMATS_COMMON_RECORD_H

#include <jansson.h>
#include <stdbool.h>

#include "protocol/wire/json_get.h"

/* The contract's bounds on a size, and ours on a position. */
#define MAX_SIZE 100000.0
#define MAX_POSITION 1e8
/* Pixels by which two numbers may differ once one has been rounded to the contract's two decimals. */
#define SAME_PLACE 0.0051

struct xy {
    double x, y;
};

struct rect {
    double x, y, width, height;
};

double get_number(const json_t *record, const char *key, double fallback);
struct rect get_rect(const json_t *record);
/* False where the record has no placed label. */
bool get_label_rect(const json_t *record, struct rect *rect);
/* The same for a label that is a record of its own, at a port or at an end of an edge. */
bool get_caption_rect(const json_t *caption, struct rect *rect);
struct xy get_point(const json_t *edge, size_t index);
json_t *get_port(const json_t *node, const char *id);
bool is_container(const json_t *node);
/* A group or lane that shows its members. */
bool is_open_container(const json_t *node);

struct xy centre_of(struct rect rect);
bool rect_covers(struct rect rect, struct xy point);
struct rect rect_moved(struct rect rect, struct xy by);
bool same_rect(struct rect a, struct rect b);

/* Does nothing where the text is NULL. */
void set_text(json_t *record, const char *key, const char *text);
/* Rounded to two decimals. */
void set_number(json_t *record, const char *key, double value);
void set_flag(json_t *record, const char *key);
/* How far along its side a port lies, to four decimals. */
void set_offset(json_t *port, double share);
void set_size(json_t *record, double width, double height);
void set_position(json_t *record, double x, double y);
/* Takes the value over, and drops it if it is an empty object or array. */
void set_data(json_t *record, const char *key, json_t *value);
/* The member, made empty first if it is missing. */
json_t *object_at(json_t *record, const char *key);
json_t *array_at(json_t *record, const char *key);

#endif
