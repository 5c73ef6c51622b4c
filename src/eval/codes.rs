//! The functions on codes.

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::Notes;
use super::arguments::{Call, of_quotient, table};
use crate::codes::Question;
use crate::linkage::{Error, Result, Rows};
use crate::value::Value;

fn ask<T>(call: &Call, name: &str, ask: impl FnOnce(&Question) -> Result<T>) -> Result<T> {
    of_quotient(call, name, |k, m| {
        let mut question = Question::new(k, m, call.places)?;
        question.system = call.system.as_ref();
        ask(&question)
    })
}

fn search(call: &Call, name: &str) -> Result<(usize, Rows)> {
    let found = ask(call, name, |question| question.lightest(call.search))?;
    call.notes.set(Notes { grounds: vec![format!("{name}: {}", found.method)], verified: None });
    Ok((found.weight, found.vector))
}

pub(super) fn distance(call: &Call) -> Result<Value> {
    Ok(search(call, "distance")?.0.into())
}

pub(super) fn lightest(call: &Call) -> Result<Value> {
    Ok(search(call, "lightest")?.1.into())
}

pub(super) fn weights(call: &Call) -> Result<Value> {
    let most = call.optional(2);
    if most.is_some_and(|most| most.is_negative() || !most.is_integer()) {
        let help = "w is the greatest weight to count, as in `weights(K, M, 10)`";
        return Err(Error::precondition("w must be a whole number, and not negative", help, None));
    }
    let most = most.and_then(ToPrimitive::to_usize).unwrap_or(usize::MAX);
    let found = ask(call, "weights", |question| question.weights(most, call.verifies))?;
    let grounds = vec![format!("weights: {}", found.method)];
    call.notes.set(Notes { grounds, verified: found.verified });
    let row = |(weight, count): (usize, _)| {
        vec![BigRational::from_integer(weight.into()), BigRational::from_integer(count)]
    };
    Ok(table(found.counts.into_iter().map(row)))
}
