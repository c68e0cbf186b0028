#include "read/text/source.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "read/limits.h"
#include "read/text/decode.h"

enum { CHUNK = 1 << 16, LOOK_BACK = 1 << 12, HELD_IN_MEMORY = 1 << 19 };

static nh_source *new_source(const char *name)
{
    nh_source *source = NH_NEW(nh_source, 1);
    source->name = nh_copy_string(name);
    source->descriptor = -1;
    return source;
}

void nh_source_free(nh_source *source)
{
    while (source) {
        nh_source *next = source->next;
        if (source->descriptor >= 0)
            close(source->descriptor);
        nh_free(source->name);
        nh_free(source->bytes);
        nh_free(source);
        source = next;
    }
}

static slong count_lines(const nh_text *text)
{
    slong lines = 0;
    for (slong i = 0; i < text->length; i++)
        lines += text->data[i] == '\n';
    return lines;
}

static nh_status refuse_bytes(nh_env *env, const char *name, slong lines_before,
                              const nh_text *text, const char *refusal)
{
    slong column = 1;
    for (slong i = text->length; i > 0 && text->data[i - 1] != '\n'; i--)
        column += (text->data[i - 1] & 0xC0) != 0x80;
    return nh_fail(env, NH_EINPUT, "%s:%ld:%ld: %s", name, lines_before + count_lines(text) + 1,
                   column, refusal);
}

static nh_status refuse_size(nh_env *env, const char *name)
{
    return nh_fail(env, NH_EINPUT, "%s:1:1: past the limit of %d bytes for a file; split it", name,
                   NH_MAX_FILE_BYTES);
}

static nh_status fail_system(nh_env *env, const char *name, const char *action)
{
    char reason[128];
    return nh_fail(env, NH_EIO, "%s: cannot %s: %s", name, action,
                   strerror_r(errno, reason, sizeof reason));
}

nh_status nh_source_from_bytes(nh_source **source, nh_env *env, const char *bytes, slong length,
                               const char *name)
{
    nh_decoder decoder = {0};
    nh_text text = {0};
    nh_status status = NH_OK;
    *source = NULL;
    if (length > NH_MAX_FILE_BYTES)
        return refuse_size(env, name);
    NH_TRY(nh_env_reserve(env, 2.0 * (double)length, "the input"));
    nh_decode(&text, &decoder, (const unsigned char *)bytes, length, true);
    if (decoder.refusal) {
        status = refuse_bytes(env, name, 0, &text, decoder.refusal);
    } else if (text.length > NH_MAX_FILE_BYTES) {
        status = refuse_size(env, name);
    } else {
        *source = new_source(name);
        (*source)->size = text.length;
        (*source)->bytes = nh_text_take(&text);
    }
    nh_text_clear(&text);
    return status;
}

/* A file with no name, or -1. */
static int open_spool(void)
{
    const char *directory = getenv("TMPDIR");
    nh_text path = {0};
    nh_text_printf(&path, "%s/nh-mp-XXXXXX", directory && *directory ? directory : "/tmp");
    const int descriptor = mkostemp(path.data, O_CLOEXEC);
    if (descriptor >= 0)
        unlink(path.data);
    nh_text_clear(&path);
    return descriptor;
}

static bool write_all(int descriptor, const nh_text *text)
{
    for (slong done = 0; done < text->length;) {
        const ssize_t count = write(descriptor, text->data + done, (size_t)(text->length - done));
        if (count < 0 && errno != EINTR)
            return false;
        done += FLINT_MAX(count, 0);
    }
    return true;
}

typedef struct {
    nh_source *source;
    nh_env *env;
    int input;
    bool only_check; /* stop once decoding changes anything, and keep nothing */
    nh_decoder decoder;
    nh_text text;
    slong lines;
} intake;

static nh_status fill_chunk(intake *in, unsigned char *chunk, slong *count)
{
    while (*count < CHUNK) {
        const ssize_t got = read(in->input, chunk + *count, (size_t)(CHUNK - *count));
        if (got == 0)
            break;
        if (got < 0 && errno != EINTR)
            return fail_system(in->env, in->source->name, "read");
        *count += FLINT_MAX(got, 0);
        if (got < 0)
            NH_TRY(nh_env_check(in->env));
    }
    return NH_OK;
}

/* Moves decoded text out of memory. Where no temporary file can be made, it stays. */
static nh_status spill(intake *in)
{
    nh_source *source = in->source;
    if (source->size + in->text.length > NH_MAX_FILE_BYTES)
        return refuse_size(in->env, source->name);
    if (!in->only_check) {
        if (source->descriptor < 0 && in->text.length > HELD_IN_MEMORY)
            source->descriptor = open_spool();
        if (source->descriptor < 0)
            return nh_env_reserve(in->env, 2.0 * (double)in->text.length, "the input");
        if (!write_all(source->descriptor, &in->text))
            return fail_system(in->env, source->name, "copy it to a temporary file (see TMPDIR)");
    }
    source->size += in->text.length;
    in->lines += count_lines(&in->text);
    in->text.length = 0;
    return NH_OK;
}

static nh_status take_in(intake *in)
{
    unsigned char *chunk = NH_NEW(unsigned char, CHUNK);
    nh_status status = NH_OK;
    slong count = 0;
    bool last = false;
    while (status == NH_OK && !last && !(in->only_check && in->decoder.changed)) {
        status = fill_chunk(in, chunk, &count);
        if (status != NH_OK)
            break;
        last = count < CHUNK;
        const slong used = nh_decode(&in->text, &in->decoder, chunk, count, last);
        count -= used;
        memmove(chunk, chunk + used, (size_t)count);
        status = in->decoder.refusal ? refuse_bytes(in->env, in->source->name, in->lines, &in->text,
                                                    in->decoder.refusal)
                                     : spill(in);
    }
    nh_free(chunk);
    return status;
}

/* A large file that decoding leaves as it is can be read where it lies. */
static nh_status try_in_place(nh_source *source, nh_env *env, int input)
{
    intake in = {.source = source, .env = env, .input = input, .only_check = true};
    const nh_status status = take_in(&in);
    nh_text_clear(&in.text);
    if (status != NH_OK)
        return status;
    if (!in.decoder.changed) {
        source->descriptor = fcntl(input, F_DUPFD_CLOEXEC, 0);
        return source->descriptor >= 0 ? NH_OK : fail_system(env, source->name, "open");
    }
    source->size = 0;
    return lseek(input, 0, SEEK_SET) == 0 ? NH_OK : fail_system(env, source->name, "read");
}

static nh_status load(nh_source *source, nh_env *env, int input)
{
    struct stat file;
    if (fstat(input, &file) == 0 && S_ISREG(file.st_mode) && lseek(input, 0, SEEK_CUR) == 0) {
        if (file.st_size > NH_MAX_FILE_BYTES)
            return refuse_size(env, source->name);
        if (file.st_size > HELD_IN_MEMORY)
            NH_TRY(try_in_place(source, env, input));
        if (source->descriptor >= 0)
            return NH_OK;
    }
    intake in = {.source = source, .env = env, .input = input};
    const nh_status status = take_in(&in);
    if (source->descriptor < 0) {
        source->size = in.text.length;
        source->bytes = nh_text_take(&in.text);
    }
    nh_text_clear(&in.text);
    return status;
}

nh_status nh_source_from_path(nh_source **source, nh_env *env, const char *path)
{
    const bool standard = strcmp(path, "-") == 0;
    const int input = standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    *source = NULL;
    if (input < 0)
        return fail_system(env, path, "open");
    nh_source *loaded = new_source(standard ? "<stdin>" : path);
    const nh_status status = load(loaded, env, input);
    if (!standard)
        close(input);
    if (status == NH_OK)
        *source = loaded;
    else
        nh_source_free(loaded);
    return status;
}

nh_status nh_read_text(nh_text *text, nh_env *env, const char *path)
{
    nh_source *source;
    nh_status status = nh_source_from_path(&source, env, path);
    if (!source)
        return status;
    status = nh_env_reserve(env, 2.0 * (double)source->size, "the input");
    nh_cursor cursor;
    nh_cursor_init(&cursor, source);
    while (status == NH_OK && nh_cursor_peek(&cursor, 0) != NH_END) {
        nh_text_add_bytes(text, cursor.window + (cursor.at.offset - cursor.window_start),
                          cursor.window_end - cursor.at.offset);
        cursor.at.offset = cursor.window_end;
    }
    if (cursor.broken)
        status = nh_fail(env, NH_EIO, "%s: the file changed while it was read", source->name);
    nh_cursor_clear(&cursor);
    nh_source_free(source);
    return status;
}

void nh_cursor_init(nh_cursor *cursor, const nh_source *source)
{
    *cursor = (nh_cursor){.source = source,
                          .at = NH_FIRST_PLACE,
                          .end = source->size,
                          .window = source->bytes,
                          .window_end = source->bytes ? source->size : 0};
}

void nh_cursor_clear(nh_cursor *cursor)
{
    nh_free(cursor->buffer);
    cursor->buffer = NULL;
}

int nh_cursor_load(nh_cursor *cursor, slong offset)
{
    if (offset < 0 || offset >= cursor->source->size || cursor->broken)
        return NH_END;
    if (!cursor->buffer)
        cursor->window = cursor->buffer = NH_NEW(char, CHUNK);
    const slong start = FLINT_MAX(offset - LOOK_BACK, 0);
    const slong wanted = FLINT_MIN(CHUNK, cursor->source->size - start);
    ssize_t count;
    do
        count = pread(cursor->source->descriptor, cursor->buffer, (size_t)wanted, start);
    while (count < 0 && errno == EINTR);
    cursor->broken = count <= offset - start;
    cursor->window_start = start;
    cursor->window_end = cursor->broken ? start : start + count;
    return cursor->broken ? NH_END : (unsigned char)cursor->buffer[offset - start];
}

void nh_cursor_advance(nh_cursor *cursor, slong bytes)
{
    for (; bytes > 0; bytes--) {
        const int byte = nh_cursor_peek(cursor, 0);
        if (byte == NH_END)
            return;
        cursor->at.offset++;
        cursor->at.line += byte == '\n';
        cursor->at.column = byte == '\n' ? 1 : cursor->at.column + ((byte & 0xC0) != 0x80);
    }
}

void nh_cursor_end_line(nh_cursor *cursor)
{
    for (int byte; (byte = nh_cursor_peek(cursor, 0)) != '\n' && byte != NH_END;) {
        cursor->at.offset++;
        cursor->at.column += (byte & 0xC0) != 0x80;
    }
}
