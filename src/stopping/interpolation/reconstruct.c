#include "stopping/interpolation/reconstruct.h"

#include <flint/fmpz_lll.h>
#include <flint/fmpz_mat.h>

#include "dual/lift.h"
#include "field/cost.h"
#include "poly/span.h"
#include "stopping/interpolation/interpolate.h"

/* A residue passes for a number by chance once in 2 to this power. The proof that follows is exact,
 * so a wrong one only costs time. */
#define SURPLUS_BITS 24

/* The coefficients in their order, and then the image of the field's generator. */
typedef struct {
    fmpz *values;
    slong count;
    fmpz_t modulus;
} residues;

static bool reconstruct_fraction(fmpq_poly_t element, const fmpz_t residue, const fmpz_t modulus)
{
    fmpq_t fraction;
    fmpq_init(fraction);
    const bool found =
        fmpq_reconstruct_fmpz(fraction, residue, modulus) &&
        fmpz_bits(fmpq_numref(fraction)) + fmpz_bits(fmpq_denref(fraction)) + SURPLUS_BITS <=
            fmpz_bits(modulus);
    fmpq_poly_set_fmpq(element, fraction);
    fmpq_clear(fraction);
    return found;
}

/* The element (c_0 + c_1 a + ...) / q with that residue and the smallest integers, if they are
 * small enough to be no accident. */
static bool reconstruct_element(fmpq_poly_t element, const residues *known, slong position,
                                slong degree)
{
    if (degree == 1)
        return reconstruct_fraction(element, known->values + position, known->modulus);
    fmpz_mat_t lattice;
    fmpz_mat_init(lattice, degree + 1, degree + 1);
    fmpz_set(fmpz_mat_entry(lattice, 0, 0), known->modulus);
    for (slong k = 1; k <= degree; k++) {
        fmpz *entry = fmpz_mat_entry(lattice, k, 0);
        fmpz_one(fmpz_mat_entry(lattice, k, k));
        fmpz_powm_ui(entry, known->values + known->count, (ulong)k, known->modulus);
        fmpz_neg(entry, entry);
    }
    fmpz_set(fmpz_mat_entry(lattice, degree, 0), known->values + position);
    fmpz_lll_t context;
    fmpz_lll_context_init_default(context);
    fmpz_lll(lattice, NULL, context);

    const fmpz *shortest = fmpz_mat_entry(lattice, 0, 0);
    const slong bits = labs(_fmpz_vec_max_bits(shortest, degree + 1)) + 1;
    const bool found = !fmpz_is_zero(shortest + degree) &&
                       bits * (degree + 1) + SURPLUS_BITS <= (slong)fmpz_bits(known->modulus);
    fmpq_poly_zero(element);
    for (slong k = 0; k < degree; k++)
        fmpq_poly_set_coeff_fmpz(element, k, shortest + k);
    if (found)
        fmpq_poly_scalar_div_fmpz(element, element, shortest + degree);
    fmpz_mat_clear(lattice);
    return found;
}

static void copy_terms(nh_system *exact, const nh_system *images)
{
    for (const nh_poly *image = images->polys; image < images->polys + images->count; image++) {
        nh_poly *f = nh_system_push(exact);
        for (slong t = 0; t < image->length; t++)
            nh_poly_push_monomial(exact->ring, f, nh_poly_monomial(images->ring, image, t));
    }
}

static bool reconstruct_all(nh_system *exact, const nh_system *images, const residues *known)
{
    const nh_ring ring = exact->ring;
    const nh_number_field *number_field = ring.field->number_field;
    const slong degree = number_field ? nh_number_field_degree(number_field) : 1;
    fmpq_poly_t element;
    fmpq_poly_init(element);
    bool found = true;
    for (slong k = 0, position = 0; k < images->count && found; k++) {
        nh_poly *f = nh_system_push(exact);
        for (slong t = 0; t < images->polys[k].length && found; t++) {
            void *scalar = nh_poly_push(ring, f, nh_poly_monomial(ring, images->polys + k, t));
            found = reconstruct_element(element, known, position++, degree);
            if (number_field)
                fmpq_poly_set(scalar, element);
            else
                fmpq_poly_get_coeff_fmpq(scalar, element, 0);
        }
    }
    fmpq_poly_clear(element);
    if (!found)
        nh_system_clear(exact);
    return found;
}

static void add_residues(residues *known, const nh_system *images)
{
    const nh_field *field = images->ring.field;
    fmpz *value = known->values;
    for (slong k = 0; k < images->count; k++)
        for (slong t = 0; t < images->polys[k].length; t++, value++)
            fmpz_CRT_ui(value, value, known->modulus, ((ulong *)images->polys[k].coeffs)[t],
                        field->mod.n, 0);
    fmpz_CRT_ui(value, value, known->modulus, field->generator_image, field->mod.n, 0);
    fmpz_mul_ui(known->modulus, known->modulus, field->mod.n);
}

nh_status nh_interpolate_like(nh_system *images, const nh_system *models, nh_staircase *staircase)
{
    const nh_ring ring = images->ring;
    nh_status status = NH_OK;
    for (slong k = 0; k < models->count && status == NH_OK; k++) {
        const nh_poly *model = models->polys + k;
        nh_monomials monomials = {.nvars = ring.nvars};
        for (slong t = model->length - 1; t >= 0; t--)
            nh_monomials_add(&monomials, nh_poly_monomial(ring, model, t));
        bool all = true;
        status = nh_vanishing_combinations(images, &all, staircase, &monomials);
        if (status == NH_OK && (images->count != k + 1 || images->polys[k].length != model->length))
            status = NH_RETRY;
        nh_monomials_clear(&monomials);
    }
    return status;
}

static nh_status add_prime(residues *known, const nh_system *models, const nh_germ *germ,
                           slong degree, uint64_t *seed)
{
    nh_field field, *first = models->ring.field;
    nh_field_init_modular(&field, first->env, germ->field, seed);
    nh_system terms, images;
    nh_system_init(&images, &field, germ->nvars);
    nh_staircase *staircase = NULL;
    nh_status status = nh_germ_terms(&terms, NULL, germ, &field, degree);
    if (status == NH_OK)
        status = nh_staircase_reach(&staircase, &terms, nh_local_order(terms.ring), degree);
    if (status == NH_OK)
        status = nh_interpolate_like(&images, models, staircase);
    if (status == NH_OK)
        add_residues(known, &images);
    nh_staircase_free(staircase);
    nh_system_clear(&images);
    nh_system_clear(&terms);
    const double work = (double)field.work;
    nh_field_clear(&field);
    return status == NH_OK ? nh_field_charge(first, work) : status;
}

nh_status nh_reconstruct_component(nh_system *exact, bool *terms_only, const nh_system *images,
                                   const nh_germ *germ, slong degree, double budget)
{
    const nh_field *field = images->ring.field;
    const slong before = field->work;
    residues known = {0};
    for (slong k = 0; k < images->count; k++)
        known.count += images->polys[k].length;
    known.values = _fmpz_vec_init(known.count + 1);
    fmpz_init_set_ui(known.modulus, 1);
    add_residues(&known, images);
    uint64_t seed = images->ring.field->mod.n;
    nh_status status = NH_OK;
    for (slong primes = 1; status == NH_OK && !reconstruct_all(exact, images, &known);) {
        *terms_only = (double)(field->work - before) * nh_unit_cost(field) >= budget;
        if (*terms_only) {
            copy_terms(exact, images);
            break;
        }
        for (const slong wanted = primes + 1 + primes / 2; primes < wanted && status == NH_OK;
             primes++)
            status = add_prime(&known, images, germ, degree, &seed);
    }
    fmpz_clear(known.modulus);
    _fmpz_vec_clear(known.values, known.count + 1);
    return status;
}
