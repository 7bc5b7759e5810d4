/* A daemon for one command: it stores nothing, and a random token keeps other local users out. */
#ifndef CLIENT_CLI_PRIVATE_DAEMON_H
#define CLIENT_CLI_PRIVATE_DAEMON_H

#include <sys/types.h>

#include "client/cli/connection.h"

enum { ADDRESS_BYTES = 64 };

/* Runs any layoutd, and waits until it is ready. Gives its id and sets its TCP address, or gives 0. */
pid_t daemon_launch(const char *const *argv, int input, char address[ADDRESS_BYTES], struct failure *failure);

/* Starts as all zero. */
struct private_daemon {
    pid_t process;
    char address[ADDRESS_BYTES];
};

/* Starts the layoutd beside this program, or else the one on PATH, and connects to it. */
bool private_daemon_start(struct private_daemon *daemon, struct connection *connection, struct failure *failure);
void private_daemon_stop(struct private_daemon *daemon);

#endif
