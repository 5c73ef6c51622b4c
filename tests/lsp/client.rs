//! An editor's side of the protocol, on a real `lk lsp`.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

/// Only a server that hangs takes this long.
const HUNG: Duration = Duration::from_secs(120);

pub struct Client {
    server: Child,
    messages: Receiver<Value>,
    /// Serves for the ids of requests and the versions of documents.
    count: i64,
    pub capabilities: Value,
}

fn read(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|&read| read > 0)?;
    }
    let length = header.trim().strip_prefix("Content-Length: ")?.parse().ok()?;
    serde_json::from_reader(output.take(length)).ok()
}

impl Client {
    pub fn uninitialized(flags: &[&str]) -> Client {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lk"));
        command.arg("lsp").args(flags).stdin(Stdio::piped()).stdout(Stdio::piped());
        let (mut server, (sender, messages)) = (command.spawn().unwrap(), mpsc::channel());
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let all = std::iter::from_fn(move || read(&mut output));
        std::thread::spawn(move || { all }.try_for_each(|message| sender.send(message)));
        Client { server, messages, count: 0, capabilities: Value::Null }
    }

    pub fn start(flags: &[&str]) -> Client {
        let mut client = Client::uninitialized(flags);
        let response = client.request("initialize", json!({"capabilities": {}}));
        client.capabilities = response["result"]["capabilities"].clone();
        client.notify("initialized", json!({}));
        client
    }

    pub fn write(&mut self, bytes: &str) {
        self.server.stdin.as_mut().unwrap().write_all(bytes.as_bytes()).unwrap();
    }

    pub fn send(&mut self, body: &str) {
        self.write(&format!("Content-Length: {}\r\n\r\n{body}", body.len()));
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    /// The next message that passes `test`.
    pub fn receive(&mut self, test: impl Fn(&Value) -> bool) -> Value {
        std::iter::repeat_with(|| self.messages.recv_timeout(HUNG).unwrap()).find(test).unwrap()
    }

    /// Sends a request, and gives its id.
    pub fn post(&mut self, method: &str, params: Value) -> i64 {
        self.count += 1;
        let request =
            json!({"jsonrpc": "2.0", "id": self.count, "method": method, "params": params});
        self.send(&request.to_string());
        self.count
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.post(method, params);
        self.receive(|message| message["id"] == id)
    }

    /// The result of a request about a document.
    pub fn ask(&mut self, method: &str, uri: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": uri});
        let response = self.request(&format!("textDocument/{method}"), params);
        response.get("result").unwrap_or_else(|| panic!("{response}")).clone()
    }

    /// Opens a document, and does not wait for its check.
    pub fn show(&mut self, uri: &str, text: &str) {
        let document = json!({"uri": uri, "languageId": "lk", "version": 0, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    pub fn open(&mut self, uri: &str, text: &str) -> Vec<Value> {
        self.show(uri, text);
        self.diagnostics(uri)
    }

    pub fn change(&mut self, uri: &str, change: Value) -> Vec<Value> {
        self.count += 1;
        let (version, method) = (self.count, "textDocument/didChange");
        let document = json!({"uri": uri, "version": version});
        self.notify(method, json!({"textDocument": document, "contentChanges": [change]}));
        let published = self.receive(|message| message["params"]["version"] == version);
        published["params"]["diagnostics"].as_array().unwrap().clone()
    }

    pub fn diagnostics(&mut self, uri: &str) -> Vec<Value> {
        let published = self.receive(|message| message["params"]["uri"] == uri);
        published["params"]["diagnostics"].as_array().unwrap().clone()
    }

    /// Closes the server's input, and gives its exit status.
    pub fn status(mut self) -> Option<i32> {
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.server.kill().ok();
        self.server.wait().ok();
    }
}

/// The position just past `before`, which starts a document.
pub fn after(before: &str) -> Value {
    let before = before.replace("\r\n", "\n").replace('\r', "\n");
    let last = before.rsplit('\n').next().unwrap();
    json!({"line": before.matches('\n').count(), "character": last.encode_utf16().count()})
}

/// The range of the last `part` of `text`.
pub fn last(text: &str, part: &str) -> Value {
    let start = text.rfind(part).unwrap();
    json!({"start": after(&text[..start]), "end": after(&text[..start + part.len()])})
}
