#include "core/galerkin/weighted_matrix.h"

#include "core/bem/column_kernels.h"
#include "core/bem/rigid_motion.h"
#include "core/double_blas.h"
#include "core/galerkin/column_batch.h"
#include "core/galerkin/layer_integrand.h"
#include "core/galerkin/target_tiers.h"
#include "core/pages.h"
#include "core/parallel.h"

#include <map>
#include <mutex>

namespace selvage {
namespace {

/// What one chunk's samples add to the equations of the functions that are alive there.
template <class Real>
struct Strip {
    std::vector<int> functions;
    /// A row for each unknown. Component a of function i's equation is column a * functions.size() + i.
    Eigen::MatrixX<Real> equations;
    /// A row for each of those columns.
    Eigen::MatrixXd ofRigidMotions;
};

/// In ascending order.
std::vector<int> functionsOn(const TrialSpace& space, std::span<const SampleChunk> chunks) {
    std::vector<int> functions;
    for (const SampleChunk& chunk : chunks) {
        for (const SpanIndex index : chunk.spans) {
            for (const int function : space.span(index).shapes.indices) {
                functions.push_back(space.firstFunction[index.face] + function);
            }
        }
    }
    std::ranges::sort(functions);
    functions.erase(std::ranges::unique(functions).begin(), functions.end());
    return functions;
}

template <class Real>
class StripBuilder {
public:
    /// The chunk is the strip's own, or a part of that.
    StripBuilder(const TrialSpace& space, const Eigen::MatrixXd& motions, const SampleChunk& chunk,
                 Strip<Real>& strip)
        : space_(space), motions_(motions), chunk_(chunk), size_(space.components()),
          functions_(functionsOn(space, {&chunk, 1})), strip_(strip) {
        for (const int q : chunk.samples) {
            targets_.push_back(space.samples.points[q]);
        }
        for (const int function : functions_) {
            places_.push_back(static_cast<int>(std::ranges::lower_bound(strip.functions, function) -
                                               strip.functions.begin()));
        }
        weights_.setZero(std::ssize(targets_), std::ssize(functions_));
        forEachSpan([&](SpanIndex index, int first, const Eigen::MatrixXd& /*shapes*/,
                        const Eigen::MatrixXd& weights) {
            for (int i = 0; i < weights.cols(); ++i) {
                weights_.col(placeOf(index, i)).segment(first, weights.rows()) = weights.col(i).cast<Real>();
            }
        });
        findRuns();
        rigid_.setZero(std::ssize(targets_), 2 * size_ * size_);
        freeRigid_ = rigid_;
    }

    /// `chosen` are face by face.
    void add(const std::vector<const SpanLayer<Real>*>& chosen, const SpanLayers<Real>& layers,
             const GradedRules<Real>& rules, const Progress& progress) && {
        const TiledBoundary& boundary = space_.boundary;
        const TargetTiers tiers(targets_, !chunk_.parts.empty(), boundary.exactness);
        std::vector<std::vector<const SpanLayer<Real>*>> served(tiers.tiers().size());
        int widest = 0;
        for (const SpanLayer<Real>* layer : chosen) {
            const int f = boundary.tiles[layer->firstTile].face;
            widest = std::max(widest, (space_.faces[f].twin >= 0 ? 2 : 1) *
                                          (space_.firstFunction[f + 1] - space_.firstFunction[f]));
            int tier = std::ssize(served) - 1;
            for (int t = layer->firstTile; t < layer->endTile && tier > 0; ++t) {
                tier = std::min(tier, tiers.tierOf(boundary.tiles[t]));
            }
            served[tier].push_back(layer);
        }
        for (const SampleChunk& part : chunk_.parts) {
            StripBuilder(space_, motions_, part, strip_).add(served[0], layers, rules, progress);
        }
        for (std::size_t k = chunk_.parts.empty() ? 0 : 1; k < served.size(); ++k) {
            progress.throwIfCancelled();
            if (!served[k].empty()) {
                const int count = std::ssize(tiers.tiers()[k].targets);
                ColumnBatch<Real> batch(size_, space_.firstFunction.back(), leastBatch / count + widest,
                                        count);
                addTier(tiers.tiers()[k], served[k], layers, rules, batch);
            }
        }
        rigid_ += freeRigid_;
        forEachSpan([&](SpanIndex index, int first, const Eigen::MatrixXd& shapes,
                        const Eigen::MatrixXd& weights) {
            const Eigen::MatrixXd images = weights.transpose() * freeRigid_.middleRows(first, weights.rows());
            for (int i = 0; i < weights.cols(); ++i) {
                strip_.ofRigidMotions(
                    Eigen::seqN(equationOf(0, placeOf(index, i)), size_, std::ssize(strip_.functions)),
                    Eigen::all) +=
                    images.row(i).head(size_ * motions_.cols()).reshaped(size_, motions_.cols());
            }
            takeOffRigidMotion(index, first, shapes, weights);
        });
    }

private:
    struct RunStart {
        int target;
        int function;
    };

    /// Small faces are weighed together until their functions times the targets come to this, since narrow
    /// matrix products are slow. Their sums then still fit in the cache.
    static constexpr int leastBatch = 8000;

    /// Faces share no functions, so their targets are weighed apart, unless the products would be too narrow.
    void findRuns() {
        constexpr int leastFunctions = 16;
        runs_.push_back({0, 0});
        for (int q = 0; q < std::ssize(targets_); ++q) {
            const int face = space_.boundary.tiles[targets_[q].tile].face;
            const auto before = static_cast<int>(
                std::ranges::lower_bound(functions_, space_.firstFunction[face]) - functions_.begin());
            if (before - runs_.back().function >= leastFunctions) {
                runs_.push_back({q, before});
            }
        }
        runs_.push_back({static_cast<int>(targets_.size()), static_cast<int>(functions_.size())});
    }

    [[nodiscard]] int placeOf(SpanIndex index, int shape) const {
        const int function = space_.firstFunction[index.face] + space_.span(index).shapes.indices[shape];
        return static_cast<int>(std::ranges::lower_bound(functions_, function) - functions_.begin());
    }

    /// The strip's column for a component of one of the chunk's functions.
    [[nodiscard]] int equationOf(int component, int place) const {
        return component * static_cast<int>(strip_.functions.size()) + places_[place];
    }

    /// Gives each span's first target, and its shapes and their equations' weights with a row for each
    /// sample.
    template <class Visit>
    void forEachSpan(const Visit& visit) const {
        const Samples& samples = space_.samples;
        int first = 0;
        for (const SpanIndex index : chunk_.spans) {
            const SpanFunctions& functions = space_.span(index).shapes;
            const int from = chunk_.samples[first];
            const int count =
                samples.tiles[space_.boundary.firstTile[index.face][index.span + 1]].first - from;
            const Eigen::MatrixXd shapes =
                termsAt(samples.local.middleRows(from, count), space_.degree(index.face)) *
                functions.polynomials;
            const Eigen::VectorXd scales = space_.rowScales[index.face](functions.indices);
            visit(index, first, shapes,
                  samples.weights.segment(from, count).asDiagonal() * shapes * scales.asDiagonal());
            first += count;
        }
    }

    void addTier(const TargetTiers::Tier& tier, const std::vector<const SpanLayer<Real>*>& served,
                 const SpanLayers<Real>& layers, const GradedRules<Real>& rules, ColumnBatch<Real>& batch) {
        const int count = std::ssize(tier.targets);
        const bool direct = tier.interpolation.size() == 0;
        Eigen::MatrixX<Real> weights;
        if (!direct) {
            weights.setZero(count, weights_.cols());
            addProduct(weights, Real{1}, Eigen::MatrixX<Real>(tier.interpolation.cast<Real>()),
                       Form::Transposed, weights_, Form::Plain);
        }
        const std::vector<RunStart> runs =
            direct ? runs_ : std::vector<RunStart>{{0, 0}, {count, runs_.back().function}};
        Eigen::MatrixXd free = Eigen::MatrixXd::Zero(ColumnBatch<Real>::padded(count), rigid_.cols());
        Eigen::MatrixXd others = free;
        const auto faceOf = [&](const SpanLayer<Real>* layer) {
            return space_.boundary.tiles[layer->firstTile].face;
        };
        vectorizedIn<Real>([&]<int Width>() {
            TileSweep<Width, Real> sweep(space_.boundary, rules, tier.targets);
            batch.restart(count);
            for (auto first = served.begin(); first != served.end();) {
                const auto end = std::find_if(first, served.end(), [&](const SpanLayer<Real>* layer) {
                    return faceOf(layer) != faceOf(*first);
                });
                batch.add({first, end});
                for (; first != end; ++first) {
                    integrate(sweep, **first, batch);
                }
                if (end == served.end() || std::ssize(batch.columns()) * count >= leastBatch) {
                    size_ == 3 ? batch.template addRigidSums<Width, 3>(free, others, layers.rigidWeights)
                               : batch.template addRigidSums<Width, 1>(free, others, layers.rigidWeights);
                    weigh(batch, direct ? weights_ : weights, runs);
                    batch.restart(count);
                }
            }
        });
        for (const auto& [sum, part] : {std::pair{&freeRigid_, &free}, {&rigid_, &others}}) {
            if (direct) {
                *sum += part->topRows(count);
            } else {
                addProduct(*sum, 1, tier.interpolation, Form::Plain, part->topRows(count), Form::Plain);
            }
        }
    }

    template <int Width>
    void integrate(TileSweep<Width, Real>& sweep, const SpanLayer<Real>& layer,
                   ColumnBatch<Real>& batch) const {
        const TiledBoundary& boundary = space_.boundary;
        const int* const slots = batch.slotsFor(layer);
        withColumnKernel(boundary.mediumOf(boundary.tiles[layer.firstTile].face), layer.constraint,
                         layer.dualWeight, [&]<class Kernel>(const Kernel& kernel) {
                             for (int t = layer.firstTile; t < layer.endTile; ++t) {
                                 LayerIntegrand<Width, Real, Kernel> integrand(
                                     kernel, layer, boundary.tiles[t], t - layer.firstTile, batch.sums(),
                                     slots);
                                 sweep.integrate(t, integrand);
                             }
                         });
    }

    [[gnu::noinline]] void weigh(const ColumnBatch<Real>& batch, const Eigen::MatrixX<Real>& weights,
                                 const std::vector<RunStart>& runs) {
        const std::vector<int>& columns = batch.columns();
        std::vector<int> breaks{0};
        for (int k = 1; k <= std::ssize(columns); ++k) {
            if (k == std::ssize(columns) || columns[k] != columns[k - 1] + 1) {
                breaks.push_back(k);
            }
        }
        for (int a = 0; a < size_ && !columns.empty(); ++a) {
            const auto integrals = batch.integrals(a, weights.rows());
            weighed_.setZero(integrals.cols(), weights.cols());
            for (std::size_t k = 1; k < runs.size(); ++k) {
                const auto targets = Eigen::seqN(runs[k - 1].target, runs[k].target - runs[k - 1].target);
                const auto functions =
                    Eigen::seqN(runs[k - 1].function, runs[k].function - runs[k - 1].function);
                addProduct(weighed_.middleCols(functions.first(), functions.size()), Real{1},
                           integrals(targets, Eigen::all), Form::Transposed, weights(targets, functions),
                           Form::Plain);
            }
            for (int i = 0; i < weighed_.cols(); ++i) {
                for (std::size_t k = 1; k < breaks.size(); ++k) {
                    const int length = size_ * (breaks[k] - breaks[k - 1]);
                    strip_.equations.col(equationOf(a, i)).segment(size_ * columns[breaks[k - 1]], length) +=
                        weighed_.col(i).segment(size_ * breaks[k - 1], length);
                }
            }
        }
    }

    void takeOffRigidMotion(SpanIndex index, int first, const Eigen::MatrixXd& shapes,
                            const Eigen::MatrixXd& weights) {
        const Constraint& constraint = space_.faces[index.face].constraint;
        if (constraint.holdsAll()) {
            return;
        }
        const int entries = size_ * size_;
        // A chunk with parts leaves this term to them.
        const bool outside =
            chunk_.parts.empty() && space_.boundary.mediumOf(index.face).domain == Domain::Exterior;
        // Entry (a, b) of a sample's block is in column size * b + a.
        Eigen::MatrixXd freeTerms(shapes.rows(), entries);
        Eigen::MatrixXd ofRotations(shapes.rows(), 9);
        for (int q = 0; q < shapes.rows(); ++q) {
            Mat3 ofTranslations = Mat3::Zero();
            ofTranslations.topLeftCorner(size_, size_) =
                rigid_.row(first + q).head(entries).reshaped(size_, size_);
            const Mat3 freeTerm = ((outside ? 1 : 0) * Mat3::Identity() - ofTranslations) *
                                  constraint.freePart(space_.samples.normals[chunk_.samples[first + q]]);
            freeTerms.row(q) = freeTerm.topLeftCorner(size_, size_).reshaped();
            if (size_ == 3) {
                // Zero, but for the errors of quadrature and the model's gaps.
                const Mat3 turned = ofTranslations * rotationsAt(targets_[first + q].position);
                ofRotations.row(q) = turned.reshaped() - rigid_.row(first + q).tail<9>().transpose();
            }
        }
        const std::vector<int>& own = space_.span(index).shapes.indices;
        for (int i = 0; i < shapes.cols(); ++i) {
            const int place = placeOf(index, i);
            const auto add = [&](int face, int function, int e, double value) {
                const int unknown = size_ * (space_.firstColumn(face) + function) + e / size_;
                const int equation = equationOf(e % size_, place);
                strip_.equations(unknown, equation) += static_cast<Real>(value);
                strip_.ofRigidMotions.row(equation) += value * motions_.row(unknown);
            };
            const Eigen::MatrixXd blocks = (weights.col(i).asDiagonal() * freeTerms).transpose() * shapes;
            for (int j = 0; j < shapes.cols(); ++j) {
                for (int e = 0; e < entries; ++e) {
                    add(index.face, own[j], e, blocks(e, j));
                }
            }
            if (size_ == 3) {
                const RotationGauge& gauge = space_.gauges.steady[index.face][index.span];
                const Mat3 mean = (ofRotations.transpose() * weights.col(i)).reshaped(3, 3);
                for (int j = 0; j < gauge.weights.cols() / 3 && !space_.frozen[gauge.face]; ++j) {
                    const Mat3 block = mean * gauge.weights.middleCols<3>(3 * j);
                    for (int e = 0; e < entries; ++e) {
                        add(gauge.face, space_.span({gauge.face, gauge.span}).shapes.indices[j], e, block(e));
                    }
                }
            }
        }
    }

    const TrialSpace& space_;
    const Eigen::MatrixXd& motions_;
    const SampleChunk& chunk_;
    int size_;
    /// Those alive on the chunk, and their places among the strip's.
    std::vector<int> functions_;
    std::vector<int> places_;
    std::vector<TilePoint> targets_;
    /// With one more for the end.
    std::vector<RunStart> runs_;
    /// A row for each target, and a column for each of the chunk's functions.
    Eigen::MatrixX<Real> weights_;
    Eigen::MatrixX<Real> weighed_;
    /// A row for each target. The double layer's component a for rigid motion k is in column size * k + a.
    Eigen::MatrixXd rigid_;
    Eigen::MatrixXd freeRigid_;
    Strip<Real>& strip_;
};

template <class Real>
Strip<Real> stripOf(const TrialSpace& space, const Eigen::MatrixXd& motions, const SampleChunk& chunk,
                    const SpanLayers<Real>& layers, const GradedRules<Real>& rules,
                    const Progress& progress) {
    Strip<Real> strip{functionsOn(space, {&chunk, 1})};
    strip.equations =
        largeMatrix<Real>(space.unknownCount(), space.components() * std::ssize(strip.functions));
    strip.equations.setZero();
    strip.ofRigidMotions.setZero(strip.equations.cols(), motions.cols());
    std::vector<const SpanLayer<Real>*> chosen;
    for (int f = 0; f < std::ssize(layers.ofFace); ++f) {
        for (const SpanLayer<Real>& layer : layers.ofFace[f]) {
            if (space.boundary.regions.of(f) == space.boundary.regions.of(chunk.spans.front().face)) {
                chosen.push_back(&layer);
            }
        }
    }
    StripBuilder<Real>(space, motions, chunk, strip).add(chosen, layers, rules, progress);
    return strip;
}

/// Adds strips to the matrix in the order of their chunks, whichever thread is done first, so that the sums
/// do not depend on the threads.
template <class Real>
class StripCollector {
public:
    StripCollector(const TrialSpace& space, std::vector<int> functions)
        : size_(space.components()), functions_(std::move(functions)), begun_(functions_.size()) {
        matrix_.share.transposed = largeMatrix<Real>(space.unknownCount(), size_ * std::ssize(functions_));
        matrix_.ofRigidMotions.setZero(space.unknownCount(), size_ == 3 ? 6 : 1);
        for (int k = 0; k < size_ * std::ssize(functions_); ++k) {
            matrix_.share.equations.push_back(size_ * functions_[k / size_] + k % size_);
        }
    }

    void add(int chunk, Strip<Real> strip) {
        std::unique_lock lock(mutex_);
        waiting_.emplace(chunk, std::move(strip));
        while (const auto due = waiting_.extract(next_)) {
            lock.unlock();
            addNow(due.mapped());
            lock.lock();
            ++next_;
        }
    }

    WeightedMatrix<Real> take() && { return std::move(matrix_); }

private:
    void addNow(const Strip<Real>& strip) {
        const int count = std::ssize(strip.functions);
        for (int i = 0; i < count; ++i) {
            const int function = strip.functions[i];
            const auto place = std::ranges::lower_bound(functions_, function) - functions_.begin();
            for (int a = 0; a < size_; ++a) {
                auto equation = matrix_.share.transposed.col(size_ * place + a);
                if (begun_[place]) {
                    equation += strip.equations.col(a * count + i);
                } else {
                    equation = strip.equations.col(a * count + i);
                }
                matrix_.ofRigidMotions.row(size_ * function + a) += strip.ofRigidMotions.row(a * count + i);
            }
            begun_[place] = true;
        }
    }

    int size_;
    std::vector<int> functions_;
    WeightedMatrix<Real> matrix_;
    std::vector<bool> begun_;
    std::mutex mutex_;
    std::map<int, Strip<Real>> waiting_;
    int next_ = 0;
};

} // namespace

template <class Real>
WeightedMatrix<Real> weightedMatrix(const TrialSpace& space, const Team& team, const Progress& progress) {
    const SpanLayers<Real> layers = spanLayersOf<Real>(space);
    const std::vector<SampleChunk> chunks = chunksOf(space.boundary, space.samples, team);
    const GradedRules<Real> rules(space.boundary.exactness.efolds);
    const Eigen::MatrixXd motions = freeRigidMotions(space);
    StripCollector<Real> collector(space, functionsOn(space, chunks));
    const SerialBlas serial;
    parallelFor(std::ssize(chunks), progress, "Assembling", [&](int k) {
        collector.add(k, stripOf(space, motions, chunks[k], layers, rules, progress));
    });
    WeightedMatrix<Real> matrix = std::move(collector).take();
    matrix.ofRigidMotions = team.summed(std::move(matrix.ofRigidMotions));
    return matrix;
}

template WeightedMatrix<float> weightedMatrix(const TrialSpace&, const Team&, const Progress&);
template WeightedMatrix<double> weightedMatrix(const TrialSpace&, const Team&, const Progress&);

} // namespace selvage
