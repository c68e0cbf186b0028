#include "support/unit.h"

#include "base/json.h"

/* The text written back, or the error. */
static void expect(nh_env *env, const char *input, slong length, const char *wanted)
{
    /* With no terminator, so that the sanitizer sees a read past the end. */
    char *bytes = memcpy(nh_alloc(length, 1), input, (size_t)length);
    nh_json *value = NULL;
    nh_text text = {0};
    const nh_status status = nh_json_read(&value, env, bytes, length, "f", 3);
    assert_int_equal(status, strncmp(wanted, "f:", 2) == 0 ? NH_EINPUT : NH_OK);
    if (status == NH_OK)
        nh_json_write(&text, value);
    else
        nh_text_add(&text, env->message);
    if (strncmp(text.data, wanted, strlen(wanted)) != 0)
        fail_msg("%.60s gave %s", input, text.data);
    nh_text_clear(&text);
    nh_json_free(value);
    nh_free(bytes);
}

static void values_are_read_and_faults_are_placed(void **state)
{
    static const char *const cases[][2] = {
        {" {\"a\":[1,-0.5e+3,true,null],\r\n\"b\":{}} ",
         "{\"a\": [1, -0.5e+3, true, null], \"b\": {}}"},
        {"\"\\u03b1\\u20ac\\ud835\\udc65\\/\\n\\u0041\"", "\"α€𝑥/\\u000aA\""},
        {"[1,\n \"α\" 2]", "f:4:6: expected ',' or ']'"},
        {"{\"a\": 1, \"b\": 2, \"a\": 3}", "f:3:24: the object that ends here repeats a key"},
        {"[1,]", "f:3:4: expected a JSON value"},
        {"01", "f:3:2: more text"},
        {"1.e3", "f:3:3: expected a digit"},
        {"\"\\u0000\"", "f:3:8: this escape"},
        {"\"\\ud835x\"", "f:3:8: this escape"},
        {"\"\\udc65\"", "f:3:8: this escape"},
        {"\"\xc0\x80\"", "f:3:2: this is not UTF-8"},
        {"\"a\nb\"", "f:3:3: the string is not closed"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        expect(*state, cases[i][0], (slong)strlen(cases[i][0]), cases[i][1]);
}

static void every_cut_is_refused(void **state)
{
    const char *whole = "{\"k\\u00e9\": [\"€\\\\\", -1.5e-3, false]}";
    for (slong length = 0; length < (slong)strlen(whole); length++)
        expect(*state, whole, length, "f:3:");
}

static void deep_nesting_is_refused(void **state)
{
    char *brackets = memset(nh_alloc(1000001, 1), '[', 1000000);
    expect(*state, brackets, 1000000, "f:3:66: brackets are nested too deeply");
    nh_free(brackets);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_ENV(values_are_read_and_faults_are_placed),
        WITH_ENV(every_cut_is_refused),
        WITH_ENV(deep_nesting_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, release_caches);
}
