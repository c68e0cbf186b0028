#include "write/result.h"

nh_result *nh_result_new(void)
{
    return NH_NEW(nh_result, 1);
}

void nh_result_finish(nh_result *result, nh_status status, const char *message)
{
    result->status = status == NH_RETRY ? NH_UNDECIDED : status;
    nh_free(result->message);
    result->message = nh_copy_string(status == NH_OK ? "" : message);
}

void nh_totals_clear(nh_totals *totals)
{
    for (slong i = 0; i < totals->class_count; i++)
        fmpz_clear(totals->classes[i].multiplicity);
    nh_free(totals->classes);
    nh_strings_clear(&totals->missing_shards);
    nh_strings_clear(&totals->cut_off);
}

void nh_result_free(nh_result *result)
{
    if (!result)
        return;
    nh_free(result->message);
    nh_free(result->origin.system_id);
    nh_free(result->origin.points_id);
    nh_free(result->origin.read);
    nh_strings_clear(&result->variables);
    nh_printed_clear(&result->printed);
    nh_free(result->chart);
    nh_strings_clear(&result->homogeneous_point);
    nh_located_clear(&result->point);
    nh_findings_clear(&result->findings);
    nh_free(result->document);
    if (result->matrix)
        nh_matrix_rank_clear(result->matrix);
    if (result->statement)
        nh_statement_clear(result->statement);
    if (result->totals)
        nh_totals_clear(result->totals);
    nh_free(result->matrix);
    nh_free(result->statement);
    nh_free(result->totals);
    nh_json_free(result->saved);
    nh_json_free(result->keys);
    nh_json_free(result->written);
    nh_free(result);
}

const nh_strings *nh_result_refined(const nh_result *result)
{
    return result->point.to_digits.items ? &result->point.to_digits : &result->point.refined;
}
