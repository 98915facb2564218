//! Reading a constraint under template arguments: the steps that normalization and satisfaction share.
//!
//! Substitution goes top-down, where the standard substitutes into finished mappings. So an argument that cannot be
//! substituted is passed on as [`Arg::Invalid`], and fails only the constraint that uses it. That failure names the
//! parameter, and the concept-id that gave the argument puts the real failure in its place.
//!
//! This module is internal to conceptum and has no stable API.

use conceptum_ir::{Arg, Args, ConceptUse, Db, Engine, Entity, Failure, FoldElement, Param, Severity, Substitution};
use smallvec::SmallVec;

/// The reason that a constraint uses this parameter, whose argument is invalid.
#[derive(Debug, PartialEq, Eq)]
struct Uses(Param);

/// The concept of a concept-id with its arguments.
pub fn specialization(db: &Db, used: &ConceptUse) -> Result<Entity, Failure> {
    let concept = match used.concept {
        Arg::Entity(concept) => concept,
        Arg::Invalid(severity) => return Err(Failure::new(severity, Engine::InvalidArgument)),
        _ => return Err(unreadable()),
    };
    let arg = |arg: &Result<Arg, Failure>| arg.as_ref().map_or_else(|failure| Arg::Invalid(failure.severity()), |a| *a);
    let args: SmallVec<[Arg; 8]> = used.args.iter().map(arg).collect();
    Ok(concept.with_args(db, Args::new(db, &args)))
}

/// Fails if one of `params` has an invalid argument.
pub fn check_params(db: &Db, args: &Substitution, params: &[Param]) -> Result<(), Failure> {
    // Only a concept is given invalid arguments, and it has no template around it.
    let own = args.owner.args(db).map_or(&[][..], |own| own.items(db));
    for param in params.iter().filter(|param| param.depth == 0) {
        if let Some(Arg::Invalid(severity)) = own.get(usize::from(param.index)) {
            return Err(Failure::new(*severity, Engine::InvalidArgument).context(Uses(*param)));
        }
    }
    Ok(())
}

/// The parameter that a failure of [`check_params`] is about.
pub fn invalid_param(failure: &Failure) -> Option<Param> {
    failure.reason().map(|Uses(param)| *param)
}

/// If `failure` comes from an invalid argument of `used`, why that argument is invalid.
pub fn argument_failure<'a>(used: &'a ConceptUse, failure: &Failure) -> Option<&'a Failure> {
    used.args.get(usize::from(invalid_param(failure)?.index))?.as_ref().err()
}

/// If the host could not substitute because one of `params` was invalid already, the failure that names it.
pub fn blame(db: &Db, args: &Substitution, params: &[Param], failure: &Failure) -> Option<Failure> {
    if failure.root().reason() != Some(&Engine::InvalidArgument) {
        return None;
    }
    let mut failures = params.iter().filter_map(|param| check_params(db, args, &[*param]).err());
    failures.find(|named| named.severity() == failure.severity())
}

/// Each of `params` with its argument.
pub fn mapping(db: &Db, args: &Substitution, params: &[Param]) -> Box<[(Param, Arg)]> {
    params.iter().filter_map(|param| Some((*param, args.get(db, *param)?))).collect()
}

/// The packs of a fold, with their arguments.
pub struct Packs(pub SmallVec<[(Param, Args); 2]>);

impl Packs {
    /// Looks the packs up. It fails if one is invalid.
    pub fn of(db: &Db, args: &Substitution, packs: &[(Param, bool)]) -> Result<Packs, Failure> {
        let list = |&(pack, _): &(Param, bool)| match args.whole(db, pack) {
            Some(Arg::Pack(list)) => Ok((pack, list)),
            _ => Err(check_params(db, args, &[pack]).err().unwrap_or_else(unreadable)),
        };
        packs.iter().map(list).collect::<Result<_, _>>().map(Packs)
    }

    /// The number of elements; `None` if the packs differ in size.
    pub fn size(&self, db: &Db) -> Option<usize> {
        let mut sizes = self.0.iter().map(|(_, list)| list.items(db).len());
        let first = sizes.next().unwrap_or(0);
        sizes.all(|size| size == first).then_some(first)
    }

    /// Runs `work` with each pack standing for its element number `index`.
    pub fn with_element<R>(
        &self,
        db: &Db,
        args: &mut Substitution,
        index: usize,
        work: impl FnOnce(&mut Substitution) -> R,
    ) -> R {
        let element = |&(pack, list): &(Param, Args)| {
            Some(FoldElement { pack, index: Some(index), arg: *list.items(db).get(index)? })
        };
        with_elements(args, self.0.iter().filter_map(element), work)
    }
}

pub(crate) fn with_elements<R>(
    args: &mut Substitution,
    elements: impl IntoIterator<Item = FoldElement>,
    work: impl FnOnce(&mut Substitution) -> R,
) -> R {
    let outer = args.elements.len();
    args.elements.extend(elements);
    let result = work(args);
    args.elements.truncate(outer);
    result
}

/// The failure for a constraint that does not fit its arguments, which only a fault of the host brings about.
pub fn unreadable() -> Failure {
    Failure::new(Severity::Undecided, Engine::Via)
}
