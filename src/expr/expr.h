/* Input expressions, kept exact. Nodes are immutable once built and may be shared. */
#ifndef NH_EXPR_EXPR_H
#define NH_EXPR_EXPR_H

#include "base/env.h"

typedef enum {
    NH_EXPR_NUMBER,    /* value */
    NH_EXPR_DECIMAL,   /* value, which was written with a point or an exponent */
    NH_EXPR_VARIABLE,  /* variable */
    NH_EXPR_IMAGINARY, /* the unit I */
    NH_EXPR_PI,
    NH_EXPR_SUM,     /* any number of arguments */
    NH_EXPR_PRODUCT, /* any number of arguments */
    NH_EXPR_NEGATE,
    NH_EXPR_INVERT,
    NH_EXPR_POWER, /* base, exponent */
    NH_EXPR_SQRT,
    NH_EXPR_EXP,
    NH_EXPR_LOG,
    NH_EXPR_SIN,
    NH_EXPR_COS,
    NH_EXPR_ROOT, /* a polynomial in variable 0 alone, and an approximation */
    NH_EXPR_ATAN
} nh_expr_kind;

typedef struct nh_expr {
    nh_expr_kind kind;
    atomic_int references;
    int line, column;
    const char *source; /* the name of the input, for errors; the problem owns it */
    fmpq_t value;
    slong digits;     /* of a decimal: significant ones, less trailing zeros */
    slong last_place; /* of a decimal: the power of ten of its last printed digit */
    slong bits;       /* of a decimal that stands for a binary float; otherwise 0 */
    slong variable;
    int depth;       /* of the tree below; 0 for a leaf */
    bool polynomial; /* a variable of the problem occurs below */
    /* In the definition of a function of expr/functions.h: its number, whether this node is all of
     * it, and a reference to its argument. They are only for writing it as it was given. */
    unsigned char function;
    bool whole_function;
    struct nh_expr *function_argument;
    slong count, capacity;
    struct nh_expr **arguments;
} nh_expr;

static inline bool nh_expr_is_literal(const nh_expr *expr)
{
    return expr->kind == NH_EXPR_NUMBER || expr->kind == NH_EXPR_DECIMAL;
}

nh_expr *nh_expr_new(nh_expr_kind kind, const char *source, int line, int column);
/* Takes over the reference to `argument`, and returns `expr`. */
nh_expr *nh_expr_push(nh_expr *expr, nh_expr *argument);
nh_expr *nh_expr_share(nh_expr *expr);
void nh_expr_free(nh_expr *expr);

#endif
