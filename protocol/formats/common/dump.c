#include "protocol/formats/common/dump.h"

#include <stdlib.h>
#include <string.h>

#include "protocol/formats/common/chars.h"

/* A real with no more characters than this is as short as it can be. */
enum { EXACT_DIGITS = 15, ALL_DIGITS = 17 };

static const char *past_string(const char *at) {
    for (at++; *at != '"'; at++)
        at += *at == '\\';
    return at + 1;
}

static int take_piece(const char *bytes, size_t size, void *text) {
    chars_add(text, bytes, size);
    return 0;
}

static void put_shortest(struct chars *text, double value) {
    char digits[32];
    for (int count = EXACT_DIGITS; count <= ALL_DIGITS; count++) {
        snprintf(digits, sizeof digits, "%.*g", count, value);
        if (strtod(digits, NULL) == value)
            break;
    }
    chars_put(text, digits);
}

char *dump_text(const json_t *value, size_t flags) {
    struct chars long_form = {0}, text = {0};
    json_dump_callback(value, take_piece, &long_form, flags | JSON_ENCODE_ANY);
    const char *copied = chars_text(&long_form);
    for (const char *at = copied, *end; *(at += strcspn(at, "\"-0123456789")); at = end) {
        end = *at == '"' ? past_string(at) : at + strspn(at, "-+.e0123456789");
        if (*at == '"' || end - at <= EXACT_DIGITS || !memchr(at, '.', end - at))
            continue;
        chars_add(&text, copied, at - copied);
        put_shortest(&text, strtod(at, NULL));
        copied = end;
    }
    if (copied == long_form.bytes)
        return long_form.bytes;
    chars_put(&text, copied);
    chars_free(&long_form);
    return text.bytes;
}

void dump_to(FILE *out, const json_t *value, size_t flags) {
    char *text = dump_text(value, flags);
    fputs(text, out);
    heap_release(text);
}
