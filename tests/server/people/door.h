/* A server within the test that takes grants, and clients who come in with them over TCP. */
#ifndef TESTS_SERVER_PEOPLE_DOOR_H
#define TESTS_SERVER_PEOPLE_DOOR_H

#include "tests/server/net/http_peer.h"
#include "tests/support/client.h"
#include "tests/test.h"

#define OWN_TOKEN "the-daemons-own-token"

/* A fixture. Between the two, a test may change web_settings, and then opens the door. */
void door_prepare(void);
void door_close(void);

/* Gives a client with the daemon's own token. */
struct test_client *door_open(void);

/* Signed, and good for an hour unless the claims have an `exp`. They are what stands between the braces. It lasts as
 * long as the values of json.h. */
const char *token_for(const char *claims, ...) __attribute__((format(printf, 1, 2)));

/* These clients last as long as the test. The first has said nothing. */
struct test_client *stranger(void);
struct test_client *enter_with(const char *token);
/* With a grant for the graphs "a/..." and "b". */
struct test_client *enter_as(const char *sub, const char *role);
/* Closes with a reset, as a client's death with unread input does. */
void vanish(struct test_client *client);

/* Asks for `stats` until that member has that value. */
void await_figure(struct test_client *master, const char *path, long value);

/* The kind of an answer's error, or "ok". */
const char *outcome_of(const json_t *answer);

#endif
