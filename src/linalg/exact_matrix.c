#include "linalg/exact_matrix.h"

#include <flint/fmpq_mat.h>
#include <flint/fmpz_mat.h>
#include <flint/nmod_mat.h>

/* Bits kept below the last, where a disturbance is spelled out. */
#define DISTURBANCE_BITS 16
/* A power of ten has this many more bits than the entry that it scales. */
#define POWER_GUARD_BITS 64
/* The decimals of a file have few different numbers of places, and those lie together. */
#define POWERS_KEPT 16

static nh_exact_part *part_at(const nh_exact_mat *matrix, slong k)
{
    return matrix->entries[k / 2].parts + k % 2;
}

void nh_exact_mat_clear(nh_exact_mat *matrix)
{
    for (slong k = 0; k < 2 * matrix->count; k++)
        fmpq_clear(part_at(matrix, k)->fraction);
    nh_free(matrix->entries);
    *matrix = (nh_exact_mat){0};
}

nh_exact_entry *nh_exact_mat_push(nh_exact_mat *matrix, slong row, slong col)
{
    NH_GROW(matrix->entries, matrix->capacity, matrix->count + 1);
    nh_exact_entry *entry = matrix->entries + matrix->count++;
    *entry = (nh_exact_entry){.row = row, .col = col};
    fmpq_init(entry->parts[0].fraction);
    fmpq_init(entry->parts[1].fraction);
    return entry;
}

static void get_fraction(fmpq_t value, const nh_exact_part *part)
{
    fmpq_set_si(value, 1, 10);
    fmpq_pow_si(value, value, part->places);
    fmpq_mul(value, value, part->fraction);
}

slong nh_exact_mat_height(const nh_exact_mat *matrix)
{
    ulong height = 0;
    fmpq_t value;
    fmpq_init(value);
    for (slong k = 0; k < 2 * matrix->count; k++) {
        get_fraction(value, part_at(matrix, k));
        height = FLINT_MAX(height, fmpq_height_bits(value));
    }
    fmpq_clear(value);
    return (slong)height;
}

slong nh_exact_mat_denominator_bits(const nh_exact_mat *matrix)
{
    fmpz *multiples = _fmpz_vec_init(matrix->rows + 1);
    slong bits = 0;
    fmpq_t value;
    fmpq_init(value);
    for (slong k = 0; k < 2 * matrix->count; k++) {
        fmpz *multiple = multiples + matrix->entries[k / 2].row;
        if (fmpz_is_zero(multiple))
            fmpz_one(multiple);
        get_fraction(value, part_at(matrix, k));
        fmpz_lcm(multiple, multiple, fmpq_denref(value));
        if (!fmpz_is_one(multiple))
            bits = FLINT_MAX(bits, (slong)fmpz_bits(multiple));
    }
    fmpq_clear(value);
    _fmpz_vec_clear(multiples, matrix->rows + 1);
    return bits;
}

typedef struct {
    slong places[POWERS_KEPT];
    mpc_ptr numbers; /* 10^-places[k] is the real part of number k; its other part is scratch */
} powers;

static void round_part(mpfr_ptr x, const nh_exact_part *exact, powers *kept)
{
    const slong slot = exact->places % POWERS_KEPT;
    mpfr_ptr power = mpc_realref(kept->numbers + slot), wide = mpc_imagref(kept->numbers + slot);
    mpfr_ptr fraction = exact->places == 0 ? x : wide;
    if (fmpz_is_one(fmpq_denref(exact->fraction)))
        fmpz_get_mpfr(fraction, fmpq_numref(exact->fraction), MPFR_RNDN);
    else
        fmpq_get_mpfr(fraction, exact->fraction, MPFR_RNDN);
    if (exact->places == 0)
        return;
    if (kept->places[slot] != exact->places) {
        kept->places[slot] = exact->places;
        mpfr_ui_pow_ui(power, 10, (ulong)exact->places, MPFR_RNDN);
        mpfr_ui_div(power, 1, power, MPFR_RNDN);
    }
    mpfr_mul(x, wide, power, MPFR_RNDN);
}

static void disturb(mpfr_ptr x, uint64_t *seed)
{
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
    powers kept = {.numbers = nh_mpc_block(POWERS_KEPT, rounded->prec + POWER_GUARD_BITS)};
    for (slong k = 0; k < matrix->count; k++) {
        /* By position, so that the order of the entries in a file makes no difference. */
        const nh_exact_entry *entry = matrix->entries + k;
        uint64_t seed = (uint64_t)(entry->row * matrix->cols + entry->col) + ((uint64_t)prec << 40);
        mpc_ptr value = nh_mat_at(rounded, entry->row, entry->col);
        for (int part = 0; part < 2; part++) {
            mpfr_ptr x = part ? mpc_imagref(value) : mpc_realref(value);
            if (fmpq_is_zero(entry->parts[part].fraction))
                continue;
            round_part(x, entry->parts + part, &kept);
            if (disturbed)
                disturb(x, &seed);
        }
    }
    nh_free(kept.numbers);
    return NH_OK;
}

static bool reduce_part(ulong *image, const nh_exact_part *exact, ulong tenth, nmod_t mod)
{
    const ulong denominator = fmpz_fdiv_ui(fmpq_denref(exact->fraction), mod.n);
    *image = nmod_mul(fmpz_fdiv_ui(fmpq_numref(exact->fraction), mod.n),
                      nmod_pow_ui(tenth, (ulong)exact->places, mod), mod);
    if (denominator > 1)
        *image = nmod_div(*image, denominator, mod);
    return denominator != 0;
}

/* False if the prime, which is 1 modulo 4, divides a denominator. */
static bool rank_modulo(slong *rank, const nh_exact_mat *matrix, ulong prime)
{
    nmod_mat_t image;
    nmod_mat_init(image, matrix->rows, matrix->cols, prime);
    const ulong unit = n_sqrtmod(prime - 1, prime), tenth = n_invmod(10, prime);
    bool reduced = true;
    for (slong k = 0; k < matrix->count && reduced; k++) {
        const nh_exact_entry *entry = matrix->entries + k;
        ulong re = 0, im = 0;
        reduced = reduce_part(&re, entry->parts, tenth, image->mod) &&
                  reduce_part(&im, entry->parts + 1, tenth, image->mod);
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
    for (slong k = 0; k < 2 * matrix->count; k++)
        seed += fmpz_fdiv_ui(fmpq_numref(part_at(matrix, k)->fraction), UWORD_MAX);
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
        get_fraction(fmpq_mat_entry(real, row, col), entry->parts);
        if (parts == 1)
            continue;
        get_fraction(fmpq_mat_entry(real, row + 1, col), entry->parts + 1);
        fmpq_neg(fmpq_mat_entry(real, row, col + 1), fmpq_mat_entry(real, row + 1, col));
        fmpq_set(fmpq_mat_entry(real, row + 1, col + 1), fmpq_mat_entry(real, row, col));
    }
}

nh_status nh_exact_mat_rank(slong *rank, nh_env *env, const nh_exact_mat *matrix)
{
    slong parts = 1;
    for (slong k = 0; k < matrix->count; k++)
        if (!fmpq_is_zero(matrix->entries[k].parts[1].fraction))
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
