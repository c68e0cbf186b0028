/* Shows that corners which are not forced are complete, by the parts of the tangent cone that have
 * a lower dimension: see doc/internals/continuation.md. */
#ifndef NH_STOPPING_CONTINUATION_CONE_H
#define NH_STOPPING_CONTINUATION_CONE_H

#include "stopping/continuation/evidence.h"

/* For a germ that has the dimension and the multiplicity of its corners up to `degree`. Sets
 * *enough to a degree up to which the corners are shown to suffice, or to -1. Any paths that it
 * follows are added to `evidence`. */
nh_status nh_test_cone(slong *enough, nh_path_evidence *evidence, nh_arithmetic *arithmetic,
                       const nh_germ *germ, const nh_monomials *corners, slong degree);

#endif
