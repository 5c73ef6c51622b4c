//! When the value of a name can no longer be asked for.

use foldhash::HashMap;

use crate::check::{BindingId, Program, Statement, StatementKind};

/// For each of `statements`, the names that no later one needs. An abstract definition is evaluated
/// anew by each claim that uses it, and an assumption by every later claim.
pub(super) fn last_uses(program: &Program, statements: &[Statement]) -> Vec<Vec<BindingId>> {
    let mut last = HashMap::default();
    for (i, statement) in statements.iter().enumerate().rev() {
        let until = match statement.kind {
            StatementKind::Define(name) if program.is_abstract(name) => {
                *last.entry(name).or_insert(i)
            }
            StatementKind::Define(name) => {
                last.entry(name).or_insert(i);
                i
            }
            StatementKind::Assume(_) => statements.len() - 1,
            StatementKind::Print(_) | StatementKind::Assert(_) => i,
        };
        for name in program.root(statement).iter().flat_map(|&id| program.names_in(id, |_| false)) {
            let known = last.entry(name).or_insert(until);
            *known = until.max(*known);
        }
    }
    let mut ends = vec![Vec::new(); statements.len()];
    for (name, i) in last {
        ends[i].push(name);
    }
    ends
}
