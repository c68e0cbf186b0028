/* Which format a text is in, by its content. */
#include "read/script/run.h"

enum { MOST_LINES = 2000 };

bool nh_text_has(nh_parser *parser, const char *set)
{
    const nh_place start = nh_here(parser);
    for (nh_skip_lines(parser);
         nh_peek(parser, 0) != NH_END && !nh_is_one_of(nh_peek(parser, 0), set);
         nh_skip_lines(parser))
        nh_advance(parser, 1);
    const bool found = nh_peek(parser, 0) != NH_END;
    nh_go(parser, start);
    return found;
}

/* One or two counts, and then polynomials that end with semicolons, or a solution list. */
static bool at_phc(nh_parser *parser)
{
    slong count;
    if (!nh_scan_count(parser, &count))
        return false;
    nh_skip_spaces(parser);
    nh_scan_count(parser, &count);
    if (!nh_line_is_of(parser, ""))
        return false;
    nh_skip_lines(parser);
    return nh_at_any(parser, "=====|solution") || nh_text_has(parser, ";");
}

/* A count, perhaps a path's number, and then a real and an imaginary part. */
static bool at_bertini_list(nh_parser *parser)
{
    int counts = 0;
    for (; counts < 2 && nh_at_number(parser) && nh_line_is_of(parser, "0123456789"); counts++) {
        nh_next_line(parser);
        nh_skip_lines(parser);
    }
    nh_expr *pair = counts > 0 && nh_ok(parser) ? nh_parse_real_pair(parser) : NULL;
    const bool found = pair && nh_line_is_of(parser, ";");
    nh_expr_free(pair);
    if (counts > 0)
        nh_forgive(parser);
    return found;
}

/* Names, then a lone number, then more. */
static bool at_msolve(nh_parser *parser)
{
    slong names = 0;
    for (; nh_scan_name(parser); names++)
        if (!nh_accept(parser, " , "))
            break;
    if (!nh_line_is_of(parser, ";") || (names == 0 && nh_here(parser).column == 1))
        return false;
    nh_next_line(parser);
    nh_skip_lines(parser);
    if (!nh_at_number(parser) || !nh_line_is_of(parser, "0123456789,;"))
        return false;
    nh_next_line(parser);
    nh_skip_lines(parser);
    return nh_peek(parser, 0) != NH_END;
}

static bool at_m2_ring(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    if (!nh_scan_word(parser) || !nh_accept_any(parser, " = | := "))
        nh_go(parser, start);
    nh_accept(parser, "( ");
    if (nh_at_any(parser, "toField|ZZ /|GF (|frac (|ideal \"|ideal map|ideal matrix|matrix "
                          "{|needsPackage|loadPackage"))
        return true;
    return nh_scan_word(parser) && strlen(parser->name) >= 2 &&
           (parser->name[2] == '\0' || parser->name[2] == '_') &&
           (parser->name[2] = '\0', nh_is_among(parser->name, "QQ|RR|CC|ZZ")) &&
           (nh_accept_any(parser, " [ | { ") ? nh_at_letter(parser, 0)
                                             : nh_line_is_of(parser, ";"));
}

/* The format that alone has the statement here, or 0. */
static nh_syntax settled_by_statement(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    if (nh_at_any(parser, "variable_group|hom_variable_group|pathvariable") ||
        (nh_accept_any(parser, "CONFIG|INPUT") && nh_line_is_of(parser, "")))
        return NH_BERTINI;
    nh_go(parser, start);
    nh_accept(parser, "> ");
    if (nh_at(parser, "LIB \"") ||
        (nh_accept_any(parser, "ring |ideal |poly ") && nh_peek(parser, -1) <= ' ' &&
         nh_scan_name(parser) && nh_at_any(parser, " =| ;")))
        return NH_SINGULAR;
    nh_go(parser, start);
    const bool found = at_m2_ring(parser);
    nh_go(parser, start);
    return found ? NH_M2 : 0;
}

/* From the surest. A text that starts with ^ must start its line. All of a row's `texts` are
 * alternatives, and the line must hold `with` too. */
static const struct {
    nh_syntax syntax;
    const char *texts, *with;
} signs[] = {
    {NH_SAGE, "^sage:|^from sage|^SageMath", ""},
    {NH_JULIA, "^julia>|^using |^@var|^@polyvar|= @var|= @polyvar|polynomial_ring(", ""},
    {NH_JULIA, ") = PolynomialRing(|] = PolynomialRing(", ", "},
    {NH_SAGE, ".<", "="},
    {NH_SAGE, "PolynomialRing(|QQ['|QQ[\"", ""},
    {NH_PYTHON, "import sympy|from sympy", ""},
    {NH_SAGE, "var('|var(\"", ""},
    {NH_PYTHON, "^>>>|^import |symbols(|Symbol(", ""},
    {NH_PYTHON, "^from ", " import "},
    {NH_MATLAB, "^>> |^syms |^octave:|sym('|sym(\"|@(", ""},
    {NH_MATHEMATICA, "^In[", "]:="},
    {NH_MAPLE, "^restart:|^restart;|^with(|^> restart|^> with(", ""},
    {0, "", ""}, /* those that follow give way to a keyword of the native file, or a file's name */
    {NH_MATHEMATICA, "_] :=|_]:=|_] =|_]=|]] =|]]=", ""},
    {NH_MAPLE, "^> |->|] :=|]:=|proc(|];|};|]:|}:|solve(|diff(|seq(|subs(", ":="},
    {NH_MATHEMATICA,
     "Solve[|FindRoot[|GroebnerBasis[|D[|Table[|Grad[|Det[|Minors[|Expand[|Join[|"
     "Append|Thread[|Flatten[|Sum[|Product[|Clear[| /. ",
     ""},
    {NH_JULIA, "push!(|^function ", "!("},
    {NH_JULIA, "System(", ""},
    {NH_MATLAB, "^function |(end+1)|(end + 1)|vpasolve(", "="},
    {NH_PYTHON, "^def |.append(|.extend(|.subs(|.diff(| in range(|lambda ", "("},
    {NH_PYTHON, "^In [", "]:"},
};

enum { SIGN_COUNT = sizeof signs / sizeof *signs, MOST_LINE_BYTES = 400 };

static bool has_sign(const char *line, const char *texts)
{
    for (const char *at = texts; *at; at += *at == '|') {
        const bool first = *at == '^';
        char text[32];
        const size_t length = strcspn(at, "|");
        snprintf(text, sizeof text, "%.*s", (int)length - first, at + first);
        const char *found = strstr(line, text);
        /* D[ is no sign in AD[1]. */
        if (found &&
            (found == line || (!first && !(text[0] == 'D' && nh_is_ascii_letter(found[-1])))))
            return true;
        at += length;
    }
    return false;
}

/* The first of the signs that the line here has, less its comment. */
static int surest_sign(nh_parser *parser)
{
    char line[MOST_LINE_BYTES + 1];
    slong length = 0;
    for (int byte; length < MOST_LINE_BYTES && (byte = nh_peek(parser, length)) != NH_END &&
                   byte != '\n' && !(byte == '#' && nh_peek(parser, length + 1) == ' ');)
        line[length++] = (char)byte;
    line[length] = '\0';
    int sign = 0;
    while (sign < SIGN_COUNT &&
           !(strstr(line, signs[sign].with) && has_sign(line, signs[sign].texts)))
        sign++;
    return sign;
}

bool nh_at_latex(nh_parser *parser)
{
    for (slong ahead = 0; ahead < MOST_LINE_BYTES; ahead++) {
        const int byte = nh_peek(parser, ahead);
        if (byte == NH_END || byte == '\n' || byte == '#')
            break;
        if (byte == '$' || (byte == '\\' && (nh_is_ascii_letter(nh_peek(parser, ahead + 1)) ||
                                             nh_is_one_of(nh_peek(parser, ahead + 1), "[({\\"))))
            return true;
    }
    return false;
}

static nh_syntax detect_language(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    int surest = SIGN_COUNT, weak = 0;
    bool keywords = false, latex = false;
    while (signs[weak].syntax)
        weak++;
    for (; nh_peek(parser, 0) != NH_END && nh_here(parser).line - start.line < MOST_LINES;
         nh_skip_lines(parser)) {
        const nh_place place = nh_here(parser);
        const nh_keyword keyword = nh_accept_keyword(parser);
        if (keyword == NH_KEY_EQUATIONS && surest > weak)
            return NH_PLAIN;
        keywords |= keyword == NH_KEY_VARIABLES || nh_at(parser, "System of length");
        latex |= nh_at_latex(parser);
        surest = FLINT_MIN(surest, surest_sign(parser));
        const nh_syntax settled = surest > weak && !keywords ? settled_by_statement(parser) : 0;
        if (settled)
            return settled;
        nh_go(parser, place);
        while (!nh_at_line_end(parser) && !nh_accept(parser, ";"))
            if (!nh_skip_blanks(parser))
                nh_advance(parser, 1);
    }
    nh_go(parser, start);
    const nh_syntax named = nh_syntax_of_extension(parser->cursor.source->name);
    if (surest < weak)
        return named == NH_SAGE && signs[surest].syntax == NH_PYTHON ? NH_SAGE
                                                                     : signs[surest].syntax;
    if (keywords)
        return NH_PLAIN;
    if (nh_is_m2_screen(parser))
        return NH_M2;
    if (nh_accept_entry_label(parser) && nh_peek(parser, 0) != ' ')
        return NH_SINGULAR;
    return named ? named : surest < SIGN_COUNT ? signs[surest].syntax : latex ? NH_LATEX : NH_PLAIN;
}

static nh_syntax detect(nh_parser *parser)
{
    nh_skip_lines(parser);
    const nh_place start = nh_here(parser);
    if (nh_at(parser, "Number of variables :"))
        return NH_BERTINI;
    if (nh_at(parser, "THE SOLUTIONS"))
        nh_refuse(parser, start, NH_ONLY_POINTS);
    if (at_bertini_list(parser))
        nh_refuse(parser, start, NH_ONLY_POINTS);
    nh_go(parser, start);
    if (at_phc(parser))
        return NH_PHC;
    nh_go(parser, start);
    if (at_msolve(parser))
        return NH_MSOLVE;
    nh_go(parser, start);
    return detect_language(parser);
}

nh_syntax nh_detect_syntax(nh_parser *parser)
{
    const nh_place start = nh_here(parser);
    if (nh_at(parser, "%%MatrixMarket"))
        nh_refuse(parser, start, "this is a Matrix Market file; it is read by 'nh-mp svd'");
    if (!nh_ok(parser))
        return NH_PLAIN;
    const nh_syntax syntax = detect(parser);
    /* What is an open comment to plain text may be nothing of the kind to a language. */
    if (syntax & NH_SCRIPTS)
        nh_forgive(parser);
    nh_go(parser, start);
    return syntax;
}
