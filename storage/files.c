/* Checking, copying and replacing whole databases. */
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "storage/sql.h"

static void check_file(struct storage *storage, void *context) {
    (void)context;
    sqlite3_stmt *row = sql_query(storage, "PRAGMA integrity_check(1)", NULL, 0);
    struct span verdict = sql_next_row(storage, row) ? sql_column(storage, row, 0) : span_of("ok");
    if (!span_equal(verdict, span_of("ok")))
        error_describe(&storage->failure, ERROR_STORAGE_FAILED, "the file is damaged: %.*s", (int)verdict.size,
                       verdict.bytes);
    if (sql_next_row(storage, sql_query(storage, "PRAGMA foreign_key_check", NULL, 0)))
        error_describe(&storage->failure, ERROR_STORAGE_FAILED, "the file is damaged: it has rows of no graph");
}

bool storage_check_file(struct storage *storage, struct error *error) {
    return sql_take_turn(storage, TURN_READ, check_file, NULL, error);
}

static bool with_suffix(char name[PATH_MAX], const char *path, const char *suffix, struct error *error) {
    errno = ENAMETOOLONG;
    return snprintf(name, PATH_MAX, "%s%s%s", path[0] == '/' ? "" : "./", path, suffix) < PATH_MAX ||
           sql_refuse_file("name a file beside", path, error);
}

static void vacuum_into(struct storage *storage, void *context) {
    sql_script(storage, "COMMIT");
    (void)sql_run(storage, "VACUUM INTO ?", SQL_VALUES(SQL_TEXT(span_of(context))));
}

/* Leaving WAL makes the copy one file, which read-only media can hold. */
static void renew_epochs(struct storage *storage, void *context) {
    (void)context;
    sql_script(storage, "PRAGMA journal_mode = DELETE; UPDATE graphs SET epoch = lower(hex(randomblob(8)))");
}

static bool act_on(const char *path, enum storage_mode mode, turn_action *action, void *context, struct error *error) {
    struct storage *storage = storage_open(path, mode, error);
    bool done = storage && sql_take_turn(storage, TURN_READ, action, context, error);
    storage_close(storage);
    return done;
}

/* Into a new file beside `destination`, whose name it gives. SQLite syncs it with its last commit. */
static bool copy(const char *source, const char *destination, char name[PATH_MAX], struct error *error) {
    if (!with_suffix(name, destination, ".XXXXXX", error))
        return false;
    int file = mkstemp(name);
    if (file < 0)
        return sql_refuse_file("write beside", destination, error);
    bool done = act_on(source, STORAGE_READ_ONLY, vacuum_into, name, error) &&
                act_on(name, STORAGE_SYNC_FULL, renew_epochs, NULL, error) &&
                (fsync(file) == 0 || sql_refuse_file("write", name, error));
    close(file);
    if (!done)
        unlink(name);
    return done;
}

static bool move_into_place(char name[PATH_MAX], const char *path, struct error *error) {
    if (rename(name, path) != 0) {
        (void)sql_refuse_file("write", path, error);
        unlink(name);
        return false;
    }
    int folder = open(dirname(name), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0) {
        (void)fsync(folder);
        close(folder);
    }
    return true;
}

static bool check_is_free(const char *path, struct error *error) {
    return access(path, F_OK) != 0 || FAIL(error, ERROR_ALREADY_EXISTS, "%s already exists; move it away first", path);
}

bool storage_back_up(const char *path, const char *backup, struct error *error) {
    char name[PATH_MAX];
    return check_is_free(backup, error) && copy(path, backup, name, error) && move_into_place(name, backup, error);
}

/* The log goes with its database: beside the restored one it would damage it. */
static bool set_aside(const char *path, struct error *error) {
    static const char *const moves[][2] = {
        {"", ".replaced"}, {"-wal", ".replaced-wal"}, {"-shm", ".replaced-shm"}, {"-journal", ".replaced-journal"}};
    char from[PATH_MAX], to[PATH_MAX];
    for (size_t i = 0; i < sizeof moves / sizeof moves[0]; i++) {
        if (!with_suffix(from, path, moves[i][0], error) || !with_suffix(to, path, moves[i][1], error))
            return false;
        if (access(from, F_OK) == 0 &&
            (!check_is_free(to, error) || (rename(from, to) != 0 && !sql_refuse_file("move", from, error))))
            return false;
    }
    return true;
}

/* Root may restore for a service, which must still be able to open the file. Nobody else may give a file away. */
static bool pass_on_owner(const char *old, const char *name, struct error *error) {
    struct stat status;
    return geteuid() != 0 || stat(old, &status) != 0 || lchown(name, status.st_uid, status.st_gid) == 0 ||
           sql_refuse_file("set the owner of", name, error);
}

bool storage_restore(const char *path, const char *backup, struct error *error) {
    char name[PATH_MAX], target[PATH_MAX];
    bool exists = realpath(path, target) != NULL;
    int lock = exists ? sql_lock_file(target, error) : -1;
    if (exists && lock < 0)
        return false;
    const char *place = exists ? target : path;
    bool copied = copy(backup, place, name, error);
    bool freed = copied && pass_on_owner(place, name, error) && set_aside(place, error);
    if (copied && !freed)
        unlink(name);
    bool done = freed && move_into_place(name, place, error);
    if (lock >= 0)
        close(lock);
    return done;
}
