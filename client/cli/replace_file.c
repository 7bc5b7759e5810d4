#include "client/cli/replace_file.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "protocol/formats/common/chars.h"

enum { NEW_FILE_MODE = 0666, PERMISSION_BITS = 0777 };

/* Each of these gives 0 or an errno. */

static int write_all(int file, struct span content) {
    for (size_t written = 0; written < content.size;) {
        ssize_t count = write(file, content.bytes + written, content.size - written);
        if (count < 0)
            return errno;
        written += (size_t)count;
    }
    return 0;
}

static int write_in_place(const char *path, struct span content) {
    int file = open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, NEW_FILE_MODE);
    if (file < 0)
        return errno;
    int error = write_all(file, content);
    return close(file) != 0 && !error ? errno : error;
}

static int write_and_rename(char *temporary, const char *path, mode_t mode, struct span content) {
    int file = mkostemp(temporary, O_CLOEXEC);
    if (file < 0)
        return errno;
    /* Some file systems have no permissions, and the content matters more. */
    (void)fchmod(file, mode);
    int error = write_all(file, content);
    if (!error && fsync(file) != 0)
        error = errno;
    if (close(file) != 0 && !error)
        error = errno;
    if (!error && rename(temporary, path) != 0)
        error = errno;
    if (error)
        unlink(temporary);
    return error;
}

static int replace_with_mode(const char *path, mode_t mode, struct span content) {
    struct chars temporary = {0};
    chars_print(&temporary, "%.*s.layoutctl-XXXXXX", (int)(basename(path) - path), path);
    /* Ctrl-C waits, so that it leaves no temporary file. */
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    int error = write_and_rename(temporary.bytes, path, mode, content);
    sigprocmask(SIG_SETMASK, &before, NULL);
    chars_free(&temporary);
    return error;
}

static int replace(const char *path, struct span content) {
    struct stat status;
    if (lstat(path, &status) != 0) {
        mode_t mask = umask(0);
        umask(mask);
        return replace_with_mode(path, NEW_FILE_MODE & ~mask, content);
    }
    bool names_stream = same(path, "/dev/stdout") || starts_with(path, "/dev/fd/");
    if (names_stream || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return write_in_place(path, content);
    char *real = access(path, W_OK) == 0 ? realpath(path, NULL) : NULL;
    int error = real ? replace_with_mode(real, status.st_mode & PERMISSION_BITS, content) : errno;
    free(real);
    return error;
}

bool replace_file(const char *path, struct span content, struct failure *failure) {
    int error = replace(path, content);
    return !error || fail(failure, "cannot write %s: %s", path, strerror(error));
}
