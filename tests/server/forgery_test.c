/* `load` is given what `dump` gave, with a few bytes changed and every checksum made right again. */
#include <stdlib.h>

#include "protocol/base/binary.h"
#include "protocol/base/hash.h"
#include "tests/server/served.h"

static void start(void) {
    serve("--allow-load");
    (void)CALL("open", " ");
    (void)CALL("edit", ",'key':'KEY','ops':[{'op':'add_node','id':'one','data':[123],"
                       "'label':'too long for the summary to show all of this LABEL'},"
                       "{'op':'add_node','id':'two','ports':[{'id':'PORT','side':'top'}]},{'op':'add_node','id':'six'},"
                       "{'op':'add_edge','id':'e','source':'one','target':'two'}]");
    (void)EDIT("{'op':'update_node','id':'one','label':null,'data':null}");
}

TEST_FIXTURE(start, stop_serving)

/* In hexadecimal, with the first `old` replaced by as many other bytes. */
static struct buffer forged_dump(const char *old, const char *new) {
    struct buffer stream = {0}, sealed = {0}, text = {0};
    for (const char *digits = test_json_string(CALL("dump", " "), "part"); *digits; digits += 2)
        buffer_add_byte(&stream, (char)strtol((char[]){digits[0], digits[1], '\0'}, NULL, 16));
    ck_assert_ptr_nonnull(stream.bytes);
    char *found = memmem(stream.bytes, stream.size, old, strlen(old));
    ck_assert_ptr_nonnull(found);
    memcpy(found, span_of(new).bytes, strlen(old));
    for (struct binary_reader reader = {.rest = buffer_span(&stream)}; reader.rest.size;) {
        (void)binary_read_integer(&reader);
        struct span body = binary_read_bytes(&reader);
        binary_write_integer(&sealed, hash_bytes(0, body));
        binary_write_bytes(&sealed, body);
    }
    for (size_t i = 0; i < sealed.size; i++)
        buffer_format(&text, "%02x", (unsigned char)sealed.bytes[i]);
    buffer_free(&stream);
    buffer_free(&sealed);
    return text;
}

static const struct {
    const char *old, *new, *message;
} forgeries[] = {
    {"LABEL", "LAB\xff!", "an id or a label is not UTF-8"},
    {"PORT", "POR\xc3", "an id or a label is not UTF-8"},
    {"KEY", "K\x80Y", "a summary or key is not UTF-8"},
    {"[123]", "[12,]", "not valid JSON"},
    {"[123]", "[12\n]", "not one line of valid JSON"},
    {"\"work\":{", "\"w\":1}\n{", "not one line of valid JSON"},
    {"\"layer\":0", "\"layer\":x", "not valid JSON"},
    {"\"version\":1", "\"another\":1", "a delta is missing"},
    {"\3one\3two", "\3one\3six", "do not fit"},
    {"\3six", "\3two", "its records and drawing do not fit"},
};

TEST_EACH(a_forged_history_is_refused_and_leaves_nothing, forgeries) {
    struct buffer forged = forged_dump(forgeries[_i].old, forgeries[_i].new), sound = forged_dump("KEY", "KEY");
    const char *message =
        test_json_string(test_refusal(&client, "load", "'graph':'h','part':'%s','last':true", forged.bytes), "message");
    ck_assert_msg(strstr(message, forgeries[_i].message), "%s", message);
    assert_error(test_refusal(&client, "get", "'graph':'h'"), "not_found", "/graph");
    (void)test_call(&client, "load", "'graph':'h','part':'%s','last':true", sound.bytes);
    assert_same_json(test_json_at(test_call(&client, "get", "'graph':'h'"), "nodes"), test_json_at(GET(), "nodes"));
    buffer_free(&forged);
    buffer_free(&sound);
}
