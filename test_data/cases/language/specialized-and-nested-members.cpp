// Which definition a member gets, and what an out-of-class one sees.
// flags: -std=c++20

template <class T> struct Codec {
  void encode() { static_assert(sizeof(T) == 1); }
  template <class U> constexpr int cost() const { return U::cost; }
  template <> constexpr int cost<T>() const { return 0; }
};
template <> void Codec<long>::encode();
extern template struct Codec<short>;
void run() {
  Codec<long>{}.encode();
  Codec<int>{}.encode();  // error: static-assert
}
static_assert(Codec<char>{}.cost<char>() == 0);

class Vault { template <class T> friend void Codec<T>::encode(); };

struct Outer {
  struct Inner { static const int size; int grow(); };
  static constexpr int later = 4;
};
const int Outer::Inner::size = later;
static_assert(Outer::Inner::size == 4);

namespace text { using letter = char; }
void destroy(char* at) { at->text::letter::~letter(); }

struct Part {};
struct Names { using Part = ::Part; };
struct Whole : Part, Names {};
Whole::Part part;

// An abstract class leaves its virtual bases to the most derived class.
struct Device { Device(int); };
struct Readable : virtual Device { virtual int read() = 0; };
struct File : Readable { File() : Device(3) {} int read() override; };

// Compilers allow an empty array outside substitution.
template <int N> struct Window { Window(); Window(int (&)[N]); };
Window<0> empty;
template <int N> concept Bound = requires { typename Window<sizeof(int[N])>; };
static_assert(Bound<1> && !Bound<0>);

// A later declaration may give an array its bound.
extern int table[];
int table[6];
static_assert(sizeof(table) == 6 * sizeof(int));

// The explicit specialization of a member sees the bases that are dependent in the template.
template <class T> struct Tables { static constexpr int digits = sizeof(T); };
template <class T> struct Format : Tables<T> { static constexpr int width(); };
template <> constexpr int Format<long>::width() { return digits; }
static_assert(Format<long>::width() == 8);
