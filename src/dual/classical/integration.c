#include "dual/classical/integration.h"

#include "field/echelon.h"
#include "field/orthogonal.h"
#include "poly/span.h"

/* The conditions on a new functional. Unknown j*nvars + i is the share of basis element j in its
 * derivative by variable i. */
typedef struct {
    nh_vec *rows;
    slong count, capacity, unknowns;
} conditions;

void nh_integration_init(nh_integration *run, const nh_system *system, nh_order order, bool graded)
{
    const nh_ring ring = system->ring;
    *run = (nh_integration){.system = system, .order = order, .graded = graded};
    nh_system_init(&run->basis, ring.field, ring.nvars);
    nh_exp *one = NH_NEW(nh_exp, ring.nvars);
    nh_poly_push_monomial(ring, nh_system_push(&run->basis), one);
    nh_free(one);
    run->derivatives = NH_NEW(nh_vec, 1);
}

void nh_integration_clear(nh_integration *run)
{
    nh_vecs_free(run->basis.ring.field, run->derivatives, run->basis.count);
    nh_system_clear(&run->basis);
}

static nh_status reserve(const nh_integration *run)
{
    const nh_ring ring = run->basis.ring;
    const double nvars = (double)ring.nvars, ncols = nvars * (double)run->basis.count;
    const double nrows = nvars * (nvars - 1) / 2 * (double)run->lower_count +
                         (double)(run->system->count + run->basis.count);
    const double entries =
        nrows * (nh_field_is_exact(ring.field) ? 2 * (double)run->basis.count : ncols);
    double terms = 0;
    for (slong k = 0; k < run->basis.count; k++)
        terms += 2 * nvars * (double)run->basis.polys[k].length;
    const double entry_bytes = (double)ring.field->size + (double)ring.field->prec / 4;
    nh_text what = {0};
    nh_text_printf(&what, "Mourrain's %.6g x %.6g system of degree %ld", nrows, ncols,
                   (long)run->degree + 1);
    const nh_status status =
        nh_env_reserve(ring.field->env, (entries + terms) * entry_bytes, what.data);
    nh_text_clear(&what);
    return status;
}

/* Integral j*nvars + i is basis element j, less its terms in the variables after i, times dual
 * variable i. The basis itself follows the integrals, so that all share their columns. */
static void integrate(nh_span *integrals, const nh_integration *run)
{
    const nh_ring ring = run->basis.ring;
    nh_system all;
    nh_system_init(&all, ring.field, ring.nvars);
    for (slong k = 0; k < run->basis.count * ring.nvars; k++)
        nh_system_push(&all);
    nh_exp *raised = NH_NEW(nh_exp, ring.nvars);
    for (slong j = 0; j < run->basis.count; j++) {
        const nh_poly *element = run->basis.polys + j;
        for (slong term = 0; term < element->length; term++) {
            memcpy(raised, nh_poly_monomial(ring, element, term),
                   (size_t)ring.nvars * sizeof *raised);
            for (slong i = ring.nvars - 1; i >= 0; i--) {
                raised[i]++;
                ring.field->ops->set(ring.field,
                                     nh_poly_push(ring, all.polys + j * ring.nvars + i, raised),
                                     nh_poly_coeff(ring, element, term));
                if (--raised[i] > 0)
                    break;
            }
        }
        if (!run->graded)
            nh_poly_set(ring, nh_system_push(&all), element);
    }
    nh_free(raised);
    nh_span_init(integrals, &all, run->order, NH_POLYNOMIALS);
    nh_system_clear(&all);
}

static nh_vec *push_row(conditions *matrix)
{
    NH_GROW(matrix->rows, matrix->capacity, matrix->count + 1);
    return matrix->rows + matrix->count++;
}

/* The functional vanishes on each generator. */
static void add_generator_rows(conditions *matrix, const nh_integration *run,
                               const nh_span *integrals)
{
    const nh_ring ring = integrals->ring;
    const slong ncols = integrals->columns.count;
    nh_vec *by_monomial = nh_vecs_transpose(ring.field, integrals->rows, matrix->unknowns, ncols);
    for (slong k = 0; k < run->system->count; k++) {
        nh_vec generator = {0};
        nh_poly_to_vec(ring, &generator, run->system->polys + k, &integrals->columns);
        if (generator.length > 0)
            nh_multiply(ring.field, push_row(matrix), &generator, 1, by_monomial, matrix->unknowns);
        nh_vec_clear(ring.field, &generator);
    }
    nh_vecs_free(ring.field, by_monomial, ncols);
}

/* shares[i] holds, for each basis element, the share of one lower element in its derivative by i.
 */
static void add_commutation_row(conditions *matrix, nh_ring ring, const nh_vec *shares, slong i,
                                slong l)
{
    const nh_field *field = ring.field;
    const nh_vec *by_i = shares + i, *by_l = shares + l;
    if (by_i->length + by_l->length == 0)
        return;
    nh_vec *row = push_row(matrix);
    for (slong a = 0, b = 0; a < by_i->length || b < by_l->length;) {
        if (a == by_i->length || (b < by_l->length && by_l->index[b] <= by_i->index[a])) {
            field->ops->neg(field, nh_vec_push(field, row, by_l->index[b] * ring.nvars + i),
                            nh_vec_value(field, by_l, b));
            b++;
        } else {
            field->ops->set(field, nh_vec_push(field, row, by_i->index[a] * ring.nvars + l),
                            nh_vec_value(field, by_i, a));
            a++;
        }
    }
}

/* Its second derivatives do not depend on the order in which they are taken. */
static void add_commutation_rows(conditions *matrix, const nh_integration *run)
{
    const nh_ring ring = run->basis.ring;
    const slong width = run->lower_count * ring.nvars;
    nh_vec *shares = nh_vecs_transpose(ring.field, run->derivatives, run->basis.count, width);
    for (slong lower = 0; lower < run->lower_count; lower++)
        for (slong i = 0; i < ring.nvars; i++)
            for (slong l = i + 1; l < ring.nvars; l++)
                add_commutation_row(matrix, ring, shares + lower * ring.nvars, i, l);
    nh_vecs_free(ring.field, shares, width);
}

/* It is new. In an inexact field its derivatives are orthogonal to those of the old functionals;
 * in an exact one they vanish where an old functional's have their last entry. */
static void add_novelty_rows(conditions *matrix, const nh_integration *run)
{
    nh_field *field = run->basis.ring.field;
    for (slong k = 1; k < run->basis.count; k++) {
        const nh_vec *old = run->derivatives + k;
        if (nh_field_is_exact(field))
            nh_scalar_set_si(field,
                             nh_vec_push(field, push_row(matrix), old->index[old->length - 1]), 1);
        else
            nh_vec_conjugate(field, push_row(matrix), old);
    }
}

/* Takes over the `count` solutions, which are the derivatives of the new functionals. */
static nh_status adopt(nh_integration *run, nh_span *integrals, nh_vec *solutions, slong count)
{
    const nh_ring ring = run->basis.ring;
    const slong unknowns = run->basis.count * ring.nvars;
    const slong settled = run->graded ? 0 : run->basis.count;
    const nh_frame basis = {NH_NEW(nh_vec, settled + count), integrals->columns.count};
    const nh_frame derivatives = {NH_NEW(nh_vec, settled + count), unknowns};
    for (slong k = 0; k < settled; k++) {
        nh_vec_set(ring.field, basis.vectors + k, integrals->rows + unknowns + k);
        nh_vec_set(ring.field, derivatives.vectors + k, run->derivatives + k);
    }
    nh_multiply(ring.field, basis.vectors + settled, solutions, count, integrals->rows,
                basis.width);
    memcpy(derivatives.vectors + settled, solutions, (size_t)count * sizeof *solutions);
    nh_free(solutions);
    const nh_status status =
        nh_field_is_exact(ring.field)
            ? nh_field_status(ring.field)
            : nh_orthonormalize(ring.field, basis, derivatives, settled, settled + count);

    run->lower_count = run->basis.count;
    nh_integration_clear(run);
    run->derivatives = derivatives.vectors;
    run->settled = settled;
    for (slong k = 0; k < settled + count; k++)
        nh_poly_push_vec(ring, nh_system_push(&run->basis), basis.vectors + k, &integrals->columns);
    nh_vecs_free(ring.field, basis.vectors, settled + count);
    return status;
}

nh_status nh_integration_extend(nh_integration *run)
{
    nh_field *field = run->basis.ring.field;
    NH_TRY(reserve(run));
    field->degree = ++run->degree;
    nh_span integrals;
    integrate(&integrals, run);
    conditions matrix = {.unknowns = run->basis.count * run->basis.ring.nvars};
    add_generator_rows(&matrix, run, &integrals);
    add_commutation_rows(&matrix, run);
    if (!run->graded)
        add_novelty_rows(&matrix, run);

    nh_lu lu;
    nh_status status = nh_factor(field, &lu, matrix.rows, matrix.count, matrix.unknowns);
    if (status == NH_OK)
        status = adopt(run, &integrals, nh_lu_kernel(field, &lu, matrix.unknowns),
                       matrix.unknowns - lu.rank);
    nh_lu_clear(field, &lu);
    nh_vecs_free(field, matrix.rows, matrix.count);
    nh_span_clear(&integrals);
    return status;
}
