#include "server/layout/solve/simplex.h"

#include <stdlib.h>

enum { NONE = -1 };

/* A variable's place in the basis, a tree rooted at ORIGIN. The sibling links are apart, since cycles need only this.
 */
struct branch {
    int32_t parent, term, size;
    bool points_up; /* its term runs from it to its parent */
};

struct family {
    int32_t first_child, next, previous;
};

struct basis {
    struct branch *tree;
    struct family *family;
    int32_t *queue;
};

struct solver {
    struct simplex *problem;
    struct term *terms;
    int64_t *values;
    struct branch *tree;
    struct family *family;
    int32_t *queue;
    int32_t cursor, block;
};

struct simplex simplex_new(struct arena *arena) {
    struct simplex problem = {.arena = arena};
    PUSH(arena, problem.values, 0);
    PUSH(arena, problem.home_terms, NONE);
    return problem;
}

int32_t simplex_term(struct simplex *problem, int32_t from, int32_t to, int64_t difference, int64_t below,
                     int64_t above) {
    PUSH(problem->arena, problem->terms, (struct term){from, to, difference, below, above, 0});
    return problem->terms.count - 1;
}

int32_t simplex_variable(struct simplex *problem, int64_t home, int64_t price) {
    int32_t variable = problem->values.count, term = simplex_term(problem, ORIGIN, variable, home, price, price);
    PUSH(problem->arena, problem->values, home);
    PUSH(problem->arena, problem->home_terms, term);
    return variable;
}

static void adopt(struct solver *solver, int32_t parent, int32_t child, int32_t term) {
    struct family *family = solver->family;
    solver->tree[child].parent = parent;
    solver->tree[child].term = term;
    solver->tree[child].points_up = solver->terms[term].from == child;
    family[child].previous = NONE;
    family[child].next = family[parent].first_child;
    if (family[child].next != NONE)
        family[family[child].next].previous = child;
    family[parent].first_child = child;
}

static void disown(struct solver *solver, int32_t child) {
    struct family *family = solver->family, own = family[child];
    if (own.previous == NONE)
        family[solver->tree[child].parent].first_child = own.next;
    else
        family[own.previous].next = own.next;
    if (own.next != NONE)
        family[own.next].previous = own.previous;
}

static int64_t slack(const struct solver *solver, const struct term *term) {
    return solver->values[term->to] - solver->values[term->from] - term->difference;
}

/* Block search: the term that is furthest from optimal among the next few that hold any. */
static int32_t entering_term(struct solver *solver) {
    int32_t count = solver->problem->terms.count, best = NONE, at = solver->cursor, seen = 0;
    int64_t worst = 0;
    while (seen < count && (best == NONE || seen < solver->block)) {
        const struct term *term = &solver->terms[at];
        int64_t gap = slack(solver, term);
        int64_t wrong = gap < 0 ? (term->force < term->below ? -gap : 0) : (term->force > -term->above ? gap : 0);
        if (wrong > worst) {
            worst = wrong;
            best = at;
        }
        at = at + 1 == count ? 0 : at + 1;
        seen++;
    }
    solver->cursor = at;
    solver->problem->steps += seen;
    return best;
}

static int64_t room(const struct term *term, bool along) {
    return along ? term->below - term->force : term->force + term->above;
}

/* Shifts the tree below `root`, but for that below `spared`. */
static void shift_subtree(struct solver *solver, int32_t root, int32_t spared, int64_t shift) {
    const struct family *family = solver->family;
    int32_t *queue = solver->queue, count = 1;
    queue[0] = root;
    for (int32_t i = 0; i < count; i++) {
        const struct family *own = &family[queue[i]];
        bool shifts = queue[i] != spared;
        solver->values[queue[i]] += shifts ? shift : 0;
        queue[count] = own->first_child;
        count += shifts & (own->first_child != NONE);
        queue[count] = own->next;
        count += (i > 0) & (own->next != NONE);
    }
    solver->problem->steps += count;
}

static void resize_up_to(struct solver *solver, int32_t from, int32_t join, int32_t change) {
    for (; from != join; from = solver->tree[from].parent)
        solver->tree[from].size += change;
}

/* Cuts the tree above `cut`, and hangs that part by its member `inner` from the other end of the entering term. Only
 * differences count, so the smaller of the two parts is shifted, even if it holds the origin. */
static void rehang(struct solver *solver, int32_t cut, int32_t inner, int32_t entering, int32_t join) {
    const struct term *term = &solver->terms[entering];
    int32_t parent = term->from == inner ? term->to : term->from, size = solver->tree[cut].size;
    int64_t shift = term->from == inner ? slack(solver, term) : -slack(solver, term);
    resize_up_to(solver, solver->tree[cut].parent, join, -size);
    resize_up_to(solver, parent, join, size);
    for (int32_t child = inner, by = entering, passed = 0; parent != cut;) {
        struct branch old = solver->tree[child];
        disown(solver, child);
        adopt(solver, parent, child, by);
        solver->tree[child].size = size - passed;
        passed = old.size;
        parent = child;
        child = old.parent;
        by = old.term;
    }
    if (2 * size <= solver->problem->values.count)
        shift_subtree(solver, inner, NONE, shift);
    else
        shift_subtree(solver, ORIGIN, inner, -shift);
}

static void push_along(struct solver *solver, int32_t from, int32_t join, int64_t upwards) {
    for (; from != join; from = solver->tree[from].parent)
        solver->terms[solver->tree[from].term].force += solver->tree[from].points_up ? upwards : -upwards;
}

/* Flow goes from the join down to `first`, over the entering term, and up from `second`. Of equally tight terms the
 * last on that way leaves, which keeps the tree strongly feasible and so rules out cycling. */
static bool pivot(struct solver *solver, int32_t entering) {
    struct term *term = &solver->terms[entering];
    const struct branch *tree = solver->tree;
    arena_poll(solver->problem->arena);
    bool rising = slack(solver, term) < 0;
    int32_t first = rising ? term->from : term->to, second = rising ? term->to : term->from;
    int32_t down = first, up = second, down_cut = NONE, up_cut = NONE;
    int64_t down_room = room(term, rising), up_room = INT64_MAX;
    for (; down != up; solver->problem->steps += 2) {
        if (tree[down].size < tree[up].size) {
            int64_t here = room(&solver->terms[tree[down].term], !tree[down].points_up);
            if (here < down_room) {
                down_room = here;
                down_cut = down;
            }
            down = tree[down].parent;
        } else {
            int64_t here = room(&solver->terms[tree[up].term], tree[up].points_up);
            if (here <= up_room) {
                up_room = here;
                up_cut = up;
            }
            up = tree[up].parent;
        }
    }
    int64_t amount = up_room <= down_room ? up_room : down_room;
    if (amount >= UNBREAKABLE / 2)
        return false;
    if (amount) {
        term->force += rising ? amount : -amount;
        push_along(solver, first, up, -amount);
        push_along(solver, second, up, amount);
    }
    if (up_room <= down_room)
        rehang(solver, up_cut, second, entering, up);
    else if (down_cut != NONE)
        rehang(solver, down_cut, first, entering, up);
    return true;
}

static void hang_from_homes(struct solver *solver) {
    int32_t count = solver->problem->values.count;
    for (int32_t variable = 0; variable < count; variable++)
        solver->family[variable].first_child = NONE;
    for (int32_t variable = 1; variable < count; variable++) {
        adopt(solver, ORIGIN, variable, solver->problem->home_terms.items[variable]);
        solver->tree[variable].size = 1;
    }
    solver->tree[ORIGIN].size = count;
}

/* Makes the terms of the basis tight again. The forces still balance, whatever the differences. */
static void follow_basis(struct solver *solver) {
    int32_t count = 1;
    solver->queue[0] = ORIGIN;
    for (int32_t i = 0; i < count; i++) {
        int32_t parent = solver->queue[i];
        for (int32_t child = solver->family[parent].first_child; child != NONE; child = solver->family[child].next) {
            int64_t difference = solver->terms[solver->tree[child].term].difference;
            solver->values[child] = solver->values[parent] + (solver->tree[child].points_up ? -difference : difference);
            solver->queue[count++] = child;
        }
    }
    solver->problem->steps += count;
}

bool simplex_solve(struct simplex *problem, int64_t budget) {
    int32_t count = problem->values.count;
    bool resumes = problem->basis != NULL;
    if (!resumes) {
        problem->basis = TAKE(problem->arena, struct basis, 1);
        *problem->basis =
            (struct basis){TAKE(problem->arena, struct branch, count), TAKE(problem->arena, struct family, count),
                           TAKE(problem->arena, int32_t, count + 1)};
    }
    const struct basis *basis = problem->basis;
    struct solver solver = {
        problem, problem->terms.items, problem->values.items, basis->tree, basis->family, basis->queue, 0, 8};
    while (solver.block * solver.block * 8 < problem->terms.count)
        solver.block++;
    if (resumes)
        follow_basis(&solver);
    else
        hang_from_homes(&solver);
    for (int32_t entering; (entering = entering_term(&solver)) != NONE;)
        if (problem->steps > budget || !pivot(&solver, entering))
            return false;
    for (int32_t variable = count; variable--;)
        solver.values[variable] -= solver.values[ORIGIN];
    return true;
}
