#include "server/layout/route/tracks.h"

#include <stdlib.h>

/* Upright lines closer than this count as one; level lines closer than this end to end get different tracks. */
static const coord SAME_LINE = 3 * PIXEL / 2, TRACK_MARGIN = 8 * PIXEL;

/* Wires that share their upper terminal, or their lower one. */
struct net {
    struct keyed *terminals[2]; /* by rising x, each with its wire */
    int32_t counts[2];
    struct keyed *wires;
    int32_t wire_count;
    coord x[2];
    int32_t must_follow; /* nets not yet laid that must lie above it */
    int64_t would_cross; /* what laying it now would cost, over laying it after the others */
    int32_t track;
    struct keyed dogleg;
    bool stepped; /* its upper part is laid, and it now starts at the dogleg */
};
typedef VECTOR(struct net) net_vector;

static int32_t count_below(const struct keyed *terminals, int32_t count, coord x) {
    int32_t low = 0;
    while (low < count) {
        int32_t middle = (low + count) / 2;
        if (terminals[middle].key < x)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

static int32_t count_within(const struct net *net, int wall, coord from, coord to) {
    return count_below(net->terminals[wall], net->counts[wall], to + 1) -
           count_below(net->terminals[wall], net->counts[wall], from);
}

static bool overlap(const struct net *a, const struct net *b) {
    return a->x[LEFT] < b->x[RIGHT] + TRACK_MARGIN && b->x[LEFT] < a->x[RIGHT] + TRACK_MARGIN;
}

/* If one comes down where the other goes on down, it must have turned off before the other turns in. */
static bool must_be_above(const struct net *a, const struct net *b) {
    for (int32_t i = 0; i < a->counts[UP]; i++)
        if (count_within(b, DOWN, a->terminals[UP][i].key - SAME_LINE, a->terminals[UP][i].key + SAME_LINE))
            return true;
    return false;
}

static int32_t crossings_if_above(const struct net *a, const struct net *b) {
    return count_within(a, DOWN, b->x[LEFT] + 1, b->x[RIGHT] - 1) +
           count_within(b, UP, a->x[LEFT] + 1, a->x[RIGHT] - 1);
}

/* Adds what one net means for the others that are not yet laid, or takes it away. */
static void account(net_vector nets, const struct net *net, int sign) {
    for (struct net *other = nets.items; other < nets.items + nets.count; other++) {
        if (other == net || other->track || !overlap(net, other))
            continue;
        other->must_follow += sign * must_be_above(net, other);
        other->would_cross += sign * most(0, crossings_if_above(other, net) - crossings_if_above(net, other));
    }
}

static void span_net(struct net *net) {
    net->x[LEFT] = net->terminals[DOWN][0].key;
    net->x[RIGHT] = net->terminals[DOWN][net->counts[DOWN] - 1].key;
    for (int32_t i = 0; i < net->counts[UP]; i++) {
        net->x[LEFT] = least(net->x[LEFT], net->terminals[UP][i].key);
        net->x[RIGHT] = most(net->x[RIGHT], net->terminals[UP][i].key);
    }
}

static void lay(const net_vector *laid, struct net *net) {
    net->track = 1;
    for (int32_t i = 0; i < laid->count; i++)
        if (laid->items[i].track >= net->track && overlap(net, &laid->items[i]))
            net->track = laid->items[i].track + 1;
}

static coord free_line(wire_vector wires, coord middle) {
    for (coord step = 0;; step++) {
        coord x = middle + sign_of(step % 2) * ((step + 1) / 2) * 2 * SAME_LINE;
        bool free = true;
        for (const struct wire *wire = wires.items; free && wire < wires.items + wires.count; wire++)
            free = llabs(wire->terminal[UP] - x) > 2 * SAME_LINE && llabs(wire->terminal[DOWN] - x) > 2 * SAME_LINE &&
                   (!wire->track[1] || llabs(wire->dogleg - x) > 2 * SAME_LINE);
        if (free || step > 4 * (coord)wires.count + 8)
            return x;
    }
}

/* Two nets that must each lie above the other: this one crosses in two steps, and its first is laid now. */
static void step_aside(struct arena *arena, net_vector nets, net_vector *laid, struct net *net, wire_vector wires) {
    account(nets, net, -1);
    net->dogleg.key = free_line(wires, (net->x[LEFT] + net->x[RIGHT]) / 2);
    struct net upper = *net;
    upper.terminals[DOWN] = net->terminals[UP] = &net->dogleg;
    upper.counts[DOWN] = net->counts[UP] = 1;
    span_net(&upper);
    span_net(net);
    lay(laid, &upper);
    PUSH(arena, *laid, upper);
    for (int32_t i = 0; i < net->wire_count; i++) {
        struct wire *wire = &wires.items[net->wires[i].item];
        wire->track[0] = wire->track[1] = upper.track;
        wire->dogleg = net->dogleg.key;
    }
    net->stepped = true;
    account(nets, net, 1);
}

/* 0 if it can be laid now, 1 if it must step aside first, and 2 if even that would not help. */
static int trouble(const struct net *net) {
    return !net->must_follow ? 0 : net->stepped || !net->counts[UP] ? 2 : 1;
}

static struct net *next_net(net_vector nets) {
    struct net *best = NULL;
    for (struct net *net = nets.items; net < nets.items + nets.count; net++) {
        if (net->track)
            continue;
        if (!net->must_follow && !net->would_cross)
            return net;
        if (!best || trouble(net) < trouble(best) ||
            (trouble(net) == trouble(best) && net->would_cross < best->would_cross))
            best = net;
    }
    return best;
}

static int32_t lay_cluster(struct arena *arena, net_vector nets, wire_vector wires) {
    net_vector laid = {0};
    int32_t count = 0;
    for (int32_t i = 0; i < nets.count; i++)
        account(nets, &nets.items[i], 1);
    for (struct net *net; (net = next_net(nets));) {
        if (trouble(net) == 1) {
            step_aside(arena, nets, &laid, net, wires);
            continue;
        }
        lay(&laid, net);
        PUSH(arena, laid, *net);
        account(nets, net, -1);
        count = (int32_t)most(count, net->track);
    }
    for (const struct net *net = nets.items; net < nets.items + nets.count; net++) {
        for (int32_t i = 0; i < net->wire_count; i++) {
            wires.items[net->wires[i].item].track[net->stepped] = net->track;
            wires.items[net->wires[i].item].track_count = count;
        }
    }
    return count;
}

static struct net make_net(struct arena *arena, struct keyed *members, int32_t count, int shared, wire_vector wires) {
    struct net net = {.wires = members, .wire_count = count};
    net.terminals[shared] = members;
    net.counts[shared] = 1;
    net.terminals[!shared] = TAKE(arena, struct keyed, count);
    net.counts[!shared] = count;
    for (int32_t i = 0; i < count; i++)
        net.terminals[!shared][i] = (struct keyed){wires.items[members[i].item].terminal[!shared], members[i].item};
    sort_keyed(arena, net.terminals[!shared], count);
    span_net(&net);
    return net;
}

/* Fans first; what is left joins by its lower terminal, or stays alone. */
static net_vector make_nets(struct arena *arena, wire_vector wires) {
    net_vector nets = {0};
    keyed_vector left[2] = {{0}, {0}};
    for (int32_t i = 0; i < wires.count; i++) {
        const struct wire *wire = &wires.items[i];
        if (wire->mate > i + 1) {
            struct keyed *legs = TAKE(arena, struct keyed, 2);
            legs[0] = (struct keyed){wire->terminal[UP], i};
            legs[1] = (struct keyed){wire->terminal[UP], wire->mate - 1};
            PUSH(arena, nets, make_net(arena, legs, 2, UP, wires));
            nets.items[nets.count - 1].counts[UP] = 0;
        } else if (!wire->mate && wire->terminal[UP] != wire->terminal[DOWN]) {
            PUSH(arena, left[UP], (struct keyed){wire->terminal[UP], i});
        }
    }
    for (int wall = UP; wall <= DOWN; wall++) {
        sort_keyed(arena, left[wall].items, left[wall].count);
        for (int32_t from = 0, to = 0; from < left[wall].count; from = to) {
            struct keyed *first = &left[wall].items[from];
            while (to < left[wall].count && left[wall].items[to].key == first->key)
                to++;
            if (wall == UP && to - from == 1)
                PUSH(arena, left[DOWN], (struct keyed){wires.items[first->item].terminal[DOWN], first->item});
            else
                PUSH(arena, nets, make_net(arena, first, to - from, wall, wires));
        }
    }
    return nets;
}

int32_t tracks_assign(struct arena *arena, wire_vector wires) {
    net_vector nets = make_nets(arena, wires);
    struct keyed *by_left = TAKE(arena, struct keyed, nets.count);
    struct net *sorted = TAKE(arena, struct net, nets.count);
    for (int32_t i = 0; i < nets.count; i++)
        by_left[i] = (struct keyed){nets.items[i].x[LEFT], i};
    sort_keyed(arena, by_left, nets.count);
    int32_t tracks = 0;
    for (int32_t from = 0, to = 0; from < nets.count; from = to) {
        for (coord reached = by_left[from].key; to < nets.count && by_left[to].key < reached + TRACK_MARGIN; to++) {
            sorted[to] = nets.items[by_left[to].item];
            reached = most(reached, sorted[to].x[RIGHT]);
        }
        tracks = (int32_t)most(tracks, lay_cluster(arena, (net_vector){sorted + from, to - from, 0}, wires));
    }
    return tracks;
}
