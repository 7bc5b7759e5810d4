/* Files that last as long as one test. */
#ifndef TESTS_SUPPORT_SCRATCH_H
#define TESTS_SUPPORT_SCRATCH_H

#include "protocol/base/buffer.h"

/* A path in a folder that goes when the test ends. The same name gives the same path. */
const char *test_scratch_path(const char *name);

void test_write_file(const char *path, struct span bytes);
/* Empty where there is no such file. The caller frees it. */
struct buffer test_read_file(const char *path);

#endif
