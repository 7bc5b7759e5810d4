/* What the tables of the present graph must be told. It borrows from the document. */
#ifndef SERVER_HUB_PRESENT_ROWS_H
#define SERVER_HUB_PRESENT_ROWS_H

#include "server/document/document.h"
#include "storage/storage.h"

/* Starts as all zero. */
struct present_rows {
    struct stored_present present;
    struct buffer options, records;
};

bool present_rows_of_change(struct present_rows *rows, const struct document *document, struct error *error);
bool present_rows_of_state(struct present_rows *rows, const struct document *document, struct error *error);
void present_rows_free(struct present_rows *rows);

#endif
