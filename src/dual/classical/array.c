#include "dual/classical/array.h"

#include "field/echelon.h"
#include "monomial/ideal.h"
#include "poly/span.h"

/* The array, its factors and the SVD's own copy. */
#define DENSE_COPIES 3

const char *nh_array_name(nh_array_kind kind)
{
    return kind == NH_ARRAY_SYLVESTER ? "Sylvester" : "Macaulay";
}

typedef struct {
    slong low, high;
} degree_range;

static degree_range column_degrees(nh_array_shape shape)
{
    return (degree_range){shape.kind == NH_ARRAY_GRADED ? shape.degree : 0, shape.degree};
}

/* Empty where the generator has no row. */
static degree_range multiplier_degrees(nh_array_shape shape, slong generator)
{
    const nh_ring ring = shape.system->ring;
    const nh_poly *f = shape.system->polys + generator;
    slong lowest = WORD_MAX, highest = 0;
    for (slong term = 0; term < f->length; term++) {
        const slong degree = nh_monomial_degree(nh_poly_monomial(ring, f, term), ring.nvars);
        if (degree > 0)
            lowest = FLINT_MIN(lowest, degree);
        highest = FLINT_MAX(highest, degree);
    }
    if (highest == 0)
        return (degree_range){0, -1};
    const slong room = shape.degree - (shape.kind == NH_ARRAY_MACAULAY ? lowest : highest);
    return (degree_range){shape.kind == NH_ARRAY_GRADED ? FLINT_MAX(room, 0) : 0, room};
}

static double monomials_up_to(slong degree, slong nvars)
{
    double count = degree >= 0;
    for (slong i = 1; i <= nvars && count < 1e100; i++)
        count = count * ((double)degree + (double)i) / (double)i;
    return count;
}

static double monomials_within(degree_range range, slong nvars)
{
    if (range.high < range.low)
        return 0;
    return monomials_up_to(range.high, range.low == 0 ? nvars : nvars - 1);
}

void nh_array_size(double *nrows, double *ncols, nh_array_shape shape)
{
    const slong nvars = shape.system->ring.nvars;
    *ncols = monomials_within(column_degrees(shape), nvars);
    *nrows = 0;
    for (slong k = 0; k < shape.system->count; k++)
        *nrows += monomials_within(multiplier_degrees(shape, k), nvars);
}

nh_status nh_array_reserve(nh_array_shape shape)
{
    const nh_ring ring = shape.system->ring;
    double nrows, ncols, longest = 0;
    nh_array_size(&nrows, &ncols, shape);
    for (slong k = 0; k < shape.system->count; k++)
        longest = FLINT_MAX(longest, (double)shape.system->polys[k].length);
    /* Exact elimination keeps the array sparse, and the budget watches its fill. */
    const double entries =
        nh_field_is_exact(ring.field) ? 2 * nrows * longest : DENSE_COPIES * nrows * ncols;
    const double entry_bytes = (double)ring.field->size + (double)ring.field->prec / 4;
    const double line_bytes =
        (double)(4 * sizeof(nh_vec) + 2 * (size_t)ring.nvars * sizeof(nh_exp));
    nh_text what = {0};
    nh_text_printf(&what, "the %.6g x %.6g %s array of degree %ld", nrows, ncols,
                   nh_array_name(shape.kind), (long)shape.degree);
    const nh_status status = nh_env_reserve(
        ring.field->env, entries * entry_bytes + (nrows + ncols) * line_bytes, what.data);
    nh_text_clear(&what);
    return status;
}

static nh_status list_monomials(nh_monomials *list, nh_array_shape shape, degree_range range)
{
    nh_monomials nothing;
    nh_monomials_init(&nothing, list->nvars);
    nh_status status = NH_OK;
    for (slong degree = range.low; degree <= range.high && status == NH_OK; degree++)
        status =
            nh_ideal_standard(list, shape.system->ring.field->env, &nothing, degree, shape.order);
    nh_monomials_clear(&nothing);
    return status;
}

/* The terms of f are in the local order, which multiplication keeps, so the indices ascend. */
static void add_row(nh_array *array, const nh_poly *f, slong generator, slong multiplier)
{
    const nh_ring ring = array->ring;
    const nh_exp *shift = nh_monomials_at(&array->multipliers, multiplier);
    nh_exp *product = NH_NEW(nh_exp, ring.nvars);
    for (slong term = 0; term < f->length; term++) {
        for (slong i = 0; i < ring.nvars; i++)
            product[i] = shift[i] + nh_poly_monomial(ring, f, term)[i];
        const slong column = nh_monomials_find(&array->columns, product);
        if (column < 0)
            break;
        ring.field->ops->set(ring.field,
                             nh_vec_push(ring.field, array->rows + array->nrows, column),
                             nh_poly_coeff(ring, f, term));
    }
    nh_free(product);
    array->generator[array->nrows] = generator;
    array->multiplier[array->nrows++] = multiplier;
}

/* The rows whose multipliers have one degree. */
static nh_status add_rows(nh_array *array, nh_array_shape shape, const nh_system *sorted,
                          slong degree)
{
    const slong first = array->multipliers.count;
    for (slong k = 0; k < sorted->count; k++) {
        const degree_range range = multiplier_degrees(shape, k);
        if (degree < range.low || degree > range.high)
            continue;
        if (array->multipliers.count == first)
            NH_TRY(list_monomials(&array->multipliers, shape, (degree_range){degree, degree}));
        for (slong multiplier = first; multiplier < array->multipliers.count; multiplier++)
            add_row(array, sorted->polys + k, k, multiplier);
        NH_TRY(nh_field_status(array->ring.field));
    }
    return NH_OK;
}

nh_status nh_array_init(nh_array *array, nh_array_shape shape)
{
    const nh_ring ring = shape.system->ring;
    *array = (nh_array){.ring = ring};
    nh_monomials_init(&array->columns, ring.nvars);
    nh_monomials_init(&array->multipliers, ring.nvars);
    NH_TRY(nh_array_reserve(shape));
    NH_TRY(list_monomials(&array->columns, shape, column_degrees(shape)));

    double nrows, ncols;
    nh_array_size(&nrows, &ncols, shape);
    const slong capacity = (slong)nrows + 1;
    array->rows = NH_NEW(nh_vec, capacity);
    array->multiplier = NH_NEW(slong, capacity);
    array->generator = NH_NEW(slong, capacity);

    nh_system sorted;
    nh_system_init(&sorted, ring.field, ring.nvars);
    for (slong k = 0; k < shape.system->count; k++) {
        nh_poly *f = nh_system_push(&sorted);
        nh_poly_slice(ring, f, shape.system->polys + k, 1, shape.degree);
        nh_poly_sort(ring, f, shape.order);
    }
    nh_status status = NH_OK;
    for (slong degree = 0; degree < shape.degree && status == NH_OK; degree++)
        status = add_rows(array, shape, &sorted, degree);
    nh_system_clear(&sorted);
    return status;
}

void nh_array_clear(nh_array *array)
{
    nh_vecs_free(array->ring.field, array->rows, array->nrows);
    nh_free(array->multiplier);
    nh_free(array->generator);
    nh_monomials_clear(&array->multipliers);
    nh_monomials_clear(&array->columns);
}

static nh_status push_kernel(nh_system *basis, const nh_array *array)
{
    const nh_ring ring = array->ring;
    const slong ncols = array->columns.count;
    nh_lu lu;
    const nh_status status = nh_factor(ring.field, &lu, array->rows, array->nrows, ncols);
    if (status == NH_OK) {
        nh_vec *kernel = nh_lu_kernel(ring.field, &lu, ncols);
        for (slong k = 0; k < ncols - lu.rank; k++) {
            nh_poly *functional = nh_system_push(basis);
            nh_poly_push_vec(ring, functional, kernel + k, &array->columns);
            nh_poly_reverse(ring, functional);
        }
        nh_vecs_free(ring.field, kernel, ncols - lu.rank);
    }
    nh_lu_clear(ring.field, &lu);
    return status == NH_OK ? nh_field_status(ring.field) : status;
}

nh_status nh_array_kernel(nh_system *basis, nh_array_shape shape)
{
    shape.system->ring.field->degree = shape.degree;
    nh_array array;
    nh_status status = nh_array_init(&array, shape);
    if (status == NH_OK)
        status = push_kernel(basis, &array);
    nh_array_clear(&array);
    return status;
}
