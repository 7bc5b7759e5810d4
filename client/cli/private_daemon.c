#include "client/cli/private_daemon.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

#include "client/cli/process.h"
#include "protocol/formats/common/chars.h"

enum { TOKEN_BYTES = 16, TOKEN_LENGTH = 2 * TOKEN_BYTES };

static const char *find_program(char path[PATH_MAX]) {
    static const char name[] = "layoutd";
    ssize_t length = readlink("/proc/self/exe", path, PATH_MAX - sizeof name);
    char *slash = length > 0 ? memrchr(path, '/', (size_t)length) : NULL;
    if (!slash)
        return name;
    memcpy(slash + 1, name, sizeof name);
    return access(path, X_OK) == 0 ? path : name;
}

/* Gives a nameless file that holds a new token, so that no crash can leave one behind; or -1. */
static int make_token(char token[TOKEN_LENGTH + 1]) {
    unsigned char bytes[TOKEN_BYTES];
    if (getrandom(bytes, sizeof bytes, 0) != sizeof bytes)
        return -1;
    for (size_t i = 0; i < TOKEN_BYTES; i++)
        snprintf(token + 2 * i, 3, "%02x", bytes[i]);
    int file = memfd_create("token", MFD_CLOEXEC);
    if (file >= 0 && (fchmod(file, S_IRUSR) != 0 || pwrite(file, token, TOKEN_LENGTH, 0) != TOKEN_LENGTH)) {
        close(file);
        return -1;
    }
    return file;
}

pid_t daemon_launch(const char *const *argv, int input, char address[ADDRESS_BYTES], struct failure *failure) {
    int output[2];
    pid_t process = pipe2(output, O_CLOEXEC) == 0 ? process_start(argv, input, output[1]) : -1;
    if (process < 0) {
        fail_with(failure, STATUS_UNREACHABLE, "cannot start layoutd: %s", strerror(errno));
        return 0;
    }
    close(output[1]);
    FILE *stream = granted(fdopen(output[0], "r"));
    bool ready = fscanf(stream, "layoutd ready tcp=%63s", address) == 1;
    fclose(stream);
    if (ready)
        return process;
    kill(process, SIGKILL);
    bool missing = process_wait(process) == PROCESS_NOT_FOUND;
    fail_with(failure, STATUS_UNREACHABLE, "%s",
              missing ? "layoutd is neither beside this program nor on PATH" : "layoutd did not start");
    return 0;
}

bool private_daemon_start(struct private_daemon *daemon, struct connection *connection, struct failure *failure) {
    char path[PATH_MAX];
    char token[TOKEN_LENGTH + 1];
    /* The limit on a message protects a shared daemon. This one has only the files that its user names. */
    // clang-format off
    const char *const argv[] = {
        find_program(path), "--db", ":memory:", "--listen", "127.0.0.1:0", "--http", "off", "--quiet",
        "--token-file", "/dev/stdin", "--max-message-bytes", "1073741824", "--max-queued-bytes", "4294967296", NULL};
    // clang-format on
    int token_file = make_token(token);
    if (token_file < 0)
        return fail_with(failure, STATUS_UNREACHABLE, "cannot make a token for layoutd: %s", strerror(errno));
    daemon->process = daemon_launch(argv, token_file, daemon->address, failure);
    close(token_file);
    return daemon->process && connection_open_at(connection, daemon->address, NULL, failure) &&
           connection_say_token(connection, token, failure);
}

void private_daemon_stop(struct private_daemon *daemon) {
    if (daemon->process <= 0)
        return;
    /* It holds nothing that needs an orderly end. */
    kill(daemon->process, SIGKILL);
    process_wait(daemon->process);
    daemon->process = 0;
}
