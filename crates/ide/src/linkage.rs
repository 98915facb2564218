//! Identities that mean the same in every translation unit, [basic.link].

use std::hash::{DefaultHasher, Hash, Hasher};

use conceptum_base::{Db, Name};
use conceptum_hir::{self as hir, ItemKind, Specifiers};
use conceptum_ir::{Arg, DeclId, DeclKind, Entity, Pointee, Ty, TyKind, Value};
use rustc_hash::FxHashMap;

/// Hashes arguments by their qualified names. What another unit cannot name has no fingerprint.
pub(crate) struct Fingerprints<'db> {
    db: &'db Db,
    /// A type written as a tree can be exponentially larger than its graph.
    known: FxHashMap<Arg, Option<u64>>,
}

impl<'db> Fingerprints<'db> {
    pub(crate) fn new(db: &'db Db) -> Self {
        Fingerprints { db, known: FxHashMap::default() }
    }

    pub(crate) fn of(&mut self, arg: Arg) -> Option<u64> {
        if let Some(known) = self.known.get(&arg) {
            return *known;
        }
        let fingerprint = self.compute(arg);
        self.known.insert(arg, fingerprint);
        fingerprint
    }

    /// Whether the text of a declaration is the same entity in each unit that includes it.
    pub(crate) fn is_shared(&self, decl: DeclId) -> bool {
        let db = self.db;
        decl.ancestors(db).all(|decl| match (decl.kind(db), decl.parent(db)) {
            (_, None) => true,
            (DeclKind::Namespace, _) => decl.name(db) != Name::EMPTY,
            (_, Some(parent)) if parent.kind(db) != DeclKind::Namespace => true,
            _ => !hir::item(db, decl).specifiers.has(Specifiers::STATIC),
        })
    }

    fn compute(&mut self, arg: Arg) -> Option<u64> {
        let (db, mut hasher) = (self.db, DefaultHasher::new());
        std::mem::discriminant(&arg).hash(&mut hasher);
        match arg {
            _ if arg.is_dependent() => return None,
            Arg::Type(ty) => shape(db, ty, &mut hasher),
            Arg::Value(constant) => self.value(constant.value(db), &mut hasher)?,
            Arg::Entity(entity) => self.entity(entity, &mut hasher)?,
            Arg::Pack(_) => {}
            _ => return None,
        }
        let mut parts = Vec::new();
        arg.for_each_part(db, &mut |part| parts.push(part));
        parts.into_iter().map(|part| self.of(part)).collect::<Option<Vec<_>>>()?.hash(&mut hasher);
        Some(hasher.finish())
    }

    fn entity(&mut self, entity: Entity, hasher: &mut DefaultHasher) -> Option<()> {
        let (db, decl) = (self.db, entity.decl(self.db));
        let item = hir::item(db, decl);
        let name = match &item.kind {
            ItemKind::Class(class) if decl.name(db) == Name::EMPTY => class.typedef_name?,
            _ => Some(decl.name(db)).filter(|&name| name != Name::EMPTY)?,
        };
        let is_external = match decl.kind(db) {
            // Its name alone does not tell a function from its overloads.
            DeclKind::Closure | DeclKind::Function | DeclKind::Implicit(_) => false,
            DeclKind::Variable => {
                entity.parent(db).is_some()
                    || decl.is_template(db)
                    || item.specifiers.has(Specifiers::INLINE | Specifiers::EXTERN)
            }
            _ => true,
        };
        (is_external && self.is_shared(decl)).then_some(())?;
        name.text(db).hash(hasher);
        match entity.parent(db) {
            Some(scope) => self.of(scope.class(db)?.into())?.hash(hasher),
            None => decl.ancestors(db).skip(1).for_each(|outer| outer.name(db).text(db).hash(hasher)),
        }
        Some(())
    }

    fn value(&mut self, value: &Value, hasher: &mut DefaultHasher) -> Option<()> {
        std::mem::discriminant(value).hash(hasher);
        match value {
            Value::Member(member) => self.of(Arg::Entity(*member))?.hash(hasher),
            Value::Pointer(pointer) => {
                let base = match pointer.base {
                    Pointee::Variable(variable) => Arg::Entity(variable),
                    Pointee::Object(constant) => Arg::Value(constant),
                    _ => return None,
                };
                (self.of(base)?, &pointer.path).hash(hasher);
            }
            Value::Aggregate(parts) => parts.iter().try_for_each(|part| self.value(part, hasher))?,
            Value::Union(Some(active)) => {
                active.0.hash(hasher);
                self.value(&active.1, hasher)?;
            }
            scalar => scalar.hash(hasher),
        }
        Some(())
    }
}

/// Hashes all of a type but the types and entities that it is built from.
fn shape(db: &Db, ty: Ty, hasher: &mut DefaultHasher) {
    (ty.cv(), ty.as_fundamental(), std::mem::discriminant(ty.kind(db))).hash(hasher);
    match ty.kind(db) {
        TyKind::Array(_, bound) => bound.hash(hasher),
        TyKind::Vector(_, length) => length.hash(hasher),
        TyKind::Function(it) => (it.variadic, it.cv, it.ref_qualifier, it.noexcept).hash(hasher),
        _ => {}
    }
}
