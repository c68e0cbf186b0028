/* Moving a polynomial to a point, a variable at a time. */
#include "base/sort.h"
#include "poly/poly.h"

/* Roughly the bytes that each further power of `a` adds to a coefficient. */
static double growth(const nh_field *field, const void *a)
{
    return nh_field_is_exact(field) ? (double)(2 * nh_scalar_height(field, a) + 1) / 8 : 0;
}

/* (x + a)^power as a vector: the binomials times the powers of a. */
static void expand_binomial(nh_field *field, nh_vec *row, const void *powers, slong power)
{
    fmpq_t binomial;
    fmpq_init(binomial);
    fmpq_one(binomial);
    for (slong k = 0; k <= power && (k % 256 != 255 || nh_field_status(field) == NH_OK); k++) {
        void *entry = nh_vec_push(field, row, k);
        field->ops->set_fmpq(field, entry, binomial);
        field->ops->mul(field, entry, entry, nh_scalar_at(field, powers, power - k));
        fmpz_mul_si(fmpq_numref(binomial), fmpq_numref(binomial), power - k);
        fmpz_divexact_si(fmpq_numref(binomial), fmpq_numref(binomial), k + 1);
    }
    fmpq_clear(binomial);
}

/* The terms of f that agree in the other variables make a polynomial in this one. */
typedef struct {
    nh_monomials others;
    slong *terms, *group; /* the terms, sorted by their number in `others` */
    slong degree;
} grouping;

static nh_status group_terms(grouping *by, nh_ring ring, const nh_poly *f, slong variable,
                             const void *a)
{
    *by = (grouping){{.nvars = ring.nvars}, nh_range(f->length), NH_NEW(slong, f->length), 0};
    nh_exp *monomial = NH_NEW(nh_exp, ring.nvars);
    slong *degrees = NH_NEW(slong, f->length);
    double *heights = NH_NEW(double, f->length); /* in bytes */
    for (slong i = 0; i < f->length; i++) {
        const double height = (double)nh_scalar_height(ring.field, nh_poly_coeff(ring, f, i)) / 8;
        memcpy(monomial, nh_poly_monomial(ring, f, i), (size_t)ring.nvars * sizeof *monomial);
        const slong power = monomial[variable];
        monomial[variable] = 0;
        by->group[i] = nh_monomials_add(&by->others, monomial);
        degrees[by->group[i]] = FLINT_MAX(degrees[by->group[i]], power);
        heights[by->group[i]] = FLINT_MAX(heights[by->group[i]], height);
        by->degree = FLINT_MAX(by->degree, power);
    }
    nh_sort_by_key(by->terms, f->length, by->group);
    const double term = (double)ring.field->size + (double)ring.field->prec / 4 +
                        (double)ring.nvars * sizeof *monomial;
    const double step = growth(ring.field, a);
    double bytes = 0;
    for (slong g = 0; g < by->others.count; g++)
        bytes += 3 * (double)(degrees[g] + 1) * (term + heights[g] + step * (double)degrees[g]);
    nh_free(heights);
    nh_free(degrees);
    nh_free(monomial);
    return nh_env_reserve(ring.field->env, bytes, "moving the equations to the point");
}

static void shift_groups(nh_ring ring, nh_poly *f, const grouping *by, slong variable,
                         const void *a)
{
    nh_field *field = ring.field;
    const slong width = by->degree + 1;
    void *powers = nh_scalars_new(field, width);
    nh_scalar_set_si(field, powers, 1);
    for (slong k = 1; k < width; k++)
        field->ops->mul(field, nh_scalar_at(field, powers, k), nh_scalar_at(field, powers, k - 1),
                        a);

    nh_vec *binomials = NH_NEW(nh_vec, width), *shifted = NH_NEW(nh_vec, by->others.count);
    nh_sums batch = {0};
    for (slong i = 0; i < f->length && field->status == NH_OK; i++) {
        const slong term = by->terms[i], power = nh_poly_monomial(ring, f, term)[variable];
        if (binomials[power].length == 0)
            expand_binomial(field, &binomials[power], powers, power);
        nh_sums_add(&batch, nh_poly_coeff(ring, f, term), &binomials[power], false);
        if (i + 1 == f->length || by->group[by->terms[i + 1]] != by->group[term])
            nh_sums_assign(&batch, &shifted[by->group[term]]);
    }
    nh_sums_run(&batch, field, width);
    nh_sums_clear(&batch);

    nh_poly_clear(ring, f);
    for (slong g = 0; g < by->others.count; g++) {
        for (slong i = 0; i < shifted[g].length; i++) {
            field->ops->set(field, nh_poly_push(ring, f, nh_monomials_at(&by->others, g)),
                            nh_vec_value(field, &shifted[g], i));
            f->exps[(f->length - 1) * ring.nvars + variable] = shifted[g].index[i];
        }
    }
    nh_vecs_free(field, shifted, by->others.count);
    nh_vecs_free(field, binomials, width);
    nh_scalars_free(field, powers, width);
}

static bool occurs(nh_ring ring, const nh_poly *f, slong variable)
{
    for (slong i = 0; i < f->length; i++)
        if (nh_poly_monomial(ring, f, i)[variable] > 0)
            return true;
    return false;
}

nh_status nh_poly_translate(nh_ring ring, nh_poly *f, const nh_poly *g, const void *point)
{
    nh_field *field = ring.field;
    nh_poly_set(ring, f, g);
    for (slong variable = 0; variable < ring.nvars; variable++) {
        const void *a = nh_scalar_at(field, point, variable);
        if (field->ops->is_zero(field, a) || !occurs(ring, f, variable))
            continue;
        grouping by;
        const nh_status status = group_terms(&by, ring, f, variable, a);
        if (status == NH_OK)
            shift_groups(ring, f, &by, variable, a);
        nh_monomials_clear(&by.others);
        nh_free(by.terms);
        nh_free(by.group);
        NH_TRY(status);
        NH_TRY(nh_field_status(field));
    }
    return NH_OK;
}
