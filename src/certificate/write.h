/* The parts of a certificate, as JSON. doc/internals/certificate-format.md describes the format. */
#ifndef NH_CERTIFICATE_WRITE_H
#define NH_CERTIFICATE_WRITE_H

#include "base/json.h"
#include "germ/germ.h"

/* The names in a certificate: the variables, then the homogenizer, then the field's generator. */
char **nh_certificate_names(const nh_germ *germ);
void nh_certificate_names_free(char **names);

/* Adds the keys from `format` to `point`. Analytic equations are left out. */
nh_status nh_certificate_problem(nh_json *certificate, const nh_germ *germ, char *const *names);
/* An array of strings. The system is in the germ's ring, or in the homogenized one. */
nh_json *nh_certificate_polynomials(const nh_system *system, const nh_germ *germ,
                                    char *const *names);
/* A string. The last exponent of each term is the number, from 0, of a polynomial in a list. */
nh_json *nh_certificate_combination(nh_ring ring, const nh_poly *f, char *const *names);
/* With a line for each key and each polynomial. */
void nh_certificate_write(nh_text *text, const nh_json *certificate);

#endif
