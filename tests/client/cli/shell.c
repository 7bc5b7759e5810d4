#include "tests/client/cli/shell.h"

#include <poll.h>
#include <pty.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "client/cli/process.h"
#include "protocol/formats/common/chars.h"

enum { PATIENCE_MS = 60000, SHOWN_BYTES = 1500 };

static struct chars output;

static struct {
    pid_t process;
    int descriptor;
    struct chars screen;
    size_t seen;
} terminal;

void shell_enter(void) {
    char *root = getcwd(NULL, 0);
    setenv("PROJECT", root, 1);
    free(root);
    chars_print(&output, BUILD_DIR ":%s", getenv("PATH"));
    setenv("PATH", output.bytes, 1);
    setenv("XDG_STATE_HOME", test_scratch_path("state"), 1);
    setenv("TERM", "xterm", 1);
    unsetenv("LAYOUTD_ADDRESS");
    unsetenv("LAYOUTD_TOKEN_FILE");
    ck_assert_int_eq(chdir(test_scratch_path(".")), 0);
}

void shell_use(struct test_daemon daemon) {
    char address[32];
    snprintf(address, sizeof address, "127.0.0.1:%d", daemon.port);
    setenv("LAYOUTD_ADDRESS", address, 1);
}

const char *shell(int status, const char *format, ...) {
    char command[2000] = "exec 2>&1 </dev/null; ";
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(command + strlen(command), sizeof command - strlen(command), format, arguments);
    va_end(arguments);
    FILE *stream = popen(command, "r");
    chars_cut(&output, 0);
    char bytes[4096];
    for (size_t count; (count = fread(bytes, 1, sizeof bytes, stream)) > 0;)
        chars_add(&output, bytes, count);
    int ending = pclose(stream);
    ck_assert_msg(WIFEXITED(ending) && WEXITSTATUS(ending) == status, "%s: status %d: %.*s", command,
                  WEXITSTATUS(ending), SHOWN_BYTES, chars_text(&output));
    return chars_text(&output);
}

void terminal_start(const char *command) {
    chars_cut(&terminal.screen, 0);
    terminal.seen = 0;
    terminal.process = forkpty(&terminal.descriptor, NULL, NULL, &(struct winsize){.ws_row = 24, .ws_col = 120});
    ck_assert_int_ge(terminal.process, 0);
    if (terminal.process == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        execlp("bash", "bash", "-c", command, NULL);
        _exit(PROCESS_NOT_FOUND);
    }
}

void terminal_type(const char *keys) {
    /* libedit shows its prompt before it takes the terminal over, and until then keys such as Ctrl-D are the kernel's.
     */
    for (struct termios mode; tcgetattr(terminal.descriptor, &mode) == 0 && (mode.c_lflag & ICANON);)
        usleep(1000);
    ck_assert_int_eq(write(terminal.descriptor, keys, strlen(keys)), (ssize_t)strlen(keys));
}

static bool read_screen(void) {
    char bytes[4096];
    bool ready = poll(&(struct pollfd){.fd = terminal.descriptor, .events = POLLIN}, 1, PATIENCE_MS) > 0;
    ssize_t count = ready ? read(terminal.descriptor, bytes, sizeof bytes) : 0;
    if (count > 0)
        chars_add(&terminal.screen, bytes, (size_t)count);
    return count > 0;
}

void terminal_await(const char *text) {
    const char *found;
    while (!(found = strstr(chars_text(&terminal.screen) + terminal.seen, text)))
        ck_assert_msg(read_screen(), "no \"%s\" in: %.*s", text, SHOWN_BYTES,
                      chars_text(&terminal.screen) + terminal.seen);
    terminal.seen = (size_t)(found - terminal.screen.bytes) + strlen(text);
}

int terminal_finish(void) {
    while (read_screen())
        continue;
    close(terminal.descriptor);
    return process_wait(terminal.process);
}
