//! An operand as a short formula, for its node in a picture.

use num_rational::BigRational;
use num_traits::{One, Signed};

use crate::check::{Change, Combination, ExprId, ExprKind, Program};
use crate::linkage::Link;
use crate::syntax::ast::Minor;

/// A longer run or list shows only its ends.
const MOST_ITEMS: usize = 4;
/// A longer formula loses its innermost parts.
const MOST_TOKENS: usize = 21;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    /// The user's name for a set or a value.
    Name(String),
    /// A word of the language, a number or punctuation.
    Plain(String),
    /// Stands between two operands.
    Operator(&'static str),
    /// Stands above the end of the token before it.
    Mark(&'static str),
}

#[derive(Clone, Debug)]
pub(super) struct Formula {
    pub tokens: Vec<Token>,
    /// Whether it needs brackets to be an operand.
    is_loose: bool,
}

fn plain(text: &str) -> Token {
    Token::Plain(text.to_owned())
}

/// Such as `−A` and `2/3 P`.
pub(super) fn scaled(set: &str, scale: &BigRational) -> Vec<Token> {
    let sign = scale.is_negative().then(|| plain("−"));
    let gap = if scale.is_integer() { "" } else { " " };
    let size = (!scale.abs().is_one()).then(|| Token::Plain(format!("{}{gap}", scale.abs())));
    sign.into_iter().chain(size).chain([Token::Name(set.to_owned())]).collect()
}

/// The items between two brackets.
fn list(open: &str, mut items: Vec<Vec<Token>>, close: &str) -> Vec<Token> {
    if items.len() > MOST_ITEMS {
        items.splice(1..items.len() - 1, [vec![plain("…")]]);
    }
    [vec![plain(open)], items.join(&plain(", ")), vec![plain(close)]].concat()
}

impl Formula {
    pub fn of(program: &Program, id: ExprId) -> Formula {
        let mut tries = (2..=4).rev().map(|depth| Formula::within(program, id, depth));
        let short = tries.find(|formula| formula.tokens.len() <= MOST_TOKENS);
        short.unwrap_or_else(|| Formula::within(program, id, 1))
    }

    pub fn name(name: &str) -> Formula {
        Formula::tight(vec![Token::Name(name.to_owned())])
    }

    fn word(word: &str) -> Formula {
        Formula::tight(vec![plain(word)])
    }

    fn tight(tokens: Vec<Token>) -> Formula {
        Formula { tokens, is_loose: false }
    }

    fn operand(self) -> Vec<Token> {
        if self.is_loose { list("(", vec![self.tokens], ")") } else { self.tokens }
    }

    pub fn run(parts: impl Iterator<Item = Formula>, symbol: &'static str) -> Formula {
        let parts: Vec<_> = parts.map(Formula::operand).collect();
        Formula { tokens: parts.join(&Token::Operator(symbol)), is_loose: true }
    }

    pub fn marked(self, mark: &'static str) -> Formula {
        Formula::tight([self.operand(), vec![Token::Mark(mark)]].concat())
    }

    pub fn subscripted(self, subscripts: Vec<Vec<Token>>) -> Formula {
        if subscripts.is_empty() {
            return self;
        }
        Formula::tight([self.operand(), list("[", subscripts, "]")].concat())
    }

    /// Dots stand for whatever is under more than `depth` operations.
    fn within(program: &Program, id: ExprId, depth: usize) -> Formula {
        let part = |id: &ExprId| Formula::within(program, *id, depth - 1);
        let run = |operands: &[ExprId], symbol| match operands {
            [first, .., last] if operands.len() > MOST_ITEMS => {
                Formula::run([part(first), Formula::word("⋯"), part(last)].into_iter(), symbol)
            }
            _ => Formula::run(operands.iter().map(part), symbol),
        };
        let symbol = |link: &Link| if *link == Link::Matched { "↔" } else { "⇌" };
        match &program[id].kind {
            ExprKind::Name(name) => Formula::name(&program[*name].name),
            ExprKind::Number(number) => Formula::word(&number.to_string().replace('-', "−")),
            kind if kind.word().is_some() => Formula::word(kind.word().unwrap_or_default()),
            _ if depth == 0 => Formula::word("⋯"),
            // The edges say which sets it was given.
            ExprKind::Partition(operand, _) => part(operand),
            ExprKind::Dual(operand) => part(operand).marked("d"),
            ExprKind::Perp(operand) => part(operand).marked("⊥"),
            ExprKind::Subscripts(operand, changes) => {
                let change = |Change { from, to, factor }: &Change| {
                    let source =
                        [Token::Name(program.sets[*from].to_string()), Token::Operator("→")];
                    let source = source.into_iter().filter(|_| from != to);
                    source.chain(scaled(program.sets[*to].name(), factor)).collect()
                };
                let changes = changes.iter().filter(|c| c.from != c.to || !c.factor.is_one());
                part(operand).subscripted(changes.map(change).collect())
            }
            ExprKind::Multiple(factor, operand) => run(&[*factor, *operand], "·"),
            ExprKind::Minor(operand, minor) => {
                let sets = program[id].ty.sets().iter();
                let kept = match sets.map(|&set| vec![Token::Name(program.sets[set].to_string())]) {
                    only if only.len() == 1 => only.flatten().collect(),
                    several => list("(", several.collect(), ")"),
                };
                let symbol = if *minor == Minor::Restrict { "∘" } else { "×" };
                Formula::run([part(operand), Formula::tight(kept)].into_iter(), symbol)
            }
            ExprKind::Combine(Combination::Sum, operands) => run(operands, "+"),
            ExprKind::Combine(Combination::DirectSum, operands) => run(operands, "⊕"),
            ExprKind::Combine(Combination::Intersection, operands) => run(operands, "∩"),
            ExprKind::Compose(operands, links) => {
                let mut tokens = part(&operands[0]).operand();
                for (i, (link, operand)) in links.iter().zip(&operands[1..]).enumerate() {
                    if operands.len() <= MOST_ITEMS || i + 1 == links.len() {
                        tokens.push(Token::Operator(symbol(link)));
                        tokens.extend(part(operand).operand());
                    } else if i == 0 {
                        tokens.extend([Token::Operator(symbol(link)), plain("⋯")]);
                    }
                }
                Formula { tokens, is_loose: true }
            }
            ExprKind::Call { function, arguments, .. } => {
                let arguments = arguments.iter().map(|argument| part(argument).tokens).collect();
                Formula::tight([vec![plain(function.name)], list("(", arguments, ")")].concat())
            }
            _ => Formula::word("⋯"),
        }
    }
}
