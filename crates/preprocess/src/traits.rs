//! The built-in traits and templates, as one list that `__has_builtin`, the parser and `sema` share.
//!
//! `sema` matches on these enums without a wildcard, so `__has_builtin` cannot claim what is not implemented.

macro_rules! builtins {
    ($(#[$doc:meta])* $name:ident { $($variant:ident = $text:literal $(| $alias:literal)*,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name {
            $(#[doc = concat!("`", $text, "`")] $variant,)*
        }

        impl $name {
            /// Every member, indexed by its discriminant.
            pub const ALL: &[$name] = &[$($name::$variant),*];

            /// The builtin that is spelled `text`.
            pub fn from_spelling(text: &str) -> Option<$name> {
                match text {
                    $($text $(| $alias)* => Some($name::$variant),)*
                    _ => None,
                }
            }

            /// The usual spelling.
            pub fn spelling(self) -> &'static str {
                match self {
                    $($name::$variant => $text,)*
                }
            }
        }
    };
}

builtins! {
    /// A trait that takes types in parentheses and yields a value.
    ValueTrait {
        ArrayExtent = "__array_extent",
        ArrayRank = "__array_rank",
        DataSizeOf = "__datasizeof",
        HasNothrowAssign = "__has_nothrow_assign",
        HasNothrowConstructor = "__has_nothrow_constructor",
        HasNothrowCopy = "__has_nothrow_copy",
        HasTrivialAssign = "__has_trivial_assign",
        HasTrivialConstructor = "__has_trivial_constructor",
        HasTrivialCopy = "__has_trivial_copy",
        HasTrivialDestructor = "__has_trivial_destructor",
        HasUniqueObjectRepresentations = "__has_unique_object_representations",
        HasVirtualDestructor = "__has_virtual_destructor",
        IsAbstract = "__is_abstract",
        IsAggregate = "__is_aggregate",
        IsArithmetic = "__is_arithmetic",
        IsArray = "__is_array",
        IsAssignable = "__is_assignable",
        IsBaseOf = "__is_base_of",
        IsBoundedArray = "__is_bounded_array",
        IsClass = "__is_class",
        IsCompound = "__is_compound",
        IsConst = "__is_const",
        IsConstructible = "__is_constructible",
        IsConvertible = "__is_convertible" | "__is_convertible_to",
        IsDestructible = "__is_destructible",
        IsEmpty = "__is_empty",
        IsEnum = "__is_enum",
        IsFinal = "__is_final",
        IsFloatingPoint = "__is_floating_point",
        IsFunction = "__is_function",
        IsFundamental = "__is_fundamental",
        IsImplicitLifetime = "__builtin_is_implicit_lifetime",
        IsIntegral = "__is_integral",
        IsLayoutCompatible = "__is_layout_compatible",
        IsLiteralType = "__is_literal_type" | "__is_literal",
        IsLvalueReference = "__is_lvalue_reference",
        IsMemberFunctionPointer = "__is_member_function_pointer",
        IsMemberObjectPointer = "__is_member_object_pointer",
        IsMemberPointer = "__is_member_pointer",
        IsNothrowAssignable = "__is_nothrow_assignable",
        IsNothrowConstructible = "__is_nothrow_constructible",
        IsNothrowConvertible = "__is_nothrow_convertible",
        IsNothrowDestructible = "__is_nothrow_destructible",
        IsObject = "__is_object",
        IsPod = "__is_pod",
        IsPointer = "__is_pointer",
        IsPointerInterconvertibleBaseOf = "__is_pointer_interconvertible_base_of",
        IsPolymorphic = "__is_polymorphic",
        IsReference = "__is_reference",
        IsRvalueReference = "__is_rvalue_reference",
        IsSame = "__is_same" | "__is_same_as",
        IsScalar = "__is_scalar",
        IsScopedEnum = "__is_scoped_enum",
        IsSigned = "__is_signed",
        IsStandardLayout = "__is_standard_layout",
        IsTrivial = "__is_trivial",
        IsTriviallyAssignable = "__is_trivially_assignable",
        IsTriviallyConstructible = "__is_trivially_constructible",
        IsTriviallyCopyable = "__is_trivially_copyable",
        IsTriviallyDestructible = "__is_trivially_destructible",
        IsUnboundedArray = "__is_unbounded_array",
        IsUnion = "__is_union",
        IsUnsigned = "__is_unsigned",
        IsVirtualBaseOf = "__builtin_is_virtual_base_of",
        IsVoid = "__is_void",
        IsVolatile = "__is_volatile",
        ReferenceBindsToTemporary = "__reference_binds_to_temporary",
        ReferenceConstructsFromTemporary = "__reference_constructs_from_temporary",
        ReferenceConvertsFromTemporary = "__reference_converts_from_temporary",
    }
}

builtins! {
    /// A trait that takes one type in parentheses and yields a type.
    TypeTrait {
        AddLvalueReference = "__add_lvalue_reference",
        AddPointer = "__add_pointer",
        AddRvalueReference = "__add_rvalue_reference",
        Decay = "__decay",
        MakeSigned = "__make_signed",
        MakeUnsigned = "__make_unsigned",
        RemoveAllExtents = "__remove_all_extents",
        RemoveConst = "__remove_const",
        RemoveCv = "__remove_cv",
        RemoveCvref = "__remove_cvref",
        RemoveExtent = "__remove_extent",
        RemovePointer = "__remove_pointer",
        RemoveReference = "__remove_reference_t",
        RemoveVolatile = "__remove_volatile",
        UnderlyingType = "__underlying_type",
    }
}

builtins! {
    /// An alias template that the compiler supplies.
    BuiltinTemplate {
        MakeIntegerSeq = "__make_integer_seq",
        TypePackElement = "__type_pack_element",
    }
}
