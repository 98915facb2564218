//! The members of a class by name and by role.

use conceptum_base::{Name, Options, test_database};
use conceptum_hir::{Member, members};
use expect_test::expect;

use crate::{describe, describe_all, named};

#[test]
fn by_name_and_by_role() {
    let text = "class S : B {
    struct N;
public:
    struct N {};
    enum { a }; enum class Scoped { b };
    union { int u; struct { int deep; }; };
    int : 0;
    using B::B;
    S(int);
    using B::f;
    virtual void f();
    operator int() override;
protected:
    template <class> struct T {};
    template <class U> struct T<U*> {};
    T() -> T<int>;
    friend void g(); friend void g<int>(); friend class F;
    using enum Scoped;
    static int shared;
};";
    let db = &test_database(text, Options::default());
    let (members, name) = (members(db, named(db, "S")), |text| Name::new(db, text));
    let show = |found: &[Member]| {
        let one = |member: &Member| {
            let via = member.via.map(|via| format!(" via {}", describe(db, via))).unwrap_or_default();
            format!(" [{} {:?} {}{via}]", describe(db, member.decl), member.access, member.ordinal)
        };
        found.iter().map(one).collect::<String>()
    };
    let names = ["N", "a", "b", "u", "deep", "(constructor)", "f", "(conversion)", "T", "g", "F", "shared"];
    let mut lines: Vec<String> =
        names.iter().map(|text| format!("{text}:{}", show(members.named(name(text))))).collect();
    lines.extend([
        format!("fields:{}", show(members.fields())),
        format!("using enums:{}", show(members.distant_enums())),
        format!("friends: {}", describe_all(db, members.friends())),
        format!("friend functions: {}", describe_all(db, members.friend_functions(name("g")))),
        format!("specializations: {}", describe_all(db, members.specializations(name("T")))),
        format!("guides: {}", describe_all(db, members.guides(name("T")))),
        format!("virtuals: {}", describe_all(db, members.virtuals())),
    ]);
    expect![[r#"
        N: [::S::N@1 Private 0]
        a: [::S::::a@4 Public 2]
        b:
        u: [::S::::u@5 Public 5 via ::S::@5]
        deep: [::S::::::deep@5 Public 5 via ::S::@5]
        (constructor): [::S::(constructor)@7 Public 7] [::S::(constructor)@8 Public 8]
        f: [::S::f@9 Public 9] [::S::f@10 Public 10]
        (conversion): [::S::(conversion)@11 Public 11]
        T: [::S::T@13 Protected 12]
        g:
        F:
        shared: [::S::shared@18 Protected 19]
        fields: [::S::@5 Public 5] [::S::@6 Public 6]
        using enums: [::S::@17 Protected 18]
        friends: ::S::g@16 ::S::g@16 ::S::@16
        friend functions: ::S::g@16
        specializations: ::S::T@14
        guides: ::S::T@15
        virtuals: ::S::f@10 ::S::(conversion)@11"#]]
    .assert_eq(&lines.join("\n"));
    assert!(members.all().iter().all(|member| members.ordinal(member.decl) == Some(member.ordinal)));
}
