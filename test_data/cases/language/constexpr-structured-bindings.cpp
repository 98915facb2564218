// The names of a constexpr structured binding declaration are usable in constant expressions.
// flags: -std=c++26

struct Size { int width, height; };
struct Window { Size size; mutable int redraws; };

template <Size Given> constexpr int area() {
  constexpr auto [...sides] = Given;
  static_assert(sizeof...(sides) == 2 && (sides * ...) > 0);
  return (sides * ...);
}
static_assert(area<Size{3, 4}>() == 12);

void open() {
  constexpr auto [size, redraws] = Window{{5, 6}, 0};
  static_assert(size.height == 6);
  static_assert(redraws == 0);  // error
  const auto [width, height] = Size{1, 2};
  static_assert(width == 1);  // error
}
