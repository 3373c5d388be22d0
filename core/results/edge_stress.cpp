#include "core/results/edge_stress.h"

#include "core/parallel.h"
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
    // However little of a cut span is inside, its polynomial is that of the whole.
    const Vec2 size =
        field.spanSize({cell.face, uv}).cwiseProduct(span.box.sizes()).cwiseQuotient(span.frame.sizes());
    return {{cell.face, uv},
            field.problem().model->faces[cell.face].surface.normal(uv),
            field.value(cell.face, cell.span, uv),
            1 / size.squaredNorm()};
}

/// The point of a contact, if it is truly where the sample is. A thin cell's far side is not.
std::optional<EdgeReading> readAt(const BoundaryField& field, const CellSamples& cell,
                                  const CellContact& contact, const Vec3& point) {
    // Edges that should meet are at most this share of a piece of outline apart.
    constexpr double meeting = 5e-3;
    const NurbsSurface& surface = field.problem().model->faces[cell.face].surface;
    const StressSample& from = cell.samples[contact.ends[0]];
    const StressSample& to = cell.samples[contact.ends[1]];
    const Vec3 chord = to.at - from.at;
    double along = contact.along;
    for (int step = 0; step < 3; ++step) {
        const Vec2 uv = cell.cell->at(from.local + along * (to.local - from.local));
        const Vec3 miss = point - surface.evaluate(uv).position;
        if (miss.norm() < meeting * chord.norm()) {
            return readingOn(field, cell, uv);
        }
        along = std::clamp(along + miss.dot(chord) / chord.squaredNorm(), 0.0, 1.0);
    }
    return std::nullopt;
}

/// `mean` with the tractions or fluxes that each of two faces has on itself, and its own strain along their
/// edge.
FieldValue onSharpEdge(const FieldValue& mean, const EdgeReading& a, const EdgeReading& b, double poisson) {
    Mat3 normals;
    normals << a.normal, b.normal, a.normal.cross(b.normal).normalized();
    const Vec3 edge = normals.col(2);
    const Mat3 inverse = normals.inverse();
    const Mat3 before = tensorOf(mean.stress);
    Mat3 tractions;
    tractions << tensorOf(a.value.stress) * a.normal, tensorOf(b.value.stress) * b.normal, Vec3::Zero();
    Mat3 components = normals.transpose() * tractions;
    components(0, 1) = components(1, 0) = (components(0, 1) + components(1, 0)) / 2;
    components.col(2) = components.row(2).transpose().eval();
    Mat3 stress = inverse.transpose() * components * inverse;
    const double along = edge.dot(before * edge);
    stress += (along + poisson * (stress.trace() - before.trace() + along)) * edge * edge.transpose();
    const Vec3 flux = inverse.transpose() *
                      Vec3(a.value.flux.dot(a.normal), b.value.flux.dot(b.normal), mean.flux.dot(edge));
    return {.stress = componentsOf(stress), .flux = flux};
}

std::optional<double> reconciled(std::vector<EdgeReading> readings, const Problem& problem) {
    // The sine of the least angle between two faces at which their tractions are told apart.
    constexpr double sharp = 0.4;
    // The true stress is the same on every face. A thin span beside a poorly resolved one reads the step
    // between them as a slope, which can be a hundred times too large, whereas a long span reads low by less
    // than this factor.
    constexpr double mostDisagreement = 3;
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
    const EdgeReading& first = readings.front();
    const auto sine = [&](const EdgeReading& reading) { return reading.normal.cross(first.normal).norm(); };
    const EdgeReading& steepest = *std::ranges::max_element(readings, {}, sine);
    const double value =
        sine(steepest) > sharp
            ? intensityOf(onSharpEdge(mean, first, steepest, problem.mediumOf(first.on.face).poisson))
            : intensityOf(ownIsHeld ? mean : first.value);
    const auto readBy = [](const EdgeReading& reading) { return intensityOf(reading.value); };
    return std::min(value, mostDisagreement * readBy(std::ranges::min(readings, {}, readBy)));
}

/// The sample's own reading, and one for each other face, or other side of a seam, that meets it there.
std::vector<EdgeReading> readingsAt(const BoundaryField& field, const std::vector<CellSamples>& cells,
                                    std::span<const CellContact> contacts) {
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
            if (const auto reading = readAt(field, other, contact, sample.at)) {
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
                    const BoundaryField& field) {
    parallelFor(static_cast<int>(cells.size()), [&](int c) {
        for (auto first = contacts[c].begin(); first != contacts[c].end();) {
            const int k = first->sample.sample;
            const auto end = std::find_if(first, contacts[c].end(), [&](const CellContact& contact) {
                return contact.sample.sample != k;
            });
            StressSample& sample = cells[c].samples[k];
            if (std::vector<EdgeReading> readings = readingsAt(field, cells, {first, end});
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
