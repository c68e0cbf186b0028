/* The table of points. Its columns have fixed widths, so that it can be cut into pieces between
 * which a page may break: LaTeX has no longer table without another package. */
#include "write/latex.h"
#include "write/latex_page.h"
#include "write/table.h"

#define COORDINATES_A_PIECE 20 /* a complex one fills a line, and a page has over 40 */
#define COORDINATE_WIDTH 30    /* the characters in that line */
#define BEGIN_PIECE                                                                                \
    "\\noindent\\begin{tabular}{@{}p{.08\\linewidth}p{.07\\linewidth}p{.08\\linewidth}%\n"         \
    "  p{.15\\linewidth}p{.47\\linewidth}@{}}\n"

void nh_write_latex_heading(nh_text *text, const nh_result *result)
{
    nh_page p = nh_page_open(text, result);
    nh_text_add(text, NH_LATEX_NOTICE);
    nh_page_equations(&p);
    if (result->chart && !result->printed.variables.items)
        nh_text_add(text, "in homogeneous coordinates.\n");
    else
        nh_page_tuple(&p, result->chart ? "in the homogeneous coordinates $" : "in the variables $",
                      p.latex.names, "$.\n");
    nh_page_roots(&p, "Here ", ".\n");
    if (result->point.coefficients)
        nh_page_remark(&p, "Coefficients: ", result->point.coefficients);
    nh_text_add(text,
                nh_is_of_milnor(result)
                    ? "The table gives the Milnor number $\\mu$ and the Tjurina number $\\tau$\n"
                    : "The table gives the dimension and the multiplicity of the local ring\n");
    nh_text_add(text, "at each distinct point, as computed with \\texttt{nh-mp}.\n"
                      "A row that is not marked ``proved'' is not a proof.\n\n\\medskip\n");
    nh_page_close(&p);
}

static void add_count(nh_text *text, const nh_text *count)
{
    if (strcmp(count->data, "infinite") == 0)
        nh_text_add(text, " & $\\infty$");
    else
        nh_text_printf(text, *count->data == '-' ? " & %s-" : " & $%s$", count->data);
}

bool nh_write_latex_row(nh_text *text, const nh_result *result)
{
    nh_table_row row;
    if (!nh_table_row_init(&row, result))
        return false;
    const slong rows_a_piece =
        FLINT_MAX(COORDINATES_A_PIECE / FLINT_MAX(result->variables.count, 1), 1);
    if (result->origin.row == 1)
        nh_text_printf(text, "%s\\hline\npoint & %s & evidence & coordinates \\\\\n\\hline\n",
                       BEGIN_PIECE, nh_is_of_milnor(result) ? "$\\mu$ & $\\tau$" : "dim. & mult.");
    else if ((result->origin.row - 1) % rows_a_piece == 0)
        nh_text_add(text, "\\end{tabular}\\par\n" BEGIN_PIECE);

    nh_page p = nh_page_open(text, result);
    nh_text_printf(text, "%ld", result->origin.index);
    add_count(text, &row.dimension);
    add_count(text, &row.multiplicity);
    nh_text_printf(text, " & %s & \\raggedright", row.standing);
    const bool rounded = result->point.approximate && !result->point.exact.items;
    for (slong i = 0; i < row.coordinates.count; i++) {
        nh_text_add(text, i > 0 ? " ${" : rounded ? " $\\approx {(" : " ${(");
        /* A coordinate stays on one line, unless it is longer than one. */
        const bool whole = strlen(row.coordinates.items[i]) <= COORDINATE_WIDTH;
        nh_text_add(text, whole ? "" : "}");
        nh_latex_formula(&p.latex, row.coordinates.items[i]);
        nh_text_printf(text, "%s%s$", whole ? "}" : "",
                       i + 1 == row.coordinates.count ? ")"
                       : result->chart                ? " :"
                                                      : ",");
    }
    nh_page_roots(&p, ",\nwhere ", "");
    nh_text_add(text, " \\tabularnewline\n");
    nh_page_close(&p);
    nh_table_row_clear(&row);
    return true;
}

static void state_count(nh_text *text, const char *what, slong count)
{
    if (count > 0)
        nh_text_printf(text, "%s: $%ld$.\n", what, count);
}

void nh_write_latex_totals(nh_text *text, const nh_result *result)
{
    const nh_totals *totals = result->totals;
    if (totals->points > totals->repeats)
        nh_text_add(text, "\\hline\n\\end{tabular}\n\n\\medskip\\noindent\n");
    nh_text_printf(text, "Points examined: $%ld$.\n", totals->points);
    state_count(text, "Repeats", totals->repeats);
    state_count(text, "Not solutions", totals->not_solutions);
    state_count(text, "Undecided", totals->undecided);
    state_count(text, "Failed", totals->failed);
    slong isolated = 0, others = 0;
    fmpz_t sum;
    fmpz_init(sum);
    for (slong i = 0; i < totals->class_count; i++) {
        const nh_point_class *class = &totals->classes[i];
        *(class->dimension == 0 ? &isolated : &others) += class->count;
        if (class->dimension == 0)
            fmpz_addmul_ui(sum, class->multiplicity, (ulong) class->count);
    }
    if (totals->singularities) {
        state_count(text, "Singular points",
                    totals->points - totals->repeats - totals->not_solutions - totals->undecided -
                        totals->failed);
        isolated = others = 0;
    }
    if (isolated > 0) {
        nh_text_printf(text, "Distinct isolated solutions: $%ld$, of total multiplicity $",
                       isolated);
        nh_text_add_fmpz(text, sum);
        nh_text_add(text, "$.\n");
    }
    fmpz_clear(sum);
    state_count(text, "Distinct solutions that are not isolated", others);
    const nh_listing *listing = &result->origin.listing;
    if (listing->solver)
        nh_text_printf(text, "The points were found by \\texttt{%s}%s.\n", listing->solver,
                       listing->complete ? ", and a count proves that none is missing"
                                         : ", which can miss some");
    if (!nh_result_is_complete(result))
        nh_text_add(text, "\\textbf{This table is partial.}\n");
    state_count(text, "Points missing", totals->missing);
}
