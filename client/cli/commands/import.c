#include <sys/stat.h>

#include "client/cli/commands/commands.h"
#include "client/cli/connection.h"
#include "client/cli/input.h"
#include "client/cli/printing.h"
#include "client/cli/progress.h"
#include "client/cli/source.h"
#include "protocol/formats/common/record.h"

/* Looking is cheap, and unlike inotify it sees through renames, links and network file systems. */
static const double LOOK_SECONDS = 0.05;
static const double RETRY_SECONDS = 1;

/* A file owns only the member `file` of the graph's data. */
static void keep_other_data(json_t *options, const json_t *snapshot) {
    json_t *data = json_copy(json_object_get(json_object_get(snapshot, "options"), "data"));
    bool had_file = json_object_del(data, "file") == 0;
    json_object_update(data, json_object_get(options, "data"));
    if (json_object_size(data) > 0)
        json_object_set(options, "data", data);
    else if (had_file)
        json_object_set(options, "data", json_null());
    json_decref(data);
}

static bool sync_source(struct connection *connection, const struct arguments *arguments, const struct source *source,
                        struct failure *failure) {
    const char *graph = operand_at(arguments, 0);
    json_t *snapshot = connection_call(connection, "open", json_pack("{ss}", "graph", graph), failure);
    if (!snapshot)
        return false;
    keep_other_data(source->options, snapshot);
    struct buffer result = {0};
    bool done = source_send(source, connection, graph, &result, failure);
    json_t *delta = done ? parse_answer(buffer_span(&result)) : NULL;
    buffer_free(&result);
    if (done) {
        struct model before;
        model_init(&before);
        model_apply(&before, snapshot);
        report_delta(arguments, &before, delta);
        model_free(&before);
    }
    json_decref(delta);
    json_decref(snapshot);
    return done;
}

/* Each import has a connection of its own, so a restart of the daemon between two saves does no harm. */
static bool import_once(const struct arguments *arguments, bool *is_script, struct failure *failure) {
    struct source source;
    struct connection connection = {0};
    bool done = source_read(&source, operand_at(arguments, 1), arguments, true, failure);
    /* The first few bytes of any format make a fine script. */
    if (done && source.format == FORMAT_SCRIPT && !*is_script)
        done = fail(failure, "%s:1: this is no longer in the format that it had", source.name);
    if (done)
        *is_script = source.format == FORMAT_SCRIPT;
    done = done && connection_open(&connection, arguments, failure) &&
           sync_source(&connection, arguments, &source, failure);
    connection_close(&connection);
    source_free(&source);
    return done;
}

/* What changes with each save. All zero for a missing file. */
struct stamp {
    ino_t inode;
    off_t size;
    struct timespec changed;
};

static struct stamp stamp_of(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 ? (struct stamp){status.st_ino, status.st_size, status.st_ctim} : (struct stamp){0};
}

static bool same_stamp(struct stamp a, struct stamp b) {
    return a.inode == b.inode && a.size == b.size && a.changed.tv_sec == b.changed.tv_sec &&
           a.changed.tv_nsec == b.changed.tv_nsec;
}

/* Returns once the file differs from `imported` and has stopped changing. */
static struct stamp await_save(const char *path, struct stamp imported) {
    for (struct stamp seen = imported;;) {
        sleep_for(LOOK_SECONDS);
        struct stamp now = stamp_of(path);
        if (same_stamp(now, seen) && !same_stamp(now, imported))
            return now;
        seen = now;
    }
}

static bool import_each_save(const struct arguments *arguments, struct failure *failure) {
    const char *path = operand_at(arguments, 1);
    if (is_standard_stream(path))
        return fail_with(failure, STATUS_USAGE, "--watch needs a FILE");
    struct stamp stamp = stamp_of(path);
    bool is_script = true;
    bool reached = true;
    for (bool first = true;; first = false) {
        bool done = import_once(arguments, &is_script, failure);
        /* Only a fault in the file's content is one that a later save can mend. */
        if (!done && first && (failure->status != STATUS_FAILED || !stamp.inode || failure_is(failure, "unauthorized")))
            return false;
        bool unreachable = !done && failure->status == STATUS_UNREACHABLE;
        if (!done && (reached || !unreachable))
            complain("%s", failure->message);
        reached = !unreachable;
        if (reached)
            stamp = await_save(path, stamp);
        else
            sleep_for(RETRY_SECONDS);
    }
}

static bool import(const struct arguments *arguments, struct failure *failure) {
    bool is_script = true;
    return arguments->given & FLAG(WATCH) ? import_each_save(arguments, failure)
                                          : import_once(arguments, &is_script, failure);
}

const struct command import_command = {
    .name = "import",
    .operands = "GRAPH FILE",
    .summary = "make a stored graph equal to a file, as one incremental edit",
    .least_operands = 2,
    .most_operands = 2,
    .flags = SOURCE_FLAGS | FLAG(WATCH) | FLAG(JSON),
    .run = import,
};
