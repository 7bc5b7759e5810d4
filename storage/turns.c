/* Threads get the connection in the order in which they ask. The one at the head of the queue also runs the
 * writes that wait right behind it, so that they share a commit, and with it the wait for the disk. */
#include "storage/sql.h"

#define TEXT_OF(number) #number
#define SET_FORMAT(number) "PRAGMA user_version = " TEXT_OF(number)

struct turn {
    enum turn_kind kind;
    turn_action *action;
    void *context;
    struct error *error;
    bool finished, failed;
    pthread_cond_t woken;
    struct turn *next;
};

static bool has_failed(const struct storage *storage) {
    return storage->failure.kind != ERROR_NONE;
}

static void hand_over_failure(struct storage *storage, struct turn *turn) {
    turn->failed = has_failed(storage);
    if (turn->failed)
        error_describe(turn->error, storage->failure.kind, "%s", storage->failure.message);
    storage->failure.kind = ERROR_NONE;
}

/* When only the sync failed, the whole commit is in the log, where recovery after a crash would find it although the
 * client was told no. Any later commit overwrites it, so make one. */
static void bury_failed_commit(struct storage *storage) {
    (void)sqlite3_exec(storage->db, SET_FORMAT(FORMAT_VERSION), NULL, NULL, NULL);
}

static void transact(struct storage *storage, struct turn *first, const struct turn *last) {
    (void)sql_run(storage, "BEGIN IMMEDIATE", NULL, 0);
    for (struct turn *turn = first; !has_failed(storage); turn = turn->next) {
        turn->action(storage, turn->context);
        if (turn == last)
            break;
    }
    sql_reset_all(storage);
    bool commits = !has_failed(storage);
    (void)sql_run(storage, "COMMIT", NULL, 0);
    if (!has_failed(storage)) {
        storage->commit_count++;
        return;
    }
    sql_reset_all(storage);
    /* After some errors SQLite has rolled back already. */
    if (!sqlite3_get_autocommit(storage->db))
        (void)sqlite3_step(storage->rollback);
    sqlite3_reset(storage->rollback);
    if (commits)
        bury_failed_commit(storage);
    /* The log may be what has no room to grow. */
    storage->wants_checkpoint = true;
}

static void run_writes(struct storage *storage, struct turn *first, const struct turn *last) {
    transact(storage, first, last);
    if (first == last || !has_failed(storage)) {
        hand_over_failure(storage, first);
        return;
    }
    storage->failure.kind = ERROR_NONE;
    for (struct turn *turn = first;; turn = turn->next) {
        transact(storage, turn, turn);
        hand_over_failure(storage, turn);
        if (turn == last)
            return;
    }
}

static void lead(struct storage *storage, struct turn *first) {
    struct turn *last = first;
    while (first->kind == TURN_WRITE && last->next && last->next->kind == TURN_WRITE)
        last = last->next;
    pthread_mutex_unlock(&storage->mutex);
    if (first->kind == TURN_READ) {
        first->action(storage, first->context);
        sql_reset_all(storage);
        hand_over_failure(storage, first);
    } else {
        run_writes(storage, first, last);
    }
    pthread_mutex_lock(&storage->mutex);
    storage->first_turn = last->next;
    for (struct turn *turn = first; turn != last->next; turn = turn->next) {
        turn->finished = true;
        pthread_cond_signal(&turn->woken);
    }
    if (storage->first_turn)
        pthread_cond_signal(&storage->first_turn->woken);
    else
        storage->end_of_turns = &storage->first_turn;
}

bool sql_take_turn(struct storage *storage, enum turn_kind kind, turn_action *action, void *context,
                   struct error *error) {
    struct turn turn = {kind, action, context, error, .woken = PTHREAD_COND_INITIALIZER};
    pthread_mutex_lock(&storage->mutex);
    *storage->end_of_turns = &turn;
    storage->end_of_turns = &turn.next;
    while (!turn.finished && storage->first_turn != &turn)
        pthread_cond_wait(&turn.woken, &storage->mutex);
    if (!turn.finished)
        lead(storage, &turn);
    pthread_mutex_unlock(&storage->mutex);
    pthread_cond_destroy(&turn.woken);
    return !turn.failed;
}

/* A failure loses nothing: the log stays as it is, and the next commit asks again. */
static void checkpoint(struct storage *storage, void *context) {
    (void)context;
    int pages, folded;
    if (atomic_exchange(&storage->wants_checkpoint, false) &&
        sqlite3_wal_checkpoint_v2(storage->db, NULL, SQLITE_CHECKPOINT_PASSIVE, &pages, &folded) == SQLITE_OK)
        storage->held_log_bytes = (pages - folded) * storage->page_bytes;
}

bool storage_wants_checkpoint(const struct storage *storage) {
    return storage->wants_checkpoint;
}

void storage_checkpoint(struct storage *storage) {
    struct error ignored = {0};
    if (storage->wants_checkpoint)
        (void)sql_take_turn(storage, TURN_READ, checkpoint, NULL, &ignored);
}

int64_t storage_commit_count(const struct storage *storage) {
    return storage->commit_count;
}

int64_t storage_held_log_bytes(const struct storage *storage) {
    return storage->held_log_bytes;
}
