//! Named sets of columns, and sorted lists of them.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;
use std::sync::atomic::{self, AtomicUsize};

use num_rational::BigRational;

use super::{Error, Form, Result, Rows};

/// A named set of columns, with a dot product: the usual one, or [another](IndexSet::with_gram).
///
/// Each call of a constructor makes a new set, disjoint from all others whatever its name; a
/// clone is the same set. Sets are ordered by creation, and a linkage keeps its columns in that
/// order.
///
/// ```
/// use linkages::IndexSet;
///
/// let s = IndexSet::new("S", 2);
/// let q = IndexSet::with_columns("Q", ["x", "y"]);
/// assert!(s < q);
/// assert_eq!(q.column_names().collect::<Vec<_>>(), ["Q.x", "Q.y"]);
/// ```
#[derive(Clone)]
pub struct IndexSet {
    serial: usize,
    size: usize,
    traits: Arc<Traits>,
}

#[derive(Clone)]
struct Traits {
    name: String,
    /// Empty when the columns are numbered.
    columns: Vec<String>,
    /// `None` for the usual form.
    form: Option<Form>,
}

impl IndexSet {
    /// A set of `size` columns, numbered from 1.
    pub fn new(name: impl Into<String>, size: usize) -> IndexSet {
        IndexSet::create(name.into(), size, Vec::new())
    }

    /// A set whose columns have names.
    pub fn with_columns(
        name: impl Into<String>,
        columns: impl IntoIterator<Item = impl Into<String>>,
    ) -> IndexSet {
        let columns: Vec<String> = columns.into_iter().map(Into::into).collect();
        IndexSet::create(name.into(), columns.len(), columns)
    }

    fn create(name: String, size: usize, columns: Vec<String>) -> IndexSet {
        let traits = Arc::new(Traits { name, columns, form: None });
        IndexSet { serial: next_serial(), size, traits }
    }

    /// A new set with this one's name and columns, and the dot product x·G·yᵀ, where G has these
    /// `rows`. Duals, lengths and all that rests on them use it.
    ///
    /// # Errors
    /// [`Error::BadForm`] unless G is symmetric, invertible and of the set's size.
    ///
    /// ```
    /// use linkages::{BigInt, IndexSet};
    ///
    /// let gram = |rows: [[i32; 2]; 2]| rows.map(|row| row.map(BigInt::from));
    /// let hexagonal = IndexSet::new("X", 2).with_gram(gram([[2, -1], [-1, 2]]))?;
    /// assert!(hexagonal.gram().is_some());
    /// assert!(IndexSet::new("X", 2).with_gram(gram([[1, 2], [2, 4]])).is_err());
    /// # Ok::<(), linkages::Error>(())
    /// ```
    pub fn with_gram(
        self,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<BigRational>>>,
    ) -> Result<IndexSet> {
        let rows = rows.into_iter().map(|row| row.into_iter().map(Into::into));
        let rows = Rows::new(std::slice::from_ref(&self), rows).map_err(|error| match error {
            Error::SizeMismatch { found, .. } => self.misfit(found),
            other => other,
        })?;
        self.twin().with_form(Form::dense(rows.sparse())?)
    }

    /// [`IndexSet::with_gram`] for a diagonal matrix: the columns are orthogonal, and have these
    /// squared lengths.
    ///
    /// # Errors
    /// [`Error::BadForm`] unless there is one nonzero number for each column.
    pub fn with_diagonal_gram(
        self,
        diagonal: impl IntoIterator<Item = impl Into<BigRational>>,
    ) -> Result<IndexSet> {
        self.twin().with_form(Form::diagonal(diagonal.into_iter().map(Into::into).collect())?)
    }

    /// This set with `form`, in the same place in the order.
    pub(crate) fn with_form(&self, form: Form) -> Result<IndexSet> {
        if form.size() != self.size {
            return Err(self.misfit(form.size()));
        }
        let form = (!form.is_usual()).then_some(form);
        let traits = Arc::new(Traits { form, ..Traits::clone(&self.traits) });
        Ok(IndexSet { traits, ..*self })
    }

    fn misfit(&self, found: usize) -> Error {
        Error::BadForm {
            message: format!("the Gram matrix has size {found}, but {self} has size {}", self.size),
            help: "give one row and one column for each column of the set".into(),
        }
    }

    /// A new set, last in the order, with the same name, columns and form.
    pub(crate) fn twin(&self) -> IndexSet {
        IndexSet { serial: next_serial(), ..self.clone() }
    }

    /// The rows of the Gram matrix; `None` for the usual dot product, however it was given.
    pub fn gram(&self) -> Option<Vec<Vec<BigRational>>> {
        self.form().map(|form| form.matrix().to_rationals())
    }

    /// `None` for the usual form.
    pub(crate) fn form(&self) -> Option<&Form> {
        self.traits.form.as_ref()
    }

    /// This numbered set with another size, in the same place in the order. Only a set with the
    /// usual form can change its size.
    pub(crate) fn resized(&self, size: usize) -> IndexSet {
        debug_assert!(size == self.size || self.form().is_none());
        IndexSet { size, ..self.clone() }
    }

    /// The set's name.
    pub fn name(&self) -> &str {
        &self.traits.name
    }

    /// The number of columns.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The columns' full names, such as `S.1` or `Q.x`.
    pub fn column_names(&self) -> impl Iterator<Item = String> {
        (0..self.size).map(|i| match self.traits.columns.get(i) {
            Some(column) => format!("{}.{column}", self.name()),
            None => format!("{}.{}", self.name(), i + 1),
        })
    }

    /// The columns' own names; empty when they are numbered.
    pub(crate) fn labels(&self) -> &[String] {
        &self.traits.columns
    }
}

/// A set that comes from another process keeps its identity and its place in the order.
#[cfg(feature = "python")]
impl IndexSet {
    /// The set's place in the order.
    pub(crate) fn serial(&self) -> usize {
        self.serial
    }

    /// The first of `count` places that no constructor will give out.
    pub(crate) fn reserve(count: usize) -> usize {
        CREATED.fetch_add(count, atomic::Ordering::Relaxed)
    }

    /// This set in a place that is reserved for it, or is an equal set's.
    pub(crate) fn at(self, serial: usize) -> IndexSet {
        IndexSet { serial, ..self }
    }
}

static CREATED: AtomicUsize = AtomicUsize::new(0);

fn next_serial() -> usize {
    CREATED.fetch_add(1, atomic::Ordering::Relaxed)
}

impl PartialEq for IndexSet {
    fn eq(&self, other: &IndexSet) -> bool {
        self.serial == other.serial
    }
}

impl Eq for IndexSet {}

impl Ord for IndexSet {
    fn cmp(&self, other: &IndexSet) -> Ordering {
        self.serial.cmp(&other.serial)
    }
}

impl PartialOrd for IndexSet {
    fn partial_cmp(&self, other: &IndexSet) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for IndexSet {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.serial.hash(state);
    }
}

impl fmt::Display for IndexSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Debug for IndexSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}({})", self.name(), self.size)
    }
}

/// The number of columns of all the sets.
pub(crate) fn width(sets: &[IndexSet]) -> usize {
    sets.iter().map(IndexSet::size).sum()
}

/// The sets of `a` that are in the sorted list `b`.
pub(crate) fn shared(a: &[IndexSet], b: &[IndexSet]) -> Vec<IndexSet> {
    a.iter().filter(|set| b.binary_search(set).is_ok()).cloned().collect()
}

/// The sets of `a` that are not in the sorted list `b`.
pub(crate) fn difference(a: &[IndexSet], b: &[IndexSet]) -> Vec<IndexSet> {
    a.iter().filter(|set| b.binary_search(set).is_err()).cloned().collect()
}

/// The sets of either list, sorted.
pub(crate) fn union(a: &[IndexSet], b: &[IndexSet]) -> Vec<IndexSet> {
    let mut all = [a, b].concat();
    all.sort();
    all.dedup();
    all
}

/// For each column of `to`, its number among the columns of `from`. Neither need be sorted.
pub(crate) fn column_picks(from: &[IndexSet], to: &[IndexSet]) -> Vec<Option<usize>> {
    let mut end = 0;
    let start = |set: &IndexSet| {
        end += set.size;
        (set.serial, end - set.size)
    };
    let mut starts: Vec<_> = from.iter().map(start).collect();
    starts.sort_unstable();
    let columns = |set: &IndexSet| {
        let found = starts.binary_search_by_key(&set.serial, |(serial, _)| *serial);
        let start = found.ok().map(|i| starts[i].1);
        (0..set.size).map(move |j| start.map(|start| start + j))
    };
    to.iter().flat_map(columns).collect()
}

/// The sets in order, provided that none is listed twice.
pub(super) fn sorted(sets: &[IndexSet]) -> Result<Vec<IndexSet>> {
    let mut sets = sets.to_vec();
    sets.sort();
    match sets.windows(2).find(|pair| pair[0] == pair[1]) {
        Some(pair) => Err(Error::RepeatedSet { set: pair[0].to_string() }),
        None => Ok(sets),
    }
}

/// The sets in order, provided that each is listed once and is in the sorted list `all`.
pub(super) fn sorted_among(sets: &[IndexSet], all: &[IndexSet]) -> Result<Vec<IndexSet>> {
    let strangers = difference(sets, all);
    if strangers.is_empty() {
        return sorted(sets);
    }
    let expected = format!("sets among {}", list(all));
    Err(Error::SetMismatch { expected, found: list(&strangers) })
}

/// Succeeds if the two sorted lists are equal.
pub(crate) fn require_same(expected: &[IndexSet], found: &[IndexSet]) -> Result<()> {
    if expected == found {
        return Ok(());
    }
    Err(Error::SetMismatch { expected: list(expected), found: list(found) })
}

/// The sets as `[S, P]`.
pub(crate) fn list(sets: &[IndexSet]) -> String {
    format!("[{}]", sets.iter().map(IndexSet::name).collect::<Vec<_>>().join(", "))
}
