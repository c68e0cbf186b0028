#include "write/svg.h"

#include "write/picture/panels.h"
#include "write/wording.h"

#define MARGIN 28
#define PANEL_WIDTH 438
#define WIDTH (2 * PANEL_WIDTH + 3 * MARGIN)
#define PANELS_TOP 92
#define PANEL_HEIGHT 380
#define SPECTRA_HEIGHT 330

static void draw_title(nh_text *svg, const nh_result *result)
{
    const nh_structure *structure = &result->findings.structure;
    nh_text title = {0}, evidence = {0};
    if (nh_result_is_complete(result)) {
        nh_text_printf(&title, "Dimension %ld and multiplicity ", structure->dimension);
        nh_text_add_fmpz(&title, structure->multiplicity);
    } else {
        nh_text_add(&title, "Partial result");
    }
    nh_text_add(&title, " at (");
    nh_strings_join(&title,
                    result->point.exact.items ? &result->point.exact : &result->point.given);
    if (result->findings.support.known)
        nh_write_evidence(&evidence, result);
    nh_svg_words(svg, (nh_spot){MARGIN, 40}, "font-size=\"19\" font-weight=\"bold\"", 72, "%s)",
                 title.data);
    nh_svg_words(svg, (nh_spot){MARGIN, 62}, "font-size=\"13\" fill=\"" NH_MUTED "\"", 130, "%s",
                 nh_text_string(&evidence));
    nh_svg_line(svg, (nh_spot){MARGIN, 76}, (nh_spot){WIDTH - MARGIN, 76}, NH_GRID_LINE);
    nh_text_clear(&title);
    nh_text_clear(&evidence);
}

static void begin_picture(nh_text *svg, int width, int height, const char *title)
{
    nh_text_printf(svg,
                   "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                   "viewBox=\"0 0 %d %d\" font-family=\"Helvetica, Arial, sans-serif\" "
                   "fill=\"" NH_INK "\">\n<title>%s</title>\n",
                   width, height, width, height, title);
    nh_svg_rect(svg, (nh_box){0, 0, width, height}, "fill=\"white\"");
}

static bool can_be_drawn(const nh_result *result)
{
    return !result->saved && result->findings.structure.has_corners && result->variables.count > 0;
}

bool nh_write_svg_panel(nh_text *text, const nh_result *result, const char *panel)
{
    const bool staircase = strcmp(panel, "staircase") == 0;
    if (!can_be_drawn(result) || (!staircase && strcmp(panel, "hilbert") != 0))
        return false;
    begin_picture(text, PANEL_WIDTH + MARGIN, PANEL_HEIGHT + MARGIN,
                  staircase ? "The staircase" : "The Hilbert function");
    const nh_box box = {MARGIN / 2.0, MARGIN / 2.0, PANEL_WIDTH, PANEL_HEIGHT};
    (staircase ? nh_draw_staircase : nh_draw_hilbert)(text, box, result);
    nh_text_add(text, "</svg>\n");
    return true;
}

bool nh_write_svg(nh_text *text, const nh_result *result)
{
    const nh_findings *findings = &result->findings;
    if (!can_be_drawn(result))
        return false;
    const bool spectra = findings->spectra && findings->spectra->count > 0;
    const int below = PANELS_TOP + PANEL_HEIGHT + 20;
    const int height = below + (spectra ? SPECTRA_HEIGHT : 10) + 20;

    begin_picture(text, WIDTH, height, "The local structure at a point");
    draw_title(text, result);
    nh_draw_staircase(text, (nh_box){MARGIN, PANELS_TOP, PANEL_WIDTH, PANEL_HEIGHT}, result);
    nh_draw_hilbert(text, (nh_box){2 * MARGIN + PANEL_WIDTH, PANELS_TOP, PANEL_WIDTH, PANEL_HEIGHT},
                    result);
    if (spectra)
        nh_draw_spectra(text, (nh_box){MARGIN, below, WIDTH - 2 * MARGIN, SPECTRA_HEIGHT},
                        findings->spectra);
    else
        nh_svg_words(text, (nh_spot){MARGIN, below + 8}, NH_TICK, 80,
                     "No singular values were recorded for this result.");
    nh_text_add(text, "</svg>\n");
    return true;
}
