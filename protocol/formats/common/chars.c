#include "protocol/formats/common/chars.h"

#include <err.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

void *granted(void *memory) {
    if (memory)
        return memory;
    heap_give_up();
    errx(EXIT_FAILURE, "out of memory");
}

void *allocate(size_t count, size_t size) {
    size_t bytes = (count ? count : 1) * size;
    return memset(granted(heap_allocate(bytes)), 0, bytes);
}

void *make_room(void *items, size_t *capacity, size_t index, size_t item_size) {
    if (index < *capacity)
        return items;
    size_t wanted = 2 * index + 8;
    char *grown = granted(heap_resize(items, wanted * item_size));
    memset(grown + *capacity * item_size, 0, (wanted - *capacity) * item_size);
    *capacity = wanted;
    return grown;
}

void chars_add(struct chars *chars, const char *bytes, size_t length) {
    chars->bytes = make_room(chars->bytes, &chars->capacity, chars->length + length, 1);
    memcpy(chars->bytes + chars->length, bytes, length);
    chars->length += length;
    chars->bytes[chars->length] = '\0';
}

void chars_put(struct chars *chars, const char *text) {
    chars_add(chars, text, strlen(text));
}

void chars_put_character(struct chars *chars, uint32_t code) {
    static const unsigned char leads[] = {0, 0xC0, 0xE0, 0xF0};
    if (code == 0 || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
        code = 0xFFFD;
    int following = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    char bytes[4];
    for (int i = following; i > 0; i--, code >>= 6)
        bytes[i] = (char)(0x80 | (code & 0x3F));
    bytes[0] = (char)(leads[following] | code);
    chars_add(chars, bytes, following + 1);
}

void chars_print(struct chars *chars, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t length = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    chars->bytes = make_room(chars->bytes, &chars->capacity, chars->length + length, 1);
    va_start(arguments, format);
    vsnprintf(chars->bytes + chars->length, length + 1, format, arguments);
    va_end(arguments);
    chars->length += length;
}

void chars_cut(struct chars *chars, size_t length) {
    if (length < chars->length)
        chars->bytes[chars->length = length] = '\0';
}

const char *chars_text(const struct chars *chars) {
    return chars->bytes ? chars->bytes : "";
}

json_t *chars_to_json(struct chars *chars) {
    json_t *string = json_stringn_nocheck(chars_text(chars), chars->length);
    chars_free(chars);
    return string;
}

void chars_free(struct chars *chars) {
    heap_release(chars->bytes);
    *chars = (struct chars){0};
}

bool same(const char *a, const char *b) {
    return a && b && strcmp(a, b) == 0;
}

bool same_letters(const char *a, const char *b) {
    return a && b && strcasecmp(a, b) == 0;
}

static bool listed(const char *word, const char *words, int (*compare)(const char *, const char *, size_t)) {
    size_t length = word ? strlen(word) : 0;
    while (length && *words) {
        size_t span = strcspn(words, " ");
        if (span == length && compare(word, words, length) == 0)
            return true;
        words += span + (words[span] == ' ');
    }
    return false;
}

bool among(const char *word, const char *words) {
    return listed(word, words, strncmp);
}

bool among_letters(const char *word, const char *words) {
    return listed(word, words, strncasecmp);
}

bool starts_with(const char *text, const char *prefix) {
    return text && strncmp(text, prefix, strlen(prefix)) == 0;
}

bool is_blank(const char *text) {
    return !text || !text[strspn(text, SPACES)];
}

size_t whole_characters(const char *text, size_t limit) {
    size_t length = strnlen(text, limit);
    while (length > 0 && (text[length] & 0xC0) == 0x80)
        length--;
    return length;
}

int line_at(const char *text, const char *position) {
    int line = 1;
    for (; text < position; text++)
        line += *text == '\n';
    return line;
}

/* Not strstr, whose sanitized form measures the whole rest of the text. */
static const char *block_comment_end(const char *text) {
    for (; *text; text++)
        if (text[0] == '*' && text[1] == '/')
            return text + 2;
    return NULL;
}

const char *skip_comments(const char *text) {
    for (;;) {
        text += strspn(text, SPACES);
        const char *end = NULL;
        if (text[0] == '#' || (text[0] == '/' && text[1] == '/'))
            end = strchrnul(text, '\n');
        else if (text[0] == '/' && text[1] == '*')
            end = block_comment_end(text + 2);
        else if (starts_with(text, "\u00A0")) /* pasted from web pages as indentation */
            end = text + 2;
        if (!end)
            return text;
        text = end;
    }
}

double number_in(const char *text, double fallback) {
    char *end = NULL;
    double value = text ? strtod(text, &end) : NAN;
    return isfinite(value) && end != text ? value : fallback;
}

bool is_number(const char *text) {
    char *end = NULL;
    return text && isfinite(strtod(text, &end)) && end != text && is_blank(end);
}

double clamp(double value, double low, double high) {
    return fmin(fmax(value, low), high);
}

const char *decimal(char *space, double value) {
    snprintf(space, 32, "%.15g", round(value * 100) / 100 + 0.0); /* the sum turns -0 into 0 */
    return space;
}
