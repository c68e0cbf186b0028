/* Functions whose results are not computed, since they change no system and derive no other. What
 * matters is which system they are asked of. */
#include "read/builtins/builtins.h"

static nh_value answer(const nh_call *call, nh_extent extent)
{
    return nh_unknown(call->parser, extent, call->place, "the result of '%s' is not computed",
                      call->name);
}

static void ask(nh_parser *parser, nh_value value)
{
    if (value.kind == NH_RING)
        value = value.object->relations;
    const nh_extent extent = nh_extent_of(parser, &value, 1);
    if (value.kind == NH_UNKNOWN && extent != NH_SOLUTIONS && !value.object->name)
        nh_add_step(parser, nh_with_extent(parser, value, NH_SOME_SYSTEM))->asked = true;
    else if (nh_is_collection(value) && extent == NH_SOME_SYSTEM &&
             (value.kind != NH_MATRIX || nh_is_vector(value)))
        nh_add_step(parser, nh_ideal_of(parser, value))->asked = true;
}

static nh_value question(nh_call *call)
{
    /* hilbertFunction(3, I) and reduce(f, I) have it second. */
    slong i = 0;
    while (i + 1 < call->count && call->arguments[i].kind == NH_SCALAR)
        i++;
    if (nh_is_among(call->name, "reduce|NF|normal_form") && !call->method && call->count > 1)
        i = 1;
    ask(call->parser, call->arguments[i]);
    while (++i < call->count)
        if (call->arguments[i].kind == NH_IDEAL)
            ask(call->parser, call->arguments[i]);
    const nh_value point = nh_option(call, "Point");
    if (point.kind != NH_NOTHING)
        call->parser->script->point = point;
    /* A basis of monomials is no system, even where its type is that of an ideal. */
    return answer(call,
                  nh_is_among(call->name, "kbase|basis|normal_basis") ? NH_SOLUTIONS : NH_ANSWER);
}

/* Macaulay2's functions on dual spaces take the point beside the system. */
static nh_value question_at_point(nh_call *call)
{
    const bool first = call->count > 1 &&
                       nh_extent_of(call->parser, call->arguments, 1) == NH_FOREIGN &&
                       nh_is_collection(call->arguments[0]);
    if (first)
        call->parser->script->point = call->arguments[0];
    call->arguments += first;
    call->count -= first;
    return question(call);
}

static nh_value question_of_polynomial(nh_call *call)
{
    const nh_value f = call->arguments[0];
    if (f.kind == NH_SCALAR || f.kind == NH_UNKNOWN)
        nh_add_step(call->parser, f)->asked = true;
    return question(call);
}

static nh_value decomposition(nh_call *call)
{
    question(call);
    return answer(call, NH_COMPONENTS);
}

/* The system that a solver is given, with the unknowns that follow it. MATLAB, Python and Sage
 * allow both without brackets. */
static nh_value given_system(const nh_call *call)
{
    nh_parser *parser = call->parser;
    const nh_value equations = nh_new_value(parser, NH_LIST),
                   unknowns = nh_new_value(parser, NH_LIST);
    nh_value first = call->arguments[0];
    if (first.kind == NH_FUNCTION)
        first = nh_apply_symbolically(parser, first, call->place);
    nh_push(parser, equations, first);
    for (slong i = 1; i < call->count; i++) {
        nh_value next = call->arguments[i];
        if (nh_in(parser, NH_MAPLE) && next.kind == NH_LIST && nh_count(next) > 0 &&
            nh_is_equation(nh_item(next, 0))) { /* fsolve's {x = 1, y = 2} */
            next = nh_copy(parser, next, NH_LIST, false);
            for (slong k = 0; k < nh_count(next); k++)
                if (nh_is_equation(nh_item(next, k)))
                    next.object->items[k] = nh_item(nh_item(next, k), 0);
        }
        const bool later =
            nh_count(unknowns) > 0 && (!nh_is_variable(next) || nh_in(parser, NH_SYMBOLIC));
        if (later || (nh_is_variable(next) && nh_is_among(nh_symbol_of(parser, next)->name,
                                                          "Reals|Complexes|complex|real")))
            continue;
        if (nh_is_variable(next) || nh_holds_variables(next))
            nh_push_items(parser, unknowns, nh_generators(parser, next));
        else if (nh_in(parser, NH_MATLAB) && nh_extent_of(parser, &next, 1) >= NH_SOME_POLYNOMIAL)
            nh_push(parser, equations, next);
    }
    const nh_value system = nh_ideal_of(parser, nh_count(equations) == 1 ? first : equations);
    if (system.object && nh_count(unknowns) > 0)
        system.object->unknowns = unknowns;
    return system;
}

/* Mathematica's Solve and GroebnerBasis eliminate the variables of a second list. */
static bool eliminates(const nh_call *call)
{
    return nh_in(call->parser, NH_MATHEMATICA) && call->count > 2 &&
           nh_holds_variables(call->arguments[2]);
}

static nh_value solve(nh_call *call)
{
    nh_parser *parser = call->parser;
    const nh_value first = call->arguments[0];
    if (nh_option(call, "Modulus|modulus").kind != NH_NOTHING)
        nh_refuse_characteristic(parser, call->place);
    if (nh_option(call, "start_parameters").kind != NH_NOTHING ||
        (nh_in(parser, NH_JULIA) && call->count > 1 && call->arguments[1].kind == NH_IDEAL))
        nh_refuse(parser, call->place, "a homotopy is not supported; give the target system");
    if (first.kind == NH_UNKNOWN)
        nh_add_step(parser, nh_with_extent(parser, first, NH_SOME_SYSTEM))->asked = true;
    else if (nh_extent_of(parser, &first, 1) < NH_SOME_POLYNOMIAL)
        return answer(call, NH_ANSWER);
    else if (eliminates(call))
        ask(parser, nh_decline(call));
    else if (nh_ok(parser)) {
        nh_value system = given_system(call);
        const nh_value values = nh_option(call, "target_parameters");
        if (values.kind != NH_NOTHING && system.object)
            system = nh_apply_rules(parser, system,
                                    nh_pair(parser, NH_RULE, system.object->parameters, values),
                                    call->place);
        nh_add_step(parser, system)->asked = true;
    }
    return nh_in(parser, NH_PLAIN) ? NH_NO_VALUE : answer(call, NH_SOLUTIONS);
}

/* HomotopyContinuation.jl takes the variables that occur, sorted, unless they are listed. */
static nh_value julia_system(nh_call *call)
{
    nh_parser *parser = call->parser;
    const nh_value system = given_system(call);
    const nh_value listed = nh_option(call, "variables|variable_groups");
    nh_value parameters = nh_option(call, "parameters");
    if (call->count > 2)
        parameters = call->arguments[2];
    if (!system.object)
        return system;
    if (listed.kind != NH_NOTHING)
        system.object->unknowns = nh_generators(parser, listed);
    else if (system.object->unknowns.kind == NH_NOTHING)
        system.object->unknowns = nh_new_value(parser, NH_LIST);
    if (parameters.kind != NH_NOTHING)
        system.object->parameters = nh_generators(parser, parameters);
    return system;
}

/* Other generators of the same ideal. */
static nh_value basis(nh_call *call)
{
    nh_parser *parser = call->parser;
    const nh_value first = call->arguments[0];
    if (first.kind == NH_RING)
        return nh_not_evaluated(parser, call->arguments, call->count, call->place,
                                "'%s' of a ring is not evaluated", call->name);
    if (nh_option(call, "Modulus|modulus").kind != NH_NOTHING)
        nh_refuse_characteristic(parser, call->place);
    for (slong i = 1; i < call->count; i++) {
        const nh_value key =
            nh_is_equation(call->arguments[i]) ? nh_item(call->arguments[i], 0) : NH_NO_VALUE;
        if (nh_is_variable(key) && strcmp(nh_symbol_of(parser, key)->name, "characteristic") == 0 &&
            !nh_is_literal(nh_item(call->arguments[i], 1), 0))
            nh_refuse_characteristic(parser, call->place);
    }
    if (eliminates(call) || (first.kind == NH_MATRIX && !nh_is_vector(first)) ||
        nh_option(call, "DegreeLimit|BasisElementLimit|PairLimit|deg_bound").kind != NH_NOTHING)
        return nh_decline(call);
    if (first.kind == NH_UNKNOWN)
        return first.object->extent == NH_ANSWER ? first
                                                 : nh_with_extent(parser, first, NH_SOME_SYSTEM);
    /* std(I, f) adds f, and std(I, v) only says what its Hilbert series is. */
    const nh_value more = nh_arguments_from(call, 1);
    const bool adds =
        nh_in(parser, NH_SINGULAR) && nh_extent_of(parser, &more, 1) >= NH_SOME_POLYNOMIAL;
    nh_value result = adds ? nh_ideal_of(parser, nh_arguments_from(call, 0)) : given_system(call);
    if (!result.object)
        return result;
    result.object->fidelity = NH_SAME_IDEAL;
    if (nh_is_among(call->name, "mingens|groebnerBasis"))
        return nh_as_matrix(parser, result, call->place);
    return result;
}

/* Singular's flags from 16 on drop generators that are needed. */
static nh_value simplified(nh_call *call)
{
    slong flags;
    if (!nh_get_integer(call->parser, call->arguments[1], &flags) || flags < 0 || flags > 15)
        return nh_decline(call);
    return call->arguments[0].kind == NH_IDEAL ? basis(call) : nh_decline(call);
}

static nh_value show(nh_call *call)
{
    for (slong i = 0; i < call->count && nh_in(call->parser, NH_SCRIPTS); i++)
        nh_display(call->parser, call->arguments[i]);
    return nh_in(call->parser, NH_PLAIN) ? NH_NO_VALUE : answer(call, NH_ANSWER);
}

/* Macaulay2's scan and Julia's foreach call a function for what it does. */
static nh_value each(nh_call *call)
{
    const nh_value results = nh_call_function(
        call->parser, nh_named_function(call->parser, nh_in(call->parser, NH_M2) ? "apply" : "map"),
        nh_arguments_from(call, 0), false, call->place);
    if (results.kind == NH_UNKNOWN && nh_may_assign(call))
        nh_refuse_unknown(call->parser, results);
    return answer(call, NH_ANSWER);
}

static nh_value no_effect(nh_call *call)
{
    const bool solved = nh_extent_of(call->parser, call->arguments, call->count) == NH_SOLUTIONS;
    return answer(call, solved ? NH_SOLUTIONS : NH_ANSWER);
}

static nh_value transparent(nh_call *call)
{
    return call->count == 1 ? call->arguments[0] : nh_arguments_from(call, 0);
}

static nh_value point(nh_call *call)
{
    return nh_generators(call->parser, call->arguments[0]);
}

static nh_value runs_other_text(nh_call *call)
{
    nh_refuse(call->parser, call->place,
              "'%s' runs text that is not in this file, which may change the system", call->name);
    return NH_NO_VALUE;
}

const nh_builtin nh_question_builtins[] = {
    {"std|groebner|fglm|slimgb|stdfglm|stdhilb|interred|sba|modStd|minbase|gb|trim|mingens|"
     "groebnerBasis|groebner_basis|standard_basis|interreduced_basis|GroebnerBasis|Basis|gbasis",
     basis, NH_ANY, 1, -1, true},
    {"simplify", simplified, NH_SINGULAR, 2, 2, false},
    {"System", julia_system, NH_JULIA | NH_PLAIN, 1, 3, true},
    {"solve|Solve|NSolve|SolveValues|NSolveValues|Reduce|FindRoot|FindInstance|fsolve|vpasolve|"
     "nsolve|nonlinsolve|solve_poly_system|solveSystem|Isolate|PolynomialSystem|variety|"
     "bertiniZeroDimSolve|bertiniPosDimSolve|numericalIrreducibleDecomposition|"
     "numerical_irreducible_decomposition|nid|witness_set|monodromy_solve|lex_solve|laguerre_solve|"
     "fglm_solve|solveset|linsolve|"
     "nlsolve",
     solve, NH_ANY, 1, -1, true},
    {"milnor|tjurina|milnor_number|tjurina_number", question_of_polynomial, NH_SCRIPTS, 1, -1,
     true},
    {"dualInfo|truncatedDual|zeroDimensionalDual|gCorners|localHilbertRegularity|eliminatingDual|"
     "isPointEmbedded|isPointEmbeddedInCurve",
     question_at_point, NH_M2, 1, -1, true},
    {"vdim|dim|mult|degree|codim|hilb|hilbPoly|kbase|highcorner|lead|reduce|NF|tangentcone|res|"
     "mres|sres|lres|syz|multiplicity|hilbertSeries|hilbertFunction|hilbertPolynomial|poincare|"
     "leadTerm|tangentCone|basis|resolution|regularity|genus|isPrime|isPrimary|dimension|"
     "vector_space_dimension|vector_space_dim|normal_basis|hilbert_series|hilbert_polynomial|"
     "hilbert_function|hilbert_numerator|leading_ideal|normal_form|krull_dim|is_prime|is_primary|"
     "is_zero_dimensional|HilbertDimension|HilbertSeries|HilbertPolynomial|IsZeroDimensional|"
     "NumberOfSolutions|NormalSet|mixed_volume|paths_to_track|hilbertSamuelFunction",
     question, NH_SCRIPTS, 1, -1, true},
    {"primdecGTZ|primdecSY|minAssGTZ|minAssChar|facstd|triangMH|triangL|primaryDecomposition|"
     "decompose|minimalPrimes|associatedPrimes|ass|primary_decomposition|associated_primes|"
     "minimal_associated_primes|minimal_primes|PrimaryDecomposition|PrimeDecomposition",
     decomposition, NH_SCRIPTS, 1, -1, true},
    {"print|println|pprint|pretty_print|disp|display|show|Print|lprint|pretty|toString|"
     "toExternalString|netList|InputForm|MatrixForm|TableForm|Column|TraditionalForm",
     show, NH_ANY, 0, -1, true},
    {"time|timing|elapsedTime|Timing|AbsoluteTiming|Quiet", transparent, NH_M2 | NH_MATHEMATICA, 1,
     1, true},
    {"scan|foreach", each, NH_M2 | NH_JULIA, 2, 2, true},
    {"point", point, NH_M2, 1, 1, false},
    {"execute|exec|load|include|input|run|Get|read|attach", runs_other_text, NH_SCRIPTS, 1, -1,
     true},
    {"eval|evalin|assignin", runs_other_text, NH_PYTHONS | NH_JULIA | NH_MATLAB, 1, -1, true},
    {"option|printf|fprintf|sprintf|string|str|repr|char|latex|tex|TeXForm|write|format|typeof|"
     "type|class|describe|size|shape|deg|ord|total_degree|degrees|leadcoef|leadmonom|leadexp|"
     "leadMonomial|leadCoefficient|isHomogeneous|is_homogeneous|isSubset|betti|rank|Rank|"
     "MatrixRank|eig|eigenvals|eigvals|Eigenvalues|svd|svdvals|SVD|cond|nullspace|null|NullSpace|"
     "norm|Norm|attrib|listvar|assert|needsPackage|loadPackage|setRandomSeed|with|interface|Needs|"
     "init_printing|digits|assume|free_symbols|symvar|Variables|indets|variables|nvariables|"
     "parameters|nparameters|support|certify|plot|Plot|Plot3D|ContourPlot|ContourPlot3D|fimplicit|"
     "fimplicit3|ezplot|fplot|implicitplot|implicit_plot|implicit_plot3d|plot_implicit|lambdify|"
     "matlabFunction|optimoptions|factorize|factor|factor_list|FactorList|isolate|evalb|isa|"
     "isinstance|reduceHilbert|Dimensions|Exponent|PolynomialReduce|NormalForm|reduced|contains|"
     "plex|tdeg|grlex|classify|count|index|keys|values|items|newton|inv|Inverse|rref|timeit",
     no_effect, NH_SCRIPTS, 0, -1, true},
    {0}};
