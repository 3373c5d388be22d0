#pragma once

#include "core/quadrature/rule_table.h"

#include <functional>
#include <vector>

namespace selvage {

/// The primary field's, and then the dual one's.
inline constexpr int channelsPerDensity = 6;

/// Known fields on one element, in the kernels' measure. They may be those of several solutions.
template <class Real>
struct ElementDensity {
    /// A column for each solution: its primary field at one point. The rest holds the difference from it, so
    /// that a large translation costs no precision.
    Eigen::Matrix3Xd levels = Vec3::Zero();
    /// The channels of ElementFields, which are also the tables' own rows.
    PolynomialPatch<Real> fields;
    std::vector<RuleTable<Real>> tables;
    bool vanishes = true;
    /// Whether any dual field is other than zero.
    bool loaded = false;

    [[nodiscard]] Vec3 primaryAt(const Vec2& local, int solution) const {
        return levels.col(solution) + fields.at(local, channelsPerDensity * solution);
    }
    void tabulate(RuleTable<Real>& table, const Element& element, int rule) const;
};

/// Fields on a grid of an element, with a row for each point: the primary field and then the dual one,
/// solution by solution. For stresses in the domain, which have one solution, there follows what the spline
/// lacks of the position, in the unit frame.
using ElementFields = std::function<Eigen::MatrixXd(const Element& element, const ElementGrid& grid)>;

/// One for each element.
template <class Real>
[[nodiscard]] std::vector<ElementDensity<Real>> fitDensities(const BoundaryElements& boundary,
                                                             const ElementFields& fields,
                                                             const Ranks& ranks = Ranks::one());

} // namespace selvage
