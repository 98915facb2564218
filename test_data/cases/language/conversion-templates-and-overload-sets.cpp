// Conversion function templates and overload sets take part in deduction.
// flags: -std=c++20
#include <type_traits>

template <class A, class B> constexpr bool same = __is_same(A, B);

struct Any { template <class T> operator T() const; };
struct Ref { template <class T> operator T&() const; };
struct P { int a; char* b; };
template <class T, class... A> concept br = requires { T{A{}...}; };
static_assert(br<P, Any, Any> && !br<P, Any, Any, Any>);
static_assert(std::is_convertible_v<Any, P> && std::is_convertible_v<Ref, int&> && std::is_convertible_v<Any, const int&> && !std::is_convertible_v<Any, int&>);
struct X { operator int() const; operator bool() const; }; static_assert(requires(X x) { x ? 1 : 2; !x; });
int ov(int); int ov(char); template <class R> R call(R (*)(int)); static_assert(same<decltype(call(ov)), int>);
template <class T> void tf(T); static_assert(same<decltype(&tf<int>), void (*)(int)>); void (*fp)(long) = tf;
