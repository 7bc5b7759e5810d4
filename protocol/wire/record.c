#include "protocol/wire/record.h"

#include <math.h>

#include "protocol/base/binary.h"

int record_find_member(const struct record_type *type, const char *name) {
    for (int i = 0; i < type->member_count; i++)
        if (type->members[i].name[0] == name[0] && strcmp(type->members[i].name, name) == 0)
            return i;
    return -1;
}

static int count_words(const char *const *words) {
    int count = 0;
    while (words[count])
        count++;
    return count;
}

double member_maximum(const struct member *member, const struct limits *limits) {
    switch (member->type) {
    case MEMBER_NUMBER:
    case MEMBER_INTEGER:
        return member->max;
    case MEMBER_SIZE:
        return (double)limits->max[LIMIT_SIZE];
    case MEMBER_MIN_LENGTH:
        return (double)limits->max[LIMIT_MIN_LENGTH];
    case MEMBER_FLAG:
        return 1;
    case MEMBER_WORD:
        return count_words(member->words) - 1;
    case MEMBER_FITTED:
        return (double)(MEMBER(MAX_MEMBERS) - 1);
    case MEMBER_ID:
        return (double)limits->max[LIMIT_ID_BYTES];
    case MEMBER_LABEL:
        return (double)limits->max[LIMIT_LABEL_BYTES];
    case MEMBER_DATA:
        return (double)limits->max[LIMIT_DATA_BYTES];
    default:
        return INFINITY;
    }
}

void fields_encode(const struct record_type *type, const struct fields *fields, struct buffer *out) {
    binary_write_integer(out, fields->present);
    for (member_set rest = fields->present; rest;) {
        int i = member_take(&rest);
        if (member_is_bytes(&type->members[i]))
            binary_write_bytes(out, fields->value[i].bytes);
        else
            binary_write_number(out, fields->value[i].number);
    }
}

bool fields_decode(const struct record_type *type, struct span bytes, struct fields *fields) {
    struct binary_reader reader = {.rest = bytes};
    uint64_t present = binary_read_integer(&reader);
    fields->present = (member_set)present & (MEMBER(type->member_count) - 1);
    fields->reset = 0;
    for (member_set rest = fields->present; rest;) {
        int i = member_take(&rest);
        if (member_is_bytes(&type->members[i]))
            fields->value[i].bytes = binary_read_bytes(&reader);
        else
            fields->value[i].number = binary_read_number(&reader);
    }
    return !reader.failed && !reader.rest.size && present == fields->present;
}

struct span record_id(struct span bytes) {
    struct binary_reader reader = {.rest = bytes};
    (void)binary_read_integer(&reader);
    return binary_read_bytes(&reader);
}

int32_t record_find_port(struct span ports, struct span id) {
    struct span port;
    for (int32_t i = 0; binary_next_item(&ports, &port); i++)
        if (span_equal(record_id(port), id))
            return i;
    return -1;
}

static bool are_fittable(const struct record_type *type, member_set members) {
    while (members) {
        int i = member_take(&members);
        if (i >= type->member_count || !type->members[i].fittable)
            return false;
    }
    return true;
}

static bool decode_sound(const struct record_type *type, struct span bytes, struct fields *fields) {
    struct limits widest = limits_widest();
    if (!fields_decode(type, bytes, fields) || (type->required & ~fields->present))
        return false;
    for (member_set rest = fields->present; rest;) {
        int i = member_take(&rest);
        const struct member *member = &type->members[i];
        double value = member_is_bytes(member) ? (double)fields->value[i].bytes.size : fields->value[i].number;
        if (member->drawn || !(value >= member->min && value <= member_maximum(member, &widest)) ||
            (member->type == MEMBER_ID && value == 0) ||
            (member->type == MEMBER_FITTED && !are_fittable(type, (member_set)value)))
            return false;
    }
    return true;
}

static bool decode_sound_with_captions(const struct record_type *type, struct span bytes, struct fields *fields) {
    struct fields caption;
    if (!decode_sound(type, bytes, fields))
        return false;
    for (member_set rest = fields->present; rest;) {
        int i = member_take(&rest);
        if (type->members[i].type == MEMBER_CAPTION && !decode_sound(&caption_type, fields->value[i].bytes, &caption))
            return false;
    }
    return true;
}

bool record_is_sound(const struct record_type *type, struct span bytes) {
    struct fields fields, port;
    if (!decode_sound_with_captions(type, bytes, &fields))
        return false;
    for (member_set rest = fields.present; rest;) {
        int i = member_take(&rest);
        enum member_type list_type = type->members[i].type;
        if (list_type != MEMBER_IDS && list_type != MEMBER_PORTS)
            continue;
        struct span list = fields.value[i].bytes;
        for (struct span item; binary_next_item(&list, &item);)
            if (list_type == MEMBER_PORTS && !decode_sound_with_captions(&port_type, item, &port))
                return false;
        if (list.size)
            return false;
    }
    return true;
}

void fields_merge(struct fields *fields, const struct fields *change) {
    fields->present = (fields->present & ~change->reset) | change->present;
    for (member_set rest = change->present; rest;) {
        int i = member_take(&rest);
        fields->value[i] = change->value[i];
    }
}

member_set fields_difference(const struct record_type *type, const struct fields *a, const struct fields *b) {
    member_set different = a->present ^ b->present;
    for (member_set rest = a->present & b->present; rest;) {
        int i = member_take(&rest);
        if (member_is_bytes(&type->members[i]) ? !span_equal(a->value[i].bytes, b->value[i].bytes)
                                               : a->value[i].number != b->value[i].number)
            different |= MEMBER(i);
    }
    return different;
}
