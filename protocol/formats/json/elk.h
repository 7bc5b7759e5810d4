/* What the reader and the writer of ELK JSON share. */
#ifndef PROTOCOL_FORMATS_JSON_ELK_H
#define PROTOCOL_FORMATS_JSON_ELK_H

#include "protocol/formats/common/drawing.h"

/* An option of ELK's and ours that means the same. */
struct elk_option {
    const char *elk, *ours;
    const char *words[4][2];   /* ELK's and ours; none for a number */
    double least, most, usual; /* `usual` is ELK's default, where that is not ours */
    bool of_groups;            /* a group can have it too */
};

extern const struct elk_option elk_options[];
extern const struct elk_option elk_port_side;

/* As in ELK, a key may be any dotted tail of an option's full name. */
bool elk_key_names(const char *key, const char *option);
/* ELK's word for ours, or the other way round; or NULL. */
const char *elk_translate(const struct elk_option *option, const char *word, bool to_elk);

/* An id, which may be written as a number, or NULL. The text lives as long as the enclosing block. */
#define ELK_ID(value) elk_id((char[32]){0}, (value))
const char *elk_id(char *space, const json_t *value);

/* Its position and size, which may be written as text. */
struct rect elk_rect(const json_t *element);

/* The texts of the labels in a list, a line each. The caller owns it. */
json_t *elk_label_text(const json_t *labels);

/* Where an edge's label can be. The list ends with an empty one. */
struct elk_label_place {
    const char *word, *member; /* no member for the edge's own label */
};

extern const struct elk_label_place elk_label_places[];

/* A new list of those of an edge's labels that are there. */
json_t *elk_labels_at(const json_t *edge, const struct elk_label_place *place);

#endif
