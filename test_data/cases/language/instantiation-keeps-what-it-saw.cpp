// A class template specialization keeps what it saw when it was instantiated.
// flags: -std=c++20
#include <type_traits>

template <class D> struct Crtp { static constexpr bool early = requires { typename D::tag; }; using probe = std::bool_constant<requires { sizeof(D); }>; };
struct U : Crtp<U> { using tag = int; };
static_assert(U::early);
static_assert(!U::probe::value);
template <class T> struct Snap { static constexpr bool v = requires { sizeof(T); }; };
struct Late; static_assert(!Snap<Late>::v); struct Late {}; static_assert(!Snap<Late>::v);
template <class T, class = void> struct Done : std::false_type {}; template <class T> struct Done<T, std::void_t<decltype(sizeof(T))>> : std::true_type {};
struct L2; static_assert(!Done<L2>::value); struct L2 {}; static_assert(!Done<L2>::value);
template <class T> struct Self { static constexpr bool open = requires { sizeof(Self); }; using in = std::bool_constant<requires { sizeof(Self); }>; };
static_assert(!Self<int>::in::value);
