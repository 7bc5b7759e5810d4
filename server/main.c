#include <event2/event.h>
#include <malloc.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "protocol/wire/json_parse.h"
#include "server/base/log.h"
#include "server/check.h"
#include "server/server.h"
#include "storage/storage.h"

enum { EXIT_USAGE = 2, MAPPED_BYTES = 1 << 20, UNTRIMMED_BYTES = 8 << 20 };

static void log_for_libevent(int severity, const char *message) {
    if (severity >= EVENT_LOG_WARN)
        log_line(LEVEL_WARNING, "libevent: %s", message);
}

static void prepare_process(void) {
    /* A client that has gone, or a file at its size limit, then gives an error instead of ending the process. */
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    umask(077);
    struct rlimit descriptors;
    if (getrlimit(RLIMIT_NOFILE, &descriptors) == 0) {
        descriptors.rlim_cur = descriptors.rlim_max;
        (void)setrlimit(RLIMIT_NOFILE, &descriptors);
    }
    /* Left alone, glibc learns to keep blocks of up to 32 MiB, and a large layout's scratch would never go back. */
    (void)mallopt(M_MMAP_THRESHOLD, MAPPED_BYTES);
    (void)mallopt(M_TRIM_THRESHOLD, UNTRIMMED_BYTES);
    event_set_log_callback(log_for_libevent);
    parser_set_up();
    storage_set_up();
}

static void on_signal(evutil_socket_t number, short events, void *server) {
    (void)events;
    log_line(LEVEL_INFO, "stopping on %s", number == SIGINT ? "SIGINT" : "SIGTERM");
    server_stop(server);
    /* For someone at a terminal who will not wait for a long layout. What was answered is stored. */
    if (number == SIGINT)
        (void)signal(SIGINT, SIG_DFL);
}

/* As sd_notify does, so that `systemctl start` returns once clients can connect, and fails if they never can. */
static void tell_systemd_ready(void) {
    const char *path = getenv("NOTIFY_SOCKET");
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    size_t length = path ? strlen(path) : 0;
    if (!length || length > sizeof address.sun_path)
        return;
    memcpy(address.sun_path, path, length);
    if (path[0] == '@')
        address.sun_path[0] = '\0';
    static const char message[] = "READY=1";
    int sender = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    if (sendto(sender, message, sizeof message - 1, 0, (struct sockaddr *)&address,
               (socklen_t)(offsetof(struct sockaddr_un, sun_path) + length)) < 0)
        log_line(LEVEL_WARNING, "cannot tell systemd that the daemon is ready");
    if (sender >= 0)
        close(sender);
}

static void run_loop(struct server *server) {
    if (printf("layoutd ready tcp=%s http=%s\n", server->tcp_address, server->http_address) < 0 || fflush(stdout) != 0)
        log_line(LEVEL_WARNING, "cannot write to standard output");
    log_line(LEVEL_INFO, "layoutd %s listens on tcp=%s http=%s", LAYOUTD_VERSION, server->tcp_address,
             server->http_address);
    tell_systemd_ready();
    if (event_base_dispatch(server->base) >= 0)
        return;
    /* Workers may be in the middle of a change, so this is a crash, which storage survives. */
    log_line(LEVEL_ERROR, "the event loop failed");
    _Exit(EXIT_FAILURE);
}

static bool serve(const struct settings *settings, struct error *error) {
    struct server server;
    if (!server_open(&server, settings, error))
        return false;
    struct event *signals[] = {evsignal_new(server.base, SIGTERM, on_signal, &server),
                               evsignal_new(server.base, SIGINT, on_signal, &server)};
    bool ready = signals[0] && signals[1] && evsignal_add(signals[0], NULL) == 0 && evsignal_add(signals[1], NULL) == 0;
    if (ready)
        run_loop(&server);
    for (int i = 0; i < 2; i++)
        if (signals[i])
            event_free(signals[i]);
    /* Closing writes the log into the database, and a repeated signal should not cut that short. */
    (void)signal(SIGTERM, SIG_IGN);
    server_close(&server);
    return ready || FAIL_NO_MEMORY(error);
}

static bool print_help(struct error *error) {
    struct buffer help = {0};
    settings_write_help(&help);
    bool done = !help.failed || FAIL_NO_MEMORY(error);
    if (done)
        (void)fwrite(help.bytes, 1, help.size, stdout);
    buffer_free(&help);
    return done;
}

static bool run(const struct settings *settings, struct error *error) {
    switch (settings->command) {
    case COMMAND_HELP:
        return print_help(error);
    case COMMAND_VERSION:
        (void)puts("layoutd " LAYOUTD_VERSION);
        return true;
    case COMMAND_BACKUP:
        return storage_back_up(settings->db, settings->backup_file, error);
    case COMMAND_RESTORE:
        return check_database(settings, settings->backup_file, stderr, error) &&
               storage_restore(settings->db, settings->backup_file, error);
    case COMMAND_CHECK:
        if (!check_database(settings, settings->db, stdout, error))
            return false;
        (void)printf("%s is sound\n", settings->db);
        return true;
    default:
        return serve(settings, error);
    }
}

int main(int argc, char **argv) {
    static struct settings settings;
    struct error error = {0};
    if (!settings_parse(&settings, argc, argv, &error)) {
        (void)fprintf(stderr, "layoutd: %s\nTry layoutd --help.\n", error.message);
        return EXIT_USAGE;
    }
    log_set_least_level(settings.quiet ? LEVEL_ERROR : LEVEL_INFO);
    prepare_process();
    if (run(&settings, &error))
        return EXIT_SUCCESS;
    (void)fprintf(stderr, "layoutd: %s\n", error.message);
    return EXIT_FAILURE;
}
