/* Reduced bases, read off a staircase. */
#include "dual/climb.h"
#include "dual/staircase.h"

/* A negative degree means until the corners are settled. */
static nh_status basis_up_to(nh_system *basis, const nh_system *system, nh_order order,
                             slong degree)
{
    nh_staircase *staircase = nh_staircase_new(system, order);
    nh_status status = NH_OK;
    while (status == NH_OK && (degree < 0 ? !nh_staircase_settled(staircase)
                                          : nh_staircase_degree(staircase) < degree))
        status = nh_staircase_extend(staircase);
    for (slong k = 0; status == NH_OK && k < nh_staircase_corners(staircase)->count; k++)
        nh_staircase_element(nh_system_push(basis), staircase, k);
    nh_staircase_free(staircase);
    return status;
}

nh_status nh_homogeneous_basis(nh_system *basis, const nh_system *system, nh_order order)
{
    return basis_up_to(basis, system, order, -1);
}

nh_status nh_truncated_basis(nh_system *basis, const nh_system *system, nh_order order,
                             slong degree)
{
    return basis_up_to(basis, system, order, degree);
}
