/* Newton's method converges to some zero of the subsystem, but two branches may run close together.
 * The Jacobian's determinant tells them apart, since it is about the distance to the other one. So
 * a step counts only if both the unknowns and the determinant's logarithm are as predicted. */
#include "stopping/continuation/path.h"

#include "stopping/continuation/predictor.h"

#define PI 3.141592653589793
#define GOLDEN_RATIO 1.618033988749895

/* Steps are in octaves of t. */
#define FIRST_STEP 0.125
#define LEAST_STEP 0x1p-40
/* What the next step aims at, and for the determinant's logarithm what it may not pass. */
#define AIMED_CONTRACTION (-8.0)
#define AIMED_SURPRISE 0.25
#define MOST_SURPRISE 0.8
/* The bits between rounding and the radius in which Newton's method converges. */
#define SPARE_BITS 40
#define LEAST_PRECISION 128
#define MOST_POLISHING_STEPS 8
#define MOST_FAILURES 6
#define MOST_RETREATS 64
/* How far below t = 1, or the end, samples are taken. Further down every quadric is small. */
#define SAMPLED_OCTAVES 4

typedef struct {
    nh_path *path;
    nh_predictor predictor;
    double step;
    slong failures; /* in a row */
    slong retreats;
    bool at_edge; /* of a function's domain */
} tracker;

void nh_path_parameter(acb_t t, double octave)
{
    acb_set_d(t, exp2(octave - floor(octave)));
    acb_mul_2exp_si(t, t, (slong)floor(octave));
}

static void add_sample(nh_path *path, double octave, const double *determinant)
{
    const nh_newton *newton = &path->newton;
    NH_GROW(path->samples, path->capacity, path->count + 1);
    nh_sample *sample = path->samples + path->count++;
    *sample = (nh_sample){octave,
                          newton->section->arithmetic->prec,
                          _acb_vec_init(newton->size),
                          {determinant[0], determinant[1]}};
    _acb_vec_set(sample->unknowns, newton->cluster->unknowns, newton->size);
}

static nh_status converge_at_start(nh_newton *newton, const acb_t t, double octave)
{
    for (slong k = 0; k < MOST_POLISHING_STEPS; k++) {
        nh_correction correction;
        NH_TRY(nh_newton_correct(&correction, newton, t));
        if (!correction.converged || correction.noise > octave - NH_CLEAR_BITS)
            break;
        if (correction.first + correction.contraction <= correction.noise)
            return NH_OK;
    }
    return NH_RETRY;
}

/* A start that has to move far might arrive at another cluster. */
static nh_status polish(nh_newton *newton, const acb_t t, double octave)
{
    nh_arithmetic *arithmetic = newton->section->arithmetic;
    const slong nvars = newton->cluster->nvars;
    acb_ptr before = _acb_vec_init(2 * nvars), after = before + nvars;
    nh_cluster_centroid(before, arithmetic, newton->cluster);
    const nh_status status = converge_at_start(newton, t, octave);
    nh_cluster_centroid(after, arithmetic, newton->cluster);
    _acb_vec_sub(after, after, before, nvars, arithmetic->prec);
    const bool stayed = nh_midpoint_size(after, nvars) < octave - NH_CLEAR_BITS;
    _acb_vec_clear(before, 2 * nvars);
    return status == NH_OK && !stayed ? NH_RETRY : status;
}

nh_status nh_path_init(nh_path *path, nh_section *section, nh_cluster *cluster, double octave,
                       bool isolated)
{
    *path = (nh_path){0};
    acb_t t;
    acb_init(t);
    nh_path_parameter(t, octave);
    nh_status status = nh_newton_init(&path->newton, section, cluster, t);
    if (status == NH_OK)
        status = polish(&path->newton, t, octave);
    if (status == NH_OK && isolated)
        status = nh_newton_require_regular(&path->newton, t);
    if (status == NH_OK)
        add_sample(path, octave, path->newton.determinant);
    acb_clear(t);
    return status;
}

void nh_path_clear(nh_path *path)
{
    for (slong k = 0; k < path->count; k++)
        _acb_vec_clear(path->samples[k].unknowns, path->newton.size);
    nh_free(path->samples);
    nh_newton_clear(&path->newton);
}

static nh_status refine(nh_residual *residual, nh_path *path, slong number, double bits)
{
    nh_newton *newton = &path->newton;
    nh_sample *sample = path->samples + number;
    const slong prec = newton->section->arithmetic->prec;
    NH_TRY(nh_section_set_precision(newton->section, sample->prec));
    _acb_vec_set(newton->cluster->unknowns, sample->unknowns, newton->size);
    acb_t t;
    acb_init(t);
    nh_path_parameter(t, sample->octave);
    const nh_status status = nh_newton_refine(residual, newton, t, bits);
    acb_clear(t);
    NH_TRY(status);
    _acb_vec_set(sample->unknowns, newton->cluster->unknowns, newton->size);
    sample->prec = newton->section->arithmetic->prec;
    path->most_prec = FLINT_MAX(path->most_prec, sample->prec);
    return nh_section_set_precision(newton->section, prec);
}

/* How far the determinant's logarithm is from its extrapolation. Sets it, on the nearest sheet. */
static double surprise(double *logarithm, const nh_path *path, double octave)
{
    const nh_sample *last = path->samples + path->count - 1;
    const slong count = FLINT_MIN(path->count, 3);
    double expected[2] = {0, 0};
    for (slong k = 0; k < count; k++) {
        double weight = 1;
        for (slong j = 0; j < count; j++)
            if (j != k)
                weight *= (octave - last[-j].octave) / (last[-k].octave - last[-j].octave);
        expected[0] += weight * last[-k].determinant[0];
        expected[1] += weight * last[-k].determinant[1];
    }
    const double turn = remainder(path->newton.determinant[1] - expected[1], 2 * PI);
    logarithm[0] = path->newton.determinant[0];
    logarithm[1] = expected[1] + turn;
    return hypot(logarithm[0] - expected[0], turn);
}

static nh_status raise_precision(nh_section *section)
{
    const slong prec = section->arithmetic->prec;
    return nh_section_set_precision(section, prec + FLINT_MAX(64, prec / 4));
}

static nh_status adjust_precision(nh_section *section, const nh_correction *correction,
                                  double octave)
{
    const slong prec = section->arithmetic->prec;
    /* Where rounding hides the contraction, the radius is not known, and is taken to be small. */
    const double radius = isfinite(correction->contraction)
                              ? correction->first - correction->contraction
                              : octave - SPARE_BITS;
    if (radius - correction->noise < SPARE_BITS)
        return raise_precision(section);
    if (prec > LEAST_PRECISION && correction->first - correction->noise > SPARE_BITS + 64)
        return nh_section_set_precision(section, prec - 64);
    return NH_OK;
}

static void drop_sample(nh_path *path)
{
    _acb_vec_clear(path->samples[--path->count].unknowns, path->newton.size);
}

/* From the samples before `end`. */
static void fill_predictor(nh_predictor *predictor, const nh_path *path, slong end)
{
    acb_t t;
    acb_init(t);
    predictor->count = 0;
    for (slong k = FLINT_MAX(end - NH_PREDICTOR_POINTS, 0); k < end; k++) {
        nh_path_parameter(t, path->samples[k].octave);
        nh_predictor_add(predictor, t, path->samples[k].unknowns);
    }
    acb_clear(t);
}

/* A sample's determinant is taken before it is corrected. If no short step agrees with it, the
 * correction went too far, and the step that led there is taken back. */
static nh_status reject(tracker *track, const nh_correction *correction)
{
    nh_path *path = track->path;
    track->step /= 2;
    if (++track->failures % MOST_FAILURES == 0 && correction->converged && path->count > 1) {
        const nh_sample *last = path->samples + path->count - 1;
        track->step = (last->octave - last[-1].octave) / 4;
        drop_sample(path);
        fill_predictor(&track->predictor, path, path->count);
        track->retreats++;
    } else if (track->failures % MOST_FAILURES == 0 ||
               correction->first < correction->noise + SPARE_BITS / 2.0) {
        return raise_precision(path->newton.section);
    }
    return NH_OK;
}

static nh_status take_step(nh_residual *residual, tracker *track, double octave, acb_t t)
{
    nh_path *path = track->path;
    nh_newton *newton = &path->newton;
    nh_path_parameter(t, octave);
    const slong order = nh_predict(newton->cluster->unknowns, &track->predictor, t);
    nh_correction correction;
    const nh_status status = nh_newton_correct(&correction, newton, t);
    if (newton->section->outside) {
        track->at_edge = track->step <= FIRST_STEP;
        track->step /= 2;
        return NH_OK;
    }
    NH_TRY(status);
    double logarithm[2];
    const double error = surprise(logarithm, path, octave);
    if (!correction.converged || correction.noise > octave - SPARE_BITS || !(error < MOST_SURPRISE))
        return reject(track, &correction);
    add_sample(path, octave, logarithm);
    if (correction.doubtful)
        NH_TRY(refine(residual, path, path->count - 1, path->bits));
    if (*residual != NH_RESIDUAL_ZERO) {
        /* The step may have left the path, so the sample before must have a residual too, if a
         * smaller one. */
        drop_sample(path);
        NH_TRY(refine(residual, path, path->count - 1, 2 * path->bits));
        return reject(track, &correction);
    }
    nh_predictor_add(&track->predictor, t, newton->cluster->unknowns);
    const double growth = fmin(exp2((AIMED_CONTRACTION - correction.contraction) / (double)order),
                               cbrt(AIMED_SURPRISE / fmax(error, 0x1p-20)));
    track->step *= fmax(fmin(growth, track->failures > 0 ? 1 : 2), 0.5);
    track->failures = 0;
    return adjust_precision(newton->section, &correction, octave);
}

nh_status nh_path_follow(nh_residual *residual, nh_path *path, double reach)
{
    nh_newton *newton = &path->newton;
    tracker track = {.path = path, .step = FIRST_STEP};
    nh_predictor_init(&track.predictor, newton->section->arithmetic, newton->size, newton->weight);
    acb_t t;
    acb_init(t);
    double octave = path->samples[0].octave;
    fill_predictor(&track.predictor, path, 1);
    nh_status status = NH_OK;
    *residual = NH_RESIDUAL_ZERO;
    while (status == NH_OK && *residual == NH_RESIDUAL_ZERO && octave < reach && !track.at_edge) {
        track.step = fmin(track.step, fmax(1, fabs(octave) / 2));
        if (track.step < LEAST_STEP * fmax(1, fabs(octave)) || track.retreats > MOST_RETREATS)
            *residual = NH_RESIDUAL_UNKNOWN;
        else
            status = take_step(residual, &track, octave + track.step, t);
        octave = path->samples[path->count - 1].octave;
    }
    path->steps = path->count - 1;
    if (path->steps == 0 && *residual == NH_RESIDUAL_ZERO)
        *residual = NH_RESIDUAL_UNKNOWN;
    acb_clear(t);
    nh_predictor_clear(&track.predictor);
    return status;
}

/* The walk's steps are short where the path bends, so samples are spread evenly over those. */
static nh_status interpolate(nh_path *path, double fraction)
{
    const double least = fmin(path->samples[path->steps].octave, 0) - SAMPLED_OCTAVES;
    slong first = 0;
    while (path->samples[first + 1].octave < least)
        first++;
    const double position = (double)first + fraction * (double)(path->steps - first);
    const nh_sample after = path->samples[(slong)position + 1];
    const double length = after.octave - path->samples[(slong)position].octave;
    const double octave = after.octave - length * (floor(position) + 1 - position);
    nh_newton *newton = &path->newton;
    NH_TRY(nh_section_set_precision(newton->section, after.prec));
    nh_predictor predictor;
    nh_predictor_init(&predictor, newton->section->arithmetic, newton->size, newton->weight);
    fill_predictor(&predictor, path, (slong)position + 2);
    acb_t t;
    acb_init(t);
    nh_path_parameter(t, octave);
    nh_predict(newton->cluster->unknowns, &predictor, t);
    add_sample(path, octave, after.determinant);
    acb_clear(t);
    nh_predictor_clear(&predictor);
    return NH_OK;
}

nh_status nh_path_sample(nh_residual *residual, nh_path *path, slong number)
{
    if (path->steps + 1 + number == path->count)
        NH_TRY(interpolate(path, fmod(0.95 + GOLDEN_RATIO * (double)number, 1)));
    return refine(residual, path, path->steps + 1 + number, path->bits);
}
