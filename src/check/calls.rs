//! Calls of built-in functions against their signatures.

use super::{
    Checker, ExprId, ExprKind, Extra, Parameter, Returns, SetId, SetRule, Signature, Type,
};
use crate::input::{Code, Diagnostic, Span, closest, count, excerpt};
use crate::syntax::ast::{self, Name, SetList};
use crate::syntax::name_key;

impl Checker<'_> {
    pub(super) fn call(
        &mut self,
        name: &Name,
        priority: Option<SetList>,
        mut arguments: Vec<ast::Expr>,
        span: Span,
    ) -> Option<ExprId> {
        let function = self.function(name);
        let is_approx = |last: &mut ast::Expr| matches!(&last.kind, ast::ExprKind::Name(name) if name.text == "approx");
        let approximate = function.is_none_or(|f| f.extra == Extra::Approx)
            && arguments.pop_if(is_approx).is_some();
        let arguments: Vec<_> = arguments.into_iter().map(|argument| self.expr(argument)).collect();
        let function = function?;
        let (least, given) = (function.parameters.len(), arguments.len());
        if given != least && (given != least + 1 || function.extra != Extra::Delta) {
            let message =
                format!("`{}` takes {}, but has {given}", function.name, count(least, "argument"));
            let error = Diagnostic::error(
                Code::TypeMismatch,
                message,
                format!("write `{}`", function.usage),
            );
            return self.fail(error.label(span, count(given, "argument")));
        }
        let parameters = function.parameters.iter().chain([&Parameter::Number]);
        let arguments: Vec<_> = arguments
            .into_iter()
            .zip(parameters)
            .map(|(id, p)| self.argument(function, id?, *p))
            .collect();
        let arguments: Vec<_> = arguments.into_iter().collect::<Option<_>>()?;
        let sets = match priority {
            Some(list) => {
                self.sets_among(list.sets.iter().map(|(name, _)| name), Some(arguments[0]))?
            }
            None => Vec::new(),
        };
        let result = self.result_sets(function, &arguments, span)?.into();
        let ty = match function.returns {
            Returns::Linkage => Type::Linkage(result),
            Returns::Rows => Type::Rows(result),
            Returns::Number => Type::Number,
            Returns::Truth => Type::Truth,
            Returns::List => Type::List,
        };
        self.add(ExprKind::Call { function, sets, arguments, approximate }, ty, span)
    }

    fn function(&mut self, name: &Name) -> Option<&'static Signature> {
        if let Some(function) = self.functions.iter().find(|function| function.name == name.text) {
            return Some(function);
        }
        let shown = excerpt(&name.text, 40);
        let similar = closest(&name.text, self.functions.iter().map(|function| function.name));
        let help = match (name.text.as_str(), similar) {
            _ if self.scope.values.contains_key(&name_key(&name.text)) => format!(
                "`{shown}` is a value: put an operator or a keyword before the bracket, or write subscripts as `{shown}[…]`"
            ),
            ("dual", _) => "write `K^d`".to_owned(),
            ("hnf", _) => {
                "write `basis(L)`; a printed lattice is in Hermite normal form too".to_owned()
            }
            (_, Some(other)) => format!("did you mean `{other}`?"),
            _ => "`lk explain functions` lists the functions".to_owned(),
        };
        let error =
            Diagnostic::error(Code::UnknownName, format!("there is no function `{shown}`"), help);
        self.fail(error.label(name.span, "not a function"))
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
            (Parameter::Rows, _) => ("rows", ""),
            (Parameter::Lattice, _) => ("a linkage or rows", ""),
            (Parameter::Number, _) => ("a number", ""),
        };
        self.fail(self.wrong_type(id, expected, &format!("write `{}`{remedy}", function.usage)))
    }

    fn result_sets(
        &mut self,
        function: &Signature,
        arguments: &[ExprId],
        span: Span,
    ) -> Option<Vec<SetId>> {
        let first = self.sets_of(arguments[0]).to_vec();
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
        if function.sets != SetRule::Composed && !strangers.is_empty() {
            return self.misplaced(
                function,
                arguments[0],
                arguments[1],
                &format!("sets among {}", self.table().words(&first)),
            );
        }
        let result = match function.sets {
            SetRule::Linked if self.sets_of(arguments[2]) != rest => {
                return self.misplaced(
                    function,
                    arguments[0],
                    arguments[2],
                    &self.table().words(&rest),
                );
            }
            SetRule::Linked => second,
            SetRule::Composed | SetRule::Carried => SetId::sorted([rest, strangers].concat()),
            SetRule::Same | SetRule::Extended => first,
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

    fn misplaced<T>(
        &mut self,
        function: &Signature,
        first: ExprId,
        wrong: ExprId,
        expected: &str,
    ) -> Option<T> {
        let message =
            format!("expected {expected}, found {}", self.table().words(self.sets_of(wrong)));
        let help = format!("in `{}`, put this argument on {expected}", function.usage);
        let error = Diagnostic::error(Code::SetMismatch, message, help);
        self.fail(self.label_sets(self.label_sets(error, wrong), first))
    }
}
