#include "ui/scene/combined_shapes.h"

#include "core/results/envelope.h"

namespace selvage {
namespace {

/// Relative to the model's diagonal. A point on a joint is moved this far into its own side.
constexpr double jointSetback = 1e-4;

/// The case whose peak of the field, or else of the stress, is the worst.
const ResultShape& leadingCase(ResultField field, std::span<const std::shared_ptr<const ResultShape>> cases) {
    const ResultField judged = cases.front()->marks.of(field) ? field : ResultField::VonMises;
    const ResultShape* worst = cases.front().get();
    for (const auto& other : cases) {
        const auto theirs = other->marks.of(judged);
        const auto ours = worst->marks.of(judged);
        if (theirs && (!ours || isWorse(judged, theirs->peak.value, ours->peak.value))) {
            worst = other.get();
        }
    }
    return *worst;
}

/// A triangle goes to the case that has most of its corners.
void shareOutTriangles(const Patch& patch, const std::vector<int>& owners, std::vector<Patches>& governed) {
    std::vector<std::vector<int>> indices(governed.size());
    for (std::size_t first = 0; first < patch.indices.size(); first += 3) {
        const int* corners = &patch.indices[first];
        const int owner = owners[owners[corners[1]] == owners[corners[2]] ? corners[1] : corners[0]];
        indices[owner].insert(indices[owner].end(), corners, corners + 3);
    }
    for (std::size_t owner = 0; owner < governed.size(); ++owner) {
        if (!indices[owner].empty()) {
            Patch share = patch;
            share.indices = std::move(indices[owner]);
            governed[owner].push_back(finished(std::move(share)));
        }
    }
}

/// The one face of an earlier stage that a face is, or is left of. Its values are far cheaper to read there
/// than to search for.
std::optional<int> sameFaceIn(const Model& earlier, const Face& face) {
    std::optional<int> same;
    for (int index = 0; index < std::ssize(earlier.faces); ++index) {
        const Face& other = earlier.faces[index];
        if (other.role == face.role && other.origin == face.origin && other.part == face.part &&
            other.surface.controlPoints == face.surface.controlPoints &&
            other.surface.domain().isApprox(face.surface.domain())) {
            if (same) {
                return std::nullopt;
            }
            same = index;
        }
    }
    return same;
}

} // namespace

EnvelopeShape envelopeOf(ResultField field, std::span<const std::shared_ptr<const ResultShape>> cases,
                         const Solution& solution) {
    EnvelopeShape envelope{leadingCase(field, cases), std::vector<Patches>(cases.size())};
    for (std::size_t index = 0; index < envelope.worst.surfaces.size(); ++index) {
        FieldPatch worst = *cases.front()->surfaces[index];
        std::vector<int> owners(worst.fields.size(), 0);
        for (std::size_t vertex = 0; vertex < owners.size(); ++vertex) {
            double held = valueIn(solution, field, worst.fields[vertex]);
            for (int other = 1; other < std::ssize(cases); ++other) {
                const FieldValue& theirs = cases[other]->surfaces.at(index)->fields.at(vertex);
                if (const double value = valueIn(solution, field, theirs); isWorse(field, value, held)) {
                    held = value;
                    worst.fields[vertex] = theirs;
                    owners[vertex] = other;
                }
            }
        }
        shareOutTriangles(worst.patch, owners, envelope.governed);
        envelope.worst.surfaces[index] = std::make_shared<const FieldPatch>(std::move(worst));
    }
    return envelope;
}

FieldValue changeAt(const Vec3& point, FieldValue value, const std::optional<FieldValue>& earlier,
                    const FieldEvaluator& stage) {
    if (earlier) {
        value.displacement -= earlier->displacement;
        value.stress -= earlier->stress;
        value.potential -= earlier->potential;
        value.flux -= earlier->flux;
    } else {
        value.stress -= stage.inSitu(point, value.part);
    }
    return value;
}

void EarlierStage::subtractFrom(std::span<FieldValue> values, std::span<const Vec3> points) const {
    const auto found = earlier != nullptr ? earlier->at(points, progress)
                                          : std::vector<std::optional<FieldValue>>(points.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
        values[i] = changeAt(points[i], values[i], found[i], stage);
    }
}

ResultShape changeOf(const ResultShape& totals, const EarlierStage& before) {
    const double millimeters = millimetersPerLength(before.solution.study.units);
    const double setback = jointSetback * totals.bounds.diagonal().norm();
    ResultShape change = totals;
    change.marks = {};
    for (auto& shared : change.surfaces) {
        const int index = shared->patch.face;
        const Face& face = before.solution.model->faces[index];
        const std::optional<int> same =
            before.earlier != nullptr ? sameFaceIn(*before.earlierModel, face) : std::nullopt;
        // Each vertex of a new wall costs an integral over the whole of the earlier boundary.
        FieldPatch surface =
            same || before.earlier == nullptr ? *shared : surfaceOf(before.solution, before.stage, index, 2);
        const Patch& patch = surface.patch;
        const double step = face.twin < 0 ? 0 : face.part == surroundingRock ? setback : -setback;
        std::vector<Vec3> points;
        for (std::size_t i = 0; i < surface.fields.size(); ++i) {
            points.emplace_back((patch.positions[i] + step * patch.normals[i]) / millimeters);
            if (same) {
                surface.fields[i] = changeAt(points[i], surface.fields[i],
                                             before.earlier->onBoundary({*same, patch.uv[i]}), before.stage);
            }
        }
        if (!same) {
            before.subtractFrom(surface.fields, points);
        }
        shared = std::make_shared<const FieldPatch>(std::move(surface));
    }
    return change;
}

PointValues changeOf(const EarlierStage& before) {
    return [before](std::span<const Vec3> points) {
        std::vector<std::optional<FieldValue>> found = before.stage.at(points, before.progress);
        std::vector<FieldValue> values;
        values.reserve(found.size());
        for (const std::optional<FieldValue>& value : found) {
            values.push_back(value.value_or(FieldValue()));
        }
        before.subtractFrom(values, points);
        for (std::size_t i = 0; i < found.size(); ++i) {
            found[i] = found[i] ? std::optional(values[i]) : std::nullopt;
        }
        return found;
    };
}

} // namespace selvage
