// A friend can be a template, or one specialization of it.
// flags: -std=c++20

template <class T> class W; template <class T> constexpr int peek(const W<T>&);
template <class T> class W { int x = 3; friend constexpr int peek<>(const W&); template <class U> friend constexpr int poke(const W<U>&); template <class> friend class W; public: template <class U> constexpr int other(W<U> w) const { return w.x; } };
template <class T> constexpr int peek(const W<T>& w) { return w.x; }
template <class U> constexpr int poke(const W<U>& w) { return w.x + 1; }
static_assert(peek(W<int>{}) == 3 && poke(W<int>{}) == 4 && W<int>{}.other(W<char>{}) == 3);
