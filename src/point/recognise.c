#include "point/recognise.h"

#include <math.h>

#include <flint/fmpz_lll.h>
#include <flint/fmpz_mat.h>
#include <flint/fmpz_poly_factor.h>

#include "number_field/tower.h"

enum {
    SPARE_BITS = 16,
    BITS_A_DEGREE = 96,
    /* Along a curve or surface of points that are alike, the refined point keeps the digits that it
     * was given, and a long decimal is not worth calling exact. */
    UNPINNED_HEIGHT = 20,
    UNPINNED_DEGREE = 4
};

typedef struct {
    nh_chart *chart;
    nh_tower tower;
    slong degree, bits;
    slong height; /* the most bits in an integer of a relation */
} recognition;

/* Whether so many integers of this height say much less than the bits that they explain. */
static bool is_convincing(const recognition *work, slong count, slong height)
{
    return height <= work->height && count * height + SPARE_BITS <= 3 * work->bits / 4;
}

static bool recognise_rational(fmpq_t value, const recognition *work, const arb_t ball)
{
    fmpq_zero(value);
    if (arb_contains_zero(ball))
        return true;
    arf_t end;
    fmpq_t low, high;
    arf_init(end);
    fmpq_init(low);
    fmpq_init(high);
    arb_get_lbound_arf(end, ball, ARF_PREC_EXACT);
    arf_get_fmpq(low, end);
    arb_get_ubound_arf(end, ball, ARF_PREC_EXACT);
    arf_get_fmpq(high, end);
    fmpq_simplest_between(value, low, high);
    arf_clear(end);
    fmpq_clear(low);
    fmpq_clear(high);
    const slong numerator = (slong)fmpz_bits(fmpq_numref(value));
    const slong denominator = (slong)fmpz_bits(fmpq_denref(value));
    return is_convincing(work, 2, (numerator + denominator + 1) / 2) && denominator <= work->height;
}

/* Small integers that combine `numbers` to a ball around 0, by LLL. */
static bool find_relation(fmpz *relation, const recognition *work, acb_srcptr numbers, slong count)
{
    slong scale = WORD_MAX;
    for (slong k = 0; k < count; k++) {
        const slong size = nh_size_exponent(nh_length(numbers + k, 1));
        if (!acb_is_exact(numbers + k))
            scale = FLINT_MIN(scale, acb_rel_accuracy_bits(numbers + k) - size);
    }
    scale = FLINT_MIN(scale, 2 * work->bits) - SPARE_BITS;
    fmpz_mat_t lattice;
    fmpz_mat_init(lattice, count, count + 2);
    acb_t scaled;
    acb_init(scaled);
    for (slong k = 0; k < count; k++) {
        acb_mul_2exp_si(scaled, numbers + k, scale);
        fmpz_one(fmpz_mat_entry(lattice, k, k));
        arf_get_fmpz(fmpz_mat_entry(lattice, k, count), arb_midref(acb_realref(scaled)),
                     ARF_RND_NEAR);
        arf_get_fmpz(fmpz_mat_entry(lattice, k, count + 1), arb_midref(acb_imagref(scaled)),
                     ARF_RND_NEAR);
    }
    fmpz_lll_t settings;
    fmpz_lll_context_init(settings, 0.75, 0.51, Z_BASIS, APPROX);
    fmpz_lll(lattice, NULL, settings);
    acb_zero(scaled);
    for (slong k = 0; k < count; k++) {
        fmpz_set(relation + k, fmpz_mat_entry(lattice, 0, k));
        acb_addmul_fmpz(scaled, numbers + k, relation + k, 4 * work->bits);
    }
    const bool found = acb_contains_zero(scaled) && !_fmpz_vec_is_zero(relation, count) &&
                       is_convincing(work, count, labs(_fmpz_vec_max_bits(relation, count)));
    acb_clear(scaled);
    fmpz_mat_clear(lattice);
    return found;
}

/* As a combination of the powers of the field's generator. */
static bool recognise_in_field(fmpq_poly_t element, const recognition *work, const acb_t ball)
{
    const slong degree = nh_number_field_degree(work->tower.field);
    if (degree == 1)
        return false;
    acb_ptr numbers = _acb_vec_init(degree + 1);
    fmpz *relation = _fmpz_vec_init(degree + 1);
    fmpq_poly_zero(element);
    fmpq_poly_set_coeff_si(element, 1, 1);
    nh_number_field_embed(numbers + degree, work->tower.field, element, 2 * work->bits);
    _acb_vec_set_powers(numbers, numbers + degree, degree, 2 * work->bits);
    acb_neg(numbers + degree, ball);
    const bool found =
        find_relation(relation, work, numbers, degree + 1) && !fmpz_is_zero(relation + degree);
    fmpq_poly_zero(element);
    for (slong k = 0; found && k < degree; k++)
        fmpq_poly_set_coeff_fmpz(element, k, relation + k);
    if (found)
        fmpq_poly_scalar_div_fmpz(element, element, relation + degree);
    _acb_vec_clear(numbers, degree + 1);
    _fmpz_vec_clear(relation, degree + 1);
    return found;
}

/* A polynomial that vanishes at the ball; it need not be irreducible. */
static bool recognise_algebraic(fmpz *polynomial, const recognition *work, const acb_t ball)
{
    acb_ptr powers = _acb_vec_init(work->degree + 1);
    _acb_vec_set_powers(powers, ball, work->degree + 1, 2 * work->bits);
    const bool found = find_relation(polynomial, work, powers, work->degree + 1);
    _acb_vec_clear(powers, work->degree + 1);
    return found;
}

/* The place of the number in the tower, or -1. */
static slong adjoin(recognition *work, const fmpz *polynomial, slong length, const acb_t ball)
{
    while (fmpz_is_zero(polynomial + length - 1))
        length--;
    fmpq_poly_struct *coeffs = NH_NEW(fmpq_poly_struct, length);
    for (slong k = 0; k < length; k++) {
        fmpq_poly_init(coeffs + k);
        fmpq_poly_set_fmpz(coeffs + k, polynomial + k);
    }
    slong place = -1;
    if (nh_tower_root(&place, &work->tower, work->chart->env, coeffs, length, ball) != NH_OK)
        place = -1;
    for (slong k = 0; k < length; k++)
        fmpq_poly_clear(coeffs + k);
    nh_free(coeffs);
    return place;
}

/* re + im*I, where im is not 0. */
static slong adjoin_gaussian(recognition *work, const fmpq_t re, const fmpq_t im)
{
    const fmpz unit_polynomial[] = {1, 0, 1};
    acb_t unit;
    acb_init(unit);
    acb_onei(unit);
    slong place = adjoin(work, unit_polynomial, 3, unit);
    acb_clear(unit);
    if (place < 0)
        return place;
    fmpq_poly_t element;
    fmpq_poly_init(element);
    fmpq_poly_scalar_mul_fmpq(element, work->tower.values + place, im);
    fmpq_poly_add_fmpq(element, element, re);
    place = nh_tower_keep(&work->tower, element);
    fmpq_poly_clear(element);
    return place;
}

static slong recognise_number(recognition *work, const acb_t ball)
{
    fmpq_t re, im;
    fmpq_poly_t element;
    fmpq_init(re);
    fmpq_init(im);
    fmpq_poly_init(element);
    fmpz *polynomial = _fmpz_vec_init(work->degree + 1);
    slong place = -1;
    if (recognise_rational(re, work, acb_realref(ball)) &&
        recognise_rational(im, work, acb_imagref(ball))) {
        fmpq_poly_set_fmpq(element, re);
        place =
            fmpq_is_zero(im) ? nh_tower_keep(&work->tower, element) : adjoin_gaussian(work, re, im);
    } else if (work->degree > 1 && recognise_in_field(element, work, ball)) {
        place = nh_tower_keep(&work->tower, element);
    } else if (work->degree > 1 && recognise_algebraic(polynomial, work, ball)) {
        place = adjoin(work, polynomial, work->degree + 1, ball);
    }
    _fmpz_vec_clear(polynomial, work->degree + 1);
    fmpq_poly_clear(element);
    fmpq_clear(re);
    fmpq_clear(im);
    return place;
}

static bool lies_in(const nh_germ *germ, acb_srcptr balls, slong bits)
{
    acb_t value;
    acb_init(value);
    bool inside = germ->point != NULL;
    for (slong i = 0; inside && i < germ->nvars; i++) {
        nh_scalar_get_acb(germ->field, value, nh_scalar_at(germ->field, germ->point, i), 2 * bits);
        inside = acb_overlaps(value, balls + i);
    }
    acb_clear(value);
    return inside;
}

/* A candidate that fails is no error. */
static nh_status verify(nh_germ *germ, const recognition *work, const slong *places,
                        acb_srcptr balls)
{
    const nh_chart *chart = work->chart;
    fmpq_poly_struct *coordinates = NH_NEW(fmpq_poly_struct, chart->nvars);
    for (slong i = 0; i < chart->nvars; i++)
        coordinates[i] = work->tower.values[places[i]];
    const nh_status status = nh_model_germ_algebraic(
        germ, chart->env, chart->equations->family.model, work->tower.field, coordinates);
    nh_free(coordinates);
    if (status != NH_OK || !lies_in(germ, balls, work->bits))
        nh_germ_clear(germ);
    return nh_env_check(chart->env);
}

static nh_status recognise_at(nh_germ *germ, recognition *work, nh_zero *zero)
{
    nh_chart *chart = work->chart;
    acb_ptr balls = _acb_vec_init(chart->nvars);
    slong *places = NH_NEW(slong, chart->nvars), count = 0;
    nh_tower_init(&work->tower, nh_model_number_field(chart->equations->family.model));
    nh_status status = nh_sharpen(zero, chart, work->bits);
    nh_zero_balls(balls, zero, chart, 0);
    for (; status == NH_OK && count < chart->nvars; count++) {
        places[count] = recognise_number(work, balls + count);
        if (places[count] < 0)
            break;
        status = nh_env_check(chart->env);
    }
    if (status == NH_OK && count == chart->nvars)
        status = verify(germ, work, places, balls);
    nh_tower_clear(&work->tower);
    nh_free(places);
    _acb_vec_clear(balls, chart->nvars);
    return status;
}

nh_status nh_recognise(nh_germ *germ, nh_chart *chart, nh_zero *zero, slong degree)
{
    const bool pinned = zero->codimension == chart->nvars;
    const slong height = nh_model_coefficients(chart->equations->family.model)->height;
    recognition work = {.chart = chart, .height = pinned ? WORD_MAX : UNPINNED_HEIGHT};
    for (work.degree = 1; work.degree <= degree && !germ->field; work.degree *= 2) {
        if (!pinned && work.degree > UNPINNED_DEGREE)
            break;
        work.bits = zero->accuracy;
        if (work.degree > 1)
            work.bits = FLINT_MAX(work.bits, work.degree * BITS_A_DEGREE + 4 * height);
        NH_TRY(recognise_at(germ, &work, zero));
    }
    return NH_OK;
}
