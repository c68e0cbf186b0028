/* What the panels of a picture share: SVG elements, colours and axes. */
#ifndef NH_WRITE_PICTURE_CANVAS_H
#define NH_WRITE_PICTURE_CANVAS_H

#include "base/text.h"

/* Blue and orange stay apart for colour-blind readers, and in grey. */
#define NH_INK "#22303c"
#define NH_MUTED "#66737f"
#define NH_RULE "#dde2e7"
#define NH_WASH "#f3f5f7"
#define NH_BLUE "#2f6db3"
#define NH_MID_BLUE "#86b1e0"
#define NH_PALE_BLUE "#d3e4f6"
#define NH_ORANGE "#d9600b"

typedef struct {
    double x, y;
} nh_spot;

typedef struct {
    double left, top, width, height;
} nh_box;

/* `style` is always our own: SVG attributes, such as fill="none". */
void nh_svg_rect(nh_text *svg, nh_box box, const char *style);
void nh_svg_line(nh_text *svg, nh_spot from, nh_spot to, const char *style);
void nh_svg_dot(nh_text *svg, nh_spot centre, double radius, const char *style);
void nh_svg_path(nh_text *svg, const nh_spot *spots, slong count, bool closed, const char *style);
/* The words stay plain text, whatever they hold. Past `most` characters they end in an ellipsis. */
void nh_svg_words(nh_text *svg, nh_spot at, const char *style, slong most, const char *format, ...)
    NH_PRINTF(5, 6);
/* A corner, as the report spells it, with raised exponents and lowered indices. */
void nh_svg_monomial(nh_text *svg, nh_spot at, const char *style, const char *monomial);
/* Returns what is left of the box below them. */
nh_box nh_svg_heading(nh_text *svg, nh_box box, const char *title, const char *caption);

#define NH_TICK "font-size=\"11\" fill=\"" NH_MUTED "\" "
#define NH_CENTRED "text-anchor=\"middle\" "
#define NH_RIGHT "text-anchor=\"end\" "
#define NH_GRID_LINE "stroke=\"" NH_RULE "\""
#define NH_AXIS_LINE "stroke=\"" NH_MUTED "\""

/* 1, 2 or 5 times a power of ten, at least 1, that cuts `span` into at most `parts`. */
double nh_tick_step(double span, double parts);

#endif
