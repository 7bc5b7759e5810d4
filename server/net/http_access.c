#include "server/net/http_access.h"

#include <arpa/inet.h>
#include <strings.h>

static bool same_name(struct span a, struct span b) {
    return a.size == b.size && strncasecmp(a.bytes, b.bytes, a.size) == 0;
}

/* What follows the prefix, in any case, or NULL. */
static const char *after(const char *prefix, const char *text) {
    return strncasecmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

static struct span without_port(const char *authority) {
    const char *bracket = authority[0] == '[' ? strchr(authority, ']') : NULL;
    return (struct span){authority, bracket ? (size_t)(bracket + 1 - authority) : strcspn(authority, ":/")};
}

static bool is_loopback(struct span name) {
    if (same_name(name, span_of("localhost")) || same_name(name, span_of("[::1]")))
        return true;
    char text[INET_ADDRSTRLEN] = "";
    struct in_addr address;
    if (name.size >= sizeof text)
        return false;
    memcpy(text, name.bytes, name.size);
    return inet_pton(AF_INET, text, &address) == 1 && ntohl(address.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
}

bool http_host_allowed(const struct settings *settings, const char *host) {
    if (settings_guard_access(settings))
        return true;
    if (!host)
        return false;
    for (int i = 0; i < settings->origin_count; i++) {
        const char *scheme_end = strstr(settings->origins[i], "://");
        if (scheme_end && same_name(without_port(scheme_end + strlen("://")), without_port(host)))
            return true;
    }
    return is_loopback(without_port(host));
}

bool http_origin_allowed(const struct settings *settings, const char *origin, const char *host) {
    for (int i = 0; i < settings->origin_count; i++) {
        struct span allowed = span_of(settings->origins[i]);
        if (allowed.size && allowed.bytes[allowed.size - 1] == '/')
            allowed.size--;
        if (same_name(allowed, span_of(origin)))
            return true;
    }
    /* The daemon's own pages have https behind a proxy that ends TLS. */
    const char *authority = after("https://", origin) ? after("https://", origin) : after("http://", origin);
    return authority && host && strcasecmp(authority, host) == 0;
}

struct span http_bearer_token(const char *authorization) {
    const char *token = authorization ? after("Bearer ", authorization) : NULL;
    return span_of(token ? token + strspn(token, " ") : "");
}
