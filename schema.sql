-- The database of layoutd. docs/storage.md explains the formats of the blobs.
--
-- This file is also the list of migrations. Each format ends by setting user_version; a new file runs all of it, and an
-- older file runs what follows its own format's last line. So never change a released format: append the next.

PRAGMA application_id = 0x4C594F44; -- "LYOD"

CREATE TABLE graphs (
    id      INTEGER PRIMARY KEY AUTOINCREMENT,
    name    TEXT UNIQUE,               -- NULL while a dropped graph is being deleted, or a new one is being written
    epoch   TEXT NOT NULL,
    lagging INTEGER NOT NULL DEFAULT 0, -- 1 while the next three tables have yet to catch up with a large change
    options TEXT                       -- JSON
) STRICT;

-- The present graph, without its drawing, for SQL to read; the daemon loads from `versions` and `snapshots`. NULL is a
-- member that was not given, and `serial` is the order of adding.

CREATE TABLE nodes (
    graph  INTEGER NOT NULL REFERENCES graphs ON DELETE CASCADE,
    handle INTEGER NOT NULL,
    serial INTEGER NOT NULL,
    id     TEXT NOT NULL,
    kind TEXT, parent TEXT, label TEXT, shape TEXT, width REAL, height REAL,
    label_outside INTEGER, label_width REAL, label_height REAL, padding REAL, header REAL, "index" REAL,
    ports TEXT, fitted TEXT, data TEXT, -- JSON
    PRIMARY KEY (graph, handle)
) STRICT, WITHOUT ROWID;

CREATE TABLE edges (
    graph  INTEGER NOT NULL REFERENCES graphs ON DELETE CASCADE,
    handle INTEGER NOT NULL,
    serial INTEGER NOT NULL,
    id     TEXT NOT NULL,
    source TEXT NOT NULL,
    target TEXT NOT NULL,
    source_port TEXT, target_port TEXT, weight REAL, min_length INTEGER, weak INTEGER,
    label TEXT, label_width REAL, label_height REAL,
    fitted TEXT, data TEXT, -- JSON
    PRIMARY KEY (graph, handle)
) STRICT, WITHOUT ROWID;

CREATE TABLE constraints (
    graph  INTEGER NOT NULL REFERENCES graphs ON DELETE CASCADE,
    handle INTEGER NOT NULL,
    serial INTEGER NOT NULL,
    id     TEXT NOT NULL,
    type   TEXT NOT NULL,
    node TEXT, k REAL, x REAL, y REAL, "before" TEXT, "after" TEXT, strength REAL,
    nodes TEXT, -- JSON
    PRIMARY KEY (graph, handle)
) STRICT, WITHOUT ROWID;

-- One row a version. Each blob has a size and a checksum; one that is NULL although it has a size lies in `chunks`.
CREATE TABLE versions (
    graph           INTEGER NOT NULL REFERENCES graphs ON DELETE CASCADE,
    version         INTEGER NOT NULL,
    time            INTEGER NOT NULL, -- milliseconds since 1970
    summary         TEXT NOT NULL,
    nodes           INTEGER NOT NULL, -- counts
    edges           INTEGER NOT NULL,
    key             TEXT,
    digest          INTEGER,          -- of the request that had the key
    change_size     INTEGER NOT NULL,
    change_checksum INTEGER NOT NULL,
    delta_size      INTEGER NOT NULL, -- 0 where a snapshot would always be sent in its place
    delta_checksum  INTEGER NOT NULL,
    change          BLOB,             -- what turns the version before into this one, the engine's state included
    delta           TEXT,             -- the JSON that clients got
    UNIQUE (graph, version)
) STRICT;

CREATE UNIQUE INDEX version_keys ON versions (graph, key) WHERE key IS NOT NULL;

CREATE TABLE snapshots (
    graph    INTEGER NOT NULL REFERENCES graphs ON DELETE CASCADE,
    version  INTEGER NOT NULL,
    size     INTEGER NOT NULL,
    checksum INTEGER NOT NULL,
    state    BLOB,
    UNIQUE (graph, version)
) STRICT;

-- A large blob is written a piece a transaction, ahead of the row that names it, so that other graphs do not wait.
CREATE TABLE chunks (
    graph   INTEGER NOT NULL REFERENCES graphs ON DELETE CASCADE,
    version INTEGER NOT NULL,
    kind    TEXT NOT NULL, -- change, delta or snapshot
    start   INTEGER NOT NULL,
    bytes   BLOB NOT NULL,
    UNIQUE (graph, version, kind, start)
) STRICT;

PRAGMA user_version = 1;

-- The engine's state gains the flag for mended routes. Old blobs load as they are, but format 1's reader would take new
-- ones for damage.
PRAGMA user_version = 2;

-- A change or state holds a drawing that names none of the engine's structs. Blobs of the formats before stay as they
-- are.

-- As JSON, the members of a record that have no column of their own, or NULL.
ALTER TABLE nodes ADD COLUMN more TEXT;
ALTER TABLE edges ADD COLUMN more TEXT;
ALTER TABLE constraints ADD COLUMN more TEXT;

-- Who made a version, or NULL.
ALTER TABLE versions ADD COLUMN author TEXT;
-- The `sub` of the grant that created a graph, against whose limit it counts; or NULL.
ALTER TABLE graphs ADD COLUMN creator TEXT;
CREATE INDEX graph_creators ON graphs (creator) WHERE creator IS NOT NULL;

PRAGMA user_version = 3;
