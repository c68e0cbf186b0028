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
    char *origin; /* where in a script the equations came from, as "I, line 3"; or NULL */
    struct nh_reading *reading; /* the readers' state: sources, constants, where the points are */
    pthread_mutex_t *lock;      /* the public functions hold it while they use `reading` */
};

#endif
