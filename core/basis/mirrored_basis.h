#pragma once

#include "core/basis/face_basis.h"

namespace selvage {

/// The same grid on mirrored(face).
[[nodiscard]] FaceGrid mirrored(const FaceGrid& grid);

/// The same functions, spans, cells and points, in the same order, on mirrored(face). What was at (u, v) is
/// at (u, -v), and what was at (s, r) in a cell is at (s, 1 - r).
[[nodiscard]] FaceBasis mirrored(FaceBasis basis);

} // namespace selvage
