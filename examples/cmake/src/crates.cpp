#include "weighed.hpp"

struct Crate {
  int grams() const;
};

static_assert(Weighed<Crate>);
