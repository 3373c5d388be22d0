#include "core/adapt/first_basis.h"

#include "core/adapt/rib_knots.h"
#include "core/geometry/integration_cells.h"
#include "core/geometry/measures.h"
#include "core/geometry/wall_thickness.h"
#include "core/platform/parallel.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>
#include <ranges>

namespace selvage {
namespace {

/// The faces of a thin wall are at least this many thicknesses across.
constexpr double extentPerWall = 5;

constexpr double unbounded = std::numeric_limits<double>::infinity();

/// The thickness of the wall behind a point, if it is less than `limit`. A rounded edge is no wall, though
/// only a small ball fits behind it.
double wallAt(const Model& model, const NearestPointSearch& search, std::span<const int> walls,
              const QuadraturePoint& point, double limit) {
    // A point this many thicknesses behind a wall is outside it.
    constexpr double beyond = 1.3;
    const double thickness = 2 * inscribedRadius(search, walls, point, limit / 2);
    if (thickness >= limit) {
        return unbounded;
    }
    const Vec3 behind = point.position - beyond * thickness * point.normal;
    const NearestPoint wall = search.nearestAmong(walls, behind);
    const bool outside = model.faces[wall.on.face].surface.normal(wall.on.uv).dot(behind - wall.position) > 0;
    return outside ? thickness : unbounded;
}

/// The median over a face's area, since a wall with ribs and bosses behind it is still a wall.
double wallBehind(const Model& model, const NearestPointSearch& search, int f, double limit) {
    constexpr std::size_t sites = 9;
    // No line of these Gauss points stands for a third of a cell, so one rib cannot decide.
    constexpr int order = 5;
    const std::vector<QuadraturePoint> points = quadrature(model.faces[f], order);
    std::vector<double> areas(points.size());
    std::ranges::transform(points, areas.begin(), &QuadraturePoint::weight);
    std::partial_sum(areas.begin(), areas.end(), areas.begin());
    // Another body may overlap this one, as in a press fit.
    const std::vector<int> own = facesOfBody(model, model.faces[f].body);
    std::vector<double> walls;
    for (std::size_t k = 0; k < sites && !points.empty(); ++k) {
        const double before = (static_cast<double>(k) + 0.5) / sites * areas.back();
        walls.push_back(wallAt(model, search, own,
                               points[std::ranges::lower_bound(areas, before) - areas.begin()], limit));
    }
    std::ranges::sort(walls);
    return walls.empty() ? unbounded : walls[sites / 2];
}

/// For each face, the thickness of the thin wall that it is a side or a rim of.
std::vector<double> thinWalls(const Problem& problem, const ModelMeasures& measures, double size,
                              double leastExtent) {
    const Model& model = *problem.model;
    // A wall is thin only if a span is this many thicknesses long.
    constexpr double spanPerWall = 1.5;
    // A rim is narrower than this many thicknesses.
    constexpr double rimPerWall = 4;
    const NearestPointSearch search(model);
    std::vector<double> sides(model.faces.size(), unbounded);
    parallelFor(static_cast<int>(sides.size()), [&](int f) {
        if (const double extent = std::sqrt(measures.faces[f].area);
            extent > leastExtent && problem.orientation(f) > 0) {
            sides[f] = wallBehind(model, search, f, std::min(size / spanPerWall, extent / extentPerWall));
        }
    });
    std::vector<double> walls = sides;
    for (std::size_t f = 0; f < walls.size(); ++f) {
        const double width = measures.faces[f].area / measures.faces[f].bounds.diagonal().norm();
        for (const TrimCurve& trim : model.faces[f].loops | std::views::join) {
            if (trim.neighbor >= 0 && std::isinf(sides[f]) && width < rimPerWall * sides[trim.neighbor]) {
                walls[f] = std::min(walls[f], sides[trim.neighbor]);
            }
        }
    }
    return walls;
}

/// Adds knots closer and closer to one end, until the last span is no longer than `finest` in the parameter.
KnotVector gradedTo(const KnotVector& knots, bool upper, double finest) {
    // Of neighbouring spans. Cubics follow a layer well across this, and each halving of a wall adds half a
    // knot.
    constexpr double ratio = 4;
    const Interval span = knots.span(upper ? knots.spans().back() : knots.spans().front());
    std::vector<double> added;
    for (double share = 1; share * span.length() > finest;) {
        share /= ratio;
        added.push_back(span.at(upper ? 1 - share : share));
    }
    std::ranges::sort(added);
    return knots.withKnots(added);
}

/// A thin wall has a boundary layer about as wide as itself at each edge that is not smooth. Only edges along
/// the grid's border can be followed by knot lines.
void gradeTowardEdges(FaceGrid& grid, const Face& face, const std::vector<EdgeStretch>& stretches,
                      double wall) {
    // As shares of the grid: how near to its border an edge must stay, and how much of that it must cover.
    constexpr double aligned = 1e-2;
    constexpr double leastCover = 0.2;
    // The longest that the last span may be, in thicknesses.
    constexpr double kinkedLayer = 4;
    constexpr double singularLayer = 2;
    for (int side = 0; side < 4; ++side) {
        const int d = side / 2;
        const Interval domain = grid.knots[d].domain();
        const double border = domain.at(side % 2);
        double cover = 0;
        double finest = unbounded;
        for (const EdgeStretch& stretch : stretches) {
            const auto onBorder = [&](const MeshVertex& point) {
                return std::abs(point.uv[d] - border) < aligned * domain.length();
            };
            if (stretch.character != EdgeCharacter::Smooth && std::ranges::all_of(stretch.points, onBorder)) {
                cover += std::abs(stretch.points.back().uv[1 - d] - stretch.points.front().uv[1 - d]);
                const double speed =
                    face.surface.evaluate(stretch.points[stretch.points.size() / 2].uv).tangent(d).norm();
                finest = std::min(
                    finest, (stretch.character >= EdgeCharacter::Singular ? singularLayer : kinkedLayer) *
                                wall / speed);
            }
        }
        if (cover > leastCover * grid.knots[1 - d].domain().length()) {
            grid.knots[d] = gradedTo(grid.knots[d], side % 2 == 1, finest);
        }
    }
}

FaceGrid gridOnWall(const Face& face, const FaceMeasures& measures, const std::vector<EdgeStretch>& stretches,
                    double wall, SpanLimits limits, int leastDegree, const RefinementPolicy& policy) {
    // Bending needs cubics, and quartics once spans are this many thicknesses long.
    constexpr double quarticSpan = 6;
    const double span = std::min(limits.size, measures.bounds.diagonal().norm());
    FaceGrid grid = fitGridWithin(face,
                                  std::max(leastDegree, !policy.raisesDegreeOnWalls ? 0
                                                        : span > quarticSpan * wall ? 4
                                                                                    : 3),
                                  limits);
    if (policy.gradesWallEdges) {
        gradeTowardEdges(grid, face, stretches, wall);
    }
    return grid;
}

/// Far from the works the field falls as a power of the distance, so spans grow in proportion to it. The
/// face's v runs outwards.
FaceGrid distantGrid(const Face& face, const Vec3& center, int degree) {
    // Of the distances at a span's two ends.
    constexpr double ratio = 2.5;
    FaceGrid grid = fitGrid(face, degree, std::numeric_limits<double>::max());
    const Interval outwards = grid.knots[1].domain();
    const auto distanceAt = [&](double v) {
        return (face.surface.evaluate({grid.knots[0].domain().from, v}).position - center).norm();
    };
    const int spans = static_cast<int>(std::abs(
                          std::log(distanceAt(outwards.to) / distanceAt(outwards.from)) / std::log(ratio))) +
                      1;
    if (spans > std::ssize(grid.knots[1].spans())) {
        grid.knots[1] = KnotVector::uniform(degree, outwards, spans);
    }
    return grid;
}

/// What ErrorEstimate::magnification comes to on a plate, or on a beam, of this area and volume.
double expectedMagnification(const Problem& problem, const ModelMeasures& measures, double size) {
    // Fitted to sheet brackets, and to wires. Closed and ribbed sections are stiffer than plates.
    constexpr double plateFactor = 2;
    constexpr double mostForPlates = 1e4;
    constexpr double beamFactor = 0.4;
    if (problem.medium.physics == Physics::Potential || problem.medium.domain == Domain::Exterior) {
        return 1;
    }
    const double wall = 2 * measures.volume / measures.area;
    const double length = measures.diagonal();
    return std::max(std::min(plateFactor * length * size * size / std::pow(wall, 3), mostForPlates),
                    beamFactor * std::pow(length, 7) / (measures.volume * measures.area * measures.area));
}

} // namespace

FirstBasis firstBasis(const Problem& problem, const ModelMeasures& measures, const ModelEdges& edges,
                      const DiscretizationSettings& settings, const RefinementPolicy& policy) {
    // A tube flattens as it bends, in waves that need eight spans around it. Only a face with this share of
    // the area is taken for one.
    constexpr double tubeTurn = std::numbers::pi / 4;
    constexpr double tubeShare = 0.1;
    // A face is long if it is this many thicknesses, or spans, across.
    constexpr double longPerWall = 3;
    constexpr double longPerSpan = 1.5;
    // A part that magnifies this much bends, and its long faces need cubics even where it is not thin.
    constexpr double slender = 200;
    const Model& model = *problem.model;

    const double size = startingSize(measures);
    const std::vector<double> walls = thinWalls(problem, measures, size, policy.findsSmallWalls ? 0 : size);
    const double magnification = expectedMagnification(problem, measures, size);
    FirstBasis first{std::vector<FaceGrid>(model.faces.size()),
                     toleranceFor(magnification, settings.accuracy), magnification};
    parallelFor(static_cast<int>(walls.size()), [&](int f) {
        if (model.faces[f].role == FaceRole::Distant) {
            first.grids[f] = distantGrid(model.faces[f], measures.bounds.center(), settings.degree);
            return;
        }
        const FaceMeasures& own = measures.faces[f];
        const SpanLimits limits{
            .size = size,
            .turn = policy.dividesTubes && own.area > tubeShare * measures.area ? tubeTurn : unbounded};
        const double length = own.bounds.diagonal().norm();
        first.grids[f] =
            length > longPerWall * walls[f]
                ? gridOnWall(model.faces[f], own, edges[f], walls[f], limits, settings.degree, policy)
                : fitGrid(model.faces[f],
                          std::max(settings.degree, policy.raisesDegreeOnBeams && magnification > slender &&
                                                            length > longPerSpan * size
                                                        ? 3
                                                        : 0),
                          size);
        if (policy.findsSmallWalls && std::isinf(walls[f])) {
            followRims(first.grids[f], model.faces[f], edges[f], walls);
        }
        if (policy.followsRibs && std::isinf(walls[f])) {
            followRibs(first.grids[f], model.faces[f], edges[f], walls);
        }
    });
    return first;
}

std::vector<FaceGrid> plainGrids(const Model& model, const ModelMeasures& measures,
                                 const DiscretizationSettings& settings) {

    const double size = settings.size.value_or(startingSize(measures));
    std::vector<FaceGrid> grids(model.faces.size());
    parallelFor(static_cast<int>(grids.size()), [&](int f) {
        const Face& face = model.faces[f];
        grids[f] = face.role == FaceRole::Distant
                       ? distantGrid(face, measures.bounds.center(), settings.degree)
                       : fitGrid(face, settings.degree, size);
    });
    return grids;
}

} // namespace selvage
