/* What a command found at one point: keys for programs, and rows for people. */
#ifndef NH_WRITE_REPORT_H
#define NH_WRITE_REPORT_H

#include "base/json.h"
#include "solve/solve.h"

typedef struct {
    nh_json *keys;       /* an object: what --json prints */
    nh_json *rows;       /* an array of [label, text] */
    nh_spectra *spectra; /* for the picture; may be NULL */
    char *document;      /* a certificate or other file that the command made; may be NULL */
    bool negative;       /* the answer is a "no": exit status 1 */
} nh_report;

void nh_report_init(nh_report *report);
void nh_report_clear(nh_report *report);
/* An empty label continues the row above on a new line. */
void nh_report_row(nh_report *report, const char *label, const char *format, ...) NH_PRINTF(3, 4);
/* The text of the first row with this label, or NULL. */
const char *nh_report_find_row(const nh_report *report, const char *label);
/* Spells the polynomial of an array of ascending coefficients, and returns its number of terms. */
slong nh_write_coefficients(nh_text *text, const nh_json *coefficients, const char *variable,
                            bool descending);

/* The keys and rows of the main job, less the evidence. `reason` is used if it is partial. */
void nh_report_answer(nh_report *report, const nh_answer *answer, const nh_germ *germ, nh_tie tie,
                      const char *reason);
void nh_report_evidence(nh_report *report, nh_evidence evidence, const nh_germ *germ);
/* An array of strings, sorted by degree and then bytewise. */
nh_json *nh_monomials_to_json(const nh_monomials *monomials, char *const *names);

#endif
