// Keeps apart the files of runs that share a current folder.
//
// With NDNCACHE_OUTPUT set, a file that the process opens for writing lies under that folder instead, at its path from
// the current folder or else at its whole path. From then on the process finds it there. All other files are read
// where they are. These are the C library's functions, defined again as base/interpose.hpp describes.
#include <fcntl.h>
#include <fstream>
#include <mutex>
#include <set>
#include <sys/stat.h>
#include <unistd.h>
#include <vector>

#include "base/interpose.hpp"
#include "base/types.hpp"

namespace ndncache {
namespace {

enum class Access { Read, Replace, Change };

bool isWithin(const std::string& path, const char* folder) {
  return folder && path.compare(0, std::strlen(folder) + 1, std::string(folder) + "/") == 0;
}

/// A whole path without `.` and `..`.
std::string wholePath(const std::string& path) {
  char folder[4096] = "";
  const std::string start = path[0] == '/' || !getcwd(folder, sizeof folder) ? "" : folder;
  std::istringstream parts(start + "/" + path);
  std::string whole;
  for (std::string part; std::getline(parts, part, '/');) {
    if (part == "..") {
      whole.erase(std::min(whole.rfind('/'), whole.size()));
    } else if (!part.empty() && part != ".") {
      whole += "/" + part;
    }
  }
  return whole;
}

class Output {
public:
  /// The path to use in place of `path`. The result lasts as long as the process.
  static const char* place(const char* path, Access access) {
    static const char* const folder = std::getenv("NDNCACHE_OUTPUT");
    if (!folder || !path || !*path) {
      return path;
    }
    // Never destroyed, since tracers write until the very end.
    static Output& output = *new Output(folder);
    return output.find(path, access);
  }

private:
  explicit Output(const char* folder) : m_folder(folder), m_start(wholePath(".")) {}

  const char* find(const char* path, Access access) {
    const std::string whole = wholePath(path);
    // The last two are where Open MPI's processes meet.
    const std::vector<const char*> shared{"/dev",
                                          "/proc",
                                          "/sys",
                                          m_folder.c_str(),
                                          std::getenv("NDNCACHE_SCRATCH"),
                                          std::getenv("PMIX_SERVER_TMPDIR"),
                                          std::getenv("OMPI_FILE_LOCATION")};
    if (s_isCopying ||
        std::any_of(shared.begin(), shared.end(), [&](auto folder) { return isWithin(whole, folder); })) {
      return path;
    }
    const std::lock_guard<std::mutex> lock(m_mutex);
    const std::string own = m_folder + whole.substr(isWithin(whole, m_start.c_str()) ? m_start.size() : 0);
    if (m_written.count(own) == 0) {
      struct stat file {};
      const bool exists = stat(path, &file) == 0;
      if (exists && S_ISREG(file.st_mode) && access == Access::Read) {
        noteInput(whole);
      }
      if (access == Access::Read || (exists && !S_ISREG(file.st_mode))) {
        return path;
      }
      prepare(own, exists && access == Access::Change ? path : nullptr);
    }
    return m_written.insert(own).first->c_str();
  }

  /// Lists the user's files in the folder NDNCACHE_SCRATCH, so that a study can tell when one has changed.
  void noteInput(const std::string& path) {
    const Scoped<bool> copying(s_isCopying, true);
    const char* scratch = std::getenv("NDNCACHE_SCRATCH");
    if (scratch && !isWithin(path, "/etc") && !isWithin(path, "/usr") && m_read.insert(path).second) {
      std::ofstream(std::string(scratch) + "/inputs", std::ios::app) << path << "\n";
    }
  }

  /// Makes way for a file, which begins as a copy of `original` unless that is null.
  void prepare(const std::string& own, const char* original) {
    const Scoped<bool> copying(s_isCopying, true);
    for (size_t slash = own.find('/', m_folder.size()); slash != own.npos; slash = own.find('/', slash + 1)) {
      mkdir(own.substr(0, slash).c_str(), 0777);
    }
    unlink(own.c_str());
    if (original) {
      std::ofstream(own, std::ios::binary) << std::ifstream(original, std::ios::binary).rdbuf();
    }
  }

  const std::string m_folder;
  const std::string m_start;
  std::mutex m_mutex;
  std::set<std::string> m_written;
  std::set<std::string> m_read;
  static thread_local bool s_isCopying;
};

thread_local bool Output::s_isCopying = false;

const char* placeByMode(const char* path, const char* mode) {
  const bool changes = mode[0] == 'a' || std::strchr(mode, '+');
  return Output::place(path, mode[0] == 'w' ? Access::Replace : changes ? Access::Change : Access::Read);
}

const char* placeByFlags(const char* path, int flags) {
  const bool writes = (flags & O_ACCMODE) != O_RDONLY;
  return Output::place(path, !writes ? Access::Read : flags & O_TRUNC ? Access::Replace : Access::Change);
}

template <typename Function>
Function* libc(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

} // namespace

// By their assembler names, since the C library's headers define some of these inline.
#define NDNCACHE_LIBC(Result, name, parameters, ...)                                                                   \
  Result name##Apart parameters __asm__(#name);                                                                        \
  Result name##Apart parameters {                                                                                      \
    static const auto stock = libc<Result parameters>(#name);                                                          \
    return stock(__VA_ARGS__);                                                                                         \
  }

NDNCACHE_LIBC(FILE*, fopen, (const char* path, const char* mode), placeByMode(path, mode), mode)
NDNCACHE_LIBC(FILE*, fopen64, (const char* path, const char* mode), placeByMode(path, mode), mode)
NDNCACHE_LIBC(FILE*, freopen, (const char* path, const char* mode, FILE* file), placeByMode(path, mode), mode, file)
NDNCACHE_LIBC(FILE*, freopen64, (const char* path, const char* mode, FILE* file), placeByMode(path, mode), mode, file)
// On every 64-bit Linux, the optional mode is passed as a third parameter would be.
NDNCACHE_LIBC(int, open, (const char* path, int flags, mode_t mode), placeByFlags(path, flags), flags, mode)
NDNCACHE_LIBC(int, open64, (const char* path, int flags, mode_t mode), placeByFlags(path, flags), flags, mode)
NDNCACHE_LIBC(int, creat, (const char* path, mode_t mode), Output::place(path, Access::Replace), mode)
NDNCACHE_LIBC(int, remove, (const char* path), Output::place(path, Access::Change))
NDNCACHE_LIBC(int, unlink, (const char* path), Output::place(path, Access::Change))
NDNCACHE_LIBC(int, rename, (const char* from, const char* to), Output::place(from, Access::Change),
              Output::place(to, Access::Replace))

} // namespace ndncache
