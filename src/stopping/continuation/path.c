/* Newton's method converges to some zero of the subsystem, but two branches may run close together.
 * The Jacobian's determinant tells them apart, since it is about the distance to the other one. So
 * a step counts only if both the unknowns and the determinant's logarithm are as predicted. */
#include "stopping/continuation/path.h"

#include "stopping/continuation/predictor.h"

#define PI 3.141592653589793

/* Steps are in octaves of t. */
#define FIRST_STEP 0.125
#define LEAST_STEP 0x1p-40
/* What the next step aims at, and for the determinant's logarithm what it may not pass. */
#define AIMED_CONTRACTION (-8.0)
#define AIMED_SURPRISE 0.25
#define MOST_SURPRISE 0.8
/* The bits between rounding and the radius in which Newton's method converges. */
#define SPARE_BITS 40
#define MOST_POLISHING_STEPS 8

typedef struct {
    nh_path *path;
    nh_predictor predictor;
    double determinants[3][2]; /* at the last samples, latest first, with a continuous argument */
    double step;
    slong failures; /* in a row */
} tracker;

void nh_path_parameter(acb_t t, double octave)
{
    acb_set_d(t, exp2(octave - floor(octave)));
    acb_mul_2exp_si(t, t, (slong)floor(octave));
}

static void add_sample(nh_path *path, double octave)
{
    const nh_newton *newton = &path->newton;
    NH_GROW(path->samples, path->capacity, path->count + 1);
    nh_sample *sample = path->samples + path->count++;
    *sample = (nh_sample){octave, newton->section->arithmetic->prec, _acb_vec_init(newton->size)};
    _acb_vec_set(sample->unknowns, newton->cluster->unknowns, newton->size);
}

/* A start that has to move far might arrive at another cluster. */
static nh_status polish(nh_newton *newton, const acb_t t, double octave)
{
    for (slong k = 0; k < MOST_POLISHING_STEPS; k++) {
        nh_correction correction;
        NH_TRY(nh_newton_correct(&correction, newton, t));
        if (!correction.converged ||
            fmax(correction.first, correction.noise) > octave - NH_CLEAR_BITS)
            break;
        if (correction.first + correction.contraction <= correction.noise)
            return NH_OK;
    }
    return NH_RETRY;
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
        add_sample(path, octave);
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

nh_status nh_path_refine(nh_residual *residual, nh_path *path, slong number)
{
    nh_newton *newton = &path->newton;
    nh_sample *sample = path->samples + number;
    const slong prec = newton->section->arithmetic->prec;
    NH_TRY(nh_section_set_precision(newton->section, sample->prec));
    _acb_vec_set(newton->cluster->unknowns, sample->unknowns, newton->size);
    acb_t t;
    acb_init(t);
    nh_path_parameter(t, sample->octave);
    const nh_status status = nh_newton_refine(residual, newton, t, path->bits);
    acb_clear(t);
    NH_TRY(status);
    _acb_vec_set(sample->unknowns, newton->cluster->unknowns, newton->size);
    sample->prec = newton->section->arithmetic->prec;
    path->most_prec = FLINT_MAX(path->most_prec, sample->prec);
    return nh_section_set_precision(newton->section, prec);
}

/* How far the determinant's logarithm is from its extrapolation. Sets it, on the nearest sheet. */
static double surprise(double *logarithm, const tracker *track, double octave)
{
    const nh_path *path = track->path;
    const nh_sample *last = path->samples + path->count - 1;
    const slong count = FLINT_MIN(path->count, 3);
    double expected[2] = {0, 0};
    for (slong k = 0; k < count; k++) {
        double weight = 1;
        for (slong j = 0; j < count; j++)
            if (j != k)
                weight *= (octave - last[-j].octave) / (last[-k].octave - last[-j].octave);
        expected[0] += weight * track->determinants[k][0];
        expected[1] += weight * track->determinants[k][1];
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

static nh_status reject(tracker *track, const nh_correction *correction)
{
    track->step /= 2;
    if (++track->failures % 8 == 0 || correction->first < correction->noise + SPARE_BITS / 2)
        return raise_precision(track->path->newton.section);
    return NH_OK;
}

/* The last sample has a residual. If the one before has too, then so has the path. Otherwise the
 * step may have left the path, and is taken back. */
static nh_status confirm_residual(nh_residual *residual, nh_path *path)
{
    _acb_vec_clear(path->samples[--path->count].unknowns, path->newton.size);
    return nh_path_refine(residual, path, path->count - 1);
}

static nh_status take_step(nh_residual *residual, tracker *track, double octave, acb_t t)
{
    nh_path *path = track->path;
    nh_newton *newton = &path->newton;
    nh_path_parameter(t, octave);
    const slong order = nh_predict(newton->cluster->unknowns, &track->predictor, t);
    nh_correction correction;
    NH_TRY(nh_newton_correct(&correction, newton, t));
    double logarithm[2];
    const double error = surprise(logarithm, track, octave);
    if (!correction.converged || !(error < MOST_SURPRISE))
        return reject(track, &correction);
    add_sample(path, octave);
    if (correction.doubtful)
        NH_TRY(nh_path_refine(residual, path, path->count - 1));
    if (*residual != NH_RESIDUAL_ZERO) {
        NH_TRY(confirm_residual(residual, path));
        return reject(track, &correction);
    }
    nh_predictor_add(&track->predictor, t, newton->cluster->unknowns);
    memmove(track->determinants + 1, track->determinants, 2 * sizeof *track->determinants);
    memcpy(track->determinants, logarithm, sizeof logarithm);
    const double growth = fmin(exp2((AIMED_CONTRACTION - correction.contraction) / (double)order),
                               cbrt(AIMED_SURPRISE / fmax(error, 0x1p-20)));
    track->step *= fmax(fmin(growth, track->failures > 0 ? 1 : 2), 0.5);
    track->failures = 0;
    if (correction.noise > correction.first - correction.contraction - SPARE_BITS)
        return raise_precision(newton->section);
    return NH_OK;
}

/* Where t is near 1 the samples must be enough to span every direction that the path takes. */
static double longest_step(const nh_path *path, double octave, double reach)
{
    const slong missing = path->newton.cluster->nvars + 2 - path->count;
    const double longest = fmax(1, fabs(octave) / 2);
    return missing > 1 ? fmin(longest, (reach - octave) / (double)missing) : longest;
}

nh_status nh_path_follow(nh_residual *residual, nh_path *path, double reach)
{
    nh_newton *newton = &path->newton;
    tracker track = {.path = path, .step = FIRST_STEP};
    memcpy(track.determinants, newton->determinant, sizeof newton->determinant);
    nh_predictor_init(&track.predictor, newton->section->arithmetic, newton->size);
    acb_t t;
    acb_init(t);
    double octave = path->samples[0].octave;
    nh_path_parameter(t, octave);
    nh_predictor_add(&track.predictor, t, path->samples[0].unknowns);
    nh_status status = NH_OK;
    *residual = NH_RESIDUAL_ZERO;
    while (status == NH_OK && *residual == NH_RESIDUAL_ZERO && octave < reach) {
        track.step = fmin(track.step, longest_step(path, octave, reach));
        if (track.step < LEAST_STEP * fmax(1, fabs(octave)))
            *residual = NH_RESIDUAL_UNKNOWN;
        else
            status = take_step(residual, &track, octave + track.step, t);
        octave = path->samples[path->count - 1].octave;
    }
    acb_clear(t);
    nh_predictor_clear(&track.predictor);
    return status;
}
