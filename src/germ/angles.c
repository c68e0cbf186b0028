#include "germ/angles.h"

/* A multiple adds twice as much to the degree, so past this one it is better left unrelated. */
#define MOST_MULTIPLE 64

static bool find_ratio(fmpq_t ratio, nh_field *field, const void *a, const void *b)
{
    void *quotient = nh_scalars_new(field, 1);
    field->ops->inv(field, quotient, b);
    field->ops->mul(field, quotient, quotient, a);
    fmpq_poly_t element;
    fmpq_poly_init(element);
    nh_scalar_get_element(field, element, quotient);
    fmpq_poly_get_coeff_fmpq(ratio, element, 0);
    const bool rational = element->length == 1;
    fmpq_poly_clear(element);
    nh_scalars_free(field, quotient, 1);
    return rational;
}

static bool join(nh_angle *angle, const fmpq_t ratio)
{
    fmpq *unit = _fmpq_vec_init(3), *largest = unit + 1, *multiple = unit + 2;
    fmpq_gcd(unit, angle->unit, ratio);
    fmpq_abs(largest, ratio);
    if (fmpq_cmp(largest, angle->largest) < 0)
        fmpq_set(largest, angle->largest);
    fmpq_div(multiple, largest, unit);
    const bool fits = fmpz_cmp_si(fmpq_numref(multiple), MOST_MULTIPLE) <= 0;
    if (fits) {
        fmpq_swap(angle->unit, unit);
        fmpq_swap(angle->largest, largest);
        angle->term_count++;
    }
    _fmpq_vec_clear(unit, 3);
    return fits;
}

void nh_angles_add(nh_angles *angles, slong step, bool exponent, slong base,
                   const void *coefficient)
{
    nh_field *field = angles->field;
    NH_GROW(angles->terms, angles->term_capacity, angles->term_count + 1);
    nh_angle_term *term = angles->terms + angles->term_count++;
    term->step = step;
    fmpq_init(term->ratio);
    for (term->angle = 0; term->angle < angles->count; term->angle++) {
        nh_angle *angle = angles->items + term->angle;
        if (angle->base == base && angle->exponent == exponent &&
            find_ratio(term->ratio, field, coefficient, angle->scale) && join(angle, term->ratio))
            return;
    }
    NH_GROW(angles->items, angles->capacity, angles->count + 1);
    nh_angle *angle = angles->items + angles->count++;
    *angle = (nh_angle){base, exponent, .scale = nh_scalars_map(field, field, coefficient, 1)};
    fmpq_init(angle->unit);
    fmpq_init(angle->largest);
    fmpq_one(term->ratio);
    join(angle, term->ratio);
}

slong nh_angles_multiple(const nh_angles *angles, const nh_angle_term *term)
{
    fmpq_t quotient;
    fmpq_init(quotient);
    fmpq_div(quotient, term->ratio, angles->items[term->angle].unit);
    const slong multiple = fmpz_get_si(fmpq_numref(quotient));
    fmpq_clear(quotient);
    return multiple;
}

void nh_angles_clear(nh_angles *angles)
{
    for (nh_angle *angle = angles->items; angle < angles->items + angles->count; angle++) {
        nh_scalars_free(angles->field, angle->scale, 1);
        fmpq_clear(angle->unit);
        fmpq_clear(angle->largest);
    }
    for (slong k = 0; k < angles->term_count; k++)
        fmpq_clear(angles->terms[k].ratio);
    nh_free(angles->items);
    nh_free(angles->terms);
}
