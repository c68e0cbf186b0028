#include "write/restore.h"

#include "monomial/spelling.h"
#include "write/wording.h"

#define COUNT_BITS 48

static const char *string_at(const nh_json *keys, const char *key)
{
    const nh_json *value = nh_json_get(keys, key);
    return value && value->kind == NH_JSON_STRING ? value->text : NULL;
}

static char *copy_at(const nh_json *keys, const char *key)
{
    return string_at(keys, key) ? nh_copy_string(string_at(keys, key)) : NULL;
}

static bool says(const nh_json *keys, const char *key, const char *word)
{
    return string_at(keys, key) && strcmp(string_at(keys, key), word) == 0;
}

static nh_strings list_at(const nh_json *keys, const char *key)
{
    return nh_json_get_strings(nh_json_get(keys, key));
}

/* An integer from 0 to 2^48, or else `otherwise`. */
static slong count_at(const nh_json *keys, const char *key, slong otherwise)
{
    fmpz_t value;
    fmpz_init(value);
    const bool fits = nh_json_get_fmpz(value, nh_json_get(keys, key)) && fmpz_sgn(value) >= 0 &&
                      fmpz_bits(value) <= COUNT_BITS;
    const slong count = fits ? fmpz_get_si(value) : otherwise;
    fmpz_clear(value);
    return count;
}

static void restore_origin(nh_origin *origin, const nh_json *keys)
{
    const char *shard = string_at(keys, "shard");
    origin->index = count_at(keys, "index", 0);
    origin->point_count = count_at(keys, "point_count", 0);
    origin->same_as = count_at(keys, "same_as", 0);
    origin->system_id = copy_at(keys, "system_id");
    origin->points_id = copy_at(keys, "points_id");
    if (shard && strchr(shard, '/'))
        origin->shard_count = strtol(strchr(shard, '/') + 1, NULL, 10);
}

static void restore_point(nh_located *point, const nh_json *keys)
{
    point->given = list_at(keys, "point");
    point->approximate = says(keys, "reading", "approximate");
    point->coefficients = copy_at(keys, "coefficients");
    point->refined = list_at(keys, "refined_point");
    point->exact = list_at(keys, "exact_point");
    const nh_json *real = nh_json_get(keys, "real");
    if (real && (real->kind == NH_JSON_TRUE || real->kind == NH_JSON_FALSE))
        point->reality = real->kind == NH_JSON_TRUE ? NH_REAL : NH_NOT_REAL;
    point->root_key = copy_at(keys, "root_key");
}

/* The values of a partial Hilbert function serve as its series, which holds just as far. */
static void restore_structure(nh_structure *structure, const nh_json *keys, const nh_strings *names,
                              bool complete)
{
    nh_strings corners = list_at(keys, "corners");
    nh_strings series = list_at(keys, complete ? "hilbert_numerator" : "hilbert_function");
    const slong dimension = complete ? count_at(keys, "dimension", -1) : 0;
    structure->complete = complete;
    structure->degree_reached = count_at(keys, "degree_reached", series.count - 1);
    structure->tie = says(keys, "order", nh_tie_name(NH_TIE_LEX)) ? NH_TIE_LEX : NH_TIE_REVLEX;
    structure->has_corners = nh_monomials_read(&structure->corners, &corners, names);
    structure->has_series = nh_hilbert_read(&structure->series, &series, dimension) &&
                            dimension <= names->count &&
                            (complete || structure->degree_reached == series.count - 1);
    if (complete && dimension >= 0 &&
        nh_json_get_fmpz(structure->multiplicity, nh_json_get(keys, "multiplicity")))
        nh_structure_set_dimension(structure, dimension);
    nh_strings_clear(&corners);
    nh_strings_clear(&series);
}

static void restore_support(nh_support *support, const nh_json *keys)
{
    for (nh_evidence_level level = NH_EVIDENCE_NUMERICAL; level <= NH_EVIDENCE_PROVED; level++) {
        if (says(keys, "evidence", nh_evidence_name(level))) {
            support->known = true;
            support->evidence.level = level;
        }
    }
    support->evidence.precision = count_at(keys, "precision", 0);
    support->evidence.gap_bits = count_at(keys, "gap_bits", 0);
}

nh_result *nh_result_restore(const char **cause, nh_json *keys)
{
    const nh_json *flag = nh_json_get(keys, "complete");
    const char *error = string_at(keys, "error"), *reason = string_at(keys, "reason");
    const bool complete = flag && flag->kind == NH_JSON_TRUE;
    nh_result *result = nh_result_new();
    result->saved = keys;
    result->variables = list_at(keys, "variables");
    restore_origin(&result->origin, keys);
    result->origin.read = copy_at(keys, "read");
    result->chart = copy_at(keys, "chart");
    result->homogeneous_point = list_at(keys, "homogeneous_point");
    restore_point(&result->point, keys);
    restore_structure(&result->findings.structure, keys, &result->variables, complete);
    restore_support(&result->findings.support, keys);
    result->findings.standard_basis = list_at(keys, "standard_basis");
    if (error)
        nh_result_finish(
            result, says(keys, "error_kind", "not_a_solution") ? NH_ENOTZERO : NH_EINPUT, error);
    else
        nh_result_finish(result, complete ? NH_OK : NH_UNDECIDED, reason ? reason : "");

    if (result->origin.index < 1 || (!flag && !error))
        *cause = "this is not the result at a point";
    else if (nh_json_get(keys, "command") ||
             (complete && !result->findings.structure.has_dimension))
        *cause = "this is not a result of the main job";
    else
        return result;
    nh_result_free(result);
    return NULL;
}
