/* J is the ideal of the initial forms that lead with the corners. Its parts of dimension c are the
 * points of a section with c cuts, at which the quotient by J has torsion. */
#include "stopping/continuation/cone.h"

#include "dual/staircase.h"
#include "monomial/forced.h"
#include "monomial/hilbert.h"
#include "monomial/ideal.h"

#define FIRST_PRECISION 128
/* An embedded component looks like a lack of precision, so there is an end to raising it. */
#define BRANCH_ATTEMPTS 2
/* A branch is sought this many octaves below the data's scales. */
#define START_DEPTH 32

typedef struct {
    nh_arithmetic *arithmetic;
    const nh_germ *germ;
    const nh_monomials *corners;
    nh_hilbert series;
    slong degree;
    nh_field field;
    nh_system forms;
    nh_path_evidence *evidence;
} tangent_cone;

/* J in the coordinates of a section and then t, with all its corners. */
typedef struct {
    nh_section section;
    nh_system forms;
    nh_staircase *staircase;
    nh_order order;
} cone_section;

/* Counts the field's work so far. */
static nh_status account(tangent_cone *cone, nh_status status)
{
    nh_arithmetic *arithmetic = cone->arithmetic;
    arithmetic->prec = cone->field.prec;
    nh_count_products(arithmetic, (double)cone->field.work);
    cone->field.work = 0;
    if (status == NH_EXHAUSTED) {
        arithmetic->exhausted = true;
        return NH_UNDECIDED;
    }
    NH_TRY(status);
    cone->field.work_limit = 1 + (slong)fmin(nh_products_left(arithmetic), 0x1p60);
    return nh_afford(arithmetic, 0);
}

/* Its ranks are not the germ's, so -v does not show them. */
static nh_status extend(tangent_cone *cone, nh_staircase *staircase)
{
    nh_env *env = cone->arithmetic->env;
    const bool silent = env->silent;
    env->silent = true;
    const nh_status status = nh_staircase_extend(staircase);
    env->silent = silent;
    return account(cone, status);
}

static nh_status find_forms(tangent_cone *cone)
{
    const slong top = nh_monomials_top_degree(cone->corners);
    const nh_ring ring = cone->forms.ring;
    NH_TRY(account(cone, NH_OK));
    nh_system terms;
    nh_status status = account(cone, nh_germ_terms(&terms, NULL, cone->germ, ring.field, top));
    nh_staircase *staircase = nh_staircase_new(
        &terms, (nh_order){ring.nvars, cone->arithmetic->env->options->tie, false});
    while (status == NH_OK && nh_staircase_degree(staircase) < top)
        status = extend(cone, staircase);
    const nh_monomials *corners = nh_staircase_corners(staircase);
    if (status == NH_OK && !nh_monomials_equal(corners, cone->corners))
        status = NH_RETRY;
    for (slong k = 0; k < corners->count && status == NH_OK; k++) {
        nh_poly *form = nh_system_push(&cone->forms);
        nh_staircase_element(form, staircase, k);
        nh_poly_slice(ring, form, form, 0, nh_poly_order(ring, form));
    }
    nh_staircase_free(staircase);
    nh_system_clear(&terms);
    return status;
}

/* The germ's variable that is the section's number `number`. */
static void set_variable(nh_vec *image, nh_series_ring *ring, const nh_section *section,
                         slong number)
{
    nh_exp *m = NH_NEW(nh_exp, ring->nvars);
    acb_t coefficient;
    acb_init(coefficient);
    for (slong v = 0; v < ring->nvars; v++) {
        if (number >= section->nvars)
            acb_set(coefficient, section->forms + (number - section->nvars) * ring->nvars + v);
        else if (number == v)
            acb_one(coefficient);
        else
            continue;
        acb_mul_2exp_si(coefficient, coefficient, section->scales[section->variables[number]]);
        m[v] = 1;
        void *entry = nh_series_push(image, ring, nh_series_number(ring, m));
        ring->field->ops->set_acb(ring->field, entry, coefficient);
        m[v] = 0;
    }
    nh_series_sort(image, ring);
    acb_clear(coefficient);
    nh_free(m);
}

static nh_status restrict_forms(cone_section *cut, tangent_cone *cone)
{
    const nh_section *section = &cut->section;
    const slong nvars = cone->germ->nvars, count = cone->forms.count;
    nh_program program;
    nh_program_init(&program, &cone->field, nvars, nvars);
    nh_program_add_system(&program, &cone->forms);
    nh_series_ring ring;
    nh_series_ring_init(&ring, cut->forms.ring, NH_ALL_TERMS);
    nh_vec *images = NH_NEW(nh_vec, nvars + count), *values = images + nvars;
    for (slong v = 0; v < nvars; v++)
        set_variable(images + section->variables[v], &ring, section, v);
    const nh_status status = nh_program_run(values, &program, 0, count, &ring.algebra, &cone->field,
                                            program.constants, images);
    for (slong k = 0; k < count && status == NH_OK; k++)
        nh_series_to_poly(nh_system_push(&cut->forms), &ring, values + k);
    nh_vecs_free(&cone->field, images, nvars + count);
    nh_series_ring_clear(&ring);
    nh_program_clear(&program);
    return status == NH_OK ? nh_field_status(&cone->field) : status;
}

/* Initialised whatever the status. */
static nh_status cone_section_init(cone_section *cut, tangent_cone *cone, slong cuts)
{
    nh_section_init(&cut->section, cone->arithmetic, cone->germ, cone->corners, cuts);
    cut->order = (nh_order){cut->section.nvars + 1, NH_TIE_REVLEX, false};
    nh_system_init(&cut->forms, &cone->field, cut->order.nvars);
    nh_status status = nh_section_set_precision(&cut->section, cone->field.prec);
    if (status == NH_OK)
        status = account(cone, restrict_forms(cut, cone));
    cut->staircase = nh_staircase_new(&cut->forms, cut->order);
    NH_TRY(status);
    while (!nh_staircase_settled(cut->staircase))
        NH_TRY(extend(cone, cut->staircase));
    return NH_OK;
}

static void cone_section_clear(cone_section *cut)
{
    nh_staircase_free(cut->staircase);
    nh_system_clear(&cut->forms);
    nh_section_clear(&cut->section);
}

/* The highest degree of an element that a power of t kills, or -1. With `cut_too`, that of any
 * element modulo t, if that is higher. Either may be WORD_MAX. */
static slong highest_torsion(const nh_monomials *corners, bool cut_too)
{
    const slong last = corners->nvars - 1;
    nh_monomials other;
    nh_monomials_init(&other, corners->nvars);
    nh_exp *m = NH_NEW(nh_exp, corners->nvars);
    for (slong k = 0; k < corners->count; k++) {
        memcpy(m, nh_monomials_at(corners, k), (size_t)last * sizeof *m);
        nh_monomials_add(&other, m);
    }
    nh_ideal_minimalize(&other);
    nh_hilbert whole, saturated;
    nh_hilbert_init(&whole);
    nh_hilbert_init(&saturated);
    nh_hilbert_of_ideal(&whole, corners);
    nh_hilbert_of_ideal(&saturated, &other);
    slong highest = WORD_MAX;
    if (whole.dimension == saturated.dimension) {
        fmpz_poly_sub(whole.numerator, whole.numerator, saturated.numerator);
        nh_hilbert_set(&saturated, whole.numerator, whole.dimension);
        if (fmpz_poly_is_zero(whole.numerator) || saturated.dimension == 0)
            highest = fmpz_poly_degree(saturated.numerator);
    }
    if (cut_too) {
        memset(m, 0, (size_t)last * sizeof *m);
        m[last] = 1;
        nh_monomials_set(&other, corners);
        nh_monomials_add(&other, m);
        nh_ideal_minimalize(&other);
        nh_hilbert_of_ideal(&whole, &other);
        highest =
            whole.dimension > 0 ? WORD_MAX : FLINT_MAX(highest, fmpz_poly_degree(whole.numerator));
    }
    nh_hilbert_clear(&whole);
    nh_hilbert_clear(&saturated);
    nh_monomials_clear(&other);
    nh_free(m);
    return highest;
}

/* Multiplication by a variable, from one degree to the next, is t times a square matrix plus a part
 * that is free of t. */
typedef struct {
    nh_monomials source, free_of_t;
    nh_finite_algebra dual; /* the transposes of those matrices */
    acb_ptr outside;        /* for each variable, a row for each monomial that is free of t */
} multiplication;

static nh_status multiply(multiplication *map, tangent_cone *cone, const cone_section *cut,
                          slong variable, slong number)
{
    const nh_ring ring = cut->forms.ring;
    const slong length = map->source.count, last = ring.nvars - 1;
    nh_exp *m = NH_NEW(nh_exp, ring.nvars);
    memcpy(m, nh_monomials_at(&map->source, number), (size_t)ring.nvars * sizeof *m);
    m[variable]++;
    nh_poly product = {0}, reduced = {0};
    nh_scalar_set_si(ring.field, nh_poly_push(ring, &product, m), 1);
    const nh_status status = nh_staircase_normal_form(&reduced, cut->staircase, &product);
    for (slong k = 0; k < reduced.length && status == NH_OK; k++) {
        memcpy(m, nh_poly_monomial(ring, &reduced, k), (size_t)ring.nvars * sizeof *m);
        acb_ptr entry = NULL;
        if (m[last] == 0) {
            const slong row = nh_monomials_find(&map->free_of_t, m);
            entry = map->outside + (variable * map->free_of_t.count + row) * length + number;
        } else {
            m[last]--;
            entry = nh_variable_matrix(&map->dual, variable) + number * length +
                    nh_monomials_find(&map->source, m);
        }
        nh_scalar_get_acb(ring.field, entry, nh_poly_coeff(ring, &reduced, k), ring.field->prec);
    }
    nh_poly_clear(ring, &product);
    nh_poly_clear(ring, &reduced);
    nh_free(m);
    return account(cone, status);
}

static nh_status list_monomials(multiplication *map, tangent_cone *cone, const cone_section *cut,
                                slong degree)
{
    nh_env *env = cone->arithmetic->env;
    const nh_monomials *corners = nh_staircase_corners(cut->staircase);
    nh_hilbert series;
    nh_hilbert_init(&series);
    nh_hilbert_of_ideal(&series, corners);
    fmpz_t count;
    fmpz_init(count);
    nh_hilbert_value(count, &series, degree + 1);
    const double size = fmpz_get_d(count), entries = size * size * (double)corners->nvars;
    fmpz_clear(count);
    nh_hilbert_clear(&series);
    NH_TRY(nh_afford(cone->arithmetic, entries * size / 8));
    NH_TRY(nh_reserve_balls(cone->arithmetic, 4 * entries));
    while (nh_staircase_degree(cut->staircase) <= degree)
        NH_TRY(extend(cone, cut->staircase));
    NH_TRY(nh_ideal_standard(&map->source, env, corners, degree, cut->order));
    nh_monomials next;
    nh_monomials_init(&next, corners->nvars);
    const nh_status status = nh_ideal_standard(&next, env, corners, degree + 1, cut->order);
    for (slong k = 0; k < next.count; k++)
        if (nh_monomials_at(&next, k)[next.nvars - 1] == 0)
            nh_monomials_add(&map->free_of_t, nh_monomials_at(&next, k));
    nh_monomials_clear(&next);
    return status;
}

/* From the regularity on, the torsion at points is the largest subspace W of one degree such that
 * each variable takes W into t * W. Its dual is a quotient, which `dual` is initialised to. */
static nh_status torsion_at_points(nh_finite_algebra *dual, tangent_cone *cone,
                                   const cone_section *cut, slong degree)
{
    const slong nvars = cut->section.nvars;
    multiplication map = {0};
    nh_monomials_init(&map.source, nvars + 1);
    nh_monomials_init(&map.free_of_t, nvars + 1);
    nh_status status = list_monomials(&map, cone, cut, degree);
    const slong length = map.source.count, rows = nvars * map.free_of_t.count;
    if (status == NH_OK) {
        nh_finite_algebra_init(&map.dual, cone->arithmetic, nvars, length);
        map.outside = _acb_vec_init(rows * length + 1);
        for (slong k = 0; k < nvars * length && status == NH_OK; k++)
            status = multiply(&map, cone, cut, k / length, k % length);
        nh_elimination ideal;
        nh_elimination_init(&ideal, cone->arithmetic, length, rows + nvars * length);
        for (slong r = 0; r < rows; r++)
            nh_elimination_append(&ideal, map.outside + r * length);
        if (status == NH_OK)
            status = nh_span_ideal(&ideal, -1, &map.dual);
        if (status == NH_OK && ideal.rank < length)
            nh_finite_algebra_quotient(dual, &map.dual, &ideal);
        nh_elimination_clear(&ideal);
        _acb_vec_clear(map.outside, rows * length + 1);
    }
    nh_finite_algebra_clear(&map.dual);
    nh_monomials_clear(&map.source);
    nh_monomials_clear(&map.free_of_t);
    return status;
}

/* Whether the germ has isolated components along those points, of the same length. */
static nh_status follow_points(bool *found, tangent_cone *cone, nh_section *section,
                               const nh_finite_algebra *dual)
{
    const slong length = dual->length, depth = START_DEPTH + 2 * (slong)nh_section_height(section);
    nh_finite_algebra algebra;
    nh_finite_algebra_init(&algebra, cone->arithmetic, dual->nvars, length);
    for (slong v = 0; v < dual->nvars; v++)
        for (slong k = 0; k < length * length; k++)
            acb_mul_2exp_si(nh_variable_matrix(&algebra, v) + k % length * length + k / length,
                            nh_variable_matrix(dual, v) + k, -depth);
    for (slong k = 0; k < length; k++)
        nh_random_complex(algebra.one + k, cone->arithmetic);
    slong prec = FIRST_PRECISION + depth * nh_monomials_top_degree(cone->corners);
    nh_path_evidence evidence = *cone->evidence;
    nh_status status = NH_RETRY;
    for (slong k = 0; k < BRANCH_ATTEMPTS && status == NH_RETRY; k++, prec *= 2) {
        status = nh_section_set_precision(section, prec);
        if (status == NH_OK)
            status = nh_test_branches(&evidence, section, &algebra, (double)-depth, true);
    }
    nh_finite_algebra_clear(&algebra);
    *found = status == NH_OK && evidence.residual == NH_RESIDUAL_ZERO;
    if (*found)
        *cone->evidence = evidence;
    return status == NH_RETRY ? NH_OK : status;
}

/* The regularity of a section is the highest torsion in it or in any later one. */
static nh_status test_dimension(bool *found, slong *regularity, tangent_cone *cone,
                                cone_section *cut)
{
    const bool top = cut->section.cuts == cone->series.dimension;
    const slong torsion = highest_torsion(nh_staircase_corners(cut->staircase), top);
    if (torsion == WORD_MAX)
        return NH_RETRY;
    *regularity = FLINT_MAX(*regularity, torsion);
    if (top)
        return NH_OK;
    nh_finite_algebra dual = {0};
    nh_status status = torsion_at_points(&dual, cone, cut, FLINT_MAX(*regularity, torsion + 1));
    if (status == NH_OK && dual.length > 0)
        status = follow_points(found, cone, &cut->section, &dual);
    nh_finite_algebra_clear(&dual);
    return status;
}

/* With one cut, `whole` is J itself in other coordinates. */
static nh_status test_sections(slong *enough, tangent_cone *cone, cone_section *whole)
{
    const nh_monomials *corners = nh_staircase_corners(whole->staircase);
    nh_hilbert series;
    nh_hilbert_init(&series);
    nh_hilbert_of_ideal(&series, corners);
    const bool same = nh_hilbert_equal(&series, &cone->series);
    nh_hilbert_clear(&series);
    const slong torsion = highest_torsion(corners, false);
    if (!same || torsion > cone->degree)
        return NH_OK;
    slong forced = -1, regularity = 0;
    NH_TRY(nh_ideal_forced_degree(&forced, cone->arithmetic->env, corners));
    bool found = true;
    for (slong cuts = cone->series.dimension; cuts > 1 && found && forced < 0; cuts--) {
        cone_section cut;
        nh_status status = cone_section_init(&cut, cone, cuts);
        if (status == NH_OK)
            status = test_dimension(&found, &regularity, cone, &cut);
        cone_section_clear(&cut);
        NH_TRY(status);
    }
    if (found && forced < 0)
        NH_TRY(test_dimension(&found, &regularity, cone, whole));
    *enough = found ? FLINT_MAX(torsion, 0) : -1;
    return NH_OK;
}

static nh_status test_at_precision(slong *enough, tangent_cone *cone, slong prec)
{
    nh_field_init_floating(&cone->field, cone->arithmetic->env, prec);
    nh_system_init(&cone->forms, &cone->field, cone->germ->nvars);
    nh_status status = find_forms(cone);
    if (status == NH_OK) {
        cone_section whole;
        status = cone_section_init(&whole, cone, 1);
        if (status == NH_OK)
            status = test_sections(enough, cone, &whole);
        cone_section_clear(&whole);
    }
    if (*enough >= 0) {
        cone->evidence->precision = FLINT_MAX(cone->evidence->precision, prec);
        cone->evidence->gap_bits = FLINT_MIN(cone->evidence->gap_bits, cone->field.gap_bits);
    }
    nh_system_clear(&cone->forms);
    nh_field_clear(&cone->field);
    return status;
}

nh_status nh_test_cone(slong *enough, nh_path_evidence *evidence, nh_arithmetic *arithmetic,
                       const nh_germ *germ, const nh_monomials *corners, slong degree)
{
    tangent_cone cone = {.arithmetic = arithmetic,
                         .germ = germ,
                         .corners = corners,
                         .degree = degree,
                         .evidence = evidence};
    nh_hilbert_init(&cone.series);
    nh_hilbert_of_ideal(&cone.series, corners);
    *enough = -1;
    nh_status status = NH_RETRY;
    for (slong prec = FIRST_PRECISION + 2 * nh_germ_height(germ); status == NH_RETRY; prec *= 2)
        status = prec > arithmetic->env->options->max_prec
                     ? NH_UNDECIDED
                     : test_at_precision(enough, &cone, (prec + 63) / 64 * 64);
    nh_hilbert_clear(&cone.series);
    return status;
}
