//! The formatter. It works on tokens, so every comment stays, and so do the author's line breaks.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::matrix::{Piece, pieces};
use super::spelling::OPERATOR_WORDS;
use super::tokens::{Kind, Token, scan};
use super::{Alphabet, Operator};
use crate::input::is_blank;
use crate::linkage::WIDEST_MARGIN;

/// A matrix written on one line stays so up to this length.
const LONGEST_INLINE: usize = 60;
const INDENT: usize = 4;

/// Lays out a program that has no syntax errors, respelling its operators if `alphabet` is given.
pub(crate) fn format(text: &str, alphabet: Option<Alphabet>) -> String {
    format_with(text, alphabet, &[])
}

/// `inclusions` has the gaps between linkages that are compared, in order. In Unicode a `<=` there
/// is `⊆`, and any other is `≤`.
pub(crate) fn format_with(
    text: &str,
    alphabet: Option<Alphabet>,
    inclusions: &[Range<usize>],
) -> String {
    let mut formatter = Formatter { alphabet, inclusions, ..Formatter::default() };
    let tokens: Vec<_> = scan(text).collect();
    // For each token, whether the next one that is not a comment starts a statement.
    let mut opens = vec![true; tokens.len() + 1];
    for (i, token) in tokens.iter().enumerate().rev() {
        opens[i] =
            if token.kind == Kind::Comment { opens[i + 1] } else { token.kind == Kind::Keyword };
    }
    for (token, opens_statement) in tokens.iter().zip(opens) {
        formatter.token(token, opens_statement);
    }
    formatter.finish()
}

#[derive(Default)]
struct Line {
    code: String,
    width: usize,
    comment: Option<String>,
}

#[derive(Default)]
struct Formatter<'a> {
    alphabet: Option<Alphabet>,
    inclusions: &'a [Range<usize>],
    done: Vec<Line>,
    line: Line,
    /// For each open bracket, where a continued line starts, and whether it is square.
    margins: Vec<(usize, bool)>,
    /// The last token, and the one before it.
    previous: [&'a str; 2],
    /// Whether the previous token ends an operand, so that an operator comes next.
    after_operand: bool,
    /// Whether the previous token takes the next without a space.
    glued: bool,
    /// Whether the next braces hold edges.
    in_graph: bool,
}

impl<'a> Formatter<'a> {
    fn token(&mut self, token: &Token<'a>, opens_statement: bool) {
        if token.text == ";" {
            return;
        }
        let is_comment = token.kind == Kind::Comment;
        if token.breaks > 0 || self.line.comment.is_some() || (opens_statement && !is_comment) {
            self.end_line();
            if token.breaks > 1 && !self.done.is_empty() {
                self.done.push(Line::default());
            }
            let closes = usize::from(token.kind == Kind::Close && self.line_is_hanging());
            let margin = self.margins.iter().rev().nth(closes).map_or(INDENT, |open| open.0);
            self.indent(if opens_statement { 0 } else { margin });
        }
        if is_comment {
            self.line.comment = Some(token.text.trim_end().to_owned());
            return;
        }
        let spelling = self.spelling(token);
        if self.has_code() && !self.glued && !self.attaches(token) {
            self.write(" ");
        }
        match token.kind {
            Kind::Block if self.in_graph || matches!(self.previous[0], "=" | "with") => {
                self.words(&token.text[1..token.text.len() - 1])
            }
            Kind::Block => self.matrix(&token.text[1..token.text.len() - 1]),
            _ => self.write(&spelling),
        }
        self.advance(token);
    }

    /// Whether the innermost bracket was opened too far right to align under.
    fn line_is_hanging(&self) -> bool {
        self.margins.last().is_some_and(|(margin, _)| *margin <= 2 * INDENT)
    }

    fn attaches(&self, token: &Token) -> bool {
        match token.text {
            "," | ":" | ")" | "]" | "^" | "ᵈ" | "/" | ".." => true,
            "[" | "(" => self.after_operand,
            _ => false,
        }
    }

    fn advance(&mut self, token: &Token<'a>) {
        const PREFIXES: [&str; 11] = ["-", "−", "↔", "<->", "⇌", "<=>", "+", "⊕", "++", "∩", "&"];
        let is_prefix = !self.after_operand && PREFIXES.contains(&token.text);
        self.glued =
            is_prefix || token.kind == Kind::Open || matches!(token.text, "^" | "/" | "..");
        let is_operator = |word| word == "gram" || OPERATOR_WORDS.contains(&word);
        self.after_operand = match token.kind {
            Kind::Word if token.text == "not" => false,
            Kind::Word => {
                !(self.after_operand && is_operator(token.text)) || token.text == "transposed"
            }
            Kind::Symbol => matches!(token.text, "ᵈ" | "⊥" | "⟂"),
            kind => !matches!(kind, Kind::Open | Kind::Keyword),
        };
        match token.text {
            "coboundary" => self.in_graph = true,
            "(" | "[" => {
                let fits = self.line.width <= WIDEST_MARGIN;
                let margin = if fits { self.line.width } else { 2 * INDENT };
                self.margins.push((margin, token.text == "["));
            }
            ")" | "]" => drop(self.margins.pop()),
            _ => self.in_graph &= !matches!(token.kind, Kind::Block | Kind::String),
        }
        self.previous = [token.text, self.previous[0]];
    }

    fn spelling(&mut self, token: &Token) -> String {
        let text = token.text;
        match self.alphabet {
            _ if token.kind == Kind::Word && text.contains('{') => self.with_indices(text),
            Some(Alphabet::Ascii) if token.kind != Kind::String => {
                let operator = Operator::ALL.into_iter().find(|operator| operator.unicode == text);
                match text {
                    "ᵈ" => "^d".into(),
                    "⟂" => "perp".into(),
                    "≤" => "<=".into(),
                    "≥" => ">=".into(),
                    "=\u{338}" => "!=".into(),
                    _ => operator.map_or_else(|| self.plain(text), |o| o.ascii.into()),
                }
            }
            Some(Alphabet::Unicode) => {
                let is_operator = match text {
                    "perp" | "d" => self.previous[0] == "^",
                    "in" => self.after_operand && self.previous[1] != "for",
                    "->" => !self.margins.last().is_some_and(|(_, is_square)| *is_square),
                    _ => token.kind == Kind::Symbol || self.after_operand,
                };
                if text == "d" && is_operator && self.line.code.ends_with('^') {
                    self.line.code.pop();
                    self.line.width -= 1;
                    return "ᵈ".into();
                }
                let next = self.inclusions.partition_point(|gap| gap.end <= token.start);
                let is_inclusion =
                    self.inclusions.get(next).is_some_and(|gap| gap.start <= token.start);
                if matches!(text, "<=" | ">=") && !is_inclusion {
                    return if text == "<=" { "≤" } else { "≥" }.into();
                }
                let operator = Operator::ALL.into_iter().find(|o| is_operator && o.ascii == text);
                operator.map_or(text, |operator| operator.unicode).into()
            }
            _ => text.into(),
        }
    }

    /// `S_{i + 1, j}`.
    fn with_indices(&self, name: &str) -> String {
        let parts =
            name.split_once('{').and_then(|(stem, rest)| Some((stem, rest.rsplit_once('}')?)));
        let Some((stem, (indices, suffix))) = parts else { return name.into() };
        format!("{}{{{}}}{}", self.plain(stem), self.formula(indices), self.plain(suffix))
    }

    /// A formula inside braces. One that takes several lines stays as it is.
    fn formula(&self, text: &str) -> String {
        if text.contains(['\n', '\r']) {
            text.into()
        } else {
            format(text, self.alphabet).trim().into()
        }
    }

    /// Names and numbers with the ASCII prime, minus and arrow, if ASCII is asked for.
    fn plain(&self, text: &str) -> String {
        if self.alphabet != Some(Alphabet::Ascii) {
            return text.into();
        }
        text.replace(['′', '’'], "'").replace('−', "-").replace('→', "->")
    }

    fn matrix(&mut self, body: &str) {
        #[derive(Default)]
        struct Row<'t> {
            cells: Vec<String>,
            family: String,
            comment: Option<&'t str>,
        }
        let (mut rows, mut row) = (Vec::new(), Row::default());
        let (mut row_ended, mut has_break) = (false, false);
        for piece in pieces(body) {
            match piece {
                Piece::Entry(text) | Piece::Bar(text) => {
                    rows.extend(std::mem::take(&mut row_ended).then(|| std::mem::take(&mut row)));
                    row.cells.push(if text.starts_with(['(', '[']) {
                        self.formula(text)
                    } else {
                        self.plain(text)
                    });
                }
                Piece::Family(text) => {
                    // The clauses are laid out after an operand, as they are in a statement.
                    row.family = self.formula(&format!("0 {text}"))[1..].to_owned();
                    row_ended = true;
                }
                Piece::Comment(text) => row.comment = Some(text),
                Piece::Semicolon => row_ended = true,
                Piece::LineBreak => {
                    rows.push(std::mem::take(&mut row));
                    (row_ended, has_break) = (false, true);
                }
            }
        }
        rows.push(row);
        rows.retain(|row| !row.cells.is_empty() || !row.family.is_empty() || row.comment.is_some());
        let inline: Vec<_> = rows.iter().map(|row| row.cells.join(" ") + &row.family).collect();
        if let Some(inline) = (!has_break).then(|| inline.join("; "))
            && inline.chars().count() <= LONGEST_INLINE
            && !inline.contains(['\n', '\r'])
        {
            return self.braces(vec![(inline, None)], " ");
        }
        let table: Vec<_> = rows.iter_mut().map(|row| std::mem::take(&mut row.cells)).collect();
        let lines = aligned(&table).into_iter().zip(rows);
        self.braces(lines.map(|(line, row)| (line + &row.family, row.comment)).collect(), " ");
    }

    /// Column names or edges: the spacing is tidied, and the lines stay.
    fn words(&mut self, body: &str) {
        let line = |line| {
            let (code, comment) =
                str::split_at(line, str::find(line, '#').unwrap_or(str::len(line)));
            let comment = Some(comment).filter(|comment| !comment.is_empty());
            if code.contains('"') {
                return (code.trim_matches(is_blank).to_owned(), comment);
            }
            let code = self.plain(code).replace("->", " -> ").replace('→', " → ");
            let code = code.replace(',', ", ").replace(';', "; ");
            let code = code.split(is_blank).filter(|word| !word.is_empty()).collect::<Vec<_>>();
            let code = code.join(" ").replace(" ,", ",").replace(" ;", ";");
            (code, comment)
        };
        let lines = body.split(['\n', '\r']).map(line);
        self.braces(
            lines.filter(|(code, comment)| !code.is_empty() || comment.is_some()).collect(),
            "",
        );
    }

    fn braces(&mut self, lines: Vec<(String, Option<&str>)>, padding: &str) {
        if lines.iter().all(|(code, comment)| code.is_empty() && comment.is_none()) {
            return self.write("{}");
        }
        self.write("{");
        let margin = self.line.width + padding.len();
        let has_comments = lines.iter().any(|(_, comment)| comment.is_some());
        let has_family =
            lines.iter().any(|(code, _)| code.contains(" for ") && code.contains(" in "));
        let apart = has_comments || (lines.len() > 1 && (margin > WIDEST_MARGIN || has_family));
        for (i, (code, comment)) in lines.iter().enumerate() {
            if apart || i > 0 {
                self.end_line();
                self.indent(if apart { INDENT } else { margin });
            } else {
                self.write(padding);
            }
            self.write(code);
            self.line.comment = comment.map(|comment| comment.trim_end().to_owned());
        }
        if apart {
            self.end_line();
        } else {
            self.write(padding);
        }
        self.write("}");
    }

    fn has_code(&self) -> bool {
        !self.line.code.trim_end().is_empty()
    }

    fn indent(&mut self, margin: usize) {
        self.write(&" ".repeat(margin));
    }

    fn write(&mut self, text: &str) {
        self.line.code.push_str(text);
        self.line.width += text.width();
    }

    fn end_line(&mut self) {
        let has_content = self.has_code() || self.line.comment.is_some();
        let line = std::mem::take(&mut self.line);
        self.done.extend(has_content.then_some(line));
    }

    /// Joins the lines, with the comments after neighbouring lines of code in one column.
    fn finish(mut self) -> String {
        self.end_line();
        let trails = |line: &Line| line.comment.is_some() && !line.code.trim_end().is_empty();
        let mut text = String::new();
        for run in self.done.chunk_by(|a, b| trails(a) && trails(b)) {
            let column = run.iter().map(|line| line.width).filter(|width| *width < 100).max();
            for line in run {
                text.push_str(&line.code);
                if trails(line) {
                    text.push_str(&" ".repeat(column.unwrap_or(0).saturating_sub(line.width) + 2));
                }
                text.push_str(line.comment.as_deref().unwrap_or(""));
                text.push('\n');
            }
        }
        text
    }
}

/// Each row as a line, with the cells of a column aligned on the right.
fn aligned(table: &[Vec<impl AsRef<str>>]) -> Vec<String> {
    let length = |cell: &str| cell.chars().count();
    let mut widths = vec![0; table.iter().map(Vec::len).max().unwrap_or(0)];
    for row in table {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = length(cell.as_ref()).max(*width);
        }
    }
    let line = |row: &Vec<_>| {
        let mut line = String::new();
        for (i, (cell, width)) in row.iter().map(AsRef::as_ref).zip(&widths).enumerate() {
            line.extend(std::iter::repeat_n(' ', width - length(cell) + usize::from(i > 0)));
            line.push_str(cell);
        }
        line
    };
    table.iter().map(line).collect()
}
