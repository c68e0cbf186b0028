/* A result: all that one command found, with its status. Every writer and getter reads this. */
#ifndef NH_WRITE_RESULT_H
#define NH_WRITE_RESULT_H

#include "base/json.h"
#include "certificate/certificate.h"
#include "point/located.h"
#include "solve/matrix_rank.h"
#include "write/printed.h"

/* Where a list of points came from. */
typedef struct {
    const char *solver; /* static; NULL if it was given */
    bool complete;      /* a count proves that no zero is missing */
} nh_listing;

/* Which point of which run it is. A number is 0, and a string NULL, where there is none. */
typedef struct {
    slong index, point_count, shard, shard_count;
    slong same_as;       /* the earlier point that this one repeats */
    slong row;           /* its place in the table of points */
    const char *command; /* static; NULL for the main one */
    char *system_id, *points_id;
    char *read; /* what was read: "2 equations in x, y, from I, line 3" */
    nh_listing listing;
} nh_origin;

/* The distinct points of one dimension and multiplicity. */
typedef struct {
    slong dimension, count;
    fmpz_t multiplicity;
} nh_point_class;

typedef struct {
    slong points, repeats, not_solutions, undecided, failed, missing;
    nh_zero_count proved;    /* of the isolated ones */
    nh_point_class *classes; /* by dimension, then by multiplicity */
    slong class_count, class_capacity;
    bool singularities;                 /* the classes are of Jacobian ideals */
    nh_strings missing_shards, cut_off; /* of saved results only */
} nh_totals;

struct nh_result {
    nh_status status;
    char *message;

    nh_origin origin;
    nh_strings variables;
    nh_printed printed; /* {0} in a saved result */
    /* At a projective point: "z = 1", and the zero with those ones. All else is in that chart. */
    char *chart;
    nh_strings homogeneous_point;
    nh_located point;
    nh_findings findings;
    const char *certificate_kind; /* static; from certify */
    char *document;               /* from certify and convert */
    /* NULL but for svd, verify, and the end of a run over many points. */
    nh_matrix_rank *matrix;
    nh_statement *statement;
    nh_totals *totals;

    /* The line that it was read from, or NULL. Its JSON is made from this, so that keys of other
     * versions are passed on. */
    nh_json *saved;
    nh_json *keys, *written; /* what has been handed out: by key, and by form */
};

nh_result *nh_result_new(void);
/* `message` is unused for NH_OK. */
void nh_result_finish(nh_result *result, nh_status status, const char *message);
void nh_totals_clear(nh_totals *totals);

/* A command can find all the corners and then be stopped in its own part. Its result is then
 * partial like any other, and claims no dimension, multiplicity or Hilbert polynomial. */
static inline bool nh_result_is_complete(const nh_result *result)
{
    return result->status == NH_OK;
}
/* The zero in decimals, to the most digits that were asked for; {0} if it was not refined. */
const nh_strings *nh_result_refined(const nh_result *result);

#endif
