#pragma once

#include "core/study/study.h"

#include <string>
#include <vector>

namespace selvage::studies {

/// A study whose strain energy has a closed form.
struct ThinWall {
    std::string name;
    Model model;
    Study study;
    double energy = 0;
};

/// A cantilever strip, a tube in bending and a hemispherical head under pressure. Their thickness is `share`
/// of the strip's length and of the others' diameter.
std::vector<ThinWall> thinWalls(double share);

} // namespace selvage::studies
