/* The staircase: flat, as cubes, or as a table of exponents where neither would be true to it. */
#include "write/picture/panels.h"

#include <math.h>

#include "monomial/spelling.h"

#define MOST_UNIT_CUBES 24 /* along one axis; beyond, cubes are merged between corners */
#define MOST_CUTS 64
#define MOST_LABELS 16
#define MOST_TABLE_ROWS 20
#define MOST_TABLE_COLUMNS 160

#define CORNER_DOT "fill=\"" NH_ORANGE "\" stroke=\"white\" stroke-width=\"1.5\""
#define CORNER_LABEL "font-size=\"13\" font-weight=\"bold\" "
#define AXIS_NAME "font-size=\"14\" font-style=\"italic\" "

typedef struct {
    const nh_strings *names, *corners;
    const nh_exp *exponents; /* a row for each corner */

    slong *axes, naxes;   /* the variables that are drawn */
    slong *shown, nshown; /* the corners that lie in those variables */
} staircase;

static slong exponent(const staircase *s, slong corner, slong axis)
{
    return axis < s->naxes ? s->exponents[s->shown[corner] * s->names->count + s->axes[axis]] : 0;
}

static const char *axis_name(const staircase *s, slong axis)
{
    return s->names->items[s->axes[axis]];
}

/* Past three variables, nothing is lost by leaving out those that are corners themselves, or that
 * no corner has. Lists the two sorts in `left_out`. */
static void choose_axes(staircase *s, nh_text left_out[2])
{
    const slong nvars = s->names->count;

    bool *hidden = NH_NEW(bool, s->corners->count);
    for (slong i = 0; i < nvars; i++) {
        slong uses = 0, itself = -1;
        for (slong k = 0; k < s->corners->count; k++) {
            uses += s->exponents[k * nvars + i] > 0;
            if (strcmp(s->corners->items[k], s->names->items[i]) == 0)
                itself = k;
        }
        const bool needed = nvars <= 3 || s->naxes + (nvars - i) <= 2;
        if (needed || (uses > 0 && itself < 0)) {
            s->axes[s->naxes++] = i;
            continue;
        }
        if (itself >= 0)
            hidden[itself] = true;
        nh_text *list = &left_out[itself < 0];
        nh_text_printf(list, "%s%s", list->length ? ", " : "", s->names->items[i]);
    }
    for (slong k = 0; k < s->corners->count; k++)
        if (!hidden[k])
            s->shown[s->nshown++] = k;
    nh_free(hidden);
}

/* How far an axis is drawn: past every corner, and further where the staircase has no end. */
static slong extent(const staircase *s, slong axis, bool *endless)
{
    slong most = 0;
    *endless = true;
    for (slong k = 0; k < s->nshown; k++) {
        most = FLINT_MAX(most, exponent(s, k, axis));
        if (exponent(s, k, axis) == exponent(s, k, 0) + exponent(s, k, 1) + exponent(s, k, 2))
            *endless = false;
    }
    return most + (*endless ? 2 + most / 8 : 0);
}

static void mark_corner(nh_text *svg, const staircase *s, slong corner, nh_spot at, bool leftward)
{
    const nh_spot label = {at.x + (leftward ? -8 : 8), at.y - 6};
    const char *text = s->corners->items[s->shown[corner]];
    nh_svg_dot(svg, at, s->nshown > MOST_LABELS ? 3.5 : 5.5, CORNER_DOT);
    if (s->nshown > MOST_LABELS)
        return;
    nh_text_printf(svg, "<g " CORNER_LABEL "%s>\n", leftward ? NH_RIGHT : "");
    nh_svg_monomial(svg, label, "stroke=\"white\" stroke-width=\"3.5\" stroke-linejoin=\"round\"",
                    text);
    nh_svg_monomial(svg, label, "fill=\"" NH_ORANGE "\"", text);
    nh_text_add(svg, "</g>\n");
}

/* A monomial is the cell whose lower left point has its exponents. */
typedef struct {
    nh_spot origin, cell;
    slong cells[2];
} grid;

static nh_spot on_grid(const grid *g, double a, double b)
{
    return (nh_spot){g->origin.x + a * g->cell.x, g->origin.y - b * g->cell.y};
}

static void fill_standard(nh_text *svg, const staircase *s, const grid *g)
{
    nh_spot *outline = NH_NEW(nh_spot, 2 * s->nshown + 4);
    slong count = 0, height = g->cells[1];
    outline[count++] = on_grid(g, 0, (double)height);
    for (;;) {
        slong next = -1;
        for (slong k = 0; k < s->nshown; k++)
            if (exponent(s, k, 1) < height &&
                (next < 0 || exponent(s, k, 0) < exponent(s, next, 0)))
                next = k;
        const double across = (double)(next < 0 ? g->cells[0] : exponent(s, next, 0));
        outline[count++] = on_grid(g, across, (double)height);
        height = next < 0 ? 0 : exponent(s, next, 1);
        outline[count++] = on_grid(g, across, (double)height);
        if (height == 0)
            break;
    }
    outline[count++] = on_grid(g, 0, 0);
    nh_svg_path(svg, outline, count, true, "fill=\"" NH_MID_BLUE "\"");
    nh_free(outline);
}

static void rule_grid(nh_text *svg, const grid *g)
{
    const double across = (double)g->cells[0], up = (double)g->cells[1];
    for (slong a = 1; a < g->cells[0] && g->cell.x >= 4; a++)
        nh_svg_line(svg, on_grid(g, (double)a, 0), on_grid(g, (double)a, up), "stroke=\"white\"");
    for (slong b = 1; b < g->cells[1] && g->cell.y >= 4; b++)
        nh_svg_line(svg, on_grid(g, 0, (double)b), on_grid(g, across, (double)b),
                    "stroke=\"white\"");
    const slong step_a = (slong)nh_tick_step(across, across * g->cell.x / (across > 99 ? 48 : 22));
    const slong step_b = (slong)nh_tick_step(up, up * g->cell.y / 18);
    for (slong a = 0; a < g->cells[0]; a += step_a)
        nh_svg_words(svg, (nh_spot){on_grid(g, (double)a + 0.5, 0).x, g->origin.y + 16},
                     NH_TICK NH_CENTRED, 9, "%ld", a);
    for (slong b = 0; b < g->cells[1] && up > 1; b += step_b)
        nh_svg_words(svg, (nh_spot){g->origin.x - 7, on_grid(g, 0, (double)b + 0.5).y + 4},
                     NH_TICK NH_RIGHT, 9, "%ld", b);
}

static void draw_flat(nh_text *svg, nh_box box, const staircase *s)
{
    const nh_spot room = {box.width - 80, box.height - 56};
    bool endless[2] = {false, false};
    grid g = {.cells = {extent(s, 0, &endless[0]), s->naxes > 1 ? extent(s, 1, &endless[1]) : 1}};
    for (int axis = 0; axis < s->naxes; axis++)
        g.cells[axis] = FLINT_MAX(g.cells[axis] + (endless[axis] ? 0 : 2 + g.cells[axis] / 8), 5);
    g.cell = (nh_spot){room.x / (double)g.cells[0], fmin(room.y / (double)g.cells[1], 64)};
    /* Square cells, unless that would make them too small to see. */
    const double square = fmin(g.cell.x, g.cell.y);
    if (square >= 12) {
        g.cell = (nh_spot){square, square};
        g.cells[0] = (slong)(room.x / square + 1e-9);
        g.cells[1] = s->naxes > 1 ? (slong)(room.y / square + 1e-9) : 1;
    }
    g.origin = (nh_spot){box.left + 40, box.top + 20 + (s->naxes > 1 ? room.y : room.y / 2)};
    const nh_spot end = on_grid(&g, (double)g.cells[0], (double)g.cells[1]);

    nh_svg_rect(svg, (nh_box){g.origin.x, end.y, end.x - g.origin.x, g.origin.y - end.y},
                "fill=\"#eceff2\"");
    fill_standard(svg, s, &g);
    rule_grid(svg, &g);
    nh_svg_path(svg, (nh_spot[]){{g.origin.x, end.y}, g.origin, {end.x, g.origin.y}}, 3, false,
                "fill=\"none\" " NH_AXIS_LINE);
    nh_svg_words(svg, (nh_spot){end.x + 8, g.origin.y + 4}, AXIS_NAME, 6, "%s", axis_name(s, 0));
    if (s->naxes > 1)
        nh_svg_words(svg, (nh_spot){g.origin.x, end.y - 9}, AXIS_NAME NH_CENTRED, 12, "%s",
                     axis_name(s, 1));
    for (slong k = 0; k < s->nshown; k++) {
        const nh_spot at =
            on_grid(&g, (double)exponent(s, k, 0) + 0.5, (double)exponent(s, k, 1) + 0.5);
        mark_corner(svg, s, k, at, false);
    }
}

/* The solid is cut into blocks by planes across each axis. */
typedef struct {
    slong cuts[3][MOST_CUTS + 1], blocks[3];
    bool endless[3];
    double unit[3];
    nh_spot origin;
} solid;

static bool cut_axis(solid *body, const staircase *s, int axis)
{
    const slong end = extent(s, axis, &body->endless[axis]);
    slong *cuts = body->cuts[axis], count = 0;
    for (; cuts[count] < end && count < MOST_CUTS; count++) {
        cuts[count + 1] = end <= MOST_UNIT_CUBES ? count + 1 : end;
        for (slong k = 0; k < s->nshown; k++)
            if (exponent(s, k, axis) > cuts[count])
                cuts[count + 1] = FLINT_MIN(cuts[count + 1], exponent(s, k, axis));
    }
    body->blocks[axis] = count;
    body->unit[axis] = fmin(1, MOST_UNIT_CUBES / (double)end);
    return cuts[count] == end;
}

/* Isometric: the first axis comes to the left, the second to the right, and the third goes up. */
static nh_spot project(const solid *body, const double point[3])
{
    const double a = point[0] * body->unit[0], b = point[1] * body->unit[1];
    return (nh_spot){body->origin.x + (b - a) * sqrt(0.75),
                     body->origin.y + (a + b) / 2 - point[2] * body->unit[2]};
}

static bool is_standard(const staircase *s, const solid *body, const slong block[3])
{
    for (slong k = 0; k < s->nshown; k++)
        if (exponent(s, k, 0) <= body->cuts[0][block[0]] &&
            exponent(s, k, 1) <= body->cuts[1][block[1]] &&
            exponent(s, k, 2) <= body->cuts[2][block[2]])
            return false;
    return true;
}

/* The faces that look along one axis. Seen from this side, no face of a staircase hides another. */
static void draw_faces(nh_text *svg, const staircase *s, const solid *body, int axis)
{
    static const char *const shades[] = {"fill=\"" NH_MID_BLUE "\"", "fill=\"#5a8fcb\"",
                                         "fill=\"" NH_PALE_BLUE "\""};
    const int u = (axis + 1) % 3, v = (axis + 2) % 3;
    slong block[3];
    for (block[u] = 0; block[u] < body->blocks[u]; block[u]++) {
        for (block[v] = 0; block[v] < body->blocks[v]; block[v]++) {
            block[axis] = 0;
            while (block[axis] < body->blocks[axis] && is_standard(s, body, block))
                block[axis]++;
            if (block[axis] == 0)
                continue;
            nh_spot face[4];
            for (int i = 0; i < 4; i++) {
                double point[3];
                point[axis] = (double)body->cuts[axis][block[axis]];
                point[u] = (double)body->cuts[u][block[u] + (i == 1 || i == 2)];
                point[v] = (double)body->cuts[v][block[v] + (i >= 2)];
                face[i] = project(body, point);
            }
            const bool cut_off = body->endless[axis] && block[axis] == body->blocks[axis];
            nh_svg_path(svg, face, 4, true,
                        cut_off ? "fill=\"white\" stroke-dasharray=\"3 2\"" : shades[axis]);
        }
    }
}

static void draw_solid(nh_text *svg, nh_box box, const staircase *s, solid *body)
{
    double length[3];
    for (int axis = 0; axis < 3; axis++)
        length[axis] = body->unit[axis] * (double)body->cuts[axis][body->blocks[axis]];
    double reach = 0; /* of the solid and the axes, down the page */
    for (slong i = 0; i < body->blocks[0]; i++)
        for (slong j = 0; j < body->blocks[1]; j++)
            if (is_standard(s, body, (slong[]){i, j, 0}))
                reach = fmax(reach, (body->unit[0] * (double)body->cuts[0][i + 1] +
                                     body->unit[1] * (double)body->cuts[1][j + 1]) /
                                        2);
    const double scale = fmin(fmin((box.width - 130) / ((length[0] + length[1]) * sqrt(0.75)),
                                   (box.height - 70) / (length[2] + reach)),
                              64);
    body->origin =
        (nh_spot){box.left + box.width / 2 + scale * (length[0] - length[1]) * sqrt(0.75) / 2,
                  box.top + box.height / 2 + 10 + scale * (length[2] - reach) / 2};
    for (int axis = 0; axis < 3; axis++)
        body->unit[axis] *= scale;

    for (int axis = 0; axis < 3; axis++) {
        double tip[3] = {0};
        tip[axis] = (scale * length[axis] + (axis == 2 ? 30 : 44)) / body->unit[axis];
        const nh_spot end = project(body, tip);
        nh_svg_line(svg, body->origin, end, NH_AXIS_LINE);
        nh_svg_words(svg, (nh_spot){end.x, end.y + (axis == 2 ? -6 : 16)}, AXIS_NAME NH_CENTRED, 8,
                     "%s", axis_name(s, axis));
    }
    nh_text_add(svg, "<g stroke=\"#24507f\" stroke-width=\"0.7\" stroke-linejoin=\"round\">\n");
    for (int axis = 0; axis < 3; axis++)
        draw_faces(svg, s, body, axis);
    nh_text_add(svg, "</g>\n");
    for (slong k = 0; k < s->nshown; k++) {
        const nh_spot at =
            project(body, (double[]){(double)exponent(s, k, 0), (double)exponent(s, k, 1),
                                     (double)exponent(s, k, 2)});
        mark_corner(svg, s, k, at, at.x < body->origin.x - 1);
    }
}

static void draw_table(nh_text *svg, nh_box box, const staircase *s)
{
    static const char *const shades[] = {"fill=\"" NH_WASH "\"", "fill=\"" NH_PALE_BLUE "\"",
                                         "fill=\"" NH_MID_BLUE "\"", "fill=\"#5a8fcb\""};
    const slong rows = FLINT_MIN(s->naxes, MOST_TABLE_ROWS);
    const slong columns = FLINT_MIN(s->nshown, MOST_TABLE_COLUMNS);
    const nh_spot cell = {fmin((box.width - 60) / (double)columns, 36),
                          fmin((box.height - 64) / (double)rows, 36)};
    const double left = box.left + 50, top = box.top + 22, gap = cell.x > 6 ? 1 : 0;
    for (slong i = 0; i < rows; i++)
        nh_svg_words(svg, (nh_spot){left - 8, top + ((double)i + 0.5) * cell.y + 4},
                     "font-size=\"12\" font-style=\"italic\" " NH_RIGHT, 6, "%s", axis_name(s, i));
    nh_svg_words(svg, (nh_spot){left - 8, top - 8}, NH_TICK NH_RIGHT, 6, "degree");
    double free_from = 0;
    for (slong k = 0, last_degree = 0; k < columns; k++) {
        const double x = left + (double)k * cell.x;
        slong degree = 0;
        for (slong i = 0; i < s->naxes; i++)
            degree += exponent(s, k, i);
        for (slong i = 0; i < rows; i++) {
            const slong power = exponent(s, k, i);
            const double y = top + (double)i * cell.y;
            nh_svg_rect(svg, (nh_box){x, y, cell.x - gap, cell.y - 1}, shades[FLINT_MIN(power, 3)]);
            if (power > 0 && cell.x >= (power < 10 ? 9 : 24))
                nh_svg_words(svg, (nh_spot){x + cell.x / 2 - 0.5, y + cell.y / 2 + 3.5},
                             "font-size=\"11\" " NH_CENTRED, 7, "%ld", power);
        }
        if (degree != last_degree)
            nh_svg_line(svg, (nh_spot){x, top - (x >= free_from ? 18 : 0)},
                        (nh_spot){x, top + (double)rows * cell.y - 1}, "stroke=\"" NH_ORANGE "\"");
        if (degree != last_degree && x >= free_from) {
            nh_svg_words(svg, (nh_spot){x + 3, top - 8}, NH_TICK, 7, "%ld", degree);
            free_from = x + (degree < 10 ? 11 : 20);
        }
        last_degree = degree;
    }
    if (rows < s->naxes || columns < s->nshown)
        nh_svg_words(svg, (nh_spot){left, top + (double)rows * cell.y + 16}, NH_TICK, 70,
                     "The first %ld of %ld corners and %ld of %ld variables.", columns, s->nshown,
                     rows, s->naxes);
}

static nh_box draw_heading(nh_text *svg, nh_box box, const nh_result *result, bool drawn,
                           bool cut_off)
{

    nh_text caption = {0};
    if (!nh_result_is_complete(result))
        nh_text_printf(&caption, "Known up to degree %ld only; more corners may follow.",
                       nh_structure_last_degree(&result->findings.structure));
    else if (!drawn)
        nh_text_add(&caption, "A column of exponents for each corner; darker is higher.");
    else if (cut_off)
        nh_text_add(&caption, "Standard monomials in blue; they go on past a white face.");
    else
        nh_text_add(&caption, "Standard monomials in blue, g-corners in orange.");
    box = nh_svg_heading(svg, box, drawn ? "Staircase" : "g-corners", caption.data);
    nh_text_clear(&caption);
    return box;
}

void nh_draw_staircase(nh_text *svg, nh_box box, const nh_result *result)
{
    const nh_monomials *corners = &result->findings.structure.corners;
    nh_strings spelled = nh_spell_monomials(corners, result->variables.items);
    staircase s = {.names = &result->variables, .corners = &spelled, .exponents = corners->exps};
    s.axes = NH_NEW(slong, s.names->count);
    s.shown = NH_NEW(slong, s.corners->count);

    nh_text left_out[2] = {{0}};
    choose_axes(&s, left_out);
    for (int sort = 1; sort >= 0; sort--) {
        if (left_out[sort].length > 0) {
            nh_svg_words(svg, (nh_spot){box.left, box.top + box.height - 2}, NH_TICK, 76,
                         "Not drawn, being %s: %s", sort ? "in no corner" : "corners themselves",
                         left_out[sort].data);
            box.height -= 16;
        }
        nh_text_clear(&left_out[sort]);
    }

    solid body = {0};
    const bool cubes =
        s.naxes == 3 && cut_axis(&body, &s, 0) && cut_axis(&body, &s, 1) && cut_axis(&body, &s, 2);
    box = draw_heading(svg, box, result, s.naxes <= 2 || cubes,
                       cubes && (body.endless[0] || body.endless[1] || body.endless[2]));
    if (s.naxes <= 2)
        draw_flat(svg, box, &s);
    else if (cubes)
        draw_solid(svg, box, &s, &body);
    else
        draw_table(svg, box, &s);
    nh_strings_clear(&spelled);
    nh_free(s.axes);
    nh_free(s.shown);
}
