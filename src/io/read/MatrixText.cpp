#include "io/read/MatrixText.hpp"

#include <memory>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "io/Words.hpp"
#include "io/read/Dmig.hpp"
#include "io/read/HarwellBoeing.hpp"
#include "io/read/MatrixMarket.hpp"
#include "io/read/PetscBinary.hpp"
#include "io/read/Triplets.hpp"

namespace RFDDES {
namespace {

enum class Format { withHeader, triplets, dmig };

/// Four integers of 8 columns, a name, and a Fortran format.
bool isOp4Header(std::string_view line) {
  constexpr std::size_t width = 8;
  if (line.size() <= 5 * width || lowerCase(line).find("1p,", 5 * width) == std::string::npos) return false;
  for (std::size_t k = 0; k < 4; ++k) {
    if (!parseInteger(trimmed(line.substr(k * width, width)))) return false;
  }
  return true;
}

Format formatOf(LineReader& text) {
  const std::string& name = text.text().name;
  LineReader lines({name, std::make_unique<MemorySource>(text.start())});
  constexpr int typeLine = 3;  // Of Harwell-Boeing, whose first two lines may be anything.
  Format format = Format::withHeader;
  bool entriesFollow = false;
  for (int data = 0; lines.nextFilled();) {
    const std::string_view line = lines.line();
    if (data == 0 && isMatrixMarketBanner(line)) return Format::withHeader;
    if (data == 0 && isOp4Header(line)) throw InputError(name + ": " + op4Advice);
    if (isTripletComment(line) || line[0] == '$') continue;
    if (++data <= typeLine && isTypeLine(line)) return Format::withHeader;
    if (data == 1 && isTripletLine(line)) format = Format::triplets;
    if (data == typeLine) entriesFollow = isTripletLine(line);
    if (format == Format::withHeader && isDmigCard(line)) format = Format::dmig;
    if (format != Format::withHeader && data >= typeLine) break;
  }
  // Their reader can say what is wrong with the first line.
  return format == Format::withHeader && entriesFollow ? Format::triplets : format;
}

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
                   "nor the start of a Harwell-Boeing or Rutherford-Boeing header, nor an entry like '1 2 0.5', and no "
                   "DMIG card follows.");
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

Contents readMatrixText(DecodedText text, Share share, int knownSize) {
  Contents contents;
  if (text.petsc) {
    contents.stored = readPetscBinary(text, share, contents.notes);
    return contents;
  }
  LineReader lines(std::move(text));
  switch (formatOf(lines)) {
    case Format::triplets:
      contents.loose.emplace("", readTriplets(lines, share));
      break;
    case Format::dmig:
      contents.loose = readDmig(lines, share);
      if (contents.loose.empty())
        throw InputError(lines.text().name + ": no DMIG header is of a square matrix, of form 1 or 6.");
      break;
    case Format::withHeader:
      contents.stored = readEitherFormat(lines, share, knownSize);
      contents.stored->refuseMirroredPairs(lines.text().name);
  }
  return contents;
}

}  // namespace RFDDES
