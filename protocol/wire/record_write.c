#include "protocol/base/binary.h"
#include "protocol/wire/json_write.h"
#include "protocol/wire/record_json.h"

static void write_points(struct span bytes, struct buffer *out) {
    const struct point *points = (const void *)bytes.bytes;
    for (size_t i = 0; i < bytes.size / sizeof *points; i++) {
        write_json_comma(out);
        buffer_add_byte(out, '[');
        write_json_coord(out, points[i].x);
        buffer_add_byte(out, ',');
        write_json_coord(out, points[i].y);
        buffer_add_byte(out, ']');
    }
}

static void write_fitted(const struct record_type *type, member_set fitted, struct buffer *out) {
    for (fitted &= MEMBER(type->member_count) - 1; fitted;) {
        write_json_comma(out);
        write_json_string(out, span_of(type->members[member_take(&fitted)].name));
    }
}

static void write_ids(struct span list, struct buffer *out) {
    for (struct span id; binary_next_item(&list, &id);) {
        write_json_comma(out);
        write_json_string(out, id);
    }
}

static void write_single(const struct member *member, const struct fields *fields, int i, struct buffer *out) {
    switch (member->type) {
    case MEMBER_FLAG:
        buffer_add_text(out, fields->value[i].number != 0 ? "true" : "false");
        break;
    case MEMBER_WORD:
        write_json_string(out, span_of(member->words[(int)fields->value[i].number]));
        break;
    case MEMBER_ID:
    case MEMBER_LABEL:
        write_json_string(out, fields->value[i].bytes);
        break;
    case MEMBER_DATA:
        buffer_add(out, fields->value[i].bytes.bytes, fields->value[i].bytes.size);
        break;
    default:
        write_json_number(out, fields->value[i].number);
    }
}

static void write_caption(struct span bytes, struct buffer *out) {
    struct fields caption;
    (void)fields_decode(&caption_type, bytes, &caption);
    buffer_add_byte(out, '{');
    for (member_set rest = caption.present; rest;) {
        int i = member_take(&rest);
        write_json_name(out, caption_type.members[i].name);
        if (i != CAPTION_FITTED) {
            write_single(&caption_type.members[i], &caption, i, out);
            continue;
        }
        buffer_add_byte(out, '[');
        write_fitted(&caption_type, (member_set)caption.value[i].number, out);
        buffer_add_byte(out, ']');
    }
    buffer_add_byte(out, '}');
}

static void write_unlisted(const struct member *member, const struct fields *fields, int i, struct buffer *out) {
    if (member->type == MEMBER_CAPTION)
        write_caption(fields->value[i].bytes, out);
    else
        write_single(member, fields, i, out);
}

static void write_ports(struct span list, struct buffer *out) {
    for (struct span bytes; binary_next_item(&list, &bytes);) {
        struct fields port;
        (void)fields_decode(&port_type, bytes, &port);
        write_json_comma(out);
        buffer_add_byte(out, '{');
        for (member_set rest = port.present; rest;) {
            int i = member_take(&rest);
            write_json_name(out, port_type.members[i].name);
            write_unlisted(&port_type.members[i], &port, i, out);
        }
        buffer_add_byte(out, '}');
    }
}

void fields_write_value(const struct record_type *type, const struct fields *fields, int member, struct buffer *out) {
    enum member_type held = type->members[member].type;
    if (held != MEMBER_FITTED && held < MEMBER_IDS) {
        write_unlisted(&type->members[member], fields, member, out);
        return;
    }
    buffer_add_byte(out, '[');
    if (held == MEMBER_FITTED)
        write_fitted(type, (member_set)fields->value[member].number, out);
    else if (held == MEMBER_IDS)
        write_ids(fields->value[member].bytes, out);
    else if (held == MEMBER_PORTS)
        write_ports(fields->value[member].bytes, out);
    else
        write_points(fields->value[member].bytes, out);
    buffer_add_byte(out, ']');
}

void fields_write(const struct record_type *type, const struct fields *fields, member_set members, struct buffer *out) {
    buffer_add_byte(out, '{');
    while (members) {
        int i = member_take(&members);
        write_json_name(out, type->members[i].name);
        if (fields_have(fields, i))
            fields_write_value(type, fields, i, out);
        else
            buffer_add_text(out, "null");
    }
    buffer_add_byte(out, '}');
}
