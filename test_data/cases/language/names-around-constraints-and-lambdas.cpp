// Which local names a constraint or a lambda sees.
// flags: -std=c++20

template <class T> concept small = sizeof(T) <= 4;
// The template-head precedes the function parameters, so they hide nothing in it.
template <class T> requires small<T> constexpr bool fits(T small) { return small == 1; }
template <small T> constexpr bool holds(T small) requires (sizeof(small) == 4) { return true; }
static_assert(fits(1) && holds(1));
bool wide = fits(1L);  // error: no-viable-overload

struct Choice { int index; };
constexpr int choose() {
  constexpr Choice choice{2};
  constexpr auto read = [&] {
    if constexpr (choice.index == 2) return 20; else return nullptr;
  };
  return read();
}
static_assert(choose() == 20);

// A const closure whose call operator is mutable is still called through its function pointer.
template <class F> concept Callable = requires(F& f) { f(1); };
constexpr auto plain = [](int) mutable {};
static_assert(Callable<decltype(plain)>);
const auto counting = [count = 0](int) mutable { ++count; };
static_assert(!Callable<decltype(counting)>);

static_assert(small<Missing>);  // error
