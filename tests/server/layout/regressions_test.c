/* Histories that once gave a faulty drawing, or an unfair refusal. Each is held to every invariant. */
#include "tests/server/layout/support/expect.h"
#include "tests/server/layout/support/trial.h"

#define HOLDS(name, history)                                                                                           \
    TEST(name) {                                                                                                       \
        struct verdict verdict = trial_replay(history, true);                                                          \
        ck_assert_msg(!verdict.text[0], "%s", verdict.text);                                                           \
    }

HOLDS(bounds_take_in_ports, "a; a(port=left:0.25:18x18); a(portless)")
HOLDS(a_loop_avoids_a_port, "a>a a(port=right:0.5:18x18) a>a#2")
HOLDS(a_port_of_a_diamond_is_used_both_ways, "a(diamond,port=left:0.25) b>a(to=0) a>c(from=0)")
HOLDS(an_edge_avoids_the_stub_of_a_port, "set(routing=orthogonal) b(port=top:0.5) a>b b>c(from=0)")
HOLDS(a_cycle_without_length_gives_way, "a>b(min=0); b>a#1(min=0) b>a")
HOLDS(parallel_flat_edges_arch_apart, "same:a,b,c order:a,b order:b,c a>c a>c#2 a>c#3 c>a")
HOLDS(twins_stay_apart_in_a_thin_channel, "L(lane) G(group,padding=27,in=L) a(size=142x117,in=G) a>b b>a")
HOLDS(a_refusal_names_the_pins_that_crowd,
      "a>b; same:c,b G(group) b(in=G) L(lane) d(in=L) pin:a b>e(min=3); M(lane) G(in=M) c(in=M) pin:d(at=-191:266)")
HOLDS(a_newcomer_leaves_old_nodes_their_room, "a(size=98x27) b>a>c same:d,b pin:b d(size=52x108); pin:c d>e")
HOLDS(a_relayout_among_pins_is_never_refused, "G(group) a(in=G) b(in=G) a>b; a>c(min=0) pin:b pin:d; redo(0)")
HOLDS(a_removal_among_pins_is_never_refused,
      "G(group) b; a(in=G) a>b pin:p(at=144:118) H(group); b>a a(size=197x89) pin:b -a>b a>c>b H(in=G) d(in=H) c>d "
      "b>a(label=86x36); -c>d")
HOLDS(twins_bow_apart_round_a_tall_neighbour, "a>b(weak) c(size=179x92) c>a; b>a a(size=33x110)")
HOLDS(edges_share_what_a_port_leaves_of_a_face,
      "set(direction=LR,routing=orthogonal) a>b>c a>d>e d>f c>e>a e(port=left:0.75:19x19); e>f(weak)")
HOLDS(a_dropped_node_that_is_sent_on_keeps_its_edges_in_order,
      "a>b L(lane) a(in=L) G(group) c(in=G) b>d e(in=L) f(in=L) last:g pin:a M(lane) d(in=M) g(in=G) c>h; i(in=M) h>i "
      "pin:j; k(at=-432:-131) a>k>b")
