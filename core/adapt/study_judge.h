#pragma once

#include "core/adapt/peak_judge.h"
#include "core/adapt/refinement_loop.h"
#include "core/results/domain_field.h"
#include "core/results/totals.h"

#include <limits>
#include <map>
#include <memory>

namespace selvage {

/// Turns each pass of a study into results, and says where they are not yet good enough: the field and the
/// energy overall, and the stress at the probes and at the peak.
class StudyJudge {
public:
    /// Results go into `solution`, which has its model and study already.
    StudyJudge(Solution& solution, std::shared_ptr<const Loading> loading, double diagonal,
               const Progress& progress);
    /// For another load case on the model and the supports of `first`.
    StudyJudge(Solution& solution, std::shared_ptr<const Loading> loading, const StudyJudge& first);

    /// Throws InputError if a probe lies outside the domain.
    Verdict judge(const Pass& pass);

    /// Adds what only the last pass needs: sharper reactions, and warnings about what could not be resolved.
    void conclude(const std::optional<Pass>& pass);

    [[nodiscard]] const std::shared_ptr<const ModelEdges>& edges() const { return edges_; }

private:
    struct ProbeRecord {
        FieldValue value;
        StressTrend trend;
    };

    [[nodiscard]] double judgeProbes(Verdict& verdict, const Pass& pass, const DomainField& domain);
    /// The error of the stress at a point over its tolerance. `place` names the point, in a warning too.
    [[nodiscard]] double judgePoint(Verdict& verdict, const Pass& pass, const Vec3& point,
                                    const FieldValue& value, const std::string& place);
    void evaluateLines(const DomainField& domain);
    /// Whether it wants another pass.
    [[nodiscard]] bool judgePeak(Verdict& verdict, const Pass& pass, const Peaks& peaks);
    [[nodiscard]] std::string intensityName() const;

    Solution* solution_;
    std::shared_ptr<const Loading> loading_;
    double diagonal_;
    const Progress* progress_;
    std::shared_ptr<const NearestPointSearch> search_;
    std::shared_ptr<const ModelEdges> edges_;
    EdgeSet singularEdges_;
    PeakJudge peakJudge_;
    /// As the last pass left each probe, by its place, if that pass was weighted.
    std::map<std::string, ProbeRecord> probes_;
    Totals totals_;
    /// The passes so far that only a local stress has asked for.
    int localPasses_ = 0;
    std::vector<std::string> doubts_;
};

} // namespace selvage
