//! Fixtures of edits. `test_data/replay/edits.txt` describes their form.

use std::error::Error;

use conceptum::{Recording, Report, Session, Statistics};

/// What one step of a fixture led to.
pub struct Step<'a> {
    pub title: &'a str,
    pub report: Report,
    pub statistics: Statistics,
}

/// Applies each step to one session, and checks the unit after it.
pub fn replay(fixture: &str) -> Result<Vec<Step<'_>>, Box<dyn Error>> {
    let main = fixture.lines().find_map(|line| line.strip_prefix("@ ")).ok_or("the fixture has no file")?;
    let mut session = Session::builder(main).contents("").recording(Recording::Counts).build();
    let mut steps = Vec::new();
    for step in fixture.split("\n== ").skip(1) {
        let mut lines = step.lines().peekable();
        let title = lines.next().unwrap_or_default();
        while let Some(line) = lines.next() {
            let is_text = |line: &&str| !line.starts_with("@ ") && !line.starts_with("~ ");
            let text: Vec<&str> = std::iter::from_fn(|| lines.next_if(is_text)).collect();
            match line.split_once(' ') {
                Some(("@", path)) => session.set_file(path, text.join("\n")),
                Some(("~", path)) => replace(&mut session, path, &text).map_err(|error| format!("{title}: {error}"))?,
                _ => return Err(format!("{title}: expected `@ path` or `~ path`").into()),
            }
        }
        steps.push(Step { title, report: session.check(), statistics: session.take_statistics() });
    }
    Ok(steps)
}

fn replace(session: &mut Session, path: &str, lines: &[&str]) -> Result<(), Box<dyn Error>> {
    let side = |sign| lines.iter().find_map(|line| line.strip_prefix(sign)).map(|text| text.replace("\\n", "\n"));
    let (old, new) = side("- ").zip(side("+ ")).ok_or("a replacement needs a `-` line and a `+` line")?;
    let start = session.text(path)?.find(&old).ok_or_else(|| format!("{path} does not hold `{old}`"))?;
    Ok(session.edit_file(path, start..start + old.len(), &new)?)
}
