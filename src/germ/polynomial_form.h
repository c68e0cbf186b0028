/* Polynomial equations with the same corners as analytic ones, where some can be found. Then every
 * stopping theorem applies: see doc/analytic.md. */
#ifndef NH_GERM_POLYNOMIAL_FORM_H
#define NH_GERM_POLYNOMIAL_FORM_H

#include "germ/germ.h"

typedef struct {
    nh_germ germ; /* with no extras */
    /* So many variables stand for roots. They come before the others, and are corners. */
    slong roots;
    char **names;
} nh_polynomial_form;

/* Of the equations of an exact germ, whose names it borrows. False if none is found. */
bool nh_polynomial_form_init(nh_polynomial_form *form, nh_env *env, const nh_germ *germ);
/* After either result. */
void nh_polynomial_form_clear(nh_polynomial_form *form);

#endif
