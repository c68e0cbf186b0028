-- The methods of a function, less `leading` types that all of them start with.
keysOf = (function, leading) -> join({function},
    flatten apply(systemTypes, S -> prepend(join((1 : function), leading, 1 : S),
        apply(pointTypes, T -> join((1 : function), leading, (S, T))))))

atPoints = {localStructure, localGCorners, localHilbertSeries, localDimension, localMultiplicity,
    localStandardBasis, localComponent, isEmbeddedPoint, isLocalMember, dualInfo}

document {
    Key => NhMp,
    Headline => "the local structure of an ideal at a point, by the command nh-mp",
    PARA {"Given an ideal and a point, exact or from a numerical solver, this package finds the ",
        "dimension, multiplicity, Hilbert function, g-corners and dual space of the local ring. The point ",
        "need not be isolated. The work is done by the command ", TT "nh-mp", "."},
    EXAMPLE {"R = QQ[x, y];", "I = ideal(x^2 - x*y^3, x^4);", "localGCorners(I, {0, 0})",
        "localMultiplicity(I, {{0, 0}, {0, 1}})"},
    HEADER2 "Equations and points",
    PARA {"The equations are an ideal, a matrix, a list, one polynomial or a ", TT "PolySystem",
        ", over ZZ, QQ, RR, CC or a number field. In a quotient ring the relations count as equations. ",
        "A point is a list, a row or column, or what ", TT "solveSystem", " returns. It follows the ",
        "equations, or is given as ", TT "Point => P", ", and is the origin if it is left out. A list of ",
        "points gives a list of results. Over a number field the points must be exact."},
    PARA {"Results are in local coordinates: x stands for x minus the point's x. The order is by lowest ",
        "degree and then reverse lexicographic, or lexicographic if the ring's order is local and is that. ",
        "Polynomials are in the ring of the equations if their coefficients fit it, and otherwise in the ",
        "same variables over QQ, the point's number field or CC."},
    HEADER2 "Evidence",
    PARA {"A partial result is an error; in a list of points it is ", TT "null", ", with the reason on ",
        "standard error, as is a point that is no solution. A result that is complete but not proved ",
        "comes with a remark. See ", TO "options of NhMp", "."},
    HEADER2 "The command",
    PARA {"The package runs the command that was installed with it. To use another, load it with ",
        TT ///loadPackage("NhMp", Configuration => {"command" => "/path/to/nh-mp"})///, "."},
    Subnodes => append(apply(atPoints, f -> TO f), TO "options of NhMp")}

document {
    Key => join({"options of NhMp", Arguments, Evidence, TimeLimit}, flatten apply(atPoints, f ->
        apply({Point, Tolerance, Precision, DegreeLimit, TimeLimit, Evidence, Arguments}, name -> [f, name]))),
    Headline => "what every function of the package takes",
    UL {
        {TT "Point => P", ": the point, or a list of points."},
        {TT "Tolerance => 1e-4", ": decide ranks at an approximate point so. Without it, one is found."},
        {TT "Precision => 256", ": the least working precision, in bits."},
        {TT "DegreeLimit => 20", " and ", TT "TimeLimit => 60", ": give up at this degree, or after so ",
            "many seconds at one point."},
        {TT "Evidence => \"proved\"", ": refuse anything weaker. The other levels are ", TT "\"modular\"",
            " and ", TT "\"numerical\"", ". Naming one silences the remark on results that are not proved."},
        {TT "Arguments => {\"--coeff-tol\", \"1e-8\"}", ": further options of the command."}},
    EXAMPLE {"R = QQ[x];", "localMultiplicity((x^2 - 2)^3, {1.4142}, Evidence => \"proved\")"}}

describeFunction = (function, headline, description, example) -> document {
    Key => keysOf(function, ()),
    Headline => headline,
    Usage => toString function | "(F, P)",
    Inputs => {"F" => "the equations", "P" => {"a point, or a list of them: see ", TO NhMp}},
    PARA description,
    EXAMPLE example}

lateCorner = call -> {"R = QQ[x, y];", "I = ideal(x^2 - x*y^3, x^4);", call}

describeFunction(localDimension, "the dimension at a point",
    {"The Krull dimension of the local ring."}, lateCorner "localDimension(I, {0, 0})")
describeFunction(localMultiplicity, "the multiplicity at a point",
    {"The Hilbert-Samuel multiplicity of the local ring. At an isolated point it is the length."},
    {"R = CC[x, y];", "localMultiplicity({x^2 + y - 3, x + y^2/8 - 3/2}, {1.00001, 1.99998})"})
describeFunction(localGCorners, "the g-corners at a point",
    {"The list of monomials that minimally generate the initial ideal, for the local order."},
    lateCorner "localGCorners(I, {0, 0})")
describeFunction(localHilbertSeries, "the local Hilbert series at a point",
    {"The Hilbert series of the associated graded ring, as a ", TO Divide, " in lowest terms."},
    lateCorner "localHilbertSeries(I, {0, 0})")
describeFunction(localStandardBasis, "a standard basis at a point",
    {"A list of polynomials in local coordinates, whose lead monomials are the g-corners."},
    lateCorner "localStandardBasis(I, {0, 0})")
describeFunction(localComponent, "the equations of what passes through a point",
    {"An ideal, in the original coordinates, whose generators have low degree and generate the local ideal."},
    {"R = QQ[x, y];", "localComponent(ideal((y - x^2)*(x - 3)), {1, 1})"})
describeFunction(isEmbeddedPoint, "whether a point is an embedded component",
    {"Whether the point's maximal ideal is an associated prime that is not minimal."},
    lateCorner "isEmbeddedPoint(I, {{0, 0}, {0, 1}})")
describeFunction(localStructure, "the whole result at a point, with its evidence",
    {"A hash table with the command's JSON keys, such as ", TT "\"dimension\"", ", ", TT "\"evidence\"",
        " and, for a point that repeats an earlier one, ", TT "\"same_as\"", " (which counts from 1). ",
        "The corners, the Hilbert polynomial and ", TT "\"hilbert_series\"", " are Macaulay2 objects."},
    append(lateCorner "S = localStructure(I, {0, 0});", "S#\"corners\", S#\"evidence\""))

document {
    Key => keysOf(isLocalMember, 1 : RingElement),
    Headline => "whether a polynomial lies in the local ideal",
    Usage => "isLocalMember(f, F, P)",
    Inputs => {"f" => "a polynomial, in the original coordinates", "F" => "the equations",
        "P" => {"a point, or a list of them: see ", TO NhMp}},
    EXAMPLE lateCorner "isLocalMember(x, I, {{0, 0}, {0, 1}})"}

document {
    Key => append(keysOf(dualInfo, ()), [dualInfo, Degree]),
    Headline => "the dual space, g-corners and Hilbert function at a point",
    Usage => "(D, corners, b, H, p) = dualInfo(F, Point => P)",
    Inputs => {"F" => "the equations", "P" => {"a point, or a list of them: see ", TO NhMp}},
    PARA {"This is the function of Krone's ",
        EM "Numerical algorithms for dual bases of positive-dimensional ideals", ". It returns:"},
    UL {
        {TT "D", ", a reduced basis of the dual space, in which a monomial stands for taking its ",
            "coefficient. It is whole at an isolated point. Elsewhere it goes up to degree b - 1, or to ",
            "that of the last g-corner if that is more. ", TT "Degree => d", " chooses another."},
        {"the g-corners;"},
        {TT "b", ", the degree of their least common multiple, which bounds the regularity;"},
        {TT "H", ", the values of the Hilbert function below degree b;"},
        {TT "p", ", the Hilbert polynomial, which gives the other values."}},
    EXAMPLE {"R = CC[x_1..x_3, MonomialOrder => {Weights => {-1, -1, -1}}, Global => false];",
        "F = matrix {{(x_1^2 + x_2^2 + x_3^2 - 1)*(x_1 - x_2), (x_1 - x_2)^3}};",
        "dualInfo(F, Point => {0.7071068, 0.7071068, 0}, Tolerance => 1e-4)"}}
