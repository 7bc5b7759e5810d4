/* The one place where bytes become text. */
#include <ctype.h>
#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#include "protocol/formats/common/chars.h"
#include "protocol/formats/formats.h"
#include "protocol/wire/text_size.h"

enum { NAME_BYTES = 40, LONGEST_ACCENTED_RUN = 3 };

static bool begins(struct span file, const char *mark, size_t size) {
    return file.size >= size && memcmp(file.bytes, mark, size) == 0;
}

/* By the byte-order mark, or by where the zeros of the first ASCII character lie. */
static const char *marked_encoding(struct span file) {
    const char *b = file.bytes;
    if (begins(file, "\xEF\xBB\xBF", 3))
        return "UTF-8";
    if (begins(file, "\xFF\xFE\0\0", 4) || (file.size >= 4 && b[0] && !b[1] && !b[2] && !b[3]))
        return "UTF-32LE";
    if (begins(file, "\0\0\xFE\xFF", 4) || (begins(file, "\0\0\0", 3) && file.size >= 4 && b[3]))
        return "UTF-32BE";
    if (begins(file, "\xFF\xFE", 2) || (file.size >= 2 && b[0] && !b[1]))
        return "UTF-16LE";
    if (begins(file, "\xFE\xFF", 2) || (file.size >= 2 && !b[0] && b[1]))
        return "UTF-16BE";
    return NULL;
}

struct survey {
    const char *first_invalid, *first_multibyte;
};

static struct survey survey_utf8(struct span file) {
    struct survey survey = {0};
    for (size_t i = 0; i < file.size;) {
        size_t length = text_utf8_length(file.bytes + i, file.size - i);
        if (length == 0 && !survey.first_invalid)
            survey.first_invalid = file.bytes + i;
        if (length > 1 && !survey.first_multibyte)
            survey.first_multibyte = file.bytes + i;
        i += length ? length : 1;
    }
    return survey;
}

/* Finds `key = "name"`, with or without the quotes. */
static bool find_setting(struct span file, const char *key, char *name) {
    const char *end = file.bytes + file.size;
    for (const char *at = file.bytes; (at = memmem(at, end - at, key, strlen(key)));) {
        bool assigned = false;
        for (at += strlen(key); at < end && *at && strchr(" \t\"'=", *at); at++)
            assigned |= *at == '=';
        size_t length = 0;
        while (at < end && length < NAME_BYTES - 1 && (isalnum((unsigned char)*at) || *at == '-' || *at == '_'))
            name[length++] = *at++;
        name[length] = '\0';
        if (assigned && length > 0)
            return true;
    }
    return false;
}

/* What an XML declaration or DOT's charset says, unless that is a form of Unicode, which the bytes show better. */
static const char *declared_encoding(struct span file, char *name) {
    const char *end = begins(file, "<?xml", 5) ? memchr(file.bytes, '>', file.size) : NULL;
    bool found = end ? find_setting((struct span){file.bytes, end - file.bytes}, "encoding", name)
                     : find_setting(file, "charset", name);
    if (!found || strncasecmp(name, "utf", 3) == 0 || among_letters(name, "ascii us-ascii unicode"))
        return NULL;
    /* As browsers do: files that claim Latin-1 hold Windows' quotes and dashes, never C1 controls. */
    if (among_letters(name, "latin1 latin-1 l1 iso-8859-1 iso_8859-1 iso8859-1 iso-ir-100"))
        return "Windows-1252";
    return same_letters(name, "big-5") ? "Big5" : name;
}

static int line_of(const char *start, const char *position) {
    int line = 1;
    for (const char *at = start; at && at < position; at++)
        line += *at == '\n' || (*at == '\r' && (at + 1 == position || at[1] != '\n'));
    return line;
}

/* Western words have a few accented letters, where those of other code pages have nothing else. */
static bool looks_western(struct span file) {
    int run = 0;
    for (size_t i = 0; i < file.size && run <= LONGEST_ACCENTED_RUN; i++)
        run = (unsigned char)file.bytes[i] >= 0xC0 ? run + 1 : 0;
    return run <= LONGEST_ACCENTED_RUN;
}

static const char *choose_encoding(struct span file, char *name, struct format_report *report) {
    const char *marked = marked_encoding(file);
    if (marked)
        return marked;
    struct survey survey = survey_utf8(file);
    /* Text in a code page is hardly ever valid UTF-8, while editors often leave a stale declaration. */
    if (!survey.first_invalid)
        return "UTF-8";
    const char *declared = declared_encoding(file, name);
    if (declared)
        return declared;
    if (survey.first_multibyte || !looks_western(file) || memchr(file.bytes, 0, file.size))
        return "UTF-8";
    report_warning(report, line_of(file.bytes, survey.first_invalid), "not UTF-8, so read as Windows-1252");
    return "Windows-1252";
}

static bool convert(struct span file, const char *encoding, struct buffer *text, struct format_report *report) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1 && errno == ENOMEM)
        return report_no_memory(report);
    if ((intptr_t)converter == -1)
        return report_error(report, 1, "unknown text encoding \"%s\"; save the file as UTF-8", encoding);
    char *in = (char *)file.bytes;
    bool more = true;
    while (more) {
        char block[4096], *out = block;
        size_t room = sizeof block;
        more = iconv(converter, &in, &file.size, &out, &room) == (size_t)-1 && errno == E2BIG;
        buffer_add(text, block, out - block);
    }
    iconv_close(converter);
    if (!buffer_reserve(text, 1) || text->failed)
        return report_no_memory(report);
    text->bytes[text->size] = '\0';

    /* iconv lets code points past Unicode's last through. */
    const char *invalid = survey_utf8((struct span){text->bytes, text->size}).first_invalid;
    if (file.size == 0 && !invalid)
        return true;
    return report_error(report, line_of(text->bytes, invalid ? invalid : text->bytes + text->size),
                        "bytes that are not %s text; the file is cut short or in another encoding, so save it as UTF-8",
                        encoding);
}

/* Drops byte-order marks at the start and DOS's end-of-file mark, and makes every line end "\n". */
static void tidy(struct buffer *text) {
    const char *from = text->bytes;
    char *to = text->bytes;
    while (starts_with(from, "\uFEFF"))
        from += 3;
    for (; *from && !(from[0] == 0x1A && !from[1]); from++) {
        bool carriage_return = *from == '\r';
        while (from[0] == '\r' && (from[1] == '\n' || (from[1] == '\r' && from[2] == '\n')))
            from++;
        *to++ = (char)(carriage_return ? '\n' : *from);
    }
    *to = '\0';
}

/* Text that was copied from a page of Markdown may still stand between its fences. */
static void blank_fences(char *text) {
    char *first = text + strspn(text, SPACES), *last = starts_with(first, "```") ? strstr(first, "\n```") : NULL;
    if (last && is_blank(last + 4)) {
        memset(first, ' ', strcspn(first, "\n"));
        last[1] = '\0';
    }
}

static bool decode(struct span file, struct buffer *text, struct format_report *report) {
    if (!report_within(report, 0, file.size, LIMIT_MESSAGE_BYTES, "bytes"))
        return false;
    if (begins(file, "\x1F\x8B", 2) || begins(file, "PK\3\4", 4))
        return report_error(report, 0, "a compressed file; unpack it first");
    char name[NAME_BYTES];
    if (!convert(file, choose_encoding(file, name, report), text, report))
        return false;
    const char *zero = text->size ? memchr(text->bytes, 0, text->size) : NULL;
    if (zero)
        return report_error(report, line_of(text->bytes, zero), "a zero byte; this is not a text file");
    return true;
}

char *format_decode(const char *bytes, size_t size, struct format_report *report) {
    struct buffer text = {0};
    if (!decode((struct span){size ? bytes : "", size}, &text, report))
        buffer_free(&text);
    if (text.bytes) {
        tidy(&text);
        blank_fences(text.bytes);
    }
    return text.bytes;
}
