#include "read/matrix_market.h"

#include "base/sort.h"
#include "read/parse/parse.h"

#define MOST_LINES 1000000 /* rows, or columns */

/* In the order of the header's words, from 1. */
enum { ARRAY = 1, COORDINATE };
enum { REAL = 1, INTEGER, COMPLEX, PATTERN };
enum { GENERAL = 1, SYMMETRIC, SKEW, HERMITIAN };

typedef struct {
    nh_parser parser;
    nh_exact_mat *matrix;
    int format, field, symmetry;
    slong expected;
    nh_place *places; /* of each entry of a coordinate file */
    slong place_capacity;
} reader;

static bool at_word_end(nh_parser *parser)
{
    return nh_at_line_end(parser) || nh_is_one_of(nh_peek(parser, 0), " \t");
}

static void skip_comments(nh_parser *parser)
{
    for (nh_skip_spaces(parser); nh_is_one_of(nh_peek(parser, 0), "%\n"); nh_skip_spaces(parser))
        nh_next_line(parser);
}

static bool end_line(nh_parser *parser, const char *what)
{
    nh_skip_spaces(parser);
    if (nh_at_line_end(parser) || nh_peek(parser, 0) == '%')
        return nh_ok(parser);
    return nh_refuse(parser, nh_here(parser), "the line should end here: %s", what);
}

static int read_choice(nh_parser *parser, const char *words, const char *what)
{
    nh_skip_spaces(parser);
    const int choice = nh_accept_any(parser, words);
    if (choice == 0)
        nh_expected(parser, what);
    return choice;
}

static bool read_header(reader *r)
{
    nh_parser *parser = &r->parser;
    while (nh_is_one_of(nh_peek(parser, 0), " \t\n"))
        nh_advance(parser, 1);
    if (!nh_accept_any(parser, "%%MatrixMarket|%MatrixMarket"))
        return nh_refuse(parser, nh_here(parser),
                         "this is no Matrix Market file, which starts with a line such as "
                         "'%%%%MatrixMarket matrix array real general'");
    read_choice(parser, "matrix", "'matrix'");
    r->format = read_choice(parser, "array|coordinate", "'array' or 'coordinate'");
    nh_skip_spaces(parser);
    const nh_place field_place = nh_here(parser);
    r->field = nh_accept(parser, "double")
                   ? REAL
                   : read_choice(parser, "real|integer|complex|pattern",
                                 "'real', 'integer', 'complex' or 'pattern'");
    r->symmetry = read_choice(parser, "general|symmetric|skew-symmetric|hermitian",
                              "'general', 'symmetric', 'skew-symmetric' or 'hermitian'");
    if (r->field == PATTERN && (r->format == ARRAY || r->symmetry == SKEW))
        return nh_refuse(parser, field_place,
                         "a pattern has no values, so it cannot be an array or skew-symmetric");
    return end_line(parser, "the header has five words");
}

static slong read_count(nh_parser *parser, const char *what, slong least, slong most)
{
    nh_skip_spaces(parser);
    const nh_place place = nh_here(parser);
    slong count = least;
    if (!nh_is_digit(nh_peek(parser, 0)))
        nh_expected(parser, what);
    else if (!nh_scan_count(parser, &count) || count < least || count > most ||
             !(at_word_end(parser) || nh_peek(parser, 0) == '%'))
        nh_refuse(parser, place, "%s must be a whole number from %ld to %ld", what, least, most);
    return count;
}

static bool read_sizes(reader *r)
{
    nh_parser *parser = &r->parser;
    skip_comments(parser);
    const nh_place place = nh_here(parser);
    const slong rows = r->matrix->rows = read_count(parser, "the number of rows", 0, MOST_LINES);
    const slong cols = r->matrix->cols = read_count(parser, "the number of columns", 0, MOST_LINES);
    if (r->symmetry != GENERAL && rows != cols)
        return nh_refuse(parser, place, "a matrix with a symmetry must be square, not %ld x %ld",
                         rows, cols);
    if (r->format == COORDINATE)
        r->expected =
            read_count(parser, "the number of entries", 0, FLINT_MIN(rows * cols, 999999999));
    else if (r->symmetry == GENERAL)
        r->expected = rows * cols;
    else
        r->expected = rows * (r->symmetry == SKEW ? rows - 1 : rows + 1) / 2;
    return end_line(parser, r->format == ARRAY ? "an array's size is its rows and columns"
                                               : "the size is rows, columns and entries");
}

/* In bytes: enough for 4,096 bits. */
#define LONGEST_PLAIN 1300

static void read_unsigned(reader *r, fmpq_t value, const char *what)
{
    nh_parser *parser = &r->parser;
    if (!nh_at_number(parser)) {
        nh_expected(parser, what);
        return;
    }
    nh_expr *number = nh_parse_literal(parser);
    if (!number)
        return;
    fmpq_set(value, number->value);
    if (number->kind == NH_EXPR_DECIMAL)
        r->matrix->digits = FLINT_MAX(r->matrix->digits, number->digits);
    nh_expr_free(number);
}

/* Appends the digits' values, and returns where they end. */
static const char *take_digits(unsigned char *digits, slong *count, const char *at, const char *end)
{
    unsigned char *to = digits + *count;
    while (at < end && nh_is_digit(*at))
        *to++ = (unsigned char)(*at++ - '0');
    *count = to - digits;
    return at;
}

/* Three digits at most. NULL if there are none. */
static const char *take_exponent(slong *exponent, const char *at, const char *end)
{
    const slong sign = at < end && *at == '-' ? -1 : 1;
    at += at < end && (*at == '-' || *at == '+');
    const char *first = at;
    for (; at < end && at < first + 3 && nh_is_digit(*at); at++)
        *exponent = 10 * *exponent + sign * (*at - '0');
    return at > first ? at : NULL;
}

static void set_digits(fmpz_t integer, const unsigned char *digits, slong count, bool negative)
{
    /* A word holds 19 digits, and GMP asks for one to spare. */
    mp_limb_t words[LONGEST_PLAIN / 19 + 2];
    const mp_size_t size = mpn_set_str(words, digits, (size_t)count, 10);
    const mpz_t view = MPZ_ROINIT_N(words, (int)(negative ? -size : size));
    fmpz_set_mpz(integer, view);
}

/* Nearly every entry is as plain as -1.25e-3, and the general parser takes longer over those than
 * the SVD does. False, with nothing read, for any other. */
static bool read_plain(reader *r, nh_exact_part *value)
{
    nh_cursor *cursor = &r->parser.cursor;
    if (nh_peek(&r->parser, 0) == NH_END)
        return false;
    const char *start = cursor->window + (cursor->at.offset - cursor->window_start);
    const char *end = start + FLINT_MIN(cursor->window_end - cursor->at.offset, LONGEST_PLAIN);
    unsigned char digits[LONGEST_PLAIN];
    slong count = 0, exponent = 0, first = 0;
    const char *const point = take_digits(digits, &count, start + (*start == '-'), end);
    const slong whole = count;
    const char *at = point;
    if (at < end && *at == '.')
        at = take_digits(digits, &count, at + 1, end);
    if (at < end && (*at == 'e' || *at == 'E'))
        at = take_exponent(&exponent, at + 1, end);
    if (!at || at == end || (*at != ' ' && *at != '\n') || whole == 0 || exponent > count - whole ||
        (at != point && r->field == INTEGER))
        return false;

    value->places = count - whole - exponent;
    nh_charge(&r->parser, 1 + (count + FLINT_ABS(exponent)) / 20);
    while (first < count && digits[first] == 0)
        first++;
    if (first < count)
        set_digits(fmpq_numref(value->fraction), digits + first, count - first, *start == '-');
    while (count > first && digits[count - 1] == 0)
        count--;
    if (at != point)
        r->matrix->digits = FLINT_MAX(r->matrix->digits, count - first);
    cursor->at.offset += at - start;
    cursor->at.column += (int)(at - start);
    return true;
}

/* Fractions such as 1/3 are no part of the format, but nothing else can spell them exactly. */
static void read_value(reader *r, nh_exact_part *part, const char *what)
{
    nh_parser *parser = &r->parser;
    nh_skip_spaces(parser);
    if (read_plain(r, part))
        return;
    fmpq *value = part->fraction;
    const nh_place place = nh_here(parser);
    const bool negative = nh_accept_any(parser, "-|+") == 1;
    read_unsigned(r, value, what);
    if (nh_accept(parser, "/")) {
        fmpq_t divisor;
        fmpq_init(divisor);
        read_unsigned(r, divisor, "a denominator");
        if (fmpq_is_zero(divisor))
            nh_refuse(parser, place, "this fraction divides by zero");
        else
            fmpq_div(value, value, divisor);
        fmpq_clear(divisor);
    }
    if (negative)
        fmpq_neg(value, value);
    if (!at_word_end(parser) && nh_peek(parser, 0) != '%')
        nh_expected(parser, "a space or a new line after the number");
    if (r->field == INTEGER && !fmpz_is_one(fmpq_denref(value)))
        nh_refuse(parser, place, "this is no integer; write 'real' in the header");
}

static void read_entry(reader *r, slong row, slong col)
{
    nh_parser *parser = &r->parser;
    const nh_place place = nh_here(parser);
    nh_exact_entry *entry = nh_exact_mat_push(r->matrix, row, col);
    if (r->field == PATTERN)
        fmpq_one(entry->parts[0].fraction);
    else
        read_value(r, entry->parts, "a finite number");
    if (r->field == COMPLEX)
        read_value(r, entry->parts + 1, "the imaginary part");
    const bool is_real = fmpq_is_zero(entry->parts[1].fraction);
    if (row == col && r->symmetry == HERMITIAN && !is_real)
        nh_refuse(parser, place, "the diagonal of a Hermitian matrix must be real");
    if (row == col && r->symmetry == SKEW && !(is_real && fmpq_is_zero(entry->parts[0].fraction)))
        nh_refuse(parser, place, "the diagonal of a skew-symmetric matrix must be zero");
}

static bool start_entry(reader *r)
{
    nh_parser *parser = &r->parser;
    skip_comments(parser);
    if (nh_peek(parser, 0) == NH_END)
        return nh_refuse(parser, nh_here(parser), "the file ends after %ld of its %ld entries",
                         r->matrix->count, r->expected);
    return nh_charge(parser, 1);
}

/* Several entries on a line are refused: they would look like a row, and be read as a column. */
static void read_array(reader *r)
{
    for (slong col = 0; col < r->matrix->cols; col++) {
        const slong first = r->symmetry == GENERAL ? 0 : col + (r->symmetry == SKEW);
        for (slong row = first; row < r->matrix->rows; row++) {
            if (!start_entry(r))
                return;
            read_entry(r, row, col);
            end_line(&r->parser, "an array has one entry a line, column after column");
        }
    }
}

static void refuse_repeats(reader *r)
{
    const nh_exact_mat *matrix = r->matrix;
    slong *order = nh_range(matrix->count), *keys = NH_NEW(slong, matrix->count);
    for (slong k = 0; k < matrix->count; k++) {
        const slong row = matrix->entries[k].row, col = matrix->entries[k].col;
        const bool mirrored = r->symmetry != GENERAL && row < col;
        keys[k] = mirrored ? col * matrix->cols + row : row * matrix->cols + col;
    }
    nh_sort_by_key(order, matrix->count, keys);
    for (slong k = 1; k < matrix->count && nh_ok(&r->parser); k++) {
        const nh_exact_entry *entry = matrix->entries + order[k];
        if (keys[order[k]] == keys[order[k - 1]])
            nh_refuse(&r->parser, r->places[order[k]], "entry (%ld, %ld) was given%s on line %d",
                      entry->row + 1, entry->col + 1,
                      entry->row == matrix->entries[order[k - 1]].row ? "" : ", by symmetry,",
                      r->places[order[k - 1]].line);
    }
    nh_free(order);
    nh_free(keys);
}

static void read_coordinates(reader *r)
{
    nh_parser *parser = &r->parser;
    for (slong k = 0; k < r->expected && start_entry(r); k++) {
        NH_GROW(r->places, r->place_capacity, k + 1);
        r->places[k] = nh_here(parser);
        const slong row = read_count(parser, "a row index", 1, r->matrix->rows);
        const slong col = read_count(parser, "a column index", 1, r->matrix->cols);
        nh_skip_spaces(parser);
        read_entry(r, row - 1, col - 1);
        end_line(parser, "each entry has its own line, and the parts that the header says");
    }
    if (nh_ok(parser))
        refuse_repeats(r);
}

static void add_mirror_images(nh_exact_mat *matrix, int symmetry)
{
    for (slong k = matrix->count - 1; k >= 0; k--) {
        if (matrix->entries[k].row == matrix->entries[k].col)
            continue;
        nh_exact_entry *image =
            nh_exact_mat_push(matrix, matrix->entries[k].col, matrix->entries[k].row);
        for (int part = 0; part < 2; part++) {
            const nh_exact_part *value = matrix->entries[k].parts + part;
            const bool negated = part == 0 ? symmetry == SKEW : symmetry != SYMMETRIC;
            fmpq_mul_si(image->parts[part].fraction, value->fraction, negated ? -1 : 1);
            image->parts[part].places = value->places;
        }
    }
}

static void read_matrix(reader *r)
{
    nh_parser *parser = &r->parser;
    if (!read_header(r) || !read_sizes(r))
        return;
    if (r->format == ARRAY)
        read_array(r);
    else
        read_coordinates(r);
    skip_comments(parser);
    if (nh_peek(parser, 0) != NH_END)
        nh_refuse(parser, nh_here(parser),
                  "this is past the %ld entries that the size line calls for", r->expected);
    if (nh_ok(parser) && r->symmetry != GENERAL)
        add_mirror_images(r->matrix, r->symmetry);
}

nh_status nh_read_matrix_market(nh_exact_mat *matrix, nh_env *env, const nh_source *source)
{
    *matrix = (nh_exact_mat){0};
    nh_scope scope = {0};
    reader r = {.matrix = matrix};
    nh_parser_init(&r.parser, env, source, &scope, NH_PLAIN);
    r.parser.constant = true;
    read_matrix(&r);
    const nh_status status = nh_parser_finish(&r.parser);
    nh_free(r.places);
    return status;
}
