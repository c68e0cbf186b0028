#include "stopping/race.h"

#include "dual/lift.h"
#include "monomial/ideal.h"

/* Most points are settled locally, so that lane starts ahead and gets the larger share. */
#define HEAD_START 4000
#define LOCAL_SHARE 2
/* What the homogenized lane may still spend once the local one stands at the degree limit. */
#define LAST_CHANCE 1000000

void nh_race_init(nh_race *race, nh_system *system, nh_hint hint, slong max_degree)
{
    *race = (nh_race){.hint = hint, .max_degree = max_degree, .leader = NH_LANE_LOCAL};
    nh_system *local = &race->lanes[NH_LANE_LOCAL].system;
    *local = *system;
    *system = (nh_system){0};
    nh_stopper_init(&race->stopper, local);
    nh_outcome_init(&race->outcome, local->ring.nvars);

    /* Initial forms mean nothing in a field that keeps terms of the size of its tolerance. */
    const bool homogeneous = nh_system_is_homogeneous(local);
    race->lanes[NH_LANE_FORMS].closed = homogeneous || local->count > local->ring.nvars ||
                                        local->ring.field->kind == NH_FIELD_TOLERANT ||
                                        (hint.degree > 0 && hint.lane != NH_LANE_FORMS);
    race->lanes[NH_LANE_HOMOGENIZED].closed = homogeneous;
    race->over = max_degree == 0;
}

static void close_lane(nh_lane *lane)
{
    nh_staircase_free(lane->staircase);
    lane->staircase = NULL;
    lane->closed = true;
}

void nh_race_clear(nh_race *race)
{
    nh_stopper_clear(&race->stopper);
    for (int kind = 0; kind < NH_LANES; kind++) {
        close_lane(&race->lanes[kind]);
        nh_system_clear(&race->lanes[kind].system);
    }
    nh_outcome_clear(&race->outcome);
}

static slong degree_of(const nh_lane *lane)
{
    return lane->staircase ? nh_staircase_degree(lane->staircase) : 0;
}

/* Makes the lane's system, and returns its order. */
static nh_order prepare_lane(nh_race *race, nh_lane_kind kind)
{
    const nh_system *local = &race->lanes[NH_LANE_LOCAL].system;
    const nh_ring ring = local->ring;
    nh_system *system = &race->lanes[kind].system;
    if (system->count == 0 && kind == NH_LANE_HOMOGENIZED)
        nh_system_homogenize(system, local);
    if (system->count == 0 && kind == NH_LANE_FORMS) {
        nh_system_init(system, ring.field, ring.nvars);
        for (slong k = 0; k < local->count; k++)
            nh_poly_slice(ring, nh_system_push(system), &local->polys[k], 0,
                          nh_poly_order(ring, &local->polys[k]));
    }
    return (nh_order){system->ring.nvars, ring.field->env->tie, kind == NH_LANE_HOMOGENIZED};
}

static bool follows_hint(const nh_race *race)
{
    const nh_lane *hinted = &race->lanes[race->hint.lane];
    return !race->leapt && !hinted->closed && degree_of(hinted) < race->hint.degree;
}

/* NH_LANES when no lane may go on. */
static nh_lane_kind next_lane(const nh_race *race)
{
    const nh_lane *local = &race->lanes[NH_LANE_LOCAL];
    const nh_lane *homogenized = &race->lanes[NH_LANE_HOMOGENIZED];
    const nh_hint hint = race->hint;
    const slong limit = race->max_degree;
    if (follows_hint(race))
        return hint.lane;
    const bool homogenized_may = !homogenized->closed && degree_of(homogenized) != limit;
    if (race->outcome.degree_reached == limit) {
        const bool hopeless = hint.degree > 0 && !hint.finished;
        const bool affordable = homogenized->work <= LOCAL_SHARE * local->work + LAST_CHANCE;
        return homogenized_may && affordable && !hopeless ? NH_LANE_HOMOGENIZED : NH_LANES;
    }
    if (!race->lanes[NH_LANE_FORMS].closed)
        return NH_LANE_FORMS;
    /* Corners that leave finitely many monomials promise that the local lane will finish. */
    const bool finite = race->stopper.corner_count >= 0 && race->stopper.series.dimension == 0;
    const bool behind = LOCAL_SHARE * homogenized->work + HEAD_START < local->work;
    return homogenized_may && behind && !finite ? NH_LANE_HOMOGENIZED : NH_LANE_LOCAL;
}

/* While the initial forms have the Hilbert function of a regular sequence they have only trivial
 * syzygies, and their corners are the ideal's, up to and including the first degree that differs.
 * Returns that degree. */
static slong first_irregular_degree(const nh_hilbert *series, const nh_stopper *stopper, slong from,
                                    slong limit)
{
    fmpz_t found, expected;
    fmpz_init(found);
    fmpz_init(expected);
    slong degree = from;
    for (; degree <= limit; degree++) {
        nh_hilbert_value(found, series, degree);
        nh_hilbert_value(expected, &stopper->regular, degree);
        if (!fmpz_equal(found, expected))
            break;
    }
    fmpz_clear(found);
    fmpz_clear(expected);
    return degree;
}

static bool forms_speak_for_ideal(const nh_race *race)
{
    const nh_staircase *forms = race->lanes[NH_LANE_FORMS].staircase;
    const slong degree = nh_staircase_degree(forms);
    nh_hilbert series;
    nh_hilbert_init(&series);
    nh_hilbert_of_ideal(&series, nh_staircase_corners(forms));
    const bool regular = nh_hilbert_equal(&series, &race->stopper.regular) ||
                         first_irregular_degree(&series, &race->stopper, 1, degree) >= degree;
    nh_hilbert_clear(&series);
    return regular;
}

static nh_status read_local_lane(nh_race *race, nh_lane_kind kind)
{
    nh_lane *lane = &race->lanes[kind];
    nh_outcome *outcome = &race->outcome;
    const nh_monomials *corners = nh_staircase_corners(lane->staircase);
    const slong degree = degree_of(lane);
    if (degree <= outcome->degree_reached)
        return NH_OK;
    for (slong k = outcome->corners.count; k < corners->count; k++)
        nh_monomials_add(&outcome->corners, nh_monomials_at(corners, k));
    outcome->degree_reached = degree;
    race->leader = kind;
    NH_TRY(nh_stopper_ask(&outcome->stopped_by, &race->stopper, corners, degree));
    if (outcome->stopped_by != NH_STOP_NONE)
        return NH_OK;
    if (kind == NH_LANE_LOCAL) {
        if (nh_staircase_settled(lane->staircase))
            outcome->stopped_by = NH_STOP_HOMOGENIZED;
    } else if (first_irregular_degree(&race->stopper.series, &race->stopper, degree, degree) ==
                   degree ||
               nh_staircase_settled(lane->staircase)) {
        close_lane(lane);
    }
    return NH_OK;
}

/* Whether `all` has the outcome's corners up to the degree reached, and no others there. */
static bool extends_outcome(const nh_monomials *all, const nh_outcome *outcome)
{
    slong shared = 0;
    for (slong k = 0; k < all->count; k++) {
        const nh_exp *corner = nh_monomials_at(all, k);
        if (nh_monomial_degree(corner, all->nvars) > outcome->degree_reached)
            continue;
        if (nh_monomials_find(&outcome->corners, corner) < 0)
            return false;
        shared++;
    }
    return shared == outcome->corners.count;
}

/* The homogenized lane amplifies noise the most, and the other lanes are a free check on it. */
static nh_status read_homogenized_lane(nh_race *race)
{
    nh_staircase *staircase = race->lanes[NH_LANE_HOMOGENIZED].staircase;
    if (!nh_staircase_settled(staircase))
        return NH_OK;
    nh_monomials corners;
    nh_monomials_init(&corners, race->outcome.corners.nvars);
    nh_ideal_dehomogenize(&corners, nh_staircase_corners(staircase));
    const bool consistent = extends_outcome(&corners, &race->outcome);
    if (consistent) {
        nh_monomials_set(&race->outcome.corners, &corners);
        race->outcome.stopped_by = NH_STOP_HOMOGENIZED;
        race->outcome.degree_reached = nh_staircase_degree(staircase);
        race->leader = NH_LANE_HOMOGENIZED;
    }
    nh_monomials_clear(&corners);
    return consistent ? NH_OK : NH_RETRY;
}

static nh_status read_lane(nh_race *race, nh_lane_kind kind)
{
    return kind == NH_LANE_HOMOGENIZED ? read_homogenized_lane(race) : read_local_lane(race, kind);
}

/* Over Q a known goal is reached fastest in one go. If the hint misled, the race starts afresh. */
static nh_status leap(nh_race *race)
{
    const nh_lane_kind kind = race->hint.lane;
    nh_lane *lane = &race->lanes[kind];
    const nh_order order = prepare_lane(race, kind);
    nh_status status =
        nh_staircase_reach(&lane->staircase, &lane->system, order, race->hint.degree);
    if (status == NH_OK && (kind != NH_LANE_FORMS || forms_speak_for_ideal(race)))
        status = read_lane(race, kind);
    if (kind == NH_LANE_FORMS)
        lane->closed = true;
    nh_staircase_free(lane->staircase);
    lane->staircase = NULL;
    race->leapt = true;
    return status;
}

static nh_status step(nh_race *race, nh_lane_kind kind)
{
    nh_lane *lane = &race->lanes[kind];
    if (!lane->staircase) {
        const nh_order order = prepare_lane(race, kind);
        lane->staircase = nh_staircase_new(&lane->system, order);
    }
    NH_TRY(nh_staircase_extend(lane->staircase));
    return read_lane(race, kind);
}

nh_status nh_race_step(nh_race *race)
{
    const nh_lane_kind kind = next_lane(race);
    if (kind == NH_LANES) {
        race->over = true;
        return NH_OK;
    }
    nh_field *field = race->lanes[NH_LANE_LOCAL].system.ring.field;
    const slong before = field->work;
    const bool leaps = field->kind == NH_FIELD_RATIONAL && follows_hint(race);
    const nh_status status = leaps ? leap(race) : step(race, kind);
    race->lanes[kind].work += field->work - before;
    race->over = race->outcome.stopped_by != NH_STOP_NONE;
    return status;
}

slong nh_race_work(const nh_race *race)
{
    slong work = 0;
    for (int kind = 0; kind < NH_LANES; kind++)
        work += race->lanes[kind].work;
    return work;
}

nh_hint nh_race_hint(const nh_race *race)
{
    return (nh_hint){race->leader, race->outcome.degree_reached,
                     race->outcome.stopped_by != NH_STOP_NONE};
}
