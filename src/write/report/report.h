/* A result as text and as JSON. */
#ifndef NH_WRITE_REPORT_REPORT_H
#define NH_WRITE_REPORT_REPORT_H

#include "write/result.h"

/* Appends the text, and returns the keys as an object, for nh_json_free(). */
nh_json *nh_write_report(nh_text *text, const nh_result *result);

#endif
