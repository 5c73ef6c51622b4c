//! The type of what stands at a place, in words.

use std::ops::Range;

use foldhash::HashSet;

use super::Insight;
use crate::check::{Definition, ExprId, ExprKind, Meaning, SetId, Type};
use crate::input::{count, join_words};
use crate::linkage::number_text;
use crate::syntax::ast::Shape;
use crate::syntax::tokens::Kind;

/// The repetitions of a family that get a line each.
const MOST_LINES: usize = 6;

/// What there is to say of a place.
pub enum Description {
    /// One line, or one for each repetition where they differ.
    Lines(Vec<String>),
    /// A function's entry in the manual.
    Function { usage: &'static str, summary: &'static str },
}

impl Insight {
    /// The name, or else the smallest expression, at `offset`.
    pub fn describe(&self, offset: usize) -> Option<(Range<usize>, Description)> {
        let word = self.word_at(offset).filter(|word| word.kind != Kind::Comment)?;
        let meanings = self.meanings(word);
        if !meanings.is_empty() {
            let end = self.mentions_of(word).first().map_or(word.range.end, |first| first.span.end);
            return Some((word.range.start..end, Description::Lines(self.name_lines(&meanings))));
        }
        if let Some(builtin) = self.function(word) {
            let (usage, summary) = (builtin.signature.usage, builtin.summary);
            return Some((word.range.clone(), Description::Function { usage, summary }));
        }
        let (range, repetitions) = self.expression_around(&word.range)?;
        Some((range, Description::Lines(self.expression_lines(&repetitions))))
    }

    /// The smallest expression that has all of `part`, once for each of its iterations.
    fn expression_around(&self, part: &Range<usize>) -> Option<(Range<usize>, Vec<ExprId>)> {
        let program = self.program();
        let range = |id: ExprId| program[id].span.start..program[id].span.end;
        let around = program.exprs().map(range);
        let around = around.filter(|range| range.start <= part.start && part.end <= range.end);
        let smallest = around.min_by_key(Range::len)?;
        // The helpers of an expression, such as the -1 of a sign, have its span and come first.
        let ids: Vec<_> = program.exprs().filter(|&id| range(id) == smallest).collect();
        let iterations =
            ids.chunk_by(|&a, &b| program[a].span.iteration == program[b].span.iteration);
        Some((smallest, iterations.filter_map(|ids| ids.last().copied()).collect()))
    }

    fn expression_lines(&self, repetitions: &[ExprId]) -> Vec<String> {
        let program = self.program();
        let facts = |id: ExprId| {
            (&program[id].ty, program[id].is_abstract, program.number(id), self.shared(id))
        };
        let first = facts(repetitions[0]);
        if repetitions.iter().all(|&id| facts(id) == first) {
            return vec![self.expression(repetitions[0])];
        }
        some_lines(repetitions, |id| {
            format!(
                "for {}: {}",
                program.loops.words(program[id].span.iteration),
                self.expression(id)
            )
        })
    }

    fn name_lines(&self, meanings: &[Meaning]) -> Vec<String> {
        let given = meanings.iter().filter_map(|meaning| match meaning {
            Meaning::Variable(iteration) => Some(self.program().loops.given(*iteration)),
            _ => None,
        });
        let Some((name, _)) = given.clone().next() else {
            return some_lines(meanings, |meaning| self.name_line(meaning));
        };
        let mut seen = HashSet::default();
        let values = given.map(|(_, value)| value.text());
        let values = join_words(values.filter(|value| seen.insert(value.clone())), "and");
        vec![format!("{name}: a loop variable, here {values}")]
    }

    pub(super) fn name_line(&self, meaning: Meaning) -> String {
        let program = self.program();
        match meaning {
            Meaning::Set(id) => format!("{}: {}", program.sets[id].name(), self.set(id)),
            Meaning::Value(id) => {
                let value = match program[id].definition {
                    Definition::Let(value) => self.expression(value),
                    Definition::Abstract(shape) => {
                        let noun = match shape {
                            Some(Shape::Space) => "space",
                            Some(Shape::Lattice) => "lattice",
                            None => "linkage",
                        };
                        format!("an abstract {noun} on {}", self.sized(program[id].ty.sets()))
                    }
                };
                format!("{}: {value}", program[id].name)
            }
            Meaning::Variable(iteration) => program.loops.words(iteration),
        }
    }

    fn set(&self, id: SetId) -> String {
        let (table, set) = (&self.program().sets, &self.program().sets[id]);
        let Some(size) = table.size(id) else { return "a set of any size".into() };
        let mut words = format!("a set of {}", count(size, "column"));
        if !set.labels().is_empty() {
            words += &format!(", {}", join_words(set.labels(), "and"));
        }
        if set.form().is_some() {
            words += ", with a Gram matrix";
        }
        words
    }

    fn expression(&self, id: ExprId) -> String {
        let (program, expr) = (self.program(), &self.program()[id]);
        if let Some(number) = program.number(id) {
            // Writing out a number of millions of digits takes seconds.
            return match number.numer().bits() + number.denom().bits() {
                0..=256 => format!("the number {}", number_text(number)),
                bits => format!("a static number of {} bits", bits - 1),
            };
        }
        let noun = match &expr.ty {
            Type::Linkage(_) if expr.is_abstract => "an abstract linkage",
            Type::Linkage(_) | Type::Rows(_) => expr.ty.words(),
            other => return other.words().into(),
        };
        let words = format!("{noun} on {}", self.sized(expr.ty.sets()));
        match &self.shared(id)[..] {
            [] => words,
            shared => format!("{words}, composed along {}", self.sized(shared)),
        }
    }

    /// The sets that a composition drops.
    fn shared(&self, id: ExprId) -> Vec<SetId> {
        let program = self.program();
        let ExprKind::Compose(operands, _) = &program[id].kind else { return Vec::new() };
        let all = operands.iter().flat_map(|&operand| program[operand].ty.sets()).copied();
        SetId::difference(&SetId::sorted(all), program[id].ty.sets())
    }

    /// `S (size 3) and P (any size)`.
    fn sized(&self, sets: &[SetId]) -> String {
        let table = &self.program().sets;
        let one = |&id: &SetId| match table.size(id) {
            Some(size) => format!("{} (size {size})", table[id].name()),
            None => format!("{} (any size)", table[id].name()),
        };
        if sets.is_empty() { table.words(sets) } else { join_words(sets.iter().map(one), "and") }
    }
}

/// A line for each item, or for the first few and the last.
fn some_lines<T: Copy>(items: &[T], line: impl Fn(T) -> String) -> Vec<String> {
    if items.len() <= MOST_LINES {
        return items.iter().copied().map(line).collect();
    }
    let first = &items[..MOST_LINES - 2];
    let gap = format!("… {} more", items.len() - first.len() - 1);
    first.iter().copied().map(&line).chain([gap, line(items[items.len() - 1])]).collect()
}
