/* A residual can be far smaller than any coefficient only through a chain of products of small
 * quantities, such as y, y^2, y^4, ... Equations of degree k multiply the logarithm by at most k at
 * each link, so some link lies between 2^(-bits/k) and 2^-bits. Hence the residuals must lie below
 * the k-th power of the smallest linear form that is not zero on the path. In a chain, more bits
 * only reveal a smaller one, until the residual shows or the budget ends. */
#include "stopping/continuation/evidence.h"

#include "stopping/continuation/path.h"
#include "stopping/continuation/split.h"

#define LEAST_BITS 96
/* Octaves past the largest scale of the data. */
#define REACH 4

static double bits_needed(const nh_section *section, double smallest)
{
    const double height = fmax((double)nh_germ_height(section->germ), nh_section_spread(section));
    const double link = fmax(fmax(-smallest, nh_section_smallness(section)), 2);
    return LEAST_BITS + 2 * height + (double)nh_germ_degree(section->germ, -1) * link;
}

/* The cluster's centroid, and t. */
static void append_point(nh_elimination *rows, const nh_cluster *cluster, double octave)
{
    acb_ptr point = _acb_vec_init(rows->width);
    nh_cluster_centroid(point, rows->arithmetic, cluster);
    nh_path_parameter(point + cluster->nvars, octave);
    nh_elimination_append(rows, point);
    _acb_vec_clear(point, rows->width);
}

/* Of the rows not taken. */
static nh_pivot largest_entry(double *size, const nh_elimination *rows)
{
    nh_pivot largest = {-1, -1, 0};
    *size = -INFINITY;
    for (slong r = 0; r < rows->count; r++) {
        acb_ptr row = nh_elimination_row(rows, r);
        nh_drop_radii(row, rows->width);
        if (rows->taken[r] || (largest.row >= 0 && nh_midpoint_size(row, rows->width) <= *size))
            continue;
        largest.row = r;
        for (slong j = 0; j < rows->width; j++) {
            const double own = nh_midpoint_size(row + j, 1);
            if (own > *size) {
                *size = own;
                largest.column = j;
            }
        }
    }
    return largest;
}

/* Samples that span the most, best first. Returns their count, at most one for each dimension. */
static nh_status rank_samples(slong *ranking, slong *count, nh_path *path)
{
    nh_cluster *cluster = path->newton.cluster;
    nh_elimination rows;
    nh_elimination_init(&rows, path->newton.section->arithmetic, cluster->nvars + 1, path->count);
    for (slong k = 0; k < path->count; k++) {
        _acb_vec_set(cluster->unknowns, path->samples[k].unknowns, cluster->unknown_count);
        append_point(&rows, cluster, path->samples[k].octave);
    }
    nh_status status = NH_OK;
    for (*count = 0; *count < FLINT_MIN(rows.width, rows.count) && status == NH_OK;) {
        double size = 0;
        const nh_pivot pivot = largest_entry(&size, &rows);
        ranking[(*count)++] = pivot.row;
        if (pivot.column < 0)
            rows.taken[pivot.row] = true;
        else
            status = nh_elimination_take(&rows, pivot);
    }
    nh_elimination_clear(&rows);
    return status;
}

typedef struct {
    double smallest; /* the size of the smallest pivot */
    slong rank;
} span_shape;

/* Refines samples in turn, while each adds a direction that stands out from their errors. */
static nh_status measure_span(nh_residual *residual, span_shape *shape, nh_path *path,
                              const slong *ranking, slong count)
{
    nh_section *section = path->newton.section;
    nh_elimination rows;
    nh_elimination_init(&rows, section->arithmetic, section->nvars + 1, count);
    *shape = (span_shape){0};
    const double extent = fmax(path->samples[path->count - 1].octave, 0);
    nh_status status = NH_OK;
    for (slong k = 0; k < count && status == NH_OK && k == shape->rank; k++) {
        status = nh_path_refine(residual, path, ranking[k]);
        if (status != NH_OK || *residual != NH_RESIDUAL_ZERO)
            break;
        status = nh_section_set_precision(section, (slong)(path->bits + extent) + 32);
        append_point(&rows, path->newton.cluster, path->samples[ranking[k]].octave);
        double size = 0;
        const nh_pivot pivot = largest_entry(&size, &rows);
        if (status == NH_OK && size > NH_CLEAR_BITS - path->bits) {
            shape->smallest = fmin(shape->smallest, size);
            shape->rank++;
            status = nh_elimination_take(&rows, pivot);
        }
    }
    nh_elimination_clear(&rows);
    return status;
}

static nh_status test_samples(nh_residual *residual, nh_path *path)
{
    const nh_section *section = path->newton.section;
    slong *ranking = NH_NEW(slong, section->nvars + 1), count = 0;
    nh_status status = rank_samples(ranking, &count, path);
    while (status == NH_OK && *residual == NH_RESIDUAL_ZERO) {
        span_shape shape;
        status = measure_span(residual, &shape, path, ranking, count);
        const double needed = bits_needed(section, shape.smallest);
        if (status != NH_OK || *residual != NH_RESIDUAL_ZERO || needed <= path->bits)
            break;
        path->bits = fmax(needed, 1.5 * path->bits);
        /* With every direction in sight, no smaller one is to come. */
        if (shape.rank == section->nvars + 1) {
            status = nh_path_refine(residual, path, ranking[0]);
            if (status == NH_OK && *residual == NH_RESIDUAL_ZERO)
                status = nh_path_refine(residual, path, ranking[count - 1]);
            break;
        }
    }
    nh_free(ranking);
    return status;
}

static nh_status test_path(nh_path_evidence *evidence, nh_path *path)
{
    nh_section *section = path->newton.section;
    path->bits = bits_needed(section, 0);
    NH_TRY(nh_path_follow(&evidence->residual, path, nh_section_spread(section) + REACH));
    if (evidence->residual == NH_RESIDUAL_ZERO)
        NH_TRY(test_samples(&evidence->residual, path));
    static const char *const findings[] = {[NH_RESIDUAL_ZERO] = "residuals below",
                                           [NH_RESIDUAL_NONZERO] = "a residual above",
                                           [NH_RESIDUAL_UNKNOWN] = "unclear at"};
    nh_trace(section->arithmetic->env,
             "continuation: length %ld, %ld steps from t = 2^%.0f to 2^%.0f, %s 2^-%.0f",
             path->newton.cluster->length, path->count - 1, path->samples[0].octave,
             path->samples[path->count - 1].octave, findings[evidence->residual], path->bits);
    evidence->precision = FLINT_MAX(evidence->precision, path->most_prec);
    if (evidence->gap_bits == 0 || (slong)path->bits < evidence->gap_bits)
        evidence->gap_bits = (slong)path->bits;
    return NH_OK;
}

nh_status nh_test_branches(nh_path_evidence *evidence, nh_section *section,
                           const nh_finite_algebra *algebra, double octave, bool isolated)
{
    const slong prec = section->arithmetic->prec;
    nh_clusters clusters = {0};
    nh_status status = nh_split_algebra(&clusters, algebra, octave);
    nh_path *paths = NH_NEW(nh_path, clusters.count);
    for (slong k = 0; k < clusters.count && status == NH_OK; k++)
        status = nh_path_init(paths + k, section, clusters.items + k, octave, isolated);
    evidence->residual = NH_RESIDUAL_ZERO;
    for (slong k = 0; k < clusters.count; k++) {
        if (status == NH_OK && evidence->residual == NH_RESIDUAL_ZERO)
            status = nh_section_set_precision(section, prec);
        if (status == NH_OK && evidence->residual == NH_RESIDUAL_ZERO)
            status = test_path(evidence, paths + k);
        nh_path_clear(paths + k);
    }
    nh_free(paths);
    nh_clusters_clear(&clusters);
    return status;
}
