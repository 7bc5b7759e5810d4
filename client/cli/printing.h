/* Text for people. */
#ifndef CLIENT_CLI_PRINTING_H
#define CLIENT_CLI_PRINTING_H

#include <jansson.h>
#include <stdio.h>

#include "client/cli/arguments.h"
#include "client/cli/base/model.h"

/* One line of JSON. */
void print_json(const json_t *value);

/* One line on what a delta added, removed and moved. `before` has not had it applied yet. */
void print_delta(const struct model *before, const json_t *delta);

/* The same, or what --json or --quiet ask for instead. */
void report_delta(const struct arguments *arguments, const struct model *before, const json_t *delta);

/* All records, or one node with what hangs on it, in the manner of the editing language. */
void print_records(const struct model *model, const char *node);

/* The result of `history`. */
void print_history(const json_t *history);

#endif
