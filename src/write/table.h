/* The table of distinct points. */
#ifndef NH_WRITE_TABLE_H
#define NH_WRITE_TABLE_H

#include "write/result.h"

typedef struct {
    nh_text dimension, multiplicity; /* "-" where there is none */
    const char *standing;            /* the evidence, or what went wrong */
    nh_strings coordinates;          /* exact, or to a few digits */
} nh_table_row;

/* Then the two numbers of a row are Milnor's and Tjurina's. */
bool nh_is_of_milnor(const nh_result *result);
/* False, with nothing to clear, for a result that has no row. */
bool nh_table_row_init(nh_table_row *row, const nh_result *result);
void nh_table_row_clear(nh_table_row *row);

void nh_write_table_heading(nh_text *text, const nh_result *result);
/* False, with nothing written, for a repeat and for what is no point. */
bool nh_write_table_row(nh_text *text, const nh_result *result);

#endif
