// Overloads that constraints order. This file includes no header, so checking it needs no C++ toolchain.
// With -DMISTAKE it has an error.

template <class T, class U> concept Same = __is_same(T, U);

template <class T>
concept Shape = requires(const T& shape) {
  { shape.area() } -> Same<double>;
};

template <class T>
concept Polygon = Shape<T> && T::corners >= 3;

struct Circle {
  double area() const;
};

struct Square {
  static constexpr int corners = 4;
  double area() const;
};

struct Blob {
  double area();
};

template <Shape S> constexpr int corners(const S&) { return 0; }
template <Polygon P> constexpr int corners(const P&) { return P::corners; }

static_assert(corners(Circle{}) == 0);
static_assert(corners(Square{}) == 4);  // Polygon subsumes Shape, so the second overload wins.
static_assert(!Shape<Blob>);

#ifdef MISTAKE
int count = corners(Blob{});
#endif
