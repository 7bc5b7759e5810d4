#include "protocol/base/binary.h"

#include "protocol/base/number.h"

enum { INTEGER_BYTES = 10, MORE = 0x80, RAW_NUMBER = 1 };

void binary_write_integer(struct buffer *out, uint64_t value) {
    char *room = buffer_reserve(out, INTEGER_BYTES);
    if (!room)
        return;
    size_t size = 0;
    for (; value >= MORE; value >>= 7)
        room[size++] = (char)(value | MORE);
    room[size++] = (char)value;
    out->size += size;
}

void binary_write_number(struct buffer *out, double value) {
    int64_t hundredths;
    if (number_in_hundredths(value, &hundredths)) {
        binary_write_integer(out, (uint64_t)(hundredths < 0 ? -4 * hundredths - 2 : 4 * hundredths));
        return;
    }
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    binary_write_integer(out, RAW_NUMBER);
    binary_write_integer(out, bits);
}

void binary_write_bytes(struct buffer *out, struct span bytes) {
    binary_write_integer(out, bytes.size);
    buffer_add(out, bytes.bytes, bytes.size);
}

uint64_t binary_read_integer(struct binary_reader *reader) {
    uint64_t value = 0;
    for (int shift = 0; shift < 64 && reader->rest.size; shift += 7) {
        unsigned char byte = (unsigned char)*reader->rest.bytes++;
        reader->rest.size--;
        value |= (uint64_t)(byte & ~MORE) << shift;
        if (byte < MORE)
            return value;
    }
    reader->failed = true;
    return 0;
}

double binary_read_number(struct binary_reader *reader) {
    uint64_t bits = binary_read_integer(reader);
    if (bits != RAW_NUMBER) {
        int64_t quarter = (int64_t)(bits >> 2);
        return (double)(bits & 2 ? -quarter - 1 : quarter) / 100;
    }
    double value;
    bits = binary_read_integer(reader);
    memcpy(&value, &bits, sizeof value);
    return value;
}

struct span binary_read_bytes(struct binary_reader *reader) {
    uint64_t size = binary_read_integer(reader);
    if (size > reader->rest.size)
        reader->failed = true;
    if (reader->failed)
        return span_of("");
    struct span bytes = {reader->rest.bytes, size};
    reader->rest = (struct span){bytes.bytes + size, reader->rest.size - size};
    return bytes;
}

bool binary_next_item(struct span *list, struct span *item) {
    struct binary_reader reader = {.rest = *list};
    *item = binary_read_bytes(&reader);
    if (!reader.failed)
        *list = reader.rest;
    return !reader.failed;
}
