// A function that is no template and matches perfectly wins before the library's templates ask anything.
// flags: -std=c++20
#include <tuple>
#include <utility>

template <class T> struct Explosive { static constexpr bool value = T::missing; };
struct Fuse {
    Fuse(const Fuse&);
    template <class T> requires Explosive<T>::value Fuse(T&&);
};
void swap(Fuse&, Fuse&);
void exchange(Fuse& a, Fuse& b) {
    using std::swap;
    swap(a, b);
}

// A lesser match still competes with the templates.
struct Tracker {
    int by = 0;
    Tracker() = default;
    constexpr Tracker(const Tracker&) : by(1) {}
    constexpr Tracker(Tracker&&) : by(2) {}
    constexpr Tracker(int) : by(3) {}
};
constexpr int made_from(auto&& value) { return std::get<0>(std::tuple<Tracker>(decltype(value)(value))).by; }
static_assert(made_from(std::tuple<Tracker>()) == 2 && made_from(std::tuple<int>()) == 3);
constexpr std::tuple<Tracker> fixed;
static_assert(made_from(fixed) == 1);
