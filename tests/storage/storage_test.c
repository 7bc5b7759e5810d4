#include <pthread.h>
#include <sqlite3.h>
#include <sys/stat.h>

#include "storage/storage.h"
#include "tests/support/scratch.h"
#include "tests/test.h"

#define DB test_scratch_path("test.db")

static struct error error;
static const struct stored_present no_rows;

static struct storage *open_db(void) {
    struct storage *storage = storage_open(DB, STORAGE_SYNC_NORMAL, &error);
    ck_assert_msg(storage, "%s", error.message);
    return storage;
}

static int64_t ask(const char *sql) {
    sqlite3 *db;
    sqlite3_stmt *statement;
    ck_assert_int_eq(sqlite3_open(DB, &db), SQLITE_OK);
    ck_assert_int_eq(sqlite3_prepare_v2(db, sql, -1, &statement, NULL), SQLITE_OK);
    int code = sqlite3_step(statement);
    ck_assert(code == SQLITE_ROW || code == SQLITE_DONE);
    int64_t value = sqlite3_column_int64(statement, 0);
    sqlite3_finalize(statement);
    sqlite3_close(db);
    return value;
}

static bool add(struct storage *storage, int64_t graph, int64_t number, struct span change, struct error *fault) {
    struct stored_version version = {.version = number, .summary = span_of("s"), .change = change};
    return storage_add_version(storage, &(struct stored_graph){.id = graph}, &version, &no_rows, fault);
}

static int64_t create(struct storage *storage, const char *name) {
    struct stored_graph graph = {.epoch = "e"};
    ck_assert(storage_create(storage, &graph, span_of(""), 0, &error) &&
              add(storage, graph.id, 0, span_of("first"), &error));
    ck_assert(!name || storage_publish(storage, graph.id, name, &no_rows, &error));
    return graph.id;
}

static struct buffer large_blob(void) {
    struct buffer blob = {0};
    for (int i = 0; i < 100000; i++)
        buffer_format(&blob, "%d,", i);
    return blob;
}

static void assert_refused_untouched(const char *reason) {
    struct buffer before = test_read_file(DB);
    ck_assert_ptr_null(storage_open(DB, STORAGE_SYNC_FULL, &error));
    ck_assert_msg(strstr(error.message, reason), "%s", error.message);
    struct buffer after = test_read_file(DB);
    ck_assert(span_equal(buffer_span(&before), buffer_span(&after)));
    buffer_free(&before);
    buffer_free(&after);
}

TEST(a_text_file_is_refused_untouched) {
    test_write_file(DB, span_of("my notes"));
    assert_refused_untouched("not a layoutd database");
}

TEST(a_foreign_database_is_refused_untouched) {
    (void)ask("CREATE TABLE graphs (x)");
    assert_refused_untouched("not a layoutd database");
}

TEST(a_newer_database_is_refused_untouched) {
    storage_close(open_db());
    (void)ask("PRAGMA user_version = 1000");
    assert_refused_untouched("newer");
}

TEST(a_database_is_private_and_has_one_writer) {
    struct storage *storage = open_db();
    struct stat status;
    ck_assert_int_eq(stat(DB, &status), 0);
    ck_assert_int_eq(status.st_mode & 077, 0);
    assert_refused_untouched("in use");
    storage_close(storage);
    storage_close(open_db());
}

TEST(a_large_blob_reads_back_and_damage_to_it_is_noticed) {
    struct storage *storage = open_db();
    struct buffer blob = large_blob(), read = {0};
    int64_t graph = create(storage, "g");
    ck_assert(add(storage, graph, 1, buffer_span(&blob), &error));
    ck_assert(storage_read_blob(storage, graph, 1, BLOB_CHANGE, &read, &error));
    ck_assert(span_equal(buffer_span(&read), buffer_span(&blob)));
    ck_assert_int_gt(ask("SELECT count(*) FROM chunks"), 1);
    (void)ask("UPDATE chunks SET bytes = zeroblob(length(bytes)) WHERE start = 0");
    ck_assert(!storage_read_blob(storage, graph, 1, BLOB_CHANGE, &read, &error));
    ck_assert_int_eq(error.kind, ERROR_STORAGE_FAILED);
    ck_assert(!storage_read_blob(storage, graph, 2, BLOB_CHANGE, &read, &error));
    ck_assert_ptr_nonnull(strstr(error.message, "missing"));
    buffer_free(&blob);
    buffer_free(&read);
    storage_close(storage);
}

TEST(a_start_deletes_what_was_left_unfinished) {
    struct storage *storage = open_db();
    struct buffer blob = large_blob();
    int64_t kept = create(storage, "kept"), dropped = create(storage, "dropped");
    (void)create(storage, NULL);
    ck_assert(add(storage, kept, 1, buffer_span(&blob), &error) &&
              add(storage, dropped, 1, buffer_span(&blob), &error));
    ck_assert(storage_drop(storage, dropped, &error));
    storage_close(storage);
    (void)ask("INSERT INTO chunks VALUES (1, 2, 'change', 0, x'00')");
    storage = open_db();
    ck_assert_int_eq(ask("SELECT count(*) FROM graphs"), 1);
    ck_assert_int_eq(ask("SELECT count(*) FROM versions"), 2);
    ck_assert_int_eq(ask("SELECT sum(length(bytes)) FROM chunks"), (int64_t)blob.size);
    buffer_free(&blob);
    storage_close(storage);
}

TEST(pruning_keeps_the_snapshot_that_a_version_needs) {
    struct storage *storage = open_db();
    int64_t id = create(storage, "g");
    for (int version = 1; version <= 300; version++)
        ck_assert(add(storage, id, version, span_of("change"), &error) &&
                  (version % 100 || storage_add_snapshot(storage, id, version, span_of("state"), &error)));
    struct stored_graph graph;
    ck_assert(storage_find(storage, "g", &graph, &error) && storage_prune(storage, &graph, 299, &error));
    ck_assert(storage_find(storage, "g", &graph, &error));
    ck_assert(graph.oldest == 200 && graph.version == 300);
    ck_assert_int_eq(ask("SELECT count(*) FROM versions"), 101);
    ck_assert_int_eq(ask("SELECT count(*) FROM snapshots"), 2);
    storage_close(storage);
}

struct snapshot_job {
    struct storage *storage;
    int64_t graph;
    struct buffer state;
};

static void *write_snapshot(void *context) {
    const struct snapshot_job *job = context;
    return storage_add_snapshot(job->storage, job->graph, 0, buffer_span(&job->state), &(struct error){0}) ? context
                                                                                                           : NULL;
}

/* As when a graph leaves memory and comes back while its snapshot is being written. */
TEST(a_snapshot_that_is_added_again_stays_whole) {
    struct snapshot_job job = {.storage = open_db(), .state = large_blob()};
    struct buffer read = {0};
    pthread_t thread;
    job.graph = create(job.storage, "g");
    ck_assert_int_eq(pthread_create(&thread, NULL, write_snapshot, &job), 0);
    ck_assert_ptr_nonnull(write_snapshot(&job));
    pthread_join(thread, NULL);
    ck_assert_ptr_nonnull(write_snapshot(&job));
    ck_assert(storage_read_blob(job.storage, job.graph, 0, BLOB_SNAPSHOT, &read, &error));
    ck_assert(span_equal(buffer_span(&read), buffer_span(&job.state)));
    buffer_free(&read);
    buffer_free(&job.state);
    storage_close(job.storage);
}

enum { WRITERS = 6, WRITES = 100 };

struct writer {
    struct storage *storage;
    int64_t graph;
    int stored, refused;
};

/* Every other write repeats a version, and so must fail. */
static void *write_versions(void *context) {
    struct writer *writer = context;
    for (int i = 0; i < 2 * WRITES; i++) {
        bool done = add(writer->storage, writer->graph, 1 + i / 2, span_of("change"), &(struct error){0});
        writer->stored += done && i % 2 == 0;
        writer->refused += !done && i % 2 == 1;
    }
    return NULL;
}

TEST(a_write_that_fails_does_not_fail_those_that_share_its_commit) {
    struct storage *storage = open_db();
    struct writer writers[WRITERS];
    pthread_t threads[WRITERS];
    for (int i = 0; i < WRITERS; i++)
        writers[i] = (struct writer){storage, create(storage, NULL), 0, 0};
    for (int i = 0; i < WRITERS; i++)
        ck_assert_int_eq(pthread_create(&threads[i], NULL, write_versions, &writers[i]), 0);
    for (int i = 0; i < WRITERS; i++) {
        pthread_join(threads[i], NULL);
        ck_assert(writers[i].stored == WRITES && writers[i].refused == WRITES);
    }
    ck_assert_int_eq(ask("SELECT count(*) FROM versions"), WRITERS * (WRITES + 1));
    storage_close(storage);
}

TEST(the_log_that_a_reader_holds_is_known_until_it_lets_go) {
    enum { VERSIONS = 40 };
    static const char bytes[200000];
    struct storage *storage = open_db();
    int64_t graph = create(storage, "g");
    sqlite3 *reader;
    ck_assert_int_eq(sqlite3_open(DB, &reader), SQLITE_OK);
    ck_assert_int_eq(sqlite3_exec(reader, "BEGIN; SELECT * FROM graphs", NULL, NULL, NULL), SQLITE_OK);
    for (int version = 1; version <= VERSIONS; version++)
        ck_assert(add(storage, graph, version, (struct span){bytes, sizeof bytes}, &error));
    storage_checkpoint(storage);
    ck_assert_int_ge(storage_held_log_bytes(storage), VERSIONS * sizeof bytes);

    sqlite3_close(reader);
    ck_assert(add(storage, graph, VERSIONS + 1, span_of("more"), &error));
    storage_checkpoint(storage);
    ck_assert_int_eq(storage_held_log_bytes(storage), 0);
    storage_close(storage);
}
