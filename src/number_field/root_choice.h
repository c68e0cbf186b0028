/* Which root of a polynomial an approximation stands for. */
#ifndef NH_NUMBER_FIELD_ROOT_CHOICE_H
#define NH_NUMBER_FIELD_ROOT_CHOICE_H

#include "number_field/number_field.h"

#include <flint/fmpz_poly_factor.h>

/* `factors` are the irreducible ones of a rational multiple of f. Sets the number of one of them,
 * and a ball around just one of its roots: see nh_tower_root(). NH_EINPUT if there is no choice. */
nh_status nh_choose_root(slong *factor, acb_t root, nh_env *env, const fmpz_poly_factor_t factors,
                         const nh_relative *f, const acb_t near);

#endif
