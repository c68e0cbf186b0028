/* msolve: its input, and the boxes in which it isolates real roots. */
#include "expr/binary_float.h"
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

/* A whole number, perhaps over another or over 2^k. */
static void read_end(fmpq_t end, nh_parser *parser)
{
    nh_skip_blanks(parser);
    nh_expr *numerator = nh_parse_real(parser), *denominator = NULL;
    slong bits = 0;
    if (nh_accept(parser, " / 2^") && (!nh_scan_count(parser, &bits) || bits > NH_MAX_FLOAT_BITS))
        nh_refuse(parser, nh_here(parser), "expected an exponent of at most %d", NH_MAX_FLOAT_BITS);
    else if (nh_accept(parser, " /"))
        denominator = nh_parse_real(parser);
    if (denominator && fmpq_is_zero(denominator->value))
        nh_refuse_at(parser, denominator, "division by zero");
    if (numerator && nh_charge(parser, bits / 64)) {
        fmpq_div_2exp(end, numerator->value, (ulong)bits);
        if (denominator)
            fmpq_div(end, end, denominator->value);
    }
    nh_expr_free(numerator);
    nh_expr_free(denominator);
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

static bool read_nothing(nh_point_scan *scan)
{
    (void)scan;
    return false;
}

static const nh_layout empty_layout = {read_nothing, nh_skip_point_line};

/* Each byte of `signs`, with any blanks between them. Does not move unless all are there. */
static bool accept_signs(nh_parser *parser, const char *signs)
{
    const nh_place start = nh_here(parser);
    for (; *signs && nh_peek(parser, 0) == *signs; signs++) {
        nh_advance(parser, 1);
        nh_skip_lines(parser);
    }
    if (*signs)
        nh_go(parser, start);
    return !*signs;
}

/* With -P a parametrization comes first: [0, its size, its degree, the names, ... */
static bool skip_parametrization(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    slong size;
    const bool found = accept_signs(parser, "[0,") && nh_scan_count(parser, &size) &&
                       accept_signs(parser, ",") && nh_scan_count(parser, &size) &&
                       accept_signs(parser, ",['");
    nh_go(parser, start);
    if (found) {
        nh_skip_group(parser, NULL);
        nh_skip_lines(parser);
        accept_signs(parser, ",");
    }
    return found;
}

bool nh_start_msolve_boxes(nh_point_scan *scan)
{
    nh_parser *parser = &scan->parser;
    const nh_place start = nh_here(parser);
    slong nvars;
    if (accept_signs(parser, "[-1]:")) {
        scan->layout = &empty_layout;
    } else if (accept_signs(parser, "[0,")) {
        const bool parametrized = skip_parametrization(parser);
        if (accept_signs(parser, "[1,["))
            scan->layout = &box_layout;
        else if (parametrized)
            return !nh_refuse(parser, start,
                              "this is msolve's parametrization alone; run it with -P 1 or -P 0");
    } else if (accept_signs(parser, "[1,") && nh_scan_count(parser, &nvars) &&
               accept_signs(parser, ",-1,[]]")) {
        return !nh_refuse(parser, start, "msolve found infinitely many solutions, and lists none");
    }
    if (!scan->layout)
        nh_go(parser, start);
    return scan->layout != NULL;
}
