/* Short names for the root(POLY, APPROXIMATION) in spelled numbers, so that each is stated once. */
#ifndef NH_WRITE_ROOTS_H
#define NH_WRITE_ROOTS_H

#include "base/strings.h"

/* {0} names nothing. */
typedef struct {
    const char *stem;            /* the names are a, a2, a3, ...; static */
    nh_strings names, spellings; /* a spelling's own roots have been named before it */
    slong stated;                /* how many of them the caller has shown */
} nh_root_names;

/* Letters, or the names of Greek ones, that are not those of the variables. */
nh_root_names nh_root_names_new(const nh_strings *variables, bool greek);
void nh_root_names_clear(nh_root_names *roots);
/* Appends the string, with a name for each root. */
void nh_add_with_root_names(nh_text *text, nh_root_names *roots, const char *string);

#endif
