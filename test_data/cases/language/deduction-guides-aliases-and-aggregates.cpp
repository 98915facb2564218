// Class template arguments are deduced through guides, aliases and aggregates.
// flags: -std=c++20
#include <initializer_list>
#include <type_traits>

template <class A, class B> constexpr bool same = __is_same(A, B);

template <class T> struct V { V(std::initializer_list<T>); V(int, T); template <class I> V(I, I); };
template <class I> V(I, I) -> V<std::remove_pointer_t<I>>;
int* p;
static_assert(same<decltype(V{1, 2}), V<int>> && same<decltype(V(p, p)), V<int>> && same<decltype(V{p, p}), V<int*>> && same<decltype(V(1, 'a')), V<char>>);
static_assert(same<decltype(V{V{1}}), V<int>> && same<decltype(V{V{1}, V{1}}), V<V<int>>>);
template <class A, class B> struct Pr { Pr(A, B); };
template <class B> using IP = Pr<int, B>;
static_assert(same<decltype(IP(1, 'a')), Pr<int, char>>);
template <class T = int> struct Df { Df() = default; }; Df d; static_assert(same<decltype(d), Df<int>>);
template <class T> struct Ou { template <class U> struct In { In(T, U); }; };
static_assert(same<decltype(Ou<int>::In(1, 'a')), Ou<int>::In<char>>);
template <class T> struct Ag { T a; T b[2]; }; static_assert(same<decltype(Ag{1, 2, 3}), Ag<int>>);
template <class T> struct Ba { Ba(T); }; template <class T> struct De : Ba<T> { using Ba<T>::Ba; };
template <class T> struct Ma { T m; }; static_assert(same<decltype(Ma{.m = 1.0}), Ma<double>>);

// The arguments of an alias are substituted into the constructors before anything is deduced.
namespace substituted {
template <class> struct Arena {};
template <class Key, class Value, class Store = void> struct Entry { Entry(Key, Value); };
template <class T> using Indexed = Entry<long, T*, Arena<T>>;
template <class T> concept Deduces = requires(T value) { Indexed(1, value); };
static_assert(Deduces<char*> && !Deduces<char>);
static_assert(__is_same(decltype(Indexed(1, "a")), Entry<long, const char*, Arena<const char>>));
}
