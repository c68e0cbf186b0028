#include "poly/poly.h"

#include "base/sort.h"

void nh_poly_clear(nh_ring ring, nh_poly *f)
{
    nh_scalars_free(ring.field, f->coeffs, f->length);
    nh_free(f->exps);
    *f = (nh_poly){0};
}

static void replace(nh_ring ring, nh_poly *f, nh_poly result)
{
    nh_poly_clear(ring, f);
    *f = result;
}

/* Returns the new term's exponents, which like its coefficient are zero. */
static nh_exp *append(nh_ring ring, nh_poly *f)
{
    const size_t bytes = (size_t)ring.nvars * sizeof *f->exps;
    if (f->length == f->capacity) {
        f->capacity = 2 * f->length + 2;
        f->exps = flint_realloc(f->exps, (size_t)f->capacity * bytes + 1);
        f->coeffs = flint_realloc(f->coeffs, (size_t)f->capacity * ring.field->size);
    }
    ring.field->ops->init(ring.field, nh_poly_coeff(ring, f, f->length));
    return memset(f->exps + f->length++ * ring.nvars, 0, bytes);
}

void *nh_poly_push(nh_ring ring, nh_poly *f, const nh_exp *monomial)
{
    memcpy(append(ring, f), monomial, (size_t)ring.nvars * sizeof *monomial);
    return nh_poly_coeff(ring, f, f->length - 1);
}

static void copy_term(nh_ring ring, nh_poly *f, const nh_poly *g, slong term)
{
    ring.field->ops->set(ring.field, nh_poly_push(ring, f, nh_poly_monomial(ring, g, term)),
                         nh_poly_coeff(ring, g, term));
}

static void drop_last_if_zero(nh_ring ring, nh_poly *f)
{
    void *last = nh_poly_coeff(ring, f, f->length - 1);
    if (ring.field->ops->is_zero(ring.field, last)) {
        ring.field->ops->clear(ring.field, last);
        f->length--;
    }
}

void nh_poly_slice(nh_ring ring, nh_poly *f, const nh_poly *g, slong low, slong high)
{
    nh_poly result = {0};
    for (slong i = 0; i < g->length; i++) {
        const slong degree = nh_monomial_degree(nh_poly_monomial(ring, g, i), ring.nvars);
        if (degree >= low && degree <= high)
            copy_term(ring, &result, g, i);
    }
    replace(ring, f, result);
}

void nh_poly_set(nh_ring ring, nh_poly *f, const nh_poly *g)
{
    nh_poly_slice(ring, f, g, 0, WORD_MAX);
}

/* Adds to a polynomial whose monomials are those of `seen`, and which may hold zeros. */
static void accumulate(nh_ring ring, nh_poly *f, nh_monomials *seen, const nh_exp *monomial,
                       const void *coefficient)
{
    const slong term = nh_monomials_add(seen, monomial);
    if (term == f->length) {
        ring.field->ops->set(ring.field, nh_poly_push(ring, f, monomial), coefficient);
    } else {
        void *total = nh_poly_coeff(ring, f, term);
        ring.field->ops->add(ring.field, total, total, coefficient);
    }
}

/* Takes over an accumulated polynomial. */
static void replace_by_total(nh_ring ring, nh_poly *f, nh_poly total, nh_monomials *seen)
{
    nh_monomials_clear(seen);
    slong kept = 0;
    for (slong i = 0; i < total.length; i++) {
        void *coefficient = nh_poly_coeff(ring, &total, i);
        if (ring.field->ops->is_zero(ring.field, coefficient)) {
            ring.field->ops->clear(ring.field, coefficient);
            continue;
        }
        memmove(nh_poly_coeff(ring, &total, kept), coefficient, ring.field->size);
        memmove(total.exps + kept++ * ring.nvars, nh_poly_monomial(ring, &total, i),
                (size_t)ring.nvars * sizeof *total.exps);
    }
    total.length = kept;
    replace(ring, f, total);
}

void nh_poly_add(nh_ring ring, nh_poly *f, const nh_poly *g, const nh_poly *h)
{
    nh_poly total = {0};
    nh_monomials seen = {.nvars = ring.nvars};
    for (slong i = 0; i < g->length; i++)
        accumulate(ring, &total, &seen, nh_poly_monomial(ring, g, i), nh_poly_coeff(ring, g, i));
    for (slong i = 0; i < h->length; i++)
        accumulate(ring, &total, &seen, nh_poly_monomial(ring, h, i), nh_poly_coeff(ring, h, i));
    replace_by_total(ring, f, total, &seen);
}

void nh_poly_collect(nh_ring ring, nh_poly *f)
{
    nh_poly_add(ring, f, f, &(nh_poly){0});
}

void nh_poly_sort(nh_ring ring, nh_poly *f, nh_order order)
{
    slong *terms = nh_range(f->length);
    nh_monomial_sort(terms, f->length, f->exps, order);
    nh_poly sorted = {f->length, f->length, NH_NEW(nh_exp, f->length * ring.nvars),
                      nh_alloc(f->length, ring.field->size)};
    for (slong i = 0; i < f->length; i++) {
        memcpy(sorted.exps + i * ring.nvars, nh_poly_monomial(ring, f, terms[i]),
               (size_t)ring.nvars * sizeof *f->exps);
        memcpy(nh_poly_coeff(ring, &sorted, i), nh_poly_coeff(ring, f, terms[i]), ring.field->size);
    }
    f->length = 0; /* the coefficients have moved */
    replace(ring, f, sorted);
    nh_free(terms);
}

slong nh_poly_order(nh_ring ring, const nh_poly *f)
{
    slong lowest = f->length > 0 ? WORD_MAX : -1;
    for (slong i = 0; i < f->length; i++) {
        const slong degree = nh_monomial_degree(nh_poly_monomial(ring, f, i), ring.nvars);
        lowest = FLINT_MIN(lowest, degree);
    }
    return lowest;
}

slong nh_poly_degree(nh_ring ring, const nh_poly *f)
{
    slong highest = -1;
    for (slong i = 0; i < f->length; i++) {
        const slong degree = nh_monomial_degree(nh_poly_monomial(ring, f, i), ring.nvars);
        highest = FLINT_MAX(highest, degree);
    }
    return highest;
}

void nh_poly_scale(nh_ring ring, nh_poly *f, const nh_poly *g, const void *scalar)
{
    nh_poly result = {0};
    for (slong i = 0; i < g->length; i++) {
        ring.field->ops->mul(ring.field, nh_poly_push(ring, &result, nh_poly_monomial(ring, g, i)),
                             nh_poly_coeff(ring, g, i), scalar);
        drop_last_if_zero(ring, &result);
    }
    replace(ring, f, result);
}

void nh_poly_make_monic(nh_ring ring, nh_poly *f)
{
    void *inverse = nh_scalars_new(ring.field, 1);
    ring.field->ops->inv(ring.field, inverse, f->coeffs);
    nh_poly_scale(ring, f, f, inverse);
    nh_scalars_free(ring.field, inverse, 1);
}

void nh_poly_mul(nh_ring ring, nh_poly *f, const nh_poly *g, const nh_poly *h)
{
    nh_poly total = {0};
    nh_monomials seen = {.nvars = ring.nvars};
    nh_exp *monomial = NH_NEW(nh_exp, ring.nvars);
    void *product = nh_scalars_new(ring.field, 1);
    for (slong i = 0; i < g->length && (i % 16 != 15 || nh_field_status(ring.field) == NH_OK);
         i++) {
        for (slong j = 0; j < h->length; j++) {
            for (slong v = 0; v < ring.nvars; v++)
                monomial[v] = nh_poly_monomial(ring, g, i)[v] + nh_poly_monomial(ring, h, j)[v];
            ring.field->ops->mul(ring.field, product, nh_poly_coeff(ring, g, i),
                                 nh_poly_coeff(ring, h, j));
            accumulate(ring, &total, &seen, monomial, product);
        }
    }
    nh_scalars_free(ring.field, product, 1);
    nh_free(monomial);
    replace_by_total(ring, f, total, &seen);
}

void nh_poly_homogenize(nh_ring ring, nh_poly *f, const nh_poly *g)
{
    const nh_ring larger = {ring.field, ring.nvars + 1};
    const slong degree = nh_poly_degree(ring, g);
    nh_poly_clear(larger, f);
    for (slong i = 0; i < g->length; i++) {
        nh_exp *monomial = append(larger, f);
        memcpy(monomial, nh_poly_monomial(ring, g, i), (size_t)ring.nvars * sizeof *monomial);
        monomial[ring.nvars] = (nh_exp)(degree - nh_monomial_degree(monomial, ring.nvars));
        ring.field->ops->set(ring.field, nh_poly_coeff(larger, f, i), nh_poly_coeff(ring, g, i));
    }
}

void nh_poly_dehomogenize(nh_ring ring, nh_poly *f, const nh_poly *g)
{
    const nh_ring larger = {ring.field, ring.nvars + 1};
    nh_poly total = {0};
    nh_monomials seen = {.nvars = ring.nvars};
    for (slong i = 0; i < g->length; i++)
        accumulate(ring, &total, &seen, nh_poly_monomial(larger, g, i), nh_poly_coeff(ring, g, i));
    replace_by_total(ring, f, total, &seen);
}

void nh_poly_map(nh_ring ring, nh_poly *f, const nh_field *source, const nh_poly *g)
{
    nh_poly result = {0};
    for (slong i = 0; i < g->length; i++) {
        nh_scalar_map(ring.field, nh_poly_push(ring, &result, nh_poly_monomial(ring, g, i)), source,
                      nh_scalar_at(source, g->coeffs, i));
        drop_last_if_zero(ring, &result);
    }
    replace(ring, f, result);
}

void nh_poly_write(nh_text *text, nh_ring ring, const nh_poly *f, char *const *names)
{
    if (f->length == 0)
        nh_text_add(text, "0");
    for (slong i = 0; i < f->length; i++) {
        nh_text coefficient = {0}, monomial = {0};
        ring.field->ops->write(ring.field, &coefficient, nh_poly_coeff(ring, f, i));
        nh_monomial_write(&monomial, nh_poly_monomial(ring, f, i), ring.nvars, names);
        nh_text_add_term(text, nh_text_string(&coefficient), nh_text_string(&monomial), i == 0);
        nh_text_clear(&coefficient);
        nh_text_clear(&monomial);
    }
}
