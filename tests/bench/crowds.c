/* The sections on many connections. */
#include <poll.h>
#include <sys/epoll.h>
#include <sys/resource.h>
#include <unistd.h>

#include "tests/bench/workload.h"

enum { GRAPH_NODES = 100, PREPARED_EDITS = 2 * GRAPH_NODES, VIEWED_EDITS = 30, SPARE_DESCRIPTORS = 64 };

static const double EDITING_SECONDS = 1.5;

/* One with a graph of its own, and its edits written beforehand so that it takes little time from the daemon. */
struct editing_client {
    char name[32];
    struct workload workload;
    char *edits[PREPARED_EDITS];
    long answered;
};

static void prepare(struct editing_client *client, const struct rig *rig, int number) {
    snprintf(client->name, sizeof client->name, "graph %d", number);
    json_t *graph = generate_mesh(GRAPH_NODES, (uint64_t)number);
    workload_open(&client->workload, rig, client->name, graph);
    json_decref(graph);
    for (int i = 0; i < PREPARED_EDITS; i++)
        client->edits[i] = request_line("edit", json_pack("{ssso}", "graph", client->name, "ops", leaf_ops(i)));
}

static void dismiss(struct editing_client *client) {
    workload_close(&client->workload);
    for (int i = 0; i < PREPARED_EDITS; i++)
        free(client->edits[i]);
}

static void send_next_edit(struct editing_client *client) {
    caller_send(&client->workload.caller, client->edits[client->answered % PREPARED_EDITS]);
}

static void read_answer(struct editing_client *client) {
    if (!caller_read(&client->workload.caller))
        errx(EXIT_FAILURE, "edit: %.500s", client->workload.caller.line);
    client->answered++;
}

/* Each client sends its next edit when it has the answer to the last. */
static double edits_a_second(const char *sync, int count) {
    struct rig rig = rig_start(sync);
    struct editing_client *clients = allocate((size_t)count, sizeof *clients);
    struct pollfd *sockets = allocate((size_t)count, sizeof *sockets);
    for (int i = 0; i < count; i++) {
        prepare(&clients[i], &rig, i);
        sockets[i] = (struct pollfd){.fd = clients[i].workload.caller.connection.socket, .events = POLLIN};
    }
    double start = seconds_now();
    long total = 0;
    for (int i = 0; i < count; i++)
        send_next_edit(&clients[i]);
    while (seconds_now() - start < EDITING_SECONDS && poll(sockets, (nfds_t)count, -1) > 0) {
        for (int i = 0; i < count; i++) {
            if (sockets[i].revents) {
                read_answer(&clients[i]);
                send_next_edit(&clients[i]);
                total++;
            }
        }
    }
    double rate = (double)total / (seconds_now() - start);
    for (int i = 0; i < count; i++)
        dismiss(&clients[i]);
    free(sockets);
    free(clients);
    rig_stop(&rig);
    return rate;
}

void bench_clients(const struct bench *bench) {
    static const int counts[] = {1, 8, 64};
    print_heading(bench->out, "clients | edits a second, `--sync full` | `--sync normal`");
    for (size_t i = 0; i < LENGTH_OF(counts); i++)
        fprintf(bench->out, "| %d | %s | %s |\n", counts[i], FIGURE(edits_a_second("full", counts[i])),
                FIGURE(edits_a_second("normal", counts[i])));
}

/* Returns when the viewers have had one line each. */
static void await_deltas(int poller, int viewers) {
    enum { BATCH = 256, PATIENCE_MS = 30000 };
    static char bytes[1 << 16];
    struct epoll_event events[BATCH];
    while (viewers > 0) {
        int ready = epoll_wait(poller, events, BATCH, PATIENCE_MS);
        if (ready <= 0)
            errx(EXIT_FAILURE, "%d viewers got no delta", viewers);
        for (int i = 0; i < ready; i++) {
            ssize_t size = read(events[i].data.fd, bytes, sizeof bytes);
            if (size <= 0)
                errx(EXIT_FAILURE, "a viewer was cut off");
            viewers -= bytes[size - 1] == '\n';
        }
    }
}

static void time_viewers(FILE *out, int count) {
    struct rig rig = rig_start("full");
    struct editing_client author = {0};
    prepare(&author, &rig, 0);
    struct caller *viewers = allocate((size_t)count, sizeof *viewers);
    int poller = epoll_create1(EPOLL_CLOEXEC);
    for (int i = 0; i < count; i++) {
        viewers[i] = caller_open(&rig);
        caller_time(&viewers[i], "open", json_pack("{sssi}", "graph", author.name, "since", 1));
        int socket = viewers[i].connection.socket;
        epoll_ctl(poller, EPOLL_CTL_ADD, socket, &(struct epoll_event){.events = EPOLLIN, .data.fd = socket});
    }
    double ms[VIEWED_EDITS];
    for (int i = 0; i < VIEWED_EDITS; i++) {
        double start = seconds_now();
        send_next_edit(&author);
        await_deltas(poller, count);
        ms[i] = (seconds_now() - start) * 1000;
        read_answer(&author);
    }
    fprintf(out, "| %s | %s | %s | %s |\n", FIGURE(count), FIGURE(percentile(ms, VIEWED_EDITS, 0.5)),
            FIGURE(percentile(ms, VIEWED_EDITS, 1)), FIGURE(peak_megabytes(rig.process)));
    for (int i = count - 1; i >= 0; i--)
        caller_close(&viewers[i]);
    close(poller);
    free(viewers);
    dismiss(&author);
    rig_stop(&rig);
}

void bench_viewers(const struct bench *bench) {
    static const int counts[] = {10, 100, 1000, 10000};
    struct rlimit limit;
    getrlimit(RLIMIT_NOFILE, &limit);
    print_heading(bench->out, "viewers | until the last has the delta: median, ms | worst, ms | peak memory, MB");
    for (size_t i = 0; i < LENGTH_OF(counts) && counts[i] <= bench->largest; i++) {
        if ((rlim_t)counts[i] + SPARE_DESCRIPTORS <= limit.rlim_cur)
            time_viewers(bench->out, counts[i]);
        else
            warnx("%d viewers need a higher `ulimit -n`", counts[i]);
    }
}
