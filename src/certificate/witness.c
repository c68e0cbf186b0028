#include "certificate/witness.h"

#include "base/sort.h"
#include "dual/lift.h"
#include "poly/span.h"
#include "solve/groups.h"

#define SECTIONS_TO_TRY 20

static slong count_nonzero(const nh_system *equations)
{
    slong count = 0;
    for (slong i = 0; i < equations->count; i++)
        count += equations->polys[i].length > 0;
    return count;
}

/* Whether the initial forms of the nonzero equations are a regular sequence: they are when their
 * number is the codimension and the product of their degrees is the multiplicity. */
static bool has_regular_initial_forms(const nh_system *equations, const nh_hilbert *series)
{
    fmpz_t product, multiplicity;
    fmpz_init_set_ui(product, 1);
    fmpz_init(multiplicity);
    for (slong i = 0; i < equations->count; i++)
        if (equations->polys[i].length > 0)
            fmpz_mul_si(product, product, nh_poly_order(equations->ring, &equations->polys[i]));
    nh_hilbert_multiplicity(multiplicity, series);
    const bool regular = series->dimension == equations->ring.nvars - count_nonzero(equations) &&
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
    const nh_status status = nh_truncated_basis(&found, &part, nh_local_order(ring), degree);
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

static bool has_length(const nh_system *basis, const fmpz_t length)
{
    nh_monomials leads;
    nh_hilbert series;
    fmpz_t found;
    nh_monomials_init(&leads, basis->ring.nvars);
    nh_hilbert_init(&series);
    fmpz_init(found);
    for (slong k = 0; k < basis->count; k++)
        nh_monomials_add(&leads, nh_poly_monomial(basis->ring, &basis->polys[k], 0));
    nh_hilbert_of_ideal(&series, &leads);
    nh_hilbert_multiplicity(found, &series);
    const bool equal = series.dimension == 0 && fmpz_equal(found, length);
    nh_monomials_clear(&leads);
    nh_hilbert_clear(&series);
    fmpz_clear(found);
    return equal;
}

/* A hyperplane that is general enough to meet the curve with its multiplicity. The intersection's
 * socle then lies below `degree`. */
static nh_status find_section(nh_found_witness *witness, const nh_system *equations,
                              const nh_hilbert *series, slong degree)
{
    const nh_ring ring = equations->ring;
    nh_system cut;
    fmpz_t multiplicity;
    nh_system_init(&cut, ring.field, ring.nvars);
    fmpz_init(multiplicity);
    nh_hilbert_multiplicity(multiplicity, series);
    nh_exp *variable = NH_NEW(nh_exp, ring.nvars);
    nh_status status = nh_system_map(&cut, equations);
    nh_poly *form = nh_system_push(&cut);
    uint64_t seed = 1;
    bool found = false;
    for (int tried = 0; status == NH_OK && !found && tried < SECTIONS_TO_TRY; tried++) {
        nh_poly_clear(ring, form);
        for (slong i = 0; i < ring.nvars; variable[i++] = 0) {
            variable[i] = 1;
            nh_scalar_set_si(ring.field, nh_poly_push(ring, form, variable),
                             1 + (slong)(nh_random(&seed) % (UINT64_C(4) << tried)));
        }
        nh_system_clear(&witness->section_basis);
        status = nh_truncated_basis(&witness->section_basis, &cut, nh_local_order(ring), degree);
        found = status == NH_OK && has_length(&witness->section_basis, multiplicity);
    }
    nh_poly_set(ring, nh_system_push(&witness->section), form);
    nh_free(variable);
    fmpz_clear(multiplicity);
    nh_system_clear(&cut);
    return status;
}

static nh_status add_graded_basis(nh_system *basis, const nh_system *equations, nh_order order)
{
    const nh_ring ring = equations->ring;
    nh_system forms;
    if (order.homogenized)
        nh_system_homogenize(&forms, equations);
    else
        nh_system_init(&forms, ring.field, ring.nvars);
    for (slong k = 0; !order.homogenized && k < equations->count; k++) {
        const slong degree = nh_poly_order(ring, &equations->polys[k]);
        nh_poly_slice(ring, nh_system_push(&forms), &equations->polys[k], degree, degree);
    }
    const nh_status status = nh_homogeneous_basis(basis, &forms, order);
    nh_system_clear(&forms);
    return status;
}

static void sort_terms(nh_system *system, nh_order order)
{
    for (slong k = 0; k < system->count; k++)
        nh_poly_sort(system->ring, &system->polys[k], order);
}

nh_status nh_find_witness(nh_found_witness *witness, const nh_system *equations,
                          const nh_answer *answer)
{
    const nh_ring ring = equations->ring;
    const nh_hilbert *series = &answer->series;
    const slong regularity = nh_hilbert_regularity(series);
    nh_order order = nh_local_order(ring);
    nh_system_init(&witness->basis, ring.field, ring.nvars);
    nh_system_init(&witness->section, ring.field, ring.nvars);
    nh_system_init(&witness->section_basis, ring.field, ring.nvars);

    nh_status status;
    if (has_regular_initial_forms(equations, series)) {
        witness->kind = "regular-sequence";
        status = add_graded_basis(&witness->basis, equations, order);
    } else if (series->dimension == 0) {
        witness->kind = "isolated";
        status = add_isolated_basis(&witness->basis, equations, regularity);
    } else if (series->dimension == 1 && count_nonzero(equations) == ring.nvars - 1) {
        witness->kind = "curve";
        status = nh_truncated_basis(
            &witness->basis, equations, order,
            FLINT_MAX(regularity, nh_monomials_top_degree(&answer->outcome.corners)));
        if (status == NH_OK)
            status = find_section(witness, equations, series, regularity + 1);
    } else {
        witness->kind = "homogenized";
        order = nh_homogenized_order(ring);
        nh_system_init(&witness->basis, ring.field, order.nvars);
        status = add_graded_basis(&witness->basis, equations, order);
    }
    sort_terms(&witness->basis, order);
    sort_terms(&witness->section_basis, order);
    return status;
}

void nh_found_witness_clear(nh_found_witness *witness)
{
    nh_system_clear(&witness->basis);
    nh_system_clear(&witness->section);
    nh_system_clear(&witness->section_basis);
}
