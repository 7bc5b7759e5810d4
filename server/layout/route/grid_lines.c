#include "server/layout/route/grid_lines.h"

/* A search takes time and memory with the product of both axes' lines. */
enum { MOST_LINES = 200, MOST_TRUNK_LINES = 100 };
/* Lines closer than this to each other differ in nothing that shows. */
static const coord FINEST = 2 * PIXEL;

struct chooser {
    struct arena *arena;
    const coord *window;
    keyed_vector walls; /* each with the clearance that it asks for */
    keyed_vector lines;
};

static void add_wall(struct chooser *chooser, coord at, coord clearance) {
    if (at > chooser->window[0] && at < chooser->window[1])
        PUSH(chooser->arena, chooser->walls, (struct keyed){at, (int32_t)clearance});
}

static void add_line(struct chooser *chooser, coord at) {
    if (at >= chooser->window[0] && at <= chooser->window[1])
        PUSH(chooser->arena, chooser->lines, (struct keyed){at, 0});
}

static void add_doors(struct chooser *chooser, const struct obstacles *obstacles, const struct doorway *doorway,
                      int axis) {
    for (const struct door *door = doorway->doors; door < doorway->doors + doorway->count; door++) {
        add_line(chooser, door->axis == axis ? door->wall : door->best);
        if (door->axis == axis) {
            add_line(chooser, door->wall + door->sign * obstacles->clearance);
            continue;
        }
        for (int way = 0; way < 2; way++)
            add_line(chooser, door->range[way]);
    }
}

static void add_obstacles(struct chooser *chooser, const struct obstacles *obstacles, int axis) {
    bool is_square = is_orthogonal(obstacles->layout);
    for (int32_t i = 0; i < 2 * obstacles->blockers.count; i++) {
        const struct blocker *blocker = &obstacles->blockers.items[i / 2];
        add_wall(chooser, range_of(&blocker->solid.area, axis)[i % 2], blocker->clearance);
    }
    for (int32_t i = 0; i < obstacles->lines.count; i++) {
        const struct line *line = &obstacles->lines.items[i];
        coord at = along(line->from, axis);
        if (at != along(line->to, axis) || !(is_square || is_border(line)))
            continue;
        add_wall(chooser, at, obstacles->spacing);
        if (is_trunk(line) && chooser->lines.count < MOST_TRUNK_LINES)
            add_line(chooser, at);
    }
}

/* A wide gap gets a line at the clearance from either wall, and a narrow one a line in its middle. */
static coord_vector lines_in_gaps(struct chooser *chooser) {
    coord_vector lines = {0};
    struct keyed before = {chooser->window[0], 0};
    PUSH(chooser->arena, chooser->walls, (struct keyed){chooser->window[1], 0});
    sort_keyed(chooser->arena, chooser->walls.items, chooser->walls.count);
    for (int32_t i = 0; i < chooser->walls.count; i++) {
        struct keyed wall = chooser->walls.items[i];
        if (wall.key - before.key > before.item + wall.item + FINEST) {
            PUSH(chooser->arena, lines, before.key + before.item);
            PUSH(chooser->arena, lines, wall.key - wall.item);
        } else if (wall.key > before.key) {
            PUSH(chooser->arena, lines, midway(before.key, wall.key));
        }
        before = (struct keyed){wall.key, wall.key == before.key ? (int32_t)most(wall.item, before.item) : wall.item};
    }
    return lines;
}

/* Of lines that are closer than the grain, only the first. */
static int32_t thin_out(struct chooser *chooser, coord_vector lines, coord grain, bool adds) {
    int32_t count = 0;
    coord last = INT64_MIN;
    for (int32_t i = 0; i < lines.count; i++) {
        if (count && lines.items[i] - last < grain)
            continue;
        last = lines.items[i];
        count++;
        if (adds)
            add_line(chooser, last);
    }
    return count;
}

coord_vector grid_lines(const struct obstacles *obstacles, const struct doorway ends[2], int axis) {
    struct chooser chooser = {&obstacles->layout->arena, .window = range_of(&obstacles->window, axis)};
    for (int end = SOURCE; end <= TARGET; end++)
        add_doors(&chooser, obstacles, &ends[end], axis);
    add_obstacles(&chooser, obstacles, axis);
    coord_vector lines = lines_in_gaps(&chooser);
    coord grain = FINEST;
    while (lines.count > MOST_LINES && thin_out(&chooser, lines, grain, false) > MOST_LINES)
        grain += grain / 2;
    thin_out(&chooser, lines, grain, true);

    sort_keyed(chooser.arena, chooser.lines.items, chooser.lines.count);
    lines = (coord_vector){TAKE(chooser.arena, coord, chooser.lines.count), 0, chooser.lines.count};
    for (int32_t i = 0; i < chooser.lines.count; i++)
        if (!i || chooser.lines.items[i].key != chooser.lines.items[i - 1].key)
            lines.items[lines.count++] = chooser.lines.items[i].key;
    return lines;
}
