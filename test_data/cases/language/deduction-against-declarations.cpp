// Deduction and ordering where references, qualifiers and default arguments meet.
// flags: -std=c++20

template <class T> constexpr int take(T&&) { return 0; }
template <> constexpr int take(long&) { return 1; }
long number;
static_assert(take(number) == 1 && take(2L) == 0);
template <class... Ts> void forward_all(Ts&&...);
void (*mixed)(int&, char&&) = forward_all;

struct Cell { int* value; };
template <class Class> void watch(const int* const Class::*);
void on_cell() { watch(&Cell::value); }

// Explicit arguments are substituted in lexical order, so the return type fails first.
template <class T> struct Strict { using inner = typename T::inner; };
template <class T> typename T::inner unwrap(typename Strict<T>::inner);
template <class T> char unwrap(...);
static_assert(sizeof(unwrap<int>(0)) == 1);

// Each pair of references has its own tie-breaker.
template <class> struct Box {};
template <class T, class U> void put(const T&, U);
template <class T, class U> void put(T&, Box<U>);
void fill(const int fixed) { put(fixed, Box<int>{}); }  // error: ambiguous

template <class T, class = void> struct Pool {};
template <class> constexpr int slots = 0;
template <template <class> class Of, class A> constexpr int slots<Of<A>> = 1;
template <template <class, class> class Of, class A, class B> constexpr int slots<Of<A, B>> = 2;
static_assert(slots<Box<int>> == 1 && slots<Pool<int>> == 2);

// An inherited constructor loses where the parameters that get arguments are the same.
struct Base { Base(int, int) = delete; };
struct Derived : Base { using Base::Base; Derived(int, int, char = 0); };
Derived derived(1, 2);

// An overload set that holds a template deduces nothing, even if it has just one other function.
char twice(char);
template <class T> T twice(T);
template <class T> void apply(T, T (*)(T));
template <class F> void keep(F);
void pass_on() {
  apply(1, twice);
  keep(twice);  // error: no-viable-overload
}

// A pack that is not last is empty, unless its arguments are given.
template <class... Front> constexpr int before_last(Front..., long) { return sizeof...(Front); }
static_assert(before_last(1) == 0 && before_last<char, char>('a', 'b', 1) == 2);

template <class, class...> constexpr int shape = 0;
template <class A, class B, class... Rest> constexpr int shape<A, B*, Rest...> = 1;
template <class A, class B> constexpr int shape<A, B> = 2;
static_assert(shape<int, char*> == 1 && shape<int, char> == 2);
