// Layout-compatible structs and unions, [class.mem.general].
// flags: -std=c++20

struct Empty {};
struct Pair { int first; char second; };
struct Swapped { char second; int first; };
struct Extended : Pair {};
struct Tagged : Empty { const int key; char value; };
static_assert(__is_layout_compatible(Pair, Extended) && __is_layout_compatible(Extended, Tagged));
static_assert(!__is_layout_compatible(Pair, Swapped) && !__is_layout_compatible(Empty, Extended));

union Either { int number; char letter; };
union Reversed { char letter; int number; };
union Doubled { int number; int other; };
union Single { int number; };
struct Wrapped { int number; };
static_assert(__is_layout_compatible(Either, Reversed));
static_assert(!__is_layout_compatible(Either, Doubled) && !__is_layout_compatible(Doubled, Either));
static_assert(!__is_layout_compatible(Either, Single) && !__is_layout_compatible(Single, Wrapped));
