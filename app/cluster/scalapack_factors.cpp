#include "app/cluster/scalapack_factors.h"

#include <array>
#include <cmath>

#include <memory>

namespace selvage {

// ScaLAPACK has no header.
// NOLINTBEGIN(readability-identifier-naming)
extern "C" {
void Cblacs_get(int context, int what, int* value);
void Cblacs_gridinit(int* context, const char* order, int rows, int columns);
void pdgetrf_(const int* rows, const int* columns, double* a, const int* row, const int* column,
              const int* layout, int* pivots, int* info);
void pdgetrs_(const char* form, const int* size, const int* sides, const double* a, const int* row,
              const int* column, const int* layout, const int* pivots, double* b, const int* sideRow,
              const int* sideColumn, const int* sideLayout, int* info, std::size_t formLength);
}
// NOLINTEND(readability-identifier-naming)

namespace {

constexpr int blockSize = 128;
/// Fortran's first row or column.
constexpr int corner = 1;

/// The ranks as a rectangle that is as nearly square as their number allows.
struct ProcessGrid {
    int context = 0;
    int rows = 1;
    int columns = 1;

    explicit ProcessGrid(int ranks) : rows(static_cast<int>(std::sqrt(ranks))) {
        while (ranks % rows != 0) {
            --rows;
        }
        columns = ranks / rows;
        Cblacs_get(-1, 0, &context);
        Cblacs_gridinit(&context, "Row", rows, columns);
    }
};

/// The rows or columns that fall to one of `parts`.
std::vector<int> dealtTo(int part, int parts, int count) {
    std::vector<int> own;
    for (int k = 0; k < count; ++k) {
        if (k / blockSize % parts == part) {
            own.push_back(k);
        }
    }
    return own;
}

/// It holds the transpose, so that each column is an equation.
class DividedLu {
public:
    DividedLu(const Team& team, const ProcessGrid& grid, int unknowns, const EquationSource& equations,
              const Progress& progress)
        : team_(team), context_(grid.context), unknowns_(unknowns), column_(team.rank() % grid.columns),
          rows_(dealtTo(team.rank() / grid.columns, grid.rows, unknowns)), pivots_(rows_.size() + blockSize) {
        factors_.resize(std::ssize(rows_), std::ssize(dealtTo(column_, grid.columns, unknowns)));
        for (int first = 0, next = 0; first < unknowns; first += blockSize) {
            progress.report("Factorising", 0);
            const Eigen::MatrixXd block =
                team.summed(equations(first, std::min(blockSize, unknowns - first)));
            if (first / blockSize % grid.columns == column_) {
                factors_.middleCols(next, block.cols()) = block(rows_, Eigen::all);
                next += blockSize;
            }
        }
        team.share([&] {
            int info = 0;
            pdgetrf_(&unknowns_, &unknowns_, factors_.data(), &corner, &corner, layout(unknowns_).data(),
                     pivots_.data(), &info);
            if (info != 0) {
                throwSingularSystem();
            }
        });
    }

    [[nodiscard]] Eigen::VectorXd solve(Form form, const Eigen::VectorXd& b) const {
        constexpr int sides = 1;
        Eigen::VectorXd own = b(rows_);
        int info = 0;
        pdgetrs_(form == Form::Plain ? "T" : "N", &unknowns_, &sides, factors_.data(), &corner, &corner,
                 layout(unknowns_).data(), pivots_.data(), own.data(), &corner, &corner, layout(sides).data(),
                 &info, 1);
        if (info != 0) {
            throw std::logic_error("ScaLAPACK refused its arguments.");
        }
        Eigen::VectorXd x = Eigen::VectorXd::Zero(unknowns_);
        if (column_ == 0) {
            x(rows_) = own;
        }
        return team_.summed(std::move(x));
    }

private:
    /// ScaLAPACK's descriptor of a dense matrix with that many columns.
    [[nodiscard]] std::array<int, 9> layout(int columns) const {
        return {
            1, context_, unknowns_, columns, blockSize, blockSize, 0, 0, std::max<int>(1, std::ssize(rows_))};
    }

    const Team& team_;
    int context_;
    int unknowns_;
    /// This rank's in the grid.
    int column_;
    std::vector<int> rows_;
    std::vector<int> pivots_;
    Eigen::MatrixXd factors_;
};

} // namespace

Factors scalapackFactors(const Team& team, int unknowns, const EquationSource& equations,
                         const Progress& progress) {
    static const ProcessGrid grid(team.size());
    return std::bind_front(&DividedLu::solve,
                           std::make_shared<DividedLu>(team, grid, unknowns, equations, progress));
}

} // namespace selvage
