#pragma once

template <class T>
concept Label = sizeof(T) <= MAX_LABEL;
