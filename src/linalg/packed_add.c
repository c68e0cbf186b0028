/* Linear combinations of packed vectors. A complex product is four real ones. */
#include <math.h>

#include "linalg/packed.h"

#include "base/assert.h"

/* Sources are taken a few at a time, and a few blocks of each, so that they stay in the nearest
 * cache while every target uses them. */
#define CHUNK ((slong)16)
#define CACHED_WORDS 3072

/* The real terms that one chunk gives to one part of a sum. */
typedef struct {
    const int64_t *vectors[2 * CHUNK];
    int64_t *factors;
    slong count;
} term_list;

/* One target's sum of terms: fixed-point numbers times 2^exponent, from the block `first` on. */
typedef struct {
    mpc_srcptr factors;
    int64_t *limbs;
    slong exponent, diagonals, first, blocks;
    int parts;
    bool lowered; /* so that a long sum fits, the factors start some bits into their first limb */
    term_list *lists; /* one for each part */
    slong width;      /* the limbs that the chunk's factors fill */
} sum;

static slong term_exponent(mpc_srcptr factor, const nh_packed *source)
{
    const slong exponent = nh_mpc_exponent(factor);
    return exponent == NH_NO_EXPONENT || source->norm == 0 ? NH_NO_EXPONENT
                                                           : exponent + source->exponent;
}

static slong words_in_part(const sum *s)
{
    return s->blocks * (s->diagonals + 1) * NH_ABREAST;
}

/* Chooses the scale and the limbs, and makes room in the target. No blocks means nothing to add. */
static sum plan(nh_worker *worker, nh_packed *target, mpc_srcptr factors, const nh_packed *sources,
                slong count)
{
    sum s = {factors, .exponent = NH_NO_EXPONENT, .first = target->blocks, .parts = target->parts};
    for (slong k = 0; k < count; k++)
        s.exponent = FLINT_MAX(s.exponent, term_exponent(factors + k, sources + k));
    if (s.exponent == NH_NO_EXPONENT)
        return s;

    double bound = 0;
    for (slong k = 0; k < count; k++) {
        const slong exponent = term_exponent(factors + k, sources + k);
        if (exponent == NH_NO_EXPONENT)
            continue;
        bound += sources[k].norm * nh_power_of_two(exponent - s.exponent);
        s.first = FLINT_MIN(s.first, sources[k].first);
    }
    bound *= s.parts == 2 ? 1.42 : 1;
    nh_packed_make_room(worker, target, bound, s.exponent);
    s.lowered = bound >= 0x1p8;
    if (s.lowered)
        s.exponent += ilogb(bound) - 7;

    const slong bits = s.exponent - target->exponent + target->limbs * NH_LIMB_BITS;
    if (bits > 0) {
        s.diagonals = FLINT_MIN(nh_limbs_for(bits), FLINT_MIN(target->limbs, sources->limbs));
        s.blocks = target->blocks - s.first;
    }
    return s;
}

static int64_t *push_term(term_list *list, const sum *s, const nh_packed *source, int part)
{
    list->vectors[list->count] = nh_packed_block(source, part, s->first);
    return list->factors + s->diagonals * list->count++;
}

/* Lists one part of a factor times the source, and returns the limbs that the factor fills. */
static slong list_terms(term_list *lists, const sum *s, mpfr_srcptr factor, int factor_part,
                        const nh_packed *source)
{
    if (mpfr_zero_p(factor) || source->norm == 0)
        return 0;
    int64_t *limbs = push_term(lists + factor_part, s, source, 0);
    nh_limbs_set(limbs, 1, s->diagonals, factor, s->exponent - source->exponent);
    slong width = s->diagonals;
    while (width > 0 && limbs[width - 1] == 0)
        width--;
    if (width == 0)
        lists[factor_part].count--;
    else if (source->parts == 2 && factor_part == 0)
        memcpy(push_term(lists + 1, s, source, 1), limbs, (size_t)s->diagonals * sizeof *limbs);
    else if (source->parts == 2)
        nh_limbs_negate(push_term(lists, s, source, 1), limbs, 1, s->diagonals);
    return width;
}

static void list_chunk(sum *s, const nh_packed *sources, slong begin, slong end)
{
    s->lists[0].count = s->lists[1].count = s->width = 0;
    for (slong k = begin; k < end && s->blocks > 0; k++)
        for (int part = 0; part < s->parts; part++) {
            mpfr_srcptr factor = part ? mpc_imagref(s->factors + k) : mpc_realref(s->factors + k);
            const slong filled = list_terms(s->lists, s, factor, part, sources + k);
            s->width = FLINT_MAX(s->width, filled);
        }
}

static void add_listed(const nh_worker *worker, const sum *s, slong source_limbs, slong first_block,
                       slong end_block)
{
    for (int part = 0; part < 2; part++) {
        if (s->lists[part].count == 0)
            continue;
        const nh_products products = {.sums = s->limbs + part * words_in_part(s),
                                      .left = s->lists[part].factors,
                                      .rights = s->lists[part].vectors,
                                      .sums_stride = (s->diagonals + 1) * NH_ABREAST,
                                      .left_stride = s->diagonals,
                                      .right_stride = source_limbs * NH_ABREAST,
                                      .terms = s->lists[part].count,
                                      .width = s->width,
                                      .diagonals = s->diagonals,
                                      .first_block = FLINT_MAX(first_block - s->first, 0),
                                      .end_block = FLINT_MIN(end_block - s->first, s->blocks)};
        nh_kernel_combine(worker->kernel, &products);
    }
}

static void add_sources(const nh_worker *worker, sum *sums, slong count, const nh_packed *sources,
                        slong source_count)
{
    const slong words =
        FLINT_MIN(source_count, CHUNK) * sources->parts * sources->limbs * NH_ABREAST;
    const slong step = FLINT_MAX(CACHED_WORDS / words, 1);
    for (slong begin = 0; begin < source_count; begin += CHUNK) {
        for (slong t = 0; t < count; t++)
            list_chunk(sums + t, sources, begin, FLINT_MIN(begin + CHUNK, source_count));
        for (slong block = 0; block < sources->blocks; block += step)
            for (slong t = 0; t < count; t++)
                add_listed(worker, sums + t, sources->limbs, block, block + step);
    }
}

static void deliver(nh_worker *worker, nh_packed *target, const sum *s)
{
    for (int part = 0; part < s->parts; part++)
        worker->kernel->add_shifted(nh_packed_block(target, part, s->first), target->limbs,
                                    s->limbs + part * words_in_part(s), s->diagonals + 1, s->blocks,
                                    target->exponent - s->exponent);
    target->first = FLINT_MIN(target->first, s->first);
    nh_packed_settle(worker, target);
}

void nh_packed_add(nh_worker *worker, nh_packed *targets, slong target_count, mpc_srcptr factors,
                   const nh_packed *sources, slong source_count)
{
    NH_ASSERT(target_count <= NH_TARGETS);
    sum sums[NH_TARGETS];
    term_list lists[NH_TARGETS][2];
    slong words = 0;
    for (slong t = 0; t < target_count; t++) {
        sums[t] = plan(worker, targets + t, factors + t * source_count, sources, source_count);
        words += sums[t].parts * words_in_part(sums + t);
    }
    if (words == 0)
        return;
    const slong list_words = 2 * FLINT_MIN(source_count, CHUNK) * sources->limbs;
    int64_t *factor_limbs = nh_worker_words(worker, NH_FOR_FACTORS, 2 * target_count * list_words);
    int64_t *limbs = nh_worker_words(worker, NH_FOR_SUMS, words);
    memset(limbs, 0, (size_t)words * sizeof *limbs);
    for (slong t = 0; t < target_count; t++) {
        sums[t].lists = lists[t];
        lists[t][0].factors = factor_limbs + 2 * t * list_words;
        lists[t][1].factors = lists[t][0].factors + list_words;
        sums[t].limbs = limbs;
        limbs += sums[t].parts * words_in_part(sums + t);
    }
    add_sources(worker, sums, target_count, sources, source_count);
    for (slong t = 0; t < target_count; t++)
        if (sums[t].blocks > 0)
            deliver(worker, targets + t, sums + t);
}

/* A chunk's terms are the parts of its sources. Each has a factor for each part of each target. */
typedef struct {
    const int64_t *vectors[2 * CHUNK];
    int64_t factors[NH_SHORT_WIDTH + 1][2 * CHUNK * 2 * NH_TARGETS];
} short_chunk;

static void list_short_factors(short_chunk *chunk, const sum *sums, slong count, slong width,
                               const nh_packed *sources, slong begin, slong end)
{
    const slong parts = sources->parts, outputs = parts * NH_TARGETS;
    const slong stride = sizeof chunk->factors[0] / sizeof(int64_t);
    memset(chunk->factors, 0, (size_t)width * sizeof chunk->factors[0]);
    for (slong k = begin; k < end; k++) {
        for (int part = 0; part < parts; part++)
            chunk->vectors[(k - begin) * parts + part] = nh_packed_block(sources + k, part, 0);
        for (slong t = 0; t < count && sources[k].norm != 0; t++) {
            int64_t *limbs = chunk->factors[0] + (k - begin) * parts * outputs + t * parts;
            const slong exponent = sums[t].exponent - sources[k].exponent;
            nh_limbs_set(limbs, stride, width, mpc_realref(sums[t].factors + k), exponent);
            if (parts == 1)
                continue;
            nh_limbs_set(limbs + 1, stride, width, mpc_imagref(sums[t].factors + k), exponent);
            nh_limbs_negate(limbs + outputs, limbs + 1, stride, width);
            for (slong i = 0; i < width; i++)
                limbs[i * stride + outputs + 1] = limbs[i * stride];
        }
    }
}

void nh_packed_add_short(nh_worker *worker, nh_packed *targets, slong target_count,
                         mpc_srcptr factors, slong width, const nh_packed *sources,
                         slong source_count)
{
    NH_ASSERT(target_count <= NH_TARGETS && width <= NH_SHORT_WIDTH);
    sum sums[NH_TARGETS];
    slong diagonals = 0, filled = width;
    for (slong t = 0; t < target_count; t++) {
        sums[t] = plan(worker, targets + t, factors + t * source_count, sources, source_count);
        diagonals = FLINT_MAX(diagonals, sums[t].diagonals);
        filled = FLINT_MAX(filled, width + sums[t].lowered);
    }
    const slong parts = sources->parts, outputs = parts * NH_TARGETS;
    const slong sums_stride = (diagonals + 1) * NH_ABREAST, words = sources->blocks * sums_stride;
    int64_t *limbs = nh_worker_words(worker, NH_FOR_SUMS, outputs * words);
    memset(limbs, 0, (size_t)(outputs * words) * sizeof *limbs);
    short_chunk chunk;
    for (slong begin = 0; begin < source_count; begin += CHUNK) {
        const slong end = FLINT_MIN(begin + CHUNK, source_count);
        list_short_factors(&chunk, sums, target_count, filled, sources, begin, end);
        /* From the last limb to the first, since a call carries only as far up as its own. */
        for (slong i = FLINT_MIN(filled, diagonals) - 1; i >= 0; i--) {
            const nh_products products = {.sums = limbs + i * NH_ABREAST,
                                          .left = chunk.factors[i],
                                          .rights = chunk.vectors,
                                          .sums_stride = sums_stride,
                                          .left_stride = outputs,
                                          .right_stride = sources->limbs * NH_ABREAST,
                                          .terms = (end - begin) * parts,
                                          .width = 1,
                                          .diagonals = diagonals - i,
                                          .end_block = sources->blocks};
            worker->kernel->combine_short(&products, outputs, words);
        }
    }
    for (slong t = 0; t < target_count; t++) {
        if (sums[t].blocks == 0)
            continue;
        sums[t].limbs = limbs + t * parts * words;
        sums[t].diagonals = diagonals;
        sums[t].first = 0;
        sums[t].blocks = sources->blocks;
        deliver(worker, targets + t, sums + t);
    }
}

void nh_packed_rotate(nh_worker *worker, nh_packed *x, nh_packed *y, mpc_srcptr change)
{
    nh_packed old[2];
    nh_packed_borrow(worker, old, 2, x->blocks * NH_ABREAST, x->limbs, x->parts);
    nh_packed_copy(old, x);
    nh_packed_copy(old + 1, y);
    nh_packed_add(worker, x, 1, change, old, 2);
    nh_packed_add(worker, y, 1, change + 2, old, 2);
}
