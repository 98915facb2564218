//! A small compiler with a language of its own, which gets its constraints decided by conceptum.
//!
//! It resolves overloads, takes an edit, and catches an answer that changes during the program.

pub mod toy;

use toy::Compiler;

const PROGRAM: &str = "
concept Stepping<T> = can(T, step)
concept Jumping<T> = Stepping<T> && can(T, jump)
concept Ordered<T> = can(T, less)
fn advance<T> = Stepping<T>
fn advance<T> = Jumping<T>
fn sort<T> = Ordered<T>
type List
impl List step
type Array
impl Array step
impl Array jump
type Date
call advance<List>
call advance<Array>
call sort<Date>
";

fn main() {
    let mut compiler = Compiler::default();
    let mut compile = |title: &str, text: &str| {
        compiler.set_text(text);
        println!("== {title}");
        for line in compiler.check() {
            println!("{line}");
        }
        println!("computed: {}\n", compiler.take_computed().join(", "));
    };
    compile("The first compilation", PROGRAM);
    let edited = PROGRAM.replace("impl List step", "impl List step\nimpl List jump");
    compile("`List` learns to jump, and only the questions about that are computed again", &edited);
    compile("`Date` gets an order after it was asked for one", &format!("{edited}impl Date less\ncall sort<Date>"));
}
