/* Where a script stands, and what a line can ask for. */
#ifndef CLIENT_CLI_LANGUAGE_STATE_H
#define CLIENT_CLI_LANGUAGE_STATE_H

#include "client/cli/base/model.h"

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

#endif
