// Constant evaluation covers virtual calls, member pointers, loops and local classes.
// flags: -std=c++20
#include <initializer_list>

struct B { virtual constexpr int f() const { return 1; } constexpr virtual ~B() = default; };
struct D : B { constexpr int f() const override { return 2; } constexpr ~D() override {} };
constexpr int g() { B* p = new D; int r = p->f() * 10 + p->B::f(); delete p; return r; }
static_assert(g() == 21);
struct S { int a, b; constexpr int m(int x) const { return a + x; } };
constexpr int h() { S s{1, 2}; int S::*p = &S::b; auto q = &S::m; s.*p += 3; auto [x, y] = s; auto& [u, v] = s; u = 9; return (s.*q)(y) + x; }
static_assert(h() == 15);
constexpr int loop() { int n = 0; for (int i : {1, 2, 3}) n += i; int a[] = {1, 2}; for (auto& x : a) n += x; do { if (n == 9) continue; } while (false); while (int k = n - 12) { ++n; (void)k; } return n; }
static_assert(loop() == 12);
constexpr int st() { struct L { int v; constexpr int get() const { return v * 2; } }; enum E { a = 2, b }; using T = L; constexpr int c = b; T t{c}; union { int i; char ch; }; i = 4; return t.get() + i; }
static_assert(st() == 10);
