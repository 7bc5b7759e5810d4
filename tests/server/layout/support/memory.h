/* Memory and text for test code, which has no use for surviving without them. */
#ifndef TESTS_SERVER_LAYOUT_SUPPORT_MEMORY_H
#define TESTS_SERVER_LAYOUT_SUPPORT_MEMORY_H

#include <stddef.h>

void *zeroed(size_t count, size_t size);
void *resized(void *memory, size_t count, size_t size);

/* A growing string. Zeroed it is empty, with `chars` NULL; the owner frees `chars`. */
struct script {
    char *chars;
    size_t length, capacity;
};

void script_add(struct script *script, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
