#include "tests/server/people/door.h"

#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

enum { MOST_CLIENTS = 64, HOUR_SECONDS = 3600 };

static struct test_client clients[MOST_CLIENTS];
static int client_count;

void door_prepare(void) {
    web_prepare();
    web_settings.grant_key = (struct token_key){LEAST_KEY_BYTES, "the key of the tests, 32 bytes.."};
    web_settings.allow_load = true;
    memcpy(web_settings.token, OWN_TOKEN, sizeof OWN_TOKEN);
}

void door_close(void) {
    while (client_count)
        vanish(&clients[--client_count]);
    web_finish();
}

struct test_client *door_open(void) {
    web_start(USUAL_PATIENCE_MS);
    return enter_with(OWN_TOKEN);
}

const char *token_for(const char *claims, ...) {
    va_list arguments;
    va_start(arguments, claims);
    struct buffer given = test_json_vtext(claims, arguments), token = {0};
    va_end(arguments);
    struct buffer whole = strstr(given.bytes, "\"exp\"")
                              ? test_json_text("{%s}", given.bytes)
                              : test_json_text("{%s,'exp':%ld}", given.bytes, (long)time(NULL) + HOUR_SECONDS);
    token_sign(span_of("{\"alg\":\"HS256\"}"), buffer_span(&whole), &web_settings.grant_key, &token);
    json_t *kept = test_json_keep(json_stringn(token.bytes, token.size));
    buffer_free(&given);
    buffer_free(&whole);
    buffer_free(&token);
    return json_string_value(kept);
}

struct test_client *stranger(void) {
    ck_assert_int_lt(client_count, MOST_CLIENTS);
    clients[client_count] = test_connect(web_tcp_port());
    return &clients[client_count++];
}

struct test_client *enter_with(const char *token) {
    struct test_client *client = stranger();
    (void)test_call(client, "hello", "'token':'%s'", token);
    return client;
}

struct test_client *enter_as(const char *sub, const char *role) {
    return enter_with(token_for("'sub':'%s','role':'%s','graphs':['a/*','b']", sub, role));
}

void vanish(struct test_client *client) {
    if (client->socket < 0)
        return;
    (void)setsockopt(client->socket, SOL_SOCKET, SO_LINGER, &(struct linger){1, 0}, sizeof(struct linger));
    test_disconnect(client);
    client->socket = -1;
}

void await_figure(struct test_client *master, const char *path, long value) {
    while (test_json_number(test_call(master, "stats", " "), path) != value)
        usleep(5000);
}

const char *outcome_of(const json_t *answer) {
    ck_assert_msg(answer, "the connection closed");
    return json_object_get(answer, "error") ? test_json_string(answer, "error/data/kind") : "ok";
}
