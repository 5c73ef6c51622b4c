//! Calls that build a matrix, such as `matrix(QQ, 2, [1, 2, 3, 4])`.

use super::lists::{Breaks, Parser, closer};
use super::scanner::Scanner;
use crate::formats::reader::{Outcome, Shape, is_natural};
use crate::input::{RawRow, count};

const CALLS: &str = "Mat matrix Matrix array np.array numpy.array np.matrix vector Vector Vecsmall \
    fmpz_mat fmpq_mat MutableDenseMatrix ImmutableMatrix";

/// The integers and the rationals, as Sage, Nemo and Julia name them.
const RINGS: &str = "ZZ QQ Int Int64 Int128 BigInt";

/// The same in Magma, and in Sage too.
const RING_CALLS: &str = "Integers IntegerRing Rationals RationalField";

fn is_among(names: &str, token: &str) -> bool {
    names.split(' ').any(|name| name == token)
}

pub(super) fn at_call(scanner: &Scanner) -> bool {
    is_among(CALLS, scanner.token) && (scanner.touches("(") || scanner.touches(" {"))
}

/// Passes the `ZZ` of `ZZ[1 2; 3 4]` or the `Rational{Int}` of Julia, and says whether it is there.
pub(super) fn skip_type(scanner: &mut Scanner) -> bool {
    let tokens = match scanner.token {
        "Rational" if scanner.touches("{") => 4,
        name => usize::from(is_among(RINGS, name) && scanner.touches("[")),
    };
    for _ in 0..tokens {
        scanner.take();
    }
    tokens > 0
}

pub(super) fn is_call_name(token: &str) -> bool {
    is_among(CALLS, token)
}

impl Parser<'_, '_> {
    /// `is_magma` says that the call is assigned with `:=`.
    pub(super) fn call(&mut self, is_magma: bool) -> Outcome<()> {
        let name = self.scanner.take();
        // Macaulay2 needs no round brackets.
        if self.scanner.token == "{" {
            return self.nested();
        }
        self.expect("(")?;
        let ring = self.ring()?;
        if closer(self.scanner.token).is_some() {
            self.lists()?;
        } else if name == "Mat" {
            let mut row = RawRow::zeros(0, self.reader.source.span_of(self.scanner.token));
            self.entry(&mut row)?;
            self.reader.finish(row, &mut self.matrix.rows)?;
        } else if is_natural(self.scanner.token) {
            let request = self.reader.request;
            let counts_rows = if request.says(&["sage", "py"]) || name == "matrix" {
                Some(true)
            } else if request.says(&["magma", "mag", "m"]) || is_magma {
                Some(false)
            } else {
                is_among(RINGS, ring).then_some(true)
            };
            self.shaped(counts_rows)?;
        } else {
            return self.unexpected("a list of rows, over the integers or the rationals");
        }
        self.options()?;
        self.expect(")")
    }

    fn ring(&mut self) -> Outcome<&'static str> {
        let token = self.scanner.token;
        let Some(ring) = RINGS.split(' ').chain(RING_CALLS.split(' ')).find(|it| *it == token)
        else {
            return Ok("");
        };
        self.scanner.take();
        if is_among(RING_CALLS, ring) {
            self.expect("(")?;
            self.expect(")")?;
        }
        self.expect(",").map(|()| ring)
    }

    /// One list, or one for each row as in Maxima.
    fn lists(&mut self) -> Outcome<()> {
        if self.is_nested() {
            return self.nested();
        }
        self.flat(Breaks::Bare)?;
        while !self.matrix.rows.is_empty() && self.scanner.skip(",") {
            if closer(self.scanner.token).is_none() {
                break;
            }
            self.row()?;
        }
        Ok(())
    }

    /// NumPy's `dtype=…` and `shape=(…)`, and Sage's `sparse=…`.
    fn options(&mut self) -> Outcome<()> {
        loop {
            self.scanner.skip(",");
            let token = self.scanner.token;
            if token.starts_with("dtype=") || token.starts_with("sparse=") {
                self.scanner.take();
            } else if self.scanner.skip("shape=") {
                self.expect("(")?;
                let shape = self.sizes()?;
                self.matrix.declared_width = Some((shape.width, shape.span));
                self.expect(")")?;
            } else {
                return Ok(());
            }
        }
    }

    /// `2, 3`.
    fn sizes(&mut self) -> Outcome<Shape> {
        let height = self.scanner.take();
        self.expect(",")?;
        self.reader.shape(height, self.scanner.take())
    }

    /// `2, 3, […]`, where a matrix of no rows needs no list, or `2, […]`. That one size counts the
    /// rows in Sage and the columns in Magma.
    fn shaped(&mut self, counts_rows: Option<bool>) -> Outcome<()> {
        let mut ahead = self.scanner.clone();
        let size = ahead.take();
        let shape = if ahead.skip(",") && is_natural(ahead.token) {
            self.sizes()?
        } else {
            self.scanner = ahead;
            self.scanner.skip("\\");
            self.shape_from(size, counts_rows)?
        };
        self.matrix.declared_width = Some((shape.width, shape.span));
        if !self.scanner.skip(",") && shape.height == 0 {
            return Ok(());
        }
        // Magma marks a list of small integers so.
        self.scanner.skip("\\");
        if self.scanner.token == "{" {
            let help = "save the entries as a list, such as `A.list()`, or in Matrix Market format";
            return Err(self.reader.fault(self.scanner.token, "a dictionary cannot be read", help));
        }
        if self.is_nested() {
            self.nested()?;
        } else {
            self.cut(shape)?;
        }
        if self.matrix.rows.len() == shape.height {
            return Ok(());
        }
        let (promised, found) = (count(shape.height, "row"), self.matrix.rows.len());
        let problem = format!("this promises {promised}, but the list has {found}");
        Err(self.reader.fault_at(shape.span, &problem, "correct the sizes"))
    }

    /// The shape of the list that opens here, of which `size` gives one side.
    fn shape_from(&self, size: &str, counts_rows: Option<bool>) -> Outcome<Shape> {
        let (mut ahead, mut depth, mut items) = (self.scanner.clone(), 0usize, 0);
        let mut starts_item = true;
        while !ahead.token.is_empty() {
            let token = ahead.take();
            let is_closer = matches!(token, "]" | ")" | "}");
            items += usize::from(depth == 1 && starts_item && !is_closer);
            starts_item = depth == 0 || (depth == 1 && token == ",");
            depth = (depth + usize::from(closer(token).is_some())).saturating_sub(is_closer.into());
            if depth == 0 {
                break;
            }
        }
        let (given, span) =
            (self.reader.natural(size, "a size")?, self.reader.source.span_of(size));
        let other = items / given.max(1);
        let problem = match counts_rows {
            _ if self.is_nested() || given * other != items => {
                "this size does not divide a flat list"
            }
            Some(false) => return self.reader.allowed(other, given, span),
            None if given != other => "this counts the rows in Sage, and the columns in Magma",
            _ => return self.reader.allowed(given, other, span),
        };
        Err(self.reader.fault(size, problem, "give both sizes: the rows, then the columns"))
    }

    /// Reads a flat list as rows of this width.
    fn cut(&mut self, shape: Shape) -> Outcome<()> {
        let (opener, close) = self.open()?;
        while !self.scanner.skip(close) {
            let mut row = RawRow::zeros(0, shape.span);
            for _ in 0..shape.width.max(1) {
                self.require_more(opener, close)?;
                self.entry(&mut row)?;
                self.scanner.skip(",");
            }
            self.reader.finish(row, &mut self.matrix.rows)?;
        }
        Ok(())
    }
}
