/* The machine. */
#ifndef SERVER_BASE_PROCESSORS_H
#define SERVER_BASE_PROCESSORS_H

/* Those that this process may run on. */
int processor_count(void);

#endif
