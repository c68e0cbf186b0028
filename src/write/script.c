#include "write/script.h"

#include "certificate/original.h"
#include "germ/model.h"
#include "point/locate.h"
#include "read/read.h"
#include "write/native.h"

#define RING "localRing"
#define IDEAL "equations"

/* Their identifiers are words, which no variable of a script is. */
static const char singular_program[] =
    "proc describePoint(ideal moved, ideal coordinates)\n"
    "{\n"
    "  int place, pass;\n"
    "  short = 0;\n"
    "  for (place = 1; place <= nvars(basering); place++) {\n"
    "    moved = subst(moved, var(place), var(place) + coordinates[place]);\n"
    "  }\n"
    "  ideal corners = std(simplify(lead(std(moved)), 3));\n"
    "  int dimension = dim(corners);\n"
    "  def series = hilb(corners, 2);\n"
    "  int terms = size(series) - 1;\n"
    "  list values;\n"
    "  bigint total;\n"
    "  for (place = 1; place <= terms + 1; place++) {\n"
    "    values[place] = bigint(series[place]);\n"
    "    total = total + series[place];\n"
    "  }\n"
    "  for (pass = 1; pass <= dimension; pass++) {\n"
    "    for (place = 2; place <= terms; place++) {\n"
    "      values[place] = values[place] + values[place - 1];\n"
    "    }\n"
    "  }\n"
    "  string shown = string(values[1]);\n"
    "  for (place = 2; place <= terms + 1 - dimension; place++) {\n"
    "    shown = shown + \", \" + string(values[place]);\n"
    "  }\n"
    "  print(\"corners: \" + string(corners));\n"
    "  print(\"dimension: \" + string(dimension));\n"
    "  print(\"multiplicity: \" + string(total));\n"
    "  print(\"Hilbert function: \" + shown);\n"
    "}\n";

static const char m2_program[] =
    "-- Lazard's method: the local lead monomials are those of the homogenized equations.\n"
    "localCorners = moved -> (\n"
    "  home := ring moved;\n"
    "  howMany := numgens home;\n"
    "  graded := (coefficientRing home)(monoid [Variables => howMany + 1, MonomialOrder => {\n"
    "    Weights => toList(howMany + 1 : 1), Weights => append(toList(howMany : 0), 1),\n"
    "    tieBreak => howMany + 1}]);\n"
    "  lifted := (map(graded, home, drop(gens graded, -1))) gens moved;\n"
    "  leads := first entries leadTerm gb homogenize(lifted, last gens graded);\n"
    "  plain := QQ(monoid [gens home]);\n"
    "  monomialIdeal matrix(plain,\n"
    "    {apply(leads, term -> plain_(drop(first exponents term, -1)))}));\n"
    "\n"
    "-- Once I + m^k = I + m^(k+1), that is I itself locally, by Nakayama's lemma.\n"
    "-- At an isolated point of a large system it is far cheaper to work with.\n"
    "shrink = moved -> (\n"
    "  origin := ideal vars ring moved;\n"
    "  sizes := apply(moved_*,\n"
    "    equation -> if equation == 0 then 1 else first degree equation);\n"
    "  if numgens moved < numgens origin or product sizes <= 100 then return moved;\n"
    "  current := origin;\n"
    "  for cut from 1 to 30 when degree current <= 1000 do (\n"
    "    low := ideal apply(moved_*, equation -> part(0, cut, equation));\n"
    "    finer := ideal gens gb(low + origin * current);\n"
    "    if degree finer == degree current then return current;\n"
    "    current = finer);\n"
    "  moved);\n"
    "\n"
    "describePoint = (given, coordinates) -> (\n"
    "  home := (coefficientRing ring given)(monoid [gens ring given]);\n"
    "  move := map(home, ring given, vars home + matrix(home, {coordinates}));\n"
    "  corners := localCorners shrink move given;\n"
    "  algebra := (ring corners) / corners;\n"
    "  series := numerator reduceHilbert hilbertSeries algebra;\n"
    "  lastDegree := max(0, (first max exponents series) + 1 - dim corners);\n"
    "  shown := apply(lastDegree + 1, place -> hilbertFunction(place, algebra));\n"
    "  print(\"corners: \" | demark(\", \", toString \\ corners_*));\n"
    "  print(\"dimension: \" | toString dim corners);\n"
    "  print(\"multiplicity: \" | toString degree corners);\n"
    "  print(\"Hilbert function: \" | demark(\", \", toString \\ shown)));\n";

typedef struct {
    nh_text *text;
    nh_env *env;
    const nh_problem *problem;
    nh_dialect dialect;
    const char *comment;
    char **names;
    slong given_points;
    char *declared; /* the declarations now in force */
} script;

static nh_status write_point_directive(nh_text *text, nh_env *env, const nh_point *point,
                                       void *context)
{
    script *out = context;
    out->given_points++;
    nh_text_printf(text, "%s nh-mp: point: ", out->comment);
    NH_TRY(nh_write_point(text, env, point));
    nh_text_add(text, "\n");
    return NH_OK;
}

static void write_directives(const script *out, const nh_field *field)
{
    const nh_problem *problem = out->problem;
    bool renamed = false;
    for (slong i = 0; i < problem->nvars; i++)
        renamed |= strcmp(problem->names[i], out->names[i]) != 0;
    for (slong i = 0; renamed && i < problem->nvars; i++)
        nh_text_printf(out->text, "%s%s%s%s", i ? "" : out->comment,
                       i ? ", " : " nh-mp: variables: ", problem->names[i],
                       i + 1 < problem->nvars ? "" : "\n");
    if (field->number_field)
        nh_text_printf(out->text, "%s nh-mp: constants: " NH_DIALECT_GENERATOR " = %s\n",
                       out->comment, field->number_field->name);
}

/* The ring and the equations over the germ's field, unless just these are in force. */
static nh_status declare(script *out, const nh_germ *germ)
{
    nh_system original;
    nh_text declarations = {0};
    const nh_status status = nh_original_equations(&original, germ);
    nh_dialect_ring(&declarations, out->dialect, RING, &original, out->names,
                    out->env->options->tie);
    nh_dialect_ideal(&declarations, out->dialect, IDEAL, RING, &original, out->names);
    nh_system_clear(&original);
    if (!out->declared || strcmp(out->declared, declarations.data) != 0) {
        if (out->declared)
            nh_text_add(out->text, out->dialect == NH_DIALECT_M2 ? NH_DIALECT_GENERATOR
                                       " = symbol " NH_DIALECT_GENERATOR ";\n"
                                                                 : "kill " RING ";\n");
        nh_text_add(out->text, declarations.data);
    }
    nh_free(out->declared);
    out->declared = nh_text_take(&declarations);
    return status;
}

static nh_status describe(script *out, const nh_germ *germ, slong index)
{
    const bool m2 = out->dialect == NH_DIALECT_M2;
    if (germ->field->number_field)
        nh_text_printf(out->text, "%s " NH_DIALECT_GENERATOR " stands for %s.\n", out->comment,
                       germ->field->number_field->name);
    NH_TRY(declare(out, germ));
    nh_text_printf(out->text, "print(\"point %ld\");\ndescribePoint(" IDEAL ", %s", index,
                   m2 ? "{" : "ideal(");
    for (slong i = 0; i < germ->nvars; i++) {
        nh_text_add(out->text, i ? ", " : "");
        nh_dialect_scalar(out->text, germ->field, nh_scalar_at(germ->field, germ->point, i),
                          NH_DIALECT_GENERATOR);
    }
    nh_text_add(out->text, m2 ? "});\n" : "));\n");
    return NH_OK;
}

static nh_status write_point(script *out, const nh_locator *locator, const nh_point *point,
                             nh_locate_effort effort)
{
    nh_located located = {0};
    nh_location location;

    nh_status status = nh_locate(&location, &located, out->env, locator, point, effort);
    nh_text_add(out->text, "\n");
    if (status == NH_OK && location.germ.point) {
        if (located.exact.items)
            nh_text_printf(out->text, "%s This point was recognised from an approximate one.\n",
                           out->comment);
        status = describe(out, &location.germ, point->index);
    } else if (status == NH_OK || status == NH_ENOTZERO || status == NH_UNDECIDED) {
        nh_text_printf(out->text, "print(\"point %ld is skipped: %s\");\n", point->index,
                       status == NH_ENOTZERO ? "it is not a zero" : "no exact form was found");
        status = NH_OK;
    }
    nh_location_clear(&location);
    nh_located_clear(&located);
    return status;
}

static nh_status write_points(script *out, const nh_model *model, nh_locate_effort effort)
{
    nh_locator *locator;
    NH_TRY(nh_locator_new(&locator, out->env, model));
    nh_points *points = nh_points_open(out->problem);
    nh_status status = NH_OK;
    for (bool found = true; status == NH_OK && found;) {
        nh_point point;
        status = nh_points_next(points, out->env, &point, &found);
        if (status == NH_OK && found) {
            status = write_point(out, locator, &point, effort);
            nh_point_clear(&point);
        }
    }
    nh_points_close(points);
    nh_locator_free(locator);
    return status;
}

static nh_status write_all(script *out, const nh_model *model, const nh_germ *unmoved)
{
    const bool m2 = out->dialect == NH_DIALECT_M2;

    nh_text_printf(out->text, "%s Recomputes the local Hilbert function. Run it with: %s FILE\n",
                   out->comment, m2 ? "M2 --script" : "Singular -q");
    write_directives(out, unmoved->field);
    NH_TRY(nh_write_points(out->text, out->env, out->problem, write_point_directive, out));
    NH_TRY(declare(out, unmoved));
    nh_text_printf(out->text, "%s nh-mp: end\n\n", out->comment);
    if (m2)
        nh_text_printf(out->text, "tieBreak = %s;\n",
                       out->env->options->tie == NH_TIE_LEX ? "Lex" : "GRevLex");
    nh_text_add(out->text, m2 ? m2_program : singular_program);
    NH_TRY(write_points(out, model, out->given_points > 1 ? NH_LOCATE_SURVEY : NH_LOCATE_FULL));
    nh_text_add(out->text, m2 ? "" : "quit;\n");
    return NH_OK;
}

nh_status nh_write_script(nh_text *text, nh_env *env, const nh_problem *problem, nh_dialect dialect)
{
    nh_model *model;
    NH_TRY(nh_model_new(&model, env, problem, NULL));
    nh_germ unmoved = {0};
    nh_status status = NH_OK;
    if (nh_model_coefficients(model)->rounded)
        status = nh_fail(env, NH_EINPUT,
                         "the coefficients are rounded, and a symbolic system would take them as "
                         "exact; give --exact if that is what you want");
    if (status == NH_OK)
        status = nh_model_unmoved(&unmoved, env, model);
    if (status == NH_OK) {
        script out = {text,
                      env,
                      problem,
                      dialect,
                      dialect == NH_DIALECT_M2 ? "--" : "//",
                      nh_dialect_names(problem->nvars, problem->names),
                      0,
                      NULL};
        status = write_all(&out, model, &unmoved);
        nh_dialect_names_free(out.names);
        nh_free(out.declared);
    }
    nh_germ_clear(&unmoved);
    nh_model_free(model);
    return status;
}
