/* The table of distinct points. It is written from JSON keys alone, so that saved output gives the
 * same table as the run itself. */
#ifndef NH_WRITE_TABLE_H
#define NH_WRITE_TABLE_H

#include "api/result.h"

void nh_write_table_heading(nh_text *text);
/* False, with nothing written, for a repeat and for what is no point. */
bool nh_write_table_row(nh_text *text, const nh_result *result);

#endif
