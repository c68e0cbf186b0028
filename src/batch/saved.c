#include "batch/saved.h"

#include <errno.h>

#define OPENING "{\"index\":"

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

static nh_status check_system(const reader *in, const nh_json *keys)
{
    static const char *const names[] = {"system_id", "variables"};
    nh_saved *saved = in->saved;
    for (int i = 0; i < 2; i++) {
        const nh_json *value = nh_json_get(keys, names[i]);
        if (!value)
            continue;
        nh_text text = {0};
        nh_json_write(&text, value);
        const char *first = nh_key_string(saved->system, names[i]);
        const bool differs = first && strcmp(first, text.data) != 0;
        if (!first) {
            nh_json_set(saved->system, names[i], nh_json_take(&text));
            saved->first_path = in->name;
        }
        nh_text_clear(&text);
        if (differs)
            return nh_fail(in->env, NH_EINPUT,
                           "%s:%ld:1: this result is for a different system from the first in %s; "
                           "summarize each system by itself",
                           in->name, in->line, saved->first_path);
    }
    return NH_OK;
}

static slong list_of(nh_saved *saved, const nh_json *keys)
{
    const char *id = nh_key_string(keys, "points_id"), *shard = nh_key_string(keys, "shard");
    slong at = saved->list_count - 1;
    while (at >= 0 && strcmp(saved->lists[at].id, id ? id : "") != 0)
        at--;
    if (at < 0) {
        NH_GROW(saved->lists, saved->list_capacity, saved->list_count + 1);
        at = saved->list_count++;
        saved->lists[at].id = nh_copy_string(id ? id : "");
    }
    nh_saved_list *list = &saved->lists[at];
    list->point_count = FLINT_MAX(list->point_count, nh_key_count(keys, "point_count"));
    if (shard && strchr(shard, '/') && list->shard_count <= 0)
        list->shard_count = strtol(strchr(shard, '/') + 1, NULL, 10);
    return at;
}

static nh_status add_line(const reader *in, const nh_json *keys, const char *bytes, slong length)
{
    nh_saved *saved = in->saved;
    const nh_json *complete = nh_json_get(keys, "complete");
    nh_saved_line line = {.index = nh_key_count(keys, "index"), .length = length};
    line.complete = complete && complete->kind == NH_JSON_TRUE;
    if (line.index < 1 || (!complete && !nh_json_get(keys, "error")))
        return refuse(in, "this is not the result at a point");
    if (nh_json_get(keys, "command") || (line.complete && (nh_key_count(keys, "dimension") < 0 ||
                                                           !nh_json_get(keys, "multiplicity"))))
        return refuse(in, "this is not a result of the main job");
    NH_TRY(check_system(in, keys));

    line.list = list_of(saved, keys);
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
        nh_json_push(in->saved->cut_off, nh_json_take(&place));
        /* A second attempt that was appended to the file starts on the same line. */
        const char *rest = NULL;
        for (const char *at = strstr(bytes + 1, OPENING); at; at = strstr(at + 1, OPENING))
            rest = at;
        length -= rest ? rest - bytes : 0;
        bytes = rest;
        if (!rest || nh_json_read(&keys, in->env, bytes, length, in->name, in->line) != NH_OK)
            return NH_OK;
        status = NH_OK;
    }
    if (status == NH_OK)
        status = add_line(in, keys, bytes, length);
    nh_json_free(keys);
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
        saved->system = nh_json_new(NH_JSON_OBJECT);
        saved->cut_off = nh_json_new(NH_JSON_ARRAY);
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

nh_status nh_saved_get(nh_json **keys, nh_env *env, const nh_saved *saved,
                       const nh_saved_line *line)
{
    char *bytes = NH_NEW(char, line->length);
    const bool read = fseeko(saved->spool, line->offset, SEEK_SET) == 0 &&
                      fread(bytes, (size_t)line->length, 1, saved->spool) == 1;
    const nh_status status =
        read ? nh_json_read(keys, env, bytes, line->length, "a temporary file", 1)
             : spool_failure(env);
    nh_free(bytes);
    return status;
}

void nh_saved_clear(nh_saved *saved)
{
    if (saved->spool)
        (void)fclose(saved->spool);
    for (slong i = 0; i < saved->list_count; i++)
        nh_free(saved->lists[i].id);
    nh_free(saved->lists);
    nh_free(saved->lines);
    nh_json_free(saved->system);
    nh_json_free(saved->cut_off);
}
