#include "write/svg.h"

#include "write/picture/canvas.h"

#define WIDTH 960
#define MARGIN 28
#define PANELS_TOP 92
#define PANEL_HEIGHT 380
#define SPECTRA_HEIGHT 330

static void draw_title(nh_text *svg, const nh_report *report)
{
    const nh_json *keys = report->keys;
    const nh_json *dimension = nh_json_get(keys, "dimension"),
                  *exact = nh_json_get(keys, "exact_point");
    const nh_json *point = exact ? exact : nh_json_get(keys, "point");
    const char *evidence = nh_report_find_row(report, "evidence");
    nh_text place = {0};
    for (slong i = 0; point && i < point->count; i++)
        nh_text_printf(&place, "%s%s", i ? ", " : " at (", point->items[i]->text);
    nh_text_add(&place, place.length ? ")" : "");

    const nh_spot at = {MARGIN, 40};
    const char *style = "font-size=\"19\" font-weight=\"bold\"";
    if (dimension)
        nh_svg_words(svg, at, style, 72, "Dimension %s and multiplicity %s%s", dimension->text,
                     nh_json_get(keys, "multiplicity")->text, place.data);
    else
        nh_svg_words(svg, at, style, 72, "Partial result%s", place.data);
    nh_svg_words(svg, (nh_spot){MARGIN, 62}, "font-size=\"13\" fill=\"" NH_MUTED "\"", 130, "%s",
                 evidence ? evidence : "");
    nh_svg_line(svg, (nh_spot){MARGIN, 76}, (nh_spot){WIDTH - MARGIN, 76}, NH_GRID_LINE);
    nh_text_clear(&place);
}

nh_status nh_write_svg(nh_text *text, nh_env *env, const nh_report *report)
{
    const nh_json *keys = report->keys;
    /* A result that was read from a file has no rows, and its keys are not to be relied on. */
    const nh_json *variables = nh_json_get(keys, "variables");
    if (!nh_report_find_row(report, "g-corners") || !variables || variables->count == 0 ||
        !nh_json_get(keys, "hilbert_function"))
        return nh_fail(env, NH_EINPUT, "this result has no corners, so there is nothing to draw");
    const bool spectra = report->spectra && report->spectra->count > 0;
    const int below = PANELS_TOP + PANEL_HEIGHT + 20;
    const int height = below + (spectra ? SPECTRA_HEIGHT : 10) + 20;
    const double half = (WIDTH - 3 * MARGIN) / 2.0;

    nh_text_printf(text,
                   "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                   "viewBox=\"0 0 %d %d\" font-family=\"Helvetica, Arial, sans-serif\" "
                   "fill=\"" NH_INK "\">\n<title>The local structure at a point</title>\n",
                   WIDTH, height, WIDTH, height);
    nh_svg_rect(text, (nh_box){0, 0, WIDTH, height}, "fill=\"white\"");
    draw_title(text, report);
    nh_draw_staircase(text, (nh_box){MARGIN, PANELS_TOP, half, PANEL_HEIGHT}, keys);
    nh_draw_hilbert(text, (nh_box){2 * MARGIN + half, PANELS_TOP, half, PANEL_HEIGHT}, keys);
    if (spectra)
        nh_draw_spectra(text, (nh_box){MARGIN, below, WIDTH - 2 * MARGIN, SPECTRA_HEIGHT},
                        report->spectra);
    else
        nh_svg_words(text, (nh_spot){MARGIN, below + 8}, NH_TICK, 80,
                     "No singular values were recorded for this result.");
    nh_text_add(text, "</svg>\n");
    return NH_OK;
}
