//! Valid C++ files that are each hard in one way, at any size.

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum Family {
    /// Subsumption where both the DNF and the CNF of each side have 2^n clauses
    Wide,
    /// "At least k+1 of n" against "at least k of n", each built in a different order
    Threshold,
    /// A refinement hierarchy n deep whose normal form, written as a tree, has 2^n atoms
    Diamond,
    /// One overload set of n refinements, called with 50 types
    Overloads,
    /// An ordinary file that grows: n small modules on <ranges>
    Project,
}

impl Family {
    pub fn generate(self, size: usize) -> String {
        let size = size.max(2);
        let text = match self {
            Family::Wide => wide(size),
            Family::Threshold => threshold(size),
            Family::Diamond => diamond(size),
            Family::Overloads => overloads(size),
            Family::Project => project(size),
        };
        format!("// Generated: {self:?} {size}.\n// flags: -std=c++20\n{text}")
    }
}

fn concept(name: &str, definition: &str) -> String {
    format!("template <class T> concept {name} = {definition};\n")
}

fn atom(name: &str) -> String {
    concept(name, "sizeof(T) != 0")
}

fn second_wins(weaker: &str, stronger: &str) -> String {
    format!(
        "template <class T> requires ({weaker}) constexpr int f(T) {{ return 1; }}\n\
         template <class T> requires ({stronger}) constexpr int f(T) {{ return 2; }}\n\
         static_assert(f(0) == 2);\n"
    )
}

fn wide(n: usize) -> String {
    let side = |order: Vec<usize>| {
        let clauses: Vec<_> = order.iter().map(|i| format!("(A{i}<T> || B{i}<T>)")).collect();
        let terms: Vec<_> = order.iter().map(|i| format!("(C{i}<T> && D{i}<T>)")).collect();
        format!("({}) || {}", clauses.join(" && "), terms.join(" || "))
    };
    let atoms: String = (0..n).flat_map(|i| ["A", "B", "C", "D"].map(|letter| atom(&format!("{letter}{i}")))).collect();
    let stronger = format!("({}) && Extra<T>", side((0..n).rev().collect()));
    atoms + &atom("Extra") + &second_wins(&side((0..n).collect()), &stronger)
}

fn threshold(n: usize) -> String {
    let (mut text, k): (String, _) = ((0..n).map(|i| atom(&format!("A{i}"))).collect(), n / 2);
    for (name, order) in [("Up", Vec::from_iter(0..n)), ("Down", (0..n).rev().collect())] {
        for (before, newest) in order.into_iter().enumerate() {
            for least in 1..=(before + 1).min(k + 1) {
                let others = if least > 1 { format!(" && {name}{before}_{}<T>", least - 1) } else { String::new() };
                let with = format!("A{newest}<T>{others}");
                let body = if least <= before { format!("({with}) || {name}{before}_{least}<T>") } else { with };
                text += &concept(&format!("{name}{}_{least}", before + 1), &body);
            }
        }
    }
    text + &second_wins(&format!("Up{n}_{k}<T>"), &format!("Down{n}_{}<T>", k + 1))
}

fn diamond(n: usize) -> String {
    let mut text = atom("L0") + &atom("R0");
    for below in 0..n {
        let body = format!("L{below}<T> && R{below}<T> && sizeof(T) != {}", 101 + below);
        text.extend(["L", "R"].map(|side| concept(&format!("{side}{}", below + 1), &body)));
    }
    text + &second_wins(&format!("L{}<T>", n - 1), &format!("L{n}<T>"))
}

fn overloads(n: usize) -> String {
    let mut text = atom("C0");
    text.extend((1..n).map(|i| concept(&format!("C{i}"), &format!("C{}<T> && (T::rank >= {i})", i - 1))));
    text.extend((0..n).map(|i| format!("template <C{i} T> constexpr int f(T) {{ return {i}; }}\n")));
    text += "template <int N, int> struct Ranked { static constexpr int rank = N; };\n";
    text.extend((0..50).map(|i| format!("static_assert(f(Ranked<{0}, {i}>()) == {0});\n", i * n / 50)));
    text
}

fn project(n: usize) -> String {
    const MODULE: &str = "\
struct Item {
  int id;
  friend bool operator==(const Item&, const Item&) = default;
  int weight() const { return id + 1; }
};
template <class T> concept Weighted = std::regular<T> && requires(const T& t) { { t.weight() } -> std::integral; };
template <std::ranges::input_range R> requires Weighted<std::ranges::range_value_t<R>>
constexpr int pick(R&&) { return 1; }
template <std::ranges::random_access_range R> requires Weighted<std::ranges::range_value_t<R>>
constexpr int pick(R&&) { return 2; }
static_assert(Weighted<Item>);
int use(std::vector<Item>& items) { return pick(items); }";
    let modules: String = (0..n).map(|i| format!("namespace m{i} {{\n{MODULE}\n}}\n")).collect();
    format!("#include <concepts>\n#include <ranges>\n#include <vector>\n{modules}")
}
