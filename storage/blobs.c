/* Changes, deltas and snapshots: checksummed, and cut into chunks where they are large. */
#include <inttypes.h>

#include "protocol/base/hash.h"
#include "storage/sql.h"

/* What another graph may have to wait for. */
enum { CHUNK_BYTES = 256 * 1024, MAX_BLOB_BYTES = INT32_MAX };

static const struct {
    const char *name, *select;
} kinds[] = {
    [BLOB_CHANGE] = {"change",
                     "SELECT change_size, change_checksum, change FROM versions WHERE graph = ? AND version = ?"},
    [BLOB_DELTA] = {"delta", "SELECT delta_size, delta_checksum, delta FROM versions WHERE graph = ? AND version = ?"},
    [BLOB_SNAPSHOT] = {"snapshot", "SELECT size, checksum, state FROM snapshots WHERE graph = ? AND version = ?"},
};

#define KEY_OF(blob)                                                                                                   \
    SQL_INTEGER((blob)->graph), SQL_INTEGER((blob)->version), SQL_TEXT(span_of(kinds[(blob)->kind].name))

/* Seeded with its place, so that a blob in the wrong row is noticed too. */
static uint64_t checksum(const struct blob *blob, struct span bytes) {
    return hash_bytes((uint64_t)blob->version * 4 + blob->kind, bytes);
}

struct chunk {
    const struct blob *blob;
    size_t start;
};

static void write_chunk(struct storage *storage, void *context) {
    const struct chunk *chunk = context;
    struct span bytes = chunk->blob->bytes;
    size_t rest = bytes.size - chunk->start;
    bytes = (struct span){bytes.bytes + chunk->start, rest < CHUNK_BYTES ? rest : CHUNK_BYTES};
    (void)sql_run(storage, "INSERT OR REPLACE INTO chunks (graph, version, kind, start, bytes) VALUES (?, ?, ?, ?, ?)",
                  SQL_VALUES(KEY_OF(chunk->blob), SQL_INTEGER(chunk->start), SQL_BLOB(bytes)));
}

static bool is_large(const struct blob *blob) {
    return blob->bytes.size > CHUNK_BYTES;
}

bool sql_stage_blob(struct storage *storage, struct blob *blob, struct error *error) {
    if (blob->bytes.size > MAX_BLOB_BYTES)
        return FAIL(error, ERROR_LIMIT_EXCEEDED, "the change is too large to store");
    blob->checksum = checksum(blob, blob->bytes);
    for (struct chunk chunk = {blob, 0}; is_large(blob) && chunk.start < blob->bytes.size; chunk.start += CHUNK_BYTES) {
        if (!sql_take_turn(storage, TURN_WRITE, write_chunk, &chunk, error))
            return false;
        storage_checkpoint(storage);
    }
    return true;
}

struct sql_value sql_blob_value(const struct blob *blob) {
    if (is_large(blob) || !blob->bytes.size)
        return SQL_NULL;
    return blob->kind == BLOB_DELTA ? SQL_TEXT(blob->bytes) : SQL_BLOB(blob->bytes);
}

static void delete_chunks(struct storage *storage, void *context) {
    const struct blob *blob = context;
    (void)sql_run(storage, "DELETE FROM chunks WHERE graph = ? AND version = ? AND kind = ?", SQL_VALUES(KEY_OF(blob)));
}

void sql_unstage_blob(struct storage *storage, const struct blob *blob) {
    struct error ignored = {0};
    struct blob key = *blob;
    if (!is_large(blob))
        return;
    storage_checkpoint(storage);
    (void)sql_take_turn(storage, TURN_WRITE, delete_chunks, &key, &ignored);
}

struct reading {
    struct blob blob;
    struct buffer *out;
    size_t taken;
    int64_t size; /* -1 until the row is found */
};

static void take(struct reading *reading, struct span bytes) {
    buffer_add(reading->out, bytes.bytes, bytes.size);
    reading->taken += bytes.size;
}

static void read_row(struct storage *storage, void *context) {
    struct reading *reading = context;
    sqlite3_stmt *row = sql_query(storage, kinds[reading->blob.kind].select,
                                  SQL_VALUES(SQL_INTEGER(reading->blob.graph), SQL_INTEGER(reading->blob.version)));
    if (!sql_next_row(storage, row))
        return;
    reading->size = sqlite3_column_int64(row, 0);
    reading->blob.checksum = (uint64_t)sqlite3_column_int64(row, 1);
    take(reading, sql_column(storage, row, 2));
}

static void read_chunk(struct storage *storage, void *context) {
    struct reading *reading = context;
    sqlite3_stmt *row =
        sql_query(storage, "SELECT bytes FROM chunks WHERE graph = ? AND version = ? AND kind = ? AND start = ?",
                  SQL_VALUES(KEY_OF(&reading->blob), SQL_INTEGER(reading->taken)));
    if (sql_next_row(storage, row))
        take(reading, sql_column(storage, row, 0));
}

bool storage_read_blob(struct storage *storage, int64_t graph, int64_t version, enum blob_kind kind, struct buffer *out,
                       struct error *error) {
    struct reading reading = {{graph, version, kind, .checksum = 0}, out, 0, -1};
    if (!sql_take_turn(storage, TURN_READ, read_row, &reading, error))
        return false;
    for (size_t before = SIZE_MAX; (int64_t)reading.taken < reading.size && reading.taken != before;) {
        before = reading.taken;
        if (!sql_take_turn(storage, TURN_READ, read_chunk, &reading, error))
            return false;
    }
    if (out->failed)
        return FAIL_NO_MEMORY(error);
    struct span bytes =
        reading.taken ? (struct span){out->bytes + out->size - reading.taken, reading.taken} : span_of("");
    if ((int64_t)reading.taken != reading.size || checksum(&reading.blob, bytes) != reading.blob.checksum)
        return FAIL(error, ERROR_STORAGE_FAILED, "the stored graph is damaged: the %s of version %" PRId64 " %s",
                    kinds[kind].name, version, reading.size < 0 ? "is missing" : "fails its checksum");
    return true;
}
