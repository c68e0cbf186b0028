#include "point/approximation.h"

enum {
    LEAST_BITS = 256,
    SHORT_DIGITS = 4,   /* fewer than these are taken for a longer number less its trailing zeros */
    DOUBLE_DIGITS = 16, /* so many come from arithmetic, whose error is more than their rounding */
    PLAIN_BITS = 4,     /* a scale within this of 1 is within the error of its estimate */
    ABSOLUTE_BITS = 3,  /* errors are absolute in coordinates up to 8 units, and relative beyond */
    DIVERGED_BITS = 26  /* solvers cut their paths off at about 1e8 */
};

/* A random error of length D has a part e across the zeros with a chance of e / D or less, and a
 * special point lies within D by accident with a chance of about D. So the odds are even at the
 * square root of e, and long at e^(2/3). The caps are where e / D alone is too unlikely. */
#define LIKELY_POWER (2.0 / 3)
#define POSSIBLE_POWER 0.5
#define LIKELY_PAST_ERROR 1e3
#define POSSIBLE_PAST_ERROR 1e5
/* Printed digits and a solver's figure are meant as bounds, so they get less room. */
#define LIKELY_PAST_ROUNDING 8.0
#define POSSIBLE_PAST_ROUNDING 3e3
#define PAST_HINT 16.0

/* Relative to the point. Three digits are the least that anyone types. Doubles leave a root of
 * order 16 a tenth away, with residuals that are tiny all the same. */
#define USUAL_REACH 4e-3
#define CLAIMED_REACH 0.05
#define LONGEST_REACH 0.125

static nh_size half_unit(slong place)
{
    return nh_size_scale(nh_size_pow(nh_size_of(10), (double)place), 0.5);
}

void nh_approximation_init(nh_approximation *given, acb_srcptr point, slong nvars, slong bits)
{
    *given = (nh_approximation){nvars,        _acb_vec_init(nvars), NH_NEW(nh_size, nvars),
                                NH_SIZE_ZERO, NH_SIZE_ZERO,         .bits = bits};
    for (slong i = 0; i < nvars; i++) {
        given->rounding[i] = NH_SIZE_ZERO;
        if (point)
            acb_get_mid(given->point + i, point + i);
    }
}

static bool is_plain_sum(const nh_expr *expr)
{
    return expr->kind == NH_EXPR_SUM || expr->kind == NH_EXPR_PRODUCT ||
           expr->kind == NH_EXPR_NEGATE;
}

/* Solvers print sums of decimals and I, which need no number field. False for anything else. */
static bool evaluate_plain(acb_ptr value, nh_notation *notation, const nh_expr *expr, slong prec)
{
    if (expr->kind == NH_EXPR_DECIMAL) {
        notation->coarsest_place = notation->decimals++ == 0
                                       ? expr->last_place
                                       : FLINT_MAX(notation->coarsest_place, expr->last_place);
        notation->most_digits = FLINT_MAX(notation->most_digits, expr->digits);
    }
    if (expr->kind == NH_EXPR_DECIMAL || expr->kind == NH_EXPR_NUMBER)
        acb_set_fmpq(value, expr->value, prec);
    else if (expr->kind == NH_EXPR_IMAGINARY)
        acb_onei(value);
    else if (!is_plain_sum(expr) || expr->depth > 4 || expr->count == 0 ||
             !evaluate_plain(value, notation, expr->arguments[0], prec))
        return false;
    acb_t other;
    acb_init(other);
    bool plain = true;
    for (slong k = 1; k < expr->count && plain; k++) {
        plain = evaluate_plain(other, notation, expr->arguments[k], prec);
        (expr->kind == NH_EXPR_SUM ? acb_add : acb_mul)(value, value, other, prec);
    }
    acb_clear(other);
    if (expr->kind == NH_EXPR_NEGATE)
        acb_neg(value, value);
    return plain;
}

/* Notes how the coordinates were written, and evaluates them to `prec` bits. */
static nh_status read_coordinates(nh_approximation *given, nh_env *env, const nh_point *point,
                                  slong prec)
{
    for (slong i = 0; i < given->nvars; i++) {
        nh_notation notation = {0};
        if (!evaluate_plain(given->point + i, &notation, point->coordinates[i], prec) ||
            acb_rel_accuracy_bits(given->point + i) < prec - NH_FIRST_PREC / 4) {
            NH_TRY(nh_exprs_notation(&notation, env, point->coordinates + i, 1));
            NH_TRY(nh_exprs_get_acb(given->point + i, env, point->coordinates + i, 1, prec));
        }
        acb_get_mid(given->point + i, given->point + i);
        given->rounding[i] =
            notation.decimals > 0 ? half_unit(notation.coarsest_place) : NH_SIZE_ZERO;
        given->coarsest = nh_size_max(given->coarsest, given->rounding[i]);
        given->digits = FLINT_MAX(given->digits, notation.most_digits);
    }
    return NH_OK;
}

nh_status nh_approximation_read(nh_approximation *given, nh_env *env, const nh_model *model,
                                const nh_point *point)
{
    nh_approximation_init(given, NULL, point->nvars, LEAST_BITS);
    given->hint = point->error_hint > 0 ? nh_size_of(point->error_hint) : NH_SIZE_ZERO;
    NH_TRY(read_coordinates(given, env, point, LEAST_BITS));
    /* Zeros can be as close as the coefficients are long, and conditions as small as the square. */
    given->bits += 2 * nh_model_coefficients(model)->height + 7 * given->digits;
    if (4 * given->digits > LEAST_BITS / 2 || given->digits == 0)
        NH_TRY(read_coordinates(given, env, point, given->bits));
    nh_size largest = NH_SIZE_ZERO;
    for (slong i = 0; i < given->nvars; i++)
        largest = nh_size_max(largest, nh_length(given->point + i, 1));
    const nh_size cap = nh_size_mul(largest, half_unit(1 - FLINT_MAX(given->digits, SHORT_DIGITS)));
    for (slong i = 0; i < given->nvars; i++)
        given->rounding[i] = nh_size_min(given->rounding[i], cap);
    return NH_OK;
}

bool nh_shows_noise(const nh_approximation *given)
{
    bool small = false, padded = false;
    for (slong i = 0; i < given->nvars; i++) {
        const bool own =
            !acb_is_zero(given->point + i) &&
            nh_size_less(nh_length(given->point + i, 1), nh_size_pow(given->coarsest, 0.5));
        small = small || own;
        padded = padded || (!own && !nh_size_is_zero(given->rounding[i]));
    }
    return small && padded && nh_size_less(given->coarsest, half_unit(-2L * SHORT_DIGITS));
}

void nh_approximation_clear(nh_approximation *given)
{
    if (given->rounding)
        _acb_vec_clear(given->point, given->nvars);
    nh_free(given->rounding);
    *given = (nh_approximation){0};
}

bool nh_choose_units(nh_chart *chart, const nh_approximation *given, nh_units units)
{
    bool changed = false;
    for (slong i = 0; i < chart->nvars; i++) {
        slong unit = nh_size_exponent(chart->equations->scales[i]);
        if (unit <= PLAIN_BITS && (unit >= -PLAIN_BITS || units == NH_UNITS_PLAIN))
            unit = 0;
        const slong size = nh_size_exponent(nh_length(given->point + i, 1));
        unit = FLINT_MAX(unit, unit < 0 ? FLINT_MIN(size, FLINT_MAX(size - ABSOLUTE_BITS, 0))
                                        : size - ABSOLUTE_BITS);
        changed = changed || unit != chart->units[i];
        chart->units[i] = unit;
    }
    return changed;
}

bool nh_looks_diverged(const nh_approximation *given, const nh_chart *chart, slong further_bits)
{
    for (slong i = 0; i < chart->nvars; i++) {
        const nh_size scale = nh_size_max(chart->equations->scales[i], NH_SIZE_ONE);
        if (nh_size_less(nh_size_mul(scale, nh_size_2exp(DIVERGED_BITS + further_bits)),
                         nh_length(given->point + i, 1)))
            return true;
    }
    return false;
}

static nh_size in_unit(nh_size size, const nh_chart *chart, slong variable)
{
    return nh_size_mul(size, nh_size_2exp(-chart->units[variable]));
}

/* Of the largest coordinate, or of a unit. */
static nh_size extent(const nh_approximation *given, const nh_chart *chart)
{
    nh_size size = NH_SIZE_ONE;
    for (slong i = 0; i < given->nvars; i++)
        size = nh_size_max(size, in_unit(nh_length(given->point + i, 1), chart, i));
    return size;
}

/* Solvers measure their error against the largest coordinate. */
static nh_size in_largest_unit(nh_size size, const nh_chart *chart)
{
    nh_size least = size;
    for (slong i = 0; i < chart->nvars; i++)
        least = i == 0 ? in_unit(size, chart, 0) : nh_size_min(least, in_unit(size, chart, i));
    return least;
}

nh_size nh_reach(const nh_approximation *given, const nh_chart *chart, bool tiny_residuals)
{
    const nh_size size = extent(given, chart);
    if (tiny_residuals)
        return nh_size_scale(size, LONGEST_REACH);
    const nh_size claimed = in_largest_unit(
        nh_size_max(nh_size_scale(given->coarsest, 2), nh_size_scale(given->hint, PAST_HINT)),
        chart);
    return nh_size_min(nh_size_max(nh_size_scale(size, USUAL_REACH), claimed),
                       nh_size_scale(size, CLAIMED_REACH));
}

nh_size nh_rounding_length(const nh_approximation *given, const nh_chart *chart)
{
    nh_size square = NH_SIZE_ZERO;
    for (slong i = 0; i < given->nvars; i++)
        square = nh_size_add(square, nh_size_pow(in_unit(given->rounding[i], chart, i), 2));
    return nh_size_pow(nh_size_scale(square, 2), 0.5);
}

static nh_size widened(nh_size error, double power, double cap)
{
    return nh_size_max(
        nh_size_scale(error, nh_size_less(error, nh_size_of(0x1p-6)) ? LIKELY_PAST_ROUNDING : 2),
        nh_size_min(nh_size_pow(error, power), nh_size_scale(error, cap)));
}

static nh_size past_rounding(nh_zone zone, nh_size rounding)
{
    return widened(rounding, POSSIBLE_POWER, zone == NH_LIKELY ? 1 : POSSIBLE_PAST_ROUNDING);
}

static nh_size past_error(const nh_approximation *given, const nh_chart *chart, nh_zone zone,
                          nh_size error)
{
    const nh_size rounding = nh_rounding_length(given, chart);
    const nh_size hinted =
        nh_size_min(in_largest_unit(nh_size_scale(given->hint, PAST_HINT), chart),
                    nh_size_pow(nh_size_max(error, rounding), POSSIBLE_POWER));
    if (given->digits == DOUBLE_DIGITS || given->digits == DOUBLE_DIGITS + 1)
        error = nh_size_max(error, nh_size_min(rounding, nh_size_of(0x1p-53)));
    else if (!nh_size_less(rounding, error))
        return nh_size_max(past_rounding(zone, error), hinted);
    return nh_size_max(hinted, zone == NH_LIKELY
                                   ? widened(error, LIKELY_POWER, LIKELY_PAST_ERROR)
                                   : widened(error, POSSIBLE_POWER, POSSIBLE_PAST_ERROR));
}

bool nh_zone_holds(const nh_approximation *given, const nh_chart *chart, nh_zone zone,
                   nh_size error, nh_size blur, acb_srcptr point)
{
    acb_t difference;
    acb_init(difference);
    nh_size square = NH_SIZE_ZERO;
    for (slong i = 0; i < given->nvars; i++) {
        acb_sub(difference, point + i, given->point + i, MAG_BITS);
        const nh_size distance = in_unit(nh_length(difference, 1), chart, i);
        if (nh_size_less(past_rounding(zone, in_unit(given->rounding[i], chart, i)), distance))
            square = nh_size_add(square, nh_size_pow(distance, 2));
    }
    acb_clear(difference);
    return !nh_size_less(nh_size_add(past_error(given, chart, zone, error), blur),
                         nh_size_pow(square, 0.5));
}

nh_size nh_zone_radius(const nh_approximation *given, const nh_chart *chart, nh_zone zone,
                       nh_size error)
{
    return nh_size_add(past_rounding(zone, nh_rounding_length(given, chart)),
                       past_error(given, chart, zone, error));
}

slong nh_digits_to_exclude(const nh_approximation *given, const nh_chart *chart, nh_size distance)
{
    const nh_size ratio =
        nh_size_div(nh_size_scale(extent(given, chart), 2 * POSSIBLE_PAST_ERROR), distance);
    return (slong)ceil((double)nh_size_exponent(ratio) * log10(2)) + 1;
}
