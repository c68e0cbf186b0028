#include "write/table.h"

#include <ctype.h>
#include <math.h>

#include "write/roots.h"
#include "write/wording.h"

#define COLUMNS "%6s  %9s  %12s  %-12s  "
#define SHOWN_DIGITS 8

bool nh_is_of_milnor(const nh_result *result)
{
    return result->origin.command && strcmp(result->origin.command, "milnor") == 0;
}

void nh_write_table_heading(nh_text *text, const nh_result *result)
{
    const bool milnor = nh_is_of_milnor(result);
    nh_text_printf(text, COLUMNS "%s\n", "point", milnor ? "Milnor" : "dimension",
                   milnor ? "Tjurina" : "multiplicity", "evidence", "coordinates");
}

/* Saved output may have been edited, and is on its way to a terminal. */
static void add_plain(nh_text *text, const char *string)
{
    for (; *string; string++)
        nh_text_add_bytes(text, iscntrl((unsigned char)*string) ? " " : string, 1);
}

/* With each long decimal rounded. */
static void add_shortened(nh_text *text, const char *coordinate)
{
    MPFR_DECL_INIT(value, 64);
    while (*coordinate) {
        const size_t span = strspn(coordinate, "0123456789.");
        char shown[64] = {*coordinate}, *end = NULL;
        if (span > SHOWN_DIGITS + 1 && memchr(coordinate, '.', span)) {
            (void)mpfr_strtofr(value, coordinate, &end, 10, MPFR_RNDN);
            /* MPFR's printf is slow. */
            const double plain = mpfr_get_d(value, MPFR_RNDN);
            if (isnormal(plain))
                (void)snprintf(shown, sizeof shown, "%#.*g", SHOWN_DIGITS, plain);
            else
                (void)mpfr_snprintf(shown, sizeof shown, "%#.*Rg", SHOWN_DIGITS, value);
        }
        if (end > coordinate || span == 0) {
            add_plain(text, shown);
            coordinate = span ? end : coordinate + 1;
        } else {
            nh_text_add_bytes(text, coordinate, (slong)span);
            coordinate += span;
        }
    }
}

static nh_strings shown_coordinates(const nh_result *result)
{
    const bool exact = result->point.exact.items != NULL;
    const nh_strings *point = exact ? &result->point.exact : nh_result_refined(result);
    if (!point->items)
        point = &result->point.given;
    if (result->homogeneous_point.items)
        point = &result->homogeneous_point;
    nh_strings shown = nh_strings_empty();
    for (slong i = 0; i < point->count; i++) {
        nh_text coordinate = {0};
        (exact ? add_plain : add_shortened)(&coordinate, point->items[i]);
        nh_strings_take(&shown, &coordinate);
    }
    return shown;
}

static const char *standing(const nh_result *result)
{
    const nh_support *support = &result->findings.support;
    if (result->status == NH_ENOTZERO)
        return "no solution";
    if (result->status != NH_OK)
        return nh_status_is_partial(result->status) ? "undecided" : "failed";
    return support->known ? nh_evidence_name(support->evidence.level) : "-";
}

static void add_number(nh_text *text, const fmpz_t number, bool finite)
{
    if (finite)
        nh_text_add_fmpz(text, number);
    else
        nh_text_add(text, "infinite");
}

bool nh_table_row_init(nh_table_row *row, const nh_result *result)
{
    const nh_structure *structure = &result->findings.structure;
    if (result->origin.index == 0 || result->origin.same_as > 0)
        return false;
    *row = (nh_table_row){.standing = standing(result), .coordinates = shown_coordinates(result)};
    const nh_singularity *singularity = &result->findings.singularity;
    if (nh_result_is_complete(result) && nh_is_of_milnor(result)) {
        add_number(&row->dimension, singularity->milnor, singularity->has_milnor);
        add_number(&row->multiplicity, singularity->tjurina, singularity->has_tjurina);
    } else if (nh_result_is_complete(result) && structure->has_dimension) {
        nh_text_printf(&row->dimension, "%ld", structure->dimension);
        if (!fmpz_is_zero(structure->multiplicity))
            nh_text_add_fmpz(&row->multiplicity, structure->multiplicity);
    }
    nh_text_add(&row->dimension, row->dimension.length ? "" : "-");
    nh_text_add(&row->multiplicity, row->multiplicity.length ? "" : "-");
    return true;
}

void nh_table_row_clear(nh_table_row *row)
{
    nh_text_clear(&row->dimension);
    nh_text_clear(&row->multiplicity);
    nh_strings_clear(&row->coordinates);
}

bool nh_write_table_row(nh_text *text, const nh_result *result)
{
    nh_table_row row;
    if (!nh_table_row_init(&row, result))
        return false;
    char index[32];
    (void)snprintf(index, sizeof index, "%ld", result->origin.index);
    nh_text_printf(text, COLUMNS, index, row.dimension.data, row.multiplicity.data, row.standing);
    nh_root_names roots = nh_root_names_new(&result->variables, false);
    for (slong i = 0; i < row.coordinates.count; i++) {
        nh_text_add(text, i == 0 ? "(" : result->chart ? " : " : ", ");
        nh_add_with_root_names(text, &roots, row.coordinates.items[i]);
        nh_text_add(text, i + 1 < row.coordinates.count ? "" : ")");
    }
    for (slong k = 0; k < roots.names.count; k++)
        nh_text_printf(text, ", %s%s = %s", k ? "" : "where ", roots.names.items[k],
                       roots.spellings.items[k]);
    while (text->data[text->length - 1] == ' ')
        text->length--;
    nh_text_add(text, "\n");
    nh_root_names_clear(&roots);
    nh_table_row_clear(&row);
    return true;
}
