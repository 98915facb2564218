// A template argument allows fewer conversions than an initializer: [temp.arg.nontype], [expr.const].
// flags: -std=c++20

template <class T, T> struct Holds {};
template <class T, auto V> concept takes = requires { typename Holds<T, V>; };
template <class T> concept takes_zero = requires { typename Holds<T, 0>; };

struct Base { int field; };
struct Derived : Base {};
enum Plain { plain };
struct Number { constexpr operator int() const { return 1; } };
int number;
Derived derived;
void quiet() noexcept;

static_assert(takes<const int*, &number> && takes<void (*)(), &quiet> && takes<int*, nullptr>);
static_assert(takes<int Base::*, nullptr> && takes<long, plain> && takes<long, Number{}>);
static_assert(!takes<void*, &number> && !takes<Base*, &derived> && !takes<int Derived::*, &Base::field>);
static_assert(!takes<bool, &quiet> && !takes<double, plain> && !takes<double, Number{}> && !takes<int, 1.0>);
static_assert(takes_zero<bool> && !takes_zero<int*> && !takes_zero<int Base::*> && !takes_zero<decltype(nullptr)>);
static_assert(takes<double, 1.5f> && takes<float, 0.5> && !takes<float, 0.1>);
