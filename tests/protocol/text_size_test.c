#include "protocol/wire/text_size.h"

#include "tests/test.h"

static coord width_of(const char *text) {
    return text_measure(text, TEXT_NODE_FONT).width;
}

TEST(latin_letters_have_their_own_widths) {
    ck_assert_int_eq(width_of("Hi"), (72 + 22) * TEXT_NODE_FONT / 100);
    ck_assert_int_gt(width_of("WWW"), 4 * width_of("iii"));
}

TEST(an_ideograph_is_as_wide_as_the_font_is_high) {
    ck_assert_int_eq(width_of("注文한"), 3 * TEXT_NODE_FONT);
}

TEST(marks_and_joined_emoji_take_no_room_of_their_own) {
    ck_assert_int_eq(width_of("e\u0301"), width_of("é"));
    ck_assert_int_eq(width_of("👩\u200D🔬"), width_of("👩"));
}

static const char *const two_lines[] = {"a\nlonger", "longer\r\na", "a\rlonger"};

TEST_EACH(every_line_end_starts_a_line, two_lines) {
    struct text_size size = text_measure(two_lines[_i], TEXT_NODE_FONT);
    ck_assert_int_eq(size.width, width_of("longer"));
    ck_assert_int_eq(size.height, 2 * TEXT_LINE_HEIGHT(TEXT_NODE_FONT));
}

static const char *const not_utf8[] = {"\x80", "\xC0\xAF", "\xE2\x82", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xFF"};

TEST_EACH(a_byte_that_is_not_utf8_is_one_replacement_character, not_utf8) {
    const char *text = not_utf8[_i];
    ck_assert_uint_eq(text_next_character(&text), 0xFFFD);
    ck_assert_ptr_eq(text, not_utf8[_i] + 1);
}

static const char *const labels[] = {"", "ok", "Pay the invoice within thirty days of delivery", "a\nb\nc\nd\ne\nf"};

TEST_EACH(a_fitted_outline_holds_the_corners_of_its_label, labels) {
    struct text_size text = text_measure(labels[_i], TEXT_NODE_FONT);
    for (enum shape shape = SHAPE_BOX; shape <= SHAPE_DIAMOND; shape++) {
        struct text_size node = text_fit_node(labels[_i], shape);
        double x = (double)text.width / (double)node.width;
        double y = (double)text.height / (double)node.height;
        ck_assert(x < 1 && y < 1);
        ck_assert(shape != SHAPE_ELLIPSE || x * x + y * y <= 1);
        ck_assert(shape != SHAPE_DIAMOND || x + y <= 1);
    }
}
