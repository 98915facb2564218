#include "label.hpp"

static_assert(Label<char[8]> && !Label<char[80]>);
