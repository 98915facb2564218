//! Applies a fixture of edits to one session, and shows which queries ran after each: `replay FIXTURE [--verbose]`.

mod fixture;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("usage: replay FIXTURE [--verbose]")?;
    let is_verbose = std::env::args().any(|argument| argument == "--verbose");
    for step in fixture::replay(&std::fs::read_to_string(path)?)? {
        println!("== {}", step.title);
        for queries in step.statistics.queries.chunk_by(|a, b| a.stage == b.stage) {
            let (run, reused) = queries.iter().fold((0, 0), |sum, query| (sum.0 + query.run, sum.1 + query.reused));
            println!("  {:<30}{run:>7} run{reused:>7} reused", queries[0].stage.name());
            for query in queries.iter().filter(|query| is_verbose && query.run > 0) {
                println!("    {:<28}{:>7}", query.name, query.run);
            }
        }
        step.report.diagnostics.iter().for_each(|diagnostic| println!("  {diagnostic}"));
    }
    Ok(())
}
