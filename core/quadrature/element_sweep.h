#pragma once

#include "core/kernel/kernels.h"
#include "core/quadrature/near_plan.h"
#include "core/quadrature/rule_table.h"
#include "core/spline/gauss.h"

#include <cstdint>
#include <limits>
#include <span>

namespace selvage {

/// The most points that a line of a near rule can have.
inline constexpr int maxLinePoints = 2 * maxGaussOrder;

/// Integrates elements for a set of targets, with a target in each lane. One for each thread.
///
/// Distant targets share the Gauss points of one of the element's rules, and the integrand gets
///     addFar(the rule's table, first target, their positions from the element's origin, a mask).
/// The table is one of its keptTables(), or else it is asked to tabulate(table, rule).
/// A near target is integrated line by line, with points of its own, and the integrand gets
///     beginPieces(target of each lane), {beginLine(s), addPoint(offset, area vector, r)..., endLine()}...,
///     endPieces(target of each lane, lanes in use).
template <int Width, class Real>
class ElementSweep {
public:
    using Number = Lanes<Width, Real>;
    using Vector = LaneVector<Width, Real>;

    /// Targets that follow each other should be neighbours. They must outlive the sweep.
    ElementSweep(const BoundaryElements& boundary, const GradedRules<Real>& rules,
                 std::span<const ElementPoint> targets)
        : boundary_(boundary), rules_(rules), targets_(targets) {
        for (int first = 0; first < std::ssize(targets); first += Width) {
            Group& group = groups_.emplace_back();
            group.count = std::min<int>(Width, std::ssize(targets) - first);
            Box3 box;
            for (const ElementPoint& target : targets.subspan(first, group.count)) {
                box.extend(target.position);
            }
            group.center = box.center();
            for (int lane = 0; lane < Width; ++lane) {
                const Vec3 offset = targets[first + (lane < group.count ? lane : 0)].position - group.center;
                group.radius = std::max(group.radius, offset.norm());
                for (int c = 0; c < 3; ++c) {
                    group.offsets[c].values[lane] = static_cast<Real>(offset[c]);
                }
            }
        }
    }

    template <class Integrand>
    void integrate(int elementIndex, Integrand& integrand) {
        const Element& element = boundary_.elements[elementIndex];
        const double far = element.rules.empty() ? std::numeric_limits<double>::infinity()
                                                 : element.rules.front().clearance + element.halfSides.norm();
        near_.clear();
        std::uint64_t tabulated = 0;
        const std::vector<RuleTable<Real>>& kept = integrand.keptTables();
        tables_.resize(std::max(tables_.size(), element.rules.size()));
        for (int g = 0; g < std::ssize(groups_); ++g) {
            const Group& group = groups_[g];
            const Vec3 shift = group.center - element.origin;
            const Vector positions{group.offsets[0] + static_cast<Real>(shift.x()),
                                   group.offsets[1] + static_cast<Real>(shift.y()),
                                   group.offsets[2] + static_cast<Real>(shift.z())};
            Number mask = Real{1};
            const int rule = shift.squaredNorm() > (far + group.radius) * (far + group.radius)
                                 ? 0
                                 : chooseRule(elementIndex, g, positions, mask);
            if (rule >= std::ssize(kept) && (tabulated >> rule & 1U) == 0) {
                integrand.tabulate(tables_[rule], rule);
                tabulated |= std::uint64_t{1} << rule;
            }
            if (rule >= 0) {
                integrand.addFar(rule < std::ssize(kept) ? kept[rule] : tables_[rule], g * Width, positions,
                                 mask);
            }
        }
        if (!near_.empty()) {
            integrateNear(element, integrand);
        }
    }

private:
    struct Group {
        int count = 0;
        Vec3 center;
        double radius = 0;
        /// From the centre. Spare lanes repeat the first target.
        Vector offsets;
    };

    /// Sets aside and masks the lanes that no rule serves. Negative if none is left.
    int chooseRule(int elementIndex, int g, const Vector& positions, Number& mask) {
        const Element& element = boundary_.elements[elementIndex];
        Number squares = Real{0};
        for (int a = 0; a < 3; ++a) {
            const Number along = dot<Width, Real>({static_cast<Real>(element.axes(a, 0)),
                                                   static_cast<Real>(element.axes(a, 1)),
                                                   static_cast<Real>(element.axes(a, 2))},
                                                  positions);
            const Number beyond =
                greater(along * along.signs() - static_cast<Real>(element.halfSides[a]), Number(0));
            squares += beyond * beyond;
        }
        const auto serves = [&](const SharedRule& rule, double square) {
            return square >= rule.clearance * rule.clearance;
        };
        double least = squares.least();
        if (element.rules.empty() || !serves(element.rules.back(), least)) {
            least = std::numeric_limits<double>::infinity();
            for (int lane = 0; lane < Width; ++lane) {
                if (!element.rules.empty() && serves(element.rules.back(), squares.values[lane])) {
                    least = std::min<double>(least, squares.values[lane]);
                    continue;
                }
                mask.values[lane] = 0;
                if (lane < groups_[g].count) {
                    const ElementPoint& target = targets_[g * Width + lane];
                    const bool own = target.element == elementIndex;
                    near_.push_back({g * Width + lane, target.position - element.origin,
                                     target.face == element.face, own, own ? target.local : Vec2::Zero(),
                                     target.collocated});
                }
            }
            if (std::isinf(least)) {
                return -1;
            }
        }
        int rule = 0;
        while (!serves(element.rules[rule], least)) {
            ++rule;
        }
        return rule;
    }

    template <class Integrand>
    void integrateNear(const Element& element, Integrand& integrand) {
        position_.assign(element.position);
        planPieces(pieces_, position_, near_, boundary_.tolerance.efolds);
        for (std::size_t first = 0; first < pieces_.size();) {
            int count = 1;
            while (count < Width && first + count < pieces_.size() &&
                   pieces_[first + count].whole == pieces_[first].whole) {
                ++count;
            }
            integratePieces(element, std::span(pieces_).subspan(first, count), integrand);
            first += count;
        }
    }

    template <class Integrand>
    void integratePieces(const Element& element, std::span<const NearPiece> pieces, Integrand& integrand) {
        Vector x{Real{0}, Real{0}, Real{0}};
        Number start{};
        Number length{};
        Number foot{};
        std::array<int, Width> owners;
        Nearness nearness = 0;
        for (int lane = 0; lane < Width; ++lane) {
            const NearPiece& piece = pieces[lane < std::ssize(pieces) ? lane : 0];
            const NearTarget& target = near_[piece.target];
            for (int c = 0; c < 3; ++c) {
                x[c].values[lane] = static_cast<Real>(target.position[c]);
            }
            start.values[lane] = static_cast<Real>(piece.start);
            length.values[lane] = static_cast<Real>(piece.length);
            foot.values[lane] = static_cast<Real>(piece.foot);
            owners[lane] = target.index;
            nearness = std::max(nearness, piece.nearness);
        }
        // The lanes share the rule of the nearest, but for those that must keep their own.
        std::array<typename GradedRules<Real>::Rule, Width> across;
        std::size_t lines = 0;
        for (int lane = 0; lane < Width; ++lane) {
            const NearPiece& piece = pieces[lane < std::ssize(pieces) ? lane : 0];
            across[lane] = rules_.across(piece.singular ? piece.nearness : nearness, element.extraPoints[0]);
            lines = std::max(lines, across[lane].size());
        }
        std::array<std::array<Real, Width>, maxGaussOrder> nodes;
        std::array<std::array<Real, Width>, maxGaussOrder> weights;
        for (int lane = 0; lane < Width; ++lane) {
            for (std::size_t k = 0; k < lines; ++k) {
                const bool used = k < across[lane].size();
                nodes[k][lane] = used ? across[lane][k].at : 1;
                weights[k][lane] = used ? across[lane][k].weight : 0;
            }
        }
        integrand.beginPieces(owners, x);
        const Number size = length * length.signs();
        for (std::size_t k = 0; k < lines; ++k) {
            const Number s = start + length * Number::load(nodes[k].data());
            lines_.set(position_, s, x);
            integrand.beginLine(s);
            integrateLine(element, foot, size * Number::load(weights[k].data()), integrand);
            integrand.endLine();
        }
        integrand.endPieces(owners, x, static_cast<int>(pieces.size()));
    }

    /// A stretch of each lane's line, and the rule for it.
    struct Stretch {
        Number start;
        Number length;
        typename GradedRules<Real>::Rule rule;
    };

    /// Moves `foot` to each line's point nearest its target, and divides the lines there if that saves
    /// points.
    std::array<Stretch, 2> divideLines(int extra, Number& foot) const {
        constexpr Real tiny = 1e-30;
        Number squaredHeight;
        for (int step = position_.terms[1] <= 2 ? 1 : 2; step >= 0; --step) {
            Vector tangent;
            const Vector offset = lines_.offsets.at(foot, &tangent);
            const Number inverse = Real{1} / (dot(tangent, tangent) + tiny);
            const Number moved = onElement(foot - dot(offset, tangent) * inverse);
            const Number move = moved - foot;
            const Vector miss{offset[0] + move * tangent[0], offset[1] + move * tangent[1],
                              offset[2] + move * tangent[2]};
            squaredHeight = dot(miss, miss) * inverse;
            foot = moved;
        }
        const int plainCount = rules_.plainCount(nearnessOf(squaredHeight.least() / 4), extra);
        const Number side = foot.signs();
        const Number longer = Real{0} - side - foot;
        const Number shorter = side - foot;
        std::array<Stretch, 2> halves{
            Stretch{foot, longer,
                    rules_.along(nearnessOf((squaredHeight / (longer * longer)).least()), extra)},
            Stretch{foot, shorter, {}}};
        if ((Real{0} - shorter * shorter).least() < 0) {
            halves[1].rule = rules_.along(
                nearnessOf(((squaredHeight + tiny) / (shorter * shorter + tiny)).least()), extra);
        }
        if (plainCount <=
            std::min<int>(maxGaussOrder, std::ssize(halves[0].rule) + std::ssize(halves[1].rule))) {
            return {Stretch{Real{-1}, Real{2}, GradedRules<Real>::plain(plainCount)},
                    Stretch{foot, shorter, {}}};
        }
        return halves;
    }

    template <class Integrand>
    void integrateLine(const Element& element, Number& foot, const Number& lineWeight, Integrand& integrand) {
        const Number outward = static_cast<Real>(element.orientation) * lineWeight;
        for (const Stretch& stretch : divideLines(element.extraPoints[1], foot)) {
            const Number weight = outward * stretch.length * stretch.length.signs();
            for (const RuleNode<Real>& node : stretch.rule) {
                const Number r = stretch.start + stretch.length * node.at;
                const auto [offset, alongS, alongR] = lines_.at(r);
                const Vector area = cross(alongS, alongR);
                const Number share = weight * node.weight;
                integrand.addPoint(offset, {share * area[0], share * area[1], share * area[2]}, r);
            }
        }
    }

    const BoundaryElements& boundary_;
    const GradedRules<Real>& rules_;
    std::span<const ElementPoint> targets_;
    std::vector<Group> groups_;
    std::vector<RuleTable<Real>> tables_;
    std::vector<NearTarget> near_;
    std::vector<NearPiece> pieces_;
    PolynomialPatch<Real> position_;
    ElementLines<Width, Real> lines_;
};

} // namespace selvage
