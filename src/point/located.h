/* What a result says of its point. Coordinates are spelled, since their field does not outlive
 * the run. */
#ifndef NH_POINT_LOCATED_H
#define NH_POINT_LOCATED_H

#include "base/strings.h"
#include "field/size.h"
#include "solve/structure.h"

typedef enum { NH_REALITY_UNKNOWN, NH_REAL, NH_NOT_REAL } nh_reality;

/* Zeros that are proved to be there and distinct, and those of them proved real or not real. */
typedef struct {
    slong all, real, not_real;
} nh_zero_count;

static inline void nh_count_zero(nh_zero_count *count, nh_reality reality)
{
    count->all++;
    count->real += reality == NH_REAL;
    count->not_real += reality == NH_NOT_REAL;
}

/* One of several zeros that the data cannot tell apart. */
typedef struct {
    nh_strings point;
    nh_structure structure; /* may hold nothing */
} nh_rival;

/* {0} holds nothing, and a list that is {0} is left out of the report. */
typedef struct {
    nh_strings given;
    bool approximate;   /* how the point was read */
    char *free_names;   /* of the coordinates that were given a general value, or NULL */
    bool assumed;       /* the origin, since the input has no point */
    bool decimal;       /* some coordinate is written with decimals */
    char *coefficients; /* how decimal coefficients were read; NULL if there was no choice */

    /* The zero that an approximate point stands for. */
    nh_strings refined, exact;
    nh_size moved;     /* its distance from the given point */
    bool on_component; /* its neighbours along the zeros are alike */
    char *root_key;    /* see roots.h; may be NULL */
    acb_ptr balls;     /* given.count of them around the zero, exact or refined; may be NULL */

    /* Where a zero is proved to lie within `radius` of `center` in each coordinate. */
    struct {
        nh_strings center;
        char *radius;
        acb_ptr balls; /* the tightest that are proved; NULL in a saved result */
    } enclosure;
    nh_reality reality;

    /* With inexact coefficients: the largest relative change that gives the structure. */
    bool has_backward_error;
    nh_size backward_error;

    /* Where the data cannot decide. */
    nh_rival *rivals; /* NULL unless that is so */
    slong rival_count;
    slong digits_needed; /* 0 if that is not known */

    /* Where ranks were read with a tolerance, and would be the same from `lowest` to `highest`. */
    struct {
        bool used, absolute;
        nh_size size, lowest, highest;
    } tolerance;

    /* From the command refine. */
    nh_strings to_digits;
    slong digits;
} nh_located;

void nh_located_clear(nh_located *located);
/* Replaces the balls with a copy of these, once `given` is set. */
void nh_located_set_balls(nh_located *located, acb_srcptr balls);

/* With `digits` significant ones, or as many as are right. Trailing zeros are kept if `padded`. */
nh_strings nh_spell_decimals(acb_srcptr point, slong nvars, slong digits, bool padded);
/* A centre of about `digits` digits, and for nh_free(), a radius about it that holds each ball. */
nh_strings nh_spell_ball(char **radius, acb_srcptr balls, slong nvars, slong digits);
/* Two digits, rounded up; for nh_free(). */
char *nh_spell_bound(const mag_t bound);
nh_strings nh_spell_exact_point(const nh_germ *germ);

#endif
