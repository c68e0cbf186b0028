#include "dual/functional.h"

#include "monomial/ideal.h"
#include "poly/span.h"

/* Back substitution. A functional of the ideal vanishes on q*g for each basis element g, so its
 * value on q*lead(g) follows from its values on monomials that come later in the local order. */
typedef struct {
    const nh_system *basis;
    nh_order order;
    nh_monomials leads;
    nh_monomials met;
    nh_poly values; /* term k belongs to met[k], and may be zero */
    slong *heap;    /* those not yet passed on, with the latest in the local order on top */
    slong waiting, capacity;
} substitution;

static bool is_later(const substitution *run, slong a, slong b)
{
    return nh_monomial_compare(nh_monomials_at(&run->met, a), nh_monomials_at(&run->met, b),
                               run->order) > 0;
}

static void *value_on(substitution *run, const nh_exp *m)
{
    const slong number = nh_monomials_add(&run->met, m);
    if (number < run->values.length)
        return nh_poly_coeff(run->basis->ring, &run->values, number);
    NH_GROW(run->heap, run->capacity, run->waiting + 1);
    slong hole = run->waiting++;
    for (; hole > 0 && is_later(run, number, run->heap[(hole - 1) / 2]); hole = (hole - 1) / 2)
        run->heap[hole] = run->heap[(hole - 1) / 2];
    run->heap[hole] = number;
    return nh_poly_push(run->basis->ring, &run->values, m);
}

static slong take_latest(substitution *run)
{
    const slong latest = run->heap[0], moved = run->heap[--run->waiting];
    slong hole = 0;
    for (slong child = 1; child < run->waiting; child = 2 * hole + 1) {
        child += child + 1 < run->waiting && is_later(run, run->heap[child + 1], run->heap[child]);
        if (!is_later(run, run->heap[child], moved))
            break;
        run->heap[hole] = run->heap[child];
        hole = child;
    }
    run->heap[hole] = moved;
    return latest;
}

/* Gives the settled value on `m` to each monomial whose reduction has m in its tail. */
static void pass_on(substitution *run, const nh_exp *m, const void *value)
{
    const nh_ring ring = run->basis->ring;
    nh_field *field = ring.field;
    nh_exp *earlier = NH_NEW(nh_exp, ring.nvars);
    void *share = nh_scalars_new(field, 1);
    for (slong k = 0; k < run->basis->count; k++) {
        const nh_poly *g = run->basis->polys + k;
        for (slong term = 1; term < g->length; term++) {
            const nh_exp *tail = nh_poly_monomial(ring, g, term);
            if (!nh_monomial_divides(tail, m, ring.nvars))
                continue;
            for (slong i = 0; i < ring.nvars; i++)
                earlier[i] = m[i] - tail[i] + g->exps[i];
            if (nh_ideal_divisor(&run->leads, earlier) != k)
                continue;
            field->ops->mul(field, share, value, nh_poly_coeff(ring, g, term));
            field->ops->neg(field, share, share);
            void *sum = value_on(run, earlier);
            field->ops->add(field, sum, sum, share);
        }
    }
    nh_scalars_free(field, share, 1);
    nh_free(earlier);
}

nh_status nh_dual_element(nh_poly *functional, const nh_system *basis, nh_order order,
                          const nh_exp *lead, slong most_terms)
{
    const nh_ring ring = basis->ring;
    substitution run = {.basis = basis, .order = order};
    nh_monomials_init(&run.met, ring.nvars);
    nh_system_leads(&run.leads, basis);
    nh_scalar_set_si(ring.field, value_on(&run, lead), 1);
    while (run.waiting > 0 && functional->length <= most_terms &&
           nh_field_status(ring.field) == NH_OK) {
        const slong number = take_latest(&run);
        const void *settled = nh_poly_coeff(ring, &run.values, number);
        if (ring.field->ops->is_zero(ring.field, settled))
            continue;
        void *value = nh_poly_push(ring, functional, nh_monomials_at(&run.met, number));
        ring.field->ops->set(ring.field, value, settled);
        pass_on(&run, nh_poly_monomial(ring, functional, functional->length - 1), value);
    }
    if (functional->length > most_terms)
        nh_poly_clear(ring, functional);
    nh_free(run.heap);
    nh_poly_clear(ring, &run.values);
    nh_monomials_clear(&run.met);
    nh_monomials_clear(&run.leads);
    return nh_field_status(ring.field);
}

void nh_functional_apply(nh_ring ring, void *value, const nh_poly *functional, const nh_poly *f)
{
    nh_monomials support;
    nh_monomials_init(&support, ring.nvars);
    for (slong term = 0; term < functional->length; term++)
        nh_monomials_add(&support, nh_poly_monomial(ring, functional, term));
    void *product = nh_scalars_new(ring.field, 1);
    nh_scalar_set_si(ring.field, value, 0);
    for (slong term = 0; term < f->length; term++) {
        const slong match = nh_monomials_find(&support, nh_poly_monomial(ring, f, term));
        if (match < 0)
            continue;
        ring.field->ops->mul(ring.field, product, nh_poly_coeff(ring, functional, match),
                             nh_poly_coeff(ring, f, term));
        ring.field->ops->add(ring.field, value, value, product);
    }
    nh_scalars_free(ring.field, product, 1);
    nh_monomials_clear(&support);
}

void nh_functional_to_operator(nh_ring ring, nh_poly *functional)
{
    fmpq_t weight;
    fmpz_t factorial;
    fmpq_init(weight);
    fmpz_init(factorial);
    void *scalar = nh_scalars_new(ring.field, 1);
    for (slong term = 0; term < functional->length; term++) {
        fmpq_one(weight);
        for (slong i = 0; i < ring.nvars; i++) {
            fmpz_fac_ui(factorial, (ulong)nh_poly_monomial(ring, functional, term)[i]);
            fmpz_mul(fmpq_denref(weight), fmpq_denref(weight), factorial);
        }
        void *coefficient = nh_poly_coeff(ring, functional, term);
        ring.field->ops->set_fmpq(ring.field, scalar, weight);
        ring.field->ops->mul(ring.field, coefficient, coefficient, scalar);
    }
    nh_scalars_free(ring.field, scalar, 1);
    fmpz_clear(factorial);
    fmpq_clear(weight);
}
