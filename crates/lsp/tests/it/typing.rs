//! Every prefix of a program is an input, and so is every place in it.

use serde_json::json;

use crate::{Editor, span};

const PROGRAM: &str = "\
namespace n { template <class T> concept A = requires(T t) { { t.a() } -> B; typename T::x; } || A<T*>; }
template <n::A T> struct S { using U = U; T v; void f(auto... é) requires (n::A<T> && ...); };
template <n::A T> void S<T>::f(auto...) { auto x = x; x.y; this->v.a().b; [](n::A auto z) { (*z)[0]->a; }; }
void g(n::A auto); void g(int); static_assert(!n::A<S<int>>); int i = (g(1), T::x);
";

#[test]
fn every_request_is_answered_after_every_keystroke() {
    let (mut editor, mut params) = Editor::at_cursor("");
    params["context"] = json!({ "includeDeclaration": true, "triggerKind": 1, "diagnostics": [] });
    let mut at = (0, 0);
    for (character, version) in PROGRAM.chars().zip(1..) {
        editor.change("main.cpp", version, json!([{ "range": span(at, at), "text": character }]));
        at = if character == '\n' { (at.0 + 1, 0) } else { (at.0, at.1 + 1) };
        let diagnostics = json!(editor.diagnostics("main.cpp", version));
        assert!(!diagnostics.to_string().contains("internal error"), "{diagnostics}");
        (params["position"], params["range"]) = (span(at, at)["end"].clone(), span((0, 0), at));
        let methods = "completion hover definition references documentSymbol inlayHint codeAction prepareTypeHierarchy";
        for method in methods.split(' ') {
            editor.result(&format!("textDocument/{method}"), params.clone());
        }
    }
}
