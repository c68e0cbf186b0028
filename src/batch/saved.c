#include "batch/saved.h"

#include <errno.h>

#include "write/restore.h"

typedef struct {
    nh_saved *saved;
    nh_env *env;
    const char *name;
    slong line;
} reader;

static nh_status spool_failure(nh_env *env)
{
    return nh_fail(env, NH_EIO, "cannot use a temporary file: %s", strerror(errno));
}

static nh_status refuse(const reader *in, const char *cause)
{
    return nh_fail(in->env, NH_EINPUT, "%s:%ld:1: %s; summary reads what nh-mp --json FILE printed",
                   in->name, in->line, cause);
}

static nh_status check_system(const reader *in, const nh_result *result)
{
    nh_saved *saved = in->saved;
    const char *id = result->origin.system_id;
    const nh_strings *names = &result->variables;
    if ((id && saved->system_id && strcmp(id, saved->system_id) != 0) ||
        (names->items && saved->variables.items && !result->chart &&
         !nh_strings_equal(names, &saved->variables)))
        return nh_fail(in->env, NH_EINPUT,
                       "%s:%ld:1: this result is for a different system from the first in %s; "
                       "summarize each system by itself",
                       in->name, in->line, saved->first_path);
    if (id && !saved->system_id) {
        saved->system_id = nh_copy_string(id);
        saved->first_path = in->name;
    }
    if (names->items && !saved->variables.items && !result->chart) {
        saved->variables = nh_strings_copy(names->items, names->count);
        saved->first_path = in->name;
    }
    return NH_OK;
}

static slong list_of(nh_saved *saved, const nh_origin *origin)
{
    const char *id = origin->points_id ? origin->points_id : "";
    slong at = saved->list_count - 1;
    while (at >= 0 && strcmp(saved->lists[at].id, id) != 0)
        at--;
    if (at < 0) {
        NH_GROW(saved->lists, saved->list_capacity, saved->list_count + 1);
        at = saved->list_count++;
        saved->lists[at].id = nh_copy_string(id);
    }
    nh_saved_list *list = &saved->lists[at];
    list->point_count = FLINT_MAX(list->point_count, origin->point_count);
    if (list->shard_count <= 0)
        list->shard_count = origin->shard_count;
    return at;
}

static nh_status add_line(const reader *in, const nh_result *result, const char *bytes,
                          slong length)
{
    nh_saved *saved = in->saved;
    NH_TRY(check_system(in, result));
    nh_saved_line line = {.list = list_of(saved, &result->origin),
                          .index = result->origin.index,
                          .length = length,
                          .complete = nh_result_is_complete(result)};
    line.offset = ftello(saved->spool);
    if (fwrite(bytes, (size_t)length, 1, saved->spool) != 1)
        return spool_failure(in->env);
    NH_GROW(saved->lines, saved->line_capacity, saved->line_count + 1);
    saved->lines[saved->line_count++] = line;
    return NH_OK;
}

static nh_status read_line(const reader *in, const char *bytes, slong length)
{
    nh_json *keys = NULL;
    nh_status status = nh_json_read(&keys, in->env, bytes, length, in->name, in->line);
    if (status == NH_EINPUT) {
        nh_text place = {0};
        nh_text_printf(&place, "%s:%ld", in->name, in->line);
        nh_strings_take(&in->saved->cut_off, &place);
        /* A second attempt that was appended to the file starts on the same line. */
        const char *rest = NULL;
        for (const char *at = strstr(bytes + 1, NH_JSON_OPENING); at;
             at = strstr(at + 1, NH_JSON_OPENING))
            rest = at;
        length -= rest ? rest - bytes : 0;
        bytes = rest;
        if (!rest || nh_json_read(&keys, in->env, bytes, length, in->name, in->line) != NH_OK)
            return NH_OK;
        status = NH_OK;
    }
    NH_TRY(status);
    const char *cause = NULL;
    nh_result *result = nh_result_restore(&cause, keys);
    status = result ? add_line(in, result, bytes, length) : refuse(in, cause);
    nh_result_free(result);
    return status;
}

/* What jq -s makes of the lines, from after its opening bracket. */
static nh_status read_array(reader *in, FILE *file)
{
    nh_text text = {0};
    nh_json *array = NULL;
    nh_status status = NH_OK;
    nh_text_add(&text, "[");
    char bytes[1 << 16];
    for (size_t count; status == NH_OK && (count = fread(bytes, 1, sizeof bytes, file)) > 0;) {
        nh_text_add_bytes(&text, bytes, (slong)count);
        status = nh_env_check(in->env);
    }
    if (status == NH_OK)
        status = nh_json_read(&array, in->env, text.data, text.length, in->name, in->line);
    for (slong i = 0; status == NH_OK && i < array->count; i++) {
        text.length = 0;
        nh_json_write(&text, array->items[i]);
        status = text.data[0] == '{' ? read_line(in, text.data, text.length)
                                     : refuse(in, "this is not an array of JSON objects");
    }
    nh_json_free(array);
    nh_text_clear(&text);
    return status;
}

static nh_status read_lines(reader *in, FILE *file)
{
    static const char passed_over[] = " \t\r\n\xef\xbb\xbf"; /* blanks, and a byte-order mark */
    char *bytes = NULL;
    size_t capacity = 0;
    nh_status status = NH_OK;
    for (int first = getc(file); first != EOF && status == NH_OK; first = getc(file)) {
        if (first == '{') {
            (void)ungetc(first, file);
            const ssize_t length = getline(&bytes, &capacity, file);
            status = length > 0 ? read_line(in, bytes, length) : refuse(in, strerror(errno));
        } else if (first == '[') {
            status = read_array(in, file);
        } else if (!memchr(passed_over, first, sizeof passed_over - 1)) {
            status = refuse(in, "this is not a JSON object");
        }
        in->line += first == '{' || first == '\n';
    }
    free(bytes);
    if (status == NH_OK && ferror(file))
        return nh_fail(in->env, NH_EIO, "cannot read %s: %s", in->name, strerror(errno));
    return status;
}

nh_status nh_saved_read(nh_saved *saved, nh_env *env, const char *path)
{
    if (!saved->spool) {
        saved->spool = tmpfile();
        if (!saved->spool)
            return spool_failure(env);
        saved->cut_off = nh_strings_empty();
    }
    const bool piped = strcmp(path, "-") == 0;
    FILE *file = piped ? stdin : fopen(path, "re");
    if (!file)
        return nh_fail(env, NH_EIO, "cannot open %s: %s", path, strerror(errno));
    reader in = {saved, env, piped ? "<stdin>" : path, 1};
    const nh_status status = read_lines(&in, file);
    if (!piped)
        (void)fclose(file);
    return status == NH_OK && fflush(saved->spool) != 0 ? spool_failure(env) : status;
}

static int compare_lines(const void *left, const void *right)
{
    const nh_saved_line *a = left, *b = right;
    const slong differences[] = {a->list - b->list, a->index - b->index, b->complete - a->complete,
                                 b->offset - a->offset};
    for (int i = 0; i < 4; i++)
        if (differences[i] != 0)
            return differences[i] < 0 ? -1 : 1;
    return 0;
}

void nh_saved_sort(nh_saved *saved)
{
    if (saved->line_count == 0)
        return;
    nh_saved_line *lines = saved->lines;
    qsort(lines, (size_t)saved->line_count, sizeof *lines, compare_lines);
    slong last = 0;
    for (slong i = 1; i < saved->line_count; i++)
        if (lines[i].list != lines[last].list || lines[i].index != lines[last].index)
            lines[++last] = lines[i];
    saved->line_count = last + 1;
    for (slong i = 0; i <= last; i++) {
        nh_saved_list *list = &saved->lists[lines[i].list];
        list->point_count = FLINT_MAX(list->point_count, lines[i].index);
    }
}

nh_status nh_saved_get(nh_result **result, nh_env *env, const nh_saved *saved,
                       const nh_saved_line *line)
{
    nh_json *keys = NULL;
    char *bytes = NH_NEW(char, line->length);
    const bool read = fseeko(saved->spool, line->offset, SEEK_SET) == 0 &&
                      fread(bytes, (size_t)line->length, 1, saved->spool) == 1;
    const nh_status status =
        read ? nh_json_read(&keys, env, bytes, line->length, "a temporary file", 1)
             : spool_failure(env);
    nh_free(bytes);
    NH_TRY(status);
    const char *cause = NULL;
    *result = nh_result_restore(&cause, keys);
    return *result ? NH_OK : spool_failure(env);
}

void nh_saved_clear(nh_saved *saved)
{
    if (saved->spool)
        (void)fclose(saved->spool);
    for (slong i = 0; i < saved->list_count; i++)
        nh_free(saved->lists[i].id);
    nh_free(saved->lists);
    nh_free(saved->lines);
    nh_free(saved->system_id);
    nh_strings_clear(&saved->variables);
    nh_strings_clear(&saved->cut_off);
}
