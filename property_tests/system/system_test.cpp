// What the library asks of the operating system: descriptors, syncing and control groups.
#include <fcntl.h>
#include <gtest/gtest.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <fstream>
#include <future>
#include <sstream>

#include "mpeval/mpeval.hpp"
#include "system/control_groups.hpp"

namespace {

std::function<int(int)> on_sync;

}  // namespace

/// Takes the place of the C library's, so that a test sees when it is called and can make it fail.
extern "C" int fsync(int descriptor) { return on_sync ? on_sync(descriptor) : 0; }

namespace mpeval {
namespace {

namespace fs = std::filesystem;

std::string path_of(int descriptor) { return "/dev/fd/" + std::to_string(descriptor); }

std::string content(const fs::path& file) {
  std::ostringstream out;
  out << std::ifstream(file).rdbuf();
  return out.str();
}

class System : public testing::Test {
 protected:
  ~System() override {
    on_sync = nullptr;
    fs::remove_all(folder);
  }

  fs::path file_with(const fs::path& name, const std::string& text) const {
    fs::create_directories((folder / name).parent_path());
    std::ofstream(folder / name) << text;
    return folder / name;
  }

  const fs::path folder = fs::temp_directory_path() / ("mpeval-system-test-" + std::to_string(getpid()));
  const Ring ring = Ring::parse("65537");
  const Points point = Points::parse(ring, "1,2");
};

TEST_F(System, ASocketGetsAllTheOutputEvenIfItDoesNotBlock) {
  std::array<int, 2> ends{};
  ASSERT_EQ(socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()), 0);
  fcntl(ends[0], F_SETFL, O_NONBLOCK);
  // Small reads let the socket's buffer fill.
  auto received = std::async(std::launch::async, [&] {
    std::string bytes;
    std::array<char, 64> piece{};
    for (ssize_t count = 0; (count = read(ends[1], piece.data(), piece.size())) > 0;) bytes.append(piece.data(), count);
    return bytes;
  });
  const Points points = Points::random(ring, 2, 200000, 1);
  EXPECT_NO_THROW(points.save(path_of(ends[0])));
  EXPECT_EQ(close(ends[0]), 0);
  std::ostringstream expected;
  expected << points;
  EXPECT_TRUE(received.get() == expected.str());
  close(ends[1]);
}

TEST_F(System, RowsAreNotPlacedOverALog) {
  const fs::path log = file_with("log", "before\n");
  const int descriptor = open(log.c_str(), O_WRONLY | O_APPEND);
  const auto problem = StreamedProblem::open(ring, file_with("f.txt", "x"), file_with("p.txt", "1\n2\n"));
  EXPECT_THROW(problem.save_rows(path_of(descriptor), 0, 2), InputError);
  EXPECT_EQ(content(log), "before\n");
  close(descriptor);
}

TEST_F(System, TheNewFileIsSyncedWholeBeforeItReplacesTheOld) {
  const fs::path file = file_with("p.txt", "old");
  std::vector<std::pair<std::string, off_t>> seen;
  on_sync = [&](int descriptor) {
    seen.emplace_back(content(file), lseek(descriptor, 0, SEEK_END));
    return 0;
  };
  point.save(file);
  EXPECT_EQ(seen, (decltype(seen){{"old", 4}}));
  EXPECT_EQ(content(file), "1,2\n");
}

TEST_F(System, AFailedSyncLeavesTheOldFile) {
  const auto problem = StreamedProblem::open(ring, file_with("f.txt", "x"), file_with("p.txt", "1\n2\n"));
  int cause = EIO;
  on_sync = [&](int) {
    errno = cause;
    return -1;
  };
  for (const char* name : {"out/v.txt", "out/v.npy"}) {
    EXPECT_THROW(problem.save(file_with(name, "old")), SystemError);
    EXPECT_EQ(content(folder / name), "old");
  }
  EXPECT_EQ(std::distance(fs::directory_iterator(folder / "out"), {}), 2);
  // A file system that cannot sync is still written.
  cause = EINVAL;
  problem.save(folder / "out/v.txt");
  EXPECT_EQ(content(folder / "out/v.txt"), "1\n2\n");
}

TEST_F(System, TheLeastLimitOfAControlGroupAndItsAncestorsHolds) {
  EXPECT_EQ(control_group_memory(folder), ~std::uint64_t{0});
  file_with("proc/self/cgroup", "0::/user/job\n");
  file_with("sys/fs/cgroup/user/job/memory.max", "3000\n");
  file_with("sys/fs/cgroup/user/job/memory.high", "max\n");
  EXPECT_EQ(control_group_memory(folder), 3000);
  file_with("sys/fs/cgroup/user/memory.high", "2000\n");
  EXPECT_EQ(control_group_memory(folder), 2000);
  file_with("sys/fs/cgroup/user/cpu.max", "250000 100000\n");
  file_with("sys/fs/cgroup/user/job/cpu.max", "max 100000\n");
  EXPECT_EQ(control_group_processors(folder), 3);

  file_with("proc/self/cgroup", "4:memory:/job\n");
  file_with("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "5000\n");
  EXPECT_EQ(control_group_memory(folder), 5000);
}

}  // namespace
}  // namespace mpeval
