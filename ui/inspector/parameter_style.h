#pragma once

#include "core/basis/face_basis.h"
#include "ui/plot/chart.h"

namespace selvage {

/// The series colours that mean the same in every picture of a basis.
inline constexpr int stableColor = 0;
inline constexpr int degenerateColor = 1;
inline constexpr int donorColor = 2;
inline constexpr int pointColor = 3;

/// How strongly a support or a donor span is shaded.
inline constexpr double markedTint = 0.45;

struct ClassStyle {
    const char* name;
    SeriesMarker marker;
    int color;
};

[[nodiscard]] constexpr ClassStyle styleOf(FunctionClass kind) {
    if (kind == FunctionClass::Stable) {
        return {"Stable", SeriesMarker::Circle, stableColor};
    }
    return kind == FunctionClass::Degenerate
               ? ClassStyle{"Degenerate", SeriesMarker::Diamond, degenerateColor}
               : ClassStyle{"Exterior", SeriesMarker::Cross, mutedColor};
}

/// The marker of a degenerate function, which shows what became of it.
[[nodiscard]] constexpr SeriesMarker markerOf(Treatment treatment) {
    return treatment == Treatment::Kept           ? SeriesMarker::OpenDiamond
           : treatment == Treatment::LeastSquares ? SeriesMarker::Triangle
                                                  : SeriesMarker::Diamond;
}

} // namespace selvage
