#include "standard_basis/dividend.h"

#include "base/assert.h"
#include "field/cost.h"

#define POP_COST 35
#define LEVEL_COST 6 /* of the heap */

struct nh_queued {
    ulong key;
    int32_t monomial;
};

/* An integer of this epoch, times `factor`, is one of the epoch `later`. */
struct nh_epoch {
    fmpz factor;
    slong later;
};

/* Products are added up unreduced, with the high word below the prime. */
typedef struct {
    ulong low, high;
} residue_sum;

typedef struct {
    fmpz value;
    slong epoch;
} integer_sum;

void nh_dividend_init(nh_dividend *h, nh_field *field, const nh_table *table)
{
    NH_ASSERT(field->kind != NH_FIELD_MODULAR || field->mod.norm > 0);
    *h = (nh_dividend){.field = field, .table = table};
}

static void forget_epochs(nh_dividend *h)
{
    for (; h->epoch > 0; h->epoch--)
        fmpz_zero(&h->epochs[h->epoch - 1].factor);
}

void nh_dividend_clear(nh_dividend *h)
{
    for (slong k = 0; k < h->sum_count && h->field->kind != NH_FIELD_MODULAR; k++) {
        if (h->field->kind == NH_FIELD_RATIONAL)
            fmpz_clear(&((integer_sum *)h->sums)[k].value);
        else
            fmpq_poly_clear((fmpq_poly_struct *)h->sums + k);
    }
    forget_epochs(h);
    nh_terms_clear(h->field, &h->remainder);
    nh_free(h->sums);
    nh_free(h->heap);
    nh_free(h->epochs);
    nh_free(h->kept_in);
}

void nh_dividend_rekey(nh_dividend *h)
{
    for (slong k = 0; k < h->count; k++)
        h->heap[k].key = nh_table_key(h->table, h->heap[k].monomial);
}

static inline bool leads(const nh_dividend *h, struct nh_queued a, struct nh_queued b)
{
    if (a.key != b.key)
        return a.key < b.key;
    return nh_table_wins_tie(h->table, a.monomial, b.monomial);
}

/* Puts an entry at the heap's vacant place `at`, or above it. */
static inline void sift_up(nh_dividend *h, slong at, struct nh_queued entry)
{
    struct nh_queued *heap = h->heap;
    for (; at > 0 && leads(h, entry, heap[(at - 1) / 2]); at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = entry;
}

static void enqueue(nh_dividend *h, int32_t monomial)
{
    sift_up(h, h->count++, (struct nh_queued){nh_table_key(h->table, monomial), monomial});
}

static int32_t remove_top(nh_dividend *h)
{
    struct nh_queued *heap = h->heap;
    const int32_t top = heap[0].monomial;
    const slong count = --h->count;
    slong at = 0;
    /* The last entry stays in place meanwhile, so a second child can always be read. */
    for (slong child = 1; child < count; at = child, child = 2 * at + 1) {
        if (heap[child + 1].key == heap[child].key)
            child += nh_table_wins_tie(h->table, heap[child + 1].monomial, heap[child].monomial);
        else
            child += heap[child + 1].key < heap[child].key;
        heap[at] = heap[child];
    }
    if (at < count)
        sift_up(h, at, heap[count]);
    h->work += POP_COST + LEVEL_COST * (double)FLINT_BIT_COUNT((ulong)count);
    return top;
}

/* Scales an integer of an earlier epoch. Halving the path keeps the next one short. */
static void bring_up_to_date(nh_dividend *h, fmpz_t value, slong epoch)
{
    struct nh_epoch *first = h->epochs + epoch;
    while (first->later != h->epoch) {
        for (struct nh_epoch *at = first; at->later != h->epoch; at = h->epochs + at->later) {
            const struct nh_epoch *next = h->epochs + at->later;
            h->work += 20 + nh_product_cost((double)fmpz_size(&at->factor),
                                            (double)fmpz_size(&next->factor));
            fmpz_mul(&at->factor, &at->factor, &next->factor);
            at->later = next->later;
            if (at->later == h->epoch)
                break;
        }
    }
    h->work += 20 + nh_product_cost((double)fmpz_size(value), (double)fmpz_size(&first->factor));
    fmpz_mul(value, value, &first->factor);
}

void nh_dividend_scale(nh_dividend *h, const fmpz_t factor)
{
    NH_GROW(h->epochs, h->epoch_capacity, h->epoch + 1);
    fmpz_set(&h->epochs[h->epoch].factor, factor);
    h->epochs[h->epoch].later = h->epoch + 1;
    h->epoch++;
}

static void add_residues(nh_dividend *h, ulong scalar, const int32_t *monomials,
                         const ulong *coeffs, slong length)
{
    residue_sum *sums = h->sums;
    const ulong prime = h->field->mod.n;
    for (slong k = 0; k < length; k++) {
        residue_sum sum = sums[monomials[k]];
        if ((sum.low | sum.high) == 0)
            enqueue(h, monomials[k]);
        ulong high = 0, low = 0;
        umul_ppmm(high, low, scalar, coeffs[k]);
        add_ssaaaa(sum.high, sum.low, sum.high, sum.low, high, low);
        sum.high = FLINT_MIN(sum.high, sum.high - prime);
        sums[monomials[k]] = sum;
    }
}

static void add_integers(nh_dividend *h, const fmpz_t scalar, const int32_t *monomials,
                         const fmpq *coeffs, slong length)
{
    for (slong k = 0; k < length; k++) {
        integer_sum *sum = (integer_sum *)h->sums + monomials[k];
        if (fmpz_is_zero(&sum->value))
            enqueue(h, monomials[k]);
        else if (sum->epoch != h->epoch)
            bring_up_to_date(h, &sum->value, sum->epoch);
        sum->epoch = h->epoch;
        fmpz_addmul(&sum->value, scalar, fmpq_numref(coeffs + k));
    }
}

/* Each sum is taken modulo the minimal polynomial only when it is asked for. */
static void add_elements(nh_dividend *h, const fmpq_poly_t scalar, const int32_t *monomials,
                         const fmpq_poly_struct *coeffs, slong length)
{
    for (slong k = 0; k < length; k++) {
        fmpq_poly_struct *sum = (fmpq_poly_struct *)h->sums + monomials[k];
        if (fmpq_poly_is_zero(sum))
            enqueue(h, monomials[k]);
        fmpq_poly_addmul(sum, scalar, coeffs + k);
    }
}

void nh_dividend_add(nh_dividend *h, const void *scalar, const int32_t *monomials,
                     const void *coeffs, slong length, double words)
{
    const nh_field *field = h->field;
    const bool algebraic = field->kind == NH_FIELD_ALGEBRAIC;
    _Static_assert(sizeof(residue_sum) == sizeof(integer_sum), "one size serves both");
    h->sums = nh_grow(h->sums, &h->sum_capacity, h->table->count,
                      algebraic ? sizeof(fmpq_poly_struct) : sizeof(residue_sum));
    for (slong k = h->sum_count; algebraic && k < h->table->count; k++)
        fmpq_poly_init((fmpq_poly_struct *)h->sums + k);
    h->sum_count = h->table->count;
    NH_GROW(h->heap, h->heap_capacity, h->count + length);
    if (field->kind == NH_FIELD_MODULAR)
        add_residues(h, *(const ulong *)scalar, monomials, coeffs, length);
    else if (algebraic)
        add_elements(h, scalar, monomials, coeffs, length);
    else
        add_integers(h, fmpq_numref((const fmpq *)scalar), monomials, coeffs, length);
    h->work +=
        (double)length * nh_scalar_product_cost(field, nh_scalar_words(field, scalar), words);
}

static ulong residue_of(const nh_dividend *h, int32_t monomial)
{
    const residue_sum sum = ((const residue_sum *)h->sums)[monomial];
    ulong residue = 0;
    NMOD_RED2(residue, sum.high, sum.low, h->field->mod);
    return residue;
}

static bool has_cancelled(nh_dividend *h, int32_t monomial)
{
    if (h->field->kind == NH_FIELD_MODULAR)
        return residue_of(h, monomial) == 0;
    if (h->field->kind == NH_FIELD_RATIONAL)
        return fmpz_is_zero(&((integer_sum *)h->sums)[monomial].value);
    fmpq_poly_struct *sum = (fmpq_poly_struct *)h->sums + monomial;
    const double words = nh_scalar_words(h->field, sum);
    h->work += nh_scalar_product_cost(h->field, words, 1);
    fmpq_poly_rem(sum, sum, h->field->number_field->modulus);
    return fmpq_poly_is_zero(sum);
}

/* Leaves the monomial's sum zero, and says whether it was not. */
static bool take_sum(nh_dividend *h, void *coefficient, int32_t monomial)
{
    if (h->field->kind == NH_FIELD_MODULAR) {
        const ulong residue = *(ulong *)coefficient = residue_of(h, monomial);
        ((residue_sum *)h->sums)[monomial] = (residue_sum){0, 0};
        return residue != 0;
    }
    if (has_cancelled(h, monomial))
        return false;
    if (h->field->kind == NH_FIELD_ALGEBRAIC) {
        fmpq_poly_zero(coefficient);
        fmpq_poly_swap(coefficient, (fmpq_poly_struct *)h->sums + monomial);
        return true;
    }
    integer_sum *sum = (integer_sum *)h->sums + monomial;
    if (sum->epoch != h->epoch)
        bring_up_to_date(h, &sum->value, sum->epoch);
    fmpq_zero(coefficient);
    fmpz_swap(fmpq_numref((fmpq *)coefficient), &sum->value);
    return true;
}

int32_t nh_dividend_pop(nh_dividend *h, void *coefficient)
{
    while (h->count > 0) {
        const int32_t monomial = remove_top(h);
        if (take_sum(h, coefficient, monomial))
            return monomial;
    }
    return -1;
}

slong nh_dividend_degree(nh_dividend *h)
{
    slong highest = -1;
    for (slong k = h->count - 1; k >= 0; k--) {
        const slong degree = nh_table_degree(h->table, &h->heap[k].key);
        if (degree > highest && !has_cancelled(h, h->heap[k].monomial))
            highest = degree;
    }
    h->work += 2 * (double)h->count;
    return highest;
}

void nh_dividend_keep(nh_dividend *h, int32_t monomial, void *coefficient)
{
    const nh_field *field = h->field;
    NH_GROW(h->kept_in, h->kept_capacity, h->remainder.length + 1);
    h->kept_in[h->remainder.length] = h->epoch;
    memcpy(nh_terms_push(field, &h->remainder, monomial), coefficient, field->size);
    field->ops->init(field, coefficient);
}

nh_terms nh_dividend_take_remainder(nh_dividend *h)
{
    NH_ASSERT(h->count == 0);
    const nh_terms remainder = h->remainder;
    for (slong k = remainder.length - 1; k >= 0 && h->epoch > 0; k--)
        if (h->kept_in[k] != h->epoch)
            bring_up_to_date(h, fmpq_numref((fmpq *)remainder.coeffs + k), h->kept_in[k]);
    forget_epochs(h);
    h->remainder = (nh_terms){0};
    return remainder;
}
