#include "tests/support/scratch.h"

#include <check.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_PATHS = 64, PATH_BYTES = 256, READ_BYTES = 65536 };

static char folder[PATH_BYTES / 2];

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place) {
    (void)status, (void)type, (void)place;
    return remove(path);
}

static void remove_folder(void) {
    (void)nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

const char *test_scratch_path(const char *name) {
    static char paths[MAX_PATHS][PATH_BYTES];
    if (!folder[0]) {
        const char *parent = getenv("TMPDIR");
        (void)snprintf(folder, sizeof folder, "%s/layoutd-test-XXXXXX", parent ? parent : "/tmp");
        ck_assert_ptr_nonnull(mkdtemp(folder));
        ck_assert_int_eq(atexit(remove_folder), 0);
    }
    int i = 0;
    while (paths[i][0] && strcmp(paths[i] + strlen(folder) + 1, name) != 0)
        ck_assert_int_lt(++i, MAX_PATHS);
    (void)snprintf(paths[i], PATH_BYTES, "%s/%s", folder, name);
    return paths[i];
}

void test_write_file(const char *path, struct span bytes) {
    FILE *file = fopen(path, "we");
    ck_assert_ptr_nonnull(file);
    ck_assert(!bytes.size || fwrite(bytes.bytes, bytes.size, 1, file) == 1);
    ck_assert_int_eq(fclose(file), 0);
}

struct buffer test_read_file(const char *path) {
    struct buffer bytes = {0};
    FILE *file = fopen(path, "re");
    for (size_t size = 1; file && size; bytes.size += size)
        size = fread(buffer_reserve(&bytes, READ_BYTES), 1, READ_BYTES, file);
    if (file)
        (void)fclose(file);
    return bytes;
}
