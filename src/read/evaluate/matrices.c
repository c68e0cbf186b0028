#include "read/evaluate/operations.h"

enum { MOST_DETERMINANT_ROWS = 16 };

nh_value nh_new_matrix(nh_parser *parser, slong columns)
{
    const nh_value matrix = nh_new_value(parser, NH_MATRIX);
    matrix.object->columns = columns;
    return matrix;
}

static nh_value entry_of(nh_value matrix, slong row, slong column)
{
    return nh_item(matrix, row * matrix.object->columns + column);
}

nh_value nh_as_matrix(nh_parser *parser, nh_value value, nh_place place)
{
    if (value.kind == NH_UNKNOWN || !nh_ok(parser))
        return nh_ok(parser) ? value : NH_NO_VALUE;
    const bool list = nh_is_collection(value);
    const bool nested = list && nh_count(value) > 0 && nh_is_collection(nh_item(value, 0));
    const bool row = value.kind == NH_IDEAL && nh_in(parser, NH_SINGULAR | NH_M2);
    const nh_value matrix = nh_new_matrix(parser, value.kind == NH_MATRIX ? value.object->columns
                                                  : nested ? nh_count(nh_item(value, 0))
                                                  : row    ? nh_count(value)
                                                           : 1);
    bool even = true;
    for (slong i = 0; nested && i < nh_count(value) && nh_ok(parser); i++) {
        even &= nh_is_collection(nh_item(value, i)) &&
                nh_count(nh_item(value, i)) == matrix.object->columns;
        nh_push_items(parser, matrix, nh_item(value, i));
    }
    if (!list)
        nh_push(parser, matrix, value);
    else if (!nested)
        nh_push_items(parser, matrix, value);
    const nh_value unknown = nh_unknown_among(parser, matrix.object->items, nh_count(matrix));
    if (unknown.kind != NH_NOTHING)
        return nh_unknown_among(parser, (nh_value[]){unknown, value}, 2);
    for (slong i = 0; i < nh_count(matrix); i++)
        even &= nh_item(matrix, i).kind == NH_SCALAR || nh_item(matrix, i).kind == NH_RELATION;
    if (!even)
        return nh_not_evaluated(parser, &value, 1, place,
                                "a matrix needs rows of polynomials, all of one length");
    return nh_ok(parser) ? matrix : NH_NO_VALUE;
}

/* Arithmetic needs the entries themselves, and not only the ideal that they generate. */
static nh_value as_exact_matrix(nh_parser *parser, nh_value value, nh_place place)
{
    const nh_value matrix = nh_as_matrix(parser, value, place);
    bool exact = matrix.kind != NH_MATRIX || matrix.object->fidelity == NH_AS_WRITTEN;
    for (slong i = 0; matrix.kind == NH_MATRIX && i < nh_count(matrix); i++)
        exact &= nh_item(matrix, i).kind == NH_SCALAR;
    return exact ? matrix
                 : nh_not_evaluated(parser, &value, 1, place,
                                    "this depends on the entries as the program lists them");
}

nh_value nh_matrix_rows(nh_parser *parser, nh_value matrix, nh_value_kind kind)
{
    if (matrix.kind != NH_MATRIX)
        return matrix;
    const nh_value rows = nh_new_value(parser, kind);
    for (slong i = 0; i < nh_rows(matrix) && nh_ok(parser); i++) {
        const nh_value row = nh_new_value(parser, kind);
        row.object->fidelity = matrix.object->fidelity;
        for (slong j = 0; j < matrix.object->columns; j++)
            nh_push(parser, row, entry_of(matrix, i, j));
        nh_push(parser, rows, row);
    }
    return rows;
}

nh_value nh_transpose(nh_parser *parser, nh_value value, nh_place place)
{
    const nh_value matrix = nh_as_matrix(parser, value, place);
    if (matrix.kind != NH_MATRIX)
        return matrix;
    const nh_value result = nh_new_matrix(parser, nh_rows(matrix));
    result.object->fidelity = matrix.object->fidelity;
    for (slong j = 0; j < matrix.object->columns; j++)
        for (slong i = 0; i < nh_rows(matrix); i++)
            nh_push(parser, result, entry_of(matrix, i, j));
    return nh_ok(parser) ? result : NH_NO_VALUE;
}

static bool is_flat(nh_value value)
{
    return value.kind != NH_MATRIX && value.kind != NH_IDEAL && nh_is_collection(value) &&
           (nh_count(value) == 0 || !nh_is_collection(nh_item(value, 0)));
}

nh_value nh_matrix_product(nh_parser *parser, nh_value a, nh_value b, nh_place place)
{
    const nh_value left =
        as_exact_matrix(parser, is_flat(a) ? nh_transpose(parser, a, place) : a, place);
    const nh_value right = as_exact_matrix(parser, b, place);
    if (left.kind != NH_MATRIX || right.kind != NH_MATRIX || left.object->columns != nh_rows(right))
        return nh_not_evaluated(parser, (nh_value[]){left, right}, 2, place,
                                "these matrices do not fit together");
    nh_value product = nh_new_matrix(parser, right.object->columns);
    const nh_value terms = nh_new_value(parser, NH_LIST);
    for (slong i = 0; i < nh_rows(left) && nh_ok(parser); i++) {
        for (slong j = 0; j < right.object->columns && nh_ok(parser); j++) {
            terms.object->count = 0;
            for (slong k = 0; k < nh_rows(right); k++)
                nh_push(parser, terms,
                        nh_scalar_product(parser, entry_of(left, i, k), entry_of(right, k, j)));
            nh_push(parser, product,
                    nh_combine_scalars(parser, NH_EXPR_SUM, terms.object->items, nh_count(terms)));
        }
    }
    if (!nh_ok(parser))
        return NH_NO_VALUE;
    if (is_flat(a) && is_flat(b) && nh_count(product) == 1)
        return nh_item(product, 0);
    if (is_flat(a) || is_flat(b)) {
        product.kind = is_flat(a) ? a.kind : b.kind;
        product.object->columns = 0;
    }
    return a.kind == NH_ARRAY && b.kind == NH_ARRAY ? nh_matrix_rows(parser, product, NH_ARRAY)
                                                    : product;
}

nh_value nh_concatenate(nh_parser *parser, const nh_value *blocks, slong count, bool beside,
                        nh_place place)
{
    const nh_value whole = nh_new_matrix(parser, 0);
    for (slong i = 0; i < count && nh_ok(parser); i++) {
        const nh_value block = beside ? nh_transpose(parser, blocks[i], place)
                                      : nh_as_matrix(parser, blocks[i], place);
        if (block.kind != NH_MATRIX)
            return nh_unknown_among(
                parser, (nh_value[]){block, nh_copy(parser, whole, NH_IDEAL, true)},
                nh_extent_of(parser, blocks, count) >= NH_SOME_POLYNOMIAL ? 2 : 1);
        if (nh_count(block) == 0)
            continue;
        if (nh_count(whole) > 0 && block.object->columns != whole.object->columns)
            return nh_not_evaluated(parser, blocks, count, place,
                                    "these rows or blocks do not fit together");
        whole.object->columns = block.object->columns;
        nh_push_items(parser, whole, block);
    }
    return beside ? nh_transpose(parser, whole, place) : whole;
}

typedef struct {
    nh_parser *parser;
    nh_value matrix;
    slong size;
    slong rows[MOST_DETERMINANT_ROWS], columns[MOST_DETERMINANT_ROWS];
    nh_value *known; /* the minors of the last rows, by the set of their columns */
} laplace_expansion;

static nh_value expand_along_row(laplace_expansion *self, slong row, unsigned columns)
{
    nh_parser *parser = self->parser;
    if (row == self->size)
        return nh_integer(parser, 1);
    if (self->known[columns].kind != NH_NOTHING || !nh_ok(parser))
        return self->known[columns];
    nh_value terms[MOST_DETERMINANT_ROWS];
    slong count = 0, position = 0;
    for (slong j = 0; j < self->size; j++) {
        if (!(columns >> j & 1))
            continue;
        const nh_value entry = entry_of(self->matrix, self->rows[row], self->columns[j]);
        if (!nh_is_literal(entry, 0)) {
            const nh_value term = nh_scalar_product(
                parser, entry, expand_along_row(self, row + 1, columns & ~(1U << j)));
            terms[count++] = position % 2 ? nh_scalar_negative(parser, term) : term;
        }
        position++;
    }
    return self->known[columns] = nh_combine_scalars(parser, NH_EXPR_SUM, terms, count);
}

static bool next_subset(slong *chosen, slong size, slong total)
{
    slong i = size - 1;
    while (i >= 0 && chosen[i] == total - size + i)
        i--;
    const bool more = i >= 0;
    if (more)
        chosen[i]++;
    for (i++; i < size; i++)
        chosen[i] = i > 0 ? chosen[i - 1] + 1 : 0;
    return more;
}

nh_value nh_minors(nh_parser *parser, nh_value value, slong size, nh_place place)
{
    const nh_value matrix = as_exact_matrix(parser, value, place);
    if (matrix.kind != NH_MATRIX)
        return matrix;
    const nh_value minors = nh_new_value(parser, NH_IDEAL);
    minors.object->fidelity = NH_SAME_IDEAL;
    if (size > FLINT_MIN(nh_rows(matrix), matrix.object->columns)) {
        nh_push(parser, minors, nh_integer(parser, 0));
        return minors;
    }
    if (size < 0 || size > MOST_DETERMINANT_ROWS)
        return nh_not_evaluated(parser, &value, 1, place,
                                "this determinant is past the limit of %d rows",
                                MOST_DETERMINANT_ROWS);
    const slong subsets = (slong)1 << size;
    laplace_expansion self = {parser, matrix, size, .known = NH_NEW(nh_value, subsets)};
    for (slong i = 0; i < size; i++)
        self.rows[i] = self.columns[i] = i;
    do {
        memset(self.known, 0, (size_t)subsets * sizeof *self.known);
        nh_push(parser, minors, expand_along_row(&self, 0, (unsigned)subsets - 1));
    } while (nh_spend(parser, subsets) &&
             (next_subset(self.columns, size, matrix.object->columns) ||
              next_subset(self.rows, size, nh_rows(matrix))));
    nh_free(self.known);
    return nh_ok(parser) ? minors : NH_NO_VALUE;
}

nh_value nh_determinant(nh_parser *parser, nh_value value, nh_place place)
{
    nh_value result = nh_as_matrix(parser, value, place);
    if (result.kind == NH_MATRIX && nh_rows(result) != result.object->columns)
        result = nh_not_evaluated(parser, &value, 1, place, "this matrix is not square");
    if (result.kind == NH_MATRIX)
        result = nh_minors(parser, result, nh_rows(result), place);
    if (result.kind == NH_UNKNOWN && result.object->extent == NH_SOME_SYSTEM)
        return nh_with_extent(parser, result, NH_SOME_POLYNOMIAL);
    return result.kind == NH_IDEAL ? nh_item(result, 0) : result;
}

nh_value nh_jacobian(nh_parser *parser, nh_value polynomials, nh_value variables, nh_place place)
{
    const nh_value rows = nh_generators(parser, polynomials), by = nh_generators(parser, variables);
    if (!nh_holds_variables(by) || rows.object->fidelity != NH_AS_WRITTEN ||
        by.object->fidelity != NH_AS_WRITTEN)
        return nh_not_evaluated(parser, (nh_value[]){polynomials, variables}, 2, place,
                                nh_holds_variables(by)
                                    ? "this Jacobian depends on the generators as the program "
                                      "lists them"
                                    : "a Jacobian is evaluated only by a list of variables");
    const nh_value transposed = nh_new_matrix(parser, nh_count(rows));
    for (slong j = 0; j < nh_count(by) && nh_ok(parser); j++) {
        const nh_value derivatives = nh_differentiate(parser, rows, nh_item(by, j));
        if (derivatives.kind != NH_LIST)
            return derivatives;
        nh_push_items(parser, transposed, derivatives);
    }
    return nh_transpose(parser, transposed, place);
}
