//! Markdown that shows users' text as it is. Nothing in a source file may become a link, an image or HTML.

/// Plain words on one line.
pub(crate) fn escaped(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        // CommonMark lets all punctuation be escaped, but clients that do not render it would show each backslash.
        if "\\`*_[]<>&~|#!$@".contains(character) || character == '/' && safe.ends_with([':', '/']) {
            safe.push('\\');
        }
        safe.push(character);
    }
    safe
}

/// Code within a line.
pub(crate) fn code(text: &str) -> String {
    let (fence, padding) = (fence(text, 1), if text.is_empty() || text.contains('`') { " " } else { "" });
    format!("{fence}{padding}{text}{padding}{fence}")
}

/// Lines of code.
pub(crate) fn block(text: &str) -> String {
    let fence = fence(text, 3);
    format!("{fence}text\n{}\n{fence}\n", text.trim_end())
}

/// A sentence of the engine, which has code between backticks. If the code has backticks too, all of it is words.
pub(crate) fn sentence(text: &str) -> String {
    if text.matches('`').count() % 2 == 1 || text.contains("``") {
        return escaped(text);
    }
    text.split('`').enumerate().map(|(at, piece)| if at % 2 == 0 { escaped(piece) } else { code(piece) }).collect()
}

/// More backticks than `text` has in a row.
fn fence(text: &str, least: usize) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_text_leaves_its_quotes() {
        assert_eq!(code("`<b>``"), "``` `<b>`` ```");
        assert_eq!(block("```\n# x"), "````text\n```\n# x\n````\n");
        assert_eq!(sentence("`a<b>` is ![x](y)"), "`a<b>` is \\!\\[x\\](y)");
        assert_eq!(sentence("`'`'` <i>"), "\\`'\\`'\\` \\<i\\>");
    }
}
