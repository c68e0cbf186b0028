/* Certificates by balls, for simple roots and smooth points of complete intersections. */
#ifndef NH_CERTIFICATE_BALLS_H
#define NH_CERTIFICATE_BALLS_H

#include "certificate/certificate.h"
#include "germ/model.h"
#include "verifier/balls.h"

/* Appends a point's entry to the array `zeros`. It has an enclosure. */
void nh_add_enclosed_zero(nh_json *zeros, const nh_located *point);
/* As nh_certify(), for the model's equations. Takes over `zeros`, and unless they are NULL, fills a
 * statement and findings that are {0} with what the verifier has accepted. */
nh_status nh_certify_balls(char **document, nh_statement *statement, nh_findings *findings,
                           nh_env *env, const nh_model *model, nh_json *zeros);

#endif
