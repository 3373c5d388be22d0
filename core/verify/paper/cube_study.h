#pragma once

#include "core/verify/paper/data_table.h"
#include "core/verify/paper/paper_options.h"
#include "core/verify/verify.h"

namespace selvage {

/// How the unit cube's four side faces lie on their patches. The top and the bottom are never trimmed.
enum class CubeKind {
    Untrimmed,
    Trimmed, ///< The patches overhang the cube, and are cut back along lines of constant parameter.
    Oblique  ///< They are also turned by 30 degrees, so that the cut spans have three, four and five edges.
};

struct CubeProblem {
    CubeKind kind = CubeKind::Untrimmed;
    Physics physics = Physics::Potential;
    int degree = 2;
    /// Along each edge; on a trimmed face, the whole ones.
    int spans = 4;
    /// How far a trimmed face reaches beyond its last whole span, in spans; less than 1.
    double overhang = 0.3;
    Stabilization stabilization = Stabilization::Extended;
};

/// The paper's exterior Neumann problem, with a point source at the centre of the cube.
[[nodiscard]] Verification solveCube(const CubeProblem& problem, const Progress& progress = {});

[[nodiscard]] double cubeConditionNumber(const CubeProblem& problem);

/// Solves each kind of cube for both physics with these numbers of spans. Unless the options choose
/// a basis it is the default one; runPaperStudy() chooses the paper's.
/// Columns: physics, model, degree, spans, unknowns, error, order, ratio. The order is the slope against the
/// span length since the row before. The ratio is to the untrimmed error at the same number of unknowns,
/// interpolated between that cube's rows, and has no value beyond them.
[[nodiscard]] DataTable cubeStudy(const PaperOptions& options, const Progress& progress = {},
                                  const std::vector<int>& spans = {4, 6, 8, 11});

/// Slides the trimmed cube's trims toward a knot, with and without extension.
/// Columns: physics, scheme, degree, gap (from the knot to the trim, on the unit cube), unknowns, condition
/// (of the whole boundary-element system), error.
[[nodiscard]] DataTable slidingTrimStudy(const PaperOptions& options, const Progress& progress = {});

} // namespace selvage
