//! Diagnostics for a terminal, drawn by miette from a short excerpt of each source.

use std::collections::{BTreeMap, HashMap};
use std::fmt::{self, Display};

use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError, MietteSpanContents,
    SourceCode, SourceSpan, SpanContents,
};

use crate::input::{Code, Diagnostic, Label, Severity, Source, Sources};

const MOST_LABELS: usize = 16;
/// A line longer than this many bytes is cut down to the parts near its labels.
const LONGEST_LINE: usize = 200;
/// The bytes shown on each side of a label in such a line, and of a long label.
const AROUND: usize = 30;

/// At least one.
pub(crate) fn parts(diagnostic: &Diagnostic, sources: &Sources) -> Vec<Part> {
    let (shown, hidden) = diagnostic.labels.split_at(diagnostic.labels.len().min(MOST_LABELS));
    let same_source =
        |a: &Label, b: &Label| sources.containing(a.span).base == sources.containing(b.span).base;
    let excerpts = shown
        .chunk_by(same_source)
        .map(|labels| Excerpt::new(&sources.containing(labels[0].span), labels));
    let Diagnostic { code, severity, ref message, .. } = *diagnostic;
    let part = |excerpt| Part { code, severity, message: message.clone(), excerpt, help: None };
    let mut parts: Vec<_> = excerpts.map(Some).map(part).collect();
    let mut help = diagnostic.help.clone();
    if !hidden.is_empty() {
        help += &format!("\n{} more places are not shown; --format json lists them", hidden.len());
    }
    let last = parts.pop().unwrap_or_else(|| part(None));
    parts.push(Part { help: Some(help), ..last });
    parts
}

pub(crate) fn render(parts: &[Part], colour: bool) -> String {
    let theme = if colour { GraphicalTheme::unicode() } else { GraphicalTheme::unicode_nocolor() };
    let handler = GraphicalReportHandler::new_themed(theme)
        .with_width(100)
        .with_break_words(false)
        .with_word_splitter(textwrap::WordSplitter::NoHyphenation)
        .with_word_separator(textwrap::WordSeparator::AsciiSpace);
    let mut text = String::new();
    for (i, part) in parts.iter().enumerate() {
        let mut drawn = String::new();
        // Writing to a string does not fail.
        let _ = handler.render_report(&mut drawn, part);
        // miette draws one source at a time, each under the heading, which is wanted only once.
        text.extend(drawn.split_inclusive('\n').skip_while(|line| i > 0 && !line.contains('╭')));
    }
    text
}

/// What a diagnostic shows of one source.
#[derive(Debug)]
pub(crate) struct Part {
    code: Code,
    severity: Severity,
    message: String,
    excerpt: Option<Excerpt>,
    help: Option<String>,
}

impl Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Part {}

impl miette::Diagnostic for Part {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.code.name()))
    }

    fn severity(&self) -> Option<miette::Severity> {
        Some(match self.severity {
            Severity::Error => miette::Severity::Error,
            Severity::Warning => miette::Severity::Warning,
            Severity::Advice => miette::Severity::Advice,
        })
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.help.as_ref()?))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self.excerpt.as_ref()?)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.excerpt.as_ref()?.labels.iter().cloned()))
    }
}

/// The labelled lines of a source and their neighbours, with the lines between them left empty.
#[derive(Debug, Default)]
struct Excerpt {
    name: String,
    text: String,
    lines_before: usize,
    labels: Vec<LabeledSpan>,
    /// The true column of each label, by its offset in `text`.
    columns: HashMap<usize, usize>,
}

impl Excerpt {
    fn new(source: &Source, labels: &[Label]) -> Excerpt {
        let mut by_line: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (i, label) in labels.iter().enumerate() {
            let (line, _) = source.position(label.span.start);
            by_line.entry(line).or_default().push(i);
            by_line.entry(line + 1).or_default();
            by_line.entry((line - 1).max(1)).or_default();
        }
        let first = by_line.keys().next().copied().unwrap_or(1);
        let (name, lines_before) = (source.name.clone(), first - 1);
        let mut excerpt = Excerpt { name, lines_before, ..Excerpt::default() };
        let mut previous = first;
        for (number, indices) in by_line {
            let Some(line) = source.line(number) else { break };
            if line.is_empty() && indices.is_empty() && source.line(number + 1).is_none() {
                break;
            }
            excerpt.text.push_str(&"\n".repeat(number - previous));
            previous = number;
            let start = source.span_of(line).start;
            let within = |offset: usize| (offset - start).min(line.len());
            let ends: Vec<_> = indices
                .iter()
                .flat_map(|&i| [labels[i].span.start, labels[i].span.end])
                .map(within)
                .collect();
            let moved = excerpt.push_line(line, &ends);
            for (&i, ends) in indices.iter().zip(moved.chunks(2)) {
                let span = SourceSpan::from(ends[0]..ends[1]);
                let label = if i == 0 {
                    LabeledSpan::new_primary_with_span
                } else {
                    LabeledSpan::new_with_span
                };
                excerpt.labels.push(label(Some(labels[i].text.clone()), span));
                excerpt.columns.insert(ends[0], source.position(labels[i].span.start).1 - 1);
            }
        }
        excerpt.text.push('\n');
        excerpt
    }

    /// Appends the parts of `line` near `marks`, and returns where the marks have moved to.
    fn push_line(&mut self, line: &str, marks: &[usize]) -> Vec<usize> {
        let reach = if line.len() <= LONGEST_LINE { LONGEST_LINE } else { AROUND };
        let mut windows: Vec<_> =
            marks.iter().map(|&mark| (mark.saturating_sub(reach), mark + reach)).collect();
        windows.extend(marks.is_empty().then_some((0, 3 * reach)));
        windows.sort_unstable();
        let boundary = |offset: usize| {
            (offset..line.len()).find(|&i| line.is_char_boundary(i)).unwrap_or(line.len())
        };
        let (mut moved, mut done) = (HashMap::new(), 0);
        for (start, end) in windows {
            let (start, end) = (boundary(start).max(done), boundary(end));
            self.text.extend((start > done).then_some('…'));
            for (offset, c) in line[start..end].char_indices() {
                moved.insert(start + offset, self.text.len());
                // A control character in a user's file must not reach the terminal.
                self.text.push(if c.is_control() && c != '\t' { '\u{FFFD}' } else { c });
            }
            done = end;
        }
        let end = self.text.len();
        self.text.extend((done < line.len()).then_some('…'));
        marks.iter().map(|mark| moved.get(mark).copied().unwrap_or(end)).collect()
    }
}

impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        before: usize,
        after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let part = self.text.read_span(span, before, after)?;
        let column = self
            .columns
            .get(&span.offset())
            .copied()
            .filter(|_| before == 0)
            .unwrap_or(part.column());
        let line = part.line() + self.lines_before;
        Ok(Box::new(MietteSpanContents::new_named(
            self.name.clone(),
            part.data(),
            *part.span(),
            line,
            column,
            part.line_count(),
        )))
    }
}
