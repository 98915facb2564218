//! Checks files that exist only in memory, asks why, edits one, and checks again on another thread.

use conceptum::{Flags, Recording, Session, Target};

const HEADER: &str = "template <class T> concept Small = sizeof(T) <= LIMIT;\n";
const MAIN: &str = "#include \"small.hpp\"\nvoid keep(Small auto);\nvoid f() { keep(1.0); }\n";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let options = Flags::parse(["-std=c++20", "-DLIMIT=4"], "")?.options;
    let mut session = Session::builder("main.cpp").contents(MAIN).options(options).recording(Recording::Counts).build();
    session.set_file("small.hpp", HEADER);
    for diagnostic in session.check().diagnostics {
        println!("{diagnostic}");
        diagnostic.notes.iter().for_each(|note| println!("  note: {}", note.message));
    }
    println!("{} queries ran", queries_run(&session));

    let snapshot = session.snapshot();
    print!("{}", snapshot.explain("Small<double>", None, usize::MAX)?);
    snapshot.explain_at(&Target::Line(3), usize::MAX)?.iter().for_each(|call| print!("{call}"));
    print!("{}", snapshot.normal_form(&"keep".into())?);
    print!("{}", snapshot.subsumes(&"keep".into(), &"Small".into())?);
    println!("order: {:?}", snapshot.order(&Target::Line(2), &"Small".into())?.ordering);
    // An edit waits until every snapshot is dropped.
    drop(snapshot);
    queries_run(&session);

    let end = MAIN.find("1.0").ok_or("no literal")? + "1.0".len();
    session.edit_file("main.cpp", end..end, "f")?;
    let snapshot = session.snapshot();
    let report = std::thread::spawn(move || snapshot.check()).join().map_err(|_| "the thread panicked")??;
    println!("after the edit: {} diagnostics, {} queries ran", report.diagnostics.len(), queries_run(&session));
    Ok(())
}

fn queries_run(session: &Session) -> u64 {
    session.take_statistics().queries.iter().map(|query| query.run).sum()
}
