/* Greedy cycle removal (Eades, Lin and Smyth 1993, as in Mai 2009, table 5), in linear time.
 * Gives: the vertices in a sequence, with the arcs that point back in it reversed. Arcs between strong components are
 * left out, since the method could reverse one although it is on no cycle. */
#include "server/layout/layers/cycle_breaking.h"

enum { SINKS, SOURCES, FIRST_BALANCE };

/* A queue. A vertex enters a bucket anew whenever its degrees change, and its older entries are skipped. */
struct bucket {
    int_vector vertices;
    int32_t next;
};

struct remover {
    struct arena *arena;
    int_vector *neighbours[2]; /* by vertex: the SOURCE of each arc into it, and the TARGET of each out of it */
    int32_t *degree[2];        /* those of them that are left */
    int32_t *place;            /* in the sequence, from 1 */
    struct bucket *buckets;    /* sinks, sources, then by out-degree less in-degree */
    int32_t most_degree, top;
};

static int32_t bucket_of(const struct remover *remover, int32_t vertex) {
    int32_t in = remover->degree[SOURCE][vertex], out = remover->degree[TARGET][vertex];
    if (!in || !out)
        return out ? SOURCES : SINKS;
    return FIRST_BALANCE + remover->most_degree + out - in;
}

static void enqueue(struct remover *remover, int32_t vertex) {
    int32_t bucket = bucket_of(remover, vertex);
    PUSH(remover->arena, remover->buckets[bucket].vertices, vertex);
    remover->top = (int32_t)most(remover->top, bucket);
}

/* Or -1. */
static int32_t dequeue(struct remover *remover, int32_t which) {
    for (struct bucket *bucket = &remover->buckets[which]; bucket->next < bucket->vertices.count;) {
        int32_t vertex = bucket->vertices.items[bucket->next++];
        if (!remover->place[vertex] && bucket_of(remover, vertex) == which)
            return vertex;
    }
    return -1;
}

static int32_t choose_vertex(struct remover *remover) {
    int32_t vertex = dequeue(remover, SINKS);
    vertex = vertex < 0 ? dequeue(remover, SOURCES) : vertex;
    while (vertex < 0 && (vertex = dequeue(remover, remover->top)) < 0)
        remover->top--;
    return vertex;
}

static void remove_vertex(struct remover *remover, int32_t vertex, int32_t place) {
    remover->place[vertex] = place;
    for (int end = SOURCE; end <= TARGET; end++) {
        FOR_EACH_IN (other, remover->neighbours[end][vertex]) {
            remover->degree[!end][other]--;
            if (!remover->place[other])
                enqueue(remover, other);
        }
    }
}

static struct remover start_remover(struct arena *arena, const struct digraph *graph) {
    int32_t count = graph->count;
    struct remover remover = {.arena = arena,
                              .neighbours = {TAKE(arena, int_vector, count), TAKE(arena, int_vector, count)},
                              .degree = {TAKE(arena, int32_t, count), TAKE(arena, int32_t, count)},
                              .place = TAKE(arena, int32_t, count)};
    for (int32_t vertex = 0; vertex < count; vertex++) {
        for (int32_t i = graph->first_arc[vertex]; i < graph->first_arc[vertex + 1]; i++) {
            int32_t ends[] = {vertex, graph->arcs[i].target};
            for (int end = SOURCE; end <= TARGET && graph->component[vertex] == graph->component[ends[TARGET]]; end++) {
                PUSH(arena, remover.neighbours[end][ends[!end]], ends[end]);
                int32_t degree = ++remover.degree[end][ends[!end]];
                remover.most_degree = (int32_t)most(remover.most_degree, degree);
            }
        }
    }
    remover.buckets = TAKE(arena, struct bucket, FIRST_BALANCE + 2 * remover.most_degree + 1);
    for (int32_t vertex = 0; vertex < count; vertex++)
        enqueue(&remover, vertex);
    return remover;
}

void reverse_greedily(struct arena *arena, struct digraph *graph) {
    struct remover remover = start_remover(arena, graph);
    for (int32_t front = 1, back = graph->count; front <= back;) {
        int32_t vertex = choose_vertex(&remover);
        remove_vertex(&remover, vertex, bucket_of(&remover, vertex) == SINKS ? back-- : front++);
    }
    for (int32_t vertex = 0; vertex < graph->count; vertex++) {
        for (int32_t i = graph->first_arc[vertex]; i < graph->first_arc[vertex + 1]; i++) {
            struct digraph_arc *arc = &graph->arcs[i];
            arc->reversed = graph->component[vertex] == graph->component[arc->target] &&
                            remover.place[vertex] > remover.place[arc->target];
        }
    }
}
