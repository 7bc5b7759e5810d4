/* The editing language (docs/language.md): lines in, the contract's ops out. */
#ifndef CLIENT_CLI_LANGUAGE_SCRIPT_H
#define CLIENT_CLI_LANGUAGE_SCRIPT_H

#include <stdio.h>

#include "client/cli/failure.h"
#include "client/cli/model.h"

struct script {
    struct model *model; /* each op is applied to it at once, so that the next statement sees it */
    const char *file;
    int line;
    int batch_line;  /* of the `begin` that is open, or 0 */
    json_t *ops;     /* since the last script_clear; may be NULL */
    json_t *origins; /* by kind, id and member: where it was written; may be NULL */
};

enum action {
    ACTION_NONE,
    ACTION_EDIT, /* script->ops is a whole change */
    ACTION_BEGIN,
    ACTION_COMMIT,
    ACTION_UNDO,
    ACTION_REDO,
    ACTION_REVERT,
    ACTION_RELAYOUT,
    ACTION_SHOW,
    ACTION_HISTORY,
    ACTION_EXPORT,
    ACTION_HELP,
    ACTION_QUIT
};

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
