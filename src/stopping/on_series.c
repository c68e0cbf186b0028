#include "stopping/on_series.h"

#include "stopping/theorems.h"

/* A theorem that ends the method speaks of the Taylor polynomials, so it is asked again. */
static nh_status reach(nh_outcome *outcome, nh_method_function *method, const nh_system *terms,
                       slong degree)
{
    nh_outcome found;
    nh_outcome_init(&found, terms->ring.nvars);
    nh_status status = method(&found, terms, degree);
    if (found.stopped_by != NH_STOP_NONE)
        found.degree_reached = degree;
    nh_outcome_cut(&found, degree);
    if (found.degree_reached > outcome->degree_reached)
        nh_outcome_swap(outcome, &found);
    nh_outcome_clear(&found);
    if (outcome->degree_reached < degree)
        return status;
    nh_theorems theorems;
    nh_theorems_init(&theorems, terms, degree);
    status = nh_theorems_ask(&outcome->stopped_by, &theorems, &outcome->corners, degree);
    nh_theorems_clear(&theorems);
    return status;
}

nh_status nh_method_on_series(nh_outcome *outcome, nh_method_function *method, const nh_germ *germ,
                              nh_field *field, slong max_degree)
{
    for (slong degree = 0; outcome->stopped_by == NH_STOP_NONE;) {
        if (degree == max_degree)
            return nh_fail(field->env, NH_ELIMIT,
                           "no stopping theorem applies up to the degree limit of %ld",
                           (long)max_degree);
        degree += 1 + degree / 2;
        degree = max_degree < 0 ? degree : FLINT_MIN(degree, max_degree);
        nh_system terms;
        nh_status status = nh_germ_terms(&terms, NULL, germ, field, degree);
        if (status == NH_OK)
            status = reach(outcome, method, &terms, degree);
        nh_system_clear(&terms);
        NH_TRY(status);
        NH_TRY(nh_field_status(field));
    }
    return NH_OK;
}
