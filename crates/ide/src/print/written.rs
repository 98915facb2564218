//! Whether what a header writes, such as a default argument or a typedef, plainly denotes a known argument.
//!
//! This compares the text with the argument and substitutes nothing, so printing a type never instantiates a
//! template. Where the text needs computation the answer is no, and the argument is simply printed in full.

use conceptum_base::{Db, Name};
use conceptum_hir::{
    self as hir, Expr, ExprId, Found, Initializer, ItemKind, Literal, PathId, PathRoot, TemplateArg, TypeId, TypeRef,
    UnaryOp,
};
use conceptum_ir::{Arg, Args, DeclId, DeclKind, Part, Ty, TyKind};

use super::flattened;

/// How many typedefs, constants and default arguments are followed in a row.
const FUEL: u8 = 6;

/// How many leading arguments of a class template must be written because the rest are its defaults.
pub(super) fn needed_arguments(db: &Db, template: DeclId, args: &[Arg]) -> usize {
    needed(db, template, args, FUEL)
}

/// Whether `typedef` denotes the specialization of `template` for `args`.
pub(super) fn is_typedef_of(db: &Db, typedef: DeclId, template: DeclId, args: Args) -> bool {
    let text = Text::new(db, typedef, &[], FUEL);
    text.aliased_path().is_some_and(|path| text.is_specialization(path, template, args))
}

/// The declaration that the type of a typedef names.
pub(super) fn aliased_template(db: &Db, typedef: DeclId) -> Option<DeclId> {
    let text = Text::new(db, typedef, &[], FUEL);
    text.target(text.aliased_path()?)
}

/// The first enumerator that plainly has this value.
pub(super) fn enumerator(db: &Db, enumeration: DeclId, value: i128) -> Option<Name> {
    let ItemKind::Enum(definition) = &hir::item(db, hir::definition(db, enumeration)?).kind else { return None };
    let mut previous = Some(-1_i128);
    let has_value = |decl: &&DeclId| {
        let text = Text::new(db, **decl, &[], FUEL);
        previous = match text.item.kind {
            ItemKind::Enumerator(Some(init)) => text.integer(init),
            _ => previous.and_then(|previous| previous.checked_add(1)),
        };
        previous == Some(value)
    };
    definition.enumerators.as_ref()?.iter().find(has_value).map(|decl| decl.name(db))
}

fn needed(db: &Db, template: DeclId, args: &[Arg], fuel: u8) -> usize {
    if template.kind(db) != DeclKind::Class || fuel == 0 {
        return args.len();
    }
    let is_default = |index: usize| {
        // [temp.param]/19: any declaration may give the default.
        std::iter::once(&template).chain(hir::redeclarations(db, template).all()).any(|&decl| {
            let text = Text::new(db, decl, args, fuel - 1);
            let param = text.item.head.as_ref().and_then(|head| head.params.get(index));
            param.and_then(|param| param.default.as_ref()).is_some_and(|default| text.is_arg(default, args[index]))
        })
    };
    let is_empty_pack = |index: usize| matches!(args[index], Arg::Pack(pack) if pack.items(db).is_empty());
    (0..args.len()).rfind(|&index| !is_empty_pack(index) && !is_default(index)).map_or(0, |last| last + 1)
}

/// The head of a declaration, with the arguments of its own template parameters.
struct Text<'a> {
    db: &'a Db,
    decl: DeclId,
    item: &'a hir::Item,
    args: &'a [Arg],
    fuel: u8,
}

impl<'a> Text<'a> {
    fn new(db: &'a Db, decl: DeclId, args: &'a [Arg], fuel: u8) -> Self {
        Text { db, decl, item: hir::item(db, decl), args, fuel }
    }

    fn is_arg(&self, written: &TemplateArg, arg: Arg) -> bool {
        match (written, arg) {
            (TemplateArg::Type(id), Arg::Type(ty)) => self.is_type(*id, ty),
            (TemplateArg::Path(path), _) => self.is_named(*path, arg),
            (TemplateArg::Expr(expr), _) => self.is_integer(self.integer(*expr), arg),
            _ => false,
        }
    }

    fn is_type(&self, id: TypeId, ty: Ty) -> bool {
        match (&self.item.store.types[id], ty.kind(self.db)) {
            (TypeRef::Fundamental(fundamental), _) => ty == Ty::fundamental(*fundamental),
            (TypeRef::Path(path), _) => self.is_named(*path, ty.into()),
            (TypeRef::Qualified(inner, cv), _) => {
                ty.cv().contains(*cv)
                    && [ty.with_cv(ty.cv().without(*cv)), ty].iter().any(|&ty| self.is_type(*inner, ty))
            }
            (TypeRef::Pointer(inner), TyKind::Pointer(target))
            | (TypeRef::LvalueRef(inner), TyKind::LvalueRef(target))
            | (TypeRef::RvalueRef(inner), TyKind::RvalueRef(target)) => {
                ty == ty.unqualified() && self.is_type(*inner, *target)
            }
            _ => false,
        }
    }

    fn is_named(&self, id: PathId, arg: Arg) -> bool {
        let (db, path) = (self.db, &self.item.store.paths[id]);
        if let (PathRoot::Param(param), [hir::Segment { args: None, .. }]) = (path.root, &*path.segments) {
            return param.outward == 0 && self.args.get(usize::from(param.index)) == Some(&arg);
        }
        let Some(target) = self.target(id) else { return false };
        match arg {
            Arg::Entity(template) => template.decl(db) == target,
            Arg::Value(_) => self.is_integer(self.constant(id), arg),
            Arg::Type(ty) if target.kind(db) == DeclKind::Alias => self
                .follow(target)
                .is_some_and(|text| matches!(text.item.kind, ItemKind::Alias(aliased) if text.is_type(aliased, ty))),
            Arg::Type(ty) if let TyKind::Class(class) | TyKind::Enum(class) = ty.kind(db) => {
                ty == ty.unqualified()
                    && class.decl(db) == target
                    && class.args(db).is_none_or(|args| self.is_specialization(id, target, args))
            }
            _ => false,
        }
    }

    fn is_specialization(&self, path: PathId, template: DeclId, args: Args) -> bool {
        let (db, args) = (self.db, args.items(self.db));
        let Some(written) = self.item.store.paths[path].segments.last().and_then(|last| last.args.as_ref()) else {
            return false;
        };
        let mut actual = flattened(db, args);
        written.iter().all(|written| actual.next().is_some_and(|arg| self.is_arg(written, arg)))
            && flattened(db, &args[..needed(db, template, args, self.fuel)]).count() <= written.len()
    }

    fn is_integer(&self, written: Option<i128>, arg: Arg) -> bool {
        let Arg::Value(constant) = arg else { return false };
        let unused_bits = 128 - constant.ty(self.db).as_fundamental().map_or(128, |ty| ty.bits());
        written.zip(constant.as_int(self.db)).is_some_and(|(a, b)| a << unused_bits == b << unused_bits)
    }

    fn integer(&self, expr: ExprId) -> Option<i128> {
        match &self.item.store.exprs[expr] {
            Expr::Literal(Literal::Integer(value, _)) => Some(*value as i128),
            Expr::Unary(UnaryOp::Minus, operand) => self.integer(*operand)?.checked_neg(),
            Expr::Paren(inner) | Expr::Cast(_, _, inner) => self.integer(*inner),
            Expr::Path(path) => self.constant(*path),
            _ => None,
        }
    }

    fn constant(&self, path: PathId) -> Option<i128> {
        let text = self.follow(self.target(path)?)?;
        match text.item.kind {
            ItemKind::Variable(hir::Data { init: Initializer::Copy(init), .. }) => text.integer(init),
            _ => None,
        }
    }

    fn aliased_path(&self) -> Option<PathId> {
        let ItemKind::Alias(ty) = self.item.kind else { return None };
        if let TypeRef::Path(path) = self.item.store.types[ty] { Some(path) } else { None }
    }

    /// The member of a namespace that the whole path names.
    fn target(&self, path: PathId) -> Option<DeclId> {
        let binding = &hir::bindings(self.db, self.decl, Part::Head)[path];
        let is_whole = usize::from(binding.segment) + 1 == self.item.store.paths[path].segments.len();
        match &binding.found {
            Found::Decls(found) if is_whole => found.first().copied(),
            _ => None,
        }
    }

    fn follow(&self, decl: DeclId) -> Option<Text<'a>> {
        let fuel = self.fuel.checked_sub(1).filter(|_| !decl.is_template(self.db))?;
        Some(Text::new(self.db, decl, &[], fuel))
    }
}
