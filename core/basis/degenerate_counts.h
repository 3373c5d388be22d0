#pragma once

#include "core/basis/face_basis.h"

#include <string>

namespace selvage {

/// What became of a face's degenerate functions. Each is counted once.
struct DegenerateCounts {
    /// Went to a donor span, by the paper's rule.
    int extended = 0;
    /// Carry an unknown of their own.
    int kept = 0;
    /// Had no donor span, and were joined to their neighbours algebraically.
    int joined = 0;

    [[nodiscard]] int total() const { return extended + kept + joined; }
    DegenerateCounts& operator+=(const DegenerateCounts& other);
    bool operator==(const DegenerateCounts&) const = default;
};

[[nodiscard]] DegenerateCounts countDegenerate(const FaceBasis& basis);

/// The first word that is true of a face: "untrimmed" if no function is degenerate, "unstabilized" if
/// stabilisation is off, "algebraic" if any was joined, "extended" if any was extended, and otherwise "kept".
[[nodiscard]] const char* treatmentName(const FaceBasis& basis);

/// Such as "12 degenerate functions: 4 extended, 8 kept", or "No degenerate functions".
[[nodiscard]] std::string describe(const DegenerateCounts& counts);

} // namespace selvage
