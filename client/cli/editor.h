/* Runs the editing language on a stored graph, a change for each line. */
#ifndef CLIENT_CLI_EDITOR_H
#define CLIENT_CLI_EDITOR_H

#include "client/cli/connection.h"
#include "client/cli/language/script.h"

struct editor {
    struct connection connection;
    const struct arguments *arguments;
    const char *graph;
    struct model model;
    struct script script;
    json_t *undone;      /* versions to which redo goes */
    json_t *done;        /* versions to which undo goes */
    json_int_t earlier;  /* where undo goes once those have run out, or -1 */
    bool others_changed; /* the graph, since it was opened */
    bool at_prompt, quit;
    double pause;
};

/* Opens the graph that the first operand names, making it if it is new. Close the editor even where this fails. */
bool editor_open(struct editor *editor, const struct arguments *arguments, const char *file, struct failure *failure);
void editor_close(struct editor *editor);

bool editor_run(struct editor *editor, const char *line, struct failure *failure);

/* Reads lines from the terminal, with history and completion, until its end or the daemon's. */
bool editor_prompt(struct editor *editor, struct failure *failure);

#endif
