#include "core/basis/degenerate_counts.h"

#include <utility>

namespace selvage {

DegenerateCounts& DegenerateCounts::operator+=(const DegenerateCounts& other) {
    extended += other.extended;
    kept += other.kept;
    joined += other.joined;
    return *this;
}

DegenerateCounts countDegenerate(const FaceBasis& basis) {
    DegenerateCounts counts;
    for (const BasisFunction& function : basis.functions) {
        if (function.kind == FunctionClass::Degenerate) {
            ++(function.treatment == Treatment::DonorSpan ? counts.extended
               : function.treatment == Treatment::Kept    ? counts.kept
                                                          : counts.joined);
        }
    }
    return counts;
}

const char* treatmentName(const FaceBasis& basis) {
    const DegenerateCounts counts = countDegenerate(basis);
    if (counts.total() == 0 || basis.treatment == FaceTreatment::Unstabilized) {
        return nameOf(basis.treatment);
    }
    return counts.joined > 0     ? nameOf(FaceTreatment::Algebraic)
           : counts.extended > 0 ? nameOf(FaceTreatment::Extended)
                                 : "kept";
}

std::string describe(const DegenerateCounts& counts) {
    if (counts.total() == 0) {
        return "No degenerate functions";
    }
    std::string text = std::to_string(counts.total()) +
                       (counts.total() == 1 ? " degenerate function" : " degenerate functions");
    const char* separator = ": ";
    for (const auto& [count, fate] :
         {std::pair(counts.extended, " extended"), {counts.kept, " kept"}, {counts.joined, " joined"}}) {
        if (count > 0) {
            text += std::exchange(separator, ", ") + std::to_string(count) + fate;
        }
    }
    return text;
}

} // namespace selvage
