/* Expressions as the native file takes them. They keep their form, since how a decimal is written
 * says how good it is. */
#ifndef NH_EXPR_SPELL_H
#define NH_EXPR_SPELL_H

#include "expr/expr.h"

typedef struct nh_speller {
    nh_text *text;
    slong limit;        /* on its length; writing stops soon after, with the text unfinished */
    char *const *names; /* of the variables */
    /* Optional: the name to write for a constant, or NULL. */
    const char *(*name_of)(const void *context, const nh_expr *expr);
    const void *context;
    bool unit_taken, pi_taken; /* I or pi names something else */
    bool definitions;          /* tan and its like are written as what defines them */
    bool in_root;
} nh_speller;

void nh_spell(nh_speller *out, const nh_expr *expr);
/* The same, but never as its own name. */
void nh_spell_form(nh_speller *out, const nh_expr *expr);
/* For a message: the expression, or the function whose definition it is part of, cut short. */
char *nh_expr_excerpt(const nh_expr *expr, char *const *names);

#endif
