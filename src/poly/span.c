#include "poly/span.h"

#include "field/echelon.h"

/* Of hashing, sorting and transposing one entry, in multiplications. */
#define WORK_OF_PLACING 40

void nh_span_init(nh_span *span, const nh_system *system, nh_order order, nh_side side)
{
    const nh_ring ring = system->ring;
    nh_monomials seen;
    nh_monomials_init(&seen, ring.nvars);
    for (slong k = 0; k < system->count; k++)
        for (slong term = 0; term < system->polys[k].length; term++)
            nh_monomials_add(&seen, nh_poly_monomial(ring, system->polys + k, term));

    span->ring = ring;
    nh_monomials_init(&span->columns, ring.nvars);
    slong *ranking = nh_monomials_ranking(&seen, order);
    for (slong k = 0; k < seen.count; k++) {
        const slong rank = side == NH_POLYNOMIALS ? k : seen.count - 1 - k;
        nh_monomials_add(&span->columns, nh_monomials_at(&seen, ranking[rank]));
    }
    nh_free(ranking);
    nh_monomials_clear(&seen);

    span->nrows = system->count;
    span->rows = NH_NEW(nh_vec, system->count);
    for (slong k = 0; k < system->count; k++)
        nh_poly_to_vec(ring, span->rows + k, system->polys + k, &span->columns);
}

void nh_span_clear(nh_span *span)
{
    nh_vecs_free(span->ring.field, span->rows, span->nrows);
    nh_monomials_clear(&span->columns);
}

typedef struct {
    slong column, term;
} placed_term;

static int compare_columns(const void *a, const void *b)
{
    const slong left = ((const placed_term *)a)->column, right = ((const placed_term *)b)->column;
    return (left > right) - (left < right);
}

/* Frees `placed`. */
static void push_placed(nh_ring ring, nh_vec *vector, const nh_poly *f, placed_term *placed,
                        slong count)
{
    qsort(placed, (size_t)count, sizeof *placed, compare_columns);
    for (slong k = 0; k < count; k++)
        ring.field->ops->set(ring.field, nh_vec_push(ring.field, vector, placed[k].column),
                             nh_poly_coeff(ring, f, placed[k].term));
    nh_free(placed);
}

void nh_poly_to_vec(nh_ring ring, nh_vec *vector, const nh_poly *f, const nh_monomials *columns)
{
    placed_term *placed = NH_NEW(placed_term, f->length);
    slong count = 0;
    for (slong term = 0; term < f->length; term++) {
        const slong column = nh_monomials_find(columns, nh_poly_monomial(ring, f, term));
        if (column >= 0)
            placed[count++] = (placed_term){column, term};
    }
    push_placed(ring, vector, f, placed, count);
}

void nh_multiple_to_vec(nh_ring ring, nh_vec *vector, const nh_poly *f, const nh_exp *monomial,
                        nh_monomials *columns, slong degree)
{
    placed_term *placed = NH_NEW(placed_term, f->length);
    nh_exp *product = NH_NEW(nh_exp, ring.nvars);
    slong count = 0;
    for (slong term = 0; term < f->length; term++) {
        for (slong i = 0; i < ring.nvars; i++)
            product[i] = nh_poly_monomial(ring, f, term)[i] + (monomial ? monomial[i] : 0);
        if (nh_monomial_degree(product, ring.nvars) <= degree)
            placed[count++] = (placed_term){nh_monomials_add(columns, product), term};
    }
    ring.field->work += WORK_OF_PLACING * count + f->length;
    nh_free(product);
    push_placed(ring, vector, f, placed, count);
}

void nh_poly_push_vec(nh_ring ring, nh_poly *f, const nh_vec *vector, const nh_monomials *columns)
{
    for (slong k = 0; k < vector->length; k++)
        ring.field->ops->set(ring.field,
                             nh_poly_push(ring, f, nh_monomials_at(columns, vector->index[k])),
                             nh_vec_value(ring.field, vector, k));
}

void nh_poly_push_monomial(nh_ring ring, nh_poly *f, const nh_exp *monomial)
{
    nh_scalar_set_si(ring.field, nh_poly_push(ring, f, monomial), 1);
}

void nh_poly_reverse(nh_ring ring, nh_poly *f)
{
    nh_poly reversed = {0};
    for (slong term = f->length - 1; term >= 0; term--)
        ring.field->ops->set(ring.field,
                             nh_poly_push(ring, &reversed, nh_poly_monomial(ring, f, term)),
                             nh_poly_coeff(ring, f, term));
    nh_poly_clear(ring, f);
    *f = reversed;
}

void nh_system_append_vanishing(nh_system *system, const nh_system *source)
{
    for (slong k = 0; k < source->count; k++)
        if (nh_poly_degree(source->ring, source->polys + k) > 0)
            nh_poly_slice(system->ring, nh_system_push(system), source->polys + k, 1, WORD_MAX);
}

void nh_system_leads(nh_monomials *leads, const nh_system *system)
{
    nh_monomials_init(leads, system->ring.nvars);
    for (slong k = 0; k < system->count; k++)
        nh_monomials_add(leads, system->polys[k].exps);
}

nh_status nh_system_reduce(nh_system *reduced, const nh_system *system, nh_order order,
                           nh_side side)
{
    nh_field *field = system->ring.field;
    nh_span span;
    nh_span_init(&span, system, order, side);
    nh_lu lu;
    const nh_status status = nh_factor(field, &lu, span.rows, span.nrows, span.columns.count);
    if (status == NH_OK) {
        nh_vec *tails = nh_lu_reduced(field, &lu, span.columns.count);
        for (slong k = 0; k < lu.rank; k++) {
            const slong pivot = side == NH_POLYNOMIALS ? k : lu.rank - 1 - k;
            nh_poly *f = nh_system_push(reduced);
            nh_poly_push_monomial(span.ring, f, nh_monomials_at(&span.columns, lu.column[pivot]));
            nh_poly_push_vec(span.ring, f, tails + pivot, &span.columns);
        }
        nh_vecs_free(field, tails, lu.rank);
    }
    nh_lu_clear(field, &lu);
    nh_span_clear(&span);
    return status == NH_OK ? nh_field_status(field) : status;
}
