#include "server/net/websocket_handshake.h"

#include <sha1.h>
#include <string.h>
#include <strings.h>

enum { KEY_DIGITS = 22, ACCEPT_DIGITS = 27 }; /* 16 and 20 bytes in base 64, before the padding */

static const char BASE64[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
static const char ACCEPT_SALT[] = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11";

static bool lists_word(const char *list, const char *word) {
    for (const char *at = list; at && *at; at += strspn(at, ", \t")) {
        size_t length = strcspn(at, ", \t");
        if (length == strlen(word) && strncasecmp(at, word, length) == 0)
            return true;
        at += length;
    }
    return false;
}

const char *websocket_handshake_fault(const struct evkeyvalq *headers) {
    const char *version = evhttp_find_header(headers, "Sec-WebSocket-Version");
    const char *key = evhttp_find_header(headers, "Sec-WebSocket-Key");
    if (!lists_word(evhttp_find_header(headers, "Upgrade"), "websocket") ||
        !lists_word(evhttp_find_header(headers, "Connection"), "upgrade"))
        return "the request asks for no upgrade to one";
    if (!version || strcmp(version, WEBSOCKET_VERSION) != 0)
        return "Sec-WebSocket-Version must be " WEBSOCKET_VERSION;
    if (!key || strspn(key, BASE64) != KEY_DIGITS || strcmp(key + KEY_DIGITS, "==") != 0)
        return "Sec-WebSocket-Key must be 16 bytes in base 64";
    return NULL;
}

bool websocket_handshake_accept(const struct evkeyvalq *headers, struct evbuffer *out) {
    const char *key = evhttp_find_header(headers, "Sec-WebSocket-Key");
    uint8_t digest[SHA1_DIGEST_LENGTH + 1] = {0};
    SHA1_CTX hash;
    SHA1Init(&hash);
    SHA1Update(&hash, (const uint8_t *)key, strlen(key));
    SHA1Update(&hash, (const uint8_t *)ACCEPT_SALT, strlen(ACCEPT_SALT));
    SHA1Final(digest, &hash);

    char accept[ACCEPT_DIGITS + 1] = "";
    for (int digit = 0; digit < ACCEPT_DIGITS; digit++) {
        int bit = 6 * digit, pair = digest[bit / 8] << 8 | digest[bit / 8 + 1];
        accept[digit] = BASE64[pair >> (10 - bit % 8) & 63];
    }
    return evbuffer_add_printf(out,
                               "HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
                               "Sec-WebSocket-Accept: %s=\r\n\r\n",
                               accept) > 0;
}
