//! Stable identities of declarations, and of places inside them. Nothing here holds a position.

use std::fmt;

use conceptum_base::{Db, Name};

/// One declaration as it is written. It keeps its id when other text is inserted or removed.
#[salsa::interned(unsafe(no_lifetime), revisions = usize::MAX)]
pub struct DeclId {
    /// The lexically enclosing declaration; `None` for the global namespace alone.
    #[returns(copy)]
    pub parent: Option<DeclId>,
    /// What is declared.
    #[returns(copy)]
    pub kind: DeclKind,
    /// The declared name without its qualifier; [`Name::EMPTY`] where there is none.
    #[returns(copy)]
    pub name: Name,
    /// Whether it has template parameters of its own, written or invented. A partial specialization has.
    #[returns(copy)]
    pub is_template: bool,
    /// Where it is written. Namespaces can be reopened, so they are always [`Origin::Library`].
    #[returns(copy)]
    pub origin: Origin,
    /// Tells apart declarations that agree in all other fields.
    #[returns(copy)]
    pub disambiguator: u32,
}

impl DeclId {
    /// The global namespace.
    pub fn global(db: &Db) -> DeclId {
        DeclId::new(db, None, DeclKind::Namespace, Name::EMPTY, false, Origin::Library, 0)
    }

    /// The namespace `name` in `self`; [`Name::EMPTY`] gives the unnamed one.
    pub fn namespace(self, db: &Db, name: Name) -> DeclId {
        DeclId::new(db, Some(self), DeclKind::Namespace, name, false, Origin::Library, 0)
    }

    /// This declaration and those that lexically enclose it, innermost first.
    pub fn ancestors(self, db: &Db) -> impl Iterator<Item = DeclId> {
        std::iter::successors(Some(self), move |decl| decl.parent(db))
    }
}

impl fmt::Debug for DeclId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let described = salsa::with_attached_database(|db| format!("{:?} {}", self.kind(db), self.name(db).text(db)));
        f.write_str(described.as_deref().unwrap_or("DeclId"))
    }
}

/// What a declaration declares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DeclKind {
    /// A namespace, with all its definitions.
    Namespace,
    /// `namespace a = b;`
    NamespaceAlias,
    /// A class, struct or union, or a specialization of one.
    Class,
    /// The closure type of a lambda. Its one child is the call operator.
    Closure,
    /// An enumeration.
    Enum,
    /// An enumerator. Its parent is the enumeration's definition.
    Enumerator,
    /// A typedef or alias.
    Alias,
    /// A variable or static data member; with no name, the object behind structured bindings.
    Variable,
    /// A structured binding at namespace scope. Its parent is the unnamed variable, its disambiguator its index.
    Binding,
    /// A non-static data member.
    Field,
    /// A function of any kind, friends included.
    Function,
    /// A deduction guide. It has the name of its template.
    Guide,
    /// A concept.
    Concept,
    /// One declarator of a using-declaration.
    Using,
    /// `using enum E;`
    UsingEnum,
    /// `using namespace n;`
    UsingDirective,
    /// A `static_assert`.
    StaticAssert,
    /// `friend T;` or `friend class X;`, possibly a template.
    FriendType,
    /// An explicit instantiation.
    Instantiation,
    /// A template template parameter, as the owner of its own head. Its disambiguator is its index.
    TemplateParam,
    /// An alias template that the compiler supplies.
    BuiltinTemplate,
    /// A function that the language declares without any text.
    Implicit(Implicit),
}

/// The implicitly declared functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Implicit {
    /// A special member. The parent is the class definition.
    Special(Special),
    /// The `operator==` of [class.compare.default]/4. The parent is the defaulted `operator<=>`.
    Equality,
    /// A closure's conversion to a function pointer. The parent is the call operator.
    ClosureConversion,
    /// The function that this conversion returns. The parent is the call operator.
    ClosureInvoker,
}

/// The kinds of special member function, [special].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Special {
    /// [class.default.ctor]
    DefaultConstructor,
    /// [class.copy.ctor]/1
    CopyConstructor,
    /// [class.copy.ctor]/2
    MoveConstructor,
    /// [class.copy.assign]/1
    CopyAssignment,
    /// [class.copy.assign]/3
    MoveAssignment,
    /// [class.dtor]
    Destructor,
}

/// Where a declaration is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    /// In a system header among the leading includes. Every point of the program comes after it.
    Library,
    /// In one of the user's headers among the leading includes.
    Preamble,
    /// In a system header that is included after the leading includes.
    LateLibrary,
    /// In the user's code after the leading includes.
    Main,
}

impl Origin {
    /// Whether the text is in a system header.
    pub fn is_system(self) -> bool {
        matches!(self, Origin::Library | Origin::LateLibrary)
    }

    /// Whether some point of the program can precede the declaration.
    pub fn is_timed(self) -> bool {
        self != Origin::Library
    }
}

/// The halves of a declaration that are lowered apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    /// Everything but a function body.
    Head,
    /// A function body with its member initializers.
    Body,
}

/// One appearance of a construct in the program. For an expression this is the identity that
/// [temp.constr.atomic]/2 asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    /// The declaration that holds the construct.
    pub owner: DeclId,
    /// The half of it.
    pub part: Part,
    /// The construct, by the host's numbering.
    pub node: Node,
}

impl Site {
    /// The declaration as a whole.
    pub fn of(owner: DeclId) -> Site {
        Site { owner, part: Part::Head, node: Node::Whole }
    }

    /// Expression number `index` in the head of `owner`.
    pub fn expr(owner: DeclId, index: u32) -> Site {
        Site { owner, part: Part::Head, node: Node::Expr(index) }
    }
}

/// A construct within one half of a declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Node {
    /// The declaration itself, shown at its name.
    Whole,
    /// An expression.
    Expr(u32),
    /// A type.
    Type(u32),
    /// A name.
    Path(u32),
    /// A statement.
    Stmt(u32),
    /// A local variable or a function parameter.
    Variable(u32),
}
