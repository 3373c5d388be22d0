#include "core/verify/paper/cube_study.h"

#include "core/verify/paper/flat_face.h"

#include <array>
#include <cmath>
#include <limits>
#include <numbers>

namespace selvage {
namespace {

constexpr double noValue = std::numeric_limits<double>::quiet_NaN();
constexpr std::array bothPhysics{Physics::Potential, Physics::Elasticity};

const char* equationName(Physics physics) {
    return physics == Physics::Potential ? "potential" : "elasticity";
}

struct GriddedFace {
    Face face;
    FaceGrid grid;
};

/// Faces 0 to 5 are x = 0, x = 1, y = 0, y = 1, z = 0 and z = 1.
GriddedFace cubeFace(const CubeProblem& problem, int index) {
    const int axis = index / 2;
    const bool far = index % 2 == 1;
    const int first = (axis + (far ? 1 : 2)) % 3;
    const int second = 3 - axis - first;
    const CubeKind kind = axis == 2 ? CubeKind::Untrimmed : problem.kind;

    const Eigen::Matrix2d turn =
        Eigen::Rotation2Dd(kind == CubeKind::Oblique ? std::numbers::pi / 6 : 0).toRotationMatrix();
    const std::vector<Vec2> corners{turn * Vec2(0, 0), turn * Vec2(1, 0), turn * Vec2(1, 1),
                                    turn * Vec2(0, 1)};
    TrimLoop loop = polygonLoop(corners);
    const std::array neighbors{2 * second, 2 * first + 1, 2 * second + 1, 2 * first};
    Box2 bounds;
    for (int side = 0; side < 4; ++side) {
        loop[side].neighbor = neighbors[side];
        bounds.extend(corners[side]);
    }

    // A trimmed patch runs on far enough for its own end not to shorten any support that meets the face.
    const double length = 1 / (problem.spans + (kind == CubeKind::Untrimmed ? 0 : problem.overhang));
    const int spans = kind == CubeKind::Untrimmed
                          ? problem.spans
                          : static_cast<int>(std::ceil(bounds.sizes().x() / length)) + problem.degree;
    const Box2 patch = kind == CubeKind::Untrimmed
                           ? bounds
                           : Box2(bounds.min(), bounds.min() + Vec2::Constant(spans * length));
    const auto onCube = [&](int d) -> Vec3 {
        return turn(d, 0) * Vec3::Unit(first) + turn(d, 1) * Vec3::Unit(second);
    };
    const auto knots = [&](int d) {
        return KnotVector::uniform(problem.degree, {patch.min()[d], patch.max()[d]}, spans);
    };
    return {flatFace({(far ? 1.0 : 0.0) * Vec3::Unit(axis), onCube(0), onCube(1)}, patch, std::move(loop)),
            {{knots(0), knots(1)}}};
}

/// A power law between the two rows around `unknowns`.
double errorAtUnknowns(const DataTable& untrimmed, double unknowns) {
    const std::vector<double> sizes = untrimmed.numbers("unknowns");
    const std::vector<double> errors = untrimmed.numbers("error");
    for (std::size_t i = 0; i + 1 < sizes.size(); ++i) {
        if (sizes[i] <= unknowns && unknowns <= sizes[i + 1]) {
            const double share = std::log(unknowns / sizes[i]) / std::log(sizes[i + 1] / sizes[i]);
            return errors[i] * std::pow(errors[i + 1] / errors[i], share);
        }
    }
    return noValue;
}

/// Solves one of a study's problems, reporting it as a share of them all.
Verification solveStep(const CubeProblem& problem, const Progress& progress, std::size_t step,
                       std::size_t steps) {
    const Progress part([&](std::string_view, double) {
        progress.report("Solving the cube", static_cast<double>(step) / static_cast<double>(steps));
    });
    return solveCube(problem, part);
}

void addCubeRows(DataTable& table, CubeProblem problem, const std::vector<int>& spanCounts,
                 const Progress& progress, std::size_t steps) {
    constexpr std::array kindNames{"untrimmed", "trimmed", "oblique"};
    const DataTable untrimmed = table.where("physics", equationName(problem.physics))
                                    .where("degree", static_cast<double>(problem.degree))
                                    .where("model", kindNames[0]);
    double lastError = noValue;
    double lastDivisions = noValue;
    for (const int spans : spanCounts) {
        problem.spans = spans;
        const Verification result = solveStep(problem, progress, table.rows.size(), steps);
        const double divisions = spans + (problem.kind == CubeKind::Untrimmed ? 0 : problem.overhang);
        table.rows.push_back(
            tableRow(equationName(problem.physics), kindNames[static_cast<int>(problem.kind)], problem.degree,
                     spans, result.summary.unknowns, result.error,
                     std::log(lastError / result.error) / std::log(divisions / lastDivisions),
                     result.error / errorAtUnknowns(untrimmed, result.summary.unknowns)));
        lastError = result.error;
        lastDivisions = divisions;
    }
}

struct PosedCube {
    Model model;
    VerifySettings settings;
};

PosedCube poseCube(const CubeProblem& problem) {
    PosedCube cube{{}, {problem.physics, Domain::Exterior}};
    cube.settings.discretization.degree = problem.degree;
    cube.settings.discretization.size = 1.0 / problem.spans;
    cube.settings.discretization.stabilization = problem.stabilization;
    cube.settings.source = Vec3::Constant(0.5);
    for (int index = 0; index < 6; ++index) {
        GriddedFace side = cubeFace(problem, index);
        cube.model.faces.push_back(std::move(side.face));
        cube.settings.grids.push_back(std::move(side.grid));
    }
    return cube;
}

} // namespace

Verification solveCube(const CubeProblem& problem, const Progress& progress) {
    const PosedCube cube = poseCube(problem);
    return verify(cube.model, cube.settings, progress);
}

double cubeConditionNumber(const CubeProblem& problem) {
    const PosedCube cube = poseCube(problem);
    return systemConditionNumber(cube.model, cube.settings);
}

DataTable cubeStudy(const PaperOptions& options, const Progress& progress, const std::vector<int>& spans) {
    constexpr std::array kinds{CubeKind::Untrimmed, CubeKind::Trimmed, CubeKind::Oblique};
    const std::vector<int> degrees = options.degreesOr({1, 2, 3});
    const std::size_t steps = bothPhysics.size() * degrees.size() * kinds.size() * spans.size();
    DataTable table{{"physics", "model", "degree", "spans", "unknowns", "error", "order", "ratio"}};
    CubeProblem problem{.stabilization = options.stabilization.value_or(Stabilization::Extended)};
    for (const Physics physics : bothPhysics) {
        for (const int degree : degrees) {
            for (const CubeKind kind : kinds) {
                problem.physics = physics;
                problem.degree = degree;
                problem.kind = kind;
                addCubeRows(table, problem, spans, progress, steps);
            }
        }
    }
    return table;
}

DataTable slidingTrimStudy(const PaperOptions& options, const Progress& progress) {
    constexpr int spans = 4;
    constexpr std::array gaps{0.18, 0.12, 0.07, 0.03, 1e-2, 1e-3, 1e-5, 1e-7, 1e-10};
    const std::vector<int> degrees = options.degreesOr({1, 2, 3});
    const std::size_t steps = bothPhysics.size() * options.schemes().size() * degrees.size() * gaps.size();
    DataTable table{{"physics", "scheme", "degree", "gap", "unknowns", "condition", "error"}};
    int failures = 0;
    const auto addRow = [&](Physics physics, Stabilization scheme, int degree, double gap) {
        const CubeProblem problem{CubeKind::Trimmed, physics, degree, spans, spans * gap / (1 - gap), scheme};
        std::array outcome{noValue, noValue, noValue};
        try {
            outcome[1] = cubeConditionNumber(problem);
            const Verification result = solveStep(problem, progress, table.rows.size(), steps);
            outcome[0] = result.summary.unknowns;
            outcome[2] = result.error;
        } catch (const SolveError&) {
            // That the conventional system cannot be solved is one of the study's results.
            if (scheme != Stabilization::None) {
                throw;
            }
            ++failures;
        }
        table.rows.push_back(tableRow(equationName(physics), schemeName(scheme), degree, gap, outcome[0],
                                      outcome[1], outcome[2]));
    };
    for (const Physics physics : bothPhysics) {
        for (const Stabilization scheme : options.schemes()) {
            for (const int degree : degrees) {
                for (const double gap : gaps) {
                    addRow(physics, scheme, degree, gap);
                }
            }
        }
    }
    if (failures > 0) {
        table.warnings.push_back(
            std::to_string(failures) +
            " of the conventional systems could not be solved; their rows have no error.");
    }
    return table;
}

} // namespace selvage
