#ifndef CLIENT_CLI_REPLACE_FILE_H
#define CLIENT_CLI_REPLACE_FILE_H

#include "client/cli/base/failure.h"
#include "protocol/base/buffer.h"

/* Whole or not at all, whatever happens meanwhile. A link is followed, and a file keeps its permissions. What cannot
 * be replaced, such as a pipe or a device, is written to. */
bool replace_file(const char *path, struct span content, struct failure *failure);

#endif
