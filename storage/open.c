/* Opening a database: the lock, the check that it is ours, and migrations. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

#include "storage/sql.h"

enum { CHECKPOINT_PAGES = 1000, BUSY_TIMEOUT_MS = 2000, APPLICATION_ID_OFFSET = 68 };

extern const char storage_schema[];
__asm__(".pushsection .rodata\n"
        ".globl storage_schema\n" /* link-time optimisation may put its users in another unit */
        "storage_schema: .incbin \"schema.sql\"\n"
        ".byte 0\n"
        ".popsection");

void storage_set_up(void) {
    (void)sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
}

/* flock, which SQLite does not use, so backups and the sqlite3 shell can still read. */
bool sql_refuse_file(const char *doing, const char *path, struct error *error) {
    return FAIL(error, ERROR_STORAGE_FAILED, "cannot %s %s: %s", doing, path, strerror(errno));
}

int sql_lock_file(const char *path, struct error *error) {
    int file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (file >= 0 && flock(file, LOCK_EX | LOCK_NB) == 0)
        return file;
    if (errno == EWOULDBLOCK)
        error_describe(error, ERROR_BUSY, "%s is in use by another layoutd", path);
    else
        (void)sql_refuse_file("open", path, error);
    if (file >= 0)
        close(file);
    return -1;
}

/* Read by hand, since SQLite may write to a file just by opening it. An empty file is anyone's. */
static bool check_application(const char *path, int file, bool may_be_empty, struct error *error) {
    unsigned char header[APPLICATION_ID_OFFSET + 4] = {0};
    ssize_t size = pread(file, header, sizeof header, 0);
    if (size < 0)
        return sql_refuse_file("open", path, error);
    uint32_t id = 0;
    for (size_t i = APPLICATION_ID_OFFSET; i < sizeof header; i++)
        id = id << 8 | header[i];
    if (id == APPLICATION_ID || (size == 0 && may_be_empty))
        return true;
    return FAIL(error, ERROR_STORAGE_FAILED, "%s is not a layoutd database", path);
}

static bool open_file(struct storage *storage, const char *path, enum storage_mode mode, struct error *error) {
    if (mode != STORAGE_READ_ONLY)
        storage->lock_file = sql_lock_file(path, error);
    else if ((storage->lock_file = open(path, O_RDONLY | O_CLOEXEC)) < 0)
        return sql_refuse_file("open", path, error);
    return storage->lock_file >= 0 && check_application(path, storage->lock_file, mode != STORAGE_READ_ONLY, error);
}

static int note_log_size(void *context, sqlite3 *db, const char *name, int pages) {
    (void)db, (void)name;
    struct storage *storage = context;
    if (pages >= CHECKPOINT_PAGES)
        storage->wants_checkpoint = true;
    return SQLITE_OK;
}

static void migrate(struct storage *storage, int64_t format) {
    char last_line[48];
    (void)snprintf(last_line, sizeof last_line, "PRAGMA user_version = %d;", (int)format);
    const char *reached = strstr(storage_schema, last_line);
    sql_script(storage, "BEGIN IMMEDIATE");
    sql_script(storage, reached ? reached + strlen(last_line) : storage_schema);
    sql_script(storage, "COMMIT");
}

static void set_up(struct storage *storage, void *context) {
    enum storage_mode mode = *(enum storage_mode *)context;
    sqlite3_busy_timeout(storage->db, BUSY_TIMEOUT_MS);
    int64_t format = sql_integer(storage, "PRAGMA user_version", NULL, 0);
    if (format > FORMAT_VERSION) {
        (void)sqlite3_db_config(storage->db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
        error_describe(&storage->failure, ERROR_STORAGE_FAILED,
                       "the database has format %d, from a newer layoutd; this one knows up to %d", (int)format,
                       FORMAT_VERSION);
    }
    sql_script(storage, "PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON");
    if (mode == STORAGE_READ_ONLY) {
        sql_script(storage, "BEGIN");
        return;
    }
    /* Before the switch to WAL, so that the application id is in the file itself. */
    if (format < FORMAT_VERSION)
        migrate(storage, format);
    sql_script(storage, "PRAGMA journal_mode = WAL; PRAGMA journal_size_limit = 16777216; PRAGMA foreign_keys = ON;"
                        "PRAGMA temp_store = MEMORY");
    sql_script(storage, mode == STORAGE_SYNC_FULL ? "PRAGMA synchronous = FULL" : "PRAGMA synchronous = NORMAL");
    storage->page_bytes = sql_integer(storage, "PRAGMA page_size", NULL, 0);
    sqlite3_wal_hook(storage->db, note_log_size, storage);
    (void)sql_check(storage, sqlite3_prepare_v2(storage->db, "ROLLBACK", -1, &storage->rollback, NULL));
}

static bool connect_to(struct storage *storage, const char *path, enum storage_mode mode, struct error *error) {
    bool in_memory = strcmp(path, ":memory:") == 0;
    if (!in_memory && !open_file(storage, path, mode, error))
        return false;
    /* A relative name that starts with "file:" would be read as a URI. */
    char *name = sqlite3_mprintf("%s%s", in_memory || path[0] == '/' ? "" : "./", path);
    int flags = SQLITE_OPEN_NOMUTEX | (mode == STORAGE_READ_ONLY ? SQLITE_OPEN_READONLY : SQLITE_OPEN_READWRITE);
    int code = name ? sqlite3_open_v2(name, &storage->db, flags, NULL) : SQLITE_NOMEM;
    sqlite3_free(name);
    if (code != SQLITE_OK)
        return FAIL(error, ERROR_STORAGE_FAILED, "cannot open %s: %s", path, sqlite3_errstr(code));
    if (sql_take_turn(storage, TURN_READ, set_up, &mode, error))
        return true;
    struct error cause = *error;
    return FAIL(error, cause.kind, "cannot use %s: %.200s", path, cause.message);
}

struct storage *storage_open(const char *path, enum storage_mode mode, struct error *error) {
    struct storage *storage = calloc(1, sizeof *storage);
    if (!storage) {
        (void)FAIL_NO_MEMORY(error);
        return NULL;
    }
    storage->lock_file = -1;
    storage->end_of_turns = &storage->first_turn;
    pthread_mutex_init(&storage->mutex, NULL);
    if (!connect_to(storage, path, mode, error)) {
        storage_close(storage);
        return NULL;
    }
    /* Only space is at stake, and a full or damaged file must still be served. */
    if (mode != STORAGE_READ_ONLY && !sql_sweep(storage, error))
        error_clear(error);
    return storage;
}

void storage_close(struct storage *storage) {
    if (!storage)
        return;
    for (int i = 0; storage->statements[i].sql; i++)
        sqlite3_finalize(storage->statements[i].prepared);
    sqlite3_finalize(storage->rollback);
    sqlite3_close(storage->db);
    /* Last, since closing any descriptor of the file drops SQLite's locks on it. */
    if (storage->lock_file >= 0)
        close(storage->lock_file);
    pthread_mutex_destroy(&storage->mutex);
    buffer_free(&storage->scratch);
    free(storage);
}
