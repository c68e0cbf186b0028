/* Sums of products, and powers. A product is a linear combination of one factor's multiples by the
 * other's monomials, which share its values, so the arithmetic is that of nh_combine(). */
#include "base/sort.h"
#include "field/support.h"
#include "poly/limits.h"
#include "poly/series_dense.h"
#include "poly/series_size.h"

#define MOST_GATHERED (1 << 20) /* entries that wait to be added up */
#define LONG_SCALAR 1000        /* bits, past which even a multiple is checked for size */
#define SHORT_BASE 16           /* the terms of a base whose powers go by the binomial theorem */

typedef struct {
    nh_series_ring *ring;
    nh_vec *total;
    nh_term *terms;
    nh_vec **multiples; /* for each term, the block that it owns, or NULL */
    slong count, capacity, multiple_capacity, entries;
    nh_vec **held; /* series that the terms borrow from */
    slong held_count, held_capacity;
} gathering;

static void gather(gathering *sum, nh_term term, nh_vec *multiple)
{
    NH_GROW(sum->terms, sum->capacity, sum->count + 1);
    sum->multiples =
        nh_grow(sum->multiples, &sum->multiple_capacity, sum->count + 1, sizeof(void *));
    sum->multiples[sum->count] = multiple;
    sum->terms[sum->count++] = term;
    sum->entries += term.vector->length;
}

/* A new zero that lasts as long as the terms. */
static nh_vec *hold(gathering *sum)
{
    sum->held = nh_grow(sum->held, &sum->held_capacity, sum->held_count + 1, sizeof(void *));
    return sum->held[sum->held_count++] = NH_NEW(nh_vec, 1);
}

/* The term scalar * monomial * (the first `length` entries of a). */
static void gather_multiple(gathering *sum, nh_term term, int32_t monomial, slong length)
{
    nh_vec *multiple = flint_malloc(sizeof *multiple + (size_t)length * sizeof(int32_t));
    *multiple = (nh_vec){length, 0, (int32_t *)(multiple + 1), term.vector->values};
    if (monomial == 0)
        memcpy(multiple->index, term.vector->index, (size_t)length * sizeof(int32_t));
    else
        nh_series_multiply_numbers(multiple->index, sum->ring, monomial, term.vector->index,
                                   length);
    gather(sum, (nh_term){term.scalar, multiple, term.subtract}, multiple);
}

/* Where terms seldom meet, a common denominator for them all would only be long. */
static void add_singly(nh_field *field, nh_vec *result, const gathering *sum,
                       const nh_support *support)
{
    nh_vec_reserve(field, result, support->count + 1);
    for (slong k = 0; k <= support->count; k++)
        nh_vec_push(field, result, k);
    void *scratch = nh_vec_value(field, result, support->count);
    const int32_t *slot = support->slot;
    for (const nh_term *term = sum->terms; term < sum->terms + sum->count; term++) {
        for (slong k = 0; k < term->vector->length; k++) {
            void *total = nh_vec_value(field, result, *slot++);
            void *product = field->ops->is_zero(field, total) ? total : scratch;
            if (term->scalar)
                field->ops->mul(field, product, term->scalar, nh_vec_value(field, term->vector, k));
            else
                field->ops->set(field, product, nh_vec_value(field, term->vector, k));
            if (term->subtract)
                field->ops->neg(field, product, product);
            if (product == scratch)
                field->ops->add(field, total, total, product);
        }
    }
    field->ops->clear(field, scratch);
    result->length = 0;
    for (slong k = 0; k < support->count; k++) {
        void *total = nh_vec_value(field, result, k);
        if (field->ops->is_zero(field, total)) {
            field->ops->clear(field, total);
        } else {
            result->index[result->length] = support->index[k];
            memmove(nh_vec_value(field, result, result->length++), total, field->size);
        }
    }
    field->work += sum->entries;
}

static nh_status add_up(gathering *sum)
{
    nh_field *field = sum->ring->field;
    if (sum->total->length > 0)
        gather(sum, (nh_term){NULL, sum->total, false}, NULL);
    nh_support support = {0};
    const bool fractions = field->kind == NH_FIELD_RATIONAL || field->kind == NH_FIELD_ALGEBRAIC;
    if (fractions && sum->entries < 2 * sum->ring->count)
        nh_support_init(&support, sum->terms, sum->count);
    if (sum->entries < 2 * support.count) {
        nh_vec result = {0};
        add_singly(field, &result, sum, &support);
        nh_vec_clear(field, sum->total);
        *sum->total = result;
    } else {
        nh_combine(field, sum->total, sum->terms, sum->count, sum->ring->count);
    }
    nh_support_clear(&support);
    for (slong k = 0; k < sum->count; k++)
        nh_free(sum->multiples[k]);
    sum->count = sum->entries = 0;
    return nh_field_status(field);
}

static bool is_full(const gathering *sum)
{
    return sum->entries > FLINT_MAX(MOST_GATHERED, 4 * sum->total->length);
}

/* Adds up what was gathered if the status so far allows, and releases everything. */
static nh_status finish(gathering *sum, nh_status status)
{
    if (status == NH_OK)
        status = add_up(sum);
    for (slong k = 0; k < sum->count; k++)
        nh_free(sum->multiples[k]);
    for (slong k = 0; k < sum->held_count; k++)
        nh_vecs_free(sum->ring->field, sum->held[k], 1);
    nh_free(sum->terms);
    nh_free(sum->multiples);
    nh_free(sum->held);
    *sum = (gathering){.ring = sum->ring, .total = sum->total};
    return status;
}

typedef struct {
    const nh_series_ring *ring;
    const nh_vec *series;
} graded;

static int compare_degrees(const void *context, slong a, slong b)
{
    const graded *by = context;
    return (int)(by->ring->monomials[by->series->index[a]].degree -
                 by->ring->monomials[by->series->index[b]].degree);
}

/* The series with its entries in the order of their degrees, so that a cut leaves the first. */
static const nh_vec *by_degree(gathering *sum, const nh_vec *a)
{
    const nh_field *field = sum->ring->field;
    const graded by = {sum->ring, a};
    slong ordered = 1;
    while (ordered < a->length && compare_degrees(&by, ordered - 1, ordered) <= 0)
        ordered++;
    if (ordered == a->length)
        return a;
    slong *entries = nh_range(a->length);
    nh_sort(entries, a->length, compare_degrees, &by);
    /* The values stay a's, so the holder is of length 0, and the view sits in its values. */
    nh_vec *holder = hold(sum);
    holder->index = NH_NEW(int32_t, a->length);
    nh_vec *view = holder->values = flint_malloc(sizeof *view + (size_t)a->length * field->size);
    *view = (nh_vec){a->length, 0, holder->index, view + 1};
    for (slong k = 0; k < a->length; k++) {
        view->index[k] = a->index[entries[k]];
        memcpy(nh_vec_value(field, view, k), nh_vec_value(field, a, entries[k]), field->size);
    }
    nh_free(entries);
    return view;
}

static slong count_up_to(const nh_series_ring *ring, const nh_vec *sorted, slong degree)
{
    slong low = 0, high = sorted->length;
    while (low < high) {
        const slong middle = (low + high) / 2;
        if (ring->monomials[sorted->index[middle]].degree <= degree)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static nh_status gather_pairs(gathering *sum, const nh_vec *a, const nh_vec *b, bool subtract)
{
    nh_series_ring *ring = sum->ring;
    NH_TRY(nh_series_allow_product(ring, a, b, 0));
    const bool cut =
        nh_series_degrees(ring, a).high + nh_series_degrees(ring, b).high > ring->degree;
    if (cut)
        b = by_degree(sum, b);
    for (slong k = 0; k < a->length; k++) {
        const slong room = ring->degree - ring->monomials[a->index[k]].degree;
        const slong length = cut ? count_up_to(ring, b, room) : b->length;
        if (length > 0)
            gather_multiple(sum, (nh_term){nh_vec_value(ring->field, a, k), b, subtract},
                            a->index[k], length);
        if (is_full(sum))
            NH_TRY(add_up(sum));
    }
    return NH_OK;
}

static nh_status gather_product(gathering *sum, nh_product product)
{
    nh_series_ring *ring = sum->ring;
    const nh_vec *a = product.left, *b = product.right;
    if (!a) {
        const nh_vec one = {1, 0, (int32_t[]){0}, ring->one};
        if (!product.scalar || !ring->field->ops->is_zero(ring->field, product.scalar))
            gather_multiple(sum, (nh_term){product.scalar, &one, product.subtract}, 0, 1);
        return NH_OK;
    }
    if (a->length == 0 || (b && b->length == 0) ||
        (product.scalar && ring->field->ops->is_zero(ring->field, product.scalar)))
        return NH_OK;
    if (!b) {
        const nh_vec scalar = {1, 0, (int32_t[]){0}, (void *)product.scalar};
        if (product.scalar && nh_scalar_height(ring->field, product.scalar) > LONG_SCALAR)
            NH_TRY(nh_series_allow_product(ring, &scalar, a, 0));
        gather(sum, (nh_term){product.scalar, a, product.subtract}, NULL);
        return NH_OK;
    }
    if (a->length > b->length) {
        a = product.right;
        b = product.left;
    }
    if (product.scalar) {
        nh_vec *scaled = hold(sum);
        NH_TRY(nh_series_sum(ring, scaled, &(nh_product){.scalar = product.scalar, .left = a}, 1));
        return gather_product(sum, (nh_product){NULL, scaled, b, product.subtract});
    }
    nh_vec dense = {0};
    bool done = false;
    NH_TRY(nh_series_dense_product(&dense, &done, ring, a, b));
    if (!done)
        return gather_pairs(sum, a, b, product.subtract);
    nh_vec *held = hold(sum);
    *held = dense;
    gather(sum, (nh_term){NULL, held, product.subtract}, NULL);
    return NH_OK;
}

nh_status nh_series_sum(void *ring, void *x, const nh_product *products, slong count)
{
    gathering sum = {.ring = ring, .total = x};
    nh_status status = NH_OK;
    for (slong k = 0; k < count && status == NH_OK; k++) {
        status = gather_product(&sum, products[k]);
        if (is_full(&sum))
            status = finish(&sum, status);
    }
    return finish(&sum, status);
}

/* The single terms (n choose k) * t^(n - k) for k from 0 to `last`, where t has one term. */
static void binomial_terms(nh_vec *terms, nh_series_ring *ring, const nh_vec *t, slong n,
                           slong last)
{
    nh_field *field = ring->field;
    void *power = nh_scalars_new(field, 3), *binomial = nh_scalar_at(field, power, 1);
    void *ratio = nh_scalar_at(field, power, 2);
    nh_exp *monomial = NH_NEW(nh_exp, ring->nvars);
    fmpq_t fraction;
    fmpq_init(fraction);
    field->ops->set(field, binomial, ring->one);
    for (slong k = 0; k <= last; k++) {
        for (slong v = 0; v < ring->nvars; v++)
            monomial[v] = (nh_exp)(nh_series_exps(ring, t->index[0])[v] * (n - k));
        field->ops->set(field, nh_vec_push(field, terms + k, nh_series_number(ring, monomial)),
                        binomial);
        fmpq_set_si(fraction, n - k, (ulong)k + 1);
        field->ops->set_fmpq(field, ratio, fraction);
        field->ops->mul(field, binomial, binomial, ratio);
    }
    nh_scalar_power(field, power, t->values, n - last);
    for (slong k = last; k >= 0; k--) {
        field->ops->mul(field, terms[k].values, terms[k].values, power);
        if (k > 0)
            field->ops->mul(field, power, power, t->values);
    }
    fmpq_clear(fraction);
    nh_free(monomial);
    nh_scalars_free(field, power, 3);
}

/* With t a lowest term, (t + r)^n needs only the powers of r, which has a term less. */
static nh_status binomial_power(nh_vec *x, nh_series_ring *ring, const nh_vec *a, slong n,
                                slong low)
{
    nh_field *field = ring->field;
    gathering sum = {.ring = ring, .total = x};
    nh_vec *t = hold(&sum), *rest = hold(&sum);
    for (slong k = 0; k < a->length; k++) {
        const bool lowest = t->length == 0 && ring->monomials[a->index[k]].degree == low;
        field->ops->set(field, nh_vec_push(field, lowest ? t : rest, a->index[k]),
                        nh_vec_value(field, a, k));
    }
    const slong rise = rest->length > 0 ? nh_series_degrees(ring, rest).low - low : 0;
    slong last = rest->length > 0 ? n : 0;
    if (rise > 0)
        last = FLINT_MIN(n, (ring->degree - n * low) / rise);
    nh_vec *terms = NH_NEW(nh_vec, last + 1);
    binomial_terms(terms, ring, t, n, last);
    nh_status status = gather_product(&sum, (nh_product){.left = terms});
    const nh_vec *power = rest;
    for (slong k = 1; k <= last && status == NH_OK; k++) {
        status = gather_product(&sum, (nh_product){.left = terms + k, .right = power});
        if (k < last && status == NH_OK) {
            nh_vec *next = hold(&sum);
            status = nh_series_sum(ring, next, &(nh_product){.left = power, .right = rest}, 1);
            power = next;
        }
    }
    status = finish(&sum, status);
    nh_vecs_free(field, terms, last + 1);
    return status;
}

nh_status nh_series_power(void *context, void *x, const void *base, slong exponent)
{
    nh_series_ring *ring = context;
    const nh_vec *a = base;
    nh_vec_clear(ring->field, x);
    const nh_degrees degrees = nh_series_degrees(ring, a);
    if (a->length == 0 || degrees.low * exponent > ring->degree)
        return NH_OK;
    NH_TRY(nh_series_allow_power(ring, a, exponent));
    /* Squaring is best where the powers of a base have few terms for its length. */
    slong *powers = NH_NEW(slong, ring->nvars), used = 0;
    nh_series_add_powers(powers, ring, a);
    for (slong v = 0; v < ring->nvars; v++)
        used += powers[v] > 0;
    nh_free(powers);
    if (exponent > 2 && (a->length <= used + 1 || (a->length <= SHORT_BASE && used > 2)))
        return binomial_power(x, ring, a, exponent, degrees.low);
    return nh_algebra_power(&ring->algebra, x, a, exponent);
}

nh_status nh_series_function(void *context, void *x, const void *a, nh_function f)
{
    nh_series_ring *ring = context;
    const nh_vec offset = nh_vec_from(ring->field, a, 1);
    const slong order = nh_series_degrees(ring, &offset).low;
    if (offset.length > 0 && ring->degree / order > NH_MAX_POLY_DEGREE)
        return nh_fail(ring->field->env, NH_EINPUT, "makes this no polynomial");
    void *zero = nh_scalars_new(ring->field, 1);
    const void *centre = nh_vec_find(ring->field, a, 0);
    const nh_status status =
        nh_algebra_compose(&ring->algebra, ring->field, x, f, centre ? centre : zero, &offset,
                           offset.length > 0 ? ring->degree / order + 1 : 1);
    nh_scalars_free(ring->field, zero, 1);
    return status;
}
