//! Types are printed as users write them.

use crate::session;

const LIBRARY: &str = "
namespace lib { inline namespace v2 {
  template <class T> struct allocator;
  template <class T> struct traits;
  template <class A, class B> struct pair;
  template <class C, class T = traits<C>, class A = allocator<C>> struct basic_text;
  template <class C, class T, class A> struct basic_text { struct cursor; };
  template <class K, class V, class A = allocator<pair<const K, V>>> struct table;
  inline constexpr unsigned long unknown = static_cast<unsigned long>(-1);
  template <class T, unsigned long N = unknown> struct slice;
  namespace __detail { struct node; }
  namespace views { struct all; }
}
typedef basic_text<char> __text;
typedef basic_text<char> text;
}";

/// The message that names `ty`, from its first backtick to its last.
fn print(declarations: &str, ty: &str) -> String {
    let main = format!("#include <lib>\ntemplate <class...> struct Show; {declarations}\nShow<{ty}> shown;");
    let report = session(&format!("{main}\n//- sys/lib\n{LIBRARY}")).check();
    let [diagnostic] = &report.diagnostics[..] else { panic!("{ty}: {report:?}") };
    let start = diagnostic.message.find("Show<").unwrap() + "Show<".len();
    diagnostic.message[start..diagnostic.message.rfind(">`").unwrap()].to_owned()
}

#[test]
fn what_is_written_in_its_usual_form_prints_alike() {
    let declarations = "struct S { int m; }; enum class E { a, b = 4, c }; template <auto...> struct V; int n;";
    for ty in [
        "const int* const*, unsigned long&&, volatile S&",
        "int[2][3], const char (&)[4], int (*[2])(S, ...), void (*(*)(int))(char) noexcept",
        "int S::*, void (S::*)() const &",
        "V<true, 'a', -1, 1.5, E::c, E(9), nullptr, &n, &S::m>",
        "lib::text, lib::text::cursor, lib::basic_text<int>, lib::basic_text<char, S>",
        "lib::table<int, lib::text>, lib::table<int, int, lib::allocator<int>>",
        "lib::slice<int>, lib::slice<int, 3>, lib::views::all",
    ] {
        assert_eq!(print(declarations, ty), ty);
    }
}

#[test]
fn defaults_and_hidden_namespaces_are_left_out() {
    let written = "lib::v2::basic_text<char, lib::traits<char>>, lib::__detail::node, Local";
    assert_eq!(print("namespace { struct Local; }", written), "lib::text, lib::node, Local");
}

#[test]
fn a_type_that_doubles_at_each_step_stays_short() {
    let doubling: String = (1..=60).map(|n| format!("using T{n} = lib::pair<T{0}, T{0}>;", n - 1)).collect();
    let printed = print(&format!("using T0 = int; {doubling}"), "T60");
    assert!(printed.starts_with("lib::pair<lib::pair<") && printed.len() < 250, "{printed}");
}
