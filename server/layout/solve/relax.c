#include "server/layout/solve/relax.h"

/* A pull travels one term a round, so more rounds straighten longer runs. */
enum { ROUNDS = 40 };

struct bound {
    int32_t from, to;
    int64_t difference;
};

struct pull {
    int32_t from, to;
    int64_t difference;
    double weight;
};

struct relaxer {
    int32_t count;
    int64_t *values, *pushed_back;
    double *sums, *weights;
    VECTOR(struct bound) bounds; /* each after all those that lead to its `from` */
    VECTOR(struct pull) pulls;
};

static void list_bounds(struct relaxer *relaxer, const struct simplex *problem) {
    struct arena *arena = problem->arena;
    int32_t *waiting = TAKE(arena, int32_t, relaxer->count), *first = TAKE(arena, int32_t, relaxer->count);
    int32_t *next = TAKE(arena, int32_t, problem->terms.count + 1); /* terms count from 1 here */
    for (int32_t i = 0; i < problem->terms.count; i++) {
        const struct term *term = &problem->terms.items[i];
        if (term->below < UNBREAKABLE)
            continue;
        waiting[term->to]++;
        next[i + 1] = first[term->from];
        first[term->from] = i + 1;
    }

    int_vector ready = {0};
    for (int32_t variable = 0; variable < relaxer->count; variable++)
        if (!waiting[variable])
            PUSH(arena, ready, variable);
    FOR_EACH_IN (variable, ready) {
        for (int32_t at = first[variable]; at; at = next[at]) {
            const struct term *term = &problem->terms.items[at - 1];
            PUSH(arena, relaxer->bounds, (struct bound){term->from, term->to, term->difference});
            if (--waiting[term->to] == 0)
                PUSH(arena, ready, term->to);
        }
    }
}

static void list_pulls(struct relaxer *relaxer, const struct simplex *problem) {
    for (int32_t i = 0; i < problem->terms.count; i++) {
        const struct term *term = &problem->terms.items[i];
        if (term->below != term->above || term->below >= UNBREAKABLE)
            continue;
        PUSH(problem->arena, relaxer->pulls,
             (struct pull){term->from, term->to, term->difference, (double)term->below});
        relaxer->weights[term->from] += (double)term->below;
        relaxer->weights[term->to] += (double)term->below;
    }
}

static void follow_pulls(struct relaxer *relaxer, double stride) {
    for (int32_t i = 0; i < relaxer->pulls.count; i++) {
        const struct pull *pull = &relaxer->pulls.items[i];
        double excess = (double)(relaxer->values[pull->to] - relaxer->values[pull->from] - pull->difference);
        relaxer->sums[pull->from] += pull->weight * excess;
        relaxer->sums[pull->to] -= pull->weight * excess;
    }
    /* Both ends of a term move at once, so the whole way would only swap them. */
    for (int32_t variable = ORIGIN + 1; variable < relaxer->count; variable++) {
        double step = 0.6 * relaxer->sums[variable] / relaxer->weights[variable];
        relaxer->values[variable] += (int64_t)(step > stride ? stride : step < -stride ? -stride : step);
        relaxer->sums[variable] = 0;
    }
}

static void restore_bounds(struct relaxer *relaxer) {
    int64_t *on = relaxer->values, *back = relaxer->pushed_back;
    for (int32_t variable = 0; variable < relaxer->count; variable++)
        back[variable] = on[variable];
    for (int32_t i = 0; i < relaxer->bounds.count; i++) {
        struct bound a = relaxer->bounds.items[i], b = relaxer->bounds.items[relaxer->bounds.count - 1 - i];
        on[a.to] = on[a.to] > on[a.from] + a.difference ? on[a.to] : on[a.from] + a.difference;
        back[b.from] = back[b.from] < back[b.to] - b.difference ? back[b.from] : back[b.to] - b.difference;
    }
    /* Rounds down on both sides of 0, which keeps every bound. */
    for (int32_t variable = 0; variable < relaxer->count; variable++)
        on[variable] = back[variable] + (on[variable] - back[variable]) / 2;
}

void relax_solve(struct simplex *problem, int64_t stride) {
    struct arena *arena = problem->arena;
    int32_t count = problem->values.count;
    struct relaxer relaxer = {count, problem->values.items, TAKE(arena, int64_t, count), TAKE(arena, double, count),
                              .weights = TAKE(arena, double, count)};
    list_bounds(&relaxer, problem);
    list_pulls(&relaxer, problem);
    for (int round = ROUNDS; round > 0; round--) {
        for (int32_t work = 0; work < count; work += 256)
            arena_poll(arena);
        follow_pulls(&relaxer, (double)stride * round * round / (ROUNDS * ROUNDS));
        restore_bounds(&relaxer);
    }
}
