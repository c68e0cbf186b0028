/* The algebra at t = 0 grows a degree at a time. Let J be the ideal of the border basis so far. The
 * residues are the coordinates of the relations in J / mJ, so the border monomials that they leave
 * free are the next degree's basis. Once none is free, J is the fibre's ideal, by Nakayama. */
#include "stopping/continuation/fibre.h"

/* The bits that each iteration of the division must gain. */
#define LEAST_GAIN 3

void nh_fibre_clear(nh_fibre *fibre)
{
    if (fibre->inverse)
        _acb_vec_clear(fibre->inverse, fibre->cluster.border.count * fibre->cluster.border.count);
    nh_cluster_clear(&fibre->cluster);
    nh_free(fibre->chosen);
    *fibre = (nh_fibre){0};
}

static slong border_degree(const nh_cluster *cluster, slong number)
{
    return nh_monomial_degree(nh_monomials_at(&cluster->border, number), cluster->nvars);
}

static nh_status eliminate_by_degree(nh_elimination *matrix, const nh_fibre *fibre)
{
    const nh_cluster *cluster = &fibre->cluster;
    for (slong first = 0, end = 0; first < matrix->width; first = end) {
        const slong degree = border_degree(cluster, first);
        while (end < matrix->width && border_degree(cluster, end) == degree)
            end++;
        nh_pivot pivot = nh_elimination_best(matrix, first, end);
        for (; pivot.bits >= NH_CLEAR_BITS; pivot = nh_elimination_best(matrix, first, end))
            NH_TRY(nh_elimination_take(matrix, pivot));
        if (pivot.bits > 0 || (degree <= fibre->depth && matrix->rank < end))
            return NH_RETRY;
    }
    return NH_OK;
}

static void add_degree(nh_fibre *fibre, const nh_elimination *matrix)
{
    nh_cluster old = fibre->cluster, *new = &fibre->cluster;
    for (slong j = 0; j < old.border.count; j++)
        if (matrix->pivot_of[j] < 0)
            nh_monomials_add(&old.basis, nh_monomials_at(&old.border, j));
    nh_cluster_init(new, &old.basis);
    for (slong k = 0; k < matrix->rank; k++) {
        const slong column = matrix->column[k];
        const slong number = nh_monomials_find(&new->border, nh_monomials_at(&old.border, column));
        acb_ptr coefficients = new->unknowns + number *new->length;
        _acb_vec_set(coefficients, old.unknowns + column * old.length, old.length);
        for (slong j = 0, next = old.length; j < old.border.count; j++)
            if (matrix->pivot_of[j] < 0)
                acb_neg(coefficients + next++, nh_elimination_row(matrix, matrix->row[k]) + j);
    }
    nh_cluster_clear(&old);
    fibre->depth++;
}

static nh_status choose_relations(nh_fibre *fibre, const nh_elimination *matrix,
                                  acb_srcptr residues)
{
    const slong count = matrix->width, stride = nh_derivative_count(&fibre->cluster);
    nh_count_products(matrix->arithmetic, (double)(count * count * count) / 2);
    fibre->chosen = NH_NEW(slong, count);
    fibre->inverse = _acb_vec_init(count * count);
    acb_mat_t square, inverse;
    acb_mat_init(square, count, count);
    acb_mat_init(inverse, count, count);
    for (slong k = 0; k < count; k++) {
        fibre->chosen[k] = matrix->row[k];
        for (slong j = 0; j < count; j++)
            acb_get_mid(acb_mat_entry(square, k, j), residues + matrix->row[k] * stride + j);
    }
    const bool regular = acb_mat_approx_inv(inverse, square, matrix->arithmetic->prec);
    for (slong k = 0; k < count * count; k++)
        acb_get_mid(fibre->inverse + k, acb_mat_entry(inverse, k / count, k % count));
    acb_mat_clear(square);
    acb_mat_clear(inverse);
    return regular ? NH_OK : NH_RETRY;
}

/* Either adds a degree or chooses the relations. */
static nh_status extend(nh_fibre *fibre)
{
    nh_arithmetic *arithmetic = fibre->section->arithmetic;
    const nh_cluster *cluster = &fibre->cluster;
    const slong count = nh_relation_count(fibre->section, cluster);
    const slong stride = nh_derivative_count(cluster);
    const slong total = count * (cluster->length + stride) + 1;
    NH_TRY(nh_afford(arithmetic, 2 * (double)total));
    NH_TRY(nh_reserve_balls(arithmetic, 2 * (double)total));
    acb_ptr t = _acb_vec_init(total), values = t + 1, residues = values + count * cluster->length;
    /* A radius makes the elimination prefer the residues that change least with t. */
    nh_set_radii(t, 1, (double)-arithmetic->prec);
    nh_status status = nh_cluster_relations(values, residues, 1, fibre->section, cluster, t);
    nh_elimination matrix;
    nh_elimination_init(&matrix, arithmetic, cluster->border.count, count);
    for (slong k = 0; k < count; k++)
        nh_elimination_append(&matrix, residues + k * stride);
    if (status == NH_OK)
        status = eliminate_by_degree(&matrix, fibre);
    if (status == NH_OK && matrix.rank < matrix.width)
        add_degree(fibre, &matrix);
    else if (status == NH_OK)
        status = choose_relations(fibre, &matrix, residues);
    nh_elimination_clear(&matrix);
    _acb_vec_clear(t, total);
    return status;
}

nh_status nh_fibre_init(nh_fibre *fibre, nh_section *section)
{
    *fibre = (nh_fibre){.section = section};
    nh_cluster_init_point(&fibre->cluster, section->nvars);
    while (!fibre->chosen)
        NH_TRY(extend(fibre));
    return NH_OK;
}

/* Subtracts the inverse times the chosen relations, which `change` is set to. */
static nh_status divide_once(nh_fibre *fibre, acb_ptr change, acb_ptr values, const acb_t t)
{
    nh_arithmetic *arithmetic = fibre->section->arithmetic;
    nh_cluster *cluster = &fibre->cluster;
    const slong count = cluster->border.count, length = cluster->length;
    acb_ptr chosen = change + count * length;
    nh_drop_radii(cluster->unknowns, count * length);
    NH_TRY(nh_cluster_relations(values, NULL, 0, fibre->section, cluster, t));
    for (slong k = 0; k < count; k++)
        _acb_vec_swap(chosen + k * length, values + fibre->chosen[k] * length, length);
    for (slong k = 0; k < count * length; k++)
        acb_dot(change + k, NULL, 0, fibre->inverse + k / length * count, 1, chosen + k % length,
                length, count, arithmetic->prec);
    nh_count_products(arithmetic, (double)(count * count * length) / 3);
    _acb_vec_sub(cluster->unknowns, cluster->unknowns, change, count * length, arithmetic->prec);
    return NH_OK;
}

nh_status nh_fibre_move(bool *converged, nh_fibre *fibre, const acb_t t)
{
    nh_cluster *cluster = &fibre->cluster;
    const double prec = (double)fibre->section->arithmetic->prec;
    const slong count = cluster->border.count * cluster->length;
    const slong total = 2 * count + nh_relation_count(fibre->section, cluster) * cluster->length;
    acb_ptr change = _acb_vec_init(total);
    nh_status status = NH_OK;
    double peak = -INFINITY, size = 0, noise = 0;
    *converged = false;
    /* The iteration's linear part is nilpotent at t = 0, so the first changes may grow. */
    for (slong k = -fibre->depth - 1; !*converged; k++) {
        status = divide_once(fibre, change, change + 2 * count, t);
        size = nh_midpoint_size(change, count);
        noise = nh_radius_size(cluster->unknowns, count);
        if (status != NH_OK || size > prec || noise > prec)
            break;
        if (k <= 0)
            peak = fmax(peak, size);
        const bool stalled = k > 0 && size > peak - (double)(LEAST_GAIN * k);
        *converged = size <= noise || (stalled && size < nh_midpoint_size(t, 1) - prec / 2);
        if (stalled)
            break;
    }
    nh_set_radii(cluster->unknowns, count,
                 fmax(fmax(size, noise), nh_midpoint_size(t, 1) - prec) + 2);
    _acb_vec_clear(change, total);
    return status == NH_RETRY ? NH_OK : status;
}

nh_status nh_fibre_algebra(nh_finite_algebra *quotient, const nh_fibre *fibre, const acb_t t,
                           slong length)
{
    nh_arithmetic *arithmetic = fibre->section->arithmetic;
    const nh_cluster *cluster = &fibre->cluster;
    const slong count = nh_relation_count(fibre->section, cluster), width = cluster->length;
    if (width < length)
        return NH_OK;
    nh_finite_algebra span;
    nh_finite_algebra_init(&span, arithmetic, cluster->nvars, width);
    acb_one(span.one);
    nh_cluster_matrices(span.matrices, arithmetic, cluster);
    acb_ptr values = _acb_vec_init(count * width);
    nh_status status = nh_cluster_relations(values, NULL, 0, fibre->section, cluster, t);
    nh_elimination ideal;
    nh_elimination_init(&ideal, arithmetic, width, count + (width - length) * cluster->nvars);
    for (slong k = 0; k < count; k++)
        nh_elimination_append(&ideal, values + k * width);
    if (status == NH_OK)
        status = nh_span_ideal(&ideal, width - length, &span);
    const slong surplus = nh_elimination_best(&ideal, 0, width).bits;
    if (status == NH_OK && surplus == 0)
        nh_finite_algebra_quotient(quotient, &span, &ideal);
    else if (status == NH_OK && surplus < arithmetic->prec / 4)
        status = NH_RETRY;
    nh_elimination_clear(&ideal);
    _acb_vec_clear(values, count * width);
    nh_finite_algebra_clear(&span);
    return status;
}
