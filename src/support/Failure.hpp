// Carries an exception from one rank to the others. It is all inline, because the readers of files use it too and do
// not link the solver.
#pragma once

#include <mpi.h>

#include <any>
#include <cstddef>
#include <exception>
#include <functional>
#include <ios>
#include <limits>
#include <memory>
#include <new>
#include <optional>
#include <stdexcept>
#include <string>
#include <system_error>
#include <type_traits>
#include <typeinfo>
#include <variant>
#include <vector>

#include "RFDDES_Errors.hpp"

namespace RFDDES {

/// A standard exception with a message that its own constructor cannot give it.
template <class Base>
class WithMessage : public Base {
 public:
  explicit WithMessage(const std::string& message, const Base& base = Base())
      : Base(base), message_(std::make_shared<const std::string>(message)) {}
  [[nodiscard]] const char* what() const noexcept override { return message_->c_str(); }

 private:
  std::shared_ptr<const std::string> message_;  ///< Copying an exception must not throw.
};

using OutOfMemory = WithMessage<std::bad_alloc>;

/// What is told of an exception.
class FailureRecord {
 public:
  FailureRecord() = default;
  explicit FailureRecord(const std::exception_ptr& error) {
    try {
      std::rethrow_exception(error);
    } catch (const std::exception& thrown) {
      while (!kinds().at(head_.kind).covers(&thrown)) ++head_.kind;
      head_.type = std::hash<std::string>()(typeid(thrown).name());
      if (const auto* system = dynamic_cast<const std::system_error*>(&thrown)) {
        head_.code = system->code().value();
        head_.generic = system->code().category() == std::generic_category();
      }
      message_ = thrown.what();
    } catch (...) {
      head_.kind = kinds().size() - 1;
      message_ = "An exception of unknown type was thrown.";
    }
  }

  /// Collective.
  void broadcast(MPI_Comm comm, int root) {
    head_.length = static_cast<int>(message_.size());
    MPI_Bcast(&head_, sizeof head_, MPI_BYTE, root, comm);
    message_.resize(head_.length);
    MPI_Bcast(message_.data(), head_.length, MPI_CHAR, root, comm);
  }

  /// An exception of the nearest class that every rank knows, with the same message.
  [[nodiscard]] std::exception_ptr rebuilt() const { return kinds().at(head_.kind).build(*this); }
  [[nodiscard]] bool hasTypeOf(const FailureRecord& other) const { return head_.type == other.head_.type; }
  /// Whether a rank may throw this one while the others throw `other`. A refusal must read the same everywhere.
  [[nodiscard]] bool standsFor(const FailureRecord& other) const {
    return head_.kind == other.head_.kind && (head_.kind >= refusalKinds || message_ == other.message_);
  }

 private:
  struct Kind {
    bool (*covers)(const std::exception*);
    std::exception_ptr (*build)(const FailureRecord&);
  };

  template <class Error>
  [[nodiscard]] Error plain() const {
    if constexpr (std::is_same_v<Error, std::system_error>) {
      return {head_.code, head_.generic ? std::generic_category() : std::system_category()};
    } else if constexpr (std::is_constructible_v<Error, std::string>) {
      return Error(message_);
    } else {
      return Error();
    }
  }

  template <class Error>
  static std::exception_ptr build(const FailureRecord& record) {
    const auto error = record.plain<Error>();
    if (record.message_ == error.what()) return std::make_exception_ptr(error);
    return std::make_exception_ptr(WithMessage<Error>(record.message_, error));
  }

  template <class... Errors>
  static std::vector<Kind> kindsOf() {
    return {Kind{[](const std::exception* error) { return dynamic_cast<const Errors*>(error) != nullptr; },
                 build<Errors>}...};
  }

  /// Each class stands before its bases, and the refusals first.
  static const std::vector<Kind>& kinds() {
    static const std::vector<Kind> all =
        kindsOf<TooLargeError, InputError, std::invalid_argument, std::domain_error, std::length_error,
                std::out_of_range, std::logic_error, std::range_error, std::overflow_error, std::underflow_error,
                std::ios_base::failure, std::system_error, std::runtime_error, std::bad_array_new_length,
                std::bad_alloc, std::bad_any_cast, std::bad_cast, std::bad_typeid, std::bad_function_call,
                std::bad_optional_access, std::bad_variant_access, std::bad_weak_ptr, std::bad_exception,
                std::exception>();
    return all;
  }
  static constexpr std::size_t refusalKinds = 2;

  struct {
    std::size_t kind = 0;
    std::size_t type = 0;  ///< Stands for the exact class.
    int code = 0;          ///< Of a std::system_error.
    bool generic = false;  ///< Its category.
    int length = 0;
  } head_;
  std::string message_;
};

/// What the ranks have agreed to throw.
struct Verdict {
  std::exception_ptr error;  ///< Null if no rank has failed.
  bool unanimous = false;    ///< Every rank had thrown an exception of the same class by itself.
};

/// Collective. `first` is the lowest rank that has failed, and `own` this rank's exception or null.
inline Verdict shareFailure(MPI_Comm comm, int first, const std::exception_ptr& own) {
  const FailureRecord here = own ? FailureRecord(own) : FailureRecord();
  FailureRecord agreed = here;
  agreed.broadcast(comm, first);
  int unanimous = own && here.hasTypeOf(agreed) ? 1 : 0;
  MPI_Allreduce(MPI_IN_PLACE, &unanimous, 1, MPI_INT, MPI_MIN, comm);
  return {own && here.standsFor(agreed) ? own : agreed.rebuilt(), unanimous == 1};
}

/// What a rank that has not failed answers in a roll call. One that has answers its number, and the least wins.
constexpr int noFailure = std::numeric_limits<int>::max();

/// Collective. Every rank says whether it has failed, by passing its exception or null.
inline Verdict callTheRoll(MPI_Comm comm, const std::exception_ptr& own) {
  int first = noFailure;
  if (own) MPI_Comm_rank(comm, &first);
  MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, comm);
  return first == noFailure ? Verdict() : shareFailure(comm, first, own);
}

/// What `work` throws, or null.
template <class Work>
std::exception_ptr failureOf(const Work& work) {
  try {
    work();
  } catch (...) {
    return std::current_exception();
  }
  return nullptr;
}

}  // namespace RFDDES
