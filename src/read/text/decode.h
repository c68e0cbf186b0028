/* Text as people save it, turned into plain UTF-8. */
#ifndef NH_READ_TEXT_DECODE_H
#define NH_READ_TEXT_DECODE_H

#include "base/text.h"

/* {0} starts a text. */
typedef struct {
    int unit; /* bytes a code unit: 1, 2 or 4 */
    bool big_endian;
    bool after_return;
    enum { NH_NO_ESCAPE, NH_ESCAPE, NH_ESCAPE_ARGUMENTS } escape;
    bool changed;        /* the output so far is not the input */
    const char *refusal; /* why this is not text */
} nh_decoder;

/* Appends what `bytes` say, with \n line ends and with typographic signs and spaces in ASCII.
 * Returns how many were used: unless `last`, up to three are left for the next call. */
slong nh_decode(nh_text *text, nh_decoder *decoder, const unsigned char *bytes, slong count,
                bool last);
void nh_text_add_character(nh_text *text, int code);

#endif
