/* Certificates by Krawczyk's test: see doc/internals/ball-certificates.md. */
#ifndef NH_VERIFIER_BALLS_H
#define NH_VERIFIER_BALLS_H

#include "base/json.h"
#include "verifier/sparse.h"

#define NH_BALLS_KIND "balls"

void nh_verify_balls(nh_checker *checker, const nh_json *file);

#endif
