//! Tokens, comments, splices and stray characters.

use conceptum_preprocess::TokenKind;
use expect_test::expect;

use crate::{check, database, tokens};

#[test]
fn the_longest_token_wins() {
    check(
        "a+++b ->* <=> <<= ... .. .* 1.e+3_x 0x1p-2 1'000 .5 a<::b> <::> %:%:",
        expect!["a ++ + b ->* <=> <<= ... . . .* 1.e+3_x 0x1p-2 1'000 .5 a < :: b > <: :> %:%:"],
    );
}

#[test]
fn literals_keep_prefix_and_suffix() {
    check(
        r#"u8"a\"b"_s L'\'' "x"sv "%"PRId64 u8R"-(a)"
\
b)-" Rx"c""#,
        expect![[r#"
            u8"a\"b"_s L'\'' "x"sv "%" PRId64 u8R"-(a)"
            \
            b)-" Rx "c""#]],
    );
}

#[test]
fn splices_join_anything() {
    check("in\\\nt a +\\ \n= \"b\\\nc\"; /\\\n* d *\\\n/ // e \\\nf\ng", expect![[r#"int a += "bc" ; g"#]]);
}

#[test]
fn universal_character_names_name_the_same_identifier() {
    check(
        r"#define größe 1
gr\u00f6\u{df}e \U000003C0 a$b",
        expect!["1 π a$b"],
    );
}

#[test]
fn stray_characters_are_named() {
    check(
        "int\u{a0}a = “b” @;",
        expect![[r#"
        int a = b ;
        main.cpp:1:4: stray no-break space (U+00A0); write an ordinary space
        main.cpp:1:9: stray curly double quote (U+201C); write `"`
        main.cpp:1:11: stray curly double quote (U+201D); write `"`
        main.cpp:1:13: stray character '@' (U+0040)"#]],
    );
}

#[test]
fn what_is_not_closed_is_reported() {
    check(
        r#"a "b
c 'd
e /* f"#,
        expect![[r#"
            a c e
            main.cpp:1:3: unterminated string literal
            main.cpp:2:3: unterminated character literal
            main.cpp:3:3: unterminated comment"#]],
    );
    check(
        r#"a R"x(b)"
c"#,
        expect![[r#"
            a
            main.cpp:1:3: unterminated raw string literal"#]],
    );
}

#[test]
fn spellings_fold_to_one_kind() {
    for &kind in TokenKind::ALL {
        let db = database(&format!("x {}", kind.spellings().join(" ")), |options| options.gnu_extensions = true);
        let kinds: Vec<_> = tokens(&db)[1..].iter().map(|token| token.kind).collect();
        assert_eq!(kinds, vec![kind; kind.spellings().len()]);
    }
}

#[test]
fn closing_angles_are_split_and_joint() {
    let db = database("#define CAT(a, b) a##b\n>>= > > CAT(>, =)", |_| {});
    let parts: Vec<_> = tokens(&db).iter().map(|token| (token.kind.describe(), token.is_joint())).collect();
    assert_eq!(parts, [(">", true), (">", true), ("=", false), (">", false), (">", false), (">", true), ("=", false)]);
}
