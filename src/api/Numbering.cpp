#include "api/Numbering.hpp"

#include <algorithm>

#include "RFDDES_Errors.hpp"
#include "support/Compatibility.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

Numbering::Numbering(const Map& map, Comm comm)
    : map_(map),
      comm_(std::move(comm)),
      offsets_(comm_.offsets(localSize(map))),
      consecutive_(!comm_.any(!map.isContiguous()) && offsets_.back() == static_cast<int>(map.getGlobalNumElements())) {
  if (consecutive_) return;
  std::vector<std::vector<Record>> outgoing(comm_.size());
  for (int i = 0; i < localSize(map); ++i) {
    const long long index = map.getGlobalElement(i);
    outgoing[keeperOf(index)].push_back({index, offsets_[comm_.rank()] + i});
  }
  for (const auto& list : comm_.exchange(std::move(outgoing)))
    records_.insert(records_.end(), list.begin(), list.end());
  std::sort(records_.begin(), records_.end(), [](const Record& a, const Record& b) { return a.index < b.index; });
}

int Numbering::keeperOf(long long index) const {
  // Fibonacci hashing spreads indices evenly even if they come in strides.
  constexpr unsigned long long goldenRatio = 0x9E3779B97F4A7C15;
  return static_cast<int>((static_cast<unsigned long long>(index) * goldenRatio >> 32U) % comm_.size());
}

bool Numbering::oneToOne() const {
  const auto same = [](const Record& a, const Record& b) { return a.index == b.index; };
  return !comm_.any(std::adjacent_find(records_.begin(), records_.end(), same) != records_.end());
}

std::vector<int> Numbering::numbersOf(const std::vector<long long>& indices, const std::string& owner) const {
  std::vector<int> numbers = lookUp(indices);
  comm_.together([&] {
    const auto k = std::find(numbers.begin(), numbers.end(), -1) - numbers.begin();
    if (k < length(numbers))
      throw InputError(text(owner, " has the global index ", indices[k], ", which is no row of the first matrix."));
  });
  return numbers;
}

std::vector<int> Numbering::lookUp(const std::vector<long long>& indices) const {
  std::vector<int> numbers(indices.size(), -1);
  if (consecutive_) {
    for (int i = 0; i < length(indices); ++i) {
      const long long number = indices[i] - map_.getMinAllGlobalIndex();
      if (number >= 0 && number < offsets_.back()) numbers[i] = static_cast<int>(number);
    }
    return numbers;
  }

  std::vector<std::vector<long long>> questions(comm_.size());
  std::vector<std::vector<int>> places(comm_.size());
  for (int i = 0; i < length(indices); ++i) {
    if (const int local = map_.getLocalElement(static_cast<GlobalOrdinal>(indices[i])); local >= 0) {
      numbers[i] = offsets_[comm_.rank()] + local;
      continue;
    }
    questions[keeperOf(indices[i])].push_back(indices[i]);
    places[keeperOf(indices[i])].push_back(i);
  }
  questions = comm_.exchange(std::move(questions));
  for (std::vector<long long>& list : questions) {
    for (long long& item : list) {
      const auto found = std::partition_point(records_.begin(), records_.end(),
                                              [&](const Record& record) { return record.index < item; });
      item = found != records_.end() && found->index == item ? found->number : -1;
    }
  }
  const std::vector<std::vector<long long>> answers = comm_.exchange(std::move(questions));
  for (int r = 0; r < comm_.size(); ++r) {
    for (int k = 0; k < length(places[r]); ++k) numbers[places[r][k]] = static_cast<int>(answers[r][k]);
  }
  return numbers;
}

}  // namespace RFDDES
