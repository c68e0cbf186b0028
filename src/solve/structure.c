#include "solve/structure.h"

#include "monomial/spelling.h"

void nh_structure_set(nh_structure *structure, const nh_answer *answer, nh_tie tie,
                      char *const *names)
{
    *structure = (nh_structure){.has_corners = true,
                                .has_series = true,
                                .tie = tie,
                                .series.dimension = answer->series.dimension,
                                .complete = answer->outcome.stopped_by != NH_STOP_NONE,
                                .degree_reached = answer->outcome.degree_reached,
                                .stopped_by = answer->outcome.stopped_by};
    nh_monomials_sort_spelled(&structure->corners, &answer->outcome.corners, names);
    fmpz_poly_set(structure->series.numerator, answer->series.numerator);
    if (structure->complete) {
        nh_structure_set_dimension(structure, answer->series.dimension);
        nh_hilbert_multiplicity(structure->multiplicity, &answer->series);
    } else {
        structure->has_bounds = true;
        nh_extent_set(&structure->bounds, &answer->bounds);
    }
}

void nh_structure_set_dimension(nh_structure *structure, slong dimension)
{
    structure->has_dimension = true;
    structure->dimension = dimension;
}

void nh_structure_clear(nh_structure *structure)
{
    fmpz_clear(structure->multiplicity);
    nh_extent_clear(&structure->bounds);
    nh_monomials_clear(&structure->corners);
    nh_hilbert_clear(&structure->series);
    *structure = (nh_structure){0};
}

slong nh_structure_last_degree(const nh_structure *structure)
{
    return structure->complete ? nh_hilbert_regularity(&structure->series)
                               : structure->degree_reached;
}

slong nh_structure_regularity_bound(const nh_structure *structure)
{
    const nh_monomials *corners = &structure->corners;
    slong lcm_degree = 0;
    for (slong i = 0; i < corners->nvars; i++) {
        nh_exp highest = 0;
        for (slong k = 0; k < corners->count; k++)
            highest = FLINT_MAX(highest, nh_monomials_at(corners, k)[i]);
        lcm_degree += highest;
    }
    return FLINT_MAX(lcm_degree - corners->nvars + 1, 0);
}
