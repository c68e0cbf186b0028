#include "write/wording.h"

#include <math.h>

#define LONGEST_ROW 120
#define SHOWN_AT_EACH_END 12

const char *nh_evidence_name(nh_evidence_level level)
{
    static const char *const names[] = {"numerical", "modular", "proved"};
    return names[level];
}

static void write_method(nh_text *text, const nh_support *support)
{
    const nh_evidence *evidence = &support->evidence;
    const char *exact =
        support->algebraic ? "exact arithmetic in a number field" : "exact rational arithmetic";
    const char *other =
        evidence->level == NH_EVIDENCE_PROVED ? exact : "arithmetic modulo a random prime";
    const bool numerical = evidence->level == NH_EVIDENCE_NUMERICAL;
    if (numerical && evidence->precision == 0)
        nh_text_add(text, "no rank was decided");
    else if (evidence->by_intervals)
        nh_text_add(text,
                    support->tolerant
                        ? "Krawczyk's test in ball arithmetic, for every system within the rounding"
                        : "Krawczyk's test in ball arithmetic");
    else if (numerical && support->tolerant && !evidence->by_path)
        nh_text_printf(text, "ranks read with a tolerance at %ld bits, narrowest gap %ld bits",
                       evidence->precision, evidence->gap_bits);
    else if (numerical && evidence->by_path)
        nh_text_printf(text,
                       "the component was followed far out at %ld bits, narrowest gap %ld bits",
                       evidence->precision, evidence->gap_bits);
    else if (numerical)
        nh_text_printf(text, "%ld-bit SVD, narrowest gap %ld bits", evidence->precision,
                       evidence->gap_bits);
    else if (evidence->precision == 0)
        nh_text_add(text, other);
    else
        nh_text_printf(text, "%ld-bit SVD and %s agree", evidence->precision, other);
    if (evidence->doublings > 0)
        nh_text_printf(text, ", after %ld doubling%s", evidence->doublings,
                       evidence->doublings > 1 ? "s" : "");
    if (evidence->caveat)
        nh_text_printf(text, "; %s", evidence->caveat);
}

void nh_write_evidence(nh_text *text, const nh_result *result)
{
    const nh_support *support = &result->findings.support;
    nh_text_add(text, nh_evidence_name(support->evidence.level));
    if (result->statement) {
        nh_text_printf(text, ": the %s certificate is verified in %s arithmetic",
                       result->statement->kind,
                       result->statement->zeros.all > 0 ? "ball" : "exact");
    } else if (support->detailed) {
        nh_text_add(text, ": ");
        write_method(text, support);
    }
}

void nh_write_size(nh_text *text, nh_size size)
{
    if (!isfinite(size.log2)) {
        nh_text_add(text, "0");
        return;
    }
    const double decades = size.log2 * log10(2);
    long exponent = lround(floor(decades));
    long tenths = lround(10 * pow(10, decades - (double)exponent));
    if (tenths == 100) {
        tenths = 10;
        exponent++;
    }
    nh_text_printf(text, "%ld.%lde%ld", tenths / 10, tenths % 10, exponent);
}

void nh_write_tolerance(nh_text *text, const nh_located *point)
{
    nh_write_size(text, point->tolerance.size);
    nh_text_printf(text, " on %s; the same ranks from ",
                   point->tolerance.absolute ? "singular values" : "the coefficients");
    nh_write_size(text, point->tolerance.lowest);
    nh_text_add(text, isfinite(point->tolerance.highest.log2) ? " to " : " up");
    if (isfinite(point->tolerance.highest.log2))
        nh_write_size(text, point->tolerance.highest);
}

void nh_write_eliminated(nh_text *text, const nh_dual_space *dual)
{
    nh_text_printf(text, "of order at most %ld in %s", dual->eliminate_degree, dual->eliminate);
}

bool nh_is_elided(slong position, slong count)
{
    return count > LONGEST_ROW && position >= SHOWN_AT_EACH_END &&
           position < count - SHOWN_AT_EACH_END;
}

slong nh_write_polynomial(nh_text *text, const nh_strings *coefficients, char variable,
                          nh_term_order order)
{
    slong terms = 0;
    for (slong i = 0; i < coefficients->count; i++)
        terms += strcmp(coefficients->items[i], "0") != 0;
    const slong length = order == NH_SHORTENED ? terms : 0;
    char *name = (char[]){variable, '\0'};
    for (slong i = 0, term = -1; i < coefficients->count; i++) {
        const slong power = order == NH_DESCENDING ? coefficients->count - 1 - i : i;
        if (strcmp(coefficients->items[power], "0") == 0 || nh_is_elided(++term, length))
            continue;
        nh_text factor = {0};
        nh_monomial_write(&factor, &(nh_exp){(nh_exp)power}, 1, &name);
        nh_text_add(text, nh_is_elided(term - 1, length) ? " + ..." : "");
        nh_text_add_term(text, coefficients->items[power], factor.data, term == 0);
        nh_text_clear(&factor);
    }
    nh_text_add(text, terms == 0 ? "0" : "");
    return terms;
}
