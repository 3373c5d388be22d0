#include "core/results/edge_stress.h"

#include "core/basis/face_basis.h"
#include "core/platform/parallel.h"
#include "core/results/sharp_edge.h"
#include "core/results/totals.h"

#include <algorithm>
#include <optional>

namespace selvage {
namespace {

/// What one face says at a point of an edge.
struct EdgeReading {
    FacePoint on;
    Vec3 normal;
    FieldValue value;
    /// The smaller its cell, the better it knows.
    double weight = 0;
};

EdgeReading readingOn(const BoundaryField& field, const CellSamples& cell, const Vec2& uv) {
    const SpanField& span = field.faces()[cell.face].spans[cell.span];
    const Vec2 size = uncutSize(field.spanSize({cell.face, uv}), span.box, span.frame);
    return {{cell.face, uv},
            field.problem().model->faces[cell.face].surface.normal(uv),
            field.value(cell.face, cell.span, uv),
            1 / size.squaredNorm()};
}

/// The point of a contact, if it is truly where the sample is. A thin cell's far side is not.
std::optional<EdgeReading> readAt(const BoundaryField& field, const CellSamples& cell,
                                  const CellContact& contact, const Vec3& point, double gap) {
    // Edges that should meet are at most this share of a piece of outline apart, beyond the model's gap.
    constexpr double meeting = 5e-3;
    const NurbsSurface& surface = field.problem().model->faces[cell.face].surface;
    const StressSample& from = cell.samples[contact.ends[0]];
    const StressSample& to = cell.samples[contact.ends[1]];
    const Vec3 chord = to.at - from.at;
    double along = contact.along;
    for (int step = 0; step < 3; ++step) {
        const Vec2 uv = cell.cell->at(from.local + along * (to.local - from.local));
        const Vec3 miss = point - surface.evaluate(uv).position;
        if (miss.norm() < meeting * chord.norm() + gap) {
            return readingOn(field, cell, uv);
        }
        along = std::clamp(along + miss.dot(chord) / chord.squaredNorm(), 0.0, 1.0);
    }
    return std::nullopt;
}

std::optional<double> reconciled(std::vector<EdgeReading> readings, const Problem& problem) {
    // A reaction is least accurate at its face's edge.
    const auto held = [&](const EdgeReading& reading) {
        return problem.constraints[reading.on.face].holdsAny() ||
               problem.model->faces[reading.on.face].twin >= 0;
    };
    const bool ownIsHeld = held(readings.front());
    std::erase_if(readings, held);
    if (readings.empty()) {
        return std::nullopt;
    }
    double weight = 0;
    for (const EdgeReading& reading : readings) {
        weight += reading.weight;
    }
    FieldValue mean;
    for (const EdgeReading& reading : readings) {
        mean.stress += reading.weight / weight * reading.value.stress;
        mean.flux += reading.weight / weight * reading.value.flux;
    }
    std::vector<FaceReading> faces(readings.size());
    std::ranges::transform(readings, faces.begin(), [](const EdgeReading& reading) {
        return FaceReading{reading.normal, reading.value};
    });
    return intensityOf(onSharpEdge(mean, faces, problem.mediumOf(readings.front().on.face).poisson)
                           .value_or(ownIsHeld ? mean : faces.front().value));
}

/// The sample's own reading, and one for each other face, or other side of a seam, that meets it there.
std::vector<EdgeReading> readingsAt(const BoundaryField& field, const std::vector<CellSamples>& cells,
                                    std::span<const CellContact> contacts, double gap) {
    const CellSamples& cell = cells[contacts.front().sample.cell];
    const StressSample& sample = cell.samples[contacts.front().sample.sample];
    const Vec2 uv = cell.cell->at(sample.local);
    std::vector<EdgeReading> readings{{{cell.face, uv}, Vec3::Zero()}};
    for (const CellContact& contact : contacts) {
        const CellSamples& other = cells[contact.other];
        const Box2& frame = field.faces()[other.face].spans[other.span].frame;
        const auto sameSide = [&](const EdgeReading& reading) {
            return reading.on.face == other.face &&
                   Box2(frame.min() - frame.sizes() / 4, frame.max() + frame.sizes() / 4)
                       .contains(reading.on.uv);
        };
        if (std::ranges::none_of(readings, sameSide)) {
            if (const auto reading = readAt(field, other, contact, sample.at, gap)) {
                readings.push_back(*reading);
            }
        }
    }
    if (readings.size() > 1) {
        readings[0] = readingOn(field, cell, uv);
    }
    return readings;
}

} // namespace

void reconcileEdges(std::vector<CellSamples>& cells, const std::vector<std::vector<CellContact>>& contacts,
                    const BoundaryField& field, double diagonal) {
    // The edges of a CAD model's faces miss each other by up to this share of its size.
    constexpr double gapShare = 2e-5;
    parallelFor(static_cast<int>(cells.size()), [&](int c) {
        for (auto first = contacts[c].begin(); first != contacts[c].end();) {
            const int k = first->sample.sample;
            const auto end = std::find_if(first, contacts[c].end(), [&](const CellContact& contact) {
                return contact.sample.sample != k;
            });
            StressSample& sample = cells[c].samples[k];
            if (std::vector<EdgeReading> readings =
                    readingsAt(field, cells, {first, end}, gapShare * diagonal);
                readings.size() > 1) {
                sample.edgeFactor =
                    reconciled(std::move(readings), field.problem()).value_or(sample.value) / sample.value;
                sample.value *= sample.edgeFactor;
            }
            first = end;
        }
    });
}

} // namespace selvage
