//! What the engine asks of the compiler, and the queries that answer it.

use conceptum_ir::{
    Arg, Args, Asker, ConceptUse, Constraint, Db, DeclId, DeclKind, Engine, Entity, Failure, FoldElement, Host, Limit,
    Name, Node, Observation, Param, Point, Severity, Site, Substitution, Term, TermKind, Timed, Ty, TyKind, Verdict,
};

use super::Compiler;
use super::syntax::{Item, Leaf, Written, parse};

#[salsa::db]
impl Host for Compiler {
    fn constraint(&self, decl: DeclId) -> Option<&Constraint> {
        item(self, decl).as_ref()?.constraint.as_ref()
    }

    fn concept_use(&self, _: &mut Asker<'_>, site: Site, args: &Substitution) -> Result<ConceptUse, Failure> {
        let Some(Leaf::Id(concept, written)) = leaf(self, site) else { return Err(Fault::Arguments.into()) };
        let concept = substitute(self, concept, args)?;
        let args = match concept {
            Arg::Entity(concept) => bind(self, concept.decl(self), written, args)?,
            _ => Vec::new(),
        };
        Ok(ConceptUse { concept, args })
    }

    fn decide(&self, asker: &mut Asker<'_>, site: Site, args: &Substitution) -> Verdict {
        let Some(Leaf::Ability(ty, ability, is_hard)) = leaf(self, site) else { return false.into() };
        let has = match substitute(self, ty, args).map(|ty| ty.as_type().map(|ty| ty.kind(self))) {
            // Abilities are added as the program goes on, so they are read through the asker.
            Ok(Some(TyKind::Class(class))) => asker.visible(abilities(self, class.decl(self))).contains(ability),
            Ok(_) => ability.text(self) == "deref",
            Err(failure) => return failure.into(),
        };
        if !has && *is_hard { Failure::new(Severity::IllFormed, Fault::Lacks).into() } else { has.into() }
    }

    fn position(&self, point: Point) -> u64 {
        let line = items(self).iter().position(|item| Some(item.decl) == point.decl()).unwrap_or(0) as u64;
        2 * line + if matches!(point, Point::Start(_)) { 1 } else { 2 }
    }

    fn limit(&self, limit: Limit) -> u64 {
        self.limits.get(limit)
    }

    fn observe(&self, observation: Observation) {
        if observation.begins {
            self.computed.lock().expect("no thread panics with the lock").push(observation);
        }
    }
}

/// This compiler's own reasons for a failure.
#[derive(Debug, PartialEq, Eq)]
pub enum Fault {
    /// `T**`
    PointerToPointer,
    /// The arguments do not fit the parameters.
    Arguments,
    /// A `must` is not met.
    Lacks,
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Failure {
        Failure::new(Severity::Invalid, fault)
    }
}

#[salsa::input(singleton)]
pub(super) struct Source {
    #[returns(deref)]
    pub(super) text: String,
}

#[salsa::tracked]
pub(super) fn program(db: &dyn salsa::Database) -> Result<Vec<Item>, String> {
    parse(db, Source::get(db).text(db))
}

pub(super) fn items(db: &Db) -> &[Item] {
    program(db).as_deref().unwrap_or_default()
}

/// Any edit changes `program`. This query and the next come out equal unless their own lines change, and so keep
/// the engine's answers.
#[salsa::tracked]
pub(super) fn item(db: &dyn salsa::Database, decl: DeclId) -> Option<Item> {
    items(db).iter().find(|item| item.decl == decl).cloned()
}

#[salsa::tracked]
fn abilities(db: &dyn salsa::Database, class: DeclId) -> Timed<Name> {
    let given = |item: &Item| match item.leaves[..] {
        [Leaf::Ability(Written::Decl(to), name, _)] if to == class => Some((name, Point::End(item.decl))),
        _ => None,
    };
    Timed::new(db, items(db).iter().filter(|item| item.decl.kind(db) == DeclKind::Using).filter_map(given))
}

pub(super) fn leaf(db: &Db, site: Site) -> Option<&Leaf> {
    let Node::Expr(index) = site.node else { return None };
    item(db, site.owner).as_ref()?.leaves.get(index as usize)
}

/// A template with its own parameters as arguments, which is how declarations are normalized and ordered.
pub fn generic(db: &Db, decl: DeclId) -> Entity {
    let own = |param: Param, is_concept| {
        let arg = match is_concept {
            true => Arg::Term(Term::new(db, TermKind::Param(param))),
            false => Ty::new(db, TyKind::Param(param)).into(),
        };
        if param.is_pack { Arg::Pack(Args::new(db, &[arg.expansion(db)])) } else { arg }
    };
    let params = item(db, decl).iter().flat_map(|item| &item.params);
    let args: Vec<Arg> = params.map(|parameter| own(parameter.param, parameter.is_concept)).collect();
    Entity::new(db, decl, None, Some(Args::new(db, &args)))
}

/// An argument for each parameter of `template`. A pack takes all that are left, or one `T...` if more follow.
pub(super) fn bind(
    db: &Db,
    template: DeclId,
    mut written: &[Written],
    args: &Substitution,
) -> Result<Vec<Result<Arg, Failure>>, Failure> {
    let params = item(db, template).as_ref().map_or(&[][..], |item| &item.params);
    let mut bound = Vec::new();
    for (index, parameter) in params.iter().enumerate() {
        let count = if parameter.param.is_pack && index + 1 == params.len() { written.len() } else { 1 };
        let own = written.split_off(..count).ok_or(Fault::Arguments)?;
        bound.push(if parameter.param.is_pack { pack(db, own, args) } else { substitute(db, &own[0], args) });
    }
    if written.is_empty() { Ok(bound) } else { Err(Fault::Arguments.into()) }
}

fn pack(db: &Db, written: &[Written], args: &Substitution) -> Result<Arg, Failure> {
    let mut elements = Vec::new();
    for one in written {
        let Written::Expansion(pattern) = one else {
            elements.push(substitute(db, one, args)?);
            continue;
        };
        let Some((pack, _)) = pattern.param() else { return Err(Fault::Arguments.into()) };
        let Arg::Pack(list) = valid(args.whole(db, pack))? else { return Err(Fault::Arguments.into()) };
        for (index, &element) in list.items(db).iter().enumerate() {
            // During normalization an element can itself be an expansion.
            let (mut inner, unexpanded) = (args.clone(), element.pattern(db));
            inner.elements.push(FoldElement { pack, index: Some(index), arg: unexpanded.unwrap_or(element) });
            let arg = substitute(db, pattern, &inner)?;
            elements.push(if unexpanded.is_some() { arg.expansion(db) } else { arg });
        }
    }
    Ok(Arg::Pack(Args::new(db, &elements)))
}

fn substitute(db: &Db, written: &Written, args: &Substitution) -> Result<Arg, Failure> {
    match written {
        Written::Param(param) => valid(args.get(db, *param)),
        Written::Decl(decl) => {
            let entity = Entity::new(db, *decl, None, None);
            Ok(if decl.is_template(db) { Arg::Entity(entity) } else { Ty::new(db, TyKind::Class(entity)).into() })
        }
        Written::Pointer(pointee) => {
            let pointee = substitute(db, pointee, args)?.as_type().ok_or(Fault::Arguments)?;
            match pointee.kind(db) {
                TyKind::Pointer(_) => Err(Fault::PointerToPointer.into()),
                _ => Ok(Ty::new(db, TyKind::Pointer(pointee)).into()),
            }
        }
        Written::Expansion(_) => Err(Fault::Arguments.into()),
    }
}

fn valid(arg: Option<Arg>) -> Result<Arg, Failure> {
    match arg.ok_or(Fault::Arguments)? {
        Arg::Invalid(severity) => Err(Failure::new(severity, Engine::InvalidArgument)),
        arg => Ok(arg),
    }
}
