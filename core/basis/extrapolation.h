#pragma once

#include "core/spline/knot_vector.h"

#include <span>

namespace selvage {

enum class FunctionClass {
    Stable,     ///< Its anchor is inside the trimmed domain.
    Degenerate, ///< Part of its support is inside, but its anchor is not.
    Exterior    ///< None of its support is inside.
};

enum class Stabilization {
    Extended, ///< The default: degenerate functions are extended, unless they lie well inside.
    None,     ///< Conventional B-splines: every function that meets the domain is kept.
    Paper     ///< The paper's rule alone: every degenerate function that has a donor is extended.
};

[[nodiscard]] constexpr FunctionClass classify(bool anchorInside, bool supportMeetsDomain) {
    if (!supportMeetsDomain) {
        return FunctionClass::Exterior;
    }
    return anchorInside ? FunctionClass::Stable : FunctionClass::Degenerate;
}

/// The weights with which a degenerate function joins the degree + 1 functions of a donor span.
///
/// Each is the de Boor-Fix functional of a donor segment (Marussig et al., section 3.1). It is computed as
/// the segment's blossom at the degenerate function's inner knots, which is the same number without the
/// cancellation that the power basis suffers far from the origin.
[[nodiscard]] inline SpanValues extrapolationWeights(const KnotVector& knots, int donorSpan,
                                                     std::span<const double> degenerateInnerKnots) {
    return knots.blossom(donorSpan, degenerateInnerKnots);
}

} // namespace selvage
