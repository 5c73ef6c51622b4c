//! Calls of built-in functions against their signatures.

use super::{
    Checker, ExprId, ExprKind, Extra, Parameter, Returns, SetId, SetRule, Signature, Type, Words,
    advice,
};
use crate::input::{Code, Diagnostic, Span, closest, count, excerpt};
use crate::syntax::ast::{self, Name, Repeated, SetList};
use crate::syntax::name_key;

impl Checker<'_> {
    pub(super) fn call(
        &mut self,
        name: &Name,
        priority: Option<SetList>,
        mut arguments: Vec<Repeated<ast::Expr>>,
        span: Span,
    ) -> Option<ExprId> {
        let function = self.function(name, priority.is_some());
        if let Some(function) = function
            && let Some(data) = function.data.filter(|_| priority.is_none())
        {
            return self.data_call((function, data), arguments, span);
        }
        let words = self.closing_words(function, &mut arguments)?;
        let arguments = self.each(arguments, Self::expr);
        let function = function?;
        if let Some(list) = &priority
            && !matches!(function.extra, Extra::Priority | Extra::Target)
        {
            let message = format!("`{}` takes no sets in square brackets", function.name);
            let error =
                Diagnostic::error(Code::Syntax, message, format!("write `{}`", function.usage));
            return self.fail(error.label(list.span, "not expected"));
        }
        let (least, given) = (function.parameters.len(), arguments.len());
        if given != least && (given != least + 1 || function.extra.optional().is_none()) {
            return self.miscounted(function, least, given, span);
        }
        let parameters = function.parameters.iter().copied().chain(function.extra.optional());
        let arguments: Vec<_> = arguments
            .into_iter()
            .zip(parameters)
            .map(|(id, p)| self.argument(function, id?, p))
            .collect();
        let arguments: Vec<_> = arguments.into_iter().collect::<Option<_>>()?;
        if function.name == "det" {
            self.warn_of_order(function.name, arguments[0], span);
        }
        let mut result = self.result_sets(function, &arguments, span)?;
        let sets = self.bracketed_sets(function, priority, arguments[0], span)?;
        if function.extra == Extra::Target {
            result = SetId::sorted(sets.clone());
        }
        let result = result.into();
        let ty = match function.returns {
            Returns::Linkage => Type::Linkage(result),
            Returns::Rows => Type::Rows(result),
            Returns::Number => Type::Number,
            Returns::Truth => Type::Truth,
            Returns::List(members) => Type::List(members),
        };
        self.add(ExprKind::Call { function, sets, arguments, words }, ty, span)
    }

    /// Takes `approx` and `by_set` off the end of the arguments of a function that has them.
    fn closing_words(
        &mut self,
        function: Option<&Signature>,
        arguments: &mut Vec<Repeated<ast::Expr>>,
    ) -> Option<Words> {
        let is = |text: &str, argument: &Repeated<ast::Expr>| matches!(&argument.item.kind, ast::ExprKind::Name(word) if word.name.text == text);
        let allowed = function.map_or(Extra::ApproxBySet, |function| function.extra).words();
        let by_set = allowed.by_set && arguments.pop_if(|last| is("by_set", last)).is_some();
        let approx = allowed.approx && arguments.pop_if(|last| is("approx", last)).is_some();
        let mut further =
            arguments.iter().skip(function.map_or(usize::MAX, |f| f.parameters.len()));
        let stray = further.find(|word| is("by_set", word) || is("approx", word));
        if let Some((function, word)) = function.zip(stray).filter(|_| allowed.by_set) {
            let (name, last) = (function.name, if allowed.approx { "approx" } else { "w" });
            let help = format!("write `{name}(K, M, {last}, by_set)`, or leave either out");
            let error = Diagnostic::error(
                Code::TypeMismatch,
                format!("`{name}` does not take this word here"),
                help,
            );
            return self.fail(error.label(word.item.span, "not expected"));
        }
        Some(Words { approx, by_set })
    }

    /// The sets in square brackets after a function's name, as listed.
    fn bracketed_sets(
        &mut self,
        function: &Signature,
        list: Option<SetList>,
        first: ExprId,
        span: Span,
    ) -> Option<Vec<SetId>> {
        let place = list.as_ref().map_or(span, |list| list.span);
        let names = list.map_or(Some(Vec::new()), |list| self.signed_names(list))?;
        if function.extra != Extra::Target {
            return self.sets_among(names.iter().map(|(name, _)| name), Some(first));
        }
        if names.is_empty() || names.iter().any(|(_, negative)| *negative) {
            let message =
                format!("`{}` needs the sets of its result, without signs", function.name);
            let help =
                format!("write `{}`, where C has a column for each row of B", function.usage);
            return self.fail(Diagnostic::error(Code::Syntax, message, help).label(place, "here"));
        }
        let sets = self.distinct_sets(names.iter().map(|(name, _)| name))?;
        self.fit_height(&sets, first, place)?;
        Some(sets)
    }

    fn function(&mut self, name: &Name, has_sets: bool) -> Option<&'static Signature> {
        if let Some(function) = self.functions.iter().find(|function| function.name == name.text) {
            return Some(function);
        }
        let shown = excerpt(&name.text, 40);
        let similar = closest(&name.text, self.functions.iter().map(|function| function.name));
        let advice = advice::for_function(&name.text);
        let is_value = self.scope.values.contains_key(&name_key(&name.text));
        let meant = similar.filter(|_| advice.is_none() && !is_value);
        let help = match (advice, similar) {
            _ if is_value => format!(
                "`{shown}` is a value: put an operator or a keyword before the bracket, or write subscripts as `{shown}[…]`"
            ),
            (Some(advice), _) => advice.to_owned(),
            (_, Some(other)) => format!("did you mean `{other}`?"),
            _ => "`lk explain functions` lists the functions".to_owned(),
        };
        let code = if has_sets { Code::Syntax } else { Code::UnknownName };
        let error = Diagnostic::error(code, format!("there is no function `{shown}`"), help);
        self.fail(error.label(name.span, "not a function").fix(name.span, meant))
    }

    fn argument(
        &mut self,
        function: &Signature,
        id: ExprId,
        parameter: Parameter,
    ) -> Option<ExprId> {
        let (expected, remedy) = match (parameter, &self.program()[id].ty) {
            (Parameter::Linkage | Parameter::Lattice, Type::Linkage(_))
            | (Parameter::Rows | Parameter::Lattice, Type::Rows(_))
            | (Parameter::Number, Type::Number) => return Some(id),
            (Parameter::Linkage, Type::Rows(_)) => {
                ("a linkage", "; `lattice(B)` and `space(B)` turn rows B into one")
            }
            (Parameter::Linkage, _) => ("a linkage", ""),
            (Parameter::Rows, Type::Linkage(_)) => {
                ("rows", "; `basis(L)` and `lll(L)` give the rows of a lattice L")
            }
            (Parameter::Rows, Type::List(_)) => {
                ("rows", "; `rows[S] { (list) }` makes a vector of a list")
            }
            (Parameter::Rows, _) => ("rows", ""),
            (Parameter::Lattice, _) => ("a linkage or rows", ""),
            (Parameter::Number, _) => ("a number", ""),
        };
        let also = function.hint;
        self.fail(self.wrong_type(
            id,
            expected,
            &format!("write `{}`{remedy}{also}", function.usage),
        ))
    }

    fn result_sets(
        &mut self,
        function: &Signature,
        arguments: &[ExprId],
        span: Span,
    ) -> Option<Vec<SetId>> {
        let first = self.sets_of(arguments[0]).to_vec();
        if function.sets == SetRule::Any {
            return Some(Vec::new());
        }
        if function.sets == SetRule::Same {
            for &other in &arguments[1..] {
                if self.program()[other].ty != Type::Number {
                    self.on_same_sets(arguments[0], other)?;
                }
            }
            return Some(first);
        }
        let second = self.sets_of(arguments[1]).to_vec();
        let (rest, strangers) =
            (SetId::difference(&first, &second), SetId::difference(&second, &first));
        let misplaced = |wrong: ExprId, expected: String| {
            let message =
                format!("expected {expected}, found {}", self.table().words(self.sets_of(wrong)));
            let help = format!("in `{}`, put this argument on {expected}", function.usage);
            self.set_mismatch(&message, &help, [wrong, arguments[0]])
        };
        if function.sets != SetRule::Composed && !strangers.is_empty() {
            let expected = format!("sets among {}", self.table().words(&first));
            return self.fail(misplaced(arguments[1], expected));
        }
        let result = match function.sets {
            SetRule::Linked if self.sets_of(arguments[2]) != rest => {
                return self.fail(misplaced(arguments[2], self.table().words(&rest)));
            }
            SetRule::Linked => second,
            SetRule::Composed | SetRule::Carried => SetId::sorted([rest, strangers].concat()),
            SetRule::Same | SetRule::Any | SetRule::Extended => first,
        };
        if result.is_empty() && !self.options.allow_null {
            let message = format!("the result of `{}` would keep no set", function.name);
            let error = Diagnostic::error(
                Code::NullSubexpression,
                message,
                "give the first argument a set that the second lacks",
            );
            return self.fail(error.label(span, "every set cancels"));
        }
        Some(result)
    }

    /// Fails for a call with `given` arguments, where the function takes `least`.
    pub(super) fn miscounted<T>(
        &mut self,
        function: &Signature,
        least: usize,
        given: usize,
        span: Span,
    ) -> Option<T> {
        let message =
            format!("`{}` takes {}, but has {given}", function.name, count(least, "argument"));
        let help = format!("write `{}`{}", function.usage, function.hint);
        let error = Diagnostic::error(Code::TypeMismatch, message, help);
        self.fail(error.label(span, count(given, "argument")))
    }
}
