/* The one connection: statements, and whose turn it is. Private to this folder. */
#ifndef STORAGE_SQL_H
#define STORAGE_SQL_H

#include <pthread.h>
#include <sqlite3.h>
#include <stdatomic.h>

#include "storage/storage.h"

#define APPLICATION_ID 0x4C594F44
#define FORMAT_VERSION 3

enum { MAX_STATEMENTS = 48 };

struct storage {
    sqlite3 *db;
    int lock_file;          /* -1 is none */
    sqlite3_stmt *rollback; /* prepared ahead, as it must work without memory */
    atomic_bool wants_checkpoint;
    atomic_llong commit_count, held_log_bytes;

    pthread_mutex_t mutex; /* guards the queue of turns, and the claims */
    struct turn *first_turn, **end_of_turns;
    struct claim *claims; /* the snapshots that are being written */

    /* For whoever has the turn. */
    struct {
        const char *sql;
        sqlite3_stmt *prepared;
    } statements[MAX_STATEMENTS];
    struct error failure; /* the first of this turn; after it, statements do nothing */
    struct buffer scratch;
    int64_t page_bytes;
    int parameter_of[PART_COUNT][MAX_MEMBERS]; /* in the statement that writes a present row; 0 is none */
};

/* Calls `action` once it is this thread's turn, and gives its failure. A write runs within a transaction, perhaps on
 * another thread, and again if one that shared the transaction failed. */
enum turn_kind { TURN_READ, TURN_WRITE };
typedef void turn_action(struct storage *storage, void *context);
bool sql_take_turn(struct storage *storage, enum turn_kind kind, turn_action *action, void *context,
                   struct error *error);

struct sql_value {
    enum { VALUE_NULL, VALUE_INTEGER, VALUE_TEXT, VALUE_BLOB } type;
    int64_t integer;
    struct span bytes;
};

#define SQL_INTEGER(value) ((struct sql_value){VALUE_INTEGER, .integer = (int64_t)(value)})
#define SQL_TEXT(span) ((struct sql_value){VALUE_TEXT, .bytes = (span)})
#define SQL_BLOB(span) ((struct sql_value){VALUE_BLOB, .bytes = (span)})
#define SQL_NULL ((struct sql_value){.type = VALUE_NULL})
#define SQL_VALUES(...)                                                                                                \
    (struct sql_value[]){__VA_ARGS__}, sizeof((struct sql_value[]){__VA_ARGS__}) / sizeof(struct sql_value)

/* `sql` must be a constant: a statement is prepared once, and found again by that address. These give NULL, false or 0
 * after a failure. */
sqlite3_stmt *sql_query(struct storage *storage, const char *sql, const struct sql_value *values, size_t count);
bool sql_next_row(struct storage *storage, sqlite3_stmt *statement);
/* Gives the number of rows that it changed. */
int sql_run(struct storage *storage, const char *sql, const struct sql_value *values, size_t count);
/* The first column of the first row. */
int64_t sql_integer(struct storage *storage, const char *sql, const struct sql_value *values, size_t count);
/* Any number of statements, not kept. */
void sql_script(struct storage *storage, const char *sql);
struct span sql_column(struct storage *storage, sqlite3_stmt *statement, int column);

/* Notes a result code that is not SQLITE_OK. */
bool sql_check(struct storage *storage, int code);
void sql_reset_all(struct storage *storage);

/* The present tables (present.c). */
void sql_write_present(struct storage *storage, int64_t graph, const struct stored_present *present);

/* Blobs (blobs.c). A large one is written ahead, and then stands in its row as NULL. */
struct blob {
    int64_t graph, version;
    enum blob_kind kind;
    struct span bytes;
    uint64_t checksum;
};

bool sql_stage_blob(struct storage *storage, struct blob *blob, struct error *error);
struct sql_value sql_blob_value(const struct blob *blob);
/* After a failure: frees what was written ahead, if it can. */
void sql_unstage_blob(struct storage *storage, const struct blob *blob);

/* purge.c. The second deletes what a crash left half written or half deleted. */
bool sql_delete_present(struct storage *storage, int64_t graph, struct error *error);
bool sql_sweep(struct storage *storage, struct error *error);

/* Opens the file for writing, private to its user, and takes the lock that daemons take; or gives -1 (open.c). */
int sql_lock_file(const char *path, struct error *error);
/* Fails with "cannot DOING PATH" and what errno says. */
bool sql_refuse_file(const char *doing, const char *path, struct error *error);

#endif
