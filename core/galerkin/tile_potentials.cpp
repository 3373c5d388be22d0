#include "core/galerkin/tile_potentials.h"

#include "core/blas.h"
#include "core/galerkin/density_integrand.h"
#include "core/galerkin/target_tiers.h"
#include "core/galerkin/tile_sweep.h"
#include "core/parallel.h"

namespace selvage {
namespace {

template <class Real>
TileDensity<Real> fitDensity(const TiledBoundary& boundary, int t, const TileFields& fields,
                             const Samples& samples, std::vector<TargetMotion>& motions) {
    const Tile& tile = boundary.tiles[t];
    const AxisRule& sites = gaussAxis(boundary.fitPoints());
    Eigen::MatrixXd values = fields(tile, gridOf(tile, sites, sites));
    TileDensity<Real> density{.level = values.row(0).head<3>(), .vanishes = values.isZero(0)};
    values.leftCols<3>().rowwise() -= density.level.transpose();
    values.rightCols<3>() *= boundary.dualScale(tile.face);
    Eigen::VectorXd tolerances(6);
    tolerances << Vec3::Constant(boundary.fitTolerance() * values.leftCols<3>().cwiseAbs().maxCoeff() +
                                 1e-14 * density.level.norm()),
        Vec3::Constant(boundary.fitTolerance() * values.rightCols<3>().cwiseAbs().maxCoeff());
    const PolynomialPatch<double> fit = LegendreSeries(values, boundary.fitPoints()).patch(0, tolerances);
    density.fields.assign(fit);
    for (const Rung& rung : tile.ladder) {
        const TileGrid& grid = rung.grid;
        Eigen::MatrixXd points(grid.weights.size(), density.weight + 1);
        points << grid.positions, grid.normals,
            valuesOnGrid(fit, gaussAbscissas(rung.orders[0]), gaussAbscissas(rung.orders[1])), grid.weights;
        density.rungs.emplace_back(points.transpose().cast<Real>());
    }
    const auto& [first, orders] = samples.tiles[t];
    if (orders[0] == 0) {
        return density;
    }
    const Eigen::MatrixXd own = valuesOnGrid(fit, gaussAbscissas(orders[0]), gaussAbscissas(orders[1]));
    for (int q = 0; q < own.rows(); ++q) {
        motions[first + q].value = density.level + own.row(q).head<3>().transpose();
    }
    return density;
}

/// Sums in single precision are moved on after this many tiles.
constexpr int tilesPerCollect = 64;

template <class Real, class Kernel>
Eigen::MatrixX3d
integrateDensities(const TiledBoundary& boundary, const std::vector<TileDensity<Real>>& densities,
                   const GradedRules<Real>& rules, Kernel kernel, const std::vector<TilePoint>& targets,
                   const std::vector<TargetMotion>& motions) {
    constexpr int size = Kernel::components;
    const bool still = std::ranges::all_of(
        motions, [](const TargetMotion& m) { return m.value.isZero(0) && m.rotation.isZero(0); });
    const TargetTiers tiers(targets, boundary.exactness);
    const int region = boundary.regions.of(boundary.tiles[targets.front().tile].face);
    std::vector<std::vector<int>> served(tiers.tiers().size());
    for (int t = 0; t < std::ssize(densities); ++t) {
        if (!(still && densities[t].vanishes) && boundary.regions.of(boundary.tiles[t].face) == region) {
            served[tiers.tierOf(boundary.tiles[t])].push_back(t);
        }
    }
    const auto sumOver = [&](const std::vector<int>& tiles, auto& sweep, auto& integrand) -> Eigen::MatrixXd {
        for (std::size_t k = 0; k < tiles.size(); ++k) {
            integrand.setDensity(densities[tiles[k]], boundary.tiles[tiles[k]]);
            sweep.integrate(tiles[k], integrand);
            if ((k + 1) % tilesPerCollect == 0) {
                integrand.collect();
            }
        }
        return integrand.collect();
    };
    const auto atCenter = [&](std::size_t q) {
        return TargetMotion{motions[q].value +
                                motions[q].rotation.cross(tiers.center() - targets[q].position),
                            motions[q].rotation};
    };
    const TargetMotion common = atCenter(targets.size() / 2);

    std::vector<Eigen::MatrixXd> parts(served.size());
    vectorizedIn<Real>([&]<int Width>() {
        TileSweep<Width, Real> sweep(boundary, rules, targets);
        DensityIntegrand<Width, Real, Kernel> integrand(kernel, motions);
        parts[0] = sumOver(served[0], sweep, integrand);
        for (std::size_t k = 1; k < served.size(); ++k) {
            const std::vector<TilePoint>& some = tiers.tiers()[k].targets;
            TileSweep<Width, Real> distantSweep(boundary, rules, some);
            DistantIntegrand<Width, Real, Kernel> distant(kernel, std::ssize(some), tiers.center(), common);
            parts[k] = sumOver(served[k], distantSweep, distant);
        }
    });

    Eigen::MatrixX3d sums = parts[0];
    for (std::size_t k = 1; k < served.size(); ++k) {
        const Eigen::MatrixXd& interpolation = tiers.tiers()[k].interpolation;
        const Eigen::MatrixXd values = interpolation * parts[k].topRows(interpolation.cols());
        for (int q = 0; q < values.rows(); ++q) {
            Eigen::Vector<double, 7> factors;
            factors << 1, atCenter(q).value - common.value, motions[q].rotation - common.rotation;
            for (int e = 0; e < values.cols(); ++e) {
                sums(q, e % size) += factors[e / size] * values(q, e);
            }
        }
    }
    return sums;
}

template <class Real>
Eigen::MatrixX3d misfitsIn(const TiledBoundary& boundary, const TileFields& fields,
                           const std::vector<Vec3>& rotations, const Samples& samples,
                           const Progress& progress, std::string_view stage) {
    std::vector<TargetMotion> motions(samples.points.size());
    std::vector<TileDensity<Real>> densities(boundary.tiles.size());
    parallelFor(std::ssize(densities),
                [&](int t) { densities[t] = fitDensity<Real>(boundary, t, fields, samples, motions); });
    const std::vector<SampleChunk> chunks = chunksOf(boundary, samples);
    const GradedRules<Real> rules(boundary.exactness.efolds);
    Eigen::MatrixX3d misfits(samples.points.size(), 3);
    const SerialBlas serial;
    parallelFor(std::ssize(chunks), progress, stage, [&](int k) {
        std::vector<TilePoint> targets;
        std::vector<TargetMotion> some;
        for (const int q : chunks[k].samples) {
            targets.push_back(samples.points[q]);
            some.push_back(
                {motions[q].value, rotations.empty() ? Vec3::Zero() : rotations[targets.back().tile]});
        }
        const Medium& medium = boundary.mediumOf(chunks[k].spans.front().face);
        const Eigen::MatrixX3d sums =
            medium.physics == Physics::Potential
                ? integrateDensities(boundary, densities, rules, LaplaceIn<Real>{}, targets, some)
                : integrateDensities(boundary, densities, rules,
                                     KelvinIn<Real>{static_cast<Real>(medium.poisson)}, targets, some);
        for (int i = 0; i < std::ssize(some); ++i) {
            misfits.row(chunks[k].samples[i]) =
                sums.row(i) - (medium.domain == Domain::Exterior ? 1 : 0) * some[i].value.transpose();
        }
    });
    return misfits;
}

} // namespace

Eigen::MatrixX3d misfitsOf(const TiledBoundary& boundary, const TileFields& fields,
                           const std::vector<Vec3>& rotations, const Samples& samples,
                           const Progress& progress, std::string_view stage) {
    return boundary.exactness.doubled
               ? misfitsIn<double>(boundary, fields, rotations, samples, progress, stage)
               : misfitsIn<float>(boundary, fields, rotations, samples, progress, stage);
}

} // namespace selvage
