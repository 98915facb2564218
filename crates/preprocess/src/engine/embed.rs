//! Resource inclusion ([cpp.embed]).

use super::{PpToken, Preprocessor};
use crate::symbols::Symbol;
use crate::{Problem, TokenKind};

/// The embed-parameters of a directive.
#[derive(Default)]
struct Parameters<'a> {
    limit: Option<usize>,
    offset: usize,
    prefix: &'a [PpToken],
    suffix: &'a [PpToken],
    if_empty: &'a [PpToken],
    unsupported: Option<PpToken>,
}

impl Parameters<'_> {
    fn select<'a>(&self, bytes: &'a [u8]) -> &'a [u8] {
        let rest = bytes.get(self.offset..).unwrap_or_default();
        &rest[..rest.len().min(self.limit.unwrap_or(usize::MAX))]
    }
}

impl Preprocessor<'_> {
    /// Executes `#embed`, whose name is `directive`.
    pub(super) fn embed_directive(&mut self, directive: PpToken) {
        let Some((name, rest)) = self.header_name_of_directive() else { return };
        let Some(parameters) = self.embed_parameters(&rest) else { return };
        if let Some(parameter) = parameters.unsupported {
            return self.report(self.point_of_use(parameter), Problem::Malformed("`#embed` has no such parameter"));
        }
        let Some(resource) = self.find_header(&name, false) else { return self.report_missing(&name, false) };
        self.list_file(resource.file);
        let bytes = match resource.file.bytes(self.db) {
            Ok(bytes) => parameters.select(bytes),
            Err(error) => return self.report_unreadable(resource.file, error, name.location),
        };
        let around = if bytes.is_empty() { [parameters.if_empty, &[]] } else { [parameters.prefix, parameters.suffix] };
        let macro_use = Some(directive.location);
        around[0].iter().for_each(|&token| self.emit(token, macro_use));
        for (index, byte) in bytes.iter().enumerate() {
            if !self.has_room(name.location) {
                break;
            } else if index > 0 {
                self.emit(PpToken::new(TokenKind::Comma, Symbol::of(TokenKind::Comma), directive.location), None);
            }
            let value = self.intern(&byte.to_string());
            self.emit(PpToken::new(TokenKind::Number, value, directive.location), None);
        }
        around[1].iter().for_each(|&token| self.emit(token, macro_use));
    }

    /// The value of `__has_embed`: that of `__STDC_EMBED_NOT_FOUND__`, `__STDC_EMBED_FOUND__` or `__STDC_EMBED_EMPTY__`.
    pub(super) fn has_embed(&mut self, operand: &[PpToken], operator: PpToken) -> Option<u32> {
        let (name, rest) = self.header_name(operand, operator)?;
        let parameters = self.embed_parameters(rest)?;
        let bytes = self.find_header(&name, false).and_then(|resource| resource.file.bytes(self.db).ok());
        Some(match bytes.filter(|_| parameters.unsupported.is_none()) {
            None => 0,
            Some(bytes) if parameters.select(bytes).is_empty() => 2,
            Some(_) => 1,
        })
    }

    fn embed_parameters<'a>(&mut self, mut tokens: &'a [PpToken]) -> Option<Parameters<'a>> {
        let mut parameters = Parameters::default();
        while let Some(&first) = tokens.first() {
            if first.kind != TokenKind::Identifier {
                return self.expected("a parameter of `#embed`", first);
            }
            let length = if tokens.len() > 2 && tokens[1].kind == TokenKind::ColonColon { 3 } else { 1 };
            let name: String = tokens[..length].iter().map(|&token| self.text(token).trim_matches('_')).collect();
            let clause;
            (clause, tokens) = split_clause(&tokens[length..]).or_else(|| self.expected("`)` for this", first))?;
            match &*name {
                "limit" => parameters.limit = Some(self.embed_count(clause, first)?),
                "clang::offset" | "gnu::offset" | "offset" => parameters.offset = self.embed_count(clause, first)?,
                "prefix" => parameters.prefix = clause,
                "suffix" => parameters.suffix = clause,
                "if_empty" => parameters.if_empty = clause,
                _ => parameters.unsupported = Some(first),
            }
        }
        Some(parameters)
    }

    fn embed_count(&mut self, clause: &[PpToken], parameter: PpToken) -> Option<usize> {
        usize::try_from(self.evaluate(clause)?)
            .ok()
            .or_else(|| self.expected("a count that is not negative", parameter))
    }
}

/// Splits off the contents of the parentheses that `tokens` may start with.
fn split_clause(tokens: &[PpToken]) -> Option<(&[PpToken], &[PpToken])> {
    if tokens.first().is_none_or(|first| first.kind != TokenKind::LParen) {
        return Some((&[], tokens));
    }
    let mut depth = 0;
    let close = tokens.iter().position(|token| {
        depth += i64::from(token.kind == TokenKind::LParen) - i64::from(token.kind == TokenKind::RParen);
        depth == 0
    })?;
    Some((&tokens[1..close], &tokens[close + 1..]))
}
