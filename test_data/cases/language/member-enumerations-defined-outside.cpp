// An unscoped member enumeration brings its enumerators into the class, wherever it is defined: [dcl.enum].
// flags: -std=c++20

struct Door {
  enum State : int;
  enum class Side : int;
  static constexpr int first();
};
enum Door::State : int { shut = 3, ajar = shut + 1 };
enum class Door::Side : int { left };
constexpr int Door::first() { return shut; }
struct Gate : Door {};

template <class T> concept has_ajar = requires { T::ajar; };
template <class T> concept has_left = requires { T::left; };
static_assert(has_ajar<Door> && has_ajar<Gate> && !has_left<Door>);
static_assert(Door::ajar == 4 && Door::first() == 3 && __is_same(decltype(Gate::shut), Door::State));

template <class T> struct Box {
  enum Size : unsigned;
};
template <class T> enum Box<T>::Size : unsigned { bytes = sizeof(T) };
static_assert(Box<short>::Size::bytes == 2);

class Safe {
  enum Code : int;
};
enum Safe::Code : int { secret };
template <class T> concept has_secret = requires { T::secret; };
static_assert(!has_secret<Safe>);
