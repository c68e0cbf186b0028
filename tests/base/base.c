#include "support/unit.h"

#include "base/json.h"
#include "base/parallel.h"

static void count_visit(void *context, slong index, int worker)
{
    (void)worker;
    ((atomic_int *)context)[index]++;
}

static void threads_visit_each_index_once(void **state)
{
    nh_env *env = *state;
    env->threads = 3;
    atomic_int visits[50] = {0};
    for (slong count = 0; count <= 50; count++)
        nh_parallel_for(env, count, count_visit, visits);
    for (int i = 0; i < 50; i++)
        assert_int_equal(visits[i], 50 - i);
}

static void memory_is_refused_before_it_is_taken(void **state)
{
    nh_env *env = *state;
    assert_int_equal(nh_env_reserve(env, 1e18, "the array"), NH_ELIMIT);
    assert_non_null(strstr(env->message, "the array would need"));
}

static void json_strings_stay_plain_text(void **state)
{
    (void)state;
    nh_json *object = nh_json_new(NH_JSON_OBJECT);
    nh_json_set(object, "name", nh_json_int(1));
    nh_json_set(object, "name", nh_json_string("\"\\\n\xce\xb1\xe9"));
    nh_text text = {0};
    nh_json_write(&text, object);
    assert_string_equal(text.data, "{\"name\": \"\\\"\\\\\\u000a\xce\xb1\\u00e9\"}");
    nh_text_clear(&text);
    nh_json_free(object);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_ENV(threads_visit_each_index_once),
        WITH_ENV(memory_is_refused_before_it_is_taken),
        cmocka_unit_test(json_strings_stay_plain_text),
    };
    return cmocka_run_group_tests(tests, NULL, release_caches);
}
