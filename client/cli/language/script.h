/* The editing language (docs/language.md): lines in, the contract's ops out. */
#ifndef CLIENT_CLI_LANGUAGE_SCRIPT_H
#define CLIENT_CLI_LANGUAGE_SCRIPT_H

#include <stdio.h>

#include "client/cli/base/failure.h"
#include "client/cli/language/state.h"

struct step {
    enum action action;
    json_t *argument; /* or NULL; the caller frees it */
};

void script_init(struct script *script, struct model *model, const char *file);
void script_free(struct script *script);

/* Reads the next line. One that fails leaves no trace. ACTION_BEGIN and ACTION_COMMIT never come out. */
bool script_line(struct script *script, const char *line, struct step *step, struct failure *failure);

/* Fails if a `begin` is still open. */
bool script_end(const struct script *script, struct failure *failure);

/* Forgets the ops so far. */
void script_clear(struct script *script);

/* Adds the file, line and column to the daemon's refusal of a request with these params. */
bool script_locate(const struct script *script, const json_t *params, struct failure *failure);

/* The graph that a whole text ends with, or NULL. */
json_t *script_graph(const char *file, const char *text, struct failure *failure);

/* Like script_locate, for that graph. It reads the text again, since noting origins is too dear to do each time. */
bool script_graph_locate(const char *file, const char *text, struct failure *failure);

/* What could replace the last word of an unfinished line, as a new array. Sets *start to that word's offset. */
json_t *script_complete(const struct model *model, const char *line, size_t *start);

void script_help(FILE *out);

#endif
