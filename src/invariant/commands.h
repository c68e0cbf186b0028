/* The commands that work at a point. */
#ifndef NH_INVARIANT_COMMANDS_H
#define NH_INVARIANT_COMMANDS_H

#include "write/report.h"

/* Adds to the report. NH_ELIMIT, NH_ECANCELLED and NH_UNDECIDED leave there what is known, and the
 * caller then marks it incomplete, with the env's message as the reason. */
typedef nh_status nh_job(nh_report *report, nh_env *env, const nh_germ *germ);

nh_job nh_job_main;
nh_job nh_job_dual;   /* the germ's one extra, if any, is the g of I : g */
nh_job nh_job_member; /* the germ's one extra is the polynomial */
nh_job nh_job_embedded;
nh_job nh_job_algebra; /* the local algebra of an isolated point */
nh_job nh_job_cone;    /* the equations of the tangent cone */
nh_job nh_job_milnor;  /* the germ is that of the Jacobian ideal; its one extra is the polynomial */
nh_job nh_job_milnor_smooth; /* the germ is the polynomial's own, and its gradient is not zero */
nh_job nh_job_compare;       /* the germ's extras are the pasted basis, if any */
nh_job nh_job_certify;

#endif
