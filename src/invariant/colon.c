#include "invariant/colon.h"

#include "dual/lift.h"
#include "dual/quotient.h"
#include "field/echelon.h"
#include "monomial/hilbert.h"
#include "monomial/ideal.h"
#include "poly/span.h"

/* (I : g) / I is the kernel of multiplication by g on R / I. */
typedef struct {
    nh_quotient quotient;
    const nh_poly *g;
    nh_monomials leads; /* of I and of the kernel elements so far */
    nh_system found;    /* those elements */
} annihilator;

/* Kernel vectors end with their lead monomial, since the columns run against the local order. */
static void keep_new_leads(annihilator *run, const nh_vec *kernel, slong count,
                           const nh_monomials *columns)
{
    for (slong k = count - 1; k >= 0; k--) {
        const nh_exp *lead = nh_monomials_at(columns, kernel[k].index[kernel[k].length - 1]);
        if (nh_ideal_divisor(&run->leads, lead) >= 0)
            continue;
        nh_monomials_add(&run->leads, lead);
        nh_poly_push_vec(run->found.ring, nh_system_push(&run->found), kernel + k, columns);
    }
}

/* The kernel within the span of the standard monomials with degrees from `low` to `high`. */
static nh_status add_kernel(annihilator *run, slong low, slong high)
{
    nh_field *field = run->found.ring.field;
    const nh_monomials *standard = &run->quotient.standard;
    nh_monomials columns;
    nh_monomials_init(&columns, standard->nvars);
    for (slong k = standard->count - 1; k >= 0; k--) {
        const slong degree = nh_monomial_degree(nh_monomials_at(standard, k), standard->nvars);
        if (degree >= low && degree <= high)
            nh_monomials_add(&columns, nh_monomials_at(standard, k));
    }
    nh_vec *products = NH_NEW(nh_vec, columns.count);
    nh_status status = NH_OK;
    for (slong k = 0; k < columns.count && status == NH_OK; k++)
        status =
            nh_quotient_product(products + k, &run->quotient, run->g, nh_monomials_at(&columns, k));
    if (status == NH_OK) {
        nh_vec *rows = nh_vecs_transpose(field, products, columns.count, standard->count);
        nh_lu lu;
        status = nh_factor(field, &lu, rows, standard->count, columns.count);
        if (status == NH_OK) {
            nh_vec *kernel = nh_lu_kernel(field, &lu, columns.count);
            keep_new_leads(run, kernel, columns.count - lu.rank, &columns);
            nh_vecs_free(field, kernel, columns.count - lu.rank);
        }
        nh_lu_clear(field, &lu);
        nh_vecs_free(field, rows, standard->count);
    }
    nh_vecs_free(field, products, columns.count);
    nh_monomials_clear(&columns);
    return status == NH_OK ? nh_field_status(field) : status;
}

static void annihilator_init(annihilator *run, const nh_system *system, nh_order order,
                             const nh_poly *g)
{
    nh_quotient_init(&run->quotient, system, order);
    run->g = g;
    nh_monomials_init(&run->leads, order.nvars);
    nh_system_init(&run->found, system->ring.field, order.nvars);
}

static void annihilator_clear(annihilator *run)
{
    nh_system_clear(&run->found);
    nh_monomials_clear(&run->leads);
    nh_quotient_clear(&run->quotient);
}

static nh_status isolated_colon(nh_system *colon, const nh_system *equations, const nh_poly *g,
                                slong nilpotency)
{
    annihilator run;
    annihilator_init(&run, equations, nh_local_order(equations->ring), g);
    nh_status status = nh_quotient_raise(&run.quotient, nilpotency);
    if (status == NH_OK)
        status = run.quotient.whole ? add_kernel(&run, 0, nilpotency) : NH_RETRY;
    nh_system_append_vanishing(colon, &run.found);
    annihilator_clear(&run);
    return status;
}

/* The Hilbert series times (1 - t)^nvars. */
static void full_numerator(fmpz_poly_t numerator, const nh_monomials *ideal)
{
    nh_hilbert series;
    fmpz_poly_t factor;
    nh_hilbert_init(&series);
    fmpz_poly_init(factor);
    nh_hilbert_of_ideal(&series, ideal);
    fmpz_poly_set_coeff_si(factor, 0, 1);
    fmpz_poly_set_coeff_si(factor, 1, -1);
    fmpz_poly_pow(factor, factor, (ulong)(ideal->nvars - series.dimension));
    fmpz_poly_mul(numerator, series.numerator, factor);
    fmpz_poly_clear(factor);
    nh_hilbert_clear(&series);
}

/* For a homogeneous J, t^deg(g) times the series of J : g is that of J less that of J + (g). */
static nh_status colon_numerator(fmpz_poly_t numerator, const annihilator *run,
                                 const nh_system *homogenized)
{
    const nh_ring ring = homogenized->ring;
    nh_system larger, basis;
    nh_system_init(&larger, ring.field, ring.nvars);
    nh_system_init(&basis, ring.field, ring.nvars);
    nh_system_append_vanishing(&larger, homogenized);
    nh_poly_set(ring, nh_system_push(&larger), run->g);
    const nh_status status = nh_homogeneous_basis(&basis, &larger, run->quotient.order);
    if (status == NH_OK) {
        nh_monomials leads;
        fmpz_poly_t subtrahend;
        nh_system_leads(&leads, &basis);
        fmpz_poly_init(subtrahend);
        full_numerator(numerator, &run->leads);
        full_numerator(subtrahend, &leads);
        fmpz_poly_sub(numerator, numerator, subtrahend);
        fmpz_poly_shift_right(numerator, numerator, nh_poly_degree(ring, run->g));
        fmpz_poly_clear(subtrahend);
        nh_monomials_clear(&leads);
    }
    nh_system_clear(&basis);
    nh_system_clear(&larger);
    return status;
}

/* The first degree in which the leads so far fall short of the colon ideal; -1 for none. */
static slong first_shortfall(const annihilator *run, const fmpz_poly_t wanted)
{
    fmpz_poly_t difference;
    fmpz_poly_init(difference);
    full_numerator(difference, &run->leads);
    fmpz_poly_sub(difference, difference, wanted);
    slong degree = fmpz_poly_is_zero(difference) ? -1 : 0;
    while (degree >= 0 && fmpz_is_zero(difference->coeffs + degree))
        degree++;
    fmpz_poly_clear(difference);
    return degree;
}

static nh_status homogeneous_colon(annihilator *run, const nh_system *homogenized)
{
    nh_staircase *staircase = run->quotient.staircase;
    while (!nh_staircase_settled(staircase))
        NH_TRY(nh_quotient_raise(&run->quotient, nh_staircase_degree(staircase) + 1));
    nh_monomials_set(&run->leads, nh_staircase_corners(staircase));

    fmpz_poly_t wanted;
    fmpz_poly_init(wanted);
    nh_status status = colon_numerator(wanted, run, homogenized);
    for (slong done = 0, degree; status == NH_OK && (degree = first_shortfall(run, wanted)) >= 0;
         done = degree) {
        const slong product_degree = degree + nh_poly_degree(homogenized->ring, run->g);
        status = degree > done ? nh_quotient_raise(&run->quotient, product_degree) : NH_RETRY;
        if (status == NH_OK)
            status = add_kernel(run, degree, degree);
    }
    fmpz_poly_clear(wanted);
    return status;
}

/* The colon of the homogenized generators by the homogenized g dehomogenizes to I : g. Any order
 * will do, and the reverse lexicographic one has its corners in the lowest degrees. */
static nh_status general_colon(nh_system *colon, const nh_poly *g)
{
    const nh_ring ring = colon->ring;
    nh_system homogenized;
    nh_system_homogenize(&homogenized, colon);
    nh_poly homogenized_g = {0};
    nh_poly_homogenize(ring, &homogenized_g, g);
    annihilator run;
    annihilator_init(&run, &homogenized, (nh_order){ring.nvars + 1, NH_TIE_REVLEX, false},
                     &homogenized_g);
    const nh_status status = homogeneous_colon(&run, &homogenized);
    for (slong k = 0; k < run.found.count; k++)
        nh_poly_dehomogenize(ring, nh_system_push(colon), run.found.polys + k);
    annihilator_clear(&run);
    nh_poly_clear(homogenized.ring, &homogenized_g);
    nh_system_clear(&homogenized);
    return status;
}

nh_status nh_colon(nh_system *colon, const nh_system *equations, const nh_poly *g, slong nilpotency)
{
    nh_system_append_vanishing(colon, equations);
    if (nh_poly_order(colon->ring, g) == 0)
        return NH_OK;
    return nilpotency >= 0 ? isolated_colon(colon, equations, g, nilpotency)
                           : general_colon(colon, g);
}
