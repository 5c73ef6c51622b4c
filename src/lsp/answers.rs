//! What the server can do, and its answer to each question about a document.

use lsp_server::{ErrorCode, Request, Response};
use lsp_types::request::{
    CodeActionRequest, Completion, Formatting, GotoDefinition, HoverRequest, Request as _,
    SemanticTokensFullRequest,
};
use lsp_types::{
    CodeActionParams, CompletionItem, CompletionItemKind, CompletionList, Hover, HoverContents,
    Location, MarkupContent, MarkupKind, Position, SemanticToken, SemanticTokens,
    TextDocumentPositionParams, TextDocumentSyncKind, TextEdit,
};
use serde_json::{Value, from_value, json};

use super::check::Checked;
use super::diagnostics;
use crate::session::insight::{Class, Description};
use crate::session::{Session, Text, encode_like};

/// The methods that [`answer`] knows.
pub(super) const METHODS: [&str; 6] = [
    CodeActionRequest::METHOD,
    Completion::METHOD,
    Formatting::METHOD,
    GotoDefinition::METHOD,
    HoverRequest::METHOD,
    SemanticTokensFullRequest::METHOD,
];

/// The protocol's name for each class. A token refers to its place in this list.
const LEGEND: [(Class, &str); 9] = [
    (Class::Keyword, "keyword"),
    (Class::Operator, "operator"),
    (Class::Function, "function"),
    (Class::Set, "type"),
    (Class::Value, "variable"),
    (Class::Variable, "parameter"),
    (Class::Number, "number"),
    (Class::String, "string"),
    (Class::Comment, "comment"),
];

/// The result of `initialize`.
pub(super) fn introduction() -> Value {
    let legend = json!({"tokenTypes": LEGEND.map(|(_, name)| name), "tokenModifiers": []});
    // With whole texts, a change that was lost to a malformed message is made good by the next.
    let sync = json!({"openClose": true, "change": TextDocumentSyncKind::FULL, "save": true});
    json!({
        "serverInfo": {"name": "lk", "version": env!("CARGO_PKG_VERSION")},
        "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": sync,
            "codeActionProvider": {"codeActionKinds": ["quickfix"]},
            "completionProvider": {"triggerCharacters": ["\\"]},
            "definitionProvider": true,
            "documentFormattingProvider": true,
            "hoverProvider": true,
            "semanticTokensProvider": {"legend": legend, "full": true},
        },
    })
}

/// The response to a request for one of the [`METHODS`].
pub(super) fn answer(checked: &Checked, Request { id, method, params }: Request) -> Response {
    let offset = |params| {
        from_value(params)
            .map(|at: TextDocumentPositionParams| checked.document.offset(at.position))
    };
    let result = match method.as_str() {
        CodeActionRequest::METHOD => from_value::<CodeActionParams>(params)
            .map(|params| json!(diagnostics::quick_fixes(checked, params))),
        Completion::METHOD => offset(params).map(|at| json!(completions(checked, at))),
        GotoDefinition::METHOD => offset(params).map(|at| json!(definitions(checked, at))),
        HoverRequest::METHOD => offset(params).map(|at| json!(hover(checked, at))),
        Formatting::METHOD => Ok(json!(layout(checked))),
        _ => Ok(json!(tokens(checked))),
    };
    match result {
        Ok(result) => Response { id, response_result: Ok(result) },
        Err(error) => Response::new_err(id, ErrorCode::InvalidParams as i32, error.to_string()),
    }
}

fn hover(checked: &Checked, offset: usize) -> Option<Hover> {
    let (range, description) = checked.insight.describe(offset)?;
    // In a code block, the `_` of a name is not taken for emphasis.
    let value = match description {
        Description::Lines(lines) => format!("```text\n{}\n```", lines.join("\n")),
        Description::Function { usage, summary } => format!("```lk\n{usage}\n```\n{summary}"),
    };
    let contents = HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value });
    Some(Hover { contents, range: Some(checked.document.lines.range(&range)) })
}

fn definitions(checked: &Checked, offset: usize) -> Vec<Location> {
    let mut locator = checked.locator();
    checked.insight.definitions(offset).iter().filter_map(|spot| locator.locate(spot)).collect()
}

fn completions(checked: &Checked, offset: usize) -> CompletionList {
    let (start, offers) = checked.insight.offers(offset);
    let typed = checked.document.lines.range(&(start..offset));
    let items = offers.into_iter().map(|offer| {
        let word = offer.completion.word;
        let text = offer.completion.symbol.map_or_else(|| word.clone(), str::to_owned);
        CompletionItem {
            kind: Some(match offer.class {
                Class::Keyword => CompletionItemKind::KEYWORD,
                Class::Operator => CompletionItemKind::OPERATOR,
                Class::Function => CompletionItemKind::FUNCTION,
                Class::Set => CompletionItemKind::CLASS,
                _ => CompletionItemKind::VARIABLE,
            }),
            detail: offer.detail,
            text_edit: Some(TextEdit::new(typed, text).into()),
            filter_text: Some(word.clone()),
            label: word,
            ..CompletionItem::default()
        }
    });
    // Another letter can bring other offers, such as `\leftrightarrow` in place of `\lrar`.
    CompletionList { is_incomplete: true, items: items.collect() }
}

/// What `lk fmt` would make of the document. One that has a syntax error is left alone.
fn layout(Checked { document, .. }: &Checked) -> Option<Vec<TextEdit>> {
    let original = document.text.as_bytes();
    let text = Text::of_file(document.uri.as_str(), original);
    let laid_out = Session::default().format(text, None).ok()?;
    let new = String::from_utf8(encode_like(&laid_out, original)).ok()?;
    let whole = document.lines.range(&(0..original.len()));
    Some((new != document.text).then(|| TextEdit::new(whole, new)).into_iter().collect())
}

fn tokens(checked: &Checked) -> SemanticTokens {
    let mut previous = Position::default();
    let tokens = checked.insight.classes().filter_map(|(range, class)| {
        let (token_type, _) = (0..).zip(LEGEND).find(|(_, (listed, _))| *listed == class)?;
        let lsp_types::Range { start, end } = checked.document.lines.range(&range);
        let last = std::mem::replace(&mut previous, start);
        Some(SemanticToken {
            delta_line: start.line - last.line,
            delta_start: start.character - if start.line == last.line { last.character } else { 0 },
            length: end.character - start.character,
            token_type,
            token_modifiers_bitset: 0,
        })
    });
    SemanticTokens { result_id: None, data: tokens.collect() }
}
