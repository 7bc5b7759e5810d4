/* Histories that once gave a faulty drawing, or an unfair refusal. Each is held to every invariant. */
#include "tests/server/layout/support/expect.h"
#include "tests/server/layout/support/trial.h"

#define HOLDS(name, history)                                                                                           \
    TEST(name) {                                                                                                       \
        struct verdict verdict = trial_replay(history);                                                                \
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
HOLDS(a_new_node_goes_beyond_pins_that_have_a_label_between_them, "pin:a b>a(label=16x89) pin:b; c(size=90x162)")
HOLDS(a_new_group_goes_beyond_pins, "a>b same:a,b c>b; pin:c pin:a G(group,header=34)")
HOLDS(a_flat_edge_fits_between_pins_and_a_border, "G(group,padding=30) a(in=G) a>b a>c; pin:a pin:b; b>c(weak)")
HOLDS(crossings_at_the_ports_of_a_group_are_counted,
      "G(group,port=top:0.5,port=bottom:0.5:20x20) b(port=top:0.5) set(direction=BT) b>c(from=0) d>G G>c(from=1); "
      "k:c pin:d e(at=320:-352) G>e>b")
HOLDS(no_edge_crosses_the_label_on_the_loop_of_a_lane, "set(direction=LR) a>b L(lane) a(in=L) L>L(label=69x17)")
HOLDS(a_port_at_the_tip_of_a_diamond_is_avoided, "a(size=192x100,diamond,port=bottom:1:22x22) a>b(weak) c>a")
HOLDS(a_node_without_height_at_spacing_0_has_a_route, "set(routing=polyline,layer_spacing=0) a>b c(size=57x0) c>b")
HOLDS(lanes_fill_their_pool_once_its_last_node_goes, "P(lane) a(in=P) a>b L(lane,in=P); -a")
HOLDS(an_order_turns_no_edge, "L(lane) a(in=L) a>b>c; c>b#3 order:c,a b>c(source=d)")
HOLDS(twins_fitted_in_boxes_stay_apart,
      "set(spline_fitting=boxes) a>b L(lane) a>b#2 M(lane) a(in=M) a>c G(group) c(in=G)")
HOLDS(the_loop_of_a_lane_avoids_the_labels_above_it, "L(lane) a(in=L) b>a L>L; b>L(label=86x24)")
HOLDS(edges_to_both_sides_of_a_border_stay_apart,
      "set(routing=orthogonal) L(lane) P(lane) M(lane,in=P) a>b>L c>M; d(in=M) c>d>M")
HOLDS(a_node_beside_the_lanes_keeps_out_of_the_padding, "P(lane,padding=200) L(lane,in=P) a(in=P)")
HOLDS(no_label_covers_the_port_of_a_lane, "L(lane,port=right:0.25:23x23) L>a(label=56x14); L(label=203x16)")
HOLDS(the_stub_of_a_lane_avoids_the_labels_above_it,
      "L(lane) M(lane,port=top:0.25,port=left:0.25:14x14,port=left:0.25) L>a(label=24x24) b>M(to=2)")
HOLDS(twins_stay_apart_between_close_layers, "set(direction=RL,layer_spacing=20) a>a b(at=-216:-100) a>b; "
                                             "set(node_spacing=87) c(size=168x22); d(size=152x48,at=-308:69) a>d>a")
HOLDS(a_node_dropped_in_a_group_turns_no_edge,
      "set(direction=RL) a(size=100000x0.01) G(group) a>b>G c(at=-49819:2722) c>a d(at=-49821:2643,in=G)")
HOLDS(a_fitted_curve_leaves_a_border_without_cutting_a_member,
      "set(direction=LR,spline_fitting=corners,edge_spacing=2500) c(port=bottom:0) d>c(to=0) G(group) "
      "a(port=right:0.25,in=G) d>e>c b(in=G) G>a(to=0)")
HOLDS(a_lane_steers_its_edge_round_its_own_port, "set(direction=LR) L(lane,port=left:0.75:13x13) L>a(from=0)")
HOLDS(a_stranger_goes_round_the_port_of_a_lane, "L(lane) a(in=L) a>b c>d>b M(lane,port=right:0.75:22x22)")
HOLDS(a_pool_and_its_lane_keep_their_edges_apart,
      "set(routing=orthogonal) P(lane) L(lane,in=P) a(in=L) P>a G(group,in=L) b(in=G) c(in=G) L>b")
HOLDS(an_edge_to_a_member_leaves_its_stub_to_the_port,
      "set(routing=orthogonal,max_width=500) L(lane); a(size=98x27) "
      "G(group,port=right:0.5,port=top:0.5:21x21,in=L) a(in=G) c(in=G) b>c G>b(weak,from=0)")
HOLDS(the_top_port_of_a_lane_stays_below_the_labels,
      "set(routing=orthogonal) L(lane,port=right:0,port=top:0.75:9x9) L>a(label=107x10,from=1)")
HOLDS(stubs_stay_square_when_their_container_grows,
      "set(routing=orthogonal,direction=LR) L(lane,port=bottom:0.25:20x20,port=bottom:0.75:18x18) L>a(from=1); "
      "b>L(to=0) a>c")
HOLDS(a_port_at_the_tip_of_an_ellipse_is_reached_round_another,
      "b(size=29x106,ellipse,port=right:0.25:11x11,port=top:1) a>b(to=1)")
HOLDS(a_loop_joins_two_ports_at_one_place, "set(arrangement=free) a(port=top:0.5,port=top:0.5:13x13); a>a(from=1,to=0)")
HOLDS(a_loop_leaves_room_for_the_label_of_another,
      "set(arrangement=free) a(put=-500:0); b(put=0:0) b>b b>b#2(label=81x17)")
HOLDS(a_loop_at_a_port_shrinks_before_a_close_neighbour,
      "set(arrangement=free) a(put=0:0) b(put=0:60,port=top:0.25); b>b(from=0,to=0)")
HOLDS(a_curve_from_a_groups_port_stops_at_a_member_just_inside,
      "set(arrangement=free) G(port=bottom:0.5) G>a; G(group) b(size=101x62,in=G) G>b(from=0)")
HOLDS(a_flat_edge_clears_the_label_of_a_loop,
      "L(lane) a(size=48x32,in=L) a>b>a a>a(label=77x37) M(lane) c(size=100000x29,in=M)")
HOLDS(a_flat_route_to_a_thin_node_clears_its_neighbour,
      "set(edge_spacing=24) a(port=top:0.75) x>y(label=113x23) L(lane) b(size=0x42,in=L) a>b>c; d(size=2500x46,in=L) "
      "a>d(from=0)")
HOLDS(long_flat_twins_stay_apart, "set(routing=polyline,direction=RL,node_spacing=76,layer_spacing=7) a>b a>c k:b "
                                  "G(group) c(in=G) a(in=G) a>b#2; pin:b(at=-73:132)")
HOLDS(flat_twins_follow_their_end_out_of_a_lane,
      "a>b(label=47x40) G(group); b>a(label=115x39) b>c same:a,b; L(lane) a(in=L) d(in=L) d>a; H(group,in=G) a(in=H)")
HOLDS(the_label_of_a_loop_keeps_off_the_ports_of_the_next_lane,
      "set(direction=LR) L(lane) M(lane,port=right:0.25:17x17) L>L(label=111x2500)")
HOLDS(bounds_follow_curves_and_not_their_control_points,
      "set(direction=LR,spline_fitting=boxes,layer_spacing=2500) L(lane) b(size=1x100000) a>b G(group,in=L) a(in=G)")
HOLDS(a_group_between_pins_keeps_the_layers_for_its_title,
      "set(layer_spacing=35,direction=RL,max_layer_nodes=2) pin:p G(group,label=139x16); a(in=G) b(in=G) pin:q; -a")
HOLDS(an_empty_group_keeps_clear_of_pins,
      "set(direction=LR) G(group) H(group) I(group,in=H) a(size=0.01x91,in=G) b(in=I) "
      "a>H>c pin:a pin:b; J(group,label=111x16)")
HOLDS(an_aspect_ratio_yields_to_constraints, "set(aspect_ratio=0.5) a; pin:b c>d(min=0) same:e,c")
HOLDS(a_full_layer_among_pins_sends_a_newcomer_beyond_them,
      "set(max_layer_nodes=2) G(group) x H(group); a(in=H) b>a G(in=H) c(in=G) pin:p a>b; pin:b -b>a d(in=G)")
HOLDS(no_node_passes_a_flat_chain_at_stability_1,
      "set(layering=flatdag,stability=1) L(lane); a(in=L) L>a b(in=L) L>b; a>c d(in=L) b>d")
HOLDS(a_flat_chain_is_cut_rather_than_reorder_old_nodes,
      "set(direction=RL,layering=flatdag,stability=1) G(group) a(port=bottom:0.25:7x7,port=left:0.5,in=G) s>a b(in=G) "
      "b>a(to=1) b>c; d(in=G) c>d pin:a; -pin:a")
HOLDS(a_spacing_that_moves_twins_keeps_the_order,
      "set(layer_spacing=27) a>b c>d L(lane) b>a; d(in=L); set(layer_spacing=52)")
HOLDS(a_last_node_follows_a_newcomer_out_from_between_pins,
      "a(at=186:-96); last:z pin:p first:f pin:q(at=345:-34); b(label=2500x100000)")
HOLDS(a_fitted_curve_keeps_out_of_the_ellipse_at_its_end,
      "set(spline_fitting=corners,placement=network_simplex) n1; L(lane) n11(in=L) K(lane) M(lane) n1(in=M) n5(in=M) "
      "n7>n13>n10 n14; n17>n15 n18(ellipse) pin:n5 n11>n18 n15>M pin:n13 n22 n11>n23 n15(in=K) redo(0)")
HOLDS(edges_that_ports_push_to_a_corner_stay_apart,
      "set(direction=LR,routing=orthogonal) a(size=162x55,diamond,port=top:0.25:23x23,port=right:0.75:21x21) a>b a>b#2 "
      "b>c c>a")
HOLDS(a_port_at_the_far_tip_of_an_ellipse_leaves_the_near_face_free,
      "set(direction=RL) b(ellipse,port=right:0:14x14,port=left:1:15x15,port=top:0:20x20) a>b")
HOLDS(an_edge_finds_a_narrow_gap_between_ports,
      "set(direction=RL) a(ellipse,port=right:0:14x14,port=left:1:15x15,port=top:0:20x20) a>b")
HOLDS(a_relayout_among_new_pins_keeps_its_groups_clear_of_them,
      "set(aspect_ratio=2,node_spacing=90) a>b; -a G(group) c(in=G) d(in=G) pin:c e>f>b; pin:d -pin:c pin:b redo(0)")
HOLDS(an_edge_turns_back_with_the_one_that_closed_its_cycle, "G(group); a>b>G c(in=G) c>b c>a; L(lane) c(in=L)")
HOLDS(a_node_without_height_gets_a_layer_of_its_own, "a; a(at=40:-130); b(size=139x0) a>b")
HOLDS(a_loop_on_a_thin_node_keeps_to_its_room,
      "set(routing=orthogonal,direction=BT,aspect_ratio=2) G(group) a(size=196x0.01,label=400x21) b c>d>c "
      "a(port=right:0.75) a>a(label=7x13,from=0)")
HOLDS(the_label_of_a_loop_has_room_wherever_the_ports_of_its_group_put_it,
      "set(direction=LR) G(group,port=bottom:0.75); a>b a>c d(in=G) G>G(label=117x21)")
HOLDS(
    a_removal_brings_no_node_into_the_layer_of_an_order_that_cannot_hold,
    "set(stability=0.25) H(group) a>b(min=2) L(lane) a(in=L) G(group) H(in=G) M(lane) c>d c>H; -c>H L>a e(in=G) L>e "
    "f(in=G); pin:a(at=698:-4); g(in=H); h>H same:g,a; N(lane); order:d,b -same:g,a e>b I(group,in=M) b(in=I); -pin:a")
HOLDS(an_edge_goes_from_between_pins_and_groups,
      "set(routing=polyline); a(size=96x65,diamond); b(size=85x45,diamond) a>b(label=33x15); c(size=97x41) a>c; "
      "-a>b d(size=119x36) a>d(label=22x27); pin:d; e(size=59x59,ellipse) b>e(label=79x19); set(layer_spacing=39); "
      "G(group,label=24x16,header=24) a(in=G) b(in=G); f(size=74x60,diamond) c>f; pin:f; g(in=G,size=84x51,ellipse); "
      "H(group,label=24x16,header=24,in=G); h(in=H,size=125x57,diamond,label=53x16) g>h; h>f; -b; -h>f")
