//! `lk lsp`, as an editor sees it.
#![cfg(feature = "cli")]

#[path = "lsp/client.rs"]
mod client;

use client::{Client, after, last};
use serde_json::{Value, json};

const URI: &str = "untitled:one";

const FAMILY: &str = "let n = 2^3\nset X_{i} = i + 1 for i in 0..n\nset S\n\
    linkage T_{i}[X_{i - 1}, X_{i}] for i in 1..n\nlinkage V[S]: space\n";

fn codes(diagnostics: &[Value]) -> Vec<&str> {
    diagnostics.iter().map(|found| found["code"].as_str().unwrap()).collect()
}

/// Asks about the place in a text that `‸` marks.
fn at_mark(client: &mut Client, method: &str, marked: &str) -> Value {
    let (before, rest) = marked.split_once('‸').unwrap();
    client.open(URI, &format!("{before}{rest}"));
    client.ask(method, URI, json!({"position": after(before)}))
}

#[test]
fn diagnostics_follow_the_typing_in_utf16_with_every_line_ending() {
    let mut client = Client::start(&["--stdio"]);
    for ending in ["\n", "\r\n", "\r"] {
        let text = "\u{FEFF}set S, P # é\u{2028}linkage 𝐊[S, P]\nlinkage L[S]\nprint 𝐊 ↔ L";
        let text = text.replace('\n', ending);
        assert!(client.open(URI, &text).is_empty());
        let end = json!({"start": after(&text), "end": after(&text)});
        let found = client.change(URI, json!({"range": end, "text": " ↔ zero[S]"}));
        let text = text + " ↔ zero[S]";
        assert_eq!(codes(&found), ["lk::overused_set"]);
        assert_eq!(found[0]["range"], last(&text, "𝐊"));
        let related = found[0]["relatedInformation"].as_array().unwrap();
        let places: Vec<_> = related.iter().map(|it| it["location"]["range"].clone()).collect();
        assert_eq!(places, [last(&text, "L"), last(&text, "zero[S]")]);
    }
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": URI}}));
    assert!(client.diagnostics(URI).is_empty());
}

#[test]
fn nothing_is_evaluated_and_the_flags_are_those_of_check() {
    let text = "set S = 1; assert zero[S] == full[S]; print det2(full[S]); print zero[S] ↔ zero[S]";
    assert_eq!(codes(&Client::start(&[]).open(URI, text)), ["lk::null_subexpression"]);
    assert!(Client::start(&["--allow-null"]).open(URI, text).is_empty());
}

#[test]
fn each_quick_fix_leaves_a_correct_program() {
    let start = "set Sigma, S, P, Q = 1; linkage Kappa[S, P]; linkage L[P, Q]; linkage T_1[S]\n";
    let mut client = Client::start(&[]);
    let fixes = |client: &mut Client, line: &str| {
        let text = format!("{start}{line}");
        assert_eq!(client.open(URI, &text).len(), 1, "{line}");
        let params = json!({"range": last(&text, line), "context": {"diagnostics": []}});
        client.ask("codeAction", URI, params)
    };
    for (wrong, right) in [
        ("print Kapa", "print Kappa"),
        ("print zero[Sigam]", "print zero[Sigma]"),
        ("print zero[SP]", "print zero[S, P]"),
        ("print shortst(zero[S])", "print shortest(zero[S])"),
        ("print Kappa \\lrar L", "print Kappa ↔ L"),
        ("print Kappa^\\perp", "print Kappa^⊥"),
        ("print Kappa x S", "print Kappa × S"),
        ("print L[–P]", "print L[-P]"),
        ("print ↔[Q](Kappa, L)", "print ↔[P](Kappa, L)"),
        ("print 2 L", "print 2 * L"),
        ("print zero[S P]", "print zero[S, P]"),
        ("print L)", "print L"),
        ("pirnt L", "print L"),
        ("M = L", "let M = L"),
        ("let M == L", "let M = L"),
        ("assert L = L", "assert L == L"),
    ] {
        let edit = fixes(&mut client, wrong)[0]["edit"]["changes"][URI][0].clone();
        let [from, to] = ["start", "end"].map(|end| edit["range"][end]["character"].as_u64());
        let (from, to) = from.zip(to).unwrap_or_else(|| panic!("no fix for {wrong}"));
        let mut line: Vec<_> = wrong.chars().collect();
        line.splice(from as usize..to as usize, edit["newText"].as_str().unwrap().chars());
        assert_eq!(String::from_iter(line), right);
        let change = json!({"range": edit["range"], "text": edit["newText"]});
        assert!(client.change(URI, change).is_empty(), "{right}");
    }
    for wrong in ["print T_{i} for i in 1..2", "print Kappa ∘ SP"] {
        assert_eq!(fixes(&mut client, wrong), json!([]), "{wrong}");
    }
}

#[test]
fn hover_gives_types_sets_and_sizes_in_families_too() {
    let mut client = Client::start(&[]);
    let t_2 = "T_2: an abstract linkage on X_1 (size 2) and X_2 (size 3)";
    let both = format!("T_1: an abstract linkage on X_0 (size 1) and X_1 (size 2)\n{t_2}");
    let composed =
        "an abstract linkage on X_0 (size 1) and X_2 (size 3), composed along X_1 (size 2)";
    for (line, expected) in [
        ("print T‸_2", t_2),
        ("print (T_2‸)", t_2),
        ("print ‸T_2 ↔ (", t_2),
        ("print ‸T_{i} for i in 1..2", &both),
        ("print T_1 ‸↔ T_2", composed),
        ("print ‸V", "V: an abstract space on S (any size)"),
        ("print ‸n", "n: the number 8"),
        ("let X_3 = 1; print zero[‸X_3]", "X_3: a set of 4 columns"),
        ("print ‸-basis(integers[X_1])", "rows on X_1 (size 2)"),
        ("print T_{‸n} for n in 1..5 if n != 2", "n: a loop variable, here 1, 3, 4 and 5"),
        ("print i ‸* i for i in 2..3", "for i = 2: the number 4\nfor i = 3: the number 9"),
        ("assert V ‸== V", "a truth value"),
    ] {
        let hover = at_mark(&mut client, "hover", &format!("{FAMILY}{line}"));
        assert_eq!(hover["contents"]["value"], format!("```text\n{expected}\n```"), "{line}");
    }
    let entry = at_mark(&mut client, "hover", "print ‸det2(")["contents"]["value"].to_string();
    assert!(entry.contains("det2(K)") && entry.contains("determinant"), "{entry}");
    assert_eq!(at_mark(&mut client, "hover", "let n = 1 # ‸n"), Value::Null);
}

#[test]
fn definitions_are_found_in_families() {
    let mut client = Client::start(&[]);
    for (line, parts) in [
        ("print ‸T_3", &["T_{i}"][..]),
        ("linkage T_9[S]; print ‸T_{j} for j in 7..9", &["T_{i}", "T_9"]),
        ("print [‸k + 1 for k in 1..2]", &["k"]),
        ("print coboundary[S] { ‸n -> b }", &[]),
    ] {
        let found = at_mark(&mut client, "definition", &format!("{FAMILY}{line}"));
        let text = format!("{FAMILY}{}", line.replace('‸', ""));
        let place = |part: &&str| json!({"uri": URI, "range": last(&text, part)});
        assert_eq!(found, Value::from_iter(parts.iter().map(place)), "{line}");
    }
}

#[cfg(unix)]
#[test]
fn used_files_come_from_the_editor_or_else_the_disk() {
    let temporary = tempfile::tempdir().unwrap();
    let folder = temporary.path().canonicalize().unwrap();
    let uri = |name: &str| format!("file://{}/{name}", folder.display());
    let (main, library) = (uri("main.lk"), uri("a%20%C3%A9.lk"));
    let (text, saved) = ("use \"a é.lk\"\nprint K", "set 𝐒 = 1; let K = zero[𝐒]");
    let mut client = Client::start(&[]);
    assert_eq!(codes(&client.open(&main, text)), ["lk::io"]);
    std::fs::write(folder.join("a é.lk"), saved).unwrap();
    let changes = json!({"changes": [{"uri": library, "type": 1}]});
    client.notify("workspace/didChangeWatchedFiles", changes);
    assert!(client.diagnostics(&main).is_empty());
    let found = client.ask("definition", &main, json!({"position": after(text)}));
    assert_eq!(found, json!([{"uri": library, "range": last(saved, "K")}]));

    let unsaved = "\nlet K = zero[Gone]";
    client.show(&library, unsaved);
    let found = client.diagnostics(&main);
    assert_eq!(codes(&found), ["lk::unknown_set"]);
    assert_eq!(found[0]["range"], last(text, "\"a é.lk\""));
    let fault = json!({"uri": library, "range": last(unsaved, "Gone")});
    assert_eq!(found[0]["relatedInformation"][0]["location"], fault);
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": library}}));
    assert!(client.diagnostics(&main).is_empty());

    assert!(
        std::process::Command::new("mkfifo").arg(folder.join("pipe")).status().unwrap().success()
    );
    let text = "set S = 1; print rows[S] from \"pipe\"; print rows[S] from \"/dev/zero\"";
    assert_eq!(codes(&client.open(&main, text)), ["lk::io", "lk::io"]);
}

#[test]
fn completion_offers_symbols_and_the_names_defined_so_far() {
    let mut client = Client::start(&[]);
    for (line, typed, expected) in [
        ("print Kappa \\lr‸", "\\lr", &["↔"][..]),
        ("print Ka‸ ↔ (\nlet Kale = 1", "Ka", &["Kappa"]),
        ("let Kap‸", "Kap", &["Kappa"]),
        ("print satur‸", "satur", &["saturate"]),
        ("# Ka‸", "Ka", &[]),
    ] {
        let text = format!("set S; linkage Kappa[S]\n{line}");
        let list = at_mark(&mut client, "completion", &text);
        let range = last(text.split('‸').next().unwrap(), typed);
        let edits = list["items"].as_array().unwrap().iter().map(|item| item["textEdit"].clone());
        let expected = expected.iter().map(|new| json!({"range": range, "newText": new}));
        assert_eq!(Value::from_iter(edits), Value::from_iter(expected), "{line}");
    }
}

#[test]
fn formatting_keeps_line_endings_and_leaves_broken_text_alone() {
    let mut client = Client::start(&[]);
    let mut format = |text: &str| {
        client.open(URI, text);
        client.ask("formatting", URI, json!({"options": {"tabSize": 4, "insertSpaces": true}}))
    };
    let (loose, tidy) = ("set  𝐒=1\r\nprint zero[ 𝐒 ]", "set 𝐒 = 1\r\nprint zero[𝐒]\r\n");
    assert_eq!(format(loose), json!([{"range": last(loose, loose), "newText": tidy}]));
    assert_eq!(format(tidy), json!([]));
    assert_eq!(format("print  ("), Value::Null);
}

#[test]
fn semantic_tokens_tell_names_by_what_they_stand_for() {
    let mut client = Client::start(&[]);
    let text = "set 𝐒_{i} = 1 for i in 1..2\nlet mod = rows[𝐒_1] { # é\n 3 }\nprint lattice(mod)^d";
    assert!(client.open(URI, text).is_empty());
    let data = client.ask("semanticTokens/full", URI, json!({}))["data"].clone();
    let legend = &client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let (mut line, mut start, mut found) = (0, 0, Vec::new());
    for token in serde_json::from_value::<Vec<usize>>(data).unwrap().chunks(5) {
        (line, start) = (line + token[0], token[1] + if token[0] == 0 { start } else { 0 });
        let units: Vec<_> = text.lines().nth(line).unwrap().encode_utf16().collect();
        let word = String::from_utf16(&units[start..start + token[2]]).unwrap();
        found.push(format!("{word}:{}", legend[token[3]].as_str().unwrap()));
    }
    let expected = "set:keyword 𝐒_:type i:parameter =:operator 1:number for:keyword i:parameter \
        in:keyword 1:number ..:operator 2:number let:keyword mod:variable =:operator rows:keyword \
        𝐒_1:type # é:comment 3:number print:keyword lattice:function mod:variable ^:operator d:operator";
    assert_eq!(found.join(" "), expected);
}

#[test]
fn every_question_is_answered_at_every_keystroke() {
    let mut client = Client::start(&[]);
    let text = "set S_{i}' = {x, y} for i in 1..2 # 𝐊\r\nuse \"no\"\nlet K = rows[S_1'] { 1 (2^3) }\n\
        assert lll(K)^d \\lrar ↔(K, K) ⊆ K";
    client.open(URI, "");
    for (end, _) in text.char_indices() {
        client.change(URI, json!({"text": text[..end]}));
        let (place, context) = (after(&text[..end]), json!({"diagnostics": []}));
        let range = json!({"start": place, "end": place});
        let params = json!({"position": place, "range": range, "context": context});
        for method in
            ["hover", "definition", "completion", "codeAction", "formatting", "semanticTokens/full"]
        {
            client.ask(method, URI, params.clone());
        }
    }
}

#[test]
fn a_slow_check_holds_up_neither_other_documents_nor_its_next_version() {
    let mut client = Client::start(&[]);
    client.show(URI, "print i for i in 1..50000 if 3^(10^6) < i");
    let place = json!({"textDocument": {"uri": URI}, "position": after("")});
    let [cancelled, overtaken] = [(); 2].map(|()| client.post("textDocument/hover", place.clone()));
    assert_eq!(codes(&client.open("untitled:two", "print K")), ["lk::unknown_name"]);
    client.notify("$/cancelRequest", json!({"id": cancelled}));
    assert_eq!(client.receive(|message| message["id"] == cancelled)["error"]["code"], -32800);
    client.show(URI, "print 1");
    assert_eq!(client.receive(|message| message["id"] == overtaken)["error"]["code"], -32801);
    assert!(client.diagnostics(URI).is_empty());
}

#[test]
fn faults_of_the_client_get_errors_and_the_server_goes_on() {
    let code = |response: Value| response["error"]["code"].clone();
    let mut client = Client::uninitialized(&[]);
    assert_eq!(code(client.request("shutdown", Value::Null)), -32002);
    assert_eq!(client.status(), Some(1));

    let mut client = Client::start(&[]);
    for (body, expected) in
        [("{", -32700), ("[]", -32600), (r#"{"id": 0.5, "method": "a"}"#, -32600)]
    {
        client.send(body);
        assert_eq!(code(client.receive(|_| true)), expected, "{body}");
    }
    client.write("noise\r\n\r\nContent-Length: x\r\n\r\n{}");
    client.notify("textDocument/didOpen", json!(7));
    client.notify("no/such/thing", Value::Null);
    assert_eq!(code(client.request("no/such/thing", Value::Null)), -32601);
    client.open(URI, "print 1");
    let unplaced = json!({"textDocument": {"uri": URI}});
    assert_eq!(code(client.request("textDocument/hover", unplaced)), -32602);
    let far = json!({"position": {"line": 99, "character": 99}});
    assert_eq!(client.ask("hover", "untitled:closed", far.clone()), Value::Null);
    assert_eq!(client.ask("definition", URI, far), json!([]));
    assert_eq!(client.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(code(client.request("shutdown", Value::Null)), -32600);
    client.notify("exit", Value::Null);
    assert_eq!(client.status(), Some(0));
}

#[test]
fn an_address_with_raw_characters_is_answered_in_its_own_spelling() {
    let mut client = Client::start(&[]);
    for uri in ["file:///job [1]/a b.lk", "file:///100%/é.lk"] {
        assert_eq!(codes(&client.open(uri, "print K")), ["lk::unknown_name"]);
    }
    let long = "print [1 for i in 10^10000..10^10000 + 1000000]";
    assert_eq!(codes(&client.open(URI, long)), ["lk::limit"]);
}
