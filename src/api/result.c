#include "api/result.h"

#include "api/call.h"
#include "write/latex.h"
#include "write/svg.h"
#include "write/table.h"

#define LABEL_WIDTH 19
#define COUNT_BITS 48

const char *nh_key_string(const nh_json *keys, const char *key)
{
    const nh_json *value = nh_json_get(keys, key);
    return value && value->kind == NH_JSON_STRING ? value->text : NULL;
}

slong nh_key_count(const nh_json *keys, const char *key)
{
    fmpz_t value;
    fmpz_init(value);
    const bool fits = nh_json_get_fmpz(value, nh_json_get(keys, key)) && fmpz_sgn(value) >= 0 &&
                      fmpz_bits(value) <= COUNT_BITS;
    const slong count = fits ? fmpz_get_si(value) : -1;
    fmpz_clear(value);
    return count;
}

nh_result *nh_result_new(void)
{
    nh_result *result = NH_NEW(nh_result, 1);
    nh_report_init(&result->report);
    result->written = nh_json_new(NH_JSON_OBJECT);
    return result;
}

void nh_result_free(nh_result *result)
{
    if (!result)
        return;
    nh_report_clear(&result->report);
    nh_json_free(result->written);
    nh_free(result->message);
    nh_free(result);
}

static bool is_complete(const nh_json *keys)
{
    const nh_json *complete = nh_json_get(keys, "complete");
    return complete && complete->kind == NH_JSON_TRUE;
}

/* A job can find all the corners and then be stopped in its own part. Its JSON is then that of any
 * partial result, so that a script need only look at `complete`. */
static void withdraw_invariants(nh_json *keys)
{
    static const char *const whole[] = {"dimension",  "multiplicity",     "hilbert_polynomial",
                                        "regularity", "regularity_bound", "hilbert_numerator",
                                        "stopped_by"};
    for (size_t i = 0; i < sizeof whole / sizeof *whole; i++)
        nh_json_remove(keys, whole[i]);
    const nh_json *values = nh_json_get(keys, "hilbert_function");
    if (values && !nh_json_get(keys, "degree_reached"))
        nh_json_set(keys, "degree_reached", nh_json_int(values->count - 1));
}

void nh_result_set_status(nh_result *result, nh_status status, const char *message)
{
    result->status = status == NH_RETRY ? NH_UNDECIDED : status;
    nh_free(result->message);
    result->message = nh_copy_string(status == NH_OK ? "" : message);
}

void nh_result_finish(nh_result *result, nh_status status, const char *message)
{
    nh_report *report = &result->report;
    nh_result_set_status(result, status, message);
    nh_json_set(report->keys, "complete", nh_json_bool(status == NH_OK));
    if (status == NH_OK)
        return;

    withdraw_invariants(report->keys);
    report->negative = false;
    nh_free(report->document);
    report->document = NULL;
    if (!nh_status_is_partial(result->status)) {
        nh_json_set(report->keys, "error", nh_json_string(message));
        nh_json_set(report->keys, "error_kind",
                    nh_json_string(status == NH_ENOTZERO ? "not_a_solution" : "bad_input"));
        nh_report_row(report, "error", "%s", message);
    } else {
        nh_json_set(report->keys, "reason", nh_json_string(message));
        nh_report_row(report, result->status == NH_UNDECIDED ? "undecided" : "incomplete", "%s",
                      message);
    }
}

nh_result *nh_result_restore(nh_json *keys)
{
    nh_result *result = nh_result_new();
    nh_json_free(result->report.keys);
    result->report.keys = keys;

    const char *message = nh_key_string(keys, "error"), *kind = nh_key_string(keys, "error_kind");
    if (message) {
        result->status = kind && strcmp(kind, "not_a_solution") == 0 ? NH_ENOTZERO : NH_EINPUT;
    } else if (!is_complete(keys)) {
        result->status = NH_UNDECIDED;
        message = nh_key_string(keys, "reason");
    }
    result->message = nh_copy_string(message ? message : "");
    return result;
}

nh_status nh_result_status(const nh_result *result)
{
    return result->status;
}

const char *nh_result_message(const nh_result *result)
{
    return result->message;
}

int nh_result_is_negative(const nh_result *result)
{
    return result->report.negative;
}

static int characters(const char *string)
{
    int count = 0;
    for (; *string; string++)
        count += (*string & 0xc0) != 0x80;
    return count;
}

static void write_row(nh_text *text, const char *label, const char *value)
{
    nh_text_printf(text, "%s%*s %s\n", label, FLINT_MAX(LABEL_WIDTH - characters(label), 0), "",
                   value);
}

static void write_text(nh_text *text, const nh_report *report)
{
    static const char *const numbers[][2] = {{"index", "point number"},
                                             {"same_as", "repeats point"}};
    for (int i = 0; i < 2 && nh_key_count(report->keys, "point_count") > 1; i++)
        if (nh_key_count(report->keys, numbers[i][0]) > 0)
            write_row(text, numbers[i][1], nh_json_get(report->keys, numbers[i][0])->text);
    for (slong i = 0; i < report->rows->count; i++) {
        nh_json *const *row = report->rows->items[i]->items;
        write_row(text, row[0]->text, row[1]->text);
    }
}

static bool write_svg(nh_text *text, const nh_report *report)
{
    nh_call call;
    nh_env *env = nh_call_begin(&call, NULL);
    return nh_call_end(&call, nh_write_svg(text, env, report), NULL) == NH_OK;
}

static bool write_form(nh_text *text, const nh_result *result, const char *form)
{
    if (strcmp(form, "text") == 0)
        write_text(text, &result->report);
    else if (strcmp(form, "json") == 0)
        nh_json_write(text, result->report.keys);
    else if (strcmp(form, "latex") == 0)
        nh_write_latex(text, &result->report);
    else if (strcmp(form, "heading") == 0)
        nh_write_table_heading(text);
    else if (strcmp(form, "row") == 0)
        return nh_write_table_row(text, result);
    else
        return strcmp(form, "svg") == 0 && write_svg(text, &result->report);
    return true;
}

const char *nh_result_write(nh_result *result, const char *form)
{
    if (!form || strcmp(form, "document") == 0)
        return form ? result->report.document : NULL;
    nh_text text = {0};
    if (form[0] != '.' && !nh_json_get(result->written, form) && write_form(&text, result, form))
        nh_json_set(result->written, form, nh_json_take(&text));
    nh_text_clear(&text);
    return form[0] != '.' ? nh_key_string(result->written, form) : NULL;
}

const char *nh_result_key(nh_result *result, const char *key)
{
    const nh_json *value = key ? nh_json_get(result->report.keys, key) : NULL;
    if (!value || value->text)
        return value ? value->text : NULL;
    nh_text name = {0}, text = {0};
    nh_text_printf(&name, ".%s", key); /* the dot keeps keys apart from forms */
    if (!nh_json_get(result->written, name.data)) {
        nh_json_write(&text, value);
        nh_json_set(result->written, name.data, nh_json_take(&text));
    }
    const char *written = nh_key_string(result->written, name.data);
    nh_text_clear(&name);
    return written;
}

nh_status nh_result_dimension(long *dimension, const nh_result *result)
{
    const slong value = nh_key_count(result->report.keys, "dimension");
    if (value < 0)
        return NH_UNDECIDED;
    *dimension = value;
    return NH_OK;
}

static nh_status get_mpz(mpz_ptr integer, const nh_json *value)
{
    fmpz_t read;
    fmpz_init(read);
    const bool found = nh_json_get_fmpz(read, value);
    if (found)
        fmpz_get_mpz(integer, read);
    fmpz_clear(read);
    return found ? NH_OK : NH_UNDECIDED;
}

nh_status nh_result_multiplicity(mpz_ptr multiplicity, const nh_result *result)
{
    return get_mpz(multiplicity, nh_json_get(result->report.keys, "multiplicity"));
}

static nh_status value_of_series(mpz_ptr value, const nh_json *keys, slong degree)
{
    const nh_json *numerator = nh_json_get(keys, "hilbert_numerator");
    nh_hilbert series;
    fmpz_t number;
    nh_hilbert_init(&series);
    fmpz_init(number);
    series.dimension = nh_key_count(keys, "dimension");
    bool found = numerator && series.dimension >= 0;
    for (slong i = 0; found && i < numerator->count; i++) {
        found = nh_json_get_fmpz(number, numerator->items[i]);
        fmpz_poly_set_coeff_fmpz(series.numerator, i, number);
    }
    if (found) {
        nh_hilbert_value(number, &series, degree);
        fmpz_get_mpz(value, number);
    }
    fmpz_clear(number);
    nh_hilbert_clear(&series);
    return found ? NH_OK : NH_UNDECIDED;
}

nh_status nh_result_hilbert_function(mpz_ptr value, const nh_result *result, long degree)
{
    const nh_json *values = nh_json_get(result->report.keys, "hilbert_function");
    if (!values || degree < 0)
        return NH_UNDECIDED;
    return degree < values->count ? get_mpz(value, values->items[degree])
                                  : value_of_series(value, result->report.keys, degree);
}
