//! The macros and operators whose replacement is computed ([cpp.predefined], [cpp.cond], [cpp.pragma.op]).

use conceptum_base::Unit;

use super::{PpToken, Preprocessor};
use crate::lexer::escape;
use crate::symbols::{Binding, BuiltinFunction};
use crate::{TokenKind, features};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BuiltinMacro {
    Value(Value),
    Query(Query),
    Pragma,
}

/// A built-in macro that takes no operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Value {
    Line,
    File,
    FileName,
    BaseFile,
    IncludeLevel,
    Counter,
}

/// An operator that asks about the implementation or the files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Query {
    Include,
    IncludeNext,
    Embed,
    Builtin,
    ConstexprBuiltin,
    Feature,
    Extension,
    Attribute,
    CppAttribute,
    Identifier,
    /// The operator yields 0 for every operand.
    Absent,
    Target(Target),
}

/// A part of the name of the target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Architecture,
    Vendor,
    System,
    Environment,
}

impl BuiltinMacro {
    pub(crate) const ALL: &[(&str, BuiltinMacro)] = &[
        ("__LINE__", Self::Value(Value::Line)),
        ("__FILE__", Self::Value(Value::File)),
        ("__FILE_NAME__", Self::Value(Value::FileName)),
        ("__BASE_FILE__", Self::Value(Value::BaseFile)),
        ("__INCLUDE_LEVEL__", Self::Value(Value::IncludeLevel)),
        ("__COUNTER__", Self::Value(Value::Counter)),
        ("__has_include", Self::Query(Query::Include)),
        ("__has_include_next", Self::Query(Query::IncludeNext)),
        ("__has_embed", Self::Query(Query::Embed)),
        ("__has_builtin", Self::Query(Query::Builtin)),
        ("__has_feature", Self::Query(Query::Feature)),
        ("__has_extension", Self::Query(Query::Extension)),
        ("__has_attribute", Self::Query(Query::Attribute)),
        ("__has_cpp_attribute", Self::Query(Query::CppAttribute)),
        ("__is_identifier", Self::Query(Query::Identifier)),
        ("__has_constexpr_builtin", Self::Query(Query::ConstexprBuiltin)),
        ("__has_c_attribute", Self::Query(Query::Absent)),
        ("__has_declspec_attribute", Self::Query(Query::Absent)),
        ("__has_warning", Self::Query(Query::Absent)),
        ("__building_module", Self::Query(Query::Absent)),
        ("__is_target_arch", Self::Query(Query::Target(Target::Architecture))),
        ("__is_target_vendor", Self::Query(Query::Target(Target::Vendor))),
        ("__is_target_os", Self::Query(Query::Target(Target::System))),
        ("__is_target_environment", Self::Query(Query::Target(Target::Environment))),
        ("_Pragma", Self::Pragma),
    ];
}

impl Preprocessor<'_> {
    /// Consumes the use of a built-in macro and makes its value the next token, unless it is to stay as it is.
    pub(super) fn replace_builtin(&mut self, builtin: BuiltinMacro, name: PpToken) -> bool {
        let (kind, text) = match builtin {
            BuiltinMacro::Value(value) => self.builtin_value(value, name),
            BuiltinMacro::Query(query) => {
                let answer = self.operand(name).and_then(|operand| self.answer(query, name, &operand));
                (TokenKind::Number, answer.unwrap_or(0).to_string())
            }
            // Within an argument the operator waits for rescanning, so that it acts once and in its place.
            BuiltinMacro::Pragma if self.expansion.depth > 0 || self.expansion.is_in_directive => return false,
            BuiltinMacro::Pragma => {
                if let Some(operand) = self.operand(name) {
                    self.pragma_operator(name, &operand);
                }
                return true;
            }
        };
        let symbol = self.intern(&text);
        self.unread(PpToken { kind, symbol, ..name });
        true
    }

    /// Whether a header-name may follow `operator` and a parenthesis.
    pub(super) fn takes_header_name(&self, operator: PpToken) -> bool {
        matches!(
            self.state.symbols[operator.symbol].binding,
            Binding::Builtin(BuiltinMacro::Query(Query::Include | Query::IncludeNext | Query::Embed))
        )
    }

    fn builtin_value(&mut self, value: Value, name: PpToken) -> (TokenKind, String) {
        let number = |number: i64| (TokenKind::Number, number.to_string());
        let path = || match &self.frame.presumed_name {
            Some(name) => name.clone(),
            None => self.current_file().path(self.db).display().to_string(),
        };
        let text = match value {
            Value::Line => {
                // Within a replacement list, it is the line where the outermost invocation ends.
                let is_written = self.point_of_use(name) == name.location;
                let line = self.physical_line(if is_written { name.location } else { self.frame.location() });
                return number((line + self.frame.line_adjustment).max(0));
            }
            Value::IncludeLevel => return number(self.includers.len() as i64),
            Value::Counter => {
                self.state.counter += 1;
                return number(i64::from(self.state.counter) - 1);
            }
            Value::File => path(),
            Value::FileName => path().rsplit(std::path::is_separator).next().unwrap_or_default().to_owned(),
            Value::BaseFile => Unit::get(self.db).main(self.db).path(self.db).display().to_string(),
        };
        let mut literal = String::from('"');
        escape(&text, &mut literal);
        (TokenKind::StringLiteral, literal + "\"")
    }

    fn operand(&mut self, name: PpToken) -> Option<Vec<PpToken>> {
        if !self.is_at_left_parenthesis() {
            return self.expected("`(` after this operator", name);
        }
        let mut operand = Vec::new();
        self.parenthesized(name, &mut operand).map(|()| operand)
    }

    fn answer(&mut self, query: Query, name: PpToken, written: &[PpToken]) -> Option<u32> {
        let mut replaced = Vec::new();
        let operand = match query {
            Query::Include | Query::IncludeNext | Query::Embed | Query::Attribute | Query::CppAttribute => {
                self.replace_nested(written, false, &mut replaced);
                &replaced
            }
            _ => written,
        };
        let holds = match (query, operand) {
            (Query::Include | Query::IncludeNext, _) => {
                let (header, _) = self.header_name(operand, name)?;
                self.find_header(&header, query == Query::IncludeNext).is_some()
            }
            (Query::Embed, _) => return self.has_embed(operand, name),
            (Query::Absent, _) => false,
            (Query::CppAttribute, &[word]) => return Some(features::cpp_attribute_version(None, self.text(word))),
            (Query::CppAttribute, &[namespace, scope, word]) if scope.kind == TokenKind::ColonColon => {
                return Some(features::cpp_attribute_version(Some(self.text(namespace)), self.text(word)));
            }
            (_, &[word]) => self.holds_for_word(query, word),
            _ => return self.expected("one identifier as the operand", name),
        };
        Some(holds.into())
    }

    fn holds_for_word(&self, query: Query, word: PpToken) -> bool {
        let (text, entry) = (self.text(word), &self.state.symbols[word.symbol]);
        match query {
            Query::Builtin => entry.function.is_some() || features::is_builtin_syntax(text),
            Query::ConstexprBuiltin => entry.function == Some(BuiltinFunction::Constexpr),
            Query::Feature => features::has_feature(text, self.options),
            Query::Extension => features::has_extension(text, self.options),
            Query::Attribute => features::has_gnu_attribute(text),
            // Clang has the traits as keywords, and libraries test for them in this way.
            Query::Identifier => {
                word.kind == TokenKind::Identifier && entry.kind == TokenKind::Identifier && !features::is_trait(text)
            }
            Query::Target(Target::Architecture) => matches!(text, "x86_64" | "amd64"),
            Query::Target(Target::Vendor) => text == "pc",
            Query::Target(Target::System) => text == "linux",
            Query::Target(Target::Environment) => text == "gnu",
            Query::Include | Query::IncludeNext | Query::Embed | Query::CppAttribute | Query::Absent => false,
        }
    }
}
