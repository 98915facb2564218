// Names come from dependent bases, members stay uninstantiated, and constants of any structural type are arguments.
// flags: -std=c++20

template <class A, class B> constexpr bool same = __is_same(A, B);

template <class T> struct Base { using type = T; static constexpr int v = 1; template <class U> using re = Base<U>; };
template <class T> struct Der : Base<T> { using typename Base<T>::type; using Base<T>::v; type x; static constexpr int w = v + Der::v; using R = typename Der::template re<char>; using BB = typename Der::Base; };
static_assert(Der<int>::w == 2 && same<Der<int>::R, Base<char>> && same<Der<int>::BB, Base<int>> && sizeof(Der<long>) == 8);
template <class T> constexpr auto fib(T n) { if (n < 2) return n; return fib(n - 1) + fib(n - 2); } static_assert(fib(10) == 55);
template <class T> concept Cm = requires { sizeof(T); };
template <class T> struct Lazy { T* p; void f() { T::nope(); } struct In { T t; }; static inline T s = T::nope; }; struct Inc; Lazy<Inc> lz;
template <int N> struct Fac { enum { v = N * Fac<N - 1>::v }; }; template <> struct Fac<0> { enum { v = 1 }; }; static_assert(Fac<5>::v == 120);
struct M { template <class T> static constexpr int v = 0; template <class T> static constexpr int v<T*> = 1; }; static_assert(M::v<int*> == 1);
template <const int& R> constexpr int rd = R; constexpr int five = 5; static_assert(rd<five> == 5);
template <decltype(auto) X> struct Da {}; static_assert(!same<Da<five>, Da<(five)>>);
template <double D> constexpr double dd = D * 2; static_assert(dd<1.5> == 3);
template <auto F> constexpr auto inv = F(); static_assert(inv<[] { return 3; }> == 3);
int ov(int); int ov(char);
template <int (*F)(int)> struct Fp {}; Fp<ov> f1; Fp<&ov> f2; static_assert(same<decltype(f1), decltype(f2)>);
