//! Messages as bytes.
//!
//! `lsp_server`'s own reader gives up at a malformed message, and allocates whatever length a
//! header claims. This one reports the message and finds the next.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

use super::spellings;

/// The next message, or `None` at the end of the input. For bytes that are no message, the error
/// is the reply to [`write()`].
pub(super) fn read(input: &mut impl BufRead) -> Option<Result<Message, Value>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // The rest of a message whose length was wrong may stand in front of the header.
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number.trim().parse().ok();
        } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body).ok()?;
            return Some(parse(&body));
        }
    }
}

fn parse(body: &[u8]) -> Result<Message, Value> {
    let mut value: Value = serde_json::from_str(&String::from_utf8_lossy(body))
        .map_err(|error| refusal(None, ErrorCode::ParseError, &error.to_string()))?;
    spellings::escape(&mut value);
    let id = value.get("id").filter(|id| id.is_number() || id.is_string()).cloned();
    match (value.is_object(), serde_json::from_value(value)) {
        // A request whose id is out of range would pass for a notification.
        (true, Ok(message)) if id.is_none() || !matches!(message, Message::Notification(_)) => {
            Ok(message)
        }
        _ => {
            let reason = "this is no request, response or notification";
            Err(refusal(id, ErrorCode::InvalidRequest, reason))
        }
    }
}

pub(super) fn send(message: impl Into<Message>) {
    let mut body = json!(message.into());
    spellings::restore(&mut body);
    write(body);
}

/// A `Response` cannot have the null that stands for an id which cannot be made out.
fn refusal(id: Option<Value>, code: ErrorCode, reason: &str) -> Value {
    json!({"id": id, "error": {"code": code as i32, "message": reason}})
}

/// A client that has stopped reading has gone, and the end of the input then ends the server.
pub(super) fn write(mut body: Value) {
    body["jsonrpc"] = "2.0".into();
    let (body, mut output) = (body.to_string(), io::stdout().lock());
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len()).and(output.flush()).ok();
}

/// Reports a malformed notification, which has no response. Editors keep standard error as a log.
pub(super) fn log(method: &str, error: &serde_json::Error) {
    writeln!(io::stderr(), "lk lsp: ignored a malformed {method}: {error}").ok();
}
