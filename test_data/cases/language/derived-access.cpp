// Access that follows from another declaration: [class.compare.default], [class.protected].
// flags: -std=c++20
#include <compare>

template <class T> concept has_equality = requires(const T value) { value == value; };
struct Shown { auto operator<=>(const Shown&) const = default; };
class Hidden { auto operator<=>(const Hidden&) const = default; };
class Befriended { friend auto operator<=>(const Befriended&, const Befriended&) = default; };
static_assert(has_equality<Shown> && !has_equality<Hidden> && has_equality<Befriended>);

// A public member is protected in a class that inherits it so, and then needs an object of the accessing class.
struct Base { int field; static int shared; };
struct Middle : protected Base {};
struct Leaf : Middle {
    template <class T> static constexpr bool reads_field = requires(T object) { object.field; };
    template <class T> static constexpr bool reads_shared = requires { T::shared; };
};
static_assert(Leaf::reads_field<Leaf> && !Leaf::reads_field<Middle> && Leaf::reads_shared<Middle>);
