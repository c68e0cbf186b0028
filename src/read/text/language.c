#include "read/text/language.h"

static const nh_language languages[] = {
    {.syntax = NH_PLAIN, .first_index = -1, .names = "nh|native|plain"},
    {.syntax = NH_PHC, .names = "phc|phcpack"},
    {.syntax = NH_BERTINI, .names = "bertini", .comment = "%|#"},
    {.syntax = NH_MSOLVE, .names = "msolve"},
    {.syntax = NH_LATEX, .names = "latex|tex", .extensions = "tex", .comment = "%"},
    {NH_SINGULAR, 1, "singular", "sing|singular", "//", NULL, NULL, ">", ".",
     "To export an ideal I from Singular: "
     "\"ring r = \" + string(basering) + \"; ideal I = \" + string(I) + \";\";"},
    {NH_M2, 0, "m2|macaulay2", "m2", "--", "-*", "*-", "i# :|ii# :", NULL,
     "To export an ideal I from Macaulay2: print toExternalString ring I; print toString I"},
    {NH_JULIA, 1, "julia|oscar", "jl", "#", "#=", "=#", "julia>|In [#]:", NULL,
     "To export a list F from Julia: foreach(println, F)"},
    {NH_PYTHON, 0, "python|sympy", "py", "#", NULL, NULL, ">>>|In [#]:", "...:|...",
     "To export a list F from Python: print(list(F))"},
    {NH_SAGE, 0, "sage", "sage", "#", NULL, NULL, "sage:|>>>|In [#]:", "....:|...:|...",
     "To export an ideal or a list I from Sage: print(I)"},
    {NH_MATLAB, 1, "matlab|octave", NULL, "%|#", "%{", "%}", ">>|octave:#>", NULL,
     "To export a vector F from MATLAB: disp(F(:))"},
    {NH_MAPLE, 1, "maple", "mpl|maple", "#", "(*", "*)", ">", NULL,
     "To export a list F from Maple: lprint(F);"},
    {NH_MATHEMATICA, 1, "mathematica|wolfram", "wl|wls", NULL, "(*", "*)", "In[#]:=", NULL,
     "To export a list F from Mathematica: InputForm[F]"},
};

enum { COUNT = sizeof languages / sizeof *languages };

bool nh_is_among(const char *name, const char *names)
{
    const size_t length = strlen(name);
    for (const char *at = names;; at++) {
        const size_t span = strcspn(at, "|");
        if (span == length && memcmp(at, name, length) == 0)
            return true;
        at += span;
        if (!*at)
            return false;
    }
}

const nh_language *nh_language_of(nh_syntax syntax)
{
    for (int i = 0; i < COUNT; i++)
        if (languages[i].syntax == syntax)
            return &languages[i];
    return &languages[0];
}

static bool is_among_in_any_case(const char *name, const char *names)
{
    char lower[16];
    snprintf(lower, sizeof lower, "%s", name);
    for (char *at = lower; *at; at++)
        *at = (char)(*at >= 'A' && *at <= 'Z' ? *at | 0x20 : *at);
    return names && nh_is_among(lower, names);
}

const nh_language *nh_language_named(const char *name)
{
    for (int i = 0; i < COUNT; i++)
        if (is_among_in_any_case(name, languages[i].names))
            return &languages[i];
    return NULL;
}

nh_syntax nh_syntax_of_extension(const char *path)
{
    const char *dot = strrchr(path, '.');
    for (int i = 0; dot && i < COUNT; i++)
        if (is_among_in_any_case(dot + 1, languages[i].extensions))
            return languages[i].syntax;
    return 0;
}
