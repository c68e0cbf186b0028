/* The standard monomials in no cone of the top dimension are those of U, the intersection of the
 * ideal's primary components of that dimension. Each component comes from a least set of variables
 * that meets every generator, by setting the others to 1. */
#include "monomial/forced.h"

#include "base/memory.h"
#include "monomial/hilbert.h"
#include "monomial/ideal.h"

/* In comparisons of monomials. */
#define MOST_WORK 2e7

typedef enum { UNDECIDED, CHOSEN, LEFT_OUT } membership;

typedef struct {
    nh_env *env;
    const nh_monomials *ideal;
    nh_monomials outside; /* generators of the intersection so far, less those in the ideal */
    membership *variables;
    nh_exp *scratch;
    double work;
} intersection;

static void primary_component(nh_monomials *component, const intersection *all)
{
    const slong nvars = all->ideal->nvars;
    nh_monomials_init(component, nvars);
    for (slong k = 0; k < all->ideal->count; k++) {
        for (slong v = 0; v < nvars; v++)
            all->scratch[v] = all->variables[v] == CHOSEN ? nh_monomials_at(all->ideal, k)[v] : 0;
        nh_monomials_add(component, all->scratch);
    }
    nh_ideal_minimalize(component);
}

static void intersect(intersection *all)
{
    const slong nvars = all->ideal->nvars;
    nh_monomials component, common;
    primary_component(&component, all);
    nh_monomials_init(&common, nvars);
    for (slong i = 0; i < all->outside.count && all->work < MOST_WORK; i++) {
        const nh_exp *m = nh_monomials_at(&all->outside, i);
        if (nh_ideal_divisor(&component, m) >= 0) {
            nh_monomials_add(&common, m);
            continue;
        }
        for (slong k = 0; k < component.count; k++) {
            for (slong v = 0; v < nvars; v++)
                all->scratch[v] = FLINT_MAX(m[v], nh_monomials_at(&component, k)[v]);
            if (nh_ideal_divisor(all->ideal, all->scratch) < 0)
                nh_monomials_add(&common, all->scratch);
        }
        all->work += (double)(component.count * (all->ideal->count + common.count));
    }
    nh_ideal_minimalize(&common);
    nh_monomials_clear(&all->outside);
    all->outside = common;
    nh_monomials_clear(&component);
}

/* Of the generators with no chosen variable, one with the fewest undecided ones; or NULL. */
static const nh_exp *unmet_generator(const intersection *all)
{
    const nh_exp *best = NULL;
    slong fewest = WORD_MAX;
    for (slong k = 0; k < all->ideal->count; k++) {
        const nh_exp *m = nh_monomials_at(all->ideal, k);
        slong open = 0;
        bool met = false;
        for (slong v = 0; v < all->ideal->nvars && !met; v++) {
            met = m[v] > 0 && all->variables[v] == CHOSEN;
            open += m[v] > 0 && all->variables[v] == UNDECIDED;
        }
        if (!met && open < fewest) {
            best = m;
            fewest = open;
        }
    }
    return best;
}

/* Visits each way to meet every generator with `more` further variables. */
static nh_status choose_variables(intersection *all, slong more)
{
    NH_TRY(nh_env_check(all->env));
    all->work += (double)all->ideal->count;
    const nh_exp *m = unmet_generator(all);
    if (!m)
        intersect(all);
    if (!m || more == 0)
        return NH_OK;
    slong *tried = NH_NEW(slong, all->ideal->nvars), count = 0;
    nh_status status = NH_OK;
    for (slong v = 0; v < all->ideal->nvars && status == NH_OK && all->work < MOST_WORK; v++) {
        if (m[v] == 0 || all->variables[v] != UNDECIDED)
            continue;
        all->variables[v] = CHOSEN;
        status = choose_variables(all, more - 1);
        all->variables[v] = LEFT_OUT;
        tried[count++] = v;
    }
    while (count > 0)
        all->variables[tried[--count]] = UNDECIDED;
    nh_free(tried);
    return status;
}

/* The highest degree of a standard multiple of `m`, or -1 if there is no highest. */
static slong highest_multiple(const intersection *all, const nh_exp *m)
{
    const slong nvars = all->ideal->nvars;
    nh_monomials quotient;
    nh_monomials_init(&quotient, nvars);
    for (slong k = 0; k < all->ideal->count; k++) {
        for (slong v = 0; v < nvars; v++)
            all->scratch[v] = FLINT_MAX(nh_monomials_at(all->ideal, k)[v] - m[v], 0);
        nh_monomials_add(&quotient, all->scratch);
    }
    nh_ideal_minimalize(&quotient);
    nh_hilbert series;
    nh_hilbert_init(&series);
    nh_hilbert_of_ideal(&series, &quotient);
    const slong highest = series.dimension > 0
                              ? -1
                              : nh_monomial_degree(m, nvars) + fmpz_poly_degree(series.numerator);
    nh_hilbert_clear(&series);
    nh_monomials_clear(&quotient);
    return highest;
}

nh_status nh_ideal_forced_degree(slong *degree, nh_env *env, const nh_monomials *ideal)
{
    intersection all = {.env = env,
                        .ideal = ideal,
                        .variables = NH_NEW(membership, ideal->nvars),
                        .scratch = NH_NEW(nh_exp, ideal->nvars)};
    nh_monomials_init(&all.outside, ideal->nvars);
    nh_monomials_add(&all.outside, all.scratch);
    nh_hilbert series;
    nh_hilbert_init(&series);
    nh_hilbert_of_ideal(&series, ideal);
    const nh_status status = choose_variables(&all, ideal->nvars - series.dimension);
    nh_hilbert_clear(&series);

    *degree = status == NH_OK && all.work < MOST_WORK ? 0 : -1;
    for (slong k = 0; k < all.outside.count && *degree >= 0; k++) {
        const slong highest = highest_multiple(&all, nh_monomials_at(&all.outside, k));
        *degree = highest < 0 ? -1 : FLINT_MAX(*degree, highest);
    }
    nh_monomials_clear(&all.outside);
    nh_free(all.variables);
    nh_free(all.scratch);
    return status;
}
