#include <stdlib.h>
#include <unistd.h>

#include "client/cli/commands/commands.h"
#include "client/cli/editor.h"
#include "client/cli/input.h"
#include "client/cli/printing.h"
#include "protocol/formats/common/chars.h"

static bool run_line(struct editor *editor, const char *line, struct failure *failure) {
    if (editor->arguments->given & FLAG(ECHO)) {
        fputs(is_blank(line) || *line == '#' ? "" : "> ", stdout);
        print_text(stdout, line);
        putchar('\n');
    }
    return editor_run(editor, line, failure);
}

static bool run_input(struct editor *editor, struct input *input, struct failure *failure) {
    for (const char *line; !editor->quit;) {
        if (!input_next_line(input, &line, failure) || (line && !run_line(editor, line, failure)))
            return false;
        if (!line)
            break;
    }
    return true;
}

static bool run_flags(struct editor *editor, struct failure *failure) {
    bool done = true;
    for (size_t i = 0; done && i < editor->arguments->values[FLAG_EXECUTE].count; i++) {
        char *text = input_decode("-e", span_of(editor->arguments->values[FLAG_EXECUTE].items[i]), failure);
        done = text != NULL;
        for (char *rest = text; done && rest && !editor->quit;)
            done = run_line(editor, strsep(&rest, "\n"), failure);
        free(text);
    }
    return done;
}

static bool edit_from(const struct arguments *arguments, struct input *input, double pause, struct failure *failure) {
    bool from_flags = arguments->given & FLAG(EXECUTE);
    bool typed = !from_flags && arguments->operand_count == 1 && isatty(STDIN_FILENO);
    struct editor editor;
    bool done = editor_open(&editor, arguments, from_flags ? "-e" : input->name, failure);
    editor.pause = pause;
    if (done && typed)
        done = editor_prompt(&editor, failure);
    else if (done)
        done = from_flags ? run_flags(&editor, failure) : run_input(&editor, input, failure);
    done = done && script_end(&editor.script, failure);
    editor_close(&editor);
    return done;
}

static bool edit(const struct arguments *arguments, struct failure *failure) {
    if ((arguments->given & FLAG(EXECUTE)) && arguments->operand_count > 1)
        return fail_with(failure, STATUS_USAGE, "use either -e or a FILE");
    const char *pause_text = argument_of(arguments, FLAG_PAUSE);
    double pause = pause_text ? number_in(pause_text, -1) : 0;
    if (pause < 0)
        return fail_with(failure, STATUS_USAGE, "--pause takes seconds, not \"%s\"", pause_text);
    struct input input;
    bool done = input_open(&input, operand_at(arguments, 1), failure) && edit_from(arguments, &input, pause, failure);
    input_close(&input);
    return done;
}

const struct command edit_command = {
    .name = "edit",
    .operands = "GRAPH [FILE]",
    .summary = "change a stored graph line by line: at a prompt, from a file or a pipe",
    .least_operands = 1,
    .most_operands = 2,
    .flags = FLAG(EXECUTE) | FLAG(ECHO) | FLAG(PAUSE) | FLAG(JSON),
    .run = edit,
};
