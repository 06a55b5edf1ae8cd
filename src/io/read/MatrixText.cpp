#include "io/read/MatrixText.hpp"

#include <utility>

#include "RFDDES_Errors.hpp"
#include "io/Words.hpp"
#include "io/read/HarwellBoeing.hpp"
#include "io/read/MatrixMarket.hpp"

namespace RFDDES {
namespace {

StoredMatrix readEitherFormat(LineReader& lines, Share share, int knownSize) {
  if (findMatrixMarketBanner(lines)) {
    const MatrixMarketHeader header = readMatrixMarketHeader(lines, knownSize);
    return readMatrixMarketEntries(lines, header, share);
  }
  const long long firstLine = lines.lineNumber();
  const std::string start = excerpt(trimmed(lines.line()));
  std::optional<StoredMatrix> matrix = readHarwellBoeing(lines, share, knownSize);
  if (!matrix) {
    failAtLine(lines.text().name, firstLine,
               start + " is not a Matrix Market banner, like '%%MatrixMarket matrix coordinate real symmetric', " +
                   "nor the start of a Harwell-Boeing or Rutherford-Boeing header.");
  }
  return std::move(*matrix);
}

}  // namespace

bool findMatrixMarketBanner(LineReader& lines) {
  while (lines.nextFilled()) {
    if (isMatrixMarketBanner(lines.line())) return true;
    const char first = trimmed(lines.line()).front();
    if (first != '%' && first != '#') return false;
  }
  throw InputError(lines.text().name + ": the file is empty, or holds only comments.");
}

StoredMatrix readMatrixText(DecodedText text, Share share, int knownSize) {
  LineReader lines(std::move(text));
  StoredMatrix matrix = readEitherFormat(lines, share, knownSize);
  matrix.refuseMirroredPairs(lines.text().name);
  return matrix;
}

}  // namespace RFDDES
