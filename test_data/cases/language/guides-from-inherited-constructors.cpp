// Since C++23 inherited constructors deduce the arguments of the derived class, [over.match.class.deduct].
// flags: -std=c++23

template <class T> struct Cell { Cell(T); };
Cell(const char*) -> Cell<char>;

template <class T> struct Logged : Cell<T> { using Cell<T>::Cell; };
static_assert(__is_same(decltype(Logged(1.5)), Logged<double>));

template <class T> struct Pointing : Cell<T*> { using Cell<T*>::Cell; };
template <class T> concept Points = requires(T value) { Pointing(value); };
static_assert(Points<int*> && !Points<int>);
static_assert(__is_same(decltype(Pointing(static_cast<long*>(nullptr))), Pointing<long>));
