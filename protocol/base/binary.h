/* The pieces of the stored formats.
 *   integer  7 bits a byte, lowest first; a byte's top bit says that another follows
 *   number   a whole count h of hundredths is the integer 4h, or -4h - 2 if negative;
 *            any other number is the integer 1, then its IEEE 754 bits as an integer
 *   bytes    their count as an integer, then they */
#ifndef PROTOCOL_BASE_BINARY_H
#define PROTOCOL_BASE_BINARY_H

#include <stdint.h>

#include "protocol/base/buffer.h"

void binary_write_integer(struct buffer *out, uint64_t value);
void binary_write_number(struct buffer *out, double value);
void binary_write_bytes(struct buffer *out, struct span bytes);

/* A read past the end gives zero or nothing and sets `failed`, so a reader checks once. */
struct binary_reader {
    struct span rest;
    bool failed;
};

uint64_t binary_read_integer(struct binary_reader *reader);
double binary_read_number(struct binary_reader *reader);
struct span binary_read_bytes(struct binary_reader *reader);

/* Takes the first item off a list of `bytes`. False at its end, or where it is broken: then some of it is left. */
bool binary_next_item(struct span *list, struct span *item);

#endif
