//! Defining and looking up sets and values, with a guess at what a wrong name meant.

use std::collections::{BTreeMap, HashMap};

use smol_str::SmolStr;

use super::given::is_alike;
use super::{Binding, BindingId, Checker, Definition, Meaning, Scope, SetId, StatementKind, Type};
use crate::input::{Code, Diagnostic, Label, Span, closest, count, excerpt, join_words};
use crate::linkage::IndexSet;
use crate::syntax::ast::{self, Name, SetList};
use crate::syntax::name_key;

/// The sets in a pair of square brackets.
pub(super) struct Listed {
    pub sets: Vec<SetId>,
    pub negative: Vec<SetId>,
}

impl Listed {
    pub fn sorted(&self) -> Vec<SetId> {
        SetId::sorted(self.sets.iter().copied())
    }
}

impl Checker<'_> {
    pub(super) fn declare(&mut self, name: &Name, set: Option<(IndexSet, Option<Span>)>) {
        let key = name_key(&name.text);
        if let Some(&Some(first)) = self.scope.sets.get(&key).filter(|_| !self.options.redefine) {
            return self.diagnostics.push(redefined("set", name, self.table().declared(first)));
        }
        if let Some(&Some(old)) = self.scope.sets.get(&key).filter(|_| set.is_some()) {
            self.forget_values_on(old, name);
        }
        let id = set.map(|(set, sized)| self.scope.program.sets.declare(set, name.span, sized));
        self.mention(name.span, id.map(Meaning::Set));
        self.scope.sets.insert(key, id);
    }

    /// Whether the REPL has this very set already, so that declaring it again changes nothing.
    pub(super) fn is_repeated(&self, name: &Name, set: &IndexSet, has_size: bool) -> bool {
        let old = self.scope.set(&name.text);
        old.filter(|_| self.options.redefine).is_some_and(|old| {
            self.table().size(old).is_some() == has_size && is_alike(&self.table()[old], set)
        })
    }

    /// Otherwise two sets of one name could meet in a linkage.
    fn forget_values_on(&mut self, set: SetId, name: &Name) {
        let Scope { program, values, .. } = &mut *self.scope;
        let is_on_set = |_: &SmolStr, value: &mut Option<BindingId>| {
            value.is_some_and(|id| program[id].ty.sets().contains(&set))
        };
        let mut forgotten: Vec<_> = values.extract_if(is_on_set).map(|(name, _)| name).collect();
        forgotten.sort();
        let assumptions = program.withdraw_premises(set, name.span);
        forgotten.extend((assumptions > 0).then(|| count(assumptions, "assumption").into()));
        if !forgotten.is_empty() {
            let message = format!(
                "the values on the old set {} are forgotten: {}",
                name.text,
                join_words(forgotten, "and")
            );
            let warning =
                Diagnostic::error(Code::Redefined, message, "define them again on the new set");
            self.warn(warning.label(name.span, "has other columns now"));
        }
    }

    pub(super) fn define(
        &mut self,
        name: Name,
        value: Option<(Type, Definition)>,
    ) -> Option<StatementKind> {
        let key = name_key(&name.text);
        if let Some(&Some(first)) = self.scope.values.get(&key).filter(|_| !self.options.redefine) {
            // Later uses could mean either, so they raise no errors.
            self.scope.values.insert(key, None);
            return self.fail(redefined("name", &name, self.program()[first].span));
        }
        let Name { text: name, span } = name;
        let id = value.map(|(ty, definition)| {
            self.scope.program.bind(Binding { name, span, ty, definition })
        });
        self.mention(span, id.map(Meaning::Value));
        self.scope.values.insert(key, id);
        id.map(StatementKind::Define)
    }

    pub(super) fn set(&mut self, name: &Name) -> Option<SetId> {
        let key = name_key(&name.text);
        if let Some(&known) = self.scope.sets.get(&key) {
            self.mention(name.span, known.map(Meaning::Set));
            return known;
        }
        self.first_mention(Code::UnknownSet, name)?;
        let shown = excerpt(&name.text, 40);
        let sets = self.run_together(&key);
        let similar = closest(&key, self.scope.sets.keys().map(SmolStr::as_str));
        let meant = sets.as_deref().or(similar.filter(|_| !self.is_number(name)));
        let help = match (&sets, similar) {
            (Some(sets), _) => format!("put commas between sets: `{sets}`"),
            _ if self.is_number(name) => format!(
                "`{shown}` is a number: write `row(B, {shown})` for a row, or `S_{{{shown}}}` for a member of a family"
            ),
            (_, Some(other)) => format!("did you mean `{other}`?"),
            _ if self.scope.values.contains_key(&key) => {
                format!(
                    "`{shown}` is a value, and a set is needed here: declare one with `set {shown} = 2`"
                )
            }
            _ => format!("declare it before this line, as in `set {shown} = 2`"),
        };
        let error = Diagnostic::error(Code::UnknownSet, format!("there is no set `{shown}`"), help);
        self.fail(error.label(name.span, "not declared").fix(name.span, meant))
    }

    pub(super) fn value(&mut self, name: &Name) -> Option<BindingId> {
        let key = name_key(&name.text);
        if let Some(&known) = self.scope.values.get(&key) {
            self.mention(name.span, known.map(Meaning::Value));
            return known;
        }
        self.first_mention(Code::UnknownName, name)?;
        let shown = excerpt(&name.text, 40);
        let function = self.functions.iter().find(|function| function.name == key);
        let similar = closest(&key, self.scope.values.keys().map(SmolStr::as_str));
        let subscripts = self.paper_subscripts(&key);
        let meant = similar.filter(|_| subscripts.is_none() && function.is_none());
        let help = match (subscripts, function, similar) {
            (Some(help), ..) => help,
            (_, Some(function), _) => format!("`{key}` is a function: write `{}`", function.usage),
            (.., Some(other)) => format!("did you mean `{other}`?"),
            _ if ["i", "j", "k"].contains(&key.as_str()) => {
                format!("put `for {key} in 1..n` after what it repeats, or define it with `let`")
            }
            _ if self.scope.sets.contains_key(&key) => format!(
                "`{shown}` is a set; the linkages on it include `zero[{shown}]`, `integers[{shown}]` and `full[{shown}]`"
            ),
            _ => format!(
                "define it before this line, with `let {shown} = …` or `linkage {shown}[…]`"
            ),
        };
        let error =
            Diagnostic::error(Code::UnknownName, format!("nothing is called `{shown}`"), help);
        self.fail(error.label(name.span, "not defined").fix(name.span, meant))
    }

    fn is_number(&self, name: &Name) -> bool {
        let value = self.scope.value(&name.text);
        self.is_variable(name) || value.is_some_and(|id| self.program()[id].ty == Type::Number)
    }

    /// The paper's `K_{SP}` is no member of a family.
    pub(super) fn refuse_paper_subscripts(
        &mut self,
        stem: &Name,
        indices: &[ast::Expr],
    ) -> Option<()> {
        let unknown = |index: &ast::Expr| match &index.kind {
            ast::ExprKind::Name(index) if !self.is_number(&index.name) => {
                Some(index.name.text.clone())
            }
            _ => None,
        };
        let tail: Option<Vec<_>> = indices.iter().map(unknown).collect();
        let help =
            tail.and_then(|tail| self.paper_subscripts(&format!("{}{}", stem.text, tail.concat())));
        let Some(help) = help else { return Some(()) };
        let error =
            Diagnostic::error(Code::Syntax, "an index is a number, and these are sets", help);
        self.fail(error.label(stem.span, "expected an index such as `K_{i}`"))
    }

    /// One missing definition is one error, which the caller is about to add. A later mention
    /// only adds a label to it.
    fn first_mention(&mut self, code: Code, name: &Name) -> Option<()> {
        if self.lost_stems.iter().any(|stem| name_key(&name.text).starts_with(stem.as_str())) {
            return None;
        }
        let next = self.diagnostics.len();
        let index = *self.missing.entry((code, name_key(&name.text))).or_insert(next);
        let Some(error) = self.diagnostics.get_mut(index) else { return Some(()) };
        error.labels.push(Label { span: name.span, text: "used here too".into() });
        None
    }

    /// The advice for `K_SP`.
    fn paper_subscripts(&self, key: &str) -> Option<String> {
        let (head, tail) = key.split_once('_')?;
        let sets = self.run_together(tail)?;
        Some(match head {
            _ if self.scope.values.contains_key(head) => {
                format!(
                    "subscripts go in square brackets: write `{head}[{sets}]`, or just `{head}`"
                )
            }
            "F" => format!("write `full[{sets}]`"),
            _ => format!(
                "subscripts go in square brackets: declare `linkage {head}[{sets}]`, then write `{head}`"
            ),
        })
    }

    /// `S, P` for `SP`, if the text is made of the names of sets.
    fn run_together(&self, text: &str) -> Option<String> {
        const LONGEST: usize = 100;
        // For each offset, a way to spell the rest.
        let mut spellings = HashMap::from([(text.len(), Vec::new())]);
        for start in (0..text.len()).rev().filter(|_| text.len() <= LONGEST) {
            let spelling = (start + 1..=text.len()).rev().find_map(|end| {
                let name = text
                    .get(start..end)
                    .filter(|name| matches!(self.scope.sets.get(*name), Some(Some(_))))?;
                Some([&[name], &spellings.get(&end)?[..]].concat())
            });
            spellings.extend(spelling.map(|spelling| (start, spelling)));
        }
        spellings.get(&0).filter(|sets| !sets.is_empty()).map(|sets| sets.join(", "))
    }

    /// The sets as listed, each known and none twice.
    pub(super) fn distinct_sets<'n>(
        &mut self,
        names: impl Iterator<Item = &'n Name>,
    ) -> Option<Vec<SetId>> {
        let mut seen = BTreeMap::new();
        let mut one = |name: &Name| {
            let set = self.set(name)?;
            match seen.insert(set, name.span) {
                Some(first) => self.fail(self.repeated(set, first, name.span)),
                None => Some(set),
            }
        };
        let sets: Vec<_> = names.map(&mut one).collect();
        sets.into_iter().collect()
    }

    pub(super) fn repeated(&self, set: SetId, first: Span, again: Span) -> Diagnostic {
        let set = &self.table()[set];
        let help = format!(
            "list each set once; for a second set like it, declare `set {set}'` and use that"
        );
        Diagnostic::error(Code::RepeatedSet, format!("one linkage has the set {set} twice"), help)
            .label(again, format!("{set} again"))
            .label(first, format!("{set} is here already"))
    }

    /// The sets of a linkage.
    pub(super) fn set_list(&mut self, list: SetList) -> Option<Listed> {
        let span = list.span;
        let signed = self.signed_names(list)?;
        self.require_a_set(signed.len(), span)?;
        let sets = self.distinct_sets(signed.iter().map(|(name, _)| name))?;
        let signed = sets.iter().zip(&signed).filter(|(_, (_, negative))| *negative);
        Some(Listed { negative: SetId::sorted(signed.map(|(set, _)| *set)), sets })
    }

    /// The names in a list, each with whether it has a minus sign.
    pub(super) fn signed_names(&mut self, list: SetList) -> Option<Vec<(Name, bool)>> {
        self.all(list.sets, |this, (name, negative)| Some((this.resolve(name)?, negative)))
    }

    pub(super) fn require_a_set(&mut self, sets: usize, span: Span) -> Option<()> {
        if sets == 0 && !self.options.allow_null {
            let help = "name its sets, as in `[S, P]`; --allow-null admits the paper's K_∅";
            let error = Diagnostic::error(Code::Syntax, "a linkage is on at least one set", help);
            return self.fail(error.label(span, "expected a set's name"));
        }
        Some(())
    }
}

fn redefined(what: &str, name: &Name, first: Span) -> Diagnostic {
    let shown = excerpt(&name.text, 40);
    let help =
        format!("nothing is defined twice: call this one something else, such as `{shown}'`");
    Diagnostic::error(Code::Redefined, format!("the {what} `{shown}` is defined twice"), help)
        .label(name.span, "defined again here")
        .label(first, "first defined here")
}
