/* The readers, on the examples in tests/formats/input and on the same texts saved in other ways. */
#include "support/unit.h"

#include "cases.h"
#include "read/reading.h"
#include "read/text/decode.h"
#include "write/convert.h"
#include "write/native.h"

typedef enum { SYSTEM, POINTS, BASIS } role;

static nh_options options;
static nh_env env;

static void add_part(nh_text *parts, const char *prefix, const char *part)
{
    nh_text_printf(parts, "%s%s%s", parts->length ? "\n" : "", prefix, part);
}

static void add_error(nh_text *parts, const char *message)
{
    add_part(parts, "! ", strchr(message, ':') + 1);
}

/* The lines of the native file, less their keywords, with errors among the points. */
static void describe(nh_text *parts, const nh_problem *problem, role kind)
{
    nh_text native = {0};
    nh_reading reading = *problem->reading;
    nh_problem bare = *problem;
    bare.reading = &reading;
    reading.stretch_count = 0;
    assert_int_equal(nh_write_native(&native, &env, &bare), NH_OK);
    for (char *rest = native.data; *rest && kind != POINTS;) {
        const char *line = cut_line(&rest), *colon = strchr(line, ':');
        if (!colon || (colon[1] && kind == SYSTEM))
            add_part(parts, "", colon ? colon + 2 : line + 2);
    }
    nh_points *points = nh_points_open(problem);
    slong count = 0;
    for (bool found = kind != BASIS; found; count += found) {
        nh_point point;
        assert_int_equal(nh_points_next(points, &env, &point, &found), NH_OK);
        assert_true(!found || point.index == count + 1);
        native.length = 0;
        if (found && point.error) {
            add_error(parts, point.error);
        } else if (found && !point.assumed) {
            assert_int_equal(nh_write_point(&native, &env, &point), NH_OK);
            add_part(parts, "at ", native.data);
        }
        nh_point_clear(&point);
    }
    if (count == 0 && kind != BASIS)
        add_part(parts, "", "no points");
    nh_points_close(points);
    nh_text_clear(&native);
}

static nh_status read_options(nh_problem **problem, const reader_case *example)
{
    const char *lines[8];
    char *copy = nh_copy_string(example->input);
    slong count = 0;
    for (char *rest = copy; *rest && count < 8;)
        lines[count++] = cut_line(&rest);
    const nh_status status =
        nh_read_equations(problem, &env, lines, count, example->format, example->variables);
    nh_free(copy);
    return status;
}

static nh_status read_basis(nh_problem *problem, const char *text)
{
    nh_expr_list old = {problem->equations, problem->equation_count, 0}, list = {0};
    const nh_status status = nh_read_polynomials_text(&list, &env, problem, text, "basis");
    nh_expr_list_clear(&old);
    problem->equations = list.items;
    problem->equation_count = list.count;
    return status;
}

static void run_case(nh_text *parts, const reader_case *example, role kind, const nh_text *bytes)
{
    nh_problem *problem;
    nh_status status;
    options.settings = example->settings;
    if (kind != SYSTEM) {
        const char *variables = example->variables ? example->variables : "x,y";
        assert_int_equal(nh_read_string(&problem, &env, "0", 1, "system", NULL, variables), NH_OK);
        status = kind == POINTS ? nh_read_points_text(problem, &env, bytes->data, "points")
                                : read_basis(problem, bytes->data);
    } else if (example->options) {
        status = read_options(&problem, example);
    } else {
        status = nh_read_string(&problem, &env, bytes->data, bytes->length, "input",
                                example->format, example->variables);
    }
    if (status == NH_OK)
        describe(parts, problem, kind);
    else
        add_error(parts, env.message);
    nh_read_free(problem);
}

static bool part_matches(const char *part, const char *expected, bool places)
{
    if (expected[0] != '!')
        return strcmp(part, expected) == 0;
    const size_t place = 2 + strcspn(expected + 2, " ");
    return part[0] == '!' && strstr(part, expected + place + 1) &&
           (!places || (strncmp(part, expected, place) == 0 && part[place] == ':'));
}

static bool matches(const char *parts, const char *expected, bool places)
{
    char *got = nh_copy_string(parts), *wanted = nh_copy_string(expected), *rest = got;
    bool same = true;
    for (char *part = wanted; same && part;) {
        char *bar = strstr(part, " | ");
        if (bar)
            *bar = '\0';
        same = part_matches(cut_line(&rest), part, places);
        part = bar ? bar + 3 : NULL;
    }
    same &= *rest == '\0';
    nh_free(got);
    nh_free(wanted);
    return same;
}

typedef enum { AS_IS, MARK, CRLF, CR, UTF16_LE, UTF16_BE, NO_LAST_LINE_END, PADDED, WAYS } saving;

static void save_as_utf16(nh_text *bytes, const char *input, bool big_endian)
{
    nh_text_add(bytes, big_endian ? "" : "\xFF\xFE");
    for (const char *at = input; *at;) {
        const int length = nh_utf8_length(at);
        int code = length == 1 ? *at : *at & 0xFF >> (length + 1);
        for (int i = 1; i < length; i++)
            code = code << 6 | (at[i] & 0x3F);
        const int units[2] = {code > 0xFFFF ? 0xD7C0 + (code >> 10) : code,
                              0xDC00 + (code & 0x3FF)};
        for (int i = 0; i <= (code > 0xFFFF); i++) {
            const char halves[3] = {(char)(units[i] >> 8), (char)units[i], (char)(units[i] >> 8)};
            nh_text_add_bytes(bytes, halves + !big_endian, 2);
        }
        at += length;
    }
}

static void save(nh_text *bytes, const char *input, saving way)
{
    if (way == UTF16_LE || way == UTF16_BE) {
        save_as_utf16(bytes, input, way == UTF16_BE);
        return;
    }
    nh_text_add(bytes, way == MARK ? "\xEF\xBB\xBF" : way == PADDED ? "\n\n" : "");
    for (const char *at = input; *at; at++)
        if (*at != '\n')
            nh_text_add_bytes(bytes, at, 1);
        else if (at[1] || way != NO_LAST_LINE_END)
            nh_text_add(bytes, way == CRLF     ? "\r\n"
                               : way == CR     ? "\r"
                               : way == PADDED ? " \n"
                                               : "\n");
}

static void check_file(const char *name, role kind)
{
    nh_text file = {0};
    reader_case example;
    slong cases = 0, failures = 0;
    assert_true(load_cases(&file, &env, name));
    for (char *rest = file.data; next_case(&example, &rest); cases++) {
        for (saving way = AS_IS; way < WAYS; way++) {
            nh_text bytes = {0}, parts = {0};
            if (kind != SYSTEM && (way == UTF16_LE || way == UTF16_BE))
                continue;
            save(&bytes, example.input, way);
            run_case(&parts, &example, kind, &bytes);
            const bool same =
                matches(nh_text_string(&parts), example.expected, way < NO_LAST_LINE_END);
            if (!same)
                print_error("%s: %s (saved in way %d)\nwanted %s\n%s\n\n", name, example.title,
                            (int)way, example.expected, nh_text_string(&parts));
            nh_text_clear(&bytes);
            nh_text_clear(&parts);
            failures += !same;
            if (!same)
                break;
        }
    }
    nh_text_clear(&file);
    assert_true(cases > 0);
    assert_int_equal(failures, 0);
}

static void reads_systems(void **state)
{
    check_file(*state, SYSTEM);
}

static void reads_points(void **state)
{
    (void)state;
    check_file("points", POINTS);
}

static void reads_pasted_bases(void **state)
{
    (void)state;
    check_file("basis", BASIS);
}

static void expect(const char *bytes, slong length, const char *expected)
{
    nh_text input = {0}, parts = {0};
    nh_text_add_bytes(&input, bytes, length);
    run_case(&parts, &(reader_case){0}, SYSTEM, &input);
    const bool same = matches(parts.data, expected, true);
    if (!same)
        print_error("wanted %s\n%.300s\n", expected, parts.data);
    nh_text_clear(&input);
    nh_text_clear(&parts);
    assert_true(same);
}

#define EXPECT(literal, expected) expect(literal, sizeof(literal) - 1, expected)

static void decodes_legacy_bytes(void **state)
{
    (void)state;
    EXPECT("# Poincar\xE9\nx\xB2\xA0\x96 1\n\x1A", "x | x^2 - 1");
    EXPECT("\x1B[1;31mx\x1B[0m - 1", "x | x - 1");
    EXPECT("\xFF\xFE\0\0x\0\0\0", "x | x");
    EXPECT("x + y + 1\nx\0y", "! 2:2 NUL");
    EXPECT("\x1F\x8B\x08", "! 1:1 gzip");
}

static void expect_repeated(const char *head, const char *unit, slong count, const char *expected)
{
    nh_text input = {0};
    nh_text_add(&input, head);
    for (slong i = 0; i < count; i++)
        nh_text_add(&input, unit);
    expect(input.data, input.length, expected);
    nh_text_clear(&input);
}

static void refuses_past_its_limits(void **state)
{
    (void)state;
    expect_repeated("x*", "(", 100000, "! 1:1003 brackets nest");
    expect_repeated("", "[", 100000, "! 1:501 brackets nest");
    expect_repeated("x*", "sqrt(", 100000, "! 1:5007 brackets nest");
    expect_repeated("R = QQ[x]\n", "ideal ", 100000, "! 2:6007 brackets nest");
    expect_repeated("ring r=0,x,ds;\npoly f=x", "^1", 100000, "! 2:8009 nest past the limit");
    expect_repeated("from sympy import *\nwhile 1:\n", " pass", 1, "! 3:6 past the limit");
    expect_repeated("x", "y", 1000, "! 1:1 name is past the limit");
    expect_repeated("x + ", "1234567890", 200001, "! 1:5 digits");
}

/* Decimals must come back with the same value and the same claim to accuracy. */
static void decimals_survive_writing(void **state)
{
    (void)state;
    for (uint64_t seed = first_seed(); seed - first_seed() < 300; seed++) {
        uint64_t random = seed;
        nh_text text = {0};
        const slong whole = random_below(&random, 4), places = random_below(&random, 25);
        const slong exponent = random_below(&random, 61) - 30;
        nh_text_add(&text, "x\npoint: 0");
        for (slong i = 0; i <= whole + places; i++)
            nh_text_printf(&text, "%c",
                           i == whole ? '.' : "0000123456789"[random_below(&random, 13)]);
        nh_text_printf(&text, "e%ld", exponent);
        mpfr_t wanted, got;
        mpfr_inits2(300, wanted, got, NULL);
        mpfr_set_str(wanted, strchr(text.data, ' ') + 1, 10, MPFR_RNDN);
        for (int pass = 0; pass < 2; pass++) {
            nh_problem *problem;
            nh_point point;
            bool found;
            assert_int_equal(nh_read_string(&problem, &env, text.data, text.length, "", NULL, NULL),
                             NH_OK);
            nh_points *points = nh_points_open(problem);
            assert_int_equal(nh_points_next(points, &env, &point, &found), NH_OK);
            fmpq_get_mpfr(got, point.coordinates[0]->value, MPFR_RNDN);
            if (!mpfr_equal_p(got, wanted) || point.coordinates[0]->last_place != exponent - places)
                fail_msg("NH_TEST_SEED=%lu: %s", (unsigned long)seed, text.data);
            text.length = 0;
            assert_int_equal(nh_write_native(&text, &env, problem), NH_OK);
            nh_point_clear(&point);
            nh_points_close(points);
            nh_read_free(problem);
        }
        mpfr_clears(wanted, got, NULL);
        nh_text_clear(&text);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        {"reads_native_and_printed_systems", reads_systems, NULL, NULL, "nh"},
        {"reads_phc", reads_systems, NULL, NULL, "phc"},
        {"reads_bertini", reads_systems, NULL, NULL, "bertini"},
        {"reads_msolve", reads_systems, NULL, NULL, "msolve"},
        {"reads_singular", reads_systems, NULL, NULL, "singular"},
        {"reads_m2", reads_systems, NULL, NULL, "m2"},
        {"reads_julia", reads_systems, NULL, NULL, "julia"},
        {"reads_python", reads_systems, NULL, NULL, "python"},
        {"reads_sage", reads_systems, NULL, NULL, "sage"},
        {"reads_matlab", reads_systems, NULL, NULL, "matlab"},
        {"reads_maple", reads_systems, NULL, NULL, "maple"},
        {"reads_mathematica", reads_systems, NULL, NULL, "mathematica"},
        {"reads_latex", reads_systems, NULL, NULL, "latex"},
        cmocka_unit_test(reads_points),
        cmocka_unit_test(reads_pasted_bases),
        cmocka_unit_test(decodes_legacy_bytes),
        cmocka_unit_test(refuses_past_its_limits),
        cmocka_unit_test(decimals_survive_writing),
    };
    options = NH_DEFAULT_OPTIONS;
    nh_env_init(&env, &options);
    const int failures = cmocka_run_group_tests(tests, NULL, release_caches);
    nh_env_clear(&env);
    return failures;
}
