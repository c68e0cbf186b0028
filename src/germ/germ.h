/* A system at a point. It gives its Taylor terms up to a degree, over any field, by evaluating the
 * equations on truncated series; nothing is multiplied out until then. Threads may share a germ. */
#ifndef NH_GERM_GERM_H
#define NH_GERM_GERM_H

#include "poly/program.h"

/* Appends the terms up to `degree` to empty systems over one inexact field, at that field's
 * precision. `extras` may be NULL. Higher terms do no harm. */
typedef nh_status nh_germ_fill(nh_system *equations, nh_system *extras, slong degree,
                               void *context);

typedef struct {
    slong nvars;
    char *const *names; /* borrowed */

    /* Its outputs are `count` equations, and then the extras: polynomials that a command asks
     * about. Its inputs are the variables, and then any constants that have no exact value. */
    const nh_program *program;
    slong count;
    bool local_extras; /* they are in local coordinates already */
    struct nh_germ_store *store;

    /* Exact data: `field` is NULL for a germ that has none. */
    nh_field *field; /* owned; Q or a number field */
    void *point; /* nvars scalars; NULL at a point of analytic equations that is not algebraic */

    /* Inexact data. */
    nh_germ_fill *fill;
    /* Optional: balls around the program's inputs at the point, to about `prec` bits. */
    nh_status (*enclose)(acb_ptr inputs, nh_env *env, slong prec, void *context);
    void *context;
    void (*release)(void *context);
    slong height; /* the bits of its input's numbers, where it can be had to any precision */
    /* Where set, rank is read in this field, with its tolerance, and not in the floating one. */
    void (*init_field)(nh_field *field, nh_env *env, slong prec, void *context);
} nh_germ;

/* The germ at the origin of copies of exact polynomials. `extras` may be NULL. */
void nh_germ_from_system(nh_germ *germ, nh_env *env, const nh_system *equations,
                         const nh_system *extras, char *const *names);
/* Safe on {0}. */
void nh_germ_clear(nh_germ *germ);

/* These expand nothing. */

bool nh_germ_is_polynomial(const nh_germ *germ);
/* The same of the equations and the extras. */
bool nh_germ_is_all_polynomial(const nh_germ *germ);
/* Of an exact germ: where its program is expanded. That is `point`, or its algebraic part. */
const void *nh_germ_origin(const nh_germ *germ);
/* The number of equations. */
slong nh_germ_count(const nh_germ *germ);
/* An upper bound; NH_ALL_TERMS if the equation is no polynomial. Equation -1 stands for all, and
 * the extras follow the equations. */
slong nh_germ_degree(const nh_germ *germ, slong equation);
/* An upper bound on the number of terms up to `degree`, in all equations together. */
double nh_germ_size(const nh_germ *germ, slong degree);
/* An estimate of the most bits in one coefficient, of any degree; `height` for inexact data. */
slong nh_germ_height(const nh_germ *germ);
/* A hash of the exact data. As a seed, it gives primes that no input was built around. */
uint64_t nh_germ_fingerprint(const nh_germ *germ);

/* Below, systems are initialised whatever the status. An inexact germ takes only inexact fields. */

/* The terms up to `degree`, in local coordinates: a polynomial for each equation, even if zero.
 * `extras` may be NULL. Past poly/limits.h, and for NH_ALL_TERMS of what is no polynomial, the
 * status is NH_ELIMIT, and the field stays usable. Exact terms are computed once and kept. */
nh_status nh_germ_terms(nh_system *equations, nh_system *extras, const nh_germ *germ,
                        nh_field *field, slong degree);
/* All the terms of an exact germ, over its own field, and lent for its lifetime. Either result may
 * be NULL. For the thread that made the germ. */
nh_status nh_germ_whole(const nh_system **equations, const nh_system **extras, const nh_germ *germ);
/* The equations at point + map, in the map's ring and up to `degree`. The map is nvars polynomials
 * without constant terms, unless the field is inexact. Only memory limits this. */
nh_status nh_germ_substitute(nh_system *values, const nh_germ *germ, const nh_system *map,
                             slong degree);

/* The equations as a program over one field, for evaluation in any algebra over it. */
typedef struct {
    const nh_program *program;
    nh_field *field;
    slong nvars, count;
    void *constants, *origin; /* the program's constants, and its inputs at the point */
    nh_program *own;
} nh_evaluator;

/* `degree` bounds that of the terms that will matter, or is NH_ALL_TERMS. It borrows the germ and
 * the field, and is initialised whatever the status. */
nh_status nh_evaluator_init(nh_evaluator *evaluator, const nh_germ *germ, nh_field *field,
                            slong degree);
void nh_evaluator_clear(nh_evaluator *evaluator);
/* Replaces `count` elements by the equations at point + offsets, which are nvars elements. */
nh_status nh_evaluate(void *values, const nh_evaluator *evaluator, const nh_algebra *algebra,
                      const void *offsets);

/* Appends to `derived` the equations of another ideal, in the same ring. */
typedef nh_status nh_germ_rule(nh_system *derived, const nh_system *equations,
                               const nh_system *extras, void *context);
/* The germ of that ideal. It borrows `germ` and `context`. Initialised whatever the status. */
nh_status nh_germ_derive(nh_germ *derived, nh_env *env, const nh_germ *germ, nh_germ_rule *rule,
                         void *context);
/* The Taylor polynomials of that degree, and those of the extras to one more, or whole if local.
 * That is another ideal, unless all monomials of that degree lie in this one. It borrows `germ`,
 * and is initialised whatever the status. */
nh_status nh_germ_truncate(nh_germ *truncated, nh_env *env, const nh_germ *germ, slong degree);
/* The germ with its extras, which vanish at the point and are not local, as equations too. It
 * expands nothing, and borrows `germ`. */
void nh_germ_adjoin_extras(nh_germ *larger, nh_env *env, const nh_germ *germ);

#endif
