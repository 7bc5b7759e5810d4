/* Mermaid's styles, which are CSS with commas between the declarations, as `data.style`. */
#ifndef PROTOCOL_FORMATS_MERMAID_CSS_H
#define PROTOCOL_FORMATS_MERMAID_CSS_H

#include "protocol/formats/common/graph.h"

/* Adds what the classes say, each name followed by a space, and then the CSS. Either may be NULL, and so may the
 * report. */
void mermaid_read_css(json_t *style, const json_t *definitions, const char *classes, const char *css,
                      struct format_report *report, int line);

/* Appends the declarations that make a style of what `base` gives. */
void mermaid_write_css(struct chars *css, const json_t *style, const json_t *base);

/* Appends CSS as Mermaid can read it, which is without brackets: rgb() in hexadecimal, and other functions left out. */
void mermaid_copy_css(struct chars *to, const char *css);

#endif
