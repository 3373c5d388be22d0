#include "core/geometry/level_survey.h"

#include "core/geometry/line_search.h"

#include <algorithm>
#include <cmath>

namespace selvage {
namespace {

/// Along each side of a cell. A tile is then so flat that a level set has one dip on it at most.
constexpr int tilesPerCell = 4;

/// A part of a cell, in the cell's own coordinates.
class LevelTile {
public:
    LevelTile(const FaceLevel& level, const Cell& cell, const Box2& box)
        : level_(level), cell_(cell), box_(box) {}

    void addTo(LevelSurvey& survey) const {
        // The most by which a tile reaches farther from its middle than its corners do.
        constexpr double bulge = 1.3;
        const Vec2 middle = box_.center();
        const double value = valueAt(middle);
        Vec2 lowest = middle;
        Vec2 highest = middle;
        double radius = 0;
        for (int k = 0; k < 4; ++k) {
            const Vec2 corner = box_.corner(static_cast<Box2::CornerType>(k));
            const Vec3 position = positionAt(corner);
            radius = std::max(radius, (position - positionAt(middle)).norm());
            lowest = level_.set.value(position) < valueAt(lowest) ? corner : lowest;
            highest = level_.set.value(position) > valueAt(highest) ? corner : highest;
        }
        // A distance changes no faster than the position does.
        if (std::abs(value) < bulge * radius) {
            lowest = valueAt(lowest) < -level_.tolerance ? lowest : extreme(1);
            highest = valueAt(highest) > level_.tolerance ? highest : extreme(-1);
        }
        const bool inside = valueAt(lowest) < -level_.tolerance;
        const bool outside = valueAt(highest) > level_.tolerance;
        survey.reachesInside = survey.reachesInside || inside;
        survey.reachesOutside = survey.reachesOutside || outside;
        const Ruling line = cell_.ruling(middle.x());
        survey.samples.push_back(
            {pointAt(middle), value, std::abs(line.speed * line.v.length()) * box_.volume()});
        if (inside && outside) {
            const Vec2 way = (value < 0 ? highest : lowest) - middle;
            const double share = rootBetween([&](double t) { return valueAt(middle + t * way); }, {0, 1});
            survey.zeros.push_back(pointAt(middle + share * way));
        }
    }

private:
    [[nodiscard]] Vec2 pointAt(const Vec2& local) const { return level_.chart->pointOf(cell_.at(local)); }
    [[nodiscard]] Vec3 positionAt(const Vec2& local) const {
        return level_.chart->surface.evaluate(cell_.at(local)).position;
    }
    [[nodiscard]] double valueAt(const Vec2& local) const { return level_.set.value(positionAt(local)); }

    /// Where the level set times `sign` is least.
    [[nodiscard]] Vec2 extreme(double sign) const {
        const auto leastAcross = [&](double s) {
            const Ruling line = cell_.ruling(s);
            const auto along = [&](double r) {
                return sign *
                       level_.set.value(level_.chart->surface.evaluate({line.u, line.v.at(r)}).position);
            };
            return Vec2(s, leastWithin(along, {box_.min().y(), box_.max().y()}));
        };
        return leastAcross(leastWithin([&](double s) { return sign * valueAt(leastAcross(s)); },
                                       {box_.min().x(), box_.max().x()}));
    }

    const FaceLevel& level_;
    const Cell& cell_;
    Box2 box_;
};

} // namespace

LevelSurvey surveyOf(const FaceLevel& level, std::span<const Cell> cells) {
    LevelSurvey survey;
    for (const Cell& cell : cells) {
        for (int i = 0; i < tilesPerCell; ++i) {
            for (int j = 0; j < tilesPerCell; ++j) {
                LevelTile(level, cell, {Vec2(i, j) / tilesPerCell, Vec2(i + 1, j + 1) / tilesPerCell})
                    .addTo(survey);
            }
        }
    }
    return survey;
}

} // namespace selvage
