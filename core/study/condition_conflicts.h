#pragma once

#include "core/study/study.h"

#include <vector>

namespace selvage {

/// Throws InputError if two supports or rigid conditions share a face, or if all the faces of a load are
/// fully held. `faces` lists those of each condition, on a model that may be posed.
void checkConflicts(const Study& study, const Model& model, const std::vector<std::vector<int>>& faces);

} // namespace selvage
