/* msolve: its input, and the boxes in which it isolates real roots. */
#include "read/points/points.h"

void nh_read_msolve(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    nh_skip_lines(parser);
    nh_declare_list(reader);
    nh_accept(parser, ";");
    nh_skip_lines(parser);
    if (!nh_at_number(parser))
        nh_expected(parser, "the characteristic, on a line of its own");
    else if (!nh_line_is_of(parser, "0,;"))
        nh_refuse(parser, nh_here(parser),
                  "this system has positive characteristic; only characteristic 0 is supported");
    nh_next_line(parser);
    parser->multiline = true;
    for (nh_skip_blanks(parser); nh_peek(parser, 0) != NH_END; nh_skip_blanks(parser)) {
        nh_add_equation(reader, nh_parse_equation(parser));
        nh_skip_blanks(parser);
        if (nh_peek(parser, 0) != NH_END && !nh_accept_any(parser, ",|;"))
            nh_expected(parser, "an operator, or ',' before the next polynomial");
    }
}

static void read_end(fmpq_t end, nh_parser *parser)
{
    nh_expr *expr = nh_parse_expression(parser);
    fmpq_poly_t value;
    fmpq_poly_init(value);
    if (expr && nh_expr_get_fmpq_poly(value, expr))
        fmpq_poly_get_coeff_fmpq(end, value, 0);
    else if (expr)
        nh_refuse_at(parser, expr, "expected the end of an interval, as a fraction");
    fmpq_poly_clear(value);
    nh_expr_free(expr);
}

/* The middle of an interval, as a decimal with the digits that its width allows. */
static void round_to_width(nh_expr *middle, const fmpq_t width)
{
    const slong bits = (slong)fmpz_bits(fmpq_denref(width)) - (slong)fmpz_bits(fmpq_numref(width));
    const slong places = FLINT_MAX(bits * 3 / 10, 0);
    fmpz_t scale;
    fmpz_init_set_ui(scale, 10);
    fmpz_pow_ui(scale, scale, (ulong)places);
    fmpz *numerator = fmpq_numref(middle->value);
    fmpz_mul(numerator, numerator, scale);
    fmpz_tdiv_q(numerator, numerator, fmpq_denref(middle->value));
    middle->kind = NH_EXPR_DECIMAL;
    middle->digits = (slong)fmpz_sizeinbase(numerator, 10);
    middle->last_place = -places;
    fmpz_swap(fmpq_denref(middle->value), scale);
    fmpq_canonicalise(middle->value);
    fmpz_clear(scale);
}

static nh_expr *read_interval(nh_parser *parser)
{
    nh_expr *middle = nh_node(parser, NH_EXPR_NUMBER, nh_here(parser));
    fmpq_t low, high;
    fmpq_init(low);
    fmpq_init(high);
    nh_expect(parser, "[");
    read_end(low, parser);
    nh_expect(parser, ",");
    read_end(high, parser);
    nh_expect(parser, "]");
    fmpq_add(middle->value, low, high);
    fmpq_div_2exp(middle->value, middle->value, 1);
    fmpq_sub(high, high, low);
    if (!fmpq_is_zero(high))
        round_to_width(middle, high);
    fmpq_clear(low);
    fmpq_clear(high);
    return middle;
}

static bool read_box(nh_point_scan *scan)
{
    nh_parser *parser = &scan->parser;
    parser->multiline = true;
    nh_skip_blanks(parser);
    if (nh_peek(parser, 0) == ']')
        return false;
    scan->start = nh_here(parser);
    nh_expect(parser, "[");
    do {
        nh_push_coordinate(scan, read_interval(parser), nh_here(parser));
        nh_skip_blanks(parser);
    } while (nh_accept(parser, ","));
    nh_expect(parser, "]");
    nh_skip_blanks(parser);
    nh_accept(parser, ",");
    scan->abandoned = !nh_ok(parser);
    return true;
}

static const nh_layout box_layout = {read_box, nh_skip_point_line};

bool nh_start_msolve_boxes(nh_point_scan *scan)
{
    static const char *const opening[] = {"[", "0", ",", "[", "1", ",", "["};
    nh_parser *parser = &scan->parser;
    const nh_place start = nh_here(parser);
    bool found = true;
    for (size_t i = 0; found && i < sizeof opening / sizeof *opening; i++) {
        found = nh_accept(parser, opening[i]);
        nh_skip_lines(parser);
    }
    if (found)
        scan->layout = &box_layout;
    else
        nh_go(parser, start);
    return found;
}
