/* The staircase at an approximate point, over jets.
 *
 * Each candidate pivot v is an analytic function of the point, and |v| / |gradient of v| estimates
 * the distance to where it vanishes. A column is declared zero when all of it vanishes within a
 * given radius. With those decisions frozen, what was declared zero is a list of conditions on the
 * point, which Newton's method can solve. */
#ifndef NH_POINT_PROBE_H
#define NH_POINT_PROBE_H

#include "point/chart.h"

/* The decisions up to a degree. {0} is that of degree 0, whose conditions are the equations. */
typedef struct {
    slong degree;
    slong count, capacity;
    slong *pivots; /* for each column in turn: see nh_pivot_rule */
} nh_decisions;

void nh_decisions_clear(nh_decisions *plan);

/* `count` jets, with a slope for each coordinate. {0} is the empty list. */
typedef struct {
    nh_jets shape;
    slong count, capacity;
    acb_ptr jets;
} nh_conditions;

void nh_conditions_clear(nh_conditions *conditions);

static inline acb_ptr nh_condition(const nh_conditions *conditions, slong k)
{
    return conditions->jets + k * nh_jet_width(&conditions->shape);
}

/* What a pass saw beside its conditions. */
typedef struct {
    bool closed;    /* the Hilbert function reached 0 */
    slong degree;   /* that was reached */
    slong work;     /* see nh_field.work */
    double nearest; /* the least distance at which a kept pivot vanishes */
    slong nearest_degree;
    double faint; /* the same for a pivot that barely clears its noise; -INFINITY if none does */
    slong blurred_degree; /* a survey's first degree with a zero that noise alone explains, or 0 */
    double blurred;       /* the distance at which that zero is exact */
} nh_sighting;

/* Replaces `plan` by the decisions up to `degree`, or to where the staircase closes. */
nh_status nh_probe(nh_decisions *plan, nh_sighting *sighting, nh_chart *chart, acb_srcptr point,
                   double radius, slong degree, slong prec);
/* Replaces `conditions`. NH_RETRY if a pivot is lost in rounding. */
nh_status nh_replay(nh_conditions *conditions, nh_chart *chart, const nh_decisions *plan,
                    acb_srcptr point, slong prec);

typedef struct {
    acb_srcptr point;  /* balls around a refined point */
    acb_srcptr wobble; /* its move under each noise */
    slong prec;
    slong settled_degree;  /* up to here, zeros that noise explains have been imposed */
    slong degree, work;    /* limits */
    nh_monomials *corners; /* is set to those found; may be NULL */
} nh_survey_terms;

/* The true decisions at a refined point, to see how near a different one lies. */
nh_status nh_survey(nh_sighting *sighting, nh_chart *chart, const nh_survey_terms *terms);

#endif
