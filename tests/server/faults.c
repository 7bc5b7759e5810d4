#include "tests/server/faults.h"

#include <event2/event.h>
#include <sqlite3.h>
#include <stdatomic.h>
#include <stdlib.h>

static struct {
    atomic_bool armed, struck;
    atomic_long countdown;
    enum fault_kind kind;
    bool lasting;
} fault;

static bool strikes(enum fault_kind kind) {
    if (!fault.armed || fault.kind != kind)
        return false;
    long left = fault.countdown--;
    if (left > 0 || (left < 0 && !fault.lasting))
        return false;
    fault.struck = true;
    return true;
}

void faults_arm(enum fault_kind kind, long count, bool lasting) {
    fault.kind = kind;
    fault.lasting = lasting;
    fault.countdown = count;
    fault.struck = false;
    fault.armed = true;
}

bool faults_disarm(void) {
    fault.armed = false;
    return fault.struck;
}

/* ---- Allocations: the linker's --wrap sends the program's own calls here ---- */

void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_realloc(void *memory, size_t size) __asm__("__real_realloc");
void *failing_malloc(size_t size) __asm__("__wrap_malloc");
void *failing_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *failing_realloc(void *memory, size_t size) __asm__("__wrap_realloc");

void *failing_malloc(size_t size) {
    return strikes(FAULT_ALLOCATION) ? NULL : real_malloc(size);
}

void *failing_calloc(size_t count, size_t size) {
    return strikes(FAULT_ALLOCATION) ? NULL : real_calloc(count, size);
}

void *failing_realloc(void *memory, size_t size) {
    return strikes(FAULT_ALLOCATION) ? NULL : real_realloc(memory, size);
}

static sqlite3_mem_methods real_memory;

static void *failing_sqlite_malloc(int size) {
    return strikes(FAULT_ALLOCATION) ? NULL : real_memory.xMalloc(size);
}

static void *failing_sqlite_realloc(void *memory, int size) {
    return strikes(FAULT_ALLOCATION) ? NULL : real_memory.xRealloc(memory, size);
}

/* ---- Writes: a VFS whose files have the real one's methods, but for two ---- */

enum { FILE_KINDS = 4 };

static sqlite3_vfs *real_vfs;

/* The real VFS has one set of methods for databases and another for logs. */
static struct methods {
    sqlite3_io_methods failing; /* first, so that one is the other */
    const sqlite3_io_methods *real;
} file_kinds[FILE_KINDS];

static const sqlite3_io_methods *real_methods(const sqlite3_file *file) {
    return ((const struct methods *)file->pMethods)->real;
}

/* Half of it is written, as on a disk that fills up. */
static int failing_write(sqlite3_file *file, const void *bytes, int size, sqlite3_int64 offset) {
    if (!strikes(FAULT_WRITE))
        return real_methods(file)->xWrite(file, bytes, size, offset);
    (void)real_methods(file)->xWrite(file, bytes, size / 2, offset);
    return SQLITE_FULL;
}

/* No test cuts the power, so the real sync would only take time. */
static int failing_sync(sqlite3_file *file, int flags) {
    (void)file, (void)flags;
    return strikes(FAULT_WRITE) ? SQLITE_IOERR_FSYNC : SQLITE_OK;
}

static int open_file(sqlite3_vfs *vfs, const char *name, sqlite3_file *file, int flags, int *given_flags) {
    (void)vfs;
    int code = real_vfs->xOpen(real_vfs, name, file, flags, given_flags);
    if (code != SQLITE_OK)
        return code;
    struct methods *kind = file_kinds;
    while (kind->real && kind->real != file->pMethods)
        if (++kind == file_kinds + FILE_KINDS)
            abort();
    *kind = (struct methods){*file->pMethods, file->pMethods};
    kind->failing.xWrite = failing_write;
    kind->failing.xSync = failing_sync;
    file->pMethods = &kind->failing;
    return SQLITE_OK;
}

void faults_install(void) {
    event_set_mem_functions(failing_malloc, failing_realloc, free);
    sqlite3_config(SQLITE_CONFIG_GETMALLOC, &real_memory);
    sqlite3_mem_methods memory = real_memory;
    memory.xMalloc = failing_sqlite_malloc;
    memory.xRealloc = failing_sqlite_realloc;
    if (sqlite3_config(SQLITE_CONFIG_MALLOC, &memory) != SQLITE_OK)
        abort();

    static sqlite3_vfs vfs;
    real_vfs = sqlite3_vfs_find(NULL);
    vfs = *real_vfs;
    vfs.zName = "failing";
    vfs.xOpen = open_file;
    if (sqlite3_vfs_register(&vfs, 1) != SQLITE_OK)
        abort();
}
