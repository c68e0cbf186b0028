-- A problem, and one run of the command on it.

readJson = line -> value concatenate apply(select(///"(?:[^"\\]|\\.)*"|[^"]+///, line), part -> (
    if part#0 == "\"" then part
    else replace("e\\+", "e", replace(":", "=>", replace("]", "}", replace("\\[", "{",
        replace("\\{", "hashTable{", part)))))))

isPoint = P -> any({AbstractPoint, VisibleList, Matrix, Vector}, T -> instance(P, T))

coordinatesOf = P -> (
    if instance(P, AbstractPoint) then coordinates P
    else if instance(P, Vector) then entries P
    else if instance(P, VisibleList) then toList P
    else if instance(P, Matrix) and min(numRows P, numColumns P) == 1 then flatten entries P
    else error "NhMp: expected a point: a list, a row or column, or what solveSystem returns")

equationsOf = F -> (
    if instance(F, PolySystem) then F = F.PolyMap;
    if instance(F, Ideal) then F = generators F;
    if instance(F, RingElement) then F = {F};
    if instance(F, List) then F = matrix {F};
    F = flatten F;
    R := ring F;
    -- In a quotient ring the relations count as equations.
    while isQuotientRing R do (F = lift(F, ambient R) | presentation R; R = ambient R);
    if not isPolynomialRing R or not isCommutative R then
        error "NhMp: expected polynomials in a commutative polynomial ring";
    if char R != 0 then error "NhMp: nh-mp works in characteristic 0";
    F)

-- P is null for the origin, a point, or a list of points.
problemOf = (F, P) -> (
    F = equationsOf F;
    R := ring F;
    many := instance(P, List) and all(P, isPoint);
    points := apply(if many then P else {if P === null then numgens R : 0 else P}, coordinatesOf);
    points = applyTable(points, c ->
        if instance(c, R) and liftable(c, coefficientRing R) then lift(c, coefficientRing R) else c);
    scan(points, point -> if #point != numgens R then error(
        "NhMp: a point has ", toString(#point), " coordinates, and the ring ", toString numgens R,
        " variables"));
    rings := unique prepend(coefficientRing R,
        for c in flatten points list if instance(c, Number) or instance(c, RingElement)
            then (if instance(c, Constant) then CC_53 else ring c) else continue);
    inexact := select(rings, isInexact);
    algebraic := select(rings, k -> not isInexact k and not isRational k);
    if #algebraic > 0 and #inexact > 0 then error(
        "NhMp: a number field has no place in CC that a floating-point number could refer to; ",
        "map everything to CC, or give the point in the field");
    hashTable {
        "ring" => R, "equations" => flatten entries F, "points" => points, "many" => many,
        "field" => if #algebraic > 0 then numberField last algebraic,
        "bits" => max prepend(53, apply(inexact, precision))})

spellProblem = problem -> (
    field := problem#"field";
    concatenate(
        "variables: ", demark(", ", apply(numgens problem#"ring", i -> "x" | toString(i + 1))), "\n",
        if field =!= null then ("constants: a = ", field#"definition", "\n"),
        "equations:\n", apply(problem#"equations", f -> (spellPolynomial(field, f), "\n")),
        apply(problem#"points", point ->
            ("point: ", demark(", ", apply(point, c -> spellCoefficient(field, c))), "\n"))))

-- The command has two local orders. They first differ on these two monomials.
orderOf = R -> if numgens R > 2 and R_0 < 1_R and R_0 * R_2 > R_1^2 then "Ds" else "ds"

optionWords = (problem, o) -> (
    word := (name, x) -> if x === null or x === infinity then {} else {name, toString x};
    decimal := x -> if x =!= null and x =!= infinity then format(17, -1, 1000, 1000, "e", toRR x);
    join(
        {"--order", orderOf problem#"ring"},
        word("--prec", if o.Precision =!= null then o.Precision
            else if problem#"bits" > 64 then problem#"bits" + 64),
        word("--tol", decimal o.Tolerance), word("--max-degree", o.DegreeLimit),
        word("--time-limit", decimal o.TimeLimit), o.Arguments))

quoted = word -> "'" | replace("'", ///'\\''///, word) | "'"

-- The JSON object of each point.
runCommand = (problem, words, o) -> (
    if #problem#"points" == 0 then return {};
    command := if configuredCommand != "" then configuredCommand else installedCommand;
    words = join({command}, words, optionWords(problem, o), {"--json", "--quiet", "--from", "nh", "-"});
    text := spellProblem problem;
    (input, output, complaints) := apply(("nh", "json", "log"), e -> temporaryFileName() | "." | e);
    input << text << close;
    status := run concatenate(demark(" ", apply(words, quoted)),
        " <", quoted input, " >", quoted output, " 2>", quoted complaints);
    (printed, said) := (lines get output, demark(" ", lines get complaints));
    scan({input, output, complaints}, removeFile);
    if #printed == 0 and member(status, {127, 127 * 256}) then error("NhMp: cannot run ", command,
        ///; install nh-mp, or name it: loadPackage("NhMp", Configuration => {"command" => PATH})///);
    if #printed != #problem#"points" then
        error("NhMp: ", if said == "" then "the command did not finish" else said);
    apply(printed, readJson))

evidenceLevels = {"numerical", "modular", "proved"}
rankOf = level -> (
    if not member(level, evidenceLevels) then error("NhMp: Evidence is one of ", toString evidenceLevels);
    position(evidenceLevels, l -> l === level))

-- Why these keys may not be returned, or null.
objection = (keys, o) -> (
    if keys#?"error" then replace(" \\(<stdin>:[0-9]+\\)", "", keys#"error")
    else if not keys#"complete" then "there is no complete answer: " | keys#"reason"
    else if o.Evidence =!= null and rankOf keys#"evidence" < rankOf o.Evidence then
        "the evidence is only " | keys#"evidence")

-- One point gives a value or an error. In a list, a point that has no answer gets null.
answers = (problem, results, o, convert) -> (
    weak := 0;
    values := apply(#results, k -> (
        why := objection(results#k, o);
        if why =!= null and not problem#"many" then error("NhMp: ", why);
        if why =!= null then (stderr << "-- NhMp: null at position " << k << ": " << why << endl;)
        else (
            if o.Evidence === null and results#k#"evidence" != "proved" then weak = weak + 1;
            convert(results#k, k))));
    if weak > 0 then stderr << "-- NhMp: " << (if problem#"many" then toString weak | " of these results are"
        else "this result is") << " not proved; localStructure gives the evidence" << endl;
    if problem#"many" then values else first values)

-- In the problem's ring if their coefficients fit it, and otherwise over the point's field.
readPolynomials = (problem, texts) -> (
    (R, field, bits) := (problem#"ring", problem#"field", problem#"bits");
    k := coefficientRing R;
    irrational := any(texts, text -> match(///[^-+*/^() x0-9]|\^\(///, text));
    S := if k === ZZ and not irrational and any(texts, text -> match("/", text)) then QQ(monoid R)
        else if not irrational or (field =!= null and field#"ring" === k) then R
        else if field =!= null then (field#"ring")(monoid R)
        else CC_bits(monoid R);
    if not isInexact coefficientRing S then
        return apply(texts, text -> promote(
            readFormula(generators S, if field === null then complexField bits else field, bits, text), S));
    -- Terms in radicals can cancel, by as many digits as they are long.
    work := 2 * bits + 4 * max prepend(0, apply(select("[0-9]+", concatenate texts), length));
    T := CC_work(monoid R);
    found := apply(texts, text -> listForm promote(readFormula(generators T, complexField work, work, text), T));
    real := all(flatten found, (powers, c) -> imaginaryPart c == 0);
    if instance(k, ComplexField) or (instance(k, RealField) and real) then S = R
    else S = CC_bits(monoid R);
    narrow := c -> if instance(coefficientRing S, RealField) then toRR(precision S, realPart c)
        else toCC(precision S, c);
    apply(found, terms -> addUp prepend(0_S, apply(terms, (powers, c) -> narrow c * S_powers))))
