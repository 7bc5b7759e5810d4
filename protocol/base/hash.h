/* SipHash-1-3 (Aumasson and Bernstein). Its values are stored, so they are the same on every machine. */
#ifndef PROTOCOL_BASE_HASH_H
#define PROTOCOL_BASE_HASH_H

#include <stdint.h>

#include "protocol/base/buffer.h"

uint64_t hash_bytes(uint64_t key, struct span bytes);

/* From the system: for secret keys and for epochs. */
uint64_t hash_random_key(void);

#endif
