/* A residual can be far smaller than any coefficient only through a chain of products of small
 * quantities, such as y, y^2, y^4, ... Equations of degree k multiply the logarithm by at most k at
 * each link, so some link lies between 2^(-bits/k) and 2^-bits. Hence the residuals must lie below
 * that power of the smallest quadric that is not zero on the path. In a chain, more bits only
 * reveal a smaller one, until the residual shows or the budget ends. */
#include "stopping/continuation/evidence.h"

#include "base/sort.h"
#include "stopping/continuation/path.h"
#include "stopping/continuation/split.h"

#define LEAST_BITS 96
/* Octaves past the largest scale of the data. */
#define REACH 4
/* Quadrics cost the sixth power of the number of coordinates; past this, linear forms must do. */
#define MOST_SQUARED 20
/* Once every quadric is in sight, this many samples get the rest of the bits. */
#define LAST_SAMPLES 3

/* Where squares are in sight, a linear link has one; so the next link is at most the (k/2)-th power
 * of a quadric. */
static double bits_needed(const nh_section *section, double smallest, bool squares)
{
    const double power = squares ? fmax(section->degree / 2, 2) : section->degree;
    const double link = fmax(nh_section_smallness(section), 2);
    return LEAST_BITS + 2 * nh_section_height(section) - section->faintest +
           fmax(section->degree * link, -power * smallest);
}

/* The values of some monomials at samples of a path, in echelon form. A last column holds errors
 * like those of the samples, and so shows what the elimination makes of them. */
typedef struct {
    nh_path *path;
    slong squared, width, rank;
    slong *column; /* of each monomial: pivot k is in column k */
    acb_ptr rows;
    double smallest, noise; /* the sizes of the smallest pivot, and of the last row's error */
} sample_span;

/* The cluster's centroid and t, their products, and any functions' values beside 1. */
static void set_monomials(acb_ptr row, const sample_span *span, double octave)
{
    const nh_cluster *cluster = span->path->newton.cluster;
    const nh_section *section = span->path->newton.section;
    acb_ptr values = _acb_vec_init(span->width), next = values + cluster->nvars;
    nh_cluster_centroid(values, section->arithmetic, cluster);
    nh_path_parameter(next++, octave);
    for (slong j = 0; j < span->squared; j++)
        for (slong i = 0; i <= j; i++)
            acb_mul(next++, values + i, values + j, section->arithmetic->prec);
    for (slong k = 0; k < section->function_count; k++)
        acb_set(next++, section->functions[k].value);
    if (section->function_count > 0)
        acb_one(next);
    for (slong j = 0; j < span->width; j++)
        acb_get_mid(row + span->column[j], values + j);
    const double scale = fmax(nh_midpoint_size(values, cluster->nvars + 1), 0);
    nh_random_complex(row + span->width, section->arithmetic);
    acb_mul_2exp_si(row + span->width, row + span->width, (slong)(scale - span->path->bits));
    _acb_vec_clear(values, span->width);
}

/* Whether the sample at hand adds a direction that stands out from the errors. */
static bool extend_span(sample_span *span, double octave)
{
    nh_arithmetic *arithmetic = span->path->newton.section->arithmetic;
    const slong width = span->width, stride = width + 1, rank = span->rank;
    acb_ptr row = span->rows + rank * stride;
    set_monomials(row, span, octave);
    slong best = rank;
    for (slong j = 0; j <= width; j++) {
        acb_approx_dot(row + j, row + j, 1, row, 1, span->rows + j, stride, FLINT_MIN(j, rank),
                       arithmetic->prec);
        if (j > rank && j < width && nh_midpoint_size(row + j, 1) > nh_midpoint_size(row + best, 1))
            best = j;
    }
    nh_count_products(arithmetic, (double)width * (3 + (double)rank / 3));
    const double size = nh_midpoint_size(row + best, 1);
    span->noise = fmax(nh_midpoint_size(row + width, 1), -span->path->bits);
    if (size < span->noise + NH_CLEAR_BITS)
        return false;
    for (slong r = 0; r <= rank; r++)
        acb_swap(span->rows + r * stride + best, span->rows + r * stride + rank);
    for (slong j = 0; j < width; j++)
        if (span->column[j] == best || span->column[j] == rank)
            span->column[j] = best + rank - span->column[j];
    acb_inv(row + rank, row + rank, arithmetic->prec);
    _acb_vec_scalar_mul(row + rank + 1, row + rank + 1, width - rank, row + rank, arithmetic->prec);
    span->smallest = fmin(span->smallest, size);
    span->rank++;
    return true;
}

/* Refines samples in turn, while each adds a direction. */
static nh_status measure_span(nh_residual *residual, sample_span *span)
{
    nh_path *path = span->path;
    nh_section *section = path->newton.section;
    span->rank = 0;
    span->smallest = 0;
    for (bool grew = true; grew && span->rank < span->width;) {
        NH_TRY(nh_path_sample(residual, path, span->rank));
        if (*residual != NH_RESIDUAL_ZERO)
            break;
        const double octave = path->samples[path->steps + 1 + span->rank].octave;
        NH_TRY(nh_section_set_precision(section, (slong)(path->bits + fmax(octave, 0)) + 32));
        grew = extend_span(span, octave);
    }
    return NH_OK;
}

static nh_status open_gap(nh_residual *residual, sample_span *span)
{
    nh_path *path = span->path;
    const nh_section *section = path->newton.section;
    const bool squares = span->squared > 0 && section->function_count == 0;
    for (;;) {
        NH_TRY(measure_span(residual, span));
        const double needed = bits_needed(section, span->smallest, squares);
        if (*residual != NH_RESIDUAL_ZERO || span->noise < -needed)
            return NH_OK;
        if (span->rank == span->width) {
            path->bits = fmax(path->bits, needed);
            break;
        }
        /* If the pivots run down to the noise, fewer bits may bring every direction into sight. */
        const double enough = path->bits + needed + span->noise + NH_CLEAR_BITS;
        const bool gap = span->smallest > span->noise + 3 * NH_CLEAR_BITS;
        path->bits = gap ? enough : fmin(enough, 3 * path->bits);
    }
    for (slong k = 0; k < LAST_SAMPLES && *residual == NH_RESIDUAL_ZERO; k++)
        NH_TRY(nh_path_sample(residual, path, k));
    return NH_OK;
}

static nh_status test_samples(nh_residual *residual, nh_path *path)
{
    const nh_section *section = path->newton.section;
    const slong linear = section->nvars + 1, squared = linear <= MOST_SQUARED ? linear : 0;
    const slong width = linear + squared * (squared + 1) / 2 + section->function_count +
                        (section->function_count > 0);
    NH_TRY(nh_reserve_balls(section->arithmetic, (double)width * (double)(width + 1)));
    sample_span span = {.path = path,
                        .squared = squared,
                        .width = width,
                        .column = nh_range(width),
                        .rows = _acb_vec_init(width * (width + 1))};
    const nh_status status = open_gap(residual, &span);
    _acb_vec_clear(span.rows, width * (width + 1));
    nh_free(span.column);
    return status;
}

static nh_status test_path(nh_path_evidence *evidence, nh_path *path)
{
    nh_section *section = path->newton.section;
    nh_arithmetic *arithmetic = section->arithmetic;
    const double before = arithmetic->work;
    path->bits = bits_needed(section, 0, false);
    NH_TRY(nh_path_follow(&evidence->residual, path, section->reach + REACH));
    if (evidence->residual == NH_RESIDUAL_ZERO)
        NH_TRY(test_samples(&evidence->residual, path));
    static const char *const findings[] = {[NH_RESIDUAL_ZERO] = "residuals below",
                                           [NH_RESIDUAL_NONZERO] = "a residual above",
                                           [NH_RESIDUAL_UNKNOWN] = "unclear at"};
    nh_trace(section->arithmetic->env,
             "continuation: length %ld, %ld steps from t = 2^%.0f to 2^%.0f, %s 2^-%.0f",
             path->newton.cluster->length, path->steps, path->samples[0].octave,
             path->samples[path->steps].octave, findings[evidence->residual], path->bits);
    evidence->precision = FLINT_MAX(evidence->precision, path->most_prec);
    if (evidence->gap_bits == 0 || (slong)path->bits < evidence->gap_bits)
        evidence->gap_bits = (slong)path->bits;
    /* The next path is likely to hold too, at about the same cost. */
    if (evidence->residual == NH_RESIDUAL_ZERO)
        arithmetic->budget = fmax(arithmetic->budget, 3 * arithmetic->work - 2 * before);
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
