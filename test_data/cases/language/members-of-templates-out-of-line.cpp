// Members of templates can be defined and specialized outside their class.
// flags: -std=c++20

template <class T> struct A { template <class U> struct B { template <class V> static constexpr int f(V); }; };
template <class T> template <class U> template <class V> constexpr int A<T>::B<U>::f(V) { return sizeof(T) * 100 + sizeof(U) * 10 + sizeof(V); }
static_assert(A<char>::B<short>::f(1) == 124);
template <> template <> template <class V> constexpr int A<int>::B<int>::f(V) { return 7; }
static_assert(A<int>::B<int>::f(1) == 7);
template <class T> struct C { struct D; static const int k; enum class E : int; };
template <class T> struct C<T>::D { static constexpr int v = sizeof(T); };
template <class T> const int C<T>::k = sizeof(T) + 1;
template <class T> enum class C<T>::E : int { a = sizeof(T), b };
static_assert(C<long>::D::v == 8 && C<long>::k == 9 && int(C<short>::E::b) == 3);
template <> struct C<char>::D { static constexpr int v = 77; };
static_assert(C<char>::D::v == 77);
template <class T> struct P { template <class U> struct Q { static constexpr int v = 0; }; };
template <class T> template <class U> struct P<T>::Q<U*> { static constexpr int v = 1; };
static_assert(P<int>::Q<int*>::v == 1 && P<int>::Q<int>::v == 0);
template <> template <class U> struct P<char>::Q { static constexpr int v = 2; };
static_assert(P<char>::Q<int>::v == 2);
