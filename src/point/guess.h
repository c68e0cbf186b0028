/* An approximate point, and how far from it the point that was meant may lie. */
#ifndef NH_POINT_GUESS_H
#define NH_POINT_GUESS_H

#include "point/chart.h"

typedef struct {
    slong nvars;
    acb_ptr point;
    double *rounding; /* of each coordinate; like the next two, a size that knows no units */
    double coarsest;  /* half a unit in the coarsest printed place */
    double hint;      /* the solver's own error figure */
    slong digits;     /* the most significant digits in one decimal */
    slong bits;       /* to which conditions must hold before they are believed */
} nh_guess;

/* `guess` is initialised whatever the status. */
nh_status nh_guess_init(nh_guess *guess, nh_env *env, const nh_model *model, const nh_point *point);
/* Safe on {0}. */
void nh_guess_clear(nh_guess *guess);

/* A zero that is farther away than this is not the one that was meant. */
double nh_guess_reach(const nh_guess *guess, const nh_chart *chart, bool tiny_residuals);

typedef enum {
    NH_LIKELY,  /* a more special point here is taken to be the one that was meant */
    NH_POSSIBLE /* one here leaves the question open */
} nh_zone;

/* Both go by `error`, the distance from the guess to a zero: the best evidence of its accuracy. */
bool nh_zone_holds(const nh_guess *guess, const nh_chart *chart, nh_zone zone, double error,
                   acb_srcptr point);
double nh_zone_radius(const nh_guess *guess, const nh_chart *chart, nh_zone zone, double error);

/* How many significant digits would put a point at this distance outside both zones. */
slong nh_digits_to_exclude(const nh_guess *guess, const nh_chart *chart, double distance);

#endif
