/* Decoded input, and cursors that read it anywhere. A large text stays on disk, and each cursor
 * holds one window of it, so memory does not grow with the file. */
#ifndef NH_READ_TEXT_SOURCE_H
#define NH_READ_TEXT_SOURCE_H

#include "base/env.h"

typedef struct nh_source {
    char *name;
    slong size;
    char *bytes;    /* the whole text, or NULL if it is read through `descriptor` */
    int descriptor; /* -1 if not */
    struct nh_source *next;
} nh_source;

nh_status nh_source_from_path(nh_source **source, nh_env *env, const char *path);
nh_status nh_source_from_bytes(nh_source **source, nh_env *env, const char *bytes, slong length,
                               const char *name);
/* Frees the whole chain. */
void nh_source_free(nh_source *source);

/* Appends a whole file as valid UTF-8 with \n line ends and no NUL, whether it was saved as UTF-8,
 * UTF-16 or Latin-1, with or without a byte-order mark. */
nh_status nh_read_text(nh_text *text, nh_env *env, const char *path);

typedef struct {
    slong offset;
    int line, column;
} nh_place;

#define NH_FIRST_PLACE ((nh_place){0, 1, 1})
#define NH_END (-1)

typedef struct {
    const nh_source *source;
    nh_place at;
    slong end; /* the text seems to stop here */
    const char *window;
    slong window_start, window_end;
    char *buffer;
    bool broken; /* the file could not be read again */
} nh_cursor;

void nh_cursor_init(nh_cursor *cursor, const nh_source *source);
void nh_cursor_clear(nh_cursor *cursor);
int nh_cursor_load(nh_cursor *cursor, slong offset);

/* The byte `ahead` of the cursor, or behind it if negative; NH_END outside the text. */
static inline int nh_cursor_peek(nh_cursor *cursor, slong ahead)
{
    const slong offset = cursor->at.offset + ahead;
    if (offset >= cursor->end)
        return NH_END;
    if (offset < cursor->window_start || offset >= cursor->window_end)
        return nh_cursor_load(cursor, offset);
    return (unsigned char)cursor->window[offset - cursor->window_start];
}

void nh_cursor_advance(nh_cursor *cursor, slong bytes);
/* To the next \n, or the end. */
void nh_cursor_end_line(nh_cursor *cursor);

#endif
