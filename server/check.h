/* --check: everything that can be known about a database without changing it. */
#ifndef SERVER_CHECK_H
#define SERVER_CHECK_H

#include <stdio.h>

#include "server/base/settings.h"

/* Writes a line to `report` for each damaged graph. Fails if the file or any graph is damaged. */
bool check_database(const struct settings *settings, const char *path, FILE *report, struct error *error);

#endif
