#include "client/cli/base/failure.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "protocol/wire/text_size.h"

bool fail_with(struct failure *failure, enum exit_status status, const char *format, ...) {
    struct failure made = {.status = status};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(made.message, sizeof made.message, format, arguments);
    va_end(arguments);
    *failure = made;
    return false;
}

bool failure_prefix(struct failure *failure, const char *format, ...) {
    char message[sizeof failure->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message / 2, format, arguments);
    va_end(arguments);
    size_t used = strlen(message);
    snprintf(message + used, sizeof message - used, ": %.*s", (int)(sizeof message - used - 3), failure->message);
    memcpy(failure->message, message, sizeof message);
    return false;
}

bool failure_is(const struct failure *failure, const char *kind) {
    return strcmp(failure->kind, kind) == 0;
}

void print_text(FILE *out, const char *text) {
    while (text && *text) {
        const char *start = text;
        uint32_t character = text_next_character(&text);
        if (character == '\n')
            fputs("\\n", out);
        else if (character < ' ' || (character >= 0x7F && character < 0xA0))
            fprintf(out, "\\x%02x", character);
        else if (character == 0xFFFD)
            fputs("\uFFFD", out);
        else
            fwrite(start, 1, (size_t)(text - start), out);
    }
}

void complain(const char *format, ...) {
    char message[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    fflush(stdout);
    fputs("layoutctl: ", stderr);
    print_text(stderr, message);
    fputc('\n', stderr);
}
