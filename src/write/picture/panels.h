/* The panels of a picture. */
#ifndef NH_WRITE_PICTURE_PANELS_H
#define NH_WRITE_PICTURE_PANELS_H

#include "write/picture/canvas.h"
#include "write/result.h"

/* The result has corners and a series. */
void nh_draw_staircase(nh_text *svg, nh_box box, const nh_result *result);
void nh_draw_hilbert(nh_text *svg, nh_box box, const nh_result *result);
void nh_draw_spectra(nh_text *svg, nh_box box, const nh_spectra *spectra);

#endif
