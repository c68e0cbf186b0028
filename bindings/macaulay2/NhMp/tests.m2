TEST /// -- the two sessions of Krone's paper
R = CC[x_1..x_4, MonomialOrder=>{Weights=>{-1,-1,-1,-1}},Global=>false];
F = matrix{{x_1 + x_2 + x_3 + x_4, x_1*x_2 + x_2*x_3 + x_3*x_4 + x_4*x_1,
    x_2*x_3*x_4 + x_1*x_3*x_4 + x_1*x_2*x_4 + x_1*x_2*x_3, x_1*x_2*x_3*x_4 - 1}};
P = {-1.0-.53734e-17*ii, 1.0-.20045e-16*ii, 1.0+.89149e-17*ii, -1.0+.18026e-17*ii};
(D, corners, bound, H, polynomial) = dualInfo(F, Point=>P, Tolerance=>1e-4)
-- The tangent space, from the Jacobian at (-1, 1, 1, -1), is x_1 + x_4 = x_2 + x_3 = 0.
assert(take(D, 3) == {1, x_3 - x_2, x_4 - x_1} and all(D, f -> ring f === R))
assert((corners, bound, H) == ({x_1, x_2, x_3^2, x_3*x_4}, 5, {1, 2, 1, 1, 1}) and polynomial == 1)

R = CC[x_1..x_3, MonomialOrder=>{Weights=>{-1,-1,-1}},Global=>false];
F = matrix{{(x_1^2 + x_2^2 + x_3^2 - 1)*(x_1 - x_2), (x_1 - x_2)^3}};
for tolerance in {1e-4, null} do (
    (D, corners, bound, H, polynomial) = dualInfo(F, Point=>{0.7071068, 0.7071068, 0}, Tolerance=>tolerance);
    assert(take(D, 4) == {1, x_1, x_2, x_3} and #D == 15);
    assert((corners, bound, H) == ({x_1^2, x_1*x_2^2}, 4, {1, 3, 5, 6}) and toString polynomial == "i+3"))
///

TEST /// -- each function, and what is refused
R = QQ[x, y];
I = ideal(x^2 - x*y^3, x^4);
assert(localGCorners I == {x^2, x*y^9} and localDimension(I, {0, 0}) == 1)
assert(localMultiplicity(gens I, Point => matrix {{0, 1/2}}) == 1)
T = (degreesRing 1)_0;
assert(numerator localHilbertSeries I == 1 + T - T^10 and value denominator localHilbertSeries I == 1 - T)
assert(isLocalMember(x*y^9, I) and not isLocalMember(x*y^8, I) and isLocalMember(x, I, {0, 1}))
assert(isEmbeddedPoint(I, {{0, 0}, {0, 1}}) == {true, false})
assert(first localStandardBasis I == x^2 - x*y^3 and (localStructure I)#"evidence" == "proved")
assert(localMultiplicity(I, {{1, 1}, {0, 0}}) === {null, 1} and localDimension(I, {}) === {})
assert(localComponent(ideal((y - x^2)*(x - 3), (y - x^2)*y), {1, 1}) == ideal(y - x^2))
use(R / (y^2 - x^3)); assert(localMultiplicity ideal y == 3)

refused = f -> try (f(); false) else true;
assert refused(() -> localDimension(I, DegreeLimit => 3))
assert refused(() -> dualInfo(I, DegreeLimit => 3))
assert refused(() -> localDimension(I, {1, 1}))
assert refused(() -> localDimension(I, {0, 0, 0}))
assert refused(() -> localDimension(I, Evidence => "proved", Arguments => {"--check", "none"}))
for k in {ZZ/7, QQ[u], QQ[u]/(u^2 - 1)} do assert refused(() -> localDimension ideal vars(k[z]))

S = QQ[a, b, c, MonomialOrder => {Weights => {-1, -1, -1}, Lex}, Global => false];
assert(localGCorners(a*c - b^2) == {leadMonomial(a*c - b^2)})
///

TEST /// -- coefficients cross whole, in both directions
for K in {toField(QQ[a]/(3*a^2 + a + 5)), QQ[a]/(a^2 + 4), toField(QQ[a]/(2*a^4 - a + 7)),
        toField(QQ[a, b]/(a^2 - 2, b^2 - 3))} do (
    R := K[x, y];
    e := promote(sum generators if isQuotientRing K then K else last K.baseRings, K);
    I := ideal((x - e)^2, y - (e + 1/3)*(x - e));
    assert(first dualInfo(I, {e, 0}) == {1, x + (e + 1/3)*y} or
        (e + 1/3) * last first dualInfo(I, {e, 0}) == x + (e + 1/3)*y);
    assert(isLocalMember((x - e)*y, I, {e, 0}) and not isLocalMember(x - e, I, {e, 0})))

K = toField(QQ[a]/(a^2 - 2)); R = QQ[x, y];
assert(localMultiplicity(ideal((x^2 - 2)^3, y), {a, 0}) == 3)

for k in {RR_300, CC_300} do (
    R := k[x, y];
    c := exp toRR(300, 1) * (if k === CC_300 then toCC(300, 1, 2) else 1);
    f := last first dualInfo(ideal(x^2, x - c*y));
    assert(ring f === R and abs(coefficient(x, f) / coefficient(y, f) - c) < 1e-85))

R = QQ[x, y];
f = last first dualInfo(ideal(x^3 - 2 - y, y^2), {(toRR(200, 2))^(1/3), 0});
assert(abs(coefficient((ring f)_1, f) / coefficient((ring f)_0, f) - 3*(toRR(200, 4))^(1/3)) < 1e-55)
///

TEST /// -- a solver's points: a triple root, and a simple one
needsPackage "NumericalAlgebraicGeometry"
setRandomSeed 1;
R = CC[x, y];
F = {x^2 + y - 3, x + y^2/8 - 3/2};
solutions = solveSystem F;
assert(set localMultiplicity(F, solutions) === set {1, 3})
assert(localDimension(polySystem F, first solutions) == 0)
assert(#dualInfo(matrix {F}, Point => solutions) == #solutions)
///
