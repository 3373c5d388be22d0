#pragma once

#include "core/basis/face_grid.h"
#include "core/galerkin/exactness.h"

#include <optional>
#include <string>
#include <vector>

namespace selvage {

/// In bytes, for the matrix and for all that goes with each function. Weighted equations have an exactness.
[[nodiscard]] double memoryFor(double functions, int components, int degree,
                               const std::optional<Exactness>& exactness);

/// Throws InputError if the equations would need more than `limit`.
void requireMemory(double functions, int components, int degree, double limit,
                   const std::optional<Exactness>& exactness = {});

/// The functions that grids will give, at least, known without building their bases.
[[nodiscard]] double leastFunctions(const std::vector<FaceGrid>& grids);

[[nodiscard]] std::string gigabytes(double bytes);

} // namespace selvage
