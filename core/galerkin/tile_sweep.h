#pragma once

#include "core/bem/kernels.h"
#include "core/galerkin/near_plan.h"
#include "core/galerkin/tile_lines.h"
#include "core/galerkin/tile_point.h"
#include "core/spline/gauss.h"

#include <limits>
#include <span>

namespace selvage {

/// The most points that a line of a near rule can have.
inline constexpr int maxLinePoints = 2 * maxGaussOrder;

/// Integrates tiles for a set of targets, with a target in each lane. One for each thread.
///
/// Distant targets share the Gauss points of one of the tile's rungs, and the integrand gets
///     addFar(rung, first target, their positions from the tile's origin, a mask).
/// A near target is integrated line by line, with points of its own, and the integrand gets
///     beginPieces(target of each lane), {beginLine(s), addPoint(separation, r, weight)..., endLine()}...,
///     endPieces(target of each lane, lanes in use).
template <int Width, class Real>
class TileSweep {
public:
    using Number = Lanes<Width, Real>;
    using Vector = LaneVector<Width, Real>;

    /// Targets that follow each other should be neighbours. They must outlive the sweep.
    TileSweep(const TiledBoundary& boundary, const GradedRules<Real>& rules,
              std::span<const TilePoint> targets)
        : boundary_(boundary), rules_(rules), targets_(targets) {
        for (int first = 0; first < std::ssize(targets); first += Width) {
            Group& group = groups_.emplace_back();
            group.count = std::min<int>(Width, std::ssize(targets) - first);
            Box3 box;
            for (const TilePoint& target : targets.subspan(first, group.count)) {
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
    void integrate(int tileIndex, Integrand& integrand) {
        const Tile& tile = boundary_.tiles[tileIndex];
        const double far = tile.ladder.empty() ? std::numeric_limits<double>::infinity()
                                               : tile.ladder.front().clearance + tile.halfSides.norm();
        near_.clear();
        for (int g = 0; g < std::ssize(groups_); ++g) {
            const Group& group = groups_[g];
            const Vec3 shift = group.center - tile.origin;
            const Vector positions{group.offsets[0] + static_cast<Real>(shift.x()),
                                   group.offsets[1] + static_cast<Real>(shift.y()),
                                   group.offsets[2] + static_cast<Real>(shift.z())};
            Number mask = Real{1};
            const int rung = shift.squaredNorm() > (far + group.radius) * (far + group.radius)
                                 ? 0
                                 : chooseRung(tileIndex, g, positions, mask);
            if (rung >= 0) {
                integrand.addFar(rung, g * Width, positions, mask);
            }
        }
        if (!near_.empty()) {
            integrateNear(tile, integrand);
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

    /// Sets aside and masks the lanes that no rung serves. Negative if none is left.
    int chooseRung(int tileIndex, int g, const Vector& positions, Number& mask) {
        const Tile& tile = boundary_.tiles[tileIndex];
        Number squares = Real{0};
        for (int a = 0; a < 3; ++a) {
            const Number along =
                dot<Width, Real>({static_cast<Real>(tile.axes(a, 0)), static_cast<Real>(tile.axes(a, 1)),
                                  static_cast<Real>(tile.axes(a, 2))},
                                 positions);
            const Number beyond =
                greater(along * along.signs() - static_cast<Real>(tile.halfSides[a]), Number(0));
            squares += beyond * beyond;
        }
        const auto serves = [&](const Rung& rung, double square) {
            return square >= rung.clearance * rung.clearance;
        };
        double least = squares.least();
        if (tile.ladder.empty() || !serves(tile.ladder.back(), least)) {
            least = std::numeric_limits<double>::infinity();
            for (int lane = 0; lane < Width; ++lane) {
                if (!tile.ladder.empty() && serves(tile.ladder.back(), squares.values[lane])) {
                    least = std::min<double>(least, squares.values[lane]);
                    continue;
                }
                mask.values[lane] = 0;
                if (lane < groups_[g].count) {
                    const TilePoint& target = targets_[g * Width + lane];
                    const bool own = target.tile == tileIndex;
                    near_.push_back({g * Width + lane, target.position - tile.origin, own,
                                     own ? target.local : Vec2::Zero()});
                }
            }
            if (std::isinf(least)) {
                return -1;
            }
        }
        int rung = 0;
        while (!serves(tile.ladder[rung], least)) {
            ++rung;
        }
        return rung;
    }

    template <class Integrand>
    void integrateNear(const Tile& tile, Integrand& integrand) {
        position_.assign(tile.position);
        planPieces(pieces_, position_, near_, boundary_.exactness.efolds);
        for (std::size_t first = 0; first < pieces_.size();) {
            int count = 1;
            while (count < Width && first + count < pieces_.size() &&
                   pieces_[first + count].whole == pieces_[first].whole) {
                ++count;
            }
            integratePieces(tile, std::span(pieces_).subspan(first, count), integrand);
            first += count;
        }
    }

    template <class Integrand>
    void integratePieces(const Tile& tile, std::span<const NearPiece> pieces, Integrand& integrand) {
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
        integrand.beginPieces(owners, x);
        const Number size = length * length.signs();
        for (const RuleNode<Real>& node : rules_.across(nearness, tile.extraPoints[0])) {
            const Number s = start + length * node.at;
            lines_.set(position_, s, x);
            integrand.beginLine(s);
            integrateLine(tile, foot, size * node.weight, integrand);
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
            const Number moved = onTile(foot - dot(offset, tangent) * inverse);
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
    void integrateLine(const Tile& tile, Number& foot, const Number& lineWeight, Integrand& integrand) {
        // Keeps the square of a sliver's area inside the range of a float.
        constexpr Real magnify = 1e6;
        constexpr Real tiny = 1e-36;
        const auto outward = static_cast<Real>(tile.orientation);
        for (const Stretch& stretch : divideLines(tile.extraPoints[1], foot)) {
            const Number weight = lineWeight * stretch.length * stretch.length.signs() * (1 / magnify);
            for (const RuleNode<Real>& node : stretch.rule) {
                const Number r = stretch.start + stretch.length * node.at;
                const auto [offset, alongS, alongR] = lines_.at(r);
                const Vector area = cross<Width, Real>(
                    {magnify * alongS[0], magnify * alongS[1], magnify * alongS[2]}, alongR);
                const Number square = dot(area, area);
                const Number inverse = (square + tiny).inverseRoot();
                const Number toUnit = outward * inverse;
                integrand.addPoint(offset, {area[0] * toUnit, area[1] * toUnit, area[2] * toUnit}, r,
                                   weight * node.weight * square * inverse);
            }
        }
    }

    const TiledBoundary& boundary_;
    const GradedRules<Real>& rules_;
    std::span<const TilePoint> targets_;
    std::vector<Group> groups_;
    std::vector<NearTarget> near_;
    std::vector<NearPiece> pieces_;
    PolynomialPatch<Real> position_;
    TileLines<Width, Real> lines_;
};

} // namespace selvage
