#include "core/formulation/rigid_freedom.h"

#include "core/formulation/free_motions.h"
#include "core/geometry/measures.h"
#include "core/platform/dense_solve.h"
#include "core/platform/error.h"
#include "core/platform/spelling.h"
#include "core/study/units.h"

#include <map>
#include <set>

namespace selvage {
namespace {

/// As for supports: the share of a motion, squared, that the gaps do not feel, and the share of the loads
/// that may be out of balance.
constexpr double unfeltByGaps = 1e-7;
constexpr double nearlyBalanced = 1e-3;

/// The motion that some loads drive if the parts are rigid, and every gap that it would close is a spring of
/// unit stiffness. A far weaker spring holds them all, and the result is that spring's force. It vanishes
/// unless the parts can escape.
Eigen::VectorXd escapeUnder(const Eigen::VectorXd& work, const Eigen::MatrixXd& gaps,
                            std::span<const GapRule> rules) {
    constexpr double weak = 1e-2 * unfeltByGaps;
    constexpr int mostSteps = 100;
    const auto pressedBy = [&](const Eigen::VectorXd& opened) {
        return Eigen::VectorXd::NullaryExpr(opened.size(),
                                            [&](Eigen::Index q) {
                                                return rules[q] == GapRule::Closed ||
                                                               (rules[q] == GapRule::OneWay && opened[q] <= 0)
                                                           ? 1.0
                                                           : 0.0;
                                            })
            .eval();
    };
    const auto energyOf = [&](const Eigen::VectorXd& motion) {
        const Eigen::VectorXd opened = gaps * motion;
        return (pressedBy(opened).dot(opened.cwiseAbs2()) + weak * motion.squaredNorm()) / 2 -
               work.dot(motion);
    };
    Eigen::VectorXd motion = Eigen::VectorXd::Zero(work.size());
    for (int step = 0; step < mostSteps; ++step) {
        const Eigen::MatrixXd stiffness = gaps.transpose() * pressedBy(gaps * motion).asDiagonal() * gaps +
                                          weak * Eigen::MatrixXd::Identity(work.size(), work.size());
        if ((stiffness * motion - work).norm() <= nearlyBalanced / 10 * work.norm()) {
            break;
        }
        Eigen::VectorXd change = solveSymmetric(stiffness, work) - motion;
        for (const double before = energyOf(motion); energyOf(motion + change) > before;) {
            change /= 2;
        }
        motion += change;
    }
    return weak * motion;
}

class FreedomFinder {
public:
    FreedomFinder(const Problem& problem, const CouplingSpace& space)
        : problem_(problem), space_(space), motions_(problem.freeMotions), sizes_(motions_.size()) {
        const ModelMeasures measures = measure(*problem.model);
        for (int f = 0; f < std::ssize(measures.faces); ++f) {
            bounds_[problem.model->faces[f].body].extend(measures.faces[f].bounds);
            if (problem.couplings->bearsOn(f)) {
                coupled_.insert(problem.model->faces[f].body);
            }
        }
        for (int k = 0; k < sizes_.size(); ++k) {
            const Box3& box = bounds_[motions_[k].body];
            sizes_[k] = std::hypot(motions_[k].at(box.center()).norm(),
                                   motions_[k].rotation.norm() * box.diagonal().norm() / 2);
        }
        gaps_ = space.shares.cwiseSqrt().asDiagonal() * space.rigidGaps * sizes_.cwiseInverse().asDiagonal();
        const Eigen::VectorXd felt = Eigen::VectorXd::NullaryExpr(
            gaps_.rows(), [&](Eigen::Index q) { return space.load.rules[q] == GapRule::Open ? 0.0 : 1.0; });
        const Eigenpairs principal = eigenpairsOf(gaps_.transpose() * felt.asDiagonal() * gaps_);
        const Eigen::Index count = (principal.values.array() < unfeltByGaps).count();
        unfelt_ = principal.vectors.leftCols(count);
        felt_ = principal.vectors.rightCols(sizes_.size() - count);
    }

    [[nodiscard]] RigidFreedom find() const {
        Eigen::VectorXd work(sizes_.size());
        double gross = 0;
        for (int k = 0; const LoadWork& own : loadWorkOn(motions_, problem_)) {
            work[k] = own.net / sizes_[k];
            gross = std::max(gross, own.gross / sizes_[k++]);
        }
        requireBalance(work, gross, space_.load.rules, "The loads");

        std::vector<GapRule> rules = space_.load.rules;
        Eigen::VectorXd preloads = Eigen::VectorXd::Zero(work.size());
        double largest = 0;
        for (std::size_t b = 0; b < space_.tensions.size(); ++b) {
            rules[space_.tensions[b]] = GapRule::Open;
            preloads += problem_.couplings->bolts[b].preload * gaps_.row(space_.tensions[b]).transpose();
            largest = std::max(largest, problem_.couplings->bolts[b].preload);
        }
        requireBalance(preloads, largest, rules, "The bolts' preloads");
        return {sizes_.cwiseInverse().asDiagonal() * felt_, felt_.transpose() * work, warning()};
    }

private:
    void requireBalance(const Eigen::VectorXd& work, double gross, std::span<const GapRule> rules,
                        const std::string& loads) const {
        if (work.norm() <= nearlyBalanced * gross) {
            return;
        }
        const Eigen::VectorXd slipping = unfelt_ * (unfelt_.transpose() * work);
        const bool slips = slipping.norm() > nearlyBalanced * gross;
        const Eigen::VectorXd escape = slips ? slipping : escapeUnder(work, gaps_, rules);
        if (escape.norm() <= nearlyBalanced * gross) {
            return;
        }
        int most = 0;
        escape.cwiseAbs().maxCoeff(&most);
        const int body = motions_[most].body;
        const std::string name = bodyName(*problem_.model, body);
        if (problem_.medium.physics == Physics::Potential) {
            throw InputError("The heat that enters " + name +
                             " has nowhere to go. Add a potential or a convection condition.");
        }
        throw InputError(slips ? loads + " would make " + name + " " + wordsFor(escape, body) +
                                     ", and nothing resists that: a joint or a support that only pushes has "
                                     "no friction. Add a support or a bolt that does."
                               : loads + " lift " + name + " off everything that it touches, and make it " +
                                     wordsFor(escape, body) +
                                     ". Check their directions, or add a support or a bolt that holds it.");
    }

    [[nodiscard]] std::string wordsFor(const Eigen::VectorXd& mix, int body) const {
        const Box3& box = bounds_.at(body);
        Vec3 shift = Vec3::Zero();
        Vec3 turn = Vec3::Zero();
        for (int k = 0; k < mix.size(); ++k) {
            const double amount = motions_[k].body == body ? mix[k] / sizes_[k] : 0;
            shift += amount * motions_[k].at(box.center());
            turn += amount * motions_[k].rotation * box.diagonal().norm() / 2;
        }
        const auto direction = [](const Vec3& vector) {
            return formatVector((100 * vector.normalized()).array().round() / 100 + 0.0, 2);
        };
        return shift.norm() > turn.norm() ? "move along " + direction(shift)
                                          : "turn about " + direction(turn);
    }

    [[nodiscard]] std::optional<std::string> warning() const {
        constexpr double takesPart = 0.01;
        std::set<int> bodies;
        for (int k = 0; k < unfelt_.rows(); ++k) {
            if (unfelt_.row(k).squaredNorm() > takesPart && coupled_.contains(motions_[k].body)) {
                bodies.insert(motions_[k].body);
            }
        }
        std::vector<std::string> names;
        names.reserve(bodies.size());
        for (const int body : bodies) {
            names.push_back(bodyName(*problem_.model, body));
        }
        return bodies.empty()
                   ? std::nullopt
                   : std::optional("Nothing resists some rigid motions of " +
                                   commaSeparated(std::vector<std::string_view>(names.begin(), names.end())) +
                                   ". The loads are in balance, so those motions were taken out.");
    }

    const Problem& problem_;
    const CouplingSpace& space_;
    const std::vector<RigidMotion>& motions_;
    /// How far each motion moves its body. The others count motions in these.
    Eigen::VectorXd sizes_;
    /// Weighted, so that their squares add up to a mean over each coupling.
    Eigen::MatrixXd gaps_;
    Eigen::MatrixXd felt_;
    Eigen::MatrixXd unfelt_;
    std::map<int, Box3> bounds_;
    std::set<int> coupled_;
};

} // namespace

RigidFreedom rigidFreedomOf(const Problem& problem, const CouplingSpace& space) {
    return problem.freeMotions.empty() ? RigidFreedom() : FreedomFinder(problem, space).find();
}

std::string bodyName(const Model& model, int body) {
    const auto face = std::ranges::find(model.faces, body, &Face::body);
    if (!model.parts.empty()) {
        return inQuotes(partLabel(model, face->part));
    }
    return std::ranges::count(model.faces, body, &Face::body) == std::ssize(model.faces)
               ? "the part"
               : "the body with " + faceLabel(model, static_cast<int>(face - model.faces.begin()));
}

} // namespace selvage
