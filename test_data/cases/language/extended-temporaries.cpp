// A temporary whose lifetime a static reference extends is an object of its own: [class.temporary], [temp.arg.nontype].
// flags: -std=c++20

constexpr const int& first = 1;
constexpr const int& second = 1;
constexpr const int& alias = first;
static_assert(&first != &second && &first == &alias);

struct Point { int x; };
template <Point P> constexpr const Point* parameter = &P;
constexpr const Point& origin = Point{0};
static_assert(parameter<Point{0}> == parameter<origin> && parameter<Point{0}> != &origin);

struct Both { const int &left, &right; };
constexpr Both both{2, 2};
static_assert(&both.left != &both.right && both.left == both.right);

struct Anchored { const Anchored* self = this; };
constexpr const Anchored& anchored = Anchored{};
static_assert(anchored.self == &anchored);

template <const int*> struct At {};
template <const Both& B> concept addressable = requires { typename At<&B.left>; };
constexpr int named = 3;
constexpr Both to_named{named, named};
static_assert(addressable<to_named> && !addressable<both>);
