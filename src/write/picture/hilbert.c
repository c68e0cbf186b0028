/* The Hilbert function as bars, against its polynomial as a curve. */
#include "write/picture/panels.h"

#include <float.h>
#include <math.h>

#define MOST_BARS 400
#define CURVE_POINTS 241
#define LARGEST_VALUE 1e300

typedef struct {
    fmpz *values;
    slong known; /* how many values there are */
    fmpq_poly_t polynomial;
    bool complete;
    slong degrees; /* how many are drawn */
    nh_box plot;
    double ceiling;
} chart;

static double polynomial_at(const chart *c, slong numerator, slong denominator)
{
    fmpq_t at, value;
    fmpq_init(at);
    fmpq_init(value);
    fmpq_set_si(at, numerator, (ulong)denominator);
    fmpq_poly_evaluate_fmpq(value, c->polynomial, at);
    const double result = fmpq_get_d(value);
    fmpq_clear(at);
    fmpq_clear(value);
    return fmax(-LARGEST_VALUE, fmin(result, LARGEST_VALUE));
}

static double function_at(const chart *c, slong degree)
{
    if (degree >= c->known)
        return polynomial_at(c, degree, 1);
    return fmpz_bits(c->values + degree) < DBL_MAX_EXP
               ? fmin(fmpz_get_d(c->values + degree), LARGEST_VALUE)
               : LARGEST_VALUE;
}

static nh_spot place(const chart *c, double degree, double value)
{
    return (nh_spot){c->plot.left + (degree + 0.5) * c->plot.width / (double)c->degrees,
                     c->plot.top + c->plot.height * (1 - value / c->ceiling)};
}

static void draw_axes(nh_text *svg, const chart *c)
{
    const double right = c->plot.left + c->plot.width, bottom = c->plot.top + c->plot.height;
    const double step = nh_tick_step(c->ceiling, 7);
    for (int i = 0; i * step <= c->ceiling; i++) {
        const double y = place(c, 0, i * step).y;
        nh_svg_line(svg, (nh_spot){c->plot.left, y}, (nh_spot){right, y},
                    i ? NH_GRID_LINE : NH_AXIS_LINE);
        nh_svg_words(svg, (nh_spot){c->plot.left - 7, y + 4}, NH_TICK NH_RIGHT, 9, "%.6g",
                     i * step);
    }
    const slong stride = (slong)nh_tick_step((double)c->degrees, c->degrees > 99 ? 7 : 17);
    for (slong degree = 0; degree < c->degrees; degree += stride)
        nh_svg_words(svg, (nh_spot){place(c, (double)degree, 0).x, bottom + 16}, NH_TICK NH_CENTRED,
                     9, "%ld", degree);
    nh_svg_words(svg, (nh_spot){c->plot.left + c->plot.width / 2, bottom + 33}, NH_TICK NH_CENTRED,
                 9, "degree");
}

/* Where there are too many degrees for a bar each, evenly spaced ones stand for them. */
static void draw_bars(nh_text *svg, const chart *c)
{
    const slong stride = 1 + (c->degrees - 1) / MOST_BARS;
    const double slot = c->plot.width * (double)stride / (double)c->degrees;
    const double width = slot < 4 ? slot + 0.3 : 0.72 * slot;
    for (slong degree = 0; degree < c->degrees; degree += stride) {
        const nh_spot top = place(c, (double)degree, function_at(c, degree));
        nh_svg_rect(svg, (nh_box){top.x - width / 2, top.y, width, place(c, 0, 0).y - top.y},
                    "fill=\"" NH_MID_BLUE "\"");
    }
}

static void draw_values(nh_text *svg, const chart *c)
{
    if (c->plot.width / (double)c->degrees < 7 * (floor(log10(c->ceiling)) + 1) + 2 ||
        c->ceiling > 1e9)
        return;
    for (slong degree = 0; degree < c->degrees; degree++) {
        const nh_spot top = place(c, (double)degree, function_at(c, degree));
        nh_svg_words(svg, (nh_spot){top.x, top.y - 7}, "font-size=\"11\" " NH_CENTRED, 12, "%.0f",
                     function_at(c, degree));
    }
}

/* The stretches of the curve that lie within the plot. */
static void draw_curve(nh_text *svg, const chart *c)
{
    nh_spot curve[CURVE_POINTS];
    slong count = 0;
    for (slong i = 0; i <= CURVE_POINTS; i++) {
        const slong numerator = i * (c->degrees - 1);
        const double value = i < CURVE_POINTS ? polynomial_at(c, numerator, CURVE_POINTS - 1) : -1;
        if (value >= 0 && value <= c->ceiling) {
            curve[count++] = place(c, (double)numerator / (CURVE_POINTS - 1), value);
        } else if (count > 0) {
            nh_svg_path(svg, curve, count, false,
                        "fill=\"none\" stroke=\"" NH_ORANGE "\" stroke-width=\"2.2\"");
            count = 0;
        }
    }
    const slong regularity = c->known - 1;
    for (slong degree = regularity; degree < c->degrees && c->degrees <= 40; degree++)
        nh_svg_dot(svg, place(c, (double)degree, function_at(c, degree)), 3.2,
                   "fill=\"" NH_ORANGE "\"");
    const double x = place(c, (double)regularity - 0.5, 0).x;
    if (regularity > 0)
        nh_svg_line(svg, (nh_spot){x, c->plot.top}, (nh_spot){x, c->plot.top + c->plot.height},
                    NH_AXIS_LINE " stroke-dasharray=\"4 3\"");
}

void nh_draw_hilbert(nh_text *svg, nh_box box, const nh_result *result)
{
    const nh_structure *structure = &result->findings.structure;
    const slong known = nh_structure_last_degree(structure) + 1;
    chart c = {
        .values = _fmpz_vec_init(known), .known = known, .complete = nh_result_is_complete(result)};
    nh_hilbert_values(c.values, &structure->series, known);
    fmpq_poly_init(c.polynomial);
    if (c.complete)
        nh_hilbert_polynomial(c.polynomial, &structure->series);

    nh_text caption = {0};
    if (c.complete)
        nh_text_printf(&caption, "It meets its polynomial, in orange, from degree %ld on.",
                       known - 1);
    else
        nh_text_printf(&caption, "Known up to degree %ld only; no polynomial is claimed.",
                       known - 1);
    box = nh_svg_heading(svg, box, "Hilbert function", caption.data);
    nh_text_clear(&caption);

    c.plot = (nh_box){box.left + 44, box.top + 20, box.width - 44, box.height - 56};
    c.degrees = c.complete ? FLINT_MAX(known + 2 + known / 8, 6) : FLINT_MAX(known, 1);
    c.ceiling = 1;
    for (slong degree = 0; degree < c.degrees; degree++)
        c.ceiling = fmax(c.ceiling, function_at(&c, degree));
    c.ceiling *= 1.15;
    draw_axes(svg, &c);
    draw_bars(svg, &c);
    if (c.complete)
        draw_curve(svg, &c);
    draw_values(svg, &c);
    fmpq_poly_clear(c.polynomial);
    _fmpz_vec_clear(c.values, known);
}
