// The scalar types of PETSc's binary files. A file does not name its type, and two pairs of them have the same width.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/read/ReadAs.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

std::uint64_t bigEndian(std::string_view bytes);

struct PetscScalar {
  std::size_t bytes;
  bool complex;

  /// Rounded to double precision.
  [[nodiscard]] Complex valueOf(std::string_view value) const;
};

/// Tells from the values of a matrix whether those of 8 or 16 bytes are real numbers, or complex ones of half the
/// precision. The first half of a real number, taken alone, is a wrong but ordinary number, and the second is noise.
class ScalarEvidence {
 public:
  explicit ScalarEvidence(std::size_t bytes) : bytes_(bytes) {}

  /// `hasMirrorImage` says whether the file stores the conjugate too, as it does for the diagonal.
  void add(std::string_view value, bool hasMirrorImage);
  /// Throws InputError, with a cause that names no file, if both types fit and `readAs` does not choose.
  [[nodiscard]] PetscScalar type(const ReadAs& readAs, bool isOneTriangle, std::vector<std::string>& notes) const;

 private:
  struct Reading {
    bool finite = true;
    bool whole = true;
    long long digits = 0;  ///< Of the shortest decimal form of the first values.
  };
  enum class Verdict { real, complex, either };

  [[nodiscard]] Verdict doubleOrComplexSingle(bool isOneTriangle) const;
  [[nodiscard]] Verdict quadrupleOrComplexDouble() const;

  std::size_t bytes_;
  long long count_ = 0;
  Reading real_;
  Reading complex_;
  bool realIsRound_ = true;
  double realSpan_ = 0;     ///< The largest binary exponent of the real reading, in magnitude.
  double largestReal_ = 0;  ///< Of the parts of the complex reading.
  double largestImaginary_ = 0;
  double imaginarySum_ = 0;  ///< Weighted, over the values with a mirror image, where that of a Hermitian matrix is 0.
  double imaginaryScale_ = 0;
};

}  // namespace RFDDES
