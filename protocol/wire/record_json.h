/* Records from JSON and to it. */
#ifndef PROTOCOL_WIRE_RECORD_JSON_H
#define PROTOCOL_WIRE_RECORD_JSON_H

#include "protocol/wire/json_parse.h"
#include "protocol/wire/record.h"

/* Starts as all zero but for the first three. */
struct record_reader {
    const struct limits *limits;
    bool reads_ops;       /* then "op" stands beside a record's members */
    bool reads_drawing;   /* for a free graph: else what the server sets is ignored */
    struct parser parser; /* holds what the fields borrow */
    struct buffer list, item;
};

/* Parses the text of one object, which makes void whatever the reader gave before. */
json_t *record_reader_parse(struct record_reader *reader, struct span text, struct error *error);
/* The same for one id. */
bool record_reader_id(struct record_reader *reader, struct span text, struct span *id, struct error *error);
void record_reader_free(struct record_reader *reader);

/* Reads and checks each member of the object, whose text is also needed because `data` is kept as written. */
bool fields_read(struct record_reader *reader, const struct record_type *type, json_t *object, struct span text,
                 struct fields *fields, struct error *error);

bool fields_require(const struct record_type *type, const struct fields *fields, member_set required,
                    struct error *error);

/* Whether a whole record has what it must, and keeps to the limits on sizes. Those are checked only here, as a size
 * that the server set may be sent back whatever it is. */
bool fields_check(const struct record_type *type, const struct fields *fields, const struct limits *limits,
                  struct error *error);

/* An object with those members, where one that is absent is null. */
void fields_write(const struct record_type *type, const struct fields *fields, member_set members, struct buffer *out);
/* The value of one that is present. */
void fields_write_value(const struct record_type *type, const struct fields *fields, int member, struct buffer *out);

#endif
