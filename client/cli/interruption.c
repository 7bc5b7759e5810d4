#include "client/cli/interruption.h"

#include <signal.h>
#include <stdio.h>
#include <unistd.h>

static volatile sig_atomic_t has_come;
static struct sigaction before;

static void note(int number) {
    (void)number;
    has_come = true;
}

void interruption_hold_back(void) {
    has_come = false;
    sigaction(SIGINT, NULL, &before);
    if (before.sa_handler != SIG_IGN)
        sigaction(SIGINT, &(struct sigaction){.sa_handler = note, .sa_flags = (int)SA_RESETHAND}, NULL);
}

bool interruption_has_come(void) {
    return has_come;
}

bool interruption_let_through(void) {
    sigaction(SIGINT, &before, NULL);
    return has_come;
}

void interruption_end_program(void) {
    fflush(stdout);
    signal(SIGINT, SIG_DFL);
    raise(SIGINT);
    _exit(128 + SIGINT);
}
