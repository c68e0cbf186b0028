#include "verifier/ball_program.h"

#include <ctype.h>

#define DEEPEST_NESTING 2000

typedef enum {
    CONSTANT,
    VARIABLE,
    END,
    ADD,
    MULTIPLY,
    NEGATE,
    POWER,
    EXP,
    LOG,
    SIN,
    COS,
    ATAN
} operation;

struct nh_ball_step {
    operation kind;
    slong number; /* of a variable, or the exponent */
    acb_t value;
    bool uncertain; /* a constant that holds a ball() */
};

static const char *const words[] = {"exp", "log", "sin", "cos", "atan", "sqrt", "ball", "I", "pi"};
enum { SQRT_WORD = 5, BALL_WORD, UNIT_WORD, PI_WORD, WORDS };

static size_t name_length(const char *at)
{
    size_t length = 0;
    while ((unsigned char)at[length] < 0x80 &&
           (isalpha(at[length]) || (length > 0 && (isdigit(at[length]) || at[length] == '_'))))
        length++;
    return length;
}

bool nh_is_ball_name(const char *name)
{
    for (int k = 0; k < WORDS; k++)
        if (strcmp(name, words[k]) == 0)
            return false;
    return name[0] && !name[name_length(name)];
}

/* The function at x, and its derivative. An `analytic` one is indeterminate on a branch cut. */
static void apply(acb_t x, acb_t slope, const struct nh_ball_step *step, bool analytic, slong prec)
{
    if (step->kind == NEGATE) {
        acb_set_si(slope, -1);
        acb_neg(x, x);
    } else if (step->kind == POWER) {
        acb_pow_si(slope, x, step->number == 0 ? 0 : step->number - 1, prec);
        acb_mul_si(slope, slope, step->number, prec);
        acb_pow_si(x, x, step->number, prec);
    } else if (step->kind == EXP) {
        acb_exp(x, x, prec);
        acb_set(slope, x);
    } else if (step->kind == LOG) {
        acb_inv(slope, x, prec);
        acb_log_analytic(x, x, analytic, prec);
    } else if (step->kind == SIN) {
        acb_cos(slope, x, prec);
        acb_sin(x, x, prec);
    } else if (step->kind == COS) {
        acb_sin(slope, x, prec);
        acb_neg(slope, slope);
        acb_cos(x, x, prec);
    } else {
        /* The cuts are where 1 + x^2 is at most 0. */
        acb_sqr(slope, x, prec);
        acb_add_ui(slope, slope, 1, prec);
        if (analytic && arb_contains_zero(acb_imagref(slope)) &&
            !arb_is_positive(acb_realref(slope)))
            acb_indeterminate(x);
        acb_inv(slope, slope, prec);
        acb_atan(x, x, prec);
    }
}

static struct nh_ball_step *push(nh_ball_program *program, operation kind, slong number)
{
    NH_GROW(program->steps, program->capacity, program->count + 1);
    struct nh_ball_step *step = program->steps + program->count++;
    *step = (struct nh_ball_step){.kind = kind, .number = number};
    acb_init(step->value);
    program->height += kind <= VARIABLE ? 1 : kind <= MULTIPLY ? -1 : 0;
    program->most_height = FLINT_MAX(program->most_height, program->height);
    return step;
}

static void drop(nh_ball_program *program)
{
    program->height--;
    acb_clear(program->steps[--program->count].value);
}

/* The constant that the last steps end with, `back` from the end; or NULL. */
static struct nh_ball_step *constant_at(const nh_ball_program *program, slong back)
{
    return program->count >= back && program->steps[program->count - back].kind == CONSTANT
               ? program->steps + program->count - back
               : NULL;
}

/* Operations on constants are done at once. */
static void operate(nh_ball_program *program, operation kind, slong number)
{
    struct nh_ball_step *last = constant_at(program, 1), *before = constant_at(program, 2);
    if (last && kind > MULTIPLY) {
        acb_t slope;
        acb_init(slope);
        apply(last->value, slope, &(struct nh_ball_step){.kind = kind, .number = number},
              last->uncertain, program->prec);
        acb_clear(slope);
    } else if (last && before && !last->uncertain && !before->uncertain) {
        (kind == ADD ? acb_add : acb_mul)(before->value, before->value, last->value, program->prec);
        drop(program);
    } else {
        push(program, kind, number);
    }
}

typedef struct {
    nh_ball_program *program;
    const char *at;
    int depth;
} parser;

static bool take(parser *self, char sign)
{
    self->at += strspn(self->at, " ");
    const bool found = *self->at == sign;
    self->at += found;
    return found;
}

static bool read_sum(parser *self);

static bool read_number(parser *self)
{
    size_t length = strspn(self->at, "0123456789");
    if (self->at[length] == '.')
        length += 1 + strspn(self->at + length + 1, "0123456789");
    if (self->at[length] == 'e') {
        length += self->at[length + 1] == '-' ? 2 : 1;
        const size_t digits = strspn(self->at + length, "0123456789");
        if (digits == 0 || digits > 9)
            return false;
        length += digits;
    }
    nh_text number = {0};
    nh_text_add_bytes(&number, self->at, (slong)length);
    self->at += length;
    const bool read = arb_set_str(acb_realref(push(self->program, CONSTANT, 0)->value), number.data,
                                  self->program->prec) == 0;
    nh_text_clear(&number);
    return read;
}

/* After its centre. */
static bool read_ball(parser *self)
{
    nh_ball_program *program = self->program;
    if (!constant_at(program, 1) || !take(self, ',') || !read_sum(self) || !constant_at(program, 1))
        return false;
    struct nh_ball_step *centre = program->steps + program->count - 2;
    mag_t radius;
    mag_init(radius);
    acb_get_mag(radius, centre[1].value);
    program->complex |= !acb_is_real(centre->value);
    acb_add_error_mag(centre->value, radius);
    centre->uncertain = true;
    mag_clear(radius);
    drop(program);
    return true;
}

static bool read_word(parser *self, int word)
{
    nh_ball_program *program = self->program;
    if (word >= UNIT_WORD) {
        acb_ptr value = push(program, CONSTANT, 0)->value;
        word == UNIT_WORD ? acb_onei(value) : acb_const_pi(value, program->prec);
        return true;
    }
    if (!take(self, '(') || !read_sum(self) || (word == BALL_WORD && !read_ball(self)))
        return false;
    if (word == SQRT_WORD) {
        operate(program, LOG, 0);
        acb_set_d(push(program, CONSTANT, 0)->value, 0.5);
        operate(program, MULTIPLY, 0);
    }
    if (word != BALL_WORD)
        operate(program, word == SQRT_WORD ? EXP : (operation)(EXP + word), 0);
    return take(self, ')');
}

static bool read_atom(parser *self)
{
    if (take(self, '('))
        return read_sum(self) && take(self, ')');
    if (*self->at >= '0' && *self->at <= '9')
        return read_number(self);
    const nh_json *variables = self->program->variables;
    const size_t length = name_length(self->at);
    for (slong k = 0; length > 0 && k < WORDS + variables->count; k++) {
        const char *name = k < WORDS ? words[k] : variables->items[k - WORDS]->text;
        if (strncmp(name, self->at, length) != 0 || name[length])
            continue;
        self->at += length;
        return k < WORDS ? read_word(self, (int)k)
                         : push(self->program, VARIABLE, k - WORDS) != NULL;
    }
    return false;
}

/* a^b is exp(b log a), unless b is an integer. */
static bool read_power(parser *self)
{
    nh_ball_program *program = self->program;
    if (!read_atom(self))
        return false;
    if (!take(self, '^'))
        return true;
    nh_ball_program exponent = {program->checker, program->variables, .prec = program->prec};
    parser inner = {&exponent, self->at, self->depth};
    const bool read = read_atom(&inner);
    self->at = inner.at;
    const struct nh_ball_step *value = constant_at(&exponent, 1);
    if (read && value && acb_is_int(value->value) &&
        arf_cmpabs_2exp_si(arb_midref(acb_realref(value->value)), 31) < 0) {
        operate(program, POWER, arf_get_si(arb_midref(acb_realref(value->value)), ARF_RND_DOWN));
    } else if (read) {
        operate(program, LOG, 0);
        for (slong k = 0; k < exponent.count; k++) {
            struct nh_ball_step *copy =
                push(program, exponent.steps[k].kind, exponent.steps[k].number);
            acb_set(copy->value, exponent.steps[k].value);
            copy->uncertain = exponent.steps[k].uncertain;
        }
        program->complex |= exponent.complex;
        operate(program, MULTIPLY, 0);
        operate(program, EXP, 0);
    }
    nh_ball_program_clear(&exponent);
    return read;
}

static bool read_product(parser *self)
{
    const bool minus = take(self, '-');
    if (!read_power(self))
        return false;
    for (bool divide = false; take(self, '*') || (divide = take(self, '/')); divide = false) {
        if (!read_power(self))
            return false;
        if (divide)
            operate(self->program, POWER, -1);
        operate(self->program, MULTIPLY, 0);
    }
    if (minus)
        operate(self->program, NEGATE, 0);
    return nh_checker_spend(self->program->checker, self->program->prec);
}

static bool read_sum(parser *self)
{
    if (++self->depth > DEEPEST_NESTING || !read_product(self))
        return false;
    for (bool minus = false; take(self, '+') || (minus = take(self, '-')); minus = false) {
        if (!read_product(self))
            return false;
        if (minus)
            operate(self->program, NEGATE, 0);
        operate(self->program, ADD, 0);
    }
    self->depth--;
    return true;
}

void nh_ball_program_read(nh_ball_program *program, const char *text, slong number)
{
    parser self = {program, text, 0};
    const slong first = program->count;
    if (!read_sum(&self) || *self.at)
        NH_MALFORMED(
            program->checker,
            "entry %ld of \"equations\", byte %ld: expected an expression in the declared names",
            number, (slong)(self.at - text) + 1);
    push(program, END, 0);
    for (slong k = first; k < program->count; k++)
        program->complex |= !program->steps[k].uncertain && !acb_is_real(program->steps[k].value);
}

void nh_ball_read_constant(acb_t value, nh_checker *checker, const char *text, const char *key,
                           slong prec)
{
    const nh_json none = {.kind = NH_JSON_ARRAY};
    nh_ball_program program = {checker, &none, .prec = prec};
    parser self = {&program, text, 0};
    if (read_sum(&self) && !*self.at && program.count == 1 && !program.steps->uncertain &&
        acb_is_finite(program.steps->value))
        acb_set(value, program.steps->value);
    else
        NH_MALFORMED(checker, "\"%s\" must hold numbers", key);
    nh_ball_program_clear(&program);
}

void nh_ball_program_run(acb_ptr rows, const nh_ball_program *program, acb_srcptr box,
                         const slong *columns, slong size)
{
    const slong width = size + 1, room = (program->most_height + 1) * width, prec = program->prec;
    acb_ptr stack = _acb_vec_init(room), slope = stack, top = stack;
    for (const struct nh_ball_step *step = program->steps;
         step < program->steps + program->count && nh_checker_spend(program->checker, width);
         step++) {
        acb_ptr under = top - (step->kind == ADD || step->kind == MULTIPLY ? width : 0);
        if (step->kind <= VARIABLE) {
            under += width;
            acb_set(under, step->kind == CONSTANT ? step->value : box + step->number);
            for (slong j = 0; j < size; j++)
                acb_set_ui(under + 1 + j, step->kind == VARIABLE && columns[j] == step->number);
        } else if (step->kind == END) {
            _acb_vec_set(rows, top, width);
            rows += width;
            under -= width;
        } else if (step->kind == ADD) {
            _acb_vec_add(under, under, top, width, prec);
        } else if (step->kind == MULTIPLY) {
            _acb_vec_scalar_mul(under + 1, under + 1, size, top, prec);
            _acb_vec_scalar_addmul(under + 1, top + 1, size, under, prec);
            acb_mul(under, under, top, prec);
        } else {
            apply(top, slope, step, true, prec);
            _acb_vec_scalar_mul(top + 1, top + 1, size, slope, prec);
        }
        top = under;
        if (step->kind != END && !acb_is_finite(top))
            NH_REJECT(program->checker, "analytic",
                      "an equation is not shown to be analytic around a zero");
    }
    _acb_vec_clear(stack, room);
}

void nh_ball_program_clear(nh_ball_program *program)
{
    for (slong k = 0; k < program->count; k++)
        acb_clear(program->steps[k].value);
    nh_free(program->steps);
}
