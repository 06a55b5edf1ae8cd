#include "io/read/TableReadings.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

std::array<ReadAs::Word, 3> wordsOf(TableForm form) {
  return {form.dense ? ReadAs::dense : ReadAs::triplets, form.skipsFirstRow ? ReadAs::heading : ReadAs::noHeading,
          form.skipsFirstColumn ? ReadAs::indexColumn : ReadAs::noIndexColumn};
}

/// Each form, with the words that tell it from the others.
std::string offer(const std::vector<TableForm>& forms) {
  std::string offers;
  for (const TableForm form : forms) {
    std::vector<ReadAs::Word> words;
    for (std::size_t k = 0; k < wordsOf(form).size(); ++k) {
      const auto differs = [&](TableForm other) { return wordsOf(other)[k] != wordsOf(form)[k]; };
      if (std::any_of(forms.begin(), forms.end(), differs)) words.push_back(wordsOf(form)[k]);
    }
    offers += text(offers.empty() ? "" : ", or ", describe(form), " (", ReadAs::option(words), ")");
  }
  return offers;
}

}  // namespace

std::string describe(TableForm form) {
  return text(form.dense ? "a dense matrix" : "a list of entries", form.skipsFirstRow ? " below a heading" : "",
              form.skipsFirstColumn ? " beside an index column" : "");
}

void TableReadings::narrow(const ReadAs& readAs) {
  for (std::size_t k = 0; k < wordsOf({}).size(); ++k) {
    const auto isExcluded = [&](const TableReading& reading) { return readAs.excludes(wordsOf(reading.form)[k]); };
    if (std::all_of(readings.begin(), readings.end(), isExcluded)) continue;
    readings.erase(std::remove_if(readings.begin(), readings.end(), isExcluded), readings.end());
  }
}

TableReading TableReadings::take(const std::vector<LooseMatrix::Symmetry>& symmetries) {
  if (isCertain()) return std::move(readings[0]);
  std::vector<TableForm> all;
  std::vector<TableForm> hermitian;
  std::size_t found = 0;
  bool firstRowIsMirrored = false;
  for (std::size_t k = 0; k < readings.size(); ++k) {
    const TableForm form = all.emplace_back(readings[k].form);
    const LooseMatrix::Symmetry symmetry = symmetries[k];
    const bool isOneTriangle = !symmetry.paired && !form.dense;
    if (symmetry.imaginaryDiagonal || (symmetry.unequal && !isOneTriangle)) continue;
    // A first row whose mirror image follows is an entry. Without it, the list could only stand for the same matrix.
    if (!form.dense && form.skipsFirstRow && firstRowIsMirrored) continue;
    firstRowIsMirrored = firstRowIsMirrored || (!form.dense && !form.skipsFirstRow && symmetry.paired);
    hermitian.push_back(form);
    found = k;
  }
  const std::string& name = readings[0].matrix.name;
  if (hermitian.size() > 1) throw InputError(text(name, ": the table may be ", offer(hermitian), "."));
  if (hermitian.empty() && !fault.empty()) {
    throw InputError(text(fault, " Read as ", describe(all[0]), ", the table is not symmetric."));
  }
  if (hermitian.empty()) throw InputError(text(name, ": the table is not symmetric, whether it is ", offer(all), "."));
  TableReading reading = std::move(readings[found]);
  if (const TableForm form = reading.form; form.dense || form.skipsFirstRow || form.skipsFirstColumn) {
    reading.notes.push_back(text("It was read as ", describe(form), ", since only that is symmetric."));
  }
  return reading;
}

}  // namespace RFDDES
