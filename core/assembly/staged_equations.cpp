#include "core/assembly/staged_equations.h"

#include "core/platform/pages.h"
#include "core/platform/parallel.h"

#include <algorithm>
#include <cmath>

namespace selvage {

namespace {

constexpr int linearTerms = 4;

/// From this amplification factor on, compression gets no slack.
constexpr double thinAmplification = 5e3;
/// With more, it would show beside the errors of the Gauss rules, which the same correction removes.
constexpr double mostSlack = 5;
/// A part that amplifies more bends, and its blocks must be exact on quadratic fields too.
constexpr double bendingAmplification = 200;

/// The coefficients of a face's quadratic fields, or of its linear ones.
Eigen::MatrixXd smoothFieldsOn(const TrialSpace& space, int f, int terms) {
    const Samples& samples = space.test.samples;
    Eigen::MatrixXd values(terms == linearTerms ? space.ones[f].size() : samples.countOn(f), terms);
    if (terms == linearTerms) {
        values << space.ones[f], space.positions[f];
        return values;
    }
    for (int q = 0; q < values.rows(); ++q) {
        values.row(q) = quadraticTerms(samples.points[samples.firstOfFace[f] + q].position);
    }
    return fitOnFace(samples, f, values);
}

} // namespace

StagedEquations::StagedEquations(const TrialSpace& space, double amplification, const Progress& progress)
    : space_(&space), slack_(std::clamp(std::sqrt(thinAmplification / (amplification + 1)), 1.0, mostSlack)),
      functions_(activeFunctions(space)), centers_(functions_.size(), Vec3::Zero()),
      supports_(functions_.size()),

      quadratics_(functions_.size(), amplification < bendingAmplification
                                         ? linearTerms
                                         : int{QuadraticTerms::SizeAtCompileTime}),
      spans_(sampledSpans(space.boundary, space.test.samples)),
      collector_(space, [this](int /*function*/) { return freeHome(); }), assembly_(space, progress) {
    const Samples& samples = space.test.samples;
    parallelFor(std::ssize(space.faces), [&](int f) {
        const Eigen::MatrixXd fields = smoothFieldsOn(space, f, static_cast<int>(quadratics_.cols()));
        for (auto point = std::ranges::lower_bound(functions_, space.firstFunction[f]) - functions_.begin();
             point < std::ssize(functions_) && functions_[point] < space.firstFunction[f + 1]; ++point) {
            const int i = functions_[point] - space.firstFunction[f];
            quadratics_.row(point) = fields.row(i);
            for (SparseMatrix::InnerIterator entry(samples.shapes[f], i); entry; ++entry) {
                const int q = samples.firstOfFace[f] + static_cast<int>(entry.row());
                centers_[point] += space.test.rowScales[f][i] * samples.weights[q] * std::abs(entry.value()) *
                                   samples.points[q].position;
                supports_[point].extend(samples.points[q].position);
            }
        }
    });
}

float StagedEquations::tolerance() const {
    // The integrals aim at the worst case, and do about this much better.
    constexpr double share = 0.2;
    return static_cast<float>(share * slack_ * std::exp(-space_->boundary.tolerance.efolds));
}

float StagedEquations::mostBlockError() const {
    // The equations are scaled to entries of about one. A block of overlapping functions holds part of their
    // Gram matrix, whose inverse magnifies its error some ten thousand times at degree 4.
    constexpr float harmless = 2e-6F;
    // A part that amplifies little bears more, which its correction removes with that of the other blocks.
    constexpr float share = 0.2F;
    return std::max(harmless, slack_ > 1 ? share * tolerance() : 0);
}

Eigen::MatrixXd StagedEquations::quadraticFields(std::span<const int> functions, const Vec3& origin) const {
    Eigen::MatrixXd fields = quadratics_(functions, Eigen::all);
    for (int c = 0; c < 3; ++c) {
        fields.col(1 + c) -= origin[c] * fields.col(0);
    }
    for (int k = 0; k < fields.cols() - linearTerms; ++k) {
        const int a = k % 3;
        const int b = (k + k / 3) % 3;
        fields.col(4 + k) -= origin[a] * fields.col(1 + b) + origin[b] * fields.col(1 + a) +
                             origin[a] * origin[b] * fields.col(0);
    }
    return fields;
}

FloatBlock StagedEquations::block(std::span<const int> points, std::span<const int> functions) const {
    const int size = components();
    // Stretches of an equation that go to the block as they are. They are read in the order of their
    // addresses.
    struct Run {
        int from;
        int to;
        int length;
    };
    std::vector<Run> runs;
    for (int k = 0; k < std::ssize(functions); ++k) {
        const int from = size * functions_[functions[k]];
        if (runs.empty() || runs.back().from + runs.back().length != from) {
            runs.push_back({from, size * k, 0});
        }
        runs.back().length += size;
    }
    std::ranges::sort(runs, {}, &Run::from);
    FloatBlock entries(size * std::ssize(points), size * std::ssize(functions));
    for (int row = 0; row < entries.rows(); ++row) {
        const float* const equation = collector_.equation(functions_[points[row / size]], row % size);
        for (const auto& [from, to, length] : runs) {
            std::copy_n(equation + from, length, &entries(row, to));
        }
    }
    return entries;
}

std::vector<Job> StagedEquations::stage(std::span<const int> points) {
    std::vector<bool> wanted(space_->firstFunction.back());
    for (const int point : points) {
        wanted[functions_[point]] = true;
    }
    const auto due = std::ranges::stable_partition(spans_, [&](SpanIndex index) {
        return std::ranges::none_of(space_->span(index).shapes.indices, [&](int function) {
            return wanted[space_->firstFunction[index.face] + function];
        });
    });
    std::vector<Job> jobs;
    for (SampleChunk& chunk : chunksOf(space_->boundary, space_->test.samples, due)) {
        const int number = collector_.enlist(chunk);
        jobs.emplace_back(
            [this, number, chunk = std::move(chunk)] { assembly_.add(collector_, number, chunk); });
    }
    spans_.erase(due.begin(), due.end());
    return jobs;
}

void StagedEquations::release(std::span<const int> points) {
    for (const int point : points) {
        freeHomes_.push_back(collector_.equation(functions_[point], 0));
    }
}

float* StagedEquations::freeHome() {
    // Enough for most of a slab to lie on huge pages.
    constexpr int functionsPerSlab = 256;
    if (freeHomes_.empty()) {
        Eigen::MatrixXf& slab =
            slabs_.emplace_back(largeMatrix<float>(components() * space_->unknownCount(), functionsPerSlab));
        for (int k = functionsPerSlab - 1; k >= 0; --k) {
            freeHomes_.push_back(slab.col(k).data());
        }
    }
    float* const home = freeHomes_.back();
    freeHomes_.pop_back();
    return home;
}

} // namespace selvage
