#include "server/base/log.h"

#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <time.h>

/* A fault that clients keep running into must not fill the disk. */
enum { LINES_A_SECOND = 20 };

static struct {
    pthread_mutex_t mutex;
    enum log_level least;
    time_t second;
    int lines; /* asked for in that second */
} state = {.mutex = PTHREAD_MUTEX_INITIALIZER};

void log_set_least_level(enum log_level level) {
    state.least = level;
}

static void print(const struct timespec *now, enum log_level level, const char *text) {
    static const char *const names[] = {"info", "warning", "error"};
    struct tm utc;
    char time[32];
    (void)strftime(time, sizeof time, "%FT%T", gmtime_r(&now->tv_sec, &utc));
    (void)fprintf(stderr, "%s.%03ldZ %s %s\n", time, now->tv_nsec / 1000000, names[level], text);
}

void log_line(enum log_level level, const char *format, ...) {
    if (level < state.least)
        return;
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    struct timespec now;
    pthread_mutex_lock(&state.mutex);
    clock_gettime(CLOCK_REALTIME, &now);
    state.lines = now.tv_sec == state.second ? state.lines + 1 : 1;
    state.second = now.tv_sec;
    if (state.lines <= LINES_A_SECOND)
        print(&now, level, text);
    else if (state.lines == LINES_A_SECOND + 1)
        print(&now, LEVEL_WARNING, "leaving out the rest of this second's lines");
    pthread_mutex_unlock(&state.mutex);
}
