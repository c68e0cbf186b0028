#include "stopping/continuation/arithmetic.h"

#include "base/assert.h"

static double product_cost(slong prec)
{
    const double limbs = ceil((double)prec / 64);
    return 120 + 16 * limbs * sqrt(limbs);
}

void nh_count_products(nh_arithmetic *arithmetic, double products)
{
    arithmetic->work += products * product_cost(arithmetic->prec);
}

nh_status nh_afford(nh_arithmetic *arithmetic, double products)
{
    NH_TRY(nh_env_check(arithmetic->env));
    const double total = arithmetic->work + products * product_cost(arithmetic->prec);
    arithmetic->exhausted = total > arithmetic->budget;
    return arithmetic->exhausted ? NH_UNDECIDED : NH_OK;
}

double nh_products_left(const nh_arithmetic *arithmetic)
{
    return fmax(arithmetic->budget - arithmetic->work, 0) / product_cost(arithmetic->prec);
}

nh_status nh_reserve_balls(const nh_arithmetic *arithmetic, double count)
{
    const double bytes = (double)sizeof(acb_struct) + (double)arithmetic->prec / 4;
    return nh_env_reserve(arithmetic->env, count * bytes, "the continuation");
}

void nh_random_complex(acb_t x, nh_arithmetic *arithmetic)
{
    const slong unit = WORD(1) << 28;
    slong re = 0, im = 0;
    while (re * re + im * im < unit * unit / 4 || re * re + im * im > unit * unit) {
        re = (slong)(nh_random(&arithmetic->seed) >> 35) - unit;
        im = (slong)(nh_random(&arithmetic->seed) >> 35) - unit;
    }
    acb_set_si_si(x, re, im);
    acb_mul_2exp_si(x, x, -28);
}

static double size_of(const mag_t x)
{
    if (mag_is_special(x))
        return mag_is_zero(x) ? -INFINITY : INFINITY;
    return fmpz_get_d(MAG_EXPREF(x)) + log2((double)MAG_MAN(x)) - MAG_BITS;
}

double nh_midpoint_size(acb_srcptr x, slong count)
{
    mag_t largest, part;
    mag_init(largest);
    mag_init(part);
    for (slong k = 0; k < count; k++) {
        arf_get_mag(part, arb_midref(acb_realref(x + k)));
        mag_max(largest, largest, part);
        arf_get_mag(part, arb_midref(acb_imagref(x + k)));
        mag_max(largest, largest, part);
    }
    const double size = size_of(largest);
    mag_clear(largest);
    mag_clear(part);
    return size;
}

double nh_weighted_size(acb_srcptr x, const slong *weight, double octave, slong count)
{
    double size = -INFINITY;
    for (slong k = 0; k < count; k++)
        size = fmax(size, nh_midpoint_size(x + k, 1) + octave * (double)weight[k]);
    return size;
}

double nh_least_size(acb_srcptr x, slong count)
{
    double least = 0;
    for (slong k = 0; k < count; k++)
        if (!acb_contains_zero(x + k))
            least = fmin(least, nh_midpoint_size(x + k, 1));
    return least;
}

double nh_radius_size(acb_srcptr x, slong count)
{
    mag_t largest;
    mag_init(largest);
    for (slong k = 0; k < count; k++) {
        mag_max(largest, largest, arb_radref(acb_realref(x + k)));
        mag_max(largest, largest, arb_radref(acb_imagref(x + k)));
    }
    const double size = size_of(largest);
    mag_clear(largest);
    return size;
}

void nh_set_radii(acb_ptr x, slong count, double size)
{
    for (slong k = 0; k < count; k++) {
        mag_ptr radius = arb_radref(acb_realref(x + k));
        if (fabs(size) < 0x1p60)
            mag_set_ui_2exp_si(radius, 1, (slong)ceil(size));
        else
            (size < 0 ? mag_zero : mag_inf)(radius);
        mag_set(arb_radref(acb_imagref(x + k)), radius);
    }
}

void nh_drop_radii(acb_ptr x, slong count)
{
    nh_set_radii(x, count, -INFINITY);
}

void nh_apply(acb_ptr y, nh_arithmetic *arithmetic, acb_srcptr matrix, acb_srcptr x, slong size)
{
    for (slong r = 0; r < size; r++)
        acb_dot(y + r, NULL, 0, matrix + r * size, 1, x, 1, size, arithmetic->prec);
    nh_count_products(arithmetic, (double)size * (1 + (double)size / 4));
}

void nh_mean_eigenvalue(acb_t mean, acb_srcptr matrix, slong size, slong prec)
{
    acb_zero(mean);
    for (slong k = 0; k < size; k++)
        acb_add(mean, mean, matrix + k * size + k, prec);
    acb_div_si(mean, mean, size, prec);
}

void nh_elimination_init(nh_elimination *matrix, nh_arithmetic *arithmetic, slong width,
                         slong capacity)
{
    *matrix = (nh_elimination){.arithmetic = arithmetic,
                               .width = width,
                               .capacity = capacity,
                               .entries = _acb_vec_init(width * capacity + 1),
                               .row = NH_NEW(slong, width),
                               .column = NH_NEW(slong, width),
                               .pivot_of = NH_NEW(slong, width),
                               .taken = NH_NEW(bool, capacity)};
    for (slong j = 0; j < width; j++)
        matrix->pivot_of[j] = -1;
}

void nh_elimination_clear(nh_elimination *matrix)
{
    _acb_vec_clear(matrix->entries, matrix->width * matrix->capacity + 1);
    nh_free(matrix->row);
    nh_free(matrix->column);
    nh_free(matrix->pivot_of);
    nh_free(matrix->taken);
}

static void reduce_by(const nh_elimination *matrix, acb_ptr vector, slong pivot)
{
    acb_ptr multiplier = vector + matrix->column[pivot];
    if (acb_is_zero(multiplier))
        return;
    acb_srcptr row = nh_elimination_row(matrix, matrix->row[pivot]);
    slong products = 0;
    for (slong j = 0; j < matrix->width; j++) {
        if (matrix->pivot_of[j] < 0 && !acb_is_zero(row + j)) {
            acb_submul(vector + j, multiplier, row + j, matrix->arithmetic->prec);
            products += 2;
        }
    }
    acb_zero(multiplier);
    nh_count_products(matrix->arithmetic, (double)products);
}

void nh_elimination_reduce(const nh_elimination *matrix, acb_ptr vector)
{
    for (slong k = 0; k < matrix->rank; k++)
        reduce_by(matrix, vector, k);
}

void nh_elimination_append(nh_elimination *matrix, acb_srcptr vector)
{
    NH_ASSERT(matrix->count < matrix->capacity);
    acb_ptr row = nh_elimination_row(matrix, matrix->count++);
    _acb_vec_set(row, vector, matrix->width);
    nh_elimination_reduce(matrix, row);
}

nh_pivot nh_elimination_best(const nh_elimination *matrix, slong first, slong end)
{
    nh_pivot best = {0};
    for (slong r = 0; r < matrix->count; r++) {
        for (slong j = first; j < end && !matrix->taken[r]; j++) {
            acb_srcptr entry = nh_elimination_row(matrix, r) + j;
            if (acb_contains_zero(entry))
                continue;
            const slong bits = FLINT_MIN(acb_rel_accuracy_bits(entry), matrix->arithmetic->prec);
            if (bits > best.bits)
                best = (nh_pivot){r, j, bits};
        }
    }
    nh_count_products(matrix->arithmetic, (double)(matrix->count * (end - first)) / 8);
    return best;
}

nh_status nh_elimination_take(nh_elimination *matrix, nh_pivot pivot)
{
    NH_TRY(nh_afford(matrix->arithmetic, 0));
    const slong prec = matrix->arithmetic->prec, number = matrix->rank++;
    matrix->row[number] = pivot.row;
    matrix->column[number] = pivot.column;
    matrix->pivot_of[pivot.column] = number;
    matrix->taken[pivot.row] = true;
    acb_ptr row = nh_elimination_row(matrix, pivot.row), lead = row + pivot.column;
    acb_inv(lead, lead, prec);
    for (slong j = 0; j < matrix->width; j++)
        if (j != pivot.column)
            acb_mul(row + j, row + j, lead, prec);
    acb_one(lead);
    for (slong r = 0; r < matrix->count; r++)
        if (r != pivot.row)
            reduce_by(matrix, nh_elimination_row(matrix, r), number);
    return NH_OK;
}
