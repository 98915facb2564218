// Most of the grammar in little space, for mutation. It need only be well-formed in its syntax.
namespace outer::inline inner {
struct A {
  A(int);
  template <int> int get();
  using type = int;
  static int v;
  enum E : char { e1 = 1, e2 };
};
}
using namespace outer;
namespace alias = outer;
using outer::A, alias::A::e1;
using enum A::E;
template <class T> struct X { static int y; };
template <> struct X<int> { using y = int; template <class U> void g(U); };
template <class U> void X<int>::g(U) { y* p; }
template <class T, class... Ts> concept C = sizeof(T) > 1 && requires(T a) {
  a + 1;
  typename T::u;
  { a } noexcept -> C<int>;
  requires (__is_same(T, Ts) || ...);
};
template <C<int> T, C auto N, template <class> concept K, typename T::x M = 3>
  requires K<T> && (N > 1)
auto h(C auto a, const auto&... b) -> __decay(T) requires C<decltype(a)>;
int f(int a, int b = 2, ...) {
  A(c), w(A(1));
  A x(A(y));
  X<int>::y* p = new (&a) int[2]{}, (A::*pm)(int) const&;
  for (auto [k, v] : {1, 2}) continue;
  for (int i = 0; i < a; ++i) {
    if (int q = (A)-b; q >> 1 >= sizeof(A)) delete[] p;
    else if !consteval { goto end; }
    else do a = b ? a : ({ b; }); while (false);
  }
  switch (a) { case 1 ... 2: default: break; }
  struct L;
  struct L { int m() { return n<1>(); } template <int> int n(); T k = T(); using T = int; };
  union { int u; };
  auto lambda = [&, z = a]<class T>(T t, auto... r) mutable noexcept -> int {
    using namespace alias;
    return z + (r + ... + 0) + [=] { return c.get<0>(); }();
  };
  try { throw A{.x = 1.5f, .y{u8"a" "b\n"}}; } catch (const A& e) {} catch (...) {}
end:
  co_return __builtin_offsetof(A, v[1]) + 'c' + 10_km;
}
template <class T, class... Ts> void t(T o, Ts... ts) {
  Ts...[0] q = static_cast<T::y>(ts...[1]);
  o.template get<sizeof...(Ts)>(ts...)->T::~T();
}
class alignas(8) S final : A, private virtual X<int> {
public:
  explicit(true) S(int = 0) noexcept(B<1>);
  ~S() = default;
  operator int*() const;
  int bits : 3 = 1, : 0;
  template <class> friend class G;
  friend bool operator>>=(S, S) = delete("no");
  using A::A;
  virtual void v() final = 0;
  template <int> static constexpr bool B = true;
  [[no_unique_address]] union { int u; };
  void e(this S&& self) pre(true);
};
S::S(int) try : A(1), X<int>{} {} catch (...) {}
template <class T> X(T) -> X<T*>;
extern template struct X<char>;
extern "C" { typedef struct { int a; } Anon __attribute__((aligned)); struct Later* later asm("l"); }
static union { int global; };
auto [s1, s2] = *later;
static_assert(noexcept(typeid(int)), R"x(message)x");
