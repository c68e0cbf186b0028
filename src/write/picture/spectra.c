/* The singular values of each rank decision, on a logarithmic scale, and the gap between those
 * kept and those dropped. */
#include "write/picture/panels.h"

#include <math.h>

#define MOST_DECISIONS 120
#define MOST_DOTS 48 /* of one kind in one column; evenly spaced ones stand for more */
#define ZERO_ROW 30  /* below the axis, for values that count as exactly 0 */

#define KEPT_DOT "fill=\"" NH_BLUE "\" fill-opacity=\"0.85\""
#define DROPPED_DOT "fill=\"white\" stroke=\"" NH_ORANGE "\" stroke-width=\"1.4\""
#define NOISE_LINE "stroke=\"" NH_MUTED "\" stroke-dasharray=\"3 2\""
#define GAP_BAR "fill=\"" NH_PALE_BLUE "\" fill-opacity=\"0.6\""

typedef struct {
    nh_box plot;
    double low, high, slot;
} chart;

/* To three digits, so that the last bits of a logarithm do not show in the picture. */
static double rounded(double value)
{
    char digits[32];
    (void)snprintf(digits, sizeof digits, "%.3g", value);
    return isfinite(value) ? strtod(digits, NULL) : -HUGE_VAL;
}

static double value_at(const nh_spectrum *d, slong i)
{
    return i < d->count ? rounded(d->values[i]) : -HUGE_VAL;
}

static double height_of(const chart *c, double value)
{
    if (!isfinite(value))
        return c->plot.top + c->plot.height + ZERO_ROW / 2.0;
    return c->plot.top + c->plot.height * (c->high - value) / (c->high - c->low);
}

static void fit(chart *c, const nh_spectrum *d)
{
    for (slong i = -1; i < d->count; i++) {
        const double value = i < 0 ? rounded(d->noise) : value_at(d, i);
        if (isfinite(value)) {
            c->low = fmin(c->low, value);
            c->high = fmax(c->high, value);
        }
    }
}

static void draw_axes(nh_text *svg, const chart *c)
{
    const double left = c->plot.left, right = left + c->plot.width;
    const double step = nh_tick_step(c->high - c->low, 9), zero = height_of(c, -HUGE_VAL);
    for (slong i = (slong)ceil(c->low / step); (double)i * step <= c->high; i++) {
        const double y = height_of(c, (double)i * step);
        nh_svg_line(svg, (nh_spot){left, y}, (nh_spot){right, y}, NH_GRID_LINE);
        nh_svg_words(svg, (nh_spot){left - 7, y + 4}, NH_TICK NH_RIGHT, 9, "%ld", i * (slong)step);
    }
    nh_svg_rect(svg, (nh_box){left, zero - 9, c->plot.width, 18}, "fill=\"" NH_WASH "\"");
    nh_svg_words(svg, (nh_spot){left - 7, zero + 4}, NH_TICK NH_RIGHT, 9, "zero");
    nh_svg_words(svg, (nh_spot){left - 7, c->plot.top - 6}, NH_TICK NH_RIGHT, 9, "log₂ σ");
    nh_svg_words(svg, (nh_spot){left - 7, zero + 26}, NH_TICK NH_RIGHT, 9, "degree");
    if (c->slot >= 26)
        nh_svg_words(svg, (nh_spot){left - 7, zero + 42}, NH_TICK NH_RIGHT, 9, "rank");
}

static void draw_dots(nh_text *svg, const chart *c, const nh_spectrum *d, double x, bool kept)
{
    const slong first = kept ? 0 : d->rank, count = kept ? d->rank : d->count - d->rank;
    const slong dots = FLINT_MIN(count, MOST_DOTS);
    const double spread = fmin(fmin(0.6 * c->slot, 84), 8 * (double)(dots - 1));
    for (slong i = 0; i < dots; i++) {
        const double along = dots > 1 ? (double)i / (double)(dots - 1) : 0;
        const double value = value_at(d, first + lround(along * (double)(count - 1)));
        nh_svg_dot(svg, (nh_spot){x + (along - 0.5) * spread, height_of(c, value)},
                   c->slot < 14 || dots > 12 ? 2.2 : 3.2, kept ? KEPT_DOT : DROPPED_DOT);
    }
}

static void draw_decision(nh_text *svg, const chart *c, const nh_spectrum *d, double x)
{
    const double half = fmin(0.38 * c->slot, 48);
    const double below = fmax(value_at(d, d->rank), rounded(d->noise));
    if (d->rank > 0 && isfinite(below)) {
        const double least = value_at(d, d->rank - 1);
        const double top = height_of(c, least), bottom = height_of(c, below);
        nh_svg_rect(svg, (nh_box){x - half, top, 2 * half, fmax(bottom - top, 0)}, GAP_BAR);
        if (c->slot >= 30 && bottom - top > 22)
            nh_svg_words(svg, (nh_spot){x, (top + bottom) / 2 + 4},
                         "font-size=\"11\" fill=\"" NH_BLUE "\" " NH_CENTRED, 12, "%ld%s",
                         (slong)(least - below), c->slot >= 64 ? " bits" : "");
    }
    if (isfinite(rounded(d->noise)))
        nh_svg_line(svg, (nh_spot){x - half, height_of(c, rounded(d->noise))},
                    (nh_spot){x + half, height_of(c, rounded(d->noise))}, NOISE_LINE);
    draw_dots(svg, c, d, x, true);
    draw_dots(svg, c, d, x, false);
    if (d->count == 0) /* the matrix is zero */
        nh_svg_dot(svg, (nh_spot){x, height_of(c, -HUGE_VAL)}, 3.2, DROPPED_DOT);
}

static void draw_legend(nh_text *svg, nh_spot at)
{
    nh_svg_dot(svg, (nh_spot){at.x, at.y - 4}, 3.2, KEPT_DOT);
    nh_svg_dot(svg, (nh_spot){at.x + 56, at.y - 4}, 3.2, DROPPED_DOT);
    nh_svg_line(svg, (nh_spot){at.x + 126, at.y - 4}, (nh_spot){at.x + 140, at.y - 4}, NOISE_LINE);
    nh_svg_rect(svg, (nh_box){at.x + 194, at.y - 10, 12, 12}, GAP_BAR);
    nh_svg_words(svg, (nh_spot){at.x + 9, at.y}, NH_TICK, 20, "kept");
    nh_svg_words(svg, (nh_spot){at.x + 65, at.y}, NH_TICK, 20, "dropped");
    nh_svg_words(svg, (nh_spot){at.x + 146, at.y}, NH_TICK, 20, "noise");
    nh_svg_words(svg, (nh_spot){at.x + 212, at.y}, NH_TICK, 20, "gap in bits");
}

void nh_draw_spectra(nh_text *svg, nh_box box, const nh_spectra *spectra)
{
    const slong count = FLINT_MIN(spectra->count, MOST_DECISIONS);
    nh_text caption = {0};
    nh_text_add(&caption,
                "A column for each rank decision; values below the noise are drawn on it");
    if (count < spectra->count)
        nh_text_printf(&caption, "; the first %ld", count);
    nh_text_add(&caption, ".");
    draw_legend(svg, (nh_spot){box.left + box.width - 272, box.top + 33});
    box = nh_svg_heading(svg, box, "Singular values", caption.data);
    nh_text_clear(&caption);

    chart c = {.plot = {box.left + 52, box.top + 16, box.width - 52, box.height - 48 - ZERO_ROW}};
    c.slot = c.plot.width / (double)count;
    for (slong i = 0; i < count; i++)
        fit(&c, spectra->items + i);
    const double margin = 0.05 * (c.high - c.low) + 1;
    c.low -= margin;
    c.high += margin;
    draw_axes(svg, &c);
    const double zero = height_of(&c, -HUGE_VAL);
    for (slong i = 0; i < count; i++) {
        const nh_spectrum d = spectra->items[i];
        const double x = c.plot.left + ((double)i + 0.5) * c.slot;
        draw_decision(svg, &c, &d, x);
        if (i % (slong)ceil(22 / c.slot) == 0)
            nh_svg_words(svg, (nh_spot){x, zero + 26}, NH_TICK NH_CENTRED, 9, "%ld", d.degree);
        if (c.slot >= 26)
            nh_svg_words(svg, (nh_spot){x, zero + 42}, NH_TICK NH_CENTRED, 9, "%ld", d.rank);
    }
}
