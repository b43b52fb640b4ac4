#include "base/parallel.hpp"
#include "base/text.hpp"
#include "input/cad/kernel/matching.hpp"
#include "input/cad/kernel/places.hpp"

#include <algorithm>
#include <set>

namespace tacit::cad {
namespace {

bool are_placed_alike(const WrittenFace& a, const WrittenFace& b) {
  return std::ranges::equal(a.instances, b.instances, [](const auto& own, const auto& other) {
    const Frame& frame = own->placement.rough();
    return own == other ||
           (own->path == other->path && frame.axes == other->placement.rough().axes &&
            frame.origin == other->placement.rough().origin);
  });
}

/// One body of the kernel, and the instances of the file that its places are.
class RepeatedBody {
 public:
  void add(const KernelFace& face) {
    if (first_ == nullptr) first_ = &face;
    entities_.insert(face.entity);
  }
  [[nodiscard]] const std::set<std::uint64_t>& entities() const { return entities_; }

  /// Whether the file places all its faces together, and the first time where the kernel does.
  bool find_in(const WrittenModel& written) {
    const auto known = written.faces.find(first_->entity);
    const auto goes_with_it = [&](std::uint64_t entity) {
      return written.faces.contains(entity) &&
             are_placed_alike(known->second, written.faces.at(entity));
    };
    if (known == written.faces.end() || known->second.instances.size() < 2 ||
        !std::ranges::all_of(entities_, goes_with_it))
      return false;
    face_ = &known->second;
    places_ = std::make_unique<Places>(*face_, face_->instances.size());
    const Places::Choice choice = places_->take(first_->face.placement);
    original_ = choice.instance;
    return choice.is_expected;
  }

  [[nodiscard]] std::optional<solid::Copy> copy_for(const KernelRepeat& repeat) {
    const Places::Choice choice = places_->take(repeat.motion * first_->face.placement);
    const Instance& own = *face_->instances[choice.instance];
    const std::optional<Frame> motion = solid::motion_between(
        face_->instances[original_]->placement.rough(), own.placement.rough());
    if (!motion || !choice.is_expected) return std::nullopt;
    return solid::Copy{
        repeat.body, *motion, 0, {as_utf8(own.part), as_utf8(own.solid), as_utf8(own.path)}};
  }

  void remove_repeats_from(WrittenModel& written) const {
    for (const std::uint64_t entity : entities_) {
      auto& instances = written.faces.at(entity).instances;
      for (std::size_t k = 0; k < instances.size(); ++k) {
        if (k != original_ && places_->is_taken(k)) instances[k] = nullptr;
      }
      std::erase(instances, nullptr);
    }
  }

 private:
  const KernelFace* first_ = nullptr;
  std::set<std::uint64_t> entities_;
  const WrittenFace* face_ = nullptr;  ///< the entity of the first face
  std::unique_ptr<Places> places_;
  std::size_t original_ = 0;
};

/// A file that only the kernel reads has no names.
std::optional<solid::Copy> nameless_copy(const KernelRepeat& repeat) {
  const std::optional<Frame> motion = solid::motion_between({}, repeat.motion);
  return motion ? std::optional(solid::Copy{repeat.body, *motion, 0, {}}) : std::nullopt;
}

/// Whether each of these bodies of the kernel is still one whole body, with no faulty face.
bool are_intact(const std::set<std::uint32_t>& bodies, const std::vector<ReadFace>& faces) {
  std::set<std::uint32_t> final_numbers;
  for (const ReadFace& read : faces) {
    if (bodies.contains(read.kernel_body)) final_numbers.insert(read.face.body);
  }
  return final_numbers.size() == bodies.size() &&
         std::ranges::all_of(faces, [&](const ReadFace& read) {
           return !final_numbers.contains(read.face.body) ||
                  (bodies.contains(read.kernel_body) && read.face.fault.empty());
         });
}

}  // namespace

std::optional<std::vector<solid::Copy>> take_repeats(const KernelReply& reply,
                                                     WrittenModel& written,
                                                     const Control& control) {
  const bool is_described = !written.faces.empty();
  std::map<std::uint32_t, RepeatedBody> bodies;
  for (const KernelRepeat& repeat : reply.repeats) {
    if (is_described) bodies.try_emplace(repeat.body);
  }
  for (const KernelFace& face : reply.faces) {
    if (const auto body = bodies.find(face.face.body); body != bodies.end()) body->second.add(face);
  }
  std::set<std::uint64_t> claimed;
  for (auto& [number, body] : bodies) {
    const auto claim = [&](std::uint64_t entity) { return claimed.insert(entity).second; };
    if (!body.find_in(written) || !std::ranges::all_of(body.entities(), claim)) return std::nullopt;
  }
  std::vector<solid::Copy> copies;
  copies.reserve(reply.repeats.size());
  for (const KernelRepeat& repeat : reply.repeats) {
    checkpoint(control);
    std::optional<solid::Copy> copy =
        is_described ? bodies.at(repeat.body).copy_for(repeat) : nameless_copy(repeat);
    if (!copy) return std::nullopt;
    copies.push_back(std::move(*copy));
  }
  for (const auto& [number, body] : bodies) body.remove_repeats_from(written);
  if (written.body_count < copies.size() && is_described) return std::nullopt;
  written.body_count -= is_described ? copies.size() : 0;
  return copies;
}

std::optional<solid::Repeats> number_with(std::vector<solid::Copy> copies,
                                          std::vector<ReadFace>& faces) {
  solid::Repeats repeats;
  if (copies.empty()) return repeats;
  std::set<std::uint32_t> repeated;
  for (const solid::Copy& copy : copies) repeated.insert(copy.original);
  if (!are_intact(repeated, faces)) return std::nullopt;

  struct Original {
    std::uint32_t body = 0;
    std::uint32_t first_face = 0;
    std::uint32_t face_count = 0;
  };
  std::map<std::uint32_t, Original> originals;  // by the kernel's numbers
  std::map<std::uint32_t, std::uint32_t> bodies{{0, 0}};
  std::uint32_t body_count = 0;
  std::uint32_t face_count = 0;
  const auto add_copies = [&](std::size_t count) {
    while (repeats.copies.size() < std::min(count, copies.size())) {
      solid::Copy& copy = copies[repeats.copies.size()];
      const Original& original = originals.at(copy.original);
      copy.original = original.body;
      copy.face_offset = face_count + 1 - original.first_face;
      face_count += original.face_count;
      repeats.copies.emplace(++body_count, std::move(copy));
    }
  };
  for (ReadFace& read : faces) {
    add_copies(read.repeats_before);
    const auto [body, is_new] = bodies.try_emplace(read.face.body, body_count + 1);
    if (is_new) ++body_count;
    read.face.body = body->second;
    repeats.face_numbers.push_back(++face_count);
    ++originals.try_emplace(read.kernel_body, Original{body->second, face_count})
          .first->second.face_count;
  }
  add_copies(copies.size());
  return repeats;
}

}  // namespace tacit::cad
