/* Wording that more than one writer uses. */
#ifndef NH_WRITE_WORDING_H
#define NH_WRITE_WORDING_H

#include "write/result.h"

const char *nh_evidence_name(nh_evidence_level level);
/* "proved: exact rational arithmetic", or the level alone. The result's support is known. */
void nh_write_evidence(nh_text *text, const nh_result *result);
/* Two digits of 2^size, which may be too small for a double: "1.5e-400". */
void nh_write_size(nh_text *text, nh_size size);
/* The tolerance, and the range over which the ranks hold. */
void nh_write_tolerance(nh_text *text, const nh_located *point);
void nh_write_eliminated(nh_text *text, const nh_dual_space *dual);

/* The text report shortens a long list in the middle; other forms never do. */
bool nh_is_elided(slong position, slong count);
typedef enum { NH_ASCENDING, NH_DESCENDING, NH_SHORTENED /* and ascending */ } nh_term_order;
/* The polynomial with these ascending coefficients. Returns its number of terms. */
slong nh_write_polynomial(nh_text *text, const nh_strings *coefficients, char variable,
                          nh_term_order order);

#endif
