#include "api/Starts.hpp"

#include <tuple>
#include <utility>

#include "api/TpetraVectors.hpp"
#include "support/Compatibility.hpp"

namespace RFDDES {
namespace {

Start startFrom(const LastAnswer& answer, const Problem& problem, const Map& map) {
  const RowPencil& input = problem.input();
  Panels vectors(input.rows());
  try {
    if (!answer.vectors.is_null())
      vectors = TpetraVectors(*answer.vectors, "last vector", input, map).readAll(problem.pencil().store);
  } catch (const InputError&) {
    return {};  // The unknowns are no longer the same.
  }
  std::vector<double> values = mapped(answer.values, [&](double value) { return input.ourValue(value); });
  return Start::fromAnswer({input, problem.pencil()}, std::move(vectors), std::move(values));
}

}  // namespace

Start Starts::take(const Request& request, const Problem& problem, const Map& map, bool mayReuse, Monitor& monitor) {
  const RowPencil& input = problem.input();
  std::optional<LastAnswer> answer = std::exchange(last, std::nullopt);
  const Form& form = input.form;
  const auto kindOf = [](const Form& of) { return std::tuple(of.buckling, of.complex, of.constraints); };
  if (!mayReuse || (answer && kindOf(answer->request.form) != kindOf(form))) answer.reset();
  const int known = answer && !answer->vectors.is_null() ? length(answer->values) : 0;

  Start start;
  try {
    if (const auto vectors = std::exchange(given, Teuchos::null); !vectors.is_null()) {
      const TpetraVectors reader(*vectors, "start vector", input, map);
      if (reader.count() >= known)
        start = Start::fromVectors({input, problem.pencil()}, reader.readAll(problem.pencil().store));
    }
  } catch (const InputError& error) {
    if (!givenMayBeUnfit) throw;
    monitor.note(text("The initial vectors of the eigenproblem were not used. ", error.what()));
  }
  if (!answer) return start;
  if (start.modes.size() < std::max(1, known)) start = startFrom(*answer, problem, map);
  const Request& before = answer->request;
  start.repeatsRequest = std::tie(before.count, before.which, before.side, before.target) ==
                         std::tie(request.count, request.which, request.side, request.target);
  if (start.repeatsRequest) start.isLowest = answer->isLowest;
  return start;
}

}  // namespace RFDDES
