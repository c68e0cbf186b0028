/* Definitions, and the choice of equations among them. */
#include "read/reading.h"

#if __FLINT_RELEASE >= 30000
#include <flint/arb_fmpz_poly.h>
#else
#include <arb_fmpz_poly.h>
#endif

enum { MOST_NOTE_BYTES = 4000 };

void nh_note(nh_reader *reader, nh_place place, const char *format, ...)
{
    nh_text *notes = &reader->reading->notes;
    if (notes->length > MOST_NOTE_BYTES)
        return;
    nh_text_printf(notes, "%s:%d:%d: note: ", reader->parser.cursor.source->name, place.line,
                   place.column);
    va_list arguments;
    va_start(arguments, format);
    nh_text_vprintf(notes, format, arguments);
    va_end(arguments);
    nh_text_add(notes, "\n");
}

nh_stretch *nh_add_stretch(nh_reader *reader, nh_stretch_kind kind, nh_place start, slong end)
{
    nh_reading *reading = reader->reading;
    nh_charge(&reader->parser, 1);
    NH_GROW(reading->stretches, reading->stretch_capacity, reading->stretch_count + 1);
    nh_stretch *stretch = &reading->stretches[reading->stretch_count++];
    *stretch =
        (nh_stretch){reader->parser.cursor.source, kind, reader->parser.syntax, start, end, -1};
    return stretch;
}

nh_symbol *nh_define(nh_reader *reader, const char *name, nh_symbol_kind kind, nh_expr *value,
                     nh_place place)
{
    nh_parser *parser = &reader->parser;
    const nh_symbol *old = nh_scope_find(parser->scope, name);
    if (old && old->kind == NH_SYMBOL_VARIABLE)
        nh_refuse(parser, place, "'%s' is a variable, so it cannot be given a value", name);
    if (old && old == reader->list_symbol && kind != NH_SYMBOL_LIST)
        nh_refuse(parser, place, "the system '%s' is changed by a program; write the result out",
                  name);
    if (!nh_charge(parser, 2)) {
        nh_expr_free(value);
        return NULL;
    }
    nh_symbol *symbol = nh_scope_define(parser->scope, name, kind);
    symbol->value = value;
    return symbol;
}

void nh_define_opaque(nh_reader *reader, const char *name, nh_place place)
{
    if (!nh_define(reader, name, NH_SYMBOL_OPAQUE, NULL, place))
        return;
    nh_note(reader, place, "'%s' is computed by a program, and was skipped", name);
    if (reader->opaque.line == 0)
        reader->opaque = place;
}

static nh_expr *rational_node(nh_parser *parser, const arb_t value, nh_place place)
{
    nh_expr *number = nh_node(parser, NH_EXPR_NUMBER, place);
    arf_get_fmpq(number->value, arb_midref(value));
    return number;
}

/* A minimal polynomial does not say which root is meant, and all give the same local structure. We
 * take the highest in the complex plane, and of real ones the largest: so I, and sqrt(2). */
static nh_expr *choose_root(nh_parser *parser, const fmpz_poly_t polynomial, nh_place place)
{
    const slong degree = fmpz_poly_degree(polynomial);
    acb_ptr roots = _acb_vec_init(degree);
    arb_fmpz_poly_complex_roots(roots, polynomial, 0, 64);
    acb_srcptr best = roots;
    for (acb_srcptr root = roots + 1; root < roots + degree; root++) {
        const bool level = arb_overlaps(acb_imagref(root), acb_imagref(best));
        if (level ? arb_gt(acb_realref(root), acb_realref(best))
                  : arb_gt(acb_imagref(root), acb_imagref(best)))
            best = root;
    }
    nh_expr *root = nh_complex(parser, place, rational_node(parser, acb_realref(best), place),
                               rational_node(parser, acb_imagref(best), place));
    _acb_vec_clear(roots, degree);
    return root;
}

static nh_expr *root_of(nh_parser *parser, nh_expr *polynomial, nh_place place)
{
    fmpq_poly_t rational;
    fmpz_poly_t integral;
    fmpq_poly_init(rational);
    fmpz_poly_init(integral);
    nh_expr *near = NULL;
    if (polynomial && nh_expr_get_fmpq_poly(rational, polynomial))
        fmpq_poly_get_numerator(integral, rational);
    if (fmpz_poly_degree(integral) >= 1 && fmpz_poly_is_squarefree(integral) &&
        FLINT_ABS(fmpz_poly_max_bits(integral)) <= 256)
        near = choose_root(parser, integral, place);
    else
        nh_refuse(parser, place,
                  "a minimal polynomial must be irreducible over the rationals, of degree 1 to 64, "
                  "with coefficients below 2^256; for others use root() in a native file");
    fmpq_poly_clear(rational);
    fmpz_poly_clear(integral);
    return nh_binary(parser, NH_EXPR_ROOT, place, polynomial, near);
}

void nh_define_algebraic(nh_reader *reader, const char *name)
{
    nh_parser *parser = &reader->parser;
    nh_scope *outer = parser->scope, inner = {0};
    const nh_place place = nh_here(parser);
    parser->scope = &inner;
    nh_new_variable(parser, name, place);
    nh_expr *polynomial = nh_parse_expression(parser);
    parser->scope = outer;
    nh_scope_clear(&inner);

    const nh_symbol *given = nh_scope_find(outer, name);
    if (given && given->value && given->value->kind == NH_EXPR_ROOT)
        nh_expr_free(polynomial);
    else
        nh_define(reader, name, NH_SYMBOL_VALUE, root_of(parser, polynomial, place), place);
}

void nh_add_entry(nh_reader *reader, nh_expr *polynomial, nh_symbol *symbol)
{
    if (!polynomial)
        return;
    nh_charge(&reader->parser, 1);
    NH_GROW(reader->entries, reader->entry_capacity, reader->entry_count + 1);
    reader->entries[reader->entry_count++] = (nh_entry){polynomial, symbol};
}

void nh_offer_list(nh_reader *reader, const char *name, nh_expr_list *list, nh_place place)
{
    const nh_symbol *earlier = reader->list_symbol;
    const bool joins = !name && !earlier;
    const bool succeeds = earlier && (earlier->used || (name && strcmp(name, earlier->name) == 0));
    if (reader->has_list && !joins && !succeeds)
        nh_refuse(&reader->parser, place,
                  "this is a second system, and only one can be studied; remove one of them");
    if (succeeds && earlier->used && list->count != reader->list.count)
        nh_note(reader, place, "this is taken as the system, in place of the earlier '%s'",
                earlier->name);
    if (!joins)
        nh_expr_list_clear(&reader->list);
    nh_expr_list_extend(&reader->list, list);
    reader->has_list = true;
    reader->list_symbol = name ? nh_define(reader, name, NH_SYMBOL_LIST, NULL, place) : NULL;
    if (reader->list_symbol)
        nh_expr_list_extend(&reader->list_symbol->items, list);
    nh_expr_list_clear(list);
}

void nh_choose_equations(nh_expr_list *equations, nh_reader *reader)
{
    bool bare = false;
    for (slong i = 0; i < reader->entry_count; i++)
        bare |= !reader->entries[i].symbol;
    if (!reader->has_list && !bare && reader->opaque.line != 0)
        nh_refuse(&reader->parser, reader->opaque,
                  "this is computed by a program, which is not run; write the polynomials out");
    nh_expr_list_extend(equations, &reader->list);
    for (slong i = 0; i < reader->entry_count; i++) {
        const nh_entry *entry = &reader->entries[i];
        const nh_symbol *symbol = entry->symbol;
        if (symbol && (reader->has_list || (bare && symbol->used)))
            continue;
        if (symbol && (symbol->used || symbol->value != entry->polynomial))
            nh_refuse_at(&reader->parser, entry->polynomial,
                         "'%s' may be an equation or only a step towards one; end with a list of "
                         "the equations",
                         symbol->name);
        nh_expr_list_push(equations, nh_expr_share(entry->polynomial));
    }
}

void nh_reader_clear(nh_reader *reader)
{
    for (slong i = 0; i < reader->entry_count; i++)
        nh_expr_free(reader->entries[i].polynomial);
    nh_free(reader->entries);
    nh_expr_list_clear(&reader->list);
    nh_scope_clear(&reader->aliases);
}
