/* The editing language at a terminal, on libedit. */
#include <errno.h>
#include <histedit.h>
#include <langinfo.h>
#include <locale.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "client/cli/editor.h"
#include "client/cli/input.h"
#include "client/cli/printing.h"
#include "protocol/formats/common/chars.h"

enum { HISTORY_LINES = 1000, OFFERS_LISTED = 60 };

struct prompt {
    struct editor *editor;
    EditLine *line_editor;
    History *history;
    struct chars history_path, text;
};

static struct prompt *prompt_of(EditLine *line_editor) {
    void *prompt = NULL;
    el_get(line_editor, EL_CLIENTDATA, &prompt);
    return prompt;
}

static char *prompt_text(EditLine *line_editor) {
    struct prompt *prompt = prompt_of(line_editor);
    chars_cut(&prompt->text, 0);
    chars_print(&prompt->text, "%.40s> ", prompt->editor->script.batch_line > 0 ? "..." : prompt->editor->graph);
    return prompt->text.bytes;
}

static size_t common_length(const json_t *words) {
    const char *first = json_string_value(json_array_get(words, 0));
    size_t length = strlen(first);
    for (size_t i = 1; i < json_array_size(words); i++)
        while (strncmp(first, json_string_value(json_array_get(words, i)), length) != 0)
            length--;
    return whole_characters(first, length);
}

static void list_offers(const json_t *words) {
    putchar('\n');
    for (size_t i = 0; i < json_array_size(words) && i < OFFERS_LISTED; i++) {
        print_text(stdout, json_string_value(json_array_get(words, i)));
        putchar(' ');
    }
    if (json_array_size(words) > OFFERS_LISTED)
        printf("and %zu more", json_array_size(words) - OFFERS_LISTED);
    putchar('\n');
}

/* Adds what all offers agree on, or where that is nothing, lists them. */
static unsigned char complete(EditLine *line_editor, int key) {
    (void)key;
    const LineInfo *info = el_line(line_editor);
    char *line = granted(strndup(info->buffer, (size_t)(info->cursor - info->buffer)));
    size_t start;
    json_t *words = script_complete(&prompt_of(line_editor)->editor->model, line, &start);
    size_t typed = strlen(line) - start;
    size_t common = json_array_size(words) > 0 ? common_length(words) : 0;
    unsigned char outcome = CC_ERROR;
    if (common > typed) {
        char *addition = granted(strndup(json_string_value(json_array_get(words, 0)) + typed, common - typed));
        el_insertstr(line_editor, addition);
        free(addition);
        outcome = CC_REFRESH;
    } else if (json_array_size(words) > 0) {
        list_offers(words);
        outcome = CC_REDISPLAY;
    }
    json_decref(words);
    free(line);
    return outcome;
}

/* Under $XDG_STATE_HOME, with any folders that are missing on the way. */
static void find_history(struct chars *path) {
    const char *state = getenv("XDG_STATE_HOME");
    if (state && *state == '/')
        chars_print(path, "%s/layoutctl_history", state);
    else if (getenv("HOME"))
        chars_print(path, "%s/.local/state/layoutctl_history", getenv("HOME"));
    for (size_t i = 1; i < path->length; i++) {
        if (path->bytes[i] == '/') {
            path->bytes[i] = '\0';
            mkdir(path->bytes, S_IRWXU);
            path->bytes[i] = '/';
        }
    }
}

static void prompt_open(struct prompt *prompt) {
    /* In the C locale libedit would drop all that is not ASCII. */
    if (!setlocale(LC_CTYPE, "") || same(nl_langinfo(CODESET), "ANSI_X3.4-1968"))
        setlocale(LC_CTYPE, "C.UTF-8");
    HistEvent event;
    prompt->history = granted(history_init());
    history(prompt->history, &event, H_SETSIZE, HISTORY_LINES);
    history(prompt->history, &event, H_SETUNIQUE, 1);
    find_history(&prompt->history_path);
    history(prompt->history, &event, H_LOAD, chars_text(&prompt->history_path));
    EditLine *line_editor = prompt->line_editor = granted(el_init("layoutctl", stdin, stdout, stderr));
    el_set(line_editor, EL_CLIENTDATA, prompt);
    el_set(line_editor, EL_PROMPT, prompt_text);
    el_set(line_editor, EL_EDITOR, "emacs");
    el_set(line_editor, EL_SIGNAL, 1);
    el_set(line_editor, EL_HIST, history, prompt->history);
    el_set(line_editor, EL_ADDFN, "complete", "Complete a word", complete);
    el_set(line_editor, EL_BIND, "^I", "complete", NULL);
    el_set(line_editor, EL_BIND, "^R", "em-inc-search-prev", NULL);
    el_set(line_editor, EL_BIND, "^W", "ed-delete-prev-word", NULL);
    el_set(line_editor, EL_BIND, "\033[3~", "ed-delete-next-char", NULL);
    el_source(line_editor, NULL);
}

static void prompt_close(struct prompt *prompt) {
    el_end(prompt->line_editor);
    history_end(prompt->history);
    chars_free(&prompt->history_path);
    chars_free(&prompt->text);
}

static void interrupt_reading(int signal_number) {
    (void)signal_number;
}

/* NULL at the end. Here Ctrl-C gives up the line. */
static const char *read_line(struct prompt *prompt) {
    int count;
    sigaction(SIGINT, &(struct sigaction){.sa_handler = interrupt_reading}, NULL);
    const char *line = el_gets(prompt->line_editor, &count);
    bool interrupted = !line && count < 0 && errno == EINTR;
    signal(SIGINT, SIG_DFL);
    if (!line)
        putchar('\n');
    return interrupted ? "" : line;
}

static bool run_line(struct prompt *prompt, const char *typed, struct failure *failure) {
    char *text = input_decode(prompt->editor->script.file, span_of(typed), failure);
    if (!text)
        return false;
    text[strcspn(text, "\n")] = '\0';
    HistEvent event;
    if (!is_blank(text) && history(prompt->history, &event, H_ENTER, text) >= 0)
        history(prompt->history, &event, H_SAVE, chars_text(&prompt->history_path));
    /* In a script `exit` is a likely name for a node. Here it is far more likely to mean what it does in a shell. */
    bool done = editor_run(prompt->editor, same(text, "exit") ? "quit" : text, failure);
    free(text);
    return done;
}

bool editor_prompt(struct editor *editor, struct failure *failure) {
    struct prompt prompt = {.editor = editor};
    prompt_open(&prompt);
    editor->at_prompt = true;
    editor->connection.on_interrupt = INTERRUPT_CANCELS;
    printf("Version %lld, with %zu nodes. Try: a -> b -> c, rm b, undo, export picture.svg, help. Tab completes.\n",
           editor->model.version, json_object_size(editor->model.records[NODES]));
    bool going = true;
    for (const char *line; going && !editor->quit && (line = read_line(&prompt));) {
        if (run_line(&prompt, line, failure))
            continue;
        going = failure->status != STATUS_UNREACHABLE && !editor->quit;
        if (going)
            complain("%s", failure->message);
    }
    prompt_close(&prompt);
    return going;
}
