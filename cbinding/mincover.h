/* mincover: minimum vertex cover, maximum independent set and maximum clique.
 *
 * Build the library with `make lib`; example/solve.c is a whole program.
 *
 * Everything is a handle. A function that returns one starts its work in the
 * background and returns at once, and never fails by itself: mincover_wait tells
 * how the work went, mincover_number and mincover_get read its fields, and
 * mincover_free ends it. A handle may be passed on before it has finished, and
 * freed once passed on; a failure travels down such a chain.
 *
 * Vertices are numbered from 0. Text is UTF-8. Arguments are copied during the
 * call, except the arrays of mincover_from_csr and mincover_from_edges.
 *
 * All functions may be called from any thread. The library cannot be unloaded, and
 * must not be called in a child that was forked after it was loaded.
 */
#ifndef MINCOVER_H
#define MINCOVER_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef uint64_t mincover_handle; /* opaque; 0 is none */

enum {
    MINCOVER_OK = 0,
    MINCOVER_RUNNING = 1,
    MINCOVER_INVALID = -1,  /* bad input or option */
    MINCOVER_MEMORY = -2,   /* it would not fit in the memory at hand */
    MINCOVER_IO = -3,       /* the system refused a file; see "errno", and on Windows "winerror" */
    MINCOVER_STOPPED = -4,  /* stopped before there was an answer */
    MINCOVER_FOREIGN = -5,  /* a format that only the Python package reads; see "format" */
    MINCOVER_INTERNAL = -6, /* a fault of the library or of an executor */
    MINCOVER_UNKNOWN = -7,  /* no such handle or field */
    MINCOVER_UNPROVEN = -8  /* time ran out, or the optimum could not be proven */
};

/* ---- Any handle ---------------------------------------------------------- */

/* Waits up to `seconds`, or without limit if that is negative. Returns
 * MINCOVER_OK, MINCOVER_RUNNING or an error code. A failed handle has the text
 * field "error". */
int32_t mincover_wait(mincover_handle handle, double seconds);

/* Asks the work to end soon. A solve then finishes with its best answer. */
void mincover_stop(mincover_handle handle);

/* Stops the work, waits until it no longer reads the caller's arrays, and releases the handle. */
void mincover_free(mincover_handle handle);

/* Returns a numeric field, or NaN if there is none. Truth is 1 or 0. */
double mincover_number(mincover_handle handle, const char *field);

/* Returns the size in bytes of a text or array field, or MINCOVER_UNKNOWN, and
 * copies the field to `buffer` if it fits in `capacity`. Text has no final NUL.
 * The field "json" is an object of all the fields that are no arrays; it gives
 * MINCOVER_MEMORY if there is no room to write it. */
int64_t mincover_get(mincover_handle handle, const char *field, void *buffer, int64_t capacity);

/* ---- Options ------------------------------------------------------------- */

/* Returns an empty set of options. Wherever options are taken, 0 means the
 * defaults, and a key that the function does not know makes it fail. */
mincover_handle mincover_options(void);

/* Sets a key to a text, a number such as "2.5" or "inf", or "true" or "false". */
int32_t mincover_set(mincover_handle options, const char *key, const char *value);

/* Adds an array of `bytes` bytes under a key. After MINCOVER_MEMORY from this or
 * from mincover_set, all work that takes these options fails with that code too. */
int32_t mincover_set_array(mincover_handle options, const char *key, const void *data, int64_t bytes);

/* ---- Graphs --------------------------------------------------------------
 * Numbers: "n", "m", "loops", "borrowed". Text: "names" and "warnings" in "json".
 * Arrays: "indptr" (int64) and "indices" (int32) unless borrowed; "ids" (int64)
 * and "weights" (double), which are empty if the graph has none.
 * Each constructor takes the option "loops": "keep" or "ignore". */

/* A graph from compressed sparse rows: n + 1 offsets and `entries` indices, of 4
 * or 8 bytes each. Symmetric arrays without repeats are read in place, and must
 * stay unchanged until this handle and all made from it are freed. Option "copy":
 * "auto" copies arrays that need mending, "never" refuses them, "always" copies. */
mincover_handle mincover_from_csr(int64_t n, const void *indptr, int32_t indptr_width, int64_t entries,
                                  const void *indices, int32_t indices_width, mincover_handle options);

/* A graph whose i-th edge joins ends[2i] and ends[2i+1]. The array is read until the handle has finished. */
mincover_handle mincover_from_edges(int64_t n, const int32_t *ends, int64_t edges, mincover_handle options);

/* The graph in a file. Options: "format", "encoding", "source", "target", "header",
 * "delimiter", "labels", "zeros", "two_mode", "missing", and "name", which stands
 * for the path in messages. */
mincover_handle mincover_read(const char *path, mincover_handle options);

/* Writes a graph, whole or not at all. Options: "format"; and, to replace the graph's
 * own, the arrays "ids" and "weights", and "names" as a JSON list. Has "warnings". */
mincover_handle mincover_write(mincover_handle graph, const char *path, mincover_handle options);

/* The edges that a set leaves uncovered, at most `most` unless that is negative,
 * in the array "edges" (int32, two entries each). */
mincover_handle mincover_uncovered(mincover_handle graph, const int32_t *cover, int64_t size, int64_t most);

/* ---- Results -------------------------------------------------------------
 * Numbers: "size", "weight", "bound", "optimal", "elapsed". Text: "status",
 * "problem"; "stats" in "json". Arrays: "vertices" (int32, ascending) and "trace"
 * (double: seconds, best, bound). A running solve has "weight" and "bound". */

/* Solves. Options: "problem" ("cover", "independent-set", "clique"), "method",
 * "reduce", "time_limit" (seconds), "target", "seed", "threads", "executor" (see
 * below), and "option.NAME" for a method's own parameter. Arrays: "weights"
 * (double), "initial", "include", "exclude" (int32). To break ties: "prefer"
 * (double, a score by vertex), or "previous" (int32), an earlier answer whose
 * vertices score 1 each, and which is mended and used as the start. */
mincover_handle mincover_solve(mincover_handle graph, mincover_handle options);

/* The result that stopping a solve now would give. */
mincover_handle mincover_best(mincover_handle solve);

/* A first cover. Options: "how", "seed". */
mincover_handle mincover_construct(mincover_handle graph, mincover_handle options);

/* A cover no worse than any given. Arrays: "cover" (int32), once for each; "weights". */
mincover_handle mincover_combine(mincover_handle graph, mincover_handle options);

/* ---- All optimal answers -------------------------------------------------
 * Options: "problem", "time_limit", "seed", "threads"; the array "weights". */

/* A list of the optimal answers, to be read with mincover_next. */
mincover_handle mincover_optima(mincover_handle graph, mincover_handle options);

/* Another result from the list; or, with the number "end" at 1, the proof that there
 * is none. Fails with MINCOVER_UNPROVEN once the calls together have used the time limit. */
mincover_handle mincover_next(mincover_handle optima);

/* The arrays "roles" (a byte by vertex: 0 unknown, 1 never, 2 sometimes, 3 always in an
 * optimal answer) and "shares" (double: the part of the best answers seen that hold
 * the vertex). What is not proven at the time limit, or at a stop, is unknown. */
mincover_handle mincover_roles(mincover_handle graph, mincover_handle options);

/* ---- A graph that changes -------------------------------------------------
 * A dynamic holds a copy of a graph, and an answer that is repaired near each change.
 * Vertices keep their numbers, and that of a removed one may be used again. The work
 * on one dynamic is done in the order of the calls; mincover_stop on the dynamic
 * stops all of it.
 *
 * A standing has the numbers "size", "weight" (and what a double loses of it in
 * "weight_rest"), "bound", "optimal", "n", "m" and "updates", and the text "problem".
 * A change is a standing with the arrays "entered" and "left" (int32, ascending). */

/* Solves a graph, and keeps it. Options: "problem" ("cover", "independent-set"),
 * "time_limit", "seed", "threads". Arrays: "weights" (double), "initial" (int32). */
mincover_handle mincover_dynamic(mincover_handle graph, mincover_handle options);

/* Changes the graph, and gives a change. Arrays (int32), in the order in which they
 * apply: "remove_edges" (two entries each), "remove_vertices", "add_vertices",
 * "add_edges", and "reweigh" with "weights" (double). An added number that is no
 * vertex becomes one of weight 1. The option "time_limit" widens the search.
 * With "missing" set to "ignore", removing what is not there does nothing.
 * An update that fails has changed nothing. One that is stopped or freed either
 * fails with MINCOVER_STOPPED, or applies whole with a shorter search. */
mincover_handle mincover_dynamic_update(mincover_handle dynamic, mincover_handle options);

/* Searches the whole graph from the present answer, and gives a change. Option: "time_limit". */
mincover_handle mincover_dynamic_improve(mincover_handle dynamic, mincover_handle options);

/* The standing, once all earlier work is done. */
mincover_handle mincover_dynamic_standing(mincover_handle dynamic);

/* Returns 1 if the answer holds the vertex, 0 if not, or MINCOVER_UNKNOWN. This is no
 * background work: call it when the dynamic, and the last change, have finished. */
int32_t mincover_dynamic_has(mincover_handle dynamic, int32_t vertex);

/* A copy of the graph as it stands, which also has the fields of a result. It skips
 * the vacant numbers: "ids" gives the number that each vertex has in the dynamic. */
mincover_handle mincover_dynamic_snapshot(mincover_handle dynamic);

/* All of a dynamic as the byte array "data", which every later release can load. */
mincover_handle mincover_dynamic_save(mincover_handle dynamic);

/* The dynamic that was saved as some bytes. */
mincover_handle mincover_dynamic_load(const void *data, int64_t bytes);

/* ---- Single steps -------------------------------------------------------- */

/* The kernel of a graph: itself a graph, with the number "offset" (and what a
 * double loses of it in "offset_rest"), the array "origins" (int32) and "rules" in
 * "json". Options: "rules", a list with commas; the array "weights". */
mincover_handle mincover_reduce(mincover_handle graph, mincover_handle options);

/* The cover of the graph, in "vertices", for a cover of its kernel. */
mincover_handle mincover_lift(mincover_handle kernel, const int32_t *cover, int64_t size);

/* Improving k-swaps of a cover. Option "mode": "find" gives a smallest one of at
 * most "k" vertices; "list" those of exactly "k", up to "limit" after the first
 * "skip"; "climb" those that lead to a k-optimal cover. Also "time_limit". The array
 * "swaps" (int32) has for each the number r of vertices to remove, those, and the
 * r - 1 to add; "losses" (int32) goes by vertex. The number "complete" is 0 if
 * time ran out or the search was stopped: then no swap does not mean there is none. */
mincover_handle mincover_swaps(mincover_handle graph, const int32_t *cover, int64_t size, mincover_handle options);

/* ---- Distributing a solve over machines ------------------------------------
 * A solve with the option "executor" set to "true" hands out its annealing as tasks. */

/* Waits up to `seconds` for a task, and returns it or 0. It has the byte arrays "kernel"
 * and "task", and the number "kernel_id", which is the same for the same kernel. */
mincover_handle mincover_take_task(mincover_handle solve, double seconds);

/* Does a task, in any process with the same release. The outcome is the byte array "answer". */
mincover_handle mincover_run_task(const void *kernel, int64_t kernel_bytes, const void *task, int64_t task_bytes);

/* Hands the answer to a task back to its solve. After MINCOVER_MEMORY the
 * solve still waits for it. */
int32_t mincover_answer(mincover_handle task, const void *answer, int64_t bytes);

#ifdef __cplusplus
}
#endif

#endif
