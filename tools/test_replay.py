"""Tests of replay.py. Run `python3 tools/test_replay.py`; LK names the binary."""

import json
import os
import subprocess
import sys
import unittest
from fractions import Fraction
from functools import cache
from pathlib import Path

import replay

ROOT = Path(__file__).resolve().parent.parent
LK = os.environ.get("LK") or ROOT / "target/debug/lk"

# Every claim in these is proved.
PROGRAMS = [
    """
    set S, P, Q
    linkage K[S, P]
    linkage L[P, Q]
    assert K == vector_part(K) + lattice_part(K)
    linkage V[S, P]: space
    # This needs a projection, and so does its dual.
    assert K + V ∩ V^⊥ ⊆ lattice_part(K) + vector_part(K)
    assert (K[2 * P] ↔ L)^d == K^d[1/2 * P] ⇌ L^d
    assert (K -> L) == (K ↔ (K ↔ L) == L)
    assume is_self_dual(K)
    assert is_full(K)
    """,
    """
    set S, P
    linkage A[S]
    linkage L[S]: lattice
    linkage M[S]: lattice
    linkage N[P]
    assert dim(A + L) + dim(A ∩ L) == dim(A) + dim(L)
    assert dim(A) < dim(full[S]) + 1
    assert det2(A ⊕ N) == det2(A) * det2(N)
    assert det2(A^d) == 1 / det2(A)
    assert det2(span(A)) == 1
    assert det2(integers[S]) == 1
    assert index(L, 6 * L) == 6^dim(L)
    assert det2(2/1000036000099 * L) == (2/1000036000099)^(2 * dim(L)) * det2(L)
    assert det2(L + L^⊥) == det2(L)
    assume span(L) == span(M)
    assert index(L, L ∩ M) == index(L + M, M)
    assume M ⊆ L
    assert det2(L) <= det2(M)
    """,
    """
    set S, P
    linkage L[S, P]: lattice
    linkage M[S, P]: lattice
    assume M ⊆ L
    assume span(M) == span(L)
    assert index(L, M) == index(L ∘ S, M ∘ S) * index(L × P, M × P)
    """,
    """
    set X, Y = 2 gram { 2 -1; -1 2 }
    set Z = 4 gram { 2 -1 0 0; -1 2 0 0; 0 0 2 -1; 0 0 -1 2 }
    linkage K[X, Y]
    linkage N[X]
    assert det2(K as [Z]) == det2(K)
    assert dim(N ⊕ lattice[Y] { 1 1 }) == dim(N) + 1
    assert (map[X -> Y] { 1 1; 0 1 } ↔ N) ↔ map[Y -> X] { 1 -1; 0 1 } == N
    assume N ⊆ space[X] { 1 2 }
    assert vector_part(N^d) ⊇ space[X] { 1 0 }
    assume K ⊆ K^d
    assert is_lattice(K as [Z])
    """,
    """
    set T = 2 gram -1
    set U = 2 gram { 0 1; 1 0 }
    linkage G[T]
    linkage H[U]
    assert G == vector_part(G) + lattice_part(G)
    assert lattice_rank(H^d) == lattice_rank(H)
    assume H ⊆ space[U] { 1 0 }
    assert H ⊆ H^d
    """,
]


@cache
def lk(*arguments):
    command = [LK, "eval", "--format", "json", *arguments]
    done = subprocess.run(command, capture_output=True, check=False, cwd=ROOT)
    assert done.returncode in (0, 1), done.stderr
    return done.stdout


def certificates():
    """Fresh copies of the certificates of PROGRAMS."""
    for program in PROGRAMS:
        for result in json.loads(lk("--explain", "-e", program))["results"]:
            assert result["verdict"] == "proved", program.split("\n")[
                result["line"] - 1
            ]
            yield result["certificate"]


def arguments(certificate):
    return certificate["arguments"] + certificate["lemmas"]


def steps(certificate, *rules):
    found = (step for argument in arguments(certificate) for step in argument["steps"])
    return [step for step in found if not rules or step["rule"] in rules]


def citations(certificate):
    return [c for bound in certificate["bounds"] for c in bound["citations"]]


def verdict(certificate):
    try:
        replay.replay(certificate)
    except replay.Rejected as reason:
        return str(reason)
    return "accepted"


def command(*arguments, stdin=b""):
    line = [sys.executable, ROOT / "tools/replay.py", *arguments]
    done = subprocess.run(line, input=stdin, capture_output=True, check=False)
    return done.returncode, (done.stdout + done.stderr).decode()


class RealProofs(unittest.TestCase):
    def test_the_examples_are_accepted(self):
        count = 0
        for path in sorted(ROOT.glob("examples/*.lk")):
            for result in json.loads(lk("--explain", path))["results"]:
                if result.get("verdict") == "proved":
                    place = f"{path.name}, line {result['line']}"
                    self.assertEqual(verdict(result["certificate"]), "accepted", place)
                    count += 1
        self.assertGreater(count, 80)

    def test_every_rule_occurs_and_what_is_trusted_is_listed(self):
        step_rules, number_rules, trusted = set(), set(), set()
        for certificate in certificates():
            listed = replay.replay(certificate)
            used = {step["rule"] for step in steps(certificate)}
            cited = {citation["rule"] for citation in citations(certificate)}
            self.assertEqual("a `frames` step" in listed, "frames" in used)
            self.assertEqual("a `value` rule" in listed, "value" in cited)
            step_rules |= used
            number_rules |= cited
            trusted |= listed
        self.assertEqual(step_rules, set(replay.Argument.RULES.split()))
        self.assertEqual(number_rules, set(replay.Citation.RULES.split()))
        self.assertIn("the meanings of a `rows` term", trusted)


class DamagedProofs(unittest.TestCase):
    """Each kind of damage is done wherever it must be fatal, whatever the proof."""

    def damage(self, changes, reason=""):
        """Try alone each (container, key, value) that `changes` finds."""
        count = 0
        for certificate in certificates():
            for container, key, value in list(changes(certificate)):
                before, container[key] = container[key], value
                outcome = verdict(certificate)
                self.assertNotEqual(outcome, "accepted", f"{key}: {before} to {value}")
                self.assertIn(reason, outcome)
                container[key] = before
                count += 1
        self.assertGreater(count, 0)

    def test_a_dropped_step(self):
        def changes(certificate):
            for argument in arguments(certificate):
                old = argument["steps"]
                cited = {step.get(key) for step in old for key in ("fact", "inclusion")}
                for step in old:
                    if step["number"] in cited or step is old[-1]:
                        yield argument, "steps", [s for s in old if s is not step]

        self.damage(changes)

    def test_a_swapped_goal(self):
        def changes(certificate):
            for argument in arguments(certificate):
                small, large = argument["goal"]
                if small["term"] != large["term"] and len(argument["steps"]) > 1:
                    yield argument, "goal", [large, small]

        self.damage(changes, "not the goal")

    def test_a_flipped_dual_or_part(self):
        def changes(certificate):
            shapes = {term["id"]: term.get("shape") for term in certificate["terms"]}
            for view in (step["view"] for step in steps(certificate, "take")):
                if shapes[view["term"]] not in ("space", "integers"):
                    yield view, "dual", not view["dual"]
                    for part in sorted({*replay.PARTS} - {view["part"]}):
                        yield view, "part", part

        self.damage(changes)

    def test_dropped_assumptions(self):
        def changes(certificate):
            for argument in arguments(certificate):
                count = len(certificate["given"] + argument["supposed"])
                if any(s.get("inclusion") == count - 1 for s in argument["steps"]):
                    holder = argument if argument["supposed"] else certificate
                    key = "supposed" if argument["supposed"] else "given"
                    yield holder, key, holder[key][:-1]

        self.damage(changes)

    def test_dropped_lemmas(self):
        self.damage(lambda c: [(c, "lemmas", [])] if c["lemmas"] else [], "citation")

    def test_a_changed_square(self):
        def changes(certificate):
            for step in steps(certificate, "orthogonal"):
                for square in step["squares"]:
                    yield square, "weight", str(Fraction(square["weight"]) + 1)
                    yield square, "root", []

        self.damage(changes, "not that sum of squares")

    def test_an_indefinite_leaf(self):
        def changes(certificate):
            projected = {s["view"]["term"] for s in steps(certificate, "project")}
            for term in certificate["terms"]:
                if term["id"] in projected:
                    yield term, "definite", False

        self.damage(changes, "not a definite leaf")

    def test_a_changed_weight_or_sign_in_an_equation(self):
        def changes(certificate):
            if len(certificate["bounds"]) == 2:
                for bound in certificate["bounds"]:
                    yield bound, "strict", True
                    for entry in bound["amount"]:
                        yield entry, "factor", str(Fraction(entry["factor"]) - 1)
                    for citation in bound["citations"]:
                        if citation["gauge"] == "volume":
                            yield (
                                citation,
                                "weight",
                                str(Fraction(citation["weight"]) * 2),
                            )

        self.damage(changes, "left over")

    def test_a_value_of_the_wrong_type(self):
        wrong = {
            int: [-1, True, 1.0, [0]],
            bool: [0, "true", None],
            str: [1.5, True, []],
            list: [None, {}, ""],
            dict: [[], 0.5],
        }
        tried = set()

        def changes(value, path=()):
            for key in range(len(value)) if isinstance(value, list) else value:
                item, place = value[key], (*path, key)
                kind = tuple(k for k in place if isinstance(k, str)), key, type(item)
                if key != "name" and kind not in tried:
                    tried.add(kind)
                    yield from (
                        (value, key, junk) for junk in wrong.get(type(item), [])
                    )
                if isinstance(item, (list, dict)):
                    yield from changes(item, place)

        self.damage(changes)


# Forgeries are written by hand, so that each breaks just one rule.

TERMS = []


def port(size="n1", form=None, sign="positive"):
    return {"size": size, "form": form, "sign": sign}


N, OTHER, COLUMN = port(), port("n2"), port(1)
NEGATIVE, INDEFINITE = port(2, 1, "negative"), port(2, 2, "indefinite")


def leaf(*ports, **keys):
    pairing = [[i, i, "1"] for i in range(len(ports))]
    usual = {"shape": "any", "definite": False, "pairing": pairing, "name": "K"}
    return {"kind": "leaf", "ports": list(ports), **usual, **keys}


def network(ports, operands, adds, *junctions):
    """Each end of a junction is a variable, or one with its coefficient."""
    ends = ([e if isinstance(e, list) else [e, "1"] for e in j] for j in junctions)
    joined = [{"adds": adds, "ends": junction} for junction in ends]
    return {
        "kind": "network",
        "ports": ports,
        "operands": operands,
        "junctions": joined,
    }


def term(data):
    TERMS.append({**data, "id": len(TERMS)})
    return {"term": len(TERMS) - 1, "dual": False, "part": "whole"}


def d(view):
    part = {"vector": "span", "span": "vector"}.get(view["part"], "whole")
    return {**view, "dual": not view["dual"], "part": part}


def span(view):
    return {**view, "part": "span"}


def vector(view):
    return {**view, "part": "vector"}


def minors(k):
    return [
        k,
        term(network([N], [k], False, [0, 1], [2])),
        term(network([N], [k], True, [0, 2], [1])),
        term(network([N], [k], True, [0, 1], [2])),
    ]


def meets(a, b):
    derived = (network([N], [a, b], adds, [0, 1, 2]) for adds in (True, False))
    return [a, b, *map(term, derived)]


A, B, C = term(leaf(N, definite=True)), term(leaf(N)), term(leaf(N))
LATTICE, INTEGERS = term(leaf(N, shape="lattice")), term(leaf(N, shape="integers"))
CONCRETE = term(leaf(COLUMN, name=None))
ZERO, FULL = (term(network([N], [], adds, [0])) for adds in (True, False))
TWICE = term(network([N], [A], True, [0, [1, "2"]]))
K, DOT_S, CROSS_P, CROSS_S = MINORS = minors(term(leaf(N, N)))
DOT_P = term(network([N], [K], False, [0, 2], [1]))
SUM = meets(A, B)


def forge(*terms, **keys):
    extra = [{"id": len(TERMS) + i, **data} for i, data in enumerate(terms)]
    empty = {"given": [], "arguments": [], "lemmas": [], "bounds": []}
    return {"terms": TERMS + extra, **empty, **keys}


def argument(goal, *steps):
    """Each step is a rule and its keys. They are numbered 10, 20 and so on."""
    numbered = enumerate(steps, 1)
    steps = [{"rule": rule, "number": 10 * i, **keys} for i, (rule, keys) in numbered]
    return {"supposed": [], "goal": goal, "steps": steps}


def proof(small, large, *steps, last=None, **keys):
    """Take a vector of the smaller side, make some steps, and conclude."""
    end = "conclude", {"fact": last or 10 * len(steps) + 10}
    whole = argument([small, large], ("take", {"view": small}), *steps, end)
    return forge(arguments=[whole], **keys)


def combine(view, *terms):
    return "combine", {"view": view, "terms": list(terms)}


def fold(view, facts, *forms):
    return "fold", {"view": view, "facts": facts, "vector": list(forms)}


def amount(quantity, of=None, factor="1", base=None):
    return {"quantity": quantity, "of": of, "base": base, "factor": factor}


def bound(*entries, strict=False, citations=()):
    return {"amount": list(entries), "strict": strict, "citations": list(citations)}


def cite(rule, gauge, *views, known=(), **keys):
    """Cite a rule with weight 0, to test its conditions. `known` has the lemmas."""
    citation = {"rule": rule, "gauge": gauge, "views": list(views)}
    citation |= {"weight": "0", "base": None, **keys}
    lemmas = []
    for i, goal in enumerate(known):
        step = "apply", {"inclusion": i, "part": "whole", "fact": 10}
        lemmas += proof(*goal, step)["arguments"]
    return forge(given=list(known), lemmas=lemmas, bounds=[bound(citations=[citation])])


def sequences(*lists):
    """The key of a citation. A sequence is of minors if it starts on two ports."""
    kinds = {1: "sum", 2: "minors"}
    ports = (len(TERMS[views[0]["term"]]["ports"]) for views in lists)
    return [{"kind": kinds[n], "views": views} for n, views in zip(ports, lists)]


def both_spaces(a, b):
    return [[span(a), span(b)], [vector(a), vector(b)]]


class Forgeries(unittest.TestCase):
    def setUp(self):
        self.shared = len(TERMS)

    def tearDown(self):
        del TERMS[self.shared :]

    def rejects(self, reason, *forged):
        for certificate in forged:
            self.assertIn(reason, verdict(certificate))

    def accepts(self, *sound):
        self.rejects("accepted", *sound)

    def test_terms(self):
        def rejects(reason, *terms):
            self.rejects(reason, *(forge(t, bounds=[bound()]) for t in terms))

        def gram(*ports, entries):
            pairing = [[i // 2, i % 2, g] for i, g in enumerate(entries.split())]
            return leaf(*ports, pairing=pairing, definite=True)

        rejects("accepted", leaf(N), gram(COLUMN, COLUMN, entries="-2 1 1 -2"))
        rejects("two terms have this id", leaf(N, id=0))
        rejects("`shape` is not one of", leaf(N, shape="ring"))
        rejects("negative number", leaf(port(-1)))
        rejects("the usual form is positive", leaf(port(sign="negative")))
        rejects("two sizes or two signs", leaf(NEGATIVE, port(2, 1)))
        rejects("out of range", leaf(N, pairing=[[0, 1, "1"]]))
        rejects("needs a list of 3", leaf(N, pairing=[[0, 0, "1", "1"]]))
        for text in "1/0", "1e999999999", "0.5", " 1", "1\n", "٣", "":
            rejects("no rational", leaf(N, pairing=[[0, 0, text]]))
        rejects("joins unequal ports", gram(N, OTHER, entries="2 1 1 2"))
        rejects("not symmetric", gram(N, N, entries="2 1 0 2"))
        for entries in "1 2 2 1", "1 1 1 1", "0 1 1 0":
            rejects("not definite", gram(N, N, entries=entries))
        rejects("not definite", leaf(INDEFINITE, definite=True))
        rejects("not definite", leaf(N, NEGATIVE, definite=True))
        rejects("regroups unevenly", leaf(OTHER, regroups=A["term"]))
        itself = {**A, "term": len(TERMS)}
        rejects("there is no term", network([N], [itself], True, [0, 1]))
        rejects("there is no term", leaf(N, regroups=itself["term"]))
        for ends in [[0, "2"]], []:
            rejects("first coefficient", network([N], [], True, ends))
        rejects("unequal ports are joined", network([OTHER], [A], True, [0, 1]))
        for junctions in [[0]], [[0, 1], [1]], [[0, 1, 1]]:
            rejects("not joined once", network([N], [A], True, *junctions))
        meaning = {"operands": [], "equations": [[[0, "1"], [1, "1"]]]}
        rows = {"kind": "rows", "meaning": meaning, "dual_meaning": meaning}
        rejects("unequal sizes", {**rows, "ports": [N, OTHER]})

    def test_the_outline(self):
        self.accepts(proof(A, A))
        self.rejects("it claims nothing", forge())
        self.rejects("unequal ports", proof(A, A, given=[[A, K]]))
        self.rejects("not reached", forge(arguments=[argument([A, B])]))
        lemma = {**proof(A, A)["arguments"][0], "supposed": [[A, B]]}
        self.rejects("supposes", forge(lemmas=[lemma], bounds=[bound()]))
        self.rejects("`rule` is not one of", proof(A, A, ("fact", {})))

    def test_numbering(self):
        again = "combine", {**combine(K, [10, "1"])[1], "number": 11}
        self.rejects("step 11: its number", proof(K, K, again, last=10))
        self.rejects("step 10: its number", proof(A, A, given=[[A, A]] * 11))
        self.rejects("no fact 20", proof(A, B, combine(B, [20, "1"])))
        self.rejects("no parameter 11", proof(A, FULL, fold(FULL, [], [[11, "1"]])))

    def test_take_and_conclude(self):
        self.rejects("taken before", proof(A, A, ("take", {"view": A})))
        early = argument([A, A], combine(A), ("conclude", {"fact": 10}))
        self.rejects("no vector was taken", forge(arguments=[early]))
        self.rejects("not the goal", proof(A, B))
        self.rejects("not the vector that was taken", proof(A, B, combine(B)))

    def test_unfold_and_fold(self):
        x, unfold = [[10, "1"]], ("unfold", {"fact": 10})
        for view in vector(LATTICE), vector(INTEGERS), vector(d(INTEGERS)), d(FULL):
            self.accepts(proof(view, ZERO, unfold, fold(ZERO, [], x)))
        for view in span(d(LATTICE)), span(INTEGERS), d(ZERO):
            self.accepts(proof(A, view, fold(view, [], x)))
        for view in vector(A), LATTICE, span(LATTICE), vector(d(LATTICE)), INTEGERS:
            self.rejects("no meaning", proof(view, view, unfold, last=10))
        self.rejects("not the operands", proof(A, SUM[3], fold(SUM[3], [10, 10], x)))
        self.rejects("does not hold", proof(A, TWICE, fold(TWICE, [10], x)))
        self.rejects("does not hold", proof(A, ZERO, fold(ZERO, [], x)))
        wide = term(leaf(OTHER))
        self.rejects("another size", proof(wide, wide, fold(FULL, [], x), last=10))

    def test_combine(self):
        halves = [10, "1/2"], [10, "1/2"]
        self.accepts(proof(A, span(A), combine(span(A), *halves)))
        self.accepts(proof(vector(A), A, combine(A, *halves)))
        self.rejects("not whole", proof(A, A, combine(A, *halves)))
        for view in B, d(A), vector(A):
            self.rejects("not in a part", proof(A, view, combine(view, [10, "1"])))

    def test_apply(self):
        def apply(small, large, part):
            step = "apply", {"inclusion": 0, "part": part, "fact": 10}
            return proof(small, large, step, given=[[A, B]])

        self.accepts(apply(span(A), span(B), "span"))
        self.rejects("smaller side", apply(span(A), B, "whole"), apply(C, B, "whole"))

    def test_project(self):
        for view, reason in (A, "accepted"), (B, "definite"), (TWICE, "definite"):
            step = "project", {"view": view, "vector": [[[10, "1"]]]}
            self.rejects(reason, proof(A, A, step, last=10))

    def test_orthogonal(self):
        def orthogonal(first, second, *squares, factor="1"):
            """Take one vector that is in both views, and multiply it by itself."""
            ports = TERMS[first["term"]]["ports"]
            n = len(ports)
            joins = ([i, n + i, 2 * n + i] for i in range(n))
            both = term(network(ports, [first, second], False, *joins))
            squares = [
                {"port": ports[i], "weight": weight, "root": [[10 + i, "1"]]}
                for i, weight in squares
            ]
            step = "orthogonal", {"products": [[20, 21, factor]], "squares": squares}
            return proof(both, both, ("unfold", {"fact": 10}), step, last=10)

        v, one = vector(A), (0, "1")
        self.accepts(orthogonal(v, d(A), one))
        self.rejects("not in a leaf", orthogonal(vector(TWICE), d(TWICE)))
        self.rejects("not in a vector part", orthogonal(A, d(A), one))
        for other in A, d(B):
            self.rejects("not in the dual", orthogonal(v, other, one))
        self.rejects("not positive", orthogonal(v, d(A), one, (0, "0")))
        self.rejects("not positive", orthogonal(v, d(A), one, (0, "-1"), factor="0"))
        self.rejects("not that sum", orthogonal(v, d(A), one, factor="0"))
        k = term(leaf(INDEFINITE))
        self.rejects("may cancel", orthogonal(vector(k), d(k), one))
        k = term(leaf(N, NEGATIVE))
        self.rejects("may cancel", orthogonal(vector(k), d(k), one, (1, "1")))

    def test_what_is_left_of_a_bound(self):
        def left(*entries, strict=False):
            return forge(bounds=[bound(*entries, strict=strict)])

        self.accepts(left(amount("size", "n1"), amount("one"), strict=True))
        self.rejects("may be zero", left(amount("size", "n1"), strict=True))
        self.rejects("may be zero", left(amount("one", base="1"), strict=True))
        self.rejects("may be negative", left(amount("one", factor="-1")))
        self.rejects("may be negative", left(amount("one", base="1/2")))
        self.rejects("no logarithm", left(amount("one", base="0")))
        self.rejects("a volume is left", left(amount("volume", A)))
        self.rejects("not a space", left(amount("dimension", A)))

    def test_bases_weights_and_forms(self):
        self.accepts(cite("dual", "span", A, base="2"))
        self.rejects("not above 1", cite("inside", "span", A, A, base="1/2"))
        self.rejects("multiplies a volume", cite("dual", "volume", A, base="2"))
        logarithm = [amount("dimension", span(CONCRETE)), amount("one", base="2")]
        twice = cite("value", "span", CONCRETE, amount=logarithm, base="2")
        self.rejects("or a logarithm", twice)
        self.rejects("weight is negative", cite("inside", "span", A, A, weight="-1"))
        plane = term(leaf(COLUMN, COLUMN, pairing=[[0, 1, "1"], [1, 0, "1"]]))
        side = term(network([COLUMN], [plane], False, [0, 1], [2]))
        for k in term(leaf(NEGATIVE)), term(leaf(INDEFINITE)), plane, side:
            self.accepts(cite("dual", "span", k))
            self.rejects("positive form", cite("dual", "volume", k))

    def test_each_condition_is_needed(self):
        def needs(known, *arguments, **keys):
            self.accepts(cite(*arguments, known=known, **keys))
            duals = [[d(large), d(small)] for small, large in known]
            self.accepts(cite(*arguments, known=duals, **keys))
            for i in range(len(known)):
                fewer = cite(*arguments, known=known[:i] + known[i + 1 :], **keys)
                self.rejects("bound 0: citation 0: ", fewer)

        def equal(a, b):
            return both_spaces(a, b) + both_spaces(b, a)

        needs([[A, B], [B, A]], "equal", "volume", A, B)
        needs([[span(A), span(B)]], "inside", "span", A, B)
        needs([[A, B], *both_spaces(B, A)], "inside", "volume", A, B)
        needs([[span(A), A]], "trivial", "volume", A, ZERO)
        needs([[vector(A), ZERO]], "trivial", "vector", A, ZERO)
        exact = "exact", "volume"
        needs(both_spaces(DOT_S, CROSS_S), *exact, sequences=sequences(MINORS))
        for part, other in (span, vector), (vector, span):
            a, b = part(A), part(B)
            for pair in [a, b], [b, a], [a, d(b)], [d(a), b]:
                needs([pair, [other(A), other(B)]], *exact, sequences=sequences(SUM))
        alike, second = ("alike", "volume"), minors(term(leaf(N, N)))
        needs(equal(K, second[0]), *alike, sequences=sequences(MINORS, second))
        needs(equal(A, C), *alike, sequences=sequences(SUM, meets(C, B)))
        needs(equal(B, C), *alike, sequences=sequences(SUM, meets(A, C)))

    def test_sequences(self):
        def changed(views, i, view):
            views = [*views[:i], view, *views[i + 1 :]]
            return cite("exact", "span", sequences=sequences(views))

        self.accepts(changed(MINORS, 1, DOT_S), changed(SUM, 0, A))
        for view in d(DOT_S), vector(DOT_S), A:
            self.rejects("not a whole network", changed(MINORS, 1, view))
        self.rejects("other operands", changed(MINORS, 0, d(K)), changed(SUM, 1, C))
        self.rejects("wrong junction", changed(MINORS, 1, CROSS_S))
        self.rejects("wrong junction", changed(SUM, 2, SUM[3]))
        scaled = term(network([N], [K], False, [0, [1, "2"]], [2]))
        self.rejects("is scaled", changed(MINORS, 1, scaled))
        diagonal = term(network([N], [K], False, [0, 1, 2]))
        swapped = term(network([N, N], [K], False, [0, 3], [1, 2]))
        for view in diagonal, swapped:
            self.rejects("not a minor", changed(MINORS, 1, view))
        self.rejects("minors on S differ", changed(MINORS, 3, CROSS_P))
        self.rejects("not the rest", changed(MINORS, 2, CROSS_S))
        apart = term(network([N], [A, B], True, [0, 1], [2]))
        self.rejects("port to port", changed(SUM, 2, apart))
        shifted = [term(network([], [A, K], adds, [0, 1, 2])) for adds in (True, False)]
        self.rejects("port to port", changed([A, K, *shifted], 0, A))
        for other in SUM, [K, DOT_P, CROSS_S, CROSS_P]:
            unlike = cite("alike", "volume", sequences=sequences(MINORS, other))
            self.rejects("in kind or in sets", unlike)

    def test_copy(self):
        def scaled(gauge, *junctions, adds=True):
            return cite("copy", gauge, term(network([N, N], [K], adds, *junctions)))

        self.accepts(scaled("volume", [0, [2, "2"]], [1, [3, "-2"]]))
        self.accepts(scaled("span", [0, [2, "2"]], [1, 3]))
        self.rejects("differ in size", scaled("volume", [0, [2, "2"]], [1, 3]))
        self.rejects("is zero", scaled("span", [0, [2, "0"]], [1, 3]))
        self.rejects("that of a copy", scaled("span", [0, 2], [1, 3], adds=False))
        self.rejects("that of a copy", scaled("span", [0, 1], [2, 3]))
        self.rejects("that of a copy", scaled("span", [2, [0, "0"]], [1, 3]))
        for view in A, d(TWICE), SUM[2]:
            self.rejects("is not a copy", cite("copy", "span", view))

    def test_trivial(self):
        for view, reason in (TWICE, "not `zero`"), (FULL, "free"), (d(ZERO), "free"):
            known = [[span(A), view]]
            self.rejects(reason, cite("trivial", "span", A, view, known=known))

    def test_value(self):
        def value(k, of):
            return cite("value", "span", k, amount=[amount("dimension", span(of))])

        self.accepts(value(CONCRETE, CONCRETE))
        self.rejects("not concrete", value(A, A), value(TWICE, TWICE))
        self.rejects("less a constant", value(CONCRETE, A))


class Command(unittest.TestCase):
    def test_accepted(self):
        status, output = command(stdin=lk("--explain", "-e", PROGRAMS[3]))
        self.assertEqual(status, 0)
        self.assertIn("line 7 accepted, trusting a `value` rule\n", output)
        self.assertIn("5 accepted", output)
        self.assertEqual(output.count("terms and goals is trusted"), 1)

    def test_rejected(self):
        document = json.loads(lk("--explain", "-e", PROGRAMS[0]))
        document["results"].insert(0, dict(document["results"][0]))
        document["results"][0]["certificate"] = proof(A, B)
        status, output = command("-", stdin=json.dumps(document).encode())
        self.assertEqual(status, 1)
        self.assertIn(
            "line 5 rejected: argument 0: step 20: this is not the goal", output
        )
        self.assertIn("line 5 accepted\n", output)

    def test_input_that_is_not_understood(self):
        for text, message in [
            (lk("-e", PROGRAMS[0]), "pass --explain"),
            (b"line 1 proved", "pass --format json"),
            (b"", "not JSON"),
            (b"\xff", "not JSON"),
            (b"[" * 100_000, "not JSON"),
            (b"[]", "wrong type"),
            (b'{"format": 2, "ok": true, "results": []}', "only format 1"),
            (b'{"format": 1, "ok": false, "results": []}', "lk stopped"),
        ]:
            status, output = command(stdin=text)
            self.assertEqual(status, 2, output)
            self.assertIn(message, output)
        self.assertEqual(command(ROOT / "no such file")[0], 2)


if __name__ == "__main__":
    unittest.main()
