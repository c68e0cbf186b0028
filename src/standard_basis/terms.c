#include "standard_basis/terms.h"

#include "base/sort.h"
#include "field/cost.h"

void nh_terms_truncate(const nh_field *field, nh_terms *f, slong length)
{
    while (f->length > length)
        field->ops->clear(field, nh_scalar_at(field, f->coeffs, --f->length));
}

void nh_terms_clear(const nh_field *field, nh_terms *f)
{
    if (field->kind != NH_FIELD_MODULAR)
        nh_terms_truncate(field, f, 0);
    nh_free(f->monomials);
    nh_free(f->coeffs);
    *f = (nh_terms){0};
}

void *nh_terms_push(const nh_field *field, nh_terms *f, int32_t monomial)
{
    if (f->length == f->capacity) {
        slong capacity = f->capacity;
        NH_GROW(f->monomials, capacity, f->length + 1);
        f->coeffs = nh_grow(f->coeffs, &f->capacity, f->length + 1, field->size);
    }
    f->monomials[f->length] = monomial;
    void *coefficient = nh_scalar_at(field, f->coeffs, f->length++);
    field->ops->init(field, coefficient);
    return coefficient;
}

void nh_terms_set_poly(nh_ring ring, nh_terms *f, nh_table *table, const nh_poly *g,
                       slong top_degree)
{
    slong *numbers = NH_NEW(slong, g->length), count = 0;
    for (slong k = 0; k < g->length; k++)
        if (nh_monomial_degree(nh_poly_monomial(ring, g, k), ring.nvars) <= top_degree)
            numbers[count++] = k;
    nh_monomial_sort(numbers, count, g->exps, table->order);
    for (slong k = 0; k < count; k++) {
        const int32_t m = nh_table_add_exponents(table, nh_poly_monomial(ring, g, numbers[k]));
        ring.field->ops->set(ring.field, nh_terms_push(ring.field, f, m),
                             nh_poly_coeff(ring, g, numbers[k]));
    }
    nh_free(numbers);
}

void nh_terms_get_poly(nh_ring ring, nh_poly *f, const nh_table *table, const nh_terms *g)
{
    nh_poly_clear(ring, f);
    nh_exp *m = NH_NEW(nh_exp, ring.nvars);
    for (slong k = 0; k < g->length; k++) {
        nh_table_get_exponents(m, table, g->monomials[k]);
        ring.field->ops->set(ring.field, nh_poly_push(ring, f, m),
                             nh_scalar_at(ring.field, g->coeffs, k));
    }
    nh_free(m);
}

static double make_primitive(fmpq *coeffs, slong length)
{
    fmpz_t content, denominator;
    fmpz_init_set(content, fmpq_numref(coeffs));
    fmpz_init_set_ui(denominator, 1);
    double work = 0;
    /* From the end, whose terms took the most steps and so share the least with the lead. */
    for (fmpq *c = coeffs + length - 1; c >= coeffs; c--) {
        if (!fmpz_is_one(fmpq_denref(c)))
            fmpz_lcm(denominator, denominator, fmpq_denref(c));
        if (fmpz_is_pm1(content))
            continue;
        const double words = (double)fmpz_size(content);
        work += 60 + 3 * nh_product_cost(words, (double)fmpz_size(fmpq_numref(c)) - words + 1);
        if (!fmpz_divisible(fmpq_numref(c), content)) {
            fmpz_gcd(content, content, fmpq_numref(c));
            work += nh_gcd_cost(words);
        }
    }
    if (fmpz_sgn(content) != fmpz_sgn(fmpq_numref(coeffs)))
        fmpz_neg(content, content);
    for (fmpq *c = coeffs; c < coeffs + length; c++) {
        if (!fmpz_is_one(content))
            fmpz_divexact(fmpq_numref(c), fmpq_numref(c), content);
        if (!fmpz_is_one(denominator))
            fmpq_mul_fmpz(c, c, denominator);
    }
    fmpz_clear(content);
    fmpz_clear(denominator);
    return work + 10 * (double)length;
}

double nh_terms_normalise(nh_field *field, nh_terms *f)
{
    if (field->kind == NH_FIELD_RATIONAL)
        return make_primitive(f->coeffs, f->length);
    void *inverse = nh_scalars_new(field, 1);
    field->ops->inv(field, inverse, f->coeffs);
    for (slong k = 0; k < f->length; k++) {
        void *coefficient = nh_scalar_at(field, f->coeffs, k);
        field->ops->mul(field, coefficient, coefficient, inverse);
    }
    const double words = nh_scalar_words(field, inverse);
    nh_scalars_free(field, inverse, 1);
    return 300 + (double)f->length * 3 * nh_scalar_product_cost(field, words, words);
}

bool nh_terms_are_multiples_of_lead(const nh_table *table, const nh_terms *f)
{
    for (slong k = 1; k < f->length; k++)
        if (!nh_table_divides(table, nh_table_at(table, f->monomials[0]),
                              nh_table_at(table, f->monomials[k])))
            return false;
    return true;
}
