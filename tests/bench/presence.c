/* What a crowd's pointers cost an edit. */
#include <pthread.h>
#include <stdatomic.h>
#include <sys/epoll.h>
#include <unistd.h>

#include "tests/bench/workload.h"

enum { GRAPH_NODES = 100, EDITS = 200, MOVES_A_SECOND = 20 };

static const double EDIT_PAUSE_SECONDS = 0.013; /* so that edits fall on every phase of the pointers' beat */

struct crowd {
    struct caller *people;
    int count, poller;
    bool moves;
    atomic_bool has_ended;
    long lines_heard, moves_sent;
};

static void listen_briefly(struct crowd *crowd) {
    enum { BATCH = 256 };
    static char bytes[1 << 16];
    struct epoll_event events[BATCH];
    int ready = epoll_wait(crowd->poller, events, BATCH, 1);
    for (int i = 0; i < ready; i++) {
        ssize_t size = read(events[i].data.fd, bytes, sizeof bytes);
        if (size <= 0)
            errx(EXIT_FAILURE, "somebody was cut off");
        for (const char *at = bytes; (at = memchr(at, '\n', (size_t)(bytes + size - at))); at++)
            crowd->lines_heard++;
    }
}

/* Each move is a request, as the npm client sends it, whose answer lists all the others. */
static void *live(void *context) {
    struct crowd *crowd = context;
    for (double start = seconds_now(); !crowd->has_ended; listen_briefly(crowd)) {
        long due = crowd->moves ? (long)((seconds_now() - start) * MOVES_A_SECOND * crowd->count) : 0;
        for (; crowd->moves_sent < due; crowd->moves_sent++) {
            char line[200];
            snprintf(
                line, sizeof line,
                "{\"id\":1,\"method\":\"presence\",\"params\":{\"graph\":\"g\",\"state\":{\"pointer\":[%ld,%ld]}}}\n",
                crowd->moves_sent % 1920, crowd->moves_sent % 1080);
            caller_send(&crowd->people[crowd->moves_sent % crowd->count], line);
        }
    }
    return NULL;
}

struct figures {
    double median_ms, p95_ms, states_a_second, processors;
};

static struct figures edit_among(struct crowd *crowd, struct caller *author, pid_t daemon) {
    double ms[EDITS], start = seconds_now(), used_before_ms = processor_ms(daemon);
    pthread_t thread;
    crowd->has_ended = false;
    crowd->lines_heard = crowd->moves_sent = 0;
    if (pthread_create(&thread, NULL, live, crowd) != 0)
        errx(EXIT_FAILURE, "cannot start a thread");
    for (int i = 0; i < EDITS; i++) {
        ms[i] = caller_time(author, "edit", json_pack("{ssso}", "graph", "g", "ops", leaf_ops(i)));
        sleep_for(EDIT_PAUSE_SECONDS);
    }
    crowd->has_ended = true;
    pthread_join(thread, NULL);

    double seconds = seconds_now() - start;
    long states = crowd->lines_heard - crowd->moves_sent - (long)EDITS * crowd->count;
    return (struct figures){percentile(ms, EDITS, 0.5), percentile(ms, EDITS, 0.95), (double)states / seconds,
                            (processor_ms(daemon) - used_before_ms) / 1000 / seconds};
}

static void time_crowd(FILE *out, int count) {
    struct rig rig = rig_start("normal");
    struct workload author;
    json_t *graph = generate_mesh(GRAPH_NODES, 0);
    workload_open(&author, &rig, "g", graph);
    json_decref(graph);
    struct crowd crowd = {.people = allocate((size_t)count, sizeof(struct caller)),
                          .count = count,
                          .poller = epoll_create1(EPOLL_CLOEXEC)};
    for (int i = 0; i < count; i++) {
        crowd.people[i] = caller_open(&rig);
        caller_time(&crowd.people[i], "open", json_pack("{sssi}", "graph", "g", "since", 1));
        int socket = crowd.people[i].connection.socket;
        epoll_ctl(crowd.poller, EPOLL_CTL_ADD, socket, &(struct epoll_event){.events = EPOLLIN, .data.fd = socket});
    }

    struct figures still = edit_among(&crowd, &author.caller, rig.process);
    crowd.moves = true;
    struct figures moving = edit_among(&crowd, &author.caller, rig.process);
    fprintf(out, "| %d | %s | %s | %s | %s | %s | %s |\n", count, FIGURE(moving.states_a_second),
            FIGURE(moving.processors), FIGURE(moving.median_ms), FIGURE(moving.median_ms / still.median_ms),
            FIGURE(moving.p95_ms), FIGURE(moving.p95_ms / still.p95_ms));

    for (int i = count - 1; i >= 0; i--)
        caller_close(&crowd.people[i]);
    close(crowd.poller);
    free(crowd.people);
    workload_close(&author);
    rig_stop(&rig);
}

void bench_presence(const struct bench *bench) {
    static const int counts[] = {10, 100};
    print_heading(bench->out, "people | states delivered a second | processors that the daemon uses | "
                              "an edit: median, ms | over that while they keep still | p95, ms | likewise");
    for (size_t i = 0; i < LENGTH_OF(counts); i++)
        time_crowd(bench->out, counts[i]);
}
