/* What the WebAssembly module exports: the daemon's methods on graphs in memory, one request at a time. Who follows a
 * graph is the business of the JavaScript around it (src/local/). */
#ifndef CLIENT_JS_ENGINE_ENGINE_H
#define CLIENT_JS_ENGINE_ENGINE_H

#include <stddef.h>

/* The module's side of it is src/local/engine.js. */
enum engine_input { INPUT_REQUEST, INPUT_AUTHOR, INPUT_SAVED, INPUT_COUNT };
enum engine_outcome { OUTCOME_ERROR, OUTCOME_RESULT, OUTCOME_NEW_VERSION };

void engine_start(void);

/* Room for an input of the next request, which the caller fills; or NULL. */
char *engine_reserve(enum engine_input input, size_t size);

/* Uses the inputs up. The answer lasts until the next run. It is JSON, but for the bytes that `save` gives. */
enum engine_outcome engine_run(void);
const char *engine_answer(void);
size_t engine_answer_size(void);

#endif
