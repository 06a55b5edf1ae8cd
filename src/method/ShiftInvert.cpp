#include "method/ShiftInvert.hpp"

#include "lanczos/ModeSearch.hpp"

namespace RFDDES {

FirstPass shiftInvert(const Task& task) {
  FirstPass pass{{{}, Panels(task.pencil.rows())}, nullptr};
  pass.factor = task.monitor.phase("RFDDES::ShiftInvert::lanczos", [&] {
    return searchModes(task.pencil, task.subinterval, task.searchGoal(), pass.modes, task.random, task.monitor,
                       std::move(task.lowerFactor));
  });
  return pass;
}

}  // namespace RFDDES
