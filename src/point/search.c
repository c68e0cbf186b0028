#include "point/search.h"

#include <math.h>

#include "point/ladder.h"
#include "point/nearest.h"
#include "point/root_germ.h"

enum {
    MOST_RIVALS = 8,
    RIVAL_HUNTS = 60, /* most of them soon fall back to the known root, and cost little */
    MOST_ROUNDS = 64,
    LEAST_SURVEY_DEGREE = 12,
    /* A first look for more special points, and one for other zeros around a pinned point. */
    GLANCE_WORK = 5000,
    PINNED_WORK = 100000,
    HIGHEST_BLURRED_ORDER = 4,
    SPARE_BITS = 16
};

#define FARTHEST_HORIZON log2(0.03)
/* An estimate of a distance may be this much too long. */
#define ESTIMATE_SLACK 1.5
/* A multiple root splits into simple ones that the same noise moves a fraction as far. */
#define PAST_BLUR 5.0

typedef struct {
    nh_chart *chart;
    const nh_guess *guess;
    nh_finding *finding; /* its first root is the best so far */
    double reach;
    double error; /* the distance to the best root, which only grows as it gets more special */
    double blur;  /* how far from it the coefficients leave room for a more special one */
    uint64_t seed;
} search;

static void forget_structure(nh_finding *finding)
{
    if (finding->has_structure)
        nh_answer_clear(&finding->structure);
    finding->has_structure = false;
}

void nh_finding_clear(nh_finding *finding)
{
    forget_structure(finding);
    for (slong k = 0; k < finding->count; k++)
        nh_root_clear(&finding->roots[k]);
    nh_free(finding->roots);
    *finding = (nh_finding){0};
}

void nh_finding_take(nh_finding *finding, nh_root *root)
{
    NH_GROW(finding->roots, finding->capacity, finding->count + 1);
    finding->roots[finding->count++] = *root;
    *root = (nh_root){0};
}

static double distance_to(const search *work, const nh_root *root)
{
    return nh_chart_distance(work->chart, root->point, work->guess->point);
}

static bool is_pinned(const nh_root *root)
{
    return root->codimension == root->nvars;
}

static nh_status survey(nh_sighting *sighting, search *work, slong degree, slong most_work,
                        nh_monomials *corners)
{
    nh_root *root = work->finding->roots;
    const slong bits = nh_root_known_bits(root);
    acb_ptr balls = _acb_vec_init(root->nvars);
    nh_status status = nh_root_enclose(balls, root, work->chart, bits);
    const nh_survey_terms terms = {
        balls, root->wobble, bits + SPARE_BITS, root->plan.degree, degree, most_work, corners};
    if (status == NH_OK)
        status = nh_survey(sighting, work->chart, &terms);
    _acb_vec_clear(balls, root->nvars);
    if (status != NH_OK)
        return status;
    if (sighting->closed)
        root->codimension = root->nvars;
    root->depth = (slong)fmax(0, -sighting->nearest);
    const double play = fmin(root->play, work->chart->coefficient_error / HIGHEST_BLURRED_ORDER);
    work->blur =
        fmin(fmax(fmax(nh_root_blur(root), play), sighting->faint - 2) + PAST_BLUR, work->reach);
    /* A root that noise moves little gains nothing from conditions that it meets already. */
    if (sighting->blurred_degree > 0 &&
        nh_root_blur(root) > work->chart->coefficient_error + 2 * PAST_BLUR) {
        sighting->nearest =
            fmin(fmax(sighting->blurred, work->chart->coefficient_error), work->blur);
        sighting->nearest_degree = sighting->blurred_degree;
    } else {
        sighting->blurred_degree = 0;
    }
    return NH_OK;
}

/* How far from the best root another structure matters. */
static double horizon(const search *work)
{
    const nh_root *root = work->finding->roots;
    const nh_zone zone = is_pinned(root) ? NH_LIKELY : NH_POSSIBLE;
    const double radius = nh_zone_radius(work->guess, work->chart, zone, work->error);
    return fmin(fmax(nh_size_add(radius, work->error), work->blur), FARTHEST_HORIZON);
}

/* The homogenized equations can be far more sensitive to noise than the local ones. */
static nh_status check_corners(search *work, const nh_monomials *surveyed)
{
    const nh_outcome *outcome = &work->finding->structure.outcome;
    if (outcome->stopped_by == NH_STOP_NONE || nh_monomials_equal(&outcome->corners, surveyed))
        return NH_OK;
    return nh_fail(work->chart->env, NH_UNDECIDED,
                   "the coefficients have too few digits for two ways of finding the corners to "
                   "agree: give more, or give them exactly");
}

/* A more special point nearby lacks a corner of this one, so no later degree can show it. */
static nh_status look_to_last_corner(nh_sighting *sighting, search *work)
{
    nh_finding *finding = work->finding;
    nh_root *root = finding->roots;
    finding->has_structure = true;
    NH_TRY(nh_root_structure(&finding->structure, work->chart, root));
    const slong top = nh_monomials_top_degree(&finding->structure.outcome.corners);
    if (root->noises == 0 && finding->structure.series.dimension == 0)
        root->codimension = root->nvars;
    if (root->noises == 0 && (top <= sighting->degree || is_pinned(root)))
        return NH_OK;
    nh_monomials corners;
    nh_monomials_init(&corners, root->nvars);
    nh_status status = survey(sighting, work, FLINT_MAX(top, sighting->degree), WORD_MAX, &corners);
    if (status == NH_OK && root->noises > 0 && sighting->nearest > horizon(work))
        status = check_corners(work, &corners);
    nh_monomials_clear(&corners);
    return status;
}

/* Expanding the equations is much of the cost, so the degree rises only as far as it must. */
static nh_status glance(nh_sighting *sighting, search *work, slong top)
{
    const nh_root *root = work->finding->roots;
    const slong most_work = is_pinned(root) ? PINNED_WORK : GLANCE_WORK;
    for (slong degree = root->plan.degree + 1;; degree *= 3) {
        NH_TRY(survey(sighting, work, FLINT_MIN(degree, top), most_work, NULL));
        if (degree >= top || sighting->closed || sighting->work >= most_work / 4)
            return NH_OK;
    }
}

static nh_status look_around(nh_sighting *sighting, search *work)
{
    const nh_root *root = work->finding->roots;
    forget_structure(work->finding);
    /* Independent equations have all their corners in degree 1. */
    if (root->plan.degree == 0 && root->firm == work->chart->equations.count)
        return glance(sighting, work, 1);
    const slong top = FLINT_MAX(LEAST_SURVEY_DEGREE, 2 * work->chart->degree);
    NH_TRY(glance(sighting, work, FLINT_MAX(top, root->plan.degree + 1)));
    if (sighting->closed || (is_pinned(root) && root->noises == 0) ||
        sighting->nearest <= horizon(work))
        return NH_OK;
    return look_to_last_corner(sighting, work);
}

static bool is_known(const search *work, const nh_root *root)
{
    for (slong k = 0; k < work->finding->count; k++) {
        const nh_root *other = &work->finding->roots[k];
        if (!is_pinned(root) && !is_pinned(other))
            return true;
        const slong bits = FLINT_MIN(nh_root_known_bits(root), nh_root_known_bits(other));
        const double blur = fmax(nh_root_blur(root), nh_root_blur(other)) + PAST_BLUR;
        if (nh_chart_distance(work->chart, root->point, other->point) <= fmax((double)-bits, blur))
            return true;
    }
    return false;
}

/* Takes `root` if it is new. */
static void note_root(search *work, nh_root *root)
{
    if (root->rows && !is_known(work, root))
        nh_finding_take(work->finding, root);
    nh_root_clear(root);
}

/* Other zeros around the best root, where something changes at the distance `nearest`. Around a
 * point of a curve or surface, only those count that are special themselves. */
static nh_status hunt_rivals(search *work, double nearest, bool isolated)
{
    for (int k = 0, found = 0; k < RIVAL_HUNTS && found < MOST_RIVALS; k++) {
        const double last = horizon(work) + 1;
        const nh_ladder ladder = {work->finding->roots->point,
                                  fmin(nearest + 1 + k % 3, last),
                                  last,
                                  0,
                                  nearest - 2 * ESTIMATE_SLACK,
                                  FLINT_MAX(work->guess->bits, (slong)(-4 * nearest))};
        nh_root root = {0};
        nh_hunt_end end = NH_HUNT_LOST;
        const nh_status status = nh_hunt(&end, &root, work->chart, &ladder, &work->seed);
        found += end != NH_HUNT_EMPTY;
        if (status == NH_OK && (isolated || is_pinned(&root)))
            note_root(work, &root);
        nh_root_clear(&root);
        NH_TRY(status);
    }
    return NH_OK;
}

/* Puts the nearest root first, and drops those that are then out of the question. True if the
 * first has changed. */
static bool weed_rivals(search *work)
{
    nh_finding *finding = work->finding;
    slong nearest = 0;
    for (slong k = 1; k < finding->count; k++)
        if (distance_to(work, &finding->roots[k]) < distance_to(work, &finding->roots[nearest]) - 1)
            nearest = k;
    const nh_root first = finding->roots[nearest];
    finding->roots[nearest] = finding->roots[0];
    finding->roots[0] = first;
    if (nearest > 0)
        work->error = distance_to(work, &first);
    slong kept = 1;
    for (slong k = 1; k < finding->count; k++) {
        if (nh_zone_holds(work->guess, work->chart, NH_LIKELY, work->error,
                          finding->roots[k].point))
            finding->roots[kept++] = finding->roots[k];
        else
            nh_root_clear(&finding->roots[k]);
    }
    finding->count = kept;
    return nearest > 0;
}

static nh_status fail_undecided(search *work, double nearest)
{
    nh_finding *finding = work->finding;
    double gap = finding->count > 1 ? INFINITY : nearest;
    for (slong k = 1; k < finding->count; k++)
        gap = fmin(
            gap, nh_chart_distance(work->chart, finding->roots[k].point, finding->roots[0].point));
    finding->digits_needed = nh_digits_to_exclude(work->guess, work->chart, gap);
    return nh_fail(work->chart->env, NH_UNDECIDED,
                   "%s the uncertainty of the point: give it to %ld correct digits, or exactly",
                   finding->count > 1 ? "several zeros lie within"
                                      : "the structure seems to change within",
                   finding->digits_needed);
}

static nh_status fail_blurred(const search *work)
{
    return nh_fail(work->chart->env, NH_UNDECIDED,
                   "the coefficients have too few digits to show the structure at the point: give "
                   "more, or give them exactly");
}

static nh_status have_same_corners(bool *same, nh_chart *chart, nh_root *a, nh_root *b)
{
    nh_answer first, second;
    nh_status status = nh_root_structure(&first, chart, a);
    if (status == NH_OK) {
        status = nh_root_structure(&second, chart, b);
        *same = nh_monomials_equal(&first.outcome.corners, &second.outcome.corners);
        nh_answer_clear(&second);
    }
    nh_answer_clear(&first);
    return status;
}

/* Weighs a more special root against the best so far, and may take it. */
static nh_status weigh_special(bool *improved, search *work, nh_root *special, double nearest)
{
    nh_root *best = work->finding->roots;
    const bool blurred = nh_chart_distance(work->chart, special->point, best->point) <= work->blur;
    if (is_pinned(best) && best->noises == 0) {
        note_root(work, special);
        return NH_OK;
    }
    if (blurred ||
        nh_zone_holds(work->guess, work->chart, NH_LIKELY, work->error, special->point)) {
        if (!blurred)
            work->error = fmax(work->error, distance_to(work, special));
        nh_root_copy(best, work->chart, special);
        *improved = true;
        return NH_OK;
    }
    bool harmless =
        !nh_zone_holds(work->guess, work->chart, NH_POSSIBLE, work->error, special->point);
    if (!harmless)
        NH_TRY(have_same_corners(&harmless, work->chart, best, special));
    if (harmless)
        return NH_OK;
    nh_finding_take(work->finding, special);
    return fail_undecided(work, nearest);
}

/* One look around the best root, and what follows from it. */
static nh_status improve(bool *improved, search *work)
{
    nh_sighting seen;
    NH_TRY(look_around(&seen, work));
    const double last = horizon(work), nearest = seen.nearest;
    if (nearest > last + ESTIMATE_SLACK)
        return NH_OK;

    const nh_root *best = work->finding->roots;
    const bool pinned = is_pinned(best);
    const nh_ladder ladder = {best->point,
                              nearest + ESTIMATE_SLACK,
                              last + ESTIMATE_SLACK,
                              seen.nearest_degree,
                              seen.blurred_degree > 0 ? -INFINITY : nearest - 2 * ESTIMATE_SLACK,
                              work->guess->bits + (slong)fmax(0, -nearest)};
    nh_root special = {0};
    double wanted = 0;
    nh_status status = nh_climb_ladder(&special, &wanted, work->chart, &ladder);
    const bool found = special.rows != NULL;
    if (status == NH_OK && found)
        status = weigh_special(improved, work, &special, nearest);
    nh_root_clear(&special);
    if (status != NH_OK || *improved)
        return status;

    if (seen.blurred_degree > 0)
        return fail_blurred(work);
    const double likely = nh_zone_radius(work->guess, work->chart, NH_LIKELY, work->error);
    const bool out_of_reach = isfinite(wanted) && wanted > last;
    if (nearest > likely + ESTIMATE_SLACK || (!pinned && (found || out_of_reach)))
        return NH_OK;
    if (seen.closed || !pinned)
        NH_TRY(hunt_rivals(work, nearest, seen.closed));
    *improved = weed_rivals(work) && work->finding->count == 1;
    if (work->finding->count > 1 || (!pinned && !*improved))
        return fail_undecided(work, nearest);
    return NH_OK;
}

nh_status nh_search(nh_finding *finding, nh_chart *chart, const nh_guess *guess)
{
    search work = {.chart = chart, .guess = guess, .finding = finding};
    nh_root first = {0};
    NH_TRY(nh_nearest_root(&first, &work.reach, chart, guess));
    work.error = distance_to(&work, &first);
    nh_finding_take(finding, &first);
    nh_status status = NH_OK;
    for (int round = 0; status == NH_OK && round < MOST_ROUNDS; round++) {
        bool improved = false;
        status = improve(&improved, &work);
        if (status == NH_OK && !improved && nh_root_blur(finding->roots) > work.reach)
            return fail_blurred(&work);
        if (!improved)
            return status;
        forget_structure(finding);
    }
    return status == NH_OK ? fail_undecided(&work, work.error) : status;
}
