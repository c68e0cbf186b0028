#include "linalg/exact_matrix.h"

#include <flint/fmpq_mat.h>
#include <flint/fmpz_mat.h>
#include <flint/nmod_mat.h>

/* Bits kept below the last, where a disturbance is spelled out. */
#define DISTURBANCE_BITS 16

void nh_exact_mat_clear(nh_exact_mat *matrix)
{
    for (slong k = 0; k < matrix->count; k++) {
        fmpq_clear(matrix->entries[k].re);
        fmpq_clear(matrix->entries[k].im);
    }
    nh_free(matrix->entries);
    *matrix = (nh_exact_mat){0};
}

nh_exact_entry *nh_exact_mat_push(nh_exact_mat *matrix, slong row, slong col)
{
    NH_GROW(matrix->entries, matrix->capacity, matrix->count + 1);
    nh_exact_entry *entry = matrix->entries + matrix->count++;
    entry->row = row;
    entry->col = col;
    fmpq_init(entry->re);
    fmpq_init(entry->im);
    return entry;
}

slong nh_exact_mat_height(const nh_exact_mat *matrix)
{
    ulong height = 0;
    for (slong k = 0; k < matrix->count; k++) {
        height = FLINT_MAX(height, fmpq_height_bits(matrix->entries[k].re));
        height = FLINT_MAX(height, fmpq_height_bits(matrix->entries[k].im));
    }
    return (slong)height;
}

slong nh_exact_mat_denominator_bits(const nh_exact_mat *matrix)
{
    fmpz *multiples = _fmpz_vec_init(matrix->rows + 1);
    slong bits = 0;
    for (slong k = 0; k < matrix->count; k++) {
        const nh_exact_entry *entry = matrix->entries + k;
        fmpz *multiple = multiples + entry->row;
        if (fmpz_is_zero(multiple))
            fmpz_one(multiple);
        fmpz_lcm(multiple, multiple, fmpq_denref(entry->re));
        fmpz_lcm(multiple, multiple, fmpq_denref(entry->im));
        if (!fmpz_is_one(multiple))
            bits = FLINT_MAX(bits, (slong)fmpz_bits(multiple));
    }
    _fmpz_vec_clear(multiples, matrix->rows + 1);
    return bits;
}

static void round_part(mpfr_ptr x, const fmpq_t exact, uint64_t *seed)
{
    if (fmpq_is_zero(exact))
        return;
    fmpq_get_mpfr(x, exact, MPFR_RNDN);
    if (!seed)
        return;
    MPFR_DECL_INIT(change, 64);
    const long steps = (long)(nh_random(seed) >> (63 - DISTURBANCE_BITS)) - (1 << DISTURBANCE_BITS);
    mpfr_set_si_2exp(change, steps, mpfr_get_exp(x) - mpfr_get_prec(x), MPFR_RNDN);
    mpfr_add(x, x, change, MPFR_RNDN);
}

nh_status nh_exact_mat_round(nh_mat *rounded, nh_env *env, const nh_exact_mat *matrix, slong prec,
                             bool disturbed)
{
    NH_TRY(nh_mat_init(rounded, env, matrix->rows, matrix->cols,
                       prec + (disturbed ? DISTURBANCE_BITS : 0)));
    for (slong k = 0; k < matrix->count; k++) {
        /* By position, so that the order of the entries in a file makes no difference. */
        const nh_exact_entry *entry = matrix->entries + k;
        uint64_t seed = (uint64_t)(entry->row * matrix->cols + entry->col) + ((uint64_t)prec << 40);
        mpc_ptr value = nh_mat_at(rounded, entry->row, entry->col);
        round_part(mpc_realref(value), entry->re, disturbed ? &seed : NULL);
        round_part(mpc_imagref(value), entry->im, disturbed ? &seed : NULL);
    }
    return NH_OK;
}

static bool reduce_part(ulong *image, const fmpq_t exact, nmod_t mod)
{
    const ulong denominator = fmpz_fdiv_ui(fmpq_denref(exact), mod.n);
    if (denominator != 0)
        *image = nmod_div(fmpz_fdiv_ui(fmpq_numref(exact), mod.n), denominator, mod);
    return denominator != 0;
}

/* False if the prime, which is 1 modulo 4, divides a denominator. */
static bool rank_modulo(slong *rank, const nh_exact_mat *matrix, ulong prime)
{
    nmod_mat_t image;
    nmod_mat_init(image, matrix->rows, matrix->cols, prime);
    const ulong unit = n_sqrtmod(prime - 1, prime);
    bool reduced = true;
    for (slong k = 0; k < matrix->count && reduced; k++) {
        const nh_exact_entry *entry = matrix->entries + k;
        ulong re = 0, im = 0;
        reduced =
            reduce_part(&re, entry->re, image->mod) && reduce_part(&im, entry->im, image->mod);
        nmod_mat_entry(image, entry->row, entry->col) =
            nmod_add(re, nmod_mul(im, unit, image->mod), image->mod);
    }
    if (reduced)
        *rank = nmod_mat_rank(image);
    nmod_mat_clear(image);
    return reduced;
}

nh_status nh_exact_mat_modular_rank(slong *rank, nh_env *env, const nh_exact_mat *matrix)
{
    NH_TRY(nh_env_reserve(env, 24 * (double)matrix->rows * (double)matrix->cols, "a modular rank"));
    /* Seeded by the entries, so that no one prime is the unlucky one for every file. */
    uint64_t seed = 0;
    for (slong k = 0; k < matrix->count; k++)
        seed += fmpz_fdiv_ui(fmpq_numref(matrix->entries[k].re), UWORD_MAX) +
                fmpz_fdiv_ui(fmpq_numref(matrix->entries[k].im), UWORD_MAX);
    for (;;) {
        const ulong prime = nh_random(&seed) >> 6 << 2 | UWORD(1) << 59 | 1;
        if (n_is_prime(prime) && rank_modulo(rank, matrix, prime))
            return NH_OK;
    }
}

/* A complex matrix A + B i has half the rank of the real one [A -B; B A]. */
static void fill_real_form(fmpq_mat_t real, const nh_exact_mat *matrix, slong parts)
{
    for (slong k = 0; k < matrix->count; k++) {
        const nh_exact_entry *entry = matrix->entries + k;
        const slong row = parts * entry->row, col = parts * entry->col;
        fmpq_set(fmpq_mat_entry(real, row, col), entry->re);
        if (parts == 1)
            continue;
        fmpq_neg(fmpq_mat_entry(real, row, col + 1), entry->im);
        fmpq_set(fmpq_mat_entry(real, row + 1, col), entry->im);
        fmpq_set(fmpq_mat_entry(real, row + 1, col + 1), entry->re);
    }
}

nh_status nh_exact_mat_rank(slong *rank, nh_env *env, const nh_exact_mat *matrix)
{
    slong parts = 1;
    for (slong k = 0; k < matrix->count; k++)
        if (!fmpq_is_zero(matrix->entries[k].im))
            parts = 2;
    const slong rows = parts * matrix->rows, cols = parts * matrix->cols;
    const double entry_bytes = 64 + (double)nh_exact_mat_height(matrix);
    NH_TRY(nh_env_reserve(env, (double)rows * (double)cols * entry_bytes, "the exact rank"));
    NH_TRY(nh_env_check(env));

    fmpq_mat_t fractions;
    fmpz_mat_t integers;
    fmpq_mat_init(fractions, rows, cols);
    fmpz_mat_init(integers, rows, cols);
    fill_real_form(fractions, matrix, parts);
    fmpq_mat_get_fmpz_mat_rowwise(integers, NULL, fractions);
    fmpq_mat_clear(fractions);
    *rank = fmpz_mat_rank(integers) / parts;
    fmpz_mat_clear(integers);
    return NH_OK;
}
