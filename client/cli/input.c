#include "client/cli/input.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "protocol/formats/common/chars.h"
#include "protocol/formats/formats.h"

enum { READ_BYTES = 64 << 10 };

bool is_standard_stream(const char *path) {
    return !path || strcmp(path, "-") == 0;
}

const char *input_name(const char *path) {
    return is_standard_stream(path) ? "<stdin>" : path;
}

static bool fail_too_large(const struct input *input, struct failure *failure) {
    return fail(failure, "%s: larger than the limit of %d MiB", input->name, FORMAT_MAX_BYTES >> 20);
}

bool input_open(struct input *input, const char *path, struct failure *failure) {
    *input = (struct input){.name = input_name(path)};
    input->descriptor = is_standard_stream(path) ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    struct stat status;
    if (input->descriptor < 0 || fstat(input->descriptor, &status) != 0)
        return fail(failure, "%s: %s", input->name, strerror(errno));
    input->whole = S_ISREG(status.st_mode);
    return status.st_size <= FORMAT_MAX_BYTES || fail_too_large(input, failure);
}

void input_close(struct input *input) {
    if (input->descriptor > STDERR_FILENO)
        close(input->descriptor);
    buffer_free(&input->bytes);
    free(input->text);
}

char *input_decode(const char *name, struct span bytes, struct failure *failure) {
    struct format_report report = {.file = name};
    char *text = format_decode(bytes.size ? bytes.bytes : "", bytes.size, &report);
    if (!text)
        fail(failure, "%s", report.error);
    else if (report.warning_count > 0) /* a guessed encoding, which may have garbled every label */
        complain("warning: %s", report.warnings[0].text);

    return text;
}

/* Reads to the end, or where that need not be awaited, until what has come ends with a line. */
static char *read_text(struct input *input, struct failure *failure) {
    struct buffer *bytes = &input->bytes;
    buffer_clear(bytes);
    while (!input->ended && (input->whole || bytes->size == 0 || bytes->bytes[bytes->size - 1] != '\n')) {
        char *room = granted(buffer_reserve(bytes, READ_BYTES));
        ssize_t count = read(input->descriptor, room, READ_BYTES);
        if (count < 0) {
            fail(failure, "%s: %s", input->name, strerror(errno));
            return NULL;
        }
        input->ended = count == 0;
        /* In UTF-16 and UTF-32 the byte of a line end may be half of a character. */
        input->whole |= memchr(room, '\0', (size_t)count) != NULL;
        bytes->size += (size_t)count;
        if (bytes->size > FORMAT_MAX_BYTES) {
            fail_too_large(input, failure);
            return NULL;
        }
    }
    return input_decode(input->name, buffer_span(bytes), failure);
}

char *input_read_all(const char *path, struct failure *failure) {
    struct input input;
    bool opened = input_open(&input, path, failure);
    input.whole = true;
    char *text = opened ? read_text(&input, failure) : NULL;
    input_close(&input);
    return text;
}

bool input_next_line(struct input *input, const char **line, struct failure *failure) {
    while (!input->ended && !(input->rest && *input->rest)) {
        free(input->text);
        input->text = input->rest = read_text(input, failure);
        if (!input->text)
            return false;
    }
    *line = input->rest && *input->rest ? strsep(&input->rest, "\n") : NULL;
    return true;
}
