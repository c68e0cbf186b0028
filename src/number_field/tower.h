/* A number field that grows by one root at a time, and keeps a primitive element. */
#ifndef NH_NUMBER_FIELD_TOWER_H
#define NH_NUMBER_FIELD_TOWER_H

#include "number_field/number_field.h"

/* A number that was adjoined: values[value] is the root in `ball` of `polynomial`. */
typedef struct {
    nh_number_field *number;
    slong value;
} nh_adjoined;

typedef struct {
    nh_number_field *field; /* of degree 1 at first */
    /* Elements, known by position. They are rewritten whenever the field grows. */
    fmpq_poly_struct *values;
    slong count, capacity;
    nh_adjoined *adjoined;
    slong adjoined_count, adjoined_capacity;
} nh_tower;

/* Starts from a copy of `base` (NULL for Q), whose generator is values[0]. */
void nh_tower_init(nh_tower *tower, const nh_number_field *base);
void nh_tower_clear(nh_tower *tower);
/* Keeps a copy of an element of the present field, and returns its position. */
slong nh_tower_keep(nh_tower *tower, const fmpq_poly_t element);

/* Each sets *value to the position of a new number. Past a limit the status is NH_EINPUT, with a
 * message that names no place, and the tower stays usable. */

/* The generator of another field. Quadratic numbers are spelled with sqrt and I. */
nh_status nh_tower_join(slong *value, nh_tower *tower, nh_env *env, const nh_number_field *other);
/* The principal `index`-th root of values[radicand]. */
nh_status nh_tower_radical(slong *value, nh_tower *tower, nh_env *env, slong radicand, slong index);
/* The root of the sum of coeffs[k] * t^k that `near` singles out: every other root is at least
 * twice as far from its midpoint, and outside the ball. The coefficients are elements of the
 * present field, and the polynomial may be reducible. */
nh_status nh_tower_root(slong *value, nh_tower *tower, nh_env *env, const fmpq_poly_struct *coeffs,
                        slong length, const acb_t near);

#endif
