/* A blocking TCP client for tests. Texts use ' for ", and the values that it gives are kept (see json.h). */
#ifndef TESTS_SUPPORT_CLIENT_H
#define TESTS_SUPPORT_CLIENT_H

#include "protocol/wire/framing.h"
#include "tests/support/json.h"

struct test_client {
    int socket;
    struct framer framer;
};

struct test_client test_connect(int port);
void test_disconnect(struct test_client *client);

/* As they are. False once the daemon has closed the connection. */
bool test_send_bytes(const struct test_client *client, struct span bytes);
/* A request with the id 1. `params` is what stands between its braces. */
bool test_send(const struct test_client *client, const char *method, const char *params, ...)
    __attribute__((format(printf, 3, 4)));
/* The next message, or NULL at the end. */
json_t *test_receive(struct test_client *client);

/* Sends, skips notifications, and gives the result; an error fails the test. */
json_t *test_call(struct test_client *client, const char *method, const char *params, ...)
    __attribute__((format(printf, 3, 4)));
/* Likewise, but gives the error; a result fails the test. */
json_t *test_refusal(struct test_client *client, const char *method, const char *params, ...)
    __attribute__((format(printf, 3, 4)));

#define assert_error(error, kind, path)                                                                                \
    do {                                                                                                               \
        const json_t *refusal = (error);                                                                               \
        ck_assert_str_eq(test_json_string(refusal, "data/kind"), kind);                                                \
        ck_assert_str_eq(test_json_string(refusal, "data/path"), path);                                                \
    } while (0)

#endif
