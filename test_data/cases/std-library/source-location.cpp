// A program can ask where it is, and cut the names of types out of the answer.
// flags: -std=c++20
#include <source_location>
#include <string_view>

using std::source_location, std::string_view;

constexpr unsigned caller(source_location where = source_location::current()) { return where.line(); }
constexpr unsigned outer_caller(unsigned line = caller()) { return line; }
static_assert(caller() == __LINE__);
static_assert(outer_caller() == __LINE__);
static_assert(string_view(source_location::current().file_name()) == __FILE__);

struct Stamp { unsigned line = __builtin_LINE(); };
static_assert(Stamp{}.line == __LINE__);

constexpr string_view own_name() { return __builtin_FUNCTION(); }
static_assert(own_name() == "own_name");

template <class T> constexpr string_view signature() { return __PRETTY_FUNCTION__; }
template <class T> constexpr string_view name_of() {
  string_view text = source_location::current().function_name();
  text.remove_prefix(text.find("T = ") + 4);
  return text.substr(0, text.rfind(']'));
}
namespace shop { inline namespace v1 { enum class Size { small }; template <auto, class = void> struct Tag; } }
static_assert(signature<int>() == "string_view signature() [T = int]");
static_assert(name_of<const char* const>() == "const char *const");
static_assert(name_of<shop::Tag<shop::Size::small>&>() == "shop::Tag<shop::Size::small> &");
static_assert(name_of<shop::Tag<shop::Size{7}>>() == "shop::Tag<(shop::Size)7>");
struct Order { int count; shop::Size size; } order;
static_assert(name_of<shop::Tag<&order.size>>() == "shop::Tag<&order.size>");
static_assert(name_of<decltype([] {})>() != name_of<decltype([] {})>());
static_assert(name_of<long>() == "int");  // error: static-assert
