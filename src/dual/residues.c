#include "dual/residues.h"

#include "base/parallel.h"
#include "field/cost.h"
#include "field/primes.h"

/* A fraction must be this much shorter than the modulus, or it is taken for chance. */
#define SPARE_BITS 24

struct nh_image {
    ulong prime;
    ulong *values; /* of the terms known by then */
    slong count;
};

void nh_residues_init(nh_residues *residues, nh_order order)
{
    *residues = (nh_residues){
        .order = order, .leads = {.nvars = order.nvars}, .terms = {.nvars = order.nvars + 1}};
}

void nh_residues_clear(nh_residues *residues)
{
    for (slong i = 0; i < residues->count; i++)
        nh_free(residues->images[i].values);
    nh_free(residues->images);
    nh_monomials_clear(&residues->leads);
    nh_monomials_clear(&residues->terms);
    nh_residues_init(residues, residues->order);
}

/* Negative if the new image is the luckier. */
static int compare_luck(const nh_residues *residues, const nh_system *image)
{
    const nh_monomials *leads = &residues->leads;
    for (slong k = 0; k < image->count && k < leads->count; k++) {
        const int sign =
            nh_monomial_compare(image->polys[k].exps, nh_monomials_at(leads, k), residues->order);
        if (sign != 0)
            return sign;
    }
    return (image->count < leads->count) - (image->count > leads->count);
}

void nh_residues_add(nh_residues *residues, const nh_system *image)
{
    const slong n = residues->order.nvars;
    const int luck = compare_luck(residues, image);
    if (luck > 0)
        return;
    if (luck < 0)
        nh_residues_clear(residues);
    slong count = 0;
    const nmod_t *moduli = nh_field_moduli(&count, image->ring.field);
    NH_GROW(residues->images, residues->capacity, residues->count + count);
    struct nh_image *added = residues->images + residues->count;
    residues->count += count;
    for (slong i = 0; i < count; i++)
        added[i] = (struct nh_image){moduli[i].n, NULL, 0};
    nh_exp *term = NH_NEW(nh_exp, n + 1);
    for (slong k = 0; k < image->count; k++) {
        const nh_poly *f = &image->polys[k];
        nh_monomials_add(&residues->leads, f->exps);
        term[n] = (nh_exp)k;
        for (slong t = 0; t < f->length; t++) {
            memcpy(term, nh_poly_monomial(image->ring, f, t), (size_t)n * sizeof *term);
            const slong number = nh_monomials_add(&residues->terms, term);
            for (slong i = 0; i < count; i++) {
                NH_GROW(added[i].values, added[i].count, residues->terms.count);
                added[i].values[number] = ((const ulong *)nh_poly_coeff(image->ring, f, t))[i];
            }
        }
    }
    nh_free(term);
}

typedef struct {
    const nh_residues *residues;
    nh_env *env;
    fmpz_comb_t comb;
    fmpz_t modulus;
    fmpq *fractions;
    _Atomic slong failed; /* a term, or -1 */
} reconstruction;

/* Neighbours mostly share a denominator, and a numerator alone needs no Euclidean algorithm. */
static bool find_fraction(fmpq_t fraction, fmpz_t denominator, const fmpz_t residue,
                          const fmpz_t modulus)
{
    const slong room = (slong)fmpz_bits(modulus) - SPARE_BITS;
    fmpz *numerator = fmpq_numref(fraction);
    fmpz_mul(numerator, residue, denominator);
    fmpz_smod(numerator, numerator, modulus);
    if ((slong)fmpz_bits(numerator) < room) {
        fmpz_set(fmpq_denref(fraction), denominator);
        fmpq_canonicalise(fraction);
        return true;
    }
    if (!fmpq_reconstruct_fmpz(fraction, residue, modulus) ||
        (slong)(fmpz_bits(numerator) + fmpz_bits(fmpq_denref(fraction))) >= room)
        return false;
    fmpz_lcm(denominator, denominator, fmpq_denref(fraction));
    if (2 * (slong)fmpz_bits(denominator) > room)
        fmpz_set(denominator, fmpq_denref(fraction));
    return true;
}

static void reconstruct_range(reconstruction *work, slong first, slong end)
{
    const nh_residues *residues = work->residues;
    ulong *values = NH_NEW(ulong, residues->count);
    fmpz_comb_temp_t scratch;
    fmpz_comb_temp_init(scratch, work->comb);
    fmpz_t residue, denominator;
    fmpz_init(residue);
    fmpz_init_set_ui(denominator, 1);
    for (slong t = first; t < end && work->failed < 0; t++) {
        for (slong i = 0; i < residues->count; i++)
            values[i] = t < residues->images[i].count ? residues->images[i].values[t] : 0;
        fmpz_multi_CRT_ui(residue, values, work->comb, scratch, 0);
        if (nh_env_check(work->env) != NH_OK ||
            !find_fraction(work->fractions + t, denominator, residue, work->modulus))
            work->failed = t;
    }
    fmpz_clear(residue);
    fmpz_clear(denominator);
    fmpz_comb_temp_clear(scratch);
    nh_free(values);
}

#define RANGE 64

/* From the end, where the largest fractions tend to be. */
static void reconstruct_share(void *context, slong index, int worker)
{
    (void)worker;
    reconstruction *work = context;
    const slong end = work->residues->terms.count - index * RANGE;
    if (work->failed < 0)
        reconstruct_range(work, FLINT_MAX(end - RANGE, 0), end);
}

static void assemble(nh_system *basis, const nh_residues *residues, fmpq *fractions)
{
    const slong first = basis->count;
    for (slong k = 0; k < residues->leads.count; k++)
        nh_system_push(basis);
    for (slong t = 0; t < residues->terms.count; t++) {
        const nh_exp *term = nh_monomials_at(&residues->terms, t);
        if (!fmpq_is_zero(fractions + t))
            fmpq_swap(
                nh_poly_push(basis->ring, &basis->polys[first + term[basis->ring.nvars]], term),
                fractions + t);
    }
}

bool nh_residues_reconstruct(nh_system *basis, nh_residues *residues)
{
    if (residues->count == 0)
        return false;
    const slong terms = residues->terms.count;
    reconstruction work = {.residues = residues,
                           .env = basis->ring.field->env,
                           .fractions = _fmpq_vec_init(terms + 1),
                           .failed = -1};
    ulong *primes = NH_NEW(ulong, residues->count);
    fmpz_init_set_ui(work.modulus, 1);
    for (slong i = 0; i < residues->count; i++) {
        primes[i] = residues->images[i].prime;
        fmpz_mul_ui(work.modulus, work.modulus, primes[i]);
    }
    fmpz_comb_init(work.comb, primes, residues->count);
    reconstruct_range(&work, residues->hardest, FLINT_MIN(residues->hardest + 1, terms));
    nh_parallel_for(work.env, (terms + RANGE - 1) / RANGE, reconstruct_share, &work);
    /* A failure mostly comes at the first term tried. */
    nh_field_spend(basis->ring.field, (double)(work.failed < 0 ? terms : 10) *
                                          nh_gcd_cost((double)residues->count) / 2);
    if (work.failed < 0)
        assemble(basis, residues, work.fractions);
    else
        residues->hardest = work.failed;
    fmpz_comb_clear(work.comb);
    fmpz_clear(work.modulus);
    _fmpq_vec_clear(work.fractions, terms + 1);
    nh_free(primes);
    return work.failed < 0;
}
