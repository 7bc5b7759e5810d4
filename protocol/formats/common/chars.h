/* Memory and strings for the readers and writers. Memory comes from heap.h, and goes back by heap_release. */
#ifndef PROTOCOL_FORMATS_COMMON_CHARS_H
#define PROTOCOL_FORMATS_COMMON_CHARS_H

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

#include "protocol/base/heap.h"

#define SPACES " \t\n\r\f\v"
#define LENGTH_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Gives back what an allocation gave. On NULL it leaves the running job. Only layoutctl calls it outside one; that
 * holds nothing that is not in a file or the daemon, and just stops. */
void *granted(void *memory);

/* Zeroed. */
void *allocate(size_t count, size_t size);

/* Gives the array, with room for an item at `index`. New room is zeroed. */
void *make_room(void *items, size_t *capacity, size_t index, size_t item_size);

/* A growing string. Start with {0}. */
struct chars {
    char *bytes;
    size_t length, capacity;
};

void chars_add(struct chars *chars, const char *bytes, size_t length);
void chars_put(struct chars *chars, const char *text);
void chars_put_character(struct chars *chars, uint32_t code);
__attribute__((format(printf, 2, 3))) void chars_print(struct chars *chars, const char *format, ...);
void chars_cut(struct chars *chars, size_t length);
const char *chars_text(const struct chars *chars);
/* Both leave it empty. */
json_t *chars_to_json(struct chars *chars);
void chars_free(struct chars *chars);

/* False where either is NULL. */
bool same(const char *a, const char *b);
bool same_letters(const char *a, const char *b);
/* Whether a word is among those that spaces part; `among_letters` ignores case. */
bool among(const char *word, const char *words);
bool among_letters(const char *word, const char *words);
bool starts_with(const char *text, const char *prefix);
bool is_blank(const char *text);
/* The longest start of the text that has at most `limit` bytes and splits no character. */
size_t whole_characters(const char *text, size_t limit);
int line_at(const char *text, const char *position);
/* Past white space and comments in the manner of C and the shell. An unclosed comment is not passed. */
const char *skip_comments(const char *text);

/* The finite number that the text starts with, or else the fallback. */
double number_in(const char *text, double fallback);
/* Whether the text is one finite number and nothing else. */
bool is_number(const char *text);
double clamp(double value, double low, double high);

/* A number with at most two decimals, as text that lives as long as the enclosing block. */
#define DECIMAL(value) decimal((char[32]){0}, (value))
const char *decimal(char *space, double value);

#endif
