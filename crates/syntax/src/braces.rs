//! Which brace closes which. The parser skips bodies with this, and lets no error inside braces spread past them.
//!
//! Where some braces are never closed, as while a function is being typed, indentation tells which those are.

use conceptum_base::Db;
use conceptum_preprocess::{Token, TokenKind};

/// The extent of each `{` of a segment, in order.
#[derive(Default)]
pub(crate) struct Braces(Vec<Pair>);

#[derive(Clone, Copy)]
pub(crate) struct Pair {
    open: u32,
    /// The closing brace, or the token before which one is missing.
    pub close: u32,
    pub is_closed: bool,
}

impl Braces {
    pub fn new(db: &Db, tokens: &[Token]) -> Braces {
        let (mut pairs, mut open) = (Vec::new(), Vec::new());
        for (token, index) in tokens.iter().zip(0..) {
            match token.kind {
                TokenKind::LBrace => {
                    open.push(pairs.len());
                    pairs.push(Pair { open: index, close: tokens.len() as u32, is_closed: false });
                }
                TokenKind::RBrace => {
                    if let Some(pair) = open.pop() {
                        pairs[pair] = Pair { close: index, is_closed: true, ..pairs[pair] };
                    }
                }
                _ => {}
            }
        }
        Braces(if open.is_empty() { pairs } else { by_indentation(db, tokens, open.len()) })
    }

    /// The pair that opens at a token, which must be a `{`.
    pub fn at(&self, open: u32) -> Pair {
        self.0[self.0.partition_point(|pair| pair.open < open)]
    }
}

/// Pairs the braces, leaving up to `missing` of them unclosed where a line goes back to their indentation.
fn by_indentation(db: &Db, tokens: &[Token], mut missing: usize) -> Vec<Pair> {
    let mut pairs: Vec<Pair> = Vec::new();
    // For each open brace, its pair and the indentation that its contents must exceed.
    let mut open: Vec<(usize, Option<usize>)> = Vec::new();
    // The least indentation among the lines of the current statement, and whether its braces indent their contents.
    let (mut statement, mut is_flat) = (None::<usize>, false);
    let (mut line, mut at_boundary, mut previous_start) = (0, true, None);
    for (index, token) in tokens.iter().enumerate() {
        let start = (!token.in_system_header()).then(|| token.location.expansion(db));
        let start = start.map(|span| (span.file, span.start as usize));
        let indent = start.filter(|_| start != previous_start).and_then(|(file, at)| indentation(file.text(db), at));
        previous_start = start;
        if at_boundary {
            (statement, is_flat) = (indent.is_none().then_some(line), false);
        }
        if let Some(indent) = indent {
            line = indent;
            statement = Some(statement.map_or(indent, |least| least.min(indent)));
            let is_closer = token.kind == TokenKind::RBrace;
            while let Some(&(pair, Some(outer))) = open.last()
                && missing > 0
                && (indent < outer || (indent == outer && !is_closer))
                && !is_label(&tokens[index..])
            {
                pairs[pair].close = index as u32;
                open.pop();
                missing -= 1;
            }
        }
        match token.kind {
            TokenKind::Namespace | TokenKind::Export => is_flat = true,
            TokenKind::StringLiteral if index > 0 && tokens[index - 1].kind == TokenKind::Extern => is_flat = true,
            TokenKind::LBrace => {
                let from_macro = tokens.get(index + 1).is_some_and(|next| {
                    let next = next.location.expansion(db);
                    start == Some((next.file, next.start as usize))
                });
                open.push((pairs.len(), statement.filter(|_| !is_flat && !from_macro && start.is_some())));
                pairs.push(Pair { open: index as u32, close: tokens.len() as u32, is_closed: false });
            }
            TokenKind::RBrace => {
                if let Some((pair, _)) = open.pop() {
                    pairs[pair] = Pair { close: index as u32, is_closed: true, ..pairs[pair] };
                }
            }
            _ => {}
        }
        at_boundary = matches!(token.kind, TokenKind::Semi | TokenKind::LBrace | TokenKind::RBrace)
            || (index > 0 && token.kind == TokenKind::Colon && is_label(&tokens[index - 1..]));
    }
    pairs
}

/// The width of the white space before `offset`, if nothing else precedes it on its line.
fn indentation(text: &str, offset: usize) -> Option<usize> {
    let before = text.get(..offset)?;
    let rest = before.trim_end_matches([' ', '\t']);
    let width = before[rest.len()..].bytes().map(|byte| if byte == b'\t' { 8 } else { 1 }).sum();
    (rest.is_empty() || rest.ends_with('\n')).then_some(width)
}

/// Whether the tokens start with a label or access specifier, which many styles do not indent.
fn is_label(tokens: &[Token]) -> bool {
    use TokenKind::{Case, Colon, Default, Identifier, Private, Protected, Public};
    match tokens[0].kind {
        Case | Default | Public | Protected | Private => true,
        kind => kind == Identifier && tokens.get(1).is_some_and(|next| next.kind == Colon),
    }
}
