/* What the user chose. The public header keeps this opaque. */
#ifndef NH_BASE_OPTIONS_H
#define NH_BASE_OPTIONS_H

#include "base/numbers.h"
#include "nhmp.h"

typedef enum {
    NH_METHOD_AUTO,
    NH_METHOD_STAIRCASE,
    NH_METHOD_MACAULAY,
    NH_METHOD_MOURRAIN,
    NH_METHOD_HOMOGENIZE,
    NH_METHOD_SYLVESTER,
    NH_METHOD_SYLVESTER_MOURRAIN,
    NH_METHOD_MORA
} nh_method;

typedef enum { NH_CHECK_EXACT, NH_CHECK_MODULAR, NH_CHECK_NONE, NH_CHECK_AUTO } nh_check;

/* Whether it asks for exact arithmetic, with a budget or without. */
static inline bool nh_check_is_exact(nh_check check)
{
    return check == NH_CHECK_EXACT || check == NH_CHECK_AUTO;
}

/* How monomials of one degree are ranked: ds and Ds. */
typedef enum { NH_TIE_REVLEX, NH_TIE_LEX } nh_tie;

/* Each may be NULL, and may be called from any thread of a run. */
typedef struct {
    nh_line_callback *trace, *progress;
    nh_cancel_callback *cancelled;
    void *user;
} nh_callbacks;

struct nh_options {
    slong prec, max_prec;
    double tol, coeff_tol;   /* 0 when not given */
    bool exact_coefficients; /* coeff_tol was given as 0 */
    bool prec_given, max_prec_given;
    bool exact;
    nh_method method;
    nh_check check;
    nh_tie tie;
    bool basis;
    slong max_degree;  /* -1 for none */
    double time_limit; /* seconds a point; 0 for none */
    size_t max_memory; /* bytes; 0 for what the machine allows */
    int threads;       /* 0 for the cores we may use */
    bool verbose;

    /* Asked for by single commands. Strings are NULL when not given. */
    slong degree;      /* dual; -1 when not given */
    char *colon;       /* dual: the polynomial g of I : g */
    char *eliminate;   /* dual: variable names, separated by commas */
    char *polynomial;  /* member */
    char *with;        /* compare: mora, singular or m2 */
    char *against;     /* compare: the path of a pasted standard basis */
    slong digits;      /* refine; 0 when not given */
    bool sylvester;    /* dual */
    bool s_corners;    /* dual */
    bool keep_spectra; /* record each degree's singular values, for the picture */

    /* Which input to take, and how. */
    char *from, *variables;
    bool projective, solve;
    char *settings;           /* values of parameters: a=1/2,b=0.3 */
    char *to;                 /* convert */
    slong shard, shard_count; /* from 1; both 0 when not given */

    nh_callbacks callbacks;
};

#define NH_DEFAULT_OPTIONS                                                                         \
    ((nh_options){                                                                                 \
        .prec = 128, .max_prec = 65536, .check = NH_CHECK_AUTO, .max_degree = -1, .degree = -1})

#endif
