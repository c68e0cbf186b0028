/* Saved results as one run. Different lists of points for one system follow one another. */
#include "api/call.h"
#include "batch/counter.h"
#include "batch/saved.h"

#define MOST_SHARDS_NAMED 1000000

static slong total_points(const nh_saved *saved)
{
    slong total = 0;
    for (slong i = 0; i < saved->list_count; i++)
        total = FLINT_MIN(total + saved->lists[i].point_count, WORD_MAX / 2);
    return total;
}

static void renumber(nh_json *keys, const char *key, slong offset)
{
    if (offset > 0 && nh_key_count(keys, key) > 0)
        nh_json_set(keys, key, nh_json_int(nh_key_count(keys, key) + offset));
}

static nh_status replay(nh_tally *tally, const nh_saved *saved, slong total)
{
    slong list = 0, offset = 0;
    for (slong i = 0; i < saved->line_count; i++) {
        for (; list < saved->lines[i].list; list++)
            offset = FLINT_MIN(offset + saved->lists[list].point_count, total);
        nh_json *keys = NULL;
        NH_TRY(nh_saved_get(&keys, tally->env, saved, &saved->lines[i]));
        nh_json_remove(keys, "shard");
        nh_json_set(keys, "point_count", nh_json_int(total));
        renumber(keys, "index", offset);
        renumber(keys, "same_as", offset);
        if (saved->list_count > 1) /* the numbers are no longer those of the list */
            nh_json_remove(keys, "points_id");
        NH_TRY(nh_tally_take(tally, nh_result_restore(keys)));
    }
    return NH_OK;
}

/* `lines` are those of the list. */
static void name_missing_shards(nh_json *names, const nh_saved_list *list,
                                const nh_saved_line *lines, slong line_count)
{
    const slong stride = list->shard_count;
    const slong shards = FLINT_MIN(FLINT_MIN(stride, list->point_count), MOST_SHARDS_NAMED);
    if (shards <= 0)
        return;
    slong *present = NH_NEW(slong, shards);
    for (slong i = 0; i < line_count; i++)
        if ((lines[i].index - 1) % stride < shards)
            present[(lines[i].index - 1) % stride]++;
    for (slong k = 0; k < shards; k++) {
        const slong size = (list->point_count - k - 1) / stride + 1;
        if (present[k] == size)
            continue;
        nh_text name = {0};
        nh_text_printf(&name, "%ld/%ld", k + 1, stride);
        if (present[k] > 0)
            nh_text_printf(&name, " (%ld of its %ld points)", size - present[k], size);
        nh_json_push(names, nh_json_take(&name));
    }
    nh_free(present);
}

static nh_json *missing_shards(const nh_saved *saved)
{
    nh_json *names = nh_json_new(NH_JSON_ARRAY);
    for (slong start = 0, end = 0; start < saved->line_count; start = end) {
        const slong list = saved->lines[start].list;
        while (end < saved->line_count && saved->lines[end].list == list)
            end++;
        name_missing_shards(names, &saved->lists[list], saved->lines + start, end - start);
    }
    return names;
}

/* Takes `names` over. */
static void report_gaps(nh_report *report, nh_text *reason, const char *key, const char *label,
                        nh_json *names)
{
    nh_json_set(report->keys, key, names);
    for (slong i = 0; i < names->count; i++) {
        nh_report_row(report, i ? "" : label, "%s", names->items[i]->text);
        if (i == 0)
            nh_text_printf(reason, "%s%s:", reason->length ? "; " : "", label);
        nh_text_printf(reason, "%s %s", i ? "," : "", names->items[i]->text);
    }
}

static nh_status conclude(nh_result **totals, const nh_tally *tally, const nh_saved *saved,
                          slong total)
{
    nh_result *result = nh_tally_totals(tally, total - tally->points);
    nh_text reason = {0};
    if (tally->points < total)
        nh_text_printf(&reason, "%ld of %ld points are missing", total - tally->points, total);
    report_gaps(&result->report, &reason, "missing_shards", "missing shards",
                missing_shards(saved));
    report_gaps(&result->report, &reason, "cut_off", "cut-off lines", nh_json_copy(saved->cut_off));

    const nh_status status =
        reason.length > 0 ? nh_fail(tally->env, NH_UNDECIDED, "%s", reason.data) : NH_OK;
    nh_text_clear(&reason);
    nh_result_set_status(result, status, tally->env->message);
    if (totals)
        *totals = result;
    else
        nh_result_free(result);
    return status;
}

static nh_status summarize(nh_result **totals, nh_tally *tally, nh_saved *saved,
                           const char *const *paths, size_t count)
{
    for (size_t i = 0; i < count; i++)
        NH_TRY(paths && paths[i] ? nh_saved_read(saved, tally->env, paths[i])
                                 : nh_fail(tally->env, NH_EINPUT, "a path must not be NULL"));
    if (!saved->cut_off || saved->line_count + saved->cut_off->count == 0)
        return nh_fail(tally->env, NH_EINPUT, "there are no results to summarize");
    nh_saved_sort(saved);
    const slong total = total_points(saved);
    NH_TRY(replay(tally, saved, total));
    return conclude(totals, tally, saved, total);
}

nh_status nh_summarize(nh_result **totals, const char *const *paths, size_t count,
                       nh_receiver *receive, void *user, nh_error *error)
{
    nh_call call;
    nh_tally tally = {.env = nh_call_begin(&call, NULL), .receive = receive, .user = user};
    nh_saved saved = {0};
    if (totals)
        *totals = NULL;
    const nh_status status = summarize(totals, &tally, &saved, paths, count);
    nh_saved_clear(&saved);
    nh_tally_clear(&tally);
    return nh_call_end(&call, status, error);
}
