//! The growth of clusters where the values are too many to try: on supports alone.
//!
//! The support of a lightest vector is connected through the checks. And an equation that meets a
//! part of it in just one column must meet the rest. A support that no equation refutes so is
//! tested exactly.

use super::clusters::Growth;
use super::{Bounds, Method, Pair, distinct};
use crate::matrix::{Generators, SparseMatrix};
use crate::progress::checkpoint;

/// What an exact test costs, in nodes of 30 nanoseconds.
const TEST: f64 = 1000.0;

pub(super) struct Supports<'a> {
    pair: &'a Pair,
    graph: Option<(Checks, Growth)>,
}

struct Checks {
    /// The equations come first, and then the congruences.
    rows: Generators,
    /// The places of each check, and the checks of each place.
    places: Vec<Vec<usize>>,
    of_place: Vec<Vec<usize>>,
}

struct Cluster<'a> {
    pair: &'a Pair,
    checks: &'a Checks,
    members: Vec<usize>,
    /// For each check, the number of members that it meets.
    meetings: Vec<usize>,
    is_decided: Vec<bool>,
    work: f64,
}

impl Cluster<'_> {
    /// A support that has the members, `place`, and at most `room` more.
    fn search(&mut self, place: usize, room: usize) -> Option<Vec<usize>> {
        let checks = self.checks;
        self.members.push(place);
        checks.of_place[place].iter().for_each(|&i| self.meetings[i] += 1);
        let found = self.branch(room);
        checks.of_place[place].iter().for_each(|&i| self.meetings[i] -= 1);
        self.members.pop();
        found
    }

    fn branch(&mut self, room: usize) -> Option<Vec<usize>> {
        checkpoint();
        self.work += 1.0;
        let (checks, places) = (self.checks, &self.pair.places);
        let single = self.members.iter().filter(|&&place| places.columns(place).len() == 1);
        let is_failed = |i: &&usize| **i < checks.rows.space.height() && self.meetings[**i] == 1;
        let mut next = match single.flat_map(|&place| &checks.of_place[place]).find(is_failed) {
            Some(_) if room == 0 => return None,
            Some(&i) => checks.places[i].clone(),
            None if room == 0 => return self.test(),
            None => distinct(self.near().iter().flat_map(|&i| &checks.places[i]).copied()),
        };
        next.retain(|&place| !self.is_decided[place]);
        let found = next.iter().find_map(|&place| {
            self.is_decided[place] = true;
            self.search(place, room - 1)
        });
        next.iter().for_each(|&place| self.is_decided[place] = false);
        found
    }

    /// The checks that meet a member, rising.
    fn near(&self) -> Vec<usize> {
        distinct(self.members.iter().flat_map(|&p| &self.checks.of_place[p]).copied())
    }

    /// The vectors of K on the members are the dual of the checks' restriction to them.
    fn test(&mut self) -> Option<Vec<usize>> {
        self.work += TEST;
        let (Pair { places, k, .. }, rows, near) = (self.pair, &self.checks.rows, self.near());
        let columns = distinct(self.members.iter().flat_map(|&p| places.columns(p)));
        let (equations, congruences) =
            near.split_at(near.partition_point(|&i| i < rows.space.height()));
        let [space, lattice] = [equations, congruences].map(|numbers| {
            SparseMatrix::from_rows(k.width(), numbers.iter().map(|&i| rows.row(i)))
                .move_columns(columns.len(), |j| columns.binary_search(&j).ok())
        });
        let within = Generators { space, lattice }.dual();
        self.pair.lightest_outside(
            &within.map(|rows| rows.move_columns(k.width(), |j| Some(columns[j]))),
        )
    }
}

impl<'a> Supports<'a> {
    pub fn new(pair: &'a Pair) -> Supports<'a> {
        Supports { pair, graph: None }
    }

    fn prepare(&self) -> (Checks, Growth) {
        let Pair { places: all, k, checks, .. } = self.pair;
        let rows = checks.clone().unwrap_or_else(|| k.dual());
        let places = Vec::from_iter(rows.rows().map(|row| all.meeting(row.columns())));
        let mut of_place = vec![Vec::new(); all.len()];
        for (i, check) in places.iter().enumerate() {
            check.iter().for_each(|&place| of_place[place].push(i));
        }
        let lengths = places.iter().map(Vec::len).filter(|&length| length > 1);
        let factor = 0.7 * lengths.clone().sum::<usize>() as f64 / lengths.count().max(1) as f64;
        let growth = Growth { weight: 1, nodes: all.len() as f64, factor: factor.max(1.1) };
        (Checks { rows, places, of_place }, growth)
    }
}

impl Method for Supports<'_> {
    fn name(&self) -> &'static str {
        "growing supports on the checks"
    }

    fn cost(&self, bounds: &Bounds) -> f64 {
        let k = &self.pair.k;
        match (&self.graph, &self.pair.checks) {
            (Some((_, growth)), _) => 30.0 * growth.at(bounds.lower),
            (None, Some(checks)) => 100.0 * checks.nonzeros() as f64,
            (None, None) => 300.0 * (k.width() * k.width()) as f64,
        }
    }

    fn advance(&mut self, bounds: &mut Bounds) {
        let Some((checks, growth)) = &mut self.graph else {
            self.graph = Some(self.prepare());
            return;
        };
        let (meetings, is_decided) =
            (vec![0; checks.places.len()], vec![false; checks.of_place.len()]);
        let mut cluster = Cluster {
            pair: self.pair,
            checks,
            members: Vec::new(),
            meetings,
            is_decided,
            work: 0.0,
        };
        let found = (0..checks.of_place.len()).find_map(|root| {
            cluster.is_decided[root] = true;
            cluster.search(root, bounds.lower - 1)
        });
        growth.observe(bounds.lower, cluster.work);
        bounds.settle(found);
    }
}
