/* Other programs. */
#ifndef CLIENT_CLI_PROCESS_H
#define CLIENT_CLI_PROCESS_H

#include <sys/types.h>

/* As in the shell. */
enum { PROCESS_NOT_FOUND = 127 };

/* Runs a program, found on PATH, with these descriptors as its standard input and output. It dies when this one does.
 * Gives its id, or -1. */
pid_t process_start(const char *const *argv, int input, int output);

/* Its exit status, or -1 where a signal ended it. */
int process_wait(pid_t process);

#endif
