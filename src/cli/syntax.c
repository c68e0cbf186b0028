#include "syntax.h"

#include <stdio.h>
#include <string.h>

enum {
    FINDS_CORNERS = MAIN | MEMBER | COMPARE | EMBEDDED | ALGEBRA | CONE | COMPONENT | MILNOR,
    AT_POINTS = FINDS_CORNERS | DUAL | REFINE | CERTIFY,
    READS_SYSTEM = AT_POINTS | CONVERT,
    EVERY = READS_SYSTEM | VERIFY | SUMMARY | SVD
};

const nh_cli_command nh_cli_commands[] = {
    {MAIN, "main", "[OPTIONS] [FILE]",
     "The g-corners, Hilbert function, dimension and multiplicity at each point"},
    {DUAL, "dual", "[--degree D] [OPTIONS] [FILE]", "A reduced basis of the truncated dual space"},
    {MEMBER, "member", "-f POLY [OPTIONS] [FILE]", "Whether a polynomial lies in the local ideal"},
    {EMBEDDED, "embedded", "[OPTIONS] [FILE]", "Whether the point is an embedded component"},
    {ALGEBRA, "algebra", "[OPTIONS] [FILE]",
     "The local algebra and Noetherian operators of an isolated point"},
    {CONE, "cone", "[OPTIONS] [FILE]", "The equations of the tangent cone"},
    {COMPONENT, "component", "[OPTIONS] [FILE]",
     "Simple equations of what passes through the point"},
    {MILNOR, "milnor", "[OPTIONS] [FILE]",
     "The Milnor number, and a hypersurface's Tjurina number"},
    {REFINE, "refine", "[--digits N] [OPTIONS] [FILE]",
     "An approximate point to more digits, and its exact form"},
    {COMPARE, "compare", "[--with SYSTEM | --against FILE] [OPTIONS] [FILE]",
     "The numerical result beside a symbolic standard basis"},
    {CERTIFY, "certify", "[-o CERT] [OPTIONS] [FILE]", "Write a proof of the result"},
    {VERIFY, "verify", "[OPTIONS] CERT", "Check a proof"},
    {SUMMARY, "summary", "[OPTIONS] FILE...",
     "The table of distinct points from saved --json output"},
    {CONVERT, "convert", "--to FORMAT [OPTIONS] [FILE]", "The same problem in another format"},
    {SVD, "svd", "[OPTIONS] FILE.mtx", "The singular values and rank of a Matrix Market file"},
    {0}};

const nh_cli_option nh_cli_options[] = {
    {"degree", 0, "D", SETTING, DUAL, "dual: the degree, unless the point is isolated"},
    {"sylvester", 0, NULL, SETTING, DUAL, "dual: the Sylvester dual, not the truncated one"},
    {"eliminate", 0, "x,y", SETTING, DUAL, "dual: bound the degree in these variables only"},
    {"colon", 0, "POLY", SETTING, DUAL, "dual: of the colon ideal I : POLY"},
    {"s-corners", 0, NULL, SETTING, DUAL, "dual: also the maximal standard monomials"},
    {"polynomial", 'f', "POLY", SETTING, MEMBER, "member: the polynomial to test"},
    {"digits", 0, "N", SETTING, REFINE, "refine: how many digits to give"},
    {"with", 0, "SYSTEM", SETTING, COMPARE, "compare: mora (built in; default), singular or m2"},
    {"against", 0, "FILE", SETTING, COMPARE, "compare: a pasted standard basis"},
    {"to", 0, "FORMAT", SETTING, CONVERT, "convert: nh, singular, m2 or phc"},
    {"output", 'o', "FILE", OTHER, CERTIFY | CONVERT, "certify, convert: the file to write"},

    {"equation", 'e', "POLY", EQUATION, READS_SYSTEM, "an equation, in place of FILE; repeatable"},
    {"vars", 0, "x,y", SETTING, READS_SYSTEM, "the variables, in order"},
    {"set", 0, "a=1/2,b=0.3", SETTING, READS_SYSTEM, "values for parameters; repeatable"},
    {"point", 0, "1/2,0", POINT, READS_SYSTEM, "replaces the file's points; repeatable"},
    {"points", 0, "FILE", POINTS_FILE, READS_SYSTEM, "the same, from a file"},
    {"projective", 0, NULL, SETTING, AT_POINTS, "the equations and coordinates are homogeneous"},
    {"solve", 0, NULL, SETTING, AT_POINTS,
     "find the points with PHCpack; milnor: the singular ones"},
    {"from", 0, "FORMAT", SETTING, READS_SYSTEM,
     "nh, phc, bertini, msolve, singular, m2, julia, python,\nsage, maple, mathematica, matlab or "
     "latex, where the\ncontent does not settle it"},
    {"exact", 0, NULL, SETTING, READS_SYSTEM | SVD, "every decimal is the fraction that it spells"},
    {"tol", 0, "T", SETTING, AT_POINTS | SVD, "decide ranks with this tolerance (default: found)"},
    {"coeff-tol", 0, "T", SETTING, AT_POINTS | SVD,
     "the coefficients have relative error T; 0: exact"},

    {"prec", 0, "BITS", SETTING, AT_POINTS | SVD, "the least working precision (128)"},
    {"max-prec", 0, "BITS", SETTING, AT_POINTS | SVD, "where doubling gives up (65536)"},
    {"method", 0, "M", SETTING, FINDS_CORNERS | DUAL | CERTIFY,
     "auto (default), staircase, macaulay, mourrain,\nhomogenize, sylvester, sylvester-mourrain or "
     "mora"},
    {"check", 0, "C", SETTING, AT_POINTS | SVD,
     "the cross-check: auto (default), exact, modular or none"},
    {"order", 0, "ds|Ds", SETTING, READS_SYSTEM, "the local order, as Singular names it (ds)"},
    {"basis", 0, NULL, SETTING, MAIN, "also give a standard basis"},

    {"max-degree", 0, "D", SETTING, AT_POINTS, "stop there, with a partial result"},
    {"time-limit", 0, "SECONDS", SETTING, EVERY & ~SUMMARY, "stop after so long at one point"},
    {"max-memory", 0, "SIZE", SETTING, EVERY & ~SUMMARY, "stop at so much memory, such as 2G"},
    {"threads", 0, "N", SETTING, EVERY, "default: the cores that we may use"},
    {"shard", 0, "K/N", SETTING, AT_POINTS, "take the K-th of every N points"},

    {"json", 0, NULL, FORM, EVERY & ~CONVERT, "one JSON object a line"},
    {"latex", 0, NULL, FORM, EVERY & ~CONVERT, "the statement in LaTeX"},
    {"svg", 0, "FILE", SVG_FILE, MAIN, "draw the staircase and the singular values"},
    {"panel", 0, "NAME", OTHER, MAIN, "with --svg: staircase or hilbert, alone"},
    {"verbose", 'v', NULL, SETTING, EVERY, "show each rank decision, on standard error"},
    {"quiet", 'q', NULL, OTHER, EVERY, "no progress line and no remarks"},
    {"help", 'h', NULL, OTHER, EVERY, "this help"},
    {"version", 0, NULL, OTHER, EVERY, "the version"},
    {0}};

static void print_option(const nh_cli_option *option)
{
    char name[64];
    const char letter[] = {'-', option->letter, ',', '\0'};
    (void)snprintf(name, sizeof name, "%s --%s %s", option->letter ? letter : "   ", option->name,
                   option->value ? option->value : "");
    for (const char *line = option->help; *line; name[0] = '\0') {
        const int length = (int)strcspn(line, "\n");
        printf(" %-25s %.*s\n", name, length, line);
        line += length + (line[length] == '\n');
    }
}

void nh_cli_print_help(const nh_cli_command *command)
{
    if (command->bit != MAIN) {
        printf("Usage: nh-mp %s %s\n%s.\n", command->name, command->usage, command->purpose);
    } else {
        printf("Usage: nh-mp [COMMAND] %s\n%s.\n\n"
               "  nh-mp -e 'x^2 - x*y^3' -e 'x^4' --point 0,0\n"
               "  nh-mp solved.phc\n\n"
               "FILE is native, or from PHCpack, Bertini, msolve, Singular or Macaulay2; - is\n"
               "standard input. With no point anywhere, the point is the origin.\n\n"
               "Commands (nh-mp COMMAND --help gives the options of each):\n",
               command->usage, command->purpose);
        for (const nh_cli_command *other = command + 1; other->name; other++)
            printf("  %-9s %s\n", other->name, other->purpose);
    }
    printf("\nOptions:\n");
    for (const nh_cli_option *option = nh_cli_options; option->name; option++)
        if (option->commands & command->bit)
            print_option(option);
    if (command->bit == MAIN) {
        printf("\nOptions of other commands:\n");
        for (const nh_cli_option *option = nh_cli_options; option->name; option++)
            if (!(option->commands & MAIN))
                print_option(option);
    }
    printf("\nExit status: 0 complete, or yes; 1 no; 2 bad input, or the point is not a zero;\n"
           "3 partial or undecided. More: man nh-mp\n");
}
