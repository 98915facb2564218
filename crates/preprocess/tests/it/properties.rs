//! Seeded random edits. `CONCEPTUM_ROUNDS` sets how many are tried.

use std::path::Path;

use conceptum_base::{Limit, Options, Unit};

use crate::{database, output, tokens};

const MAIN: &str = r#"// A comment.
#pragma once
#define cat(a, ...) a ## __VA_ARGS__ __VA_OPT__(, #a)
#if __has_include("a.h") && (1 << 2) > '\n' - 9 /* why */
#include "a.h"
#endif
cat(x, é) str(cat(1) "s") R"(raw)" _Pragma("pack(1)") a >>= __LINE__;
#embed "a.h" limit(2)
#line 7 "b"
#include "a.h"
"#;

const HEADER: &str = "//- a.h\n#ifndef A\n#define A\n#define str(x) #x cat(x, \\\n y)\nint a;\n#endif\n";

const FRAGMENTS: &str = "\n|\\\n|\\|#|##|(|)|,|\"|'|/*|*/|//|R\"(|...|é|\u{a0}|\\u00e9|\\u{|%:|<|>|0|.| |cat|str(|defined|\
    __VA_OPT__(|__has_include(|__has_embed(|_Pragma(|__LINE__|\n#if |\n#else\n|\n#endif\n|\n#define |\n#undef cat\n|\
    \n#include |\n#include __FILE__\n|\n#pragma pack(|\n#line ";

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }

    fn mutate(&mut self, text: &mut String) {
        let start = text.floor_char_boundary(self.below(text.len() + 1));
        let end = text.floor_char_boundary(start + [0, 0, 1, 8, 30][self.below(5)]);
        let fragments: Vec<&str> = FRAGMENTS.split('|').collect();
        text.replace_range(start..end, fragments[self.below(fragments.len())]);
    }
}

fn small_limits(options: &mut Options) {
    options.limits.set(Limit::IncludeDepth, 4);
    options.limits.set(Limit::MacroExpansion, 200);
}

#[test]
fn any_edit_gives_valid_spans_and_the_output_of_a_fresh_database() {
    let rounds = std::env::var("CONCEPTUM_ROUNDS").map_or(40, |rounds| rounds.parse().unwrap());
    for seed in 0..rounds {
        let mut random = Random(seed);
        let mut text = MAIN.to_owned();
        let mut db = database(&format!("{text}{HEADER}"), small_limits);
        for _ in 0..12 {
            random.mutate(&mut text);
            Unit::get(&db).set_file(&mut db, Path::new("main.cpp"), text.as_str());
            let mut fresh = database(HEADER, small_limits);
            Unit::get(&fresh).set_file(&mut fresh, Path::new("main.cpp"), text.as_str());
            assert_eq!(output(&db), output(&fresh), "{text}");
            for location in tokens(&db).iter().map(|token| token.location) {
                for span in [location.expansion(&db), location.written(&db), location.spelling(&db)] {
                    assert!(span.file.text(&db).get(span.range()).is_some(), "{text}");
                }
            }
        }
    }
}

#[test]
fn the_fast_path_agrees_with_the_general_lexer() {
    let pieces = "a Z_9 sixteen_letters_ fifteen_letters int é $ 1 \"s\" L : < > & * = % ( ] ; . - \\\n \t".split(' ');
    let pieces: Vec<&str> = pieces.chain([" ", "\n", "          "]).collect();
    let mut random = Random(1);
    let text: String = (0..20_000).map(|_| pieces[random.below(pieces.len())]).collect();
    // Macro arguments are read by the general lexer alone.
    let text = text.replace('(', "()");
    let [fast, general] = [text.clone(), format!("#define all(...) __VA_ARGS__\nall({text}\n)")].map(|text| {
        let db = database(&text, |_| {});
        let tokens = tokens(&db).into_iter().skip(1);
        tokens.map(|token| (token.kind, token.flags, token.text.text(&db).to_owned())).collect::<Vec<_>>()
    });
    assert!(fast.len() > 5_000 && fast == general);
}
