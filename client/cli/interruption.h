/* Ctrl-C, held back while a request is under way, so that it can be cancelled first. A second one ends the program. */
#ifndef CLIENT_CLI_INTERRUPTION_H
#define CLIENT_CLI_INTERRUPTION_H

#include <stdbool.h>

/* Does nothing where the program ignores the signal, as one in a script's background does. */
void interruption_hold_back(void);
bool interruption_has_come(void);
/* From now on Ctrl-C does what it did before. Gives whether one has come. */
bool interruption_let_through(void);

/* Ends the program as Ctrl-C would have, which tells a shell to end its script too. */
_Noreturn void interruption_end_program(void);

#endif
