// std::complex is made of the compiler's own complex numbers.
// flags: -std=c++20
#include <complex>

using Number = std::complex<double>;
constexpr Number a{1, 2}, b{3, -4};
static_assert(a + b == Number{4, -2} && a - b == Number{-2, 6} && -a == Number{-1, -2});
static_assert(a * b == Number{11, 2} && Number{11, 2} / b == a);
static_assert(a * 2.0 == Number{2, 4} && a / 4.0 == Number{0.25, 0.5} && 1.0 + a == Number{2, 2});
static_assert(std::complex<float>(a) * std::complex<float>(a) == std::complex<float>{-3, 4});
static_assert(std::norm(b) == 25 && std::conj(a).imag() == -2);
static_assert(a * a == a);  // error: static-assert
