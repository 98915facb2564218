// Typical mistakes with the standard library. mistakes.txt holds the root cause of each.
#include <algorithm>
#include <concepts>
#include <functional>
#include <iostream>
#include <list>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <ranges>
#include <span>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>
struct Point { int x, y; };
struct Guarded { std::mutex lock; int n; };
class Secret { Secret(); int size() const; public: Secret(int); };
struct Meters { explicit Meters(double); };
struct Cmp { bool operator()(const Point&, const Point&); };
struct NoDiff { using value_type = int; int& operator*() const; NoDiff& operator++(); NoDiff operator++(int); bool operator==(const NoDiff&) const; };
struct ByValue { using value_type = int; using difference_type = long; int& operator*() const; ByValue operator++(); ByValue operator++(int); };
struct NonConstDeref { using value_type = int; using difference_type = long; int& operator*(); NonConstDeref& operator++(); NonConstDeref operator++(int); };
struct Bag { int* begin(); };
struct Eq { bool operator==(const Eq&); };
struct Slow { Slow(Slow&&); };
template <class T> concept Hashable = requires(T t) { { std::hash<T>{}(t) } -> std::convertible_to<std::size_t>; };
template <class T> concept Sized = requires(const T& t) { { t.size() } -> std::integral; };
template <class... Ts> requires (std::copyable<Ts> && ...) void keep(Ts&&...);
template <class T, class = void> struct has_foo : std::false_type {};
template <class T> struct has_foo<T, std::void_t<decltype(std::declval<T>().foo())>> : std::true_type {};
template <class T> void inner(T t) { static_assert(std::is_default_constructible_v<T>, "need default"); }
template <class T> void outer(T t) { inner(t); }
template <class T> void cmp(T a) { (void)(a < a); }
void walk(Meters);
void view(std::span<int>);
void f(std::vector<Point> ps, std::list<int> l, const std::vector<int> cv, std::vector<std::unique_ptr<int>> us, std::map<int,int> m) {
  std::ranges::sort(ps); // error
  std::ranges::sort(l, std::greater{}); // error
  std::ranges::sort(cv); // error
  std::ranges::sort(ps, [](Point a) { return a.x; }); // error
  std::ranges::find(ps, 3); // error
  std::ranges::for_each(42, [](int) {}); // error
  ps | std::views::transform([](std::string s) { return s; }); // error
  ps | std::views::transform([](Point) {}); // error
  ps | std::views::filter([](Point) { return std::string(); }); // error
  Point{} | std::views::take(2); // error
  cv | std::views::join; // error
  std::hash<Point>{}(Point{}); // error
  static_assert(Hashable<Point>); // error
  static_assert(std::copyable<Guarded>); // error
  static_assert(std::default_initializable<Secret>); // error
  static_assert(Sized<Secret>); // error
  static_assert(std::input_iterator<NoDiff>); // error
  static_assert(std::input_iterator<ByValue>); // error
  static_assert(std::input_iterator<NonConstDeref>); // error
  static_assert(std::ranges::range<Bag>); // error
  static_assert(std::equality_comparable<Eq>); // error
  static_assert(std::totally_ordered<Point>); // error
  static_assert(std::is_nothrow_move_constructible_v<Slow>); // error
  static_assert(std::strict_weak_order<const Cmp&, Point, Point>); // error
  static_assert(std::convertible_to<double, Meters>); // error
  static_assert(has_foo<Point>::value); // error
  static_assert(std::conjunction_v<std::is_class<Point>, std::is_empty<Point>>); // error
  static_assert(sizeof(Point) == 4); // error
  static_assert(std::is_same_v<decltype(m.begin()->first), int>); // error
  static_assert(std::invocable<int(*)(int), Point>); // error
  outer(Secret(1)); // error
  cmp(Point{}); // error
  walk(2.0); // error
  view(cv); // error
  view(l); // error
  std::function<int(int)> fn = [](std::string) { return 1; }; // error
  std::string s = Point{}; // error
  (void)(ps < ps); // error
  std::ranges::max(Point{}, Point{}); // error
  for (auto x : Point{}) {} // error
  std::cout << ps[0]; // error
  us.push_back(3); // error
}
