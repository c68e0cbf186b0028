#include "stopping/continuation/newton.h"

/* In bits: the least gain of a step, the gain that ends a correction, and the safety of an
 * estimated error. */
#define LEAST_GAIN 3
#define CORRECTION_GAIN 16
#define MARGIN 8

static slong relation_rows(const nh_newton *newton)
{
    return newton->equation_count - newton->cluster->essential_count;
}

static void set_weights(nh_newton *newton)
{
    const nh_cluster *cluster = newton->cluster;
    const slong length = cluster->length, nvars = cluster->nvars;
    for (slong j = 0; j < cluster->border.count * length; j++)
        newton->weight[j] =
            1 - nh_monomial_degree(nh_monomials_at(&cluster->border, j / length), nvars) +
            nh_monomial_degree(nh_monomials_at(&cluster->basis, j % length), nvars);
}

static double scale_of(const nh_newton *newton, slong unknown)
{
    return (double)(newton->weight[unknown] * newton->octave);
}

/* Of a vector like the unknowns, or with a `sign` of -1, like a gradient. */
static double weighted_size(const nh_newton *newton, acb_srcptr x, double sign)
{
    return nh_weighted_size(x, newton->weight, sign * (double)newton->octave, newton->size);
}

/* The traces of the essential variables less their centres are linear in the unknowns. */
static void set_traces(nh_newton *newton)
{
    const nh_cluster *cluster = newton->cluster;
    const slong length = cluster->length;
    for (slong i = 0; i < cluster->essential_count; i++) {
        const slong row = relation_rows(newton) + i;
        acb_zero(newton->residuals + row);
        for (slong k = 0; k < length; k++) {
            const slong place = cluster->product_place[i * length + k];
            if (place >= 0)
                continue;
            acb_add(newton->residuals + row, newton->residuals + row,
                    cluster->unknowns + ~place * length + k, newton->section->arithmetic->prec);
            acb_one(newton->jacobian + row * newton->size + ~place * length + k);
        }
    }
}

static void expand_derivatives(nh_newton *newton)
{
    const nh_cluster *cluster = newton->cluster;
    const slong length = cluster->length, square = length * length;
    const slong count = nh_derivative_count(cluster), borders = cluster->border.count;
    const slong total = (cluster->essential_count + 1) * square;
    acb_ptr multiples = _acb_vec_init(total), generators = multiples + square;
    nh_cluster_generators(generators, cluster);
    for (slong k = 0; k < nh_relation_count(newton->section, cluster) * count; k++) {
        const slong j = k % count, columns = j < borders ? length : 1;
        acb_ptr block = newton->jacobian + k / count * length * newton->size +
                        (j < borders ? j * length : borders * (length - 1) + j);
        nh_cluster_multiples(multiples, newton->section->arithmetic, cluster, generators,
                             newton->derivatives + k * length);
        for (slong i = 0; i < columns * length; i++)
            acb_swap(block + i % length * newton->size + i / length, multiples + i);
    }
    _acb_vec_clear(multiples, total);
}

static nh_status evaluate(nh_newton *newton, const acb_t t, bool with_jacobian)
{
    NH_TRY(nh_cluster_relations(newton->residuals, newton->derivatives,
                                with_jacobian ? newton->cluster->length : 0, newton->section,
                                newton->cluster, t));
    set_traces(newton);
    if (with_jacobian)
        expand_derivatives(newton);
    return NH_OK;
}

/* All through a ball of this size around the unknowns. */
static nh_status evaluate_around(nh_newton *newton, const acb_t t, bool with_jacobian, double size)
{
    for (slong j = 0; j < newton->size; j++)
        nh_set_radii(newton->cluster->unknowns + j, 1, size - scale_of(newton, j));
    const nh_status status = evaluate(newton, t, with_jacobian);
    nh_drop_radii(newton->cluster->unknowns, newton->size);
    return status;
}

static nh_status choose_equations(nh_newton *newton)
{
    nh_elimination matrix;
    nh_elimination_init(&matrix, newton->section->arithmetic, newton->size, newton->equation_count);
    for (slong r = 0; r < newton->equation_count; r++)
        nh_elimination_append(&matrix, newton->jacobian + r * newton->size);
    nh_status status = NH_OK;
    for (slong k = 0; k < newton->size && status == NH_OK; k++) {
        const nh_pivot pivot = nh_elimination_best(&matrix, 0, newton->size);
        status = pivot.bits < NH_CLEAR_BITS ? NH_RETRY : nh_elimination_take(&matrix, pivot);
        newton->chosen[k] = pivot.row;
    }
    nh_elimination_clear(&matrix);
    return status;
}

nh_status nh_newton_init(nh_newton *newton, nh_section *section, nh_cluster *cluster, const acb_t t)
{
    nh_arithmetic *arithmetic = section->arithmetic;
    const slong size = cluster->unknown_count;
    const slong rows = nh_relation_count(section, cluster) * cluster->length;
    const slong count = rows + cluster->essential_count;
    const double entries = (double)count * (double)size;
    *newton = (nh_newton){0};
    NH_TRY(nh_afford(arithmetic, entries * (double)size / 4));
    NH_TRY(nh_reserve_balls(arithmetic, 3 * entries));
    *newton = (nh_newton){.section = section,
                          .cluster = cluster,
                          .size = size,
                          .equation_count = count,
                          .chosen = NH_NEW(slong, size),
                          .weight = NH_NEW(slong, size),
                          .octave = (slong)nh_midpoint_size(t, 1),
                          .entry_count = count * (size + 1) + rows * nh_derivative_count(cluster),
                          .permutation = NH_NEW(slong, size),
                          .row_size = NH_NEW(double, count)};
    newton->residuals = _acb_vec_init(newton->entry_count);
    newton->jacobian = newton->residuals + count;
    newton->derivatives = newton->jacobian + count * size;
    acb_mat_init(newton->lu, size, size);
    acb_mat_init(newton->right, size, 1);
    acb_mat_init(newton->solution, size, 1);
    set_weights(newton);
    /* With equal radii, an entry's correct bits say how far it is from vanishing. */
    const double extent = fmax(weighted_size(newton, cluster->unknowns, 1), (double)newton->octave);
    NH_TRY(evaluate_around(newton, t, true, extent - (double)arithmetic->prec));
    return choose_equations(newton);
}

void nh_newton_clear(nh_newton *newton)
{
    if (!newton->residuals)
        return;
    _acb_vec_clear(newton->residuals, newton->entry_count);
    acb_mat_clear(newton->lu);
    acb_mat_clear(newton->right);
    acb_mat_clear(newton->solution);
    nh_free(newton->chosen);
    nh_free(newton->weight);
    nh_free(newton->permutation);
    nh_free(newton->row_size);
}

/* The power of two that a chosen equation is multiplied by. */
static slong row_scale(const nh_newton *newton, slong k)
{
    return -(slong)fmax(fmin(newton->row_size[newton->chosen[k]], 0x1p60), -0x1p60);
}

/* Returns the size of the solution. */
static double solve(nh_newton *newton)
{
    nh_arithmetic *arithmetic = newton->section->arithmetic;
    for (slong k = 0; k < newton->size; k++) {
        acb_ptr entry = acb_mat_entry(newton->right, k, 0);
        acb_mul_2exp_si(entry, entry, row_scale(newton, k));
    }
    acb_mat_approx_solve_lu_precomp(newton->solution, newton->permutation, newton->lu,
                                    newton->right, arithmetic->prec);
    nh_count_products(arithmetic, (double)newton->size * (8 + (double)newton->size / 2));
    double size = -INFINITY;
    for (slong k = 0; k < newton->size; k++)
        size = fmax(size, nh_midpoint_size(acb_mat_entry(newton->solution, k, 0), 1) +
                              scale_of(newton, k));
    return size;
}

static void find_determinant(nh_newton *newton)
{
    acb_t product;
    acb_init(product);
    acb_one(product);
    for (slong k = 0; k < newton->size; k++) {
        acb_mul(product, product, acb_mat_entry(newton->lu, k, k), 64);
        acb_mul_2exp_si(product, product, -row_scale(newton, k));
        for (slong j = 0; j < k; j++)
            if (newton->permutation[j] > newton->permutation[k])
                acb_neg(product, product);
    }
    acb_get_mid(product, product);
    acb_log(product, product, 64);
    newton->determinant[0] = arf_get_d(arb_midref(acb_realref(product)), ARF_RND_NEAR);
    newton->determinant[1] = arf_get_d(arb_midref(acb_imagref(product)), ARF_RND_NEAR);
    acb_clear(product);
}

static void estimate_loss(nh_newton *newton)
{
    nh_arithmetic *arithmetic = newton->section->arithmetic;
    for (slong k = 0; k < newton->size; k++) {
        acb_ptr entry = acb_mat_entry(newton->right, k, 0);
        const double radius = nh_radius_size(newton->residuals + newton->chosen[k], 1);
        nh_random_complex(entry, arithmetic);
        acb_mul_2exp_si(entry, entry, (slong)fmax(fmin(radius, 0x1p60), -0x1p60));
    }
    newton->loss = fmax(solve(newton) + (double)arithmetic->prec,
                        weighted_size(newton, newton->cluster->unknowns, 1));
}

/* NH_RETRY if the subsystem is singular at this precision. */
static nh_status linearize(nh_newton *newton, const acb_t t)
{
    nh_arithmetic *arithmetic = newton->section->arithmetic;
    const slong size = newton->size;
    NH_TRY(evaluate(newton, t, true));
    newton->octave = (slong)nh_midpoint_size(t, 1);
    for (slong r = 0; r < newton->equation_count; r++)
        newton->row_size[r] = weighted_size(newton, newton->jacobian + r * size, -1);
    for (slong k = 0; k < size; k++) {
        for (slong j = 0; j < size; j++) {
            acb_ptr entry = acb_mat_entry(newton->lu, k, j);
            acb_get_mid(entry, newton->jacobian + newton->chosen[k] * size + j);
            acb_mul_2exp_si(entry, entry, row_scale(newton, k));
        }
    }
    nh_count_products(arithmetic, (double)(size * size) * (3 + (double)size / 6));
    if (!acb_mat_approx_lu(newton->permutation, newton->lu, newton->lu, arithmetic->prec))
        return NH_RETRY;
    find_determinant(newton);
    estimate_loss(newton);
    return NH_OK;
}

/* Corrects the unknowns by the residuals at hand, and returns the size of that. */
static double step(nh_newton *newton)
{
    for (slong k = 0; k < newton->size; k++)
        acb_get_mid(acb_mat_entry(newton->right, k, 0), newton->residuals + newton->chosen[k]);
    const double size = solve(newton);
    acb_ptr unknowns = newton->cluster->unknowns;
    for (slong k = 0; k < newton->size; k++)
        acb_sub(unknowns + k, unknowns + k, acb_mat_entry(newton->solution, k, 0),
                newton->section->arithmetic->prec);
    nh_drop_radii(unknowns, newton->size);
    return size;
}

static double noise_size(const nh_newton *newton)
{
    return newton->loss + MARGIN - (double)newton->section->arithmetic->prec;
}

nh_status nh_newton_correct(nh_correction *correction, nh_newton *newton, const acb_t t)
{
    *correction = (nh_correction){.contraction = -INFINITY};
    const nh_status status = linearize(newton, t);
    if (status != NH_OK)
        return status == NH_RETRY ? NH_OK : status;
    const double noise = correction->noise = noise_size(newton);
    double last = correction->first = step(newton);
    if (!(last < INFINITY && noise < INFINITY))
        return NH_OK;
    while (last > noise && last > correction->first - CORRECTION_GAIN) {
        NH_TRY(evaluate(newton, t, false));
        const double size = step(newton);
        if (size > noise)
            correction->contraction = fmax(correction->contraction, size - last);
        if (correction->contraction > -LEAST_GAIN)
            return NH_OK;
        last = size;
    }
    correction->converged = true;
    for (slong r = 0; r < newton->equation_count; r++) {
        const double explained =
            fmax(newton->row_size[r] + fmax(last, noise), nh_radius_size(newton->residuals + r, 1));
        if (nh_midpoint_size(newton->residuals + r, 1) > explained + MARGIN)
            correction->doubtful = true;
    }
    return NH_OK;
}

nh_status nh_newton_require_regular(nh_newton *newton, const acb_t t)
{
    NH_TRY(linearize(newton, t));
    const double error = fmax(step(newton), noise_size(newton));
    NH_TRY(evaluate_around(newton, t, true, error + NH_CLEAR_BITS));
    NH_TRY(choose_equations(newton));
    return linearize(newton, t);
}

/* Until the unknowns are right to `bits` places. *error is the size of their error, and +INFINITY
 * if the steps do not contract. The precision follows the accuracy. */
static nh_status converge(double *error, nh_newton *newton, const acb_t t, double bits)
{
    nh_section *section = newton->section;
    double last = INFINITY, gain = 0;
    slong steps = 0, stalls = 0;
    for (*error = INFINITY; last > -bits; steps++) {
        /* A new Jacobian costs about five evaluations, and doubles the gain. */
        const bool fresh = steps == 0 || (steps > 1 && last + bits > 6 * gain);
        const double wanted = steps == 0 ? 0 : fmin(bits, -last + (fresh ? 4 : 3) * gain + 32);
        const double prec = steps == 0 ? 0 : newton->loss + wanted + 2 * MARGIN;
        NH_TRY(nh_section_set_precision(
            section, (slong)fmin(fmax(prec, (double)section->arithmetic->prec), 0x1p60)));
        const nh_status status = fresh ? linearize(newton, t) : evaluate(newton, t, false);
        if (status != NH_OK)
            return status == NH_RETRY ? NH_OK : status;
        const double size = fmax(step(newton), noise_size(newton));
        gain = steps == 0 ? 32 : last - size;
        if (!(size < INFINITY) || (gain < 1 && ++stalls > 3))
            return NH_OK;
        gain = fmax(gain, 1);
        last = size;
    }
    *error = last;
    return NH_OK;
}

nh_status nh_newton_refine(nh_residual *residual, nh_newton *newton, const acb_t t, double bits)
{
    *residual = NH_RESIDUAL_UNKNOWN;
    double steepest = 0;
    for (slong round = 0; round < 3; round++) {
        double error = 0;
        NH_TRY(converge(&error, newton, t, bits + steepest + 2 * MARGIN));
        if (error == INFINITY)
            return NH_OK;
        if (fmax(nh_midpoint_size(newton->residuals, newton->equation_count),
                 nh_radius_size(newton->residuals, newton->equation_count)) < -bits) {
            *residual = NH_RESIDUAL_ZERO;
            return NH_OK;
        }
        NH_TRY(evaluate_around(newton, t, false, error + MARGIN));
        for (slong r = 0; r < newton->equation_count; r++)
            if (!acb_contains_zero(newton->residuals + r) &&
                acb_rel_accuracy_bits(newton->residuals + r) >= NH_CLEAR_BITS)
                *residual = NH_RESIDUAL_NONZERO;
        if (*residual == NH_RESIDUAL_NONZERO)
            return NH_OK;
        steepest = fmax(nh_radius_size(newton->residuals, newton->equation_count), -bits) - error +
                   NH_CLEAR_BITS;
    }
    return NH_OK;
}
