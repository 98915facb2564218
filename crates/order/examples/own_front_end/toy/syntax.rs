//! The language. Each line is one declaration, and a name is declared before it is used.
//!
//! ```text
//! type Date                      a type
//! impl Date less                 from here on, the type has an ability
//! concept C<T, Us...> = …        a concept; `concept R` among the parameters takes a concept
//! fn f<T> = …                    one overload, with or without a constraint
//! call f<Date>                   a use of the overloads above it
//! ```
//!
//! A constraint is made of `&&`, `||`, parentheses, concept-ids, the folds `all(…)` and `any(…)`, and two atoms:
//! `can(T, less)`, and `must(T, less)`, which is a hard error where `can` is false. `T*` is a pointer, and there is no
//! pointer to a pointer.

use conceptum_ir::{Constraint, Db, DeclId, DeclKind, FoldOp, Name, Origin, Param, Site};

/// One line of the program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    /// Its identity, which survives edits to other lines.
    pub decl: DeclId,
    /// The names of its parameters.
    pub params: Vec<Parameter>,
    /// Its constraint.
    pub constraint: Option<Constraint>,
    /// What the sites in it stand for. An `impl` and a `call` have one.
    pub leaves: Vec<Leaf>,
}

/// A template parameter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parameter {
    /// Its name.
    pub name: String,
    /// Its position.
    pub param: Param,
    /// Whether it takes a concept.
    pub is_concept: bool,
}

/// A part of a declaration that the engine leaves to this compiler.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Leaf {
    /// A type, an ability, and whether the lack of it is a hard error.
    Ability(Written, Name, bool),
    /// A concept or function with its arguments.
    Id(Written, Vec<Written>),
    /// A fold, which the engine expands.
    Fold,
}

/// An argument as it is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Written {
    /// A parameter.
    Param(Param),
    /// The first declaration of a name.
    Decl(DeclId),
    /// `T*`
    Pointer(Box<Written>),
    /// `T...`
    Expansion(Box<Written>),
}

impl Written {
    /// The parameter in it, with whether it is a pack that is not expanded yet.
    pub fn param(&self) -> Option<(Param, bool)> {
        match self {
            Written::Param(param) => Some((*param, param.is_pack)),
            Written::Decl(_) => None,
            Written::Pointer(inner) => inner.param(),
            Written::Expansion(inner) => inner.param().map(|(param, _)| (param, false)),
        }
    }
}

/// The declarations of a program, or the first line that is none.
pub fn parse(db: &Db, text: &str) -> Result<Vec<Item>, String> {
    let mut items = Vec::new();
    for line in text.lines().filter(|line| !line.trim().is_empty()) {
        let spaced = ["<", ">", "(", ")", ",", "*", "..."]
            .iter()
            .fold(line.to_owned(), |text, mark| text.replace(mark, &format!(" {mark} ")));
        let item = Item { decl: DeclId::global(db), params: Vec::new(), constraint: None, leaves: Vec::new() };
        let tokens = spaced.split_whitespace().rev().collect();
        let parser = Parser { db, tokens, earlier: &items, item, unexpanded: Vec::new() };
        items.push(parser.item().ok_or_else(|| line.trim().to_owned())?);
    }
    Ok(items)
}

struct Parser<'a> {
    db: &'a Db,
    /// The rest of the line, last token first.
    tokens: Vec<&'a str>,
    earlier: &'a [Item],
    item: Item,
    /// The packs that the innermost fold has met.
    unexpanded: Vec<Param>,
}

impl Parser<'_> {
    fn item(mut self) -> Option<Item> {
        let kind = match self.tokens.pop()? {
            "type" => DeclKind::Class,
            "concept" => DeclKind::Concept,
            "fn" => DeclKind::Function,
            "impl" => DeclKind::Using,
            "call" => DeclKind::StaticAssert,
            _ => return None,
        };
        let (db, name) = (self.db, Name::new(self.db, self.tokens.last()?));
        let alike = self.earlier.iter().filter(|item| (item.decl.kind(db), item.decl.name(db)) == (kind, name));
        let is_template = matches!(kind, DeclKind::Concept | DeclKind::Function);
        let (global, count) = (Some(DeclId::global(db)), alike.count() as u32);
        self.item.decl = DeclId::new(db, global, kind, name, is_template, Origin::Main, count);
        match kind {
            DeclKind::Using => {
                let leaf = Leaf::Ability(self.argument()?, Name::new(db, self.tokens.pop()?), false);
                self.leaf(leaf);
            }
            DeclKind::StaticAssert => _ = self.id()?,
            _ => _ = self.tokens.pop(),
        }
        if is_template {
            self.expect("<")?;
            self.separated(",", Self::parameter)?;
            self.expect(">")?;
            self.item.constraint = if self.eat("=") { Some(self.disjunction()?) } else { None };
        }
        self.tokens.is_empty().then_some(self.item)
    }

    fn parameter(&mut self) -> Option<()> {
        let (is_concept, name) = (self.eat("concept"), self.tokens.pop()?.to_owned());
        let param = Param { is_pack: self.eat("..."), ..Param::own(self.item.params.len() as u16) };
        self.item.params.push(Parameter { name, param, is_concept });
        Some(())
    }

    fn disjunction(&mut self) -> Option<Constraint> {
        let join = |mut all: Vec<_>, node: fn(_) -> _| if all.len() == 1 { all.pop() } else { Some(node(all)) };
        let conjunction = |parser: &mut Self| join(parser.separated("&&", Self::primary)?, Constraint::And);
        join(self.separated("||", conjunction)?, Constraint::Or)
    }

    fn primary(&mut self) -> Option<Constraint> {
        let word = *self.tokens.last()?;
        if !["(", "all", "any", "can", "must"].contains(&word) {
            return self.id();
        }
        self.tokens.pop_if(|_| word != "(");
        self.expect("(")?;
        let constraint = match word {
            "(" => self.disjunction()?,
            "all" | "any" => {
                let outer = std::mem::take(&mut self.unexpanded);
                let pattern = Box::new(self.disjunction()?);
                let packs = distinct(std::mem::replace(&mut self.unexpanded, outer)).into_iter();
                let packs = packs.map(|pack| (pack, self.item.params[usize::from(pack.index)].is_concept)).collect();
                let op = if word == "all" { FoldOp::And } else { FoldOp::Or };
                Constraint::Fold { site: self.leaf(Leaf::Fold).0, op, packs, pattern }
            }
            _ => {
                let ty = self.argument()?;
                self.expect(",")?;
                let ability = Name::new(self.db, self.tokens.pop()?);
                let (site, params) = self.leaf(Leaf::Ability(ty, ability, word == "must"));
                Constraint::Atom { site, params }
            }
        };
        self.expect(")").map(|()| constraint)
    }

    fn id(&mut self) -> Option<Constraint> {
        let template = self.argument()?;
        self.expect("<")?;
        let args = if self.tokens.last() == Some(&">") { Vec::new() } else { self.separated(",", Self::argument)? };
        self.expect(">")?;
        let concept_param = template.param().map(|(param, _)| param);
        let (site, params) = self.leaf(Leaf::Id(template, args));
        Some(Constraint::ConceptId { site, concept_param, params })
    }

    fn argument(&mut self) -> Option<Written> {
        let (db, name) = (self.db, self.tokens.pop()?);
        let declares = |decl: &DeclId| decl.name(db).text(db) == name;
        let mut written = match self.item.params.iter().find(|parameter| parameter.name == name) {
            Some(parameter) => Written::Param(parameter.param),
            None => Written::Decl(self.earlier.iter().map(|item| item.decl).find(declares)?),
        };
        while self.eat("*") {
            written = Written::Pointer(Box::new(written));
        }
        Some(if self.eat("...") { Written::Expansion(Box::new(written)) } else { written })
    }

    /// Numbers a leaf, and gives its site and the parameters that appear in it.
    fn leaf(&mut self, leaf: Leaf) -> (Site, Vec<Param>) {
        let appearing: Vec<(Param, bool)> = match &leaf {
            Leaf::Ability(ty, ..) => ty.param().into_iter().collect(),
            Leaf::Id(template, args) => args.iter().chain([template]).filter_map(Written::param).collect(),
            Leaf::Fold => Vec::new(),
        };
        self.unexpanded.extend(appearing.iter().filter(|(_, is_open)| *is_open).map(|(param, _)| *param));
        self.item.leaves.push(leaf);
        let site = Site::expr(self.item.decl, self.item.leaves.len() as u32 - 1);
        (site, distinct(appearing.into_iter().map(|(param, _)| param).collect()))
    }

    fn separated<T>(&mut self, separator: &str, mut one: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut all = vec![one(self)?];
        while self.eat(separator) {
            all.push(one(self)?);
        }
        Some(all)
    }

    fn eat(&mut self, token: &str) -> bool {
        self.tokens.pop_if(|next| *next == token).is_some()
    }

    fn expect(&mut self, token: &str) -> Option<()> {
        self.eat(token).then_some(())
    }
}

fn distinct(mut params: Vec<Param>) -> Vec<Param> {
    params.sort_unstable();
    params.dedup();
    params
}
