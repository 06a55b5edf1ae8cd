// The routines that the peer takes from MKL, with 32-bit integers. They are declared here so that the sources can be
// checked on a machine without MKL's headers.
#pragma once

extern "C" {

void pardiso(void* handle, const int* factors, const int* factor, const int* type, const int* phase, const int* n,
             const void* values, const int* starts, const int* columns, int* permutation, const int* rightHandSides,
             int* settings, const int* verbosity, void* b, void* x, int* error);

void dgemm(const char* transposeA, const char* transposeB, const int* m, const int* n, const int* k,
           const double* alpha, const double* a, const int* lda, const double* b, const int* ldb, const double* beta,
           double* c, const int* ldc);

void dtrsm(const char* side, const char* triangle, const char* transpose, const char* diagonal, const int* m,
           const int* n, const double* alpha, const double* a, const int* lda, double* b, const int* ldb);

void dpotrf(const char* triangle, const int* n, double* a, const int* lda, int* info);

void dsyevd(const char* job, const char* triangle, const int* n, double* a, const int* lda, double* values,
            double* work, const int* workSize, int* integerWork, const int* integerWorkSize, int* info);
}
