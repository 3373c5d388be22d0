#pragma once

namespace selvage {

/// The rules and the constants that steer refinement. `rule_benchmark.py` measures what each rule is worth,
/// by solving cases with known answers without it.
struct RefinementPolicy {
    // The first basis.

    /// A round hole or outline of a flat face gets a ring of polar knots: see cutCollars().
    bool cutsCollars = true;
    /// Bending needs a high degree, on thin walls and on the long faces of a slender part.
    bool raisesDegreeOnWalls = true;
    bool raisesDegreeOnBeams = true;
    /// A thin wall has a boundary layer at each edge that is not smooth.
    bool gradesWallEdges = true;
    /// The foot of a thin rib on a thick body gets knot lines: see followRibs().
    bool followsRibs = true;
    /// A tube flattens as it bends, in waves that need eight spans around it.
    bool dividesTubes = true;
    /// With more unknowns than this it takes over ten seconds on two cores, so a sketch is shown first.
    int mostUnsketched = 20000;

    // The next step.

    /// The excess that refinement aims at, so as not to need another pass.
    double aim = 0.6;
    /// The same once a Galerkin refinement has fallen short of what was predicted of it.
    double aimAfterShortfall = 0.43;
    /// And after the narrowest miss.
    double aimOfShortStep = 0.8;
    /// The most that a pass adds to the cost of the next, as a multiple of its own. A longer step goes mostly
    /// to places that a better solution would not have chosen.
    double mostGrowth = 1.6;
    /// A part that amplifies no error, and has far to go, is quicker by collocation if no peak is wanted.
    bool collocatesCompactParts = true;
    /// A pass whose error is that of its integrals is solved again before anything is refined.
    bool tightensNoisyPasses = true;
    /// A stress is a slope, so a narrow span amplifies the errors of the integrals, and their rounding, by
    /// this many times the model's diagonal over its width.
    double slopeAmplification = 12;
    /// A focused pass solves for the functions round its points alone, unless they are more than this share.
    double mostActive = 0.75;
    /// After a near miss, only the functions round the refinement get a new matrix, unless they are more than
    /// this share.
    double mostOnTwoLevels = 0.65;

    // The moves.

    bool raisesDegrees = true;
    bool addsPatches = true;
    /// A span of several cells hides which way its error varies, so that is shared between both.
    bool evensSlicedSpans = true;
    /// A knot of full multiplicity keeps a clamped edge's Gibbs oscillation from a peak on the held face.
    bool fencesSupports = true;

    // The estimate.

    bool correctsSpans = true;
    /// Integrates the local error as a field, for the pollution that it causes.
    bool integratesLocalError = true;

    /// A wall that is smaller than a span counts as thin too. A small fin carries no load, but has modes.
    bool findsSmallWalls = false;

    // Peaks.

    /// A jump of the displacement between two faces is a dislocation. This share of its nominal stress is
    /// felt.
    double jumpFactor = 0.2;
    /// The same for a face that cannot hold what happens at an edge, and errs over all of its span.
    double unresolvedFactor = 1;
    /// A notch concentrates the errors of its surroundings as it does their stress, by up to this factor: a
    /// hole's.
    double mostConcentration = 3;
    /// Where narrowing a thin span has raised the indication, it is shortened instead, and the next face
    /// refined.
    bool shortensResistingSpans = true;
    /// Points that are nearly as stressed as the peak, on coarser spans, may hide a higher one.
    bool judgesContenders = true;
    /// The peak's equals are refined with it, or each would be the next in turn.
    bool refinesEquals = true;
    /// The corners that are nearest to needing a fillet get spans that resolve their singular field.
    bool resolvesCorners = true;
};

} // namespace selvage
