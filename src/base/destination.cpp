#include "base/destination.hpp"

#include "base/descriptor.hpp"
#include "base/strings.hpp"

#include <tacit/errors.hpp>

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>

namespace tacit {
namespace {

struct FormatNames {
  Format format;
  std::string_view title;
  std::string_view endings;
  bool is_text = true;
};

constexpr std::string_view plain_text_endings = ".txt .text .log";

/// In the order of the enumerators.
constexpr auto known_formats = std::to_array<FormatNames>({
    {Format::text, "text", plain_text_endings},
    {Format::json, "JSON Lines", ".jsonl .json .ndjson"},
    {Format::csv, "CSV", ".csv"},
    {Format::npy, "a NumPy array", ".npy", false},
    {Format::vti, "a VTK image", ".vti", false},
    {Format::png, "PNG", ".png", false},
    {Format::svg, "SVG", ".svg"},
    {Format::solid, "a solid", ".solid", false},
    {Format::bpt, "BPT", ".bpt"},
    {Format::c, "C", ".c .h .cc .cpp .cxx .hh .hpp .cu .cuh .inc"},
    {Format::glsl, "GLSL", ".glsl .frag .vert .comp .h .inc"},
    {Format::povray, "POV-Ray", ".inc .pov"},
    {Format::singular, "Singular", ".sing .singular"},
    {Format::macaulay2, "Macaulay2", ".m2"},
    {Format::python, "Python", ".py .sage"},
    {Format::mathematica, "Mathematica", ".wl .wls .m"},
    {Format::latex, "LaTeX", ".tex"},
    {Format::xml, "XML", ".xml"},
    {Format::obj, "Wavefront OBJ", ".obj"},
    {Format::vtp, "VTK polygonal data", ".vtp"},
});

/// Other programs take a file with such a name for a format that tacit never writes.
constexpr std::string_view foreign_endings =
    ".step .stp .stpz .iges .igs .brep .sat .x_t .jt .3dm .g2 .bez .dxf .dwg .gdml "
    ".stl .ply .off .3mf .gltf .glb .fbx .dae .wrl .x3d .usd .usdz .msh .xyz .pts .pcd .las "
    ".vtk .vtu .vtr .vts .vdb .h5 .hdf5 .h5m .nc .nrrd .nii .npz .mat .pkl .parquet "
    ".jpg .jpeg .gif .bmp .tif .tiff .webp .ppm .exr .eps .pdf "
    ".tsv .xls .xlsx .ods .doc .docx .html .htm .yaml .yml .toml .nb .ipynb .sqlite "
    ".gz .bz2 .xz .zst .zip .7z .tar .tgz .partial";

const FormatNames& names_of(Format format) {
  return known_formats.at(static_cast<std::size_t>(format));
}

Format format_for(const std::filesystem::path& path, const std::vector<Format>& offered) {
  const std::string ending = lower_case(path.extension().string());
  const auto has_ending = [&](const FormatNames& own) { return is_listed(ending, own.endings); };
  if (!std::ranges::any_of(known_formats, has_ending) && !is_listed(ending, foreign_endings))
    return offered.front();
  for (const Format format : offered) {
    const FormatNames& own = names_of(format);
    if (has_ending(own) || (own.is_text && is_listed(ending, plain_text_endings))) return format;
  }
  const auto describe = [](Format format) {
    const FormatNames& own = names_of(format);
    return fmt::format("{} ({})", own.title, words(own.endings).front());
  };
  throw ArgumentError(fmt::format("the name {} asks for another format; this writes only {}",
                                  quote(path.string()), join(offered, " or ", describe)));
}

}  // namespace

Destination::Destination(const std::filesystem::path& path, const std::vector<Format>& offered,
                         const std::vector<std::filesystem::path>& inputs)
    : format_(offered.front()) {
  if (path.empty() || path == "-") return;
  name_ = file_ = path;
  follow_links();
  using std::filesystem::file_type;
  std::error_code unused;
  const file_type type = std::filesystem::status(path, unused).type();
  is_file_ = !descriptor_ && (type == file_type::not_found || type == file_type::regular);
  if (type == file_type::directory) throw InputError(name_, 0, "cannot write: it is a folder");
  if (is_file_) {
    for (const std::filesystem::path& input : inputs) refuse_to_replace(input);
    if (access((std::filesystem::absolute(file_).parent_path() / "").c_str(), W_OK) != 0)
      throw InputError(name_, 0, "cannot write: " + last_system_error());
  }
  format_ = format_for(path, offered);
}

void Destination::follow_links() {
  namespace fs = std::filesystem;
  constexpr int most_links = 40;
  descriptor_.reset();
  std::error_code error;
  const fs::path descriptors = fs::canonical("/proc/self/fd", error);
  for (int links = 0; links < most_links; ++links) {
    const fs::path folder = fs::canonical(fs::absolute(file_, error).parent_path(), error);
    const std::string name = file_.filename();
    if (!error && folder == descriptors && is_digits(name) && name.size() < 10) {
      descriptor_ = std::stoi(name);
      return;
    }
    const fs::path next = fs::read_symlink(file_, error);
    if (error) return;
    file_ = folder / next;
  }
}

void Destination::refuse_to_replace(const std::filesystem::path& input) const {
  for (const std::filesystem::path& written : {std::filesystem::path(name_), draft(), journal()}) {
    std::error_code absent;
    if (std::filesystem::equivalent(input == "-" ? "/dev/stdin" : input, written, absent)) {
      throw ArgumentError(written.string() +
                          " is an input, and would be overwritten; choose another output");
    }
  }
}

}  // namespace tacit
