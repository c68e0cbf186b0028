/* A system and its points, as they were read. */
#ifndef NH_EXPR_PROBLEM_H
#define NH_EXPR_PROBLEM_H

#include <pthread.h>

#include "expr/expr.h"

typedef struct {
    slong index; /* in the input, from 1 */
    slong nvars;
    nh_expr **coordinates; /* NULL where `error` is set */
    char *error;           /* why this point could not be read */
    char *free_names;      /* of the coordinates that were given a general value, or NULL */
    double error_hint;     /* the solver's own error figure, or 0 */
    bool assumed;          /* the origin, since the input has no point */
} nh_point;

void nh_point_clear(nh_point *point);

struct nh_problem {
    slong nvars;
    char **names;
    slong *
        groups; /* of each variable: its homogeneous group from 1, or 0; NULL if none is declared */
    slong equation_count, equation_capacity;
    nh_expr **equations;
    char *origin;               /* more on how it was read, such as ", from I, line 3"; or NULL */
    struct nh_reading *reading; /* the readers' state: sources, constants, where the points are */
    pthread_mutex_t *lock;      /* the public functions hold it while they use `reading` */
};

/* "2 equations in x, y, from I, line 3", for nh_free(). */
char *nh_problem_describe(const nh_problem *problem);

#endif
