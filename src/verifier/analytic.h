/* The kinds `taylor` and `relaxation`, whose equations are analytic expressions. */
#ifndef NH_VERIFIER_ANALYTIC_H
#define NH_VERIFIER_ANALYTIC_H

#include "verifier/invariants.h"
#include "verifier/witness.h"

bool nh_is_analytic_kind(const char *kind);
/* As nh_contents_read(), with a column for each rule. The equations stay as text. */
void nh_analytic_contents_read(nh_contents *contents, nh_checker *checker, const nh_json *file);
/* All the steps but `corners` and `invariants`, for which it fills an empty list. */
void nh_check_analytic(nh_corners *corners, nh_checker *checker, nh_contents *contents,
                       const nh_json *file);

#endif
