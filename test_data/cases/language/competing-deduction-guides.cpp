// Which guides a class template has, and which of them wins: [over.match.class.deduct], [temp.func.order].
// flags: -std=c++20
#include <initializer_list>

template <class A, class B> concept same = __is_same(A, B);
template <class T> concept small = sizeof(T) <= 8;
template <class T> concept tiny = small<T> && sizeof(T) <= 4;
template <template <class> class C, class T> concept deduces = requires(T value) { C{value}; };

// An aggregate deduces from its elements only if it has no guide at all.
template <class T> struct Open { T value; };
template <class T> struct Guided { T value; };
template <class T> Guided(T*) -> Guided<T*>;
static_assert(deduces<Open, int> && !deduces<Guided, int> && deduces<Guided, int*>);

// A guide from a constructor carries the constraints of its class, and the more constrained guide wins.
template <small T> struct Loose { Loose(T); };
template <class T> Loose(T) -> Loose<long>;
static_assert(same<decltype(Loose(1)), Loose<int>>);
template <small T> struct Equal { Equal(T); };
template <small T> Equal(T) -> Equal<long>;
static_assert(same<decltype(Equal(1)), Equal<long>>);
template <small T> struct Tight { Tight(T); };
template <tiny T> Tight(T) -> Tight<long>;
static_assert(same<decltype(Tight(1)), Tight<long>>);
template <class T> struct Own { Own(T, int) requires small<T>; };
template <class T> Own(T, int) -> Own<long>;
static_assert(same<decltype(Own(1, 2)), Own<int>>);

// Guides with different template parameters are not ordered by their constraints.
template <class T = char> struct Wide { template <small U> Wide(U); };
template <class T> Wide(T) -> Wide<long>;
static_assert(same<decltype(Wide(1)), Wide<long>>);

// Default arguments stand in where a list deduces nothing.
template <class T = char> struct List { List(std::initializer_list<T>); };
static_assert(same<decltype(List{}), List<char>>);
template <class T = char> struct Span { Span(T, T); };
static_assert(same<decltype(Span({1, 2})), Span<char>>);
