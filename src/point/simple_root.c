#include "point/simple_root.h"

#include <math.h>

#include "base/sort.h"

#if __FLINT_RELEASE >= 30000
#include <flint/acb_mat.h>
#else
#include <acb_mat.h>
#endif

enum {
    ROUGH_BITS = 64,
    LEAST_BITS = 140,
    GUARD_BITS = 48,
    /* Of a root's enclosure below the radius in which it is alone, so that keys stay apart. */
    KEY_BITS = 80,
    MOST_STEPS = 24
};

/* After a longer step the Jacobian is inverted anew. */
#define SHORT_STEP (-30.0)
/* As in search.c, and for three noises at once. */
#define PAST_BLUR 6.0

typedef struct {
    const nh_chart *chart;
    const nh_ball_system *equations;
    const slong *rows; /* the n equations that are used */
    slong n;
    acb_mat_t jacobian, inverse; /* both in the chart's units */
    acb_ptr point, values, step;
    acb_ptr powers, before; /* room for one term's factors, and their running products */
    slong *variables;
} iteration;

/* Sets before[j] to the coefficient times the term's first j factors, and returns their count. */
static slong multiply_out(iteration *work, const nh_ball_poly *f, slong term, acb_srcptr point,
                          double error, slong prec)
{
    const nh_exp *m = nh_monomials_at(&f->monomials, term);
    acb_set_round(work->before, f->coeffs + term, prec);
    if (error > -INFINITY)
        nh_widen(work->before, error + nh_size_above(work->before, 1));
    slong count = 0;
    for (slong i = 0; i < work->n; i++) {
        if (m[i] == 0)
            continue;
        work->variables[count] = i;
        acb_pow_ui(work->powers + count, point + i, (ulong)m[i], prec);
        acb_mul(work->before + count + 1, work->before + count, work->powers + count, prec);
        count++;
    }
    return count;
}

/* `error` is the relative one of the coefficients. */
static void evaluate(iteration *work, double error, slong prec)
{
    _acb_vec_zero(work->values, work->n);
    for (slong k = 0; k < work->n; k++) {
        const nh_ball_poly *f = &work->equations->polys[work->rows[k]];
        for (slong t = 0; t < f->monomials.count; t++)
            acb_add(work->values + k, work->values + k,
                    work->before + multiply_out(work, f, t, work->point, error, prec), prec);
    }
}

static void differentiate(iteration *work, acb_srcptr point, double error)
{
    acb_t after, slope;
    acb_init(after);
    acb_init(slope);
    acb_mat_zero(work->jacobian);
    for (slong k = 0; k < work->n; k++) {
        const nh_ball_poly *f = &work->equations->polys[work->rows[k]];
        for (slong t = 0; t < f->monomials.count; t++) {
            acb_one(after);
            for (slong j = multiply_out(work, f, t, point, error, ROUGH_BITS) - 1; j >= 0; j--) {
                const slong i = work->variables[j], exponent = nh_monomials_at(&f->monomials, t)[i];
                acb_mul_2exp_si(slope, after, work->chart->units[i]);
                if (j > 0)
                    acb_mul(after, after, work->powers + j, ROUGH_BITS);
                if (exponent > 1) {
                    acb_pow_ui(work->powers + j, point + i, (ulong)exponent - 1, ROUGH_BITS);
                    acb_mul(slope, slope, work->powers + j, ROUGH_BITS);
                    acb_mul_si(slope, slope, exponent, ROUGH_BITS);
                }
                acb_addmul(acb_mat_entry(work->jacobian, k, i), slope, work->before + j,
                           ROUGH_BITS);
            }
        }
    }
    acb_clear(after);
    acb_clear(slope);
}

/* Returns the size of the step. */
static double find_step(iteration *work, double error, slong prec)
{
    evaluate(work, error, prec);
    for (slong i = 0; i < work->n; i++)
        acb_dot(work->step + i, NULL, 1, acb_mat_entry(work->inverse, i, 0), 1, work->values, 1,
                work->n, ROUGH_BITS);
    return nh_size_above(work->step, work->n);
}

/* Returns the size of the step that is left, or INFINITY if the steps do not shrink fast. */
static double converge(iteration *work, slong bits, double reach)
{
    double previous = reach + 2;
    for (int k = 0; k < MOST_STEPS; k++) {
        if (k == 0 || previous > SHORT_STEP) {
            differentiate(work, work->point, -INFINITY);
            if (!acb_mat_approx_inv(work->inverse, work->jacobian, ROUGH_BITS))
                break;
            acb_mat_get_mid(work->inverse, work->inverse);
        }
        const double size = find_step(work, -INFINITY, bits + GUARD_BITS);
        if (size <= (double)-bits)
            return size;
        if (!(size <= previous - 2))
            break;
        nh_chart_move(work->point, work->chart, work->point, work->step, bits + GUARD_BITS);
        previous = size;
    }
    return INFINITY;
}

/* The size of the row-sum norm of 1 - inverse * Jacobian over the box of this radius. Below 1/2,
 * the box holds just one zero, which is simple and within twice the last step. */
static double contraction(iteration *work, double radius)
{
    const slong n = work->n;
    acb_ptr box = _acb_vec_init(n);
    for (slong i = 0; i < n; i++) {
        acb_set_round(box + i, work->point + i, ROUGH_BITS);
        nh_widen(box + i, radius + (double)work->chart->units[i]);
    }
    differentiate(work, box, work->chart->coefficient_error);
    acb_mat_t product;
    acb_mat_init(product, n, n);
    acb_mat_mul(product, work->inverse, work->jacobian, ROUGH_BITS);
    double norm = -INFINITY;
    for (slong i = 0; i < n; i++) {
        acb_sub_ui(acb_mat_entry(product, i, i), acb_mat_entry(product, i, i), 1, ROUGH_BITS);
        norm = fmax(norm, nh_size_above(acb_mat_entry(product, i, 0), n) + log2((double)n) / 2);
    }
    acb_mat_clear(product);
    _acb_vec_clear(box, n);
    return norm;
}

static void test_root(nh_root *root, double *margin, iteration *work, const nh_guess *guess)
{
    const nh_chart *chart = work->chart;
    const slong bits = FLINT_MAX(LEAST_BITS, 10 * guess->digits / 3 + KEY_BITS);
    if (bits + GUARD_BITS > NH_SIMPLE_ROOT_BITS)
        return;
    const double reach = nh_guess_reach(guess, chart, false);
    const double left = converge(work, bits, reach);
    const double error = nh_chart_distance(chart, work->point, guess->point);
    if (left == INFINITY || error > reach)
        return;
    double radius = nh_size_add(nh_zone_radius(guess, chart, NH_LIKELY, error), error);
    radius = fmax(radius, (double)(KEY_BITS - bits));
    const double blur =
        chart->noises > 0 ? find_step(work, chart->coefficient_error, bits) : -INFINITY;
    radius = fmax(radius, blur + PAST_BLUR);
    *margin = -1 - contraction(work, radius);
    if (!(*margin > 0))
        return;
    nh_root_init(root, chart, work->point, radius);
    root->accuracy = bits - 1;
    root->firm = root->codimension = work->n;
    for (slong k = 0; k < work->n; k++)
        root->rows[k] = work->rows[k];
    /* Only its length matters until the root is refined again. */
    if (chart->noises > 0)
        nh_widen(root->wobble, blur - 2);
}

static void test_rows(nh_root *root, double *margin, const nh_chart *chart,
                      const nh_ball_system *equations, const nh_guess *guess, const slong *rows)
{
    const slong n = chart->nvars;
    acb_ptr room = _acb_vec_init(5 * n + 1);
    iteration work = {.chart = chart,
                      .equations = equations,
                      .rows = rows,
                      .n = n,
                      .point = room,
                      .values = room + n,
                      .step = room + 2 * n,
                      .powers = room + 3 * n,
                      .before = room + 4 * n,
                      .variables = NH_NEW(slong, n)};
    acb_mat_init(work.jacobian, n, n);
    acb_mat_init(work.inverse, n, n);
    _acb_vec_set(work.point, guess->point, n);
    test_root(root, margin, &work, guess);
    acb_mat_clear(work.jacobian);
    acb_mat_clear(work.inverse);
    nh_free(work.variables);
    _acb_vec_clear(room, 5 * n + 1);
}

static nh_status test_some_rows(nh_root *root, double *margin, nh_chart *chart,
                                const nh_ball_system *equations, const nh_guess *guess)
{
    nh_root start;
    nh_root_init(&start, chart, guess->point, nh_zone_radius(guess, chart, NH_LIKELY, SHORT_STEP));
    nh_status status = nh_root_choose(&start, chart, ROUGH_BITS);
    if (status == NH_OK && start.firm == chart->nvars)
        test_rows(root, margin, chart, equations, guess, start.rows);
    nh_root_clear(&start);
    nh_verdict verdict = {.kind = NH_REFUTED};
    if (root->rows)
        status = nh_root_project(&verdict, root, chart, guess->bits);
    if (status != NH_OK || verdict.kind != NH_SETTLED)
        nh_root_clear(root);
    return status;
}

nh_status nh_simple_root(nh_root *root, double *margin, nh_chart *chart,
                         const nh_ball_system *equations, const nh_guess *guess)
{
    if (equations->count > chart->nvars)
        return test_some_rows(root, margin, chart, equations, guess);
    slong *rows = nh_range(chart->nvars);
    if (equations->count == chart->nvars)
        test_rows(root, margin, chart, equations, guess, rows);
    nh_free(rows);
    return NH_OK;
}
