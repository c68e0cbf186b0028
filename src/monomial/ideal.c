#include "monomial/ideal.h"

#include "base/assert.h"
#include "base/sort.h"

slong nh_ideal_divisor(const nh_monomials *ideal, const nh_exp *m)
{
    for (slong i = 0; i < ideal->count; i++)
        if (nh_monomials_divides(ideal, i, m))
            return i;
    return -1;
}

void nh_ideal_minimalize(nh_monomials *ideal)
{
    const slong n = ideal->nvars;
    slong *degrees = NH_NEW(slong, ideal->count);
    for (slong i = 0; i < ideal->count; i++)
        degrees[i] = nh_monomials_degree(ideal, i);

    /* By degree, so that each is compared with minimal generators only. They gather in front. */
    slong *numbers = nh_range(ideal->count);
    nh_sort_by_key(numbers, ideal->count, degrees);
    bool *minimal = NH_NEW(bool, ideal->count);
    slong kept = 0;
    for (slong i = 0; i < ideal->count; i++) {
        const slong number = numbers[i];
        bool divisible = false;
        for (slong j = 0; j < kept && !divisible && degrees[numbers[j]] < degrees[number]; j++)
            divisible = nh_monomials_divides(ideal, numbers[j], nh_monomials_at(ideal, number));
        minimal[number] = !divisible;
        if (!divisible)
            numbers[kept++] = number;
    }
    if (kept < ideal->count) {
        nh_monomials all = *ideal;
        nh_monomials_init(ideal, n);
        for (slong i = 0; i < all.count; i++)
            if (minimal[i])
                nh_monomials_add(ideal, nh_monomials_at(&all, i));
        nh_monomials_clear(&all);
    }
    nh_free(minimal);
    nh_free(numbers);
    nh_free(degrees);
}

void nh_ideal_dehomogenize(nh_monomials *local, const nh_monomials *homogenized)
{
    nh_monomials_clear(local);
    local->nvars = homogenized->nvars - 1;
    for (slong i = 0; i < homogenized->count; i++)
        nh_monomials_add(local, nh_monomials_at(homogenized, i));
    nh_ideal_minimalize(local);
}

typedef struct {
    nh_env *env;
    const nh_monomials *ideal;
    nh_monomials found;
    nh_exp *m;
} standard_search;

/* Spreads `left` more degrees over the variables from `first` on, each of which is now absent. */
static nh_status spread(standard_search *search, slong first, slong left)
{
    const slong n = search->found.nvars;
    if (left == 0) {
        nh_monomials_add(&search->found, search->m);
        return NH_OK;
    }
    NH_TRY(nh_env_check(search->env));
    for (slong i = first; i < n; i++) {
        for (slong power = i == n - 1 ? left : 1; power <= left; power++) {
            search->m[i] = (nh_exp)power;
            if (nh_ideal_divisor(search->ideal, search->m) >= 0)
                break;
            NH_TRY(spread(search, i + 1, left - power));
        }
        search->m[i] = 0;
    }
    return NH_OK;
}

nh_status nh_ideal_standard(nh_monomials *standard, nh_env *env, const nh_monomials *ideal,
                            slong degree, nh_order order)
{
    NH_ASSERT(standard->nvars == order.nvars);
    standard_search search = {env, ideal, {.nvars = order.nvars}, NH_NEW(nh_exp, order.nvars)};
    const bool unit_ideal = nh_ideal_divisor(ideal, search.m) >= 0;
    const nh_status status = unit_ideal ? NH_OK : spread(&search, 0, degree);
    if (status == NH_OK) {
        slong *ranking = nh_monomials_ranking(&search.found, order);
        for (slong i = 0; i < search.found.count; i++)
            nh_monomials_add(standard, nh_monomials_at(&search.found, ranking[i]));
        nh_free(ranking);
    }
    nh_monomials_clear(&search.found);
    nh_free(search.m);
    return status;
}

/* Schreyer: the syzygies that end in generator k come from the minimal generators of
 * (earlier ones) : generator k. */
slong nh_ideal_add_pair_lcms(nh_monomials *lcms, const nh_monomials *ideal, slong k)
{
    const slong n = ideal->nvars;
    const nh_exp *newest = nh_monomials_at(ideal, k);
    slong *support = NH_NEW(slong, n), support_size = 0;
    for (slong i = 0; i < n; i++)
        if (newest[i] > 0)
            support[support_size++] = i;

    nh_monomials found;
    nh_monomials_init(&found, n);
    nh_exp *lcm = NH_NEW(nh_exp, n);
    for (slong j = 0; j < k; j++) {
        const nh_exp *earlier = nh_monomials_at(ideal, j);
        bool coprime = true;
        for (slong i = 0; i < support_size && coprime; i++)
            coprime = earlier[support[i]] == 0;
        if (coprime)
            continue;
        for (slong i = 0; i < n; i++)
            lcm[i] = FLINT_MAX(earlier[i], newest[i]);
        nh_monomials_add(&found, lcm);
    }
    const slong formed = found.count;
    nh_ideal_minimalize(&found);
    for (slong j = 0; j < found.count; j++)
        nh_monomials_add(lcms, nh_monomials_at(&found, j));
    nh_monomials_clear(&found);
    nh_free(lcm);
    nh_free(support);
    return formed;
}

static bool product_is(const nh_exp *a, const nh_exp *b, const nh_exp *m, slong n)
{
    for (slong i = 0; i < n; i++)
        if ((a[i] && b[i]) || a[i] + b[i] != m[i])
            return false;
    return true;
}

slong nh_ideal_syzygy_routes(slong *variables, const nh_monomials *ideal, const nh_exp *m)
{
    /* Each divisor joins the variables in which it falls short of m. */
    const slong n = ideal->nvars;
    slong *groups = nh_range(n);
    bool *open = NH_NEW(bool, n);
    struct {
        const nh_exp *exps;
        slong variable;
    } *divisors = NULL;
    slong count = 0, capacity = 0;
    for (slong k = 0; k < ideal->count; k++) {
        const nh_exp *divisor = nh_monomials_at(ideal, k);
        if (!nh_monomials_divides(ideal, k, m))
            continue;
        slong variable = -1;
        for (slong i = 0; i < n; i++) {
            if (divisor[i] == m[i])
                continue;
            if (variable >= 0)
                nh_group_join(groups, variable, i);
            open[i] = true;
            variable = i;
        }
        if (variable < 0)
            continue;
        for (slong j = 0; j < count; j++)
            if (product_is(divisors[j].exps, divisor, m, n))
                nh_group_join(groups, divisors[j].variable, variable);
        NH_GROW(divisors, capacity, count + 1);
        divisors[count].exps = divisor;
        divisors[count++].variable = variable;
    }

    slong routes = 0;
    for (slong i = n - 1; i >= 0; i--) {
        const slong group = nh_group_of(groups, i);
        if (open[group])
            variables[routes++] = i;
        open[group] = false;
    }
    nh_free(divisors);
    nh_free(open);
    nh_free(groups);
    return routes;
}

slong nh_ideal_syzygy_degree(const nh_monomials *ideal)
{
    nh_monomials lcms;
    nh_monomials_init(&lcms, ideal->nvars);
    for (slong k = 0; k < ideal->count; k++)
        nh_ideal_add_pair_lcms(&lcms, ideal, k);
    slong *variables = NH_NEW(slong, ideal->nvars), highest = 0;
    for (slong i = 0; i < lcms.count; i++) {
        const nh_exp *m = nh_monomials_at(&lcms, i);
        const slong degree = nh_monomial_degree(m, ideal->nvars);
        if (degree > highest && nh_ideal_syzygy_routes(variables, ideal, m) > 1)
            highest = degree;
    }
    nh_free(variables);
    nh_monomials_clear(&lcms);
    return highest;
}
