// Library use in constant expressions and ordinary code.
// flags: -std=c++23
#include <algorithm>
#include <any>
#include <array>
#include <atomic>
#include <bit>
#include <bitset>
#include <charconv>
#include <chrono>
#include <cmath>
#include <complex>
#include <expected>
#include <filesystem>
#include <functional>
#include <future>
#include <iomanip>
#include <iostream>
#include <map>
#include <memory>
#include <numbers>
#include <numeric>
#include <optional>
#include <random>
#include <ranges>
#include <regex>
#include <set>
#include <source_location>
#include <span>
#include <string>
#include <thread>
#include <tuple>
#include <typeinfo>
#include <valarray>
#include <variant>
#include <vector>
#include <cassert>
#include <cstdarg>
using namespace std::literals;
constexpr int v1() { std::vector<int> v{3, 1, 2}; v.push_back(0); std::ranges::sort(v); v.erase(v.begin()); v.insert(v.end(), 3, 5); return std::accumulate(v.begin(), v.end(), 0); }
static_assert(v1() == 21);
constexpr bool s1() { std::string s = "hello"; s += " world, a long string"; s.replace(0, 1, "J"); auto t = s.substr(0, 5); return t == "Jello" && s.find("world") == 6 && t < s; }
static_assert(s1());
constexpr int o1() { std::optional<std::string> o; o = "abc"; o.emplace("de"); std::variant<int, std::string, double> v = 1; v = "xyz"s; return o->size() + std::visit([](auto&& x) -> int { return sizeof(x) > 8; }, v) + v.index(); }
static_assert(o1() == 4);
static_assert(std::get<1>(std::tuple_cat(std::tuple{1}, std::pair{2, 'c'})) == 2 && std::apply([](auto... x) { return (x + ...); }, std::array{1, 2, 3}) == 6);
static_assert(std::tuple{1, 2} < std::tuple{1, 3} && (std::array{1, 2} <=> std::array{1, 1}) > 0);
constexpr int r1() { int n = 0; for (int x : std::views::iota(0, 10) | std::views::filter([](int x) { return x % 2; }) | std::views::transform([](int x) { return x * x; }) | std::views::reverse | std::views::take(2)) n += x; return n; }
static_assert(r1() == 130);
constexpr int r2() { int n = 0; for (auto w : "a,bb,ccc"sv | std::views::split(',')) n = n * 10 + std::ranges::distance(w); return n; }
static_assert(r2() == 123);
static_assert(1h + 30min == 90min && std::chrono::duration_cast<std::chrono::seconds>(1500ms).count() == 1 && std::chrono::sys_days{2020y / 1 / 2}.time_since_epoch().count() == 18263);
static_assert(std::bit_cast<unsigned>(1.0f) == 0x3f800000 && std::popcount(7u) == 3 && std::bit_ceil(5u) == 8 && std::byteswap(0x01020304) == 0x04030201);
static_assert(std::gcd(12, 18) == 6 && std::midpoint(2, 8) == 5 && std::numbers::pi > 3.14 && std::numeric_limits<double>::infinity() > 1e308);
static_assert(std::complex<double>(1, 2).imag() == 2);
static_assert(std::invoke(std::bind_front(std::plus{}, 1), 2) == 3 && std::not_fn([] { return false; })());
static_assert(std::expected<int, char>(3).value() == 3 && std::expected<int, char>(std::unexpect, 'a').error() == 'a');
constexpr int u1() { auto p = std::make_unique<int>(3); auto q = std::move(p); return *q + !p; }
static_assert(u1() == 4);
static_assert(typeid(int) == typeid(const int) && typeid(int) != typeid(long));
static_assert(std::ranges::equal(std::to_array("ab"), std::array{'a', 'b', '\0'}));
struct Rec { std::any a; Rec(std::any x) : a(x) {} }; static_assert(std::is_copy_constructible_v<Rec>);
struct Json { std::variant<int, std::vector<Json>, std::map<std::string, Json>> v; bool operator==(const Json&) const = default; }; static_assert(std::copyable<Json>);
struct Node { std::vector<Node> kids; std::optional<std::unique_ptr<Node>> next; std::function<Node(Node)> f; std::shared_ptr<Node> s; }; static_assert(std::movable<Node>);
int sum(int n, ...) { va_list ap; va_start(ap, n); int r = va_arg(ap, int); va_end(ap); assert(r > 0); return r; }
struct Sh : std::enable_shared_from_this<Sh> { virtual ~Sh() = default; };
int main(int argc, char** argv) {
  std::map<std::string, std::vector<int>, std::less<>> m{{"a", {1, 2}}, {"b", {}}};
  for (const auto& [k, v] : m) std::cout << std::setw(3) << k << v.size() << std::endl;
  if (auto [it, ok] = m.try_emplace("c", 3, 1); ok) m.erase(it);
  std::regex re("a+"); std::smatch sm; std::string s = "aa"; std::regex_search(s, sm, re);
  std::mt19937 g{std::random_device{}()}; std::normal_distribution<> d; double x = d(g) + std::sqrt(2) + std::abs(-1) + std::pow(2, 3.f);
  auto fut = std::async(std::launch::async, [&] { return x; }); fut.get();
  std::jthread th([](std::stop_token, int) {}, 1); std::atomic<int> at{0}; at.fetch_add(1); ++at; std::atomic<std::shared_ptr<int>*> ap;
  std::mutex mu; std::scoped_lock lk(mu); std::unique_lock ul(mu, std::defer_lock);
  std::filesystem::path p = "a" / std::filesystem::path("b"); for (auto& e : std::filesystem::directory_iterator(p)) std::cout << e.path();
  std::valarray<double> va{1, 2}; va = va * 2. + va; std::function f = [](int a) { return a; }; auto b = std::bind(f, std::placeholders::_1); b(1);
  std::any an = 1; std::any_cast<int>(an); char buf[9]; std::to_chars(buf, buf + 9, 12); auto sp = std::make_shared<Sh>(); std::dynamic_pointer_cast<Sh>(sp->shared_from_this());
  std::set st{1, 2}; std::vector vv(st.begin(), st.end()); std::erase_if(vv, [](int i) { return i; }); std::tie(x, argc) = std::pair(1., 2); std::span sp2{argv, size_t(argc)};
  Json j{std::vector<Json>{}}; Json k = j; Node n, n2 = std::move(n); Rec r{1}, r2 = r;
  try { throw std::runtime_error("x"s + std::to_string(1)); } catch (const std::exception& e) { std::cerr << e.what(); } catch (...) { throw; }
  int vla[argc]; vla[0] = 1; goto end; end: return j == k;
}
