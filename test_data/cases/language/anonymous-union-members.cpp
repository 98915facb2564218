// The members of an anonymous union belong to the scope around it: [class.union.anon], [expr.unary.op]/3.
// flags: -std=c++20

template <class A, class B> concept same = __is_same(A, B);
template <auto* P> struct At {};

static union {
    int raw;
    float real;
};
namespace device {
static union {
    long word;
    union {
        char byte;
        short half;
    };
};
}
static_assert(same<decltype(raw), int> && same<decltype((real)), float&>);
static_assert(same<decltype(&device::half), short*> && sizeof(device::byte) == 1);
constexpr int* address = &raw;
static_assert(address == &raw);
int read() { real = 1; return raw + device::word; }

struct Register {
    char name;
    union {
        unsigned all;
        union {
            short low;
        };
    };
};
struct Control : Register {};
static_assert(same<decltype(&Control::all), unsigned Register::*>);
static_assert(same<decltype(&Register::low), short Register::*>);
constexpr Register status{'s', {7}};
static_assert(status.*&Register::all == 7);

class Hidden {
    union {
        int value;
    };
};
template <class T> concept exposes = requires { &T::value; };
static_assert(!exposes<Hidden>);
