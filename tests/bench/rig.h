/* A daemon to measure, and a client that does as little as it can while the clock runs. */
#ifndef TESTS_BENCH_RIG_H
#define TESTS_BENCH_RIG_H

#include <sys/types.h>

#include "client/cli/private_daemon.h"
#include "tests/bench/bench.h"

#define DATABASE SCRATCH "/bench.db"

struct rig {
    pid_t process;
    char address[ADDRESS_BYTES];
    const char *sync;
    const char *flag; /* one more, or NULL */
};

/* On a new database. `sync` is the value of --sync. */
struct rig rig_start(const char *sync);
struct rig rig_start_with(const char *sync, const char *flag);
void rig_restart(struct rig *rig);
void rig_stop(struct rig *rig);

/* The most memory that a process has had. */
double peak_megabytes(pid_t process);
/* The processor time that it has used. */
double processor_ms(pid_t process);

struct caller {
    struct connection connection;
    FILE *answers;
    char *line;
    size_t capacity;
    double sent;
    double ms; /* of the last exchange: from the first byte sent to the last byte read */
};

struct caller caller_open(const struct rig *rig);
void caller_close(struct caller *caller);

/* Takes the params, and gives the line to send, from malloc. */
char *request_line(const char *method, json_t *params);

void caller_send(struct caller *caller, const char *line);

/* Leaves the answer in caller->line. False if it is an error. */
bool caller_read(struct caller *caller);

/* Each takes the params. caller_try gives the result, or NULL for a refusal; caller_time gives the milliseconds. */
json_t *caller_try(struct caller *caller, const char *method, json_t *params);
json_t *caller_call(struct caller *caller, const char *method, json_t *params);
double caller_time(struct caller *caller, const char *method, json_t *params);

#endif
