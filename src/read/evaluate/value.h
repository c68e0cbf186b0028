/* What an expression in a script stands for. Values are copied freely and never freed: all that
 * they refer to belongs to the parser's store. After a failure every function gives NH_NOTHING. */
#ifndef NH_READ_EVALUATE_VALUE_H
#define NH_READ_EVALUATE_VALUE_H

#include "read/evaluate/expr_list.h"
#include "read/text/scan.h"

typedef enum {
    NH_NOTHING,
    NH_SCALAR, /* a number or a polynomial */
    NH_STRING,
    NH_RELATION, /* two items, and their sign as the text */
    NH_RULE,     /* two items: x -> 1, or an option */
    NH_FUNCTION,
    NH_RING,    /* its items are its variables */
    NH_UNKNOWN, /* what only the other program can compute; the text says why */
    /* The collections. */
    NH_LIST,
    NH_TUPLE,
    NH_SEQUENCE, /* dissolves into the list or the call that holds it */
    NH_ARRAY,    /* a list on which arithmetic goes entry by entry */
    NH_MATRIX,   /* by rows */
    NH_IDEAL
} nh_value_kind;

/* What a value that is not known may be, from the least to the most dangerous to pass over. */
typedef enum {
    NH_FOREIGN,    /* made from no polynomial */
    NH_ANSWER,     /* to a question about a system */
    NH_COMPONENTS, /* an answer that holds further systems */
    NH_SOME_POLYNOMIAL,
    NH_SOME_SYSTEM,
    NH_SOLUTIONS /* a solver's, or computed from them: harmless, whatever else went in */
} nh_extent;

/* How far the items of a collection are those that the other program has. */
typedef enum { NH_AS_WRITTEN, NH_REORDERED, NH_SAME_IDEAL } nh_fidelity;

typedef struct nh_object nh_object;
typedef struct nh_call nh_call;

typedef struct {
    nh_value_kind kind;
    bool machine_integer; /* Singular's int */
    nh_expr *expr;        /* of a scalar */
    nh_object *object;    /* of anything else */
} nh_value;

struct nh_object {
    nh_object *next;
    nh_value *items;
    slong count, capacity, columns;
    nh_fidelity fidelity;
    nh_extent extent;
    char *text;
    char *name; /* of a function, or of what is not defined */
    nh_span span;

    nh_value unknowns;      /* of a system, if they were listed */
    nh_value parameters;    /* of a system or a ring */
    nh_value relations;     /* of a quotient ring; the formula or the images of a function */
    struct nh_scope *names; /* that a call or a Singular ring holds */
    nh_object *outer;       /* the call around a function or a call; a ring's coefficients */
    nh_value (*apply)(nh_call *call);
};

/* {0} is empty. */
typedef struct nh_store {
    nh_expr_list exprs;
    nh_object *objects;
} nh_store;

#define NH_NO_VALUE ((nh_value){NH_NOTHING, false, NULL, NULL})

/* These own what they return, and take over their arguments even on failure. A NULL argument
 * gives NULL. */
nh_expr *nh_node(nh_parser *parser, nh_expr_kind kind, nh_place place);
nh_expr *nh_integer_node(nh_parser *parser, slong value, nh_place place);
nh_expr *nh_attach(nh_parser *parser, nh_expr *expr, nh_expr *argument);
nh_expr *nh_unary(nh_parser *parser, nh_expr_kind kind, nh_place place, nh_expr *argument);
nh_expr *nh_binary(nh_parser *parser, nh_expr_kind kind, nh_place place, nh_expr *a, nh_expr *b);
nh_expr *nh_complex(nh_parser *parser, nh_place place, nh_expr *real, nh_expr *imaginary);

/* Gives `expr`, which may be NULL, to the store. */
nh_value nh_keep(nh_parser *parser, nh_expr *expr);
nh_value nh_integer(nh_parser *parser, slong value);
/* An operation on one or two scalars, as it is written. `b` may be NH_NO_VALUE. */
nh_value nh_operation(nh_parser *parser, nh_expr_kind kind, nh_place place, nh_value a, nh_value b);
/* Adds an argument to a node that is still being built. */
void nh_extend_operation(nh_parser *parser, nh_value operation, nh_value argument);
/* The sum or the product of scalars, with plain zeros and ones left out. */
nh_value nh_combine_scalars(nh_parser *parser, nh_expr_kind kind, const nh_value *scalars,
                            slong count);
nh_value nh_scalar_product(nh_parser *parser, nh_value a, nh_value b);
nh_value nh_scalar_negative(nh_parser *parser, nh_value a);

/* Never NH_NOTHING, so that it can be filled even after a failure. */
nh_value nh_new_value(nh_parser *parser, nh_value_kind kind);
void nh_push(nh_parser *parser, nh_value collection, nh_value item);
void nh_push_items(nh_parser *parser, nh_value collection, nh_value more);
/* A new collection of the same shape and items; with no items if `empty`. */
nh_value nh_copy(nh_parser *parser, nh_value collection, nh_value_kind kind, bool empty);
nh_value nh_pair(nh_parser *parser, nh_value_kind kind, nh_value a, nh_value b);
nh_value nh_string(nh_parser *parser, const char *text, nh_span span);

static inline bool nh_is_collection(nh_value value)
{
    return value.kind >= NH_LIST;
}

static inline slong nh_count(nh_value value)
{
    return value.object ? value.object->count : 0;
}

static inline nh_value nh_item(nh_value value, slong index)
{
    return value.object->items[index];
}

static inline bool nh_is_variable(nh_value value)
{
    return value.kind == NH_SCALAR && value.expr->kind == NH_EXPR_VARIABLE;
}

static inline bool nh_is_polynomial(nh_value value)
{
    return value.kind == NH_SCALAR && value.expr->polynomial;
}

/* Whether it is spelled as this number. */
bool nh_is_literal(nh_value value, slong number);
bool nh_is_equation(nh_value value);
/* Whether it is a collection of one or more variables. */
bool nh_holds_variables(nh_value value);
/* A whole number below 2^31 in size. */
bool nh_get_integer(nh_parser *parser, nh_value value, slong *integer);
bool nh_get_rational(nh_parser *parser, nh_value value, fmpq_t rational);
/* Whether a polynomial is seen to be not zero, by its value at a point. */
bool nh_is_nonzero(nh_parser *parser, nh_value value);
/* The value of a small polynomial in variable 0 with rational coefficients; false for any other. */
bool nh_expr_get_fmpq_poly(fmpq_poly_t value, const nh_expr *expr);

/* A value that is not known, with the reason. Where nothing may be passed over it is a failure. */
nh_value nh_unknown(nh_parser *parser, nh_extent extent, nh_place place, const char *format, ...)
    NH_PRINTF(4, 5);
/* The same unknown, as what may be of another extent. */
nh_value nh_with_extent(nh_parser *parser, nh_value unknown, nh_extent extent);
/* What something computed from these values may be. */
nh_extent nh_extent_of(nh_parser *parser, const nh_value *values, slong count);
/* The result of computing with these, if one of them is not known; otherwise NH_NOTHING. */
nh_value nh_unknown_among(nh_parser *parser, const nh_value *values, slong count);
/* That, or else a new unknown with this reason. */
nh_value nh_not_evaluated(nh_parser *parser, const nh_value *values, slong count, nh_place place,
                          const char *format, ...) NH_PRINTF(5, 6);
/* Fails with its reason. */
bool nh_refuse_unknown(nh_parser *parser, nh_value unknown);
/* "a list", "an ideal", for messages. */
const char *nh_kind_name(nh_value value);

#endif
