#pragma once

#include "core/solve.h"
#include "io/tables/table.h"
#include "ui/document/loaded_model.h"
#include "ui/document/task.h"
#include "ui/scene/result_shape.h"

namespace selvage {

struct LoadedResult {
    LoadedResult(Solution solved, Fingerprint cad, const Progress& progress);

    std::shared_ptr<const Solution> solution;
    Fingerprint cadFile;
    FieldEvaluator evaluator;
    ResultShape shape;
    Table reactions;
    Table faceReactions;
};

/// Solves in the background, and holds the newest result with the values at the study's probes.
class ResultStore : public QObject {
    Q_OBJECT

public:
    ResultStore();

    void solve(const Study& study, const LoadedModel& model);
    void read(const std::filesystem::path& file);
    /// Ends the work. The last pass of a solve stays, marked as stopped.
    void stop();
    void clear();
    /// Probes may be added and moved with no new solve. Their values follow in the background.
    void followProbes(const Study& study);

    /// Null if there is none.
    [[nodiscard]] const std::shared_ptr<const LoadedResult>& result() const { return result_; }
    /// Names and probes do not count. There must be a result.
    [[nodiscard]] Staleness stalenessFor(const Study& study, const Fingerprint& cadFile) const;
    /// The study's probes in the result's units, and the values that are known. One outside the domain has
    /// none.
    [[nodiscard]] const std::vector<Probe>& probes() const { return probes_; }
    [[nodiscard]] std::optional<FieldValue> valueAtProbe(int probe) const;
    /// The result with the present probes and, if it still answers the study, the present names.
    [[nodiscard]] Solution labeledSolution(const Study& study) const;

    [[nodiscard]] bool isSolving() const { return solving_ && task_.isBusy(); }
    /// Whether the result is a pass of the solve that is running.
    [[nodiscard]] bool isProvisional() const {
        return isSolving() && !awaitsFirstPass_ && result_->solution->summary.outcome == Outcome::Refining;
    }
    [[nodiscard]] bool isProbing() const { return probeTask_.isBusy(); }
    [[nodiscard]] Task& task() { return task_; }

signals:
    void changed();
    /// The first pass of a solve, or a saved result, is there to be shown.
    void arrived();
    void solved();
    void failed(const QString& message);

private:
    void adopt(const std::shared_ptr<const LoadedResult>& result);

    std::shared_ptr<const LoadedResult> result_;
    std::shared_ptr<OperatorCache> cache_;
    std::vector<Probe> probes_;
    std::vector<ProbeResult> readings_;
    bool solving_ = false;
    bool awaitsFirstPass_ = false;
    bool probesFollowed_ = false;
    Task task_;
    Task probeTask_;
};

} // namespace selvage
