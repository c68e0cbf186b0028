/* An approximate point, and how far from it the point that was meant may lie. */
#ifndef NH_POINT_APPROXIMATION_H
#define NH_POINT_APPROXIMATION_H

#include "point/chart.h"

typedef struct {
    slong nvars;
    acb_ptr point;
    nh_size *rounding; /* of each coordinate; like the next two, in the user's units */
    nh_size coarsest;  /* half a unit in the coarsest printed place */
    nh_size hint;      /* the solver's own error figure */
    slong digits;      /* the most significant digits in one decimal */
    slong bits;        /* to which conditions must hold before they are believed */
} nh_approximation;

/* `given` is initialised whatever the status. */
nh_status nh_approximation_read(nh_approximation *given, nh_env *env, const nh_model *model,
                                const nh_point *point);
/* Whether it is padded with zeros to many places, as a program prints, and some coordinate is so
 * small beside the others that its few digits are likely to be noise. */
bool nh_shows_noise(const nh_approximation *given);
/* One that nobody printed. */
void nh_approximation_init(nh_approximation *given, acb_srcptr point, slong nvars, slong bits);
/* Safe on {0}. */
void nh_approximation_clear(nh_approximation *given);

/* Nothing in the input says against what an error is small, so two readings are tried in turn. */
typedef enum {
    NH_UNITS_NATURAL, /* a variable's scale is the one that the coefficients show */
    NH_UNITS_PLAIN    /* or 1, if that is larger */
} nh_units;

/* False if that changes nothing. */
bool nh_choose_units(nh_chart *chart, const nh_approximation *given, nh_units units);
/* Whether a coordinate is so far past its scale that the path was on its way to infinity. */
bool nh_looks_diverged(const nh_approximation *given, const nh_chart *chart, slong further_bits);

/* A zero that is farther away than this is not the one that was meant. */
nh_size nh_reach(const nh_approximation *given, const nh_chart *chart, bool tiny_residuals);
nh_size nh_rounding_length(const nh_approximation *given, const nh_chart *chart);

typedef enum {
    NH_LIKELY,  /* a more special point here is taken to be the one that was meant */
    NH_POSSIBLE /* one here leaves the question open */
} nh_zone;

/* Both go by `error`, the distance to the nearest zero: the best evidence of the point's accuracy.
 * `blur` is what the coefficients add. */
bool nh_zone_holds(const nh_approximation *given, const nh_chart *chart, nh_zone zone,
                   nh_size error, nh_size blur, acb_srcptr point);
nh_size nh_zone_radius(const nh_approximation *given, const nh_chart *chart, nh_zone zone,
                       nh_size error);

/* How many significant digits would put a point at this distance outside both zones. */
slong nh_digits_to_exclude(const nh_approximation *given, const nh_chart *chart, nh_size distance);

#endif
