/* The one expression parser. Functions that return a tree give NULL on failure. */
#ifndef NH_READ_PARSE_H
#define NH_READ_PARSE_H

#include "read/scan.h"

nh_expr *nh_parse_expression(nh_parser *parser);
/* An expression, or two with = or == between them. */
nh_expr *nh_parse_equation(nh_parser *parser);
/* One real number with its sign, as solvers print them. */
nh_expr *nh_parse_real(nh_parser *parser);

/* Counts `weight` nodes towards the limit. */
bool nh_charge(nh_parser *parser, slong weight);
nh_expr *nh_node(nh_parser *parser, nh_expr_kind kind, nh_place place);
nh_expr *nh_integer_node(nh_parser *parser, slong value, nh_place place);
/* These take over their arguments, even on failure. A NULL argument gives NULL. */
nh_expr *nh_attach(nh_parser *parser, nh_expr *expr, nh_expr *argument);
nh_expr *nh_unary(nh_parser *parser, nh_expr_kind kind, nh_place place, nh_expr *argument);
nh_expr *nh_binary(nh_parser *parser, nh_expr_kind kind, nh_place place, nh_expr *a, nh_expr *b);
nh_expr *nh_complex(nh_parser *parser, nh_place place, nh_expr *real, nh_expr *imaginary);

/* Saves the modes that a bracket suspends, and guards the depth. */
typedef struct {
    nh_place place;
    bool multiline, spaced, wraps;
    char closer;
} nh_bracket;

/* Takes the bracket or quote that stands here. nh_close() must follow, even on failure. */
nh_bracket nh_open(nh_parser *parser);
bool nh_close(nh_parser *parser, nh_bracket bracket);

/* The parts of an expression, each of which starts just here. */
nh_expr *nh_parse_literal(nh_parser *parser);
nh_expr *nh_parse_named(nh_parser *parser);
/* Singular's and Macaulay2's 3/4x2y. NULL without a failure if the text here is not of that form.
 */
nh_expr *nh_parse_short_monomial(nh_parser *parser);
/* The value of the name in parser->name, which stood at `place`. */
nh_expr *nh_resolve(nh_parser *parser, nh_place place);
nh_symbol *nh_new_variable(nh_parser *parser, const char *name, nh_place place);
bool nh_is_function(const char *name);

/* Refuses what has two readings when the variables were not declared, such as xy beside x. */
bool nh_check_found_names(nh_parser *parser, bool may_hold_prose);

/* The value of a small polynomial in variable 0 with rational coefficients; false for any other. */
bool nh_expr_get_fmpq_poly(fmpq_poly_t value, const nh_expr *expr);

#endif
