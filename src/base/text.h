/* A growing string. {0} is the empty one. */
#ifndef NH_BASE_TEXT_H
#define NH_BASE_TEXT_H

#include "base/memory.h"

#define NH_PRINTF(string_at, first_at) __attribute__((format(printf, string_at, first_at)))

typedef struct {
    char *data;
    slong length, capacity;
} nh_text;

void nh_text_clear(nh_text *text);
/* Never NULL; valid until the text next changes. */
const char *nh_text_string(const nh_text *text);
/* Hands the string over, for nh_free(), and leaves the text empty. */
char *nh_text_take(nh_text *text);

void nh_text_add(nh_text *text, const char *string);
void nh_text_add_bytes(nh_text *text, const char *bytes, slong count);
void nh_text_printf(nh_text *text, const char *format, ...) NH_PRINTF(2, 3);
void nh_text_vprintf(nh_text *text, const char *format, va_list arguments) NH_PRINTF(2, 0);
void nh_text_add_fmpz(nh_text *text, const fmpz_t value);
void nh_text_add_fmpq(nh_text *text, const fmpq_t value);
/* Appends coefficient*factor to a sum: " - 2*x", " + (1 + I)*x", or "x" as the `first` term.
 * The factor "1" is left out. */
void nh_text_add_term(nh_text *text, const char *coefficient, const char *factor, bool first);

/* The length of the well-formed UTF-8 character that starts `string`, or 0. */
int nh_utf8_length(const char *string);

#endif
