#include "storage/sql.h"

#include <assert.h>

bool sql_check(struct storage *storage, int code) {
    if (code == SQLITE_OK || storage->failure.kind != ERROR_NONE)
        return storage->failure.kind == ERROR_NONE;
    if (code == SQLITE_NOMEM)
        return FAIL_NO_MEMORY(&storage->failure);
    int cause = code == SQLITE_IOERR || code == SQLITE_CANTOPEN ? sqlite3_system_errno(storage->db) : 0;
    char text[80];
    return FAIL(&storage->failure, ERROR_STORAGE_FAILED, "the database failed: %s%s%s", sqlite3_errstr(code),
                cause ? ": " : "", cause ? strerror_r(cause, text, sizeof text) : "");
}

static sqlite3_stmt *prepare(struct storage *storage, const char *sql) {
    int i = 0;
    while (storage->statements[i].sql && storage->statements[i].sql != sql)
        i++;
    assert(i + 1 < MAX_STATEMENTS);
    sqlite3_stmt **statement = &storage->statements[i].prepared;
    if (*statement)
        sqlite3_reset(*statement);
    else if (sql_check(storage, sqlite3_prepare_v3(storage->db, sql, -1, SQLITE_PREPARE_PERSISTENT, statement, NULL)))
        storage->statements[i].sql = sql;
    return *statement;
}

static int bind(sqlite3_stmt *statement, int parameter, const struct sql_value *value) {
    const char *bytes = value->bytes.size ? value->bytes.bytes : "";
    switch (value->type) {
    case VALUE_INTEGER:
        return sqlite3_bind_int64(statement, parameter, value->integer);
    case VALUE_TEXT:
        return sqlite3_bind_text64(statement, parameter, bytes, value->bytes.size, SQLITE_STATIC, SQLITE_UTF8);
    case VALUE_BLOB:
        return sqlite3_bind_blob64(statement, parameter, bytes, value->bytes.size, SQLITE_STATIC);
    default:
        return sqlite3_bind_null(statement, parameter);
    }
}

sqlite3_stmt *sql_query(struct storage *storage, const char *sql, const struct sql_value *values, size_t count) {
    sqlite3_stmt *statement = storage->failure.kind == ERROR_NONE ? prepare(storage, sql) : NULL;
    for (size_t i = 0; statement && i < count; i++)
        if (!sql_check(storage, bind(statement, (int)i + 1, &values[i])))
            return NULL;
    return statement;
}

bool sql_next_row(struct storage *storage, sqlite3_stmt *statement) {
    if (!statement || storage->failure.kind != ERROR_NONE)
        return false;
    int code = sqlite3_step(statement);
    if (code != SQLITE_ROW && code != SQLITE_DONE)
        (void)sql_check(storage, code);
    return code == SQLITE_ROW;
}

int sql_run(struct storage *storage, const char *sql, const struct sql_value *values, size_t count) {
    (void)sql_next_row(storage, sql_query(storage, sql, values, count));
    return storage->failure.kind == ERROR_NONE ? sqlite3_changes(storage->db) : 0;
}

int64_t sql_integer(struct storage *storage, const char *sql, const struct sql_value *values, size_t count) {
    sqlite3_stmt *statement = sql_query(storage, sql, values, count);
    int64_t value = sql_next_row(storage, statement) ? sqlite3_column_int64(statement, 0) : 0;
    sqlite3_reset(statement);
    return value;
}

void sql_script(struct storage *storage, const char *sql) {
    if (storage->failure.kind == ERROR_NONE)
        (void)sql_check(storage, sqlite3_exec(storage->db, sql, NULL, NULL, NULL));
}

struct span sql_column(struct storage *storage, sqlite3_stmt *statement, int column) {
    const char *bytes = sqlite3_column_blob(statement, column);
    if (bytes)
        return (struct span){bytes, (size_t)sqlite3_column_bytes(statement, column)};
    if (sqlite3_errcode(storage->db) == SQLITE_NOMEM)
        (void)sql_check(storage, SQLITE_NOMEM);
    return span_of("");
}

void sql_reset_all(struct storage *storage) {
    for (int i = 0; storage->statements[i].sql; i++) {
        if (sqlite3_stmt_busy(storage->statements[i].prepared))
            sqlite3_reset(storage->statements[i].prepared);
        /* Values are bound without a copy, and last only as long as their turn. */
        sqlite3_clear_bindings(storage->statements[i].prepared);
    }
}
