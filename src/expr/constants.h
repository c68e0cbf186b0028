/* What the constant parts of expressions stand for: an exact value in one number field, or else a
 * formula. expr/survey.h finds that out. */
#ifndef NH_EXPR_CONSTANTS_H
#define NH_EXPR_CONSTANTS_H

#include "base/pointer_map.h"
#include "expr/formula.h"

#define NH_ROUNDED_DIGITS 12 /* a decimal coefficient this long was rounded */

/* How constant expressions were written. The approximation inside root() does not count. */
typedef struct {
    slong decimals;                     /* how many there are; the next three are 0 without any */
    slong most_digits;                  /* see nh_expr.digits */
    slong coarsest_place, finest_place; /* see nh_expr.last_place */
    slong fewest_long_digits;           /* among decimals of 12 digits or more; 0 without any */
    bool transcendental;
} nh_notation;

typedef enum { NH_MEANS_EXACT, NH_MEANS_FORMULA, NH_MEANS_POLYNOMIAL } nh_meaning;

typedef struct {
    nh_tower tower;
    nh_formulas formulas;
    nh_pointer_map meanings;
    nh_notation notation;
    slong height;       /* the most bits in one exact constant */
    double bits;        /* in all those computed */
    bool approximating; /* these are the constants of the approximation in a root() */
} nh_constants;

/* The field starts as `base`, which may be NULL. */
void nh_constants_init(nh_constants *constants, const nh_number_field *base);
void nh_constants_clear(nh_constants *constants);

/* Below, `expr` is part of what was surveyed. */
nh_meaning nh_constants_meaning(const nh_constants *constants, const nh_expr *expr);
/* Of its value in the tower, or of its formula. Not for a literal. */
slong nh_constants_position(const nh_constants *constants, const nh_expr *expr);
void nh_constants_record(nh_constants *constants, const nh_expr *expr, nh_meaning meaning,
                         slong position);
/* The position in the tower of an exact constant, a literal too. */
slong nh_constants_keep(nh_constants *constants, const nh_expr *expr);
void nh_constants_exact(fmpq_poly_t value, const nh_constants *constants, const nh_expr *expr);
nh_formula *nh_constants_formula(const nh_constants *constants, const nh_expr *expr);
/* Each to `prec` bits, or else a tiny ball around 0. */
void nh_constants_get_acb(acb_ptr values, const nh_constants *constants, nh_expr *const *exprs,
                          slong count, slong prec);
/* The bits that cancellation among these constants can cost. */
slong nh_constants_height(const nh_constants *constants);

/* The value of an operation whose arguments are exact. *exact tells whether it is algebraic. */
nh_status nh_constants_operate(fmpq_poly_t x, bool *exact, nh_constants *constants, nh_env *env,
                               const nh_expr *expr);
/* x = a * b in the field, unless that would be past the limit on one number. */
nh_status nh_constants_mul(fmpq_poly_t x, const nh_constants *constants, nh_env *env,
                           const fmpq_poly_t a, const fmpq_poly_t b);

/* Puts the place of `expr` before the env's message if the status is NH_EINPUT; returns it. */
nh_status nh_place_error(nh_env *env, nh_status status, const nh_expr *expr);

#endif
