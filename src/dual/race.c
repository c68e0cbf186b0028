#include "dual/race.h"

#include "monomial/ideal.h"

/* Most points are settled locally, so that lane starts ahead and gets the larger share. */
#define HEAD_START 4000
#define LOCAL_SHARE 2
/* What the homogenized lane may still spend once the local one stands at the degree limit. */
#define LAST_CHANCE 1000000

void nh_race_init(nh_race *race, nh_system *system, nh_hint hint)
{
    *race = (nh_race){.hint = hint, .leader = NH_LANE_LOCAL};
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
    race->over = local->ring.field->env->options->max_degree == 0;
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

static void open_lane(nh_race *race, nh_lane_kind kind)
{
    const nh_system *local = &race->lanes[NH_LANE_LOCAL].system;
    const nh_ring ring = local->ring;
    nh_system *system = &race->lanes[kind].system;
    if (kind == NH_LANE_HOMOGENIZED)
        nh_system_homogenize(system, local);
    if (kind == NH_LANE_FORMS) {
        nh_system_init(system, ring.field, ring.nvars);
        for (slong k = 0; k < local->count; k++)
            nh_poly_slice(ring, nh_system_push(system), &local->polys[k], 0,
                          nh_poly_order(ring, &local->polys[k]));
    }
    const nh_order order = {system->ring.nvars, ring.field->env->options->tie,
                            kind == NH_LANE_HOMOGENIZED};
    race->lanes[kind].staircase = nh_staircase_new(system, order);
}

/* NH_LANES when no lane may go on. */
static nh_lane_kind next_lane(const nh_race *race)
{
    const nh_lane *local = &race->lanes[NH_LANE_LOCAL];
    const nh_lane *homogenized = &race->lanes[NH_LANE_HOMOGENIZED];
    const nh_hint hint = race->hint;
    const slong limit = local->system.ring.field->env->options->max_degree;
    if (!race->lanes[hint.lane].closed && degree_of(&race->lanes[hint.lane]) < hint.degree)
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
 * syzygies, and their corners are the ideal's. */
static bool passes_for_regular(const nh_stopper *stopper, slong degree)
{
    fmpz_t found, expected;
    fmpz_init(found);
    fmpz_init(expected);
    nh_hilbert_value(found, &stopper->series, degree);
    nh_hilbert_value(expected, &stopper->regular, degree);
    const bool equal = fmpz_equal(found, expected);
    fmpz_clear(found);
    fmpz_clear(expected);
    return equal;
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
    } else if (!passes_for_regular(&race->stopper, degree) ||
               nh_staircase_settled(lane->staircase)) {
        close_lane(lane);
    }
    return NH_OK;
}

static void read_homogenized_lane(nh_race *race)
{
    nh_staircase *staircase = race->lanes[NH_LANE_HOMOGENIZED].staircase;
    if (!nh_staircase_settled(staircase))
        return;
    nh_ideal_dehomogenize(&race->outcome.corners, nh_staircase_corners(staircase));
    race->outcome.stopped_by = NH_STOP_HOMOGENIZED;
    race->outcome.degree_reached = nh_staircase_degree(staircase);
    race->leader = NH_LANE_HOMOGENIZED;
}

nh_status nh_race_step(nh_race *race)
{
    const nh_lane_kind kind = next_lane(race);
    if (kind == NH_LANES) {
        race->over = true;
        return NH_OK;
    }
    nh_lane *lane = &race->lanes[kind];
    if (!lane->staircase)
        open_lane(race, kind);
    nh_field *field = lane->system.ring.field;
    const slong before = field->work;
    nh_status status = nh_staircase_extend(lane->staircase);
    if (status == NH_OK && kind == NH_LANE_HOMOGENIZED)
        read_homogenized_lane(race);
    else if (status == NH_OK)
        status = read_local_lane(race, kind);
    lane->work += field->work - before;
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
