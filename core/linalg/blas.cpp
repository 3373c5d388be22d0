#include "core/linalg/blas.h"

#include "core/parallel.h"

#include <omp.h>

#include <vector>

// Debian's OpenBLAS has no header for LAPACK. The trailing sizes are the lengths of Fortran's strings.
// NOLINTBEGIN(readability-identifier-naming)
extern "C" {
void sgemm_(const char*, const char*, const int*, const int*, const int*, const float*, const float*,
            const int*, const float*, const int*, const float*, float*, const int*, size_t, size_t);
void strsm_(const char*, const char*, const char*, const char*, const int*, const int*, const float*,
            const float*, const int*, float*, const int*, size_t, size_t, size_t, size_t);
void sgetrf_(const int*, const int*, float*, const int*, int*, int*);
void dgetrf_(const int*, const int*, double*, const int*, int*, int*);
void dgetri_(const int*, double*, const int*, const int*, double*, const int*, int*);
}
// NOLINTEND(readability-identifier-naming)

namespace selvage {
namespace {

const char* letter(Form form) {
    return form == Form::Plain ? "N" : "T";
}

template <class View>
int leadingSize(const View& view) {
    return std::max<int>({1, static_cast<int>(view.rows()), static_cast<int>(view.outerStride())});
}

void gemm(FloatView& c, float keep, float factor, const ConstFloatView& a, Form formA,
          const ConstFloatView& b, Form formB) {
    const int m = c.rows();
    const int n = c.cols();
    const int k = formA == Form::Plain ? a.cols() : a.rows();
    const int lda = leadingSize(a);
    const int ldb = leadingSize(b);
    const int ldc = leadingSize(c);
    sgemm_(letter(formA), letter(formB), &m, &n, &k, &factor, a.data(), &lda, b.data(), &ldb, &keep, c.data(),
           &ldc, 1, 1);
}

} // namespace

SerialBlas::SerialBlas() : previous_(omp_get_max_threads()) {
    // Its first call reads the number of cores from the setting that is about to change.
    static_cast<void>(threadCount());
    omp_set_num_threads(1);
}

SerialBlas::~SerialBlas() {
    omp_set_num_threads(previous_);
}

void addProduct(FloatView c, float factor, const ConstFloatView& a, Form formA, const ConstFloatView& b,
                Form formB) {
    gemm(c, 1, factor, a, formA, b, formB);
}

Eigen::MatrixXf product(const ConstFloatView& a, Form formA, const ConstFloatView& b, Form formB) {
    Eigen::MatrixXf result(formA == Form::Plain ? a.rows() : a.cols(),
                           formB == Form::Plain ? b.cols() : b.rows());
    FloatView view(result);
    gemm(view, 0, 1, a, formA, b, formB);
    return result;
}

bool factorLu(FloatView a, std::span<int> pivots) {
    const int m = a.rows();
    const int n = a.cols();
    const int lda = leadingSize(a);
    int info = 0;
    sgetrf_(&m, &n, a.data(), &lda, pivots.data(), &info);
    for (int& pivot : pivots) {
        --pivot;
    }
    return info == 0;
}

void exchangeRows(FloatView a, std::span<const int> pivots) {
    for (Eigen::Index j = 0; j < a.cols(); ++j) {
        float* column = a.col(j).data();
        for (size_t i = 0; i < pivots.size(); ++i) {
            std::swap(column[i], column[pivots[i]]);
        }
    }
}

void solveTriangle(const ConstFloatView& lu, Triangle triangle, Form form, FloatView b) {
    const bool lower = triangle == Triangle::Lower;
    const int m = b.rows();
    const int n = b.cols();
    const int lda = leadingSize(lu);
    const int ldb = leadingSize(b);
    const float one = 1;
    strsm_("L", lower ? "L" : "U", letter(form), lower ? "U" : "N", &m, &n, &one, lu.data(), &lda, b.data(),
           &ldb, 1, 1, 1, 1);
}

bool invert(Eigen::MatrixXd& a) {
    constexpr int workColumns = 64;
    const int n = a.rows();
    const int lda = leadingSize(a);
    const int workSize = workColumns * lda;
    std::vector<int> pivots(n);
    std::vector<double> work(workSize);
    int info = 0;
    dgetrf_(&n, &n, a.data(), &lda, pivots.data(), &info);
    if (info == 0) {
        dgetri_(&n, a.data(), &lda, pivots.data(), work.data(), &workSize, &info);
    }
    return info == 0;
}

} // namespace selvage
