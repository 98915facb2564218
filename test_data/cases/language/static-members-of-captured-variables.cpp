// A variable that only leads to a static member is not odr-used, so the member is a constant inside a lambda too.
// flags: -std=c++20

template <int N> struct Index {
    static constexpr int value = N;
    static constexpr int next() { return N + 1; }
};
template <int N> constexpr int tenfold() { return 10 * N; }

constexpr auto outer = [](auto index) {
    auto by_reference = [&](auto add) { return tenfold<index.value>() + add; };
    auto by_copy = [=](auto add) { return tenfold<index.next()>() + add; };
    return by_reference(1) + by_copy(2);
};
static_assert(outer(Index<4>()) == 93);
