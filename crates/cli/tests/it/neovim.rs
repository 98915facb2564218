//! The language server under a real editor.

use std::process::Command;

use expect_test::expect;

use crate::{BINARY, Project, finish, skip};

#[test]
fn neovim_shows_diagnostics_hovers_and_completions() {
    if xtask::programs::installed("nvim").is_none() {
        return skip("the language server in Neovim, which is not installed");
    }
    let project = Project::new(&[
        ("compile_flags.txt", "-Iinclude\n"),
        ("include/named.hpp", "template <class T>\nconcept Named = requires(T t) { t.name(); };\n"),
        ("main.cpp", "#include <named.hpp>\n/* 😀 */ static_assert(Named<int>);\n"),
        ("drive.lua", include_str!("neovim.lua")),
    ]);
    let mut neovim = Command::new("nvim");
    neovim.args(["--headless", "--clean", "-n", "main.cpp", "-c", "luafile drive.lua"]).current_dir(project.path());
    for variable in ["XDG_CACHE_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"] {
        neovim.env(variable, project.path());
    }
    finish(neovim.env("CONCEPTUM", BINARY), "");
    expect![[r#"
        diagnostic static-assert at static_assert(Named<int>);
        hover - ✗ `Named<int>`
        definition named.hpp 1
        no diagnostics in /* 😀 */ static_assert(!Named<int>);
        completion name
        exit status 0
    "#]]
    .assert_eq(&project.read("seen.txt"));
}
