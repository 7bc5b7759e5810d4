#include <stdio.h>

#include "protocol/base/binary.h"
#include "protocol/base/hash.h"
#include "protocol/base/hashmap.h"
#include "tests/test.h"

static struct span text_of(const void *item) {
    return span_of(item);
}

TEST(a_hashmap_finds_exactly_what_is_left_after_removals) {
    enum { COUNT = 3000 };
    static char keys[COUNT][16];
    struct hashmap map = {.key_of = text_of};
    for (int i = 0; i < COUNT; i++) {
        (void)snprintf(keys[i], sizeof keys[i], "%d", i);
        ck_assert(hashmap_reserve(&map, map.count + 1));
        ck_assert_ptr_null(hashmap_put(&map, keys[i]));
    }
    for (int i = 0; i < COUNT; i += 3)
        hashmap_remove(&map, span_of(keys[i]));
    hashmap_remove(&map, span_of("absent"));
    ck_assert_uint_eq(map.count, COUNT - COUNT / 3);
    for (int i = 0; i < COUNT; i++)
        ck_assert_ptr_eq(hashmap_find(&map, span_of(keys[i])), i % 3 ? keys[i] : NULL);
    ck_assert_ptr_eq(hashmap_put(&map, "1"), keys[1]);
    hashmap_free(&map);
}

/* The values are CPython's hash() of these bytes with PYTHONHASHSEED=0, which is SipHash-1-3 with a key of zero. */
TEST(the_stored_hash_is_siphash) {
    ck_assert_uint_eq(hash_bytes(0, span_of("a")), 0x407448d2b89b1813);
    ck_assert_uint_eq(hash_bytes(0, span_of("more than eight bytes")), 0x77a32356e194c2b5);
}

TEST(numbers_read_back_exactly) {
    const double numbers[] = {0, 0.01, -0.01, 80, -12.5, 0.1 + 0.2, 1.0 / 3, 1e300, -1e-300, 99999.99};
    struct buffer out = {0};
    for (int i = 0; i < COUNT_OF(numbers); i++)
        binary_write_number(&out, numbers[i]);
    struct binary_reader reader = {.rest = buffer_span(&out)};
    for (int i = 0; i < COUNT_OF(numbers); i++)
        ck_assert_double_eq(binary_read_number(&reader), numbers[i]);
    ck_assert(!reader.failed && !reader.rest.size);
    buffer_free(&out);
}

TEST(bytes_that_run_past_the_end_are_a_failure) {
    struct binary_reader reader = {.rest = span_of("\x05"
                                                   "abc")};
    ck_assert_uint_eq(binary_read_bytes(&reader).size, 0);
    ck_assert(reader.failed);
}
