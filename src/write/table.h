/* The table of distinct points. */
#ifndef NH_WRITE_TABLE_H
#define NH_WRITE_TABLE_H

#include "write/result.h"

void nh_write_table_heading(nh_text *text);
/* False, with nothing written, for a repeat and for what is no point. */
bool nh_write_table_row(nh_text *text, const nh_result *result);

#endif
