#include "protocol/base/hash.h"

#include <endian.h>
#include <stdlib.h>

struct sip {
    uint64_t a, b, c, d;
};

static inline uint64_t rotate(uint64_t value, int bits) {
    return value << bits | value >> (64 - bits);
}

static inline void sip_round(struct sip *s) {
    s->a += s->b;
    s->b = rotate(s->b, 13) ^ s->a;
    s->a = rotate(s->a, 32);
    s->c += s->d;
    s->d = rotate(s->d, 16) ^ s->c;
    s->a += s->d;
    s->d = rotate(s->d, 21) ^ s->a;
    s->c += s->b;
    s->b = rotate(s->b, 17) ^ s->c;
    s->c = rotate(s->c, 32);
}

static inline void sip_absorb(struct sip *s, uint64_t word) {
    s->d ^= word;
    sip_round(s);
    s->a ^= word;
}

uint64_t hash_bytes(uint64_t key, struct span bytes) {
    struct sip s = {key ^ 0x736f6d6570736575, 0x646f72616e646f6d, key ^ 0x6c7967656e657261, 0x7465646279746573};
    size_t at = 0;
    for (uint64_t word; at + sizeof word <= bytes.size; at += sizeof word) {
        memcpy(&word, bytes.bytes + at, sizeof word);
        sip_absorb(&s, le64toh(word));
    }
    uint64_t last = (uint64_t)bytes.size << 56;
    for (int shift = 0; at < bytes.size; at++, shift += 8)
        last |= (uint64_t)(unsigned char)bytes.bytes[at] << shift;
    sip_absorb(&s, last);
    s.c ^= 0xff;
    for (int i = 0; i < 3; i++)
        sip_round(&s);
    return s.a ^ s.b ^ s.c ^ s.d;
}

uint64_t hash_random_key(void) {
    uint64_t key;
    arc4random_buf(&key, sizeof key);
    return key;
}
