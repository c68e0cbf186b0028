#include "point/guess.h"

#include <math.h>

enum {
    LEAST_BITS = 256,
    SHORT_DIGITS = 4 /* fewer than these are taken for a longer number less its trailing zeros */
};

#define DIGIT log2(10)

/* How far each zone extends past the evidence. An error in a random direction is seldom a hundred
 * times its part across the zeros, and the rounding of printed digits is a bound already. */
#define LIKELY_PAST_ERROR log2(100)
#define LIKELY_PAST_ROUNDING log2(8)
#define POSSIBLE_PAST_EITHER log2(3000)
#define PAST_HINT log2(16)

/* Relative to the point. Paths end far from a root of high order, but with tiny residuals. */
#define USUAL_REACH log2(4e-3)
#define LONGEST_REACH log2(0.05)

static nh_status read_rounding(nh_guess *guess, nh_env *env, const nh_point *point)
{
    double largest = -INFINITY;
    for (slong i = 0; i < guess->nvars; i++)
        largest = fmax(largest, nh_size_above(guess->point + i, 1));
    const double cap = largest + log2(5) - DIGIT * (double)FLINT_MAX(guess->digits, SHORT_DIGITS);
    for (slong i = 0; i < guess->nvars; i++) {
        nh_notation notation;
        NH_TRY(nh_exprs_notation(&notation, env, point->coordinates + i, 1));
        const double own =
            notation.decimals > 0 ? DIGIT * (double)notation.coarsest_place - 1 : -INFINITY;
        guess->rounding[i] = fmin(own, cap);
        guess->coarsest = fmax(guess->coarsest, own);
    }
    return NH_OK;
}

nh_status nh_guess_init(nh_guess *guess, nh_env *env, const nh_model *model, const nh_point *point)
{
    const slong n = point->nvars;
    *guess = (nh_guess){.nvars = n,
                        .point = _acb_vec_init(n),
                        .rounding = NH_NEW(double, n),
                        .coarsest = -INFINITY,
                        .hint = point->error_hint > 0 ? log2(point->error_hint) : -INFINITY};
    nh_notation notation;
    NH_TRY(nh_exprs_notation(&notation, env, point->coordinates, n));
    guess->digits = notation.most_digits;
    /* Zeros can be as close as the coefficients are long, and conditions as small as the square. */
    guess->bits = LEAST_BITS + 2 * nh_model_coefficients(model)->height +
                  2 * (slong)(DIGIT * (double)guess->digits);
    NH_TRY(nh_exprs_get_acb(guess->point, env, point->coordinates, n, guess->bits));
    for (slong i = 0; i < n; i++)
        acb_get_mid(guess->point + i, guess->point + i);
    return read_rounding(guess, env, point);
}

void nh_guess_clear(nh_guess *guess)
{
    if (guess->rounding)
        _acb_vec_clear(guess->point, guess->nvars);
    nh_free(guess->rounding);
    *guess = (nh_guess){0};
}

/* Of the largest coordinate, or of a unit. */
static double extent(const nh_guess *guess, const nh_chart *chart)
{
    double size = 0;
    for (slong i = 0; i < guess->nvars; i++)
        size = fmax(size, nh_size_above(guess->point + i, 1) - (double)chart->units[i]);
    return size;
}

/* Solvers measure their error against the largest coordinate. */
static double in_units(const nh_chart *chart, double size)
{
    slong unit = chart->units[0];
    for (slong i = 1; i < chart->nvars; i++)
        unit = FLINT_MAX(unit, chart->units[i]);
    return size - (double)unit;
}

double nh_guess_reach(const nh_guess *guess, const nh_chart *chart, bool tiny_residuals)
{
    const double size = extent(guess, chart);
    if (tiny_residuals)
        return size + LONGEST_REACH;
    const double claimed = in_units(chart, fmax(guess->coarsest + 1, guess->hint + PAST_HINT));
    return fmin(fmax(size + USUAL_REACH, claimed), size + LONGEST_REACH);
}

static double rounding_length(const nh_guess *guess, const nh_chart *chart)
{
    double square = -INFINITY;
    for (slong i = 0; i < guess->nvars; i++)
        square = nh_size_add(square, 2 * (guess->rounding[i] - (double)chart->units[i]));
    return square / 2 + 0.5;
}

/* Past the geometric mean of an error and the unit, a special point is more likely to be near by
 * chance than to be the one that was meant. */
static double possible(double error)
{
    return fmax(error + LIKELY_PAST_ROUNDING, fmin(error + POSSIBLE_PAST_EITHER, error / 2));
}

static double past_rounding(nh_zone zone, double rounding)
{
    return zone == NH_LIKELY ? rounding + LIKELY_PAST_ROUNDING : possible(rounding);
}

static double past_error(const nh_guess *guess, const nh_chart *chart, nh_zone zone, double error)
{
    const double rounding = rounding_length(guess, chart);
    const double factor =
        error <= rounding ? LIKELY_PAST_ROUNDING : fmax(1, fmin(LIKELY_PAST_ERROR, -error / 3));
    const double hinted = fmin(in_units(chart, guess->hint + PAST_HINT), fmax(error, rounding) / 2);
    const double likely = fmax(error + factor, hinted);
    return zone == NH_LIKELY ? likely : fmax(likely, possible(error));
}

bool nh_zone_holds(const nh_guess *guess, const nh_chart *chart, nh_zone zone, double error,
                   acb_srcptr point)
{
    acb_t difference;
    acb_init(difference);
    double square = -INFINITY;
    for (slong i = 0; i < guess->nvars; i++) {
        const double unit = (double)chart->units[i];
        acb_sub(difference, point + i, guess->point + i, MAG_BITS);
        square = nh_size_add(square,
                             2 * nh_size_subtract(nh_size_above(difference, 1) - unit,
                                                  past_rounding(zone, guess->rounding[i] - unit)));
    }
    acb_clear(difference);
    return square / 2 <= past_error(guess, chart, zone, error);
}

double nh_zone_radius(const nh_guess *guess, const nh_chart *chart, nh_zone zone, double error)
{
    return nh_size_add(past_rounding(zone, rounding_length(guess, chart)),
                       past_error(guess, chart, zone, error));
}

slong nh_digits_to_exclude(const nh_guess *guess, const nh_chart *chart, double distance)
{
    const double bits = extent(guess, chart) + POSSIBLE_PAST_EITHER + 1 - distance;
    return (slong)ceil(bits / DIGIT) + 1;
}
