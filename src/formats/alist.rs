//! MacKay's alist format for parity checks: the numbers of columns and of rows, the greatest weights,
//! the weight of each column and of each row, and then the ones of each column and of each row.

use super::reader::{Parsed, Reader, as_natural, exactly, words};
use crate::input::{RawMatrix, RawRow};
use crate::matrix::Int;

/// Whether the first four lines have the lengths of its header, which no table's rows have.
pub(super) fn opens(reader: &Reader) -> bool {
    let sizes = reader.lines().next().and_then(|line| exactly(words(line).map(as_natural)));
    let Some([Some(width), Some(height)]) = sizes else { return false };
    let lengths = reader.lines().skip(1).take(3).map(|line| words(line).count());
    width.max(height) > 2 && lengths.eq([2, width, height]) && reader.lines().nth(4).is_some()
}

/// The rows are the checks.
pub(super) fn read(reader: &mut Reader) -> Parsed<RawMatrix> {
    let mut lines = reader.lines().peekable();
    let first = lines.next().unwrap_or(reader.end());
    let Some([width, height]) = exactly(words(first)) else {
        let help = "start with the numbers of columns and of rows; only binary codes are read";
        return Err(reader.fault(first, "this is no alist header", help));
    };
    let shape = reader.shape(height, width)?;
    let mut header = |length: usize, what: &str| {
        let line = lines.next().unwrap_or(reader.end());
        let numbers: Vec<_> =
            words(line).map(|word| reader.natural(word, "a weight")).collect::<Parsed<_>>()?;
        if numbers.len() == length {
            return Ok(numbers);
        }
        let problem = format!("expected {length} numbers, {what}, found {}", numbers.len());
        Err(reader.fault(line, &problem, "the first line counts the columns, and then the rows"))
    };
    let most = header(2, "the greatest weights")?;
    let weights = [
        header(shape.width, "the weights of the columns")?,
        header(shape.height, "the weights of the rows")?,
    ];

    // Each list gives the ones as (row, column, line).
    let mut lists = [Vec::new(), Vec::new()];
    for (side, others) in [shape.height, shape.width].into_iter().enumerate() {
        for (own, &weight) in weights[side].iter().enumerate() {
            // An empty list that is not padded is a blank line.
            let line = lines.next_if(|line| weight > 0 || words(line).all(|word| word == "0"));
            let line = line.unwrap_or(reader.end());
            let ones = ones(reader, line, weight, most[side], others)?;
            reader.spend(ones.len() * side, reader.source.span_of(line))?;
            lists[side].extend(
                ones.into_iter()
                    .map(|other| (if side == 0 { (other, own) } else { (own, other) }, line)),
            );
        }
        lists[side].sort_unstable_by_key(|one| one.0);
    }
    if let Some(extra) = lines.next() {
        return Err(reader.fault(
            extra,
            "this follows the last row's list",
            "keep one matrix in a file",
        ));
    }
    let [by_column, by_row] = &lists;
    let is_in = |list: &[((usize, usize), &str)], place| {
        list.binary_search_by_key(&place, |one| one.0).is_ok()
    };
    if let Some(((i, j), line)) =
        by_column.iter().chain(by_row).find(|one| !is_in(by_row, one.0) || !is_in(by_column, one.0))
    {
        let problem = format!("only one of the two lists has row {}, column {}", i + 1, j + 1);
        return Err(reader.fault(
            line,
            &problem,
            "the lists by column and by row must say the same",
        ));
    }
    let mut rows = vec![RawRow::zeros(shape.width, shape.span); shape.height];
    by_row.iter().for_each(|&((i, j), _)| rows[i].set(j, (Int::ONE, Int::ONE)));
    Ok(RawMatrix { rows, declared_width: Some((shape.width, shape.span)) })
}

/// The places from 0 of `weight` ones among `total`. Zeros may pad the line.
fn ones(
    reader: &Reader,
    line: &str,
    weight: usize,
    most: usize,
    total: usize,
) -> Parsed<Vec<usize>> {
    let mut places: Vec<_> =
        words(line).map(|word| reader.natural(word, "an index")).collect::<Parsed<_>>()?;
    while places.last() == Some(&0) {
        places.pop();
    }
    places.sort_unstable();
    let problem = if places.len() != weight {
        format!("the header promises {weight} ones here, but there are {}", places.len())
    } else if weight > most {
        format!("the header allows {most} ones here at most, but there are {weight}")
    } else if places.iter().any(|place| !(1..=total).contains(place))
        || places.windows(2).any(|pair| pair[0] == pair[1])
    {
        format!("these are not distinct indices from 1 to {total}")
    } else {
        return Ok(places.into_iter().map(|place| place - 1).collect());
    };
    Err(reader.fault(
        line,
        &problem,
        "give a line to each column and to each row; the file may have been cut short",
    ))
}
