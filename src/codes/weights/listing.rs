//! Counts by going through the words.

use super::Polynomial;
use crate::codes::residues::{Code, InformationSet, Table, span_size};
use crate::matrix::{Int, parallel};
use crate::progress::{checkpoint, report};

/// The most words of the table, which then stays in a core's cache, and the most tasks.
const TABLE: f64 = 16384.0;
const TASKS: u64 = 1024;

/// Roughly the nanoseconds to list `size` words like those of `code`.
pub(super) fn cost(code: &Code, size: f64) -> f64 {
    let (scanning, packing) = Table::new(code).costs();
    let building = packing + 16.0 * code.ring.addition_cost(code.width());
    let smallest = code.ring.primes[0] as f64;
    let table =
        if smallest > TABLE { 1.0 } else { size.sqrt().clamp(1.0, TABLE / smallest.sqrt()) };
    size * (0.5 + scanning) + (size / table + table) * building
}

/// Each word is a sum of the first rows, from a table, plus a sum of the others.
pub(super) fn all_words(code: &Code, degree: usize) -> Polynomial {
    let mut rows = code.basis.clone().into_rows();
    rows.sort_by_key(|row| row.radix);
    let (size, mut table) = (span_size(&rows), Table::new(code));
    let fits = |count: &usize| span_size(&rows[..*count]) <= TABLE.min(16.0 * size.sqrt());
    let (first, rest) = rows.split_at((0..=rows.len()).take_while(fits).last().unwrap_or(0));
    (0..span_size(first) as u64).for_each(|number| table.push(&code.combination(first, number)));
    let (count, started) = (span_size(rest) as u64, std::sync::atomic::AtomicUsize::new(0));
    let tasks = Vec::from_iter(0..TASKS.min(count));
    let tallies = parallel::map(&tasks, (size / tasks.len() as f64) as u64, |&task| {
        let done = started.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
        report("listing words", done, tasks.len());
        let mut tally = vec![0; degree + 1];
        for number in (task..count).step_by(tasks.len()) {
            checkpoint();
            table.scan(&code.combination(rest, number), table.len(), &mut tally);
        }
        tally
    });
    total(tallies, degree, 1)
}

/// The words of up to `degree` places, none of which is above `level` on the information set.
pub(super) fn light_words(set: &InformationSet, level: usize, degree: usize) -> Polynomial {
    let list = |done: usize| {
        report("listing light words", done, level);
        set.list(done + 1, || vec![0; degree + 1])
    };
    let mut counts = total((0..level).flat_map(list), degree, set.multiples());
    counts.0[0] = Int::ONE;
    counts
}

fn total(tallies: impl IntoIterator<Item = Vec<u64>>, degree: usize, factor: u64) -> Polynomial {
    let mut sums = vec![0i128; degree + 1];
    for tally in tallies {
        sums.iter_mut().zip(tally).for_each(|(sum, count)| *sum += i128::from(count));
    }
    Polynomial(sums.into_iter().map(|sum| Int::from(sum * i128::from(factor))).collect())
}
