#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "protocol/base/binary.h"
#include "protocol/wire/json_scan.h"
#include "protocol/wire/record_json.h"
#include "protocol/wire/vocabulary.h"

/* Shallow enough for any client's parser to read it back inside a snapshot. */
enum { MAX_DATA_DEPTH = 128, WANTED_BYTES = 200 };

json_t *record_reader_parse(struct record_reader *reader, struct span text, struct error *error) {
    parser_clear(&reader->parser);
    json_t *object = parser_parse(&reader->parser, text, error);
    if (!object || json_is_object(object))
        return object;
    parsed_mismatch(error, "this", "an object", object);
    return NULL;
}

void record_reader_free(struct record_reader *reader) {
    parser_free(&reader->parser);
    buffer_free(&reader->list);
    buffer_free(&reader->item);
}

static void add_choice(char list[WANTED_BYTES], const char *word) {
    size_t size = strlen(list);
    if (size && list[size - 1] == '.')
        return;
    bool fits = size + strlen(word) + sizeof ", , ..." <= WANTED_BYTES;
    (void)snprintf(list + size, WANTED_BYTES - size, "%s%s", size ? ", " : "one of ", fits ? word : "...");
}

static bool read_number(const struct member *member, const json_t *value, double *number, struct error *error) {
    bool whole = member->type == MEMBER_INTEGER || member->type == MEMBER_MIN_LENGTH;
    bool limited = member->type == MEMBER_SIZE || member->type == MEMBER_MIN_LENGTH;
    *number = json_number_value(value);
    if (json_is_number(value) && *number >= member->min && (limited || *number <= member->max) &&
        (!whole || *number == floor(*number)))
        return true;
    char wanted[WANTED_BYTES];
    const char *noun = whole ? "a whole number" : "a number";
    if (limited)
        (void)snprintf(wanted, sizeof wanted, "%s, 0 or more", noun);
    else
        (void)snprintf(wanted, sizeof wanted, "%s from %.15g to %.15g", noun, member->min, member->max);
    return FAIL_MISMATCH(error, member->name, wanted, value);
}

static bool read_word(const struct member *member, const json_t *value, double *number, struct error *error) {
    for (int i = 0; member->words[i]; i++) {
        if (span_equal(parsed_text(value), span_of(member->words[i]))) {
            *number = i;
            return true;
        }
    }
    char wanted[WANTED_BYTES] = "";
    for (int i = 0; member->words[i]; i++)
        add_choice(wanted, member->words[i]);
    return FAIL_MISMATCH(error, member->name, wanted, value);
}

static bool read_fitted(const struct record_type *type, const json_t *value, double *number, struct error *error) {
    if (!json_is_array(value))
        return FAIL_MISMATCH(error, "fitted", "an array", value);
    member_set fitted = 0;
    for (size_t i = 0; i < json_array_size(value); i++) {
        const json_t *name = json_array_get(value, i);
        int member = json_is_string(name) ? record_find_member(type, json_string_value(name)) : -1;
        if (member < 0 || !type->members[member].fittable) {
            parsed_mismatch(error, "what is fitted", "the name of a size member", name);
            error_prepend_index(error, i);
            return false;
        }
        fitted |= MEMBER(member);
    }
    *number = (double)fitted;
    return true;
}

static bool check_length(const char *name, struct span text, double limit, struct error *error) {
    if ((double)text.size > limit)
        return FAIL(error, ERROR_LIMIT_EXCEEDED, "%s has %zu bytes, and the limit is %.0f", name, text.size, limit);
    return true;
}

static bool keep(struct record_reader *reader, struct span bytes, struct span *kept, struct error *error) {
    *kept = parser_keep(&reader->parser, bytes);
    return kept->bytes || FAIL_NO_MEMORY(error);
}

static bool keep_list(struct record_reader *reader, struct span *kept, struct error *error) {
    return reader->list.failed ? FAIL_NO_MEMORY(error) : keep(reader, buffer_span(&reader->list), kept, error);
}

static bool read_id(struct record_reader *reader, const char *name, const json_t *value, struct span *id,
                    struct error *error) {
    int64_t integer;
    if (parsed_integer(value, &integer)) {
        char digits[24];
        (void)snprintf(digits, sizeof digits, "%" PRId64, integer);
        return keep(reader, span_of(digits), id, error);
    }
    *id = parsed_text(value);
    if (!id->size)
        return FAIL_MISMATCH(error, name, "a string that is not empty, or an integer", value);
    return check_length(name, *id, (double)reader->limits->max[LIMIT_ID_BYTES], error);
}

bool record_reader_id(struct record_reader *reader, struct span text, struct span *id, struct error *error) {
    parser_clear(&reader->parser);
    const json_t *value = parser_parse(&reader->parser, text, error);
    return value && read_id(reader, "an id", value, id, error);
}

static bool read_ids(struct record_reader *reader, const char *name, const json_t *value, struct span *list,
                     struct error *error) {
    if (!json_is_array(value))
        return FAIL_MISMATCH(error, name, "an array of ids", value);
    if (!json_array_size(value))
        return FAIL(error, ERROR_INVALID_PARAMS, "%s must name at least one node", name);
    buffer_clear(&reader->list);
    for (size_t i = 0; i < json_array_size(value); i++) {
        struct span id;
        if (!read_id(reader, "an id", json_array_get(value, i), &id, error)) {
            error_prepend_index(error, i);
            return false;
        }
        binary_write_bytes(&reader->list, id);
    }
    return keep_list(reader, list, error);
}

static bool read_point(const json_t *value, struct point *point, struct error *error) {
    static const struct member position = {"a coordinate", .min = -FARTHEST_PIXEL, .max = FARTHEST_PIXEL};
    double parts[2];
    if (json_array_size(value) != 2)
        return FAIL_MISMATCH(error, "a point", "an array of two numbers", value);
    for (size_t i = 0; i < 2; i++) {
        if (!read_number(&position, json_array_get(value, i), &parts[i], error)) {
            error_prepend_index(error, i);
            return false;
        }
    }
    *point = (struct point){llround(parts[0] * PIXEL), llround(parts[1] * PIXEL)};
    return true;
}

static bool read_points(struct record_reader *reader, const json_t *value, struct span *points, struct error *error) {
    size_t count = json_array_size(value);
    int64_t limit = reader->limits->max[LIMIT_BEND_POINTS];
    if (!json_is_array(value))
        return FAIL_MISMATCH(error, "points", "an array of points", value);
    if (count < 2)
        return FAIL(error, ERROR_INVALID_PARAMS, "a route needs at least 2 points, and this has %zu", count);
    if ((int64_t)count - 2 > limit)
        return FAIL(error, ERROR_LIMIT_EXCEEDED, "the route has %zu bend points, and the limit is %" PRId64, count - 2,
                    limit);
    buffer_clear(&reader->list);
    for (size_t i = 0; i < count; i++) {
        struct point point;
        if (!read_point(json_array_get(value, i), &point, error)) {
            error_prepend_index(error, i);
            return false;
        }
        buffer_add(&reader->list, &point, sizeof point);
    }
    return keep_list(reader, points, error);
}

static bool read_data(struct record_reader *reader, const struct record_type *type, struct span record_text,
                      struct span *data, struct error *error) {
    buffer_clear(&reader->list);
    int depth = scan_compact(scan_find(record_text, "data"), &reader->list);
    if (depth > MAX_DATA_DEPTH)
        return FAIL(error, ERROR_LIMIT_EXCEEDED, "data nests %d deep, and the limit is %d", depth, MAX_DATA_DEPTH);
    /* A graph's own data may hold a whole file. */
    enum limit limit = type == &options_type ? LIMIT_MESSAGE_BYTES : LIMIT_DATA_BYTES;
    return check_length("data", buffer_span(&reader->list), (double)reader->limits->max[limit], error) &&
           keep_list(reader, data, error);
}

/* Ports and captions are records themselves, and are read afterwards. */
static bool read_value(struct record_reader *reader, const struct record_type *type, int i, const json_t *value,
                       struct span text, struct fields *fields, struct error *error) {
    const struct member *member = &type->members[i];
    switch (member->type) {
    case MEMBER_FLAG:
        fields->value[i].number = json_is_true(value);
        return json_is_boolean(value) || FAIL_MISMATCH(error, member->name, "true or false", value);
    case MEMBER_WORD:
        return read_word(member, value, &fields->value[i].number, error);
    case MEMBER_FITTED:
        return read_fitted(type, value, &fields->value[i].number, error);
    case MEMBER_ID:
        return read_id(reader, member->name, value, &fields->value[i].bytes, error);
    case MEMBER_LABEL:
        fields->value[i].bytes = parsed_text(value);
        return json_is_string(value)
                   ? check_length(member->name, parsed_text(value), member_maximum(member, reader->limits), error)
                   : FAIL_MISMATCH(error, member->name, "a string", value);
    case MEMBER_DATA:
        return read_data(reader, type, text, &fields->value[i].bytes, error);
    case MEMBER_POINTS:
        return read_points(reader, value, &fields->value[i].bytes, error);
    case MEMBER_IDS:
        return read_ids(reader, member->name, value, &fields->value[i].bytes, error);
    case MEMBER_CAPTION:
        return json_is_object(value) || FAIL_MISMATCH(error, member->name, "an object with a text or a size", value);
    case MEMBER_PORTS:
        return json_is_array(value) || FAIL_MISMATCH(error, member->name, "an array", value);
    default:
        return read_number(member, value, &fields->value[i].number, error);
    }
}

static bool refuse_unknown(const struct record_type *type, const char *name, struct error *error) {
    char known[WANTED_BYTES] = "";
    for (int i = 0; i < type->member_count; i++)
        if (!type->members[i].drawn)
            add_choice(known, type->members[i].name);
    return FAIL_AT(error, name, ERROR_INVALID_PARAMS, "unknown %s%s \"%.64s\"; it must be %s", type->noun,
                   type == &options_type ? "" : " member", name, known);
}

static bool read_members(struct record_reader *reader, const struct record_type *type, json_t *object, struct span text,
                         struct fields *fields, struct error *error) {
    const char *name;
    json_t *value;
    fields->present = fields->reset = 0;
    json_object_foreach (object, name, value) {
        int i = record_find_member(type, name);
        if (i < 0 && reader->reads_ops && type != &port_type && type != &caption_type && strcmp(name, "op") == 0)
            continue;
        if (i < 0)
            return refuse_unknown(type, name, error);
        if (type->members[i].drawn && !(reader->reads_drawing && type->members[i].placeable))
            continue;
        /* A snapshot gives a hidden edge no points, and may be sent back. */
        if (type->members[i].type == MEMBER_POINTS && json_is_true(json_object_get(object, "hidden")))
            continue;
        if (json_is_null(value))
            fields->reset |= MEMBER(i);
        else if (read_value(reader, type, i, value, text, fields, error))
            fields->present |= MEMBER(i);
        else
            return FAIL_WITHIN(error, name);
    }
    return true;
}

static bool read_caption(struct record_reader *reader, json_t *object, struct span *bytes, struct error *error) {
    struct fields caption;
    if (!read_members(reader, &caption_type, object, (struct span){0}, &caption, error) ||
        !fields_check(&caption_type, &caption, reader->limits, error))
        return false;
    buffer_clear(&reader->item);
    fields_encode(&caption_type, &caption, &reader->item);
    return reader->item.failed ? FAIL_NO_MEMORY(error) : keep(reader, buffer_span(&reader->item), bytes, error);
}

static bool read_captions(struct record_reader *reader, const struct record_type *type, json_t *object,
                          struct fields *fields, struct error *error) {
    for (member_set rest = fields->present; rest;) {
        int i = member_take(&rest);
        const char *name = type->members[i].name;
        if (type->members[i].type == MEMBER_CAPTION &&
            !read_caption(reader, json_object_get(object, name), &fields->value[i].bytes, error))
            return FAIL_WITHIN(error, name);
    }
    return true;
}

static bool read_port(struct record_reader *reader, json_t *object, struct error *error) {
    struct fields port = {0};
    if (!json_is_object(object))
        return FAIL_MISMATCH(error, "a port", "an object", object);
    if (!read_members(reader, &port_type, object, (struct span){0}, &port, error) ||
        !read_captions(reader, &port_type, object, &port, error) ||
        !fields_check(&port_type, &port, reader->limits, error))
        return false;
    struct span id = fields_bytes(&port, RECORD_ID);
    if (record_find_port(buffer_span(&reader->list), id) >= 0)
        return FAIL_AT(error, "id", ERROR_ALREADY_EXISTS, "the node already has a port \"%.*s\"", SHOWN(id));
    buffer_clear(&reader->item);
    fields_encode(&port_type, &port, &reader->item);
    binary_write_bytes(&reader->list, buffer_span(&reader->item));
    return (!reader->item.failed && !reader->list.failed) || FAIL_NO_MEMORY(error);
}

static bool read_ports(struct record_reader *reader, const json_t *ports, struct span *list, struct error *error) {
    int64_t limit = reader->limits->max[LIMIT_PORTS];
    if ((int64_t)json_array_size(ports) > limit)
        return FAIL_AT(error, "ports", ERROR_LIMIT_EXCEEDED, "the node has %zu ports, and the limit is %" PRId64,
                       json_array_size(ports), limit);
    buffer_clear(&reader->list);
    for (size_t i = 0; i < json_array_size(ports); i++)
        if (!read_port(reader, json_array_get(ports, i), error))
            return FAIL_WITHIN_LIST(error, "ports", i);
    return keep_list(reader, list, error);
}

bool fields_read(struct record_reader *reader, const struct record_type *type, json_t *object, struct span text,
                 struct fields *fields, struct error *error) {
    if (!read_members(reader, type, object, text, fields, error) || !read_captions(reader, type, object, fields, error))
        return false;
    if (type != &record_types[PART_NODES] || !fields_have(fields, NODE_PORTS))
        return true;
    return read_ports(reader, json_object_get(object, "ports"), &fields->value[NODE_PORTS].bytes, error);
}

bool fields_require(const struct record_type *type, const struct fields *fields, member_set required,
                    struct error *error) {
    member_set missing = required & ~fields->present;
    if (!missing)
        return true;
    const char *name = type->members[member_take(&missing)].name;
    return FAIL_AT(error, name, ERROR_INVALID_PARAMS, "the %s needs \"%s\"", type->noun, name);
}

bool fields_check(const struct record_type *type, const struct fields *fields, const struct limits *limits,
                  struct error *error) {
    member_set required = type->required;
    for (int i = 0; i < type->member_count; i++) {
        const struct member *member = &type->members[i];
        member_set pair = MEMBER(i) | MEMBER(i + 1);
        if (member->with_next && (fields->present & pair))
            required |= pair;
        if (fields_have(fields, i) && !member_is_bytes(member) &&
            fields->value[i].number > member_maximum(member, limits))
            return FAIL_AT(error, member->name, ERROR_LIMIT_EXCEEDED, "%s is %.15g, and the limit is %.15g",
                           member->name, fields->value[i].number, member_maximum(member, limits));
    }
    return fields_require(type, fields, required, error);
}
