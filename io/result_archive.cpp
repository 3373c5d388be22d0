#include "io/result_archive.h"

#include "io/cad/model_archive.h"
#include "io/result_records.h"
#include "io/result_soundness.h"
#include "io/study_file.h"

#include <algorithm>
#include <cstring>
#include <tuple>
#include <utility>

namespace selvage {
namespace {

/// A model or a heat solution is stored once, however many solutions share it. A reference to one is one of
/// these, or firstEarlier plus its place among those of its kind that came before.
constexpr std::uint32_t noneShared = 0;
constexpr std::uint32_t newlyShared = 1;
constexpr std::uint32_t firstEarlier = 2;

template <typename Value>
using SharedValues = std::vector<std::shared_ptr<const Value>>;
using SharedSoFar = std::tuple<SharedValues<Model>, SharedValues<Solution>>;

class ResultWriter {
public:
    void operator()(const auto&... values) { (put(values), ...); }

    static constexpr std::uint32_t version = resultFormatVersion;
    std::string bytes;

private:
    void putCount(std::size_t count) { put(static_cast<std::uint32_t>(count)); }
    void put(const std::string& text) {
        putCount(text.size());
        bytes += text;
    }
    /// The file may be passed on, and the folders of this computer are nobody else's business.
    void put(Study study) {
        study.model = fileNameOf(study.model);
        if (study.temperature) {
            study.temperature->study = fileNameOf(study.temperature->study);
        }
        put(formatStudy(study));
    }
    void put(const Model& model) { put(archiveModel(model)); }
    template <typename Value>
    void put(const std::shared_ptr<const Value>& shared) {
        auto& earlier = std::get<SharedValues<Value>>(shared_);
        if (!shared) {
            put(noneShared);
        } else if (const auto found = std::ranges::find(earlier, shared); found != earlier.end()) {
            putCount(firstEarlier + (found - earlier.begin()));
        } else {
            (*this)(newlyShared, *shared);
            earlier.push_back(shared);
        }
    }
    void put(const KnotVector& knots) { (*this)(knots.degree(), knots.knots()); }
    void put(const Eigen::MatrixXd& matrix) {
        putCount(matrix.cols());
        put(std::vector(matrix.data(), matrix.data() + matrix.size()));
    }
    template <int Size>
    void put(const Eigen::Vector<double, Size>& vector) {
        for (const double component : vector) {
            put(component);
        }
    }
    template <typename Item>
    void put(const std::vector<Item>& items) {
        putCount(items.size());
        for (const Item& item : items) {
            put(item);
        }
    }
    template <typename Value>
    void put(const std::optional<Value>& optional) {
        (*this)(optional.has_value(), optional.value_or(Value()));
    }
    template <typename Value>
    void put(const Value& value) {
        if constexpr (std::is_scalar_v<Value>) {
            bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
        } else {
            records::transfer(*this, value);
        }
    }

    SharedSoFar shared_;
};

class ResultReader {
public:
    ResultReader(std::string_view bytes, std::uint32_t format) : version(format), rest_(bytes) {}

    void operator()(auto&... values) { (get(values), ...); }
    [[nodiscard]] bool atEnd() const { return rest_.empty(); }

    const std::uint32_t version;

private:
    std::string_view take(std::size_t size) {
        demandSoundResult(size <= rest_.size());
        return std::exchange(rest_, rest_.substr(size)).substr(0, size);
    }
    template <typename Value>
    Value next() {
        Value value{};
        get(value);
        return value;
    }

    void get(bool& truth) { truth = next<std::uint8_t>() != 0; }
    void get(std::string& text) { text = take(next<std::uint32_t>()); }
    void get(Study& study) { study = parseStudy(next<std::string>()); }
    void get(Model& model) { model = restoreModel(next<std::string>()); }
    void get(Solution& solution) {
        // The result, a variant of it, and that variant's heat.
        constexpr int deepestNesting = 3;
        demandSoundResult(++nesting_ <= deepestNesting);
        records::transfer(*this, solution);
        checkRestored(solution);
        --nesting_;
    }
    template <typename Value>
    void get(std::shared_ptr<const Value>& shared) {
        auto& earlier = std::get<SharedValues<Value>>(shared_);
        const auto reference = version >= 2 ? next<std::uint32_t>() : newlyShared;
        if (reference == newlyShared) {
            shared = std::make_shared<Value>(next<Value>());
            earlier.push_back(shared);
        } else if (reference != noneShared) {
            demandSoundResult(reference - firstEarlier < earlier.size());
            shared = earlier[reference - firstEarlier];
        }
    }
    void get(KnotVector& knots) {
        const int degree = next<int>();
        demandSoundResult(degree >= 1 && degree <= maxFieldDegree);
        knots = KnotVector(degree, next<std::vector<double>>());
    }
    void get(Eigen::MatrixXd& matrix) {
        const Eigen::Index columns = next<std::uint32_t>();
        const auto entries = next<std::vector<double>>();
        if (entries.empty()) {
            return;
        }
        demandSoundResult(columns > 0 && std::ssize(entries) % columns == 0);
        matrix = Eigen::MatrixXd::Map(entries.data(), std::ssize(entries) / columns, columns);
    }
    template <int Size>
    void get(Eigen::Vector<double, Size>& vector) {
        for (double& component : vector) {
            get(component);
        }
    }
    /// The list grows only as its items are read, so a damaged count cannot ask for much memory.
    template <typename Item>
    void get(std::vector<Item>& items) {
        for (auto count = next<std::uint32_t>(); count > 0; --count) {
            get(items.emplace_back());
        }
    }
    template <typename Value>
    void get(std::optional<Value>& optional) {
        const bool present = next<bool>();
        const auto value = next<Value>();
        optional = present ? std::optional(value) : std::nullopt;
    }
    template <typename Value>
    void get(Value& value) {
        if constexpr (std::is_scalar_v<Value>) {
            std::memcpy(&value, take(sizeof value).data(), sizeof value);
        } else {
            records::transfer(*this, value);
        }
    }

    std::string_view rest_;
    SharedSoFar shared_;
    int nesting_ = 0;
};

} // namespace

std::string archiveResult(const SavedResult& result) {
    ResultWriter writer;
    writer(result);
    return std::move(writer.bytes);
}

SavedResult restoreResult(std::string_view bytes, std::uint32_t version) {
    SavedResult result;
    ResultReader reader(bytes, version);
    reader(result);
    demandSoundResult(reader.atEnd());
    const std::optional<Temperature>& temperature = result.solution.study.temperature;
    demandSoundResult(!temperature || temperature->value || result.solution.heat);
    return result;
}

} // namespace selvage
