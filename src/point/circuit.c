#include "point/circuit.h"

#include "base/sort.h"

/* Nodes in the order of their making. The first are 0, 1, the constants, and the inputs. */
typedef struct {
    const nh_program *program;
    slong count, capacity, product_count, product_capacity;
    slong *first_products;
    nh_node_product *products;
    slong *nodes;  /* of each step */
    slong *slopes; /* of each step that is a function: its derivative, as a step; otherwise -1 */
} draft;

static void add_product(draft *self, slong left, slong right, bool subtract)
{
    NH_GROW(self->products, self->product_capacity, self->product_count + 1);
    self->products[self->product_count++] =
        (nh_node_product){(int32_t)left, (int32_t)right, subtract};
}

static slong end_node(draft *self)
{
    NH_GROW(self->first_products, self->capacity, self->count + 2);
    self->first_products[self->count + 1] = self->product_count;
    return self->count++;
}

static slong multiply(draft *self, slong left, slong right)
{
    add_product(self, left, right, false);
    return end_node(self);
}

static slong power(draft *self, slong base, slong exponent)
{
    if (exponent == 1)
        return base;
    const slong half = power(self, base, exponent / 2), square = multiply(self, half, half);
    return exponent % 2 ? multiply(self, square, base) : square;
}

static slong node_of(const draft *self, slong step)
{
    return step < 0 ? NH_NODE_ONE : self->nodes[step];
}

static slong sum(draft *self, const nh_operand *operands, slong count)
{
    nh_node_product *terms = NH_NEW(nh_node_product, count);
    for (slong k = 0; k < count; k++) {
        const nh_operand *a = operands + k;
        slong left = node_of(self, a->left), right = node_of(self, a->right);
        if (a->constant >= 0) {
            left = a->right < 0 ? left : multiply(self, left, right);
            right = NH_NODE_ONE + 1 + a->constant;
        }
        terms[k] = (nh_node_product){(int32_t)left, (int32_t)right, a->subtract};
    }
    for (slong k = 0; k < count; k++)
        add_product(self, terms[k].left, terms[k].right, terms[k].subtract);
    nh_free(terms);
    return count == 0 ? NH_NODE_ZERO : end_node(self);
}

/* As a sum it stands for 1 plus its argument, which gives it its place and its scale. */
static slong call(draft *self, slong argument)
{
    add_product(self, NH_NODE_ONE, NH_NODE_ONE, false);
    add_product(self, NH_NODE_ONE, argument, false);
    return end_node(self);
}

/* This ends, since the program shares its steps, and no function has more than two derivatives
 * that are new. */
static void add_slopes(draft *self, nh_program *program)
{
    for (slong k = 0, capacity = 0; k < program->step_count; k++) {
        NH_GROW(self->slopes, capacity, k + 1);
        self->slopes[k] = -1;
        if (program->steps[k].kind == NH_STEP_FUNCTION) {
            const nh_operand slope = nh_program_slope(program, k);
            self->slopes[k] = nh_program_sum(program, &slope, 1);
        }
    }
}

static void lower(draft *self)
{
    const nh_program *program = self->program;
    self->nodes = NH_NEW(slong, program->step_count);
    while (self->count < NH_NODE_ONE + 1 + program->constant_count)
        end_node(self);
    for (slong k = 0; k < program->step_count; k++) {
        const nh_step *step = program->steps + k;
        const nh_operand *operands = program->operands + step->first;
        if (step->kind == NH_STEP_INPUT)
            self->nodes[k] = end_node(self);
        else if (step->kind == NH_STEP_POWER)
            self->nodes[k] = power(self, node_of(self, operands->left), step->exponent);
        else if (step->kind == NH_STEP_FUNCTION)
            self->nodes[k] = call(self, node_of(self, operands->left));
        else
            self->nodes[k] = sum(self, operands, step->count);
    }
}

/* Given the stage of each output, and NH_STAGES elsewhere, which is where unused nodes stay. */
static void assign_stages(slong *stages, const draft *self, const nh_family *family)
{
    bool *varies = NH_NEW(bool, self->count);
    const slong inputs = NH_NODE_ONE + 1 + self->program->constant_count;
    for (slong node = 0; node < self->count; node++) {
        varies[node] = node >= inputs && node < inputs + family->nvars;
        for (slong k = self->first_products[node]; k < self->first_products[node + 1]; k++)
            varies[node] |= varies[self->products[k].left] || varies[self->products[k].right];
    }
    for (slong node = self->count - 1; node >= 0; node--) {
        for (slong k = self->first_products[node]; k < self->first_products[node + 1]; k++) {
            const nh_node_product *p = self->products + k;
            stages[p->left] = FLINT_MIN(stages[p->left], stages[node]);
            stages[p->right] = FLINT_MIN(stages[p->right], stages[node]);
        }
        const slong input = node - inputs;
        if (input >= 0 && input < self->program->nvars)
            stages[node] = input < family->nvars ? NH_STAGE_VALUES : NH_STAGE_PARAMETERS;
        else if (input < self->program->ninputs)
            stages[node] = NH_STAGE_CONSTANTS;
        else if (!varies[node] && stages[node] < NH_STAGES)
            stages[node] = NH_STAGE_PARAMETERS;
    }
    nh_free(varies);
}

/* Whether a function's slope had to move to an earlier stage. */
static bool advance_slopes(slong *stages, const draft *self)
{
    bool moved = false;
    for (slong k = 0; k < self->program->step_count; k++) {
        const slong stage = stages[self->nodes[k]];
        if (self->slopes[k] >= 0 && stages[self->nodes[self->slopes[k]]] > stage) {
            stages[self->nodes[self->slopes[k]]] = stage;
            moved = true;
        }
    }
    return moved;
}

static void list_calls(nh_circuit *circuit, const draft *self, const slong *stages,
                       const slong *numbers)
{
    const nh_program *program = self->program;
    for (slong k = 0; k < program->step_count; k++) {
        if (self->slopes[k] < 0 || stages[self->nodes[k]] == NH_STAGES)
            continue;
        if (!circuit->calls)
            circuit->calls = NH_NEW(nh_node_call, circuit->starts[NH_STAGES]);
        const nh_step *step = program->steps + k;
        circuit->calls[numbers[self->nodes[k]]] =
            (nh_node_call){step, numbers[node_of(self, program->operands[step->first].left)],
                           numbers[self->nodes[self->slopes[k]]]};
    }
}

/* Returns each node's new number, for nh_free(). */
static slong *arrange(nh_circuit *circuit, const draft *self, const slong *stages)
{
    slong *order = nh_range(self->count), *numbers = NH_NEW(slong, self->count), count = 0;
    nh_sort_by_key(order, self->count, stages);
    circuit->first_products = NH_NEW(slong, self->count + 1);
    circuit->products = NH_NEW(nh_node_product, self->product_count);
    for (slong k = 0; k < self->count && stages[order[k]] < NH_STAGES; k++) {
        const slong node = order[k];
        numbers[node] = k;
        for (slong stage = stages[node] + 1; stage <= NH_STAGES; stage++)
            circuit->starts[stage] = k + 1;
        for (slong p = self->first_products[node]; p < self->first_products[node + 1]; p++) {
            const slong a = numbers[self->products[p].left], b = numbers[self->products[p].right];
            circuit->products[count++] = (nh_node_product){
                (int32_t)FLINT_MIN(a, b), (int32_t)FLINT_MAX(a, b), self->products[p].subtract};
        }
        circuit->first_products[k + 1] = count;
    }
    nh_free(order);
    return numbers;
}

/* Sets the outputs to steps of the program. */
static void differentiate(nh_circuit *circuit, nh_program *program)
{
    const slong n = circuit->family->nvars, count = circuit->family->count;
    slong *derivatives = NH_NEW(slong, program->nvars), found = 0, capacity = 0;
    const slong zero = nh_program_sum(program, NULL, 0);
    circuit->equations = NH_NEW(slong, count);
    circuit->slopes = NH_NEW(slong, count * n);
    circuit->first_sensitivities = NH_NEW(slong, count + 1);
    for (slong j = 0; j < count; j++) {
        circuit->equations[j] = program->outputs[j];
        nh_program_gradient(derivatives, program, program->outputs[j]);
        memcpy(circuit->slopes + j * n, derivatives, (size_t)n * sizeof(slong));
        for (slong k = n; k < program->nvars; k++) {
            if (derivatives[k] == zero)
                continue;
            NH_GROW(circuit->sensitivities, capacity, found + 1);
            circuit->sensitivities[found++] = (nh_sensitivity){k - n, derivatives[k]};
        }
        circuit->first_sensitivities[j + 1] = found;
    }
    nh_free(derivatives);
}

/* Sends each output through `map`, and with `stages`, marks what it needs. */
static void map_outputs(nh_circuit *circuit, const slong *map, slong *stages)
{
    const slong n = circuit->family->nvars, count = circuit->family->count;
    for (slong k = 0; k < circuit->first_sensitivities[count]; k++) {
        const slong node = circuit->sensitivities[k].node = map[circuit->sensitivities[k].node];
        if (stages)
            stages[node] = NH_STAGE_SENSITIVITIES;
    }
    for (slong k = 0; k < count * n + count; k++) {
        const bool slope = k < count * n;
        slong *output = slope ? circuit->slopes + k : circuit->equations + (k - count * n);
        *output = map[*output];
        if (stages)
            stages[*output] = slope ? NH_STAGE_SLOPES : NH_STAGE_VALUES;
    }
}

void nh_circuit_init(nh_circuit *circuit, nh_family *family)
{
    *circuit = (nh_circuit){.family = family};
    differentiate(circuit, &family->program);
    draft self = {.program = &family->program};
    add_slopes(&self, &family->program);
    lower(&self);
    slong *stages = NH_NEW(slong, self.count);
    for (slong node = 0; node < self.count; node++)
        stages[node] = NH_STAGES;
    map_outputs(circuit, self.nodes, stages);
    do
        assign_stages(stages, &self, family);
    while (advance_slopes(stages, &self));
    slong *numbers = arrange(circuit, &self, stages);
    map_outputs(circuit, numbers, NULL);
    list_calls(circuit, &self, stages, numbers);
    nh_free(numbers);
    nh_free(stages);
    nh_free(self.first_products);
    nh_free(self.products);
    nh_free(self.nodes);
    nh_free(self.slopes);
}

void nh_circuit_clear(nh_circuit *circuit)
{
    nh_free(circuit->first_products);
    nh_free(circuit->products);
    nh_free(circuit->calls);
    nh_free(circuit->equations);
    nh_free(circuit->slopes);
    nh_free(circuit->first_sensitivities);
    nh_free(circuit->sensitivities);
    *circuit = (nh_circuit){0};
}

nh_status nh_circuit_data(acb_ptr data, const nh_circuit *circuit, nh_env *env, slong prec)
{
    const nh_family *family = circuit->family;
    const nh_program *program = &family->program;
    acb_one(data + NH_NODE_ONE);
    acb_ptr next = data + NH_NODE_ONE + 1;
    for (slong k = 0; k < program->constant_count; k++, next++) {
        nh_scalar_get_acb(program->field, next, nh_scalar_at(program->field, program->constants, k),
                          prec);
        acb_set_round(next, next, prec);
    }
    const slong count = family->nparams + family->nformulas;
    acb_ptr inputs = _acb_vec_init(count);
    const nh_status status = nh_family_inputs(inputs, family, env, prec);
    for (slong k = 0; k < count; k++)
        acb_set_round(next + k, inputs + (k + family->nparams) % count, prec);
    _acb_vec_clear(inputs, count);
    return status;
}
