#include "io/read/MatrixText.hpp"

#include <utility>

#include "RFDDES_Errors.hpp"
#include "io/Words.hpp"
#include "io/read/Abaqus.hpp"
#include "io/read/AbaqusKeyword.hpp"
#include "io/read/Dmig.hpp"
#include "io/read/HarwellBoeing.hpp"
#include "io/read/Hypre.hpp"
#include "io/read/MatrixMarket.hpp"
#include "io/read/Octave.hpp"
#include "io/read/PetscBinary.hpp"
#include "io/read/Table.hpp"

namespace RFDDES {
namespace {

enum class Format { withHeader, abaqus, octave, other };

/// Four integers of 8 columns, a name, and a Fortran format.
bool isOp4Header(std::string_view line) {
  constexpr std::size_t width = 8;
  if (line.size() <= 5 * width || lowerCase(line).find("1p,", 5 * width) == std::string::npos) return false;
  for (std::size_t k = 0; k < 4; ++k) {
    if (!parseInteger(trimmed(line.substr(k * width, width)))) return false;
  }
  return true;
}

/// The formats that show in the first lines.
Format formatOf(LineReader lines) {
  constexpr int typeLine = 3;  // Of Harwell-Boeing, whose first two lines may be anything.
  int data = 0;
  bool followsName = false;
  bool hasCards = false;
  while (data < typeLine && lines.nextFilled()) {
    const std::string_view line = lines.line();
    if (data == 0) {
      if (isMatrixMarketBanner(line)) return Format::withHeader;
      if (isOp4Header(line)) throw InputError(lines.text().name + ": " + op4Advice);
      if (isAbaqusInput(line)) return Format::abaqus;
      if (followsName && octaveField(line, "type")) return Format::octave;
      followsName = octaveField(line, "name").has_value();
    }
    hasCards = hasCards || line[0] == '$';
    if (isTableComment(line) || line[0] == '$') continue;
    ++data;
    if (isTypeLine(line)) return Format::withHeader;
  }
  // A banner may still follow the comments.
  return data == 0 && !hasCards ? Format::withHeader : Format::other;
}

[[noreturn]] void failOnFormat(const std::string& name, long long line, const std::string& start) {
  failAtLine(name, line,
             start + " is not a Matrix Market banner, like '%%MatrixMarket matrix coordinate real symmetric', " +
                 "nor the start of a Harwell-Boeing or Rutherford-Boeing header, nor an entry like '1 2 0.5' or a " +
                 "heading above such entries, and no DMIG card follows.");
}

Contents readWithHeader(LineReader& lines, const ReadRequest& request) {
  if (findMatrixMarketBanner(lines)) return readMatrixMarket(lines, request);
  const long long firstLine = lines.lineNumber();
  const std::string start = excerpt(trimmed(lines.line()));
  Contents contents;
  contents.stored = readHarwellBoeing(lines, request.share, request.knownSize);
  if (!contents.stored) failOnFormat(lines.text().name, firstLine, start);
  contents.stored->refuseMirroredPairs(lines.text().name);
  return contents;
}

/// A deck of Nastran may start with anything, and have its first DMIG card anywhere.
Contents readWithoutHeader(LineReader& lines, const ReadRequest& request) {
  if (startsLikeHypre(lines.preview())) return readHypre(lines, request);
  if (const std::optional<TableLayout> layout = layoutOf(lines.preview())) return readTable(lines, *layout, request);
  LineReader first = lines.preview();
  while (first.next() && isTableComment(first.line())) {
  }
  std::optional<Contents> deck = readDmig(lines, request);
  if (!deck) failOnFormat(lines.text().name, first.lineNumber(), excerpt(trimmed(first.line())));
  return std::move(*deck);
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

Contents readMatrixText(DecodedText text, const ReadRequest& request) {
  if (text.petsc) return readPetscBinary(text, request);
  LineReader lines(std::move(text));
  const Format format = formatOf(lines.preview());
  if (format == Format::abaqus) return readAbaqus(lines, request);
  if (format == Format::octave && !isOctaveList(lines.preview())) return readOctave(lines, request.share);
  return format == Format::withHeader ? readWithHeader(lines, request) : readWithoutHeader(lines, request);
}

}  // namespace RFDDES
