#include "linalg/packed.h"

#include <math.h>

#include "base/assert.h"

/* A norm is put just below 2^-HEADROOM, and left alone until it outgrows 1 or falls under LEAST. */
#define HEADROOM 2
#define LEAST_NORM 0x1p-6
#define GREATEST_NORM 0.99

static slong blocks_for(slong length)
{
    return (length + NH_ABREAST - 1) / NH_ABREAST;
}

static slong words_in(const nh_packed *x)
{
    return x->parts * x->blocks * x->limbs * NH_ABREAST;
}

static int64_t *entry_at(const nh_packed *x, int part, slong index)
{
    NH_ASSERT(part < x->parts && 0 <= index && index < x->blocks * NH_ABREAST);
    return nh_packed_block(x, part, index / NH_ABREAST) + index % NH_ABREAST;
}

static mpfr_ptr part_of(mpc_ptr z, int part)
{
    return part ? mpc_imagref(z) : mpc_realref(z);
}

slong nh_guard_bits(slong prec, slong length, slong count)
{
    return 18 + nh_bits_in(length) + nh_bits_in(count) + nh_bits_in(nh_limbs_for(prec));
}

double nh_packed_cost(const nh_packed *x)
{
    const slong products = x->limbs * (x->limbs + 1) * x->parts * x->parts;
    return 200 + (double)(x->blocks - x->first) * (double)products;
}

static void lay_out(nh_packed *x, slong count, int64_t *data, nh_packed shape)
{
    for (slong i = 0; i < count; i++) {
        x[i] = shape;
        x[i].data = data + i * words_in(&shape);
    }
}

nh_status nh_panel_init(nh_panel *panel, nh_env *env, slong count, slong length, slong bits,
                        int parts)
{
    *panel = (nh_panel){0};
    const nh_packed shape = {
        .blocks = blocks_for(length), .limbs = nh_limbs_for(bits), .parts = parts};
    const double words = (double)(parts * shape.blocks * NH_ABREAST) * (double)shape.limbs;
    const double bytes = (double)count * (words * sizeof(int64_t) + sizeof shape) + NH_ALIGNMENT;
    NH_TRY(nh_env_reserve(env, bytes, "a matrix"));
    *panel = (nh_panel){nh_alloc(1, (size_t)bytes), count};
    lay_out(panel->vectors, count, nh_align(panel->vectors + count), shape);
    return NH_OK;
}

void nh_panel_clear(nh_panel *panel)
{
    nh_free(panel->vectors);
    *panel = (nh_panel){0};
}

void nh_packed_borrow(nh_worker *worker, nh_packed *x, slong count, slong length, slong limbs,
                      int parts)
{
    const nh_packed shape = {.blocks = blocks_for(length), .limbs = limbs, .parts = parts};
    lay_out(x, count, nh_worker_words(worker, NH_FOR_COPIES, count * words_in(&shape)), shape);
    for (slong i = 0; i < count; i++)
        nh_packed_zero(x + i);
}

void nh_packed_zero(nh_packed *x)
{
    memset(x->data, 0, (size_t)words_in(x) * sizeof(int64_t));
    x->first = 0;
    x->norm = 0;
}

static bool is_zero(const nh_packed *x)
{
    int64_t bits = 0;
    for (slong k = 0; k < words_in(x) && !bits; k++)
        bits |= x->data[k];
    return !bits;
}

static void set_exponent(nh_worker *worker, nh_packed *x, slong exponent)
{
    const slong blocks = x->blocks - x->first, words = blocks * x->limbs * NH_ABREAST;
    int64_t *old = nh_worker_words(worker, NH_FOR_MOMENTS, words);
    for (int part = 0; part < x->parts; part++) {
        int64_t *limbs = nh_packed_block(x, part, x->first);
        memcpy(old, limbs, (size_t)words * sizeof *old);
        memset(limbs, 0, (size_t)words * sizeof *old);
        worker->kernel->add_shifted(limbs, x->limbs, old, x->limbs, blocks, exponent - x->exponent);
    }
    x->exponent = exponent;
}

/* Adds the lanes of x's part times y's part to a block of sums. */
static void add_dot(const nh_worker *worker, int64_t *sums, const nh_packed *x, int x_part,
                    const nh_packed *y, int y_part, slong diagonals)
{
    const slong first = FLINT_MAX(x->first, y->first);
    const nh_products products = {.sums = sums,
                                  .left = nh_packed_block(x, x_part, first),
                                  .right = nh_packed_block(y, y_part, first),
                                  .left_stride = x->limbs * NH_ABREAST,
                                  .right_stride = y->limbs * NH_ABREAST,
                                  .terms = x->blocks - first,
                                  .width = diagonals,
                                  .diagonals = diagonals};
    nh_kernel_dot(worker->kernel, &products);
}

static int64_t sum_of_lanes(const int64_t *lanes)
{
    return lanes[0] + lanes[1] + lanes[2] + lanes[3] + lanes[4] + lanes[5] + lanes[6] + lanes[7];
}

static double norm_of_first_limbs(const nh_worker *worker, const nh_packed *x)
{
    _Alignas(NH_ALIGNMENT) int64_t sums[2 * NH_ABREAST] = {0};
    for (int part = 0; part < x->parts; part++)
        add_dot(worker, sums, x, part, x, part, 1);
    return sqrt((double)sum_of_lanes(sums) * 0x1p-52 +
                (double)sum_of_lanes(sums + NH_ABREAST) * 0x1p-104);
}

void nh_packed_settle(nh_worker *worker, nh_packed *x)
{
    while ((x->norm = norm_of_first_limbs(worker, x)) < LEAST_NORM) {
        if (x->norm == 0 && is_zero(x))
            return;
        const double unseen = sqrt((double)(x->parts * x->blocks * NH_ABREAST)) * 0x1p-52;
        set_exponent(worker, x, x->exponent + ilogb(x->norm + unseen) + 1 + HEADROOM);
    }
    NH_ASSERT(x->norm < 1); /* or the limbs may have overflowed */
}

void nh_packed_make_room(nh_worker *worker, nh_packed *x, double bound, slong exponent)
{
    if (x->norm == 0) {
        x->exponent = exponent + ilogb(bound / GREATEST_NORM) + 1;
        return;
    }
    const slong common = FLINT_MAX(x->exponent, exponent);
    const double total = (x->norm * nh_power_of_two(x->exponent - common) +
                          bound * nh_power_of_two(exponent - common)) /
                         GREATEST_NORM;
    if (total >= nh_power_of_two(x->exponent - common))
        set_exponent(worker, x, common + ilogb(total) + 1);
}

slong nh_packed_size(const nh_packed *x)
{
    return x->norm == 0 ? NH_NO_EXPONENT : x->exponent + ilogb(x->norm) + 1;
}

static slong scale_at(const nh_line *line, slong k)
{
    return line->scales ? line->scales[k] : 0;
}

void nh_packed_load(nh_worker *worker, nh_packed *x, const nh_line *line)
{
    /* 4^top * squares bounds the square of the norm. */
    slong top = NH_NO_EXPONENT;
    double squares = 0;
    for (slong k = 0; k < line->length; k++) {
        slong exponent = nh_mpc_exponent(nh_line_at(line, k));
        if (exponent == NH_NO_EXPONENT)
            continue;
        exponent -= scale_at(line, k);
        if (exponent > top) {
            squares *= nh_power_of_two(2 * (top - exponent));
            top = exponent;
        }
        squares += x->parts * nh_power_of_two(2 * (exponent - top));
    }
    if (x->norm != 0)
        nh_packed_zero(x);
    if (top == NH_NO_EXPONENT)
        return;
    x->first = 0;
    x->exponent = top + ilogb(sqrt(squares)) + HEADROOM;
    for (slong k = 0; k < line->length; k++)
        for (int part = 0; part < x->parts; part++) {
            mpfr_srcptr value = part_of(nh_line_at(line, k), part);
            if (mpfr_zero_p(value))
                continue;
            int64_t *limbs = entry_at(x, part, k);
            nh_limbs_set(limbs, NH_ABREAST, x->limbs, value, x->exponent + scale_at(line, k));
            if (part && line->conjugate)
                nh_limbs_negate(limbs, limbs, NH_ABREAST, x->limbs);
        }
    nh_packed_settle(worker, x);
}

void nh_packed_add_line(nh_worker *worker, nh_packed *x, const nh_line *line)
{
    nh_packed term;
    nh_packed_borrow(worker, &term, 1, x->blocks * NH_ABREAST, x->limbs, x->parts);
    nh_packed_load(worker, &term, line);
    if (term.norm == 0)
        return;
    nh_packed_make_room(worker, x, term.norm, term.exponent);
    worker->kernel->add_shifted(x->data, x->limbs, term.data, term.limbs, x->parts * x->blocks,
                                x->exponent - term.exponent);
    x->first = 0;
    nh_packed_settle(worker, x);
}

/* From the first limb down, so that the limbs of a small negative entry cancel exactly. */
void nh_packed_doubles(double *entries, const nh_packed *x, slong bits)
{
    const slong limbs = FLINT_MIN(nh_limbs_for(bits + 8), x->limbs);
    for (slong k = 0; k < x->parts * x->blocks * NH_ABREAST; k++) {
        const int64_t *entry = nh_packed_block(x, 0, k / NH_ABREAST) + k % NH_ABREAST;
        entries[k] = 0;
        for (slong i = 0; i < limbs; i++)
            entries[k] += (double)entry[i * NH_ABREAST] * nh_power_of_two(-NH_LIMB_BITS * (i + 1));
    }
}

static void get_scaled(mpc_ptr value, const nh_packed *x, slong index, slong scale)
{
    for (int part = 0; part < x->parts; part++)
        nh_limbs_get(part_of(value, part), entry_at(x, part, index), NH_ABREAST, x->limbs,
                     x->exponent + scale);
    if (x->parts == 1 && !mpfr_zero_p(mpc_imagref(value)))
        mpfr_set_zero(mpc_imagref(value), 1);
}

void nh_packed_get(mpc_ptr value, const nh_packed *x, slong index)
{
    get_scaled(value, x, index, 0);
}

void nh_packed_store(const nh_line *line, const nh_packed *x)
{
    for (slong k = 0; k < line->length; k++)
        get_scaled(nh_line_at(line, k), x, k, scale_at(line, k));
}

void nh_packed_copy(nh_packed *x, const nh_packed *source)
{
    NH_ASSERT(x->limbs <= source->limbs && x->parts == source->parts &&
              x->blocks >= source->blocks);
    for (int part = 0; part < x->parts; part++)
        for (slong block = 0; block < source->blocks; block++)
            memcpy(nh_packed_block(x, part, block), nh_packed_block(source, part, block),
                   (size_t)(x->limbs * NH_ABREAST) * sizeof(int64_t));
    x->first = source->first;
    x->exponent = source->exponent;
    x->norm = source->norm;
}

void nh_packed_set(nh_worker *worker, nh_packed *x, slong index, mpc_srcptr value)
{
    nh_packed_make_room(worker, x, 1.5, nh_mpc_exponent(value));
    x->first = FLINT_MIN(x->first, index / NH_ABREAST);
    for (int part = 0; part < x->parts; part++)
        nh_limbs_set(entry_at(x, part, index), NH_ABREAST, x->limbs,
                     part ? mpc_imagref(value) : mpc_realref(value), x->exponent);
    nh_packed_settle(worker, x);
}

void nh_packed_take(nh_worker *worker, mpc_ptr value, nh_packed *x, slong index)
{
    nh_packed_get(value, x, index);
    double square = x->norm * x->norm;
    for (int part = 0; part < x->parts; part++) {
        int64_t *limbs = entry_at(x, part, index);
        square -= (double)limbs[0] * (double)limbs[0] * 0x1p-104;
        for (slong k = 0; k < x->limbs; k++)
            limbs[k * NH_ABREAST] = 0;
    }
    x->first = FLINT_MIN((index + 1) / NH_ABREAST, x->blocks - 1);
    if (square >= LEAST_NORM * LEAST_NORM)
        x->norm = sqrt(square);
    else
        nh_packed_settle(worker, x);
}

/* The sum of the lanes of `plus` less those of `minus`, which may be NULL. */
static void get_total(mpfr_ptr total, int64_t *plus, const int64_t *minus, slong limbs,
                      slong exponent)
{
    int64_t carry = 0;
    for (slong k = limbs - 1; k >= 0; k--) {
        carry += sum_of_lanes(plus + k * NH_ABREAST);
        if (minus)
            carry -= sum_of_lanes(minus + k * NH_ABREAST);
        plus[k * NH_ABREAST] = k > 0 ? carry & NH_LIMB_MASK : carry;
        carry >>= NH_LIMB_BITS;
    }
    nh_limbs_get(total, plus, NH_ABREAST, limbs, exponent);
}

void nh_packed_dot(nh_worker *worker, mpc_ptr dot, const nh_packed *x, const nh_packed *y,
                   slong bits)
{
    NH_ASSERT(x->blocks == y->blocks && x->parts == y->parts);
    const slong diagonals = FLINT_MIN(nh_limbs_for(bits), FLINT_MIN(x->limbs, y->limbs));
    const slong words = (diagonals + 1) * NH_ABREAST, exponent = x->exponent + y->exponent;
    const bool is_real = x->parts == 1 || x == y;
    int64_t *sums = nh_worker_words(worker, NH_FOR_MOMENTS, 3 * words);
    memset(sums, 0, (size_t)(is_real ? words : 3 * words) * sizeof *sums);
    for (int part = 0; part < x->parts; part++)
        add_dot(worker, sums, x, part, y, part, diagonals);
    if (is_real) {
        mpfr_set_zero(mpc_imagref(dot), 1);
    } else {
        add_dot(worker, sums + words, x, 0, y, 1, diagonals);
        add_dot(worker, sums + 2 * words, x, 1, y, 0, diagonals);
        get_total(mpc_imagref(dot), sums + words, sums + 2 * words, diagonals + 1, exponent);
    }
    get_total(mpc_realref(dot), sums, NULL, diagonals + 1, exponent);
}
