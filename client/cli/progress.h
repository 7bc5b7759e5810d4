/* A line on the terminal while an answer is long in coming. */
#ifndef CLIENT_CLI_PROGRESS_H
#define CLIENT_CLI_PROGRESS_H

#include "client/cli/arguments.h"

enum { PROGRESS_TICK_MS = 100 };

struct progress {
    char activity[80];
    double started;
    int ticks_shown;
};

bool progress_is_wanted(const struct arguments *arguments);

struct progress progress_begin(const char *activity);
void progress_tick(struct progress *progress);
void progress_end(const struct progress *progress);

double seconds_now(void);
void sleep_for(double seconds);

#endif
