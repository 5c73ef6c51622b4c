//! A view as its leaves and the linear conditions on them.

use std::ops::Range;

use foldhash::HashSet;

use crate::symbolic::prove::kernel::{
    Eliminator, Law, Linear, Meaning, TermId, Terms, Variable, View,
};

/// The most ports that the occurrences in one view may have.
const MOST_PORTS: usize = 400_000;

/// How far terms are taken apart.
#[derive(Clone, Copy)]
pub(crate) struct Opening<'a> {
    pub terms: &'a Terms,
    /// The terms that stay leaves although they have operands.
    pub closed: &'a HashSet<TermId>,
}

impl Opening<'_> {
    pub(super) fn meaning(&self, view: View) -> Option<Meaning> {
        (!self.closed.contains(&view.term)).then(|| self.terms.meaning(view))?
    }

    /// Whether the view opens to few enough ports. Names can make it exponentially large.
    pub fn fits(&self, view: View) -> bool {
        self.size(view).is_some()
    }

    /// The number of its sites and ports, if it [fits](Self::fits).
    pub fn size(&self, view: View) -> Option<usize> {
        let (mut pending, mut ports) = (vec![view], 0);
        while let Some(view) = pending.pop().filter(|_| ports <= MOST_PORTS) {
            ports += 1 + self.terms.ports(view).len();
            pending.extend(
                self.terms.operands(view).iter().filter(|_| !self.closed.contains(&view.term)),
            );
        }
        (ports <= MOST_PORTS).then_some(ports)
    }

    /// The place of an operand of `parent`: the outermost copy of it. Its sets help to tell the
    /// occurrences of one leaf apart.
    pub(super) fn place(&self, parent: View, parent_place: View, operand: View) -> View {
        if self.terms.law(parent) == Some(Law::Scale) { parent_place } else { operand }
    }
}

/// An occurrence of a term.
pub(crate) struct Site {
    pub view: View,
    /// A variable for each port.
    pub ports: Range<Variable>,
    /// Later sites; `None` at a leaf.
    pub(super) operands: Option<Range<usize>>,
    pub(super) place: View,
}

/// A vector is in the view exactly when there is one in each leaf such that the conditions hold.
pub(crate) struct Wiring {
    /// The first is the view itself, whose ports are the *outputs*.
    pub(super) sites: Vec<Site>,
    /// Each is zero. They are in the outputs and the leaves' ports.
    pub conditions: Vec<Linear>,
    /// For each variable, a value in those that meets all the equations if the conditions hold.
    pub(super) values: Vec<Linear>,
    /// The number of outputs, which are the first variables.
    pub width: usize,
}

impl Wiring {
    pub fn of(opening: Opening, view: View) -> Option<Wiring> {
        opening.fits(view).then_some(())?;
        let (view, width) = (opening.terms.normal(view), opening.terms.ports(view).len());
        let mut sites = vec![Site { view, ports: width..2 * width, operands: None, place: view }];
        let tie = |port| Linear::of(width + port).minus(&Linear::of(port));
        let mut equations: Vec<_> = (0..width).map(tie).collect();
        let (mut count, mut next) = (2 * width, 0);
        while let Some(Site { view, ports, place, .. }) = sites.get(next) {
            let (view, own, place) = (*view, ports.start, *place);
            if let Some(meaning) = opening.meaning(view) {
                let (first, own_width) = (count, ports.len());
                let global =
                    |port| if port < own_width { own + port } else { first + port - own_width };
                let renumbered = |form: &Linear| {
                    form.terms().map(|(port, c)| (global(port), c.clone())).collect()
                };
                equations.extend(meaning.equations.iter().map(renumbered));
                sites[next].operands = Some(sites.len()..sites.len() + meaning.operands.len());
                for operand in meaning.operands {
                    let ports = count..count + opening.terms.ports(operand).len();
                    count = ports.end;
                    let place = opening.place(view, place, operand);
                    sites.push(Site { view: operand, ports, operands: None, place });
                }
            }
            next += 1;
        }
        let mut is_inner = vec![false; count];
        for site in sites.iter().filter(|site| site.operands.is_some()) {
            is_inner[site.ports.clone()].fill(true);
        }
        let (mut inner, mut conditions) = eliminate(&equations, |variable| is_inner[variable])?;
        conditions.retain(|form| !form.is_zero());
        let mut value = |variable| {
            let form = inner.reduce(&Linear::of(variable))?;
            Some(form.terms().filter(|(v, _)| !is_inner[*v]).map(|(v, c)| (v, c.clone())).collect())
        };
        let values = (0..count).map(&mut value).collect::<Option<_>>()?;
        Some(Wiring { sites, conditions, values, width })
    }

    pub fn leaves(&self) -> impl Iterator<Item = &Site> {
        self.sites.iter().filter(|site| site.operands.is_none())
    }

    /// Each output in terms of the leaves' ports and the outputs that stay free, and the conditions
    /// that then remain on the ports.
    pub(super) fn solved(&self) -> Option<(Vec<Linear>, Vec<Linear>)> {
        let (mut outputs, remaining) =
            eliminate(&self.conditions, |variable| variable < self.width)?;
        let forms = (0..self.width).map(|output| outputs.reduce(&Linear::of(output)));
        Some((forms.collect::<Option<_>>()?, remaining))
    }
}

/// Solves each equation for its last variable that `may_go`, and returns those that have none.
fn eliminate(
    equations: &[Linear],
    may_go: impl Fn(Variable) -> bool,
) -> Option<(Eliminator, Vec<Linear>)> {
    let (mut solved, mut remaining) = (Eliminator::default(), Vec::new());
    for equation in equations {
        let equation = solved.reduce(equation)?;
        let pivot = equation.variables().rfind(|&variable| may_go(variable));
        match pivot {
            Some(variable) => solved.solve_for(variable, equation),
            None => remaining.push(equation),
        }
    }
    Some((solved, remaining))
}
