// Times the phases of a solve and collects what it has to say.
#pragma once

#include <Teuchos_Array.hpp>
#include <Teuchos_RCP.hpp>
#include <Teuchos_Time.hpp>
#include <functional>
#include <string>

#include "RFDDES_Report.hpp"
#include "support/Comm.hpp"

namespace RFDDES {

class Monitor {
 public:
  using Listener = std::function<void(const std::string&)>;

  /// Says nothing and starts no timer, for solves inside a solve.
  Monitor() = default;
  Monitor(Listener progress, Listener details) : progress_(std::move(progress)), details_(std::move(details)) {}

  /// Runs `work` under one label, which serves the Teuchos timer, Kokkos Tools and the report alike.
  template <class Work>
  auto phase(const std::string& label, const Work& work) {
    const Scope scope(*this, label);
    return work();
  }

  void progress(const std::string& line) const;
  void detail(const std::string& line) const;
  /// Tells of a decision, and keeps it for the report.
  void note(const std::string& line);
  void parameter(const std::string& name, Report::Value value);
  void statistic(const std::string& name, Report::Value value);
  /// Adds to a statistic that counts.
  void count(const std::string& name, long long increment);

  /// Says that this rank has about so many operations still to do, as workDone() counts them.
  void expect(double flops);
  /// Of all operations since the first expect(). Where that was too little, it creeps towards 1.
  [[nodiscard]] double shareDone() const;

  /// Collective. Where ranks have worked apart, makes what rank 0 has noted the report of all.
  void agree(const Comm& comm);

  /// The label of the innermost phase that is running, or nothing.
  [[nodiscard]] const std::string& runningPhase() const { return runningPhase_; }

  Report& report() { return report_; }
  [[nodiscard]] const Teuchos::Array<Teuchos::RCP<Teuchos::Time>>& timers() const { return timers_; }

 private:
  class Scope {
   public:
    Scope(Monitor& monitor, std::string label);
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope();

   private:
    Monitor& monitor_;
    std::string label_;
    std::string outerLabel_;
    Teuchos::RCP<Teuchos::Time> timer_;
    double start_ = 0;
    long long flops_ = 0;
  };

  Listener progress_;
  Listener details_;
  std::string runningPhase_;
  double firstWork_ = 0;
  double expectedFlops_ = 0;  ///< From that one on.
  Report report_;
  Teuchos::Array<Teuchos::RCP<Teuchos::Time>> timers_;
};

}  // namespace RFDDES
