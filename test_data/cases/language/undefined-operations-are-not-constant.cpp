// What is undefined or unspecified makes an expression non-constant, and so a requirement false: [expr.const].
// flags: -std=c++20

template <int> struct Number {};
template <auto F> concept constant = requires { typename Number<(F(), 0)>; };

struct Plain {
    constexpr ~Plain() {}
    virtual void run() {}
    virtual void stop() {}
    void rest() {}
};
struct Virtual {
    constexpr virtual ~Virtual() {}
};
template <class Base> struct Derived : Base {
    constexpr ~Derived() {}
};
template <class Base> constexpr void through_base() { delete static_cast<Base*>(new Derived<Base>); }
static_assert(constant<through_base<Virtual>> && !constant<through_base<Plain>>);

template <auto N> constexpr void allocate() {
    auto length = N;
    delete[] new int[length];
}
static_assert(constant<allocate<2>> && constant<allocate<0>> && !constant<allocate<-1>>);

template <auto A, auto B> constexpr bool compare() { return A == B; }
static_assert(constant<compare<&Plain::rest, &Plain::rest>> && constant<compare<&Plain::run, nullptr>>);
static_assert(!constant<compare<&Plain::run, &Plain::stop>>);
