#pragma once

#include "core/results/field_evaluator.h"

#include <optional>
#include <span>
#include <vector>

namespace selvage {

/// Two functions of place, both positive in overstressed rock. Each goes on smoothly through the rock's
/// boundary, so that both can be interpolated across it.
struct RockLevels {
    /// From the rock's boundary; negative in a void, a lining or the air.
    double distance = 0;
    /// (1 - F) / (1 + F) for the strength factor F.
    double excess = 0;
};

/// How far the rock of an exterior solution is overstressed. The solution and the evaluator must outlive it.
class RockExcess {
public:
    RockExcess(const Solution& solution, const FieldEvaluator& evaluator);
    RockExcess(const RockExcess&) = delete;
    RockExcess& operator=(const RockExcess&) = delete;

    /// Nothing outside the rock.
    [[nodiscard]] std::optional<double> of(const std::optional<FieldValue>& value) const;
    /// The faces that bound the rock, but for the distant ones.
    [[nodiscard]] const std::vector<int>& faces() const { return faces_; }

    /// For interpolation between points up to `reach` apart. Within that of a wall the excess is made linear
    /// in the distance, with its true zero, so that a zone much thinner than `reach` keeps its thickness.
    [[nodiscard]] std::vector<RockLevels> levels(std::span<const Vec3> points, double reach,
                                                 const Progress& progress) const;

    /// The nearest point of a void's wall, a lining or the ground.
    [[nodiscard]] NearestPoint nearestWall(const Vec3& point) const;
    /// Where the excess is zero within `reach` of a point, along the line from the nearest wall. The point
    /// itself if there is no such place.
    [[nodiscard]] Vec3 frontNear(const Vec3& point, double reach, const Progress& progress) const;

private:
    /// A stretch of a ray, with the excess at both its ends.
    struct Bracket {
        Vec3 origin;
        Vec3 direction;
        Interval distances;
        Interval excesses;

        [[nodiscard]] double slope() const { return excesses.length() / distances.length(); }
        [[nodiscard]] double root() const { return distances.from - excesses.from / slope(); }
        [[nodiscard]] bool holdsFront() const { return excesses.from > 0 && excesses.to < 0; }
    };
    void narrow(std::vector<Bracket>& brackets, const Progress& progress) const;

    const Solution* solution_;
    const FieldEvaluator* evaluator_;
    std::vector<int> faces_;
    /// Copies of those faces.
    Model boundary_;
    NearestPointSearch search_;
};

} // namespace selvage
