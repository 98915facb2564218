// The codes that do not come from constraints, each on a line of its own.
// flags: -ftemplate-depth=16
// no warnings
#warning careful // warning: warning-directive
#error stop // error: preprocessor
int broken = 1 +; // error: syntax
struct Open;
Open open; // error: ill-formed
template <int N> struct Endless : Endless<N + 1> {};
Endless<0> endless; // error: limit
#include "absent.hpp" // error: missing-header
