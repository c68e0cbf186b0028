/* The mathematics that all the languages share. What cannot be done exactly as the language does
 * it gives an unknown. */
#ifndef NH_READ_EVALUATE_OPERATIONS_H
#define NH_READ_EVALUATE_OPERATIONS_H

#include "read/evaluate/script.h"

typedef enum {
    NH_ADD,
    NH_MULTIPLY,
    NH_DIVIDE,
    NH_RAISE,
    NH_QUOTIENT, /* of whole numbers, rounded down */
    NH_REMAINDER,
    NH_DOT
} nh_operator;

/* `entrywise` is the dot in .* and .^ */
nh_value nh_operate(nh_parser *parser, nh_operator operation, bool entrywise, nh_value a,
                    nh_value b, nh_place place);
nh_value nh_negate(nh_parser *parser, nh_value a, nh_place place);
/* `sign` is ==, !=, <, <=, > or >=. */
nh_value nh_relate(nh_parser *parser, const char *sign, nh_value a, nh_value b, nh_place place);
/* 1 or 0, or -1 if it is not known. */
int nh_truth(nh_parser *parser, nh_value condition);
nh_value nh_integer_range(nh_parser *parser, nh_value_kind kind, nh_value first, nh_value step,
                          nh_value last, nh_place place);

/* A flat list of all the polynomials in a value, an equation's being the difference of its sides.
 * What is none stands there as an unknown. */
nh_value nh_generators(nh_parser *parser, nh_value value);
/* The same, but what is not known is a failure. */
nh_value nh_known_generators(nh_parser *parser, nh_value value);
nh_value nh_ideal_of(nh_parser *parser, nh_value value);
/* The items that a loop goes through, or an unknown. */
nh_value nh_elements(nh_parser *parser, nh_value value, nh_place place);

/* Calls `visit` once for each variable's node in the value. */
void nh_visit_variables(nh_parser *parser, nh_value value,
                        void (*visit)(void *context, nh_expr *variable), void *context);
bool nh_mentions(nh_parser *parser, nh_value value, nh_value variable);
/* Both go through every polynomial in the value. All the variables are replaced at once. */
nh_value nh_replace_variables(nh_parser *parser, nh_value value, const nh_value *variables,
                              const nh_value *images, slong count);
nh_value nh_differentiate(nh_parser *parser, nh_value value, nh_value variable);
/* What a name holds. Notes that the statement uses it. */
nh_value nh_read_binding(nh_parser *parser, const nh_symbol *binding);
/* Puts in the values that variables have been given since `value` was made. */
nh_value nh_bring_up_to_date(nh_parser *parser, nh_value value);

static inline slong nh_rows(nh_value matrix)
{
    return matrix.object->columns ? matrix.object->count / matrix.object->columns : 0;
}

static inline bool nh_is_vector(nh_value matrix)
{
    return matrix.object->columns <= 1 || nh_rows(matrix) <= 1;
}

nh_value nh_new_matrix(nh_parser *parser, slong columns);
/* A list of rows, or a flat list as a column, as a matrix of scalars; or an unknown. */
nh_value nh_as_matrix(nh_parser *parser, nh_value value, nh_place place);
/* As lists of its rows. */
nh_value nh_matrix_rows(nh_parser *parser, nh_value matrix, nh_value_kind kind);
/* These take anything that nh_as_matrix() does. */
nh_value nh_transpose(nh_parser *parser, nh_value value, nh_place place);
nh_value nh_matrix_product(nh_parser *parser, nh_value a, nh_value b, nh_place place);
nh_value nh_concatenate(nh_parser *parser, const nh_value *blocks, slong count, bool beside,
                        nh_place place);
nh_value nh_determinant(nh_parser *parser, nh_value value, nh_place place);
nh_value nh_minors(nh_parser *parser, nh_value value, slong size, nh_place place);
/* A row for each polynomial. */
nh_value nh_jacobian(nh_parser *parser, nh_value polynomials, nh_value variables, nh_place place);

/* How far the index at `position` of `count` can go. */
slong nh_extent_of_index(nh_value collection, slong position, slong count);
/* Each index is a whole number or a collection of them, as the language counts. */
nh_value nh_select(nh_parser *parser, nh_value collection, nh_value indices, nh_place place);
/* A copy with that entry replaced. */
nh_value nh_with_entry(nh_parser *parser, nh_value collection, nh_value indices, nh_value entry,
                       nh_place place);

/* `names` are strings. `coefficients` is a ring, which has no variables if it is a field. */
nh_value nh_new_ring(nh_parser *parser, nh_value coefficients, nh_value names, nh_place place);
nh_value nh_quotient_ring(nh_parser *parser, nh_value ring, nh_value relations, nh_place place);
/* Makes it the current ring, and lets the names of its variables stand for them. */
void nh_use_ring(nh_parser *parser, nh_value ring);
/* The ring that the value's variables belong to, or `otherwise` if none does. */
nh_object *nh_ring_of(nh_parser *parser, nh_value value, nh_object *otherwise);
/* By the names of the variables. Those that the ring lacks become 0 if `forgets`. */
nh_value nh_move_to_ring(nh_parser *parser, nh_value value, nh_value ring, bool forgets);
/* A root of this polynomial in `variable`, which must be irreducible. It is to be called `name`. */
nh_value nh_generator_of_field(nh_parser *parser, const char *name, nh_value polynomial,
                               nh_value variable, nh_place place);
bool nh_refuse_characteristic(nh_parser *parser, nh_place place);

#endif
