//! What an editor asks about a text: its faults, and what stands at each place.
//!
//! Places are offsets in bytes. Nothing here evaluates anything.

mod completions;
mod descriptions;
mod findings;
mod words;

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

pub use descriptions::Description;
pub use findings::Finding;
pub use words::Class;
use words::Word;

use super::{Control, Diagnostic, Options, Session, Text};
use crate::check::{Meaning, Mention, Program, Scope};
use crate::input::{Source, Span};

/// A session for one text. The text is its first source, so a span in it is also its offsets.
pub struct Inspector(Session);

/// A checked text, which may have errors.
pub struct Insight {
    /// It has the text's definitions.
    session: Session,
    text: String,
    diagnostics: Vec<Diagnostic>,
    words: Vec<Word>,
    /// Those in the text itself, by their start and then by their iteration.
    mentions: Vec<Mention>,
    definitions: HashMap<Meaning, Span>,
    /// The text's statements that have come through the checker, in order.
    sound: Vec<Span>,
}

/// A stretch of the text, or of a file that it names.
pub struct Spot {
    pub range: Range<usize>,
    /// `None` for the text itself.
    pub file: Option<NamedFile>,
}

/// A file that `use` or `from` has read.
pub struct NamedFile(Arc<Source>);

impl NamedFile {
    pub fn path(&self) -> &Path {
        self.0.origin.as_deref().unwrap_or(Path::new(&self.0.name))
    }

    pub fn text(&self) -> &str {
        &self.0.text
    }
}

impl Inspector {
    pub fn new(options: Options) -> Inspector {
        let mut session = Session::new(options);
        session.state.scope = Scope::noting_mentions();
        Inspector(session)
    }

    /// A stop counts even if it comes before [`Inspector::inspect`] starts.
    pub fn control(&self) -> Control {
        self.0.control()
    }

    pub fn inspect(self, text: Text) -> Insight {
        let (Inspector(mut session), content) = (self, text.content.clone());
        let (draft, diagnostics) = session.extended_unless_stopped(text, true);
        session.state = draft.map(|(state, _)| state).unwrap_or_default();
        let mut mentions = session.state.scope.mentions.take().unwrap_or_default();
        let mut definitions = HashMap::default();
        for mention in &mentions {
            definitions.entry(mention.meaning).or_insert(mention.span);
        }
        mentions.retain(|mention| mention.span.start < content.len());
        mentions.sort_by_key(|mention| mention.span.start);
        let statements = session.state.scope.program.statements.iter().map(|each| each.span);
        let sound = statements.filter(|span| span.start < content.len()).collect();
        let words = words::split(&content);
        Insight { session, text: content, diagnostics, words, mentions, definitions, sound }
    }
}

impl Insight {
    /// Where the name at `offset` is defined. A name in a family may have several such places.
    pub fn definitions(&self, offset: usize) -> Vec<Spot> {
        let meanings = self.word_at(offset).map(|word| self.meanings(word)).unwrap_or_default();
        let spans = meanings.iter().filter_map(|meaning| self.definitions.get(meaning));
        let mut seen = HashSet::default();
        spans.filter(|span| seen.insert(span.start)).map(|&span| self.spot(span)).collect()
    }

    /// What a word stands for in each of its iterations, with no repeats.
    fn meanings(&self, word: &Word) -> Vec<Meaning> {
        let mut seen = HashSet::default();
        let meanings = self.mentions_of(word).iter().map(|mention| mention.meaning);
        let meanings: Vec<_> = meanings.filter(|meaning| seen.insert(*meaning)).collect();
        if meanings.is_empty() { self.guess(word).into_iter().collect() } else { meanings }
    }

    fn mentions_of(&self, word: &Word) -> &[Mention] {
        let before = |end| self.mentions.partition_point(|mention| mention.span.start < end);
        &self.mentions[before(word.range.start)..before(word.range.start + 1)]
    }

    /// The value, or else the set, that is called `name` at the end of the text.
    fn named(&self, name: &str) -> Option<Meaning> {
        let scope = &self.session.state.scope;
        scope.value(name).map(Meaning::Value).or_else(|| scope.set(name).map(Meaning::Set))
    }

    fn program(&self) -> &Program {
        &self.session.state.scope.program
    }

    fn is_own(&self, span: Span) -> bool {
        span.start <= self.text.len()
    }

    fn spot(&self, span: Span) -> Spot {
        let source = self.session.control.sources().containing(span);
        let range = span.start - source.base..span.end - source.base;
        Spot { range, file: (!self.is_own(span)).then_some(NamedFile(source)) }
    }
}
