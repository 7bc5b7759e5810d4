#include "client/cli/progress.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "protocol/formats/common/chars.h"

/* A shorter wait is not worth a flicker. */
static const double QUIET_SECONDS = 0.4;

#define ERASE_LINE "\r\033[K"

double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void sleep_for(double seconds) {
    seconds = fmin(seconds, 86400);
    if (seconds > 0)
        nanosleep(&(struct timespec){(time_t)seconds, (long)(fmod(seconds, 1) * 1e9)}, NULL);
}

bool progress_is_wanted(const struct arguments *arguments) {
    return !(arguments->given & FLAG(QUIET)) && isatty(STDERR_FILENO) && !same(getenv("TERM"), "dumb");
}

struct progress progress_begin(const char *activity) {
    struct progress progress = {.started = seconds_now()};
    snprintf(progress.activity, sizeof progress.activity, "%s", activity ? activity : "waiting for the daemon");
    return progress;
}

void progress_tick(struct progress *progress) {
    double elapsed = seconds_now() - progress->started;
    if (elapsed >= QUIET_SECONDS)
        fprintf(stderr, ERASE_LINE "%c %s, %.1f s", "-\\|/"[progress->ticks_shown++ % 4], progress -> activity,
                elapsed);
}

void progress_end(const struct progress *progress) {
    if (progress->ticks_shown > 0)
        fputs(ERASE_LINE, stderr);
}
