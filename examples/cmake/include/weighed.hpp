#pragma once

template <class T>
concept Weighed = requires(const T& item) { item.grams(); };
