-- What the package exports.

commonOptions = {Point => null, Tolerance => null, Precision => null, DegreeLimit => infinity,
    TimeLimit => infinity, Evidence => null, Arguments => {}}
systemTypes = {Ideal, Matrix, List, RingElement, PolySystem}
pointTypes = {List, AbstractPoint, Matrix}

-- Lets `function` be called as (F), (F, P) and (F, Point => P).
installAtPoints = (function, work) -> scan(systemTypes, S -> (
    installMethod(function, S, o -> F -> work(problemOf(F, o#Point), o));
    scan(pointTypes, T -> installMethod(function, S, T, o -> (F, P) -> work(problemOf(F, P), o)))))

-- `convert` takes the problem and the keys of a complete answer.
fromCommand = (words, convert) -> (problem, o) ->
    answers(problem, runCommand(problem, words, o), o, (keys, k) -> convert(problem, keys))

-- By degree, and then as the paper lists them.
cornersOf = (problem, keys) -> (
    R := problem#"ring";
    exponentsOf := text -> apply(numgens R, i -> (
        found := select("\\bx" | toString(i + 1) | ///\b(\^\d+)?///, "1$1", text);
        if #found == 0 then 0 else if found#0 == "1" then 1 else value substring(2, found#0)));
    apply(sort apply(keys#"corners", text -> (e := exponentsOf text; {sum e, -e})), key -> R_(-key#1)))

seriesOf = keys -> (
    T := (degreesRing 1)_0;
    numbers := keys#"hilbert_numerator";
    Divide {addUp apply(#numbers, k -> numbers#k * T^k), Product {Power {1 - T, keys#"dimension"}}})

hilbertRing = QQ(monoid [getSymbol "i"])
polynomialOf = keys -> (
    numbers := apply(keys#"hilbert_polynomial", value);
    sum(#numbers, k -> numbers#k * hilbertRing_0^k) + 0_hilbertRing)

hilbertValue = (keys, d) -> (
    listed := keys#"hilbert_function";
    if d < #listed then listed#d else lift(sub(polynomialOf keys, hilbertRing_0 => d), ZZ))

localDimension = method(Options => commonOptions)
installAtPoints(localDimension, fromCommand({}, (problem, keys) -> keys#"dimension"))

localMultiplicity = method(Options => commonOptions)
installAtPoints(localMultiplicity, fromCommand({}, (problem, keys) -> keys#"multiplicity"))

localGCorners = method(Options => commonOptions)
installAtPoints(localGCorners, fromCommand({}, cornersOf))

localHilbertSeries = method(Options => commonOptions)
installAtPoints(localHilbertSeries, fromCommand({}, (problem, keys) -> seriesOf keys))

localStandardBasis = method(Options => commonOptions)
installAtPoints(localStandardBasis,
    fromCommand({"--basis"}, (problem, keys) -> readPolynomials(problem, keys#"standard_basis")))

localComponent = method(Options => commonOptions)
installAtPoints(localComponent, fromCommand({"component"}, (problem, keys) -> (
    found := readPolynomials(problem, keys#"component_equations");
    if #found == 0 then ideal 0_(problem#"ring") else ideal found)))

isEmbeddedPoint = method(Options => commonOptions)
installAtPoints(isEmbeddedPoint, fromCommand({"embedded"}, (problem, keys) -> keys#"embedded"))

localStructure = method(Options => commonOptions)
installAtPoints(localStructure, (problem, o) -> (
    if o.Evidence === null then o = o ++ {Evidence => "numerical"};
    answers(problem, runCommand(problem, {}, o), o, (keys, k) -> merge(keys, hashTable {
        "variables" => generators problem#"ring", "corners" => cornersOf(problem, keys),
        "hilbert_polynomial" => polynomialOf keys, "hilbert_series" => seriesOf keys}, last))))

membership := (f, F, P, o) -> (
    problem := problemOf(F, P);
    R := problem#"ring";
    f = try promote(f, R) else try lift(f, R) else error "NhMp: the polynomial is not in the ideal's ring";
    (fromCommand({"member", "-f", spellPolynomial(problem#"field", f)}, (problem, keys) -> keys#"member"))(
        problem, o))

isLocalMember = method(Options => commonOptions)
scan(systemTypes, S -> (
    installMethod(isLocalMember, RingElement, S, o -> (f, F) -> membership(f, F, o#Point, o));
    scan(pointTypes, T ->
        installMethod(isLocalMember, RingElement, S, T, o -> (f, F, P) -> membership(f, F, P, o)))))

dualInfo = method(Options => append(commonOptions, Degree => null))
installAtPoints(dualInfo, (problem, o) -> answers(problem, runCommand(problem, {}, o), o, (keys, k) -> (
    corners := cornersOf(problem, keys);
    powers := apply(corners, m -> first exponents m);
    bound := max(1, sum apply(transpose powers, max)); -- the degree of their least common multiple
    top := if o.Degree =!= null then o.Degree
        else if keys#"dimension" == 0 then keys#"regularity" - 1
        else max prepend(bound - 1, apply(powers, sum));
    alone := merge(problem, hashTable {"points" => {problem#"points"#k}}, last);
    found := first runCommand(alone, {"dual", "--degree", toString top}, o);
    why := objection(found, o);
    if why =!= null then error("NhMp: ", why);
    if #found#"dual_basis" != sum(top + 1, d -> hilbertValue(keys, d)) then
        error "NhMp: the dual space and the g-corners disagree; give the point to more digits";
    (readPolynomials(problem, found#"dual_basis"), corners, bound,
        apply(bound, d -> hilbertValue(keys, d)), polynomialOf keys))))
