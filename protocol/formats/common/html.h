/* The HTML that labels hold in DOT, Mermaid and yEd's files. */
#ifndef PROTOCOL_FORMATS_COMMON_HTML_H
#define PROTOCOL_FORMATS_COMMON_HTML_H

#include <jansson.h>
#include <stdint.h>

/* The character of the entity at *text, past which it steps; or 0. Its first character, the "&", is not looked at. */
uint32_t html_entity(const char **text);
/* The words of any HTML, however broken, as a new string. */
json_t *html_without_tags(const char *html);

#endif
