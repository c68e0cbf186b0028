/* The staircases that may settle one system, and the sharing of effort among them. */
#ifndef NH_STOPPING_RACE_H
#define NH_STOPPING_RACE_H

#include "stopping/stopping.h"

typedef enum {
    NH_LANE_FORMS,       /* the generators' initial forms, while they pass for a regular sequence */
    NH_LANE_LOCAL,       /* the generators */
    NH_LANE_HOMOGENIZED, /* the homogenized generators: the paper's criterion */
    NH_LANES
} nh_lane_kind;

/* Where a run over another field ended. Following it saves work and cannot change the answer. */
typedef struct nh_hint {
    nh_lane_kind lane;
    slong degree; /* 0 for no hint */
    bool finished;
} nh_hint;

typedef struct {
    nh_system system;
    nh_staircase *staircase; /* NULL until the first step */
    slong work;
    bool closed;
} nh_lane;

typedef struct {
    nh_lane lanes[NH_LANES];
    nh_stopper stopper;
    nh_hint hint;
    slong max_degree;
    nh_outcome outcome;
    nh_lane_kind leader; /* whose corners the outcome holds */
    bool leapt;          /* the hint has been followed in one go */
    bool over;           /* complete, or at the degree limit */
} nh_race;

/* Takes over `system`, which has no constant term and no zero polynomial. The race must not move.
 */
void nh_race_init(nh_race *race, nh_system *system, nh_hint hint, slong max_degree);
void nh_race_clear(nh_race *race);
/* One lane goes up one degree. */
nh_status nh_race_step(nh_race *race);
slong nh_race_work(const nh_race *race);
nh_hint nh_race_hint(const nh_race *race);

#endif
