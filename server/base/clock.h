/* Time. */
#ifndef SERVER_BASE_CLOCK_H
#define SERVER_BASE_CLOCK_H

#include <stdint.h>

/* A clock that never goes back. */
int64_t clock_now_us(void);
/* Since 1970. */
int64_t clock_wall_ms(void);

#endif
