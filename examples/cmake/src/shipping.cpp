#include "weighed.hpp"

struct Parcel {
  int grams() const;
};

int postage(const Weighed auto& item) { return item.grams() / 100; }

int ship(const Parcel& parcel) { return postage(parcel); }
