#pragma once

#include "core/geometry/model.h"

namespace selvage {

/// Puts arc length in place of a parameter where that removes creases or evens the speed on every parameter
/// line alike. A cylinder, sphere or torus written with rational circles thus gets its angles back.
/// The face's loops must be tidy, and stay so.
void evenOutSpeed(Face& face, double modelSize);

} // namespace selvage
