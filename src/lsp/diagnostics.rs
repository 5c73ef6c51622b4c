//! Diagnostics and their quick fixes, in the protocol's terms.

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, Diagnostic, DiagnosticRelatedInformation,
    DiagnosticSeverity, NumberOrString, TextEdit, WorkspaceEdit,
};

use super::check::{Checked, Locator};
use crate::session::insight::Finding;
use crate::session::{Label, Severity};

pub(super) fn all(checked: &Checked) -> Vec<Diagnostic> {
    let mut locator = checked.locator();
    checked.insight.findings().map(|finding| convert(checked, &finding, &mut locator)).collect()
}

/// The fixes for the diagnostics on the lines of a range, since a cursor is seldom on the very word.
pub(super) fn quick_fixes(checked: &Checked, params: CodeActionParams) -> Vec<CodeAction> {
    let is_quick_fix = |kind: &CodeActionKind| ["", "quickfix"].contains(&kind.as_str());
    if params.context.only.is_some_and(|kinds| !kinds.iter().any(is_quick_fix)) {
        return Vec::new();
    }
    let (document, mut locator) = (&checked.document, checked.locator());
    let action = |finding: Finding| {
        let (remedy, place) = (finding.remedy.as_ref()?, document.lines.range(&finding.range));
        if place.end.line < params.range.start.line || params.range.end.line < place.start.line {
            return None;
        }
        let edit = TextEdit::new(document.lines.range(&remedy.range), remedy.text.clone());
        Some(CodeAction {
            title: remedy.title.clone(),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![convert(checked, &finding, &mut locator)]),
            edit: Some(WorkspaceEdit::new([(document.uri.clone(), vec![edit])].into())),
            is_preferred: Some(true),
            ..CodeAction::default()
        })
    };
    checked.insight.findings().filter_map(action).collect()
}

fn convert(checked: &Checked, finding: &Finding, locator: &mut Locator) -> Diagnostic {
    let Finding { diagnostic, range, label, related, .. } = finding;
    let related = related.iter().filter_map(|(spot, text)| {
        let location = locator.locate(spot)?;
        Some(DiagnosticRelatedInformation { location, message: text.to_string() })
    });
    let elsewhere = || {
        let Label { place, text } = diagnostic.labels().into_iter().next()?;
        Some(format!("\n{}:{}: {text}", place.file, place.line))
    };
    let label = label.map(|label| format!("\n{label}")).or_else(elsewhere).unwrap_or_default();
    Diagnostic {
        range: checked.document.lines.range(range),
        severity: Some(match diagnostic.severity() {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Advice => DiagnosticSeverity::INFORMATION,
        }),
        code: Some(NumberOrString::String(diagnostic.code().into())),
        source: Some("lk".into()),
        message: format!("{}{label}\nhelp: {}", diagnostic.message(), diagnostic.help()),
        related_information: Some(related.collect()),
        ..Diagnostic::default()
    }
}
