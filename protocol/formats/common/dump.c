#include "protocol/formats/common/dump.h"

#include <stdlib.h>

#include "protocol/formats/common/chars.h"
#include "protocol/wire/json_write.h"

/* A real with no more characters than this is as short as it can be. */
enum { EXACT_DIGITS = 15 };

static const char *past_string(const char *at) {
    for (at++; *at != '"'; at++)
        at += *at == '\\';
    return at + 1;
}

char *dump_text(const json_t *value, size_t flags) {
    char *long_form = granted(json_dumps(value, flags | JSON_ENCODE_ANY));
    const char *copied = long_form;
    struct buffer text = {0};
    for (const char *at = long_form, *end; *(at += strcspn(at, "\"-0123456789")); at = end) {
        end = *at == '"' ? past_string(at) : at + strspn(at, "-+.e0123456789");
        if (*at == '"' || end - at <= EXACT_DIGITS || !memchr(at, '.', end - at))
            continue;
        buffer_add(&text, copied, at - copied);
        write_json_number(&text, strtod(at, NULL));
        copied = end;
    }
    buffer_add(&text, copied, strlen(copied) + 1);
    free(long_form);
    return granted(text.failed ? NULL : text.bytes);
}

void dump_to(FILE *out, const json_t *value, size_t flags) {
    char *text = dump_text(value, flags);
    fputs(text, out);
    free(text);
}
