#include "verifier/witness.h"

#include "verifier/keys.h"

static const struct {
    const char *name;
    slong keys; /* beside "kind" */
} kinds[NH_WITNESS_KINDS] = {
    [NH_WITNESS_ISOLATED] = {"isolated", 1},
    [NH_WITNESS_CURVE] = {"curve", 3},
    [NH_WITNESS_REGULAR] = {"regular-sequence", 1},
    [NH_WITNESS_HOMOGENIZED] = {"homogenized", 2},
    [NH_WITNESS_COHEN_MACAULAY] = {"cohen-macaulay", 3},
    [NH_WITNESS_SYZYGIES] = {"syzygies", 6},
    [NH_WITNESS_BUCHBERGER] = {"buchberger", 2},
    [NH_WITNESS_INTERPOLATION] = {"interpolation", 3},
    [NH_WITNESS_REDUNDANT] = {"redundant", 3},
    [NH_WITNESS_COMMON_FACTOR] = {"common-factor", 3},
    [NH_WITNESS_GROUPS] = {"groups", 1},
};

nh_witness_kind nh_witness_kind_of(const char *name)
{
    nh_witness_kind kind = 0;
    while (kind < NH_WITNESS_KINDS && strcmp(kinds[kind].name, name) != 0)
        kind++;
    return kind;
}

const char *nh_witness_kind_name(nh_witness_kind kind)
{
    return kinds[kind].name;
}

/* A witness and its JSON. */
typedef struct {
    nh_checker *checker;
    nh_witness *witness;
    const nh_json *object;
} source;

static void polynomials(nh_sparse_list *list, source in, const char *key)
{
    nh_key_polynomials(list, in.checker, in.object, key, in.witness->names, in.checker->width,
                       false);
}

static void one_polynomial(nh_sparse_list *list, source in, const char *key)
{
    polynomials(list, in, key);
    if (list->count != 1)
        NH_MALFORMED(in.checker, "\"%s\" must hold one polynomial", key);
}

static void combinations(nh_sparse_list *list, source in, const char *key)
{
    nh_key_polynomials(list, in.checker, in.object, key, in.witness->names, in.checker->width,
                       true);
}

static slong degree(source in, const char *key)
{
    const slong value = strtol(nh_key(in.checker, in.object, key, NH_JSON_NUMBER)->text, NULL, 10);
    if (value < 1 || value > NH_CHECKER_MAX_DEGREE)
        NH_MALFORMED(in.checker, "\"%s\" must be from 1 to %d", key, NH_CHECKER_MAX_DEGREE);
    return value;
}

static void read_sections(source in)
{
    nh_witness *witness = in.witness;
    const nh_json *sections = nh_key_array(in.checker, in.object, "sections", NH_JSON_OBJECT);
    witness->section_bases = NH_NEW(nh_sparse_list, sections->count);
    for (slong i = 0; i < sections->count && in.checker->status == NH_OK; i++) {
        const source section = {in.checker, witness, sections->items[i]};
        nh_sparse_list form = {0};
        one_polynomial(&form, section, "section");
        if (form.count == 1) {
            *nh_sparse_push(&witness->section) = form.items[--form.count];
            polynomials(&witness->section_bases[i], section, "section_basis");
        }
        nh_refuse_other_keys(in.checker, section.object, 2, "a section");
        nh_sparse_list_clear(&form);
    }
}

static void read_witness(source in, slong other_keys);

static void inherit_ring(nh_witness *witness, const char *const *names, slong nvars, slong width)
{
    witness->names = memcpy(NH_NEW(const char *, width), names, (size_t)width * sizeof *names);
    witness->nvars = nvars;
}

static void read_next(source in)
{
    nh_witness *next = in.witness->parts = NH_NEW(nh_witness, 1);
    in.witness->part_count = 1;
    inherit_ring(next, in.witness->names, in.witness->nvars, in.checker->width);
    read_witness((source){in.checker, next, nh_key(in.checker, in.object, "next", NH_JSON_OBJECT)},
                 0);
}

/* Each group takes its variables out of `unused`, so that no two share one. */
static void read_group(source in, const char **unused)
{
    nh_checker *checker = in.checker;
    const nh_json *variables = nh_key_array(checker, in.object, "variables", NH_JSON_STRING);
    const char **names = in.witness->names = NH_NEW(const char *, checker->width);
    names[NH_COLUMN_GENERATOR] = unused[NH_COLUMN_GENERATOR];
    in.witness->nvars = variables->count;
    for (slong i = 0; i < variables->count && nh_checker_spend(checker, checker->width); i++) {
        slong column = NH_COLUMN_VARIABLES;
        while (column < checker->width &&
               !(unused[column] && strcmp(unused[column], variables->items[i]->text) == 0))
            column++;
        if (column == checker->width) {
            NH_MALFORMED(checker, "a group names a variable that is unknown or taken");
        } else {
            names[column] = unused[column];
            unused[column] = NULL;
        }
    }
    read_witness(in, 1);
}

static void read_groups(source in)
{
    const nh_json *groups = nh_key_array(in.checker, in.object, "groups", NH_JSON_OBJECT);
    nh_witness rest = {0}, *parts = in.witness->parts = NH_NEW(nh_witness, groups->count);
    in.witness->part_count = groups->count;
    inherit_ring(&rest, in.witness->names, 0, in.checker->width);
    for (slong i = 0; i < groups->count && in.checker->status == NH_OK; i++)
        read_group((source){in.checker, parts + i, groups->items[i]}, rest.names);
    nh_witness_clear(&rest);
}

static void read_keys(source in)
{
    nh_witness *witness = in.witness;
    switch (witness->kind) {
    case NH_WITNESS_CURVE:
        one_polynomial(&witness->section, in, "section");
        witness->section_bases = NH_NEW(nh_sparse_list, witness->section.count);
        if (witness->section.count == 1)
            polynomials(witness->section_bases, in, "section_basis");
        break;
    case NH_WITNESS_HOMOGENIZED:
        nh_declare(witness->names, in.checker, NH_COLUMN_HOMOGENIZER,
                   nh_key_string(in.checker, in.object, "homogenizer"), "homogenizer");
        break;
    case NH_WITNESS_COHEN_MACAULAY:
        witness->degree = degree(in, "degree");
        read_sections(in);
        break;
    case NH_WITNESS_SYZYGIES:
        witness->degree = degree(in, "degree");
        witness->level = degree(in, "level");
        witness->numbers = nh_key_array(in.checker, in.object, "solved", NH_JSON_NUMBER);
        polynomials(&witness->solved_basis, in, "solved_basis");
        combinations(&witness->syzygies, in, "syzygies");
        break;
    case NH_WITNESS_BUCHBERGER:
        combinations(&witness->elements, in, "elements");
        combinations(&witness->syzygies, in, "syzygies");
        return;
    case NH_WITNESS_INTERPOLATION:
        polynomials(&witness->component, in, "component");
        read_next(in);
        break;
    case NH_WITNESS_REDUNDANT:
        witness->numbers = nh_key_array(in.checker, in.object, "redundant", NH_JSON_NUMBER);
        combinations(&witness->syzygies, in, "syzygies");
        read_next(in);
        return;
    case NH_WITNESS_COMMON_FACTOR:
        one_polynomial(&witness->factor, in, "factor");
        polynomials(&witness->cofactors, in, "cofactors");
        read_next(in);
        return;
    case NH_WITNESS_GROUPS:
        read_groups(in);
        return;
    default:
        break;
    }
    polynomials(&witness->basis, in, "basis");
}

static void read_witness(source in, slong other_keys)
{
    const char *name = nh_key_string(in.checker, in.object, "kind");
    const nh_witness_kind kind = in.witness->kind = nh_witness_kind_of(name);
    if (kind == NH_WITNESS_KINDS) {
        NH_MALFORMED(in.checker, "\"kind\" names no kind of witness that belongs there");
        return;
    }
    read_keys(in);
    nh_refuse_other_keys(in.checker, in.object, 1 + kinds[kind].keys + other_keys, "\"witness\"");
}

slong nh_read_prime(nh_contents *contents, nh_checker *checker, const nh_json *object)
{
    const bool algebraic = contents->names[NH_COLUMN_GENERATOR] != NULL;
    contents->prime = nh_key_word(checker, object, "prime");
    contents->residue = algebraic ? nh_key_word(checker, object, "residue") : 0;
    return 1 + algebraic;
}

void nh_witness_read_in(nh_witness *witness, nh_checker *checker, const nh_json *object,
                        const char *const *names, slong nvars, slong other_keys)
{
    inherit_ring(witness, names, nvars, checker->width);
    read_witness((source){checker, witness, object}, other_keys);
}

void nh_witness_read(nh_witness *witness, nh_contents *contents, nh_checker *checker,
                     const nh_json *file)
{
    const nh_json *object = nh_json_get(file, "witness");
    if (checker->status == NH_OK)
        nh_witness_read_in(witness, checker, object, contents->names, contents->point.count,
                           nh_read_prime(contents, checker, object));
}

void nh_witness_clear(nh_witness *witness)
{
    for (slong i = 0; i < witness->part_count; i++)
        nh_witness_clear(&witness->parts[i]);
    for (slong i = 0; i < witness->section.count; i++)
        nh_sparse_list_clear(&witness->section_bases[i]);
    nh_sparse_list *const lists[] = {&witness->basis,     &witness->component,   &witness->factor,
                                     &witness->cofactors, &witness->elements,    &witness->syzygies,
                                     &witness->section,   &witness->solved_basis};
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++)
        nh_sparse_list_clear(lists[i]);
    nh_free(witness->section_bases);
    nh_free(witness->parts);
    nh_free(witness->names);
}
