//! Names, types and the regularity rules: a syntax tree in, a checked program out.

mod advice;
mod calls;
mod chains;
mod claims;
mod conditions;
mod data;
mod declarations;
mod expr;
mod families;
mod files;
mod formula;
mod given;
mod graphs;
mod lists;
mod literals;
mod loop_bindings;
mod maps;
mod mentions;
mod names;
mod numbers;
mod peeled;
mod positions;
mod program;
mod regular;
mod sets;
mod signature;
mod statements;
mod subscripts;
mod tables;
mod tree;
mod uses;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use num_rational::BigRational;
use smol_str::SmolStr;

pub(crate) use formula::Formula;
pub(crate) use lists::Members;
pub(crate) use loop_bindings::{LoopBindings, Reported};
pub(crate) use mentions::{Meaning, Mention};
pub(crate) use peeled::Peeled;
pub(crate) use program::{Assumption, Binding, Definition, Program, Statement, StatementKind};
pub(crate) use sets::{SetId, SetTable};
pub(crate) use signature::{
    Calculus, Extra, Measure, Parameter, Returns, SetRule, Signature, Words,
};
pub(crate) use tree::{
    BindingId, Change, Combination, Expr, ExprId, ExprKind, Member, Type, no_linkage,
};

use crate::input::{Code, Diagnostic, Fraction, Limits, Severity, Source, Span};
use crate::syntax::ast::{self, Name};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Options {
    /// Brackets that decide a chain's meaning are an error.
    pub strict: bool,
    /// Such brackets get advice.
    pub advise: bool,
    /// A part of a diagram may keep no set.
    pub allow_null: bool,
    /// A name may be defined again, as in the REPL.
    pub redefine: bool,
    pub limits: Limits,
}

impl Options {
    pub const DEFAULT: Options = Options {
        strict: false,
        advise: false,
        allow_null: false,
        redefine: false,
        limits: Limits::DEFAULT,
    };
}

/// What a text is checked with, besides the scope.
#[derive(Clone, Copy)]
pub(crate) struct Inputs<'a> {
    /// Fetches the file that a text names.
    pub loader: &'a dyn Fn(&Name) -> Result<Arc<Source>, Diagnostic>,
    /// The origin of the text itself, if it is a file.
    pub origin: Option<&'a Path>,
    /// Values that replace those of static `let`s, by name.
    pub replacements: &'a [(String, BigRational)],
}

impl Inputs<'_> {
    pub const NONE: Inputs<'static> = Inputs {
        origin: None,
        replacements: &[],
        loader: &|_| Err(Diagnostic::error(Code::Io, "this program reads no file", "")),
    };
}

/// A program and the names in force at its end, to which more statements can be added.
#[derive(Clone, Default)]
pub(crate) struct Scope {
    pub program: Program,
    /// In the order in which they were checked.
    pub mentions: Option<Vec<Mention>>,
    /// `None` for a name whose definition had an error.
    sets: HashMap<SmolStr, Option<SetId>>,
    values: HashMap<SmolStr, Option<BindingId>>,
    /// The origins of the files that have been used.
    used: HashSet<PathBuf>,
    /// The names whose values have been replaced.
    replaced: HashSet<SmolStr>,
}

impl Scope {
    /// Appends the statements to the program, which is fit to run only if no error is returned.
    pub fn extend(
        &mut self,
        statements: Vec<ast::Statement>,
        functions: &[&'static Signature],
        options: Options,
        inputs: Inputs,
    ) -> Vec<Diagnostic> {
        let first = self.program.statements.len();
        let lets = statements.iter().filter(|s| matches!(s.kind.item, ast::StatementKind::Let(..)));
        let lets = lets.count();
        self.program.reserve(lets);
        self.values.reserve(lets);
        if options.redefine {
            // A file may have been edited since.
            self.used.clear();
        }
        let mark = self.program.mark();
        let mut checker = Checker::new(self, functions, options, inputs);
        checker.statements(statements);
        checker.finish(first, mark)
    }

    /// The names of the sets and the values.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.sets.keys().chain(self.values.keys()).map(SmolStr::as_str)
    }
}

#[cfg(test)]
impl Scope {
    /// A program with no errors, functions or files.
    pub fn checked(text: &str) -> Scope {
        let source = crate::input::Sources::default().add("test", text);
        let (statements, mut errors) = crate::syntax::parse(&source, &Limits::DEFAULT);
        let mut scope = Scope::default();
        errors.extend(scope.extend(statements, &[], Options::DEFAULT, Inputs::NONE));
        assert!(errors.is_empty(), "{errors:?}");
        scope
    }
}

/// The state of one pass. Its methods return `None` for what has an error that is reported
/// already, and say nothing more about it.
struct Checker<'a> {
    scope: &'a mut Scope,
    functions: &'a [&'static Signature],
    options: Options,
    loader: &'a dyn Fn(&Name) -> Result<Arc<Source>, Diagnostic>,
    diagnostics: Vec<Diagnostic>,
    regularity: regular::Regularity,
    halves: files::Halves,
    inversions: Vec<positions::Inversion>,
    /// The numbers in each named list that has been searched.
    members: HashMap<BindingId, HashSet<Fraction>>,
    /// For each unknown set or name, the number of its diagnostic.
    missing: HashMap<(Code, SmolStr), usize>,
    /// Whether an error may have kept some set from getting its size.
    damaged: bool,
    /// How the names start that an error may have kept from being defined.
    lost_stems: Vec<SmolStr>,
    replacements: &'a [(String, BigRational)],
    /// The origins of the files that are being checked, outermost first.
    using: Vec<PathBuf>,
    /// The iteration of the innermost family, or 0.
    iteration: usize,
    /// Whether it is inside a matrix or a list, whose families leave numbers and not expressions.
    in_formula: bool,
    /// Whether it is trying to reduce a polynomial term by term.
    is_trying_residue: bool,
    /// What families have made so far.
    words: usize,
    /// What families and arithmetic have stored so far.
    cells: usize,
}

impl<'a> Checker<'a> {
    fn new(
        scope: &'a mut Scope,
        functions: &'a [&'static Signature],
        options: Options,
        inputs: Inputs<'a>,
    ) -> Checker<'a> {
        Checker {
            scope,
            functions,
            options,
            loader: inputs.loader,
            diagnostics: Vec::new(),
            regularity: regular::Regularity::default(),
            halves: files::Halves::default(),
            inversions: Vec::new(),
            members: HashMap::default(),
            missing: HashMap::default(),
            damaged: false,
            lost_stems: Vec::new(),
            replacements: inputs.replacements,
            using: inputs.origin.map(Path::to_owned).into_iter().collect(),
            iteration: 0,
            in_formula: false,
            is_trying_residue: false,
            words: 0,
            cells: 0,
        }
    }

    fn fail<T>(&mut self, diagnostic: Diagnostic) -> Option<T> {
        self.diagnostics.push(diagnostic);
        None
    }

    /// Fails with the error in `outcome`, if there is one, and adds a label to it.
    fn or_fail<T>(&mut self, outcome: Result<T, Diagnostic>, span: Span, label: &str) -> Option<T> {
        outcome.map_or_else(|error| self.fail(error.label(span, label)), Some)
    }

    fn warn(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic.severity(Severity::Warning));
    }

    fn program(&self) -> &Program {
        &self.scope.program
    }

    fn table(&self) -> &SetTable {
        &self.scope.program.sets
    }

    /// Past this many errors, more would only bury the first.
    fn has_said_enough(&self) -> bool {
        self.diagnostics.len() >= 100
            && self.diagnostics.iter().rev().take(100).all(Diagnostic::is_error)
    }
}
