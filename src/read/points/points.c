/* A pass over a problem's points. It holds one point at a time. */
#include "read/points/points.h"

#include <math.h>

#include "read/points/pass.h"

struct nh_points {
    const nh_problem *problem;
    slong index;
    slong next_stretch;
    const nh_stretch *stretch; /* NULL between stretches */
    nh_place resume;           /* where the stretch goes on after this run */
    nh_point_scan scan;        /* its layout is NULL between runs */
};

slong nh_point_variable(nh_point_scan *scan, nh_place place)
{
    const nh_symbol *symbol = nh_scope_find_variable(scan->parser.scope, scan->parser.name);
    if (!symbol)
        nh_refuse(&scan->parser, place, "'%s' is not a variable of the system", scan->parser.name);
    return symbol ? symbol->value->variable : -1;
}

static void store(nh_point_scan *scan, slong variable, nh_expr *value, bool named, nh_place place)
{
    if (scan->count++ > 0 && scan->named != named)
        nh_refuse(&scan->parser, place, "name all of a point's coordinates, or none");
    scan->named = named;
    if (variable >= 0 && scan->coordinates[variable])
        nh_refuse(&scan->parser, place, "this point gives '%s' twice",
                  scan->problem->names[variable]);
    if (variable >= 0 && nh_ok(&scan->parser))
        scan->coordinates[variable] = value;
    else
        nh_expr_free(value);
}

void nh_set_coordinate(nh_point_scan *scan, slong variable, nh_expr *value, nh_place place)
{
    store(scan, variable, value, true, place);
}

void nh_push_coordinate(nh_point_scan *scan, nh_expr *value, nh_place place)
{
    store(scan, scan->count < scan->order_count ? scan->order[scan->count] : -1, value, false,
          place);
}

nh_expr *nh_parse_real_pair(nh_parser *parser)
{
    const nh_place place = nh_here(parser);
    nh_expr *real = nh_parse_real(parser);
    if (!nh_is_one_of(nh_peek(parser, 0), " \t+-"))
        nh_expected(parser, "a space and the imaginary part");
    return nh_complex(parser, place, real, nh_parse_real(parser));
}

nh_expr *nh_parse_cell(nh_point_scan *scan)
{
    nh_parser *parser = &scan->parser;
    nh_skip_blanks(parser);
    const nh_place place = nh_here(parser);
    const bool bracketed = nh_peek(parser, 0) == '(';
    nh_expr *value = nh_parse_expression(parser);
    if (value && bracketed && value->kind == NH_EXPR_DECIMAL && scan->problem->nvars > 1)
        nh_refuse(parser, place,
                  "a spreadsheet may mean a negative number by these brackets; write "
                  "the sign, or drop them");
    return value;
}

void nh_read_error_hint(nh_point_scan *scan)
{
    nh_parser *parser = &scan->parser;
    if (!nh_ok(parser))
        return;
    nh_expr *figure = nh_parse_real(parser);
    const double error = figure ? fabs(fmpq_get_d(figure->value)) : 0;
    scan->error_hint = isfinite(error) ? error : 0;
    nh_expr_free(figure);
    nh_forgive(parser);
}

void nh_skip_point_line(nh_point_scan *scan)
{
    nh_go(&scan->parser, scan->start);
    nh_next_line(&scan->parser);
}

nh_points *nh_points_open(const nh_problem *problem)
{
    nh_points *points = NH_NEW(nh_points, 1);
    points->problem = points->scan.problem = problem;
    points->scan.order = NH_NEW(slong, problem->nvars);
    points->scan.free = NH_NEW(bool, problem->nvars);
    return points;
}

void nh_points_close(nh_points *points)
{
    if (!points)
        return;
    nh_cursor_clear(&points->scan.parser.cursor);
    nh_free(points->scan.order);
    nh_free(points->scan.free);
    nh_free(points->scan.blocks);
    nh_free(points->scan.columns);
    nh_text_clear(&points->scan.header);
    nh_free(points);
}

static void reset_run(nh_point_scan *scan)
{
    const nh_reading *reading = scan->problem->reading;
    const bool own = !reading->replaced && reading->own_order;
    scan->order_count = own ? reading->own_count : scan->problem->nvars;
    for (slong i = 0; i < scan->order_count; i++)
        scan->order[i] = own ? reading->own_order[i] : i;
    scan->announced = -1;
    scan->row_line = 0;
    scan->seen = scan->depth = scan->block_count = scan->column_count = 0;
    scan->abandoned = scan->in_matrix = scan->continuable = false;
    scan->parser.shift = 0;
    scan->parser.multiline = false;
    scan->start = nh_here(&scan->parser);
}

static void choose_layout(nh_point_scan *scan)
{
    nh_skip_lines(&scan->parser);
    if (!nh_start_bertini_list(scan) && !nh_start_msolve_boxes(scan) &&
        !nh_start_singular_list(scan) && !nh_start_table(scan))
        scan->layout = &nh_printed_layout;
}

/* Narrows the cursor to the text after the stretch's next 'point:' or 'points:'. */
static void start_keyword_run(nh_points *points)
{
    nh_point_scan *scan = &points->scan;
    nh_parser *parser = &scan->parser;
    const bool directives = points->stretch->kind == NH_STRETCH_DIRECTIVES;
    while (nh_peek(parser, 0) != NH_END) {
        const nh_keyword keyword =
            !directives || nh_accept_directive(parser) ? nh_accept_keyword(parser) : NH_KEY_NONE;
        const nh_place start = nh_here(parser);
        if (directives)
            nh_next_line(parser);
        else
            nh_skip_section(parser);
        if (keyword != NH_KEY_POINT && keyword != NH_KEY_POINTS)
            continue;
        points->resume = nh_here(parser);
        parser->cursor.end = points->resume.offset;
        nh_go(parser, start);
        reset_run(scan);
        scan->continuable = true;
        if (keyword == NH_KEY_POINTS) {
            choose_layout(scan);
        } else {
            scan->layout = &nh_printed_layout;
            scan->announced = 1;
        }
        return;
    }
    points->stretch = NULL;
}

static bool read_evaluated(nh_point_scan *scan)
{
    const nh_expr_list *point = &scan->problem->reading->point;
    for (slong i = 0; scan->seen == 0 && i < point->count; i++)
        nh_push_coordinate(scan, nh_expr_share(point->items[i]), scan->start);
    return scan->seen == 0;
}

static const nh_layout evaluated_layout = {read_evaluated, nh_skip_point_line};

static void start_stretch(nh_points *points, nh_env *env)
{
    nh_reading *reading = points->problem->reading;
    const nh_stretch *stretch = &reading->stretches[points->next_stretch++];
    nh_point_scan *scan = &points->scan;
    nh_cursor_clear(&scan->parser.cursor);
    nh_parser_init(&scan->parser, env, stretch->source, &reading->scope, stretch->syntax);
    scan->parser.constant = true;
    scan->parser.cursor.end = stretch->end;
    nh_go(&scan->parser, stretch->start);
    if (stretch->kind == NH_STRETCH_NATIVE || stretch->kind == NH_STRETCH_DIRECTIVES) {
        points->stretch = stretch;
        points->resume = stretch->start;
        return;
    }
    reset_run(scan);
    scan->announced = stretch->announced;
    if (stretch->kind == NH_STRETCH_PRINTED)
        choose_layout(scan);
    else if (stretch->kind == NH_STRETCH_EVALUATED)
        scan->layout = &evaluated_layout;
    else
        scan->layout = stretch->kind == NH_STRETCH_PHC ? &nh_phc_layout : &nh_main_data_layout;
}

static bool find_run(nh_points *points, nh_env *env)
{
    nh_parser *parser = &points->scan.parser;
    while (!points->scan.layout && !parser->cursor.broken) {
        if (points->stretch) {
            parser->cursor.end = points->stretch->end;
            nh_go(parser, points->resume);
            start_keyword_run(points);
        } else if (points->next_stretch < points->problem->reading->stretch_count) {
            start_stretch(points, env);
        } else {
            return false;
        }
    }
    return !parser->cursor.broken;
}

static bool has_digits_around_a_comma(nh_point_scan *scan, slong end)
{
    nh_parser *parser = &scan->parser;
    const slong back = scan->start.offset - nh_here(parser).offset;
    bool found = false, point = false;
    for (slong at = back; at < back + FLINT_MIN(end - scan->start.offset, 1000); at++) {
        point |= nh_peek(parser, at) == '.';
        found |= nh_peek(parser, at) == ',' && nh_is_digit(nh_peek(parser, at - 1)) &&
                 nh_is_digit(nh_peek(parser, at + 1));
    }
    return found && !point;
}

/* Gives the free variables their values, and returns their names, or NULL. */
static char *settle_free(nh_point_scan *scan)
{
    nh_parser *parser = &scan->parser;
    nh_text names = {0};
    for (slong i = 0; i < scan->problem->nvars && nh_ok(parser); i++) {
        const nh_expr *given = scan->coordinates[i];
        if (!scan->free[i] && (given || !scan->by_rules))
            continue;
        nh_expr *value = nh_general_value(parser, i, scan->start);
        if (given && (given->kind != NH_EXPR_NUMBER || !fmpq_equal(given->value, value->value)))
            nh_refuse(parser, scan->start,
                      "expected a number, but '%s' is a variable, and not a free one",
                      scan->problem->names[i]);
        if (given)
            nh_expr_free(value);
        else
            scan->coordinates[i] = value;
        nh_text_printf(&names, "%s%s", names.length ? ", " : "", scan->problem->names[i]);
    }
    return names.length ? nh_text_take(&names) : NULL;
}

static void add_likely_cause(nh_text *cause, nh_point_scan *scan)
{
    const nh_reading *reading = scan->problem->reading;
    const slong surplus = scan->count - scan->order_count;
    if (surplus > 0 && has_digits_around_a_comma(scan, nh_here(&scan->parser).offset))
        nh_text_add(cause, "; if it has a decimal comma, write a decimal point");
    if (surplus > 0 && reading->set_variable)
        nh_text_printf(cause, "; --set gives '%s' a value, so leave its coordinate out",
                       reading->set_variable);
    else if (surplus == 1)
        nh_text_add(cause,
                    "; if a variable is in no equation, list them all with --vars; if the point is "
                    "projective, homogenize the equations and give --projective");
    else if (surplus < 0 && !reading->own_order && scan->count > 0)
        nh_text_printf(cause, "; if a name such as '%s' is a parameter, give it a value with --set",
                       scan->problem->names[0]);
}

static void check_complete(nh_point_scan *scan)
{
    nh_parser *parser = &scan->parser;
    const slong nvars = scan->problem->nvars;
    if (!scan->named && scan->count != scan->order_count) {
        nh_text cause = {0};
        add_likely_cause(&cause, scan);
        nh_refuse(parser, scan->start,
                  "this point has %ld coordinate%s, but there %s %ld variable%s%s", scan->count,
                  scan->count == 1 ? "" : "s", scan->order_count == 1 ? "is" : "are",
                  scan->order_count, scan->order_count == 1 ? "" : "s", nh_text_string(&cause));
        nh_text_clear(&cause);
    }
    for (slong i = 0; i < nvars && nh_ok(parser); i++)
        if (!scan->coordinates[i])
            nh_refuse(parser, scan->start, "this point gives no value for '%s'",
                      scan->problem->names[i]);
}

/* Ends the run. A list that stops short counts as one more point, which failed. */
static bool end_run(nh_point_scan *scan)
{
    nh_parser *parser = &scan->parser;
    scan->layout = NULL;
    if (scan->abandoned)
        return false;
    if (scan->seen < scan->announced && scan->continuable)
        nh_refuse(parser, scan->start, "expected the coordinates of a point");
    else if (scan->seen < scan->announced)
        nh_refuse(parser, nh_here(parser),
                  "the list announces %ld points but ends after %ld; was "
                  "it cut off?",
                  scan->announced, scan->seen);
    else if (scan->depth > 0)
        nh_refuse(parser, scan->outer, "this list of points is never closed; was it cut off?");
    return !nh_ok(parser);
}

static bool read_point(nh_point_scan *scan, nh_point *point)
{
    nh_parser *parser = &scan->parser;
    scan->coordinates = point->coordinates;
    scan->count = parser->nodes = parser->brackets = 0;
    scan->error_hint = parser->accuracy = 0;
    scan->named = scan->by_rules = false;
    memset(scan->free, 0, (size_t)point->nvars * sizeof *scan->free);
    const slong before = nh_here(parser).offset;
    bool garbled = false;
    if (!scan->abandoned && (scan->layout->read(scan) || !nh_ok(parser))) {
        scan->seen++;
        garbled = !nh_ok(parser);
        point->free_names = settle_free(scan);
        check_complete(scan);
    } else if (!end_run(scan)) {
        return false;
    }
    point->error_hint = fmax(scan->error_hint, parser->accuracy);
    if (parser->status == NH_EINPUT) {
        point->error = nh_copy_string(parser->env->message);
        nh_forgive(parser);
        parser->multiline = parser->spaced = false;
        if (garbled && !scan->abandoned)
            scan->layout->skip(scan);
        /* What cannot be got past, such as a comment that is never closed, ends the run. */
        scan->abandoned |=
            !nh_ok(parser) || (nh_here(parser).offset <= before && scan->block_count == 0);
        nh_forgive(parser);
    }
    return true;
}

static void drop_coordinates(nh_point *point)
{
    nh_point coordinates = {.nvars = point->nvars, .coordinates = point->coordinates};
    nh_point_clear(&coordinates);
    point->coordinates = NULL;
}

static void set_origin(nh_point *point)
{
    point->assumed = true;
    for (slong i = 0; i < point->nvars; i++)
        point->coordinates[i] = nh_expr_new(NH_EXPR_NUMBER, "the origin", 1, 1);
}

nh_status nh_points_next(nh_points *points, nh_env *env, nh_point *point, bool *found)
{
    const nh_problem *problem = points->problem;
    nh_parser *parser = &points->scan.parser;
    *point = (nh_point){.index = points->index + 1,
                        .nvars = problem->nvars,
                        .coordinates = NH_NEW(nh_expr *, problem->nvars)};
    *found = problem->reading->stretch_count == 0 && points->index == 0;
    if (*found)
        set_origin(point);
    parser->env = env;
    while (!*found && nh_ok(parser) && find_run(points, env))
        *found = read_point(&points->scan, point);
    if (!*found && parser->status == NH_EINPUT) { /* in a heading */
        point->error = nh_copy_string(env->message);
        points->scan.layout = NULL;
        *found = nh_forgive(parser);
    }
    const nh_status status = parser->cursor.broken ? nh_parser_finish(parser) : parser->status;
    *found &= status == NH_OK;
    if (!*found)
        nh_point_clear(point);
    else if (point->error)
        drop_coordinates(point);
    points->index += *found;
    return status;
}
