/* The methods that only the daemon has; server/session/methods.h has the rest. */
#ifndef SERVER_METHODS_HANDLERS_H
#define SERVER_METHODS_HANDLERS_H

#include "server/methods/daemon_call.h"

/* daemon.c */
extern const struct method method_list, method_stats, method_cancel;
/* people.c */
extern const struct method method_hello, method_share, method_presence;
/* files.c */
extern const struct method method_import, method_export, method_draw;
/* lifetime.c */
extern const struct method method_close, method_drop, method_rename;
/* paint.c */
extern const struct method method_paint;
/* move.c */
extern const struct method method_dump, method_load;

#endif
