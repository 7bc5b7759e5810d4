/* Finds the chart in a text: within Markdown, and past front matter, directives and comments. */
#ifndef PROTOCOL_FORMATS_MERMAID_DOCUMENT_H
#define PROTOCOL_FORMATS_MERMAID_DOCUMENT_H

#include "protocol/formats/common/chars.h"
#include "protocol/formats/common/report.h"

struct mermaid_document {
    struct chars chart;    /* from the header on; all else is blanked, so that lines keep their numbers */
    struct chars preamble; /* front matter and directives, as written */
};

/* Whether the text is meant as Mermaid, of whatever kind. */
bool mermaid_recognises(const char *text);

/* The word with which a Mermaid diagram that is no flowchart begins, or an empty span. */
struct span mermaid_other_kind(const char *text);

#define MERMAID_REFUSAL "this is a Mermaid %.*s; only flowcharts can be read"

/* Fails unless the text holds exactly one flowchart. */
bool mermaid_open(struct mermaid_document *document, const char *text, struct format_report *report);

/* The value after `key:` in YAML or JSON, or NULL. The last one counts. */
char *mermaid_setting(const char *preamble, const char *key);

/* Past spaces, the no-break ones of pasted text too, but not past a line end. */
const char *mermaid_skip_spaces(const char *text);

/* Past the word, if the text starts with it and no name goes on from there; else NULL. */
const char *mermaid_past_word(const char *text, const char *word);

/* Past "flowchart" or its synonyms, or NULL. */
const char *mermaid_past_header(const char *text);

/* The direction that the text starts with, in our words, past which it steps; or NULL. */
const char *mermaid_direction(const char **text);

#endif
