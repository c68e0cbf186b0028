/* Let X_k be the zero set of k general combinations g_1, ..., g_k of the equations. By the formula
 * of Lê and Greuel, the Milnor numbers of X_k and X_(k-1) add up to the colength of g_1, ...,
 * g_(k-1) and the maximal minors of the Jacobian matrix of g_1, ..., g_k. Where that is finite, X_k
 * has an isolated singularity, so combinations that are not general cannot mislead. */
#include "invariant/le_greuel.h"

#include "invariant/truncation.h"
#include "poly/series_size.h"
#include "solve/derived.h"

#define MOST_ATTEMPTS 8
/* Minors with so few terms are quicker to find whole than to try truncated. */
#define FEW_TERMS 5000

/* The ideal of the first `equations` combinations, and the maximal minors for the first `rows`. */
typedef struct {
    slong equations, rows;
    slong attempt;
    nh_derived_ideal ideal;
} polar_ideal;

/* Those that are not zero, each with its columns as a squarefree monomial. */
typedef struct {
    nh_monomials columns;
    nh_vec *values;
    slong capacity;
} minors;

static void minors_clear(minors *list, const nh_field *field)
{
    nh_vecs_free(field, list->values, list->columns.count);
    nh_monomials_clear(&list->columns);
}

static nh_vec *minor_at(minors *list, const nh_exp *columns)
{
    const slong count = list->columns.count, number = nh_monomials_add(&list->columns, columns);
    NH_GROW(list->values, list->capacity, number + 1);
    if (number == count)
        list->values[number] = (nh_vec){0};
    return list->values + number;
}

static void differentiate(nh_vec *derivative, nh_series_ring *series, nh_ring ring,
                          const nh_poly *f, slong variable)
{
    nh_poly partial = {0};
    for (slong term = 0; term < f->length; term++) {
        const nh_exp *monomial = nh_poly_monomial(ring, f, term);
        if (monomial[variable] == 0)
            continue;
        void *coefficient = nh_poly_push(ring, &partial, monomial);
        partial.exps[(partial.length - 1) * ring.nvars + variable]--;
        nh_scalar_set_si(ring.field, coefficient, monomial[variable]);
        ring.field->ops->mul(ring.field, coefficient, coefficient, nh_poly_coeff(ring, f, term));
    }
    nh_series_from_poly(derivative, series, &partial);
    nh_poly_clear(ring, &partial);
}

/* Laplace's expansion along the last row, which is `gradient`. */
static nh_status expand_minor(nh_vec *value, nh_series_ring *series, const minors *smaller,
                              const nh_vec *gradient, const nh_exp *columns)
{
    const slong n = series->nvars;
    nh_exp *others = memcpy(NH_NEW(nh_exp, n), columns, (size_t)n * sizeof *columns);
    nh_product *products = NH_NEW(nh_product, n);
    slong count = 0;
    bool odd = false;
    for (slong v = 0; v < n; v++) {
        if (columns[v] == 0)
            continue;
        others[v] = 0;
        const slong rest = nh_monomials_find(&smaller->columns, others);
        others[v] = 1;
        if (rest >= 0)
            products[count++] = (nh_product){NULL, gradient + v, smaller->values + rest, odd};
        odd = !odd;
    }
    const nh_status status = nh_series_sum(series, value, products, count);
    nh_free(products);
    nh_free(others);
    return status;
}

static nh_status add_row(minors *list, nh_series_ring *series, nh_ring ring, const nh_poly *f)
{
    const slong n = ring.nvars;
    nh_vec *gradient = NH_NEW(nh_vec, n);
    for (slong v = 0; v < n; v++)
        differentiate(gradient + v, series, ring, f, v);
    minors larger = {.columns.nvars = n};
    nh_exp *columns = NH_NEW(nh_exp, n);
    nh_status status = NH_OK;
    for (slong k = 0; k < list->columns.count * n && status == NH_OK; k++) {
        memcpy(columns, nh_monomials_at(&list->columns, k / n), (size_t)n * sizeof *columns);
        if (columns[k % n]++ > 0 || gradient[k % n].length == 0 ||
            list->values[k / n].length == 0 || nh_monomials_find(&larger.columns, columns) >= 0)
            continue;
        status = expand_minor(minor_at(&larger, columns), series, list, gradient, columns);
        if (status == NH_OK)
            status = nh_field_status(ring.field);
    }
    nh_free(columns);
    nh_vecs_free(ring.field, gradient, n);
    minors_clear(list, ring.field);
    *list = larger;
    return status;
}

/* Equation k plus multiples of the later ones; larger multiples at each attempt. */
static void combine(nh_poly *g, const nh_system *equations, slong k, slong attempt)
{
    const nh_ring ring = equations->ring;
    uint64_t seed = (uint64_t)(attempt * equations->count + k);
    void *scale = nh_scalars_new(ring.field, 1);
    nh_poly multiple = {0};
    nh_poly_set(ring, g, equations->polys + k);
    for (slong j = k + 1; j < equations->count; j++) {
        nh_scalar_set_si(ring.field, scale, 1 + (slong)(nh_random(&seed) % (UWORD(8) << attempt)));
        nh_poly_scale(ring, &multiple, equations->polys + j, scale);
        nh_poly_add(ring, g, g, &multiple);
    }
    nh_poly_clear(ring, &multiple);
    nh_scalars_free(ring.field, scale, 1);
}

/* The minors vanish at the point, so their constant terms are only rounding. */
static nh_status derive_polar(nh_system *derived, const nh_system *equations,
                              const nh_system *extras, void *context)
{
    (void)extras;
    const polar_ideal *polar = context;
    const nh_ring ring = derived->ring;
    nh_series_ring series;
    nh_series_ring_init(&series, ring, polar->ideal.degree);
    minors list = {.columns.nvars = ring.nvars};
    nh_exp *none = NH_NEW(nh_exp, ring.nvars);
    nh_series_coordinate(minor_at(&list, none), &series, series.one, -1);
    nh_poly g = {0};
    nh_status status = NH_OK;
    for (slong k = 0; k < FLINT_MAX(polar->equations, polar->rows) && status == NH_OK; k++) {
        combine(&g, equations, k, polar->attempt);
        if (k < polar->equations)
            nh_poly_slice(ring, nh_system_push(derived), &g, 1, polar->ideal.degree);
        if (k < polar->rows)
            status = add_row(&list, &series, ring, &g);
    }
    for (slong k = 0; k < list.columns.count && polar->rows > 0 && status == NH_OK; k++) {
        nh_poly_clear(ring, &g);
        nh_series_to_poly(&g, &series, list.values + k);
        nh_poly_slice(ring, nh_system_push(derived), &g, 1, WORD_MAX);
    }
    nh_poly_clear(ring, &g);
    nh_free(none);
    minors_clear(&list, ring.field);
    nh_series_ring_clear(&series);
    return status == NH_OK ? nh_field_status(ring.field) : status;
}

static nh_status solve_polar(polar_ideal *polar, nh_evidence *evidence, nh_env *env,
                             const nh_germ *germ)
{
    slong whole = nh_germ_degree(germ, -1);
    if (whole != NH_ALL_TERMS) {
        whole *= polar->rows;
        whole = nh_simplex((double)whole, (double)germ->nvars) <= FEW_TERMS ? 0 : whole;
    }
    return nh_derive_isolated(&polar->ideal, evidence, env, germ, derive_polar, polar, whole);
}

/* Whether the first `rank` combinations have independent linear parts. */
static nh_status start_smoothly(bool *smooth, nh_evidence *evidence, nh_env *env,
                                const nh_germ *germ, slong rank, slong attempt)
{
    *smooth = rank == 0;
    if (*smooth)
        return NH_OK;
    polar_ideal linear = {rank, 0, attempt, .ideal.degree = 1};
    nh_derived_ideal *ideal = &linear.ideal;
    nh_status status = nh_germ_truncate(&ideal->source, env, germ, 1);
    if (status == NH_OK)
        status =
            nh_solve_derived(&ideal->answer, evidence, env, &ideal->source, derive_polar, &linear);
    else
        nh_answer_init(&ideal->answer, germ->nvars);
    *smooth = ideal->answer.series.dimension == germ->nvars - rank;
    nh_derived_ideal_clear(ideal);
    return status;
}

/* Sets the number, unless some colength is infinite. */
static nh_status add_colengths(nh_singularity *found, nh_evidence *evidence, nh_env *env,
                               const nh_germ *germ, slong rank, slong attempt)
{
    bool finite = false;
    nh_status status = start_smoothly(&finite, evidence, env, germ, rank, attempt);
    fmpz_t colength;
    fmpz_init(colength);
    fmpz_zero(found->milnor);
    for (slong k = rank + 1; k <= nh_germ_count(germ) && finite && status == NH_OK; k++) {
        polar_ideal polar = {k - 1, k, .attempt = attempt};
        status = solve_polar(&polar, evidence, env, germ);
        finite = polar.ideal.answer.series.dimension == 0;
        nh_hilbert_multiplicity(colength, &polar.ideal.answer.series);
        fmpz_sub(found->milnor, colength, found->milnor);
        nh_derived_ideal_clear(&polar.ideal);
    }
    fmpz_clear(colength);
    found->has_milnor = finite && status == NH_OK;
    return status;
}

static nh_status measure_singular_locus(nh_singularity *found, nh_evidence *evidence, nh_env *env,
                                        const nh_germ *germ)
{
    polar_ideal locus = {.equations = nh_germ_count(germ), .rows = nh_germ_count(germ)};
    const nh_status status = solve_polar(&locus, evidence, env, germ);
    found->locus_dimension = status == NH_OK ? locus.ideal.answer.series.dimension : 0;
    nh_derived_ideal_clear(&locus.ideal);
    return status;
}

/* Of the Jacobian matrix at the point. */
static slong count_linear_corners(const nh_monomials *corners)
{
    slong rank = 0;
    for (slong k = 0; k < corners->count; k++)
        rank += nh_monomial_degree(nh_monomials_at(corners, k), corners->nvars) == 1;
    return rank;
}

nh_status nh_find_intersection_milnor(nh_findings *findings, nh_evidence *evidence, nh_env *env,
                                      const nh_germ *germ, const nh_answer *answer)
{
    nh_singularity *found = &findings->singularity;
    const slong count = nh_germ_count(germ), dimension = answer->series.dimension;
    if (count != germ->nvars - dimension)
        return nh_fail(env, NH_EINPUT,
                       "milnor takes a complete intersection, with as many equations as its "
                       "codimension; this has %ld equations and codimension %ld",
                       (long)count, (long)(germ->nvars - dimension));
    const slong rank = count_linear_corners(&answer->outcome.corners);
    if (dimension == 0 || rank == count) {
        nh_hilbert_multiplicity(found->milnor, &answer->series);
        fmpz_sub_ui(found->milnor, found->milnor, 1);
        found->has_milnor = true;
        return NH_OK;
    }
    NH_TRY(measure_singular_locus(found, evidence, env, germ));
    for (slong attempt = 0; found->locus_dimension == 0 && !found->has_milnor; attempt++) {
        if (attempt == MOST_ATTEMPTS)
            return nh_fail(env, NH_UNDECIDED,
                           "none of %d combinations of the equations was general enough",
                           MOST_ATTEMPTS);
        NH_TRY(add_colengths(found, evidence, env, germ, rank, attempt));
    }
    return NH_OK;
}
