-- Numbers and polynomials, to and from the command's spelling. Its variables are x1, x2, ...

isInexact = k -> instance(k, InexactField)
isRational = k -> k === ZZ or k === QQ
univariate = QQ(monoid [getSymbol "t"])

spellNumber = method()
spellNumber ZZ := spellNumber QQ := toString
spellNumber RR := r -> if isFinite r then toExternalString r else "nan"
spellNumber CC := z -> (
    if imaginaryPart z == 0 then spellNumber realPart z
    else spellNumber realPart z | "+(" | spellNumber imaginaryPart z | ")*I")
spellNumber Constant := c -> if c === ii then "I" else if c === pi then "pi" else spellNumber numeric c
spellNumber Thing := c -> error("NhMp: expected a number, but found ", toString c)

spellSum = parts -> if #parts == 0 then "0" else demark("+", parts)
spellInPowers = (name, numbers) -> spellSum apply(#numbers, k ->
    "(" | toString numbers#k | ")*" | name | "^" | toString k)

-- A number field K as Q(a), for one of its embeddings: all give the same local structure.
numberField = K -> (
    (A, toA) := try flattenRing(K, CoefficientRing => QQ) else (null, null);
    if A === null or dim A != 0 then error(
        "NhMp: the coefficients must be in QQ, RR, CC or a number field, not in ", toString K);
    monomialBasis := basis A;
    n := numColumns monomialBasis;
    columns := elements -> matrix(QQ, applyTable(
        entries last coefficients(matrix {elements}, Monomials => monomialBasis), c -> lift(c, QQ)));
    -- Two embeddings agree on this sum for fewer values of c than there are generators.
    for c from 0 to n^2 * numgens A do (
        a := sum(numgens A, j -> c^j * A_j) + 0_A;
        powers := columns apply(n, k -> a^k);
        if det powers == 0 then continue;
        toPowers := inverse powers;
        inPowers := element -> flatten entries(toPowers * columns {element});
        minimal := append(-inPowers(a^n), 1);
        polynomial := sum(n + 1, k -> minimal#k * univariate_0^k);
        if not isPrime polynomial then break;
        gensOfK := apply(generators(K, CoefficientRing => QQ), g -> promote(g, K));
        generator := sum(#gensOfK, j -> c^j * gensOfK#j) + 0_K;
        if toA generator != a then break;
        return hashTable {
            "ring" => K,
            "spell" => element -> spellInPowers("a", inPowers toA element),
            "definition" => if n == 2
                then "(sqrt(" | toString(minimal#1^2 - 4 * minimal#0) | ")-(" | toString minimal#1 | "))/2"
                else "root(" | spellInPowers("t", minimal) | ","
                    | spellNumber first roots(polynomial, Precision => 256) | ")",
            "root" => (f, near) -> (
                if leadCoefficient f * polynomial != f then error "NhMp: the result left the field";
                generator),
            "sqrt" => d -> (
                square := (minimal#1^2 - 4 * minimal#0) / d;
                factor := integerRoot numerator square / integerRoot denominator square;
                if n != 2 or factor^2 != square then error "NhMp: the result left the field";
                (1 / factor) * (2 * generator + minimal#1))});
    error("NhMp: ", toString K, " is not a field"))

integerRoot = n -> round sqrt toRR(size2 abs n + 64, abs n)

-- What root() and sqrt() mean where the field is CC.
complexField = bits -> hashTable {
    "root" => (f, near) -> (
        candidates := roots(f, Precision => bits);
        candidates#(minPosition apply(candidates, z -> abs(z - near)))),
    "sqrt" => z -> sqrt toCC(bits, z)}

spellCoefficient = (field, c) -> (
    if not instance(c, RingElement) then spellNumber c
    else if field =!= null then field#"spell" promote(c, field#"ring")
    else error("NhMp: expected a number, but found ", toString c))

spellPolynomial = (field, f) -> spellSum apply(listForm f, (powers, c) -> concatenate(
    "(", spellCoefficient(field, c), ")",
    for i from 0 to #powers - 1 list if powers#i != 0 then
        ("*x", toString(i + 1), "^(", toString powers#i, ")")))

-- In halves, since adding one term at a time takes quadratic time.
addUp = terms -> (
    if #terms == 1 then terms#0
    else addUp take(terms, #terms // 2) + addUp drop(terms, #terms // 2))

-- The spelling is so near to Macaulay2's that `value` reads it. Decimals get so many bits.
readFormula = (variables, field, bits, text) -> (
    mark := "p" | toString bits;
    text = replace(///(?<![\d.])(\d+)(?=e-?\d)///, "$1.", text);
    text = replace(///(\d+\.\d*)///, "$1" | mark, text);
    text = replace(///\^\((\d+/\d+)\)///, "^(toCC(" | toString bits | ",$1))", text);
    text = replace(///(root\([^()]*)I\)///, "$1ii)", text);
    text = replace(///\bx(\d+)///, "(v#($1-1))", replace(///\bI\b///, "(sqrt(-1))", text));
    text = replace(///(root|sqrt)(\((?:[^()]|(?2))*\))///, "($1$2)", text);
    terms := select(///(?:- )?(?:[^ ()+]|(\((?:[^()]|(?1))*\)))+///, text);
    formula := value("(v, t, root, sqrt, pi) -> {" | demark(",", terms) | "}");
    addUp formula(variables, univariate_0, field#"root", field#"sqrt", numeric(bits, pi)))
