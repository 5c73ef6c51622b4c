//! The table of built-in functions.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::arguments::{Call, of_quotient, table};
use super::claims::excess;
use super::codes;
use crate::check::Parameter::{self, Lattice as L, Linkage as K, Number, Rows as B};
use crate::check::{Calculus, Extra, Measure, Members, Returns, SetRule, Signature};
use crate::linkage::{Error, Linkage, Result};
use crate::value::{Data, Item, Truth, Value, Witness, place, shown};

pub(crate) struct Builtin {
    pub signature: Signature,
    /// One line for the function reference.
    pub summary: &'static str,
    pub run: fn(&Call) -> Result<Value>,
}

pub(crate) fn signatures() -> Vec<&'static Signature> {
    BUILTINS.iter().map(|builtin| &builtin.signature).collect()
}

const fn builtin(
    usage: &'static str,
    parameters: &'static [Parameter],
    returns: Returns,
    summary: &'static str,
    run: fn(&Call) -> Result<Value>,
) -> Builtin {
    let mut end = 0;
    while !matches!(usage.as_bytes()[end], b'(' | b'[') {
        end += 1;
    }
    let (name, extra, sets) = (usage.split_at(end).0, Extra::None, SetRule::Same);
    // Rows are taken to depend on the generators, unless the table says that they do not.
    let (calculus, reads_generators, hint) = (None, matches!(returns, Returns::Rows), "");
    let signature = Signature {
        name,
        usage,
        parameters,
        extra,
        sets,
        returns,
        calculus,
        measure: None,
        data: None,
        reads_generators,
        hint,
    };
    Builtin { signature, summary, run }
}

/// A function on numbers or lists. Python has its own.
const fn on_data(usage: &'static str, data: Data, summary: &'static str) -> Builtin {
    builtin(usage, &[], Returns::Number, summary, |_| unreachable!("it is applied as data"))
        .data(data)
}

impl Builtin {
    const fn data(mut self, data: Data) -> Builtin {
        self.signature.data = Some(data);
        self
    }

    const fn with(mut self, extra: Extra) -> Builtin {
        self.signature.extra = extra;
        self
    }

    const fn law(mut self, calculus: Calculus) -> Builtin {
        self.signature.calculus = Some(calculus);
        self
    }

    const fn measures(mut self, measure: Measure) -> Builtin {
        self.signature.measure = Some(measure);
        self
    }

    /// Its rows are the same for any generators of its arguments, but with `approx`.
    const fn canonical(mut self) -> Builtin {
        self.signature.reads_generators = false;
        self
    }

    const fn hint(mut self, hint: &'static str) -> Builtin {
        self.signature.hint = hint;
        self
    }

    const fn on(mut self, sets: SetRule) -> Builtin {
        self.signature.sets = sets;
        self
    }
}

const NUMBERS: Returns = Returns::List(Members::NUMBERS);
const NAMES: Returns = Returns::List(Members::NAMES);
const TABLE: Returns = Returns::List(Members::NUMBERS.nested());
const NAME_TABLE: Returns = Returns::List(Members::NAMES.nested());

const LARGER_FIRST: &str =
    "; the larger linkage comes first, and is `integers[S]` for a plain matrix";

const CODE_FIRST: &str = "; for a code modulo q, K is `lattice(B) + M`, and M is `q * integers[X]`";

#[rustfmt::skip]
pub(crate) static BUILTINS: &[Builtin] = &[
    builtin("lattice(B)", &[B], Returns::Linkage, "the integer combinations of the rows",
        |call| Ok(call.linkage(0).into())).law(Calculus::Lattice),
    builtin("space(B)", &[B], Returns::Linkage, "the rational combinations of the rows",
        |call| Ok(Linkage::space(call.rows(0)).into())),
    builtin("dim(K)", &[K], Returns::Number, "the dimension of the span",
        |call| Ok(call.linkage(0).dim().into())).measures(Measure::Dim),
    builtin("lattice_rank(K)", &[K], Returns::Number, "the rank of the lattice part",
        |call| Ok(call.linkage(0).lattice_rank().into())).measures(Measure::LatticeRank),
    builtin("det2(K)", &[K], Returns::Number, "the Gram determinant of the lattice part; 1 at rank 0",
        |call| Ok(call.linkage(0).try_det2()?.into())).measures(Measure::Det2),
    builtin("span(K)", &[K], Returns::Linkage, "the smallest space that contains K",
        |call| Ok(call.linkage(0).span().into())).law(Calculus::Span),
    builtin("vector_part(K)", &[K], Returns::Linkage, "the largest space inside K",
        |call| Ok(call.linkage(0).vector_part().into())).law(Calculus::VectorPart),
    builtin("lattice_part(K)", &[K], Returns::Linkage, "the lattice in K that is orthogonal to the vector part",
        |call| Ok(call.linkage(0).try_lattice_part()?.into())).law(Calculus::LatticePart),
    builtin("is_space(K)", &[K], Returns::Truth, "whether K is a vector space", is_space).law(Calculus::IsSpace),
    builtin("is_lattice(K)", &[K], Returns::Truth, "whether the vector part is zero", is_lattice).law(Calculus::IsLattice),
    builtin("is_full(K)", &[K], Returns::Truth, "whether K is full-dimensional", is_full).law(Calculus::IsFull),
    builtin("solve(K, M)", &[K, K], Returns::Linkage, "the X of the implicit inversion theorem with K ↔ X == M",
        |call| Ok(call.linkage(0).solve(&call.linkage(1))?.into())).on(SetRule::Composed).law(Calculus::Solve)
        .hint("; for the integer c with c·B = x, write `coordinates[C](B, x)`"),
    builtin("basis(L)", &[L], Returns::Rows, "the Hermite normal form",
        |call| Ok(call.linkage(0).basis()?.into())).canonical(),
    builtin("row(B, i)", &[B, Number], Returns::Rows, "row i, counting from 1",
        |call| call.apply(Data::Row)).data(Data::Row),
    builtin("entry(x, j)", &[B, Number], Returns::Number, "entry j of one row, counting from 1; also `entry(B, i, j)` and `entry(list, i)`",
        |call| call.apply(Data::Entry)).data(Data::Entry).hint(", `entry(B, i, j)` or `entry(list, i)`"),
    on_data("column(B, j)", Data::Column, "column j of rows, or of a list of lists, as a list"),
    on_data("count(B)", Data::Count, "the number of rows, of a list's members, or of a set's columns"),
    on_data("inverse(a, m)", Data::Inverse, "the x in [0, m) with a·x ≡ 1 modulo m")
        .hint("; for a matrix, `apply(map[X -> Y](B), y)` gives y·B⁻¹"),
    on_data("gcd(a, b, …)", Data::Gcd, "the greatest common divisor of numbers, or of one list"),
    on_data("lcm(a, b, …)", Data::Lcm, "the least common multiple, likewise"),
    on_data("min(a, b, …)", Data::Min, "the least, likewise"),
    on_data("max(a, b, …)", Data::Max, "the greatest, likewise"),
    on_data("sum(a, b, …)", Data::Sum, "the sum, likewise").hint("; `+(K, L, M)` adds linkages, or rows"),
    on_data("product(a, b, …)", Data::Product, "the product, likewise"),
    on_data("binomial(n, k)", Data::Binomial, "the number of ways to choose k of n"),
    on_data("abs(a)", Data::Abs, "the absolute value"),
    on_data("floor(a)", Data::Floor, "the greatest whole number that is at most a"),
    builtin("dot(x, y)", &[B, B], Returns::Number, "the dot product of two single rows",
        |call| Ok(call.rows(0).dot(call.rows(1))?.into())),
    builtin("det(B)", &[B], Returns::Number, "the signed determinant of as many rows as columns",
        |call| Ok(call.rows(0).det()?.into())).hint("; `det2(L)` is a lattice's squared covolume"),
    builtin("apply(A, x)", &[K, B], Returns::Rows, "for each row of x, the one vector that A links to it: x·A for a map",
        |call| Ok(call.linkage(0).apply(call.rows(1))?.into())).on(SetRule::Carried).canonical().law(Calculus::Apply),
    builtin("norm2(x)", &[B], Returns::Number, "the squared length of one row",
        |call| Ok(call.rows(0).norm2()?.into())),
    builtin("gram_schmidt(B)", &[B], Returns::Rows, "each row's part orthogonal to the rows before it",
        |call| Ok(call.rows(0).try_gram_schmidt()?.into())),
    builtin("index(K, M)", &[K, K], Returns::Number, "the index of M in K, which must be finite",
        |call| Ok(BigRational::from(of_quotient(call, "index", Linkage::index)?).into())).measures(Measure::Index).hint(LARGER_FIRST),
    builtin("invariants(K, M)", &[K, K], NUMBERS, "the Smith invariants of K / M that are above 1",
        |call| Ok(numbers(of_quotient(call, "invariants", Linkage::invariants)?))).measures(Measure::Invariants).hint(LARGER_FIRST),
    builtin("torsion(K, M)", &[K, K], NUMBERS, "the Smith invariants of K / M that are above 1, at any index",
        |call| Ok(numbers(of_quotient(call, "torsion", Linkage::torsion)?))).measures(Measure::Torsion).hint(LARGER_FIRST),
    builtin("saturate(L)", &[L], Returns::Linkage, "the integer vectors in the span",
        |call| Ok(call.linkage(0).saturate().into())).law(Calculus::Saturate),
    builtin("smith_basis(K, M)", &[K, K], Returns::Rows, "a basis of K's lattice half whose first rows, times the Smith invariants, are a basis of M's",
        |call| Ok(of_quotient(call, "smith_basis", Linkage::smith_basis)?.into())).canonical().hint(LARGER_FIRST),
    builtin("coordinates[C](B, x)", &[B, B], Returns::Rows, "on C, for each row of x, small integers c with c·B = x",
        |call| Ok(call.rows(0).coordinates(&call.sets, call.rows(1))?.into())).with(Extra::Target),
    builtin("separators(K)", &[K], NAME_TABLE, "the elementary separators, as lists of columns",
        |call| Ok(Value::List(call.linkage(0).separators().into_iter().map(columns).collect()))),
    builtin("is_self_dual(K)", &[K], Returns::Truth, "whether K^d == K", is_self_dual).law(Calculus::IsSelfDual),
    builtin("is_regular(V)", &[K], Returns::Truth, "whether the space has a totally unimodular matrix",
        |call| Ok(call.linkage(0).is_regular()?.into())),
    builtin("standard[P, S](V)", &[K], Returns::Rows, "the standard representative matrix by that priority",
        |call| Ok(call.linkage(0).standard(&call.sets)?.into())).with(Extra::Priority).canonical(),
    builtin("lll(L)", &[L], Returns::Rows, "an LLL-reduced basis",
        |call| Ok(call.linkage(0).lll(&call.delta(1))?.into())).with(Extra::Delta),
    builtin("bkz(L, β)", &[L, Number], Returns::Rows, "an LLL-reduced basis, shortened further in blocks of β rows", bkz)
        .with(Extra::Delta),
    builtin("is_lll(B)", &[B], Returns::Truth, "whether the rows are an LLL-reduced basis, exactly",
        |call| Ok(call.rows(0).is_lll(&call.delta(1))?.into())).with(Extra::Delta),
    builtin("dual_lll(B)", &[B], Returns::Rows, "a reduced basis of the dual's lattice part, from reduced rows",
        |call| Ok(call.rows(0).dual_lll(&call.delta(1))?.into())).with(Extra::Delta),
    builtin("transfer(V, B)", &[K, B], Returns::Rows, "for each row, the vector that V links to it, orthogonal to V × S",
        |call| Ok(call.linkage(0).transfer(call.rows(1))?.into())).on(SetRule::Carried).canonical().law(Calculus::Transfer),
    builtin("shortest(L)", &[L], Returns::Rows, "a shortest nonzero vector",
        |call| Ok(call.linkage(0).shortest()?.into())).canonical(),
    builtin("minima2(L)", &[L], NUMBERS, "the squared successive minima",
        |call| Ok(numbers(call.linkage(0).minima2()?))),
    builtin("closest(L, x)", &[L, B], Returns::Rows, "a vector of L closest to x",
        |call| Ok(call.linkage(0).closest(call.rows(1))?.into())).canonical(),
    builtin("babai(L, x)", &[L, B], Returns::Rows, "the nearest-plane vector after LLL",
        |call| Ok(call.linkage(0).babai(call.rows(1))?.into())),
    builtin("shortest_extension(L, x)", &[L, B], Returns::Rows, "a shortest vector of L that restricts to x",
        |call| Ok(call.linkage(0).shortest_extension(call.rows(1), call.search)?.into()))
        .on(SetRule::Extended).with(Extra::Approx).canonical(),
    builtin("shortest_preimage(L, V, x)", &[L, K, B], Returns::Rows, "a shortest vector of L that projects onto V as x",
        |call| Ok(call.linkage(0).shortest_preimage(&call.linkage(1), call.rows(2), call.search)?.into()))
        .with(Extra::Approx).canonical(),
    builtin("shortest_linked(V, L, x)", &[K, L, B], Returns::Rows, "a shortest vector of L that V links to x",
        |call| Ok(call.linkage(0).shortest_linked(&call.linkage(1), call.rows(2), call.search)?.into()))
        .on(SetRule::Linked).with(Extra::Approx).canonical(),
    builtin("gram(B)", &[B], TABLE, "the dot products of the rows, as a list of lists",
        |call| Ok(table(call.rows(0).gram()))),
    builtin("is_integral(L)", &[L], Returns::Truth, "whether all dot products are integers",
        |call| Ok(call.linkage(0).is_integral()?.into())),
    builtin("is_even(L)", &[L], Returns::Truth, "whether all squared lengths are even integers",
        |call| Ok(call.linkage(0).is_even()?.into())),
    builtin("theta(L, n)", &[L, Number], TABLE, "[norm, count] for each squared length up to n that occurs",
        |call| Ok(table(call.linkage(0).theta(call.number(1))?.into_iter().map(|(norm, count)| vec![norm, count.into()])))),
    builtin("kissing(L)", &[L], Returns::Number, "the number of shortest nonzero vectors",
        |call| Ok(BigRational::from(call.linkage(0).kissing()?).into())),
    builtin("vectors(L, n)", &[L, Number], Returns::Rows, "one of each ± pair of nonzero vectors of squared length up to n",
        vectors).with(Extra::Centre).canonical().hint(", or `vectors(L, n, x)` for those around x"),
    builtin("root_system(L)", &[L], NAMES, "the components of an integral lattice's vectors of squared length 2",
        |call| Ok(Value::List(call.linkage(0).root_system()?.into_iter().map(Item::Text).collect()))),
    builtin("summands(L)", &[L], NUMBERS, "the ranks of the indecomposable orthogonal summands, falling",
        |call| Ok(numbers(call.linkage(0).summands()?.iter().map(|part| BigInt::from(part.dim())).collect()))),
    builtin("summand(L, i)", &[L, Number], Returns::Linkage, "summand i, counting from 1", summand),
    builtin("is_isometric(L, M)", &[L, L], Returns::Truth, "whether a map that keeps dot products takes L onto M",
        is_isometric).on(SetRule::Any),
    builtin("signature(L)", &[L], NUMBERS, "the numbers of positive and of negative squared lengths in an orthogonal basis",
        |call| Ok(numbers(call.linkage(0).signature().map(BigInt::from).into()))),
    builtin("automorphisms(L)", &[L], Returns::Number, "the number of maps that keep dot products and take L onto itself",
        |call| Ok(BigRational::from(call.linkage(0).automorphisms()?).into())),
    builtin("is_same_genus(L, M)", &[L, L], Returns::Truth, "whether two integral lattices are isometric over ℝ and over every ℤ_p",
        is_same_genus).on(SetRule::Any),
    builtin("distance(K, M)", &[K, K], Returns::Number, "the least weight of a vector of K that is not in M",
        codes::distance).with(Extra::ApproxBySet).hint(CODE_FIRST),
    builtin("lightest(K, M)", &[K, K], Returns::Rows, "a vector of that weight",
        codes::lightest).with(Extra::ApproxBySet).hint(CODE_FIRST),
    builtin("weights(K, M)", &[K, K], TABLE, "[weight, count] for each weight that occurs among the classes of K / M",
        codes::weights).with(Extra::WeightBySet).hint(CODE_FIRST),
];

pub(super) fn numbers(list: Vec<impl Into<BigRational>>) -> Value {
    Value::List(list.into_iter().map(|number| Item::Number(number.into())).collect())
}

fn columns(names: Vec<String>) -> Item {
    Item::List(names.into_iter().map(Item::Column).collect())
}

fn is_space(call: &Call) -> Result<Value> {
    let k = call.linkage(0);
    let witness =
        if k.is_space() { None } else { excess((&k.span(), "the span"), (&k, "the linkage"))? };
    Ok(Truth::unless(witness).into())
}

fn is_lattice(call: &Call) -> Result<Value> {
    let k = call.linkage(0);
    Ok(Truth::unless(excess(
        (&k.vector_part(), "the vector part"),
        (&Linkage::zero(k.sets())?, "zero"),
    )?)
    .into())
}

fn is_full(call: &Call) -> Result<Value> {
    let witness = |vector| Witness::new(vector, "the complement", "the span");
    Ok(Truth::unless(call.linkage(0).orthogonal_vector().map(witness)).into())
}

fn is_self_dual(call: &Call) -> Result<Value> {
    let k = call.linkage(0);
    let outside = k.outside_dual().map(|vector| Witness::new(vector, "the linkage", "its dual"));
    let missing = || k.only_in_dual().map(|vector| Witness::new(vector, "its dual", "the linkage"));
    Ok(Truth::unless(outside.or_else(missing)).into())
}

fn bkz(call: &Call) -> Result<Value> {
    let beta = call.number(1);
    if !beta.is_integer() || beta.is_negative() {
        let message = format!("β counts the rows of a block, but it is {}", shown(beta));
        return Err(Error::precondition(message, "20 is a usual size: `bkz(L, 20)`", None));
    }
    Ok(call.linkage(0).bkz(beta.to_usize().unwrap_or(usize::MAX), &call.delta(2))?.into())
}

fn summand(call: &Call) -> Result<Value> {
    let mut summands = call.linkage(0).summands()?;
    Ok(summands.swap_remove(place(call.number(1), summands.len(), "summand")?).into())
}

fn vectors(call: &Call) -> Result<Value> {
    let (lattice, bound) = (call.linkage(0), call.number(1));
    Ok(match call.arguments.get(2) {
        Some(centre) => lattice.vectors_around(bound, centre.rows())?.into(),
        None => lattice.vectors(bound)?.into(),
    })
}

fn is_same_genus(call: &Call) -> Result<Value> {
    let difference = call.linkage(0).genus_difference(&call.linkage(1))?;
    Ok(Truth { holds: difference.is_none(), witness: None, remark: difference }.into())
}

fn is_isometric(call: &Call) -> Result<Value> {
    let found = call.linkage(0).isometry(&call.linkage(1))?;
    Ok(Truth { holds: found.holds(), witness: None, remark: Some(found.to_string()) }.into())
}
