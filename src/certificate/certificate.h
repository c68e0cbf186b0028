/* The commands certify and verify. */
#ifndef NH_CERTIFICATE_CERTIFICATE_H
#define NH_CERTIFICATE_CERTIFICATE_H

#include "base/json.h"
#include "invariant/findings.h"
#include "point/located.h"

/* Solves, and on NH_OK sets *document, for nh_free(), to a certificate that the verifier has
 * accepted, and *kind to the static name of its witness. Otherwise as an nh_germ_command. */
nh_status nh_certify(char **document, const char **kind, nh_findings *findings, nh_env *env,
                     const nh_germ *germ);

enum { NH_GENERATOR, NH_MINIMAL_POLYNOMIAL, NH_ROOT_REAL, NH_ROOT_IMAGINARY, NH_ROOT_RADIUS };

/* What a certificate proves, in its own words, or why it is rejected. {0} says neither. */
typedef struct {
    char *kind;       /* of the witness; NULL unless it is verified */
    nh_strings field; /* in the order of the enum above; {0} for the rationals */
    nh_strings variables, equations, point, corners;
    /* Of a certificate by balls, which has a point and radii only if it has one zero. */
    nh_zero_count zeros;
    nh_strings radii;
    slong left_out;          /* of the distinct points of the list that it was made from */
    const char *failed_step; /* static; NULL unless it is rejected */
    char *reason;
} nh_statement;

/* Fills a statement and findings that are {0}. A rejection is NH_OK, and a malformed file
 * NH_EINPUT. `name` stands for the file in messages. */
nh_status nh_check_certificate(nh_statement *statement, nh_findings *findings, nh_env *env,
                               const char *bytes, slong length, const char *name);
/* The same, from one that the verifier has accepted. */
void nh_read_statement(nh_statement *statement, nh_findings *findings, const nh_json *certificate);
void nh_statement_clear(nh_statement *statement);

#endif
