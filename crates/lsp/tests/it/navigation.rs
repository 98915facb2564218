//! Definitions, references and symbols.

use expect_test::expect;
use serde_json::{Value, json};

use crate::{CURSOR, Editor, items, lines, range, text};

/// The answer is the words that `^` precedes.
#[track_caller]
fn check(method: &str, marked: &str) {
    let (mut editor, mut params) = Editor::at_cursor(&marked.replace('^', ""));
    params["context"] = json!({ "includeDeclaration": true });
    let mut found: Vec<String> = marked.replace('^', "").replace(CURSOR, "").lines().map(str::to_owned).collect();
    for location in items(&editor.result(method, params)).iter().rev() {
        let at = |key: &str| location["range"]["start"][key].as_u64().unwrap() as usize;
        found[at("line")].insert(at("character"), '^');
    }
    assert_eq!(found.join("\n"), marked.replace(CURSOR, ""));
}

#[track_caller]
fn definition(marked: &str) {
    check("textDocument/definition", &format!("template <class T> concept Small = sizeof(T) < 4;\n{marked}"));
}

#[test]
fn a_concept_is_found_from_each_kind_of_use() {
    for using in [
        "template <n::$0C T> void f();",
        "void f(n::C$0 auto);",
        "using n::C; template <$0C T> void f();",
        "using n::C; static_assert($0C<int>);",
        "void f() { [] { n::$0C auto x = 1; }; }",
        "template <class T> concept D = requires { { T() } -> n::$0C; };",
        "#define ID(x) (x)\nstatic_assert(ID(n::$0C<int>));",
        "void broken( { ; }\ntemplate <n::$0C T> struct S;",
    ] {
        definition(&format!("namespace n {{ template <class> concept ^C = true; }}\n{using}"));
    }
}

#[test]
fn a_constrained_declaration_leads_to_its_definition() {
    definition("template <Small> struct S; $0S<char>::X* p; template <Small> struct ^S {};");
    definition("void $0f(Small auto); void f(Small auto, int) {} void ^f(Small auto) {}");
    definition(
        "template <Small T> struct S { void $0f() requires true; }; template <Small U> void S<U>::^f() requires true {}",
    );
    definition("void ^f(Small auto); void ^f(Small auto*); void g(auto t) { $0f(t); }");
}

#[test]
fn a_call_leads_to_the_overload_that_wins() {
    definition("void f(Small auto*); void ^f(Small auto); void g() { $0f('a'); }");
    definition("struct S { void f(Small auto*); void ^f(Small auto); }; void g(S s) { s.$0f('a'); }");
    definition("struct S {}; void ^operator+(S, Small auto); void g(S s) { s $0+ s; }");
    definition("namespace n { struct S {}; void ^f(Small auto); } void g() { $0f(n::S()); }");
}

#[test]
fn other_names_are_left_to_other_servers() {
    definition("void f(int); void g() { $0f(1); }");
    definition("void f(Small auto); void g(int f) { $0f; }");
    definition("// $0Small");
}

#[test]
fn references_are_those_to_the_same_entity() {
    let references = |marked| check("textDocument/references", marked);
    references(
        "template <class> concept ^$0C = true;
         namespace n { template <class> concept C = ::^C<int>; static_assert(C<int>); }
         template <^C T> struct S { void f(^C auto) { [](^C auto) {}; int C = 0; ++C; } };",
    );
    references(
        "template <class T> concept C = true;
         void ^f(C auto); void f(C auto, int); void ^f(C auto) {}
         struct S { void f(); };
         void g(S s) { ^$0f(1); f(1, 2); s.f(); [] { ^f(1); }; [] { f(1, 2); }; }",
    );
    references("template <class T> requires true struct ^$0S {}; template <> struct ^S<int> {}; ^S<char> s;");
}

#[test]
fn navigation_crosses_into_headers() {
    let mut editor = Editor::new(&[("c.hpp", "template <class> concept C = true;\nvoid f(C auto);")]);
    let mut params = editor.open_at_cursor("#include \"c.hpp\"\nvoid g($0C auto);");
    params["context"] = json!({ "includeDeclaration": false });
    let found =
        ["textDocument/definition", "textDocument/references"].map(|method| editor.result(method, params.clone()));
    expect![[r#"
        c.hpp 0:25-0:26
        c.hpp 1:7-1:8
        main.cpp 1:7-1:8
    "#]]
    .assert_eq(&lines(found.iter().flat_map(items).map(|location| editor.location(location))));
}

const OUTLINED: &str = "\
namespace a::b { template <class> concept C = true; }
namespace empty { struct Plain { void f(); }; }
namespace a {
template <class T> struct Box { void get() requires b::C<T>; void plain(); };
template <class T> void Box<T>::get() requires b::C<T> {}
template <b::C T> requires true constexpr int size = 1;
}
void unfinished(a::b::C auto x) { x.";

#[test]
fn symbols_nest() {
    fn show(symbols: &Value, depth: usize) -> String {
        let line = |it: &Value| {
            let (name, detail, inner) = (text(&it["name"]), text(&it["detail"]), show(&it["children"], depth + 2));
            let (whole, focus) = (range(&it["range"]), range(&it["selectionRange"]));
            format!("{:depth$}{name} ({detail}) kind {} at {focus} in {whole}\n{inner}", "", it["kind"])
        };
        items(symbols).iter().map(line).collect()
    }
    let (mut editor, params) = Editor::at_cursor(OUTLINED);
    expect![[r#"
        a () kind 3 at 0:10-0:11 in 0:0-0:53
          b () kind 3 at 0:13-0:14 in 0:0-0:53
            C () kind 11 at 0:42-0:43 in 0:17-0:51
        a () kind 3 at 2:10-2:11 in 2:0-6:1
          Box () kind 5 at 3:26-3:29 in 3:0-3:76
            get (b::C<T>) kind 12 at 3:37-3:40 in 3:32-3:60
          Box<T>::get (b::C<T>) kind 12 at 4:32-4:35 in 4:0-4:57
          size (b::C, true) kind 13 at 5:46-5:50 in 5:0-5:55
        unfinished (a::b::C) kind 12 at 7:5-7:15 in 7:0-7:36
    "#]]
    .assert_eq(&show(&editor.result("textDocument/documentSymbol", params), 0));
}

#[test]
fn symbols_are_a_list_for_a_client_that_cannot_nest_them() {
    let mut editor = Editor::with(&[], json!({}));
    let params = editor.open_at_cursor(OUTLINED);
    let symbols = editor.result("textDocument/documentSymbol", params);
    assert_eq!((text(&symbols[2]["name"]), text(&symbols[2]["containerName"])), ("C", "b"));
}
