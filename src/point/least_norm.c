#include "point/least_norm.h"

#include <math.h>

static nh_complex scaled(nh_complex a, double factor)
{
    return (nh_complex){a.re * factor, a.im * factor};
}

static nh_complex conjugate(nh_complex a)
{
    return (nh_complex){a.re, -a.im};
}

nh_complex nh_complex_dot(const nh_complex *a, const nh_complex *b, slong count)
{
    nh_complex sum = {0, 0};
    for (slong k = 0; k < count; k++)
        nh_complex_addmul(&sum, a[k], b[k]);
    return sum;
}

static nh_complex inner(const nh_complex *a, const nh_complex *b, slong count)
{
    nh_complex sum = {0, 0};
    for (slong k = 0; k < count; k++)
        nh_complex_addmul(&sum, a[k], conjugate(b[k]));
    return sum;
}

double nh_complex_length(const nh_complex *a, slong count)
{
    return sqrt(inner(a, a, count).re);
}

void nh_complex_add_multiple(nh_complex *sum, nh_complex factor, const nh_complex *a, slong count)
{
    for (slong k = 0; k < count; k++)
        nh_complex_addmul(sum + k, factor, a[k]);
}

static nh_complex *factor_row(const nh_constraints *constraints, slong k)
{
    return constraints->factor + k * (k + 1) / 2;
}

void nh_constraints_add(nh_constraints *constraints, const nh_complex *row, nh_complex target,
                        double slack)
{
    const slong k = constraints->count++, width = constraints->width;
    NH_GROW(constraints->rows, constraints->row_capacity, (k + 1) * width);
    NH_GROW(constraints->targets, constraints->target_capacity, k + 1);
    NH_GROW(constraints->slacks, constraints->slack_capacity, k + 1);
    NH_GROW(constraints->factor, constraints->factor_capacity, (k + 1) * (k + 2) / 2);
    memcpy(constraints->rows + k * width, row, (size_t)width * sizeof *row);
    constraints->targets[k] = target;
    constraints->slacks[k] = slack = fmax(slack, NH_LEAST_SLACK);

    nh_complex *own = factor_row(constraints, k);
    for (slong p = 0; p < k; p++) {
        const nh_complex *other = factor_row(constraints, p);
        nh_complex entry = inner(row, constraints->rows + p * width, width);
        nh_complex_addmul(&entry, (nh_complex){-1, 0}, inner(own, other, p));
        own[p] = scaled(entry, 1 / other[p].re);
    }
    const double rest = fmax(inner(row, row, width).re - inner(own, own, k).re, 0);
    own[k] = (nh_complex){sqrt(rest + slack * slack), 0};
    constraints->rank += rest / (rest + 16 * slack * slack);
}

void nh_constraints_clear(nh_constraints *constraints)
{
    nh_free(constraints->rows);
    nh_free(constraints->targets);
    nh_free(constraints->slacks);
    nh_free(constraints->factor);
    *constraints = (nh_constraints){.width = constraints->width};
}

void nh_constraints_whiten(nh_complex *targets, const nh_constraints *constraints)
{
    for (slong k = 0; k < constraints->count; k++) {
        const nh_complex *row = factor_row(constraints, k);
        nh_complex_addmul(targets + k, (nh_complex){-1, 0}, nh_complex_dot(row, targets, k));
        targets[k] = scaled(targets[k], 1 / row[k].re);
    }
}

double nh_constraints_solve(nh_complex *solution, const nh_constraints *constraints,
                            const nh_complex *targets)
{
    const slong count = constraints->count, width = constraints->width;
    nh_complex *weights = NH_NEW(nh_complex, count);
    for (slong k = 0; k < count; k++)
        weights[k] = (targets ? targets : constraints->targets)[k];
    nh_constraints_whiten(weights, constraints);
    const double length = nh_complex_length(weights, count);
    if (solution)
        memset(solution, 0, (size_t)width * sizeof *solution);
    for (slong k = count - 1; solution && k >= 0; k--) {
        const nh_complex *row = factor_row(constraints, k);
        const nh_complex weight = scaled(weights[k], 1 / row[k].re);
        for (slong p = 0; p < k; p++)
            nh_complex_addmul(weights + p, scaled(weight, -1), conjugate(row[p]));
        for (slong i = 0; i < width; i++)
            nh_complex_addmul(solution + i, weight, conjugate(constraints->rows[k * width + i]));
    }
    nh_free(weights);
    return isnan(length) ? INFINITY : length;
}

void nh_constraints_project(nh_complex *vector, const nh_constraints *constraints)
{
    const slong width = constraints->width;
    nh_complex *seen = NH_NEW(nh_complex, width + constraints->count), *targets = seen + width;
    for (slong k = 0; k < constraints->count; k++)
        targets[k] = nh_complex_dot(constraints->rows + k * width, vector, width);
    nh_constraints_solve(seen, constraints, targets);
    nh_complex_add_multiple(vector, (nh_complex){-1, 0}, seen, width);
    nh_free(seen);
}
