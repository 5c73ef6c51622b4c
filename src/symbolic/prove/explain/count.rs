//! The relations among measures that a proof cites, and the sum of them that gives its claim.

use num_rational::BigRational;
use num_traits::Signed;

use super::names::{Names, list, signed_sum, tight};
use crate::symbolic::prove::kernel::{
    Amount, Citation, Comparison, Count, Exact, Gauge, Inclusion, Part, Placed, Quantity, Rule,
    Sequence, Sort, Unit, View,
};

type Tally = [(Citation, BigRational)];

pub(super) fn steps(names: Names, comparison: &Comparison, count: &Count) -> Vec<String> {
    let bounds = comparison.bounds.iter().zip(count.tallies.iter().map(Vec::as_slice));
    // One sum of equations gives both halves of an equality.
    let equation = bounds.clone().find(|&(bound, tally)| {
        comparison.bounds.len() == 2
            && tally.iter().all(|(citation, _)| !matches!(citation.rule, Rule::Inside(_)))
            && count.remainder(names.terms, bound, tally) == Some(Amount::default())
    });
    let bounds = equation.map_or_else(|| bounds.collect(), |one| vec![one]);
    let mut cited = Vec::new();
    for (Citation { rule, gauge, .. }, _) in bounds.iter().flat_map(|(_, tally)| *tally) {
        if !cited.contains(&(rule, *gauge)) {
            cited.push((rule, *gauge));
        }
    }
    let mut steps = Vec::from_iter((!cited.is_empty()).then(|| {
        "assumed, as rules of the checker: the relations that follow, under their conditions".into()
    }));
    steps.extend(cited.iter().zip(1..).filter_map(|(&(rule, gauge), i)| {
        Some(format!("(e{i}) {}", relation(names, count, rule, gauge)?))
    }));
    for (bound, tally) in bounds {
        let sign = if bound.is_strict { ">" } else { "≥" };
        let result = compared(names, &bound.amount, if equation.is_some() { "=" } else { sign });
        let rest = count.remainder(names.terms, bound, tally).unwrap_or_default();
        steps.push(match (tally.is_empty(), rest == Amount::default()) {
            (true, true) => "the two sides have the same terms".to_owned(),
            (true, false) => format!("{result}, since no term is negative"),
            (false, true) => format!("{} gives {result}", combination(tally, &cited)),
            (false, false) => {
                let rest = compared(names, &rest, sign);
                format!("{} gives {result}, since {rest}", combination(tally, &cited))
            }
        });
    }
    let claim = names.written(comparison.claim);
    let readings = [
        (!comparison.indices.is_empty(), "index(K, M)^2 = det2(M) / det2(K)"),
        (claim.contains("lattice_rank("), "lattice_rank(K) = dim(K) - dim(vector_part(K))"),
    ];
    let used = readings.into_iter().filter(|(is_used, _)| *is_used);
    if let (Some(last), used) = (steps.last_mut(), list(used.map(|(_, text)| text.to_owned())))
        && !used.is_empty()
    {
        *last += &format!("; the claim is read with {used}");
    }
    steps
}

/// `e1 - log(2) e2`.
fn combination(tally: &Tally, cited: &[(&Rule, Gauge)]) -> String {
    signed_sum(tally.iter().map(|(Citation { rule, gauge, base }, weight)| {
        let i = cited.iter().take_while(|&&other| other != (rule, *gauge)).count() + 1;
        let factor = base.as_ref().map(|base| format!("log({base}) ")).unwrap_or_default();
        (format!("{factor}e{i}"), weight.clone())
    }))
}

/// What a rule says, and why it applies.
fn relation(names: Names, count: &Count, rule: &Rule, gauge: Gauge) -> Option<String> {
    let (terms, is_volume) = (names.terms, gauge == Gauge::Volume);
    let relation = rule.relation(terms, gauge)?;
    let reason = match rule {
        Rule::Exact(sequence) => format!("by the exact sequence {}", arrows(names, sequence)),
        Rule::Alike(one, other) => format!(
            "by the exact sequences {} and {}, which have the same spans and vector parts",
            arrows(names, one),
            arrows(names, other)
        ),
        Rule::Dual(_) if is_volume => "since a dual has the inverse volume".to_owned(),
        Rule::Dual(_) => "since the two spaces are each other's complements".to_owned(),
        Rule::Copy(view) if terms.atom(*view).is_some() => "since only the sets differ".to_owned(),
        Rule::Copy(_) => "since the one is a scaled copy of the other".to_owned(),
        Rule::Equal(..) => "by equality".to_owned(),
        Rule::Inside(_) if is_volume => "since the index is finite".to_owned(),
        Rule::Inside(_) => "by inclusion".to_owned(),
        Rule::Trivial(..) if is_volume => "since that is a space".to_owned(),
        Rule::Trivial(..) => "since that space is zero".to_owned(),
        Rule::Value(_) => "by exact computation".to_owned(),
    };
    let shown = relation.conditions.iter().filter_map(|choices| {
        let is_evident = choices.iter().any(|choice| choice.is_evident(terms));
        let proved = |choice: &&Inclusion| count.has_lemma(terms, **choice);
        choices.iter().find(proved).filter(|_| !is_evident).map(|&choice| names.inclusion(choice))
    });
    let conditions = Some(list(shown)).filter(|text| !text.is_empty());
    let statement =
        compared(names, &relation.amount, if relation.is_inequality { "≥" } else { "=" });
    Some(format!(
        "{statement}, {reason}{}",
        conditions.map(|text| format!(": {text}")).unwrap_or_default()
    ))
}

fn arrows(names: Names, sequence: &Sequence) -> String {
    let name = |placed: &Placed| names.linkage(placed.view);
    let [first, middle, last] = match sequence.exact() {
        Exact::Minors { whole, image, kernel, .. } => [kernel, whole, image].map(name),
        Exact::Sum { pair, sum, intersection } => {
            [name(intersection), pair.each_ref().map(|k| tight(name(k))).join(" ⊕ "), name(sum)]
        }
    };
    format!("0 → {first} → {middle} → {last} → 0")
}

/// An amount against zero, with its negative terms on the right.
fn compared(names: Names, amount: &Amount, symbol: &str) -> String {
    let [left, right] = [false, true].map(|is_negative| {
        let own = amount.terms().filter(|(_, factor)| factor.is_negative() == is_negative);
        signed_sum(own.map(|(own, factor)| (unit(names, own), factor.abs())))
    });
    format!("{left} {symbol} {right}")
}

fn unit(names: Names, Unit { quantity, base }: &Unit) -> String {
    let quantity = match *quantity {
        Quantity::Dimension(view) if view.part == Part::Span => {
            format!("dim({})", names.linkage(View { part: Part::Whole, ..view }))
        }
        Quantity::Dimension(view) => format!("dim({})", names.linkage(view)),
        Quantity::Volume(view) => format!("log det2({})", names.linkage(view)),
        Quantity::Size(Sort::Open(set)) => format!("|{}|", names.program.sets[set]),
        Quantity::Size(Sort::Fixed(size)) => size.to_string(),
        Quantity::One => String::new(),
    };
    match base {
        Some(base) => format!("log({base}) {quantity}").trim_end().to_owned(),
        None => quantity,
    }
}
