"""Numbers and expressions cross without loss, in both directions."""

import math
import random
from decimal import Decimal
from fractions import Fraction

import nhmp
import pytest


def received(number):
    """The value that the library took a real number for."""
    return nhmp.local_structure(["0*x"], [number], exact=True).point[0]


def test_rationals_of_any_length():
    for number in (-7, 10**5000 + 1, Fraction(-2**300, 3**200), Decimal("1.25e-40")):
        assert received(number) == Fraction(number)


def test_doubles_keep_every_bit():
    chance = random.Random(1)
    for _ in range(30):
        number = math.ldexp(chance.uniform(-1, 1), chance.randrange(-1000, 1000))
        assert received(number) == Fraction(number)
    assert received(0.1) == Fraction(1, 10)


def test_a_typed_float_has_only_its_digits():
    result = nhmp.local_structure(["(x^2 + y^2 + z^2 - 1)*(x - y)", "(x - y)^3"], [0.7071068, 0.7071068, 0])
    assert result.corners == [(2, 0, 0), (1, 2, 0)] and result.complex_point[0] == math.sqrt(0.5)


def test_the_imaginary_unit_is_no_variable():
    assert nhmp.local_structure(["(I^2 + 1)^2"], [1j], variables=["I"]).multiplicity == 2


def test_numpy(numpy):
    for kind in (numpy.float32, numpy.float64, numpy.longdouble):
        third = kind(1) / kind(3)
        assert received(third) == Fraction(*third.as_integer_ratio())
    assert received(numpy.uint64(2**64 - 1)) == 2**64 - 1
    roots = numpy.roots([1, 0, -4, 0, 4])
    results = nhmp.local_structure(["(x^2 - 2)^2"], points=roots.reshape(-1, 1), prec=numpy.int64(256))
    assert [result.multiplicity for result in results.distinct] == [2, 2]
    assert nhmp.svd(numpy.array([[1, 1j], [1j, -1]])).rank == 1


def test_mpmath(mpmath):
    with mpmath.workprec(400):
        number = -mpmath.sqrt(2)
        point = mpmath.matrix([mpmath.mpc(0, number), 0])
    assert received(number) == Fraction(-number.man, 2**-number.exp)
    result = nhmp.local_structure(["(x^2 + 2)^2", "y"], point)
    assert result.multiplicity == 2 and result.moved < 1e-119


def test_sympy_equations(sympy):
    x, y = sympy.symbols("x y")
    system = [x**2 - x*y**3, x**4]
    _, u, v = sympy.ring("x,y", sympy.QQ)
    for form in (system, sympy.Matrix(system), [sympy.Poly(f, x, y) for f in system], set(system),
                 [sympy.Eq(x**2, x*y**3), "x^4"], [u**2 - u*v**3, u**4]):
        assert nhmp.local_structure(form, sympy.zeros(2, 1)).corners == [(2, 0), (1, 9)]
    result = nhmp.local_structure(system, {x: 0, y: 0}, variables=[y, x])
    assert result.sympy("corners") == [x**2, x*y**9]
    assert "x^{2} - x y^{3} &= 0" in result.latex()
    assert nhmp.member(system, x*y**9)
    t = sympy.Symbol("t")
    assert result.sympy("hilbert_series") == (1 + t - t**10) / (1 - t)
    with pytest.raises(nhmp.InputError, match="characteristic"):
        nhmp.local_structure([sympy.Poly(x**2, x, modulus=2)])


def test_sympy_expressions_come_back_equal(sympy):
    names = x, y = sympy.symbols("lambda E", positive=True)
    chance = random.Random(2)
    numbers = [-1, 2, sympy.Rational(-3, 7), sympy.I, -sympy.sqrt(2), 1 - sympy.I]
    for _ in range(10):
        form = x**3 + y * sum(chance.choice(numbers) * (x + chance.choice(numbers) * y)**2 for _ in range(3))
        for given in (form, sympy.Poly(form, x, y)):
            (cone,) = nhmp.cone([given], variables=names).sympy("tangent_cone")
            assert sympy.expand(cone * sympy.Poly(form, x, y).LC() - form) == 0


def test_analytic_equations(sympy):
    x, y = sympy.symbols("x y")
    assert nhmp.local_structure([x / (1 + y) - sympy.tan(x), sympy.sqrt(1 + y) - 1]).multiplicity == 3


def test_sympy_numbers(sympy):
    x = sympy.Symbol("x")
    root = sympy.CRootOf(x**3 - x - 1, 1)
    result = nhmp.local_structure([(x**3 - x - 1)**2], [root])
    assert (result.multiplicity, result.evidence, result.sympy("point")) == (2, "proved", (root,))
    long = sympy.pi.evalf(60)
    assert received(long) == Fraction(*sympy.Rational(long).as_numer_denom())
    rounded = nhmp.local_structure([x**2 - 2*math.sqrt(2)*x + 2], [math.sqrt(2)])
    assert (rounded.multiplicity, rounded.evidence) == (2, "numerical")


def test_sage(sage):
    ring = sage.PolynomialRing(sage.QQ, "y,x")
    y, x = ring.gens()
    for form in (ring.ideal(x**2 - x*y**3, x**4), sage.matrix([[x**2 - x*y**3, x**4]])):
        assert nhmp.local_structure(form, sage.vector(sage.QQ, [0, 0])).corners == [(0, 2), (9, 1)]
    t = sage.polygen(sage.QQ)
    field = sage.NumberField(t**3 - 2, "a")
    for root in (field.gen(), sage.QQbar(2)**(sage.QQ(1)/3), sage.SR(2)**(sage.QQ(1)/3),
                 sage.RealField(200)(2).nth_root(3), sage.CDF(2).nth_root(3),
                 sage.RIF(sage.AA(2).nth_root(3)), sage.CBF(sage.AA(2).nth_root(3))):
        assert nhmp.local_structure([(t**3 - 2)**2], [root], prec=sage.ZZ(256)).evidence == "proved"
    z = sage.polygen(field, "z")
    assert nhmp.local_structure([(z - field.gen())**3], [field.gen()]).multiplicity == 3
    third = sage.RealField(300)(1) / 3
    assert received(third) == Fraction(*map(int, third.as_integer_ratio()))
    u, v = sage.SR.var("u v")
    assert nhmp.milnor(u**2 == v**3, {u: 0, v: 0}).milnor == 2
    assert ring(nhmp.cone([y**2 - x**3]).tangent_cone[0]) == y**2
    with pytest.raises(nhmp.InputError, match="characteristic"):
        nhmp.local_structure([sage.polygen(sage.GF(5))])
