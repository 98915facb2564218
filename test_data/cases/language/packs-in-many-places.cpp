// Packs expand in template heads, captures, aliases and array bounds.
// flags: -std=c++20
#include <cstddef>
#include <type_traits>

template <class A, class B> constexpr bool same = __is_same(A, B);

template <int...> struct I {}; template <class...> struct L {};
template <class... T> struct Z { template <T... V> static constexpr auto sum = (V + ... + 0); };
static_assert(Z<int, char>::sum<1, 2> == 3);
template <class... A, class... B> constexpr auto cat(L<A...>, L<B...>) -> L<A..., B...> { return {}; }
static_assert(same<decltype(cat(L<int>{}, L<char, long>{})), L<int, char, long>>);
template <class... T> constexpr int f(T... t) { return [=] { return (t + ... + 0); }() + ([&] { return t; }() + ... + 0) + [... u = t] { return (u * ... * 1); }(); }
static_assert(f(2, 3) == 16);
template <template <class...> class F, class... T> using Ap = F<T...>;
template <class A, class B> using First = A;
static_assert(same<Ap<First, int, char>, int>);
template <class T, class... R> struct Head { using type = T; };
template <class... T> using H = typename Head<T...>::type;
template <class... T> H<T...> hd(T...);
static_assert(same<decltype(hd(1, 'a')), int>);
template <auto... V> struct Vs {}; template <auto H, auto... T> constexpr auto head(Vs<H, T...>) { return H; }
static_assert(head(Vs<'a', 1>{}) == 'a');
template <class T, T N> constexpr T get(std::integral_constant<T, N>) { return N; }
static_assert(get(std::true_type{}));
template <std::size_t... N> constexpr auto total(const char (&... s)[N]) { return (N + ...); }
static_assert(total("a", "bc") == 5);
