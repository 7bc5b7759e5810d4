/* The tables that hold the present graph for SQL to read. A parameter is named after the member that fills it. */
#include <stdio.h>

#include "protocol/wire/record_json.h"
#include "storage/sql.h"

static const struct {
    const char *put, *remove, *count;
} tables[PART_COUNT] = {
    [PART_NODES] = {"INSERT OR REPLACE INTO nodes VALUES (?1, ?2, ?3, :id, :kind, :parent, :label, :shape, :width,"
                    " :height, :label_outside, :label_width, :label_height, :padding, :header, :index, :ports,"
                    " :fitted, :data, :more)",
                    "DELETE FROM nodes WHERE graph = ? AND handle = ?", "SELECT count(*) FROM nodes WHERE graph = ?"},
    [PART_EDGES] =
        {"INSERT OR REPLACE INTO edges VALUES (?1, ?2, ?3, :id, :source, :target, :source_port,"
         " :target_port, :weight, :min_length, :weak, :label, :label_width, :label_height, :fitted, :data, :more)",
         "DELETE FROM edges WHERE graph = ? AND handle = ?", "SELECT count(*) FROM edges WHERE graph = ?"},
    [PART_CONSTRAINTS] = {"INSERT OR REPLACE INTO constraints VALUES (?1, ?2, ?3, :id, :type, :node, :k, :x, :y,"
                          " :before, :after, :strength, :nodes, :more)",
                          "DELETE FROM constraints WHERE graph = ? AND handle = ?",
                          "SELECT count(*) FROM constraints WHERE graph = ?"},
};

static void find_parameters(struct storage *storage, enum part part, sqlite3_stmt *statement) {
    for (int i = 0; i < record_types[part].member_count; i++) {
        char name[32];
        (void)snprintf(name, sizeof name, ":%s", record_types[part].members[i].name);
        storage->parameter_of[part][i] = sqlite3_bind_parameter_index(statement, name);
    }
}

static int bind_scratch(struct storage *storage, sqlite3_stmt *statement, int parameter) {
    const struct buffer *text = &storage->scratch;
    return text->failed ? SQLITE_NOMEM
                        : sqlite3_bind_text(statement, parameter, text->bytes, (int)text->size, SQLITE_TRANSIENT);
}

static int bind_member(struct storage *storage, sqlite3_stmt *statement, enum part part, const struct fields *fields,
                       int i) {
    const struct member *member = &record_types[part].members[i];
    int parameter = storage->parameter_of[part][i];
    switch (member->type) {
    case MEMBER_WORD:
        return sqlite3_bind_text(statement, parameter, member->words[(int)fields->value[i].number], -1, SQLITE_STATIC);
    case MEMBER_ID:
    case MEMBER_LABEL:
    case MEMBER_DATA:
        return sqlite3_bind_text(statement, parameter, fields->value[i].bytes.bytes, (int)fields->value[i].bytes.size,
                                 SQLITE_STATIC);
    case MEMBER_FITTED:
    case MEMBER_IDS:
    case MEMBER_PORTS:
        buffer_clear(&storage->scratch);
        fields_write_value(&record_types[part], fields, i, &storage->scratch);
        return bind_scratch(storage, statement, parameter);
    default:
        return sqlite3_bind_double(statement, parameter, fields->value[i].number);
    }
}

static int bind_more(struct storage *storage, sqlite3_stmt *statement, enum part part, const struct fields *fields,
                     member_set more) {
    buffer_clear(&storage->scratch);
    fields_write(&record_types[part], fields, more, &storage->scratch);
    return bind_scratch(storage, statement, sqlite3_bind_parameter_index(statement, ":more"));
}

static void put_record(struct storage *storage, int64_t graph, const struct stored_record *record) {
    sqlite3_stmt *statement =
        sql_query(storage, tables[record->part].put,
                  SQL_VALUES(SQL_INTEGER(graph), SQL_INTEGER(record->handle), SQL_INTEGER(record->serial)));
    if (!statement)
        return;
    if (!storage->parameter_of[record->part][RECORD_ID])
        find_parameters(storage, record->part, statement);
    struct fields fields;
    (void)fields_decode(&record_types[record->part], record->bytes, &fields);
    member_set more = 0;
    for (member_set rest = fields.present; rest;) {
        int i = member_take(&rest);
        if (storage->parameter_of[record->part][i])
            (void)sql_check(storage, bind_member(storage, statement, record->part, &fields, i));
        else
            more |= MEMBER(i);
    }
    if (more)
        (void)sql_check(storage, bind_more(storage, statement, record->part, &fields, more));
    (void)sql_next_row(storage, statement);
    sqlite3_reset(statement);
    sqlite3_clear_bindings(statement);
}

void sql_write_present(struct storage *storage, int64_t graph, const struct stored_present *present) {
    if (present->options.size)
        (void)sql_run(storage, "UPDATE graphs SET options = ? WHERE id = ?",
                      SQL_VALUES(SQL_TEXT(present->options), SQL_INTEGER(graph)));
    for (size_t i = 0; i < present->record_count; i++) {
        const struct stored_record *record = &present->records[i];
        if (record->bytes.size)
            put_record(storage, graph, record);
        else
            (void)sql_run(storage, tables[record->part].remove,
                          SQL_VALUES(SQL_INTEGER(graph), SQL_INTEGER(record->handle)));
    }
}

struct counting {
    int64_t graph, count;
    enum part part;
};

static void count_records(struct storage *storage, void *context) {
    struct counting *counting = context;
    counting->count = sql_integer(storage, tables[counting->part].count, SQL_VALUES(SQL_INTEGER(counting->graph)));
}

bool storage_count_records(struct storage *storage, int64_t graph, enum part part, int64_t *count,
                           struct error *error) {
    struct counting counting = {graph, 0, part};
    bool done = sql_take_turn(storage, TURN_READ, count_records, &counting, error);
    *count = counting.count;
    return done;
}
