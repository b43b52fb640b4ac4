#include "cad/module.hpp"

#include <tacit/errors.hpp>

#include <dlfcn.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <mutex>

namespace tacit::cad {
namespace {

// The build defines these: the module's file name, which is empty if there is none, and its
// folder once installed, both from the command's folder and in full.
constexpr const char* module_file = TACIT_CAD_MODULE;
constexpr const char* relative_folder = TACIT_CAD_RELATIVE_DIR;
constexpr const char* installed_folder = TACIT_CAD_INSTALL_DIR;
constexpr const char* build_folder = TACIT_CAD_BUILD_DIR;

std::vector<std::filesystem::path> module_paths() {
  if (const char* chosen = std::getenv("TACIT_CAD_MODULE")) return {chosen};
  std::error_code ignored;
  const std::filesystem::path own =
      std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path();
  std::vector<std::filesystem::path> paths{own / module_file, own / relative_folder / module_file};
  if (*build_folder != '\0') paths.push_back(std::filesystem::path(build_folder) / module_file);
  paths.push_back(std::filesystem::path(installed_folder) / module_file);
  return paths;
}

ReadFunction* load_module(const std::string& name) {
  if (!has_module()) {
    throw InputError(name, 1,
                     "this build of tacit has no Open CASCADE, which STEP and IGES need; install "
                     "it and build again");
  }
  std::string cause = std::string(module_file) + " was not found; TACIT_CAD_MODULE can name it";
  for (const std::filesystem::path& path : module_paths()) {
    if (std::error_code ignored; !path.is_absolute() || !std::filesystem::exists(path, ignored))
      continue;
    void* module = dlopen(path.c_str(), RTLD_LAZY | RTLD_LOCAL);
    if (void* entry = module != nullptr ? dlsym(module, read_function_name) : nullptr) {
      return reinterpret_cast<ReadFunction*>(entry);
    }
    cause = dlerror();
  }
  throw InputError(name, 1,
                   "the Open CASCADE module, which STEP and IGES need, cannot be loaded: " + cause);
}

/// Bytes under a path, which is how Open CASCADE wants them, without touching a disk.
class MemoryFile {
 public:
  explicit MemoryFile(const std::string& bytes) : descriptor_(memfd_create("tacit", MFD_CLOEXEC)) {
    is_good_ =
        descriptor_ >= 0 &&
        std::ofstream(path(), std::ios::binary).write(bytes.data(), std::ssize(bytes)).flush();
  }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() { close(descriptor_); }

  [[nodiscard]] bool is_good() const { return is_good_; }
  [[nodiscard]] std::string path() const { return "/proc/self/fd/" + std::to_string(descriptor_); }

 private:
  int descriptor_;
  bool is_good_ = false;
};

}  // namespace

bool has_module() { return *module_file != '\0'; }

Document read_with_module(const std::string& bytes, Format format, const std::string& name) {
  // The readers of Open CASCADE keep their settings and their parsers in global variables.
  static std::mutex mutex;
  const std::scoped_lock lock(mutex);
  ReadFunction* const read = load_module(name);
  const MemoryFile file(bytes);
  if (!file.is_good())
    throw InputError(name, 0, "there is no memory to hand the file to Open CASCADE");
  Document document;
  read(file.path().c_str(), format, document);
  return document;
}

}  // namespace tacit::cad
