#include "write/picture/canvas.h"

#include <math.h>

#define FAR_AWAY 1e6

/* To a tenth of a pixel. printf's %f would follow the calling program's locale. */
static void add_length(nh_text *svg, const char *before, double value, const char *after)
{
    const long tenths = lround(10 * fmax(-FAR_AWAY, fmin(value, FAR_AWAY)));
    nh_text_printf(svg, "%s%s%ld", before, tenths < 0 ? "-" : "", labs(tenths) / 10);
    if (tenths % 10 != 0)
        nh_text_printf(svg, ".%ld", labs(tenths) % 10);
    nh_text_add(svg, after);
}

void nh_svg_rect(nh_text *svg, nh_box box, const char *style)
{
    add_length(svg, "<rect x=\"", box.left, "\"");
    add_length(svg, " y=\"", box.top, "\"");
    add_length(svg, " width=\"", box.width, "\"");
    add_length(svg, " height=\"", box.height, "\"");
    nh_text_printf(svg, " %s/>\n", style);
}

void nh_svg_line(nh_text *svg, nh_spot from, nh_spot to, const char *style)
{
    nh_svg_path(svg, (nh_spot[]){from, to}, 2, false, style);
}

void nh_svg_dot(nh_text *svg, nh_spot centre, double radius, const char *style)
{
    add_length(svg, "<circle cx=\"", centre.x, "\"");
    add_length(svg, " cy=\"", centre.y, "\"");
    add_length(svg, " r=\"", radius, "\"");
    nh_text_printf(svg, " %s/>\n", style);
}

void nh_svg_path(nh_text *svg, const nh_spot *spots, slong count, bool closed, const char *style)
{
    nh_text_add(svg, "<path d=\"");
    for (slong i = 0; i < count; i++) {
        add_length(svg, i ? "L" : "M", spots[i].x, " ");
        add_length(svg, "", spots[i].y, "");
    }
    nh_text_printf(svg, "%s\" %s/>\n", closed ? "Z" : "", style);
}

static void add_escaped(nh_text *svg, const char *words, const char *end, slong most)
{
    for (slong shown = 0; words < end; shown++) {
        const int length = nh_utf8_length(words);
        const bool forbidden = length == 0 || (unsigned char)*words < ' ' ||
                               strncmp(words, "\xef\xbf\xbe", 3) == 0 ||
                               strncmp(words, "\xef\xbf\xbf", 3) == 0;
        if (shown == most) {
            nh_text_add(svg, "…");
            return;
        }
        if (forbidden)
            nh_text_add(svg, "?");
        else if (strchr("<>&\"'", *words))
            nh_text_printf(svg, "&#%d;", *words);
        else
            nh_text_add_bytes(svg, words, length);
        words += FLINT_MAX(length, 1);
    }
}

static void open_text(nh_text *svg, nh_spot at, const char *style)
{
    add_length(svg, "<text x=\"", at.x, "\"");
    add_length(svg, " y=\"", at.y, "\" ");
    nh_text_printf(svg, "%s>", style);
}

void nh_svg_words(nh_text *svg, nh_spot at, const char *style, slong most, const char *format, ...)
{
    nh_text words = {0};
    va_list arguments;
    va_start(arguments, format);
    nh_text_vprintf(&words, format, arguments);
    va_end(arguments);
    const char *start = nh_text_string(&words);
    open_text(svg, at, style);
    add_escaped(svg, start, start + words.length, most);
    nh_text_add(svg, "</text>\n");
    nh_text_clear(&words);
}

void nh_svg_monomial(nh_text *svg, nh_spot at, const char *style, const char *monomial)
{
    static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    static const char *const lowered[] = {"₀", "₁", "₂", "₃", "₄", "₅", "₆", "₇", "₈", "₉"};
    open_text(svg, at, style);
    while (*monomial) {
        const size_t length = strcspn(monomial, "*^");
        const bool indexed = length > 0 && strspn(monomial + 1, "0123456789") == length - 1;
        add_escaped(svg, monomial, monomial + (indexed ? 1 : length), 12);
        for (size_t i = 1; indexed && i < length; i++)
            nh_text_add(svg, lowered[monomial[i] - '0']);
        monomial += length;
        for (monomial += *monomial == '^'; *monomial >= '0' && *monomial <= '9'; monomial++)
            nh_text_add(svg, raised[*monomial - '0']);
        if (*monomial == '*') {
            nh_text_add(svg, indexed ? "" : " ");
            monomial++;
        }
    }
    nh_text_add(svg, "</text>\n");
}

nh_box nh_svg_heading(nh_text *svg, nh_box box, const char *title, const char *caption)
{
    const double taken = 52;
    nh_svg_words(svg, (nh_spot){box.left, box.top + 14}, "font-size=\"15\" font-weight=\"bold\"",
                 60, "%s", title);
    nh_svg_words(svg, (nh_spot){box.left, box.top + 33}, "font-size=\"12\" fill=\"" NH_MUTED "\"",
                 (slong)(box.width / 6.1), "%s", caption);
    return (nh_box){box.left, box.top + taken, box.width, box.height - taken};
}

double nh_tick_step(double span, double parts)
{
    double power = 1;
    while (span > 5 * power * parts)
        power *= 10;
    return span <= power * parts ? power : span <= 2 * power * parts ? 2 * power : 5 * power;
}
