/* Solves a 5-cycle given as CSR arrays, or the graph file named on the command line. */
#include <stdio.h>
#include <stdlib.h>

#include "mincover.h"

int main(int argc, char **argv) {
    static const int32_t indptr[] = {0, 2, 4, 6, 8, 10};
    static const int32_t indices[] = {1, 4, 0, 2, 1, 3, 2, 4, 0, 3};
    mincover_handle graph = argc > 1 ? mincover_read(argv[1], 0) : mincover_from_csr(5, indptr, 4, 10, indices, 4, 0);

    mincover_handle options = mincover_options();
    mincover_set(options, "method", argc > 2 ? argv[2] : "auto");
    mincover_set(options, "time_limit", "10");
    mincover_handle result = mincover_solve(graph, options);

    int32_t code = mincover_wait(result, -1);
    if (code == MINCOVER_OK) {
        int64_t size = (int64_t)mincover_number(result, "size");
        int32_t *cover = calloc(size + 1, sizeof *cover);
        mincover_get(result, "vertices", cover, size * (int64_t)sizeof *cover);
        printf("size %lld, bound %g:", (long long)size, mincover_number(result, "bound"));
        for (int64_t i = 0; i < size && i < 10; i++) {
            printf(" %d", cover[i]);
        }
        printf("\n");
        free(cover);
    } else {
        char message[4096] = {0};
        mincover_get(result, "error", message, sizeof message - 1);
        fprintf(stderr, "error %d: %s\n", code, message);
    }
    mincover_free(result);
    mincover_free(options);
    mincover_free(graph);
    return code == MINCOVER_OK ? 0 : 2;
}
