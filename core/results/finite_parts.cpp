#include "core/results/finite_parts.h"

#include "core/platform/parallel.h"

#include <algorithm>

namespace selvage {
namespace {

/// What a zone's cells show of it.
struct ZoneSamples {
    /// The highest point of the rim in each cell: of those that are clear, of those in the outer halves of
    /// other zones, and
    /// of those in the inner halves.
    std::array<std::vector<Peak>, 3> rims;
    Peak inside;
};

/// Whether a point lies in the inner half of some zone, where that zone's own singularity shows.
bool isDeepInAZone(const EdgeZones& zones, int face, const Vec3& point) {
    for (int z = 0; z < std::ssize(zones.all()); ++z) {
        for (const ZoneWidth& part : zones.all()[z].edge.leftOut) {
            if (part.face == face && zones.holds({z, part.width / 2}, point)) {
                return true;
            }
        }
    }
    return false;
}

ZoneSamples samplesOf(int zone, const StressSampler& sampler, const EdgeZones& zones,
                      const std::vector<std::vector<const CellSamples*>>& cellsByFace) {
    ZoneSamples found;
    for (const ZoneWidth& part : zones.all()[zone].edge.leftOut) {
        const EdgeZones::OnFace own{zone, part.width};
        for (const CellSamples* cell : cellsByFace[part.face]) {
            std::array highest{Peak{-1}, Peak{-1}, Peak{-1}};
            for (const StressSample& sample : sampler.onRim(*cell, own)) {
                Peak& kept = highest[sample.clear ? 0 : isDeepInAZone(zones, part.face, sample.at) ? 2 : 1];
                kept = std::ranges::max(kept, Peak{sample.value, sample.at, part.face}, {}, &Peak::value);
            }
            for (const int k : {0, 1, 2}) {
                if (highest[k].value >= 0) {
                    found.rims[k].push_back(highest[k]);
                }
            }
            for (const StressSample& sample : cell->samples) {
                if (!sample.clear && sample.value >= found.inside.value && zones.holds(own, sample.at)) {
                    found.inside = {sample.value, sample.at, part.face};
                }
            }
        }
    }
    return found;
}

/// With no far gauge where that would lie off the surface or in a zone, or where the stress is read from a
/// reaction, which swings too much to be extrapolated.
StressGauge gaugeFrom(const Peak& rim, const EdgeZone& zone, const EdgeZones& zones,
                      const BoundaryField& field, const NearestPointSearch& search) {
    constexpr double ratio = farGauge / nearGauge;
    // Of the way between the gauges. A surface that curves away is missed by less.
    constexpr double mostMiss = 0.4;
    const Problem& problem = field.problem();
    StressGauge near(field, search, rim.face, rim.at);
    if (problem.constraints[rim.face].holdsAll() || problem.model->faces[rim.face].twin >= 0) {
        return near;
    }
    const Vec3 onward = (ratio - 1) * (rim.at - zone.line.nearest(rim.at));
    const Vec3 normal = problem.model->faces[rim.face].surface.normal(near.point().on.uv);
    std::vector<NearestPoint> found = search.within(mostMiss * onward.norm(), rim.at + onward);
    std::erase_if(found, [&](const NearestPoint& point) {
        const Face& face = problem.model->faces[point.on.face];
        return face.twin >= 0 || face.surface.normal(point.on.uv).dot(normal) < 1 - mostMiss;
    });
    if (found.empty()) {
        return near;
    }
    const NearestPoint far = std::ranges::min(found, {}, &NearestPoint::distance);
    return zones.leaveOut(far.on.face, far.position)
               ? near
               : near.extrapolated(StressGauge(field, search, far.on.face, far.position), ratio);
}

} // namespace

std::vector<FinitePart> finiteParts(const BoundaryField& field, const EdgeZones& zones,
                                    const std::vector<CellSamples>& cells, const NearestPointSearch& search) {
    // The highest points of a rim are extrapolated from, and no more than these.
    constexpr std::size_t mostGauges = 12;
    // A stress that exceeds the finite part by less than this may be only the error of reading it on an edge.
    constexpr double unloadedExcess = 1.03;
    const StressSampler sampler(field, zones);
    std::vector<std::vector<const CellSamples*>> cellsByFace(field.faces().size());
    for (const CellSamples& cell : cells) {
        if (!std::ranges::all_of(cell.samples, &StressSample::clear)) {
            cellsByFace[cell.face].push_back(&cell);
        }
    }
    std::vector<FinitePart> parts(zones.all().size());
    parallelFor(std::ssize(parts), [&](int z) {
        const EdgeZone& zone = zones.all()[z];
        ZoneSamples samples = samplesOf(z, sampler, zones, cellsByFace);
        std::vector<Peak>& rim = *std::ranges::min_element(samples.rims, {}, &std::vector<Peak>::empty);
        if (rim.empty()) {
            // The zone is narrower than the margin that samples keep from an edge.
            rim.push_back({0, search.nearestOn(zone.edge.faces[0], zone.line.nearest(Vec3::Zero())).position,
                           zone.edge.faces[0]});
        }
        std::ranges::stable_sort(rim, std::greater(), &Peak::value);
        rim.resize(std::min(rim.size(), mostGauges));
        FinitePart& part = parts[z] = {.peak{-1}, .inside = samples.inside.value};
        for (Peak& point : rim) {
            StressGauge gauge = gaugeFrom(point, zone, zones, field, search);
            point.value = std::max(point.value, gauge.read(field));
            if (point.value > part.peak.value) {
                part.peak = point;
                part.gauge = std::move(gauge);
            }
        }
        part.peak.onRim = part.inside > unloadedExcess * part.peak.value;
        part.peak.value = std::max(part.peak.value, part.isLoaded() ? 0 : part.inside);
    });
    return parts;
}

} // namespace selvage
