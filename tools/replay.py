"""Check the proof certificates that lk writes, with no code in common with its checker.

    lk eval --explain --format json examples/theorems.lk | python3 tools/replay.py

The exit status is 0 if every certificate is accepted, 1 if one is rejected, and 2 if
the input is not understood. The rules are those of docs/identities.md.
"""

import argparse
import json
import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import NamedTuple, TypeVar

T = TypeVar("T")
ONE = Fraction(1)
SIGNS = {"positive": 1, "negative": -1, "indefinite": 0}
PARTS = ("vector", "whole", "span")  # Each contains the one before.
SUBJECTS = {"vector": "vector", "volume": "whole", "span": "span"}  # Of each gauge.


class Rejected(Exception):
    """A certificate breaks a rule."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Rejected(reason)


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put a place in front of the reason for any rejection."""
    try:
        yield
    except Rejected as reason:
        raise Rejected(f"{place}: {reason}") from None


@dataclass
class Json:
    """A value that nothing is known about. Each way of reading it checks its type."""

    value: object
    key: str = "certificate"

    def of(self, kind: type[T]) -> T:
        # The type must be exact, because Python's booleans are integers.
        if type(self.value) is not kind:
            raise Rejected(f"`{self.key}` is missing, or has the wrong type")
        return self.value

    def __getitem__(self, key: str) -> "Json":
        return Json(self.of(dict).get(key), key)

    def __iter__(self) -> Iterator["Json"]:
        return (Json(item, self.key) for item in self.of(list))

    def exactly(self, length: int) -> list["Json"]:
        require(len(self.of(list)) == length, f"`{self.key}` needs a list of {length}")
        return list(self)

    def among(self, *words: str) -> str:
        require(self.value in words, f"`{self.key}` is not one of {', '.join(words)}")
        return self.of(str)

    def natural(self) -> int:
        require(self.of(int) >= 0, f"`{self.key}` has a negative number")
        return self.of(int)

    def index(self, length: int) -> int:
        require(self.natural() < length, f"`{self.key}` has an index out of range")
        return self.of(int)

    def lookup(self, table: dict[int, T], what: str) -> T:
        require(self.of(int) in table, f"there is no {what} {self.value} so far")
        return table[self.of(int)]

    def rational(self) -> Fraction:
        written = re.fullmatch(r"-?[0-9]+(/[1-9][0-9]*)?", self.of(str))
        require(written, f"`{self.key}` has a string that is no rational")
        return Fraction(self.of(str))

    def pairs(self) -> list[list["Json"]]:
        return [item.exactly(2) for item in self]

    def coefficients(self, length: int) -> list[tuple[int, Fraction]]:
        return [(i.index(length), c.rational()) for i, c in self.pairs()]


# Linear algebra. A sum is a dictionary of its coefficients that are not zero.

Form = dict[int, Fraction]
Vector = list[Form]


def collect(entries: Iterable[tuple[T, Fraction]]) -> dict[T, Fraction]:
    total: dict[T, Fraction] = {}
    for key, c in entries:
        total[key] = total.get(key, 0) + c
    return {key: c for key, c in total.items() if c}


def mix(*sums: tuple[Fraction | int, dict[T, Fraction]]) -> dict[T, Fraction]:
    """A linear combination of sums, each given after its factor."""
    return collect((key, a * c) for a, entries in sums for key, c in entries.items())


def minus(first: dict[T, Fraction], *others: dict[T, Fraction]) -> dict[T, Fraction]:
    return mix((1, first), *((-1, other) for other in others))


def substitute(equation: Form, variables: Vector) -> Form:
    return mix(*((c, variables[i]) for i, c in equation.items()))


class Equations:
    """The equations imposed so far, each solved for one parameter in the free ones."""

    def __init__(self) -> None:
        self.solved: dict[int, Form] = {}

    def reduce(self, form: Form) -> Form:
        return mix(*((c, self.solved.get(p, {p: ONE})) for p, c in form.items()))

    def impose(self, form: Form) -> None:
        if form := self.reduce(form):
            pivot = max(form)
            value = mix((-1 / form.pop(pivot), form))
            for p, other in self.solved.items():
                if pivot in other:
                    self.solved[p] = mix((other.pop(pivot), value), (1, other))
            self.solved[pivot] = value


def is_definite(rows: list[Form]) -> bool:
    """Whether a symmetric matrix is definite: elimination finds pivots of one sign."""
    for i, row in enumerate(rows):
        if row.get(i, 0) * rows[0].get(0, 0) <= 0:
            return False
        for j in row.keys() - {i}:
            rows[j] = mix((1, rows[j]), (-row[j] / row[i], row))
    return True


# Terms and views.


class Port(NamedTuple):
    size: int | str
    form: int | None
    sign: str


class View(NamedTuple):
    term: int
    dual: bool
    part: str


class Junction(NamedTuple):
    adds: bool
    ends: Form


class Meaning(NamedTuple):
    operands: list[View]
    equations: list[Form]


Inclusion = tuple[View, View]


@dataclass
class Term:
    kind: str
    ports: list[Port]
    abstract: bool = False  # Whether there is a named leaf in it.
    plain: bool = True  # Whether the ports tell its dot product, as columns need not.
    operands: list[View] = field(default_factory=list)
    junctions: list[Junction] = field(default_factory=list)
    meanings: list[Meaning] = field(default_factory=list)
    shape: str = "any"
    definite: bool = False
    pairing: dict[tuple[int, int], Fraction] = field(default_factory=dict)
    regroups: int | None = None


def columns(ports: list[Port]) -> dict[str | None, Fraction]:
    """The number of columns, as a sum of open sizes and of a constant, under None."""
    sizes = (port.size for port in ports)
    return collect((n, ONE) if isinstance(n, str) else (None, n * ONE) for n in sizes)


class Terms:
    """The terms of a certificate, checked to be well formed, and their normal views."""

    def __init__(self, terms: Json) -> None:
        self.table: dict[int, Term] = {}
        self.forms: dict[int, Port] = {}
        self.trusted: set[str] = set()
        for data in sorted(terms, key=lambda data: data["id"].natural()):
            number = data["id"].natural()
            with at(f"term {number}"):
                require(number not in self.table, "two terms have this id")
                kind = data["kind"].among("network", "rows", "leaf")
                term = Term(kind, [self.port(port) for port in data["ports"]])
                getattr(self, f"read_{kind}")(term, data)
                self.table[number] = term

    def __getitem__(self, view: View) -> Term:
        return self.table[view.term]

    def port(self, data: Json) -> Port:
        size = data["size"].value
        port = Port(
            size if isinstance(size, str) else data["size"].natural(),
            None if data["form"].value is None else data["form"].natural(),
            data["sign"].among(*SIGNS),
        )
        if port.form is None:
            require(port.sign == "positive", "the usual form is positive")
        else:
            known = self.forms.setdefault(port.form, port)
            require(known == port, "one form has two sizes or two signs")
        return port

    def variables(self, term: Term, operands: list[View]) -> list[Port]:
        return term.ports + [port for view in operands for port in self[view].ports]

    def read_network(self, term: Term, data: Json) -> None:
        term.operands = [self.view(view) for view in data["operands"]]
        term.abstract = any(self[view].abstract for view in term.operands)
        term.plain = all(self[view].plain for view in term.operands)
        ports = self.variables(term, term.operands)
        joined: list[int] = []
        for junction in data["junctions"]:
            ends = junction["ends"].coefficients(len(ports))
            require(ends and ends[0][1] == 1, "the first coefficient is not 1")
            require(len({ports[i] for i, _ in ends}) == 1, "unequal ports are joined")
            joined += (i for i, _ in ends)
            term.junctions.append(Junction(junction["adds"].of(bool), dict(ends)))
        require(sorted(joined) == [*range(len(ports))], "a port is not joined once")

    def read_rows(self, term: Term, data: Json) -> None:
        term.plain = False
        for meaning in data["meaning"], data["dual_meaning"]:
            operands = [self.view(view) for view in meaning["operands"]]
            term.abstract |= any(self[view].abstract for view in operands)
            ports = self.variables(term, operands)
            rows = [collect(e.coefficients(len(ports))) for e in meaning["equations"]]
            even = all(len({ports[i].size for i in row}) <= 1 for row in rows)
            require(even, "an equation has ports of unequal sizes")
            term.meanings.append(Meaning(operands, rows))

    def read_leaf(self, term: Term, data: Json) -> None:
        ports, n = term.ports, len(term.ports)
        term.shape = data["shape"].among("any", "space", "lattice", "integers")
        term.definite = data["definite"].of(bool)
        term.abstract = data["name"].value is not None
        entries = (entry.exactly(3) for entry in data["pairing"])
        cells = (((i.index(n), j.index(n)), g.rational()) for i, j, g in entries)
        term.pairing = collect(cells)
        term.plain = term.pairing == {(i, i): 1 for i in range(n)}
        gram: list[Form] = [{} for _ in ports]
        for (i, j), g in term.pairing.items():
            require(ports[i] == ports[j], "the pairing joins unequal ports")
            require(term.pairing.get((j, i)) == g, "the pairing is not symmetric")
            gram[i][j] = SIGNS[ports[i].sign] * g
        require(not term.definite or is_definite(gram), "the pairing is not definite")
        if data["regroups"].value is not None:
            source = data["regroups"].lookup(self.table, "term")
            require(columns(source.ports) == columns(ports), "it regroups unevenly")
            term.regroups, term.abstract = data["regroups"].natural(), source.abstract

    def normal(self, number: int, dual: bool, part: str) -> View:
        term = self.table[number]
        if term.shape == "integers" and all(port.form is None for port in term.ports):
            dual = False
        return View(number, dual, "vector" if term.shape == "space" else part)

    def view(self, data: Json) -> View:
        data["term"].lookup(self.table, "term")
        part = data["part"].among(*PARTS)
        return self.normal(data["term"].of(int), data["dual"].of(bool), part)

    def dual(self, view: View) -> View:
        return self.normal(view.term, not view.dual, PARTS[2 - PARTS.index(view.part)])

    def narrow(self, view: View, part: str) -> View:
        return self.normal(view.term, view.dual, part) if view.part == "whole" else view

    def inclusion(self, data: Json) -> Inclusion:
        small, large = map(self.view, data.exactly(2))
        require(self[small].ports == self[large].ports, "the sides have unequal ports")
        return small, large

    def dualize(self, inclusion: Inclusion) -> Inclusion:
        return self.dual(inclusion[1]), self.dual(inclusion[0])

    def meaning(self, view: View) -> Meaning:
        term = self[view]
        own = len(term.ports)
        if term.kind == "leaf":
            extreme = "span" if view.dual else "vector"
            known = {"lattice": view.part == extreme, "integers": view.part != "whole"}
            require(known.get(term.shape), "the view has no meaning")
            zero = [{i: ONE} for i in range(own)]
            return Meaning([], zero if view.part == "vector" else [])
        if term.kind == "rows":
            self.trusted.add("the meanings of a `rows` term")
            operands, equations = term.meanings[view.dual]
        else:
            operands = [self.dual(v) if view.dual else v for v in term.operands]
            equations = []
            for adds, ends in term.junctions:
                first, *others = ends
                if adds != view.dual:
                    equations.append({i: c if i < own else -c for i, c in ends.items()})
                else:
                    equations += ({i: -ONE, first: ends[i]} for i in others)
        return Meaning([self.narrow(v, view.part) for v in operands], equations)


def rises(small: View, large: View) -> bool:
    """Whether two views are parts of one linkage, and the first is no larger a part."""
    same = (small.term, small.dual) == (large.term, large.dual)
    return same and PARTS.index(small.part) <= PARTS.index(large.part)


# Arguments.


class Fact(NamedTuple):
    view: View
    vector: Vector


class Argument:
    """The replay of an argument or a lemma. Each rule is the method of that name."""

    RULES = "take unfold fold combine dualize apply project orthogonal conclude frames"

    def __init__(self, terms: Terms, given: list[Inclusion], data: Json) -> None:
        self.terms = terms
        self.goal = terms.inclusion(data["goal"])
        supposed = [terms.inclusion(inclusion) for inclusion in data["supposed"]]
        self.inclusions = dict(enumerate(given + supposed))
        self.facts: dict[int, Fact] = {}
        self.sizes: dict[int, int | str] = {}  # Of the parameters.
        self.equations = Equations()
        self.taken: Fact | None = None
        self.reached = False
        # The next numbers for a fact and for a parameter, and the least for a step.
        self.next_fact = self.next_parameter = least = len(self.inclusions)
        for step in data["steps"]:
            number = step["number"].natural()
            with at(f"step {number}"):
                require(number >= least, "its number is not above all earlier ones")
                self.next_fact = self.next_parameter = number
                getattr(self, step["rule"].among(*self.RULES.split()))(step)
                least = max(number + 1, self.next_fact, self.next_parameter)
        require(self.reached, "the goal is not reached")

    def fact(self, data: Json) -> Fact:
        return data.lookup(self.facts, "fact")

    def form(self, data: Json, port: Port) -> Form:
        sizes = {p.lookup(self.sizes, "parameter") for p, _ in data.pairs()}
        require(sizes <= {port.size}, "a parameter has another size than its port")
        return collect((p.of(int), c.rational()) for p, c in data.pairs())

    def vector(self, data: Json, view: View) -> Vector:
        ports = self.terms[view].ports
        return list(map(self.form, data.exactly(len(ports)), ports))

    def record(self, view: View, vector: Vector) -> Fact:
        fact = self.facts[self.next_fact] = Fact(view, vector)
        self.next_fact += 1
        return fact

    def general(self, view: View) -> Fact:
        ports = enumerate(self.terms[view].ports, self.next_parameter)
        sizes = {parameter: port.size for parameter, port in ports}
        self.sizes |= sizes
        self.next_parameter += len(sizes)
        return self.record(view, [{parameter: ONE} for parameter in sizes])

    def take(self, step: Json) -> None:
        require(self.taken is None, "a vector was taken before")
        self.taken = self.general(self.terms.view(step["view"]))

    def unfold(self, step: Json) -> None:
        view, vector = self.fact(step["fact"])
        operands, equations = self.terms.meaning(view)
        variables = vector + [x for v in operands for x in self.general(v).vector]
        for equation in equations:
            self.equations.impose(substitute(equation, variables))

    def fold(self, step: Json) -> None:
        view = self.terms.view(step["view"])
        operands, equations = self.terms.meaning(view)
        facts = [self.fact(fact) for fact in step["facts"]]
        require([f.view for f in facts] == operands, "the facts are not the operands")
        vector = self.vector(step["vector"], view)
        variables = vector + [x for fact in facts for x in fact.vector]
        unmet = (self.equations.reduce(substitute(e, variables)) for e in equations)
        require(not any(unmet), "an equation of the view does not hold")
        self.record(view, vector)

    def combine(self, step: Json) -> None:
        view = self.terms.view(step["view"])
        summands = [(c.rational(), self.fact(f)) for f, c in step["terms"].pairs()]
        for c, fact in summands:
            require(rises(fact.view, view), "a fact is not in a part of the view")
            divisible = fact.view.part == "vector" or view.part == "span"
            require(divisible or c.denominator == 1, "a factor is not whole")
        ports = range(len(self.terms[view].ports))
        vector = [mix(*((c, fact.vector[i]) for c, fact in summands)) for i in ports]
        self.record(view, vector)

    def dualize(self, step: Json) -> None:
        inclusion = step["inclusion"].lookup(self.inclusions, "inclusion")
        self.inclusions[step["number"].natural()] = self.terms.dualize(inclusion)

    def apply(self, step: Json) -> None:
        inclusion = step["inclusion"].lookup(self.inclusions, "inclusion")
        part = step["part"].among(*PARTS)
        small, large = (self.terms.narrow(side, part) for side in inclusion)
        view, vector = self.fact(step["fact"])
        require(view == small, "the fact is not in the smaller side")
        self.record(large, vector)

    def project(self, step: Json) -> None:
        view = self.terms.narrow(self.terms.view(step["view"]), "vector")
        require(self.terms[view].definite, "the term is not a definite leaf")
        vector = self.vector(step["vector"], view)
        shadow = self.general(view).vector
        self.record(self.terms.dual(view), list(map(minus, vector, shadow)))

    def orthogonal(self, step: Json) -> None:
        dots: list[tuple[Port, Fraction, Form, Form]] = []  # They must add up to zero.
        for first, second, c in (product.exactly(3) for product in step["products"]):
            (view, x), (other, y) = self.fact(first), self.fact(second)
            leaf, factor = self.terms[view], c.rational()
            require(leaf.kind == "leaf", "the first fact is not in a leaf")
            require(view.part == "vector", "the first fact is not in a vector part")
            opposite = (other.term, other.dual) == (view.term, not view.dual)
            require(opposite, "the second fact is not in the dual of that leaf")
            for (i, j), g in leaf.pairing.items():
                dots.append((leaf.ports[i], factor * g, x[i], y[j]))
        roots, signs = [], set()
        for square in step["squares"]:
            port, weight = self.terms.port(square["port"]), square["weight"].rational()
            require(weight > 0, "the weight of a square is not positive")
            signs.add(port.sign)
            roots.append(self.form(square["root"], port))
            dots.append((port, -weight, roots[-1], roots[-1]))
        require(signs in (set(), {"positive"}, {"negative"}), "squares may cancel")
        reduce = self.equations.reduce
        reduced = ((port, c, reduce(u), reduce(v)) for port, c, u, v in dots)
        rest = collect(
            ((port, min(p, q), max(p, q)), c * a * b)
            for port, c, u, v in reduced
            for p, a in u.items()
            for q, b in v.items()
        )
        require(not rest, "the dot products are not that sum of squares")
        for root in roots:
            self.equations.impose(root)

    def conclude(self, step: Json) -> None:
        view, vector = self.fact(step["fact"])
        if self.taken is None:
            raise Rejected("no vector was taken")
        goals = self.goal, self.terms.dualize(self.goal)
        require((self.taken.view, view) in goals, "this is not the goal or its dual")
        gaps = map(self.equations.reduce, map(minus, self.taken.vector, vector))
        require(not any(gaps), "this is not the vector that was taken")
        self.reached = True

    def frames(self, step: Json) -> None:
        # A certificate has no matrices, so only the shape of this step can be checked.
        step["dual"].of(bool)
        for partner, negated in step["partners"].pairs():
            partner.natural()
            negated.of(bool)
        self.terms.trusted.add("a `frames` step")
        self.reached = True


# Bounds.


class Quantity(NamedTuple):
    name: str
    of: View | str | None = None
    base: int | None = None  # Above 1. The quantity is multiplied by its logarithm.


Amount = dict[Quantity, Fraction]


@cache
def logarithm(x: Fraction) -> dict[int, Fraction]:
    """The logarithm of a positive rational, as a sum of those of integers above 1."""
    bases = []
    for n, sign in (x.numerator, ONE), (x.denominator, -ONE):
        for divisor in range(2, min(n, 16384) + 1):
            while n % divisor == 0:
                n //= divisor
                bases.append((divisor, sign))
        if n > 1:
            bases.append((n, sign))
    return collect(bases)


def times_log(amount: Amount, x: Fraction) -> Amount:
    bases = logarithm(x).items()
    return {q._replace(base=b): c * k for q, c in amount.items() for b, k in bases}


class ExactSequence(NamedTuple):
    sets: object  # Equal for two sequences of one kind on the same sets.
    middle: list[View]
    excess: Amount
    square: bool  # Whether it is known to be at right angles.


class Citation:
    """A use of a rule for numbers. The rule's method checks it and gives its amount."""

    RULES = "exact alike dual copy equal inside trivial value"

    def __init__(self, terms: Terms, lemmas: set[Inclusion], data: Json) -> None:
        self.terms, self.lemmas, self.data = terms, lemmas, data
        self.gauge = data["gauge"].among(*SUBJECTS)
        self.volume = self.gauge == "volume"

    def weighted(self) -> Amount:
        amount: Amount = getattr(self, self.data["rule"].among(*self.RULES.split()))()
        if self.data["base"].value is not None:
            base = self.data["base"].rational()
            require(base > 1, "the base is not above 1")
            linear = all(q.name != "volume" and q.base is None for q in amount)
            require(linear, "a logarithm multiplies a volume or a logarithm")
            amount = times_log(amount, base)
        return mix((self.data["weight"].rational(), amount))

    def views(self, count: int) -> list[View]:
        return [self.terms.view(view) for view in self.data["views"].exactly(count)]

    def subject(self, view: View) -> View:
        return self.terms.narrow(view, SUBJECTS[self.gauge])

    def g(self, view: View) -> Amount:
        term, name = self.terms[view], "volume" if self.volume else "dimension"
        positive = term.plain and all(port.sign == "positive" for port in term.ports)
        require(positive or not self.volume, "a volume is not under a positive form")
        return {Quantity(name, self.subject(view)): ONE}

    def within(self, small: View, large: View) -> bool:
        """Whether a condition holds. Either way, the ports are known to be equal."""
        goals = {(small, large), self.terms.dualize((small, large))}
        return rises(small, large) or not goals.isdisjoint(self.lemmas)

    def same(self, a: View, b: View) -> bool:
        return self.within(a, b) and self.within(b, a)

    def spaces(self, *views: View) -> list[list[View]]:
        """The spans of some views, and then their vector parts."""
        return [[self.terms.narrow(v, p) for v in views] for p in ("span", "vector")]

    def joins(self, view: View, operands: list[View], adds: bool) -> list[list[int]]:
        """The variables at each junction of a linkage that a sequence derives."""
        term = self.terms[view]
        whole = (term.kind, view.dual, view.part) == ("network", False, "whole")
        require(whole, "a derived view is not a whole network")
        require(term.operands == operands, "a derived view has other operands")
        for junction in term.junctions:
            require(junction.adds == adds, "a derived view has a wrong junction")
            require({*junction.ends.values()} == {1}, "a derived view is scaled")
        return sorted(sorted(junction.ends) for junction in term.junctions)

    def kept(self, minor: View, whole: View, adds: bool) -> list[int]:
        """The ports of a linkage that one of its minors keeps."""
        own = len(self.terms[minor].ports)
        ends = self.joins(minor, [whole], adds)
        kept = [junction[-1] - own for junction in ends[:own]]
        dropped = sorted(set(range(len(self.terms[whole].ports))) - set(kept))
        expected = [[i, own + k] for i, k in enumerate(sorted(kept))]
        expected += ([own + k] for k in dropped)
        require(ends == expected, "a derived view is not a minor")
        return kept

    def sequence(self, data: Json) -> ExactSequence:
        views = [self.terms.view(view) for view in data["views"].exactly(4)]
        ports, g, within = self.terms[views[0]].ports, self.g, self.within
        if data["kind"].among("minors", "sum") == "minors":
            k, dot_s, cross_p, cross_s = views
            s, p = self.kept(dot_s, k, adds=False), self.kept(cross_p, k, adds=True)
            require(self.kept(cross_s, k, adds=True) == s, "the minors on S differ")
            require(sorted(s + p) == [*range(len(ports))], "P is not the rest")
            square = all(within(*pair) for pair in self.spaces(dot_s, cross_s))
            excess = minus(g(k), g(dot_s), g(cross_p))
            return ExactSequence((ports, s), [k], excess, square)
        a, b, total, meet = views
        n = len(ports)
        straight = [[i, n + i, 2 * n + i] for i in range(n)]
        for view, adds in (total, True), (meet, False):
            joins = self.joins(view, [a, b], adds)
            aligned = joins == straight and self.terms[view].ports == ports
            require(aligned, "a derived view does not join port to port")
        dual = self.terms.dual
        square = all(
            within(x, y) or within(y, x) or within(x, dual(y)) or within(dual(x), y)
            for x, y in self.spaces(a, b)
        )
        excess = mix((1, g(a)), (1, g(b)), (-1, g(total)), (-1, g(meet)))
        return ExactSequence((ports, None), [a, b], excess, square)

    def exact(self) -> Amount:
        (sequence,) = map(self.sequence, self.data["sequences"].exactly(1))
        require(sequence.square or not self.volume, "it is not shown at right angles")
        return sequence.excess

    def alike(self) -> Amount:
        one, other = map(self.sequence, self.data["sequences"].exactly(2))
        require(one.sets == other.sets, "the sequences differ in kind or in sets")
        for a, b in zip(one.middle, other.middle):
            same = all(self.same(*pair) for pair in self.spaces(a, b))
            require(same, "the sequences differ in their spaces")
        return minus(one.excess, other.excess)

    def dual(self) -> Amount:
        (k,) = self.views(1)
        sizes = {} if self.volume else columns(self.terms[k].ports)
        n = {Quantity("one" if s is None else "size", s): c for s, c in sizes.items()}
        dual = self.terms.dual(self.subject(k))
        return mix((1, self.g(k)), (1, self.g(dual)), (-1, n))

    def copy(self) -> Amount:
        (copy,) = self.views(1)
        term = self.terms[copy]
        if term.regroups is not None:
            source = self.terms.normal(term.regroups, copy.dual, copy.part)
            return minus(self.g(copy), self.g(source))
        require(len(term.operands) == 1 and not copy.dual, "the view is not a copy")
        source, factors = self.terms.narrow(term.operands[0], copy.part), set()
        for adds, ends in term.junctions:
            own = [i < len(term.ports) for i in ends]
            require(adds and own == [True, False], "a junction is not that of a copy")
            factors.add(abs(ends[max(ends)]))
        require(0 not in factors, "a factor of the copy is zero")
        amount = minus(self.g(copy), self.g(source))
        if not self.volume:
            return amount
        require(len(factors) <= 1, "the factors of the copy differ in size")
        span, vector = ({Quantity("dimension", v): ONE} for [v] in self.spaces(source))
        rank = minus(span, vector)
        return minus(amount, *(times_log(mix((2, rank)), c) for c in factors))

    def equal(self) -> Amount:
        a, b = map(self.subject, self.views(2))
        require(self.same(a, b), "the subjects are not shown to be equal")
        return minus(self.g(a), self.g(b))

    def inside(self) -> Amount:
        a, b = map(self.subject, self.views(2))
        require(self.data["weight"].rational() >= 0, "the weight is negative")
        require(self.within(a, b), "A is not shown to lie in B")
        if not self.volume:
            return minus(self.g(b), self.g(a))
        finite = all(self.within(*pair) for pair in self.spaces(b, a))
        require(finite, "the index is not shown to be finite")
        return minus(self.g(a), self.g(b))

    def trivial(self) -> Amount:
        k, zero = self.views(2)
        if self.volume:
            span = self.terms.narrow(k, "span")
            require(self.within(span, k), "K is not shown to be a space")
            return self.g(k)
        term, equations = self.terms[zero], Equations()
        require(term.kind == "network" and not term.operands, "that is not `zero`")
        for equation in self.terms.meaning(zero).equations:
            equations.impose(equation)
        require(len(equations.solved) == len(term.ports), "`zero` leaves a port free")
        require(self.within(self.subject(k), zero), "K is not shown to be zero")
        return self.g(k)

    def value(self) -> Amount:
        (k,) = self.views(1)
        require(not self.terms[k].abstract, "K is not concrete")
        amount = read_amount(self.terms, self.data["amount"])
        constant = all(q.name == "one" for q in minus(amount, self.g(k)))
        require(constant, "the amount is not the gauge of K less a constant")
        self.terms.trusted.add("a `value` rule")
        return amount


def read_amount(terms: Terms, data: Json) -> Amount:
    summands = []
    for entry in data:
        name = entry["quantity"].among("dimension", "volume", "size", "one")
        of: View | str | None = entry["of"].of(str) if name == "size" else None
        if name in ("dimension", "volume"):
            of = terms.view(entry["of"])
            require(name == "volume" or of.part != "whole", "that is not a space")
        amount = {Quantity(name, of): ONE}
        if entry["base"].value is not None:
            require(entry["base"].rational() > 0, "a base has no logarithm")
            amount = times_log(amount, entry["base"].rational())
        summands.append((entry["factor"].rational(), amount))
    return mix(*summands)


def check_bound(terms: Terms, lemmas: set[Inclusion], bound: Json) -> None:
    rest = read_amount(terms, bound["amount"])
    for i, citation in enumerate(bound["citations"]):
        with at(f"citation {i}"):
            rest = minus(rest, Citation(terms, lemmas, citation).weighted())
    require(all(q.name != "volume" for q in rest), "a volume is left over")
    require(all(c > 0 for c in rest.values()), "what is left over may be negative")
    positive = any(q.name == "one" for q in rest)
    require(not bound["strict"].of(bool) or positive, "what is left over may be zero")


def replay(certificate: object) -> set[str]:
    """Return what a certificate needs to have trusted, or raise Rejected."""
    data = Json(certificate)
    terms = Terms(data["terms"])
    with at("given"):
        given = [terms.inclusion(inclusion) for inclusion in data["given"]]
    require([*data["arguments"], *data["bounds"]], "it claims nothing")
    for i, argument in enumerate(data["arguments"]):
        with at(f"argument {i}"):
            Argument(terms, given, argument)
    lemmas = set()
    for i, lemma in enumerate(data["lemmas"]):
        with at(f"lemma {i}"):
            require(not lemma["supposed"].of(list), "a lemma supposes something")
            lemmas.add(Argument(terms, given, lemma).goal)
    for i, bound in enumerate(data["bounds"]):
        with at(f"bound {i}"):
            check_bound(terms, lemmas, bound)
    return terms.trusted


# The command.


def claims(text: bytes) -> Iterator[tuple[str, object]]:
    """The place of each claim in a document, and its certificate if it has one."""
    document = Json(json.loads(text), "document")
    require(document["format"].of(int) == 1, "only format 1 is known")
    ran = bool(document["results"].of(list)) or document["ok"].of(bool)
    require(ran, "lk stopped with an error before it had any result")
    for result in document["results"]:
        if result["kind"].value == "assert":
            place = f"line {result['line'].natural()}"
            certificate = result["certificate"].value
            if result["for"].value is not None:
                place += f" for {result['for'].of(str)}"
            missing = certificate is None and result["verdict"].of(str) == "proved"
            require(not missing, f"{place} has no certificate; pass --explain to lk")
            yield place, certificate


def refuse(name: str, reason: str) -> int:
    source = "standard input" if name == "-" else name
    print(f"error: {source}: {reason}", file=sys.stderr)
    return 2


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("files", nargs="*", metavar="FILE", help="default: stdin")
    names = parser.parse_args(arguments).files or ["-"]
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    found = []
    for name in names:
        try:
            text = sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes()
            prefix = f"{name}: " if len(names) > 1 else ""
            found += [(prefix + place, proof) for place, proof in claims(text)]
        except (ValueError, RecursionError) as error:
            return refuse(name, f"not JSON ({error}); pass --format json to lk")
        except (OSError, Rejected) as error:
            return refuse(name, str(error))
    count = Counter(other=sum(certificate is None for _, certificate in found))
    for place, certificate in found:
        if certificate is None:
            continue
        try:
            trusted = " and ".join(sorted(replay(certificate)))
        except Rejected as reason:
            print(f"{place} rejected: {reason}")
            count["rejected"] += 1
        else:
            print(f"{place} accepted" + (f", trusting {trusted}" if trusted else ""))
            count.update(accepted=1, trusting=int(bool(trusted)))
    print(
        f"{count['accepted']} accepted ({count['trusting']} with something trusted), "
        f"{count['rejected']} rejected; {count['other']} with another verdict. "
        "The reading of each claim into terms and goals is trusted."
    )
    return 1 if count["rejected"] else 0


if __name__ == "__main__":
    sys.exit(main())
