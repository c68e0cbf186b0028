/* What an exact germ holds, for the files that make germs. */
#ifndef NH_GERM_STORE_H
#define NH_GERM_STORE_H

#include <pthread.h>

#include "germ/germ.h"

typedef enum { NH_EQUATIONS, NH_EXTRAS } nh_germ_part;

struct nh_germ_store {
    nh_program own;  /* of a germ that has no model */
    nh_field shapes; /* the field of `own` where the germ is inexact, and that shows only shape */
    /* Over the germ's field: the program's constants, and its inputs at the point, or NULL for 0.
     */
    void *constants, *origin;
    slong constant_count, ninputs;
    pthread_mutex_t lock;
    struct {
        nh_system terms;
        _Atomic slong degree; /* -1 for none; once it is NH_ALL_TERMS, they never change */
    } kept[2];
    struct nh_relaxation *relaxation; /* NULL until it is asked for */
    void (*free_relaxation)(struct nh_relaxation *relaxation);
};

/* Gives a germ that has its program a field, the point 0, and a store with no constants yet. */
void nh_germ_make_exact(nh_germ *germ, nh_env *env, const nh_number_field *number_field);
/* Then, once the store's own program is built, makes it the germ's. */
void nh_germ_take_own_program(nh_germ *germ);

/* For exact germs. Past poly/limits.h the status is NH_EINPUT. */

/* Appends terms by evaluation in the field of `terms`. */
nh_status nh_germ_expand(nh_system *terms, const nh_germ *germ, nh_germ_part part, slong degree);
/* Sees to it that the exact terms are kept up to that degree. */
nh_status nh_germ_keep(const nh_germ *germ, nh_env *env, nh_germ_part part, slong degree);

/* For any germ. */
nh_bounds nh_germ_bounds(const nh_germ *germ, nh_germ_part part, slong degree);

#endif
