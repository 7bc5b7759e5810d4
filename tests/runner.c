/* The main of every test program. An argument selects the tests whose file or name contains it. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/test.h"

/* Only there to end a test that hangs. CK_TIMEOUT_MULTIPLIER scales it. */
enum { TIMEOUT_SECONDS = 120 };

/* A test, or without one the fixture of a file. */
struct entry {
    const char *file;
    const TTest *test;
    int from, to;
    SFun setup, teardown;
    struct entry *next;
};

static struct entry *entries;
static struct entry **entries_end = &entries;

static void append(struct entry entry) {
    *entries_end = malloc(sizeof entry);
    if (!*entries_end)
        abort();
    **entries_end = entry;
    entries_end = &(*entries_end)->next;
}

void test_register(const TTest *test, int from, int to) {
    append((struct entry){.file = test->file, .test = test, .from = from, .to = to});
}

void test_register_fixture(const char *file, SFun setup, SFun teardown) {
    append((struct entry){.file = file, .setup = setup, .teardown = teardown});
}

static TCase *case_of(const struct entry *entry) {
    TCase *test_case = tcase_create(entry->test->name);
    tcase_set_timeout(test_case, TIMEOUT_SECONDS);
    tcase_add_loop_test(test_case, entry->test, entry->from, entry->to);
    for (const struct entry *other = entries; other; other = other->next)
        if (!other->test && strcmp(other->file, entry->file) == 0)
            tcase_add_checked_fixture(test_case, other->setup, other->teardown);
    return test_case;
}

int main(int argc, char **argv) {
    const char *wanted = argc > 1 ? argv[1] : "";
    Suite *suite = suite_create(basename(argv[0]));
    for (const struct entry *entry = entries; entry; entry = entry->next)
        if (entry->test && (strstr(entry->file, wanted) || strstr(entry->test->name, wanted)))
            suite_add_tcase(suite, case_of(entry));
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int run = srunner_ntests_run(runner);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    if (run == 0)
        fprintf(stderr, "no test matches \"%s\"\n", wanted);
    return run > 0 && failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
