/* Statements that declare variables: Macaulay2's and Sage's rings, and the symbols of others. */
#include "read/reading.h"

#define ONLY_ZERO "only characteristic 0 is supported, so use QQ"

static bool refuse_second_ring(nh_reader *reader, nh_place place)
{
    if (reader->has_ring)
        nh_refuse(&reader->parser, place, "this is a second ring, and only one is supported");
    reader->has_ring = true;
    return !nh_ok(&reader->parser);
}

/* toField(QQ[a]/(a^2 + 1)) */
static void read_m2_number_field(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    char name[sizeof parser->name];
    if (!nh_accept(parser, " ( QQ [ ") || !nh_scan_word(parser) || !nh_accept(parser, " ] / ")) {
        nh_expected(parser, "a number field in the form toField(QQ[a]/(a^2 + 1))");
        return;
    }
    memcpy(name, parser->name, sizeof name);
    nh_accept(parser, "ideal ");
    nh_define_algebraic(reader, name);
    nh_expect(parser, ")");
}

static bool at_m2_option(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    const bool option = nh_scan_word(parser) && nh_at(parser, " =>");
    nh_go(parser, start);
    return option;
}

static void read_m2_variables(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    const nh_bracket bracket = nh_open(parser);
    do {
        nh_skip_blanks(parser);
        if (!at_m2_option(parser)) {
            nh_declare_item(reader);
        } else if (nh_at_any(parser, "SkewCommutative|WeylAlgebra|Inverses => true|Variables")) {
            nh_scan_word(parser);
            nh_refuse(parser, nh_here(parser), "the ring option %s is not supported", parser->name);
        } else {
            while (nh_peek(parser, 0) != NH_END && !nh_is_one_of(nh_peek(parser, 0), ",]}"))
                nh_skip_group(parser, NULL);
        }
        nh_skip_blanks(parser);
    } while (nh_accept(parser, ","));
    nh_close(parser, bracket);
}

static bool accept_m2_field(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    const nh_place start = nh_here(parser);
    nh_accept(parser, "( ");
    if (!nh_scan_word(parser)) {
        nh_go(parser, start);
        return false;
    }
    const nh_symbol *symbol = nh_scope_find(parser->scope, parser->name);
    if (!symbol && (strncmp(parser->name, "RR_", 3) == 0 || strncmp(parser->name, "CC_", 3) == 0))
        parser->name[2] = '\0';
    if (!symbol && (strcmp(parser->name, "GF") == 0 ||
                    (strcmp(parser->name, "ZZ") == 0 && nh_at(parser, " /"))))
        return nh_refuse(parser, start, "this ring has positive characteristic; " ONLY_ZERO);
    if (!symbol && strcmp(parser->name, "frac") == 0)
        return nh_refuse(parser, start,
                         "rings with parameters are not supported; give them values");
    if (!symbol && strcmp(parser->name, "toField") == 0)
        read_m2_number_field(reader);
    else if (symbol ? !symbol->ring : !nh_is_among(parser->name, "QQ|RR|CC|ZZ")) {
        nh_go(parser, start);
        return false;
    }
    nh_accept(parser, " )");
    return true;
}

bool nh_read_m2_ring(nh_reader *reader, const char *name)
{
    nh_parser *parser = &reader->parser;
    const nh_place start = nh_here(parser);
    if (!accept_m2_field(reader))
        return !nh_ok(parser);
    nh_skip_spaces(parser);
    while (nh_is_one_of(nh_peek(parser, 0), "[{") && !refuse_second_ring(reader, nh_here(parser)))
        read_m2_variables(reader);
    if (nh_at(parser, " /"))
        nh_refuse(parser, nh_here(parser),
                  "quotient rings are not supported; add the relations to the ideal");
    nh_symbol *symbol = name ? nh_define(reader, name, NH_SYMBOL_OPAQUE, NULL, start) : NULL;
    if (symbol)
        symbol->ring = true;
    return true;
}

static void check_sage_field(nh_parser *parser)
{
    const nh_place place = nh_here(parser);
    if (nh_line_has(parser, "GF(") || nh_line_has(parser, "Finite Field") ||
        nh_line_has(parser, "Zmod") || nh_line_has(parser, "Integers (") ||
        nh_line_has(parser, "modulo"))
        nh_refuse(parser, place, "this ring has positive characteristic; " ONLY_ZERO);
    nh_accept(parser, "PolynomialRing ( ");
    if (!nh_accept_any(parser, "QQ|QQbar|AA|RR|CC|ZZ|RDF|CDF|RealField|ComplexField|Rational|Real|"
                               "Complex|Algebraic|Integer Ring"))
        nh_refuse(parser, place, "this coefficient ring is not supported; use QQ, RR or CC");
    while (!nh_at_line_end(parser) && nh_peek(parser, 0) != ';')
        nh_advance(parser, 1);
}

/* R.<x,y> = QQ[] */
static bool read_sage_ring(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    const nh_place start = nh_here(parser);
    const bool printed = nh_accept_any(parser, "Multivariate Polynomial Ring in |"
                                               "Univariate Polynomial Ring in ");
    if (!printed && !(nh_scan_word(parser) && nh_at(parser, ".<") && nh_accept(parser, "."))) {
        nh_go(parser, start);
        return false;
    }
    if (printed)
        nh_undeclare(reader);
    else
        refuse_second_ring(reader, start);
    nh_declare_list(reader);
    nh_expect(parser, printed ? "over " : "= ");
    check_sage_field(parser);
    return true;
}

/* x, y = symbols('x y'), and var('x y') */
static bool read_symbols(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    const nh_place start = nh_here(parser);
    bool names = nh_scan_word(parser);
    while (names && nh_accept(parser, " , "))
        names = nh_scan_word(parser);
    if (!names || !nh_accept(parser, " = "))
        nh_go(parser, start);
    nh_accept_any(parser, "sp.|sympy.");
    if (nh_at_any(parser, "symbols ( '|symbols ( \"|var ( '|var ( \"|Symbol ( '|Symbol ( \"")) {
        nh_scan_word(parser);
        nh_declare_list(reader);
        return true;
    }
    nh_go(parser, start);
    return false;
}

/* The heading under which HomotopyContinuation.jl prints a system. */
static bool read_julia_heading(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    const nh_place start = nh_here(parser);
    slong count;
    if (nh_at(parser, "Homotopy in"))
        return !nh_refuse(parser, start, "a homotopy is not supported; give the target system");
    if (nh_accept(parser, "System of length ")) {
        if (!nh_scan_count(parser, &reader->announced))
            nh_expected(parser, "the number of polynomials");
        return true;
    }
    if (nh_scan_count(parser, &count) && nh_accept_any(parser, " variables:| variable:")) {
        nh_undeclare(reader);
        nh_declare_list(reader);
        return true;
    }
    if (nh_here(parser).offset > start.offset && nh_at_any(parser, " parameters:| parameter:"))
        return !nh_refuse(parser, start, "parameters are not supported; give them values");
    nh_go(parser, start);
    return false;
}

bool nh_read_declaration(nh_reader *reader)
{
    nh_parser *parser = &reader->parser;
    if (parser->syntax != NH_SYNTAX_PLAIN)
        return false;
    if (!nh_scope_find(parser->scope, "syms") &&
        nh_accept_any(parser, "@var|@polyvar|@variables|syms")) {
        nh_declare_list(reader);
        nh_accept(parser, " real");
        return true;
    }
    return read_julia_heading(reader) || read_sage_ring(reader) || read_symbols(reader);
}
