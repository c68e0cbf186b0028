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

static nh_status replay(nh_counter *counter, const nh_saved *saved, slong total)
{
    slong list = 0, offset = 0;
    for (slong i = 0; i < saved->line_count; i++) {
        for (; list < saved->lines[i].list; list++)
            offset = FLINT_MIN(offset + saved->lists[list].point_count, total);
        nh_result *result = NULL;
        NH_TRY(nh_saved_get(&result, counter->env, saved, &saved->lines[i]));
        nh_origin *origin = &result->origin;
        origin->shard_count = 0;
        origin->point_count = total;
        origin->index += offset;
        origin->same_as += origin->same_as > 0 ? offset : 0;
        if (saved->list_count > 1) { /* the numbers are no longer those of the list */
            nh_free(origin->points_id);
            origin->points_id = NULL;
        }
        NH_TRY(nh_counter_take(counter, result));
    }
    return NH_OK;
}

/* `lines` are those of the list. */
static void name_missing_shards(nh_strings *names, const nh_saved_list *list,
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
        nh_strings_take(names, &name);
    }
    nh_free(present);
}

static nh_strings missing_shards(const nh_saved *saved)
{
    nh_strings names = nh_strings_empty();
    for (slong start = 0, end = 0; start < saved->line_count; start = end) {
        const slong list = saved->lines[start].list;
        while (end < saved->line_count && saved->lines[end].list == list)
            end++;
        name_missing_shards(&names, &saved->lists[list], saved->lines + start, end - start);
    }
    return names;
}

/* Takes `names` over. */
static void add_gaps(nh_text *reason, const char *what, const nh_strings *names)
{
    if (names->count > 0)
        nh_text_printf(reason, "%s%s: ", reason->length ? "; " : "", what);
    nh_strings_join(reason, names);
}

static nh_status conclude(nh_result **totals, nh_counter *counter, const nh_saved *saved,
                          slong total)
{
    nh_result *result = nh_counter_totals(counter, total);
    nh_totals *counted = result->totals;
    counted->missing_shards = missing_shards(saved);
    counted->cut_off = nh_strings_copy(saved->cut_off.items, saved->cut_off.count);
    nh_result *first = NULL;
    if (saved->line_count > 0 && nh_saved_get(&first, counter->env, saved, saved->lines) == NH_OK &&
        first->origin.read)
        result->origin.read = nh_copy_string(first->origin.read);
    nh_result_free(first);
    nh_text reason = {0};
    if (counted->missing > 0)
        nh_text_printf(&reason, "%ld of %ld points are missing", counted->missing, total);
    add_gaps(&reason, "missing shards", &counted->missing_shards);
    add_gaps(&reason, "cut-off lines", &counted->cut_off);

    const nh_status status =
        reason.length > 0 ? nh_fail(counter->env, NH_UNDECIDED, "%s", reason.data) : NH_OK;
    nh_text_clear(&reason);
    nh_result_finish(result, status, counter->env->message);
    if (totals)
        *totals = result;
    else
        nh_result_free(result);
    return status;
}

static nh_status summarize(nh_result **totals, nh_counter *counter, nh_saved *saved,
                           const char *const *paths, size_t count)
{
    for (size_t i = 0; i < count; i++)
        NH_TRY(paths && paths[i] ? nh_saved_read(saved, counter->env, paths[i])
                                 : nh_fail(counter->env, NH_EINPUT, "a path must not be NULL"));
    if (saved->line_count + saved->cut_off.count == 0)
        return nh_fail(counter->env, NH_EINPUT, "there are no results to summarize");
    nh_saved_sort(saved);
    const slong total = total_points(saved);
    NH_TRY(replay(counter, saved, total));
    return conclude(totals, counter, saved, total);
}

nh_status nh_summarize(nh_result **totals, const char *const *paths, size_t count,
                       nh_receiver *receive, void *user, nh_error *error)
{
    nh_call call;
    nh_counter counter = {.env = nh_call_begin(&call, NULL), .receive = receive, .user = user};
    nh_saved saved = {0};
    if (totals)
        *totals = NULL;
    const nh_status status = summarize(totals, &counter, &saved, paths, count);
    nh_saved_clear(&saved);
    nh_counter_clear(&counter);
    return nh_call_end(&call, status, error);
}
