/* A system moved to a point. It is kept exact where it can be, and given afresh over any field. */
#ifndef NH_GERM_GERM_H
#define NH_GERM_GERM_H

#include "poly/poly.h"

/* Appends to two empty systems over one inexact field, at that field's precision. */
typedef nh_status nh_germ_fill(nh_system *equations, nh_system *extras, void *context);

typedef struct {
    slong nvars;
    char *const *names; /* borrowed */

    /* Exact data: `field` is NULL for a germ that has none. */
    nh_field *field; /* owned; Q or a number field */
    void *point;     /* nvars scalars */
    nh_system equations;
    nh_system extras; /* polynomials that a command asks about, moved alike */

    /* Inexact data. */
    nh_germ_fill *fill;
    void *context;
    void (*release)(void *context);
    slong height; /* the bits of its input's numbers, where it can be had to any precision */
    /* Where set, rank is read in this field, with its tolerance, and not in the floating one. */
    void (*init_field)(nh_field *field, nh_env *env, slong prec, void *context);
} nh_germ;

/* Safe on {0}. */
void nh_germ_clear(nh_germ *germ);
/* Initialises both systems over `field`, whatever the status. */
nh_status nh_germ_over(nh_system *equations, nh_system *extras, const nh_germ *germ,
                       nh_field *field);
/* The most bits in one exact coefficient; `height` for inexact data. */
slong nh_germ_height(const nh_germ *germ);

/* Appends to `derived` the equations of another ideal, in the same ring. */
typedef nh_status nh_germ_rule(nh_system *derived, const nh_system *equations,
                               const nh_system *extras, void *context);
/* The germ of that ideal. It borrows `germ` and `context`. Initialised whatever the status. */
nh_status nh_germ_derive(nh_germ *derived, nh_env *env, const nh_germ *germ, nh_germ_rule *rule,
                         void *context);

#endif
