#include "protocol/wire/json_write.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "protocol/base/number.h"
#include "protocol/wire/text_size.h"

enum { NUMBER_BYTES = 32, REPLACEMENT_CHARACTER = 0xFFFD };

static void write_escaped(struct buffer *out, struct span text) {
    size_t plain = 0;
    for (size_t i = 0; i < text.size; i++) {
        unsigned char byte = (unsigned char)text.bytes[i];
        if (byte >= ' ' && byte != '"' && byte != '\\')
            continue;
        buffer_add(out, text.bytes + plain, i - plain);
        plain = i + 1;
        if (byte == '\n')
            buffer_add_text(out, "\\n");
        else if (byte < ' ')
            buffer_format(out, "\\u%04x", byte);
        else
            buffer_add(out, (char[]){'\\', (char)byte}, 2);
    }
    if (plain < text.size)
        buffer_add(out, text.bytes + plain, text.size - plain);
}

void write_json_string(struct buffer *out, struct span text) {
    buffer_add_byte(out, '"');
    write_escaped(out, text);
    buffer_add_byte(out, '"');
}

void write_json_mended(struct buffer *out, const char *text) {
    buffer_add_byte(out, '"');
    while (*text) {
        const char *start = text;
        if (text_next_character(&text) == REPLACEMENT_CHARACTER)
            buffer_add_text(out, "\xEF\xBF\xBD");
        else
            write_escaped(out, (struct span){start, (size_t)(text - start)});
    }
    buffer_add_byte(out, '"');
}

static char *put_digits(char *at, uint64_t value) {
    char *end = at + 1;
    for (uint64_t rest = value; rest >= 10; rest /= 10)
        end++;
    for (char *digit = end; digit > at; value /= 10)
        *--digit = (char)('0' + value % 10);
    return end;
}

static void write_decimal(struct buffer *out, bool negative, uint64_t whole, unsigned hundredths) {
    char *start = buffer_reserve(out, NUMBER_BYTES), *at = start;
    if (!start)
        return;
    if (negative)
        *at++ = '-';
    at = put_digits(at, whole);
    if (hundredths) {
        *at++ = '.';
        *at++ = (char)('0' + hundredths / 10);
        if (hundredths % 10)
            *at++ = (char)('0' + hundredths % 10);
    }
    out->size += (size_t)(at - start);
}

static uint64_t magnitude(int64_t value) {
    return value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
}

void write_json_integer(struct buffer *out, int64_t value) {
    write_decimal(out, value < 0, magnitude(value), 0);
}

void write_json_coord(struct buffer *out, coord value) {
    write_decimal(out, value < 0, magnitude(value) / PIXEL, (unsigned)(magnitude(value) % PIXEL));
}

void write_json_number(struct buffer *out, double value) {
    int64_t hundredths;
    if (number_in_hundredths(value, &hundredths)) {
        write_json_coord(out, hundredths);
        return;
    }
    char text[NUMBER_BYTES];
    for (int digits = 15; digits <= 17; digits++) {
        (void)snprintf(text, sizeof text, "%.*g", digits, value);
        if (strtod(text, NULL) == value)
            break;
    }
    buffer_add_text(out, text);
}

void write_json_time(struct buffer *out, int64_t time_ms) {
    time_t seconds = (time_t)(time_ms / 1000);
    struct tm utc = {0};
    (void)gmtime_r(&seconds, &utc);
    buffer_format(out, "\"%04d-%02d-%02dT%02d:%02d:%02d.%03dZ\"", utc.tm_year + 1900, utc.tm_mon + 1, utc.tm_mday,
                  utc.tm_hour, utc.tm_min, utc.tm_sec, (int)(time_ms % 1000));
}

void write_json_comma(struct buffer *out) {
    if (out->size && out->bytes[out->size - 1] != '{' && out->bytes[out->size - 1] != '[')
        buffer_add_byte(out, ',');
}

void write_json_name(struct buffer *out, const char *name) {
    write_json_comma(out);
    buffer_add_byte(out, '"');
    buffer_add_text(out, name);
    buffer_add_text(out, "\":");
}

void write_json_count(struct buffer *out, const char *name, int64_t value) {
    write_json_name(out, name);
    write_json_integer(out, value);
}

void write_json_text_if_any(struct buffer *out, const char *name, struct span text) {
    if (!text.size)
        return;
    write_json_name(out, name);
    write_json_string(out, text);
}
