#include "protocol/svg/svg.h"

#include <expat.h>
#include <stdlib.h>
#include <string.h>

#include "tests/test.h"

static char *picture;

static void forget_picture(void) {
    free(picture);
}

TEST_FIXTURE(NULL, forget_picture)

/* Draws JSON that is written with single quotes, and holds the result to be well-formed XML. */
static void draw(const char *quoted) {
    char *text = strdup(quoted);
    for (char *quote = text; (quote = strchr(quote, '\''));)
        *quote = '"';
    json_t *snapshot = json_loads(text, JSON_DECODE_ANY, NULL);
    ck_assert_ptr_nonnull(snapshot);
    size_t size;
    picture = svg_render(snapshot, &size);
    XML_Parser parser = XML_ParserCreate(NULL);
    ck_assert_msg(XML_Parse(parser, picture, (int)size, 1) == XML_STATUS_OK, "not XML: %s", picture);
    XML_ParserFree(parser);
    json_decref(snapshot);
    free(text);
}

static const char *find(const char *wanted) {
    const char *place = strstr(picture, wanted);
    ck_assert_msg(place, "no %s in %s", wanted, picture);
    return place;
}

TEST(the_page_surrounds_bounds_that_may_be_negative) {
    draw("{'bounds':{'x':-100,'y':-0.5,'width':200,'height':40}}");
    find("viewBox=\"-116 -17 232 72\"");
}

TEST(each_shape_has_its_outline) {
    draw("{'nodes':[{'id':'a','x':-0.05,'y':10.5,'width':80,'height':40},"
         "{'id':'b','shape':'ellipse','width':80,'height':40},{'id':'c','shape':'diamond','width':80,'height':40}]}");
    find("<rect x=\"-0.05\" y=\"10.5\" width=\"80\" height=\"40\"");
    find("<ellipse cx=\"40\" cy=\"20\" rx=\"40\" ry=\"20\"");
    find("M40 0L80 20L40 40L0 20Z");
}

TEST(markup_and_control_characters_stay_text) {
    draw("{'graph':'</title>','nodes':[{'id':'\\'><a','label':'<script>&\\u0001\\uffff','width':300,'height':40}]}");
    find("&lt;script&gt;&amp;\uFFFD\uFFFD");
    find("data-id=\"&quot;&gt;&lt;a\"");
}

TEST(a_long_label_wraps_within_a_given_size) {
    draw("{'nodes':[{'id':'a','label':'Check the credit limit','width':100,'height':80}]}");
    find(">Check the</text>");
    find(">credit limit</text>");
}

TEST(an_id_stands_in_for_a_label_only_where_it_fits) {
    draw("{'nodes':[{'id':'short','width':80,'height':40},{'id':'far_too_long_for_it','width':30,'height':30}]}");
    find(">short</text>");
    ck_assert_ptr_null(strstr(picture, "far_too_long_for_it</text>"));
}

TEST(an_orthogonal_edge_has_round_corners_and_ends_in_an_arrowhead) {
    draw("{'options':{'routing':'orthogonal'},'edges':[{'id':'e','points':[[0,0],[0,50],[41,50]]}]}");
    find("M0 0L0 43Q0 50 7 50L3");
    find("translate(41 50) rotate(180)");
}

TEST(a_group_is_painted_before_the_groups_within_it) {
    draw("{'nodes':[{'id':'inner','kind':'group','parent':'outer'},{'id':'outer','kind':'group'}]}");
    ck_assert(find("data-id=\"outer\"") < find("data-id=\"inner\""));
}

TEST(a_sideways_lane_has_its_title_on_the_left) {
    draw("{'options':{'direction':'LR'},"
         "'nodes':[{'id':'l','kind':'lane','label':'Sales','header':30,'width':400,'height':100}]}");
    find("width=\"30\" height=\"100\"");
    find("rotate(-90 15 50)");
}

TEST(ports_share_their_side_and_lie_on_the_outline) {
    draw("{'nodes':[{'id':'a','shape':'diamond','width':90,'height':60,'ports':[{'id':'p','side':'top'},"
         "{'id':'q','side':'right','width':10,'height':10},{'id':'r','side':'top'}]}]}");
    find("cx=\"30\" cy=\"10\"");
    find("<rect x=\"85\" y=\"25\" width=\"10\"");
    find("cx=\"60\" cy=\"10\"");
}

static const char *const odd_snapshots[] = {
    "7",
    "{'nodes':[1,{'id':2,'kind':'group'},{'id':'a','kind':'group','parent':'a','ports':[{}]}],'bounds':[]}",
    "{'edges':[{'points':[[1e300,0],[],0,[0,0]]},{'points':[[0,0],[0,0]],'label':'\\n \\r\\n'},{'points':[[0,0]]}]}",
};

TEST_EACH(any_json_gives_a_document, odd_snapshots) {
    draw(odd_snapshots[_i]);
    ck_assert_ptr_null(strstr(picture, "nan"));
}

TEST(a_style_sets_colours_dashes_and_fonts) {
    draw("{'nodes':[{'id':'a','label':'A','width':80,'height':40,'data':{'style':"
         "{'fill':'#ffcc00','stroke':'#102030','dash':'dashed','font_size':20,'bold':true}}}]}");
    find("fill=\"#ffcc00\" stroke=\"#102030\" stroke-width=\"1\" stroke-dasharray");
    find("font-size=\"20\"");
    find("font-weight=\"bold\"");
}

TEST(a_style_can_neither_load_nor_run_anything) {
    draw("{'nodes':[{'id':'a','data':{'style':{'fill':'url(//example.org/x)','link':' JavaScript:alert(1)'}}},"
         "{'id':'b','data':{'style':{'link':'page.html?a:b&c','tooltip':'</title>'}}}]}");
    ck_assert_ptr_null(strstr(picture, "url("));
    ck_assert_ptr_null(strstr(picture, "alert"));
    find("<a href=\"page.html?a:b&amp;c\">");
}

TEST(a_hidden_record_draws_nothing) {
    draw("{'edges':[{'id':'e','points':[[0,0],[0,50]],'data':{'style':{'hidden':true}}}]}");
    find("data-id=\"e\"></g>");
}

TEST(the_line_stops_short_of_the_arrows_at_both_ends) {
    draw("{'edges':[{'id':'e','points':[[0,0],[64,0]],'data':{'style':{'head':'odiamondtee','tail':'dot'}}}]}");
    find("M7.02 0L47 0");
    find("translate(64 0) rotate(180) scale(1)\" fill=\"#ffffff\"");
}

TEST(an_edge_goes_on_to_a_polygon) {
    draw("{'nodes':[{'id':'a','y':50,'width':40,'height':40,'data':{'style':{'outline':'triangle',"
         "'corners':[50,0,100,100,0,100]}}}],'edges':[{'id':'e','target':'a','points':[[10,0],[10,50]]}]}");
    find("M20 50L40 90L0 90Z");
    find("translate(10 70)");
}

TEST(cells_stand_for_a_label_until_it_is_edited) {
    draw("{'nodes':[{'id':'a','label':'x','data':{'plain_label':'x','cells':[{'text':'shown'}]}},"
         "{'id':'b','label':'edited','data':{'plain_label':'x','cells':[{'text':'stale'}]}}]}");
    find(">shown</text>");
    find(">edited</text>");
    ck_assert_ptr_null(strstr(picture, "stale"));
}

TEST(a_boundary_event_is_a_double_ring_with_its_symbol) {
    draw("{'nodes':[{'id':'a','width':100,'height':80,'ports':[{'id':'p','side':'bottom','width':36,'height':36}],"
         "'data':{'bpmn':{'type':'task','boundary':{'p':{'type':'boundaryEvent','event':'timer'}}}}}]}");
    find("cx=\"50\" cy=\"80\" rx=\"18\"");
    find("cx=\"50\" cy=\"80\" rx=\"15\"");
    find("translate(50 80)");
}

TEST(the_page_grows_to_hold_the_graphs_title) {
    draw("{'nodes':[{'id':'a','data':{'graph':{'label':'Title'}}}],'bounds':{'width':100,'height':100}}");
    find(">Title</text>");
    find("viewBox=\"-16 -16 132 169\"");
}

TEST(a_task_with_its_label_outside_shows_it_once) {
    draw("{'nodes':[{'id':'a','label':'Pay','label_outside':true,'width':100,'height':80,'label_x':0,'label_y':90,"
         "'label_width':40,'label_height':14,'data':{'bpmn':{'type':'task'}}}]}");
    ck_assert_ptr_null(strstr(find(">Pay</") + 1, ">Pay</"));
}

TEST(a_collapsed_group_is_one_box_and_hides_its_inside) {
    draw("{'nodes':[{'id':'g','kind':'group','collapsed':true,'label':'Shut','width':80,'height':40},"
         "{'id':'a','parent':'g','hidden':true,'label':'secret'}],"
         "'edges':[{'id':'e','source':'a','target':'a','hidden':true,'points':[[0,0],[9,9]]}]}");
    find("class=\"group collapsed\"");
    find(">Shut</text>");
    ck_assert_ptr_null(strstr(picture, "secret"));
    ck_assert_ptr_null(strstr(picture, "class=\"edge\""));
}

TEST(titles_and_the_labels_of_ports_and_ends_stand_where_they_are_placed) {
    draw("{'nodes':[{'id':'g','kind':'group','label':'T','label_x':100,'label_y':0,'label_width':20,'label_height':18,"
         "'ports':[{'id':'p','side':'top','label':{'text':'P','x':200,'y':0,'width':20,'height':16}}]}],"
         "'edges':[{'id':'e','target_label':{'text':'E','x':300,'y':0,'width':20,'height':16}}]}");
    find("<text x=\"110\"");
    find("<text x=\"210\"");
    find("<text x=\"310\"");
}

TEST(a_dot_marks_where_edges_leave_their_trunk_and_not_where_they_only_bend_or_cross) {
    draw("{'options':{'routing':'orthogonal'},'edges':[{'points':[[0,0],[0,20],[50,20],[50,40]]},"
         "{'points':[[0,0],[0,20],[90,20],[90,40]]},{'points':[[70,0],[70,60]]}]}");
    ck_assert_ptr_null(strstr(find("<circle class=\"junction\" cx=\"50\" cy=\"20\"") + 1, "<circle"));
    ck_assert_ptr_eq(find("<circle"), find("<circle class=\"junction\" cx=\"50\""));
}
