#include "read/evaluate/scope.h"

static void empty_symbol(nh_symbol *symbol)
{
    nh_expr_free(symbol->value);
    nh_expr_free(symbol->setting);
    *symbol = (nh_symbol){.name = symbol->name};
}

void nh_scope_clear(nh_scope *scope)
{
    for (slong i = 0; i < scope->slot_count; i++) {
        if (!scope->slots[i])
            continue;
        empty_symbol(scope->slots[i]);
        nh_free(scope->slots[i]->name);
        nh_free(scope->slots[i]);
    }
    nh_free(scope->slots);
    nh_free(scope->variables);
    nh_free(scope->declared);
    *scope = (nh_scope){0};
}

void nh_store_clear(nh_store *store)
{
    /* From the last, since a node is made after its arguments: freeing then never recurses. */
    while (store->exprs.count > 0)
        nh_expr_free(store->exprs.items[--store->exprs.count]);
    nh_expr_list_clear(&store->exprs);
    while (store->objects) {
        nh_object *object = store->objects;
        store->objects = object->next;
        if (object->names)
            nh_scope_clear(object->names);
        nh_free(object->names);
        nh_free(object->items);
        nh_free(object->text);
        nh_free(object->name);
        nh_free(object);
    }
}

static nh_symbol **slot_of(const nh_scope *scope, const char *name)
{
    uint64_t hash = 0;
    for (const char *letter = name; *letter; letter++)
        hash = hash * 1000003 + (unsigned char)*letter;
    const uint64_t mask = (uint64_t)scope->slot_count - 1;
    uint64_t slot = nh_random(&hash) & mask;
    while (scope->slots[slot] && strcmp(scope->slots[slot]->name, name) != 0)
        slot = (slot + 1) & mask;
    return &scope->slots[slot];
}

nh_symbol *nh_scope_find(const nh_scope *scope, const char *name)
{
    return scope->slots ? *slot_of(scope, name) : NULL;
}

static void grow_table(nh_scope *scope)
{
    nh_symbol **old = scope->slots;
    const slong old_count = scope->slot_count;
    scope->slot_count = FLINT_MAX(2 * old_count, 8);
    scope->slots = NH_NEW(nh_symbol *, scope->slot_count);
    for (slong i = 0; i < old_count; i++)
        if (old[i])
            *slot_of(scope, old[i]->name) = old[i];
    nh_free(old);
}

nh_symbol *nh_scope_define(nh_scope *scope, const char *name, nh_symbol_kind kind)
{
    if (2 * scope->symbol_count >= scope->slot_count)
        grow_table(scope);
    nh_symbol **slot = slot_of(scope, name);
    if (!*slot) {
        *slot = NH_NEW(nh_symbol, 1);
        (*slot)->name = nh_copy_string(name);
        scope->symbol_count++;
    }
    empty_symbol(*slot);
    (*slot)->kind = kind;
    return *slot;
}

static bool is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

void nh_add_bare_name(nh_text *text, const char *name)
{
    bool after_digit = false, gap = false;
    for (const char *at = name; *at; at++) {
        char byte = *at;
        if (strncmp(at, "\xE2\x82", 2) == 0 && (at[2] & 0xF0) == 0x80) { /* subscripts */
            at += 2;
            byte = (char)((*at & 0xF) <= 9 ? '0' + (*at & 0xF) : ',');
        }
        if (strchr("_[](){},", byte)) {
            gap = true;
            continue;
        }
        if (gap && after_digit && is_digit(byte))
            nh_text_add(text, ",");
        nh_text_add_bytes(text, &byte, 1);
        after_digit = is_digit(byte);
        gap = false;
    }
}

/* No name starts with a space. */
static void add_spelling_key(nh_text *key, const char *name)
{
    nh_text_add(key, " ");
    nh_add_bare_name(key, name);
}

nh_symbol *nh_scope_find_variable(const nh_scope *scope, const char *name)
{
    nh_symbol *symbol = nh_scope_find(scope, name);
    if (symbol)
        return symbol->kind == NH_SYMBOL_VARIABLE ? symbol : NULL;
    nh_text key = {0};
    add_spelling_key(&key, name);
    symbol = nh_scope_find(scope, key.data);
    nh_text_clear(&key);
    return symbol ? symbol->target : NULL;
}

nh_symbol *nh_scope_add_variable(nh_scope *scope, const char *name, nh_expr *node)
{
    nh_symbol *symbol = nh_scope_define(scope, name, NH_SYMBOL_VARIABLE);
    symbol->value = node;
    node->variable = scope->nvars;
    NH_GROW(scope->variables, scope->variable_capacity, scope->nvars + 1);
    scope->variables[scope->nvars++] = symbol;

    nh_text key = {0};
    add_spelling_key(&key, name);
    const bool taken = nh_scope_find(scope, key.data) != NULL;
    nh_scope_define(scope, key.data, NH_SYMBOL_SPELLING)->target = taken ? NULL : symbol;
    nh_text_clear(&key);
    return symbol;
}

void nh_scope_rename(nh_scope *scope, slong variable, const char *name)
{
    nh_expr *node = nh_expr_share(scope->variables[variable]->value);
    nh_symbol *symbol = nh_scope_add_variable(scope, name, node);
    symbol->setting = scope->variables[variable]->setting;
    scope->variables[variable]->setting = NULL;
    scope->variables[variable] = symbol;
    node->variable = variable;
    scope->nvars--;
}

/* Runs of digits compare as numbers. */
static int compare_naturally(const char *a, const char *b)
{
    while (*a && *b) {
        if (!is_digit(*a) || !is_digit(*b)) {
            if (*a != *b)
                break;
            a++;
            b++;
            continue;
        }
        a += strspn(a, "0");
        b += strspn(b, "0");
        const size_t a_length = strspn(a, "0123456789"), b_length = strspn(b, "0123456789");
        if (a_length != b_length)
            return a_length < b_length ? -1 : 1;
        const int order = strncmp(a, b, a_length);
        if (order != 0)
            return order;
        a += a_length;
        b += b_length;
    }
    return (unsigned char)*a - (unsigned char)*b;
}

static int compare_variables(const void *left, const void *right)
{
    const char *a = (*(nh_symbol *const *)left)->name, *b = (*(nh_symbol *const *)right)->name;
    nh_text bare_a = {0}, bare_b = {0};
    nh_add_bare_name(&bare_a, a);
    nh_add_bare_name(&bare_b, b);
    const int order = compare_naturally(nh_text_string(&bare_a), nh_text_string(&bare_b));
    nh_text_clear(&bare_a);
    nh_text_clear(&bare_b);
    return order != 0 ? order : strcmp(a, b);
}

void nh_sort_symbols(nh_symbol **variables, slong count)
{
    if (count > 1)
        qsort(variables, (size_t)count, sizeof *variables, compare_variables);
}

nh_symbol *nh_new_variable(nh_parser *parser, const char *name, nh_place place)
{
    if (!*name) {
        nh_refuse(parser, place, "an argument has no name; give it one, as in x_");
        return NULL;
    }
    if (parser->scope->nvars == NH_MAX_READ_VARIABLES) {
        nh_refuse(parser, place, "'%s' is past the limit of %d variables", name,
                  NH_MAX_READ_VARIABLES);
        return NULL;
    }
    return nh_scope_add_variable(parser->scope, name, nh_node(parser, NH_EXPR_VARIABLE, place));
}

nh_symbol *nh_declare_variable(nh_parser *parser, const char *name, nh_place place, bool again)
{
    nh_scope *scope = parser->scope;
    nh_symbol *symbol = nh_scope_find(scope, name);
    nh_symbol *alike = symbol ? NULL : nh_scope_find_variable(scope, name);
    if (alike && (alike->value->variable < scope->forced || alike->setting))
        symbol = alike;
    if (!symbol)
        symbol = nh_new_variable(parser, name, place);
    else if (symbol->kind != NH_SYMBOL_VARIABLE || (symbol->declared && !again))
        nh_refuse(parser, place, "'%s' is declared twice; remove one", name);
    if (!symbol || !nh_ok(parser))
        return NULL;
    scope->open = false;
    if (!symbol->declared) {
        NH_GROW(scope->declared, scope->declared_capacity, scope->declared_count + 1);
        scope->declared[scope->declared_count++] = symbol;
    }
    symbol->declared = true;
    return symbol;
}

void nh_undeclare(nh_scope *scope)
{
    for (; scope->declared_count > 0; scope->declared_count--)
        scope->declared[scope->declared_count - 1]->declared = false;
}
