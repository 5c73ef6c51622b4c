//! Turns a failed parse into a message in a user's words, recognising the likely mistakes.

use super::grammar::Rule;
use super::spelling::RESERVED;
use super::tokens::{Kind, Token, scan};
use super::{KEYWORDS, Operator};
use crate::input::{Code, Diagnostic, Source, Span, closest, excerpt, join_words, prefix};

const KEPT_HELP: &str = "name the sets that stay, without signs: `K ∘ S`, or `K × (S, P)`";

/// A statement that did not parse.
pub(super) struct Failure<'a> {
    source: &'a Source,
    tokens: Vec<Token<'a>>,
    /// The token at which parsing stopped; past the last if the statement ended too soon.
    at: usize,
    expected: Vec<Rule>,
}

/// The keyword that `word` is, or misspells.
pub(super) fn keyword_like(word: &str) -> Option<&'static str> {
    closest(word, KEYWORDS.into_iter())
}

fn error(message: impl Into<String>, help: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::Syntax, message, help)
}

fn closer(opener: &str) -> &'static str {
    match opener {
        "(" => ")",
        "[" => "]",
        _ => "}",
    }
}

impl<'a> Failure<'a> {
    pub fn new(
        source: &'a Source,
        text: &'a str,
        offset: usize,
        expected: Vec<Rule>,
    ) -> Failure<'a> {
        let mut tokens = Vec::new();
        for token in scan(text).filter(|token| token.kind != Kind::Comment) {
            if token.text.contains('{')
                && token.kind != Kind::String
                && token.start < offset
                && offset < token.end()
            {
                // The fault is among columns, edges or indices, so look inside the braces.
                let brace = prefix(token.text, |c| c != '{');
                let (start, text) = (token.start + brace, &token.text[brace..=brace]);
                tokens.push(Token { kind: Kind::Open, text, start, ..token });
                let inside =
                    scan(&token.text[brace + 1..]).filter(|inner| inner.kind != Kind::Comment);
                tokens.extend(inside.map(|t| Token { start: start + 1 + t.start, ..t }));
            } else {
                tokens.push(token);
            }
        }
        let at = tokens.partition_point(|token| token.end() <= offset);
        Failure { source, tokens, at, expected }
    }

    pub fn diagnostic(&self) -> Diagnostic {
        (self.foreign_symbol())
            .or_else(|| self.unbalanced())
            .or_else(|| self.missing_keyword())
            .or_else(|| self.misplaced())
            .unwrap_or_else(|| self.unexpected(self.general_help()))
    }

    fn found(&self) -> Option<&Token<'a>> {
        self.tokens.get(self.at)
    }

    /// The text of the token `back` places before the failure.
    fn before(&self, back: usize) -> &'a str {
        self.at.checked_sub(back).map_or("", |i| self.tokens[i].text)
    }

    fn after(&self, ahead: usize) -> &'a str {
        self.tokens.get(self.at + ahead).map_or("", |token| token.text)
    }

    fn expects(&self, rule: Rule) -> bool {
        self.expected.contains(&rule)
    }

    fn span(&self, token: &Token) -> Span {
        self.source.span_of(token.text)
    }

    /// A symbol from LaTeX, from another language, or that only looks like ours.
    fn foreign_symbol(&self) -> Option<Diagnostic> {
        let skip = usize::from(self.after(0) == "^" && self.after(1).starts_with('\\'));
        let token = self.tokens.get(self.at + skip)?;
        let lookalike = match token.text {
            "⟷" | "⇔" | "⬌" => Some(Operator::MATCHED),
            "⇋" | "⇄" | "⇆" => Some(Operator::SKEWED),
            "°" | "○" | "◦" | "·" | "o" => Some(Operator::RESTRICT),
            "x" | "X" | "✕" | "⨯" => Some(Operator::CONTRACT),
            "⊂" => Some(Operator::SUBSET),
            "⊃" => Some(Operator::SUPERSET),
            _ => None,
        };
        // A letter is taken for an operator only between two operands on one line.
        let infix = token.breaks == 0 && self.expects(Rule::times) && !self.after(1).is_empty();
        let lookalike = lookalike.filter(|_| token.kind == Kind::Symbol || infix);
        let latex = Operator::ALL.into_iter().find(|operator| operator.latex.contains(&token.text));
        let help = match (lookalike.or(latex), token.text) {
            (Some(Operator::PERP), _) => "write `K^⊥`, or `K^perp` in ASCII".to_owned(),
            (Some(Operator { unicode, ascii, .. }), _) => {
                format!("write `{unicode}`, or `{ascii}` in ASCII")
            }
            (_, "–" | "—") => "write `-` for a minus sign".to_owned(),
            (_, "“" | "”" | "'") if self.expects(Rule::string) => {
                "put the file's name in straight double quotes: from \"basis.txt\"".to_owned()
            }
            (_, "∪") => {
                "the sum of two linkages is `K + L`; several sets are `(S, P)`".to_owned()
            }
            (_, "%") if self.expects(Rule::modulo) => {
                "write `a mod b` for a remainder, and start a comment with `#`".to_owned()
            }
            (_, "%" | "/")
                if token.text == "%" || [self.before(1), self.after(1)].contains(&"/") =>
            {
                "start a comment with `#`; a quotient rounded down is `floor(a / b)`".to_owned()
            }
            (_, text) if text.starts_with(char::is_control) => {
                "remove this control character".to_owned()
            }
            (_, "\u{FFFD}") => {
                "save the file as UTF-8: this byte is in another encoding".to_owned()
            }
            _ => return None,
        };
        let message = format!("`{}` is not part of the language", excerpt(token.text, 30));
        let symbol = lookalike.or(latex).map(|operator| operator.unicode);
        let meant = symbol.or(matches!(token.text, "–" | "—").then_some("-"));
        let span = self.span(token);
        Some(error(message, help).label(span, "not understood").fix(span, meant))
    }

    /// A bracket that is never closed, or never opened.
    fn unbalanced(&self) -> Option<Diagnostic> {
        let mut open: Vec<(usize, &Token)> = Vec::new();
        let mut stray = None;
        for (i, token) in self.tokens.iter().enumerate() {
            match token.kind {
                Kind::Open => open.push((i, token)),
                Kind::Close if open.last().is_some_and(|(_, o)| closer(o.text) == token.text) => {
                    open.pop();
                }
                Kind::Close => {
                    stray = Some((i, token));
                    break;
                }
                _ => {}
            }
        }
        let Some((i, opener)) = open.into_iter().rfind(|(i, _)| *i <= self.at) else {
            let (_, token) = stray.filter(|(i, _)| *i == self.at)?;
            let help = "remove it, or add the opening bracket";
            let error = error(format!("this `{}` closes nothing", token.text), help);
            let error = error.fix(self.span(token), Some(""));
            return Some(error.label(self.span(token), "no bracket is open here"));
        };
        let close = closer(opener.text);
        let help = match close {
            "]" => "write `]` after the last set".to_owned(),
            "}" => "write `}` after the last entry".to_owned(),
            _ => format!("write `{close}` where the bracketed part ends"),
        };
        let error = error(format!("this `{}` is never closed", opener.text), help)
            .label(self.span(opener), "opened here");
        Some(match self.found().filter(|_| i < self.at) {
            Some(token) if token.kind == Kind::Close => {
                error.label(self.span(token), format!("expected `{close}`"))
            }
            Some(token) => error.label(self.span(token), format!("expected `{close}` before this")),
            None => error,
        })
    }

    fn missing_keyword(&self) -> Option<Diagnostic> {
        let first = self.found().filter(|_| self.at == 0 && !self.expects(Rule::claim))?;
        let rest = self.tokens[self.at + 1..].iter().take_while(|token| token.breaks == 0);
        let span = self.span(first).to(self.span(rest.clone().last().unwrap_or(first)));
        let line = excerpt(self.source.slice(span), 50);
        let file = rest.clone().find(|token| token.kind == Kind::String);
        if let ("import" | "include" | "load" | "read" | "require" | "source", Some(file)) =
            (first.text, file)
        {
            let help = format!("write `use {}`", excerpt(file.text, 60));
            let error = error(format!("`{}` is not a keyword", first.text), help);
            let error = error.fix(self.span(first), Some("use"));
            return Some(error.label(self.span(first), "a statement starts with a keyword"));
        }
        let is_claim =
            |token: &Token| ["==", "!=", "≠", "⊆", "⊇", "<=", ">="].contains(&token.text);
        let keyword = match keyword_like(first.text) {
            _ if self.after(1) == "=" => "let",
            _ if first.text == "for" => {
                let help = "put it after the statement: `let K_{i} = … for i in 1..n`";
                let error = error("a `for` repeats what stands in front of it", help);
                return Some(error.label(self.span(first), "nothing is in front of this"));
            }
            Some(keyword) => {
                let message = format!("`{}` is not a keyword", first.text);
                let error = error(message, format!("did you mean `{keyword}`?"));
                let error = error.fix(self.span(first), Some(keyword));
                return Some(error.label(self.span(first), "a statement starts with a keyword"));
            }
            None if rest.clone().any(is_claim) => "assert",
            None => "print",
        };
        let error = error("this statement has no keyword", format!("write `{keyword} {line}`"));
        let error = error.fix(Span::new(span.start, span.start), Some(format!("{keyword} ")));
        Some(error.label(span, format!("expected `{keyword}` in front of this")))
    }

    /// A token of the language in a place where a user often puts it by mistake.
    fn misplaced(&self) -> Option<Diagnostic> {
        let found = self.after(0);
        let is_relation = |text| ["==", "!=", "≠", "⊆", "⊇", "<=", ">=", "->", "→"].contains(&text);
        let wants_name = self.expects(Rule::name) || self.expects(Rule::set_name);
        let reserved = |word| KEYWORDS.contains(&word) || RESERVED.contains(&word);
        let replace =
            |help, text| Some(self.unexpected(help).fix(self.span(self.found()?), Some(text)));
        let insert = |help, text| {
            let end = self.span(&self.tokens[self.at.checked_sub(1)?]).end;
            Some(self.unexpected(help).fix(Span::new(end, end), Some(text)))
        };
        let help = match found {
            "=" if self.expects(Rule::equal) => {
                return replace("write `==` to compare; `=` only defines a name", "==");
            }
            "==" if self.expects(Rule::define) => {
                return replace("write a single `=` to define a name", "=");
            }
            ":" if self.expects(Rule::define) => "write a single `=` to define a name",
            "[" if self.before(2) == "let" => {
                "the sets go with the value, as in `let K = lattice[S, P] {…}`; \
                 an abstract linkage is `linkage K[S, P]`"
            }
            "[" if self.expects(Rule::table) => {
                "write the rows in braces, split by `;` or line breaks: {1 0; 0 1}"
            }
            "^" | "ᵈ" | "[" if !self.expects(Rule::dual) && self.expects(Rule::minor) => {
                "bracket the minor first, as in `(K ∘ S)^d`"
            }
            "div" => "a quotient rounded down is `floor(a / b)`",
            "transposed" => {
                "`transposed` goes straight after a matrix or a file; for the columns of rows B, \
                 write `rows[T] { (column(B, j)) for j in 1..n }`"
            }
            _ if found.starts_with('.') && found != ".." && self.expects(Rule::minor) => {
                "`∘` and `×` keep whole sets; `column(B, j)` gives one column, and \
                 `from \"file\" columns [\"x\"]` reads one by its header"
            }
            _ if self.before(1) == "]"
                && self.expects(Rule::times)
                && (matches!(found, "from" | "diagonal" | "sparse") || found.starts_with('{')) =>
            {
                "a matrix follows `lattice[…]`, `space[…]`, `rows[…]` or `map[X -> Y]`; edges follow \
                 `coboundary[…]`, and facets `boundary[C2 -> C1]`"
            }
            "for" if self.expects(Rule::close_round) => {
                "for many entries write a list, `[… for j in 1..n]`; for a sum, `+(… for i in 1..n)`"
            }
            "⊥" => "write `K^d` for the dual, or `K^⊥` (`K^perp`) for the complement",
            "-" | "−" if self.expects(Rule::kept) => "change the sign afterwards: `(K ∘ S)[-S]`",
            "*" if self.before(1) == "*" => "write `^` for a power: `2^k`",
            "*" if self.expects(Rule::close_square) => "a scale goes after a linkage: `K[2/3 * P]`",
            "," if self.tokens[0].text == "print" && self.expects(Rule::EOI) => {
                "give each its own `print`, or print numbers as a list: `print [a, b]`"
            }
            _ if self.expects(Rule::kw_in)
                || self.expects(Rule::dots) && !self.expects(Rule::close_square) =>
            {
                "write a range with both its ends, `for i in 1..n`, or a list: `for t in [2, 3]`"
            }
            _ if self.before(1) == "["
                && !RESERVED.contains(&self.before(2))
                && self.found()?.kind == Kind::Number =>
            {
                "square brackets hold sets; write `row(B, 1)` for a row, `entry(x, 1)` for an entry or a member, \
                 or `K_{1}` for a member of a family"
            }
            "\"" => "close the file's name with `\"` on the same line",
            _ if found.starts_with('{') && self.expects(Rule::subscripts) => {
                "an index goes straight after `_`, as in `K_{i}`; sets go in square brackets: `K[S, P]`"
            }
            _ if self.before(1) != "not"
                && RESERVED.contains(&self.before(1))
                && !self.expects(Rule::EOI) =>
            {
                "name the sets in square brackets first, as in `lattice[S, P] {…}` or `zero[S]`"
            }
            _ if is_relation(found) && !self.expects(Rule::equal) && self.expects(Rule::times) => {
                "compare two things at a time, each pair in an `assert` of its own"
            }
            _ if wants_name && reserved(found) => "this word is reserved: choose another name",
            _ if self.found()?.kind == Kind::Word && self.expects(Rule::times) => {
                if self.tokens[self.at - 1].kind == Kind::Number {
                    return insert("write `*` after a number: `2 * K`", " *");
                }
                "put an operator such as `↔` or `+` between the two"
            }
            _ if self.found()?.kind == Kind::Word && self.expects(Rule::comma) => {
                return insert("put a comma between the two", ",");
            }
            _ => return None,
        };
        Some(self.unexpected(help))
    }

    fn unexpected(&self, help: &str) -> Diagnostic {
        let mut wanted: Vec<_> = self.expected.iter().map(|&rule| self.describe(rule)).collect();
        wanted.sort_unstable_by_key(|words| (words.starts_with("the end"), *words));
        wanted.dedup();
        wanted.retain(|words| !words.is_empty());
        let wanted =
            if wanted.is_empty() { "something else".into() } else { join_words(wanted, "or") };
        match (self.found(), self.tokens.last()) {
            (Some(token), _) => {
                error(format!("expected {wanted}, found `{}`", excerpt(token.text, 30)), help)
                    .label(self.span(token), "not expected here")
            }
            (None, last) => {
                let error = error(format!("expected {wanted}, but the statement ends"), help);
                let span = last.map(|token| self.span(token)).unwrap_or_default();
                error.label(span, "more is needed after this")
            }
        }
    }

    /// What a rule matches, in a user's words.
    fn describe(&self, rule: Rule) -> &'static str {
        use Rule::*;
        let wants_operand = self.expects(group) || self.expects(composition) || self.expects(term);
        match rule {
            EOI => "the end of the statement",
            semicolon | sign | scale | before_times | kw_not | indexed | stem | suffix | family
            | range | kw_for | kw_if | gram | kw_gram | kw_use | kw_diagonal | kw_transposed
            | kw_sparse | kw_columns | kw_with | kw_degree | label | connective => "",
            string if wants_operand => "",
            kw_in => "`in`",
            dots => "`..`",
            table => "a matrix in `{ }` or `from`",
            name | number | callee | generator | constant_name | kw_coboundary | composer
            | open_round
                if wants_operand =>
            {
                "a value"
            }
            lone_name | claim | expression | term | literal | constant | coboundary
            | composition | group | call | callee | generator | constant_name | kw_coboundary
            | composer | map | kw_map | boundary | kw_boundary | degree | list | open_list
            | condition => "a value",
            name => "a name",
            number | line => "a number",
            set_name | signed_set | scaled_set | subscript | kept => "a set's name",
            word => "a name",
            edge => "an edge such as `a -> b`",
            set_list => "a list of sets such as `[S, P]`",
            matrix => "a matrix in `{ }`",
            string => "a name in double quotes",
            columns => "columns such as `{x, y}`",
            kw_from | file => "`from`",
            kw_line => "`line`",
            kw_format | format => "`format`",
            kw_space => "`space`",
            kw_lattice => "`lattice`",
            arrow if !self.expects(equal) => "`->`",
            times if !self.expects(matched) => "`*`",
            define => "`=`",
            comma => "`,`",
            colon => "`:`",
            open_round => "`(`",
            close_round => "`)`",
            close_square => "`]`",
            open_square if !self.expects(matched) => "`[`",
            open_brace => "`{`",
            close_brace => "`}`",
            _ => "an operator",
        }
    }

    fn general_help(&self) -> &'static str {
        if self.expects(Rule::string) && self.before(1) != "[" && self.before(1) != "," {
            return "put the name in double quotes: `from \"basis.txt\"`";
        }
        if self.expects(Rule::table) {
            return "write the rows in braces, as in `lattice[S] {1 0; 0 1}`, or `from \"file\"`";
        }
        let wants_set = [Rule::set_name, Rule::signed_set, Rule::scaled_set, Rule::subscript]
            .iter()
            .any(|&rule| self.expects(rule));
        if self.expects(Rule::close_square) || wants_set {
            let in_minor = !self.expects(Rule::close_square)
                && !self.expects(Rule::sign)
                && self.before(1) != "[";
            if in_minor {
                return KEPT_HELP;
            }
            return "list sets with commas; after a linkage, `[-P]`, `[2 * P]` and `[P -> Q]` work too";
        }
        match self.tokens.first().map_or("", |token| token.text) {
            "set" => "write `set S, P = 3`, `set Q = {x, y}` or just `set S`",
            "linkage" => "write `linkage K[S, P]`, with `: space` or `: lattice` if it is one",
            "let" if self.at == 2 && self.after(0) == "(" => {
                "there are no functions to define, but families: `let f_{x} = x^2 for x in 1..n`"
            }
            "let" if self.at <= 2 => "write `let K = …`; a name starts with a letter",
            "assume" => "write `assume` and a claim, such as `K -> L` or `K ⊆ L`",
            _ if self.expects(Rule::kept) => KEPT_HELP,
            _ if self.expects(Rule::term) && ["}", ")"].contains(&self.after(0)) => {
                "finish the expression, as in `K ↔ L`"
            }
            _ if self.tokens[..self.at].iter().any(|token| token.text == "coboundary") => {
                "write each edge as `tail -> head`, with `;` or a line break between edges"
            }
            _ if self.after(0).starts_with('"') => {
                "text is no value; a file's name stands right after `from`, and a remark after `#`"
            }
            _ if self.after(0) == "*" && self.after(1) == "(" => "write `product(i for i in 1..n)`",
            _ if self.found().is_none() => "finish the expression, as in `K ↔ L`",
            _ => "write values with an operator between each two, as in `K ↔ L^d`",
        }
    }
}
