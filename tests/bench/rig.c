#include "tests/bench/rig.h"

#include <math.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

#include "client/cli/process.h"

static void launch(struct rig *rig) {
    static const char program[] = BUILD_DIR "/layoutd";
    static const char database[] = DATABASE;
    const char *const argv[] = {program, "--db",   database,  "--listen", "127.0.0.1:0", "--http",
                                "off",   "--sync", rig->sync, "--quiet",  rig->flag,     NULL};
    struct failure failure;
    rig->process = daemon_launch(argv, STDIN_FILENO, rig->address, &failure);
    if (!rig->process)
        errx(EXIT_FAILURE, "%s", failure.message);
}

static void remove_database(void) {
    static const char *const files[] = {DATABASE, DATABASE "-wal", DATABASE "-shm"};
    for (size_t i = 0; i < LENGTH_OF(files); i++)
        unlink(files[i]);
}

struct rig rig_start(const char *sync) {
    return rig_start_with(sync, NULL);
}

struct rig rig_start_with(const char *sync, const char *flag) {
    struct rig rig = {.sync = sync, .flag = flag};
    remove_database();
    launch(&rig);
    return rig;
}

static void halt(const struct rig *rig) {
    kill(rig->process, SIGTERM);
    if (process_wait(rig->process) != 0)
        errx(EXIT_FAILURE, "layoutd did not end well");
}

void rig_restart(struct rig *rig) {
    halt(rig);
    launch(rig);
}

void rig_stop(struct rig *rig) {
    halt(rig);
    remove_database();
}

double peak_megabytes(pid_t process) {
    char text[200];
    snprintf(text, sizeof text, "/proc/%d/status", process);
    FILE *status = granted(fopen(text, "r"));
    double kilobytes = 0;
    while (fgets(text, sizeof text, status))
        if (starts_with(text, "VmHWM:"))
            kilobytes = strtod(text + strlen("VmHWM:"), NULL);
    fclose(status);
    return kilobytes / 1024;
}

double processor_ms(pid_t process) {
    clockid_t clock;
    struct timespec used;
    if (clock_getcpuclockid(process, &clock) != 0 || clock_gettime(clock, &used) != 0)
        return NAN;
    return (double)used.tv_sec * 1e3 + (double)used.tv_nsec / 1e6;
}

struct caller caller_open(const struct rig *rig) {
    struct caller caller = {0};
    struct failure failure;
    if (!connection_open_at(&caller.connection, rig->address, NULL, &failure))
        errx(EXIT_FAILURE, "%s", failure.message);
    caller.answers = granted(fdopen(caller.connection.socket, "r"));
    return caller;
}

void caller_close(struct caller *caller) {
    fclose(caller->answers);
    caller->connection.socket = -1;
    connection_close(&caller->connection);
    free(caller->line);
}

char *request_line(const char *method, json_t *params) {
    json_t *request = json_pack("{sissso}", "id", 1, "method", method, "params", params);
    char *text = granted(json_dumps(request, JSON_COMPACT));
    json_decref(request);
    size_t length = strlen(text);
    text = granted(realloc(text, length + 2));
    memcpy(text + length, "\n", 2);
    return text;
}

void caller_send(struct caller *caller, const char *line) {
    size_t size = strlen(line);
    caller->sent = seconds_now();
    if (write(caller->connection.socket, line, size) != (ssize_t)size)
        errx(EXIT_FAILURE, "lost the daemon");
}

bool caller_read(struct caller *caller) {
    enum { ENVELOPE_BYTES = 40 };
    ssize_t length = getline(&caller->line, &caller->capacity, caller->answers);
    caller->ms = (seconds_now() - caller->sent) * 1000;
    if (length < 0)
        errx(EXIT_FAILURE, "lost the daemon");
    return memmem(caller->line, length < ENVELOPE_BYTES ? (size_t)length : ENVELOPE_BYTES, "\"result\"", 8) != NULL;
}

static bool exchange_request(struct caller *caller, const char *method, json_t *params) {
    char *line = request_line(method, params);
    caller_send(caller, line);
    bool answered = caller_read(caller);
    free(line);
    return answered;
}

json_t *caller_try(struct caller *caller, const char *method, json_t *params) {
    if (!exchange_request(caller, method, params))
        return NULL;
    json_t *answer = json_loads(caller->line, 0, NULL);
    json_t *result = json_incref(json_object_get(answer, "result"));
    json_decref(answer);
    return result;
}

json_t *caller_call(struct caller *caller, const char *method, json_t *params) {
    json_t *result = caller_try(caller, method, params);
    if (!result)
        errx(EXIT_FAILURE, "%s: %.500s", method, caller->line);
    return result;
}

double caller_time(struct caller *caller, const char *method, json_t *params) {
    if (!exchange_request(caller, method, params))
        errx(EXIT_FAILURE, "%s: %.500s", method, caller->line);
    return caller->ms;
}
