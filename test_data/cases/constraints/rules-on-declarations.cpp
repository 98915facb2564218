// What is wrong with a constrained declaration before anything is instantiated.
// flags: -std=c++20

template <class T> concept Small = sizeof(T) <= 4;
template <int N> concept Positive = N > 0;

template <Small T> concept Tiny = true;  // error
template <class T> requires Small<T> concept Minute = true;  // error
struct Holder { template <class T> concept Inner = true; };  // error
template <class T> concept Nested = Nested<T*>;  // error

template <Smal T> void misspelt(T);  // error
template <class T> requires (sizeof(T) > threshold) void undeclared(T);  // error
template <class T> concept Sized = requires(T t) { { t.size() } -> Integer; };  // error
template <Positive T> void not_a_type_concept();  // error
template <class T> concept Fine = requires(T t) { swap_all(t); t.Base::size; t.~Self(); };
template <class T> struct Box {
  static constexpr int limit = 4;
  void fill(T value) requires (sizeof(value) < limit);
  virtual void show() requires Small<T>;  // error
};

template <class T> concept Defaulted = requires(T t = T()) { t; };  // error
template <class T> concept Variadic = requires(T t, ...) { t; };  // error

auto plain = []() requires true {};  // error
void local() { void inner() requires true; }  // error
template <class T> constexpr bool runs() {
  auto only_small = []() requires Small<T> {};
  return requires { only_small(); };
}
static_assert(runs<int>() && !runs<long>());

template <Small T> void store(T) {}
template void store(int);
template void store(long);  // error: unsatisfied
template <Small T> int count = 0;
template int count<long>;  // error: unsatisfied

template <class T> struct Port {
  void send() requires Small<T>;
  void send() requires (!Small<T>);
};
template <> void Port<long>::send() {}

template <Small auto* Address> struct Watch {};
int narrow;
long wide;
Watch<&narrow> first;
Watch<&wide> second;  // error: unsatisfied

// A candidate that lacks arguments is dropped before its constraints are checked, also if it has a default.
template <class T> struct Fragile { static constexpr bool value = T::missing; };
template <class T> requires Fragile<T>::value void span(T, T, int = 0);
void span(long);
void one_argument() { span(1); }
