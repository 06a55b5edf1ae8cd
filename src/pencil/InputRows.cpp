#include "pencil/InputRows.hpp"

#include <utility>

#include "support/Ghosts.hpp"

namespace RFDDES {

void InputRows::apply(const Mix& mix, const View& x, const View& y) const {
  if (input.hasMatrices) return input.apply(mix, x, y);
  Dense moved = zeros(pencil.rows(), x.columns);
  pencil.decomposition.toInput.addBack(x, moved);
  moved = pencil.times(mix, moved);
  pencil.decomposition.toInput.fetch(moved, y);
}

Metric InputRows::metric() const {
  Metric result = input.metric();
  result.apply = [rows = *this](const View& x, const View& y) { rows.apply(massOnly, x, y); };
  return result;
}

SparsePair matricesOf(const RowPencil& input, const Decomposition& decomposition) {
  const Interface& interface = decomposition.interface;
  const std::vector<int> numbers = inputNumbers(input, decomposition);
  const std::vector<int> touched =
      interface.halo.extended(std::vector<int>(numbers.begin() + decomposition.interiorRows, numbers.end()));
  SparsePair pair;
  for (const auto member : {&SparsePair::stiffness, &SparsePair::mass}) {
    std::vector<std::vector<Entry>> outgoing(input.comm.size());
    const auto send = [&](const Sparse& matrix, const std::vector<int>& global) {
      for (int i = 0; i < matrix.rows(); ++i) {
        const int owner = ownerOf(input.offsets, global[i]);
        for (Offset k = matrix.start[i]; k < matrix.start[i + 1]; ++k)
          outgoing[owner].push_back({global[i] - input.offsets[owner], global[matrix.index[k]], matrix.value[k]});
      }
    };
    send(interface.matrices.*member, touched);
    for (int j = 0; j < length(decomposition.subdomains); ++j) {
      const Subdomain& subdomain = decomposition.subdomains[j];
      const auto first = numbers.begin() + subdomain.firstRow;
      send(subdomain.matrices.*member,
           joined<int>({{first, first + subdomain.interior}, picked(touched, interface.boundaries[j])}));
    }
    pair.*member = fromEntries(input.rows(), joined(input.comm.exchange(std::move(outgoing))));
    canonicalise(pair.*member);
  }
  localiseColumns({&pair.stiffness.index, &pair.mass.index}, input.offsets[input.comm.rank()], input.rows(),
                  input.ghosts);
  return pair;
}

}  // namespace RFDDES
