/* JSON as text. jansson writes every real with the same number of digits: its 17 turn 0.1 into 0.10000000000000001,
 * and fewer change some of a user's numbers. Here each gets the fewest that read back the same. */
#ifndef PROTOCOL_FORMATS_COMMON_DUMP_H
#define PROTOCOL_FORMATS_COMMON_DUMP_H

#include <jansson.h>
#include <stdio.h>

/* Of any value, with jansson's flags. The caller frees it. */
char *dump_text(const json_t *value, size_t flags);
void dump_to(FILE *out, const json_t *value, size_t flags);

#endif
