#include "certificate/witness.h"

#include "base/sort.h"
#include "dual/climb.h"

/* Whether the initial forms of the nonzero equations are a regular sequence: they are when their
 * number is the codimension and the product of their degrees is the multiplicity. */
static bool has_regular_initial_forms(const nh_system *equations, const nh_hilbert *series)
{
    fmpz_t product, multiplicity;
    fmpz_init_set_ui(product, 1);
    fmpz_init(multiplicity);
    slong codimension = 0;
    for (slong i = 0; i < equations->count; i++) {
        if (equations->polys[i].length > 0) {
            fmpz_mul_si(product, product, nh_poly_order(equations->ring, &equations->polys[i]));
            codimension++;
        }
    }
    nh_hilbert_multiplicity(multiplicity, series);
    const bool regular = series->dimension == equations->ring.nvars - codimension &&
                         fmpz_equal(product, multiplicity);
    fmpz_clear(product);
    fmpz_clear(multiplicity);
    return regular;
}

/* The basis elements in one group's variables. They are found with the other variables set to 0. */
static nh_status add_group_basis(nh_system *basis, const nh_system *equations, slong *groups,
                                 slong group, slong degree)
{
    const nh_ring ring = equations->ring;
    nh_system part, found;
    nh_system_init(&part, ring.field, ring.nvars);
    nh_system_init(&found, ring.field, ring.nvars);
    nh_exp *variable = NH_NEW(nh_exp, ring.nvars);
    for (slong i = 0; i < ring.nvars; variable[i++] = 0) {
        variable[i] = 1;
        if (nh_group_of(groups, i) != group)
            nh_scalar_set_si(ring.field, nh_poly_push(ring, nh_system_push(&part), variable), 1);
    }
    for (slong k = 0; k < equations->count; k++)
        nh_poly_set(ring, nh_system_push(&part), &equations->polys[k]);
    const nh_status status = nh_truncated_basis(
        &found, &part, (nh_order){ring.nvars, ring.field->env->options->tie, false}, degree);
    for (slong k = 0; k < found.count; k++)
        if (nh_group_of(groups, nh_join_variables(groups, ring, &found.polys[k])) == group)
            nh_poly_set(ring, nh_system_push(basis), &found.polys[k]);
    nh_free(variable);
    nh_system_clear(&part);
    nh_system_clear(&found);
    return status;
}

/* A group of variables at a time, since the multiplicities of disjoint groups multiply. */
static nh_status add_isolated_basis(nh_system *basis, const nh_system *equations, slong degree)
{
    slong *groups = nh_range(equations->ring.nvars);
    for (slong k = 0; k < equations->count; k++)
        nh_join_variables(groups, equations->ring, &equations->polys[k]);
    nh_status status = NH_OK;
    for (slong i = 0; i < equations->ring.nvars && status == NH_OK; i++)
        if (nh_group_of(groups, i) == i)
            status = add_group_basis(basis, equations, groups, i, degree);
    nh_free(groups);
    return status;
}

nh_status nh_find_witness(nh_system *basis, const char **kind, const nh_system *equations,
                          const nh_hilbert *series)
{
    const nh_ring ring = equations->ring;
    const bool regular = has_regular_initial_forms(equations, series);
    const bool isolated = !regular && series->dimension == 0, homogenized = !regular && !isolated;
    const nh_order order = {ring.nvars + homogenized, ring.field->env->options->tie, homogenized};
    *kind = regular ? "regular-sequence" : isolated ? "isolated" : "homogenized";
    nh_system_init(basis, ring.field, order.nvars);

    nh_system forms = {0};
    if (homogenized)
        nh_system_homogenize(&forms, equations);
    else
        nh_system_init(&forms, ring.field, ring.nvars);
    for (slong k = 0; regular && k < equations->count; k++) {
        const slong degree = nh_poly_order(ring, &equations->polys[k]);
        nh_poly_slice(ring, nh_system_push(&forms), &equations->polys[k], degree, degree);
    }
    const nh_status status =
        isolated ? add_isolated_basis(basis, equations, nh_hilbert_regularity(series))
                 : nh_homogeneous_basis(basis, &forms, order);
    nh_system_clear(&forms);
    for (slong k = 0; k < basis->count; k++)
        nh_poly_sort(basis->ring, &basis->polys[k], order);
    return status;
}
