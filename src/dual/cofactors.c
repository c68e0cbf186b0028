#include "dual/cofactors.h"

#include "poly/common_factor.h"

nh_status nh_on_cofactors(nh_system *basis, nh_outcome *outcome, slong *order,
                          const nh_system *system, slong max_degree, nh_basis_method *method,
                          void *context)
{
    const nh_ring ring = system->ring;
    nh_poly factor = {0};
    nh_system cofactors;
    nh_system_init(&cofactors, ring.field, ring.nvars);
    const bool divides = nh_common_factor(&factor, &cofactors, system) &&
                         (max_degree < 0 || max_degree >= nh_poly_order(ring, &factor));
    const slong shift = divides ? nh_poly_order(ring, &factor) : 0;
    const slong first = basis ? basis->count : 0;
    if (shift > 0) {
        nh_trace(ring.field->env,
                 "a common factor of order %ld is taken out, and lowers the degrees below", shift);
        nh_shift_by_factor(&outcome->corners, &factor, -1);
    }
    const nh_status status = method(basis, outcome, divides ? &cofactors : system,
                                    max_degree < 0 ? max_degree : max_degree - shift, context);
    if (shift > 0) {
        nh_shift_by_factor(&outcome->corners, &factor, 1);
        outcome->degree_reached += shift;
        if (basis)
            nh_restore_factor(basis, first, &factor);
    }
    if (order)
        *order = shift;
    nh_poly_clear(ring, &factor);
    nh_system_clear(&cofactors);
    return status;
}
