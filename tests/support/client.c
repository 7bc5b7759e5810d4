#include "tests/support/client.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <unistd.h>

enum { READ_BYTES = 65536 };

struct test_client test_connect(int port) {
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    struct test_client client = {.socket = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)};
    ck_assert_int_eq(connect(client.socket, (struct sockaddr *)&address, sizeof address), 0);
    (void)setsockopt(client.socket, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    return client;
}

void test_disconnect(struct test_client *client) {
    close(client->socket);
    buffer_free(&client->framer.input);
}

bool test_send_bytes(const struct test_client *client, struct span bytes) {
    return send(client->socket, bytes.bytes, bytes.size, MSG_NOSIGNAL) == (ssize_t)bytes.size;
}

__attribute__((format(printf, 3, 0))) static bool send_request(const struct test_client *client, const char *method,
                                                               const char *format, va_list arguments) {
    struct buffer params = test_json_vtext(format, arguments);
    struct buffer line = test_json_text("{'id':1,'method':'%s','params':{%s}}\n", method, params.bytes);
    bool sent = test_send_bytes(client, buffer_span(&line));
    buffer_free(&params);
    buffer_free(&line);
    return sent;
}

bool test_send(const struct test_client *client, const char *method, const char *params, ...) {
    va_list arguments;
    va_start(arguments, params);
    bool sent = send_request(client, method, params, arguments);
    va_end(arguments);
    return sent;
}

json_t *test_receive(struct test_client *client) {
    struct buffer line = {0}, *input = &client->framer.input;
    while (framer_next(&client->framer, SIZE_MAX / 2, &line) != FRAME_MESSAGE) {
        ssize_t size = read(client->socket, buffer_reserve(input, READ_BYTES), READ_BYTES);
        if (size <= 0)
            return NULL;
        input->size += (size_t)size;
    }
    json_t *message = test_json_parse(buffer_span(&line));
    buffer_free(&line);
    return message;
}

static json_t *answer_member(struct test_client *client, const char *method, const char *member) {
    json_t *message = test_receive(client);
    while (json_object_get(message, "method"))
        message = test_receive(client);
    if (!json_object_get(message, member))
        ck_abort_msg("%s got no %s: %.800s", method, member,
                     message ? json_dumps(message, 0) : "the connection closed");
    return json_object_get(message, member);
}

json_t *test_call(struct test_client *client, const char *method, const char *params, ...) {
    va_list arguments;
    va_start(arguments, params);
    (void)send_request(client, method, params, arguments);
    va_end(arguments);
    return answer_member(client, method, "result");
}

json_t *test_refusal(struct test_client *client, const char *method, const char *params, ...) {
    va_list arguments;
    va_start(arguments, params);
    (void)send_request(client, method, params, arguments);
    va_end(arguments);
    return answer_member(client, method, "error");
}
