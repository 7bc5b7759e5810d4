/* Tests on Check that register themselves, so a new test or file needs no line anywhere else:
 *
 *     TEST(a_chain_is_straight) { ck_assert_int_eq(...); }
 *     TEST_LOOP(any_seed_works, 0, 20) { run(_i); }
 *
 * Each test runs in a process of its own, from the project's root. BUILD_DIR holds the built programs. */
#ifndef TESTS_TEST_H
#define TESTS_TEST_H

#include <check.h>
#include <string.h>

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

#define assert_holds(text, part)                                                                                       \
    do {                                                                                                               \
        const char *searched_ = (text);                                                                                \
        ck_assert_msg(strstr(searched_, part), "no \"%s\" in: %.2000s", part, searched_);                              \
    } while (0)

/* Runs once for each `_i` from `from` up to, but not including, `to`. */
#define TEST_LOOP(name, from, to)                                                                                      \
    static void name(int _i);                                                                                          \
    __attribute__((constructor)) static void register_##name(void) {                                                   \
        static const TTest test = {#name, name, __FILE__, __LINE__};                                                   \
        test_register(&test, from, to);                                                                                \
    }                                                                                                                  \
    static void name(int _i CK_ATTRIBUTE_UNUSED)

#define TEST(name) TEST_LOOP(name, 0, 1)

/* Runs once for each index `_i` of an array. */
#define TEST_EACH(name, array) TEST_LOOP(name, 0, COUNT_OF(array))

/* Runs around each test of this file, in the test's process. Either may be NULL. */
#define TEST_FIXTURE(setup, teardown)                                                                                  \
    __attribute__((constructor)) static void register_fixture(void) {                                                  \
        test_register_fixture(__FILE__, setup, teardown);                                                              \
    }

void test_register(const TTest *test, int from, int to);
void test_register_fixture(const char *file, SFun setup, SFun teardown);

#endif
