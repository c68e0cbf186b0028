/* The Tjurina number counts the Jordan blocks of multiplication by f on the Milnor algebra.
 *
 * Where f is a sum of polynomials in disjoint variables, that algebra is the tensor product of
 * theirs, and may be far too large to build. But blocks combine like representations of sl(2): one
 * of size n has the weights 1 - n, 3 - n, ..., n - 1, weights add, and each block of the product
 * has just one weight that is 0 or 1. */
#include "invariant/tjurina.h"

#include "base/sort.h"
#include "poly/span.h"
#include "solve/derived.h"

/* The Jacobian ideal with a power of one summand, in that summand's variables. */
typedef struct {
    slong *groups; /* for each variable */
    slong group;
    slong power; /* 0 to add no power */
    slong nilpotency;
} summand;

static slong first_variable(const nh_exp *m, slong nvars)
{
    slong i = 0;
    while (i < nvars - 1 && m[i] == 0)
        i++;
    return i;
}

static nh_status find_groups(void *context, const nh_system *equations, const nh_system *extras)
{
    (void)equations;
    slong *groups = context;
    const nh_ring ring = extras->ring;
    for (slong term = 0; term < extras->polys->length; term++) {
        const nh_exp *m = nh_poly_monomial(ring, extras->polys, term);
        const slong first = first_variable(m, ring.nvars);
        for (slong i = first + 1; i < ring.nvars; i++)
            if (m[i] > 0)
                nh_group_join(groups, first, i);
    }
    for (slong i = 0; i < ring.nvars; i++)
        groups[i] = nh_group_of(groups, i);
    return NH_OK;
}

static void push_power(nh_system *derived, const nh_poly *f, const summand *part)
{
    const nh_ring ring = derived->ring;
    nh_poly own = {0};
    for (slong term = 0; term < f->length; term++) {
        const nh_exp *m = nh_poly_monomial(ring, f, term);
        if (part->groups[first_variable(m, ring.nvars)] == part->group)
            ring.field->ops->set(ring.field, nh_poly_push(ring, &own, m),
                                 nh_poly_coeff(ring, f, term));
    }
    nh_poly_slice(ring, &own, &own, 1, part->nilpotency - 1);
    nh_poly *power = nh_system_push(derived);
    nh_poly_set(ring, power, &own);
    for (slong k = 1; k < part->power; k++) {
        nh_poly_mul(ring, power, power, &own);
        nh_poly_slice(ring, power, power, 1, part->nilpotency - 1);
    }
    nh_poly_clear(ring, &own);
}

static nh_status restrict_to_summand(nh_system *derived, const nh_system *equations,
                                     const nh_system *extras, void *context)
{
    const summand *part = context;
    const nh_ring ring = derived->ring;
    nh_exp *variable = NH_NEW(nh_exp, ring.nvars);
    for (slong i = 0; i < ring.nvars; i++) {
        variable[i] = 1;
        if (part->groups[i] == part->group)
            nh_poly_set(ring, nh_system_push(derived), equations->polys + i);
        else
            nh_poly_push_monomial(ring, nh_system_push(derived), variable);
        variable[i] = 0;
    }
    nh_free(variable);
    if (part->power > 0)
        push_power(derived, extras->polys, part);
    return nh_field_status(ring.field);
}

static nh_status colength(fmpz_t length, nh_evidence *evidence, nh_env *env, const nh_germ *germ,
                          summand *part)
{
    nh_answer answer;
    nh_status status = nh_solve_derived(&answer, evidence, env, germ, restrict_to_summand, part);
    if (status == NH_OK && answer.series.dimension > 0)
        status = nh_fail(env, NH_UNDECIDED, "the data is too coarse for the Tjurina number");
    nh_hilbert_multiplicity(length, &answer.series);
    if (part->power == 0)
        part->nilpotency = nh_answer_nilpotency(&answer);
    nh_answer_clear(&answer);
    return status;
}

/* Coefficient k of `at_least` counts the blocks of size above k: it is the colength of f^(k + 1)
 * less that of f^k. */
static nh_status count_blocks(fmpz_poly_t at_least, nh_evidence *evidence, nh_env *env,
                              const nh_germ *germ, summand part)
{
    fmpz_t whole, below, length;
    fmpz_init(whole);
    fmpz_init(below);
    fmpz_init(length);
    nh_status status = colength(whole, evidence, env, germ, &part);
    while (status == NH_OK && !fmpz_equal(below, whole)) {
        part.power++;
        status = colength(length, evidence, env, germ, &part);
        fmpz_sub(below, length, below);
        if (status == NH_OK && fmpz_sgn(below) <= 0)
            status = nh_fail(env, NH_UNDECIDED, "the data is too coarse for the Tjurina number");
        fmpz_poly_set_coeff_fmpz(at_least, part.power - 1, below);
        fmpz_set(below, length);
    }
    fmpz_clear(whole);
    fmpz_clear(below);
    fmpz_clear(length);
    return status;
}

/* Multiplies by the weights of some blocks, as a polynomial whose middle term is weight 0. */
static void multiply_weights(fmpz_poly_t weights, const fmpz_poly_t at_least)
{
    const slong middle = fmpz_poly_degree(at_least);
    fmpz_poly_t own;
    fmpz_t count;
    fmpz_poly_init(own);
    fmpz_init(count);
    for (slong weight = 0; weight <= middle; weight++) {
        fmpz_zero(count);
        for (slong k = weight; k <= middle; k++)
            ((k - weight) % 2 ? fmpz_sub : fmpz_add)(count, count, at_least->coeffs + k);
        fmpz_poly_set_coeff_fmpz(own, middle + weight, count);
        fmpz_poly_set_coeff_fmpz(own, middle - weight, count);
    }
    fmpz_poly_mul(weights, weights, own);
    fmpz_clear(count);
    fmpz_poly_clear(own);
}

static nh_status combine_summands(fmpz_t number, nh_evidence *evidence, nh_env *env,
                                  const nh_germ *germ, slong *groups)
{
    fmpz_poly_t weights, at_least;
    fmpz_poly_init(weights);
    fmpz_poly_init(at_least);
    fmpz_poly_one(weights);
    nh_status status = NH_OK;
    for (slong i = 0; i < germ->nvars && status == NH_OK; i++) {
        if (groups[i] != i)
            continue;
        fmpz_poly_zero(at_least);
        status = count_blocks(at_least, evidence, env, germ, (summand){groups, i, 0, 0});
        multiply_weights(weights, at_least);
    }
    if (status == NH_OK) {
        const slong middle = fmpz_poly_degree(weights) / 2;
        fmpz_poly_get_coeff_fmpz(number, weights, middle + 1);
        fmpz_add(number, number, weights->coeffs + middle);
    }
    fmpz_poly_clear(at_least);
    fmpz_poly_clear(weights);
    return status;
}

nh_status nh_tjurina_number(fmpz_t number, nh_evidence *evidence, nh_env *env, const nh_germ *germ,
                            const nh_answer *jacobian)
{
    slong *groups = nh_range(germ->nvars);
    nh_status status = nh_follow_up_exactly(evidence, env, germ, find_groups, groups);
    bool splits = false;
    for (slong i = 0; i < germ->nvars; i++)
        splits |= groups[i] != groups[0];
    summand whole = {groups, groups[0], 1, nh_answer_nilpotency(jacobian)};
    if (status == NH_OK)
        status = splits ? combine_summands(number, evidence, env, germ, groups)
                        : colength(number, evidence, env, germ, &whole);
    nh_free(groups);
    return status;
}
