#include "tests/server/layout/support/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static void *present(void *memory) {
    if (!memory)
        abort();
    return memory;
}

void *zeroed(size_t count, size_t size) {
    return present(calloc(count + 1, size));
}

void *resized(void *memory, size_t count, size_t size) {
    return present(reallocarray(memory, count + 1, size));
}

void script_add(struct script *script, const char *format, ...) {
    va_list values;
    va_start(values, format);
    size_t length = (size_t)vsnprintf(NULL, 0, format, values);
    va_end(values);
    if (script->length + length >= script->capacity) {
        script->capacity = 2 * (script->length + length) + 64;
        script->chars = resized(script->chars, script->capacity, 1);
    }
    va_start(values, format);
    (void)vsnprintf(script->chars + script->length, length + 1, format, values);
    va_end(values);
    script->length += length;
}
