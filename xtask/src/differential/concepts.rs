//! Random classes, and questions about them from `<concepts>`, `<compare>` and `<type_traits>`.

use xtask::Result;

use super::Random;
use super::oracle::Oracle;

const CLASSES: usize = 40;
const SCALARS: &[&str] = &[
    "int",
    "unsigned",
    "long",
    "char",
    "bool",
    "double",
    "float",
    "unsigned char",
    "long long",
    "char8_t",
    "wchar_t",
    "int*",
    "const char*",
    "void*",
    "decltype(nullptr)",
    "Plain",
    "Scoped",
];
/// The templates that take one, two and three types.
const TEMPLATES: [&str; 3] = [
    "destructible default_initializable move_constructible copy_constructible movable copyable semiregular regular
     equality_comparable totally_ordered three_way_comparable swappable integral signed_integral invocable predicate
     is_trivially_copyable_v is_aggregate_v is_nothrow_move_constructible_v is_empty_v",
    "same_as derived_from convertible_to common_reference_with common_with assignable_from swappable_with
     constructible_from equality_comparable_with totally_ordered_with three_way_comparable_with invocable predicate
     is_nothrow_convertible_v",
    "constructible_from regular_invocable relation strict_weak_order",
];

/// The declarations and the questions.
pub fn generate(random: &mut Random, count: usize, oracle: &Oracle) -> Result<(Vec<String>, Vec<String>)> {
    let mut head = ["compare", "concepts", "type_traits"].map(|header| format!("#include <{header}>")).to_vec();
    head.push("enum Plain { plain }; enum class Scoped : short { scoped };".into());
    if !oracle.accepts(&head)? {
        return Err("a compiler has no C++20 library".into());
    }
    let mut classes: Vec<String> = Vec::new();
    while classes.len() < CLASSES {
        let name = format!("S{}", classes.len());
        let earlier: Vec<&str> = classes.iter().rev().take(6).map(String::as_str).collect();
        head.push(class(random, &name, &earlier));
        if oracle.accepts(&head)? { classes.push(name) } else { _ = head.pop() }
    }
    let question = |_| {
        let (arity, near) = (random.pick(&[1, 1, 1, 2, 2, 2, 2, 3]), random.below(CLASSES));
        let arguments: Vec<String> = (0..arity).map(|_| argument(random, near)).collect();
        format!("std::{}<{}>", random.word(TEMPLATES[arity - 1]), arguments.join(", "))
    };
    Ok((head, (0..3 * count).map(question).collect()))
}

/// A type that is likely to be related to class number `near`.
fn argument(random: &mut Random, near: usize) -> String {
    if random.chance(6) {
        return random.pick(&["void", "int[3]", "int()", "bool (*)(int, int)", "int (&)(int)", "int S0::*"]).into();
    }
    let ty = match random.chance(30) {
        true => random.pick(SCALARS).into(),
        false => format!("S{}", near.saturating_sub(random.pick(&[0, 0, 0, 1, 2, 3, 5]))),
    };
    ty + random.pick(&["", "", "", "", "&", " const&", "&&", " const", "*"])
}

/// Each member with its chance in percent and its variants. [`class`] fills in the words that start with `$`.
const MEMBERS: &[(usize, &[&str])] = &[
    (40, &["$explicit $self() $special;"]),
    (25, &["$self(const $self&) $special;"]),
    (25, &["$self($self&&) $special;"]),
    (25, &["$self& operator=(const $self&) $special;"]),
    (25, &["$self& operator=($self&&) $special;"]),
    (15, &["~$self() noexcept(false);", "virtual ~$self();", "~$self() = delete;", "~$self();"]),
    (35, &["$explicit $self($other) $noexcept;", "$explicit $self($other const&) $noexcept;"]),
    (10, &["template <std::integral I> $explicit $self(I, I = I());"]),
    (30, &["$explicit operator $other() $object $noexcept;"]),
    (
        50,
        &[
            "$bool operator==(const $self&) const;",
            "friend $bool operator==(const $self&, const $self&);",
            "bool operator==(const $self&) const = default;",
        ],
    ),
    (15, &["bool operator==(int) const;", "bool operator==(long) const;", "bool operator==(double) const;"]),
    (
        35,
        &[
            "auto operator<=>(const $self&) const = default;",
            "$ordering operator<=>(const $self&) const;",
            "bool operator<(const $self&) const;",
        ],
    ),
    (
        35,
        &[
            "$bool operator()() $object $noexcept;",
            "$other operator()($other) $object $noexcept;",
            "$bool operator()($other, $other) $object $noexcept;",
        ],
    ),
    (12, &["friend void swap($self&, $self&) $noexcept;", "friend void swap($self&, $self&) = delete;"]),
    (40, &["$other data;", "const int data;", "int& data;", "int data = 1;", "int data[2];"]),
];

fn class(random: &mut Random, name: &str, earlier: &[&str]) -> String {
    let mut text = format!("struct {name}");
    if !earlier.is_empty() && random.chance(30) {
        text += &format!(" : {}{}", random.pick(&["", "", "", "private ", "virtual "]), random.pick(earlier));
    }
    text += " {";
    for (chance, variants) in MEMBERS {
        if random.chance(*chance) {
            let member = random.pick(variants);
            text += &if random.chance(5) { format!(" private: {member} public:") } else { format!(" {member}") };
        }
    }
    let others = [earlier, &["int", "bool", "double", "const char*"]].concat();
    let words: [(&str, &[&str]); 8] = [
        ("$self", &[name]),
        ("$other", &others),
        ("$explicit ", &["", "", "explicit "]),
        (" $special", &[" = default", " = default", "", " noexcept", " = delete"]),
        (" $noexcept", &["", "", " noexcept"]),
        (" $object", &[" const", " const", "", " &", " &&"]),
        ("$bool", &["bool", "bool", "bool", "int", "void"]),
        ("$ordering", &["std::strong_ordering", "std::weak_ordering", "std::partial_ordering"]),
    ];
    for (word, choices) in words {
        while text.contains(word) {
            text = text.replacen(word, random.pick(choices), 1);
        }
    }
    text + " };"
}
