/* Lines on standard error, each with time and level. They never carry users' data: a graph is named by its number. */
#ifndef SERVER_BASE_LOG_H
#define SERVER_BASE_LOG_H

enum log_level { LEVEL_INFO, LEVEL_WARNING, LEVEL_ERROR };

/* Before any thread starts. */
void log_set_least_level(enum log_level level);

void log_line(enum log_level level, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
