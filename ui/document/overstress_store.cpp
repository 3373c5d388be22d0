#include "ui/document/overstress_store.h"

#include "core/results/overstressed_rock.h"

namespace selvage {
namespace {

OverstressedShape overstressedShapeOf(const OverstressedRock& rock, double millimeters) {
    Patch patch{.normals = std::vector<Vec3>(rock.vertices.size(), Vec3::Zero())};
    for (const Vec3& vertex : rock.vertices) {
        patch.positions.emplace_back(millimeters * vertex);
    }
    for (const auto& [a, b, c] : rock.triangles) {
        for (const int corner : {a, b, c}) {
            patch.indices.push_back(corner);
            patch.normals[corner] +=
                (rock.vertices[b] - rock.vertices[a]).cross(rock.vertices[c] - rock.vertices[a]);
        }
    }
    for (Vec3& normal : patch.normals) {
        normal.normalize();
    }
    return {finished(std::move(patch)), rock.volume, rock.depth, millimeters * rock.deepest, rock.cutOff};
}

} // namespace

bool mayBeOverstressed(const Study& study) {
    return study.domain == Domain::Exterior && study.physics == Physics::Elasticity &&
           hasField(study.material, ResultField::StrengthFactor);
}

OverstressStore::OverstressStore() {
    connect(&task_, &Task::busyChanged, this, &OverstressStore::changed);
}

void OverstressStore::request(const std::shared_ptr<const LoadedResult>& result) {
    if (std::exchange(wanted_, result) == result) {
        return;
    }
    std::erase_if(known_, [](const auto& entry) { return entry.first.expired(); });
    if (!result || of(result) != nullptr) {
        task_.cancel();
        return;
    }
    task_.start([this, result](const Task::Run& run) {
        const Solution& solution = *result->solution;
        const auto rock = overstressedRock(solution, result->evaluator, run.progress());
        run.deliver([this, result,
                     shape = overstressedShapeOf(rock.value_or(OverstressedRock()),
                                                 millimetersPerLength(solution.study.units))] {
            known_.emplace_back(result, shape);
        });
    });
}

const OverstressedShape* OverstressStore::of(const std::shared_ptr<const LoadedResult>& result) const {
    const auto found =
        std::ranges::find_if(known_, [&](const auto& entry) { return entry.first.lock() == result; });
    return result && found != known_.end() ? &found->second : nullptr;
}

} // namespace selvage
