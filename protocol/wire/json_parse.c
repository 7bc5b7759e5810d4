#include "protocol/wire/json_parse.h"

#include <math.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

#include "protocol/base/heap.h"
#include "protocol/wire/json_scan.h"

enum {
    FIRST_BLOCK_BYTES = 4096,
    BUDGET_BYTES = 128 << 20, /* room for a constraint that lists every node of the largest graph */
    ALIGNMENT = 16
};

struct parser_block {
    struct parser_block *previous;
    size_t size, used;
    _Alignas(ALIGNMENT) char bytes[];
};

/* jansson's allocator takes no context. */
static _Thread_local struct {
    struct parser *parser;
    jmp_buf escape;
} parsing;

static bool add_block(struct parser *parser, size_t least) {
    size_t size = parser->taken > FIRST_BLOCK_BYTES ? parser->taken : FIRST_BLOCK_BYTES;
    if (size < least)
        size = least;
    parser->taken += size;
    struct parser_block *block = parser->taken > BUDGET_BYTES ? NULL : malloc(sizeof *block + size);
    if (!block)
        return false;
    *block = (struct parser_block){.previous = parser->block, .size = size};
    parser->block = block;
    return true;
}

static void *take(struct parser *parser, size_t size) {
    size = (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if ((!parser->block || parser->block->size - parser->block->used < size) && !add_block(parser, size))
        return NULL;
    parser->block->used += size;
    return parser->block->bytes + parser->block->used - size;
}

static void *allocate(size_t size) {
    if (!parsing.parser)
        return heap_allocate(size);
    void *memory = take(parsing.parser, size);
    if (!memory)
        longjmp(parsing.escape, 1);
    return memory;
}

static void release(void *memory) {
    if (!parsing.parser)
        heap_release(memory);
}

void parser_set_up(void) {
    json_set_alloc_funcs(allocate, release);
    json_object_seed(0);
}

static json_t *load(struct span text, size_t flags, struct error *error) {
    flags |= JSON_DECODE_ANY | JSON_REJECT_DUPLICATES | JSON_ALLOW_NUL;
    const char *bytes = text.size ? text.bytes : "";
    json_error_t fault;
    json_t *value = json_loadb(bytes, text.size, flags, &fault);
    /* An integer past 64 bits is good JSON, and `data` keeps its digits. */
    if (!value && json_error_code(&fault) == json_error_numeric_overflow)
        value = json_loadb(bytes, text.size, flags | JSON_DECODE_INT_AS_REAL, &fault);
    if (!value)
        error_describe(error, ERROR_PARSE, "not valid JSON: %s", fault.text);
    return value;
}

static json_t *parse(struct parser *parser, struct span text, size_t flags, struct error *error) {
    if (setjmp(parsing.escape)) {
        parsing.parser = NULL;
        if (parser->taken > BUDGET_BYTES)
            error_describe(error, ERROR_LIMIT_EXCEEDED, "a value of %zu bytes is too large to read", text.size);
        else
            (void)FAIL_NO_MEMORY(error);
        return NULL;
    }
    parsing.parser = parser;
    json_t *value = load(text, flags, error);
    parsing.parser = NULL;
    return value;
}

json_t *parser_parse(struct parser *parser, struct span text, struct error *error) {
    return parse(parser, text, 0, error);
}

/* Errs towards yes: digits in a string count too. */
static bool has_integer_past_doubles(struct span text) {
    enum { EXACT_DIGITS = 15 };
    for (size_t i = 0, digits = 0; i < text.size; i++) {
        digits = text.bytes[i] >= '0' && text.bytes[i] <= '9' ? digits + 1 : 0;
        if (digits > EXACT_DIGITS && (i < digits || text.bytes[i - digits] != '.'))
            return true;
    }
    return false;
}

bool parser_compare(struct parser *parser, struct span a, struct span b, bool *same, struct error *error) {
    *same = span_equal(a, b);
    if (*same || has_integer_past_doubles(a) || has_integer_past_doubles(b))
        return true;
    const json_t *first = parse(parser, a, JSON_DECODE_INT_AS_REAL, error);
    const json_t *second = first ? parse(parser, b, JSON_DECODE_INT_AS_REAL, error) : NULL;
    *same = json_equal(first, second);
    return second != NULL;
}

/* The next value in a list or object, whose name it parses. False at the end, and on a fault, which sets `failed`. */
static bool next_inside(struct parser *parser, struct scan *scan, struct span *value) {
    struct span name;
    if (scan->closer == ']')
        return scan_element(scan, value);
    if (!scan_member(scan, &name, value))
        return false;
    scan->failed = !parser_parse(parser, (struct span){name.bytes - 1, name.size + 2}, &(struct error){0});
    return !scan->failed;
}

bool parser_check_line(struct span text, struct error *error) {
    enum { PIECE_BYTES = 1 << 16, LEVELS = 4 }; /* down to a record's members in a delta */
    struct scan open[LEVELS];
    struct parser parser = {0};
    bool sound = text.size && !memchr(text.bytes, '\n', text.size), parsed = true;
    for (int depth = 0; sound && parsed && text.size;) {
        parser_clear(&parser);
        struct scan inside = text.bytes[0] == '[' ? scan_array(text) : scan_object(text);
        if (text.size > PIECE_BYTES && depth < LEVELS && !inside.failed)
            open[depth++] = inside;
        else
            parsed = parser_parse(&parser, text, error);
        for (; sound && depth && !next_inside(&parser, &open[depth - 1], &text); depth--)
            sound = !open[depth - 1].failed && open[depth - 1].at + 1 == open[depth - 1].end;
        text.size = depth ? text.size : 0;
    }
    parser_free(&parser);
    return parsed && (sound || FAIL(error, ERROR_PARSE, "not one line of valid JSON"));
}

struct long_string {
    struct span string;
    struct buffer *out;
    struct error *error;
    bool is_valid;
};

static void unescape(void *context) {
    struct long_string *work = context;
    const json_t *value = load(work->string, 0, work->error);
    work->is_valid = value != NULL;
    buffer_add(work->out, json_string_value(value), json_string_length(value));
}

bool parse_long_string(struct span string, struct buffer *out, struct error *error) {
    struct long_string work = {string, out, error, false};
    bool ran = heap_run(&(struct heap_bounds){0}, unescape, &work) == HEAP_DONE && !out->failed;
    if (ran && work.is_valid)
        return true;
    buffer_free(out);
    return !ran && FAIL_NO_MEMORY(error);
}

struct span parser_keep(struct parser *parser, struct span bytes) {
    char *copy = take(parser, bytes.size);
    if (copy && bytes.size)
        memcpy(copy, bytes.bytes, bytes.size);
    return (struct span){copy, bytes.size};
}

static void free_blocks(struct parser_block *block, const struct parser_block *kept) {
    while (block != kept) {
        struct parser_block *previous = block->previous;
        free(block);
        block = previous;
    }
}

void parser_clear(struct parser *parser) {
    struct parser_block *first = parser->block;
    while (first && first->previous)
        first = first->previous;
    free_blocks(parser->block, first);
    *parser = (struct parser){first, first ? first->size : 0};
    if (first)
        first->used = 0;
}

void parser_free(struct parser *parser) {
    free_blocks(parser->block, NULL);
    *parser = (struct parser){0};
}

struct span parsed_text(const json_t *string) {
    return (struct span){json_string_value(string), json_string_length(string)};
}

bool parsed_integer(const json_t *value, int64_t *integer) {
    const double exact = 0x1p53;
    double real = json_real_value(value);
    if (json_is_integer(value))
        *integer = json_integer_value(value);
    else if (json_is_real(value) && fabs(real) < exact && real == floor(real))
        *integer = (int64_t)real;
    else
        return false;
    return true;
}

void parsed_mismatch(struct error *error, const char *name, const char *wanted, const json_t *value) {
    static const char *const words[] = {[JSON_OBJECT] = "an object",
                                        [JSON_ARRAY] = "an array",
                                        [JSON_TRUE] = "true",
                                        [JSON_FALSE] = "false",
                                        [JSON_NULL] = "null"};
    char shown[80];
    if (json_is_string(value))
        (void)snprintf(shown, sizeof shown, "\"%.*s\"", SHOWN(parsed_text(value)));
    else if (json_is_number(value))
        (void)snprintf(shown, sizeof shown, "%.15g", json_number_value(value));
    else
        (void)snprintf(shown, sizeof shown, "%s", words[json_typeof(value)]);
    error_describe(error, ERROR_INVALID_PARAMS, "%s must be %s, not %s", name, wanted, shown);
}
