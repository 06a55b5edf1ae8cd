// How an exception on one rank reaches the others.
#include <gtest/gtest.h>

#include <typeinfo>

#include "support/Comm.hpp"
#include "support/Failure.hpp"
#include "support/Numbers.hpp"
#include "support/Parallel.hpp"

namespace RFDDES::Test {
namespace {

bool isLast(const Comm& comm) {
  return comm.rank() == comm.size() - 1;
}

/// The last rank throws `thrown` while the others are deeper down, in a sum.
template <class Seen, class Thrown>
void expectSeenAs(const Thrown& thrown) {
  const Comm comm(MPI_COMM_WORLD);
  try {
    comm.together([&] {
      if (isLast(comm)) throw Thrown(thrown);
      comm.together([&] { comm.together([&] { ADD_FAILURE() << "The sum came to " << comm.sum(1.0); }); });
    });
    ADD_FAILURE() << "Nothing was thrown.";
  } catch (const Seen& error) {
    EXPECT_STREQ(error.what(), thrown.what());
    const bool asSeen = typeid(error) == typeid(Seen) || typeid(error) == typeid(WithMessage<Seen>);
    EXPECT_TRUE(isLast(comm) ? typeid(error) == typeid(Thrown) : asSeen) << typeid(error).name();
  }
  EXPECT_EQ(comm.total(1), comm.size());
}

template <class... Errors>
void expectSeenAsTheyAre(const Errors&... errors) {
  (expectSeenAs<Errors>(errors), ...);
}

template <class Base>
struct Own : Base {
  using Base::Base;
  [[nodiscard]] const char* what() const noexcept override { return "own words"; }
};

TEST(Failure, KeepsItsClassAndMessage) {
  expectSeenAsTheyAre(InputError("a"), TooLargeError("b"), std::bad_alloc(), std::invalid_argument("c"),
                      std::domain_error("d"), std::length_error("e"), std::out_of_range("f"), std::logic_error("g"),
                      std::range_error("h"), std::overflow_error("i"), std::underflow_error("j"),
                      std::runtime_error(""), std::bad_cast(), std::bad_optional_access(), std::ios_base::failure("k"),
                      std::system_error(EDOM, std::generic_category(), "l"));
  expectSeenAs<std::range_error>(Own<std::range_error>("m"));
  expectSeenAs<std::bad_alloc>(Own<std::bad_alloc>());
  expectSeenAs<std::exception>(Own<std::exception>());
}

TEST(Failure, OfNoStandardClassIsAStandardExceptionElsewhere) {
  const Comm comm(MPI_COMM_WORLD);
  const auto work = [&] {
    if (isLast(comm)) throw 42;
  };
  if (isLast(comm)) {
    EXPECT_THROW(comm.together(work), int);
  } else {
    EXPECT_THROW(comm.together(work), std::exception);
  }
}

TEST(Failure, ARefusalReadsTheSameOnAllRanks) {
  const Comm comm(MPI_COMM_WORLD);
  try {
    comm.together([&] { throw InputError(text("row ", comm.rank())); });
    ADD_FAILURE() << "Nothing was thrown.";
  } catch (const InputError& error) {
    EXPECT_STREQ(error.what(), "row 0");
  }
}

TEST(Failure, CanBeRecoveredFromOnlyIfAllRanksThrewIt) {
  const Comm comm(MPI_COMM_WORLD);
  const auto recover = [&](bool throws) {
    comm.together([&] {
      try {
        comm.together([&] {
          if (throws) throw Own<std::runtime_error>("");
        });
      } catch (const Own<std::runtime_error>&) {
        EXPECT_EQ(comm.total(1), comm.size());
      }
    });
  };
  EXPECT_NO_THROW(recover(true));
  if (comm.size() > 1) {
    EXPECT_THROW(recover(isLast(comm)), std::runtime_error);
  }
}

TEST(Failure, LeavesAGroupWhetherItComesBeforeOrWithin) {
  const Comm comm(MPI_COMM_WORLD);
  const Comm group = comm.split(comm.rank() == 0 ? 0 : 1);
  for (const bool before : {true, false}) {
    const auto work = [&] {
      if (before && isLast(comm)) throw Own<std::length_error>("");
      comm.inGroups(group, [&] {
        if (isLast(comm)) throw Own<std::length_error>("");
        EXPECT_EQ(group.total(1), group.size());
      });
    };
    if (isLast(comm)) {
      EXPECT_THROW(comm.together(work), Own<std::length_error>);
    } else {
      EXPECT_THROW(comm.together(work), std::length_error);
    }
  }
}

TEST(Failure, InALibraryIsSharedIfTheOthersComeOut) {
  const Comm comm(MPI_COMM_WORLD);
  const auto library = [&] {
    if (isLast(comm)) throw std::bad_alloc();
  };
  EXPECT_THROW(comm.together([&] { comm.callLibrary(library, infinity); }), std::bad_alloc);
  EXPECT_EQ(comm.total(1), comm.size());
}

TEST(Comm, AnErrorInOneSubdomainReachesEveryRank) {
  const Comm comm(MPI_COMM_WORLD);
  const auto work = [&] {
    parallelFor("test", 5, [&](int j) {
      if (j == 3 && comm.rank() == comm.size() - 1) throw InputError("the cause");
    });
  };
  try {
    comm.together(work);
    FAIL() << "nothing was thrown";
  } catch (const InputError& error) {
    EXPECT_STREQ(error.what(), "the cause");
  }
}

}  // namespace
}  // namespace RFDDES::Test
